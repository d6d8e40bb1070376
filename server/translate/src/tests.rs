use std::path::Path;
use std::sync::Arc;

use book::fixture::Fixture;
use expect_test::{Expect, expect};
use markup::{FileId, Source};

use super::*;

const BOOK: &str = r#"//- book.xml
<!DOCTYPE article $DOCTYPE [<!ENTITY app "<application>Kiln</application>">]>
<article lang="en"><articleinfo><title>&app; guide</title></articleinfo>
<para id="p">See <xref linkend="s"/> and
  <ulink url="http://example.org/en/a">this</ulink>.</para>
<para>Do:<itemizedlist><listitem><para>Fire<anchor id="a"/></para></listitem></itemizedlist></para>
<section id="s"><title>Go <link linkend="a">up</link></title><screen>a
  b</screen></section></article>
"#;
const SEE: &str =
    r#"See <xref linkend=\"s\"/> and <ulink url=\"http://example.org/en/a\">this</ulink>."#;
const DO: &str = "Do:<_:itemizedlist-1/>";
const FIRE: &str = r#"Fire<anchor id=\"a\"/>"#;

fn entry(id: &str, text: &str) -> String {
    format!("#: book.xml:1\nmsgid \"{id}\"\nmsgstr \"{text}\"\n\n")
}

/// The PO file has `$0` for a cursor, and is not opened as a book.
struct Case {
    fixture: Fixture,
    text: String,
    file: FileId,
    cursor: usize,
}

impl Case {
    fn at(name: &str, files: &str, po: &str) -> Case {
        let fixture = Fixture::new(files);
        let text = po.replace("$0", "");
        fixture.disk.write(Fixture::path(name), text.clone());
        let file = fixture.file_id(name);
        Case { fixture, text, file, cursor: po.find("$0").unwrap_or(0) }
    }

    fn new(po: &str) -> Case {
        Case::at("po/de.po", BOOK, po)
    }

    fn po(&self) -> Po {
        Po::parse(Arc::new(Source::from_text(self.file, self.text.clone())))
    }

    fn books(&self) -> Vec<String> {
        let books = find_books(&self.fixture.workspace, &self.po());
        books.iter().map(|book| self.fixture.name(book.main_file())).collect()
    }

    fn translation(&self) -> Translation {
        Translation::new(self.po(), &[self.fixture.book()], None)
    }

    /// Each with the text that it marks.
    fn diagnostics(&self) -> String {
        let line = |it: &markup::Diagnostic| {
            let marked = it.location.span.of(&self.text);
            format!("{} {} at {marked}: {}\n", it.severity.name(), it.code.name(), it.message)
        };
        self.translation().diagnostics().iter().map(line).collect()
    }

    /// From the root on.
    fn merged(&self) -> String {
        let Merged { xml, counts, .. } =
            merge(self.po(), &self.fixture.book(), &Default::default());
        format!("{}{counts:?}\n", &xml[xml.find("\n<article").unwrap() + 1..])
    }
}

fn template(files: &str) -> Template {
    let name = |path: &Path| book::relative_path(&Fixture::path(""), path);
    extract(&[Fixture::new(files).book()], &[], &name)
}

#[track_caller]
fn check_ids(files: &str, expected: Expect) {
    let pot = Po::parse(Arc::new(Source::from_text(FileId::default(), template(files).to_pot())));
    assert_eq!(pot.faults(), []);
    let line = |entry: &po::Entry| format!("{:?} {:?}\n", pot.references(entry), entry.msgid());
    expected.assert_eq(&pot.entries[1..].iter().map(line).collect::<String>());
}

