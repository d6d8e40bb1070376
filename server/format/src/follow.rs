//! Formats as the project does: indents each line as others in its position are, and breaks only
//! those that are too long. No lines are joined.

use std::borrow::Cow;

use book::config::VerbatimTags;
use markup::{Edit, Location, Source};

use crate::exceptions::Exceptions;
use crate::gaps::Rule;
use crate::habits::{AT_MARGIN, Pair, Tally};
use crate::layout::{MIN_TEXT_WIDTH, TightGaps, advance, unbroken_end};
use crate::lines::{Line, Lines, Position, Start, indentation_of, level_of};
use crate::pieces::{Cut, Piece};
use crate::style::{DEFAULT_WIDTH, Style};

/// The result is learnt from again until it stays, so that formatting twice changes nothing more.
const MAX_ROUNDS: usize = 5;
/// In the middle of a paragraph, a line is broken early enough to leave this much for the next.
const MIN_REMAINDER: usize = 24;

/// The white space before each piece.
pub(crate) type Gaps<'t> = Vec<Cow<'t, str>>;

pub(crate) fn gaps_of<'t>(pieces: &[Piece], text: &'t str) -> Gaps<'t> {
    let ends = [0].into_iter().chain(pieces.iter().map(|piece| piece.span.end as usize));
    ends.zip(pieces).map(|(end, piece)| text[end..piece.span.start as usize].into()).collect()
}

/// The habits of a file, and where it has none those of its book.
struct Habits<'h, 'a> {
    file: &'h Tally<'a>,
    book: &'h Tally<'a>,
    /// The step that the offsets were written with.
    old_step: usize,
    style: Style,
    verbatim: VerbatimTags,
    exceptions: Exceptions,
}

impl<'h, 'a> Habits<'h, 'a> {
    fn new(file: &'h Tally<'a>, book: &'h Tally<'a>, style: &Style) -> Option<Habits<'h, 'a>> {
        let own_step = file.step().filter(|_| file.has_own_step());
        let old_step = own_step.or(book.step()).or(file.step()).or(style.given.indent)?;
        let width = style.given.width.or(file.width().max(book.width()));
        let verbatim = style.given.verbatim.or(file.verbatim_tags()).or(book.verbatim_tags());
        let style = Style {
            width: width.unwrap_or(DEFAULT_WIDTH),
            indent: style.given.indent.unwrap_or(old_step),
            tabs: style.tabs || file.uses_tabs().or(book.uses_tabs()).unwrap_or(false),
            ..*style
        };
        let verbatim = verbatim.unwrap_or(VerbatimTags::Indented);
        Some(Habits { file, book, old_step, style, verbatim, exceptions: Exceptions::default() })
    }

    /// Those that are laid out with the step.
    fn sources(&self) -> impl Iterator<Item = &'h Tally<'a>> {
        [self.file, self.book].into_iter().filter(|tally| tally.step() == Some(self.old_step))
    }

    fn offset(&self, position: Position, parent: &'a str) -> isize {
        let step = self.style.indent as isize;
        let learnt = self.sources().find_map(|tally| tally.offset_in(position, parent));
        let learnt = learnt.or_else(|| self.sources().find_map(|tally| tally.offset(position)));
        let scaled = |offset: isize| match self.old_step {
            old if old == self.style.indent || offset == AT_MARGIN => Some(offset),
            old => (offset * step).checked_div(old as isize),
        };
        learnt.and_then(scaled).unwrap_or(position.steps * step)
    }

    fn joins(&self, pair: Pair<'a>) -> bool {
        self.sources().any(|tally| tally.joins(pair))
    }

    /// The column for a line that starts with a piece. `old` is `None` for a new line.
    fn column(&self, cut: &Cut<'a>, piece: Piece, start: Start, old: Option<usize>) -> usize {
        match start {
            Start::Free => old.unwrap_or(0),
            Start::Loose { .. } if old == Some(0) => 0,
            Start::Loose { shift } => old.unwrap_or(0).saturating_add_signed(shift),
            Start::Listing { .. } if self.verbatim == VerbatimTags::Margin => 0,
            Start::Listing { anchor, position } | Start::Measured { anchor, position } => {
                let scope = piece.owner();
                let mut offset = self.offset(position, cut.scopes[scope].name);
                if !position.is_end_tag && self.old_step == self.style.indent {
                    let old = old.map(|old| old as isize + anchor.shift - anchor.column as isize);
                    offset = self.exceptions.offset(scope, offset, old);
                }
                anchor.column.saturating_add_signed(offset)
            }
        }
    }
}

