//! Finding the main file of a file. A file can only be included by one that spells its name, so the search follows
//! such mentions backwards, nearest folder first, and parses only the main files that it comes to.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use markup::{FileId, Source, chars};
use memchr::memmem;
use rustc_hash::FxHashSet;

use files::normalize;

use crate::head;
use crate::project::Project;
use crate::shape::Shape;
use files::EntryKind;

use crate::setup::Setup;
use files::is_markup_name;

/// Bounds on one search.
const MOST_ENTRIES: usize = 100_000;
const MOST_BYTES: usize = 512 << 20;
const MOST_FOLLOWED: usize = 200;
const ESCAPED: &percent_encoding::AsciiSet = &percent_encoding::CONTROLS.add(b' ');
const SKIPPED_FOLDERS: [&str; 3] = ["node_modules", "target", "__pycache__"];

/// The markup files under a folder, or `recursive`ly, skipping hidden and generated folders.
pub fn markup_files(project: &Project, folder: &Path, recursive: bool) -> Vec<PathBuf> {
    let (mut found, mut entries) = (Vec::new(), 0);
    let mut folders = VecDeque::from([folder.to_owned()]);
    while let Some(folder) = folders.pop_front().filter(|_| entries < MOST_ENTRIES) {
        for (path, kind) in project.files.disk.list(&folder) {
            entries += 1;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            match kind {
                _ if name.starts_with('.') => {}
                EntryKind::File if is_markup_name(&path) => found.push(path),
                EntryKind::Folder if recursive && !SKIPPED_FOLDERS.contains(&&*name) => {
                    folders.push_back(path)
                }
                _ => {}
            }
        }
    }
    found
}

/// A file that could include another.
struct Includer {
    path: PathBuf,
    shape: Shape,
    /// The parts of its text that can name a file.
    references: String,
    /// How many of the targets have been sought in it, or `None` once it has named one.
    sought: Option<usize>,
}

/// The main files that may reach some files.
pub struct Search<'a> {
    project: &'a Project,
    /// Nearby folders, then, with `true`, whole trees.
    rings: Vec<(PathBuf, bool)>,

    bytes: usize,
}

