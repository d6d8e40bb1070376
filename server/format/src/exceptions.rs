//! Long stretches that a project has indented otherwise than it usually does. To move them would
//! bury a change in noise, so they stay, and new lines among them follow them.

use rustc_hash::FxHashMap;

use crate::gaps::Rule;
use crate::lines::{Line, Lines, Start, indentation_of, level_of};
use crate::pieces::{Cut, Kind};

const MIN_LINES: usize = 12;
/// Content in the column of its parent's tags is mostly a wrapping that is not finished.
const MIN_UNINDENTED_LINES: usize = 40;

/// By scope, how many lines depend on each offset at which its content starts.
#[derive(Default)]
pub(crate) struct Exceptions(FxHashMap<usize, Vec<(isize, usize)>>);

impl Exceptions {
    pub fn find(cut: &Cut<'_>, text: &str, rules: &[Rule], gaps: &[impl AsRef<str>]) -> Exceptions {
        let columns: Vec<_> = gaps.iter().map(|gap| indentation_of(gap.as_ref())).collect();
        let mut lines_in = vec![0; cut.scopes.len()];
        for (index, piece) in cut.pieces.iter().enumerate() {
            lines_in[piece.owner()] +=
                usize::from(columns[index].and(level_of(rules[index])).is_some());
        }
        for (index, scope) in cut.scopes.iter().enumerate().skip(1).rev() {
            lines_in[scope.parent] += lines_in[index];
        }
        let mut exceptions = Exceptions::default();
        let mut lines = Lines::new(cut, text);
        for (index, &piece) in cut.pieces.iter().enumerate() {
            if let Some((column, level)) = columns[index].zip(level_of(rules[index]))
                && let Start::Measured { anchor, position } = lines.start(piece, level)
                && !position.is_end_tag
            {
                let inner = if let Kind::Open(scope) = piece.kind { lines_in[scope] } else { 0 };
                exceptions.add(piece.owner(), column as isize - anchor.column as isize, 1 + inner);
            }
            lines.pass(index, gaps[index].as_ref(), |column| Line { column, shift: 0 });
        }
        exceptions
    }

    fn add(&mut self, scope: usize, offset: isize, lines: usize) {
        let groups = self.0.entry(scope).or_default();
        match groups.iter_mut().find(|(known, _)| *known == offset) {
            Some((_, count)) => *count += lines,
            None => groups.push((offset, lines)),
        }
    }

    /// The offset for a line in `scope`, which has the offset `old` unless it is new.
    pub fn offset(&self, scope: usize, usual: isize, old: Option<isize>) -> isize {
        let is_settled = |&&(offset, lines): &&(isize, usize)| match offset {
            _ if offset == usual => true,
            0 => lines >= MIN_UNINDENTED_LINES,
            _ => offset > 0 && lines >= MIN_LINES,
        };
        let settled = || self.0.get(&scope).into_iter().flatten().filter(is_settled);
        let own = settled().find(|(offset, _)| Some(*offset) == old);
        own.or(settled().max_by_key(|(_, lines)| *lines)).map_or(usual, |(offset, _)| *offset)
    }
}
