use book::fixture::Fixture;
use expect_test::{Expect, expect};
use markup::{Code, FileId, Severity, Syntax};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;

/// The document in 4.5, once it has proved valid in both versions.
#[track_caller]
fn valid(text: &str, format: Format) -> Converted {
    let [four, _] = [Version::DocBook4, Version::DocBook5].map(|version| {
        let converted = import(text, format, version, "name", FileId::default()).unwrap();
        let result = Fixture::new(&converted.xml);
        let is_fault =
            |it: &Diagnostic| it.severity == Severity::Error || it.code == Code::TableColumns;
        let is_valid = !result.book().diagnostics().iter().any(is_fault);
        assert!(is_valid, "{text}\n{}{}", converted.xml, result.diagnostics());
        let is_repaired = converted.notes.iter().any(|note| note.message.contains("DocBook 5"));
        assert!(!is_repaired, "{text}\n{:?}", converted.notes);
        converted
    });
    four
}

#[track_caller]
fn check(text: &str, format: Format, expected: Expect) {
    let Converted { xml, notes } = valid(text, format);
    let line = |note: &Diagnostic| text[..note.location.span.start as usize].split('\n').count();
    let notes: String =
        notes.iter().map(|it| format!("line {}: {}\n", line(it), it.message)).collect();
    expected.assert_eq(&(xml.splitn(4, '\n').last().unwrap().to_owned() + &notes));
}

