//! The tokens of declarations, read through a stack of parameter entities.
//! No token spans two entities.

use std::sync::Arc;

use markup::{Code, Diagnostic, Fault, Location, Source, Span, chars};
use smol_str::SmolStr;

use super::{DtdParser, Step};
use crate::dtd::{Entity, EntityBody};

/// Where a file of declarations stands in relation to the document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Document,
    External,
}

/// Whether SGML puts a name in lower case. XML never does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Fold,
    Keep,
}

#[derive(Clone)]
pub(super) struct Input {
    /// `None` for an internal entity.
    pub source: Option<Arc<Source>>,
    pub entity: Option<Arc<Entity>>,
    pub at: usize,
    /// Tells one reading of an entity from another, for the rules on nesting.
    pub serial: u32,
    /// Inside the external subset or an external parameter entity.
    pub external: bool,
    /// For an internal entity, the reference in a file that led here.
    pub anchor: Location,
}

impl Input {
    pub fn file(source: Arc<Source>, at: usize, origin: Origin) -> Input {
        Input {
            source: Some(source),
            entity: None,
            at,
            serial: 0,
            external: origin == Origin::External,
            anchor: Location::default(),
        }
    }

    #[inline]
    pub fn text(&self) -> &str {
        match (&self.source, &self.entity) {
            (Some(source), _) => &source.text,
            (None, entity) => entity.as_ref().and_then(|entity| entity.text()).unwrap_or_default(),
        }
    }

    /// Where a span is written, if it is written just so.
    pub fn exact(&self, span: Span) -> Option<Location> {
        match (&self.source, self.entity.as_ref().map(|entity| &entity.body)) {
            (Some(source), _) => Some(Location { file: source.file, span }),
            (None, Some(EntityBody::Text(replacement))) => replacement.locate(span),
            _ => None,
        }
    }

    pub fn has_space_next(&self) -> bool {
        self.text().as_bytes().get(self.at).is_some_and(|&byte| chars::is_space(byte))
    }

    pub fn locate(&self, span: Span) -> Location {
        self.exact(span).unwrap_or(self.anchor)
    }
}

