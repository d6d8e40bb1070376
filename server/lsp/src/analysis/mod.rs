//! The one owner of the workspace. It takes in changes, brings the books up to date, and tells the
//! client.

mod detached;
mod disk;
mod options;
mod preview;
mod publish;
mod queue;
mod recovery;
mod slow_checks;
mod status;
mod timers;
mod translations;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use book::{Disk, Options, Workspace};
use markup::FileId;
use tower_lsp::lsp_types::Url;

pub use detached::Detached;
pub use queue::{Queue, start};

use crate::abilities::Abilities;
use crate::attention::Attention;
use crate::client::Client;
use crate::document::Document;
use crate::log;
use crate::progress::Progress;
use crate::snapshot::Snapshot;
use crate::uris::{ClientView, path_of};

pub struct Analysis {
    pub workspace: Workspace,
    pub client: Client,
    pub queue: Queue,
    pub abilities: Abilities,
    pub view: Arc<ClientView>,
    pub config: options::ConfigLayers,
    /// No port is opened until the user asks for a preview.
    pub preview: Option<::preview::Preview>,
    /// The buffer that was last opened, edited or pointed at.
    pub active: Option<Url>,
    pub attention: Attention,
    disk: Arc<dyn Disk>,
    /// Through symbolic links, several buffers may have one file. `view` has the one that counts.
    buffers: HashMap<Url, (FileId, Document)>,
    pending: Option<Pending>,
    published: HashMap<Url, publish::Published>,
    reported: HashMap<Url, status::Reported>,
    slow: BTreeMap<FileId, slow_checks::SlowDiagnostics>,
    timers: timers::Timers,
    translations: translations::Translations,
    disk_watch: disk::DiskWatch,
    /// The user has been told of a panic, and none of the analyses since has gone well.
    failing: bool,
}

/// What has changed since the last analysis.
#[derive(Default)]
struct Pending {
    /// Buffers whose text the workspace has yet to get.
    edited: BTreeSet<FileId>,
    /// Whole books may have to be read.
    loading: bool,
}

impl Analysis {
    fn new(disk: Arc<dyn Disk>, options: Options, client: Client, queue: Queue) -> Analysis {
        Analysis {
            workspace: Workspace::new(disk.clone(), options.clone()),
            disk_watch: disk::DiskWatch::new(&*disk, queue.clone()),
            client,
            queue,
            abilities: Abilities::default(),
            view: Arc::default(),
            config: options::ConfigLayers::new(options),
            preview: None,
            active: None,
            attention: Attention::default(),
            disk,
            buffers: HashMap::new(),
            pending: None,
            published: HashMap::new(),
            reported: HashMap::new(),
            slow: BTreeMap::new(),
            timers: timers::Timers::new(),
            translations: BTreeMap::new(),
            failing: false,
        }
    }

    fn pending(&mut self) -> &mut Pending {
        self.pending.get_or_insert_default()
    }

    /// Opens a buffer, or gives an open one its next version.
    pub fn set_document(&mut self, document: Document) {
        let known = self.buffers.get(&document.uri).map(|(file, _)| *file);
        let file = known.unwrap_or_else(|| self.workspace.file_id(&path_of(&document.uri)));
        self.pending().loading |= known.is_none();
        self.pending().edited.insert(file);
        self.active = Some(document.uri.clone());
        self.buffers.insert(document.uri.clone(), (file, document.clone()));
        Arc::make_mut(&mut self.view).open.insert(file, document);
    }

    pub fn close(&mut self, uri: &Url) {
        let Some((file, _)) = self.buffers.remove(uri) else { return };
        self.reported.remove(uri);
        self.active.take_if(|active| active == uri);
        if let Some((_, twin)) = self.buffers.values().find(|(other, _)| *other == file) {
            return self.set_document(twin.clone());
        }
        Arc::make_mut(&mut self.view).open.remove(&file);
        self.slow.remove(&file);
        self.pending().edited.remove(&file);
        self.workspace.close(file);
    }

    pub fn reload(&mut self, files: Vec<FileId>) {
        if !files.is_empty() {
            tracing::info!("reloading from disk: {}", self.list_files(files.iter()));
        }
        for file in files {
            self.workspace.reload(file);
            self.pending().loading = true;
        }
    }

    fn list_files<'a>(&self, files: impl ExactSizeIterator<Item = &'a FileId>) -> String {
        log::list(files.map(|&file| self.workspace.path(file).display().to_string()))
    }

    /// `None` if the file is not open.
    pub fn snapshot(&mut self, uri: &Url) -> Option<Snapshot> {
        let (file, document) = self.buffers.get(uri)?.clone();
        if self.view.open.get(&file)?.uri != *uri {
            self.set_document(document.clone());
            self.settle();
        }
        let book = self.workspace.book(file)?;
        let positions = self.view.positions(self.workspace.read(file).ok()?);
        let slow_diagnostics = self
            .slow
            .get_mut(&file)
            .map(|found| found.moved_to(&positions.source).clone())
            .unwrap_or_default();
        Some(Snapshot {
            book,
            file,
            document,
            positions,
            view: self.view.clone(),
            abilities: self.abilities,
            slow_diagnostics,
        })
    }

    /// Shows the user that work is going on, if it takes long, until the result is dropped.
    pub fn progress(&self, title: &'static str) -> Option<Progress> {
        self.abilities
            .progress
            .then(|| Progress::start(&self.client, &tokio::runtime::Handle::current(), title))
    }

    /// Analyses what has changed, and publishes the results.
    pub fn settle(&mut self) {
        let Some(pending) = self.pending.take() else { return };
        let start = Instant::now();
        let _progress = pending.loading.then(|| self.progress("Reading the book"));
        match catch_unwind(AssertUnwindSafe(|| self.analyse(&pending))) {
            Ok(()) => {
                self.failing = false;
                log::duration(start.elapsed(), || self.describe_update(&pending));
            }
            Err(_) => log::timed("starting afresh after a panic", || self.recover()),
        }
    }

    fn describe_update(&self, pending: &Pending) -> String {
        if pending.edited.is_empty() {
            "updating the open books".to_owned()
        } else {
            format!("analysing {}", self.list_files(pending.edited.iter()))
        }
    }

    fn analyse(&mut self, pending: &Pending) {
        for (&file, document) in
            self.view.open.iter().filter(|(file, _)| pending.edited.contains(file))
        {
            translations::set_text(&mut self.workspace, file, document);
        }
        self.workspace.update();
        self.update_translations(pending);
        self.publish_diagnostics();
        self.report_status();
        self.update_preview();
        self.start_indexing();
        self.timers.note_change();
        let may_affect_other_buffers = pending.loading || self.view.open.len() > 1;
        if may_affect_other_buffers {
            self.timers.request_refresh();
        }
    }
}
