//! What the start of a file says about it, before any schema is known.

use std::path::Path;

use markup::{Span, Syntax, chars, xml};

use markup::namespace;

/// The comments and instructions up to the DOCTYPE or the first element.
#[derive(Debug, Default)]
pub struct Head {
    /// Where the first thing of substance starts.
    pub end: usize,
    pub doctype: Option<usize>,
    /// Where a DOCTYPE inside a leading comment starts.
    pub commented_doctype: Option<usize>,
    /// The `href` of each `<?xml-model?>` that applies.
    pub models: Vec<(ModelKind, Span)>,
    /// What each `<?oasis-xml-catalog?>` names.
    pub catalogs: Vec<Span>,
    pub sgml_declaration: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelKind {
    RelaxNg,
    Schematron,
}

pub fn starts_with_keyword(text: &str, keyword: &str) -> bool {
    text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

impl Head {
    pub fn scan(text: &str, from: usize) -> Head {
        let mut head = Head { end: from, ..Head::default() };
        loop {
            let at = chars::skip_space(text, head.end);
            let rest = &text[at..];
            let past = |close: &str| {
                rest.find(close).map_or(text.len(), |length| at + length + close.len())
            };
            head.end = if rest.starts_with("<!--") {
                let end = markup::sgml::comment(text, at, &mut Vec::new()).end;
                let inner = text[at..end]
                    .match_indices("<!")
                    .find(|(n, _)| starts_with_keyword(&rest[*n..], "<!DOCTYPE"));
                head.commented_doctype =
                    head.commented_doctype.or(inner.map(|(offset, _)| at + offset));
                end
            } else if rest.starts_with("<?") {
                let end = if rest.find("?>").is_some_and(|n| !rest[1..n].contains("\n<")) {
                    past("?>")
                } else {
                    past(">")
                };
                head.models.extend(model(&text[..end], at));
                head.catalogs.extend(pseudo_attribute(
                    &text[..end],
                    at,
                    "<?oasis-xml-catalog",
                    "catalog",
                ));
                end
            } else if starts_with_keyword(rest, "<!SGML") {
                let end = flat_declaration_end(text, at);
                head.sgml_declaration = Some(Span::new(at, end));
                end
            } else if rest.starts_with("<!>") {
                at + 3
            } else {
                head.doctype = starts_with_keyword(rest, "<!DOCTYPE").then_some(at);
                head.end = at;
                return head;
            };
        }
    }
}

/// The end of an SGML declaration of any kind, passing over its literals, comments and brackets.
pub fn declaration_end(text: &str, start: usize) -> usize {
    end_among(text, start, *b"\"'-[]>")
}

/// The end of a declaration that cannot hold others. Without its `>`, that is where the next markup
/// starts.
pub fn flat_declaration_end(text: &str, start: usize) -> usize {
    end_among(text, start + "<!".len(), *b"\"'-<>")
}

fn end_among<const N: usize>(text: &str, start: usize, delimiters: [u8; N]) -> usize {
    let bytes = text.as_bytes();
    let mut at = start;
    let mut depth = 0;
    while let Some(length) = bytes[at..].iter().position(|byte| delimiters.contains(byte)) {
        let delimiter = bytes[at + length];
        at += length + 1;
        match delimiter {
            b'<' => return at - 1,
            b'[' => depth += 1,
            b']' => depth -= 1,
            b'>' if depth <= 0 => return at,
            b'-' if bytes.get(at) == Some(&b'-') => {
                at += 1;
                at += memchr::memmem::find(&bytes[at..], b"--").map_or(0, |length| length + 2);
            }
            b'>' | b'-' => {}
            quote => at += memchr::memchr(quote, &bytes[at..]).map_or(0, |length| length + 1),
        }
    }
    text.len()
}

/// A value in the instruction that runs from `at` to the end of `text`, if that starts with
/// `opening`.
fn pseudo_attribute(text: &str, at: usize, opening: &str, name: &str) -> Option<Span> {
    let mut attributes = Vec::new();
    text[at..]
        .starts_with(opening)
        .then(|| xml::start_tag(text, at + 1, &mut attributes, &mut Vec::new()))?;
    attributes
        .iter()
        .find(|attribute| attribute.name.of(text) == name)
        .map(|attribute| attribute.value)
}

/// One of a `group` applies only when that is asked for (ISO/IEC 19757-11, clause 4).
fn model(text: &str, at: usize) -> Option<(ModelKind, Span)> {
    let span = |name: &str| pseudo_attribute(text, at, "<?xml-model", name);
    let value = |name: &str| span(name).map_or("", |span| span.of(text));
    let href = span("href")?;
    let kind = match value("schematypens") {
        _ if !value("group").is_empty() => return None,
        language if language.contains("schematron") => ModelKind::Schematron,
        language if language.contains("relaxng.org") || value("type").contains("relax-ng") => {
            ModelKind::RelaxNg
        }
        "" if value("href").ends_with(".sch") => ModelKind::Schematron,
        "" if value("href").ends_with(".rng") || value("href").ends_with(".rnc") => {
            ModelKind::RelaxNg
        }
        _ => return None,
    };
    Some((kind, href))
}

/// The end of the comment or CDATA section that starts at `at`, if one does.
#[inline]
pub fn past_unparsed(text: &str, at: usize) -> Option<usize> {
    let (open, close) = [("<!--", "-->"), ("<![CDATA[", "]]>")]
        .into_iter()
        .find(|(open, _)| text[at..].starts_with(open))?;
    let inside = at + open.len();
    Some(text[inside..].find(close).map_or(text.len(), |length| inside + length + close.len()))
}

/// The first element's start tag.
pub struct Root<'a> {
    pub local: &'a str,
    pub namespace: &'a str,
    pub name: Span,
    /// DocBook 5 asks this of a root element, and of no other.
    pub has_version: bool,
}

impl Root<'_> {
    pub fn find(text: &str, from: usize) -> Option<Root<'_>> {
        let mut at = from;
        loop {
            at += text[at..].find('<')?;
            if chars::starts_name(text, at + 1) {
                break;
            }
            at = past_unparsed(text, at).unwrap_or(at + 1);
        }
        let mut attributes = Vec::new();
        let tag = xml::start_tag(text, at, &mut attributes, &mut Vec::new());
        let (prefix, local) = namespace::split(tag.name.of(text));
        let declared =
            attributes.iter().find(|a| namespace::declared_prefix(a.name.of(text)) == Some(prefix));
        let has_version = attributes.iter().any(|a| a.name.of(text) == "version");
        Some(Root {
            local,
            namespace: declared.map_or("", |a| a.value.of(text)),
            name: tag.name,
            has_version,
        })
    }
}

