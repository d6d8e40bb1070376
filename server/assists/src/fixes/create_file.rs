//! Creates a missing include, with the least content that may stand there.

use book::{Dialect, NameKind, Place};
use markup::Diagnostic;

use crate::action::Action;
use crate::site::Site;
use crate::skeleton::Skeleton;

const ROOTS: [&str; 10] = [
    "chapter", "sect1", "sect2", "sect3", "section", "sect", "refentry", "appendix", "para",
    "phrase",
];
const MAX_ROOTS_TRIED: usize = 3;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let book = site.book;
    let text = site.text();
    let named = book.occurrence_at(site.file, site.start + 1)?;
    let (file, at) = match named.kind {
        NameKind::Entity => {
            (book.entity_file(book.dtd_of(site.file).entity(named.name)?)?, site.start)
        }
        NameKind::Include => {
            (book.locate(site.file, named.name).ok()?, text[..site.start].rfind('<')?)
        }
        _ => return None,
    };
    let path = book.path(file);
    let place = book.place(site.file, at)?;
    let mut contents: Vec<_> =
        roots(site, &place, named.kind).into_iter().take(MAX_ROOTS_TRIED).collect();
    // An include of text takes any content, and is best left empty.
    contents.insert(if place.allows_text() { 0 } else { contents.len() }, String::new());
    let title = format!("Create {}", path.file_name()?.to_string_lossy());
    let create = |content| Action { created: vec![(file, content)], ..Action::fix(&title, []) };
    // A stranger's document must not choose a place outside the project to write to.
    let in_project = path
        .ancestors()
        .skip(1)
        .any(|folder| !book.list_folder(site.file, &folder.to_string_lossy()).is_empty());
    (in_project && !book.exists(file)).then(|| contents.into_iter().map(create).collect())
}

fn roots(site: &Site<'_>, place: &Place<'_>, kind: NameKind) -> Vec<String> {
    let needs_namespace = kind == NameKind::Include && site.book.dialect() == Dialect::DocBook5;
    let write = |name: &&str| {
        let mut root = Skeleton::new(site)?
            .elements(place.state()?, &[site.book.element_named(name)?])?
            .concat();
        if needs_namespace {
            root.insert_str(1 + name.len(), " xmlns=\"http://docbook.org/ns/docbook\"");
        }
        Some(root + site.line_end())
    };
    ROOTS.iter().filter_map(write).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn creates_valid_content() {
        let cases = [
            (
                FILES,
                "<!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'parts/one.xml'>]><book>&one;</book>",
            ),
            (DOCBOOK5, "<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='usage.xml'/>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Create one.xml [parts/one.xml]: <chapter><title></title><para></para></chapter>
                Create usage.xml [usage.xml]: <sect1 xmlns="http://docbook.org/ns/docbook"><title>\
                </title></sect1>
            "#]],
        );
    }
}
