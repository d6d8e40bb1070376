//! New documents, each valid as it is. One body serves all three kinds of DocBook.

use book::{Book, Dialect};
use markup::{FileId, chars};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Template {
    /// Such as "Article (DocBook 5)".
    pub title: String,
    pub text: String,
}

/// In a body, `$ROOT` stands for the root's namespace, `$INFO` for its metadata element, `$ID` for
/// the id attribute.
const BODIES: [(&str, &str, &str); 5] = [
    ("Article", "article", include_str!("../templates/article.xml")),
    ("Book", "book", include_str!("../templates/book.xml")),
    ("HOWTO", "article", include_str!("../templates/howto.xml")),
    ("FAQ", "article", include_str!("../templates/faq.xml")),
    ("Man page", "refentry", include_str!("../templates/man-page.xml")),
];
const LINUXDOC_HOWTO: &str = include_str!("../templates/howto.sgml");

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    DocBook5,
    Xml,
    Sgml,
}

fn docbook(kind: Kind, (name, root, body): (&str, &str, &str)) -> Template {
    const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    let (schema, prolog) = match kind {
        Kind::DocBook5 => ("DocBook 5", DECLARATION.to_owned()),
        Kind::Xml => (
            "DocBook XML 4.5",
            format!(
                "{DECLARATION}<!DOCTYPE {root} PUBLIC \"-//OASIS//DTD DocBook XML V4.5//EN\"\n  \
            \"http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd\">\n"
            ),
        ),
        Kind::Sgml => (
            "DocBook SGML 4.5",
            format!("<!DOCTYPE {root} PUBLIC \"-//OASIS//DTD DocBook V4.5//EN\">\n"),
        ),
    };
    let own_info = format!("{root}info");
    let (attributes, info, id, author) = match kind {
        Kind::DocBook5 => (
            " xmlns=\"http://docbook.org/ns/docbook\" version=\"5.0\"",
            "info",
            "xml:id",
            "<author><orgname>Organisation</orgname></author>",
        ),
        _ => ("", own_info.as_str(), "id", "<corpauthor>Organisation</corpauthor>"),
    };
    let body = body
        .replace("$ROOT", attributes)
        .replace("$INFO", info)
        .replace("$ID", id)
        .replace("$AUTHOR", author);
    Template { title: format!("{name} ({schema})"), text: prolog + &body }
}

/// The templates for a file, if it is empty and no book includes it. `today` is an ISO 8601 date.
pub fn templates(book: &Book, file: FileId, today: &str) -> Vec<Template> {
    let Some(source) = book.source(file) else { return Vec::new() };
    let is_own_book = book.main_file() == file && !book.is_declaration_file(file);
    if !is_own_book || !chars::is_blank(&source.text) {
        return Vec::new();
    }
    let path = book.path(file);
    let sgml = path
        .extension()
        .is_some_and(|found| found.to_string_lossy().to_ascii_lowercase().starts_with("sgm"));
    let kinds: &[Kind] = if sgml || book.dialect() == Dialect::LinuxDoc {
        &[Kind::Sgml, Kind::Xml]
    } else {
        &[Kind::DocBook5, Kind::Xml]
    };
    let linuxdoc = sgml.then(|| Template {
        title: "HOWTO (LinuxDoc)".to_owned(),
        text: LINUXDOC_HOWTO.to_owned(),
    });
    let all = kinds.iter().flat_map(|&kind| BODIES.map(|body| docbook(kind, body))).chain(linuxdoc);
    let finish = |Template { title, text }| {
        let lines = text.lines().map(|line| line.replace("$TODAY", today) + source.line_end());
        Template { title, text: lines.collect() }
    };
    all.map(finish).collect()
}

#[cfg(test)]
mod tests {
    use book::fixture::Fixture;

    fn offered(fixture: &Fixture) -> Vec<super::Template> {
        super::templates(&fixture.book(), fixture.file, "2025-01-31")
    }

    #[test]
    fn every_template_is_valid_as_it_is() {
        for (name, count) in [("new.xml", 10), ("new.sgml", 11)] {
            let mut fixture = Fixture::new(&format!("//- {name}\n"));
            let templates = offered(&fixture);
            assert_eq!(templates.len(), count);
            for template in templates {
                fixture.edit(fixture.file, &template.text);
                let diagnostics = fixture.book().diagnostics();
                assert!(
                    diagnostics
                        .iter()
                        .all(|diagnostic| diagnostic.code == markup::Code::CheckedAlone),
                    "{}: {diagnostics:?}",
                    template.title
                );
                assert!(
                    fixture.book().validator().is_some() && !template.text.contains('$'),
                    "{}",
                    template.title
                );
                assert!(offered(&fixture).is_empty());
            }
        }
    }

    #[test]
    fn a_part_of_a_book_gets_none() {
        let book = "//- book.xml\n<!DOCTYPE book $DOCTYPE [<!ENTITY a SYSTEM 'a.xml'>]>\
            <book>&a;</book>\n//- a.xml\n$0";
        assert!(offered(&Fixture::new(book)).is_empty());
    }
}
