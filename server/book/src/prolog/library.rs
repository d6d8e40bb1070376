//! What all the books of a workspace share: their project, and caches of what was made from its
//! files.

use std::ops::Deref;
use std::sync::Arc;

use files::Files;
use markup::{FileId, Source};
use project::{Options, Project, Setup, Setups, Shape};

use super::{Prolog, PrologCache, Role, Tuning};

pub(crate) struct Library {
    project: Project,
    pub setups: Setups,
    pub prologs: PrologCache,
    pub tuning: Tuning,
}

impl Deref for Library {
    type Target = Project;

    fn deref(&self) -> &Project {
        &self.project
    }
}

impl Library {
    pub fn new(files: Arc<Files>, options: Options, tuning: Tuning) -> Library {
        Library {
            project: Project::new(files, options),
            setups: Setups::default(),
            prologs: PrologCache::default(),
            tuning,
        }
    }

    /// A copy that knows all that this one does, and shares no later change with it.
    pub fn fork(&self) -> Library {
        Library {
            project: self.project.fork(),
            setups: self.setups.fork(),
            prologs: self.prologs.fork(),
            tuning: self.tuning,
        }
    }

    pub fn setup_for(&self, file: FileId) -> Arc<Setup> {
        self.setups.for_file(self, file)
    }

    pub fn setup_for_main(&self, file: FileId) -> Arc<Setup> {
        self.setups.for_main(self, file)
    }

    pub fn source_or_empty(&self, file: FileId, setup: &Setup) -> Arc<Source> {
        setup.source_or_empty(self, file)
    }

    pub fn prolog(&self, setup: &Setup, file: FileId, role: Role) -> Arc<Prolog> {
        self.prologs.get(self, setup, &self.source_or_empty(file, setup), role)
    }

    pub fn shape(&self, file: FileId) -> Shape {
        Shape::of(&self.source_or_empty(file, &self.setup_for(file)).text, &self.files.path(file))
    }
}
