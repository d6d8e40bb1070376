//! The two tags of an element: editing them together, and supplying the second.

use book::{Dialect, Node};
use grammar::Cursor;
use markup::{Location, Span, chars};
use schema::dtd::{Content, Element};

use crate::insertion::Insertion;
use crate::parsed::Parsed;

/// The names in the start and end tag, if the cursor is in one and they are written alike.
pub fn tag_names(parsed: &Parsed<'_>, offset: usize) -> Option<[Span; 2]> {
    let element =
        parsed.book.element_at(parsed.file, offset).filter(|element| !element.is_from_entity())?;
    let name = |tag: Location, opener: &str| {
        let start = tag.span.start as usize + opener.len();
        let is_written = tag.file == parsed.file && tag.span.of(parsed.text).starts_with(opener);
        is_written.then(|| Span::new(start, chars::name_end(parsed.text, start)))
    };
    let names = [name(element.start_tag(), "<")?, name(element.end_tag()?, "</")?];
    let alike = names[0].of(parsed.text) == names[1].of(parsed.text) && !names[0].is_empty();
    (alike && names.iter().any(|name| name.touches(offset))).then_some(names)
}

/// What to insert after a `>` or `</` that has just been typed.
pub fn close_tag(parsed: &Parsed<'_>, offset: usize) -> Option<Insertion> {
    let (before, after) = parsed.text.split_at(offset);
    if before.ends_with("</")
        && matches!(parsed.cursor(offset), Cursor::EndTagName { name, .. } if name.text.is_empty())
    {
        let name = open_names(parsed, offset - 2).into_iter().next()?;
        return Some(Insertion::of(&if after.starts_with('>') {
            name
        } else {
            format!("{name}>")
        }));
    }
    let tag = before.strip_suffix('>').filter(|tag| !tag.ends_with('/'))?;
    let is_just_typed = |element: &Node<'_>| {
        element.start_tag().file == parsed.file && element.start_tag().span.end as usize == offset
    };
    let element = parsed.book.element_at(parsed.file, tag.len()).filter(is_just_typed)?;
    // An element nested in its namesake takes that one's end tag.
    let mut namesakes = [element]
        .into_iter()
        .chain(element.ancestors())
        .filter(|node| node.name() == element.name());
    if !namesakes.any(|node| node.end_tag().is_none())
        || !takes_end_tag(parsed, element.written_name())
    {
        return None;
    }
    let mut closing = Insertion::default();
    closing.last_stop().push(&format!("</{}>", spelling(parsed, element)));
    Some(closing)
}

fn declaration<'a>(parsed: &Parsed<'a>, name: &str) -> Option<&'a Element> {
    let dtd = parsed.book.dtd();
    Some(dtd.declaration(dtd.element_named(name)?))
}

/// SGML forbids one for an EMPTY element, and LinuxDoc's writers leave out all that they may.
pub(crate) fn takes_end_tag(parsed: &Parsed<'_>, name: &str) -> bool {
    let omitted =
        |element: &Element| element.omit_end && parsed.book.dialect() == Dialect::LinuxDoc;
    !parsed.is_sgml()
        || declaration(parsed, name)
            .is_none_or(|element| element.content != Content::Empty && !omitted(element))
}

/// The name as its start tag has it.
fn spelling(parsed: &Parsed<'_>, element: Node<'_>) -> String {
    let head = element.head();
    let source = parsed.book.source(head.file);
    let written =
        source.as_ref().and_then(|source| source.text.get(head.span.range())?.strip_prefix('<'));
    written
        .filter(|name| name.eq_ignore_ascii_case(element.written_name()))
        .unwrap_or(element.written_name())
        .to_owned()
}

/// The names that an end tag at `offset` could have, the likeliest first. XML allows only one.
pub(crate) fn open_names(parsed: &Parsed<'_>, offset: usize) -> Vec<String> {
    let Some(place) = parsed.book.place(parsed.file, offset) else { return Vec::new() };
    let mut names = Vec::new();
    let mut unlikely = Vec::new();
    for (element, name) in
        std::iter::successors(place.parent(), |node| node.parent()).zip(place.closable())
    {
        // An outer element that is closed further on is not what the writer means.
        let awaits = Some(element) == place.parent()
            || element.end_tag().is_none_or(|tag| tag.span.start as usize == offset);
        let is_likely =
            awaits && takes_end_tag(parsed, name) && !element.start_tag().span.is_empty();
        if is_likely { &mut names } else { &mut unlikely }.push(spelling(parsed, element));
        if !parsed.is_sgml() || declaration(parsed, name).is_none_or(|element| !element.omit_end) {
            break;
        }
    }
    [names, unlikely].concat()
}

#[cfg(test)]
mod tests {
    use crate::testing::{LINUXDOC, SGML, XML, with};

    #[test]
    fn a_tag_is_closed_only_if_it_needs_it() {
        for (prolog, text, expected) in [
            (XML, "<article><para><emphasis role='a'>$0</para></article>", Some("$0</emphasis>")),
            (
                XML,
                "<article><section><title/><section>$0</section></article>",
                Some("$0</section>"),
            ),
            (XML, "<article><para>$0</para></article>", None),
            (XML, "<article><para><xref linkend='a'/>$0</para></article>", None),
            (XML, "<article><para>a >$0 b<!-- <c> --></article>", None),
            (XML, "<article><para>a</$0</article>", Some("para>")),
            (SGML, "<article><para><Emphasis>$0</para></article>", Some("$0</Emphasis>")),
            (SGML, "<article><para><xref linkend=a>$0</para></article>", None),
            (LINUXDOC, "<sect>$0", None),
            (LINUXDOC, "<sect>S<p>a</$0 b</article>", Some("p>")),
            (LINUXDOC, "<sect>S<p>a</$0", Some("article>")),
            (LINUXDOC, "<sect>S<p><itemize><item>a</$0", Some("itemize>")),
        ] {
            let found = with(&format!("{prolog}{text}"), |_, parsed, offset| {
                super::close_tag(parsed, offset)
            });
            assert_eq!(
                found.as_ref().map(|it| it.snippet().unwrap_or(it.plain())),
                expected,
                "{text}"
            );
        }
    }

    #[test]
    fn tags_are_linked_by_true_nesting() {
        let linked = |text: &str| {
            with(&format!("{SGML}{text}"), |_, parsed, offset| {
                super::tag_names(parsed, offset)
                    .map(|names| names.map(|name| name.start as usize - SGML.len()))
            })
        };
        assert_eq!(linked("<article><para$0><xref linkend=a></para></article>"), Some([10, 33]));
        assert_eq!(linked("<article><para><xref linkend=a></$0para></article>"), Some([10, 33]));
        assert_eq!(linked("<article><p$0ara>a</></article>"), None);
    }
}
