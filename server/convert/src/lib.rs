//! Other formats to DocBook XML, as one file.
//!
//! [`convert`] takes DocBook SGML and LinuxDoc to 4.5, and [`upgrade`] takes 4 to 5. [`import`]
//! makes a document of Markdown, HTML or plain text, and [`fragment`] a piece of one.

mod docbook;
mod import;
mod linuxdoc;
#[cfg(test)]
mod tests;
mod tree;
mod upgrade;
mod writer;

use book::{Book, Dialect};
use markup::{Syntax, sgml};

pub use import::{Content, Destination, Format, Fragment, Headings, Version};
pub use import::{decode, fragment, import};
pub use upgrade::upgrade;
pub use writer::Converted;
use writer::Writer;

/// The error says why the book is not one that can be converted.
pub fn convert(book: &Book) -> Result<Converted, String> {
    if book.syntax() == Syntax::Xml {
        let why = "this is XML already; `expand` writes it as one file, and `--to 5` upgrades it";
        return Err(why.to_owned());
    } else if book.dialect() == Dialect::Other || book.root().is_none() {
        return Err("this is neither DocBook SGML nor LinuxDoc".to_owned());
    }
    let mut writer = Writer::new();
    declaration_comments(book).iter().for_each(|comment| writer.comment(comment));
    match book.dialect() {
        Dialect::LinuxDoc => linuxdoc::convert(book, &mut writer),
        _ => docbook::convert(book, &mut writer),
    }
    Ok(writer.finish())
}

/// The comments between the DOCTYPE's brackets.
fn declaration_comments(book: &Book) -> Vec<String> {
    let Some(doctype) = book.doctype() else { return Vec::new() };
    let Some(source) = book.source(doctype.head.file) else { return Vec::new() };
    let text = &source.text[..doctype.end];
    let mut at = doctype.head.span.end as usize;
    let mut comments = Vec::new();
    while let Some(length) = text[at..].find("<!--") {
        let comment = sgml::comment(text, at + length, &mut Vec::new());
        comments.push(comment.content.of(text).to_owned());
        at = comment.end;
    }
    comments
}
