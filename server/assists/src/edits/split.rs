//! Ends an element at the cursor and starts another like it.

use book::Node;
use markup::chars;
use vocabulary::Trait;

use crate::action::Action;
use crate::layout::Layout;
use crate::site::Site;

/// Besides paragraphs, lists and their items.
const ALSO_SPLITTABLE: [&str; 4] = ["member", "term", "programlisting", "screen"];

/// How many elements one split may cut through.
const MAX_DEPTH: usize = 4;
const MAX_OFFERED: usize = 2;

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let is_cursor = site.start == site.end;
    if !is_cursor || !site.is_in_content(site.start) {
        return None;
    }
    let inner = site.book.element_at(site.file, site.start)?;
    let mut open: Vec<_> = inner.ancestors().collect();
    // At the `<` of a start tag, the cursor is still outside that element.
    if site.tag_owner().is_none() {
        open.insert(0, inner);
    }
    let depths = (0..open.len().min(MAX_DEPTH)).filter(|&depth| is_splittable(open[depth]));
    Some(
        depths
            .filter(|&depth| depth == 0 || !open[depth].has_trait(Trait::List))
            .take(MAX_OFFERED)
            .filter_map(|depth| split(site, &open[..=depth]))
            .collect(),
    )
}

fn is_splittable(element: Node<'_>) -> bool {
    let traits = element.traits();
    let is_plain_item = traits.has(Trait::ListItem) && !traits.has(Trait::Compact);
    traits.has(Trait::Paragraph)
        || traits.has(Trait::List)
        || is_plain_item
        || ALSO_SPLITTABLE.contains(&element.name())
}

/// `open` runs from the innermost element to the one that is split.
fn split(site: &Site<'_>, open: &[Node<'_>]) -> Option<Action> {
    let text = site.text();
    let outer = *open.last()?;
    let gap = if site.is_verbatim_at(site.start) {
        site.start..site.start
    } else {
        site.back_over_space(site.start)..chars::skip_space(text, site.start)
    };
    let start = |element: Node<'_>| element.start_tag().span.start as usize;
    let content_end =
        site.end_tag_of(open[0]).map_or(open[0].location().span.end as usize, |tag| tag.start);
    let is_in_one_file = open.iter().all(|element| element.location().file == site.file);
    let leaves_a_half_empty =
        gap.start <= open[0].start_tag().span.end as usize || gap.end >= content_end;
    if !is_in_one_file || leaves_a_half_empty {
        return None;
    }
    // Each tag stands as its like does: on a line of its own, or not.
    let mut tags = String::new();
    for &element in open {
        if let Some(end) = site.end_tag_of(element) {
            let line = site.new_line_like(end.start);
            tags += &format!("{line}</{}>", site.spelling(element));
        }
    }
    for &element in
        open.iter().rev().filter(|&&element| element == outer || site.is_written(element))
    {
        let line = match site.is_written(element) {
            true if element == outer => Layout::new(site).separator(element),
            true => site.new_line_like(start(element)),
            false => site.line_end().to_owned(),
        };
        tags += &(line + &start_tag_without_id(site, element));
    }
    tags += &site.new_line_like(chars::skip_space(text, open[0].start_tag().span.end as usize));
    Some(Action::rewrite(format!("Split <{}> here", outer.name()), [site.replace(gap, tags)]))
}

fn start_tag_without_id(site: &Site<'_>, element: Node<'_>) -> String {
    let kept =
        element.attributes().filter(|attribute| !matches!(attribute.name(), "id" | "xml:id"));
    let written = |attribute: book::Attribute<'_>| {
        let name = attribute.name_location().span.range();
        let value = attribute.value_location().span.range();
        let is_from_include = name.start >= element.start_tag().span.end as usize;
        if is_from_include {
            return None;
        }
        let quote = usize::from(site.text().get(value.end..)?.starts_with(['"', '\'']));
        Some(format!(" {}", site.text().get(name.start..value.end + quote)?))
    };
    format!("<{}{}>", site.spelling(element), kept.filter_map(written).collect::<String>())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn splits_through_inline_elements() {
        let cases = [
            (XML, "\n  <para id='a' role='r'>One <emphasis>two $0three</emphasis></para>"),
            (XML, "<itemizedlist>\n<listitem>\n  <para>a $0b</para>\n</listitem></itemizedlist>"),
            (XML, "<para>a &am$0p; b</para>"),
            (SGML, "<screen><![ CDATA [a $0b]]></screen>"),
            (SGML, "\n<PARA>a $0b"),
            (LINUXDOC, "<sect>S\n<p>a $0b"),
        ];
        check_edits(
            "Split",
            &cases,
            expect![[r#"
                Split <para> here: 
                  <para id='a' role='r'>One <emphasis>two</emphasis></para>
                  <para role='r'><emphasis>three</emphasis></para>
                Split <para> here: <itemizedlist>
                <listitem>
                  <para>a</para>
                  <para>b</para>
                </listitem></itemizedlist>
                Split <listitem> here: <itemizedlist>
                <listitem>
                  <para>a</para>
                </listitem>
                <listitem>
                  <para>b</para>
                </listitem></itemizedlist>
                not offered
                not offered
                Split <para> here: 
                <PARA>a
                <PARA>b
                Split <p> here: <sect>S
                <p>a
                <p>b
            "#]],
        );
    }

    #[test]
    fn keeps_the_white_space_of_verbatim_text() {
        let cases = [
            (XML, "<para><literallayout>a\n  $0b</literallayout></para>"),
            (XML, "<para><synopsis>a\n <emphasis>b  $0c</emphasis>\n</synopsis></para>"),
            (XML, "<synopsis><footnote><para>a\n  $0b</para></footnote></synopsis>"),
            (XML, "<para>a  $0<synopsis>b</synopsis></para>"),
        ];
        check_edits(
            "Split",
            &cases,
            expect![[r#"
                Split <para> here: <para><literallayout>a
                  </literallayout></para><para><literallayout>b</literallayout></para>
                Split <para> here: <para><synopsis>a
                 <emphasis>b  </emphasis></synopsis></para><para><synopsis><emphasis>c</emphasis>
                </synopsis></para>
                Split <para> here: <synopsis><footnote><para>a
                  </para><para>b</para></footnote></synopsis>
                Split <para> here: <para>a</para><para><synopsis>b</synopsis></para>
            "#]],
        );
    }
}
