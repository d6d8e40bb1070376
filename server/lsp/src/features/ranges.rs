//! Folding ranges and selection ranges.

use markup::Span;
use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

/// Clients' JSON parsers have limits on nesting.
const MAX_SELECTIONS: usize = 64;

pub fn folds(snapshot: &Snapshot) -> Option<Vec<FoldingRange>> {
    let mut folds = ide::folds(&snapshot.book, snapshot.file);
    if let Some(most) = snapshot.abilities.max_folds.filter(|&most| most < folds.len()) {
        folds.sort_by_key(|fold| fold.depth);
        folds.truncate(most);
        folds.sort_by_key(|fold| fold.first);
    }
    let convert = |fold: ide::Fold| FoldingRange {
        start_line: fold.first as u32,
        end_line: fold.last as u32,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    Some(folds.into_iter().map(convert).collect())
}

pub fn selections(snapshot: &Snapshot, positions: &[Position]) -> Vec<SelectionRange> {
    let link = |span, parent: Option<_>| SelectionRange {
        range: snapshot.positions.range(span),
        parent: parent.map(Box::new),
    };
    let chain = |&position: &Position| {
        let offset = snapshot.positions.offset(position);
        let outermost_first =
            ide::selections(&snapshot.parsed(), offset).into_iter().take(MAX_SELECTIONS).rev();
        outermost_first
            .fold(None, |parent, span| Some(link(span, parent)))
            .unwrap_or_else(|| link(Span::new(offset, offset), None))
    };
    positions.iter().map(chain).collect()
}
