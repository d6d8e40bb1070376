use book::fixture::Fixture;
use expect_test::{Expect, expect};
use markup::{Edit, Location};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{Refusal, Style};

const XML: &str = "<!DOCTYPE article $DOCTYPE [<!ENTITY os 'Free  BSD'>]>\n";
const SGML: &str =
    "<!DOCTYPE article PUBLIC \"-//OASIS//DTD DocBook V4.1//EN\" [<!ENTITY os 'BSD'>]>\n";
const LINUXDOC: &str = "<!doctype linuxdoc system>\n";

fn fixture(settings: &str, text: &str) -> Fixture {
    Fixture::new(&format!("//- book.xml\n{text}\n//- docbook-ls.toml\n[format]\n{settings}"))
}

/// The formatted text, which formatting must then leave alone.
fn format(fixture: &mut Fixture) -> Result<String, Refusal> {
    let file = fixture.file;
    let style = Style::new(fixture.book().config());
    let text = Edit::apply(&crate::file(&fixture.book(), file, &style)?, file, &fixture.text(file))
        .unwrap();
    fixture.edit(file, &text);
    assert_eq!(
        crate::file(&fixture.book(), file, &style),
        Ok(Vec::new()),
        "not idempotent:\n{text}"
    );
    Ok(text)
}

fn check(settings: &str, prolog: &str, body: &str, expected: Expect) {
    let text = format(&mut fixture(settings, &format!("{prolog}{body}"))).unwrap();
    expected.assert_eq(if prolog.is_empty() { &text } else { text.split_once('\n').unwrap().1 });
}

