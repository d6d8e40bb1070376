use book::fixture::Fixture;
use expect_test::{Expect, expect};
use markup::{Edit, Severity};

use super::Content;
use crate::testing::*;

/// The edited file, with the placeholder in «».
fn outcome(start: &str, body: &str, content: Content<'_>) -> String {
    let (fixture, selection) = open(start, body);
    let book = fixture.book();
    let mut paste = match super::paste(&book, selection, content) {
        Ok(paste) => paste,
        Err(refusal) => return format!("refused: {refusal}\n"),
    };
    let edits: Vec<_> = paste.declaration.iter().chain([&paste.edit]).cloned().collect();
    let left = book.after(&edits, &[]).unwrap().diagnostics();
    let is_ours = |file| file == fixture.file || file == book.main_file();
    assert!(
        !left.iter().any(|left| left.severity == Severity::Error && is_ours(left.location.file))
    );
    if let Some(placeholder) = paste.placeholder {
        paste.edit.text.insert(placeholder.end, '»');
        paste.edit.text.insert(placeholder.start, '«');
    }
    let text = Edit::apply(&[paste.edit], fixture.file, &fixture.text(fixture.file)).unwrap();
    let head = Fixture::new(start);
    let text = text.strip_prefix(&head.text(head.file)).unwrap_or(&text);
    let doctype = Fixture::new("$DOCTYPE");
    let mut out = text.replace(&doctype.text(doctype.file), "$DOCTYPE");
    out = out.replace("<inlinemediaobject><imageobject>", "<inlinemediaobject>…");
    out = out.replace("</imageobject></inlinemediaobject>", "…");
    out = out.trim_end().trim_end_matches("</article>").trim().to_owned() + "\n";
    if let Some(declaration) = paste.declaration {
        out += &format!("declares {}\n", declaration.text.trim());
    }
    if let Some(path) = paste.save_as {
        out += &format!("saves {}\n", book::relative_path(&Fixture::path(""), &path));
    }
    out
}

fn check(content: Content<'_>, cases: &[(&str, &str)], expected: Expect) {
    let outcomes: Vec<_> =
        cases.iter().map(|(start, body)| outcome(start, body, content)).collect();
    expected.assert_eq(&outcomes.join("--\n"));
}

