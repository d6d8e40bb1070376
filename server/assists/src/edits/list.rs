//! Turns paragraphs into a list, and a list into paragraphs.

use book::{Dialect, Node};
use markup::chars;
use vocabulary::Trait;

use crate::action::Action;
use crate::layout::{Layout, Wrapper};
use crate::site::Site;

/// Each list, and its items.
const DOCBOOK_LISTS: &[(&str, &str)] =
    &[("itemizedlist", "listitem"), ("orderedlist", "listitem"), ("procedure", "step")];
/// These only say how a list looks, and go with it.
const LAYOUT_ATTRIBUTES: [&str; 5] =
    ["continuation", "inheritnum", "mark", "numeration", "spacing"];

/// Each paragraph starts an item, which takes in the listings and other blocks after it.
pub(super) fn from_paragraphs(site: &Site<'_>) -> Option<Vec<Action>> {
    let blocks = super::selected_paragraphs(site)?;
    let is_meant = blocks.len() > 1 || site.tag_owner() == Some(blocks[0]);
    if !is_meant || site.book.dialect() == Dialect::LinuxDoc {
        return None;
    }
    let layout = Layout::new(site);
    let items: Vec<_> = blocks.chunk_by(|_, next| !next.has_trait(Trait::Paragraph)).collect();
    let whole = site.range_start(blocks[0])..site.range_of(*blocks.last()?).end;
    let column = layout.column(blocks[0]);
    let turn = |&(list, item): &(&str, &str)| {
        let outer = layout.enclose(&[Wrapper::plain(site, list)], column);
        let inner = layout.enclose(&[Wrapper::plain(site, item)], outer.column);
        let mut start = whole.start;
        let mut write_item = |blocks: &&[Node<'_>]| {
            // A comment between two paragraphs goes with the second.
            let end = site.range_of(blocks[blocks.len() - 1]).end;
            let range = chars::skip_space(site.text(), start)..end;
            start = end;
            let content = layout.shifted(range, layout.column(blocks[0]), inner.column);
            format!("{}{content}{}", inner.before, inner.after)
        };
        let items: Vec<_> = items.iter().map(&mut write_item).collect();
        let text = outer.before + &items.join(&layout.between(item, outer.column)) + &outer.after;
        Action::rewrite(format!("Turn into <{list}>"), [site.replace(whole.clone(), text)])
    };
    Some(DOCBOOK_LISTS.iter().map(turn).collect())
}

pub(super) fn to_paragraphs(site: &Site<'_>) -> Option<Vec<Action>> {
    let owner = site.tag_owner()?;
    let list = if owner.has_trait(Trait::ListItem) { owner.parent()? } else { owner };
    let &(_, item) = DOCBOOK_LISTS.iter().find(|(name, _)| list.is(name))?;
    let says_nothing = |element: Node<'_>| {
        site.is_written(element)
            && element.attributes().all(|it| LAYOUT_ATTRIBUTES.contains(&it.name()))
    };
    if !says_nothing(list) {
        return None;
    }
    // A paragraph that only holds the list goes too.
    let holder = list.parent().filter(|&parent| {
        parent.has_trait(Trait::Paragraph)
            && says_nothing(parent)
            && site.content_of(parent) == site.range_of(list)
    });
    let replaced = holder.unwrap_or(list);
    let layout = Layout::new(site);
    let column = layout.column(replaced);
    let content = site.content_of(list);
    let mut parts = Vec::new();
    let mut copied = content.start;
    let mut keep = |start: usize, end: usize, from: usize| {
        let range = chars::skip_space(site.text(), start)..site.back_over_space(end);
        if range.start < range.end {
            parts.push(layout.shifted(range, from, column));
        }
    };
    for child in site.children_of(list).into_iter().filter(|child| child.is(item)) {
        if !says_nothing(child) {
            return None;
        }
        let inside = site.content_of(child);
        keep(copied, site.range_start(child), layout.column(child));
        keep(inside.start, inside.end, layout.column(child.elements().next()?));
        copied = site.range_of(child).end;
    }
    keep(copied, content.end, layout.content_column(list));
    let text = parts.join(&layout.between("para", column));
    let title = format!("Turn <{}> into paragraphs", list.name());
    Some(vec![Action::rewrite(title, [site.replace(site.range_of(replaced), text)])])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn each_paragraph_becomes_an_item() {
        let body = "\n <para>\n  $0a\n </para>\n<screen>\nb\n</screen>\n\n <para/>\n\n \
                    <!-- why -->\n <para>c$1</para>\n";
        check_edits(
            "Turn into <ordered",
            &[(XML, body)],
            expect![[r#"
                Turn into <orderedlist>: 
                 <orderedlist>
                  <listitem>
                   <para>
                    a
                   </para>
                <screen>
                b
                </screen>
                  </listitem>

                  <listitem>
                   <para/>
                  </listitem>

                  <listitem>
                   <!-- why -->
                   <para>c</para>
                  </listitem>
                 </orderedlist>

            "#]],
        );
    }

    #[test]
    fn a_list_becomes_paragraphs_unless_something_would_be_lost() {
        let cases = [
            (
                XML,
                "\n <para>\n  <ordered$0list spacing='compact'>\n   <listitem>\n    <para>\n     \
                 a\n    </para>\n   </listitem>\n   <!-- why -->\n   \
                 <listitem><para>b</para></listitem>\n  </orderedlist>\n </para>\n",
            ),
            (SGML, "\n<procedure>\n<st$0ep><para>a\n<step><para>b\n</procedure>\n"),
            (XML, "<itemized$0list><listitem os='linux'><para/></listitem></itemizedlist>"),
        ];
        check_edits(
            "Turn <",
            &cases,
            expect![[r#"
            Turn <orderedlist> into paragraphs: 
             <para>
              a
             </para>
             <!-- why -->
             <para>b</para>

            Turn <procedure> into paragraphs: 
            <para>a
            <para>b

            not offered
        "#]],
        );
    }
}
