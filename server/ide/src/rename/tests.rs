use markup::Edit;

use crate::testing::{LINUXDOC, SGML, XML, with};

fn attempt(text: &str, name: &str) -> Result<(Vec<String>, Option<String>), String> {
    with(text, |fixture, parsed, offset| {
        let renamed =
            super::rename(parsed, offset, name, &|files| fixture.workspace.all_books_with(files))?;
        let mut files: Vec<_> = renamed.edits.iter().map(|edit| edit.location.file).collect();
        files.dedup();
        let texts = files
            .into_iter()
            .map(|file| Edit::apply(&renamed.edits, file, &fixture.text(file)).unwrap());
        Ok((texts.collect(), renamed.warning))
    })
}

/// Every `old` must become `new`, and every `keep`, which stands for the same name, must stay.
#[track_caller]
fn check(text: &str) {
    let (texts, warning) = attempt(&text.replace("keep", "old"), "new").unwrap();
    let count = |name: &str| {
        texts.iter().map(|text| text.to_lowercase().matches(name).count()).sum::<usize>()
    };
    let expected = text.to_lowercase().matches("old").count();
    assert_eq!((count("new"), warning), (expected, None), "{texts:#?}");
    for renamed in texts {
        let wanted = |file: &&str| file.to_lowercase().contains("old");
        let mut files = text.split("\n//- ").filter(wanted).map(|file| {
            file.replace("$0", "")
                .replace("old", "new")
                .replace("OLD", "new")
                .replace("keep", "old")
        });
        let tail = renamed.rsplit("dtd\"").next().unwrap();
        assert!(files.any(|file| file.ends_with(tail)), "{renamed}");
    }
}

#[test]
fn an_id_is_renamed_in_markup_only() {
    check(
        r##"<!DOCTYPE article $DOCTYPE [<!ENTITY used "<xref linkend='old'/>"><!ENTITY unused "<xref linkend='old'/> keep">
<!ENTITY part SYSTEM "part.xml"><!-- <!ENTITY gone "<xref linkend='keep'/>"> -->]>
<article id="$0old"><title>keep</title><para role="keep">&used;<![CDATA[<xref linkend="keep"/>]]></para>&part;</article>
//- part.xml
<para><indexterm zone="x old"><primary>keep</primary></indexterm><ulink url="#old"/><!-- linkend="keep" --></para>"##,
    );
}

#[test]
fn ignored_sections_and_the_files_that_only_they_name_are_reached() {
    check(
        r#"<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook V4.5//EN" [<!ENTITY % draft "IGNORE">
<!ENTITY notes SYSTEM "notes.sgml"><!ENTITY other SYSTEM "other.sgml">
<![ %draft; [ <!ENTITY end SYSTEM "long.sgml"> ]]><!ENTITY end "">]>
<article id=$0old><para>&end;<![ %draft; [ <XREF LINKEND=OLD> keep <!-- <xref linkend=keep> --> &notes; ]]></article>
//- notes.sgml
<xref linkend="old">
//- long.sgml
<link linkend='old'>keep</link>
//- other.sgml
<xref linkend="keep">"#,
    );
}

#[test]
fn every_book_that_shares_a_file_is_covered() {
    check(
        r#"<!DOCTYPE article $DOCTYPE [<!ENTITY shared SYSTEM "shared.xml">]><article id="$0old">&shared;</article>
//- shared.xml
<para><xref linkend="old"/></para>
//- second.xml
<!DOCTYPE article $DOCTYPE [<!ENTITY shared SYSTEM "shared.xml">]><article id="old">&shared;</article>
//- stranger.xml
<!DOCTYPE article $DOCTYPE><article id="keep"><para/></article>"#,
    );
}

#[test]
fn xpointers_follow_their_id() {
    check(
        r#"<!DOCTYPE article $DOCTYPE><article xmlns:xi="http://www.w3.org/2001/XInclude">
<xi:include href="part.xml" xpointer="element($0old)"/></article>
//- part.xml
<!DOCTYPE section $DOCTYPE><section><title/><para id="old">keep</para></section>"#,
    );
}

#[test]
fn entities_are_renamed_in_declarations_texts_and_attributes() {
    check(
        r#"<!DOCTYPE article $DOCTYPE [<!ENTITY % keep SYSTEM "names.ent">%keep;<!ENTITY old "loses">]>
<article><para role="&old;" id="keep">&$0old; keep<!-- &keep; --></para></article>
//- names.ent
<!ENTITY old "wins"><!ENTITY unused "&old; keep"><![IGNORE[<!ENTITY old "ignored">]]>"#,
    );
    check(
        r#"<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook V4.5//EN" [<!ENTITY % $0old "INCLUDE"><!ENTITY keep "">
<![ %old; [ <!ENTITY a "b"> ]]>]><article><para><![ %old; [ &keep; ]]> 5%keep</article>"#,
    );
}

