//! Entities that the main file declares and nothing uses. A separate file of entities may serve
//! other books.

use markup::{Code, Diagnostic};

use crate::book::Book;
use crate::chunk::NameKind;
use crate::prolog::Dialect;

pub(super) fn check(book: &Book, out: &mut Vec<Diagnostic>) {
    if book.dialect() == Dialect::Other {
        return;
    }
    let used = |name: &str| {
        [NameKind::Entity, NameKind::IgnoredEntity]
            .iter()
            .any(|&kind| !book.index.named(kind, name).is_empty())
    };
    for entity in book.context.prolog.own_entities().iter().filter(|entity| !used(&entity.name)) {
        let what = if entity.text().is_some() {
            "used"
        } else {
            "used, so its file is not part of the book"
        };
        let message = format!("the entity `{}` is never {what}", entity.name);
        out.extend(entity.declared.map(|at| Diagnostic::new(Code::UnusedEntity, at, message)));
    }
}