impl DtdParser<'_> {
    #[inline]
    pub(super) fn input(&self) -> &Input {
        &self.inputs[self.inputs.len() - 1]
    }

    pub(super) fn push(&mut self, input: Input) {
        self.next_serial += 1;
        self.inputs.push(Input { serial: self.next_serial, ..input });
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.input().at
    }

    #[inline]
    pub(super) fn rest(&self) -> &str {
        &self.input().text()[self.offset()..]
    }

    /// As `rest`, without the cost of checking for a character's boundary.
    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        let input = self.input();
        &input.text().as_bytes()[input.at..]
    }

    #[inline]
    pub(super) fn advance(&mut self, length: usize) {
        if let Some(input) = self.inputs.last_mut() {
            input.at += length;
        }
    }

    #[inline]
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let found = self.bytes().starts_with(token.as_bytes());
        self.advance(if found { token.len() } else { 0 });
        found
    }

    #[inline]
    pub(super) fn eat_after_separators(&mut self, token: &str) -> Step<bool> {
        self.separators()?;
        Ok(self.eat(token))
    }

    /// Skips separators, and tells whether `delimiter` is next.
    pub(super) fn reaches(&mut self, delimiter: char) -> Step<bool> {
        self.separators()?;
        Ok(self.rest().starts_with(delimiter))
    }

    /// A whole word, in any case in SGML.
    #[inline]
    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.bytes().first().is_some_and(|first| first.eq_ignore_ascii_case(&keyword.as_bytes()[0]))
            && self.eat_word(keyword)
    }

    fn eat_word(&mut self, keyword: &str) -> bool {
        let rest = self.rest();
        let same =
            |word: &str| word == keyword || (!self.is_xml() && word.eq_ignore_ascii_case(keyword));
        let found = rest.get(..keyword.len()).is_some_and(same)
            && self.token_end(rest, keyword.len()) == keyword.len();
        self.advance(if found { keyword.len() } else { 0 });
        found
    }

    /// In SGML, `--` after a name belongs to the name.
    #[inline]
    pub(super) fn token_end(&self, text: &str, at: usize) -> usize {
        if self.is_xml() { chars::token_end(text, at) } else { self.dtd.naming.token_end(text, at) }
    }

    #[inline]
    pub(super) fn name_end(&self, text: &str, at: usize) -> usize {
        if self.is_xml() { chars::name_end(text, at) } else { self.dtd.naming.name_end(text, at) }
    }

    /// The last `length` bytes that were read.
    pub(super) fn location_behind(&self, length: usize) -> Location {
        self.input().locate(Span::new(self.offset() - length, self.offset()))
    }

    /// The next word or character.
    pub(super) fn location_ahead(&self) -> Location {
        let length = chars::token_end(self.rest(), 0)
            .max(self.rest().chars().next().map_or(0, char::len_utf8));
        self.input().locate(Span::new(self.offset(), self.offset() + length))
    }

    pub(super) fn expected<T>(&self, what: &str) -> Step<T> {
        // Before the next declaration, the place to type is the end of this one.
        let read = self.input().text()[..self.offset()].trim_end();
        let (at, place) = match read.char_indices().next_back() {
            Some((last, c)) if c != '>' && self.rest().starts_with(['<', ']']) => {
                (self.input().locate(Span::new(last, read.len())), "after this")
            }
            _ => (self.location_ahead(), "here"),
        };
        let message = format!("expected {what} {place}");
        Err(Box::new(Diagnostic::new(Code::MalformedDeclaration, at, message)))
    }

    pub(super) fn report_fault(&mut self, fault: Fault) {
        self.report(fault.code, self.input().locate(fault.span), fault.message);
    }

    fn word(&mut self, length: usize, case: Case, what: &str) -> Step<SmolStr> {
        if length == 0 {
            return self.expected(what);
        }
        let word = &self.rest()[..length];
        let folds = case == Case::Fold && !self.is_xml();
        let word = if folds && word.bytes().any(|byte| byte.is_ascii_uppercase()) {
            word.chars().map(|c| c.to_ascii_lowercase()).collect()
        } else {
            SmolStr::new(word)
        };
        self.advance(length);
        Ok(word)
    }

    /// An entity's name, whose case always counts.
    pub(super) fn entity_name(&mut self) -> Step<SmolStr> {
        let length = chars::name_end(self.rest(), 0).max(self.name_end(self.rest(), 0));
        let name = self.word(length, Case::Keep, "the entity's name")?;
        if self.is_xml() && name.as_bytes().contains(&b':') {
            self.report(
                Code::Namespace,
                self.location_behind(name.len()),
                "an entity's name cannot hold `:`",
            );
        } else if !self.is_xml() && !self.dtd.naming.is_name(&name) {
            let message =
                format!("in SGML a name is a letter, then {}", self.dtd.naming.describe());
            self.report(Code::InvalidDeclaration, self.location_behind(name.len()), message);
        }
        Ok(name)
    }

    pub(super) fn folded_name(&mut self, what: &str) -> Step<SmolStr> {
        self.word(self.name_end(self.rest(), 0), Case::Fold, what)
    }

    pub(super) fn folded_token(&mut self, what: &str) -> Step<SmolStr> {
        self.word(self.token_end(self.rest(), 0), Case::Fold, what)
    }

    /// A group such as `(a | b)`, after its `(`. SGML takes any connector.
    pub(super) fn group(
        &mut self,
        member: fn(&mut Self, &str) -> Step<SmolStr>,
    ) -> Step<Vec<(SmolStr, Location)>> {
        let mut members = Vec::new();
        loop {
            self.separators()?;
            let name = member(self, "a name")?;
            let at = self.location_behind(name.len());
            members.push((name, at));
            self.separators()?;
            if self.eat(")") {
                return Ok(members);
            }
            let has_connector =
                self.eat("|") || (!self.is_xml() && (self.eat(",") || self.eat("&")));
            if !has_connector {
                return self.expected("`|` or `)`");
            }
        }
    }

    /// The element that a declaration is for, or in SGML a group of them.
    pub(super) fn element_names(&mut self) -> Step<Vec<(SmolStr, Location)>> {
        if !self.is_xml() && self.eat("(") {
            return self.group(Self::folded_name);
        }
        let name = self.folded_name("an element's name")?;
        let at = self.location_behind(name.len());
        Ok(vec![(name, at)])
    }

    /// The span of a quoted literal's content, in the present input.
    pub(super) fn literal(&mut self, what: &str) -> Step<Span> {
        let Some(quote) = self.rest().bytes().next().filter(|byte| matches!(byte, b'"' | b'\''))
        else {
            return self.expected(&format!("{what} in quotes"));
        };
        let start = self.offset() + 1;
        let length = memchr::memchr(quote, &self.rest().as_bytes()[1..]);
        let content = &self.rest()[1..1 + length.unwrap_or(self.rest().len() - 1)];
        let spans_declarations = memchr::memchr(b'>', content.as_bytes()).is_some()
            && (content.contains("<!") || content.contains("]>"));
        if length.is_none() || spans_declarations {
            self.runaway = Some((self.input().serial, start - 1));
        }
        let Some(length) = length else { return self.expected("a closed literal") };
        self.advance(length + 2);
        Ok(Span::new(start, start + length))
    }

    /// Skips white space, SGML's comments, and the starts and ends of parameter entities.
    /// True if there were any.
    pub(super) fn separators(&mut self) -> Step<bool> {
        let mut any = false;
        loop {
            let bytes = self.bytes();
            let spaces = bytes.iter().take_while(|&&byte| chars::is_space(byte)).count();
            let is_plain = !matches!(bytes.get(spaces), None | Some(b'%' | b'-'));
            self.advance(spaces);
            any |= spaces > 0;
            if is_plain {
                return Ok(any);
            }
            match self.bytes() {
                [] if self.inputs.len() > self.floor => drop(self.inputs.pop()),
                [b'%', ..] if self.name_end(self.rest(), 1) > 1 => {
                    if !self.input().external {
                        self.forbid_in_internal_subset(self.location_ahead());
                    }
                    self.enter_parameter_entity()?;
                }
                [b'-', b'-', ..] if !self.is_xml() => match self.rest()[2..].find("--") {
                    Some(length) => self.advance(length + 2 * "--".len()),
                    None => return self.expected("a comment that is closed with `--`"),
                },
                _ => return Ok(any),
            }
            any = true;
        }
    }

    pub(super) fn required_separators(&mut self) -> Step {
        if self.separators()? || !self.is_xml() { Ok(()) } else { self.expected("a space") }
    }
}
