//! Cuts a file into pieces that are never changed, with only white space between them.
//!
//! The tree says where elements are. What it does not show (references, marked sections, includes)
//! is scanned here.

use book::{Book, Dialect, Node};
use markup::{Code, Diagnostic, FileId, Severity, Source, Span, Syntax, chars, sgml, xml};

use crate::spacing::{Spacing, Spacings};
use crate::style::Style;

/// An element, as far as layout goes. The first of a file stands for whatever includes the file.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope<'a> {
    pub name: &'a str,
    pub parent: usize,
    /// With `verbatim` and `code` inherited, and `paragraph` by inline elements.
    pub traits: Spacing,
    /// It stands on lines of its own.
    pub block: bool,
    /// It has no text of its own, whether or not it might.
    pub wordless: bool,
    /// The indentation of its content.
    pub level: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Text and references.
    Word,
    /// A start tag up to its first space, of the scope with this index.
    Open(usize),
    /// A later part of a start tag.
    Attribute(usize),
    Close(usize),
    /// A comment, instruction, declaration, marked section or include.
    Aside,
}

#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub span: Span,
    pub kind: Kind,
    /// The scopes that are innermost just before it and just after it.
    pub before: usize,
    pub after: usize,
}

impl Piece {
    /// The scope that a line would be in if it started with this piece.
    pub fn owner(self) -> usize {
        match self.kind {
            Kind::Attribute(scope) | Kind::Close(scope) => scope,
            _ => self.before,
        }
    }
}

pub(crate) struct Cut<'a> {
    pub pieces: Vec<Piece>,
    pub scopes: Vec<Scope<'a>>,
}

impl Cut<'_> {
    /// Whether a piece is running text. A title, a term or a cell is left on its line.
    pub fn is_in_paragraph(&self, piece: Piece) -> bool {
        let traits = self.scopes[piece.before].traits;
        traits.paragraph && !traits.verbatim
    }

    /// Whether a piece is the start tag of a listing that is not inside another.
    pub fn opens_listing(&self, piece: Piece) -> bool {
        let Kind::Open(scope) = piece.kind else { return false };
        let scope = &self.scopes[scope];
        scope.traits.verbatim && scope.traits.block && !self.scopes[scope.parent].traits.verbatim
    }
}

struct Open {
    scope: usize,
    /// Where its end tag starts, or it ends without one.
    content_end: usize,
    end: usize,
}

struct Cutter<'a> {
    book: &'a Book,
    text: &'a str,
    style: Style,
    spacings: Spacings<'a>,
    /// The file's elements that are still to come, last first.
    ahead: Vec<Node<'a>>,
    open: Vec<Open>,
    cut: Cut<'a>,
}

/// Whether a diagnostic leaves in doubt where the pieces of a file are.
pub(crate) fn is_obstacle(diagnostic: &Diagnostic, file: FileId) -> bool {
    let is_own_syntax_error = diagnostic.location.file == file
        && diagnostic.code.is_syntax()
        && diagnostic.severity == Severity::Error;
    is_own_syntax_error || diagnostic.code == Code::LimitExceeded
}

pub(crate) fn cut<'a>(book: &'a Book, source: &'a Source, style: &Style) -> Cut<'a> {
    let in_reference =
        |node: &Node<'_>| node.is_from_entity() && node.location() == node.start_tag();
    let mut ahead: Vec<_> =
        book.nodes_in(source.file).filter(|n| n.is_element() && !in_reference(n)).collect();
    ahead.reverse();
    let mut spacings = Spacings::new(book);
    let cut = Cut { pieces: Vec::new(), scopes: vec![outer_scope(book, source, &mut spacings)] };
    let mut cutter =
        Cutter { book, text: &source.text, style: *style, spacings, ahead, open: Vec::new(), cut };
    let prolog = book.doctype_of(source.file).filter(|doctype| doctype.head.file == source.file);
    let mut at = prolog.map_or(0, |doctype| doctype.end.min(source.text.len()));
    if at > 0 {
        cutter.push(0, at, Kind::Aside, 0);
    }
    loop {
        at = chars::skip_space(&source.text, at);
        if at >= source.text.len() {
            return cutter.cut;
        }
        at = cutter.piece(at);
    }
}

