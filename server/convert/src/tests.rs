use book::fixture::Fixture;
use expect_test::{Expect, expect};
use markup::Severity;

/// The converted text after its DOCTYPE, and the notes. It must be valid.
#[track_caller]
fn check(sgml: &str, expected: Expect) {
    let converted = crate::convert(&Fixture::new(&format!("//- a.sgml\n{sgml}")).book()).unwrap();
    let result = Fixture::new(&converted.xml);
    assert!(
        result.book().diagnostics().iter().all(|d| d.severity != Severity::Error),
        "{}{}",
        converted.xml,
        result.diagnostics()
    );
    let notes: String =
        converted.notes.iter().map(|note| format!("note: {}\n", note.message)).collect();
    expected.assert_eq(&(converted.xml.splitn(4, '\n').last().unwrap().to_owned() + &notes));
}

#[test]
fn docbook_3_gets_the_names_and_spellings_of_4_5() {
    check(
        "<!DOCTYPE Article PUBLIC '-//OASIS//DTD DocBook V3.1//EN' \
[<!-- why --><!ENTITY pic SYSTEM 'a.gif' NDATA GIF>]>
<Article><ArtHeader><Title>T</></ArtHeader>\
<Sect1 Id=Top><Title>S</><Comment>&eacute;</Comment><!-- a -- -- b -->
<ItemizedList><ListItem><Para><XRef LinkEnd=TOP></ListItem><IndexTerm><Primary>i</></>\
<ListItem><Para>x<![ IGNORE [old]]></ItemizedList>
<Graphic EntityRef=pic Format=gif></Graphic></Article>",
        expect![[r#"
            <!-- why -->
            <article>
            <articleinfo>
            <title>T</title>
            </articleinfo>
            <sect1 id="Top">
            <title>S</title>
            <remark>é</remark>
            <!-- a - - - - b -->
            <itemizedlist>
            <listitem>
            <para><xref linkend="Top"/></para>
            </listitem>
            <listitem>
            <indexterm>
            <primary>i</primary>
            </indexterm>
            <para>x<!--old--></para>
            </listitem>
            </itemizedlist>
            <graphic fileref="a.gif" format="GIF"/>
            </sect1>
            </article>
            note: XML has no ignored sections in content, so this one is now a comment
        "#]],
    );
}

#[test]
fn linuxdoc_gets_an_outline_ids_and_links() {
    check(
        "<!doctype linuxdoc system><article><title>T\
<author>The Team, <htmlurl url='mailto:t@example.org' name=mail><abstract>A</abstract><toc>
<sect>One<label id='1st part'><p>See <ref id='1st part' name=this> or <ref id=gone name=that>.
<sect1>Empty<appendix><sect>Extra<sect1>Sub<p><tt/a/ <bf/b/</article>",
        expect![[r#"
            <article>
            <articleinfo>
            <title>T</title>
            <author>
            <othername>The Team, </othername>
            <authorblurb>
            <para><ulink url="mailto:t@example.org">mail</ulink></para>
            </authorblurb>
            </author>
            <abstract>
            <para>A</para>
            </abstract>
            </articleinfo>
            <sect1 id="label-1st-part">
            <title>One</title>
            <para>See <link linkend="label-1st-part">this</link> or that.</para>
            <sect2>
            <title>Empty</title>
            <para/>
            </sect2>
            </sect1>
            <appendix>
            <title>Extra</title>
            <sect1>
            <title>Sub</title>
            <para><literal>a</literal> <emphasis role="bold">b</emphasis></para>
            </sect1>
            </appendix>
            </article>
            note: the label `1st part` cannot be an id as it is, so it is now `label-1st-part`
            note: no label is `gone`, so this reference is now plain text
        "#]],
    );
}

#[test]
fn linuxdoc_lists_and_tables() {
    check(
        "<!doctype linuxdoc system><report><titlepag><title>T<author>A</titlepag><p>Before.\
<chapt>C<p><descrip><tag/t/d</descrip>
<enum><item>i<tscreen><verb>\na < b\n</verb></tscreen></enum>\
<table><tabular ca=lr>a|b@c|d@</tabular><caption>Cap</table></report>",
        expect![[r#"
            <book>
            <bookinfo>
            <title>T</title>
            <author>
            <othername>A</othername>
            </author>
            </bookinfo>
            <preface>
            <title/>
            <para>Before.</para>
            </preface>
            <chapter>
            <title>C</title>
            <para><variablelist>
            <varlistentry>
            <term>t</term>
            <listitem>
            <para>d</para>
            </listitem>
            </varlistentry>
            </variablelist>
            <orderedlist>
            <listitem>
            <para>i<screen>a &lt; b</screen></para>
            </listitem>
            </orderedlist><table>
            <title>Cap</title>
            <tgroup cols="2">
            <colspec align="left"/>
            <colspec align="right"/>
            <tbody>
            <row>
            <entry>a</entry>
            <entry>b</entry>
            </row>
            <row>
            <entry>c</entry>
            <entry>d</entry>
            </row>
            </tbody>
            </tgroup>
            </table></para>
            </chapter>
            </book>
        "#]],
    );
}

#[test]
fn xml_is_refused() {
    assert!(crate::convert(&Fixture::new("<!DOCTYPE para $DOCTYPE><para/>").book()).is_err());
}
