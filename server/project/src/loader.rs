//! From an identifier to a file: catalogs, then the safety rules, then the disk.

use std::path::Path;
use std::sync::Arc;

use markup::wording::excerpt;
use markup::{Code, FileId, Source, Syntax, limits};
use schema::dtd::{ExternalId, Resolver, Unresolved, Wanted};

use crate::catalog::{Answer, Query, Search};
use crate::project::Project;
use crate::sandbox::forbidden;
use crate::setup::{Origin, Setup};
use files::ReadError;
use files::{Address, has_scheme, normalize};

pub struct Loader<'a> {
    pub project: &'a Project,
    pub setup: &'a Setup,
    pub syntax: Syntax,
    /// Every file that an answer depended on, present or not.
    pub consulted: Vec<FileId>,
}

impl<'a> Loader<'a> {
    pub fn new(project: &'a Project, setup: &'a Setup, syntax: Syntax) -> Loader<'a> {
        Loader { project, setup, syntax, consulted: Vec::new() }
    }

    /// The file that an identifier leads to, if it may be read. It need not exist.
    pub fn locate(&mut self, id: &ExternalId, wanted: Wanted<'_>) -> Result<FileId, Unresolved> {
        let system =
            id.system.as_deref().filter(|system| !system.is_empty() || self.syntax == Syntax::Xml);
        let queries = [Query::external(id.public.as_deref(), system, wanted)]
            .into_iter()
            .chain(system.map(Query::uri));
        let name = system.or(id.public.as_deref()).unwrap_or(match wanted {
            Wanted::Doctype(name) | Wanted::General(name) | Wanted::Parameter(name) => name,
        });
        self.choose(&queries.collect::<Vec<_>>(), system, name, &self.project.folder_of(id.base))
    }

    /// As `locate`, for the URI of an include or a schema.
    pub fn locate_uri(&mut self, uri: &str, folder: &Path) -> Result<FileId, Unresolved> {
        let queries = [Query::uri(uri), Query::external(None, Some(uri), Wanted::General(""))];
        self.choose(&queries, Some(uri), uri, folder)
    }

    /// As `locate_uri`, without catalogs.
    pub fn locate_path(&mut self, reference: &str, folder: &Path) -> Result<FileId, Unresolved> {
        self.permit(self.address(reference, folder), reference, false)
    }

    /// The SGML declaration that the catalogs name, if it can be read.
    pub fn sgml_declaration(&mut self) -> Option<Arc<Source>> {
        let file = self.choose(&[Query::sgml_declaration()], None, "", Path::new("")).ok()?;
        self.read(file, "").ok()
    }

    /// The user's and the project's catalogs come first. A file beside the document then wins over the system's
    /// catalogs, as it does for xmllint.
    fn choose(
        &mut self,
        queries: &[Query],
        system: Option<&str>,
        name: &str,
        folder: &Path,
    ) -> Result<FileId, Unresolved> {
        let direct = system
            .map(|system| self.permit(self.address(system, folder), name, !has_scheme(system)));
        let mapped = match self.look_up(queries, |origin| !matches!(origin, Origin::System(_))) {
            Some(Answer::Found { address, .. }) => Some(self.permit(address, name, false)),
            _ => None,
        };
        let present = |found: &Result<FileId, Unresolved>| {
            found.as_ref().is_ok_and(|&file| self.project.files.exists(file))
        };
        if let Some(found) = [&mapped, &direct].into_iter().flatten().find(|found| present(found)) {
            return found.clone();
        }
        let syntax = self.syntax;
        if let Some(Answer::Found { address, .. }) =
            self.look_up(queries, |origin| origin == Origin::System(syntax))
        {
            return self.permit(address, name, false);
        }
        mapped.or(direct).unwrap_or_else(|| {
            let message = format!(
                "no catalog has a file for `{}`; install its package, or add `--catalog`",
                excerpt(name)
            );
            Err(Unresolved { code: Code::MissingFile, name: name.into(), message })
        })
    }

    fn address(&self, reference: &str, folder: &Path) -> Address {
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

    fn look_up(&self, queries: &[Query], wanted: impl Fn(Origin) -> bool) -> Option<Answer> {
        let answer = |query: &Query, path: &Path, origin: Origin| {
            let load = |path: &Path| self.setup.catalog(self.project, path, origin);
            let answer = Search { load: &load, visited: Vec::new() }.resolve(path, query)?;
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
        answers.find(|answer| matches!(answer, Answer::Found { .. }))
    }

    fn permit(&mut self, address: Address, name: &str, plain: bool) -> Result<FileId, Unresolved> {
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
        let file = files.id(&path);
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

impl Resolver for Loader<'_> {
    fn resolve(&mut self, id: &ExternalId, wanted: Wanted<'_>) -> Result<Arc<Source>, Unresolved> {
        let file = self.locate(id, wanted)?;
        self.read(file, id.system.as_deref().or(id.public.as_deref()).unwrap_or_default())
    }
}
