//! Writing the later chapters of a one-page book speculatively, on a second thread.
//!
//! That thread goes from the last chapter backwards until it meets the main writer. Its work is
//! used only where it began as the main writer would have, so the page is the same however the two
//! happen to meet.

use std::sync::Mutex;

use book::{Book, Node};
use labels::{Labels, Words};
use markup::FileId;
use markup::sync::lock;
use rustc_hash::FxHashSet;
use vocabulary::Division;

use crate::html::Html;
use crate::model::Direction;
use crate::roles::DISPATCH;
use crate::structure::subdivisions;
use crate::writer::{Prewritten, Settings, Writer};

struct Written<'a> {
    html: Html<'a>,
    footnotes: Vec<Node<'a>>,
    anchored: FxHashSet<Node<'a>>,
    media: Vec<(FileId, String)>,
}

enum Progress<'a> {
    Waiting,
    Done(Written<'a>),
    Taken,
}

struct Job<'a> {
    division: Node<'a>,
    /// The level of the heading above it.
    level: usize,
    /// Held by whoever works on it.
    progress: Mutex<Progress<'a>>,
}

fn direction_at(division: Node<'_>) -> Direction {
    Direction::of(labels::language(division).unwrap_or_default())
}

/// The divisions under the root and under its parts, in document order.
pub(crate) struct Speculation<'a>(Vec<Job<'a>>);

impl<'a> Speculation<'a> {
    pub fn new(book: &'a Book) -> Speculation<'a> {
        let job =
            |division, level| Job { division, level, progress: Mutex::new(Progress::Waiting) };
        let jobs = |top: Node<'a>| match top.division() {
            Some(Division::Part) => {
                subdivisions(book, Some(top)).into_iter().map(|inner| job(inner, 2)).collect()
            }
            _ => vec![job(top, 1)],
        };
        Speculation(subdivisions(book, None).into_iter().flat_map(jobs).collect())
    }

    /// What the second thread does. Its `settings` may give an image another address than the main
    /// writer's do.
    pub fn run(&self, book: &'a Book, settings: Settings<'a>) {
        let mut w = Writer::new(DISPATCH, Labels::new(book), settings, None);
        for job in self.0.iter().rev() {
            let mut progress = lock(&job.progress);
            if !matches!(*progress, Progress::Waiting) {
                return;
            }
            w.level = job.level;
            w.words = Words::at(job.division);
            w.direction = direction_at(job.division);
            w.output.reserve(job.division.extent());
            w.node(job.division);
            *progress = Progress::Done(Written {
                html: w.output.take_html(),
                footnotes: std::mem::take(&mut w.footnotes),
                anchored: std::mem::take(&mut w.anchored),
                media: std::mem::take(&mut w.media),
            });
        }
    }
}

impl<'a> Prewritten<'a> for Speculation<'a> {
    fn supply(&self, w: &mut Writer<'a>, division: Node<'a>) -> bool {
        let Ok(index) = self.0.binary_search_by_key(&division, |job| job.division) else {
            return false;
        };
        let job = &self.0[index];
        let Progress::Done(written) = std::mem::replace(&mut *lock(&job.progress), Progress::Taken)
        else {
            return false;
        };
        let same_start = w.level == job.level
            && w.direction == direction_at(division)
            && std::ptr::eq(w.words, Words::at(division));
        if !same_start
            || written.media.iter().any(|(file, address)| w.media_address(*file) != *address)
        {
            return false;
        }
        let Some(html) = w.output.html() else { return false };
        html.append(&written.html);
        w.footnotes.extend(written.footnotes);
        w.anchored.extend(written.anchored);
        true
    }
}
