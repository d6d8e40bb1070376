//! Finding the books that a PO file translates: by the setting, by its references, or by its folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::{Book, EntryKind, Surroundings, Workspace};
use markup::FileId;
use rustc_hash::FxHashSet;

use crate::catalog::Catalog;
use crate::its::Rules;
use crate::language;
use crate::po::Po;
use crate::translation::is_translatable;

const SOURCE_EXTENSIONS: [&str; 5] = ["xml", "docbook", "dbk", "sgml", "ent"];
/// Where a project may keep its original, beside the folder of its PO files.
const SOURCE_FOLDERS: [&str; 5] = ["doc", "docs", "src", "xml", "man"];
/// How many parents of a PO file's folder are tried for its book, if no reference leads to that.
const MAX_CLIMB: usize = 2;
const MAX_DOCUMENTS_IN_FOLDER: usize = 300;
/// How many files of one name are tried, from anywhere in the project.
const MAX_NAMESAKES: usize = 20;
/// With nothing else to go by, one in this many messages must match. A program's own PO file shares
/// a few words with its manual.
const RARITY_OF_CHANCE: usize = 5;

struct Seeker<'a> {
    workspace: &'a Workspace,
    project: Surroundings<'a>,
    catalog: Catalog<'a>,
    /// Every book that has been tried.
    loaded: Vec<Candidate>,
}

#[derive(Clone)]
struct Candidate {
    book: Arc<Book>,
    units: usize,
    /// The entries that it has a place for.
    matched: Arc<FxHashSet<usize>>,
}

/// Empty for a PO file that translates anything else, such as a program.
pub fn find_books(workspace: &Workspace, po: &Po) -> Vec<Arc<Book>> {
    let file = po.source().file;
    let path = workspace.path(file);
    let project = workspace.surroundings(file);
    let mut seeker = Seeker { workspace, project, catalog: Catalog::new(po), loaded: Vec::new() };
    let (found, reason) = match seeker.by_setting(&path) {
        Some(found) => (found, "the `translations` setting"),
        None => seeker.by_search(po),
    };
    let mut seen = FxHashSet::default();
    let mut books: Vec<_> = found.into_iter().map(|candidate| candidate.book).collect();
    books.retain(|book| seen.insert(book.main_file()));
    for book in &books {
        let main = book.path(book.main_file());
        tracing::info!("{} translates {}, by {reason}", path.display(), main.display());
    }
    books
}

fn is_source_name(name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, it)| SOURCE_EXTENSIONS.contains(&&*it.to_ascii_lowercase()))
}

/// What the source of a referenced file may be called. A build often extracts from a copy, such as
/// `a.xml.out` or `a.translate.xml`, or from another folder.
fn spellings(reference: &str) -> Vec<String> {
    let stripped = reference.rsplit_once('.').map(|(rest, _)| rest);
    let Some(name) = [reference].into_iter().chain(stripped).find(|it| is_source_name(it)) else {
        return Vec::new();
    };
    let without_infix = name.rsplit_once('.').and_then(|(stem, extension)| {
        let (stem, infix) = stem.rsplit_once('.')?;
        infix.bytes().all(|it| it.is_ascii_alphabetic()).then(|| format!("{stem}.{extension}"))
    });
    let mut all = Vec::new();
    for name in [name].into_iter().chain(without_infix.as_deref()) {
        all.push(name.to_owned());
        all.extend(name.match_indices('/').map(|(at, _)| name[at + 1..].to_owned()));
    }
    all
}

