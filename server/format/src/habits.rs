//! How a text is laid out already: counts of what its lines do, and what follows from them.

use std::collections::BTreeMap;

use book::config::VerbatimTags;
use rustc_hash::FxHashMap;

use crate::gaps::Rule;
use crate::layout::advance;
use crate::lines::{Line, Lines, Position, Start, indentation_of, level_of};
use crate::pieces::{Cut, Kind, Piece};
use crate::style::TAB_WIDTH;

/// The widths that projects fill to. Longer lines mean that there is no limit.
const WIDTHS: [usize; 8] = [70, 80, 90, 100, 110, 120, 140, 160];
/// A width is too small if longer lines hold this many hundredths of the running text.
const OVERFLOW_PERCENT: usize = 12;
/// A width that no line exceeds needs fewer lines near it, so that formatting does not lower it.
const FILLED_PERCENT: usize = 3;
/// Fewer lines than this are no habit.
const MIN_LINES: usize = 3;
/// A short text without indentation has not been laid out, but a long one is meant to be flat.
const MIN_FLAT_LINES: usize = 20;
/// Two tags may share a line if they do so this many times in a hundred.
const JOINED_PERCENT: usize = 15;

/// The offset of text that starts in column 0, however far its element is indented.
pub(crate) const AT_MARGIN: isize = isize::MIN;

/// How often each offset from the anchor occurs.
#[derive(Clone, Default)]
struct Offsets(BTreeMap<isize, usize>);

impl Offsets {
    fn add(&mut self, offset: isize, count: usize) {
        *self.0.entry(offset).or_default() += count;
    }

    fn merge(&mut self, other: &Offsets) {
        other.0.iter().for_each(|(&offset, &count)| self.add(offset, count));
    }

    /// The commonest offset and its count.
    fn commonest(&self) -> Option<(isize, usize)> {
        self.0.iter().map(|(&offset, &count)| (offset, count)).max_by_key(|(_, count)| *count)
    }

    /// The offset that a clear majority has.
    fn habit(&self, min_count: usize) -> Option<isize> {
        let (offset, count) = self.commonest()?;
        (count >= min_count && count * 3 >= self.total() * 2).then_some(offset)
    }

    fn total(&self) -> usize {
        self.0.values().sum()
    }
}

/// How often something is so, of the times that it could be.
#[derive(Clone, Copy, Default)]
struct Share {
    count: usize,
    total: usize,
}

impl Share {
    fn add(&mut self, is_so: bool) {
        self.merge(Share { count: is_so.into(), total: 1 });
    }

    fn merge(&mut self, other: Share) {
        self.count += other.count;
        self.total += other.total;
    }

    fn is_usual(self) -> Option<bool> {
        (self.total > 0).then_some(self.count * 2 >= self.total)
    }
}

