//! What can be folded: elements by their true nesting, comments, ignored sections and the internal
//! subset.

use book::{Book, NodeKind};
use markup::{FileId, Span};

/// Lines are counted from 0, and `first` stays in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub first: usize,
    pub last: usize,
    pub is_comment: bool,
    pub depth: usize,
}

/// In order, and at most one for a line.
pub fn folds(book: &Book, file: FileId) -> Vec<Fold> {
    let Some(source) = book.source(file) else { return Vec::new() };
    // A fold stops short of a closing delimiter that starts its line, as what follows that must
    // stay in view.
    let fold = |span: Span, is_comment, depth| {
        let end = span.start as usize + source.text.get(span.range())?.trim_end().len();
        let first = source.lines().line_of(span.start as usize);
        let last = source.lines().line_of(end);
        (first < last).then_some(Fold { first, last, is_comment, depth })
    };
    let doctype = book.doctype_of(file).filter(|doctype| doctype.head.file == file);
    let subset = doctype
        .and_then(|it| fold(Span::new(it.head.span.start as usize, it.subset_end?), false, 0));
    let ignored =
        book.dtd_of(file).ignored_sections().iter().filter(|section| section.file == file);
    let nodes = book.nodes_in(file).filter(|node| {
        !node.is_text() && !node.is_from_entity() && !node.start_tag().span.is_empty()
    });
    let nodes = nodes.filter_map(|node| {
        let span = node.location().span;
        let end =
            node.end_tag().filter(|tag| tag.file == file).map_or(span.end, |tag| tag.span.start);
        fold(Span { end, ..span }, node.kind() == NodeKind::Comment, node.depth())
    });
    let mut all: Vec<_> = subset
        .into_iter()
        .chain(ignored.filter_map(|it| fold(it.span, false, 1)))
        .chain(nodes)
        .collect();
    all.sort_by_key(|fold| fold.first);
    all.dedup_by_key(|fold| fold.first);
    all
}

#[cfg(test)]
mod tests {
    use crate::testing::{LINUXDOC, with};

    #[test]
    fn omitted_end_tags_end_folds_too() {
        let text = format!(
            "{LINUXDOC}\n<sect>A\n<p><verb>\na\n</verb>\n\n<sect>B\n<!--\nb\n-->\n<p>c\n</article>"
        );
        let found = with(&text, |_, parsed, _| super::folds(parsed.book, parsed.file));
        let found: Vec<_> =
            found.iter().map(|fold| (fold.first, fold.last, fold.is_comment)).collect();
        assert_eq!(
            found,
            [(0, 10, false), (1, 4, false), (2, 4, false), (6, 10, false), (7, 9, true)]
        );
    }
}
