//! DocBook SGML and LinuxDoc to DocBook XML 4.5, as one file.

mod docbook;
mod linuxdoc;
#[cfg(test)]
mod tests;
mod writer;

use book::{Book, Dialect, NodeKind};
use markup::{Diagnostic, Syntax, sgml};

use writer::Writer;

pub struct Converted {
    pub xml: String,
    /// What could not be carried over as it was, at its place in the source.
    pub notes: Vec<Diagnostic>,
}

/// The error says why the book is not one that can be converted.
pub fn convert(book: &Book) -> Result<Converted, String> {
    if book.syntax() == Syntax::Xml {
        return Err("this is XML already; `expand` writes it as one file".to_owned());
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
    let Some((doctype, source)) =
        book.doctype().and_then(|doctype| Some((doctype, book.source(doctype.head.file)?)))
    else {
        return Vec::new();
    };
    let (text, mut at, mut comments) =
        (&source.text[..doctype.end], doctype.head.span.end as usize, Vec::new());
    while let Some(length) = text[at..].find("<!--") {
        let comment = sgml::comment(text, at + length, &mut Vec::new());
        comments.push(comment.content.of(text).to_owned());
        at = comment.end;
    }
    comments
}

/// Writes a node that is not an element. False if it is one.
fn leaf(node: book::Node<'_>, writer: &mut Writer) -> bool {
    match node.kind() {
        NodeKind::Element => return false,
        NodeKind::Text => writer.text(node.text(), node.start_tag()),
        NodeKind::Comment => writer.comment(node.text()),
        NodeKind::Instruction => writer.instruction(node.text()),
        NodeKind::Ignored => {
            writer.comment(node.text());
            writer.note(
                node.start_tag(),
                "XML has no ignored sections in content, so this one is now a comment",
            );
        }
    }
    true
}
