//! Character data and line ends (ISO 8879, clause 7.6.1).

use markup::{Code, Span, chars};
use schema::dtd::Content;

use super::tags::Repair;
use crate::chunk::state::Record;
use crate::parse::Parser;
use crate::parse::content::Child;
use crate::parse::output::TextKind;

/// DOS editors end a file with this, and OpenSP drops it.
pub(super) const DOS_END_OF_FILE: &str = "\u{1A}";

impl Parser<'_> {
    /// Whether white space only parts the elements here.
    pub(super) fn in_element_content(&self) -> bool {
        match self.declaration_of(self.state.top()) {
            Some(element) => element.content == Content::Elements,
            None => self.state.open.len() == 1,
        }
    }

    /// Source text that is one line end, or neither starts nor ends with one.
    pub(super) fn sgml_characters(&mut self, text: &str, mut span: Span) {
        let characters = span.of(text);
        if self.in_element_content() {
            let blanks = Span {
                start: span.start,
                end: span.start + chars::skip_space(characters, 0) as u32,
            };
            if !blanks.is_empty() && self.state.open.len() > 1 {
                self.emit_text(blanks.of(text), blanks, TextKind::Ignorable);
            }
            span.start = blanks.end;
        }
        match span.of(text) {
            "" => {}
            DOS_END_OF_FILE if span.end as usize == text.len() => {}
            "\n" | "\r" | "\r\n" => self.record_end(span),
            data => self.sgml_data(data, span, TextKind::Source),
        }
    }

    pub(in crate::parse) fn sgml_data(&mut self, data: &str, span: Span, kind: TextKind) {
        self.make_room_for_text(span, chars::is_blank(data) && kind != TextKind::Literal);
        self.release_line_end(span);
        self.state.sgml.record = Record::AfterData;
        self.emit_text(data, span, kind);
    }

    fn make_room_for_text(&mut self, span: Span, blank: bool) {
        let at_top = self.state.open.len() == 1 && !self.context.is_fragment();
        let recovering = self.state.top().recovering;
        if !at_top && self.accept_text("x") {
            // Only real text shows that the author is past the fault.
            self.state.top_mut().recovering = recovering && blank;
        } else if recovering {
        } else if self.imply_tags(Child::Text, span, Repair::None) {
            self.accept_text("x");
        } else if at_top {
            self.state.top_mut().recovering = true;
            self.report(
                Code::DocumentStructure,
                self.here(span),
                "text cannot stand outside the root element",
            );
        } else {
            self.report_misplaced_text(span);
        }
    }

    pub(super) fn record_end(&mut self, span: Span) {
        if self.in_element_content() {
            return;
        }
        self.make_room_for_text(span, true);
        self.state.sgml.record = match self.state.sgml.record {
            Record::AfterMarkup => Record::AfterBoundary,
            Record::Pending => {
                self.release_line_end(span);
                Record::Pending
            }
            _ => Record::Pending,
        };
    }

    /// Writes the line end that was held back, now that something follows it.
    pub(super) fn release_line_end(&mut self, before: Span) {
        if matches!(self.state.sgml.record, Record::Pending | Record::PendingAfterMarkup) {
            self.emit_text(
                "\n",
                Span { start: before.start, end: before.start },
                TextKind::Literal,
            );
        }
    }

    pub(super) fn note_record_start(&mut self) {
        if !self.in_element_content() {
            let pending =
                matches!(self.state.sgml.record, Record::Pending | Record::PendingAfterMarkup);
            self.state.sgml.record = if pending { Record::Pending } else { Record::AfterBoundary };
        }
    }

    pub(in crate::parse) fn note_markup(&mut self) {
        self.state.sgml.record = match self.state.sgml.record {
            Record::AfterBoundary => Record::AfterMarkup,
            Record::Pending => Record::PendingAfterMarkup,
            other => other,
        };
    }
}
