//! XML content, token by token.

mod assembly;
mod copying;
mod fast_path;
mod include;
mod namespaces;
pub(crate) mod pointer;
mod recovery;
pub(crate) mod selection;
mod tags;
mod text_fragment;
mod transclusion;

use markup::xml::{self, Reference};
use markup::{Code, Fault, Span, chars};
use schema::TextRule;
use vocabulary::Trait;

use super::Parser;
use super::content::Child;
use crate::chunk::EventKind;
use crate::chunk::state::{FrameRole, ScopeKind, Target, TargetKind};
use crate::parse::output::TextKind;
use project::head::{declaration_end, starts_with_keyword};

const SPACES: [char; 4] = [' ', '\t', '\n', '\r'];

impl Parser<'_> {
    #[inline]
    pub(super) fn xml_token(&mut self, text: &str, at: usize) -> usize {
        let bytes = text.as_bytes();
        match (bytes[at], bytes.get(at + 1)) {
            (b'<', Some(b'/')) => self.xml_end_tag(text, at),
            (b'<', Some(b'!' | b'?')) => self.xml_markup(text, at),
            (b'<', _) if chars::starts_name(text, at + 1) => self.xml_start_tag(text, at),
            (b'<', _) => self.lone_angle_bracket(text, at),
            (b'&', _) => self.xml_reference(text, at),
            (b']', _) if text[at..].starts_with("]]>") => self.stray(
                text,
                Fault::new(Code::UnescapedCharacter, at, at + 3, "write `]]>` as `]]&gt;` in text"),
            ),
            _ => {
                let end = memchr::memchr3(b'<', b'&', b']', &bytes[at + 1..])
                    .map_or(text.len(), |length| at + 1 + length);
                self.xml_characters(text, &text[at..end], Span::new(at, end), TextKind::Source);
                end
            }
        }
    }

    /// Mostly the start of a tag that is about to be typed, and only sometimes a character of text.
    #[cold]
    fn lone_angle_bracket(&mut self, text: &str, at: usize) -> usize {
        let rest = text[at + 1..].trim_start_matches([' ', '\t']);
        let ends_text = rest.is_empty() || rest.starts_with(['\n', '\r']) || rest.starts_with("</");
        self.note_lookahead(text.len() - at - rest.len() + "</".len());
        let is_verbatim = self
            .context
            .prolog
            .dialect
            .family()
            .traits(&self.state.owner().name)
            .has(Trait::Verbatim);
        let (code, message) = if self.text_rule() == TextRule::Space || (ends_text && !is_verbatim)
        {
            (Code::MalformedTag, "this tag has no name yet")
        } else {
            (
                Code::UnescapedCharacter,
                "a tag's name must follow `<`; the character itself is `&lt;`",
            )
        };
        self.stray(text, Fault::new(code, at, at + 1, message))
    }

    /// Reports characters that should have been escaped, and keeps them as text.
    fn stray(&mut self, text: &str, fault: Fault) -> usize {
        self.report(fault.code, self.origin(fault.span), fault.message);
        self.emit_text(fault.span.of(text), fault.span, TextKind::Source);
        self.state.owner_mut().recovering = true;
        fault.span.end as usize
    }

    /// Whether the text being read is a document's, outside its root element.
    #[inline]
    fn outside_root(&self) -> bool {
        let scope = self.state.scope();
        self.state.open.len() == scope.floor
            && matches!(scope.kind, ScopeKind::File(Target { kind: TargetKind::Document, .. }))
    }

    /// Whether this is the direct content of an `xi:include`, which counts for nothing.
    #[inline]
    fn inside_include(&self) -> bool {
        matches!(self.state.top().role, FrameRole::Include { .. })
            && self.state.open.len() > self.state.scope().floor
    }

    fn xml_reference(&mut self, text: &str, at: usize) -> usize {
        let (reference, end) = xml::reference(text, at);
        let span = Span::new(at, end);
        match reference {
            Reference::Broken(fault) => {
                self.pass_broken_reference(&text[at..fault.span.end as usize]);
                return self.stray(text, fault);
            }
            _ if self.outside_root() => self.report_outside_root(span, "a reference"),
            Reference::Character(c) => {
                self.xml_data(text, c.encode_utf8(&mut [0; 4]), span, TextKind::Literal)
            }
            Reference::Entity(name) => match xml::predefined(name.of(text)) {
                Some(c) => self.xml_data(text, c.encode_utf8(&mut [0; 4]), span, TextKind::Literal),
                None => {
                    self.forbid_in_empty(text, span);
                    self.reference(text, name, span);
                }
            },
        }
        end
    }

    fn text_rule(&self) -> TextRule {
        self.validator
            .zip(self.state.owner().state)
            .map_or(TextRule::Any, |(validator, state)| validator.text_rule(state))
    }

    /// An element declared EMPTY cannot hold even a comment (XML 1.0, section 3, "Element Valid").
    fn forbid_in_empty(&mut self, text: &str, span: Span) {
        if self.text_rule() == TextRule::Nothing && !self.make_room(text, span, Child::Text) {
            self.report_misplaced_text(span);
        }
    }

    /// Plain text, in which white space may be mere layout. `text` is what is being read.
    #[inline]
    pub(super) fn xml_characters(
        &mut self,
        text: &str,
        characters: &str,
        span: Span,
        kind: TextKind,
    ) {
        if !chars::is_blank(characters) {
            return self.xml_data(text, characters, span, kind);
        } else if self.outside_root() || self.inside_include() {
            return;
        }
        let mut rule = self.text_rule();
        if rule == TextRule::Nothing {
            self.forbid_in_empty(text, span);
            rule = self.text_rule();
        }
        if rule == TextRule::Typed {
            self.state.typed.push_str(characters);
        } else if rule == TextRule::Space
            && self.prolog.standalone
            && self.context.prolog.dtd_validates
        {
            let declaration = self
                .state
                .owner()
                .element
                .map(|element| self.context.prolog.dtd.declaration(element));
            if declaration.is_some_and(|declaration| declaration.external_markup) {
                self.check_standalone(span, "whether this white space counts depends on");
            }
        }
        let kind = if rule == TextRule::Space { TextKind::Ignorable } else { kind };
        self.emit_text(characters, span, kind);
    }

    /// Character data that counts as such even if it is white space.
    #[inline]
    fn xml_data(&mut self, text: &str, data: &str, span: Span, kind: TextKind) {
        let visible = || {
            let raw = span.of(text);
            Span {
                start: span.end - raw.trim_start_matches(SPACES).len() as u32,
                end: span.start + raw.trim_end_matches(SPACES).len() as u32,
            }
        };
        if self.outside_root() {
            return self.report_outside_root(
                if chars::is_blank(span.of(text)) { span } else { visible() },
                "text",
            );
        } else if self.inside_include() {
            return;
        }
        let by_dtd = self.context.prolog.dtd_validates;
        if !by_dtd && self.text_rule() == TextRule::Typed {
            self.state.typed.push_str(data);
        } else if (by_dtd || !chars::is_blank(data)) && !self.accept_text(data) {
            let shown = if chars::is_blank(span.of(text)) { span } else { visible() };
            if !(self.make_room(text, span, Child::Text) && self.accept_text(data)) {
                self.report_misplaced_text(shown);
                self.pass_broken_reference(shown.of(text));
            }
        }
        self.emit_text(data, span, kind);
    }

    fn report_outside_root(&mut self, span: Span, what: &str) {
        if !std::mem::replace(&mut self.state.top_mut().recovering, true) {
            let place = if self.state.scope().has_root { "after the end of" } else { "before" };
            self.report(
                Code::DocumentStructure,
                self.here(span),
                format!("{what} cannot stand {place} the root element"),
            );
        }
    }

    /// Whatever starts with `<!` or `<?`.
    fn xml_markup(&mut self, text: &str, at: usize) -> usize {
        let rest = &text[at..];
        let (kind, found) = if rest.starts_with("<?") {
            (EventKind::Instruction, xml::instruction(text, at, &mut self.faults))
        } else if rest.starts_with("<!--") {
            (EventKind::Comment, xml::comment(text, at, &mut self.faults))
        } else if rest.starts_with("<![CDATA[") {
            (EventKind::Text, xml::cdata(text, at, &mut self.faults))
        } else {
            return self.declaration_in_content(text, at);
        };
        if self.flush_faults() {
            self.state.owner_mut().recovering = true;
        }
        let content = found.content.of(text);
        let span = Span::new(at, found.end);
        if kind == EventKind::Text {
            self.xml_data(text, content, span, TextKind::Source);
        } else {
            self.forbid_in_empty(text, span);
            self.emit_leaf(kind, content, span);
        }
        found.end
    }

    /// The DOCTYPE, which the prolog has read already, or a declaration that is out of place.
    pub(super) fn declaration_in_content(&mut self, text: &str, at: usize) -> usize {
        let own = self.inside.is_none() && self.prolog.source.file == self.source.file;
        if let Some((_, doctype)) =
            self.prolog.doctype.as_ref().filter(|(start, _)| own && *start == at)
        {
            return doctype.end.clamp(at + 2, text.len());
        }
        let rest = &text[at..];
        let (code, message) = if starts_with_keyword(rest, "<!DOCTYPE") {
            match &self.state.scope().kind {
                ScopeKind::File(Target { kind: TargetKind::Entity(_), .. }) => (
                    Code::DocumentStructure,
                    "a file that is included as an entity cannot have a DOCTYPE",
                ),
                _ if !self.is_xml()
                    && self.prolog.doctype.is_some()
                    && !self.state.scope().has_root =>
                {
                    (
                        Code::UnsupportedFeature,
                        "a second DOCTYPE needs SGML's CONCUR feature, which is not supported",
                    )
                }
                _ => (
                    Code::DocumentStructure,
                    "a document has one DOCTYPE, before its root element and any text",
                ),
            }
        } else if starts_with_keyword(rest, "<!LINKTYPE") {
            (Code::UnsupportedFeature, "SGML's LINK feature is not supported")
        } else if rest.starts_with("<![") {
            (Code::MalformedMarkup, "in XML content, `<![` must start `<![CDATA[`")
        } else if chars::name_end(rest, 2) > 2 {
            (
                Code::MalformedMarkup,
                "a declaration belongs in a DTD, or between the DOCTYPE's brackets",
            )
        } else {
            (Code::MalformedMarkup, "a comment starts with `<!--`")
        };
        let head = Span::new(at, chars::token_end(text, at + 2));
        let tag_end = || {
            text[at + 2..].find(['<', '>']).map_or(text.len(), |n| {
                at + 2 + n + usize::from(text[at + 2 + n..].starts_with('>'))
            })
        };
        let whole = declaration_end(text, at);
        self.report(code, self.origin(head), message);
        self.note_lookahead(whole - at);
        self.state.owner_mut().recovering = true;
        if whole < text.len() && head.len() > 3 { whole } else { tag_end() }
    }

    /// Every element that starts in an entity must end in it (XML 1.0, section 4.3.2).
    pub(super) fn xml_scope_ends(&mut self, end: usize) {
        while self.state.open.len() > self.state.scope().floor {
            self.report_unclosed(Span::new(end, end));
        }
        if self.outside_root() && !self.state.scope().has_root && !self.state.top().recovering {
            self.report(
                Code::DocumentStructure,
                self.here(Span::new(end, end)),
                "this document has no root element",
            );
        }
    }
}
