//! The files under one folder, and the ways in which they are looked up.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use files::{EntryKind, file_name, has_extension, is_markup_name};
use markup::sync::map_in_halves;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Listing, WORTH_A_THREAD};

/// A walk stops once it has passed this many files and folders.
const MAX_ENTRIES: usize = 200_000;
/// Folders are listed this many at a time, before the limit is looked at again.
const MAX_BATCH_FOLDERS: usize = 1024;
const SKIPPED_FOLDERS: [&str; 3] = ["node_modules", "target", "__pycache__"];

/// What follows a file's name in the name of its template.
pub(crate) const TEMPLATE_SUFFIXES: [&str; 8] =
    [".in", ".cmake", ".in.in", ".template", ".tmpl", ".tpl", ".j2", ".jinja"];

/// The file that a template is for, or else the path itself.
pub(crate) fn without_template_suffix(path: &Path) -> PathBuf {
    let name = file_name(path);
    let made = TEMPLATE_SUFFIXES
        .iter()
        .filter_map(|suffix| name.strip_suffix(suffix))
        .min_by_key(|made| made.len());
    made.map_or_else(|| path.to_owned(), |made| path.with_file_name(made))
}

/// Whether a file has markup, or is the template of such a file that has not been built.
pub(crate) fn is_source(files: &files::Files, path: &Path) -> bool {
    let is_unbuilt = |made: PathBuf| is_markup_name(&made) && files.disk.stamp(&made).is_none();
    is_markup_name(path) || is_unbuilt(without_template_suffix(path))
}

pub(super) fn is_hidden(path: &Path) -> bool {
    file_name(path).starts_with('.')
}

pub(crate) struct Tree {
    top: PathBuf,
    files: Vec<PathBuf>,
    /// By a name up to its first dot, the indexes of the files that have it.
    by_stem: OnceLock<FxHashMap<String, Vec<usize>>>,
    declaration_files: OnceLock<Vec<PathBuf>>,
    dotted_paths: OnceLock<FxHashSet<String>>,
}

fn stem(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

/// A path or an entity's name, in the form in which the two are compared.
pub(crate) fn dotted(name: &str) -> String {
    name.to_ascii_lowercase().replace(['/', '\\'], ".").replace('_', "-")
}

impl Tree {
    /// Hidden folders, and those of build tools, are left out.
    pub fn walk(top: &Path, list: impl Fn(&Path) -> Listing + Sync) -> Tree {
        let mut files = Vec::new();
        let mut entries = 0;
        let mut folders = vec![top.to_owned()];
        let mut listed = 0;
        while entries < MAX_ENTRIES && listed < folders.len() {
            let batch = listed..folders.len().min(listed + MAX_BATCH_FOLDERS);
            listed = batch.end;
            let listings = map_in_halves(&folders[batch], WORTH_A_THREAD, |folder| list(folder));
            let all = listings.iter().flat_map(|listing| listing.iter());
            for (path, kind) in all.filter(|(path, _)| !is_hidden(path)) {
                entries += 1;
                match kind {
                    EntryKind::File => files.push(path.clone()),
                    EntryKind::Folder if !SKIPPED_FOLDERS.contains(&&*file_name(path)) => {
                        folders.push(path.clone())
                    }
                    _ => {}
                }
            }
        }
        Tree {
            top: top.to_owned(),
            files,
            by_stem: OnceLock::new(),
            declaration_files: OnceLock::new(),
            dotted_paths: OnceLock::new(),
        }
    }

    /// The shallowest first.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The files whose names are the same as this one up to the first dot.
    pub fn namesakes(&self, name: &str) -> impl Iterator<Item = &PathBuf> {
        let by_stem = self.by_stem.get_or_init(|| {
            let mut by_stem: FxHashMap<String, Vec<usize>> = FxHashMap::default();
            for (index, path) in self.files.iter().enumerate() {
                by_stem.entry(stem(&file_name(path)).to_owned()).or_default().push(index);
            }
            by_stem
        });
        by_stem.get(stem(name)).into_iter().flatten().map(|&index| &self.files[index])
    }

    /// The files that by their names are DTDs, entity files, or templates of those.
    pub fn declaration_files(&self) -> &[PathBuf] {
        let may_declare = |path: &&PathBuf| {
            let made = without_template_suffix(path);
            let is_in_dtd_folder = || {
                path.parent().is_some_and(|folder| file_name(folder).eq_ignore_ascii_case("dtd"))
            };
            has_extension(&made, &["ent", "entities", "dtd"])
                || (is_markup_name(&made) && (made != **path || file_name(path).contains("entit")))
                || (path.extension().is_none() && is_in_dtd_folder())
        };
        self.declaration_files
            .get_or_init(|| self.files.iter().filter(may_declare).cloned().collect())
    }

    /// Whether an entity's name spells a path, with dots for slashes, as `guide.setup` does
    /// `guide/setup.xml`. With an `entities` before its last part, it spells a folder. Builds that
    /// list their own files name them so.
    pub fn has_path_named(&self, entity: &str) -> bool {
        let paths = self.dotted_paths.get_or_init(|| {
            let markup = self.files.iter().filter(|path| is_markup_name(path));
            let relative = markup.filter_map(|path| path.strip_prefix(&self.top).ok());
            let with_folder = |path: &Path| [path.with_extension(""), path.with_file_name("")];
            let name = |path: PathBuf| dotted(&path.to_string_lossy());
            relative.flat_map(with_folder).map(name).collect()
        });
        let name = dotted(entity);
        let folder = name.contains(".entities.").then(|| name.replacen(".entities.", ".", 1) + ".");
        name.contains('.') && paths.contains(&folder.unwrap_or(name))
    }
}
