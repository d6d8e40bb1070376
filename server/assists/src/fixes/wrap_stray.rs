//! Wraps text or an element in what would let it stand where it is.

use std::ops::Range;

use book::Node;
use markup::{Diagnostic, chars};
use schema::{ElementId, State, Validator};

use crate::action::Action;
use crate::site::Site;
use crate::skeleton::Skeleton;

/// Each from the outside in, the likeliest first.
const WRAPPERS: [&[&str]; 15] = [
    &["para"],
    &["p"],
    &["listitem"],
    &["listitem", "para"],
    &["item"],
    &["step"],
    &["step", "para"],
    &["entry"],
    &["row"],
    &["row", "entry"],
    &["tbody"],
    &["member"],
    &["simpara"],
    &["imageobject"],
    &["varlistentry"],
];

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let book = site.book;
    let validator = site.book.validator()?;
    let skeleton = Skeleton::new(site)?;
    if site.selected().starts_with("</") {
        return None;
    }
    let place = book.place(site.file, site.start)?;
    let first = site.tag_owner().map(|element| book.element_named(element.name()));
    let wrap = |names: &&[&str]| {
        let mut state = place.state()?;
        let mut start = String::new();
        let mut end = String::new();
        for name in *names {
            let element = book.element_named(name)?;
            let entered = validator.enter(state, element)?;
            start += &skeleton.start_tag(element, entered);
            end.insert_str(0, &skeleton.end_tag(element));
            state = validator.skip_attributes(entered);
        }
        let fits = first
            .map_or(validator.text(state, "x").is_some(), |first| fits(validator, state, first));
        if !fits {
            return None;
        }
        let run = run(site, place.parent()?, place.state()?, state)?;
        let edits = [site.insert(run.start, &start), site.insert(run.end, end)];
        // The end tag may be there already, with only the start tag forgotten.
        Some(
            [&edits[..], &edits[..1]]
                .map(|edits| Action::fix(format!("Wrap in {start}"), edits.to_vec()).preferred()),
        )
    };
    WRAPPERS.iter().find_map(wrap).map(Vec::from)
}

fn fits(validator: &dyn Validator, state: State, element: Option<ElementId>) -> bool {
    element.is_some_and(|element| validator.enter(state, element).is_some())
}

/// From the diagnostic on, all that belongs in the wrapper and not beside it. The states are
/// outside and inside it.
fn run(site: &Site<'_>, parent: Node<'_>, outside: State, inside: State) -> Option<Range<usize>> {
    let validator = site.book.validator()?;
    let mut end = site.end;
    let here = |node: &Node<'_>| {
        node.location().file == site.file && node.location().span.end as usize > site.start
    };
    for node in parent.children().skip_while(|node| !here(node)).take_while(here) {
        let span = node.location().span.range();
        let element = node.is_element().then(|| site.book.element_named(node.name()));
        match element {
            Some(_) if span.start <= site.start => end = span.end,
            Some(_) if matches!(node.name(), "indexterm" | "anchor" | "remark") => {}
            Some(element)
                if fits(validator, outside, element) || !fits(validator, inside, element) =>
            {
                break;
            }
            None if !node.is_text() || chars::is_blank(node.text()) => {}
            _ => end = span.end,
        }
    }
    Some(site.start..site.back_over_space(end).max(site.start))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn wraps_the_whole_run() {
        let cases = [
            (SGML, "<note><para>a</para>b</para></note>"),
            (XML, "<note>\nSome <emphasis>stray</emphasis> text &amp; more.\n<para/></note>"),
            (XML, "<note><literal>a</literal> b</note>"),
            (XML, "<itemizedlist><listitem><para/></listitem>a</itemizedlist>"),
            (DOCBOOK5, "<para/>a"),
            (SGML, "<NOTE>a\nb\n<PARA>c</PARA></NOTE>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Wrap in <para>: <note><para>a</para><para>b</para></note>
                Wrap in <para>: <note>
                <para>Some <emphasis>stray</emphasis> text &amp; more.</para>
                <para/></note>
                Wrap in <para>: <note><para><literal>a</literal> b</para></note>
                Wrap in <listitem><para>: <itemizedlist><listitem><para/></listitem><listitem>\
                <para>a</para></listitem></itemizedlist>
                Wrap in <para>: <para/><para>a</para>
                Wrap in <PARA>: <NOTE><PARA>a
                b</PARA>
                <PARA>c</PARA></NOTE>
            "#]],
        );
    }
}
