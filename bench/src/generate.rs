//! Books of a chosen size, about as dense in markup as a software manual.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::process::real_path;

const DOCTYPE: &str = "PUBLIC \"-//OASIS//DTD DocBook XML V4.5//EN\" \
    \"http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd\"";
const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";
/// The sections of a chapter of 1.2 MB, and of one of 27 KB.
pub const LARGE: usize = 900;
pub const SMALL: usize = 20;
const BOOKS_IN_WORKSPACE: usize = 1000;

/// How a document in a single file is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Xml,
    XmlOnOneLine,
    Sgml,
    DocBook5,
}

#[derive(Clone)]
pub struct Book {
    pub main: PathBuf,
    /// The file to type in.
    pub chapter: PathBuf,
}

impl Book {
    pub fn given(main: &Path, chapter: &Path) -> Result<Book> {
        Ok(Book { main: real_path(main)?, chapter: real_path(chapter)? })
    }
}

fn chapter(number: usize, sections: usize, form: Form) -> String {
    let id = if form == Form::DocBook5 { "xml:id" } else { "id" };
    let empty_tag_end = if form == Form::Sgml { ">" } else { "/>" };
    let section = |n: usize| {
        let prose = format!(
            "<para>The <function>gauge_{n}</function> function reads the level of the water, \
             and gives it in\n\
             <literal>metres</literal> above the datum &amp; never below. \
             Readings that differ <emphasis>too much</emphasis>\n\
             from those before are dropped; \
             see <xref linkend=\"c{number}-{}\"{empty_tag_end}.</para>\n",
            n / 2
        );
        format!(
            "<sect1 {id}=\"c{number}-{n}\"><title>Gauge {n}</title>\n\
             <indexterm><primary>gauge {n}</primary></indexterm>\n\
             {prose}{prose}<itemizedlist><listitem>{prose}</listitem></itemizedlist>\n\
             <programlisting>level = gauge_{n}(well, 6);\n\
             if (level &lt; 0) retry();</programlisting>\n\
             <informaltable><tgroup cols=\"2\"><tbody>\n\
             <row><entry>low</entry><entry>0.4</entry></row>\n\
             </tbody></tgroup></informaltable>\n\
             </sect1>\n"
        )
    };
    format!(
        "<chapter {id}=\"c{number}\"><title>Harbour {number}</title>\n{}</chapter>\n",
        (0..sections).map(section).collect::<String>()
    )
}

/// One chapter of `first` sections, then `others` small ones, each in its own file.
pub fn book(folder: &Path, first: usize, others: usize) -> Result<Book> {
    fs::create_dir_all(folder)?;
    let mut declarations = String::new();
    let mut references = String::new();
    for number in 0..=others {
        let sections = if number == 0 { first } else { SMALL };
        fs::write(folder.join(format!("c{number}.xml")), chapter(number, sections, Form::Xml))?;
        declarations += &format!("<!ENTITY c{number} SYSTEM \"c{number}.xml\">\n");
        references += &format!("&c{number};\n");
    }
    fs::write(folder.join("names.ent"), format!("<!ENTITY name \"Tides\">\n{declarations}"))?;
    let preface = format!(
        "<preface><title>Preface</title>\n{}</preface>",
        "<para>Read this first.</para>\n".repeat(10)
    );
    let prolog =
        format!("<!DOCTYPE book {DOCTYPE} [<!ENTITY % names SYSTEM \"names.ent\">%names;]>");
    fs::write(
        folder.join("book.xml"),
        format!("{prolog}\n<book><title>&name;</title>\n{preface}\n{references}</book>\n"),
    )?;
    Ok(Book { main: folder.join("book.xml"), chapter: folder.join("c0.xml") })
}

/// A book that XIncludes its chapters. Each loads `versions.ent`, and uses one of its entities.
pub fn with_shared_entities(folder: &Path, chapters: usize) -> Result<Book> {
    const SECTIONS: usize = 5;
    fs::create_dir_all(folder)?;
    let mut versions = String::new();
    let mut includes = String::new();
    for number in 0..chapters {
        let subset = "<!ENTITY % versions SYSTEM \"versions.ent\">%versions;";
        let content =
            chapter(number, SECTIONS, Form::Xml).replace("Harbour", &format!("&v{number};"));
        fs::write(
            folder.join(format!("c{number}.xml")),
            format!("<!DOCTYPE chapter {DOCTYPE} [{subset}]>\n{content}"),
        )?;
        versions += &format!("<!ENTITY v{number} \"1.{number}\">\n");
        includes += &format!("<xi:include xmlns:xi=\"{XINCLUDE}\" href=\"c{number}.xml\"/>\n");
    }
    let book = Book { main: folder.join("book.xml"), chapter: folder.join("versions.ent") };
    fs::write(&book.chapter, versions)?;
    fs::write(&book.main, format!("<!DOCTYPE book {DOCTYPE}>\n<book>\n{includes}</book>\n"))?;
    Ok(book)
}

/// One large chapter in a single file.
pub fn single(scratch: &Path, form: Form) -> Result<PathBuf> {
    let start = match form {
        Form::Sgml => "<!DOCTYPE book PUBLIC \"-//OASIS//DTD DocBook V4.1//EN\">\n<book>",
        Form::DocBook5 => {
            "<book xmlns=\"http://docbook.org/ns/docbook\" version=\"5.0\"><title>T</title>"
        }
        Form::Xml | Form::XmlOnOneLine => {
            &format!("<!DOCTYPE book {DOCTYPE}>\n<book><title>T</title>")
        }
    };
    let mut text = format!("{start}{}</book>", chapter(0, LARGE, form));
    if form == Form::XmlOnOneLine {
        text = text.replace('\n', " ");
    }
    let folder = scratch.join(format!("{form:?}"));
    fs::create_dir_all(&folder)?;
    let path = folder.join("book.xml");
    fs::write(&path, text)?;
    Ok(path)
}

/// A repository of 10,000 chapters in 1,000 books. Gives one of the books.
pub fn workspace(folder: &Path) -> Result<Book> {
    fs::create_dir_all(folder.join(".git"))?;
    let mut books = (0..BOOKS_IN_WORKSPACE)
        .map(|number| book(&folder.join(format!("book{number}")), SMALL, 9))
        .collect::<Result<Vec<_>>>()?;
    Ok(books.swap_remove(BOOKS_IN_WORKSPACE / 2))
}
