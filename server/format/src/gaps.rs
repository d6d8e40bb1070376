//! What may become of the white space between two pieces.
//!
//! A rule must be the same when its own result is read again, or must give the same lines: that is
//! what makes formatting idempotent.

use book::{Book, Dialect};
use markup::{Source, Span, Syntax};
use unicode_width::UnicodeWidthChar;

use crate::pieces::{Cut, Kind, Piece, Scope};
use crate::style::Style;

/// How far from a gap, through tags, the nearest word is sought.
const MAX_PIECES_TO_WORD: usize = 6;

/// Words whose full stop seldom ends a sentence.
const ABBREVIATIONS: [&str; 14] =
    ["cf", "co", "dr", "etc", "fig", "inc", "jr", "ltd", "mr", "mrs", "ms", "no", "st", "vs"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Keep,
    /// One space, where a line end would not be the same.
    Space,
    /// Line ends, then indentation.
    Break {
        lines: usize,
        level: usize,
    },
    /// `spaces` if what follows fits after `room` of them, else a line end and indentation. A
    /// `tight` gap is in a tag or a command, and is broken only if that is too long for a line of
    /// its own.
    Fill {
        spaces: usize,
        room: usize,
        level: usize,
        tight: bool,
    },
}

impl Rule {
    /// Whether it is a space between words, at which any line may be broken.
    pub fn may_fill(self) -> bool {
        matches!(self, Rule::Fill { tight: false, .. })
    }
}

struct Gap<'a> {
    cut: &'a Cut<'a>,
    text: &'a str,
    style: &'a Style,
    /// Of the piece after it.
    index: usize,
    left: Piece,
    right: Piece,
    space: &'a str,
    lines: usize,
}

/// The rule for the gap before each piece.
pub(crate) fn rules(cut: &Cut<'_>, text: &str, book: &Book, style: &Style) -> Vec<Rule> {
    let rule = |index: usize| {
        let left = cut.pieces[index.checked_sub(1)?];
        let right = cut.pieces[index];
        let space = &text[left.span.end as usize..right.span.start as usize];
        let lines = space.matches('\n').count().max(space.matches('\r').count());
        let gap = Gap { cut, text, style, index, left, right, space, lines };
        Some(match right.kind {
            _ if gap.is_verbatim() => Rule::Keep,
            Kind::Attribute(scope) => {
                Rule::Fill { spaces: 1, room: 1, level: cut.scopes[scope].level, tight: true }
            }
            _ if book.syntax() == Syntax::Sgml && gap.line_end_counts_in_sgml() => Rule::Keep,
            _ if book.dialect() == Dialect::LinuxDoc => gap.in_linuxdoc(),
            _ if gap.owner().traits.elements_only => gap.among_elements(),
            _ => gap.among_text(),
        })
    };
    (0..cut.pieces.len()).map(|index| rule(index).unwrap_or(Rule::Keep)).collect()
}

/// Puts the start tag of each listing that begins a line in column 0.
pub(crate) fn put_listings_at_margin(rules: &mut [Rule], cut: &Cut<'_>) {
    for (rule, &piece) in rules.iter_mut().zip(&cut.pieces) {
        if let Rule::Break { level, .. } = rule
            && cut.opens_listing(piece)
        {
            *level = 0;
        }
    }
}

/// Keeps every gap outside the lines that `range` touches.
pub(crate) fn confine(rules: &mut [Rule], pieces: &[Piece], source: &Source, range: Span) {
    let line =
        |offset: u32| source.lines().range(&source.text, source.lines().line_of(offset as usize));
    let lines = line(range.start).start..line(range.end.saturating_sub(1).max(range.start)).end;
    for (index, (rule, piece)) in rules.iter_mut().zip(pieces).enumerate() {
        let leads_in = index > 0 && (pieces[index - 1].span.end as usize) < lines.start;
        match *rule {
            _ if !lines.contains(&(piece.span.start as usize)) => *rule = Rule::Keep,
            Rule::Fill { level, .. } if leads_in => *rule = Rule::Break { lines: 1, level },
            _ => {}
        }
    }
}

/// Chinese and Japanese. Korean parts its words with spaces.
fn is_unspaced(c: char) -> bool {
    c.width() == Some(2) && !matches!(c, '\u{1100}'..='\u{11FF}' | '\u{AC00}'..='\u{D7AF}')
}

