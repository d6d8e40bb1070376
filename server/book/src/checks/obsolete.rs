//! Elements that later DocBook versions dropped. Each gets one hint in a book, at its first use.

use markup::{Code, Diagnostic};

use vocabulary::DROPPED;

use crate::book::Book;
use crate::chunk::NameKind;

pub(super) fn check(book: &Book, out: &mut Vec<Diagnostic>) {
    for (name, version, successor) in DROPPED {
        let Some(at) = book
            .index
            .named(NameKind::Obsolete, name)
            .iter()
            .map(|&id| book.positions[id as usize])
            .min()
        else {
            continue;
        };
        let first = book
            .occurrences_in_slot(at as usize)
            .find(|found| found.kind == NameKind::Obsolete && found.name == name);
        let message =
            format!("DocBook {version} dropped `<{name}>`; the nearest there is `<{successor}>`");
        out.extend(
            first.map(|first| Diagnostic::new(Code::ObsoleteElement, first.location, message)),
        );
    }
}
