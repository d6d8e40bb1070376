//! Checks that look across chunks. After an update, only the ids and elements that it touched are looked at again,
//! and only those found troubled are looked at when diagnostics are gathered.

mod links;

use markup::Diagnostic;

use crate::book::Book;

impl Book {
    /// Looks again at what the new chunks touch.
    pub(crate) fn recheck(&mut self, _fresh: &[u32]) {
        let mut touched = std::mem::take(&mut self.index.touched);
        touched.sort_unstable();
        touched.dedup();
        for id in touched {
            if links::is_troubled(self, &id) {
                self.index.troubled_ids.insert(id);
            } else if self.index.troubled_ids.contains(&id) {
                self.index.troubled_ids.remove(&id);
            }
        }
    }

    /// `missing` is a file that could not be included.
    pub(crate) fn run_checks(&self, missing: Option<&str>, out: &mut Vec<Diagnostic>) {
        links::check(self, missing, out);
    }
}