fn outer_scope<'a>(book: &'a Book, source: &Source, spacings: &mut Spacings<'a>) -> Scope<'a> {
    let around: Vec<_> =
        book.nodes_in(source.file).next().into_iter().flat_map(Node::ancestors).collect();
    let unknown = Spacing { elements_only: true, run_in: true, ..Spacing::default() };
    let mut traits = around.first().map_or(unknown, |&parent| spacings.of(parent));
    traits.verbatim = around.iter().any(|&outer| spacings.of(outer).verbatim);
    // Text that nothing includes may be meant for a listing.
    traits.verbatim |=
        around.is_empty() && book.top_level().any(|node| !chars::is_blank(text_of(node)));
    Scope { traits, block: true, ..Scope::default() }
}

fn text_of(node: Node<'_>) -> &str {
    if node.is_text() { node.text() } else { "" }
}

impl<'a> Cutter<'a> {
    fn top(&self) -> usize {
        self.open.last().map_or(0, |open| open.scope)
    }

    fn push(&mut self, start: usize, end: usize, kind: Kind, before: usize) -> usize {
        // An SGML tag without its `>` runs on to the next one.
        let span = Span::new(start, start + self.text[start..end].trim_ascii_end().len());
        self.cut.pieces.push(Piece { span, kind, before, after: self.top() });
        end
    }

    /// Takes the piece at `at`, and gives its end.
    fn piece(&mut self, at: usize) -> usize {
        self.catch_up(at);
        let before = self.top();
        if let Some(Open { scope, end, .. }) = self.open.pop_if(|open| open.content_end == at) {
            return self.push(at, end, Kind::Close(scope), before);
        }
        if let Some(element) = self.ahead.pop_if(|next| next.start_tag().span.start as usize == at)
        {
            return self.start_tag(element);
        }
        match self.aside_end(at) {
            Some(end) if self.text[at..].starts_with("<![CDATA[") => {
                self.push(at, end, Kind::Word, before)
            }
            Some(end) => self.push(at, end, Kind::Aside, before),
            None => self.push(at, self.word_end(at), Kind::Word, before),
        }
    }

