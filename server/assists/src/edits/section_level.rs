//! Promotes or demotes a section with its children. As in an outline, the text keeps its order: a
//! promoted section takes in the siblings after it, and a demoted one goes into the sibling before
//! it.

use std::ops::Range;

use book::{Dialect, Node};
use markup::Edit;

use crate::action::Action;
use crate::layout::Layout;
use crate::site::Site;

const LADDERS: [&[&str]; 4] = [
    &["chapter", "sect1", "sect2", "sect3", "sect4", "sect5"],
    &["refsect1", "refsect2", "refsect3"],
    &["chapter", "section"],
    &["refsection"],
];
const LINUXDOC_LADDER: &[&str] = &["chapt", "sect", "sect1", "sect2", "sect3", "sect4"];

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Down,
}

/// Which of a section's own tags get its new name.
#[derive(Clone, Copy, PartialEq)]
enum Tags {
    StartOnly,
    Both,
}

fn ladder_of(section: Node<'_>) -> Option<&'static [&'static str]> {
    if section.book().dialect() == Dialect::LinuxDoc {
        return Some(LINUXDOC_LADDER).filter(|ladder| ladder.contains(&section.name()));
    }
    let recursive = section.is("chapter") && section.child("section").is_some();
    let suits = |ladder: &&[&str]| !recursive || ladder.contains(&"section");
    LADDERS.into_iter().filter(suits).find(|ladder| ladder.contains(&section.name()))
}

fn nests_in_itself(name: &str) -> bool {
    matches!(name, "section" | "refsection")
}

/// A section's name one level away.
fn moved(ladder: &[&'static str], name: &str, direction: Direction) -> Option<&'static str> {
    let rung = ladder.iter().position(|known| *known == name)?;
    let rung = match direction {
        _ if nests_in_itself(name) => rung,
        Direction::Up => rung.checked_sub(1)?,
        Direction::Down => rung + 1,
    };
    ladder.get(rung).copied()
}

/// Renames a section and all under it.
fn rename_tree(
    section: Node<'_>,
    name: &str,
    ladder: &[&'static str],
    direction: Direction,
    tags: Tags,
) -> Option<Vec<Edit>> {
    let site =
        Site::new(section.book(), section.start_tag()).filter(|site| site.is_written(section))?;
    let mut edits = if name == section.name() { Vec::new() } else { site.rename(section, name) };
    if tags == Tags::StartOnly {
        edits.truncate(1);
    }
    for child in section.elements() {
        let is_own_info = child.name().strip_suffix("info") == Some(section.name());
        if is_own_info && name != section.name() {
            if !site.is_written(child) {
                return None;
            }
            edits.extend(site.rename(child, &format!("{name}info")));
        } else if ladder.contains(&child.name()) && !nests_in_itself(child.name()) {
            edits.extend(rename_tree(
                child,
                moved(ladder, child.name(), direction)?,
                ladder,
                direction,
                Tags::Both,
            )?);
        }
    }
    Some(edits)
}

/// An element's end tag, with the white space before it.
fn spaced_end_tag(site: &Site<'_>, element: Node<'_>) -> Option<Range<usize>> {
    site.end_tag_of(element).map(|tag| site.back_over_space(tag.start)..tag.end)
}

/// Moves the lines of a section, up to `end`, to another column.
fn indent(site: &Site<'_>, section: Node<'_>, end: usize, column: usize) -> Vec<Edit> {
    let layout = Layout::new(site);
    let start = site.back_over_space(layout.with_comments(section).start);
    layout.shift(start..end, layout.column(section), column)
}

pub(super) fn promote(site: &Site<'_>) -> Option<Vec<Action>> {
    let section = super::titled_element(site)?;
    let ladder = ladder_of(section)?;
    let parent = section
        .parent()
        .filter(|&parent| ladder.contains(&parent.name()) && site.is_written(parent))?;
    let mut edits = rename_tree(section, parent.name(), ladder, Direction::Up, Tags::StartOnly)?;
    // The parent's end tag now ends this section, whose new name it has already.
    let layout = Layout::new(site);
    let own_end_tag = spaced_end_tag(site, section);
    let end = own_end_tag.as_ref().map_or(site.range_of(section).end, |tag| tag.start);
    edits.extend(own_end_tag.map(|tag| site.replace(tag, "")));
    if let Some(tag) = spaced_end_tag(site, parent) {
        let before = site.back_over_space(layout.with_comments(section).start);
        let end_tag = format!("</{}>", site.spelling(parent));
        let space = &site.text()[tag.start..markup::chars::skip_space(site.text(), tag.start)];
        edits.push(site.insert(before, space.to_owned() + &end_tag));
    }
    edits.extend(indent(site, section, end, layout.column(parent)));
    Some(vec![Action::rewrite(format!("Promote <{}>", section.name()), edits)])
}

pub(super) fn demote(site: &Site<'_>) -> Option<Vec<Action>> {
    let section = super::titled_element(site)?;
    let previous =
        std::iter::successors(section.previous_sibling(), |node| node.previous_sibling());
    let host = previous
        .into_iter()
        .find(|node| node.is_element())
        .filter(|host| host.name() == section.name())?;
    let ladder = if section.is("chapter") && section.child("sect1").is_none() {
        ladder_of(host)
    } else {
        ladder_of(section)
    }?;
    if !site.is_written(host) {
        return None;
    }
    let name = moved(ladder, section.name(), Direction::Down)?;
    let mut edits = rename_tree(section, name, ladder, Direction::Down, Tags::Both)?;
    let layout = Layout::new(site);
    let end = site.range_of(section).end;
    let step = layout.content_column(host).saturating_sub(layout.column(host));
    edits.extend(indent(site, section, end, layout.column(host) + step));
    if let Some(tag) = spaced_end_tag(site, host) {
        let space = &site.text()[tag.start..markup::chars::skip_space(site.text(), tag.start)];
        let end_tag = format!("{space}</{}>", site.spelling(host));
        edits.extend([site.replace(tag, ""), site.insert(end, end_tag)]);
    }
    Some(vec![Action::rewrite(format!("Demote <{}>", section.name()), edits)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn promotes_with_children() {
        let cases = [
            (
                XML,
                "<sect1><title>A</title><para/>\n\
                 <sect2><title>$0B</title><sect3><title>C</title><para/></sect3></sect2>\n\
                 <sect2><title>D</title><para/></sect2>\n</sect1>",
            ),
            (
                DOCBOOK5,
                "<section><title>A</title><para/><section><title>$0B</title>\
                 <para/></section></section>",
            ),
            (XML, "<sect1><title>$0A</title><para/></sect1>"),
            (LINUXDOC, "<sect>A<p>a<sect1>$0B<p>b<sect2>C<p>c"),
        ];
        check_edits(
            "Promote",
            &cases,
            expect![[r#"
                Promote <sect2>: <sect1><title>A</title><para/>
                </sect1>
                <sect1><title>B</title><sect2><title>C</title><para/></sect2>
                <sect2><title>D</title><para/></sect2>
                </sect1>
                Promote <section>: <section><title>A</title><para/></section><section><title>B\
                </title><para/></section>
                not offered
                Promote <sect1>: <sect>A<p>a<sect>B<p>b<sect1>C<p>c
            "#]],
        );
    }

    #[test]
    fn indents_all_but_listings() {
        let start = "\n <sect1>\n  <title>A</title>\n  <para/>\n";
        let inner = "\n  <!-- c -->\n  <sect2>\n   <title>$0B</title>\n<screen>\n b\n</screen>\n  \
                     </sect2>\n </sect1>\n";
        let outer = " </sect1>\n\n <sect1>\n  <title>$0B</title>\n  <screen>\n b\n  </screen>\n \
                     </sect1>\n";
        check_edits(
            "Promote",
            &[(XML, &format!("{start}{inner}"))],
            expect![[r#"
            Promote <sect2>: 
             <sect1>
              <title>A</title>
              <para/>
             </sect1>

             <!-- c -->
             <sect1>
              <title>B</title>
            <screen>
             b
            </screen>
             </sect1>

        "#]],
        );
        check_edits(
            "Demote",
            &[(XML, &format!("{start}{outer}"))],
            expect![[r#"
            Demote <sect1>: 
             <sect1>
              <title>A</title>
              <para/>

              <sect2>
               <title>B</title>
               <screen>
             b
              </screen>
              </sect2>
             </sect1>

        "#]],
        );
    }

    #[test]
    fn demotes_with_children() {
        let cases = [
            (
                XML,
                "<sect1><title>A</title><para/></sect1><sect1><sect1info><date/></sect1info>\
                 <title>$0B</title><sect2><title>C</title><para/></sect2></sect1>",
            ),
            (SGML, "<SECT1><TITLE>A</TITLE><PARA>a<SECT1><TITLE>$0B</TITLE><PARA>b"),
            (XML, "<sect1><title>$0A</title><para/></sect1>"),
        ];
        check_edits(
            "Demote",
            &cases,
            expect![[r#"
                Demote <sect1>: <sect1><title>A</title><para/><sect2><sect2info><date/>\
                </sect2info><title>B</title><sect3><title>C</title><para/></sect3></sect2></sect1>
                Demote <sect1>: <SECT1><TITLE>A</TITLE><PARA>a<SECT2><TITLE>B</TITLE><PARA>b
                not offered
            "#]],
        );
    }
}