#[test]
fn markdown_gets_sections_ids_and_links() {
    check(
        "# Guide\n\nSee [setup](#1-set-up), [again](#notes-1),\n[out](http://example.org/?a&b) and \
         [gone](#gone).\n\n## 1. Set *up*\n\n#### Deep {#own}\n\nRun <file> with `a  <b>`.\n\n\
         ## Notes\n\n## Notes\n\n```sh\nif a < b\n  then\n```\n",
        Format::Markdown,
        expect![[r##"
            <article id="guide">
              <title>Guide</title>
              <para>See <link linkend="section-1-set-up">setup</link>, <link linkend="notes-1">again</link>,
                <ulink url="http://example.org/?a&amp;b">out</ulink> and <ulink url="#gone">gone</ulink>.</para>
              <section id="section-1-set-up">
                <title>1. Set <emphasis>up</emphasis></title>
                <section id="own">
                  <title>Deep</title>
                  <para>Run &lt;file&gt; with <literal>a  &lt;b&gt;</literal>.</para>
                </section>
              </section>
              <section id="notes">
                <title>Notes</title>
                <para/>
              </section>
              <section id="notes-1">
                <title>Notes</title>
                <programlisting language="sh">if a &lt; b
              then</programlisting>
              </section>
            </article>
            line 4: nothing here is named `gone`, so this link has no `linkend`
        "##]],
    );
}

#[test]
fn markdown_tables_footnotes_and_images() {
    check(
        "---\ntitle: \"T\"\nauthor: The Team\ntags: [a]\n---\nOne[^n] two[^N]\n\n[^n]: Note.\n\n\
         [^unused]: Kept.\n\n| a | b |\n|--:|---|\n| 1 | 2 | surplus |\n\n\
         ![Plan](a%20b.png \"Caption\")\n\n> [!TIP]\n> Hi  \n> there\n\n3. [x] done\n",
        Format::Markdown,
        expect![[r#"
            <article>
              <articleinfo>
                <title>T</title>
                <author>
                  <othername>The Team</othername>
                </author>
              </articleinfo>
              <!--
            tags: [a]
            -->
              <para>One<footnote id="footnote-n"><para>Note.</para></footnote> two<footnoteref linkend="footnote-n"/></para>
              <para>Kept.</para>
              <informaltable>
                <tgroup cols="2">
                  <thead>
                    <row>
                      <entry align="right">a</entry>
                      <entry>b</entry>
                    </row>
                  </thead>
                  <tbody>
                    <row>
                      <entry align="right">1</entry>
                      <entry>2| surplus</entry>
                    </row>
                  </tbody>
                </tgroup>
              </informaltable>
              <figure>
                <title>Caption</title>
                <mediaobject>
                  <imageobject>
                    <imagedata fileref="a b.png"/>
                  </imageobject>
                  <textobject>
                    <phrase>Plan</phrase>
                  </textobject>
                </mediaobject>
              </figure>
              <tip>
                <literallayout>Hi
            there</literallayout>
              </tip>
              <orderedlist>
                <listitem override="3">
                  <para>☑ done</para>
                </listitem>
              </orderedlist>
            </article>
        "#]],
    );
}

#[test]
fn html_spans_lists_and_strays() {
    check(
        "<html lang=de><title>Window</title><script src='a.js'/><h1><a name=top></a>T</h1>\
         <table><caption>C</caption><tr><th colspan=2>h<tr><td rowspan=9>a<td>b<tr><td>\
         <ul>early<li id=i>c</li><ul><li>d</ul></ul></table><dl><dt>t<dt>u<dd><a href=#i>e</a></dl>\
         <b style='font-weight:normal'><p><code>x<b>y</b></code></b>",
        Format::Html,
        expect![[r#"
            <article id="top" lang="de">
              <articleinfo>
                <title>T</title>
                <titleabbrev>Window</titleabbrev>
              </articleinfo>
              <table>
                <title>C</title>
                <tgroup cols="2">
                  <colspec colname="c1"/>
                  <colspec colname="c2"/>
                  <thead>
                    <row>
                      <entry namest="c1" nameend="c2">h</entry>
                    </row>
                  </thead>
                  <tbody>
                    <row>
                      <entry morerows="1">a</entry>
                      <entry>b</entry>
                    </row>
                    <row>
                      <entry>
                        <para>early</para>
                        <itemizedlist>
                          <listitem id="i">
                            <para>c</para>
                            <itemizedlist>
                              <listitem>
                                <para>d</para>
                              </listitem>
                            </itemizedlist>
                          </listitem>
                        </itemizedlist>
                      </entry>
                    </row>
                  </tbody>
                </tgroup>
              </table>
              <variablelist>
                <varlistentry>
                  <term>t</term>
                  <term>u</term>
                  <listitem>
                    <para><link linkend="i">e</link></para>
                  </listitem>
                </varlistentry>
              </variablelist>
              <para><literal>x</literal><emphasis role="bold"><literal>y</literal></emphasis></para>
            </article>
        "#]],
    );
}

#[test]
fn plain_text_has_underlined_headings() {
    check(
        "=====\nTitle\n=====\n\nFirst\n-----\nA <b> & c, at\nhttp://example.org/a.\n\n    $ make\n\
         \n      all\n\nSteps:\n1. one\n   more\n   - inner\n2. two\n\nSub\n~~~\n\nSecond\n------\n",
        Format::Text,
        expect![[r#"
            <article id="title">
              <title>Title</title>
              <section id="first">
                <title>First</title>
                <para>A &lt;b&gt; &amp; c, at
                  <ulink url="http://example.org/a">http://example.org/a</ulink>.</para>
                <programlisting>$ make

              all</programlisting>
                <para>Steps:</para>
                <orderedlist>
                  <listitem>
                    <para>one
                      more</para>
                    <itemizedlist>
                      <listitem>
                        <para>inner</para>
                      </listitem>
                    </itemizedlist>
                  </listitem>
                  <listitem>
                    <para>two</para>
                  </listitem>
                </orderedlist>
                <section id="sub">
                  <title>Sub</title>
                  <para/>
                </section>
              </section>
              <section id="second">
                <title>Second</title>
                <para/>
              </section>
            </article>
        "#]],
    );
}

#[test]
fn markdown_reads_alike_with_any_line_end() {
    let text = "---\ntitle: Tides\n---\n```\nebb\nflood\n```\n\n| a |\n|---|\n| b |\n";
    let [plain, windows, mac] =
        ["\n", "\r\n", "\r"].map(|end| valid(&text.replace('\n', end), Format::Markdown).xml);
    assert!(plain.contains("<programlisting>ebb\nflood</programlisting>"), "{plain}");
    assert_eq!([&windows, &mac], [&plain, &plain]);
}

#[test]
fn one_paragraph_is_a_fragment_of_inlines() {
    let html = "<!--StartFragment--><p>A <a href='http://example.org'>b</a></p>";
    let pasted = fragment(html, Format::Html, &Destination::new(Version::DocBook5)).unwrap();
    assert_eq!(pasted.content, Content::Inlines);
    expect![[r#"A <link xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="http://example.org">b</link>"#]].assert_eq(&pasted.markup);
}

#[test]
fn a_fragment_suits_its_destination() {
    let mut destination = Destination::new(Version::DocBook4);
    destination.syntax = Syntax::Sgml;
    destination.headings = Headings::Numbered(5);
    destination.has_id = &|id| matches!(id, "a" | "old");
    let pasted =
        fragment("# A\n![](i.png)\n## B\n[x](#a) [y](#old)", Format::Markdown, &destination);
    let pasted = pasted.unwrap();
    assert_eq!((pasted.content, &*pasted.elements), (Content::Sections, &["sect5".to_owned()][..]));
    expect![[r#"
        <sect5 id="a-2">
          <title>A</title>
          <mediaobject>
            <imageobject>
              <imagedata fileref="i.png">
            </imageobject>
          </mediaobject>
          <bridgehead id="b" renderas="sect2">B</bridgehead>
          <para><link linkend="a-2">x</link> <link linkend="old">y</link></para>
        </sect5>"#]]
    .assert_eq(&pasted.markup);
}

#[test]
fn deep_nesting_is_refused_at_its_place() {
    let text = format!("fine\n\n{} deep", ">".repeat(100_000));
    let fault = import(&text, Format::Markdown, Version::DocBook4, "", FileId::default()).err();
    let fault = fault.unwrap();
    assert_eq!(fault.code, Code::LimitExceeded);
    assert!(text[fault.span.start as usize..].starts_with('>'));
}

#[test]
fn a_page_is_read_in_the_encoding_that_it_declares() {
    let read = |bytes: &[u8]| decode(bytes.to_vec(), Format::Html, FileId::default());
    assert!(read(b"<meta charset=koi8-r>\xE4\xC1").0.text.ends_with("Да"));
    assert!(read(b"<meta content='text/html; charset=ISO-8859-1'>\x93").0.text.ends_with('“'));
    assert_eq!(read(b"a\n\0").1.map(|fault| fault.span.start), Some(2));
}

/// Joins random pieces, with a numbered word for each `W`, and looks for each word in the result.
fn no_word_is_lost(format: Format, pieces: &'static str) {
    let pieces: Vec<_> = pieces.split('¦').chain(["W"; 8]).collect();
    let config = Config {
        cases: 150,
        max_shrink_iters: 100,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::default()));
    let texts = prop::collection::vec(prop::sample::select(pieces), 0..40);
    let outcome = runner.run(&texts, |chosen| {
        let word = |index: usize| format!("w{index}w");
        let numbered = chosen.iter().enumerate().map(|(at, piece)| piece.replace('W', &word(at)));
        let text: String = numbered.collect();
        let xml = valid(&text, format).xml;
        for word in (0..chosen.len()).map(word).filter(|word| text.contains(word)) {
            prop_assert!(xml.contains(&word), "{word} of {text} is not in {xml}");
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn any_html_is_valid_and_whole() {
    no_word_is_lost(
        Format::Html,
        "<p>¦<h1>¦<h3 id=a>¦</h1>¦<ul>¦<li id=b>¦</ul>¦<ol start=2>¦<dl>¦<dt>¦<dd>¦</dl>¦<table>¦\
         <caption>¦<thead>¦<tr>¦<td rowspan=2>¦<th colspan=2>¦</table>¦<pre>¦</pre>¦<code>¦<b>¦<sup>¦\
         <kbd>¦<var>¦<abbr>¦<q>¦<cite>¦<dfn>¦<samp>¦<br>¦<a href=#a>¦<a href=#b>¦<a href='%'>¦</a>¦\
         <a name=a>¦<img src=i alt=W>¦<blockquote>¦</blockquote>¦<figure>¦<figcaption>¦</figure>¦\
         <div class=note>¦<div class=footnotes>¦</div>¦<summary>¦<!--c-->¦<math>W</math>",
    );
}

#[test]
fn any_markdown_is_valid_and_whole() {
    no_word_is_lost(
        Format::Markdown,
        "\n¦\n\n¦ ¦\n# ¦\n### ¦\n> ¦\n- ¦\n  1. ¦\n    ¦*¦**¦`¦\n```\n¦[W](#a)¦![W](i)¦[^a] ¦[^b] ¦\
         \n\n[^a]: ¦\n\n[^b]: ¦\n|W|\n|-|\n¦|¦  \n¦<b>¦<title>¦\n<div>\n¦\n> [!NOTE]\n> ¦\n---\n",
    );
}

#[test]
fn any_text_is_valid_and_whole() {
    no_word_is_lost(
        Format::Text,
        "\n¦\n\n¦ ¦\n===\n¦\n---\n¦\n- ¦\n  1. ¦\n\t¦<¦&¦:¦http://¦\r\n¦\x0C",
    );
}