#[test]
fn a_figure_goes_beside_its_paragraph_and_is_indented_as_that_is() {
    let cases = [
        (XML, "\n <sect1 id='ebb'>\n  <title>T</title>\n\n  <para>See:$0</para>\n </sect1>"),
        (XML, "<title>Tides</title>\n  <para>$0</para>\n"),
        (XML, "<para>Press $0 to go.</para>"),
        (XML, "<figure><title>T</title>\n<graphic fileref='http://a/b'/>\n$0\n</figure>"),
        (SGML, "<TITLE>T</TITLE>\n<PARA>One.\n$0\n<PARA>Two.\n"),
        (LINUXDOC, "<sect>Use\n<p>One.\n$0\n"),
    ];
    check(
        Content::Image("image.png"),
        &cases,
        expect![[r#"
            <sect1 id='ebb'>
              <title>T</title>

              <para>See:</para>

              <figure>
               <title>«»</title>
               <mediaobject>
                <imageobject>
                 <imagedata fileref="images/ebb.png"/>
                </imageobject>
               </mediaobject>
              </figure>
             </sect1>
            saves images/ebb.png
            --
            <title>Tides</title>
              <figure>
                <title>«»</title>
                <mediaobject>
                  <imageobject>
                    <imagedata fileref="images/tides.png"/>
                  </imageobject>
                </mediaobject>
              </figure>
            saves images/tides.png
            --
            <para>Press <inlinemediaobject>…<imagedata fileref="images/image.png"/>… to go.</para>
            saves images/image.png
            --
            <figure><title>T</title>
            <graphic fileref='http://a/b'/>
            <mediaobject>
              <imageobject>
                <imagedata fileref="images/image.png"/>
              </imageobject>
            </mediaobject>
            </figure>
            saves images/image.png
            --
            <TITLE>T</TITLE>
            <PARA>One.
            <FIGURE>
            <TITLE>«»</TITLE>
            <MEDIAOBJECT>
            <IMAGEOBJECT>
            <IMAGEDATA FILEREF="images/t.png">
            </IMAGEOBJECT>
            </MEDIAOBJECT>
            </FIGURE>

            <PARA>Two.
            saves images/t.png
            --
            <sect>Use
            <p>One.
            <figure>
            <eps file="absent">
            <img src="images/use.png">
            <caption>«»</caption>
            </figure>
            saves images/use.png
        "#]],
    );
}

#[test]
fn an_image_is_stored_and_named_as_the_others_are() {
    let book = |chapter: &str, other: &str| {
        format!(
            "//- book.xml\n<!DOCTYPE book $DOCTYPE><book xmlns:xi='http://www.w3.org/2001/XInclude'>\
             <xi:include href='a/one.xml'/><xi:include href='two.xml'/></book>\n\
             //- a/one.xml\n<chapter><title/>{chapter}<para>A $0 b</para></chapter>\n\
             //- two.xml\n<chapter><title/><graphic fileref='{other}'/></chapter>\n\
             //- art/map.png\n//- a/own/b.png\n"
        )
    };
    let books = [book("", "art/map.png"), book("<graphic fileref='own/b'/>", "art/map.png")];
    let cases = books.each_ref().map(|book| (FILES, book.as_str()));
    check(
        Content::Image("Map.JPG"),
        &cases,
        expect![[r#"
        <chapter><title/><para>A <inlinemediaobject>…<imagedata fileref="../art/map-2.jpg"/>… b</para></chapter>
        saves art/map-2.jpg
        --
        <chapter><title/><graphic fileref='own/b'/><para>A <inlinemediaobject>…<imagedata fileref="own/map"/>… b</para></chapter>
        saves a/own/map.jpg
    "#]],
    );
    check(
        Content::File(&Fixture::path("art/map.png")),
        &cases[1..],
        expect![[r#"
        <chapter><title/><graphic fileref='own/b'/><para>A <inlinemediaobject>…<imagedata fileref="../art/map.png"/>… b</para></chapter>
    "#]],
    );
    check(
        Content::Image("run.exe"),
        &cases[1..],
        expect![[r#"
        refused: That is no image of a kind that books use.
    "#]],
    );
}

#[test]
fn the_folder_of_an_image_s_format_comes_first_and_that_of_missing_ones_last() {
    let saved = |references: &[&str]| {
        let graphics: String =
            references.iter().map(|name| format!("<graphic fileref='{name}'/>")).collect();
        let book = format!(
            "//- book.xml\n<!DOCTYPE article $DOCTYPE><article>{graphics}$0</article>\n\
             //- svg/a.svg\n//- png/a.png\n"
        );
        outcome(FILES, &book, Content::Image("new.png")).lines().last().unwrap().to_owned()
    };
    assert_eq!(saved(&["svg/a.svg", "svg/a.svg", "png/a.png"]), "saves png/new.png");
    assert_eq!(saved(&["built/b", "built/c", "svg/a.svg"]), "saves svg/new.png");
    assert_eq!(saved(&["built/b", "http://example.org/a.png"]), "saves built/new.png");
}

#[test]
fn a_file_is_included_as_the_others_are() {
    let files = "\n//- one.xml\n<chapter><title/><para/></chapter>\n//- a.c\nint a;\n\
        //- new part.xml\n<chapter><title/><para><xref linkend='later'/></para></chapter>";
    let entities = |content| {
        format!(
            "//- book.xml\n<!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'one.xml'>]>\n\
             <book>\n  &one;{content}\n</book>{files}"
        )
    };
    let includes = format!(
        "//- book.xml\n<!DOCTYPE book $DOCTYPE>\n<book xmlns:x='http://www.w3.org/2001/XInclude'>\n \
         <x:include href='one.xml'/>$0\n</book>{files}"
    );
    let books =
        [entities("$0"), entities("\n  <chapter><title/><para>a$0</para></chapter>"), includes];
    let cases = books.each_ref().map(|book| (FILES, book.as_str()));
    check(
        Content::File(&Fixture::path("new part.xml")),
        &cases,
        expect![[r#"
        <!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'one.xml'>]>
        <book>
          &one;
          &new-part;
        </book>
        declares <!ENTITY new-part SYSTEM "new%20part.xml">
        --
        <!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'one.xml'>]>
        <book>
          &one;
          <chapter><title/><para>a</para></chapter>
          &new-part;
        </book>
        declares <!ENTITY new-part SYSTEM "new%20part.xml">
        --
        <!DOCTYPE book $DOCTYPE>
        <book xmlns:x='http://www.w3.org/2001/XInclude'>
         <x:include href='one.xml'/>
         <x:include href="new%20part.xml"/>
        </book>
    "#]],
    );
    let dropped = |book| outcome(FILES, book, Content::File(&Fixture::path("new part.xml")));
    let in_reference = books[0].replace("&one;$0", "&o$0ne;");
    assert_eq!(dropped(&in_reference), dropped(&books[0]));
    check(
        Content::File(&Fixture::path("one.xml")),
        &cases[..1],
        expect![[r#"
        refused: The book includes that file already.
    "#]],
    );
    check(
        Content::File(&Fixture::path("a.c")),
        &cases[..2],
        expect![[r#"
        refused: That does not fit here: `<programlisting>` is not allowed in `<book>`.
        --
        <!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'one.xml'>]>
        <book>
          &one;
          <chapter><title/><para>a</para>
            <programlisting><textobject><textdata fileref="a.c"/></textobject></programlisting>
          </chapter>
        </book>
    "#]],
    );
}

#[test]
fn a_url_makes_a_link_only_of_words() {
    let cases = [
        (XML, "<para>See $0the <emphasis>map</emphasis> $1now</para>"),
        (DOCBOOK5, "<para>$0map$1</para>"),
        (LINUXDOC, "<sect>S\n<p>The $0map$1."),
        (XML, "<para>$0</para>"),
        (XML, "<para>$0http://old$1</para>"),
        (XML, "<screen>wget $0URL$1</screen>"),
        (XML, "<para><ulink url='$0old$1'>a</ulink></para>"),
        (XML, "<para>$0a <emphasis>b$1</emphasis></para>"),
    ];
    check(
        Content::Url("https://example.org/?a=1&b=2"),
        &cases,
        expect![[r#"
        <para>See <ulink url="https://example.org/?a=1&amp;b=2">the <emphasis>map</emphasis></ulink> now</para>
        --
        <para><link xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="https://example.org/?a=1&amp;b=2">map</link></para>
        --
        <sect>S
        <p>The <url url="https://example.org/?a=1&amp;b=2" name="map">.
        --
        refused: Select the words that are to be the link.
        --
        refused: Select the words that are to be the link.
        --
        refused: Select the words that are to be the link.
        --
        refused: Select the words that are to be the link.
        --
        refused: That does not fit here: `</ulink>` comes before `</emphasis>`, but elements cannot overlap.
    "#]],
    );
}

#[test]
fn converted_markup_is_valid_where_it_goes_and_keeps_its_listings() {
    let listing = "<programlisting>a\n  b</programlisting>";
    let ways = [
        format!("<section>\n  <title>H</title>\n  {listing}\n</section>"),
        format!("<bridgehead>H</bridgehead>\n{listing}"),
    ];
    let cases = [
        (XML, "\n\t<section>\n\t\t<title>T</title>\n\t\t<para>a$0</para>\n\t</section>"),
        (XML, "\n <para>a</para>\n$0\n <para>b</para>"),
        (&SGML.replace('\n', "\r\n"), "\r\n<PARA>a</PARA>$0\r\n<PARA>b</PARA>"),
        (LINUXDOC, "<sect>S\n<p>$0"),
    ];
    let ways = Content::Blocks(&ways);
    let outcomes = cases.map(|(start, body)| outcome(start, body, ways).replace('\r', "␍"));
    expect![[r#"
        <section>
        →→<title>T</title>
        →→<para>a</para>
        →→<section>
        →→→<title>H</title>
        →→→<programlisting>a
          b</programlisting>
        →→</section>
        →</section>
        --
        <para>a</para>
         <bridgehead>H</bridgehead>
         <programlisting>a
          b</programlisting>
         <para>b</para>
        --
        <PARA>a</PARA>␍
        <BRIDGEHEAD>H</BRIDGEHEAD>␍
        <PROGRAMLISTING>a␍
          b</PROGRAMLISTING>␍
        <PARA>b</PARA>
        --
        refused: This is LinuxDoc, which takes no DocBook.
    "#]]
    .assert_eq(&outcomes.join("--\n").replace('\t', "→"));
    let cases = [(XML, "<para>A $0old$1.</para>"), (XML, "<para>a</para>\n$0\n")];
    check(
        Content::Inlines("<emphasis>new</emphasis>\nword"),
        &cases,
        expect![[r#"
        <para>A <emphasis>new</emphasis> word.</para>
        --
        <para>a</para>
          <para><emphasis>new</emphasis>
          word</para>
    "#]],
    );
    check(
        Content::Text("a<b && *c*"),
        &[(XML, "<screen>$0</screen>")],
        expect![[r#"
        <screen>a&lt;b &amp;&amp; *c*</screen>
    "#]],
    );
}
