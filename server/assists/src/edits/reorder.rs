//! Moves a section, item, step or block past its neighbour.

use book::Node;
use vocabulary::Trait;

use crate::action::Action;
use crate::layout::Layout;
use crate::site::Site;

/// Besides those with the trait.
const ALSO_ITEMS: [&str; 7] =
    ["biblioentry", "bibliomixed", "callout", "member", "qandaentry", "revision", "seglistitem"];

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let layout = Layout::new(site);
    let mut actions = Vec::new();
    for subject in subjects(site) {
        let name = subject.name();
        let is_peer = |other: &Node<'_>| {
            let are_both = |test: fn(Node<'_>) -> bool| test(subject) && test(*other);
            other.name() == name
                || are_both(|it| it.division().is_some())
                || are_both(|it| it.has_trait(Trait::Block) && it.division().is_none())
        };
        if let Some(previous) = site.previous_element(subject).filter(is_peer) {
            actions.push(swap(site, &layout, format!("Move <{name}> up"), [previous, subject]));
        }
        if let Some(next) = site.next_element(subject).filter(is_peer) {
            actions.push(swap(site, &layout, format!("Move <{name}> down"), [subject, next]));
        }
    }
    Some(actions)
}

fn is_item(element: Node<'_>) -> bool {
    let is_definition = element.parent().is_some_and(|parent| parent.is("varlistentry"));
    (element.has_trait(Trait::ListItem) && !is_definition) || ALSO_ITEMS.contains(&element.name())
}

/// The section or block in whose title or start tag the cursor is, and the item around it.
fn subjects<'a>(site: &Site<'a>) -> Vec<Node<'a>> {
    let is_movable = |it: &Node<'_>| it.division().is_some() || it.has_trait(Trait::Block);
    let titled = super::titled_element(site).filter(is_movable);
    let item = site.enclosing().find(|&it| is_item(it)).filter(|&it| site.is_written(it));
    let item = item.filter(|it| titled.is_none_or(|titled| titled.name() != it.name()));
    titled.into_iter().chain(item).collect()
}

/// What stands between the two stays there.
fn swap(site: &Site<'_>, layout: &Layout<'_>, title: String, pair: [Node<'_>; 2]) -> Action {
    let put = |moved: Node<'_>, place: Node<'_>| {
        let range = layout.with_comments(moved);
        let target = layout.with_comments(place);
        let text = layout.shifted(range.clone(), layout.column(moved), layout.column(place));
        let Some(indent) = site.indent_before(target.start) else {
            return site.replace(target, text);
        };
        // A listing at the margin stays there, and nothing else takes its column.
        let is_at_margin = |start| layout.is_listing_at_margin(start);
        let new_indent = match site.indent_before(range.start) {
            Some(own) if is_at_margin(range.start) || is_at_margin(target.start) => own,
            _ => indent,
        };
        site.replace(target.start - indent.len()..target.end, format!("{new_indent}{text}"))
    };
    let [first, second] = pair;
    Action::rewrite(title, [put(second, first), put(first, second)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn swaps_with_a_neighbour_of_its_kind() {
        let cases = [
            (
                XML,
                "\n<para/>\n<sect1><title>$0A</title><para/></sect1>\n\n<!-- on B -->\n\
                 <sect1><title>B</title><para/></sect1>\n",
            ),
            (SGML, "<procedure>\n <step><para>a\n <step><para>$0b\n</procedure>"),
            (
                XML,
                "<variablelist><varlistentry><term>a</term><listitem><para>$0b</para></listitem>\
                 </varlistentry><varlistentry><term>c</term><listitem><para/></listitem>\
                 </varlistentry></variablelist>",
            ),
            (XML, "\n <note>\n  <pa$0ra>a</para>\n<screen>b</screen>\n </note>\n"),
            (LINUXDOC, "<sect>A\n<p>a\n<sect>$0B\n<p>b\n"),
        ];
        check_edits(
            "Move",
            &cases,
            expect![[r#"
            Move <sect1> down: 
            <para/>
            <!-- on B -->
            <sect1><title>B</title><para/></sect1>

            <sect1><title>A</title><para/></sect1>

            Move <step> up: <procedure>
             <step><para>b
             <step><para>a
            </procedure>
            Move <varlistentry> down: <variablelist><varlistentry><term>c</term><listitem>\
            <para/></listitem></varlistentry><varlistentry><term>a</term><listitem><para>b\
            </para></listitem></varlistentry></variablelist>
            Move <para> down: 
             <note>
            <screen>b</screen>
              <para>a</para>
             </note>

            Move <sect> up: <sect>B
            <p>b
            <sect>A
            <p>a

        "#]],
        );
    }
}
