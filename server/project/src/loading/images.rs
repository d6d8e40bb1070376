//! Finding an image's file.

use std::path::{Path, PathBuf};

use files::{EntryKind, ReadError, file_name, has_extension, has_scheme, rebase};
use markup::{Code, FileId};
use schema::dtd::Unresolved;

use super::locate::last_segment;
use super::{Detour, DetourKind, Evidence, Loader, unreadable};
use crate::survey::suits;

/// Tried in this order after a name that has no extension. Browsers show all but the last two.
pub const IMAGE_EXTENSIONS: [&str; 8] = ["svg", "png", "jpg", "jpeg", "gif", "webp", "eps", "pdf"];
/// Formats that builds make images from.
const DRAWING_EXTENSIONS: [&str; 9] =
    ["svg", "dia", "fig", "odg", "dot", "pic", "ditaa", "puml", "xcf"];

/// The reference, and if it has no extension, the reference with each.
fn spellings(reference: &str) -> Vec<String> {
    let is_no_extension = |found: &std::ffi::OsStr| {
        found.len() > 4 || found.as_encoded_bytes().iter().all(u8::is_ascii_digit)
    };
    let mut names = vec![reference.to_owned()];
    if Path::new(reference).extension().is_none_or(is_no_extension) {
        names.extend(IMAGE_EXTENSIONS.iter().map(|extension| format!("{reference}.{extension}")));
    }
    names
}

impl Loader<'_> {
    /// The folders in which an image named in `own` is sought: that one, the main file's (where a
    /// build puts the page), the configured ones, and the `images` beside a
    /// `share/xml/catalog.xml`.
    fn image_folders(&self, own: &Path) -> Vec<PathBuf> {
        let setup = self.setup;
        let main = &self.setup.key.folder;
        let mut folders = vec![own.to_owned(), main.clone()];
        folders.extend(self.configured_image_folders());
        let book: PathBuf =
            main.components().skip(main.components().count().saturating_sub(2)).collect();
        let trees =
            setup.catalogs.iter().filter(|(path, _)| path.ends_with("share/xml/catalog.xml"));
        folders.extend(
            trees.filter_map(|(path, _)| Some(path.ancestors().nth(2)?.join("images").join(&book))),
        );
        folders
    }

    fn configured_image_folders(&self) -> Vec<PathBuf> {
        let setup = self.setup;
        setup
            .config
            .images
            .0
            .iter()
            .filter_map(|name| setup.config_path(name))
            .chain(setup.path.clone())
            .collect()
    }

    /// As `image_file`, with a detour for an image that a build will make.
    pub fn find_image(
        &mut self,
        file: FileId,
        bases: &[&str],
        reference: &str,
    ) -> Result<FileId, Unresolved> {
        let found = self.image_file(file, bases, reference);
        if found.as_ref().is_err_and(|unresolved| unresolved.code == Code::MissingFile) {
            let folder = bases.iter().copied().fold(self.project.folder_of(file), rebase);
            self.note_unbuilt_image(reference, &folder);
        }
        found
    }

    /// The image that `file` names under these `xml:base` attributes, outermost first.
    pub fn image_file(
        &mut self,
        file: FileId,
        bases: &[&str],
        reference: &str,
    ) -> Result<FileId, Unresolved> {
        let own = self.project.folder_of(file);
        let mut folders = self.image_folders(&own);
        folders.insert(0, bases.iter().copied().fold(own.clone(), rebase));
        folders.dedup();
        let files = &self.project.files;
        let names = spellings(reference);
        // In a configured folder the bare name will do, as it does on xmllint's path.
        let configured = self.configured_image_folders();
        let bare_names = spellings(&last_segment(reference));
        let as_named =
            folders.iter().flat_map(|folder| names.iter().map(move |name| (folder, name)));
        let bare =
            configured.iter().flat_map(|folder| bare_names.iter().map(move |name| (folder, name)));
        let is_local = self.address(reference, &own).local().is_some();
        let bare = is_local.then_some(bare).into_iter().flatten();
        for (folder, name) in as_named.chain(bare) {
            // Where a folder is missing it stands for all the files that are not in it, which need
            // not be watched.
            let parent = files.stamped_id(folder.join(name).parent().unwrap_or(folder));
            if !name.contains('%') && !has_scheme(name) && files.stamp(parent).is_none() {
                self.consulted.push(parent);
                continue;
            }
            let found = self.locate_path(name, folder)?;
            if files.stamp(found).is_some_and(|stamp| stamp.kind == EntryKind::File) {
                return Ok(found);
            }
        }
        self.image_elsewhere(reference, &folders[0])
            .ok_or_else(|| unreadable(&ReadError::Missing, reference))
    }

    /// Where a missing image would be. `None` where nothing may be guessed about it.
    fn wanted_image(&self, reference: &str, folder: &Path) -> Option<FileId> {
        if self.project.options.strict {
            return None;
        }
        Some(self.project.files.id(&self.address(reference, folder).local()?))
    }

    fn image_elsewhere(&mut self, reference: &str, folder: &Path) -> Option<FileId> {
        let wanted = self.wanted_image(reference, folder)?;
        let names = spellings(&last_segment(reference));
        let found = *self.elsewhere(reference, &names, folder).first()?;
        self.note_image_detour(reference, wanted, DetourKind::Image(found));
        Some(found)
    }

    fn note_unbuilt_image(&mut self, reference: &str, folder: &Path) {
        let Some(wanted) = self.wanted_image(reference, folder) else { return };
        let evidence = self
            .evidence_of_build(Some(wanted), reference, folder)
            .or_else(|| self.drawing_of(&last_segment(reference)).map(Evidence::MadeFrom));
        if let Some(evidence) = evidence {
            self.note_image_detour(reference, wanted, DetourKind::NotBuilt(evidence));
        }
    }

    fn note_image_detour(&mut self, reference: &str, wanted: FileId, kind: DetourKind) {
        self.detours.push(Detour {
            name: reference.into(),
            wanted: Some(wanted),
            is_configured: kind == DetourKind::NotBuilt(Evidence::Setting),
            kind,
            has_rival: false,
        });
    }

    fn drawing_of(&mut self, name: &str) -> Option<FileId> {
        let tree = self.tree()?;
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let is_drawing = |path: &&PathBuf| {
            has_extension(path, &DRAWING_EXTENSIONS)
                && file_name(&path.with_extension("")) == stem
                && suits(&self.setup.key.folder, path)
        };
        tree.namesakes(name).find(is_drawing).map(|path| self.project.files.id(path))
    }
}
