//! Finding the main file of a file. A file can only be included by one that spells its name, so the
//! search follows such mentions backwards, nearest folder first, and offers only the main files
//! that it comes to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::{has_extension, is_markup_name, normalize};
use globset::GlobBuilder;
use markup::{FileId, chars};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::project::Project;
use crate::setup::Setup;
use crate::shape::Shape;
use crate::survey::{Depth, Digest, name_hashes, without_template_suffix};

/// A search follows mentions through this many files.
const MAX_FOLLOWED: usize = 200;

/// A file that could include another, in one search.
struct Includer {
    digest: Arc<Digest>,
    /// How many of the targets have been sought in it, or `None` once it has named one.
    sought: Option<usize>,
}

/// The files whose includers are sought, in the order in which they were found.
#[derive(Default)]
struct Targets {
    paths: Vec<PathBuf>,
    /// The indexes of those whose names have each hash.
    by_name: FxHashMap<u64, Vec<usize>>,
}

impl Targets {
    fn len(&self) -> usize {
        self.paths.len()
    }

    fn push(&mut self, path: &Path) {
        let path = without_template_suffix(path);
        for hash in name_hashes(&path) {
            self.by_name.entry(hash).or_default().push(self.paths.len());
        }
        self.paths.push(path);
    }

    /// Those from the index `first` on that a file may name.
    fn named_in(&self, digest: &Digest, first: usize) -> impl Iterator<Item = &Path> {
        let indexes = digest.name_hashes().iter().filter_map(|hash| self.by_name.get(hash));
        let wanted = indexes.flatten().filter(move |&&index| index >= first);
        wanted.map(|&index| self.paths[index].as_path())
    }
}

/// The main files that may reach some files.
pub struct Search<'a> {
    project: &'a Project,
    setup: &'a Setup,
    /// Nearby folders, then whole trees.
    rings: Vec<(PathBuf, Depth)>,
    documents_only: bool,
    with_stand_ins: bool,
    /// The files that the sought one includes.
    parts: FxHashSet<FileId>,
}

impl<'a> Search<'a> {
    /// In the file's folder and its parents.
    pub fn nearby(project: &'a Project, setup: &'a Setup, file: FileId) -> Search<'a> {
        let folders = if project.files.path(file).has_root() { &setup.folders[..] } else { &[] };
        let rings = folders.iter().map(|folder| (folder.clone(), Depth::Folder)).collect();
        let parts = FxHashSet::default();
        Search { project, setup, rings, documents_only: false, with_stand_ins: false, parts }
    }

    /// As `nearby`, and then in the trees under those and in the workspace.
    pub fn everywhere(project: &'a Project, setup: &'a Setup, file: FileId) -> Search<'a> {
        let mut search = Search::nearby(project, setup, file);
        if search.rings.is_empty() {
            return search;
        }
        let repository = if setup.in_repository { setup.folders.last() } else { None };
        let roots = project
            .options
            .roots
            .iter()
            .filter(|root| repository.is_none_or(|top| root.starts_with(top)));
        // Outside a repository nothing says where the project ends, so only the nearest trees are
        // walked.
        let near = setup.folders.iter().take(if setup.in_repository { usize::MAX } else { 2 });
        let trees = near.chain(roots).filter(|folder| !project.is_shared_folder(folder));
        search.rings.extend(trees.map(|folder| (folder.clone(), Depth::Tree)));
        search.rings.dedup();
        search
    }

    /// For a file with a DOCTYPE, which no entity can include.
    pub fn for_document(self) -> Search<'a> {
        Search { documents_only: true, ..self }
    }

    /// For a file that includes these, which then cannot include it.
    pub fn with_parts(self, parts: impl IntoIterator<Item = FileId>) -> Search<'a> {
        Search { parts: parts.into_iter().collect(), ..self }
    }

    /// Also for documents that name a file of declarations as if it were elsewhere.
    pub fn with_stand_ins(self) -> Search<'a> {
        Search { with_stand_ins: true, ..self }
    }

    /// The nearest whole document that declares an entity in its own DOCTYPE.
    pub fn declaring(&self, entity: &str) -> Option<FileId> {
        let project = self.project;
        self.rings.iter().find_map(|(folder, depth)| {
            let digests = project.survey.includers(&project.files, folder, *depth);
            let found = digests
                .iter()
                .find(|digest| digest.shape == Shape::Whole && digest.declares_entity(entity))?;
            Some(project.files.id(&found.path))
                .filter(|&file| self.setup.sandbox.allows_as_main(project, file))
        })
    }

    /// Calls `reaches` with each candidate until it says true.
    pub fn run(self, files: &[FileId], reaches: &mut dyn FnMut(FileId) -> bool) {
        let Search { project, setup, .. } = self;
        let mut targets = Targets::default();
        files.iter().for_each(|&file| targets.push(&project.files.path(file)));
        // A rename must find every book.
        let limit = if self.with_stand_ins { usize::MAX } else { targets.len() + MAX_FOLLOWED };
        let ignores_case = files
            .first()
            .is_some_and(|&file| disk_ignores_case(project, &project.files.path(file)));
        let may_lead_to = |digest: &Digest, target: &Path| {
            let mut searched = setup.path.iter().chain(&project.options.sgml_search_path);
            let is_on_path = searched.any(|folder| target.starts_with(folder));
            let may_stand_in = self.with_stand_ins && has_extension(target, &["ent", "dtd", "mod"]);
            digest.mentions(target)
                || (ignores_case && digest.mentions_in_any_case(target))
                || ((is_on_path || may_stand_in) && digest.spells(target))
        };
        let mut seen = FxHashSet::default();
        let mut offered = FxHashSet::default();
        let mut includers: Vec<Includer> = Vec::new();
        for (folder, depth) in &self.rings {
            // A book's own folder is mostly its parts, which are not worth reading again.
            let is_own_folder = *depth == Depth::Folder && *folder == setup.key.folder;
            let digests = if is_own_folder && !self.parts.is_empty() {
                project.survey.includers_except(&project.files, folder, &self.parts)
            } else {
                project.survey.includers(&project.files, folder, *depth)
            };
            let fitting =
                digests.iter().filter(|digest| digest.includes_documents || !self.documents_only);
            let new = fitting.filter(|digest| seen.insert(digest.path.as_os_str().to_owned()));
            includers
                .extend(new.map(|digest| Includer { digest: digest.clone(), sought: Some(0) }));
            follow_mentions(&mut includers, &mut targets, limit, &may_lead_to);

            let named_one = includers.iter().filter(|it| it.sought.is_none()).map(|it| &it.digest);
            let mut candidates: Vec<_> =
                named_one.filter(|it| matches!(it.shape, Shape::Whole | Shape::Document)).collect();
            let order_found: FxHashMap<&Path, usize> =
                targets.paths.iter().map(PathBuf::as_path).zip(0..).collect();
            candidates.sort_by_cached_key(|it| {
                let is_built = setup.builds(project).iter().any(|build| build.main == it.path);
                // The outermost document was found last.
                let found = order_found.get(without_template_suffix(&it.path).as_path());
                (!is_built, it.shape != Shape::Whole, std::cmp::Reverse(found))
            });
            let files = candidates.into_iter().map(|candidate| project.files.id(&candidate.path));
            if files.filter(|&file| offered.insert(file)).any(&mut *reaches) {
                return;
            }
        }
    }
}

