//! Adds a forgotten end tag.

use book::Node;
use markup::{Diagnostic, chars};

use crate::action::Action;
use crate::site::Site;

const TAB_AS_SPACES: &str = "        ";

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let Some(element) = site.tag_owner() else { return Some(vec![self_close(site)?]) };
    let tag = element.start_tag().span.range();
    let end_tag = format!("</{}>", site.spelling(element));
    // An end tag that it has was meant for its parent.
    let end =
        site.end_tag_of(element).map_or(element.location().span.end as usize, |tag| tag.start);
    let own_line =
        site.text()[tag.end..chars::skip_space(site.text(), tag.end)].contains(['\n', '\r']);
    let lead = if own_line { site.new_line_like(tag.start) } else { String::new() };
    let close_before =
        |at: usize| site.insert(site.back_over_space(at).max(tag.end), format!("{lead}{end_tag}"));
    let places = first_outdented_child(site, element).into_iter().chain([end]);
    let mut actions: Vec<_> =
        places.map(|at| Action::fix(format!("Add {end_tag}"), [close_before(at)])).collect();
    let word = site.text()[tag.end..end.max(tag.end)]
        .split([' ', '\t', '\r', '\n', '<'])
        .next()
        .unwrap_or_default();
    let word_end = tag.end + word.trim_end_matches(['.', ',', ';', ':', '?', '!']).len();
    // Where running text follows, nothing shows how much of it was meant.
    let inline = site.book.place(site.file, tag.start).is_some_and(|place| place.allows_text());
    if inline && word_end > tag.end {
        actions.push(Action::fix(
            format!("Add {end_tag} after the first word"),
            [site.insert(word_end, &end_tag)],
        ));
    } else {
        actions = actions.into_iter().map(Action::preferred).collect();
    }
    let is_empty = end <= chars::skip_space(site.text(), tag.end);
    if is_empty {
        actions.splice(..0, self_close(site));
    }
    Some(actions)
}

fn self_close(site: &Site<'_>) -> Option<Action> {
    let is_xml_tag = site.selected().starts_with('<') && !site.is_sgml();
    if !is_xml_tag {
        return None;
    }
    let end = markup::xml::start_tag(site.text(), site.start, &mut Vec::new(), &mut Vec::new()).end;
    let edit = site.text()[..end].ends_with('>').then(|| site.insert(end - 1, "/"))?;
    Some(Action::fix("End the tag with />", [edit]).preferred())
}

/// A child that is indented no further than the element was meant to follow it.
fn first_outdented_child(site: &Site<'_>, element: Node<'_>) -> Option<usize> {
    let start = |node: Node<'_>| node.start_tag().span.start as usize;
    let indent =
        |node: Node<'_>| Some(site.indent_before(start(node))?.replace('\t', TAB_AS_SPACES).len());
    let own = indent(element)?;
    let children = || element.elements().filter(|&child| site.is_written(child));
    let indented = children().next().and_then(indent).is_some_and(|first| first > own);
    let follows = |child: &Node<'_>| indented || child.name() == element.name();
    children()
        .filter(follows)
        .find(|&child| indent(child).is_some_and(|inner| inner <= own))
        .map(start)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn closes_where_it_was_meant() {
        let cases = [
            (XML, "<para>One\n<para>Two</para>"),
            (XML, "<para>A <emphasis>big dog.</para>"),
            (XML, "<para id='a'><xref linkend='a'> b</para>"),
            (
                XML,
                "\n<section>\n  <title>A</title><para/>\n  <section>\n    <title>B</title><para/>\
                 \n  <section>\n    <title>C</title><para/>\n  </section>\n</section>",
            ),
            (SGML, "<PARA>A <EMPHASIS>dog</PARA>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Add </para>: <para>One</para>
                <para>Two</para>
                Add </emphasis>: <para>A <emphasis>big dog.</emphasis></para>
                Add </emphasis> after the first word: <para>A <emphasis>big</emphasis> dog.</para>
                Remove the <emphasis> markup: <para>A big dog.</para>
                Write < as &lt;: <para>A &lt;emphasis&gt;big dog.</para>
                End the tag with />: <para id='a'><xref linkend='a'/> b</para>
                Add </xref>: <para id='a'><xref linkend='a'></xref> b</para>
                Comment out the <xref> markup: <para id='a'><!-- <xref linkend='a'> --> b</para>
                Remove the <xref> markup: <para id='a'> b</para>
                Add </section>: 
                <section>
                  <title>A</title><para/>
                  <section>
                    <title>B</title><para/>
                  </section>
                  <section>
                    <title>C</title><para/>
                  </section>
                </section>
                Add </EMPHASIS>: <PARA>A <EMPHASIS>dog</EMPHASIS></PARA>
                Remove the <emphasis> markup: <PARA>A dog</PARA>
                Write < as &lt;: <PARA>A &lt;EMPHASIS&gt;dog</PARA>
            "#]],
        );
    }

    #[test]
    fn adds_no_line_to_verbatim_text() {
        check_fixes(
            &[(XML, "<screen>a\n<emphasis>\nb</screen>")],
            expect![[r#"
                Add </emphasis>: <screen>a
                <emphasis>
                b</emphasis></screen>
                Remove the <emphasis> markup: <screen>a

                b</screen>
                Write < as &lt;: <screen>a
                &lt;emphasis&gt;
                b</screen>
                Escape the whole listing: <screen>a
                &lt;emphasis&gt;
                b</screen>
                Wrap the listing in CDATA: <screen><![CDATA[a
                <emphasis>
                b]]></screen>
            "#]],
        );
    }
}
