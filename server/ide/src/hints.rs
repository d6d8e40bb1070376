//! The words that a cross-reference will show, beside its tag.

use book::{Book, Node};
use labels::Labels;
use markup::{FileId, Span, chars, wording};
use vocabulary::Trait;

/// Each with the offset after its element.
pub fn link_texts(book: &Book, file: FileId, range: Span) -> Vec<(usize, String)> {
    let is_generated = |node: &Node<'_>| {
        let is_link = node.has_trait(Trait::CrossReference);
        is_link
            && !node.is_from_entity()
            && node.first_child().is_none()
            && node.attribute("name").is_none()
    };
    let in_range = |node: &Node<'_>| range.touches(node.location().span.end as usize);
    let mut labels = Labels::new(book);
    let hint = |link| {
        Some((
            Node::location(link).span.end as usize,
            wording::excerpt(&chars::collapse(&labels.xref_text(link)?)),
        ))
    };
    book.nodes_in(file)
        .filter(is_generated)
        .filter(in_range)
        .filter_map(hint)
        .filter(|(_, text)| !text.is_empty())
        .collect()
}

#[cfg(test)]
mod tests {
    use markup::Span;

    use crate::testing::{XML, with};

    #[test]
    fn only_links_without_words_of_their_own_get_a_hint() {
        let links = "<xref linkend='a'/>$0<xref linkend='none'/><link linkend='a'>here</link>";
        with(
            &format!(
                "{XML}<article><sect1 id='a'><title>Use</title><para>{links}</para></sect1></article>"
            ),
            |_, parsed, offset| {
                let hints = |end| super::link_texts(parsed.book, parsed.file, Span::new(0, end));
                assert_eq!(
                    hints(parsed.text.len())
                        .iter()
                        .map(|(at, text)| (*at, text.replace('\u{A0}', " ")))
                        .collect::<Vec<_>>(),
                    [(offset, "Section 1, “Use”".to_owned())]
                );
                assert_eq!(hints(offset - 1), []);
            },
        );
    }
}
