//! Attribute-value normalisation (XML 1.0, section 3.3.3; ISO 8879, clause 7.9.3).

use std::sync::Arc;

use markup::{Code, Fault, Span, Syntax, limits, sgml, xml};
use smol_str::SmolStr;

use super::{Dtd, Entity, EntityBody};

type Fallback<'a> = dyn Fn(&str) -> Option<Arc<Entity>> + 'a;

/// What a reference counts for besides its text, so that empty entities reach the limit too.
const REFERENCE_COST: usize = 32;
/// An undefined one also leaves a note, and so costs more.
const UNDEFINED_REFERENCE_COST: usize = 1024;

/// Where a text comes from. Only in a file is CRLF one line end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    File,
    Entity,
}

/// Something met in a value. Spans count from the value's start, and cover the outermost reference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueNote {
    /// A reference written in the value itself; the span is the name's.
    Reference(Span),
    Undefined {
        name: SmolStr,
        span: Span,
    },
    /// A reference that `standalone="yes"` forbids.
    ExternalMarkup {
        name: SmolStr,
        span: Span,
    },
    Fault(Fault),
}

impl Dtd {
    /// Appends a value with its references replaced and its white space as spaces.
    /// `in_file` tells that CRLF is one line end. Gives the work done, in bytes.
    pub fn normalize_value(
        &self,
        raw: &str,
        in_file: bool,
        out: &mut String,
        notes: &mut Vec<ValueNote>,
    ) -> usize {
        self.normalize_value_with(raw, in_file, out, notes, &|_| None)
    }

    /// As `normalize_value`, where `fallback` may have an entity that this DTD lacks.
    #[inline]
    pub fn normalize_value_with(
        &self,
        raw: &str,
        in_file: bool,
        out: &mut String,
        notes: &mut Vec<ValueNote>,
        fallback: &Fallback<'_>,
    ) -> usize {
        if !raw.bytes().any(|byte| byte < b' ' || byte == b'&') {
            out.push_str(raw);
            return 0;
        }
        let mut normalizer =
            Normalizer { dtd: self, fallback, out, notes, open: Vec::new(), work: 0 };
        normalizer.expand(raw, if in_file { Origin::File } else { Origin::Entity }, None);
        normalizer.work
    }
}

struct Normalizer<'a> {
    dtd: &'a Dtd,
    fallback: &'a Fallback<'a>,
    out: &'a mut String,
    notes: &'a mut Vec<ValueNote>,
    open: Vec<SmolStr>,
    work: usize,
}

impl Normalizer<'_> {
    fn expand(&mut self, text: &str, origin: Origin, outer: Option<Span>) {
        let mut at = 0;
        while !self.is_over_limit()
            && let Some(length) = text[at..].find(['&', '\t', '\n', '\r'])
        {
            self.out.push_str(&text[at..at + length]);
            at += length;
            if text[at..].starts_with('&') {
                at = self.reference(text, at, outer);
            } else {
                self.out.push(' ');
                let is_crlf = origin == Origin::File && text[at..].starts_with("\r\n");
                at += if is_crlf { "\r\n".len() } else { 1 };
            }
        }
        if !self.is_over_limit() {
            self.out.push_str(&text[at..]);
        }
    }

    fn is_over_limit(&self) -> bool {
        self.work > limits::EXPANSION_BYTES
    }

    fn fault(&mut self, code: Code, span: Span, message: String) {
        self.note(ValueNote::Fault(Fault { code, span, message }));
    }

    fn note(&mut self, note: ValueNote) {
        if self.notes.last() != Some(&note) {
            self.notes.push(note);
        }
    }

    fn reference(&mut self, text: &str, at: usize, outer: Option<Span>) -> usize {
        let (found, end) = match self.dtd.syntax {
            Syntax::Xml => xml::reference(text, at),
            Syntax::Sgml => match self.dtd.naming.reference(text, at) {
                None => (xml::Reference::Character('&'), at + 1),
                Some((sgml::Reference::RecordStart, end)) => return end,
                Some((other, end)) => (other.into_xml(), end),
            },
        };
        let span = outer.unwrap_or(Span::new(at, end));
        match found {
            xml::Reference::Character(c) => self.out.push(c),
            xml::Reference::Broken(fault) => {
                self.out.push_str(&text[at..end]);
                self.fault(fault.code, span, fault.message);
            }
            xml::Reference::Entity(name) => match xml::predefined(name.of(text)) {
                Some(c) if self.dtd.syntax == Syntax::Xml => self.out.push(c),
                _ => {
                    if outer.is_none() {
                        self.notes.push(ValueNote::Reference(name));
                    }
                    self.entity(name.of(text), &text[at..end], span);
                }
            },
        }
        end
    }

    fn entity(&mut self, name: &str, written: &str, span: Span) {
        let declared = self.dtd.entity(name).or(self.dtd.default_entity()).cloned();
        let Some(entity) = declared.or_else(|| (self.fallback)(name)) else {
            self.out.push_str(written);
            self.work += UNDEFINED_REFERENCE_COST;
            return self.note(ValueNote::Undefined { name: name.into(), span });
        };
        if entity.external_markup {
            self.note(ValueNote::ExternalMarkup { name: name.into(), span });
        }
        self.work += entity.text().map_or(0, str::len) + REFERENCE_COST;
        if self.is_over_limit() || self.open.len() >= limits::ENTITY_DEPTH {
            self.work = limits::EXPANSION_BYTES + 1;
            let megabytes = limits::EXPANSION_BYTES >> 20;
            let message = format!(
                "the entities in this value expand past the limit of {megabytes} MB, \
                 or nest too deeply"
            );
            return self.fault(Code::LimitExceeded, span, message);
        }
        let problem = match &entity.body {
            EntityBody::Data(text) => return self.out.push_str(text),
            EntityBody::Text(_) if self.open.contains(&entity.name) => "refers to itself",
            EntityBody::Text(replacement)
                if self.dtd.syntax == Syntax::Xml && replacement.text.contains('<') =>
            {
                "holds markup, which an attribute's value cannot"
            }
            EntityBody::Text(replacement) => {
                self.open.push(entity.name.clone());
                self.expand(&replacement.text, Origin::Entity, Some(span));
                self.open.pop();
                return;
            }
            _ => "is not plain text, so it cannot be used in an attribute's value",
        };
        self.fault(Code::EntityMisuse, span, format!("the entity `{name}` {problem}"));
    }
}
