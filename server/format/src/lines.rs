//! Follows the lines of a file, and says for each what its indentation depends on. Learning a
//! book's habits and applying them both read this, and so agree.

use crate::gaps::Rule;
use crate::layout::advance;
use crate::pieces::{Cut, Kind, Piece};

/// The kind of place in which a line starts. A project indents all lines of one kind alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    pub is_end_tag: bool,
    in_inline: bool,
    pub among_elements: bool,
    /// The block's content begins on the line of its start tag, as in `<para>Text`.
    is_hanging: bool,
    /// How many of the open elements began at the anchor or after it.
    depth: usize,
    /// How many steps the fixed style would indent it from the anchor.
    pub steps: isize,
}

impl Position {
    /// One step into an element whose start tag has a line to itself.
    pub fn is_plain_step(self) -> bool {
        self.steps == 1 && self.depth == 1 && !self.is_hanging && !self.in_inline
    }
}

/// What a line's indentation is measured from: the nearest open start tag that begins a line.
#[derive(Clone, Copy, Default)]
struct Anchor {
    line: Line,
    level: usize,
    depth: usize,
    is_hanging: bool,
}

/// How a line's indentation is decided.
pub(crate) enum Start {
    /// At the top of the file, where there is nothing to measure from.
    Free,
    /// A comment or an attribute, which may be aligned with anything. It moves with the anchor.
    Loose {
        shift: isize,
    },
    Listing {
        anchor: Line,
        position: Position,
    },
    Measured {
        anchor: Line,
        position: Position,
    },
}

pub(crate) struct Lines<'a> {
    cut: &'a Cut<'a>,
    text: &'a str,
    /// By scope, of those that have begun.
    anchors: Vec<Anchor>,
}

/// The column at which white space leaves off, if it has a line end.
pub(crate) fn indentation_of(gap: &str) -> Option<usize> {
    gap.rfind(['\n', '\r']).map(|end| advance(0, &gap[end + 1..]))
}

/// A line as it has been laid out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Line {
    pub column: usize,
    /// How far it has been moved.
    pub shift: isize,
}

pub(crate) fn level_of(rule: Rule) -> Option<usize> {
    match rule {
        Rule::Break { level, .. } | Rule::Fill { level, .. } => Some(level),
        Rule::Keep | Rule::Space => None,
    }
}

impl<'a> Lines<'a> {
    pub fn new(cut: &'a Cut<'a>, text: &'a str) -> Lines<'a> {
        Lines { cut, text, anchors: vec![Anchor::default()] }
    }

    /// Elements without a start tag are measured from what their parents are.
    fn begin_up_to(&mut self, scope: usize) {
        while self.anchors.len() <= scope {
            let own = &self.cut.scopes[self.anchors.len()];
            let outer = self.anchors[own.parent];
            let is_hanging = !own.block && outer.is_hanging;
            self.anchors.push(Anchor { depth: outer.depth + 1, is_hanging, ..outer });
        }
    }

    /// How many end tags follow each other with no space between, as in `</simplelist></para>`.
    fn end_tags_from(&self, first: Piece) -> usize {
        let pieces = &self.cut.pieces;
        let index = pieces.partition_point(|piece| piece.span.start < first.span.start);
        let mut end = first.span.start;
        let is_next_end_tag = |piece: &&Piece| {
            let previous_end = std::mem::replace(&mut end, piece.span.end);
            matches!(piece.kind, Kind::Close(_)) && piece.span.start == previous_end
        };
        pieces[index..].iter().take_while(is_next_end_tag).count()
    }

    /// What decides the indentation of a line that starts with a piece.
    pub fn start(&mut self, piece: Piece, level: usize) -> Start {
        let owner = piece.owner();
        self.begin_up_to(owner);
        let anchor = self.anchors[owner];
        let scope = &self.cut.scopes[owner];
        let is_note = piece.kind == Kind::Aside
            && !piece.span.of(self.text)[1..].starts_with(char::is_alphabetic);
        let ends_anchor = self.end_tags_from(piece) >= anchor.depth.max(2);
        let position = Position {
            is_end_tag: matches!(piece.kind, Kind::Close(_)),
            in_inline: !scope.block,
            among_elements: scope.traits.elements_only,
            is_hanging: anchor.is_hanging,
            depth: anchor.depth,
            steps: if ends_anchor { 0 } else { level as isize - anchor.level as isize },
        };
        if owner == 0 {
            Start::Free
        } else if is_note || matches!(piece.kind, Kind::Attribute(_)) {
            Start::Loose { shift: anchor.line.shift }
        } else if self.cut.opens_listing(piece) {
            Start::Listing { anchor: anchor.line, position }
        } else {
            Start::Measured { anchor: anchor.line, position }
        }
    }

    /// Takes in the piece at `index`, and the `gap` before it. If that ends a line, `line` is given
    /// the column of the next.
    pub fn pass(&mut self, index: usize, gap: &str, line: impl FnOnce(usize) -> Line) {
        let line = indentation_of(gap).or((index == 0).then(|| advance(0, gap))).map(line);
        let piece = self.cut.pieces[index];
        self.begin_up_to(piece.before.max(piece.after));
        let follows_start_tag = index.checked_sub(1).is_some_and(|previous| {
            let kind = self.cut.pieces[previous].kind;
            kind == Kind::Open(piece.before) || kind == Kind::Attribute(piece.before)
        });
        let is_content = !matches!(piece.kind, Kind::Attribute(_) | Kind::Aside);
        if follows_start_tag && is_content && self.cut.scopes[piece.before].block {
            self.anchors[piece.before].is_hanging = line.is_none();
        }
        let Kind::Open(scope) = piece.kind else { return };
        self.begin_up_to(scope);
        if let Some(line) = line {
            let level = self.cut.scopes[piece.before].level;
            self.anchors[scope] = Anchor { line, level, depth: 1, ..self.anchors[scope] };
        }
    }
}