/// A piece, as far as sharing a line goes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side<'a> {
    StartTag(&'a str),
    EndTag(&'a str),
    Other,
}

/// The two sides of a gap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Pair<'a>(Side<'a>, Side<'a>);

impl<'a> Pair<'a> {
    pub fn before(cut: &Cut<'a>, index: usize) -> Pair<'a> {
        let side = |piece: Piece| match piece.kind {
            Kind::Open(scope) | Kind::Attribute(scope) => Side::StartTag(cut.scopes[scope].name),
            Kind::Close(scope) => Side::EndTag(cut.scopes[scope].name),
            Kind::Word | Kind::Aside => Side::Other,
        };
        Pair(side(cut.pieces[index.saturating_sub(1)]), side(cut.pieces[index]))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Tally<'a> {
    steps: Offsets,
    by_position: FxHashMap<Position, Offsets>,
    by_parent: FxHashMap<(Position, &'a str), Offsets>,
    /// Of the gaps that the fixed style always breaks.
    joined: FxHashMap<Pair<'a>, Share>,
    broken: Share,
    at_margin: Share,
    tabbed: Share,
    /// How many lines of running text need each of `WIDTHS`, or more than the last.
    lines_by_width: [usize; WIDTHS.len() + 1],
    text_bytes: usize,
}

impl<'a> Tally<'a> {
    /// `gaps` has the white space before each piece.
    pub fn of(cut: &Cut<'a>, text: &str, rules: &[Rule], gaps: &[impl AsRef<str>]) -> Tally<'a> {
        let mut tally = Tally::default();
        let mut lines = Lines::new(cut, text);
        let mut column = 0;
        let mut may_break = false;
        for (index, (&piece, &rule)) in cut.pieces.iter().zip(rules).enumerate() {
            let gap = gaps[index].as_ref();
            let own_column = indentation_of(gap);
            if let Rule::Break { .. } = rule {
                tally.joined.entry(Pair::before(cut, index)).or_default().add(own_column.is_none());
                tally.broken.add(own_column.is_some());
            }
            if let Some((own, level)) = own_column.zip(level_of(rule)) {
                tally.count_indentation(
                    lines.start(piece, level),
                    own,
                    cut.scopes[piece.owner()].name,
                );
                if own >= TAB_WIDTH {
                    tally.tabbed.add(gap.contains('\t'));
                }
            }
            lines.pass(index, gap, |column| Line { column, shift: 0 });
            let written = piece.span.of(text);
            let is_running_text = cut.is_in_paragraph(piece);
            if own_column.is_some() && std::mem::take(&mut may_break) {
                tally.count_line(column);
            }
            may_break |= own_column.is_none() && is_running_text && rule.may_fill();
            may_break &= !written.contains(['\n', '\r']);
            tally.text_bytes += if is_running_text { written.len() } else { 0 };
            column = advance(advance(column, gap), written);
        }
        tally
    }

    fn count_line(&mut self, length: usize) {
        self.lines_by_width[WIDTHS.partition_point(|&width| width < length)] += 1;
    }

    fn count_indentation(&mut self, start: Start, column: usize, parent: &'a str) {
        match start {
            Start::Free | Start::Loose { .. } => {}
            Start::Listing { anchor, .. } if anchor.column == 0 => {}
            Start::Listing { .. } => self.at_margin.add(column == 0),
            Start::Measured { anchor, position } => {
                let is_at_margin = column == 0 && anchor.column > 0 && !position.among_elements;
                let offset =
                    if is_at_margin { AT_MARGIN } else { column as isize - anchor.column as isize };
                if offset < 0 && position.steps >= 0 && !is_at_margin {
                    return;
                }
                self.by_position.entry(position).or_default().add(offset, 1);
                self.by_parent.entry((position, parent)).or_default().add(offset, 1);
                if position.is_plain_step() && offset >= 0 {
                    self.steps.add(offset, 1);
                }
            }
        }
    }

    pub fn merge(&mut self, other: &Tally<'a>) {
        self.steps.merge(&other.steps);
        for (&key, offsets) in &other.by_position {
            self.by_position.entry(key).or_default().merge(offsets);
        }
        for (&key, offsets) in &other.by_parent {
            self.by_parent.entry(key).or_default().merge(offsets);
        }
        for (&pair, &share) in &other.joined {
            self.joined.entry(pair).or_default().merge(share);
        }
        self.broken.merge(other.broken);
        self.at_margin.merge(other.at_margin);
        self.tabbed.merge(other.tabbed);
        self.lines_by_width
            .iter_mut()
            .zip(other.lines_by_width)
            .for_each(|(own, more)| *own += more);
        self.text_bytes += other.text_bytes;
    }

    /// `None` if the text has not been laid out.
    pub fn step(&self) -> Option<usize> {
        let (step, count) = self.steps.commonest()?;
        let is_laid_out = self.broken.count * 3 >= self.broken.total;
        (is_laid_out && (step > 0 || count >= MIN_FLAT_LINES)).then_some(step.unsigned_abs())
    }

    /// Whether the step is so clear that the rest of the book need not be asked.
    pub fn has_own_step(&self) -> bool {
        let total = self.steps.total();
        self.steps.commonest().is_some_and(|(_, count)| count == total || count >= MIN_FLAT_LINES)
    }

    /// `usize::MAX` if lines are as long as their paragraphs.
    pub fn width(&self) -> Option<usize> {
        let longer = |index: usize| self.lines_by_width[index..].iter().sum::<usize>();
        let is_needed = |&index: &usize| {
            let percent = if longer(index + 1) == 0 { FILLED_PERCENT } else { OVERFLOW_PERCENT };
            let bytes = longer(index) * WIDTHS[index.saturating_sub(1)];
            longer(index) >= MIN_LINES && bytes * 100 >= self.text_bytes * percent
        };
        let index = (0..self.lines_by_width.len()).rfind(is_needed)?;
        let has_few_lines = index == 0 && longer(0) < MIN_FLAT_LINES;
        (!has_few_lines).then(|| WIDTHS.get(index).copied().unwrap_or(usize::MAX))
    }

    pub fn verbatim_tags(&self) -> Option<VerbatimTags> {
        let is_margin = self.at_margin.is_usual()?;
        Some(if is_margin { VerbatimTags::Margin } else { VerbatimTags::Indented })
    }

    pub fn uses_tabs(&self) -> Option<bool> {
        self.tabbed.is_usual()
    }

    /// How far a line in this position of this element is indented from its anchor.
    pub fn offset_in(&self, position: Position, parent: &'a str) -> Option<isize> {
        self.by_parent.get(&(position, parent))?.habit(MIN_LINES)
    }

    /// As `offset_in`, for any element.
    pub fn offset(&self, position: Position) -> Option<isize> {
        let min_count = if position.is_end_tag { MIN_LINES } else { 1 };
        let offset = self.by_position.get(&position)?.habit(min_count)?;
        (!position.is_plain_step() && offset != AT_MARGIN).then_some(offset)
    }

    pub fn joins(&self, pair: Pair<'a>) -> bool {
        self.joined.get(&pair).is_some_and(|share| {
            share.count >= 2 && share.count * 100 >= share.total * JOINED_PERCENT
        })
    }
}
