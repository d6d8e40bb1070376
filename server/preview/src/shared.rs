//! What the editor's side has said, for every connection to read.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use book::Book;
use markup::limits::STACK_BYTES;
use markup::{FileId, Source};
use render::{Page, PageStart, Settings, Split};
use tokio::sync::watch;

use crate::Options;

/// A division with more source than this is shown one subdivision at a time, which bounds the work of a keystroke.
pub(crate) const SPLIT: Split = Split::Above(160 << 10);

/// A larger change, such as formatting makes, says nothing about where the writer is.
const LARGEST_TYPED_EDIT: usize = 4096;

/// Where the writer is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Focus {
    pub file: FileId,
    /// `None` for the start of the file.
    pub offset: Option<usize>,
    /// Counts the moves, so that a page follows each only once.
    pub serial: u64,
}

#[derive(Clone, Default)]
pub(crate) struct State {
    pub book: Option<Arc<Book>>,
    pub focus: Focus,
    pub options: Options,
    pub stopped: bool,
}

type OnJump = Box<dyn Fn(Arc<Source>, usize) + Send + Sync>;

pub(crate) struct Shared {
    pub token: String,
    pub state: watch::Sender<State>,
    pub on_jump: OnJump,
    /// The files that a page has been told of. No other is served.
    offered: Mutex<HashSet<FileId>>,
}

/// The end of what was typed into a file between two snapshots.
fn typed_at(old: &Book, new: &Book, file: FileId) -> Option<usize> {
    let (old, new) = (old.source(file)?, new.source(file)?);
    let change = (!Arc::ptr_eq(&old, &new)).then(|| new.change_from(&old))??;
    (change.new_end - change.start <= LARGEST_TYPED_EDIT).then_some(change.new_end)
}

/// Runs work that walks a book, on a thread whose stack is large enough.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    std::thread::Builder::new().name("preview".to_owned()).stack_size(STACK_BYTES).spawn(work).map(drop)
}

impl Shared {
    pub fn new(token: String, options: Options, on_jump: OnJump) -> Shared {
        let state = watch::Sender::new(State { options, ..State::default() });
        Shared { token, state, on_jump, offered: Mutex::default() }
    }

    pub fn show(&self, book: Arc<Book>, file: FileId, cursor: Option<usize>) {
        let is_watched = self.state.receiver_count() > 0;
        self.state.send_modify(|state| {
            let old = state.book.replace(book.clone());
            let offset = cursor.or_else(|| typed_at(old.as_deref().filter(|_| is_watched)?, &book, file));
            if offset.is_some() || old.is_none() || file != state.focus.file {
                state.focus = Focus { file, offset, serial: state.focus.serial + 1 };
            }
        });
    }

    pub fn render<'a, T>(
        &self,
        book: &'a Book,
        start: PageStart<'a>,
        options: &Options,
        read: impl FnOnce(Page<'_>) -> T,
    ) -> T {
        let media = |file| self.offer(book, file);
        let settings = Settings { split: SPLIT, media: &media, remote_images: options.remote_images, live: true };
        read(Page::new(book, settings, start))
    }

    /// Allows a file to be fetched, at an address that changes when the file does.
    pub fn offer(&self, book: &Book, file: FileId) -> String {
        self.offered.lock().unwrap_or_else(PoisonError::into_inner).insert(file);
        let mut version = DefaultHasher::new();
        book.stamp(file).map(|stamp| (stamp.length, stamp.modified)).hash(&mut version);
        let name = render::path_to_address(&book.path(file).file_name().unwrap_or_default().to_string_lossy());
        format!("files/{}/{:x}/{name}", file.0, version.finish())
    }

    pub fn is_offered(&self, file: FileId) -> bool {
        self.offered.lock().unwrap_or_else(PoisonError::into_inner).contains(&file)
    }
}
