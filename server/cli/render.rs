//! `render`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::{Book, Dialect, Edge, Node, RealDisk, Workspace};
use clap::{ValueEnum, ValueHint};
use markup::FileId;
use render::{Site, SiteOptions};

use crate::common::{Common, absolute};
use crate::destination::{self, Sources};
use crate::outcome::{Error, Outcome, Verdict};
use crate::publish::{self, Target};
use crate::template::Template;
use crate::{output, report};

const DEFAULT_WIDTH: u16 = 78;

#[derive(clap::Args)]
pub struct Arguments {
    /// Any file of the book. For man pages, any number of files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write to this file, with the images beside it; for man pages and --chunk, to this folder
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,

    /// What to write
    #[arg(long, default_value = "html")]
    format: Format,

    /// Write a linked page for each chapter and top-level section (into `html`, unless -o names a
    /// folder)
    #[arg(long)]
    chunk: bool,

    /// Show images that have an http or https address, instead of linking to them
    #[arg(long)]
    remote_images: bool,

    /// Wrap text to this many columns [default: 78]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u16).range(20..=1000))]
    width: Option<u16>,

    /// The paper of a PDF [default: a4]
    #[arg(long, ignore_case = true)]
    paper: Option<Paper>,

    /// Lay out a PDF by this Typst file, not by the project's docbook-ls.typ
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    template: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Html,
    Man,
    #[value(alias = "txt")]
    Text,
    Epub,
    Typst,
    Pdf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Paper {
    A4,
    Letter,
}

impl Arguments {
    /// A flag that would do nothing must not pass in silence.
    fn check(&self) -> Result<(), Error> {
        let is_html = self.format == Format::Html;
        let is_print = matches!(self.format, Format::Typst | Format::Pdf);
        let uses = [
            (self.chunk && !is_html, "--chunk", "html"),
            (self.remote_images && !is_html, "--remote-images", "html"),
            (self.width.is_some() && self.format != Format::Text, "--width", "text"),
            (self.paper.is_some() && !is_print, "--paper", "pdf or typst"),
            (self.template.is_some() && !is_print, "--template", "pdf or typst"),
            (self.files.len() > 1 && self.format != Format::Man, "more than one file", "man"),
        ];
        match uses.into_iter().find(|(is_misplaced, ..)| *is_misplaced) {
            Some((_, what, formats)) => Err(Error::WrongFormat { what, formats }),
            None => Ok(()),
        }
    }

    fn paper(&self) -> render::Paper {
        match self.paper {
            Some(Paper::Letter) => render::Paper::Letter,
            Some(Paper::A4) | None => render::Paper::A4,
        }
    }
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    arguments.check()?;
    let workspace = common.workspace()?;
    let standalone = (arguments.format == Format::Man).then(|| standalone(common)).transpose()?;
    let mut verdict = Verdict::Sound;
    let mut without_pages = Vec::new();
    for path in &arguments.files {
        let own_page = standalone.as_ref().and_then(|pages| page_by_itself(common, pages, path));
        let (file, written) = own_page.map_or_else(|| common.load(&workspace, path), Ok)?;
        let book = written.previewed(file, None);
        let given = arguments.output.as_deref();
        let target = |extension| Target::choose(&book, given, extension);
        let template = || Template::load(&book, arguments.template.as_deref());
        let width = arguments.width.unwrap_or(DEFAULT_WIDTH).into();
        match arguments.format {
            Format::Html => html(&book, arguments)?,
            Format::Man if publish::man(&book, file, given)? => {}
            Format::Man => without_pages.push(path),
            Format::Text => publish::text(&book, width, &target(None))?,
            Format::Epub => publish::epub(&book, &target(Some("epub")))?,
            Format::Typst => publish::typst(&book, arguments.paper(), &template()?, &target(None))?,
            Format::Pdf => {
                publish::pdf(&book, arguments.paper(), &template()?, &target(Some("pdf")))?
            }
        }
        if report::errors_to_stderr(&book) == Verdict::Faulty {
            verdict = Verdict::Faulty;
        }
        if arguments.files.len() == 1 {
            // The process is about to end, which frees a book far sooner than dropping it would.
            std::mem::forget((book, written));
        }
    }
    std::mem::forget((workspace, standalone));
    // Among the pages of a folder are often files that they only include.
    if without_pages.len() == arguments.files.len() {
        return Err(Error::NoReferencePage(without_pages[0].clone()));
    }
    Ok(verdict)
}

/// Where each file is its own main file.
fn standalone(common: &Common) -> Result<Workspace, Error> {
    let mut options = common.options()?;
    options.standalone = true;
    Ok(Workspace::new(Arc::new(RealDisk), options))
}

/// A document that needs no text from a book is read by itself, as xmlto reads it, even if a book
/// includes it.
fn page_by_itself(
    common: &Common,
    standalone: &Workspace,
    path: &Path,
) -> Option<(FileId, Arc<Book>)> {
    let (file, book) = common.load(standalone, path).ok()?;
    let is_whole = book.doctype().is_some() || book.dialect() == Dialect::DocBook5;
    let leads_elsewhere = |node: Node<'_>| {
        let target = node.attribute("linkend").filter(|_| node.first_child().is_none());
        let may_be_the_books = node.is_placeholder() && book.doctype().is_none();
        may_be_the_books || target.is_some_and(|id| book.element_by_id(id).is_none())
    };
    let needs_book = || book.walk().filter_map(Edge::start).any(leads_elsewhere);
    (is_whole && !needs_book()).then_some((file, book))
}

fn html(book: &Book, arguments: &Arguments) -> Result<(), Error> {
    let named = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let folder = match named {
        None if arguments.chunk && arguments.output.is_some() => {
            return Err(Error::ChunksNeedFolder);
        }
        _ if arguments.chunk => Some(absolute(named.unwrap_or(Path::new("html")))?),
        // A device, such as /dev/stdout, has no folder to put images in.
        Some(file) if !file.exists() || file.is_file() => {
            absolute(file)?.parent().map(Path::to_owned)
        }
        _ => None,
    };
    let options = SiteOptions {
        chunk: arguments.chunk,
        remote_images: arguments.remote_images,
        folder: folder.as_deref(),
    };
    let site = Site::new(book, options);
    publish::warn(&site.warnings);
    let writes_files = named.is_some() || arguments.chunk;
    let sources = if writes_files { Sources::of(book, &site.media) } else { Sources::default() };
    named.map_or(Ok(()), |path| sources.protect(path))?;
    if let Some(folder) = &folder {
        let pages = if arguments.chunk { &site.files[..] } else { &[] };
        destination::prepare(folder, site.copies.iter().map(|(name, _)| name), &sources)?;
        destination::write_files(folder, pages, &sources)?;
        for (name, file) in &site.copies {
            destination::write_file(folder, name, &book.read_bytes(*file)?)?;
        }
    }
    if !arguments.chunk {
        site.files.iter().try_for_each(|(_, page)| output::deliver(named, page))?;
    }
    std::mem::forget(site);
    Ok(())
}
