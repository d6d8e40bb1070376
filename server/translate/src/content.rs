//! The markup inside one message: its tokens, and whether it is well-formed.

use book::Book;
use markup::limits::ELEMENT_DEPTH;
use markup::xml::{self, Closing, RawAttribute, Reference};
use markup::{Code, Fault, Span, chars};

/// Bounds on what the entities of one message may expand to.
const MAX_ENTITY_DEPTH: usize = 16;
const MAX_EXPANSION_STEPS: usize = 10_000;
const MAX_EXPANSION_BYTES: usize = 1 << 20;

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Text,
    Character(char),
    Entity,
    /// The text of a CDATA section.
    Data(Span),
    Start {
        name: Span,
        attributes: Vec<RawAttribute>,
        is_empty: bool,
    },
    End,
    /// It stands for an element that has messages of its own, and is known by this name.
    Placeholder(String),
    /// A comment or a processing instruction.
    Aside,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub(crate) struct Content<'a> {
    pub text: &'a str,
    /// They end at the fault, if there is one.
    pub tokens: Vec<Token>,
    pub fault: Option<Fault>,
    /// The names of the elements that are open after the tokens.
    pub open: Vec<Span>,
}

/// The name of a placeholder of itstool (`<_:para-1/>`), xml2po (`<placeholder-1/>`) or po4a
/// (`<placeholder type="footnote" id="0"/>`).
fn placeholder_name(text: &str, name: &str, attributes: &[RawAttribute]) -> Option<String> {
    if name.starts_with("_:") || name.starts_with("placeholder-") {
        return Some(name.to_owned());
    }
    let id = attributes.iter().find(|it| name == "placeholder" && it.name.of(text) == "id")?;
    Some(format!("{name} {}", id.value.of(text)))
}

