//! Joins a paragraph with the next, or the selected ones with each other.

use book::Node;
use markup::{Edit, chars};

use crate::action::Action;
use crate::layout::Layout;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let mut paragraphs = super::selected_paragraphs(site)?;
    let first = paragraphs[0];
    let title = match paragraphs.len() {
        1 => format!("Join with the next <{}>", first.name()),
        count => format!("Join the {count} paragraphs"),
    };
    if paragraphs.len() == 1 {
        paragraphs.push(site.next_element(first)?);
    }
    let layout = Layout::new(site);
    let has_lines = |it: &&Node<'_>| site.text()[site.content_of(**it)].contains(['\n', '\r']);
    let line = layout
        .new_line(layout.content_column(*paragraphs.iter().find(has_lines).unwrap_or(&first)));
    let seams = paragraphs.windows(2).map(|pair| seam(site, &layout, pair, &line));
    let mut edits: Vec<_> = seams.collect::<Option<_>>()?;
    // In SGML, each of them may have its end tag or lack it.
    let last = *paragraphs.last()?;
    if site.end_tag_of(first).is_some() && site.end_tag_of(last).is_none() {
        edits.push(site.insert(site.range_of(last).end, format!("</{}>", site.spelling(first))));
    }
    Some(vec![Action::rewrite(title, edits)])
}

/// What the second start tag says would be lost, or would come to hold for other text.
fn have_same_attributes(first: Node<'_>, second: Node<'_>) -> bool {
    let is_id = |name: &str| matches!(name, "id" | "xml:id");
    let shared = first.attributes().filter(|attribute| !is_id(attribute.name()));
    shared
        .map(|it| (it.name(), it.value()))
        .eq(second.attributes().map(|it| (it.name(), it.value())))
}

/// Puts white space in place of the tags between two paragraphs.
fn seam(site: &Site<'_>, layout: &Layout<'_>, pair: &[Node<'_>], new_line: &str) -> Option<Edit> {
    let &[first, second] = pair else { return None };
    let text = site.text();
    let before = site.content_of(first);
    let after = site.content_of(second);
    let is_joinable = first.name() == second.name()
        && have_same_attributes(first, second)
        && chars::is_blank(&text[site.range_of(first).end..site.range_start(second)])
        && !before.is_empty()
        && !after.is_empty()
        && !site.is_verbatim_at(before.start.saturating_sub(1));
    if !is_joinable {
        return None;
    }
    let space = if layout.opens_line(second) {
        site.space_before(after.start).to_owned()
    } else if layout.own_column(site.range_start(second)).is_some() {
        new_line.to_owned()
    } else {
        " ".to_owned()
    };
    Some(site.replace(before.end..after.start, space))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn joins_where_nothing_is_lost() {
        let cases = [
            (XML, "\n <para>\n  a$0\n </para>\n\n <para>\n  b\n </para>\n"),
            (XML, "\n  <para id='a'>$0a\n  b</para>\n  <para>c</para>\n  <para>d$1</para>\n"),
            (SGML, "<para>$0a</para><para>b"),
            (XML, "<para>$0a</para><para id='b'>b</para>"),
            (XML, "<para>$0a</para><para os='linux'>b</para>"),
            (XML, "<para>$0a</para><!-- why --><para>b</para>"),
        ];
        check_edits(
            "Join",
            &cases,
            expect![[r#"
                Join with the next <para>: 
                 <para>
                  a
                  b
                 </para>

                Join the 3 paragraphs: 
                  <para id='a'>a
                  b
                  c
                  d</para>

                Join with the next <para>: <para>a b</para>
                not offered
                not offered
                not offered
            "#]],
        );
    }
}
