//! Every diagnostic code comes out of the real binary for a small input, with the severity that
//! `docs/diagnostics.md` gives it.

use std::process::{Command, Output};

use markup::{Code, Encoding};
use serde_json::Value;
use test_client::Project;

const DOCUMENTATION: &str = include_str!("../docs/diagnostics.md");

const XML: &str = "<!DOCTYPE article $DOCTYPE>\n<article>";
const SGML: &str = "<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN'>\n<article>";
const DOCBOOK5: &str = "<article xmlns='http://docbook.org/ns/docbook' version='5.0' \
    xmlns:xi='http://www.w3.org/2001/XInclude'><title>T</title>";

const SPELLING: &str = "[proofread]\nspelling = true\ndictionaries = 'dict'\n\
    //- dict/en_US.aff\nSET UTF-8\n\
    //- dict/en_US.dic\n1\nword";
const FREEBSD_STYLE: &str = "[proofread]\nstyle = 'freebsd'";
const SCHEMATRON: &str = "schematron = 'r.sch'\n\
    //- r.sch\n<schema xmlns='http://purl.oclc.org/dsdl/schematron'><pattern>\
    <rule context='para'><assert test='@id'>No id</assert></rule></pattern></schema>";
const LDP_STYLE: &str = "[proofread]\nstyle = 'ldp'";

fn article(start: &str, content: &str) -> String {
    format!("{start}{content}</article>")
}

fn para(content: &str) -> String {
    article(XML, &format!("<para>{content}</para>"))
}

fn with_declarations(declarations: &str, content: &str) -> String {
    format!("<!DOCTYPE para $DOCTYPE [{declarations}]><para>{content}</para>")
}

fn configured(document: String, settings: &str) -> String {
    format!("{document}\n//- docbook-ls.toml\n{settings}")
}

/// A book, and a PO file with one translation.
fn translated(id: &str, text: &str) -> String {
    let book = configured(
        article(XML, "<para>a</para><para>b<screen>c</screen></para>"),
        "translations.'de.po' = 'book.xml'",
    );
    format!("{book}\n//- de.po\nmsgid \"{id}\"\nmsgstr \"{text}\"")
}