#[test]
fn messages_have_the_ids_of_itstool() {
    check_ids(
        BOOK,
        expect![[r#"
        [] "translator-credits"
        [("book.xml", Some(2))] "<application>Kiln</application> guide"
        [("book.xml", Some(3))] "See <xref linkend=\"s\"/> and <ulink url=\"http://example.org/en/a\">this</ulink>."
        [("book.xml", Some(5))] "Fire<anchor id=\"a\"/>"
        [("book.xml", Some(5))] "Do:<_:itemizedlist-1/>"
        [("book.xml", Some(6))] "Go <link linkend=\"a\">up</link>"
        [("book.xml", Some(6))] "a\n  b"
    "#]],
    );
}

#[test]
fn references_name_the_true_files_and_its_is_honoured() {
    check_ids(
        "//- book.xml
<book xmlns='http://docbook.org/ns/docbook' xmlns:xi='http://www.w3.org/2001/XInclude'
  xmlns:i='http://www.w3.org/2005/11/its'><xi:include href='a b.xml'/>
<para>A <literal i:translate='no'>b</literal>&#160;c<remark>d</remark></para>
<note i:translate='no'><para>No</para><para i:translate='yes'>Yes</para></note>
<para role='legal'>By a rule</para></book>
//- a b.xml
<chapter xmlns='http://docbook.org/ns/docbook'>
<title>One &amp; <tag>two</tag></title><imagedata fileref='i.png'/></chapter>
//- i.png
abc
//- docbook-ls.toml
its = 'own.its'
//- own.its
<rules xmlns='http://www.w3.org/2005/11/its' xmlns:d='http://docbook.org/ns/docbook'>
<translateRule selector='//d:para[@role]' translate='no'/></rules>",
        expect![[r#"
            [("a b.xml", Some(2))] "One &amp; <tag>two</tag>"
            [("a b.xml", Some(2))] "external ref='i.png' md5='900150983cd24fb0d6963f7d28e17f72'"
            [("book.xml", Some(3))] "A <_:literal-1/> c"
            [("book.xml", Some(4))] "Yes"
        "#]],
    );
}

#[test]
fn under_a_root_that_itstool_does_not_know_every_element_is_a_message() {
    check_ids(
        "<!DOCTYPE refsect1 $DOCTYPE><refsect1><para>Run <command>ls</command> &v;</para></refsect1>",
        expect![[r#"
            [("book.xml", Some(1))] "ls"
            [("book.xml", Some(1))] "Run <_:command-1/> &v;"
        "#]],
    );
}

#[test]
fn what_is_fuzzy_missing_or_broken_falls_back() {
    let po = [
        "msgid \"\"\nmsgstr \"Language: pt_BR\\n\"\n\n",
        "msgctxt \"_\"\nmsgid \"translator-credits\"\nmsgstr \"A & B <t@example.org>, 2020\"\n\n",
        &entry("<application>Kiln</application> guide", "Guia do &app;"),
        &entry(SEE, "<title>Veja</title>"),
        &entry(DO, "<_:itemizedlist-1/> feito"),
        &entry(FIRE, r#"Fogo<anchor id=\"a\"/>"#),
        "#, no-wrap, fuzzy\n",
        &entry("a\\n  b", "c"),
    ];
    expect![[r#"
        <article lang="pt-BR"><articleinfo><title>Guia do <application>Kiln</application></title><othercredit class="translator">
        <personname><firstname>A &amp; B</firstname></personname>
        <email>t@example.org</email>
        </othercredit>
        <copyright>
        <year>2020</year>
        <holder>A &amp; B</holder>
        </copyright>
        </articleinfo>
        <para id="p" lang="en">See <xref linkend="s"/> and
          <ulink url="http://example.org/en/a">this</ulink>.</para>
        <para><itemizedlist><listitem><para>Fogo<anchor id="a"/></para></listitem></itemizedlist> feito</para>
        <section id="s"><title lang="en">Go <link linkend="a">up</link></title><screen lang="en">a
          b</screen></section></article>
        Counts { translated: 3, fuzzy: 1, missing: 1, broken: 1 }
    "#]].assert_eq(&Case::new(&po.concat()).merged());
}

#[test]
fn each_slip_is_one_diagnostic_at_its_place() {
    let link =
        |id: &str, url: &str| format!(r#"<xref linkend=\"{id}\"/> <ulink url=\"{url}\">x</ulink>"#);
    let slips = [
        (SEE, link("s", "http://example.org/de/a")),
        (SEE, link("s", "http://example.org/en/b")),
        (SEE, link("z", "http://example.org/en/a")),
        (SEE, link("s", "http://example.org/en/a").replace("url=", "uri=\\\"\\\" url=")),
        (DO, "é <emphasis>x\"\n\"</emphasys><_:itemizedlist-1/>".to_owned()),
        (DO, "<emphasis>x <_:itemizedlist-1/>".to_owned()),
        (DO, "a & b <_:itemizedlist-1/>".to_owned()),
        (DO, "&kiln; <_:itemizedlist-1/>".to_owned()),
        (DO, "<_:itemizedlist-2/>".to_owned()),
        (DO, "nothing".to_owned()),
        (DO, "<literal><_:itemizedlist-1/></literal>".to_owned()),
        (DO, "\\t<emfasis>x</emfasis><_:itemizedlist-1/>".to_owned()),
        (DO, "<phrase role=\"a\">x</phrase><_:itemizedlist-1/>".to_owned()),
        (DO, "<_:itemizedlist-1/>\\n".to_owned()),
        (DO, "<anchor id=\\\"s\\\"/><_:itemizedlist-1/>".to_owned()),
        (FIRE, "Feuer".to_owned()),
        ("Gone <emphasis>now</emphasis>", "<emfasis>weg</emfasis>".to_owned()),
    ];
    let report = |(id, text): &(&str, String)| {
        format!("{text}\n{}", Case::new(&entry(id, text)).diagnostics())
    };
    expect![[r#"
        <xref linkend=\"s\"/> <ulink url=\"http://example.org/de/a\">x</ulink>

        <xref linkend=\"s\"/> <ulink url=\"http://example.org/en/b\">x</ulink>
        warning changed-link at http://example.org/en/b: `url` is `http://example.org/en/a` in the original

        <xref linkend=\"z\"/> <ulink url=\"http://example.org/en/a\">x</ulink>
        error dangling-link at z: no element has the id `z`

        <xref linkend=\"s\"/> <ulink uri=\"\" url=\"http://example.org/en/a\">x</ulink>
        error unknown-attribute at uri: `<ulink>` has no attribute `uri`

        é <emphasis>x"
        "</emphasys><_:itemizedlist-1/>
        error mismatched-end-tag at </emphasys>: `</emphasys>` does not match `<emphasis>`

        <emphasis>x <_:itemizedlist-1/>
        error unclosed-element at <emphasis: `<emphasis>` is not closed: it needs `</emphasis>`

        a & b <_:itemizedlist-1/>
        error unescaped-character at &: write a plain `&` as `&amp;`

        &kiln; <_:itemizedlist-1/>
        error undefined-entity at &kiln;: the entity `kiln` is not declared

        <_:itemizedlist-2/>
        error unknown-placeholder at <_:itemizedlist-2/>: the original has no `<_:itemizedlist-2/>`; did you mean `<_:itemizedlist-1/>`?

        nothing
        error lost-placeholder at msgstr: `<_:itemizedlist-1/>` is missing, so what it stands for would be lost

        <literal><_:itemizedlist-1/></literal>
        error misplaced-element at <_:itemizedlist-1/>: `<itemizedlist>` is not allowed in `<literal>`

        \t<emfasis>x</emfasis><_:itemizedlist-1/>
        error unknown-element at <emfasis: `<emfasis>` is not an element of DocBook XML 4.5; did you mean `emphasis`?

        <phrase role="a">x</phrase><_:itemizedlist-1/>
        error malformed-po at ": write a quotation mark inside a text as `\"`

        <_:itemizedlist-1/>\n
        error malformed-po at msgstr: the translation must not end with `\n`, as the original does not

        <anchor id=\"s\"/><_:itemizedlist-1/>
        error duplicate-id at s: the id `s` is defined elsewhere in the book too

        Feuer
        error changed-link at msgstr: the original's `id="a"` is missing

        <emfasis>weg</emfasis>
        hint stale-message at msgid: this message is not in the book as it is now, so it is checked out of context
        error unknown-element at emfasis: DocBook XML 4.5 has no element `<emfasis>`; did you mean `emphasis`?
    "#]].assert_eq(&slips.iter().map(report).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_fault_of_the_source_is_not_the_translators() {
    let book = BOOK.replace("linkend=\"s\"", "linkend=\"gone\"");
    let message = SEE.replace("\\\"s\\\"", "\\\"gone\\\"");
    let case = Case::at("de.po", &book, &entry(&message, &message.replace("See", "Siehe")));
    assert_eq!(case.diagnostics(), "");
    assert!(case.merged().contains("Siehe"));

    let own =
        Case::at("de.po", &book, &entry(DO, r#"<xref linkend=\"gone\"/><_:itemizedlist-1/>"#));
    assert!(own.diagnostics().starts_with("error dangling-link at gone"));
}

#[test]
fn a_malformed_entry_spoils_only_itself() {
    let po = "msgid \"a\"\nmsgstr \"open\n\nmsgid \"b\"\n\nmsgid \"c\"\nmsgtsr \"\"\n\n\
              msgid \"d\"\nmsgstr \"\\q\"\n\nmsgid \"e\" \"\\101\"\nmsgstr \"\"\n\nmsgid \"eA\"\nmsgstr \"\"\n\
              #~ msgid \"eA\"\n#~ msgstr \"\"\n";
    let line = |it: &markup::Diagnostic| format!("{}: {}\n", it.location.span.of(po), it.message);
    let faults: String = Case::new(po).po().faults().iter().map(line).collect();
    expect![[r#"
        "open: this line lacks its closing `"`
        msgid: this entry lacks its `msgstr`
        msgtsr: `msgtsr` is no keyword; did you mean `msgstr`?
        \: write a plain `\` as `\\`
        msgid: an earlier entry has the same `msgid`
    "#]]
    .assert_eq(&faults);
}

#[test]
fn a_file_is_read_in_its_charset() {
    let bytes = b"msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=KOI8-R\\n\"\nmsgid \"a\"\nmsgstr \"\xE4\xC1\"";
    let po = Po::from_bytes(FileId::default(), bytes.to_vec());
    assert_eq!((po.entries[1].msgstr(), po.faults().len()), ("Да", 0));
    let undeclared = Po::from_bytes(FileId::default(), b"msgid \"\xE4\"\nmsgstr \"\"".to_vec());
    assert_eq!(undeclared.faults()[0].code, markup::Code::Encoding);
}

const MIXED: &str = "<!DOCTYPE article $DOCTYPE [<!ENTITY v '1.0'>]><article><title>T</title>
<para>Get &v;<footnote><para>Note</para></footnote> <!-- c --> by <ulink url='u' />:<screen>s</screen>
then <emphasis>go</emphasis>.</para></article>";

#[test]
fn the_messages_of_po4a_find_their_places() {
    let po = [
        "#. type: Content of: <article><para>\n",
        &entry(
            r#"Get &v;<placeholder type=\"footnote\" id=\"0\"/> by <ulink url='u' />:"#,
            r#"Hol &v;<placeholder type=\"footnote\" id=\"0\"/> per <ulink url='u' />:"#,
        ),
        &entry("Note", "<title>Notiz</title>"),
        &entry("then <emphasis>go</emphasis>.", "dann <emphasis>los</emphasis>."),
    ];
    let case = Case::at("de.po", MIXED, &po.concat());
    expect![[r#"
        error misplaced-element at <title: `<title>` is not allowed in `<para>`
        <article lang="de"><title>T</title>
        <para>Hol 1.0<footnote><para>Note</para></footnote> per <ulink url='u' />:<screen>s</screen>dann <emphasis>los</emphasis>.</para></article>
        Counts { translated: 2, fuzzy: 0, missing: 2, broken: 1 }
    "#]].assert_eq(&(case.diagnostics() + &case.merged()));
}

#[test]
fn the_messages_of_xml2pot_find_their_places() {
    let whole = r#"Get &v;<footnote><para>Note</para></footnote> by <ulink url=\"u\"/>:<screen>s</screen> then <emphasis>go</emphasis>."#;
    let po = format!("#. Tag: para\n{}", entry(whole, &whole.replace("<para>Note</para>", "")));
    let po = po + &entry("<title>T</title>", "<title>Titel</title>");
    let case = Case::at("de.po", MIXED, &po);
    expect![[r#"
        error missing-element at </footnote>: `<footnote>` needs an element such as `<para>` before it ends
        <article lang="de"><title>Titel</title>
        <para>Get 1.0<footnote><para>Note</para></footnote> <!-- c --> by <ulink url="u"/>:<screen>s</screen>
        then <emphasis>go</emphasis>.</para></article>
        Counts { translated: 1, fuzzy: 0, missing: 0, broken: 1 }
    "#]].assert_eq(&(case.diagnostics() + &case.merged()));
}

#[test]
fn an_entity_that_is_not_at_hand_hides_no_message() {
    let book = "<!DOCTYPE book $DOCTYPE><book>&legal;<title>T</title>\
                <chapter><title>C</title><para>Press &Ctrl;</para></chapter></book>";
    let po = format!("#. Tag: para\n{}{}", entry("Press &Ctrl;", "&Ctrl; <a/>"), entry("T", "U"));
    let diagnostics = Case::at("de.po", book, &po).diagnostics();
    assert!(diagnostics.starts_with("error unknown-element at <a:"), "{diagnostics}");
    assert_eq!(diagnostics.lines().count(), 1, "{diagnostics}");
}

#[test]
fn a_book_is_found_by_references_by_folder_or_by_the_setting() {
    let books = |name: &str, book: &str, more: &str, references: &str| {
        let files = BOOK.replace("book.xml", book) + more;
        Case::at(name, &files, &format!("{references}\nmsgid \"{DO}\"\nmsgstr \"\"\n")).books()
    };
    let translated = "//- de/a/article.xml\n<!DOCTYPE para $DOCTYPE><para>Anders</para>";
    let english = "en_US.UTF-8/a/article.xml";
    assert_eq!(books("de/a/de.po", english, translated, "#: article.translate.xml:3"), [english]);
    assert_eq!(
        books("help/de/de.po", "help/C/i.docbook", "", "#: C/i.docbook:3"),
        ["help/C/i.docbook"]
    );
    assert_eq!(books("doc/po/de/m.po", "doc/m.xml", "", "#: built.xml:3"), ["doc/m.xml"]);
    assert_eq!(books("de-DE/m.po", "en-US/m.xml", "", ""), ["en-US/m.xml"]);
    let setting = "//- docbook-ls.toml\n[translations]\nl10n = 'far/*/m.xml'";
    assert_eq!(books("l10n/de.po", "far/off/m.xml", setting, ""), ["far/off/m.xml"]);
    assert_eq!(books("l10n/de.po", "far/off/m.xml", "", "#: m.xml:1"), ["far/off/m.xml"]);

    assert_eq!(books("l10n/de.po", "far/off/m.xml", "", ""), [""; 0]);
    assert_eq!(books("po/de.po", "m.xml", "", "#: src/main.c:3"), [""; 0]);
    assert_eq!(Case::new("msgid \"Quit\"\nmsgstr \"<b\"").books(), [""; 0]);
}

#[test]
fn completion_offers_the_tags_of_the_original() {
    let offered = |id: &str, text: &str| {
        let case = Case::new(&entry(id, text));
        let line = |it: &Completion| {
            format!("{}: {}|{}\n", it.replaced.of(&case.text), it.before, it.after)
        };
        case.translation().completions(case.cursor).iter().map(line).collect::<String>()
    };
    let all = [
        offered(SEE, r#"<xref linkend=\"s\"/> <u$0"#),
        offered(DO, "$0"),
        offered(SEE, r#"<ulink url=\"a\">x</$0"#),
        offered(SEE, r#"<ulink url=\"$0"#),
    ];
    expect![[r#"
        <u: <ulink url=\"http://example.org/en/a\">|</ulink>
        <u: <xref linkend=\"s\"/>|

        : <_:itemizedlist-1/>|

        </: </ulink>|

    "#]]
    .assert_eq(&all.join("\n"));
}

#[test]
fn a_message_leads_to_its_source_and_to_the_preview_and_back() {
    let case = Case::new(&(entry(FIRE, "") + &entry(DO, "Tu $0das:<_:itemizedlist-1/>")));
    let translation = case.translation();
    assert_eq!(case.fixture.describe(translation.definition(case.cursor)[0].1), "book.xml:5:1");
    let (book, offset) = translation.preview(Some(case.cursor)).unwrap();
    let (text, offset) = (&book.source(book.main_file()).unwrap().text, offset.unwrap());
    let marked = "Tu das:<itemizedlist><listitem><para lang=\"en\" revisionflag=\"changed\">Fire";
    assert!(text[offset..].starts_with(marked), "{text}");
    let back =
        translation.message_at(markup::Location::new(book.main_file(), offset + 3, offset + 3));
    assert!(case.text[back.unwrap().start as usize..].starts_with("Tu das"));
}

#[test]
fn an_edit_gives_what_a_fresh_start_does() {
    let fixture = Fixture::new(BOOK);
    let books = [fixture.book()];
    let text = "<emphasis>é</emphasis> <xref linkend=\\\"z\\\"/><_:itemizedlist-1/>";
    let mut previous = None;
    for (end, _) in text.char_indices() {
        let source = Arc::new(Source::from_text(fixture.file_id("de.po"), entry(DO, &text[..end])));
        let updated = Translation::new(Po::parse(source.clone()), &books, previous.as_ref());
        assert_eq!(
            updated.diagnostics(),
            Translation::new(Po::parse(source), &books, None).diagnostics()
        );
        previous = Some(updated);
    }
}

#[test]
fn extracting_over_a_file_loses_nothing() {
    let old = "# Header\r\nmsgid \"\"\r\nmsgstr \"Language: de\\n\"\r\n\r\n\
               # Mine\r\n#: old.xml:9\r\n#, fuzzy\r\n#| msgid \"a\"\r\nmsgid \"A\"\r\nmsgstr \"1\"\r\n\r\n\
               # Why\r\nmsgid \"Gone\"\r\nmsgstr \"2\"\r\n\r\nmsgid \"Idle\"\r\nmsgstr \"\"\r\n\r\n\
               #~ msgid \"B\"\r\n#~ msgstr \"3\"\r\n\r\n#~ msgid \"Old\"\r\n#~ msgstr \"4\"\r\n\r\n# Last\r\n";
    let template =
        template("<!DOCTYPE article $DOCTYPE><article><title>A</title><para>B</para></article>");
    let new = template.merged_into(&Case::new(old).po());
    assert_eq!(new.matches('\n').count(), new.matches("\r\n").count());
    assert_eq!(template.merged_into(&Case::new(&new).po()), new);
    expect![[r##"
        # Header
        msgid ""
        msgstr "Language: de\n"

        # Mine
        #. (itstool) path: article/title
        #: book.xml:1
        #, fuzzy
        #| msgid "a"
        msgid "A"
        msgstr "1"

        #. (itstool) path: article/para
        #: book.xml:1
        msgid "B"
        msgstr "3"

        # Why
        #~ msgid "Gone"
        #~ msgstr "2"

        #~ msgid "Old"
        #~ msgstr "4"

        # Last
    "##]]
    .assert_eq(&new.replace('\r', ""));
}

#[test]
fn a_file_whose_lines_end_with_carriage_returns_keeps_its_translations() {
    let old = "# Header\nmsgid \"\"\nmsgstr \"Language: de\\n\"\n\nmsgid \"A\"\nmsgstr \"1\"\n";
    let template =
        template("<!DOCTYPE article $DOCTYPE><article><title>A</title><para>B</para></article>");
    let merged = |old: &str| template.merged_into(&Case::new(old).po());
    assert_eq!(merged(&old.replace('\n', "\r")), merged(old).replace('\n', "\r"));
}

#[test]
fn parallel_trees_differ_in_files_and_ids() {
    let tree = |files: &[(&str, &str)]| -> Tree {
        let source = |text: &str| Arc::new(Source::from_text(FileId::default(), text.to_owned()));
        files.iter().map(|(name, text)| (name.into(), source(text))).collect()
    };
    let original = tree(&[
        ("a.xml", "<a id='x'>\n<b xml:id='y' id='moved'/>"),
        ("b.xml", "<a id='b'>"),
        ("s.sgml", "<A ID=Up>"),
    ]);
    let translated = tree(&[
        ("a.xml", "<a id='x'><!-- <b id='y'> --><c id='z'>"),
        ("c.xml", "<b id='moved'/>"),
        ("s.sgml", "<a id=up>"),
    ]);
    let line = |it: &Difference| format!("{} {:?} {:?}\n", it.file.display(), it.only_in, it.id);
    expect![[r#"
        a.xml Original Some((2, "y"))
        a.xml Translation Some((1, "z"))
        b.xml Original None
        c.xml Translation None
    "#]]
    .assert_eq(&compare(&original, &translated).iter().map(line).collect::<String>());
}
