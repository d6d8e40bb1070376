//! A file for each chapter, the links between those, and the navigation document.

use labels::Words;
use rustc_hash::{FxHashMap, FxHashSet};
use vocabulary::Division;

use super::IMAGES;
use super::package::Resource;
use super::validity;
use crate::html::{Html, Syntax, escape};
use crate::model::{Content, Element, Kind, Property};
use crate::publication::Metadata;

const MAX_NAVIGATION_DEPTH: usize = 4;

/// For each id of the book, its file and its id there.
type Places = FxHashMap<String, (usize, String)>;

struct Chapter<'a> {
    element: Element<'a>,
    language: String,
}

/// A line of the navigation document.
struct Entry {
    title: String,
    id: String,
    inner: Vec<Entry>,
}

fn file_name(index: usize) -> String {
    format!("text-{}.xhtml", index + 1)
}

/// The pages in reading order. The navigation document comes after the title page.
pub(super) fn pages(mut tree: Element<'_>, metadata: &Metadata<'_>) -> Vec<Resource> {
    validity::repair(&mut tree);
    let entries = entries(&tree, 0);
    let mut chapters = Vec::new();
    split(tree, &metadata.language, &mut chapters);
    let places = assign_ids(&mut chapters);
    let mut pages = Vec::new();
    for (index, mut chapter) in chapters.into_iter().enumerate() {
        chapter.element.visit_mut(&mut |element| resolve(element, &places));
        pages.push(page(&chapter, &file_name(index), metadata));
    }
    pages.insert(1, navigation(&entries, &places, metadata));
    pages
}

fn starts_file(content: &Content<'_>) -> bool {
    let kind = content.element().map(|element| element.kind);
    matches!(kind, Some(Kind::Division(own)) if !matches!(own, Division::Section | Division::Minor))
}

/// Takes out the chapters at an element's end. One before other text stays, to keep the order.
fn split<'a>(mut element: Element<'a>, language: &str, chapters: &mut Vec<Chapter<'a>>) {
    let language = element.language().unwrap_or(language).to_owned();
    let is_text =
        |child: &Content<'_>| !starts_file(child) && !child.is_blank() && !child.is(Kind::Notes);
    let end_of_text = element.children.iter().rposition(is_text).map_or(0, |last| last + 1);
    let tail = element.children.split_off(end_of_text);
    let (inner, rest): (Vec<_>, Vec<_>) = tail.into_iter().partition(starts_file);
    element.children.extend(rest);
    if inner.is_empty() || !element.children.iter().all(Content::is_blank) {
        chapters.push(Chapter { element, language: language.clone() });
    }
    for child in inner {
        if let Content::Element(division) = child {
            split(division, &language, chapters);
        }
    }
}

/// Makes each id a name of XML that occurs once.
fn assign_ids(chapters: &mut [Chapter<'_>]) -> Places {
    let mut places = Places::default();
    let mut taken = FxHashSet::default();
    for (file, chapter) in chapters.iter_mut().enumerate() {
        chapter.element.visit_mut(&mut |element| {
            let Some(id) = element.id().map(str::to_owned) else { return };
            element.properties.retain(|property| !matches!(property, Property::Id(_)));
            let mut name = validity::xml_name(&id);
            while !taken.insert(name.clone()) {
                name = format!("{name}-{}", taken.len());
            }
            element.properties.push(Property::Id(name.clone().into()));
            places.entry(id).or_insert((file, name));
        });
    }
    places
}

fn address_of(id: &str, places: &Places) -> Option<String> {
    places.get(id).map(|(file, name)| format!("{}#{name}", file_name(*file)))
}

/// A link that leads to nothing which a reader can open leaves only its words.
fn resolve(element: &mut Element<'_>, places: &Places) {
    element.properties.retain_mut(|property| match property {
        Property::Address(address) => {
            let resolved = match address.strip_prefix('#') {
                Some(id) => address_of(id, places),
                None => validity::url(address),
            };
            resolved.map(|resolved| *address = resolved.into()).is_some()
        }
        Property::Source(name) => {
            *name = format!("{IMAGES}/{name}");
            true
        }
        _ => true,
    });
}

fn page(chapter: &Chapter<'_>, name: &str, metadata: &Metadata<'_>) -> Resource {
    let mut html = Html::new(Syntax::Xml);
    html.element(&chapter.element);
    let heading = chapter.element.heading().map(Element::text).filter(|text| !text.is_empty());
    let title = heading.as_deref().unwrap_or(&metadata.title);
    let mut page = Resource::page(name, title, &chapter.language, &html.text);
    for (root, property) in [("math", "mathml"), ("svg", "svg")] {
        if chapter.element.walk().any(|element| element.kind == Kind::Foreign(root)) {
            page.properties.push(property);
        }
    }
    page
}

fn entries(parent: &Element<'_>, depth: usize) -> Vec<Entry> {
    let mut found = Vec::new();
    for child in parent.elements().filter(|_| depth < MAX_NAVIGATION_DEPTH) {
        let Kind::Division(division) = child.kind else { continue };
        let title = child.heading().map(Element::text).unwrap_or_default();
        let Some(id) = child.id().filter(|_| division != Division::Minor && !title.is_empty())
        else {
            found.extend(entries(child, depth));
            continue;
        };
        let mut entry = Entry { title, id: id.to_owned(), inner: Vec::new() };
        if parent.kind == Kind::Main && division == Division::Document {
            found.push(entry);
            found.extend(entries(child, depth));
        } else {
            entry.inner = entries(child, depth + 1);
            found.push(entry);
        }
    }
    found
}

fn outline(entries: &[Entry], places: &Places) -> String {
    let item = |entry: &Entry| {
        let address = address_of(&entry.id, places).unwrap_or_else(|| file_name(0));
        let inner =
            if entry.inner.is_empty() { String::new() } else { outline(&entry.inner, places) };
        format!("<li><a href=\"{address}\">{}</a>{inner}</li>\n", escape(&entry.title))
    };
    format!("<ol>\n{}</ol>", entries.iter().map(item).collect::<String>())
}

fn navigation(entries: &[Entry], places: &Places, metadata: &Metadata<'_>) -> Resource {
    let whole = [Entry { title: metadata.title.clone(), id: String::new(), inner: Vec::new() }];
    let heading = Words::of(&metadata.language).get("contents");
    let body = format!(
        "<nav epub:type=\"toc\" class=\"contents\"><h1>{}</h1>{}</nav>",
        escape(heading),
        outline(if entries.is_empty() { &whole } else { entries }, places),
    );
    let mut page = Resource::page("contents.xhtml", heading, &metadata.language, &body);
    page.properties.push("nav");
    page
}
