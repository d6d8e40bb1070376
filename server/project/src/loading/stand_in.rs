//! Steps 2 and 3: a file's template, or a file of its name elsewhere in the repository.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::{Address, file_name};
use markup::FileId;

use super::locate::last_segment;
use super::{Detour, DetourKind, Loader, Purpose, Request};
use crate::survey::{TEMPLATE_SUFFIXES, Tree, distance, suits, without_template_suffix};

/// Whether a file's name is that of a template, such as `names.ent.in`.
pub fn is_template(path: &Path) -> bool {
    without_template_suffix(path) != path
}

/// Whether some text has what a build fills in: `@NAME@`, `${NAME}`, or Jinja's `{{` or `{%`.
pub fn has_placeholder(text: &str) -> bool {
    let is_name = |part: &str| {
        !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let parts: Vec<_> = text.split('@').collect();
    let has_at_signs = parts.windows(3).any(|around| is_name(around[1]));
    has_at_signs || ["${", "{{", "{%"].iter().any(|opening| text.contains(opening))
}

/// The names that a file's template may have: `a.xml.in` and its like, and `a.in.xml`.
fn template_names(name: &str) -> impl Iterator<Item = String> {
    let infixed = name.rsplit_once('.').map(|(stem, extension)| format!("{stem}.in.{extension}"));
    TEMPLATE_SUFFIXES.iter().map(move |suffix| format!("{name}{suffix}")).chain(infixed)
}

impl Loader<'_> {
    /// `wanted` is where the file would be.
    pub(super) fn stand_in(
        &mut self,
        request: &Request<'_>,
        wanted: Option<FileId>,
    ) -> Option<FileId> {
        let reference = request.reference?;
        let Loader { project, setup, .. } = *self;
        let mut has_rival = false;
        let on_path =
            setup.path.iter().map(|folder| project.files.id(&folder.join(last_segment(reference))));
        let kind = match wanted
            .into_iter()
            .chain(on_path)
            .find_map(|place| self.template_of(place, request.name))
        {
            Some(template) => DetourKind::Template(template),
            None if request.purpose == Purpose::Declarations => {
                let name = last_segment(reference);
                let names: Vec<_> =
                    [name.clone()].into_iter().chain(template_names(&name)).collect();
                let best = self.elsewhere(reference, &names, request.folder);
                let (&first, others) = best.split_first()?;
                let text = |file| self.read(file, "").ok().map(|source| source.text.clone());
                has_rival = others.iter().any(|&other| text(other) != text(first));
                DetourKind::Elsewhere(first)
            }
            None => return None,
        };
        let is_configured = matches!(kind, DetourKind::Template(_))
            && self.is_configured_as_generated(wanted, reference);
        let detour = Detour { name: request.name.into(), wanted, kind, is_configured, has_rival };
        let file = detour.stand_in();
        self.detours.push(detour);
        file
    }

    fn template_of(&mut self, wanted: FileId, name: &str) -> Option<FileId> {
        let path = self.project.files.path(wanted);
        template_names(&file_name(&path)).find_map(|template| {
            let file =
                self.permit(Address::Local(path.with_file_name(template)), name, false).ok()?;
            self.is_present(file).then_some(file)
        })
    }

    /// The repository's files. The answer then depends on which there are.
    pub(super) fn tree(&mut self) -> Option<Arc<Tree>> {
        let top = self.setup.top.as_ref()?;
        self.consulted.push(self.project.watch_tree(top));
        Some(self.project.survey.tree(&self.project.files, top))
    }

    /// The best files that have one of these names, which all start alike: those that have most of
    /// the reference's folders, and then the nearest to `folder`. Several are equally good, and in
    /// alphabetical order.
    pub(super) fn elsewhere(
        &mut self,
        reference: &str,
        names: &[String],
        folder: &Path,
    ) -> Vec<FileId> {
        let (Some(tree), Some(first_name)) = (self.tree(), names.first()) else {
            return Vec::new();
        };
        let Loader { project, setup, .. } = *self;
        let rank = |path: &PathBuf| names.iter().position(|name| *name == file_name(path));
        let shared_folders = |path: &Path| {
            let own = Path::new(reference).components().rev().skip(1);
            own.zip(path.components().rev().skip(1)).take_while(|(a, b)| a == b).count()
        };
        let fitting = tree
            .namesakes(first_name)
            .filter(|path| rank(path).is_some() && suits(&setup.key.folder, path));
        let allowed = fitting.filter(|path| setup.sandbox.allows(project, project.files.id(path)));
        let demerit = |path: &PathBuf| {
            (std::cmp::Reverse(shared_folders(path)), rank(path), distance(folder, path))
        };
        let mut best: Vec<_> = allowed.collect();
        let least = best.iter().map(|path| demerit(path)).min();
        best.retain(|path| Some(demerit(path)) == least);
        best.sort();
        let best: Vec<_> = best.into_iter().map(|path| project.files.id(path)).collect();
        self.consulted.extend(&best);
        best
    }

    /// The template from which a build makes a file, if there is one.
    pub fn template_for(&mut self, file: FileId) -> Option<FileId> {
        self.template_of(file, "")
    }
}
