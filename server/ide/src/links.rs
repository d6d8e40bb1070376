//! What can be opened with a click: included files, images, entities' files and web addresses.

use book::Book;
use markup::{FileId, Span};
use schema::dtd::Entity;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    File(FileId),
    Url(String),
}

/// A stranger's document must not offer `command:` or `javascript:` to the editor.
const SCHEMES: [&str; 4] = ["https://", "http://", "ftp://", "mailto:"];

/// In order.
pub fn links(book: &Book, file: FileId) -> Vec<(Span, Destination)> {
    let written = book.occurrences_in(file).filter(|found| found.written == Some(found.location));
    let files = written.filter_map(|found| Some((found.location.span, found.target?)));
    let dtd = book.dtd_of(file);
    let declared = dtd
        .entities()
        .chain(dtd.parameter_entities())
        .filter_map(|entity| system_id(book, file, entity));
    let files = files.chain(declared).filter(|&(_, target)| book.exists(target));
    let attributes = book
        .nodes_in(file)
        .filter(|node| !node.is_from_entity())
        .flat_map(|node| node.attributes());
    let urls = attributes.filter(|it| matches!(it.local_name(), "url" | "href"));
    let urls =
        urls.filter(|it| SCHEMES.iter().any(|scheme| it.value().trim_start().starts_with(scheme)));
    let mut all: Vec<_> = files.map(|(span, target)| (span, Destination::File(target))).collect();
    all.extend(
        urls.map(|it| (it.value_location().span, Destination::Url(it.value().trim().to_owned()))),
    );
    all.sort_by_key(|(span, _)| *span);
    all.dedup_by_key(|(span, _)| *span);
    all
}

fn system_id(book: &Book, file: FileId, entity: &Entity) -> Option<(Span, FileId)> {
    let name = entity.declared.filter(|name| name.file == file)?;
    let system = entity.external_id()?.system.as_deref()?;
    let source = book.source(file)?;
    let declaration = source.text.get(name.span.end as usize..)?.split('>').next()?;
    let start = name.span.end as usize + declaration.rfind(system)?;
    Some((Span::new(start, start + system.len()), book.entity_file(entity)?))
}

#[cfg(test)]
mod tests {
    use super::Destination;
    use crate::testing::with;

    #[test]
    fn only_what_exists_and_is_safe_is_a_link() {
        let text = "<!DOCTYPE para $DOCTYPE [<!ENTITY a SYSTEM 'a.xml'><!ENTITY b SYSTEM 'b.xml'>]><para>&a;&b;\
            <ulink url='https://example.org/?a&amp;b'/><ulink url='command:quit'/></para>\n//- a.xml\n";
        with(text, |fixture, parsed, _| {
            let found: Vec<_> = super::links(parsed.book, parsed.file)
                .into_iter()
                .map(|(span, to)| (span.of(parsed.text), to))
                .collect();
            let file = Destination::File(fixture.file_id("a.xml"));
            let url = Destination::Url("https://example.org/?a&b".into());
            assert_eq!(
                found,
                [("a.xml", file.clone()), ("a", file), ("https://example.org/?a&amp;b", url)]
            );
        });
    }
}