impl<'a> Search<'a> {
    pub fn new(project: &'a Project, setup: &Setup, file: FileId, whole_trees: bool) -> Search<'a> {
        let own = setup.folders.first().filter(|_| project.files.path(file).has_root());
        let mut rings: Vec<_> = setup
            .folders
            .iter()
            .filter(|_| own.is_some())
            .map(|folder| (folder.clone(), false))
            .collect();
        let inside = |folder: &&PathBuf| {
            !setup.in_repository || setup.folders.last().is_some_and(|top| folder.starts_with(top))
        };
        let roots = project.options.roots.iter().filter(inside);
        // Outside a repository nothing says where the project ends, so only the nearest trees are walked.
        let near = setup.folders.iter().take(if setup.in_repository { usize::MAX } else { 2 });
        let trees = near
            .chain(roots)
            .filter(|folder| whole_trees && own.is_some() && !project.is_shared_folder(folder));
        rings.extend(trees.map(|folder| (folder.clone(), true)));
        rings.dedup();
        Search { project, rings, bytes: 0 }
    }

    /// A text to search in. It is not kept in the project, which would then have to watch it.
    fn peek(&self, path: &Path) -> Option<Arc<Source>> {
        let files = &self.project.files;
        files.known(path).and_then(|file| files.current(file)).or_else(|| {
            let bytes = files.disk.read(path, markup::limits::FILE_BYTES).ok()?;
            Some(Arc::new(Source::from_bytes(FileId::default(), bytes, markup::Encoding::LATIN_1)))
        })
    }

    /// Calls `reaches` with each candidate until it says true.
    pub fn run(
        mut self,
        files: &[FileId],
        xinclude_only: bool,
        reaches: &mut dyn FnMut(FileId) -> bool,
    ) {
        let mut targets: Vec<PathBuf> =
            files.iter().map(|&file| self.project.files.path(file).to_path_buf()).collect();
        let (mut seen, limit) = (FxHashSet::default(), targets.len() + MOST_FOLLOWED);
        let mut includers: Vec<Includer> = Vec::new();
        for (folder, recursive) in std::mem::take(&mut self.rings) {
            for path in markup_files(self.project, &folder, recursive) {
                if self.bytes < MOST_BYTES
                    && seen.insert(path.clone())
                    && let Some(source) = self.peek(&path)
                {
                    self.bytes += source.text.len();
                    if may_include(&source.text, xinclude_only) {
                        let (shape, references) =
                            (Shape::of(&source.text, &path), references(&source.text));
                        includers.push(Includer { path, shape, references, sought: Some(0) });
                    }
                }
            }
            let is_behind = |includer: &Includer, count: usize| {
                includer.sought.is_some_and(|sought| sought < count.min(limit))
            };
            while let Some(Includer { path, references, sought, .. }) =
                includers.iter_mut().find(|it| is_behind(it, targets.len()))
            {
                let mut unsought = targets.iter().skip(sought.unwrap_or(0));
                let mentioned =
                    unsought.any(|target| target != path && mentions(references, path, target));
                *sought = (!mentioned).then_some(targets.len());
                if mentioned {
                    targets.push(path.clone());
                }
            }
            let is_candidate = |it: &&Includer| {
                it.sought.is_none() && matches!(it.shape, Shape::Whole | Shape::Document)
            };
            let mut candidates: Vec<_> = includers.iter().filter(is_candidate).collect();
            // The outermost document was found last.
            candidates.sort_by_key(|it| {
                (
                    it.shape != Shape::Whole,
                    std::cmp::Reverse(targets.iter().position(|t| *t == it.path)),
                )
            });
            for candidate in candidates {
                if reaches(self.project.files.id(&candidate.path)) {
                    return;
                }
            }
        }
    }
}

fn may_include(text: &str, xinclude_only: bool) -> bool {
    let has = |word: &str| memmem::find(text.as_bytes(), word.as_bytes()).is_some();
    let declares = || {
        ["<!ENTITY", "<!entity", "<!Entity", "<!DOCTYPE", "<!doctype"].iter().any(|word| has(word))
    };
    has(":include") || has("/XInclude") || (!xinclude_only && declares())
}

/// The declarations, and each `href` or `xml:base` with the rest of its tag, one a line.
fn references(text: &str) -> String {
    let mut kept = String::new();
    let tag_end =
        |text: &str, at: usize| text[at..].find('>').map_or(text.len(), |length| at + length);
    let kinds = [
        ("<!", head::declaration_end as fn(&str, usize) -> usize),
        ("href", tag_end),
        ("xml:base", tag_end),
    ];
    for (opening, end_of) in kinds {
        let mut end = 0;
        for at in memmem::find_iter(text.as_bytes(), opening) {
            if at >= end && !text[at + opening.len()..].starts_with(['-', '[']) {
                end = end_of(text, at);
                kept.extend([&text[at..end], "\n"]);
            }
        }
    }
    kept
}

/// Whether `text`, from the file `from`, has a quoted reference that may lead to `target`.
fn mentions(text: &str, from: &Path, target: &Path) -> bool {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    let escaped = percent_encoding::utf8_percent_encode(&name, ESCAPED).to_string();
    let leads_there = |at: usize, name: &str| {
        let start = text[..at].rfind(['"', '\'', '\n', '<', '>']).map_or(0, |quote| quote + 1);
        let reference = &text[start..at + name.len()];
        let plain = percent_encoding::percent_decode_str(reference).decode_utf8_lossy();
        let exact = [reference, &plain]
            .iter()
            .any(|reference| normalize(&from.with_file_name(reference)) == target);
        // A catalog or an `xml:base` may send a URL or a bare name anywhere.
        let redirected = || {
            reference.contains("://")
                || (start == at
                    && text[..at].trim_end_matches(['"', '\'']).trim_end().ends_with(['"', '\'']))
                || text.contains("xml:base")
        };
        text[at + name.len()..].starts_with(['"', '\''])
            && (exact || (text[..at].ends_with(['/', '"', '\'']) && redirected()))
    };
    [&*name, &escaped].iter().any(|name| {
        memmem::find_iter(text.as_bytes(), name.as_bytes()).any(|at| leads_there(at, name))
    })
}

/// The file that an Emacs `sgml-parent-document` or `nxml-parent-document` variable names.
pub fn parent_document(text: &str, folder: &Path) -> Option<PathBuf> {
    let (_, rest) = text.rsplit_once("ml-parent-document:")?;
    let rest =
        rest[chars::skip_space(rest, 0)..].trim_start_matches(['(', ' ']).strip_prefix('"')?;
    Some(normalize(&folder.join(rest.split_once('"')?.0)))
}
