//! SGML content, token by token. OpenSP is the reference for what the standard leaves open.

mod data;
pub(crate) mod infer;
mod recovery;
mod sections;
mod tags;

use markup::sgml::{self, Naming, Reference, Status};
use markup::{Code, Span, chars};
use schema::Validator;
use schema::dtd::{Content, Dtd, Element};

use super::{Parser, Stop};
use crate::chunk::EventKind;
use crate::chunk::state::Frame;
use crate::parse::output::TextKind;
use project::head::{flat_declaration_end, starts_with_keyword};

/// The bytes at which plain text ends in every mode.
static ENDS_TEXT: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = matches!(byte as u8, b'<' | b'&' | b']' | b'\n' | b'\r');
        byte += 1;
    }
    table
};

/// Which delimiters are markup (ISO 8879, clause 9.6.1).
#[derive(Clone, Copy)]
struct Mode {
    /// Start tags, declarations and short references.
    content: bool,
    end_tags: bool,
    references: bool,
    section_end: bool,
}

/// The end of the last line of data before the next possible markup. `at` is at data.
fn end_of_lines(text: &str, at: usize, limit: usize) -> usize {
    const LINE_ENDS: [char; 2] = ['\n', '\r'];
    let markup = memchr::memchr3(b'<', b'&', b']', &text.as_bytes()[at + 1..limit]);
    let lines = &text[at..markup.map_or(limit, |length| at + 1 + length)];
    let before_mark =
        lines.strip_suffix(data::DOS_END_OF_FILE).filter(|it| it.ends_with(LINE_ENDS));
    at + before_mark.unwrap_or(lines).trim_end_matches(LINE_ENDS).len()
}

