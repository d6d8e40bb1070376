use book::fixture::Fixture;
use expect_test::{Expect, expect};
use markup::Severity;

/// The upgraded text after its declaration, and the notes. It must be valid.
#[track_caller]
fn check(four: &str, expected: Expect) {
    let source = Fixture::new(four);
    let converted = crate::upgrade(&source.book()).unwrap();
    for fixture in [&source, &Fixture::new(&converted.xml)] {
        let is_valid = fixture.book().diagnostics().iter().all(|it| it.severity != Severity::Error);
        assert!(is_valid, "{}{}", converted.xml, fixture.diagnostics());
    }
    let notes: String =
        converted.notes.iter().map(|it| format!("note: {}\n", it.message)).collect();
    expected.assert_eq(&(converted.xml.split_once('\n').unwrap().1.to_owned() + &notes));
}

#[test]
fn names_metadata_and_links_change() {
    check(
        "<!DOCTYPE chapter $DOCTYPE [<!ENTITY pic SYSTEM 'a.png' NDATA PNG>]>
<chapter id='c' lang='en'>
  <chapterinfo>
    <author><firstname>A</firstname> <surname>B</surname></author>
    <corpauthor>The Team</corpauthor>
    <isbn>1</isbn>
  </chapterinfo>
  <title>T</title>
  <!-- kept -->
  <para><ulink url='http://example.org'>out</ulink> <sgmltag>p</sgmltag></para>
  <graphic entityref='pic'/>
</chapter>",
        expect![[r#"
            <chapter xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" version="5.2" xml:id="c" xml:lang="en">
              <title>T</title>
              <info>
                <author><personname><firstname>A</firstname><surname>B</surname></personname> </author>
                <author><orgname>The Team</orgname></author>
                <biblioid class="isbn">1</biblioid>
              </info>
              <!-- kept -->
              <para><link xlink:href="http://example.org">out</link> <tag>p</tag></para>
              <mediaobject><imageobject><imagedata fileref="a.png"/></imageobject></mediaobject>
            </chapter>
        "#]],
    );
}

#[test]
fn what_no_longer_fits_keeps_its_text() {
    check(
        "<!DOCTYPE article $DOCTYPE><article><title>Outer</title>
<articleinfo><title>Inner</title></articleinfo>
<sect1 renderas='sect2'><title>S</title>
<para><command>ls <option>-l</option></command><beginpage pagenum='2'/></para></sect1></article>",
        expect![[r#"
            <article xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" version="5.2">
            <info><title>Outer</title><bibliomisc remap="title">Inner</bibliomisc></info>
            <sect1><title>S</title>
            <para><command>ls <phrase remap="option">-l</phrase></command><?beginpage 2?></para></sect1></article>
            note: DocBook 5 does not allow `<title>` in `<info>`, so it is now `<bibliomisc>`
            note: DocBook 5 has no `renderas="sect2"` on `<sect1>`, so it is left out
            note: DocBook 5 does not allow `<option>` in `<command>`, so it is now `<phrase>`
        "#]],
    );
}

#[test]
fn docbook_5_is_refused() {
    let five = Fixture::new("<para xmlns='http://docbook.org/ns/docbook' version='5.0'/>");
    assert!(crate::upgrade(&five.book()).err().unwrap().contains("already"));
}