#[test]
fn linuxdoc_labels_are_ids() {
    let text = format!(
        "{LINUXDOC}<sect>S<label id=old><p><ref id=\"$0old\" name=\"keep\"><![IGNORE[<verb><ref id=keep></verb>]]></article>"
    );
    check(&text);
    let (texts, _) = attempt(&text, "two words").unwrap();
    assert!(texts[0].contains("<label id=\"two words\"><p><ref id=\"two words\" "));
}

#[test]
fn invalid_taken_and_standard_names_are_refused() {
    let refusal = |text: &str, name| attempt(text, name).unwrap_err();
    let xml = format!("{XML}<article id='$0a'>\n<para id='b'/></article>");
    assert!(refusal(&xml, "1 x").contains("not a valid name"));
    assert_eq!(refusal(&xml, "b"), "`b` is taken, at book.xml:2.");
    let sgml = format!("{SGML}<article id=$0a><para id=b><![IGNORE[<anchor id=c>]]></article>");
    assert!(refusal(&sgml, "B").contains("taken") && refusal(&sgml, "c").contains("taken"));
    assert!(attempt(&sgml, "A").is_ok());
    assert!(
        refusal(&format!("{XML}<article><para>&$0mdash;</para></article>"), "x")
            .contains("document type")
    );
    let own = "<!DOCTYPE article $DOCTYPE [<!ENTITY $0own 'x'>]><article><para/></article>";
    assert!(refusal(own, "mdash").contains("taken") && refusal(own, "amp").contains("taken"));
}

#[test]
fn a_reference_that_cannot_be_rewritten_is_reported() {
    let text = "<!DOCTYPE article $DOCTYPE [<!ENTITY p 'o'>]><article id='$0old'>\n<para><xref linkend='&p;ld'/></para></article>";
    let (texts, warning) = attempt(text, "new").unwrap();
    assert!(texts[0].contains("&p;ld") && warning.unwrap().ends_with("book.xml:2."));
}

#[test]
fn a_rename_can_start_in_dormant_text() {
    check(&format!("{SGML}<article id=old><para><![IGNORE[<xref linkend=$0old>]]></article>"));
    check(
        "<!DOCTYPE para $DOCTYPE [<!ENTITY unused '<xref linkend=\"$0old\"/>'>]><para id='old'/>",
    );
}

#[test]
fn a_name_that_a_file_cannot_encode_is_refused() {
    let text = "<!DOCTYPE para $DOCTYPE [<!ENTITY b SYSTEM 'b.xml'>]><para id='$0a'>&b;</para>\n\
        //- b.xml\n<?xml encoding='ISO-8859-1'?><xref linkend='a'/>";
    assert_eq!(
        attempt(text, "имя").unwrap_err(),
        "`имя` cannot be written in b.xml, which is in ISO-8859-1."
    );
    assert!(attempt(text, "été").is_ok());
}

#[test]
fn an_entity_is_renamed_in_every_book_that_is_given_its_file() {
    let books = |subset: &str| {
        let book = |cursor| {
            format!(
                "<!DOCTYPE article $DOCTYPE [{subset}]><article><para>&{cursor}old;</para></article>"
            )
        };
        format!("{}\n//- b.xml\n{}\n//- names/e.ent\n<!ENTITY old 'x'>", book("$0"), book(""))
    };
    let loading = books("<!ENTITY % e SYSTEM 'e.ent'>%e;");
    check(&loading);
    check(&(loading + "\n//- docbook-ls.toml\npath = 'names'"));
    check(&(books("") + "\n//- docbook-ls.toml\nentities = 'names/e.ent'"));
}

#[test]
fn a_rename_reaches_templates() {
    check(
        "<!DOCTYPE para $DOCTYPE [<!ENTITY % e SYSTEM 'e.ent'>%e;]><para>&$0old;</para>\n\
           //- e.ent\n<!ENTITY old '1'>\n//- e.ent.in\n<!ENTITY old '@V@'>",
    );
    check(
        "//- c.xml\n<para id='$0old'/>\n//- book.xml.in\n\
           <!DOCTYPE article $DOCTYPE [<!ENTITY c SYSTEM 'c.xml'>]><article>&c;<para><xref linkend='old'/></para></article>",
    );
}

