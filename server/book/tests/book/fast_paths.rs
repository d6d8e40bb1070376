//! The parser's fast paths give what its general one does.

use docbook_ls_book::fixture::Fixture;

use crate::reference::equals_reference;

#[test]
fn the_fast_path_reads_attributes_as_the_general_one_does() {
    let tags = [
        "<ulink url='a b' role=\"é\">x</ulink>",
        "<ulink>x</ulink>",
        "<ulink url='a&amp;b\n\tc'/>",
        "<ulink url='a' url='b'/>",
        "<ulink url='a'role='b'/>",
        "<ulink url='a' unknown='b'/>",
        "<xref linkend='top' />",
        "<xref linkend=' top '/>",
        "<xref linkend=''/>",
        "<anchor id='top'/><anchor id='1'/>",
        "<sgmltag class='starttag'>x</sgmltag><sgmltag class='Starttag'>x</sgmltag>",
        "<phrase os='a'>x</phrase><phrase os='b'>y</phrase>",
        "<phrase xmlns='urn:x' xml:id='p'>x</phrase>",
        "<phrase fixed='1'/><phrase fixed='2'/>",
        "<footnote id='f'/>",
        "<action>x</action><inlinegraphic fileref='a.png' entityref='nosuch'/>",
        "&link;",
    ];
    for tag in tags {
        let fixture = Fixture::new(&format!(
            "//- book.xml\n<!DOCTYPE article $DOCTYPE [<!ATTLIST phrase fixed CDATA #FIXED '1'>\
             <!ENTITY link '<link linkend=\"top\">x</link>'>]>\
             <article id='top'><para>{tag}</para></article>"
        ));
        equals_reference(&fixture, "book.xml", tag);
    }
}

#[test]
fn lines_of_sgml_data_are_read_together_as_they_are_apart() {
    let contents = [
        "<para>a\nb\n\n  c \n</para>",
        "<para>\n\na\r\nb\rc\r\n\r\n<emphasis>d\n</emphasis>\n\n",
        "<para>a\n<!-- b -->\nc\n<?d>\n\ne &amp\nf ] g\n]\nh",
        "<para>a\n<indexterm><primary>b\nc</indexterm>\nd",
        "<para><emphasis/a\nb/ c\nd",
        "<screen><![CDATA[a\n<b>\n\n]]>\nc\n</screen>",
        "<itemizedlist>a\nb\n<listitem><para>c\nd</itemizedlist>",
        "<para><unknown>a\n \nb</unknown>\n \n</wrong> \n \nc",
        "<para>a\nb\n\u{1A}",
        "<para>a\nb\u{1A}",
    ];
    for content in contents {
        let fixture = Fixture::new(&format!(
            "//- book.sgml\n<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN' \
             [<!ENTITY part SYSTEM 'part.sgml'>]><article>&part;</article>\n//- part.sgml\n{content}"
        ));
        equals_reference(&fixture, "book.sgml", content);
    }
}
