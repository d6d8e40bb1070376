//! What the formats that hold a whole book have in common.

use std::time::{Duration, SystemTime};

use book::{Book, Node};
use labels::{Labels, Piece, Words};
use markup::FileId;

use crate::structure;

/// The last second of the year 9999.
const MAX_SECONDS: u64 = 253_402_300_799;

/// A book in one file, and what must lie beside that.
#[derive(Default)]
#[non_exhaustive]
pub struct Publication {
    pub content: Vec<u8>,
    /// Each file's path from the folder of the content, and its bytes.
    pub companions: Vec<(String, Vec<u8>)>,
    /// The images that were read.
    pub media: Vec<FileId>,
    pub warnings: Vec<String>,
}

/// The time that output claims to have been made at.
#[derive(Clone, Copy, Debug)]
pub struct Timestamp(SystemTime);

impl Timestamp {
    pub fn now() -> Timestamp {
        Timestamp(SystemTime::now().max(SystemTime::UNIX_EPOCH))
    }

    /// From the value of `SOURCE_DATE_EPOCH`.
    pub fn from_seconds(seconds: &str) -> Option<Timestamp> {
        let seconds = seconds.trim().parse().ok().filter(|&seconds| seconds <= MAX_SECONDS)?;
        Some(Timestamp(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds)))
    }

    /// As in `2001-02-03T04:05:06Z`.
    pub(crate) fn date_and_time(self) -> String {
        humantime::format_rfc3339_seconds(self.0).to_string()
    }

    pub(crate) fn date(self) -> String {
        self.date_and_time().split('T').take(1).collect()
    }
}

/// What a library would note of a book, as plain text.
pub(crate) struct Metadata<'a> {
    pub title: String,
    pub language: String,
    pub authors: Vec<String>,
    fields: Vec<Node<'a>>,
}

impl<'a> Metadata<'a> {
    pub fn of(book: &'a Book) -> Metadata<'a> {
        let document = structure::document(book);
        let fields = document.map(structure::metadata_fields).unwrap_or_default();
        let mut labels = Labels::new(book);
        let title = document.map(|root| labels.piece_text(labels::title(root, Words::at(root))));
        let file_name = || {
            let path = book.path(book.main_file());
            path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
        };
        let authors = fields.iter().flat_map(|&field| match field.name() {
            "author" if field.child("name").is_some() => {
                field.elements().filter(|part| part.is("name")).map(Node::plain_text).collect()
            }
            "author" | "corpauthor" => vec![labels.piece_text(Piece::Person(field))],
            _ => Vec::new(),
        });
        Metadata {
            title: title.filter(|title| !title.is_empty()).unwrap_or_else(file_name),
            language: labels::normal_tag(document.and_then(labels::language).unwrap_or("en")),
            authors: authors.filter(|name| !name.is_empty()).collect(),
            fields,
        }
    }

    /// The elements of this name, in the metadata or in a wrapper there.
    pub fn all(&self, name: &str) -> impl Iterator<Item = Node<'a>> {
        self.fields.iter().copied().filter(move |field| field.is(name))
    }

    pub fn texts(&self, name: &str) -> impl Iterator<Item = String> {
        self.all(name).map(Node::plain_text).filter(|text| !text.is_empty())
    }
}
