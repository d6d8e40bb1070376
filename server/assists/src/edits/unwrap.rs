//! Removes an element's tags and keeps its content.

use book::Node;
use markup::Edit;

use super::fit;
use crate::action::Action;
use crate::layout::Layout;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let element = site.element_at(site.start)?;
    let end_tag = site.end_tag_of(element)?;
    let place = site.book.place(site.file, element.start_tag().span.start as usize)?;
    // Between blocks the cursor is in their container by accident.
    let meant = place.allows_text() || site.tag_owner().is_some() || end_tag.contains(&site.start);
    if !meant {
        return None;
    }
    let items = [element.first_child(), element.next_sibling()].map(fit::from_sibling).concat();
    let fits = place.state().is_none_or(|state| fit::ends_with(site.book, state, &items));
    let title = format!("Unwrap <{}>", element.name());
    fits.then(|| vec![Action::rewrite(title, edits(site, element))])
}

/// Content on lines of its own moves out to the column of the tags.
fn edits(site: &Site<'_>, element: Node<'_>) -> Vec<Edit> {
    let layout = Layout::new(site);
    let whole = site.range_of(element);
    let content = site.content_of(element);
    let is_block = layout.own_column(whole.start).is_some()
        && layout.opens_line(element)
        && !content.is_empty()
        && !site.is_verbatim_at(content.start);
    let has_space_after = site.text()[whole.end..].starts_with(char::is_whitespace);
    if !is_block || !has_space_after {
        return site.unwrap(element);
    }
    let indent = site.indent_before(whole.start).unwrap_or_default();
    let is_at_margin = layout.is_listing_at_margin(content.start);
    let start = if is_at_margin { whole.start - indent.len() } else { whole.start };
    let mut edits = vec![site.replace(start..content.start, "")];
    edits.extend(layout.shift(
        content.clone(),
        layout.content_column(element),
        layout.column(element),
    ));
    edits.push(site.replace(content.end..whole.end, ""));
    edits
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn unwraps_where_the_content_may_stand() {
        let cases = [
            (LINUXDOC, "<sect>S<p><tt>$0~/bin</tt>"),
            (XML, "<para>a <emphasis>$0b</emphasis></para>"),
            (XML, "\n<no$0te>\n  <para>a</para>\n</note>\n"),
            (XML, "<para>$0a</para>"),
            (SGML, "<para><literal/$0a/ b"),
        ];
        check_edits(
            "Unwrap",
            &cases,
            expect![[r#"
                not offered
                Unwrap <emphasis>: <para>a b</para>
                Unwrap <note>: 
                <para>a</para>

                not offered
                Unwrap <literal>: <para>a b
            "#]],
        );
    }

    #[test]
    fn keeps_the_lines_of_verbatim_text() {
        let cases = [
            (XML, "<screen>a\n<emphasis>\n$0b\n</emphasis>\nc</screen>"),
            (SGML, "<screen>a\n<emphasis>\n$0b\n</emphasis>\nc</screen>"),
        ];
        check_edits(
            "Unwrap",
            &cases,
            expect![[r#"
                Unwrap <emphasis>: <screen>a

                b

                c</screen>
                Unwrap <emphasis>: <screen>a
                b
                c</screen>
            "#]],
        );
    }
}
