//! What became of a file that is not where it is named.

use markup::FileId;
use smol_str::SmolStr;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detour {
    /// As the document names it.
    pub name: SmolStr,
    /// Where it would be, unless that is on the network.
    pub wanted: Option<FileId>,
    pub kind: DetourKind,
    /// The `generated` setting covers it, so nothing need be said.
    pub is_configured: bool,
    /// Another file, with other text, would stand in just as well.
    pub has_rival: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DetourKind {
    /// This template is read in its place.
    Template(FileId),
    /// This file, from elsewhere in the repository, is read in its place.
    Elsewhere(FileId),
    /// As `Elsewhere`, for an image.
    Image(FileId),
    /// The name is an entity's, which the book lacks and this file declares.
    Entity(FileId),
    NotBuilt(Evidence),
    OtherPackage,
    /// It is content on the network, which a build may fetch.
    Remote,
    Missing,
}

/// Why a file is taken to be built later.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    Setting,
    IgnoredByGit,
    /// Its name has a part that the build fills in, as `@srcdir@/a.xml` has.
    Placeholder,
    NamedIn(FileId),
    Convention(&'static str),
    /// An image of the same name is there in another format.
    MadeFrom(FileId),
}

impl Detour {
    pub fn of_entity(name: &str, declared_in: FileId) -> Detour {
        Detour {
            name: name.into(),
            wanted: None,
            kind: DetourKind::Entity(declared_in),
            is_configured: false,
            has_rival: false,
        }
    }

    /// The file that is read, if any is.
    pub fn stand_in(&self) -> Option<FileId> {
        match self.kind {
            DetourKind::Template(file)
            | DetourKind::Elsewhere(file)
            | DetourKind::Image(file)
            | DetourKind::Entity(file) => Some(file),
            _ => None,
        }
    }
}
