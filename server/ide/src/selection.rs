//! The spans that a growing selection passes through: tokens from the syntax tree, elements from
//! the book.

use markup::{Span, chars};

use crate::parsed::Parsed;

/// Innermost first, each larger than the one before.
pub fn selections(parsed: &Parsed<'_>, offset: usize) -> Vec<Span> {
    let Parsed { book, file, text, tree } = *parsed;
    let is_letter = |c: char| c.is_alphanumeric();
    let word = Span::new(
        text[..offset].trim_end_matches(is_letter).len(),
        text.len() - text[offset..].trim_start_matches(is_letter).len(),
    );
    let innermost = book.element_at(file, offset);
    let mut spans = vec![word];
    // The tree's elements are blind to omitted tags, so only its smaller pieces are taken.
    let is_piece = |span: &Span| {
        let piece = span.of(text);
        innermost.is_none() || piece.starts_with("<!") || !piece.chars().skip(1).any(|c| c == '<')
    };
    spans.extend(tree.enclosing_spans(offset).into_iter().take_while(is_piece));
    for element in std::iter::successors(innermost, |node| node.parent())
        .take_while(|node| node.start_tag().file == file)
    {
        let whole = element.location().span;
        let end_tag = element.end_tag().filter(|tag| tag.file == file);
        let start = element.start_tag().span.end;
        spans.extend([
            Span { start, end: end_tag.map_or(whole.end, |tag| tag.span.start).max(start) },
            whole,
        ]);
    }
    spans.push(Span::new(0, text.len()));
    let mut chain: Vec<Span> = Vec::new();
    for span in
        spans.into_iter().filter(|span| span.touches(offset) && !chars::is_blank(span.of(text)))
    {
        if chain.last().is_none_or(|inner| {
            *inner != span && span.start <= inner.start && inner.end <= span.end
        }) {
            chain.push(span);
        }
    }
    chain
}

#[cfg(test)]
mod tests {
    use crate::testing::{SGML, with};

    #[test]
    fn a_selection_grows_by_true_nesting() {
        with(
            &format!("{SGML}<article><para>a<para><xref linkend='b'>c d$0e</para></article>"),
            |_, parsed, offset| {
                let found: Vec<_> = super::selections(parsed, offset)
                    .iter()
                    .map(|span| span.of(parsed.text))
                    .collect();
                assert_eq!(
                    found[..4],
                    ["de", "c de", "<xref linkend='b'>c de", "<para><xref linkend='b'>c de</para>"]
                );
                assert_eq!(found.len(), 7);
            },
        );
    }
}
