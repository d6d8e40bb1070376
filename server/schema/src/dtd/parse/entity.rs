//! Entity and notation declarations, and their literals.

use std::sync::Arc;

use markup::{Code, Diagnostic, Span, chars, sgml, xml};
use smol_str::SmolStr;

use super::reader::Input;
use super::{DtdParser, Step};
use crate::dtd::builtin::system_data;
use crate::dtd::entity::DEFAULT_NAME;
use crate::dtd::{Entity, EntityBody, EntityUse, ExternalId, Replacement};

/// SGML's bracketed text: a keyword, and the delimiters that it puts around the literal.
const BRACKETS: [(&str, &str, &str); 4] =
    [("STARTTAG", "<", ">"), ("ENDTAG", "</", ">"), ("MS", "<![", "]]>"), ("MD", "<!", ">")];

/// Whose external identifier is read. In XML, only a notation's may be a public identifier alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IdOwner {
    Entity,
    Notation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum EntityKind {
    General,
    Parameter,
}

impl DtdParser<'_> {
    pub(super) fn entity_declaration(&mut self) -> Step {
        let external_markup = self.in_external_markup();
        self.required_separators()?;
        let parameter = self.eat("%");
        if parameter {
            self.required_separators()?;
        }
        let name = if !self.is_xml() && self.eat_keyword(DEFAULT_NAME) {
            DEFAULT_NAME.into()
        } else {
            self.entity_name()?
        };
        let declared = self.declared_at(self.location_behind(name.len()));
        let kind = if parameter { EntityKind::Parameter } else { EntityKind::General };
        // A broken declaration still declares its name, so that it is one error and not one for
        // each reference.
        let mut body = EntityBody::Text(Replacement::lost());
        let read = self
            .required_separators()
            .and_then(|()| self.entity_body(&name, kind))
            .map(|read| body = read);
        if self.literal_ran_away() {
            body = EntityBody::Text(Replacement::lost());
        }
        self.dtd.declare_entity(Arc::new(Entity {
            name,
            parameter,
            body,
            declared,
            external_markup,
        }));
        read
    }

    /// Whether the literal just read seems to lack its closing quote, and to end at a later one.
    fn literal_ran_away(&self) -> bool {
        self.runaway.is_some() && !self.rest().trim_start().starts_with(['>', '-'])
    }

    fn entity_body(&mut self, name: &str, kind: EntityKind) -> Step<EntityBody> {
        if self.rest().starts_with(['"', '\'']) {
            return self.entity_literal().map(EntityBody::Text);
        }
        if !self.is_xml() {
            let keywords =
                ["CDATA", "SDATA", "PI"].into_iter().chain(BRACKETS.map(|(keyword, ..)| keyword));
            if let Some(keyword) = keywords.into_iter().find(|keyword| self.eat_keyword(keyword)) {
                self.separators()?;
                let text = self.entity_literal()?.text;
                return Ok(
                    match (keyword, BRACKETS.iter().find(|(known, ..)| *known == keyword)) {
                        (_, Some((_, open, close))) => {
                            EntityBody::Text(Replacement::plain([open, &*text, close].concat()))
                        }
                        ("SDATA", _) => EntityBody::Data(system_data(name, &text)),
                        ("PI", _) => EntityBody::Instruction(text),
                        _ => EntityBody::Data(text),
                    },
                );
            }
        }
        let mut id = ExternalId::default();
        self.external_id(&mut id, IdOwner::Entity)?;
        let spaced = self.separators()?;
        if !self.is_xml() && self.eat_keyword("SUBDOC") {
            return Ok(EntityBody::Unparsed { id, notation: SmolStr::default() });
        }
        let keywords: &[&str] =
            if self.is_xml() { &["NDATA"] } else { &["NDATA", "CDATA", "SDATA"] };
        let may_be_unparsed = kind == EntityKind::General && (spaced || !self.is_xml());
        if !may_be_unparsed || !keywords.iter().any(|keyword| self.eat_keyword(keyword)) {
            return Ok(EntityBody::File(id));
        }
        self.required_separators()?;
        let notation = self.folded_name("a notation's name")?;
        self.notation_checks.push((notation.clone(), self.location_behind(notation.len())));
        if !self.is_xml() && self.eat_after_separators("[")? {
            self.advance(self.rest().find(']').map_or(0, |length| length + 1));
        }
        Ok(EntityBody::Unparsed { id, notation })
    }

    pub(super) fn notation_declaration(&mut self) -> Step {
        self.required_separators()?;
        let name = self.folded_name("the notation's name")?;
        let at = self.location_behind(name.len());
        if name.contains(':') {
            self.report(Code::Namespace, at, "a notation's name cannot hold `:`");
        }
        if !self.dtd.notations.insert(name.clone()) && !self.customised {
            let message = format!("the notation `{name}` is declared twice");
            self.report(Code::InvalidDeclaration, at, message);
        }
        self.required_separators()?;
        self.external_id(&mut ExternalId::default(), IdOwner::Notation)
    }

    /// Fills in as much of `id` as can be read.
    pub(super) fn external_id(&mut self, id: &mut ExternalId, owner: IdOwner) -> Step {
        // A relative identifier starts from the file in which the declaration is read (XML 1.0,
        // section 4.2.2).
        let files = self.inputs[..self.floor].iter().rev().find_map(|input| input.source.as_ref());
        id.base = files.map(|source| source.file).unwrap_or_default();
        let public = self.eat_keyword("PUBLIC");
        if !public && !self.eat_keyword("SYSTEM") {
            return self.expected("SYSTEM, PUBLIC or a text in straight quotes");
        }
        if public {
            self.required_separators()?;
            id.public = Some(self.public_id()?);
        }
        let spaced = self.separators()?;
        let optional = !self.is_xml() || (public && owner == IdOwner::Notation);
        if optional && !self.rest().starts_with(['"', '\'']) {
            return Ok(());
        } else if !spaced && self.is_xml() {
            return self.expected("a space and a file name or URL in quotes");
        }
        let span = self.literal("a file name or URL")?;
        id.system = Some(span.of(self.input().text()).to_owned());
        Ok(())
    }

    fn public_id(&mut self) -> Step<String> {
        let span = self.literal("a public identifier")?;
        let text = span.of(self.input().text());
        let is_allowed =
            |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
        match text.chars().find(|&c| !is_allowed(c)) {
            Some(c) if self.is_xml() || c != '\t' => {
                let message = format!("a public identifier cannot hold `{}`", c.escape_debug());
                let at = self.input().locate(span);
                Err(Box::new(Diagnostic::new(Code::MalformedDeclaration, at, message)))
            }
            _ => Ok(chars::collapse(text)),
        }
    }

    fn entity_literal(&mut self) -> Step<Replacement> {
        let span = self.literal("the entity's text")?;
        let mut replacement = Replacement::default();
        let depth = self.inputs.len();
        let reported = self.diagnostics.len();
        let read = self.replace(&self.input().clone(), span, &mut replacement);
        self.inputs.truncate(depth);
        if self.literal_ran_away() {
            self.diagnostics.truncate(reported);
        }
        read.map(|()| replacement)
    }

    /// Appends a literal with its character and parameter references replaced (XML 1.0, section
    /// 4.5).
    fn replace(&mut self, input: &Input, span: Span, out: &mut Replacement) -> Step {
        let text = &input.text()[..span.end as usize];
        let mut copied = span.start as usize;
        let mut at = span.start as usize;
        while let Some(length) = memchr::memchr3(b'&', b'%', b'\r', &text.as_bytes()[at..]) {
            at += length;
            let before = Span::new(copied, at);
            let mut flush = |character: Option<char>| {
                out.push(before.of(text), input.exact(before));
                out.text.extend(character);
            };
            let end = match text.as_bytes()[at] {
                b'\r' if input.source.is_some() => {
                    flush(Some('\n'));
                    at + sgml::line_end_length(text, at)
                }
                b'%' if self.is_xml() || self.name_end(text, at + 1) > at + 1 => {
                    flush(None);
                    self.replace_parameter(input, at, out)?.min(text.len())
                }
                b'&' if let Some((character, end)) = self.reference_in_literal(input, text, at) => {
                    flush(character);
                    end
                }
                _ => {
                    at += 1;
                    continue;
                }
            };
            copied = end;
            at = end;
        }
        let last = Span::new(copied, text.len());
        out.push(last.of(text), input.exact(last));
        Ok(())
    }

    fn replace_parameter(
        &mut self,
        input: &Input,
        at: usize,
        out: &mut Replacement,
    ) -> Step<usize> {
        let (next, end) = self.parameter_reference(input, at)?;
        self.forbid_in_internal_subset(input.locate(Span::new(at, end)));
        // An internal entity's references were replaced when it was declared, but XML scans its
        // text again.
        let is_xml = self.is_xml();
        let has_references = |text: &str| memchr::memchr2(b'&', b'%', text.as_bytes()).is_some();
        let needs_scan =
            |next: &Input| next.source.is_some() || (is_xml && has_references(next.text()));
        match next {
            Some(next) if !needs_scan(&next) => out.push(next.text(), None),
            Some(next) => {
                self.push(next.clone());
                self.replace(&next, Span::new(next.at, next.text().len()), out)?;
                self.inputs.pop();
            }
            None => {}
        }
        Ok(end)
    }

    /// A character reference and its end. An entity reference is noted, and stays as it is.
    fn reference_in_literal(
        &mut self,
        input: &Input,
        text: &str,
        at: usize,
    ) -> Option<(Option<char>, usize)> {
        let (found, end) = if self.is_xml() {
            xml::reference(text, at)
        } else {
            match self.dtd.naming.reference(text, at)? {
                (sgml::Reference::RecordStart, end) => return Some((None, end)),
                (other, end) => (other.into_xml(), end),
            }
        };
        match found {
            xml::Reference::Character(c) => return Some((Some(c), end)),
            xml::Reference::Entity(name) => self.note_use(input, name),
            xml::Reference::Broken(fault) => {
                self.report(fault.code, input.locate(fault.span), fault.message);
                return Some((None, end));
            }
        }
        None
    }

    pub(super) fn note_use(&mut self, input: &Input, name: Span) {
        if input.source.is_some()
            && let Some(location) = input.exact(name)
        {
            self.dtd.uses.push(EntityUse {
                name: name.of(input.text()).into(),
                parameter: false,
                location,
            });
        }
    }
}
