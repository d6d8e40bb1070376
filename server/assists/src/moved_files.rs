//! Keeps entities, includes and images pointing at their files when files or folders are renamed.

use std::path::{Path, PathBuf};

use book::{Book, NameKind, normalize};
use markup::{Edit, FileId, Location};
use percent_encoding::percent_decode_str;

struct Reference {
    written: Location,
    /// Of a system identifier, whose folder is that of its declaration. An image may also go by the
    /// main file's.
    bases: [FileId; 2],
    target: FileId,
}

/// The edits that a book needs before each first path of `moves` becomes the second.
pub fn update_references(book: &Book, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let moved = |path: &Path| {
        let within = |(old, new): &(PathBuf, PathBuf)| {
            Some(normalize(&new.join(path.strip_prefix(old).ok()?)))
        };
        moves.iter().find_map(within).unwrap_or_else(|| path.to_owned())
    };
    let update = |reference: Reference| {
        let source = book.source(reference.written.file)?;
        let old = source.text.get(reference.written.span.range())?;
        let new = rewritten(
            old,
            &reference.bases.map(|base| book.path(base)),
            &book.path(reference.target),
            &moved,
        )?;
        Some(Edit::replace(reference.written, new))
    };
    let mut edits: Vec<_> =
        in_content(book).chain(in_declarations(book)).filter_map(update).collect();
    edits.sort_unstable();
    edits.dedup_by_key(|edit| edit.location);
    edits
}

fn in_content(book: &Book) -> impl Iterator<Item = Reference> {
    book.occurrences().filter_map(|found| {
        let target = match found.kind {
            NameKind::Include => found.target?,
            NameKind::Image => {
                found.target.or_else(|| book.find_image(found.element?, found.name).ok())?
            }
            _ => return None,
        };
        Some(Reference {
            written: found.written?,
            bases: [found.location.file, book.main_file()],
            target,
        })
    })
}

fn in_declarations(book: &Book) -> impl Iterator<Item = Reference> {
    // The literal is the first thing after the name that reads like it.
    let literal = |after: Location, system: &str| {
        let source = book.source(after.file)?;
        let from = after.span.start as usize;
        let quoted =
            |quote: char| source.text.get(from..)?.find(&format!("{quote}{system}{quote}"));
        let start = from + 1 + ['"', '\''].into_iter().filter_map(quoted).min()?;
        Some(Location::new(after.file, start, start + system.len()))
    };
    let entities = book.dtds().flat_map(|dtd| dtd.entities().chain(dtd.parameter_entities()));
    let entities = entities.filter_map(move |entity| {
        let id = entity.external_id()?;
        let target = book.entity_file(entity)?;
        Some(Reference {
            written: literal(entity.declared?, id.system.as_ref()?)?,
            bases: [id.base; 2],
            target,
        })
    });
    let doctypes = book.content_files().into_iter().filter_map(move |file| {
        let doctype = book.doctype_of(file).filter(|doctype| doctype.head.file == file)?;
        let written = literal(doctype.head, doctype.external.as_ref()?.system.as_ref()?)?;
        Some(Reference { written, bases: [file; 2], target: book.doctype_file(file)? })
    });
    entities.chain(doctypes)
}

/// The reference that `old` must become, if it must change.
fn rewritten(
    old: &str,
    bases: &[impl AsRef<Path>],
    target: &Path,
    moved: &impl Fn(&Path) -> PathBuf,
) -> Option<String> {
    let plain = percent_decode_str(old).decode_utf8_lossy();
    // An image may be named without its extension.
    let lacks_extension = Path::new(&*plain).file_name() != target.file_name();
    let named =
        |path: &Path| if lacks_extension { path.with_extension("") } else { path.to_owned() };
    let was = named(target);
    let will_be = named(&moved(target));
    let leads = |base: &Path, to: &Path| {
        base.parent().is_some_and(|folder| normalize(&folder.join(&*plain)) == to)
    };
    let is_renamed_in_place = was != will_be && was.parent() == will_be.parent();
    match bases.iter().map(AsRef::as_ref).find(|base| leads(base, &was)) {
        Some(base) => {
            (!leads(&moved(base), &will_be)).then(|| relative_reference(&moved(base), &will_be))
        }
        // It is found through a search path or an `xml:base`, so only a new name in the same folder
        // is certain.
        None if is_renamed_in_place && was.ends_with(&*plain) => {
            let folder = &old[..old.rfind('/').map_or(0, |slash| slash + 1)];
            Some(format!("{folder}{}", relative_reference(&will_be, &will_be)))
        }
        None => None,
    }
}

/// How the file at `from` names the one at `to`.
pub(crate) fn relative_reference(from: &Path, to: &Path) -> String {
    book::escape_path(&book::relative_path(from.parent().unwrap_or(from), to))
}

#[cfg(test)]
mod tests {
    use book::fixture::Fixture;
    use expect_test::expect;

    const BOOK: &str = "//- book.xml\n\
        <!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'parts/one.xml'>]>\n\
        <book>&one;<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='two.xml'/></book>\n\
        //- parts/one.xml\n<chapter><title/><graphic fileref='a.png'/></chapter>\n\
        //- two.xml\n<chapter><title/><graphic fileref='parts/a'/></chapter>\n\
        //- parts/a.png\n";

    #[test]
    fn references_follow_files_and_folders() {
        let fixture = Fixture::new(BOOK);
        let outcome = |(old, new): (&str, &str)| {
            let edits = super::update_references(
                &fixture.book(),
                &[(Fixture::path(old), Fixture::path(new))],
            );
            let edits: Vec<_> = edits
                .iter()
                .map(|e| format!("{} {}", fixture.describe(e.location), e.text))
                .collect();
            format!("{old} to {new}: {}\n", edits.join(", "))
        };
        let moves = [
            ("parts/one.xml", "Part 1.xml"),
            ("parts", "text"),
            ("parts/a.png", "b.png"),
            ("book.xml", "main/book.xml"),
            ("x", "y"),
        ];
        expect![[r#"
            parts/one.xml to Part 1.xml: book.xml:1:139 Part%201.xml, parts/one.xml:1:36 parts/a.png
            parts to text: book.xml:1:139 text/one.xml, two.xml:1:36 text/a
            parts/a.png to b.png: parts/one.xml:1:36 ../b.png, two.xml:1:36 b
            book.xml to main/book.xml: book.xml:1:139 ../parts/one.xml, book.xml:2:73 ../two.xml
            x to y: 
        "#]]
        .assert_eq(&moves.map(outcome).concat());
    }
}