    /// Opens and closes the elements whose tags are omitted, or were inside the last piece.
    fn catch_up(&mut self, at: usize) {
        loop {
            while self.open.pop_if(|open| open.end <= at).is_some() {}
            let passed = |next: &mut Node<'_>| {
                let tag = next.start_tag().span;
                (tag.start as usize) < at
                    || (tag.start as usize == at && (tag.is_empty() || next.is_from_entity()))
            };
            let Some(element) = self.ahead.pop_if(passed) else { return };
            self.enter(element);
        }
    }

    fn enter(&mut self, element: Node<'a>) -> usize {
        let parent = self.top();
        let name = element.name();
        let outer = self.cut.scopes[parent];
        let mut traits = self.spacings.of(element);
        traits.verbatim |= outer.traits.verbatim;
        traits.code |= outer.traits.code;
        let wordless = element.children().all(|child| chars::is_blank(text_of(child)));
        traits.elements_only &= wordless;
        traits.run_in |= outer.traits.run_in && parent > 0 && !traits.block;
        let block = traits.block || outer.traits.elements_only;
        traits.paragraph |= outer.traits.paragraph && !block && !traits.unseen;
        let indents = match self.book.dialect() {
            Dialect::LinuxDoc => matches!(name, "itemize" | "enum" | "list" | "descrip" | "item"),
            _ => block || traits.elements_only || self.style.nested_inlines,
        };
        self.cut.scopes.push(Scope {
            name,
            parent,
            traits,
            block,
            wordless,
            level: outer.level + usize::from(indents),
        });
        let whole = element.location();
        let written = |tag: &markup::Location| {
            tag.file == whole.file && self.text[tag.span.start as usize..].starts_with(['<', '/'])
        };
        let (content_end, end) = match element.end_tag() {
            Some(tag) if written(&tag) => (tag.span.start, tag.span.end),
            Some(tag) if tag.file == whole.file => (tag.span.start, tag.span.start),
            _ => (whole.span.end, whole.span.end),
        };
        let scope = self.cut.scopes.len() - 1;
        self.open.push(Open { scope, content_end: content_end as usize, end: end as usize });
        scope
    }

    fn start_tag(&mut self, element: Node<'a>) -> usize {
        let before = self.top();
        let tag = element.start_tag().span.range();
        let scope = self.enter(element);
        self.open.pop_if(|open| open.end <= tag.end);
        let mut start = tag.start;
        let mut kind = Kind::Open(scope);
        for attribute in element.attributes() {
            let name = attribute.name_location().span.start as usize;
            if name >= tag.end {
                continue;
            }
            let Some(part) = self.text.get(start..name) else {
                continue;
            };
            let end = start + part.trim_ascii_end().len();
            if end < name {
                self.push(start, end, kind, before);
                start = name;
                kind = Kind::Attribute(scope);
            }
        }
        self.push(start, tag.end, kind, before)
    }

    fn word_end(&self, start: usize) -> usize {
        let next_tag = self.ahead.last().map(|next| next.start_tag().span.start as usize);
        let stops = [next_tag, self.open.last().map(|open| open.content_end)];
        let limit = stops
            .into_iter()
            .flatten()
            .filter(|&stop| stop > start)
            .min()
            .unwrap_or(self.text.len());
        let bytes = self.text.as_bytes();
        (start + 1..limit)
            .find(|&at| chars::is_space(bytes[at]) || bytes[at] == b'<')
            .unwrap_or(limit)
    }

    /// The end of the markup at `at`, if that is not a tag of the tree.
    fn aside_end(&self, at: usize) -> Option<usize> {
        let text = self.text;
        let faults = &mut Vec::new();
        let rest = text[at..].strip_prefix('<')?;
        let to =
            |delimiter: &str| rest.find(delimiter).map(|length| at + 1 + length + delimiter.len());
        let raw = self.book.dtd().element_named(self.cut.scopes[self.top()].name).is_some_and(
            |element| {
                use schema::dtd::Content::{Cdata, Rcdata};
                matches!(self.book.dtd().declaration(element).content, Cdata | Rcdata)
            },
        );
        match self.book.syntax() {
            _ if raw => None,
            Syntax::Xml if rest.starts_with("!--") => Some(xml::comment(text, at, faults).end),
            Syntax::Xml if rest.starts_with("![") => to("]]>"),
            Syntax::Xml if rest.starts_with('?') => to("?>"),
            Syntax::Xml => Some(self.unseen_element_end(at)),
            Syntax::Sgml if rest.starts_with("!--") => Some(sgml::comment(text, at, faults).end),
            Syntax::Sgml if rest.starts_with("![") => {
                let keywords = rest[2..].split('[').next().unwrap_or_default().to_ascii_uppercase();
                let nested = || sgml::ignored_section_end(text, at + 3).map(|close| close + 3);
                if keywords.contains("CDATA") { to("]]>") } else { nested().or(Some(text.len())) }
            }
            Syntax::Sgml if rest.starts_with('?') => to(">"),
            Syntax::Sgml if rest.starts_with(['!', '/']) && sgml::name_end(rest, 1) > 1 => to(">"),
            Syntax::Sgml => None,
        }
    }

    /// An XInclude with its fallback, or an element that an XPointer passes over.
    fn unseen_element_end(&self, mut at: usize) -> usize {
        let text = self.text;
        let mut depth = 0usize;
        loop {
            let rest = &text[at..];
            at = if rest.starts_with("</") {
                depth = depth.saturating_sub(1);
                xml::end_tag(text, at, &mut Vec::new()).end
            } else if chars::name_end(rest, 1) > 1 {
                let tag = xml::start_tag(text, at, &mut Vec::new(), &mut Vec::new());
                depth += usize::from(tag.closing == xml::Closing::Open);
                tag.end
            } else if ["<!--", "<![", "<?"].iter().any(|opening| rest.starts_with(opening)) {
                self.aside_end(at).unwrap_or(text.len())
            } else {
                at + 1
            };
            match text[at..].find('<') {
                _ if depth == 0 => return at,
                Some(length) => at += length,
                None => return text.len(),
            }
        }
    }
}