impl<'a> Content<'a> {
    pub fn scan(text: &'a str) -> Content<'a> {
        let mut content = Content { text, tokens: Vec::new(), fault: None, open: Vec::new() };
        let mut at = 0;
        let mut faults = Vec::new();
        while at < text.len() && faults.is_empty() {
            let (kind, end) = content.token(at, &mut faults);
            faults.extend(xml::character_faults(&text[at..end], at));
            if faults.is_empty() {
                content.tokens.push(Token { kind, span: Span::new(at, end) });
            }
            at = end;
        }
        let unclosed = || content.open.last().map(|&name| unclosed(text, name));
        content.fault = faults.into_iter().next().or_else(unclosed);
        content
    }

    fn token(&mut self, at: usize, faults: &mut Vec<Fault>) -> (Kind, usize) {
        let text = self.text;
        let rest = &text[at..];
        if rest.starts_with('&') {
            let (reference, end) = xml::reference(text, at);
            let kind = match reference {
                Reference::Character(c) => Kind::Character(c),
                Reference::Entity(name) => {
                    xml::predefined(name.of(text)).map_or(Kind::Entity, Kind::Character)
                }
                Reference::Broken(fault) => {
                    faults.push(fault);
                    Kind::Text
                }
            };
            (kind, end)
        } else if rest.starts_with("<!--") {
            (Kind::Aside, xml::comment(text, at, faults).end)
        } else if rest.starts_with("<?") {
            (Kind::Aside, xml::instruction(text, at, faults).end)
        } else if rest.starts_with("<![CDATA[") {
            let section = xml::cdata(text, at, faults);
            (Kind::Data(section.content), section.end)
        } else if rest.starts_with("</") {
            self.end_tag(at, faults)
        } else if rest.starts_with('<') && chars::starts_name(text, at + 1) {
            self.start_tag(at, faults)
        } else if rest.starts_with('<') {
            faults.push(Fault::new(
                Code::UnescapedCharacter,
                at,
                at + 1,
                "write a plain `<` as `&lt;`",
            ));
            (Kind::Text, at + 1)
        } else {
            let end = rest.find(['<', '&']).map_or(text.len(), |length| at + length);
            if let Some(start) = text[at..end].find("]]>").map(|length| at + length) {
                let message = "write the `>` of `]]>` as `&gt;`";
                faults.push(Fault::new(Code::UnescapedCharacter, start, start + 3, message));
            }
            (Kind::Text, end)
        }
    }

    fn start_tag(&mut self, at: usize, faults: &mut Vec<Fault>) -> (Kind, usize) {
        let text = self.text;
        let mut attributes = Vec::new();
        let tag = xml::start_tag(text, at, &mut attributes, faults);
        faults.extend(attribute_fault(text, &attributes));
        let name = tag.name.of(text);
        let is_empty = tag.closing == Closing::Empty;
        if let Some(placeholder) = placeholder_name(text, name, &attributes) {
            let end_tag = format!("</{name}>");
            if !is_empty && text[tag.end..].starts_with(&end_tag) {
                return (Kind::Placeholder(placeholder), tag.end + end_tag.len());
            } else if !is_empty {
                let message = format!("a placeholder ends with `/>`, as in `<{name}/>`");
                faults.push(Fault::new(Code::MalformedTag, at, tag.end, message));
            }
            return (Kind::Placeholder(placeholder), tag.end);
        }
        if self.open.len() >= ELEMENT_DEPTH {
            faults.push(Fault::new(Code::LimitExceeded, at, tag.end, "this is nested too deeply"));
        } else if !is_empty && faults.is_empty() {
            self.open.push(tag.name);
        }
        (Kind::Start { name: tag.name, attributes, is_empty }, tag.end)
    }

    fn end_tag(&mut self, at: usize, faults: &mut Vec<Fault>) -> (Kind, usize) {
        let text = self.text;
        let tag = xml::end_tag(text, at, faults);
        let name = tag.name.of(text);
        match self.open.last() {
            _ if !faults.is_empty() => {}
            Some(open) if open.of(text) == name => _ = self.open.pop(),
            Some(&inner) if self.open.iter().any(|open| open.of(text) == name) => {
                faults.push(unclosed(text, inner));
            }
            Some(open) => {
                let message = format!("`</{name}>` does not match `<{}>`", open.of(text));
                faults.push(Fault::new(Code::MismatchedEndTag, at, tag.end, message));
            }
            None => {
                let message = format!("`</{name}>` has no start tag in this message");
                faults.push(Fault::new(Code::StrayEndTag, at, tag.end, message));
            }
        }
        (Kind::End, tag.end)
    }

    /// Each placeholder's name and place.
    pub fn placeholders(&self) -> impl Iterator<Item = (&str, Span)> {
        self.tokens.iter().filter_map(|token| match &token.kind {
            Kind::Placeholder(name) => Some((name.as_str(), token.span)),
            _ => None,
        })
    }

    /// Each start tag's name and attributes.
    pub fn start_tags(&self) -> impl Iterator<Item = (Span, &[RawAttribute])> {
        self.tokens.iter().filter_map(|token| match &token.kind {
            Kind::Start { name, attributes, .. } => Some((*name, &attributes[..])),
            _ => None,
        })
    }
}

fn unclosed(text: &str, name: Span) -> Fault {
    let message = format!("`<{0}>` is not closed: it needs `</{0}>`", name.of(text));
    Fault::new(Code::UnclosedElement, name.start as usize - 1, name.end as usize, message)
}

fn attribute_fault(text: &str, attributes: &[RawAttribute]) -> Option<Fault> {
    attributes.iter().enumerate().find_map(|(index, attribute)| {
        let name = attribute.name.of(text);
        if attributes[..index].iter().any(|earlier| earlier.name.of(text) == name) {
            let message = format!("`{name}` is given twice");
            return Some(Fault { code: Code::DuplicateAttribute, span: attribute.name, message });
        }
        attribute.value.of(text).match_indices('&').find_map(|(at, _)| {
            match xml::reference(text, attribute.value.start as usize + at).0 {
                Reference::Broken(fault) => Some(fault),
                _ => None,
            }
        })
    })
}

/// Whether a text refers to an entity that needs a declaration.
pub(crate) fn has_entities(text: &str) -> bool {
    text.match_indices('&').any(|(at, _)| match xml::reference(text, at).0 {
        Reference::Entity(name) => xml::predefined(name.of(text)).is_none(),
        _ => false,
    })
}

/// Markup with the text of the book's internal entities in place of their references. It is left
/// as it is if that would pass the bounds.
pub(crate) fn expanded(text: &str, book: &Book) -> String {
    fn expand(
        text: &str,
        book: &Book,
        depth: usize,
        steps: &mut usize,
        out: &mut String,
    ) -> Option<()> {
        let mut copied = 0;
        for (at, _) in text.match_indices('&') {
            let (Reference::Entity(name), end) = xml::reference(text, at) else { continue };
            let name = name.of(text);
            let entity = book.dtds().find_map(|dtd| dtd.entity(name));
            let replacement = entity.and_then(|entity| entity.text());
            let Some(replacement) = replacement.filter(|_| xml::predefined(name).is_none()) else {
                continue;
            };
            *steps += 1;
            if depth == MAX_ENTITY_DEPTH
                || *steps > MAX_EXPANSION_STEPS
                || out.len() > MAX_EXPANSION_BYTES
            {
                return None;
            }
            out.push_str(&text[copied..at]);
            expand(replacement, book, depth + 1, steps, out)?;
            copied = end;
        }
        out.push_str(&text[copied..]);
        Some(())
    }
    let mut out = String::new();
    expand(text, book, 0, &mut 0, &mut out).map_or_else(|| text.to_owned(), |()| out)
}