impl Gap<'_> {
    fn scope(&self, index: usize) -> &Scope<'_> {
        &self.cut.scopes[index]
    }

    fn owner(&self) -> &Scope<'_> {
        self.scope(self.left.after)
    }

    fn is_verbatim(&self) -> bool {
        let in_tag = matches!(self.right.kind, Kind::Attribute(_));
        (!in_tag && self.owner().traits.verbatim) || self.scope(self.right.before).traits.verbatim
    }

    /// The element whose tag a piece is.
    fn element(&self, piece: Piece) -> Option<&Scope<'_>> {
        match piece.kind {
            Kind::Open(scope) | Kind::Attribute(scope) | Kind::Close(scope) => {
                Some(self.scope(scope))
            }
            Kind::Word | Kind::Aside => None,
        }
    }

    fn follows_start_tag(&self) -> bool {
        matches!(self.left.kind, Kind::Open(scope) | Kind::Attribute(scope) if scope == self.left.after)
    }

    fn precedes_end_tag(&self) -> bool {
        matches!(self.right.kind, Kind::Close(_))
    }

    fn touches(&self, test: impl Fn(Piece) -> bool) -> bool {
        test(self.left) || test(self.right)
    }

    fn touches_block(&self) -> bool {
        self.touches(|piece| self.element(piece).is_some_and(|scope| scope.block))
    }

    /// Comments, index terms and the like stay on a line of their own if they have one.
    fn is_apart(&self, piece: Piece) -> bool {
        piece.kind == Kind::Aside || self.element(piece).is_some_and(|scope| scope.traits.unseen)
    }

    fn level(&self) -> usize {
        match self.right.kind {
            Kind::Close(scope) => self.scope(self.scope(scope).parent).level,
            _ => self.scope(self.right.before).level,
        }
    }

    fn line_break(&self) -> Rule {
        Rule::Break { lines: self.lines.clamp(1, 2), level: self.level() }
    }

    /// SGML drops a line end that is first or last in an element (ISO 8879, clause 7.6.1) or that
    /// closes a reference (clause 9.4.5), where it would keep a space.
    fn line_end_counts_in_sgml(&self) -> bool {
        let owner = self.owner();
        let word = if self.left.kind == Kind::Word { self.left.span.of(self.text) } else { "" };
        let open_reference =
            word.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || ".-#".contains(c));
        let aside = |piece: &&Piece| piece.kind == Kind::Aside;
        let first = || self.cut.pieces[..self.index].iter().rfind(|piece| !aside(piece));
        let last = || self.cut.pieces[self.index..].iter().find(|piece| !aside(piece));
        // The space after a tag that lacks its `>` is part of that tag.
        let unclosed = |piece: &Piece| {
            piece.kind != Kind::Word && !piece.span.of(self.text).ends_with(['>', '/'])
        };
        let at_edge = || {
            first().is_some_and(
                |p| matches!(p.kind, Kind::Open(s) | Kind::Attribute(s) if s == self.left.after),
            ) || last().is_some_and(|piece| {
                matches!(piece.kind, Kind::Close(_)) || piece.before != self.left.after
            })
        };
        !owner.traits.elements_only
            && (first().is_some_and(unclosed)
                || (open_reference.ends_with('&') && !word.ends_with('&'))
                || ((!owner.block || owner.traits.quoted) && at_edge()))
    }

    fn among_elements(&self) -> Rule {
        let owner = self.owner();
        let plain = |piece: Piece| self.element(piece).is_none();
        let remark = self.touches(|piece| piece.kind == Kind::Aside) && !self.precedes_end_tag();
        if self.lines == 0 && (remark || owner.traits.run_in || !owner.block) {
            return if self.space.is_empty() { Rule::Keep } else { Rule::Space };
        } else if self.lines == 0 && self.follows_start_tag() && self.precedes_end_tag() {
            return Rule::Keep;
        }
        let free = owner.traits.compact
            || owner.traits.run_in
            || self.touches(|p| plain(p) || self.is_apart(p));
        match self.style.spaced_blocks {
            true if self.follows_start_tag() || self.precedes_end_tag() => {
                Rule::Break { lines: 1, level: self.level() }
            }
            true if !free => Rule::Break { lines: 2, level: self.level() },
            _ => self.line_break(),
        }
    }

    fn among_text(&self) -> Rule {
        let at_edge = self.owner().block && (self.follows_start_tag() || self.precedes_end_tag());
        let is_block = |piece: Piece| {
            let inner = !matches!(piece.kind, Kind::Open(s) | Kind::Attribute(s) | Kind::Close(s) if s == self.left.after);
            inner && self.element(piece).is_some_and(|scope| scope.block)
        };
        match self.lines {
            _ if self.space.is_empty() => Rule::Keep,
            _ if self.touches(is_block) => self.line_break(),
            0 if at_edge => Rule::Space,
            1 if at_edge => self.line_break(),
            0 | 1 => self.among_words(),
            _ => self.line_break(),
        }
    }

    /// Blank lines and line starts are markup in LinuxDoc, so only running text and indentation
    /// change.
    fn in_linuxdoc(&self) -> Rule {
        let flows = |mut index: usize| {
            while !self.scope(index).block {
                index = self.scope(index).parent;
            }
            let name = self.scope(index).name;
            matches!(name, "p" | "item" | "quote" | "itemize" | "enum" | "list" | "descrip")
        };
        // A line end moves past an inclusion, and a space does not.
        let included = |piece| {
            self.element(piece).is_some_and(|scope| matches!(scope.name, "footnote" | "newline"))
        };
        let (before, after) = self.cut.pieces.split_at(self.index);
        let is_shown = |piece: &&Piece| piece.kind != Kind::Aside;
        let neighbours = [before.iter().rfind(is_shown), after.iter().find(is_shown)];
        let touches_inclusion = neighbours.into_iter().flatten().any(|&piece| included(piece));
        // To groff, which makes the plain text, these would start a request.
        let request = self.right.span.of(self.text).starts_with(['.', '\'']);
        let settled = self.touches_block() || self.left.after != self.right.before;
        match self.lines {
            _ if self.space.is_empty() || touches_inclusion => Rule::Keep,
            _ if !flows(self.left.after) || !flows(self.right.before) => Rule::Keep,
            0 if settled || request => Rule::Keep,
            0 | 1 if !settled && !request => self.among_words(),
            lines => Rule::Break { lines, level: self.level() },
        }
    }

    fn among_words(&self) -> Rule {
        let before = self.word_before();
        let after = self.word_after();
        let unspaced =
            [before.chars().next_back(), after.chars().next()].map(|c| c.is_some_and(is_unspaced));
        let fields = self.owner().block && self.owner().wordless;
        // A line end shows as nothing between two such characters, where a space would show.
        let sticky =
            unspaced.contains(&true) || fields || self.touches(|piece| self.is_apart(piece));
        if self.lines > 0 && sticky {
            return self.line_break();
        } else if unspaced == [true, true]
            || (self.owner().traits.code && self.lines == 0 && self.space != " ")
        {
            return Rule::Keep;
        }
        let bare = before.trim_end_matches([')', '"', '\'', '”', '’']);
        let stop = if self.owner().traits.code { None } else { bare.strip_suffix(['.', '?', '!']) };
        let wide = stop.is_some_and(|word| {
            self.space == "  "
                || (self.style.wide_sentences
                    && self.starts_sentence()
                    && !is_abbreviation(word, bare))
        });
        Rule::Fill {
            spaces: 1 + usize::from(wide),
            room: 1 + usize::from(stop.is_some()),
            level: self.level(),
            tight: self.owner().traits.code && !sticky,
        }
    }

    /// The nearest text on the left, through a few tags.
    fn word_before(&self) -> &str {
        let found = self.cut.pieces[..self.index]
            .iter()
            .rev()
            .take(MAX_PIECES_TO_WORD)
            .find(|piece| piece.kind == Kind::Word);
        found.map_or("", |piece| piece.span.of(self.text))
    }

    fn word_after(&self) -> &str {
        let found = self.cut.pieces[self.index..]
            .iter()
            .take(MAX_PIECES_TO_WORD)
            .find(|piece| piece.kind == Kind::Word);
        found.map_or("", |piece| piece.span.of(self.text))
    }

    fn starts_sentence(&self) -> bool {
        let ended = self.left.kind == Kind::Word
            || self.element(self.left).is_some_and(|scope| scope.name == "quote");
        let start = self.right.span.of(self.text).trim_start_matches(['(', '"', '“']);
        ended
            && !self.precedes_end_tag()
            && start.starts_with(|c: char| c.is_uppercase() || c == '<' || c == '&')
    }
}

/// `word` is `whole` without its last character.
fn is_abbreviation(word: &str, whole: &str) -> bool {
    let word = word.trim_start_matches(['(', '"']);
    let initials = word
        .split('.')
        .all(|part| part.chars().count() == 1 && part.chars().all(char::is_alphabetic));
    whole.ends_with('.')
        && (initials || ABBREVIATIONS.iter().any(|known| known.eq_ignore_ascii_case(word)))
}
