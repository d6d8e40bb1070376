//! A book as the source of Typst: the template, and then calls of its functions.

mod body;
mod fonts;
mod formula;
mod source;
mod table;

use std::io;

use book::Book;

use crate::model::{Direction, Medium};
use crate::presentation::{present, warnings};
use crate::publication::{Metadata, Publication, Timestamp};
use source::{array, language, string};

const TEMPLATE: &str = include_str!("../../style/template.typ");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

#[derive(Clone, Copy)]
pub struct TypstOptions<'a> {
    pub paper: Paper,
    /// A project's own definitions. They come after the built-in ones, and so replace them.
    pub template: &'a str,
    /// The name of the folder, beside the source, that takes the images.
    pub image_folder: &'a str,
    pub time: Timestamp,
}

pub fn typst(book: &Book, options: TypstOptions<'_>) -> io::Result<Publication> {
    present(book, Medium::Print, |presentation| {
        let body = body::write(&presentation.tree, options.image_folder);
        let opening = opening(&Metadata::of(book), options);
        let mut companions = Vec::new();
        for picture in &presentation.pictures {
            let bytes =
                book.read_bytes(picture.file).map_err(|why| io::Error::other(why.message))?;
            companions.push((format!("{}/{}", options.image_folder, picture.name), bytes));
        }
        Ok(Publication {
            content: [TEMPLATE, options.template, &opening, &body, ""].join("\n").into_bytes(),
            companions,
            media: presentation.pictures.iter().map(|picture| picture.file).collect(),
            warnings: [warnings(&presentation.tree), fonts::warnings(&body)].concat(),
        })
    })
}

fn opening(metadata: &Metadata<'_>, options: TypstOptions<'_>) -> String {
    let date = options.time.date();
    let parts = ["year", "month", "day"].into_iter().zip(date.split('-'));
    let date = parts.map(|(name, number)| format!("{name}: {}", number.trim_start_matches('0')));
    format!(
        "#show: whole-document.with(\n  title: {},\n  authors: {},\n  keywords: {},\n  \
         date: datetime({}),\n  paper: {},\n  language: ({}, dir: {}),\n)\n",
        string(&metadata.title),
        array(metadata.authors.iter().map(|name| string(name))),
        array(metadata.texts("keyword").map(|word| string(&word))),
        date.collect::<Vec<_>>().join(", "),
        string(if options.paper == Paper::Letter { "us-letter" } else { "a4" }),
        language(&metadata.language),
        Direction::of(&metadata.language).keyword(),
    )
}
