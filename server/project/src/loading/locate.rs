//! Step 1: where the document, the catalogs and the search path say that a file is, and whether it
//! may be read.

use std::path::Path;
use std::sync::Arc;

use files::{Address, ReadError, has_scheme, normalize};
use markup::wording::excerpt;
use markup::{Code, FileId, Source, Syntax, limits};
use schema::dtd::Unresolved;

use super::{Loader, Request};
use crate::catalog::{Answer, Query, Search, storage_object};
use crate::sandbox::forbidden;
use crate::setup::Origin;

/// The name at the end of a path or URL.
pub(super) fn last_segment(reference: &str) -> String {
    let last = reference.rsplit(['/', '\\']).next().unwrap_or(reference);
    percent_encoding::percent_decode_str(last).decode_utf8_lossy().into_owned()
}

impl Loader<'_> {
    /// The file that a path or `file:` URL names, without catalogs, if it may be read. It need not
    /// exist.
    pub fn locate_path(&mut self, reference: &str, folder: &Path) -> Result<FileId, Unresolved> {
        self.permit(self.address(reference, folder), reference, false)
    }

    /// The user's and the project's catalogs come first. A file beside the document then wins over
    /// the system's catalogs, as it does for xmllint. Where there is no such file, the answer is
    /// the first place that was named.
    pub(super) fn choose(&mut self, request: &Request<'_>) -> Result<FileId, Unresolved> {
        let &Request { reference, name, folder, .. } = request;
        let is_sgml = self.syntax == Syntax::Sgml;
        let reference = if is_sgml { reference.map(storage_object) } else { reference };
        let direct = reference.map(|reference| {
            self.permit(self.address(reference, folder), name, !has_scheme(reference))
        });
        let mapped = self.map(request, |origin| !matches!(origin, Origin::System(_)));
        let is_present = |found: &&Result<FileId, Unresolved>| {
            found.as_ref().is_ok_and(|&file| self.is_present(file))
        };
        if let Some(found) = [&mapped, &direct].into_iter().flatten().find(is_present) {
            return found.clone();
        }
        let syntax = self.syntax;
        let installed = self.map(request, |origin| origin == Origin::System(syntax));
        if let Some(found) = installed.as_ref().filter(|found| !self.is_absent(found)) {
            return found.clone();
        }
        let on_path = reference.and_then(|reference| self.on_search_path(reference));
        on_path.or(mapped).or(installed).or(direct).unwrap_or_else(|| {
            let message = format!(
                "no catalog has a file for `{}`; install its package, or add `--catalog`",
                excerpt(name)
            );
            Err(Unresolved { code: Code::MissingFile, name: name.into(), message })
        })
    }

    /// What some of the catalogs say. An entry that leads to no file counts only if no other does.
    fn map(
        &mut self,
        request: &Request<'_>,
        wanted: impl Fn(Origin) -> bool,
    ) -> Option<Result<FileId, Unresolved>> {
        let first = self.look_up(&request.queries, &wanted, &|_| true)?;
        let first = self.permit(first, request.name, false);
        if !self.is_absent(&first) {
            return Some(first);
        }
        let exists = |answer: &Answer| match answer {
            Answer::Found { address: Address::Local(path), .. } => {
                self.is_present(self.project.files.id(path))
            }
            _ => false,
        };
        let later = self.look_up(&request.queries, &wanted, &exists);
        Some(later.map_or(first, |address| self.permit(address, request.name, false)))
    }

    /// As xmllint's `--path`: the reference from each folder, and then its last part.
    pub(super) fn on_search_path(&mut self, reference: &str) -> Option<Result<FileId, Unresolved>> {
        let setup = self.setup;
        let project = self.project;
        let for_sgml =
            if self.syntax == Syntax::Sgml { &project.options.sgml_search_path[..] } else { &[] };
        for name in
            [reference, &last_segment(reference)].into_iter().filter(|name| !has_scheme(name))
        {
            for folder in setup.path.iter().chain(for_sgml) {
                let found = self.permit(self.address(name, folder), reference, false);
                if !self.is_absent(&found) {
                    return Some(found);
                }
            }
        }
        None
    }

    pub(super) fn is_present(&self, file: FileId) -> bool {
        self.project.files.exists(file) || is_null_device(&self.project.files.path(file))
    }

    /// Whether there is nothing there, as opposed to something that is refused.
    pub(super) fn is_absent(&self, found: &Result<FileId, Unresolved>) -> bool {
        match found {
            Ok(file) => !self.is_present(*file) && self.project.files.stamp(*file).is_none(),
            Err(unresolved) => unresolved.code == Code::MissingFile,
        }
    }

    pub(super) fn address(&self, reference: &str, folder: &Path) -> Address {
        // Authors write file names as they are, though a system identifier should be escaped.
        let literal = || normalize(&folder.join(reference));
        if reference.contains('%')
            && !has_scheme(reference)
            && self.project.files.disk.stamp(&literal()).is_some()
        {
            return Address::Local(literal());
        }
        Address::Local(folder.to_owned()).join(reference)
    }

    fn look_up(
        &self,
        queries: &[Query],
        wanted: &impl Fn(Origin) -> bool,
        is_usable: &dyn Fn(&Answer) -> bool,
    ) -> Option<Address> {
        let answer = |query: &Query, path: &Path, origin: Origin| {
            let load = |path: &Path| self.setup.catalog(self.project, path, origin);
            let answer =
                Search { load: &load, visited: Vec::new(), is_usable }.resolve(path, query)?;
            if let Answer::Found { address: Address::Local(path), verbatim: true } = &answer
                && origin != Origin::Project
                && !is_null_device(path)
            {
                self.project.trust(&self.project.files.real_path(self.project.files.id(path)));
            }
            Some(answer)
        };
        let catalogs = || self.setup.catalogs.iter().filter(|(_, origin)| wanted(*origin));
        let mut answers = queries
            .iter()
            .filter_map(|q| catalogs().find_map(|(path, origin)| answer(q, path, *origin)));
        answers.find_map(|answer| match answer {
            Answer::Found { address, .. } => Some(address),
            Answer::Stopped => None,
        })
    }

    pub(super) fn permit(
        &mut self,
        address: Address,
        name: &str,
        plain: bool,
    ) -> Result<FileId, Unresolved> {
        let refuse = |code, message: String| Err(Unresolved { code, name: name.into(), message });
        let path = match address {
            Address::Local(path) => path,
            Address::Remote(url) => {
                let message = format!(
                    "`{}` is not fetched from the network; map it to a file in a catalog",
                    excerpt(&url)
                );
                return refuse(Code::MissingFile, message);
            }
        };
        let files = &self.project.files;
        let file = files.stamped_id(&path);
        let relative = plain && !Path::new(name).has_root();
        let sandbox = &self.setup.sandbox;
        let loose = || relative && sandbox.allows_relative(self.project, &path, file);
        self.consulted.push(file);
        if sandbox.allows(self.project, file)
            || loose()
            || is_null_device(&path)
            || !files.exists(file)
        {
            return Ok(file);
        }
        Err(forbidden(name))
    }

    pub fn read(&self, file: FileId, name: &str) -> Result<Arc<Source>, Unresolved> {
        let files = &self.project.files;
        if is_null_device(&files.path(file)) {
            return Ok(Arc::new(Source::from_text(file, String::new())));
        }
        files.load(file, self.setup.encoding).map_err(|error| unreadable(&error, name))
    }
}

/// Catalogs map an identifier here to make it empty. The device itself is never opened.
fn is_null_device(path: &Path) -> bool {
    path == Path::new("/dev/null")
}

pub fn unreadable(error: &ReadError, name: &str) -> Unresolved {
    let shown = excerpt(name);
    let (code, message) = match error {
        ReadError::Missing => (Code::MissingFile, format!("the file `{shown}` does not exist")),
        ReadError::NotRegular => {
            (Code::ForbiddenFile, format!("`{shown}` is not a regular file, so it is not read"))
        }
        ReadError::TooLarge => (
            Code::LimitExceeded,
            format!("`{shown}` is larger than the limit of {} MB", limits::FILE_BYTES >> 20),
        ),
        ReadError::Failed(why) => (Code::MissingFile, format!("`{shown}` cannot be read: {why}")),
    };
    Unresolved { code, name: name.into(), message }
}
