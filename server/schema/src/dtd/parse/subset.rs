//! The run of declarations in a subset, its conditional sections, and recovery from a broken
//! declaration.

use markup::sgml::{self, Status};
use markup::{Code, Diagnostic, Location, Span, chars, limits, xml};

use super::{DtdParser, Step};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SubsetKind {
    Internal,
    External,
}

/// An included section that is still open.
struct Section {
    serial: u32,
    opening: Location,
}

impl DtdParser<'_> {
    /// Reads to the end of the present input, or to the `]` that ends an internal subset.
    pub(super) fn declarations(&mut self, kind: SubsetKind) {
        let internal = kind == SubsetKind::Internal;
        let base = self.inputs.len();
        let mut sections: Vec<Section> = Vec::new();
        while self.diagnostics.len() < limits::FAULTS {
            self.advance(chars::skip_space(self.rest(), 0));
            self.floor = self.inputs.len();
            self.runaway = None;
            let start = self.offset();
            let outermost = self.inputs.len() == base;
            let assumed = self.dtd.assumed.len();
            let step = match self.bytes() {
                [] if outermost => break,
                [] => {
                    self.inputs.pop();
                    continue;
                }
                [b']', b']', b'>', ..] if !sections.is_empty() => {
                    self.advance("]]>".len());
                    sections.pop().map_or(Ok(()), |section| {
                        self.check_nesting(section.serial, "conditional section")
                    })
                }
                [b']', ..] if internal && outermost => break,
                [b'<', letter, ..] if internal && outermost && letter.is_ascii_alphabetic() => {
                    break;
                }
                [b'%', ..] if self.is_xml() || self.name_end(self.rest(), 1) > 1 => {
                    if self.defer_entity_set() {
                        continue;
                    }
                    let entered = self.enter_parameter_entity();
                    let is_in_doctype = internal && outermost && sections.is_empty();
                    if is_in_doctype && self.is_xml() && self.inputs.len() > base {
                        self.share_entity_file();
                    }
                    entered
                }
                [b'<', b'!', b'[', ..] => self.section().map(|section| sections.extend(section)),
                [b'<', b'!', b'-', b'-', ..] | [b'<', b'?', ..] => {
                    self.comment_or_instruction();
                    continue;
                }
                [b'<', b'!', ..] => self.declaration(),
                _ => self.expected("a declaration such as `<!ENTITY …>`"),
            };
            if let Err(diagnostic) = step {
                let reported = self.diagnostics.len();
                self.recover(*diagnostic, start);
                // It may be whole once the missing parameter entity is there.
                if self.dtd.assumed.len() > assumed {
                    self.diagnostics.truncate(reported);
                }
            }
        }
        self.inputs.truncate(base);
        for section in sections {
            self.report_unclosed_section(section.opening);
        }
    }

    fn report_unclosed_section(&mut self, opening: Location) {
        self.report(Code::MalformedDeclaration, opening, "this section is never closed with `]]>`");
    }

    fn comment_or_instruction(&mut self) {
        let scan = match (self.is_xml(), self.rest().starts_with("<?")) {
            (true, true) => xml::instruction,
            (true, false) => xml::comment,
            (false, true) => sgml::instruction,
            (false, false) => sgml::comment,
        };
        let mut faults = Vec::new();
        let end = scan(self.input().text(), self.offset(), &mut faults).end;
        faults.into_iter().for_each(|fault| self.report_fault(fault));
        self.advance(end - self.offset());
    }

    fn declaration(&mut self) -> Step {
        let serial = self.input().serial;
        self.advance("<!".len());
        if self.eat_keyword("ENTITY") {
            self.entity_declaration()?;
        } else if self.eat_keyword("ELEMENT") {
            self.element_declaration()?;
        } else if self.eat_keyword("ATTLIST") {
            self.attribute_list()?;
        } else if self.eat_keyword("NOTATION") {
            self.notation_declaration()?;
        } else if self.is_xml() {
            return self.expected("ENTITY, ELEMENT, ATTLIST or NOTATION, in upper case,");
        } else if self.eat_keyword("SHORTREF") {
            self.short_reference_map()?;
        } else if self.eat_keyword("USEMAP") {
            self.use_map()?;
        } else if !self.rest().starts_with('>') {
            return self.expected("ENTITY, ELEMENT, ATTLIST, NOTATION, SHORTREF or USEMAP");
        }
        self.separators()?;
        if !self.eat(">") {
            return self.expected("the `>` that closes the declaration");
        }
        self.check_nesting(serial, "declaration")
    }

    /// What opened in the input `serial` has just closed.
    pub(super) fn check_nesting(&mut self, serial: u32, what: &str) -> Step {
        if self.is_xml() && self.input().serial != serial {
            let message = format!("this {what} must start and end in the same parameter entity");
            self.report(Code::InvalidDeclaration, self.location_behind(1), message);
        }
        Ok(())
    }

    /// Reads from `<![`. An ignored section is skipped whole.
    fn section(&mut self) -> Step<Option<Section>> {
        self.advance("<![".len());
        let serial = self.input().serial;
        let opening = self.location_behind("<![".len());
        if self.is_xml() && !self.input().external {
            let message = "XML allows a conditional section in a DTD file, \
                           but not between the DOCTYPE's brackets";
            self.report(Code::MalformedDeclaration, opening, message);
        }
        let mut status = Status::Include;
        let mut keywords = 0;
        while !self.reaches('[')? {
            let word = &self.rest()[..self.token_end(self.rest(), 0)];
            let is_allowed =
                !self.is_xml() || (keywords == 0 && matches!(word, "INCLUDE" | "IGNORE"));
            match Status::from_keyword(word) {
                Some(found @ (Status::Include | Status::Ignore)) if is_allowed => {
                    status = status.max(found)
                }
                _ => return self.expected("INCLUDE or IGNORE, and then `[`,"),
            }
            keywords += 1;
            self.advance(word.len());
        }
        self.advance(1);
        self.check_nesting(serial, "conditional section")?;
        if keywords == 0 && self.is_xml() {
            if self.dtd.gaps.is_empty() {
                let message = "this section lacks INCLUDE or IGNORE";
                self.report(Code::MalformedDeclaration, opening, message);
            }
            status = Status::Ignore;
        }
        if status == Status::Include {
            return Ok(Some(Section { serial, opening }));
        }
        while self.rest().is_empty() && self.inputs.len() > self.floor {
            self.inputs.pop();
        }
        let start = self.offset();
        let end = sgml::ignored_section_end(self.input().text(), start);
        self.dtd.ignored.extend(end.and_then(|end| self.input().exact(Span::new(start, end))));
        self.advance(end.map_or(self.rest().len(), |end| end + "]]>".len() - start));
        if end.is_none() {
            self.report_unclosed_section(opening);
        }
        Ok(None)
    }

    /// Reports a broken declaration that began at `start`, and moves on to the next.
    fn recover(&mut self, mut diagnostic: Diagnostic, start: usize) {
        self.inputs.truncate(self.floor);
        let input = self.input().clone();
        let mut at =
            input.at.max(start + input.text()[start..].chars().next().map_or(0, char::len_utf8));
        if let Some((_, quote)) = self.runaway.filter(|(serial, _)| *serial == input.serial) {
            let line_end = input.text()[quote..]
                .find(['\n', '\r'])
                .map_or(input.text().len(), |length| quote + length);
            let message = format!("this text lacks its closing `{}`", &input.text()[quote..=quote]);
            diagnostic = Diagnostic::new(
                Code::MissingQuote,
                input.locate(Span::new(quote, line_end)),
                message,
            );
            at = quote + 1;
        }
        // What a missing file or an unexpanded entity leaves unreadable has been reported once
        // already.
        if !self.customised && !self.is_over_limit() {
            self.diagnostics.push(diagnostic);
        }
        let text = input.text();
        let resumes = |&(offset, c): &(usize, char)| {
            let (before, rest) = text.split_at(at + offset);
            match c {
                '<' => rest.starts_with("<!"),
                ']' => rest[1..].trim_start().starts_with('>') || rest.starts_with("]]>"),
                _ => c == '%' && before.trim_end().ends_with('>'),
            }
        };
        let next =
            text[at..].char_indices().find(resumes).map_or(text.len(), |(offset, _)| at + offset);
        if let Some(input) = self.inputs.last_mut() {
            input.at = next;
        }
    }
}
