//! Images, sound and film: choosing what the medium can show.

use std::path::Path;

use book::Node;
use markup::FileId;

use super::{callouts, has_value, links, tex, token, verbatim};
use crate::html;
use crate::model::{Align, Kind, Medium, Property};
use crate::pictures;
use crate::writer::Writer;

/// The formats that browsers show, the best image first.
const FORMATS: [(&str, &str); 16] = [
    ("svg", "image/svg+xml"),
    ("png", "image/png"),
    ("webp", "image/webp"),
    ("avif", "image/avif"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("gif", "image/gif"),
    ("bmp", "image/bmp"),
    ("ico", "image/x-icon"),
    ("mp4", "video/mp4"),
    ("webm", "video/webm"),
    ("ogv", "video/ogg"),
    ("mp3", "audio/mpeg"),
    ("ogg", "audio/ogg"),
    ("wav", "audio/wav"),
    ("m4a", "audio/mp4"),
];

fn format_rank(path: &Path) -> Option<usize> {
    let extension = path.extension()?;
    FORMATS.iter().position(|(known, _)| extension.eq_ignore_ascii_case(known))
}

/// The media type of a file that a page can show.
pub fn media_type(path: &Path) -> Option<&'static str> {
    format_rank(path).map(|rank| FORMATS[rank].1)
}

/// Where the picture of a data element comes from, in order of preference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin<'a> {
    /// SVG or MathML in the element, or text that it brings in.
    Content,
    /// With the rank of its format.
    File(usize, FileId),
    Remote(&'a str),
    /// With whether no browser could show it, even if it were there.
    Missing(bool, &'a str),
}

pub(crate) fn entity_file(node: Node<'_>) -> Option<FileId> {
    let book = node.book();
    book.entity_file(book.dtd_of(node.start_tag().file).entity(node.attribute("entityref")?)?)
}

fn origin(data: Node<'_>, medium: Medium) -> Origin<'_> {
    if data.elements().any(|child| !child.is_info() && !child.is("multimediaparam"))
        || has_value(data, "format", "linespecific")
    {
        return Origin::Content;
    }
    let book = data.book();
    let names = ["fileref", "src", "file", "entityref"];
    let reference =
        names.into_iter().find_map(|name| data.attribute(name)).unwrap_or_default().trim();
    if matches!(html::scheme(reference).as_deref(), Some("http" | "https")) {
        return Origin::Remote(reference);
    }
    let showable = |file: FileId| {
        let rank = format_rank(&book.path(file))?;
        let is_usable = match medium {
            Medium::Browser => book.stamp(file).is_some(),
            Medium::Ebook | Medium::Print => pictures::format_of(book, file, medium).is_some(),
            Medium::Text | Medium::Manual => false,
        };
        is_usable.then_some(Origin::File(rank, file))
    };
    let found = |name: &str| book.find_image(data, name).ok().and_then(showable);
    // A figure made for print often has a twin for the screen.
    let twin = || found(reference.rsplit_once('.')?.0);
    let file = if data.attribute("entityref").is_some() {
        entity_file(data).and_then(showable)
    } else {
        found(reference).or_else(twin)
    };
    file.unwrap_or(Origin::Missing(format_rank(Path::new(reference)).is_none(), reference))
}

fn data_of(object: Node<'_>) -> Option<Node<'_>> {
    match object.name() {
        "imagedata" | "videodata" | "audiodata" | "graphic" => Some(object),
        "imageobject" | "imageobjectco" | "videoobject" | "audioobject" => {
            object.elements().find_map(data_of).or_else(|| {
                object
                    .elements()
                    .any(|c| !c.namespace().is_native() || c.written_name() != c.name())
                    .then_some(object)
            })
        }
        _ => None,
    }
}

/// The text that stands for a picture: `alt`, or a `textobject` that is a phrase.
fn alternative(wrapper: Node<'_>) -> String {
    let phrase = || {
        wrapper
            .elements()
            .filter(|child| child.is("textobject"))
            .find_map(|text| text.child("phrase"))
    };
    let of_equation = || wrapper.parent()?.child("alt");
    wrapper
        .child("alt")
        .or_else(phrase)
        .or(wrapper.child("textobject"))
        .or_else(of_equation)
        .map(Node::plain_text)
        .unwrap_or_default()
}

/// Shows the best of a wrapper's objects, or else its text.
fn choice<'a>(w: &mut Writer<'a>, wrapper: Node<'a>) {
    let candidate = |object: Node<'a>| {
        let data = data_of(object)?;
        let role = token(object, "role") + &token(object, "outputformat");
        let origin = origin(data, w.medium);
        let shows = match origin {
            Origin::Remote(_) => w.settings.remote_images,
            Origin::Missing(..) => false,
            Origin::Content => !w.medium.is_terminal() || data.child("svg").is_none(),
            Origin::File(..) => true,
        };
        let for_print = matches!(role.as_str(), "fo" | "fop" | "print" | "pdf" | "tex" | "dblatex");
        let (for_other, for_this) = match w.medium {
            Medium::Print => (role.contains("html"), for_print),
            _ => (for_print, role.contains("html")),
        };
        Some((!shows, for_other, !for_this, object.is("imageobject"), origin, object, data))
    };
    let best = wrapper.elements().filter_map(candidate).min();
    let texts: Vec<_> =
        wrapper.elements().filter(|child| child.is("textobject") && !tex::is_tex(*child)).collect();
    let text = texts.iter().find(|text| text.child("phrase").is_none()).or(texts.first());
    let formula = tex::source_of(wrapper);
    match (best, text) {
        (Some((true, ..)) | None, _) if let Some(formula) = formula => tex::formula(w, formula),
        (Some((true, ..)) | None, Some(&text)) => w.node(text),
        (Some((.., origin, object, data)), _) => {
            let marked =
                [object, wrapper].into_iter().find(|node| node.child("areaspec").is_some());
            let show = |w: &mut Writer<'a>| picture(w, data, origin, &alternative(wrapper));
            match marked.filter(|_| w.medium.is_screen()) {
                Some(marked) => w.within(Kind::Span, "marked-image", |w| {
                    show(w);
                    callouts::on_image(w, marked);
                }),
                None => show(w),
            }
        }
        (None, None) => {}
    }
    for child in wrapper.children() {
        match child.name() {
            "imageobjectco" => {
                child.elements().filter(|list| list.is("calloutlist")).for_each(|list| w.node(list))
            }
            "imageobject" | "videoobject" | "audioobject" | "textobject" | "graphic" => {}
            _ => w.node(child),
        }
    }
}

fn open_aligned<'a>(w: &mut Writer<'a>, node: Node<'a>, data: Option<Node<'a>>) {
    w.open_block(Kind::Group, node);
    if let Some(align) = data.and_then(|data| Align::named(data.attribute("align")?)) {
        w.set(Property::Align(align));
    }
}

