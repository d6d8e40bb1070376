//! A project's own Typst template, and the files that it names.

use std::path::{Component, Path, PathBuf};

use book::Book;

use crate::common::absolute;
use crate::outcome::Error;

const FILE_NAME: &str = "docbook-ls.typ";
/// A folder with one of these is the top of a project.
const PROJECT_MARKS: [&str; 4] = ["docbook-ls.toml", ".git", ".hg", ".svn"];

#[derive(Default)]
pub struct Template {
    path: Option<PathBuf>,
    pub text: String,
    /// Logos and further Typst files, each with its path from the template.
    pub files: Vec<(String, Vec<u8>)>,
}

/// The nearest template from the main file up to the top of its project.
fn find(book: &Book) -> Option<PathBuf> {
    let main = book.path(book.main_file());
    let folders: Vec<_> = main.ancestors().skip(1).collect();
    let is_top = |folder: &&Path| PROJECT_MARKS.iter().any(|mark| folder.join(mark).exists());
    let within = folders.iter().position(is_top).map_or(1, |top| top + 1);
    folders.iter().take(within).map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
}

/// The strings of a Typst file that could be paths under its folder.
fn named_paths(text: &str) -> impl Iterator<Item = &str> {
    let leads_down = |name: &&str| {
        Path::new(name)
            .components()
            .all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
    };
    text.split('"').filter(|name| name.contains('.') && !name.contains('\n')).filter(leads_down)
}

impl Template {
    /// The one that the user names is trusted. One that is found may be a stranger's, so it is read
    /// as any file of the book is.
    pub fn load(book: &Book, given: Option<&Path>) -> Result<Template, Error> {
        let read = |path: &Path| match given {
            Some(_) => std::fs::read(path).map_err(|error| Error::Path(path.to_owned(), error)),
            None => Ok(book.read_bytes(book.file_id(path))?),
        };
        let Some(path) = given.map(absolute).transpose()?.or_else(|| find(book)) else {
            return Ok(Template::default());
        };
        let folder = path.parent().unwrap_or(&path).to_owned();
        let text = decode(&path, read(&path)?)?;
        let mut files: Vec<(String, Vec<u8>)> = Vec::new();
        let mut pending = vec![(folder.clone(), text.clone())];
        while let Some((base, text)) = pending.pop() {
            if given.is_none() && text.contains("@preview/") {
                return Err(Error::TemplateFetches(path));
            }
            for file in named_paths(&text).map(|name| book::normalize(&base.join(name))) {
                let name = book::relative_path(&folder, &file);
                if !file.is_file() || files.iter().any(|(known, _)| *known == name) {
                    continue;
                }
                let bytes = read(&file)?;
                if name.ends_with(".typ") {
                    let base = file.parent().unwrap_or(&folder).to_owned();
                    pending.push((base, decode(&file, bytes.clone())?));
                }
                files.push((name, bytes));
            }
        }
        Ok(Template { path: Some(path), text, files })
    }

    pub fn protect(&self, output: &Path) -> Result<(), Error> {
        let own = self.path.as_ref().and_then(|path| path.canonicalize().ok());
        match own.is_some() && own == output.canonicalize().ok() {
            true => Err(Error::WouldReplaceSource(output.to_owned())),
            false => Ok(()),
        }
    }
}

fn decode(path: &Path, bytes: Vec<u8>) -> Result<String, Error> {
    let text = String::from_utf8(bytes).map_err(|_| Error::TemplateEncoding(path.to_owned()))?;
    Ok(text.trim_start_matches('\u{FEFF}').to_owned())
}
