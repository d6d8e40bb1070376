//! `render --format`, for the formats other than HTML.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Duration;

use book::Book;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use markup::FileId;
use render::{Paper, Publication, Timestamp, TypstOptions};

use crate::common::absolute;
use crate::destination::{Sources, write_files};
use crate::outcome::Error;
use crate::template::Template;
use crate::{output, pdf};

const TICK: Duration = Duration::from_millis(120);

/// Where one file goes.
pub enum Target {
    StandardOutput,
    File(PathBuf),
}

impl Target {
    /// Without `-o`, a format that is no text goes to a file with the main file's name.
    pub fn choose(book: &Book, given: Option<&Path>, extension: Option<&str>) -> Target {
        let named_for_book = |extension| {
            let main = book.path(book.main_file());
            Path::new(main.file_name().unwrap_or_default()).with_extension(extension)
        };
        match given {
            Some(path) if path == Path::new("-") => Target::StandardOutput,
            Some(path) => Target::File(path.to_owned()),
            None => extension.map(named_for_book).map_or(Target::StandardOutput, Target::File),
        }
    }
}

/// What the command is doing, and for how long. It draws only on a terminal.
fn progress(message: &'static str) -> ProgressBar {
    if !std::io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let progress = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
    progress.set_style(style.unwrap_or(progress.style()));
    progress.enable_steady_tick(TICK);
    progress.with_message(message)
}

fn with_progress<T>(message: &'static str, work: impl FnOnce() -> T) -> T {
    let _shown = progress(message);
    work()
}

fn timestamp() -> Result<Timestamp, Error> {
    match std::env::var("SOURCE_DATE_EPOCH") {
        Ok(seconds) if !seconds.is_empty() => {
            Timestamp::from_seconds(&seconds).ok_or(Error::SourceDate(seconds))
        }
        _ => Ok(Timestamp::now()),
    }
}

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| eprintln!("docbook-ls: warning: {warning}"));
}

fn deliver(book: &Book, publication: &Publication, target: &Target) -> Result<(), Error> {
    let Target::File(path) = target else {
        if !publication.companions.is_empty() {
            warn(&["the images are written only beside a file that -o names".to_owned()]);
        }
        return output::print_bytes(&publication.content);
    };
    let sources = Sources::of(book, &publication.media);
    sources.protect(path)?;
    let path = absolute(path)?;
    write_files(path.parent().unwrap_or(&path), &publication.companions, &sources)?;
    output::write_atomically(&path, &publication.content)
}

/// Gives whether the file has any reference page.
pub fn man(book: &Book, file: FileId, folder: Option<&Path>) -> Result<bool, Error> {
    let time = timestamp()?;
    let entries = render::reference_pages(book, file);
    if entries.is_empty() {
        return Ok(false);
    }
    let pages = with_progress("writing man pages", || render::man_pages(&entries, time));
    warn(&pages.warnings);
    match folder {
        Some(folder) if folder == Path::new("-") => {
            let mut texts = pages.files.iter().map(|(_, text)| text);
            texts.try_for_each(|text| {
                output::print(if text.starts_with(".so ") { "" } else { text })
            })?
        }
        _ => write_files(folder.unwrap_or(Path::new(".")), &pages.files, &Sources::of(book, &[]))?,
    }
    Ok(true)
}

pub fn text(book: &Book, width: usize, target: &Target) -> Result<(), Error> {
    let mut publication = Publication::default();
    publication.content = with_progress("writing text", || render::text(book, width)).into_bytes();
    deliver(book, &publication, target)
}

pub fn epub(book: &Book, target: &Target) -> Result<(), Error> {
    let time = timestamp()?;
    let publication = with_progress("writing EPUB", || render::epub(book, time));
    let publication = publication.map_err(Error::Output)?;
    warn(&publication.warnings);
    deliver(book, &publication, target)
}

fn typst_source(
    book: &Book,
    paper: Paper,
    template: &Template,
    image_folder: &str,
) -> Result<Publication, Error> {
    let options =
        TypstOptions { paper, template: &template.text, image_folder, time: timestamp()? };
    let publication = with_progress("writing Typst source", || render::typst(book, options));
    let mut publication = publication.map_err(Error::Output)?;
    warn(&publication.warnings);
    publication.companions.extend(template.files.iter().cloned());
    Ok(publication)
}

pub fn typst(book: &Book, paper: Paper, template: &Template, target: &Target) -> Result<(), Error> {
    let mut image_folder = "images".to_owned();
    if let Target::File(path) = target {
        template.protect(path)?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        image_folder = format!("{stem}-{image_folder}");
    }
    deliver(book, &typst_source(book, paper, template, &image_folder)?, target)
}

pub fn pdf(book: &Book, paper: Paper, template: &Template, target: &Target) -> Result<(), Error> {
    let mut publication = typst_source(book, paper, template, "docbook-ls-images")?;
    let compiled = with_progress("typesetting with Typst", || pdf::compile(&publication))?;
    eprint!("{}", compiled.messages);
    publication.content = compiled.pdf;
    publication.companions.clear();
    deliver(book, &publication, target)
}