/// The root element that the DOCTYPE at `at` names, and the rest of its head.
pub fn doctype_words(text: &str, at: usize) -> (&str, &str) {
    let start = chars::skip_space(text, at + "<!DOCTYPE".len());
    let end = chars::name_end(text, start);
    (&text[start..end], text[end..].split(['[', '>']).next().unwrap_or_default().trim())
}

fn has_sgml_name(path: &Path) -> bool {
    files::has_extension(path, &["sgml", "sgm"])
}

/// Whether `syntax_of` reads all of the text, so that an edit anywhere may change its answer.
pub fn syntax_rests_on_content(text: &str, head: &Head, path: &Path) -> bool {
    head.doctype.or(head.commented_doctype).is_none()
        && !text.starts_with("<?xml ")
        && has_sgml_name(path)
}

/// The syntax that a file's content shows. The extension decides only for a fragment that shows
/// none.
pub fn syntax_of(text: &str, head: &Head, path: &Path) -> Syntax {
    let sgml = match head.doctype.or(head.commented_doctype) {
        _ if text.starts_with("<?xml ") && head.doctype.is_none() => false,
        _ if head.sgml_declaration.is_some() => true,
        Some(at) => {
            let (root, rest) = doctype_words(text, at);
            let literals: Vec<_> = rest.split(['"', '\'']).skip(1).step_by(2).collect();
            let public = if starts_with_keyword(rest, "PUBLIC") { literals.first() } else { None };
            let lower_case = !text[at..].starts_with("<!DOCTYPE") || rest.starts_with(['p', 's']);
            match public {
                Some(id)
                    if literals.len() == 1
                        && (id.contains("DTD DocBook V") || id.contains("LinuxDoc"))
                        && !id.contains("V5") =>
                {
                    true
                }
                _ if text.starts_with("<?xml") => false,
                Some(id) if id.contains("XML") || id.contains("XHTML") || id.contains("V5") => {
                    false
                }
                Some(id) => {
                    id.contains("DTD DocBook V")
                        || id.contains("LinuxDoc")
                        || literals.len() == 1
                        || lower_case
                }
                None => {
                    root.eq_ignore_ascii_case("linuxdoc")
                        || (!rest.is_empty() && (lower_case || literals.is_empty()))
                }
            }
        }
        None if has_sgml_name(path) => {
            text.contains("</>") || !(text.contains("/>") || text.contains("xmlns"))
        }
        None => false,
    };
    if sgml { Syntax::Sgml } else { Syntax::Xml }
}
