//! Step 4: the signs that a build makes a file. Build files are read as text, and never run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::{EntryKind, file_name};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use markup::{Encoding, FileId, Source};

use super::conventions::{BUILD_FILES, CONVENTIONS, Convention, OUTPUT_LISTS, SOURCE_LISTS, fits};
use super::locate::last_segment;
use super::{Evidence, Loader, has_placeholder};

impl Loader<'_> {
    /// `wanted` is where the file would be, and `reference` how a file in `folder` names it.
    pub(super) fn evidence_of_build(
        &mut self,
        wanted: Option<FileId>,
        reference: &str,
        folder: &Path,
    ) -> Option<Evidence> {
        if self.is_configured_as_generated(wanted, reference) {
            return Some(Evidence::Setting);
        } else if has_placeholder(reference) {
            return Some(Evidence::Placeholder);
        }
        let path = self.project.files.path(wanted?);
        let folders = self.folders_around(&path, folder);
        if self.is_ignored_by_git(&path, &folders) {
            return Some(Evidence::IgnoredByGit);
        } else if let Some(file) = self.build_file_naming(&file_name(&path), &folders) {
            return Some(Evidence::NamedIn(file));
        }
        let reference = reference.trim_start_matches("./");
        let explains = |it: &&Convention| {
            it.generates.iter().any(|pattern| fits(pattern, reference))
                && self.follows(it, &folders)
        };
        CONVENTIONS
            .iter()
            .find(explains)
            .map(|convention| Evidence::Convention(convention.toolchain))
    }

    pub(super) fn is_configured_as_generated(
        &self,
        wanted: Option<FileId>,
        reference: &str,
    ) -> bool {
        let (rules, Some(folder)) = (&self.setup.generated, &self.setup.config_folder) else {
            return false;
        };
        let path = wanted
            .map(|file| self.project.files.path(file))
            .filter(|path| path.starts_with(folder));
        let verdict = match path {
            Some(path) => rules.matched_path_or_any_parents(&path, false),
            None => rules.matched(last_segment(reference), false),
        };
        verdict.is_ignore()
    }

    /// The folders from a file's and from its includer's up to the top of the project, the deepest
    /// first.
    fn folders_around(&self, path: &Path, includer: &Path) -> Vec<PathBuf> {
        let Some(top) = &self.setup.top else { return Vec::new() };
        let all = path
            .ancestors()
            .skip(1)
            .chain(includer.ancestors())
            .chain(self.setup.key.folder.ancestors());
        let mut folders: Vec<_> =
            all.filter(|folder| folder.starts_with(top)).map(Path::to_owned).collect();
        folders.sort_by(|a, b| b.cmp(a));
        folders.dedup();
        folders
    }

    /// A file's text, on which the answer then depends.
    pub(super) fn consult(&mut self, path: &Path) -> Option<Arc<Source>> {
        let file = self.project.files.id(path);
        self.consulted.push(file);
        self.setup
            .sandbox
            .allows(self.project, file)
            .then(|| self.project.files.load(file, Encoding::DETECT).ok())?
    }

    /// The deepest `.gitignore` that has a rule for the file decides.
    fn is_ignored_by_git(&mut self, path: &Path, folders: &[PathBuf]) -> bool {
        for folder in folders.iter().filter(|folder| path.starts_with(folder)) {
            let Some(source) = self.consult(&folder.join(".gitignore")) else { continue };
            let rules =
                self.project.parsed.ignore_rules.get(&source, (), || ignore_rules(&source.text));
            let verdict =
                rules.matched_path_or_any_parents(path.strip_prefix(folder).unwrap_or(path), false);
            if !verdict.is_none() {
                return verdict.is_ignore();
            }
        }
        false
    }

    fn build_file_naming(&mut self, name: &str, folders: &[PathBuf]) -> Option<FileId> {
        for folder in folders {
            let listing = self.project.list(folder);
            let is_build_file = |(path, kind): &&(PathBuf, EntryKind)| {
                *kind == EntryKind::File && is_named_as(path, &BUILD_FILES)
            };
            for (path, _) in listing.iter().filter(is_build_file) {
                if let Some(source) =
                    self.consult(path).filter(|source| names_as_output(&source.text, name))
                {
                    return Some(source.file);
                }
            }
        }
        None
    }

    pub(super) fn follows(&self, convention: &Convention, folders: &[PathBuf]) -> bool {
        let is_marker = |(path, _): &(PathBuf, EntryKind)| is_named_as(path, convention.markers);
        convention.markers.is_empty()
            || folders.iter().any(|folder| self.project.list(folder).iter().any(is_marker))
    }
}

fn is_named_as(path: &Path, patterns: &[&str]) -> bool {
    let name = file_name(path);
    patterns.iter().any(|pattern| fits(pattern, &name))
}

/// Git passes over a line that is no pattern, too.
fn ignore_rules(text: &str) -> Gitignore {
    let mut rules = GitignoreBuilder::new("");
    text.lines().for_each(|line| _ = rules.add_line(None, line));
    rules.build().unwrap_or_else(|_| Gitignore::empty())
}

/// Whether a build file has a file's name, other than in a comment or a list of sources, where a
/// chapter that was never committed stands as well. A name of several words also counts in quotes
/// without its extension.
fn names_as_output(text: &str, name: &str) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || "_-.".contains(c);
    let is_whole = |&at: &usize| {
        !text[..at].ends_with(is_in_name) && !text[at + name.len()..].starts_with(is_in_name)
    };
    let stem = name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| stem.contains(['-', '_']));
    let quoted_stems = stem.into_iter().flat_map(|stem| {
        let is_quoted = move |&at: &usize| {
            text[..at].ends_with(['"', '\'']) && text[at + stem.len()..].starts_with(['"', '\''])
        };
        text.match_indices(stem).map(|(at, _)| at).filter(is_quoted)
    });
    let mut places =
        text.match_indices(name).map(|(at, _)| at).filter(is_whole).chain(quoted_stems);
    !name.is_empty() && places.any(|at| !is_comment_or_source_list(&text[..at]))
}

/// `before` is the text up to a name.
fn is_comment_or_source_list(before: &str) -> bool {
    let mut lines = before.rsplit('\n');
    let own = lines.next().unwrap_or_default();
    let first = lines.take_while(|line| line.trim_end().ends_with('\\')).last().unwrap_or(own);
    let variable = first.split_once('=').map_or("", |(variable, _)| variable).to_ascii_uppercase();
    let has = |words: &[&str]| words.iter().any(|word| variable.contains(word));
    let is_comment = own.contains(" # ") || own.trim_start().starts_with('#');
    is_comment || (has(&SOURCE_LISTS) && !has(&OUTPUT_LISTS))
}

#[cfg(test)]
mod tests {
    use super::names_as_output;

    #[test]
    fn a_list_of_sources_is_no_sign_of_a_build() {
        assert!(names_as_output("api.xml: api.c\n\tgen > $@", "api.xml"));
        assert!(names_as_output("BUILT_SOURCES = \\\n  api.xml", "api.xml"));
        assert!(names_as_output("name = 'dbus-types'", "dbus-types.xml"));
        assert!(!names_as_output("run() # api.xml", "api.xml"));
        assert!(!names_as_output("SRCS += a.xml \\\n  api.xml", "api.xml"));
        assert!(!names_as_output("# api.xml\nold-api.xml: api.xml.txt", "api.xml"));
    }
}