impl<'a> Parser<'a> {
    fn sgml_dtd(&self) -> &'a Dtd {
        &self.context.prolog.dtd
    }

    fn naming(&self) -> Naming {
        self.sgml_dtd().naming()
    }

    fn declaration_of(&self, frame: &Frame) -> Option<&'a Element> {
        frame.element.map(|element| self.sgml_dtd().declaration(element))
    }

    fn mode(&self) -> Mode {
        let top = self.state.top();
        let scopes = self.state.scopes.len();
        match (
            self.state.sgml.sections.last(),
            self.declaration_of(top).map(|element| element.content),
        ) {
            (Some(&(status @ (Status::Cdata | Status::Rcdata), level)), _) => Mode {
                content: false,
                end_tags: false,
                references: status == Status::Rcdata,
                section_end: scopes <= level,
            },
            (_, Some(declared @ (Content::Cdata | Content::Rcdata))) => {
                let end_tags = scopes <= usize::from(top.sgml.scopes);
                Mode {
                    content: false,
                    end_tags,
                    references: declared == Content::Rcdata,
                    section_end: false,
                }
            }
            _ => Mode { content: true, end_tags: true, references: true, section_end: true },
        }
    }

    pub(super) fn sgml_token(&mut self, text: &str, at: usize) -> usize {
        let bytes = text.as_bytes();
        let mode = self.mode();
        let naming = self.naming();
        let line_start =
            if at == 0 { self.inside.is_none() } else { matches!(bytes[at - 1], b'\n' | b'\r') };
        let scope = self.state.scopes.len() - 1;
        if !std::mem::take(&mut self.state.scopes[scope].in_record) && line_start {
            if let Some(end) = self.short_reference(text, at, true, mode) {
                self.state.scopes[scope].in_record = end == at;
                return end;
            }
            self.note_record_start();
        }
        let is_name =
            |offset: usize| bytes.get(at + offset).is_some_and(|&byte| naming.starts_name(byte));
        let next = |offset: usize| bytes.get(at + offset).copied();
        let found = match (bytes[at], next(1)) {
            (b'<', Some(b'/')) if mode.end_tags && (is_name(2) || next(2) == Some(b'>')) => {
                Some(self.sgml_end_tag(text, at))
            }
            (b'<', _) if mode.content && (is_name(1) || next(1) == Some(b'>')) => {
                Some(self.sgml_start_tag(text, at))
            }
            (b'<', Some(b'!' | b'?')) if mode.content => self.sgml_markup(text, at),
            (b'&', _) if mode.references => self.sgml_reference(text, at),
            (b']', _) if mode.section_end && text[at..].starts_with("]]>") => {
                Some(self.section_end(at))
            }
            (b'/', _) if mode.end_tags && self.state.open.iter().any(|frame| frame.sgml.net) => {
                Some(self.null_end_tag(at))
            }
            _ => None,
        };
        found.or_else(|| self.short_reference(text, at, false, mode)).unwrap_or_else(|| {
            let end = self.text_end(text, at, mode);
            self.sgml_characters(text, Span::new(at, end));
            end
        })
    }

    /// The end of the plain text at `at`: a line end alone, or a run up to the next possible
    /// delimiter.
    fn text_end(&self, text: &str, at: usize, mode: Mode) -> usize {
        let line_end = sgml::line_end_length(text, at);
        if line_end > 0 {
            return at + line_end;
        }
        let bytes = text.as_bytes();
        let short = self.sgml_dtd().short_references();
        let limit = match self.stop {
            Stop::At(offset) if self.inside.is_none() => {
                text.ceil_char_boundary(offset.max(at + 1))
            }
            _ => text.len(),
        };
        let maps = mode.content && !short.is_empty();
        let net = self.state.open.iter().any(|frame| frame.sgml.net);
        if !maps && !net {
            if self.may_join_lines() {
                return end_of_lines(text, at, limit);
            }
            let length = bytes[at + 1..limit].iter().position(|&byte| ENDS_TEXT[usize::from(byte)]);
            return length.map_or(limit, |length| at + 1 + length);
        }
        let stops = |&offset: &usize| {
            let byte = bytes[offset];
            // One space between words is too common to stop at, and alone it is hardly ever a
            // delimiter.
            let is_between_words = || {
                byte == b' '
                    && bytes.get(offset + 1).is_some_and(u8::is_ascii_alphanumeric)
                    && !short.has_single_blank()
            };
            ENDS_TEXT[usize::from(byte)]
                || (net && byte == b'/')
                || (maps && short.may_start(byte) && !is_between_words())
        };
        (at + 1..limit).find(stops).unwrap_or(limit)
    }

    /// Whether several lines of data may be one token. A line end between data is always data
    /// (clause 7.6.1), but text that is out of place is reported a line at a time.
    fn may_join_lines(&self) -> bool {
        let takes_text = |state| self.sgml_dtd().text(state, "").is_some();
        self.context.library.tuning.fast_path
            && self.inside.is_none()
            && !self.in_element_content()
            && self.state.top().state.is_none_or(takes_text)
    }

    /// Deals with a short reference's delimiter, if one is at `at`, and gives its end.
    fn short_reference(
        &mut self,
        text: &str,
        at: usize,
        line_start: bool,
        mode: Mode,
    ) -> Option<usize> {
        let dtd = self.sgml_dtd();
        let short = dtd.short_references();
        let may_start = line_start || short.may_start(text.as_bytes()[at]);
        if !mode.content || short.is_empty() || !may_start {
            return None;
        }
        let (end, name) = short.recognise(self.state.top().sgml.map, text, at, line_start)?;
        match name.and_then(|name| dtd.entity(name)) {
            Some(entity) => _ = self.expand(text, entity, Span::new(at, end)),
            None => {
                if line_start {
                    self.note_record_start();
                }
                let blanks = at + text[at..end].trim_end_matches(['\n', '\r']).len();
                for piece in [Span::new(at, blanks), Span::new(blanks, end)]
                    .into_iter()
                    .filter(|piece| !piece.is_empty())
                {
                    self.sgml_characters(text, piece);
                }
            }
        }
        Some(end)
    }

    fn sgml_reference(&mut self, text: &str, at: usize) -> Option<usize> {
        let (reference, mut end) = self.naming().reference(text, at)?;
        let span = Span::new(at, end);
        match reference {
            Reference::RecordStart => self.note_record_start(),
            Reference::Character('\n') => self.record_end(span),
            Reference::Character(' ' | '\t') if self.in_element_content() => {}
            Reference::Character(c) => {
                self.sgml_data(c.encode_utf8(&mut [0; 4]), span, TextKind::Literal)
            }
            Reference::Broken(fault) => {
                self.report(fault.code, self.origin(fault.span), fault.message);
                self.emit_text(span.of(text), span, TextKind::Source);
            }
            Reference::Entity(mut name) => {
                // A name that SGML forbids has been reported at its declaration.
                let longer = Span::new(at + 1, chars::name_end(text, at + 1));
                if self.sgml_dtd().entity(name.of(text)).is_none()
                    && self.sgml_dtd().entity(longer.of(text)).is_some()
                {
                    (name, end) = (longer, sgml::reference_close(text, longer.end as usize));
                }
                self.reference(text, name, Span::new(at, end));
            }
        }
        Some(end)
    }

    /// What starts with `<!` or `<?`. `None` if it is plain text.
    fn sgml_markup(&mut self, text: &str, at: usize) -> Option<usize> {
        let rest = &text[at..];
        let (kind, found) = if rest.starts_with("<?") {
            (EventKind::Instruction, sgml::instruction(text, at, &mut self.faults))
        } else if rest.starts_with("<!--") {
            (EventKind::Comment, sgml::comment(text, at, &mut self.faults))
        } else if rest.starts_with("<![") {
            return Some(self.section_start(text, at));
        } else if rest.starts_with("<!>") {
            self.note_markup();
            return Some(at + 3);
        } else {
            return (sgml::name_end(rest, 2) > 2).then(|| self.sgml_declaration(text, at));
        };
        if self.flush_faults() {
            self.state.top_mut().recovering = true;
        }
        self.note_markup();
        self.emit_leaf(kind, found.content.of(text), Span::new(at, found.end));
        Some(found.end)
    }

    fn sgml_declaration(&mut self, text: &str, at: usize) -> usize {
        let usemap = starts_with_keyword(&text[at..], "<!USEMAP");
        let sgml = starts_with_keyword(&text[at..], "<!SGML");
        if !(usemap || (sgml && self.state.open.len() == 1)) {
            return self.declaration_in_content(text, at);
        }
        let end = flat_declaration_end(text, at);
        self.note_lookahead(end - at);
        let uncommented: String = text[at..end].split("--").step_by(2).collect();
        let words: Vec<_> = uncommented
            .trim_end_matches('>')
            .split_ascii_whitespace()
            .map(str::to_ascii_lowercase)
            .collect();
        let head = Span::new(at, sgml::name_end(text, at + 2));
        if !text[..end].ends_with('>') {
            self.report(
                Code::MalformedMarkup,
                self.origin(head),
                "this declaration lacks its closing `>`",
            );
        } else if sgml {
            let features = [
                ("concur", "CONCUR"),
                ("rank", "RANK"),
                ("datatag", "DATATAG"),
                ("simple", "LINK"),
                ("implicit", "LINK"),
                ("explicit", "LINK"),
            ];
            let enabled =
                |word: &str| words.windows(2).any(|pair| pair[0] == word && pair[1] == "yes");
            if let Some((_, feature)) = features.iter().find(|(word, _)| enabled(word)) {
                self.report(
                    Code::UnsupportedFeature,
                    self.here(head),
                    format!("SGML's {feature} feature is not supported"),
                );
            }
        } else if let Some(map) =
            words.get(1).and_then(|name| self.sgml_dtd().short_references().map_named(name))
        {
            self.state.top_mut().sgml.map = map;
        } else {
            self.report(
                Code::MalformedMarkup,
                self.origin(head),
                "this USEMAP names no short reference map of the DTD",
            );
        }
        self.note_markup();
        end
    }

    /// SGML's elements may span entities, so only the end of the document closes them.
    pub(super) fn sgml_scope_ends(&mut self, end: usize) {
        if self.state.scopes.len() > 1 {
            return;
        }
        let span = Span::new(end, end);
        if !self.state.sgml.sections.is_empty() {
            self.report(
                Code::MalformedMarkup,
                self.here(span),
                "a marked section is still open at the end of the document",
            );
        }
        if !self.state.scope().has_root && !self.is_fragment_file() && !self.state.top().recovering
        {
            self.report(
                Code::DocumentStructure,
                self.here(span),
                "this document has no root element",
            );
        }
        self.close_down_to(1, span);
    }
}
