//! What the editor's side has said, for every connection to read.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex};

use book::Book;
use markup::limits::STACK_BYTES;
use markup::sync::lock;
use markup::{FileId, Source};
use render::{Page, PageStart, Settings, Split};
use tokio::sync::{oneshot, watch};

use crate::options::Options;
use crate::writer::{self, Focus, Place, Point};

/// A book with no more bytes of source than this is one page.
const MAX_WHOLE_BOOK_BYTES: usize = 200 << 10;
/// In a larger book, a division with more is shown one subdivision at a time.
/// That bounds the work of a keystroke.
const MAX_WHOLE_DIVISION_BYTES: usize = 96 << 10;

#[derive(Clone, Default)]
pub(crate) struct State {
    pub book: Option<Arc<Book>>,
    pub focus: Focus,
    pub cursor: Option<Point>,
    /// The file and the first line that the editor last showed.
    top_line: Option<(FileId, usize)>,
    pub options: Options,
    /// Set if the editor wants to know where the reader has scrolled to.
    pub on_scroll: Option<OnPlace>,
    pub stopped: bool,
}

pub(crate) type OnPlace = Arc<dyn Fn(Arc<Source>, usize) + Send + Sync>;

/// What comes with a new snapshot.
pub(crate) enum Motion {
    /// The writer is where they were.
    None,
    /// The writer is wherever the file has changed.
    Edit,
    Cursor(usize),
    /// A cursor, and the lines that the editor shows.
    Window(usize, RangeInclusive<usize>),
}

pub(crate) struct Shared {
    pub token: String,
    pub state: watch::Sender<State>,
    pub on_jump: OnPlace,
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

/// The result of work that walks a book. `None` if it could not start, or panicked.
pub(crate) async fn compute<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let (sender, result) = oneshot::channel();
    spawn(move || _ = sender.send(work())).ok()?;
    result.await.ok()
}

impl State {
    /// Notes the cursor and the window, and gives the place that the pages should go to.
    fn follow(&mut self, source: Arc<Source>, motion: Motion) -> Option<Place> {
        let file = source.file;
        match motion {
            Motion::None => None,
            Motion::Edit => {
                let old = self.book.as_ref()?.source(file)?;
                (!Arc::ptr_eq(&old, &source)).then_some(Place::ChangedFrom(old))
            }
            Motion::Cursor(offset) => {
                Some(Place::Cursor(self.cursor.insert(Point { source, offset }).clone()))
            }
            Motion::Window(offset, lines) => {
                let top_line = Some((file, *lines.start()));
                let has_scrolled = std::mem::replace(&mut self.top_line, top_line) != top_line;
                let shows_cursor = lines.contains(&source.lines().line_of(offset));
                let cursor = self.cursor.insert(Point { source, offset });
                Some(if has_scrolled || !shows_cursor {
                    writer::level_with(cursor, &lines)
                } else {
                    Place::Cursor(cursor.clone())
                })
            }
        }
    }

    /// Of an assembly, the document that the writer is in. An edit has no cursor, and must not take
    /// the page to another structure.
    fn document(&self, book: Arc<Book>, file: FileId, motion: &Motion) -> Arc<Book> {
        if !book.is_assembly() {
            return book;
        }
        let last_cursor = self.cursor.as_ref().filter(|cursor| cursor.source.file == file);
        let last_cursor = last_cursor.map(|cursor| cursor.offset);
        let edit = || {
            let old = self.book.as_ref()?.source(file)?;
            Some(book.source(file)?.change_from(&old)?.start)
        };
        let offset = match motion {
            Motion::Cursor(offset) | Motion::Window(offset, _) => Some(*offset),
            Motion::Edit => edit().or(last_cursor),
            Motion::None => last_cursor,
        };
        book.previewed(file, offset)
    }
}

impl Shared {
    pub fn new(token: String, options: Options, on_jump: OnPlace) -> Shared {
        let state = watch::Sender::new(State { options, ..State::default() });
        Shared { token, state, on_jump, offered: Mutex::default() }
    }

    pub fn show(&self, book: Arc<Book>, file: FileId, motion: Motion) {
        let before = self.state.borrow().clone();
        let book = before.document(book, file, &motion);
        self.state.send_modify(|state| {
            let has_switched = state.book.is_none() || file != state.focus.file;
            let place = book.source(file).and_then(|source| state.follow(source, motion));
            if let Some(place) = place.or(has_switched.then_some(Place::Start)) {
                state.focus = Focus { file, place, serial: state.focus.serial + 1 };
            }
            state.book = Some(book);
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