pub(crate) fn object<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    open_aligned(w, node, node.elements().find_map(data_of));
    choice(w, node);
    w.close();
}

pub(crate) fn inline_object<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Span, node);
    choice(w, node);
    w.close();
}

pub(crate) fn graphic<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    open_aligned(w, node, Some(node));
    data(w, node);
    w.close();
}

pub(crate) fn data<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let origin = origin(node, w.medium);
    if let (Origin::Missing(..), Some(formula)) = (origin, tex::source_of(node)) {
        return tex::formula(w, formula);
    }
    let alt = node
        .parent()
        .and_then(|parent| parent.child("alt").or(parent.title()))
        .map(Node::plain_text);
    picture(w, node, origin, &alt.unwrap_or_default());
}

fn picture<'a>(w: &mut Writer<'a>, data: Node<'a>, origin: Origin<'a>, alt: &str) {
    let is_relative = |name: &str| !name.contains([':', '\\']) && !name.starts_with('/');
    let is_for_build = w.medium == Medium::Browser && !w.settings.live;
    let address = match origin {
        Origin::Content if has_value(data, "format", "linespecific") => {
            return verbatim::included(w, data);
        }
        Origin::Content => return w.children(data),
        Origin::File(_, file) => w.media_address(file),
        Origin::Remote(url) if w.settings.remote_images => url.to_owned(),
        Origin::Remote(url) => {
            return links::to_url(w, url, |w| {
                w.generated(Kind::Placeholder, "remote", if alt.is_empty() { url } else { alt })
            });
        }
        // A later step of the build may supply it.
        Origin::Missing(false, name) if is_for_build && is_relative(name) => {
            html::path_to_address(name)
        }
        Origin::Missing(_, name) => {
            // A terminal shows no picture, so it misses none.
            let class = if w.medium.is_terminal() { "picture" } else { "missing" };
            let text = if alt.is_empty() { name.to_owned() } else { format!("{alt} ({name})") };
            return w.generated(Kind::Placeholder, class, &text);
        }
    };
    let kind = match data.name() {
        "videodata" if w.medium == Medium::Browser => Kind::Video,
        "audiodata" if w.medium == Medium::Browser => Kind::Audio,
        _ => Kind::Image,
    };
    w.begin(kind, "");
    w.id(data);
    w.set(Property::Source(address));
    if kind == Kind::Image {
        w.set(Property::Alternative(alt.to_owned()));
    } else {
        w.attribute("aria-label", alt.to_owned());
        w.attribute("controls", "");
    }
    size(data).into_iter().for_each(|size| w.set(size));
    w.close();
}

fn size(data: Node<'_>) -> Option<Property<'static>> {
    let length = |name: &str| html::length(data.attribute(name)?);
    // The content's percentages are of the image's own size, the viewport's of the page's.
    let scale = || {
        let percent = data
            .attribute("contentwidth")
            .and_then(|width| width.strip_suffix('%'))
            .or(data.attribute("scale"));
        html::length(&format!("{}%", percent?)).map(Property::Scale)
    };
    let absolute = |name: &str| length(name).filter(|length| !length.ends_with('%'));
    let width = absolute("contentwidth").or_else(|| length("width")).map(Property::Width);
    let height = || absolute("contentdepth").or_else(|| absolute("depth")).map(Property::MaxHeight);
    width.or_else(height).or_else(scale)
}
