//! The ids in an XPointer.

use crate::{Span, chars};

/// The ids that a pointer names.
pub fn pointer_ids(pointer: &str) -> Vec<Span> {
    let name_at = |at: usize| Span::new(at, chars::name_end(pointer, at));
    if chars::is_name(pointer) {
        return vec![name_at(0)];
    }
    let openings = ["element(", "id('", "id(\"", "id='", "id=\""];
    let spans = openings
        .iter()
        .flat_map(|opening| pointer.match_indices(opening))
        .map(|(at, opening)| name_at(at + opening.len()));
    spans.filter(|span| !span.is_empty()).collect()
}
