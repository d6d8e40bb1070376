//! `translate status`

use std::path::{Path, PathBuf};

use ::translate::{Difference, Side, Tree};
use book::{RealDisk, Workspace};
use markup::wording::counted;

use crate::common::{Common, absolute};
use crate::outcome::{Error, Outcome, Verdict};
use crate::output;

#[derive(clap::Args)]
#[command(allow_missing_positional = true)]
pub struct Arguments {
    /// The original's folder or main file. By default, it is sought in an English or `C` folder
    original: Option<PathBuf>,

    /// The translation's folder or main file, or a PO file
    translation: PathBuf,
}

pub fn run(common: &Common, Arguments { original, translation }: &Arguments) -> Outcome {
    let workspace = common.workspace_without_default_profile()?;
    if ::translate::is_po_file(translation) {
        return count_messages(common, &workspace, original.as_deref(), translation);
    }
    let translated = absolute(translation)?;
    let (translated_top, translated_files) = tree(common, &workspace, &translated)?;
    let original = match original {
        Some(path) => absolute(path)?,
        None => ::translate::original_of(&translated, &RealDisk)
            .ok_or_else(|| Error::NoOriginal(translation.clone()))?,
    };
    let (original_top, original_files) = tree(common, &workspace, &original)?;
    if original_files.is_empty() {
        return Err(Error::NoDocuments(original));
    }
    let differences = ::translate::compare(&original_files, &translated_files);

    let here = absolute(Path::new("."))?;
    let shown = |top: &Path, file: &Path| book::relative_path(&here, &top.join(file));
    let line = |Difference { file, only_in, id, .. }: &Difference| {
        let own = shown(&translated_top, file);
        match (only_in, id) {
            (Side::Original, None) => format!("{own}: missing file\n"),
            (Side::Translation, None) => format!("{own}: surplus file\n"),
            (Side::Original, Some((line, id))) => {
                format!("{own}: missing id `{id}`, from {}:{line}\n", shown(&original_top, file))
            }
            (Side::Translation, Some((line, id))) => format!("{own}:{line}: surplus id `{id}`\n"),
        }
    };
    let count = |side: Side| {
        let own = differences.iter().filter(|it| it.only_in == side);
        let (ids, files): (Vec<_>, Vec<_>) = own.partition(|it| it.id.is_some());
        format!("{} and {}", counted(files.len(), "file", "files"), counted(ids.len(), "id", "ids"))
    };
    let lines: String = differences.iter().map(line).collect();
    output::print(&format!(
        "{lines}{} missing; {} surplus\n",
        count(Side::Original),
        count(Side::Translation)
    ))?;
    Ok(if differences.is_empty() { Verdict::Sound } else { Verdict::Faulty })
}

/// The markup files under a folder, or those of a file's book, and the folder that they are in.
fn tree(common: &Common, workspace: &Workspace, path: &Path) -> Result<(PathBuf, Tree), Error> {
    let (top, files) = if path.is_dir() {
        let (documents, parts) = workspace.files_under(path);
        let entities = workspace.files_by_extension(path, &["ent"]);
        (path.to_owned(), [documents, parts, entities].concat())
    } else {
        let (_, book) = common.load(workspace, path)?;
        (book.path(book.main_file()).with_file_name(""), book.content_files())
    };
    let mut tree = Tree::new();
    for file in files {
        if let Ok(below) = workspace.path(file).strip_prefix(&top) {
            tree.insert(below.to_owned(), workspace.read(file)?);
        }
    }
    Ok((top, tree))
}

fn count_messages(
    common: &Common,
    workspace: &Workspace,
    original: Option<&Path>,
    path: &Path,
) -> Outcome {
    let books = match original {
        Some(original) => vec![super::load(common, workspace, original)?],
        None => ::translate::find_books(workspace, &super::read_sound_po(workspace, path)?),
    };
    if books.is_empty() {
        return Err(Error::NoBookForPo(path.to_owned()));
    }
    let here = absolute(Path::new("."))?;
    let mut verdict = Verdict::Sound;
    for book in books {
        let po = super::read_sound_po(workspace, path)?;
        let counts = ::translate::merge(po, &book, &Default::default()).counts;
        let name = book::relative_path(&here, &book.path(book.main_file()));
        output::print(&format!("{name}: {}\n", super::summary(counts)))?;
        if counts.fuzzy + counts.missing + counts.broken > 0 {
            verdict = Verdict::Faulty;
        }
    }
    Ok(verdict)
}