#[test]
fn indents_blocks_and_fills_paragraphs() {
    let body = "<article><title>T</title><itemizedlist><listitem><para>One two   three four five <emphasis>six\n\
        seven</emphasis>, &os;<xref linkend='a'/> <literal>a  b</literal>.</para></listitem></itemizedlist>\n\n\n\
        <para id='a'>\nOwn lines.\n</para> <!-- why --></article>";
    check(
        "width = 40",
        XML,
        body,
        expect![[r#"
        <article>
          <title>T</title>
          <itemizedlist>
            <listitem>
              <para>One two three four five
                <emphasis>six seven</emphasis>,
                &os;<xref linkend='a'/>
                <literal>a  b</literal>.</para>
            </listitem>
          </itemizedlist>

          <para id='a'>
            Own lines.
          </para> <!-- why -->
        </article>"#]],
    );
}

#[test]
fn leaves_verbatim_text_and_inline_elements_alone() {
    let body = "<article><screen>  a\n\n\tb <emphasis>c   d</emphasis> </screen>\
        <para>See<indexterm><primary>x</primary></indexterm> <![CDATA[a   <b>\n c]]>\n\
        <keycombo><keycap>a</keycap><keycap>b</keycap></keycombo></para></article>";
    check(
        "",
        XML,
        body,
        expect![[r#"
        <article>
          <screen>  a

        	b <emphasis>c   d</emphasis> </screen>
          <para>See<indexterm><primary>x</primary></indexterm> <![CDATA[a   <b>
         c]]> <keycombo><keycap>a</keycap><keycap>b</keycap></keycombo></para>
        </article>"#]],
    );
}

#[test]
fn follows_the_freebsd_primer() {
    let body = "<article><sect1><title>T</title><note>\n\n<para>One ends. Two, e.g. This one by J. Doe, goes on for \
        long enough to need another line.\nDoes it? Yes.</para><para>B</para></note></sect1></article>";
    check(
        "preset = 'freebsd'",
        XML,
        body,
        expect![[r#"
        <article>
          <sect1>
            <title>T</title>

            <note>
              <para>One ends.  Two, e.g. This one by J. Doe, goes on for long
        	enough to need another line.  Does it?  Yes.</para>

              <para>B</para>
            </note>
          </sect1>
        </article>"#]],
    );
}

#[test]
fn neither_joins_nor_breaks_japanese() {
    let body = "<article><para>日本語の文章は\n単語の間に 空白を置かずに書きます。 とても 長い行です。</para></article>";
    check(
        "width = 30",
        XML,
        body,
        expect![[r#"
        <article>
          <para>日本語の文章は
            単語の間に 空白を置かずに書きます。 とても 長い行です。</para>
        </article>"#]],
    );
}

#[test]
fn formats_docbook_5_around_includes() {
    let body = "<article xmlns='http://docbook.org/ns/docbook' xmlns:xi='http://www.w3.org/2001/XInclude'>\
        <title>T</title>\n<xi:include href='none.xml'><xi:fallback> <para>a   b</para></xi:fallback></xi:include>\n\
        <para xml:space='preserve'>a   b</para><para>a   b</para></article>";
    check(
        "",
        "",
        body,
        expect![[r#"
        <article xmlns='http://docbook.org/ns/docbook'
          xmlns:xi='http://www.w3.org/2001/XInclude'>
          <title>T</title>
          <xi:include href='none.xml'><xi:fallback> <para>a   b</para></xi:fallback></xi:include>
          <para xml:space='preserve'>a   b</para>
          <para>a b</para>
        </article>"#]],
    );
}

#[test]
fn minds_the_line_ends_of_sgml() {
    let body = "<ARTICLE><PARA>a <EMPHASIS>\nb\n</EMPHASIS>c &os\nd   <literal/e/\n<PARA>f\n\
        <![ IGNORE [ x   y ]]>\n<![ INCLUDE [ <PARA>g   h</PARA> ]]>\n</ARTICLE>";
    check(
        "",
        SGML,
        body,
        expect![[r#"
        <ARTICLE>
          <PARA>a <EMPHASIS>
        b
        </EMPHASIS>c &os
        d <literal/e/
          <PARA>f
            <![ IGNORE [ x   y ]]>
            <![ INCLUDE [ <PARA>g   h</PARA> ]]>
        </ARTICLE>"#]],
    );
}

#[test]
fn keeps_the_paragraphs_of_linuxdoc() {
    let body = "<article>\n<title>A   title\n<author>An organisation\n<sect>One\n<p>a\n   b\nc\n\nd   <tt/e/\n\
        <itemize>\n<item>one two three four five six seven eight\n</itemize>\n<verb>\n x   y\n</verb>\n</article>";
    check(
        "width = 30",
        LINUXDOC,
        body,
        expect![[r#"
        <article>
        <title>A   title
        <author>An organisation
        <sect>One
        <p>a b c

        d <tt/e/
        <itemize>
          <item>one two three four
            five six seven eight
        </itemize>
        <verb>
         x   y
        </verb>
        </article>"#]],
    );
}

#[test]
fn an_unclosed_sgml_tag_gains_no_lines() {
    check(
        "",
        SGML,
        "<article><note><para>a</para\n\n</note\n<para>b</article>",
        expect![[r#"
        <article>
          <note>
            <para>a</para

          </note
          <para>b</article>"#]],
    );
}

#[test]
fn an_sgml_title_gains_no_space() {
    let text =
        format(&mut fixture("", &format!("{SGML}<article><title>\nT\n</title><para>a</article>")))
            .unwrap();
    assert!(text.contains("  <title>\nT\n</title>"), "{text}");
}

#[test]
fn a_space_after_an_unclosed_tag_and_a_comment_stays() {
    let body = "<article><title>T<author>A<sect>S<p><url url='a-rather-long-address'\n<!-- c --> b</article>";
    assert!(
        format(&mut fixture("width = 20", &format!("{LINUXDOC}{body}")))
            .unwrap()
            .contains("<!-- c --> b")
    );
}

#[test]
fn keeps_line_ends() {
    let text =
        format(&mut fixture("", "<!DOCTYPE note $DOCTYPE>\r\n<note><para>a\r\nb</para></note>"))
            .unwrap();
    assert!(text.ends_with(">\r\n<note>\r\n  <para>a b</para>\r\n</note>"), "{text:?}");
}

#[test]
fn a_range_changes_only_its_own_lines() {
    let fixture = fixture(
        "",
        &format!(
            "{XML}<article>\n<para>a   b</para>\n<para>c   $0d</para>\n<para>e   f</para></article>"
        ),
    );
    let book = fixture.book();
    let file = fixture.file;
    let edits = crate::range(
        &book,
        Location::new(file, fixture.cursor, fixture.cursor),
        &Style::new(book.config()),
    );
    let text = Edit::apply(&edits.unwrap(), file, &fixture.text(file)).unwrap();
    assert!(
        text.ends_with("\n<para>a   b</para>\n  <para>c d</para>\n<para>e   f</para></article>"),
        "{text}"
    );
}

#[test]
fn refuses_what_does_not_parse() {
    let refusal = format(&mut fixture("", &format!("{XML}<article><para>a   b</article>")));
    assert!(matches!(refusal, Err(Refusal::Broken { line: 2, .. })), "{refusal:?}");
}

#[test]
fn refuses_to_change_text_that_is_also_a_listing() {
    let mut fixture = Fixture::new(
        "//- book.xml\n<!DOCTYPE note $DOCTYPE [<!ENTITY t SYSTEM 't.xml'>]><note><para>&t;</para><screen>&t;</screen></note>\n\
        //- t.xml\n$0<emphasis>a   b</emphasis>",
    );
    assert_eq!(format(&mut fixture), Err(Refusal::WouldChange));
}

const ONE_SPACE: &str = "<article>
 <title>T</title>

 <para>
  Short
  lines stay.
<screen>
a
</screen>
 </para>
";

#[test]
fn follows_the_books_habits_and_breaks_only_long_lines() {
    let long = "word ".repeat(16);
    let body = format!(
        "{ONE_SPACE}    <note><para>\n{long}end\n        of it.\n      <screen>b</screen></para></note>\n\
         <para>\n  Text\n<screen>c</screen>\n </para>\n</article>"
    );
    check(
        "",
        XML,
        &body,
        expect![[r#"
            <article>
             <title>T</title>

             <para>
              Short
              lines stay.
            <screen>
            a
            </screen>
             </para>
             <note>
              <para>
               word word word word word word word word word word word word
               word word word word end
               of it.
            <screen>b</screen></para>
             </note>
             <para>
              Text
            <screen>c</screen>
             </para>
            </article>"#]],
    );
}

#[test]
fn follows_hanging_text_and_tags_that_share_a_line() {
    let item = "    <listitem><para>One\n    two</para></listitem>\n";
    let body = format!(
        "<article>\n  <itemizedlist>\n{item}{item}  <listitem><para>Three\n{}</para></listitem>\n  \
         </itemizedlist>\n</article>",
        "four ".repeat(17).trim_end()
    );
    check(
        "",
        XML,
        &body,
        expect![[r#"
        <article>
          <itemizedlist>
            <listitem><para>One
            two</para></listitem>
            <listitem><para>One
            two</para></listitem>
            <listitem><para>Three
            four four four four four four four four four four four four four four four
            four four</para></listitem>
          </itemizedlist>
        </article>"#]],
    );
}

#[test]
fn end_tags_that_share_a_line_stand_under_the_first_of_their_start_tags() {
    let list = "<para><simplelist>\n    <member>a</member>\n  </simplelist></para>";
    let joined = "  <para><simplelist><member>b</member></simplelist></para>\n".repeat(2);
    let text = format!("{XML}<article>\n  <title>T</title>\n{joined}  {list}\n</article>");
    let formatted = format(&mut fixture("", &text)).unwrap();
    assert!(formatted.contains("\n  </simplelist></para>"), "{formatted}");
}

#[test]
fn a_new_file_is_laid_out_as_its_book_is() {
    let main = ONE_SPACE.to_owned() + " &new;\n</article>";
    let mut fixture = Fixture::new(&format!(
        "//- book.xml\n<!DOCTYPE article $DOCTYPE [<!ENTITY new SYSTEM 'new.xml'>]>\n{main}\n\
         //- new.xml\n$0<note><para>a</para><screen>b</screen></note>"
    ));
    let text = format(&mut fixture).unwrap();
    assert_eq!(text, "<note>\n <para>a</para>\n<screen>b</screen>\n</note>");
    let habits = crate::habits(&fixture.book()).unwrap();
    assert_eq!((habits.indent, habits.width), (1, 80));
}

#[test]
fn a_long_stretch_keeps_its_indentation_unless_it_is_selected() {
    let paragraphs = |indent: &str, count| format!("{indent}<para>a</para>\n").repeat(count);
    let odd = format!(" <note>\n{} </note>\n", paragraphs("   ", 12));
    let text = format!("{XML}<article>\n{}{odd}</article>", paragraphs(" ", 30));
    let mut fixture = fixture("", &text);
    let text = fixture.text(fixture.file);
    assert_eq!(format(&mut fixture).unwrap(), text);
    let book = fixture.book();
    let range = Location::new(fixture.file, text.find("<note>").unwrap(), text.len());
    let edits = crate::range(&book, range, &Style::new(book.config())).unwrap();
    assert_eq!(edits.iter().map(|edit| &*edit.text).collect::<Vec<_>>(), ["\n  "; 12]);
}

#[test]
fn a_fixed_style_leaves_listings_at_the_margin_only_where_that_is_the_habit() {
    let formatted = |settings: &str, body: &str| {
        format(&mut fixture(settings, &format!("{XML}{body}</article>"))).unwrap()
    };
    assert!(formatted("indent = 1", ONE_SPACE).contains("  Short lines stay.\n<screen>"));
    assert!(formatted("indent = 1\nverbatim = 'indented'", ONE_SPACE).contains("\n  <screen>"));
    assert!(formatted("indent = 1", "<article>\n<screen/>\n").contains("\n <screen/>"));
}

fn paragraph(words: &'static [&'static str]) -> impl Strategy<Value = String> {
    let space = prop::sample::select(&["", " ", " ", "  ", "\n", "\n    ", " \n", "\t"][..]);
    prop::collection::vec((prop::sample::select(words), space), 1..25)
        .prop_map(|parts| parts.into_iter().flat_map(|(word, space)| [word, space]).collect())
}

const DOCBOOK_WORDS: &[&str] = &[
    "word",
    "Sentence.",
    "e.g.",
    "日本",
    "&os;",
    "<!-- c -->",
    "<command>ls -l <option>x</option></command>",
    "<emphasis> a\nb</emphasis>",
    "<literal>x  y</literal>",
    "<ulink url='u'  type='t'>\nlink</ulink>",
    "<indexterm><primary>i</primary></indexterm>",
    "<screen>\n s\n</screen>",
    "<footnote>\n<para>f</para></footnote>",
    "</para>\n<para>",
];
const LINUXDOC_WORDS: &[&str] = &[
    "word",
    "Sentence.",
    ".rc",
    "&lt;",
    "<!-- c -->",
    "<em> a\nb</em>",
    "<tt/x y/",
    "<url url='u' name='n'>",
    "\n\n",
    "<verb>\n s\n</verb>",
    "<footnote>f</footnote>",
    "<itemize>\n<item>i\n</itemize>",
];

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_paragraph_formats_to_a_fixed_point_of_the_same_meaning(
        docbook in paragraph(DOCBOOK_WORDS),
        linuxdoc in paragraph(LINUXDOC_WORDS),
        settings in prop::sample::select(&["width = 30", "width = 36\npreset = 'freebsd'", "indent = 0", "", "width = 30\nindent = 1\nrefill = 'overflowing'"][..]),
    ) {
        let documents = [
            format!("{XML}<article><para>{docbook}</para></article>"),
            format!("{XML}{ONE_SPACE} <para>{docbook}</para>\n</article>"),
            format!("{SGML}<article><para>{docbook}</para></article>"),
            format!("{LINUXDOC}<article><title>T<author>A<sect>S<p>{linuxdoc}</article>"),
        ];
        // What the fixed style has written stays so without its settings.
        let written = format(&mut fixture("width = 80", &documents[0])).unwrap();
        prop_assert_eq!(format(&mut fixture("", &written)).unwrap(), written);
        for text in documents {
            prop_assert!(format(&mut fixture(settings, &text)).is_ok(), "{text}");
        }
    }
}
