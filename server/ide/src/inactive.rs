//! Text that is not part of the book: ignored sections, and what the profile leaves out.

use book::{Book, NameKind};
use markup::{FileId, Span};

/// In order, and none inside another.
pub fn inactive_spans(book: &Book, file: FileId) -> Vec<Span> {
    let content = book
        .occurrences_in(file)
        .filter(|found| found.kind == NameKind::Inactive)
        .map(|found| found.location);
    let declarations =
        book.dtd_of(file).ignored_sections().iter().copied().filter(|section| section.file == file);
    let mut spans: Vec<_> = content
        .chain(declarations)
        .map(|location| location.span)
        .filter(|span| !span.is_empty())
        .collect();
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        kept.end = if overlaps { kept.end.max(next.end) } else { kept.end };
        overlaps
    });
    spans
}
