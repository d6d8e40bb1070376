//! What each token is, for colours. Grammars can tell the syntax; only the book can tell ids, links
//! and dead text.

use grammar::{Token, TokenKind};
use markup::Span;

use crate::inactive::inactive_spans;
use crate::parsed::Parsed;

/// Editors ask for all of a file's tokens after each edit, so a larger file gets only what its
/// grammar cannot tell.
const MAX_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Element,
    Attribute,
    Value,
    Id,
    Link,
    Entity,
    Declared,
    Keyword,
    Instruction,
    Character,
    Comment,
    Inactive,
}

/// Those that overlap `range`, in order. They do not overlap each other.
pub fn meanings(parsed: &Parsed<'_>, range: Span) -> Vec<(Span, Meaning)> {
    let Parsed { book, file, .. } = *parsed;
    let in_range = |span: &Span| span.end > range.start && span.start < range.end;
    let inactive: Vec<_> = inactive_spans(book, file).into_iter().filter(in_range).collect();
    let names =
        book.occurrences_in(file).filter(|found| found.kind.is_id() || found.kind.is_link());
    let mut names: Vec<_> = names
        .map(|found| (found.location.span, found.kind.is_id()))
        .filter(|(span, _)| in_range(span))
        .collect();
    names.sort_unstable();
    let dead = inactive.iter().map(|&span| (span, Meaning::Inactive));
    if parsed.text.len() > MAX_BYTES {
        names.dedup_by(|next, kept| next.0.start < kept.0.end);
        let names = names.into_iter().filter(|(span, _)| !overlaps(&inactive, *span));
        return in_order(
            names
                .map(|(span, is_id)| (span, if is_id { Meaning::Id } else { Meaning::Link }))
                .chain(dead),
        );
    }
    // In SGML, only the DTD knows that `<b>` in a verbatim element is text.
    let mut texts = Vec::new();
    if parsed.is_sgml() {
        let nodes = book.nodes_in(file).filter(|node| node.is_text() && !node.is_from_entity());
        texts.extend(nodes.map(|node| node.start_tag().span).filter(in_range));
    }
    let meaning = |Token { span, kind }: Token| {
        let is_reference =
            matches!(kind, TokenKind::EntityReference | TokenKind::CharacterReference);
        if overlaps(&inactive, span) || (!is_reference && overlaps(&texts, span)) {
            return None;
        }
        let name = names
            .get(names.partition_point(|(name, _)| name.start < span.start))
            .filter(|(name, _)| name.end <= span.end);
        let meaning = match (kind, name) {
            (TokenKind::Value, Some((_, true))) => Meaning::Id,
            (TokenKind::Value, Some((_, false))) => Meaning::Link,
            _ => of_syntax(kind)?,
        };
        Some((span, meaning))
    };
    in_order(parsed.tree.tokens(range.range()).into_iter().filter_map(meaning).chain(dead))
}

fn in_order(meanings: impl Iterator<Item = (Span, Meaning)>) -> Vec<(Span, Meaning)> {
    let mut all: Vec<_> = meanings.collect();
    all.sort_by_key(|(span, _)| *span);
    all
}

fn overlaps(sorted: &[Span], span: Span) -> bool {
    sorted
        .get(sorted.partition_point(|other| other.end <= span.start))
        .is_some_and(|other| other.start < span.end)
}

fn of_syntax(kind: TokenKind) -> Option<Meaning> {
    Some(match kind {
        TokenKind::Delimiter | TokenKind::Cdata => return None,
        TokenKind::ElementName | TokenKind::Name => Meaning::Element,
        TokenKind::AttributeName => Meaning::Attribute,
        TokenKind::Value => Meaning::Value,
        TokenKind::EntityReference | TokenKind::ParameterReference => Meaning::Entity,
        TokenKind::CharacterReference => Meaning::Character,
        TokenKind::Comment => Meaning::Comment,
        TokenKind::ProcessingInstruction => Meaning::Instruction,
        TokenKind::Keyword => Meaning::Keyword,
        TokenKind::DeclaredName => Meaning::Declared,
    })
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};
    use markup::Span;

    use crate::testing::{DOCBOOK5, LINUXDOC, with};

    /// From the cursor on.
    fn check(text: &str, expected: Expect) {
        with(text, |_, parsed, offset| {
            let all = super::meanings(parsed, Span::new(offset, parsed.text.len()));
            let described: Vec<_> = all
                .iter()
                .map(|(span, meaning)| format!("{meaning:?}({})", span.of(parsed.text)))
                .collect();
            expected.assert_eq(&described.join(" "));
        });
    }

    #[test]
    fn a_large_file_gets_only_what_the_book_knows() {
        let filler = "word ".repeat(super::MAX_BYTES / 5);
        check(
            &format!(
                "{LINUXDOC}<sect>S<p>{filler}$0<label id=a><ref id='a' name=b><![IGNORE[<f>]]>"
            ),
            expect!["Id(a) Link(a) Inactive(<f>)"],
        );
    }

    #[test]
    fn the_book_tells_names_text_and_dead_text() {
        check(
            &format!(
                "{LINUXDOC}<sect>S$0<label id=a><p><ref id='a' name=b><verb><c d=e>&amp;</verb><![IGNORE[<f>]]>"
            ),
            expect![
                "Element(label) Attribute(id) Id(a) Element(p) Element(ref) Attribute(id) Link('a') Attribute(name) Value(b) Element(verb) Entity(&amp;) Element(verb) Keyword(IGNORE) Inactive(<f>)"
            ],
        );
        let profile = "//- docbook-ls.toml\nprofile = 'a'\n[profiles.a]\nos = 'bsd'";
        check(
            &format!("{DOCBOOK5}$0<para os='mac'>x<phrase os='mac'/></para></article>\n{profile}"),
            expect!["Inactive(<para os='mac'>x<phrase os='mac'/></para>) Element(article)"],
        );
    }
}
