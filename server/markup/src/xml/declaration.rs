//! The XML declaration and the text declaration (XML 1.0, sections 2.8 and 4.3.1).

use crate::chars::{is_space, name_end, skip_space};
use crate::{Code, Fault};

const OPENING: &str = "<?xml";

/// What a declaration stands at the start of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileKind {
    Document,
    ExternalEntity,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Declaration {
    /// 0 if the text has no declaration.
    pub end: usize,
    pub standalone: bool,
    later_version: bool,
}

impl Declaration {
    /// We read every document as XML 1.0, which cannot take in an entity of a later version
    /// (section 4.3.4).
    pub fn version_fault(&self) -> Option<Fault> {
        let message = "a file that is included as an entity must be XML version 1.0";
        self.later_version.then(|| Fault::new(Code::MalformedMarkup, 0, self.end, message))
    }
}

/// Scans the start of a main file, or, if `entity`, of an external entity.
pub fn declaration(text: &str, entity: bool, faults: &mut Vec<Fault>) -> Declaration {
    if !text.starts_with(OPENING) || name_end(text, "<?".len()) != OPENING.len() {
        return Declaration::default();
    }
    let close =
        text[OPENING.len()..].find(['<', '>']).map_or(text.len(), |length| OPENING.len() + length);
    let end = close + usize::from(text[close..].starts_with('>'));
    let mut found = Declaration { end, ..Declaration::default() };
    let kind = if entity { FileKind::ExternalEntity } else { FileKind::Document };
    faults.extend(read(&text[..end], kind, &mut found).err());
    found
}

fn read(text: &str, kind: FileKind, found: &mut Declaration) -> Result<(), Fault> {
    let mut at = OPENING.len();
    let version = pseudo_attribute(text, &mut at, "version");
    let encoding = pseudo_attribute(text, &mut at, "encoding");
    let standalone = pseudo_attribute(text, &mut at, "standalone");
    found.standalone = standalone == Some("yes");
    found.later_version = version.is_some_and(|version| version != "1.0");
    let is_version = |v: &str| {
        v.strip_prefix("1.").is_some_and(|n| !n.is_empty() && n.bytes().all(|b| b.is_ascii_digit()))
    };
    let is_label = |label: &str| {
        label.starts_with(|c: char| c.is_ascii_alphabetic())
            && label.bytes().all(|b| b.is_ascii_alphanumeric() || b"._-".contains(&b))
    };
    let is_entity = kind == FileKind::ExternalEntity;
    let is_read_whole = &text[skip_space(text, at)..] == "?>";
    let lacks_version = version.is_none() && !is_entity;
    let message = if !is_read_whole || lacks_version {
        "the declaration must read like `<?xml version=\"1.0\" encoding=\"UTF-8\"?>`, in that order"
    } else if !version.is_none_or(is_version) {
        "the XML version must be `1.0`"
    } else if !encoding.is_none_or(is_label) {
        "the encoding must be a name such as `UTF-8`"
    } else if !matches!(standalone, None | Some("yes" | "no")) {
        "`standalone` must be `yes` or `no`"
    } else if is_entity && standalone.is_some() {
        "a file that is included as an entity cannot declare `standalone`"
    } else if is_entity && encoding.is_none() {
        "in a file that is included as an entity, the declaration must name the encoding: \
         `encoding=\"UTF-8\"`"
    } else {
        return Ok(());
    };
    Err(Fault::new(Code::MalformedMarkup, 0, text.trim_end().len(), message))
}

fn pseudo_attribute<'a>(text: &'a str, at: &mut usize, name: &str) -> Option<&'a str> {
    if !is_space(*text.as_bytes().get(*at)?) {
        return None;
    }
    let spaces = [' ', '\t', '\n', '\r'];
    let rest = text[skip_space(text, *at)..].strip_prefix(name)?.trim_start_matches(spaces);
    let rest = rest.strip_prefix('=')?.trim_start_matches(spaces);
    let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (value, rest) = rest[1..].split_once(quote)?;
    *at = text.len() - rest.len();
    Some(value)
}