/// The files of a project whose `book.xml`, or its PO file, has the diagnostic.
fn case(code: Code) -> Option<String> {
    Some(match code {
        Code::Encoding => format!("<?xml version='1.0' encoding='no-such'?>{}", para("")),
        Code::IllegalCharacter => para("\u{c}"),
        Code::NonSgmlCharacter => article(SGML, "<para>a\u{97}b"),
        Code::UnescapedCharacter => para("a & b"),
        Code::MalformedTag => para("<phrase id='a'role='b'/>"),
        Code::MissingQuote => para("<phrase role=a>b</phrase>"),
        Code::MalformedReference => para("&amp b"),
        Code::MalformedMarkup => para("<!-- a -- b -->"),
        Code::UnclosedElement => para("<emphasis>a"),
        Code::MismatchedEndTag => para("<emphasis>a</literal>"),
        Code::StrayEndTag => para("a</emphasis>"),
        Code::MissingStartTag => article(XML, "Text</para>"),
        Code::MalformedPo => translated("a", "\"b"),
        Code::UnknownPlaceholder => translated("a", "<_:para-1/>"),
        Code::LostPlaceholder => translated("b<_:screen-1/>", "b"),
        Code::ChangedLink => translated("a", "<ulink url='u'/>"),
        Code::StaleMessage => translated("gone", "b"),
        Code::DuplicateAttribute => para("<phrase role='a' role='b'/>"),
        Code::DocumentStructure => para("") + "Text",
        Code::Namespace => article(DOCBOOK5, "<para><link xlink:href='a'>b</link></para>"),
        Code::UnsupportedFeature => SGML.replace(
            "<article>",
            "<!LINKTYPE a b c []><article>\
            <para>d</article>",
        ),

        Code::UnknownElement => para("<blink>a</blink>"),
        Code::MisplacedElement => para("<chapter><title/><para/></chapter>"),
        Code::MisplacedText => article(XML, "<para/>Text"),
        Code::MissingElement => para("<itemizedlist/>"),
        Code::UnknownAttribute => para("<phrase colour='red'/>"),
        Code::MissingAttribute => para("<ulink>a</ulink>"),
        Code::InvalidValue => para("<phrase revisionflag='red'/>"),
        Code::Standalone => {
            "<?xml version='1.0' standalone='yes'?><!DOCTYPE a SYSTEM 'a.dtd'><a/>\n\
            //- a.dtd\n<!ELEMENT a EMPTY><!ATTLIST a b CDATA 'c'>"
                .to_owned()
        }

        Code::UndefinedEntity => para("&product;"),
        Code::EntityMisuse => with_declarations("<!ENTITY a '&a;'>", "&a;"),
        Code::DuplicateId => para("<phrase id='a'/><phrase id='a'/>"),
        Code::DanglingLink => para("<xref linkend='a'/>"),
        Code::MissingFile => with_declarations("<!ENTITY a SYSTEM 'a.xml'>", "&a;"),
        Code::ForbiddenFile => {
            with_declarations("<!ENTITY a SYSTEM '../a.xml'>", "&a;") + "\n//- ../a.xml\nText"
        }
        Code::IncludeLoop => article(DOCBOOK5, "<para/><xi:include href='book.xml'/>"),
        Code::InvalidInclude => article(DOCBOOK5, "<para/><xi:include href='a' parse='b'/>"),
        Code::LimitExceeded => para(&("<phrase>".repeat(600) + &"</phrase>".repeat(600))),

        Code::MalformedDeclaration => with_declarations("<!ENTITY a>", ""),
        Code::InvalidDeclaration => with_declarations("<!ELEMENT a ANY><!ELEMENT a ANY>", ""),
        Code::InvalidSchema => "<?xml-model href='a.rnc'?><a/>\n//- a.rnc\nstart = b".to_owned(),
        Code::SchemaNotInstalled => "<!DOCTYPE para SYSTEM 'custom.dtd'><para/>".to_owned(),
        Code::BrokenCatalog => configured(para(""), "catalogs = 'a.cat'\n//- a.cat\n<catalog"),
        Code::BrokenConfiguration => configured(para(""), "colour = 'red'"),
        Code::CheckedAlone => "<chapter><title>T</title><para/></chapter>".to_owned(),
        Code::GuessedEncoding => article(SGML, "<para>Эта глава описывает установку."),
        Code::StandIn => {
            with_declarations("<!ENTITY a SYSTEM 'a.xml'>", "&a;") + "\n//- a.xml.in\nText"
        }
        Code::NotBuilt => {
            with_declarations("<!ENTITY a SYSTEM 'a.xml'>", "&a;") + "\n//- .gitignore\na.xml"
        }
        Code::UncheckedNames => {
            with_declarations("<!ENTITY % a SYSTEM 'a.ent'>%a;", "&product;")
                + "\n//- .gitignore\na.ent"
        }
        Code::NotConverted => {
            "<!doctype linuxdoc system><article><title>T<author>A<lof><sect>S<p>a</article>"
                .to_owned()
        }

        Code::MissingImage => para("<inlinegraphic fileref='a.png'/>"),
        Code::UntitledTarget => para("<phrase id='a'/><xref linkend='a'/>"),
        Code::WrongTarget => para("<phrase id='a'/><footnoteref linkend='a'/>"),
        Code::TableColumns => para(
            "<informaltable><tgroup cols='1'>\
             <tbody><row><entry/><entry/></row></tbody>\
             </tgroup></informaltable>",
        ),
        Code::IndexRange => para("<indexterm id='a' class='startofrange'><primary/></indexterm>"),
        Code::DanglingOlink => {
            article(DOCBOOK5, "<para><olink targetdoc='guide' targetptr='b'/></para>")
                + "\n//- guide.xml\n<book xmlns='http://docbook.org/ns/docbook' xml:id='guide'/>"
        }
        Code::EntityNamespace => {
            let declaration = "<!DOCTYPE article [<!ENTITY a '<command>a</command>'>]>";
            format!("{declaration}{}", article(DOCBOOK5, "<para>&a;</para>"))
        }
        Code::DocbookRule => article(DOCBOOK5, "<note><note><para/></note></note>"),
        Code::Schematron => configured(para("a"), SCHEMATRON),
        Code::UnusedEntity => with_declarations("<!ENTITY a 'b'>", ""),
        Code::ObsoleteElement => para("<structname>a</structname>"),

        Code::Spelling => configured(para("word wrod"), SPELLING),
        // ISO 639 keeps `qaa` for private use, so no system has a dictionary for it.
        Code::MissingDictionary => configured(para("<phrase lang='qaa'>word</phrase>"), SPELLING),
        Code::Contraction => configured(para("We don't."), FREEBSD_STYLE),
        Code::RedundantWord => {
            configured(para("Run the command <command>ls</command>."), FREEBSD_STYLE)
        }
        Code::UnitSpace => configured(para("It needs 64 MB."), FREEBSD_STYLE),
        Code::TrailingSpace => configured(para("One \ntwo."), FREEBSD_STYLE),
        Code::TagCase => configured(article(SGML, "<PARA>a</PARA>"), FREEBSD_STYLE),
        Code::PreferredSpelling => configured(para("Send e-mail."), FREEBSD_STYLE),
        Code::MissingMetadata => configured(para(""), LDP_STYLE),
        Code::MissingId => {
            configured(article(XML, "<sect1><title>T</title><para/></sect1>"), LDP_STYLE)
        }
        _ => return None,
    })
}

