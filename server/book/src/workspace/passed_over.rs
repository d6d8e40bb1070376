//! Books that a search for a main file has parsed in vain. When a folder is checked, the searches for
//! its other files mostly come to the same ones.

use std::sync::{Arc, Mutex};

use markup::sync::lock;

use crate::book::Book;
use crate::prolog::Plan;

const MAX_BOOKS: usize = 8;

/// The most recently used comes last.
#[derive(Default)]
pub(super) struct PassedOver(Mutex<Vec<Arc<Book>>>);

impl PassedOver {
    pub fn get(&self, plan: Plan) -> Option<Arc<Book>> {
        lock(&self.0).iter().find(|book| book.context.plan == plan).cloned()
    }

    pub fn keep(&self, book: Arc<Book>) {
        let mut books = lock(&self.0);
        books.retain(|other| other.context.plan != book.context.plan);
        if books.len() == MAX_BOOKS {
            books.remove(0);
        }
        books.push(book);
    }

    pub fn clear(&self) {
        lock(&self.0).clear();
    }
}