/// Whether a file is there under its name in the other case, too.
fn disk_ignores_case(project: &Project, path: &Path) -> bool {
    let name = files::file_name(path);
    let upper = name.to_ascii_uppercase();
    let other = if upper == name { name.to_ascii_lowercase() } else { upper };
    other != name && project.files.disk.stamp(&path.with_file_name(other)).is_some()
}

/// Adds to the targets each includer that names one, until there are no more or `limit` is reached.
fn follow_mentions(
    includers: &mut [Includer],
    targets: &mut Targets,
    limit: usize,
    may_lead_to: &dyn Fn(&Digest, &Path) -> bool,
) {
    loop {
        let before = targets.len();
        for Includer { digest, sought } in includers.iter_mut() {
            let Some(done) = sought.filter(|&done| done < limit) else { continue };
            let is_mentioned = done < targets.len()
                && targets.named_in(digest, done).any(|target| may_lead_to(digest, target));
            *sought = (!is_mentioned).then_some(targets.len());
            if is_mentioned {
                targets.push(&digest.path);
            }
        }
        if targets.len() == before {
            return;
        }
    }
}

/// The files that an entry of the `main` setting names. Those of a glob are in alphabetical order.
pub fn main_files(project: &Project, config_folder: &Path, entry: &str) -> Vec<PathBuf> {
    let literal = normalize(&config_folder.join(entry));
    let Some(wildcard) = entry.find(['*', '?', '[', '{']) else { return vec![literal] };
    if project.files.disk.stamp(&literal).is_some() {
        return vec![literal];
    }
    let (fixed, pattern) =
        entry.split_at(entry[..wildcard].rfind('/').map_or(0, |slash| slash + 1));
    let top = normalize(&config_folder.join(fixed));
    if !top.starts_with(config_folder) {
        return Vec::new();
    }
    let Ok(glob) = GlobBuilder::new(pattern).literal_separator(true).build() else {
        return Vec::new();
    };
    let matcher = glob.compile_matcher();
    let fits = |path: &&PathBuf| {
        is_markup_name(path) && path.strip_prefix(&top).is_ok_and(|rest| matcher.is_match(rest))
    };
    let mut found: Vec<_> =
        project.survey.tree(&project.files, &top).files().iter().filter(fits).cloned().collect();
    found.sort();
    found
}

/// The file that an Emacs `sgml-parent-document` or `nxml-parent-document` variable names.
pub fn parent_document(text: &str, folder: &Path) -> Option<PathBuf> {
    const VARIABLE: &str = "ml-parent-document:";
    let start = memchr::memmem::find_iter(text.as_bytes(), VARIABLE).last()?;
    let rest = &text[start + VARIABLE.len()..];
    let rest =
        rest[chars::skip_space(rest, 0)..].trim_start_matches(['(', ' ']).strip_prefix('"')?;
    Some(normalize(&folder.join(rest.split_once('"')?.0)))
}