fn run(project: &Project, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_docbook-ls"));
    command.env("XML_CATALOG_FILES", "").env("SGML_CATALOG_FILES", "");
    command.args(arguments).current_dir(project.root()).output().unwrap()
}

/// The severity and code of each diagnostic.
fn reported_by_check(project: &Project) -> Vec<(String, String)> {
    let file = if project.path("de.po").exists() { "de.po" } else { "book.xml" };
    let output = run(project, &["check", "--format", "json", file]);
    let diagnostics: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    diagnostics.iter().map(|it| (text(&it["severity"]), text(&it["code"]))).collect()
}

/// The same, from lines of the form `file:line:column: severity: message [code]`.
fn reported_by_convert(project: &Project) -> Vec<(String, String)> {
    let report = String::from_utf8(run(project, &["convert", "book.xml"]).stderr).unwrap();
    let parse = |line: &str| {
        let severity = line.split(": ").nth(1)?;
        let (_, code) = line.strip_suffix(']')?.rsplit_once('[')?;
        Some((severity.to_owned(), code.to_owned()))
    };
    report.lines().filter_map(parse).collect()
}

fn documented_severity(code: Code) -> Option<&'static str> {
    let row_start = format!("| `{}` | ", code.name());
    DOCUMENTATION.lines().find_map(|line| line.strip_prefix(&row_start)?.split(' ').next())
}

#[test]
fn every_code_is_reported_with_its_documented_severity() {
    let mut failures = Vec::new();
    for &code in Code::ALL {
        let name = code.name();
        let Some(files) = case(code) else {
            failures.push(format!("{name} has no case"));
            continue;
        };
        let Some(severity) = documented_severity(code) else {
            failures.push(format!("{name} is not documented"));
            continue;
        };
        let project = Project::new(&files);
        if code == Code::GuessedEncoding {
            let koi8 = Encoding::from_label("KOI8-R").unwrap();
            project.write("book.xml", koi8.encode(&files).unwrap());
        }
        let reported = match code {
            Code::NotConverted => reported_by_convert(&project),
            _ => reported_by_check(&project),
        };
        if !reported.contains(&(severity.to_owned(), name.to_owned())) {
            failures.push(format!("the {severity} {name} is not among {reported:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
