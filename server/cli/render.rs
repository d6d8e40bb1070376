//! `render`

use std::path::{Path, PathBuf};

use book::Book;
use render::{Site, SiteOptions};

use crate::common::{Common, absolute};
use crate::outcome::{Error, Outcome};
use crate::{output, report};

#[derive(clap::Args)]
pub struct Arguments {
    /// Any file of the book
    file: PathBuf,

    /// Write to this file, or with --chunk to this folder, and copy the images there
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,

    /// Write a linked page for each chapter and top-level section (into `html`, unless -o names a
    /// folder)
    #[arg(long)]
    chunk: bool,

    /// Show images that have an http or https address, instead of linking to them
    #[arg(long)]
    remote_images: bool,
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let workspace = common.workspace()?;
    let (file, written) = common.load(&workspace, &arguments.file)?;
    let book = written.previewed(file, None);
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
    let site = Site::new(&book, options);
    site.warnings.iter().for_each(|warning| eprintln!("docbook-ls: warning: {warning}"));
    let writes_files = named.is_some() || arguments.chunk;
    let sources = if writes_files { Sources::of(&book, &site) } else { Sources(Vec::new()) };
    named.map_or(Ok(()), |path| sources.protect(path))?;
    if let Some(folder) = &folder {
        write_folder(&book, &site, &sources, folder, arguments.chunk)?;
    }
    if !arguments.chunk {
        site.files.iter().try_for_each(|(_, page)| output::deliver(named, page))?;
    }
    let verdict = report::errors_to_stderr(&book);
    // The process is about to end, which frees a book far sooner than dropping it would.
    std::mem::forget((site, book, written, workspace));
    Ok(verdict)
}

/// The files that the book is made from, with links followed.
struct Sources(Vec<PathBuf>);

impl Sources {
    fn of(book: &Book, site: &Site) -> Sources {
        let styles = render::user_styles(book).flatten();
        let files = book.dependencies().into_iter().chain(site.media.iter().copied()).chain(styles);
        Sources(files.filter_map(|file| book.path(file).canonicalize().ok()).collect())
    }

    fn protect(&self, path: &Path) -> Result<(), Error> {
        match path.canonicalize() {
            Ok(real) if self.0.contains(&real) => Err(Error::WouldReplaceSource(path.to_owned())),
            _ => Ok(()),
        }
    }
}

/// Checks every path before it writes to any.
fn write_folder(
    book: &Book,
    site: &Site,
    sources: &Sources,
    folder: &Path,
    with_pages: bool,
) -> Result<(), Error> {
    let create = |folder: &Path| {
        let created = std::fs::create_dir_all(folder).and_then(|()| folder.canonicalize());
        created.map_err(|error| Error::CreateFolder(folder.to_owned(), error))
    };
    let real_folder = create(folder)?;
    let pages = if with_pages { &site.files[..] } else { &[] };
    for name in pages.iter().map(|(name, _)| name).chain(site.copies.iter().map(|(name, _)| name)) {
        let path = folder.join(name);
        sources.protect(&path)?;
        let existing = path.ancestors().find(|part| part.symlink_metadata().is_ok());
        if !existing
            .and_then(|part| part.canonicalize().ok())
            .is_some_and(|real| real.starts_with(&real_folder))
        {
            return Err(Error::LinkLeadsOut(path));
        }
    }
    pages.iter().try_for_each(|(name, text)| {
        output::write_atomically(&folder.join(name), text.as_bytes())
    })?;
    for (name, file) in &site.copies {
        let path = folder.join(name);
        create(path.parent().unwrap_or(folder))?;
        output::write_atomically(&path, &book.read_bytes(*file)?)?;
    }
    Ok(())
}
