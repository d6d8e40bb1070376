//! Plain text.

use book::fixture::Fixture;
use expect_test::{Expect, expect};

use crate::article;

fn check(body: &str, expected: Expect) {
    let text = docbook_ls_render::text(&Fixture::new(&article(body)).book(), 30);
    expected.assert_eq(text.strip_prefix("T\n*\n\n").expect(&text));
}

#[test]
fn headings_are_numbered_and_links_are_notes() {
    check(
        "<section><title>Tides</title><para>Read <link xlink:href='https://example.org/t'>the \
         tables</link> twice a day<footnote><para>Or more.</para></footnote> at \
         <link xlink:href='https://example.org/'/>.</para></section>",
        expect![[r#"
            Table of Contents

            1. Tides

            1. Tides
            --------

            Read the tables[1] twice a
            day[2] at
            https://example.org/.

            Notes
            .....

            [1] https://example.org/t

            [2] Or more.
        "#]],
    );
}

#[test]
fn lists_hang_and_listings_keep_their_lines() {
    check(
        "<orderedlist startingnumber='9'><listitem><para>one two three four five six seven</para>\
         <programlisting>a\tb\n  c</programlisting></listitem><listitem><para>ten</para></listitem>\
         </orderedlist><variablelist><varlistentry><term>-a</term><term>--all</term>\
         <listitem><para>All.</para></listitem></varlistentry></variablelist>",
        expect![[r#"
             9. one two three four five
                six seven

                a       b
                  c

            10. ten

            -a, --all
                All.
        "#]],
    );
}

#[test]
fn a_table_has_rules_around_its_spans_and_wide_characters_count_as_two() {
    check(
        "<informaltable><tgroup cols='3'><colspec colname='a'/><colspec colname='b'/>\
         <thead><row><entry namest='a' nameend='b'>潮汐</entry><entry>c</entry></row></thead>\
         <tbody><row><entry morerows='1'>one two three four</entry><entry>x</entry>\
         <entry align='right'>1</entry></row><row><entry>high water</entry><entry>100</entry></row>\
         </tbody></tgroup></informaltable><para>満潮と干潮は一日に二回ずつ起き、月の位置で決まる。</para>",
        expect![[r#"
            +----------------------+-----+
            | 潮汐                 | c   |
            +============+=========+=====+
            | one two    | x       |   1 |
            | three four +---------+-----+
            |            | high    | 100 |
            |            | water   |     |
            +------------+---------+-----+

            満潮と干潮は一日に二回ずつ起
            き、月の位置で決まる。
        "#]],
    );
}

#[test]
fn a_table_of_misplaced_and_overlapping_parts_loses_no_word() {
    check(
        "<informaltable><tr>stray<td>a</td><td rowspan='9'>b</td></tr>\
         <tr><td colspan='3'>c</td><td>d</td></tr></informaltable>",
        expect![[r#"
            stray

            +---+---+---+
            | a | b |   |
            +---+   +---+
            | c |   | d |
            +---+---+---+
        "#]],
    );
}