impl Seeker<'_> {
    fn candidate(&mut self, file: FileId) -> Option<Candidate> {
        if let Some(known) = self.loaded.iter().find(|it| it.book.contains_whole(file)) {
            return is_translatable(&known.book).then(|| known.clone());
        }
        let book = self.workspace.load(file);
        let entries: Vec<_> = match is_translatable(&book) {
            true => {
                self.catalog.pair(&book, &Rules::new(&book, &[])).iter().map(|it| it.1).collect()
            }
            false => Vec::new(),
        };
        let matched = Arc::new(entries.iter().flatten().copied().collect());
        let candidate = Candidate { book, units: entries.len(), matched };
        self.loaded.push(candidate.clone());
        is_translatable(&candidate.book).then_some(candidate)
    }

    /// `None` if the setting does not speak of this file.
    fn by_setting(&mut self, path: &Path) -> Option<Vec<Candidate>> {
        let covers =
            |name: &String| self.project.config_path(name).is_some_and(|it| path.starts_with(it));
        // A file's own key sorts after its folder's.
        let (_, mains) =
            self.project.config().translations.iter().rfind(|(name, _)| covers(name))?;
        let files: Vec<_> =
            mains.0.iter().flat_map(|it| self.project.configured_documents(it)).collect();
        Some(files.into_iter().filter_map(|file| self.candidate(file)).collect())
    }

    fn by_search(&mut self, po: &Po) -> (Vec<Candidate>, &'static str) {
        let mut seen = FxHashSet::default();
        let references = po.messages().flat_map(|(_, entry)| po.references(entry));
        let names: Vec<_> =
            references.map(|(name, _)| name).filter(|name| seen.insert(*name)).collect();
        let sources: Vec<_> =
            names.iter().map(|name| spellings(name)).filter(|it| !it.is_empty()).collect();
        let is_of_program = sources.len() * 2 < names.len();
        if is_of_program || po.messages().next().is_none() {
            return (Vec::new(), "");
        }
        let folders = self.folders();
        let found: Vec<_> =
            sources.iter().filter_map(|names| self.by_reference(names, &folders)).collect();
        if !found.is_empty() {
            return (found, "its references");
        }
        let near = folders.iter().filter(|(_, is_near)| *is_near);
        let found = { near }.find_map(|(folder, _)| self.by_folder(folder, po.messages().count()));
        match found {
            Some(found) => (found, "its folder"),
            None => (self.by_name(&sources), "the names in its references"),
        }
    }

    /// For references that start from a folder which nothing points to.
    fn by_name(&mut self, sources: &[Vec<String>]) -> Vec<Candidate> {
        let Some(top) = self.project.repository().filter(|_| !sources.is_empty()) else {
            return Vec::new();
        };
        let workspace = self.workspace;
        let files = workspace.files_by_extension(top, &SOURCE_EXTENSIONS);
        let best = |names: &Vec<String>| {
            let is_named =
                |&file: &FileId| names.iter().any(|it| workspace.path(file).ends_with(it));
            self.best_of(files.iter().copied().filter(is_named).take(MAX_NAMESAKES).collect())
        };
        sources.iter().filter_map(best).collect()
    }

    /// Where the original may be, the likeliest first, each with whether it is worth trying with no
    /// reference.
    fn folders(&self) -> Vec<(PathBuf, bool)> {
        let Some(own) = self.project.folders().first() else { return Vec::new() };
        let mut all = Vec::new();
        for (climb, parent) in self.project.folders().iter().enumerate() {
            let is_near = climb <= MAX_CLIMB;
            let below = own.strip_prefix(parent).unwrap_or(own);
            let inside_language: PathBuf = below.components().skip(1).collect();
            let mut entries = self.project.list(parent);
            entries.retain(|(_, kind)| *kind == EntryKind::Folder);
            for (original, _) in entries.iter().filter(|(it, _)| language::is_original(it)) {
                all.push((original.join(&inside_language), true));
                all.push((original.clone(), is_near));
            }
            all.push((parent.clone(), is_near));
            entries.retain(|(it, _)| SOURCE_FOLDERS.iter().any(|name| it.ends_with(name)));
            all.extend(entries.into_iter().map(|(folder, _)| (folder, is_near)));
        }
        all
    }

    /// Of the files that a reference may mean, the one whose book has most of the messages. The
    /// translated document may well have the same name.
    fn by_reference(&mut self, names: &[String], folders: &[(PathBuf, bool)]) -> Option<Candidate> {
        let paths = names.iter().flat_map(|name| folders.iter().map(move |(it, _)| it.join(name)));
        let files: Vec<_> =
            paths.filter_map(|it| self.project.document(&book::normalize(&it))).collect();
        self.best_of(files)
    }

    fn best_of(&mut self, files: Vec<FileId>) -> Option<Candidate> {
        let candidates: Vec<_> =
            files.into_iter().filter_map(|file| self.candidate(file)).collect();
        candidates
            .into_iter()
            .rev()
            .filter(|it| !it.matched.is_empty())
            .max_by_key(|it| it.matched.len())
    }

    fn by_folder(&mut self, folder: &Path, messages: usize) -> Option<Vec<Candidate>> {
        let mut paths = self.project.list(folder);
        paths.retain(|(path, _)| is_source_name(&path.to_string_lossy()));
        let files = paths.iter().filter_map(|(path, _)| self.project.document(path));
        let files: Vec<_> = files.take(MAX_DOCUMENTS_IN_FOLDER).collect();
        let mut found: Vec<_> = files.into_iter().filter_map(|file| self.candidate(file)).collect();
        found.retain(|it| it.matched.len() * RARITY_OF_CHANCE > it.units.min(messages));
        let matched: FxHashSet<_> = found.iter().flat_map(|it| it.matched.iter()).collect();
        (matched.len() * RARITY_OF_CHANCE > messages).then(|| found.clone())
    }
}
