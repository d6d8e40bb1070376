//! Element declarations and content models.

use std::borrow::Cow;
use std::rc::Rc;

use markup::{Code, Diagnostic, limits};

use super::{DtdParser, Step};
use crate::ElementId;
use crate::dtd::Element;
use crate::dtd::element::{Model, SharedModel, TEXT};
use crate::dtd::table::{DECLARED_CONTENT, XML_DECLARED_CONTENT};

impl DtdParser<'_> {
    pub(super) fn element_declaration(&mut self) -> Step {
        let external_markup = self.in_external_markup();
        self.required_separators()?;
        let names = self.element_names()?;
        self.required_separators()?;
        let [omit_start, omit_end] = if self.is_xml() { [false; 2] } else { self.omission()? };
        let mut element = self.content()?;
        element.omit_start = omit_start;
        element.omit_end = omit_end;
        element.external_markup = external_markup;
        if !self.is_xml() {
            element.exclusions = self.exceptions("-(")?;
            element.inclusions = self.exceptions("+(")?;
        }
        for (name, at) in names {
            element.declared = self.declared_at(at);
            let elements = self.dtd.elements_mut();
            let id = elements.intern(&name);
            if !elements[id].declare(&element) && !self.customised {
                let message = format!("`<{name}>` is declared twice");
                let diagnostic = Diagnostic::new(Code::InvalidDeclaration, at, message);
                self.diagnostics.push(match self.dtd.declaration(id).declared {
                    Some(first) => diagnostic.with_related(first, "first declared here"),
                    None => diagnostic,
                });
            }
        }
        Ok(())
    }

    fn omission(&mut self) -> Step<[bool; 2]> {
        if self.rest().starts_with(|c: char| c.is_ascii_digit()) {
            return self.unsupported("RANK");
        }
        let mut flags = [false; 2];
        for flag in &mut flags {
            *flag = self.eat_keyword("O");
            if !*flag && !self.eat("-") {
                return self.expected(
                    "`-` or `O`, which say whether the start and end tags may be omitted,",
                );
            }
            self.separators()?;
        }
        Ok(flags)
    }

    pub(super) fn unsupported<T>(&self, feature: &str) -> Step<T> {
        let message = format!("SGML's {feature} feature is not supported");
        Err(Box::new(Diagnostic::new(Code::UnsupportedFeature, self.location_ahead(), message)))
    }

    fn exceptions(&mut self, opening: &str) -> Step<Vec<ElementId>> {
        self.separators()?;
        let names = if self.eat(opening) { self.group(Self::folded_name)? } else { Vec::new() };
        Ok(names.iter().map(|(name, _)| self.dtd.elements_mut().intern(name)).collect())
    }

    fn content(&mut self) -> Step<Element> {
        let keywords = if self.is_xml() {
            &DECLARED_CONTENT[..XML_DECLARED_CONTENT]
        } else {
            &DECLARED_CONTENT
        };
        if let Some(&(_, content)) = keywords.iter().find(|(keyword, _)| self.eat_keyword(keyword))
        {
            return Ok(Element::new(content));
        }
        if !self.eat("(") {
            return self.expected("EMPTY, ANY or a content model in parentheses");
        }
        let model = self.model_group(0)?;
        Ok(Element::with_model(SharedModel::new(model)))
    }

    /// Reads a group after its `(`.
    fn model_group(&mut self, depth: usize) -> Step<Model> {
        if depth >= limits::ENTITY_DEPTH {
            let message = format!(
                "this content model nests past the limit of {} groups",
                limits::ENTITY_DEPTH
            );
            return Err(Box::new(Diagnostic::new(
                Code::LimitExceeded,
                self.location_behind(1),
                message,
            )));
        }
        let serial = self.input().serial;
        self.separators()?;
        if self.is_xml() && depth == 0 && self.eat_keyword("#PCDATA") {
            return self.mixed_content(serial);
        }
        let listed = self.listed_alternatives();
        let mut connector = if listed.is_some() { Some('|') } else { None };
        let mut members = vec![self.listed_or_member(listed, depth)?];
        while !self.eat_after_separators(")")? {
            let is_connector = |&c: &char| c == '|' || c == ',' || (c == '&' && !self.is_xml());
            let found = self.rest().chars().next().filter(is_connector);
            let mixes_connectors = connector.is_some() && connector != found;
            if found.is_none() || mixes_connectors {
                return self.expected(
                    &connector.map_or("`,`, `|` or `)`".to_owned(), |c| format!("`{c}` or `)`")),
                );
            }
            connector = found;
            self.advance(1);
            self.separators()?;
            let listed = if found == Some('|') { self.listed_alternatives() } else { None };
            members.push(self.listed_or_member(listed, depth)?);
        }
        self.check_nesting(serial, "group")?;
        let group = match connector {
            Some('|') => Model::choice(members),
            Some('&') => Model::All(members),
            Some(_) => Model::Sequence(members),
            None => members.swap_remove(0),
        };
        Ok(self.occurrence(group))
    }

    fn listed_or_member(&mut self, listed: Option<Rc<[ElementId]>>, depth: usize) -> Step<Model> {
        match listed {
            Some(names) => Ok(Model::OneOf(names.to_vec())),
            None => self.model_member(depth),
        }
    }

    /// Reads the rest of the present parameter entity, if that is nothing but `a | b | c`.
    fn listed_alternatives(&mut self) -> Option<Rc<[ElementId]>> {
        let entity = self.input().entity.clone()?;
        let text = &entity.text()?[self.offset()..];
        let key = (entity.name.clone(), self.offset());
        if !self.known_alternatives.contains_key(&key) {
            // Only the first list in an entity is tried, or a long one with a flaw would be read
            // again and again.
            let is_first = !entity.text()?[..key.1].trim_end().trim_end_matches('|').contains('|');
            let names = if is_first { self.intern_alternatives(text) } else { None };
            self.known_alternatives.insert(key.clone(), names);
        }
        let names = self.known_alternatives[&key].clone()?;
        self.advance(text.len());
        Some(names)
    }

    /// The elements of `a | b | c`. `None` if the text is anything but two or more such names.
    fn intern_alternatives(&mut self, text: &str) -> Option<Rc<[ElementId]>> {
        let text = if self.is_xml() { Cow::from(text) } else { text.to_ascii_lowercase().into() };
        let bars = || memchr::memchr_iter(b'|', text.as_bytes());
        let starts = [0].into_iter().chain(bars().map(|bar| bar + 1));
        let ends = bars().chain([text.len()]);
        let names: Vec<_> =
            starts.zip(ends).map(|(start, end)| text[start..end].trim_ascii()).collect();
        let is_name = |name: &&str| !name.is_empty() && self.name_end(name, 0) == name.len();
        if names.len() < 2 || !names.iter().all(is_name) {
            return None;
        }
        let elements = self.dtd.elements_mut();
        Some(names.iter().map(|name| elements.intern(name)).collect())
    }

    fn model_member(&mut self, depth: usize) -> Step<Model> {
        if self.eat("(") {
            return self.model_group(depth + 1);
        }
        if !self.is_xml() && self.eat_keyword("#PCDATA") {
            return Ok(Model::text());
        }
        if !self.is_xml() && self.rest().starts_with('[') {
            return self.unsupported("DATATAG");
        }
        let name = self.folded_name("an element's name or `(`")?;
        let single = Model::OneOf(vec![self.dtd.elements_mut().intern(&name)]);
        Ok(self.occurrence(single))
    }

    fn occurrence(&mut self, model: Model) -> Model {
        let wrap = match self.rest().as_bytes() {
            [b'?', ..] => Model::Optional,
            [b'*', ..] => Model::ZeroOrMore,
            [b'+', b'(', ..] => return model,
            [b'+', ..] => Model::OneOrMore,
            _ => return model,
        };
        self.advance(1);
        wrap(Box::new(model))
    }

    /// XML's one form of mixed content, after its `#PCDATA`.
    fn mixed_content(&mut self, serial: u32) -> Step<Model> {
        let mut names = vec![TEXT];
        let mut listed = Vec::new();
        while self.eat_after_separators("|")? {
            self.separators()?;
            let more = match self.listed_alternatives() {
                Some(more) => more,
                None => {
                    let name = self.folded_name("an element's name")?;
                    [self.dtd.elements_mut().intern(&name)].into()
                }
            };
            listed.resize(self.dtd.elements.len(), false);
            if let Some(&again) =
                more.iter().find(|id| std::mem::replace(&mut listed[id.0 as usize], true))
            {
                let message = format!("`{}` is listed twice", self.dtd.declaration(again).name);
                self.report(Code::InvalidDeclaration, self.location_behind(1), message);
            }
            names.extend_from_slice(&more);
        }
        if !self.eat(")") {
            return self.expected("`|` or `)`");
        }
        self.check_nesting(serial, "group")?;
        if !self.eat("*") && names.len() > 1 {
            return self.expected("the `*` that ends a model with #PCDATA");
        }
        Ok(Model::ZeroOrMore(Box::new(Model::OneOf(names))))
    }
}
