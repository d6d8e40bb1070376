//! What HTML's elements are, and the conventions of the programs that write it.

use std::net::Ipv6Addr;
use std::ops::RangeInclusive;

use percent_encoding::percent_decode_str;

use crate::tree::Element;

const BLOCKS: &str = "address article aside blockquote body caption center dd details dialog dir \
    div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li \
    listing main menu nav ol p pre search section summary table tbody td tfoot th thead tr ul xmp";
const INLINES: &str = "a abbr acronym audio b bdi bdo big br cite code col colgroup del dfn em \
    font i img ins kbd mark picture q rp rt ruby s samp small span strike strong sub sup tt u var \
    video wbr";
const UNSHOWN: &str = "head script style template";
const ADMONITIONS: [&str; 5] = ["note", "tip", "important", "warning", "caution"];
const BACKLINK_CLASSES: [&str; 3] = ["footnote-back", "footnote-backref", "reversefootnote"];
const PERMALINK_SIGNS: [&str; 5] = ["", "¶", "#", "§", "🔗"];
/// Classes of a listing that name no language.
const LISTING_CLASSES: [&str; 4] = ["sourceCode", "numberSource", "numberLines", "notranslate"];
const LANGUAGE_PREFIXES: [&str; 4] = ["language-", "lang-", "highlight-source-", "highlight-"];

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

pub(super) fn is_block(element: &Element) -> bool {
    is_among(&element.name, BLOCKS)
}

/// Whether a document's body may well have an element of this name.
pub(super) fn is_content_element(name: &str) -> bool {
    is_among(name, BLOCKS) || is_among(name, INLINES)
}

pub(super) fn classes(element: &Element) -> impl Iterator<Item = &str> {
    element.attribute("class").unwrap_or_default().split_whitespace()
}

pub(super) fn has_class(element: &Element, name: &str) -> bool {
    classes(element).any(|class| class == name)
}

/// A property in the `style` attribute.
pub(super) fn style<'a>(element: &'a Element, property: &str) -> Option<&'a str> {
    let mut declarations =
        element.attribute("style")?.split(';').filter_map(|it| it.split_once(':'));
    declarations.find(|(name, _)| name.trim() == property).map(|(_, value)| value.trim())
}

/// The names by which a link may lead to the element.
pub(super) fn names(element: &Element) -> impl Iterator<Item = &str> {
    let legacy = if element.name == "a" { element.attribute("name") } else { None };
    element.attribute("id").into_iter().chain(legacy).filter(|name| !name.is_empty())
}

/// The name that a link within the page leads to.
pub(super) fn internal_target(element: &Element) -> Option<String> {
    let name = element.attribute("href").filter(|_| element.name == "a")?.strip_prefix('#')?;
    Some(percent_decode_str(name).decode_utf8().map_or_else(|_| name.to_owned(), Into::into))
}

/// Whether it is no part of the text: a script, or a link that a generator adds for browsing.
pub(super) fn is_furniture(element: &Element) -> bool {
    let is_backlink = || {
        element.attribute("role") == Some("doc-backlink")
            || element.attribute("data-footnote-backref").is_some()
            || classes(element).any(|class| BACKLINK_CLASSES.contains(&class))
    };
    let is_permalink = || {
        let is_marked = has_class(element, "headerlink") || has_class(element, "anchor");
        is_marked && element.attribute("href").is_some() && {
            PERMALINK_SIGNS.contains(&element.text().trim())
        }
    };
    // Pandoc gives each line of a listing an empty link to itself.
    let is_line_link =
        || element.attribute("aria-hidden") == Some("true") && element.children.is_empty();
    is_among(&element.name, UNSHOWN)
        || (element.name == "a" && (is_backlink() || is_permalink() || is_line_link()))
}

pub(super) fn heading_level(element: &Element) -> Option<usize> {
    element.name.strip_prefix('h')?.parse().ok().filter(|_| is_block(element))
}

pub(super) fn is_footnote(element: &Element) -> bool {
    matches!(element.attribute("role"), Some("doc-footnote" | "doc-endnote"))
        || has_class(element, "footnote-definition")
}

/// Whether a link to a footnote shows only the note's mark.
pub(super) fn is_footnote_mark(link: &Element) -> bool {
    let letters = || link.text().chars().filter(|c| c.is_alphabetic()).count();
    let has_image = link.find(&|element| element.name == "img").is_some();
    link.attribute("role") == Some("doc-noteref") || (letters() <= 1 && !has_image)
}

/// The name of the admonition that a block stands for.
pub(super) fn admonition(element: &Element) -> Option<&'static str> {
    classes(element).find_map(|class| {
        let kind = class.strip_prefix("markdown-alert-").unwrap_or(class);
        ADMONITIONS.into_iter().find(|&name| name == kind)
    })
}

/// The language of a listing, from `pre`, its `code`, or the block around it.
pub(super) fn language(element: &Element) -> Option<&str> {
    let prefixed = classes(element)
        .find_map(|class| LANGUAGE_PREFIXES.iter().find_map(|prefix| class.strip_prefix(prefix)));
    let from_pandoc = || {
        let own = classes(element).find(|class| !LISTING_CLASSES.contains(class));
        own.filter(|_| has_class(element, "sourceCode"))
    };
    let language = element.attribute("data-lang").or(prefixed).or_else(from_pandoc)?;
    // Markdown's fences may have options after a comma.
    language.split(',').next().filter(|name| !matches!(*name, "" | "default" | "none"))
}

/// An address as both DocBooks accept it.
pub(super) fn address(written: &str) -> String {
    let written = written.trim();
    // A scheme alone, as in `http://`, is no address.
    let after_scheme = written.split_once(':').map(|(_, rest)| rest.split(['#', '?']).next());
    let is_bare = matches!(after_scheme, Some(Some("" | "//")));
    let mut address = String::new();
    for (at, c) in written.char_indices() {
        let is_escape = || {
            let digits = written.as_bytes().get(at + 1..at + 3);
            digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit))
        };
        let is_in_host = || ipv6_host(written).is_some_and(|host| host.contains(&at));
        let must_escape = match c {
            '%' => !is_escape(),
            '#' => address.contains('#'),
            '[' | ']' => !is_in_host(),
            ':' => !address.contains([':', '/', '?', '#']) && (!is_scheme(&address) || is_bare),
            '/' => written == "//",
            _ => false,
        };
        match c {
            '\t' | '\n' | '\r' => {}
            _ if must_escape => address += &format!("%{:02X}", u32::from(c)),
            _ => address.push(c),
        }
    }
    address
}

/// Where the host is, if it is in brackets.
fn ipv6_host(address: &str) -> Option<RangeInclusive<usize>> {
    let open = address.find("//[")? + "//".len();
    let close = open + address[open..].find(']')?;
    address[open + 1..close].parse::<Ipv6Addr>().ok().map(|_| open..=close)
}

fn is_scheme(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.'))
}

/// As `address`, but a local file has its plain name.
pub(super) fn file_reference(written: &str) -> String {
    let is_plain = |name: &str| !name.contains(['%', '#', '?', '[', ']', ':']);
    match percent_decode_str(written.trim()).decode_utf8() {
        Ok(name) if is_plain(&name) => address(&name),
        _ => address(written),
    }
}
