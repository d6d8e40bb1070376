//! A copy of the workspace for a long request, so that diagnostics go on meanwhile.

use std::sync::Arc;

use book::Workspace;

use super::Analysis;
use crate::abilities::Abilities;
use crate::client::Client;
use crate::progress::Progress;
use crate::uris::ClientView;

pub struct Detached {
    pub workspace: Workspace,
    pub view: Arc<ClientView>,
    pub abilities: Abilities,
    pub client: Client,
    _progress: Option<Progress>,
}

impl Analysis {
    /// `title` is shown to the user for as long as the copy lasts.
    pub fn detach(&self, title: &'static str) -> Detached {
        Detached {
            workspace: self.workspace.fork(),
            view: self.view.clone(),
            abilities: self.abilities,
            client: self.client.clone(),
            _progress: self.progress(title),
        }
    }
}

impl Detached {
    /// Asks the disk now, since an edit made for a stale copy of a closed file would land in the
    /// wrong place.
    pub fn catch_up_with_disk(&mut self) {
        for file in self.workspace.changes_on_disk()() {
            self.workspace.reload(file);
        }
        self.workspace.update();
    }
}