/// `rules` are those of the whole file, and `confined` those of the lines to be formatted. `None`
/// if neither the file nor its book has been laid out.
pub(crate) fn edits<'a>(
    cut: &Cut<'a>,
    [rules, confined]: [&[Rule]; 2],
    source: &Source,
    book: &Tally<'a>,
    style: &Style,
) -> Option<Vec<Edit>> {
    let old = gaps_of(&cut.pieces, &source.text);
    let mut gaps = old.clone();
    // To format a range is to ask for its lines to be moved, so the other lines are the model.
    let unselected = |(&rule, &selected)| if selected == Rule::Keep { rule } else { Rule::Keep };
    let others: Vec<_> = rules.iter().zip(confined).map(unselected).collect();
    let has_model = rules != confined
        && Habits::new(&Tally::of(cut, &source.text, &others, &gaps), book, style).is_some();
    let rules = if has_model { &others } else { rules };
    for _ in 0..MAX_ROUNDS {
        let file = Tally::of(cut, &source.text, rules, &gaps);

        let exceptions = Exceptions::find(cut, &source.text, rules, &gaps);
        let habits = Habits { exceptions, ..Habits::new(&file, book, style)? };
        let next = lay_out(cut, confined, source, &gaps, &habits);
        if next == gaps {
            break;
        }
        gaps = next;
    }
    let changed = cut.pieces.iter().zip(old.iter().zip(gaps)).filter(|(_, (old, new))| *old != new);
    let edit = |(piece, (old, new)): (&Piece, (&Cow<'_, str>, Cow<'_, str>))| {
        let end = piece.span.start as usize;
        Edit::replace(Location::new(source.file, end - old.len(), end), new)
    };
    Some(changed.map(edit).collect())
}

/// The rule for a gap when line ends stay where they are.
fn gentle<'a>(cut: &Cut<'a>, index: usize, rule: Rule, gap: &str, habits: &Habits<'_, 'a>) -> Rule {
    match (rule, level_of(rule)) {
        (_, Some(level)) if indentation_of(gap).is_some() => Rule::Break { lines: 1, level },
        (Rule::Break { .. }, _) if !habits.joins(Pair::before(cut, index)) => rule,
        _ if rule.may_fill() && cut.is_in_paragraph(cut.pieces[index]) => rule,
        _ => Rule::Keep,
    }
}

/// What is left of a line from some piece on.
#[derive(Clone, Copy, Default)]
struct Rest {
    length: usize,
    /// The next line goes on with the same text.
    is_followed: bool,
}

fn rests(pieces: &[Piece], rules: &[Rule], gaps: &Gaps<'_>, text: &str) -> Vec<Rest> {
    let mut rests = vec![Rest::default(); pieces.len()];
    let mut after = Rest::default();
    for (index, piece) in pieces.iter().enumerate().rev() {
        let written = piece.span.of(text);
        rests[index] = match written.split_once(['\n', '\r']) {
            Some((first_line, _)) => Rest { length: advance(0, first_line), is_followed: false },
            None => Rest { length: advance(0, written) + after.length, ..after },
        };
        after = match indentation_of(&gaps[index]) {
            Some(_) => Rest { length: 0, is_followed: matches!(rules[index], Rule::Fill { .. }) },
            None => Rest { length: gaps[index].len() + rests[index].length, ..rests[index] },
        };
    }
    rests
}

fn lay_out<'t, 'a>(
    cut: &Cut<'a>,
    rules: &[Rule],
    source: &Source,
    gaps: &Gaps<'t>,
    habits: &Habits<'_, 'a>,
) -> Gaps<'t> {
    let text = source.text.as_str();
    let pieces = &cut.pieces;
    let rests = rests(pieces, rules, gaps, text);
    let rules: Vec<_> =
        (0..pieces.len()).map(|at| gentle(cut, at, rules[at], &gaps[at], habits)).collect();
    let mut lines = Lines::new(cut, text);
    let mut new_gaps = Vec::with_capacity(gaps.len());
    let mut column = 0;
    for (index, (&piece, gap)) in pieces.iter().zip(gaps).enumerate() {
        let old = indentation_of(gap);
        let mut column_at =
            |level: usize| habits.column(cut, piece, lines.start(piece, level), old);
        let line_break = |to: usize| {
            let line_ends = gap.rfind(['\n', '\r']).map_or(source.line_end(), |end| &gap[..=end]);
            Cow::Owned(line_ends.to_owned() + &habits.style.indentation(to))
        };
        let new = match rules[index] {
            Rule::Keep | Rule::Space => gap.clone(),
            Rule::Break { level, .. } => match column_at(level) {
                to if Some(to) == old => gap.clone(),
                to => line_break(to),
            },
            Rule::Fill { spaces, level, .. } => {
                let space = if gap == "  " { gap.clone() } else { Cow::Borrowed(&"  "[..spaces]) };
                let start = column + space.len();
                let end =
                    unbroken_end(start, &pieces[index..], &rules[index..], TightGaps::Hold, text);
                let Rest { length, is_followed } = rests[index];
                let width = habits.style.width;
                let is_last_chance = is_followed && start + length < end + MIN_REMAINDER;
                let must_break = start + length > width && (end > width || is_last_chance);
                let margin = must_break.then(|| column_at(level));
                match margin.filter(|&margin| column > margin && end > margin + MIN_TEXT_WIDTH) {
                    Some(margin) => line_break(margin),
                    None => space,
                }
            }
        };
        let shift = |column: usize| old.map_or(0, |old| column as isize - old as isize);
        lines.pass(index, &new, |column| Line { column, shift: shift(column) });
        column = advance(advance(column, &new), piece.span.of(text));
        new_gaps.push(new);
    }
    new_gaps
}
