//! What the editor's side has said, for every connection to read.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex};

use book::Book;
use markup::limits::STACK_BYTES;
use markup::sync::lock;
use markup::{FileId, Source};
use render::{Page, PageStart, Settings, Split};
use tokio::sync::watch;

use crate::options::Options;

/// A book with no more bytes of source than this is one page.
const MAX_WHOLE_BOOK_BYTES: usize = 200 << 10;
/// In a larger book, a division with more is shown one subdivision at a time.
/// That bounds the work of a keystroke.
const MAX_WHOLE_DIVISION_BYTES: usize = 96 << 10;

/// Where the writer is.
#[derive(Clone, Default)]
pub(crate) struct Focus {
    pub file: FileId,
    pub place: Place,
    /// Counts the moves, so that a page follows each only once.
    pub serial: u64,
}

#[derive(Clone, Default)]
pub(crate) enum Place {
    #[default]
    Start,
    Cursor(usize),
    /// Wherever the file differs from this text. Only a connected page pays for finding out.
    ChangedFrom(Arc<Source>),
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

pub(crate) fn split(book: &Book) -> Split {
    if book.root().is_some_and(|root| root.extent() > MAX_WHOLE_BOOK_BYTES) {
        Split::Above(MAX_WHOLE_DIVISION_BYTES)
    } else {
        Split::Never
    }
}

/// Runs work that walks a book, on a thread whose stack is large enough.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    std::thread::Builder::new()
        .name("preview".to_owned())
        .stack_size(STACK_BYTES)
        .spawn(work)
        .map(drop)
}

impl Shared {
    pub fn new(token: String, options: Options, on_jump: OnJump) -> Shared {
        let state = watch::Sender::new(State { options, ..State::default() });
        Shared { token, state, on_jump, offered: Mutex::default() }
    }

    pub fn show(&self, book: Arc<Book>, file: FileId, cursor: Option<usize>) {
        // An edit has no cursor, and must not take an assembly's page to another structure.
        let last_cursor = match &self.state.borrow().focus {
            Focus { file: last, place: Place::Cursor(offset), .. } if *last == file => {
                Some(*offset)
            }
            _ => None,
        };
        let old_text = self.state.borrow().book.as_ref().and_then(|old| old.source(file));
        let edit = || Some(book.source(file)?.change_from(&*old_text?)?.start);
        let book = if book.is_assembly() {
            book.previewed(file, cursor.or_else(edit).or(last_cursor))
        } else {
            book
        };
        let text = book.source(file);
        self.state.send_modify(|state| {
            let old = state.book.replace(book);
            let switched = old.is_none() || file != state.focus.file;
            let changed = old
                .and_then(|old| old.source(file))
                .filter(|old| text.is_some_and(|new| !Arc::ptr_eq(old, &new)));
            let place = cursor
                .map(Place::Cursor)
                .or(changed.map(Place::ChangedFrom))
                .or(switched.then_some(Place::Start));
            if let Some(place) = place {
                state.focus = Focus { file, place, serial: state.focus.serial + 1 };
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
        let settings = Settings {
            split: split(book),
            media: &media,
            remote_images: options.remote_images,
            live: true,
        };
        read(Page::new(book, settings, start))
    }

    /// Allows a file to be fetched, at an address that changes when the file does.
    pub fn offer(&self, book: &Book, file: FileId) -> String {
        lock(&self.offered).insert(file);
        let mut version = DefaultHasher::new();
        book.stamp(file).map(|stamp| (stamp.length, stamp.modified)).hash(&mut version);
        let name = render::path_to_address(
            &book.path(file).file_name().unwrap_or_default().to_string_lossy(),
        );
        format!("files/{}/{:x}/{name}", file.0, version.finish())
    }

    pub fn is_offered(&self, file: FileId) -> bool {
        lock(&self.offered).contains(&file)
    }
}
