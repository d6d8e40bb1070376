//! What to write when an image, a file, a URL or converted text is pasted or dropped.
//!
//! Each kind of content gives drafts, the best first. Each is tried at the cursor and then after
//! the elements around it, until one adds no error.

mod converted;
mod draft;
mod image;
mod include;
mod link;
mod placement;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use book::Book;
use markup::{Edit, Location, chars};

use crate::site::Site;
pub use converted::{Surroundings, is_docbook, surroundings};
use draft::Flow;

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// An image that is in no file yet, with a name such as `image.png`.
    Image(&'a str),
    /// An image, a part of a document, or any other text.
    File(&'a Path),
    /// An address to which the selected words are to link.
    Url(&'a str),
    /// Characters, none of which is markup.
    Text(&'a str),
    /// The content of a paragraph, in the document's syntax.
    Inlines(&'a str),
    /// Ways to write the same blocks, the best first, each indented by two spaces a level.
    Blocks(&'a [String]),
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Paste {
    pub title: &'static str,
    /// At the cursor, or as near after it as the schema allows.
    pub edit: Edit,
    /// The part of the edit's text that the writer may want to type over, such as a title.
    pub placeholder: Option<Range<usize>>,
    /// The entity that the edit refers to, if that is new.
    pub declaration: Option<Edit>,
    /// Where the image is to be saved or copied. No file has this path yet.
    pub save_as: Option<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    Unsaved,
    NotAnImage,
    Empty,
    AlreadyDocBook,
    NotText,
    NotDocBook,
    AlreadyIncluded,
    NoWordsToLink,
    Unreadable(String),
    /// With what was wrong at the nearest place.
    DoesNotFit(Option<String>),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::Unsaved => f.write_str("Save this file first, so that it has a folder."),
            Refusal::NotAnImage => f.write_str("That is no image of a kind that books use."),
            Refusal::NotText => f.write_str("That file is neither an image nor text."),
            Refusal::NotDocBook => f.write_str("This is LinuxDoc, which takes no DocBook."),
            Refusal::Empty => f.write_str("There is no text to paste."),
            Refusal::AlreadyDocBook => f.write_str("That is DocBook already; paste it as usual."),
            Refusal::AlreadyIncluded => f.write_str("The book includes that file already."),
            Refusal::NoWordsToLink => f.write_str("Select the words that are to be the link."),
            Refusal::Unreadable(reason) => f.write_str(reason),
            Refusal::DoesNotFit(None) => f.write_str("The schema has no place for that here."),
            Refusal::DoesNotFit(Some(error)) => write!(f, "That does not fit here: {error}."),
        }
    }
}

pub fn paste(book: &Book, selection: Location, content: Content<'_>) -> Result<Paste, Refusal> {
    let site = Site::new(book, selection).ok_or(Refusal::DoesNotFit(None))?;
    let site = past_reference(site);
    let is_saved = book.path(site.file).is_absolute();
    let drafts = match content {
        Content::Image(_) | Content::File(_) if !is_saved => return Err(Refusal::Unsaved),
        Content::Image(name) => image::of_new(&site, Path::new(name))?,
        Content::File(path) if image::is_image(path) => image::of_file(&site, path)?,
        Content::File(path) => include::drafts(&site, path)?,
        Content::Url(url) => link::drafts(&site, url)?,
        Content::Text(text) => converted::text(&site, text),
        Content::Inlines(markup) => converted::inlines(&site, markup)?,
        Content::Blocks(ways) => {
            let drafts = ways.iter().map(|markup| converted::draft(&site, markup, Flow::Block));
            drafts.collect::<Result<_, _>>()?
        }
    };
    placement::first_valid(&site, &drafts)
}

/// A drop is seldom aimed to the letter, so one inside `&name;` is taken to be after it.
fn past_reference(mut site: Site<'_>) -> Site<'_> {
    let (before, after) = site.text().split_at(site.start);
    let rest_of_name = after.len() - after.trim_start_matches(chars::is_name_char).len();
    let is_inside = before.trim_end_matches(chars::is_name_char).ends_with('&')
        && after[rest_of_name..].starts_with(';');
    if is_inside && site.start == site.end {
        site.start += rest_of_name + 1;
        site.end = site.start;
    }
    site
}
