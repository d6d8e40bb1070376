//! Steps 4 to 6: what it means that a file has no stand-in either.

use files::{EntryKind, file_name, has_scheme};
use markup::wording::excerpt;
use markup::{Code, FileId};
use schema::dtd::Unresolved;

use super::{Detour, DetourKind, Evidence, Loader, Purpose, Request};

impl Loader<'_> {
    /// `wanted` is where the file would be, and `plain` what a validator would say of it.
    pub(super) fn explain_absence(
        &mut self,
        request: &Request<'_>,
        wanted: Option<FileId>,
        plain: Unresolved,
    ) -> Unresolved {
        let name = excerpt(request.name);
        let is_remote = wanted.is_none() && request.reference.is_some_and(has_scheme);
        let near = match wanted {
            Some(wanted) if !request.has_public_id => self.near_miss(wanted),
            _ => None,
        };
        let (kind, code, message) = if self.project.options.strict {
            (DetourKind::Missing, plain.code, plain.message)
        } else if let Some(evidence) = self.evidence_of_build(wanted, request.name, request.folder)
        {
            (DetourKind::NotBuilt(evidence), Code::NotBuilt, format!("`{name}` is not built yet"))
        } else if let Some(near) = near {
            (DetourKind::Missing, plain.code, format!("{}; did you mean `{near}`?", plain.message))
        } else if request.purpose == Purpose::Declarations {
            let message = format!(
                "`{name}` is not installed, and may belong to another package; name its catalog in \
                 `catalogs`, or its folder in `path`"
            );
            (DetourKind::OtherPackage, Code::SchemaNotInstalled, message)
        } else {
            (
                if is_remote { DetourKind::Remote } else { DetourKind::Missing },
                plain.code,
                plain.message,
            )
        };
        let is_configured = kind == DetourKind::NotBuilt(Evidence::Setting);
        self.detours.push(Detour {
            name: request.name.into(),
            wanted,
            kind,
            is_configured,
            has_rival: false,
        });
        Unresolved { code, message, ..plain }
    }

    /// The file beside a missing one whose name it is probably a slip for.
    fn near_miss(&mut self, wanted: FileId) -> Option<String> {
        let project = self.project;
        let path = self.project.files.path(wanted);
        let folder = path.parent().filter(|folder| {
            self.setup.sandbox.allows_path(project, &project.files.real(folder))
        })?;
        let name = file_name(&path);
        let listing = project.list(folder);
        let mut siblings =
            listing.iter().filter(|(_, kind)| *kind == EntryKind::File).map(|(path, _)| path);
        let near = siblings.find(|sibling| markup::is_slip(&name, &file_name(sibling)))?;
        Some(file_name(near).into_owned())
    }
}
