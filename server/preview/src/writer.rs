//! Where the writer is: the file, the cursor, and the lines that the editor shows.

use std::ops::RangeInclusive;
use std::sync::Arc;

use book::Book;
use markup::{FileId, Location, Source};

/// A larger change, such as formatting makes, says nothing about where the writer is.
const MAX_TYPED_EDIT_BYTES: usize = 4096;

/// An offset in one version of a file.
#[derive(Clone)]
pub(crate) struct Point {
    pub source: Arc<Source>,
    pub offset: usize,
}

impl Point {
    /// The same place in the book's version of the file.
    pub fn in_book(&self, book: &Book) -> Option<Location> {
        let file = self.source.file;
        let now = book.source(file)?;
        let change =
            if Arc::ptr_eq(&now, &self.source) { None } else { now.change_from(&self.source) };
        let offset = match change {
            Some(change) if self.offset >= change.old_end => {
                self.offset - change.old_end + change.new_end
            }
            Some(change) => self.offset.min(change.new_end),
            None => self.offset,
        };
        Some(Location::new(file, offset, offset))
    }
}

/// What a page should show.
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
    /// To be somewhere in view.
    Cursor(Point),
    /// To be this far down the window, from 0 to 1, as it is in the editor's.
    Level(Point, f32),
    /// Wherever the file differs from this text. Only a connected page pays for finding out.
    ChangedFrom(Arc<Source>),
}

impl Focus {
    pub fn location(&self, book: &Book) -> Option<Location> {
        let offset = match &self.place {
            Place::Start => 0,
            Place::Cursor(point) | Place::Level(point, _) => return point.in_book(book),
            Place::ChangedFrom(old) => {
                let change = book.source(self.file)?.change_from(old)?;
                if change.new_end - change.start > MAX_TYPED_EDIT_BYTES {
                    return None;
                }
                change.new_end
            }
        };
        Some(Location::new(self.file, offset, offset))
    }
}

/// The place that keeps a page level with an editor that shows these lines.
pub(crate) fn level_with(cursor: &Point, lines: &RangeInclusive<usize>) -> Place {
    let source = &cursor.source;
    let cursor_line = source.lines().line_of(cursor.offset);
    let line = guide_line(cursor_line, lines);
    let offset = if line == cursor_line {
        cursor.offset
    } else {
        source.lines().range(&source.text, line).start
    };
    let span = lines.end().saturating_sub(*lines.start()).max(1);
    let height = (line - lines.start()) as f32 / span as f32;
    Place::Level(Point { source: source.clone(), offset }, height)
}

/// The line that stands at the same height in both windows: the cursor's while that is visible, so
/// that typing and scrolling agree, and else the first. When the cursor leaves by the foot of the
/// window, the guide rises line by line, so that the page makes no leap.
fn guide_line(cursor: usize, lines: &RangeInclusive<usize>) -> usize {
    let below = cursor.saturating_sub(*lines.end());
    cursor.min(*lines.end()).saturating_sub(below).max(*lines.start())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_guide_is_the_cursor_or_else_the_first_line() {
        let guides = [0, 20, 35, 40, 45, 60, 900].map(|line| super::guide_line(line, &(20..=40)));
        assert_eq!(guides, [20, 20, 35, 40, 35, 20, 20]);
    }
}
