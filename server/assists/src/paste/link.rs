//! A URL that is pasted over words makes them a link.

use book::{Dialect, Namespace, Node};
use markup::chars;
use vocabulary::Trait;

use super::Refusal;
use super::draft::{Draft, Flow};
use super::placement::holder;
use crate::site::Site;

const SCHEMES: [&str; 5] = ["https://", "http://", "ftp://", "ftps://", "mailto:"];
const LINKS: [&str; 4] = ["ulink", "link", "olink", "uri"];
pub(super) const XLINK: &str = "http://www.w3.org/1999/xlink";

fn is_url(text: &str) -> bool {
    let has_scheme = |scheme| text.strip_prefix(scheme).is_some_and(|rest| !rest.is_empty());
    SCHEMES.into_iter().any(has_scheme) && !text.contains(char::is_whitespace)
}

/// In code, in a link, and over another address, the writer means to replace the text.
fn selects_words(site: &Site<'_>) -> bool {
    let takes_no_link = |element: Node<'_>| {
        element.is_verbatim()
            || element.has_trait(Trait::NotProse)
            || LINKS.contains(&element.name())
    };
    let mut around = std::iter::successors(holder(site), |element| element.parent());
    !chars::is_blank(site.selected())
        && !site.selected().contains("://")
        && !around.any(takes_no_link)
}

pub(super) fn drafts<'a>(site: &'a Site<'a>, url: &str) -> Result<Vec<Draft<'a>>, Refusal> {
    let url = url.trim();
    if !is_url(url) || !selects_words(site) {
        return Err(Refusal::NoWordsToLink);
    }
    let words = site.selected().trim_ascii();
    let (before, after) = site.selected().split_once(words).unwrap_or_default();
    let mut draft = Draft::new(site, "Insert Link", Flow::Inline);
    draft.markup(before);
    match site.book.dialect() {
        Dialect::LinuxDoc if words.contains(['<', '"']) => return Err(Refusal::NoWordsToLink),
        Dialect::LinuxDoc => {
            let url = super::draft::escaped(site, url).replace('"', "%22");
            let [element, name] = ["url", "name"].map(|name| site.cased(name));
            draft.markup(format!("<{element} {element}=\"{url}\" {name}=\"{words}\">"))
        }
        Dialect::DocBook5 => match xlink_prefix(site) {
            Some(prefix) => draft.start("link", &[(&format!("{prefix}:href"), url)]),
            None => draft.start("link", &[("xmlns:xlink", XLINK), ("xlink:href", url)]),
        }
        .markup(words)
        .end("link"),
        _ => draft.start("ulink", &[("url", url)]).markup(words).end("ulink"),
    };
    draft.markup(after);
    Ok(vec![draft])
}

pub(super) fn xlink_prefix(site: &Site<'_>) -> Option<String> {
    let place = site.book.place(site.file, site.start)?;
    place.prefix_of(Namespace::XLink).filter(|prefix| !prefix.is_empty()).map(str::to_owned)
}