/// An article whose `content` may include `a.xml`, which has a paragraph with the attributes `own`.
fn including(content: &str, own: &str) -> String {
    let docbook = "xmlns='http://docbook.org/ns/docbook'";
    format!(
        "//- book.xml\n<article {docbook} xmlns:xi='http://www.w3.org/2001/XInclude' \
         xmlns:t='http://docbook.org/ns/transclusion' version='5.2'><title>T</title>\
         {content}</article>\n//- a.xml\n<para {docbook} {own}/>"
    )
}

#[test]
fn an_id_that_an_include_replaces_is_renamed_with_its_pointers() {
    let includes = "<xi:include href='a.xml' fragid='$0old' set-xml-id='b'/>\
                    <xi:include href='a.xml' xpointer='old' fragid='old' set-xml-id=''/>";
    check(&including(includes, "xml:id='old'"));
}

#[test]
fn an_id_that_is_set_or_fixed_up_is_refused() {
    let suffixed = "<xi:include href='a.xml' t:idfixup='suffix' t:suffix='-1'/>";
    let set = "<xi:include href='a.xml' set-xml-id='b'/>";
    let cases = [
        (suffixed.to_owned(), "xml:id='$0a'", "new"),
        (format!("{suffixed}<para><link linkend='$0a-1'/></para>"), "xml:id='a'", "new"),
        (format!("{suffixed}<para xml:id='$0a'/>"), "xml:id='a'", "new"),
        (format!("{suffixed}<para xml:id='$0b'/>"), "xml:id='a'", "a"),
        (format!("{set}<para><link linkend='$0b'/></para>"), "xml:id='a'", "new"),
        (set.replace("'b'", "'$0b'"), "", "new"),
    ];
    for (content, own, name) in cases {
        let refusal = attempt(&including(&content, own), name).unwrap_err();
        assert!(refusal.starts_with("Transclusion") || refusal.contains("an include"), "{refusal}");
    }
}

#[test]
fn a_link_leads_to_the_text_of_a_fixed_up_id() {
    let content = "<xi:include href='a.xml' t:idfixup='auto'/><para><link linkend='$0a'/></para>";
    with(&including(content, "xml:id='a'"), |fixture, parsed, offset| {
        let (_, targets) = crate::definition::definition(parsed, offset).unwrap();
        assert_eq!(
            targets.iter().map(|it| fixture.describe(*it)).collect::<Vec<_>>(),
            ["a.xml:1:53"]
        );
    });
}

#[test]
fn an_entity_is_renamed_in_books_that_reach_it_by_a_catalog() {
    let doctype =
        "<!DOCTYPE article $DOCTYPE [<!ENTITY % n PUBLIC '-//Us//ENTITIES Names//EN' 'x'>%n;]>";
    let (texts, _) = attempt(
        &format!(
            "//- one/a.xml\n{doctype}<article><para>&$0old;</para></article>\n\
//- two/b.xml\n{doctype}<article><para>&old;</para></article>\n\
//- two/draft.xml\n<para>&old;</para>\n\
//- share/names.ent\n<!ENTITY old 'x'>\n\
//- catalog.xml\n<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>\
<public publicId='-//Us//ENTITIES Names//EN' uri='share/names.ent'/></catalog>"
        ),
        "new",
    )
    .unwrap();
    assert_eq!(texts.len(), 4);
    assert!(texts.iter().all(|text| text.contains("new") && !text.contains("old")), "{texts:#?}");
}

#[test]
fn a_tag_renames_its_element_unless_that_adds_an_error() {
    let renamed = |prolog: &str, text: &str, name: &str| {
        let outcome = attempt(&format!("{prolog}\n<article>{text}</article>"), name);
        outcome.map(|(texts, _)| texts[0].lines().nth(1).unwrap().to_owned())
    };
    let note = "<tip><para>a</para></t$0ip>";
    assert_eq!(
        renamed(XML, note, "note").unwrap(),
        "<article><note><para>a</para></note></article>"
    );
    assert_eq!(
        renamed(SGML, "<para><$0literal>a</></para>", "option").unwrap(),
        "<article><para><option>a</></para></article>"
    );
    assert!(renamed(XML, note, "chapter").unwrap_err().contains("cannot become `<chapter>`"));
    assert!(renamed(XML, note, "a b").unwrap_err().contains("not a valid name"));
}
