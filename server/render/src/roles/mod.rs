//! What each element becomes. Most are a row of a table; the rest name a function in `elements`.

mod dispatch;
mod docbook;
mod linuxdoc;

use std::sync::LazyLock;

use book::{Dialect, Namespace, Node};
use rustc_hash::FxHashMap;
use vocabulary::{Division, Trait};

use crate::elements::{blocks, metadata};
use crate::model::Kind;
use crate::writer::{Flow, Write};

pub(crate) use dispatch::DISPATCH;

#[derive(Clone, Copy)]
enum Role {
    /// It shows nothing where it stands, though another element may read it.
    Hidden,
    /// Its content as this kind of inline.
    Inline(Kind),
    /// Its content between two pieces of text.
    Between(&'static str, &'static str),
    /// Its children with this text between them.
    Joined(&'static str),
    /// Something else within a line.
    Phrase(Write),
    /// Its title and content as this kind of block.
    Block(Kind),
    /// Some other block.
    Display(Write),
    Division(Division),
}

impl Role {
    fn flow(self) -> Flow {
        match self {
            Role::Hidden => Flow::Hidden,
            Role::Inline(_) | Role::Between(..) | Role::Joined(_) | Role::Phrase(_) => Flow::Inline,
            Role::Block(_) | Role::Display(_) | Role::Division(_) => Flow::Block,
        }
    }
}

/// A role, and the names that have it.
type Row = (Role, &'static str);
type Table = FxHashMap<&'static str, &'static Role>;

fn table(rows: &'static [Row]) -> Table {
    let entries = rows
        .iter()
        .flat_map(|(role, names)| names.split_ascii_whitespace().map(move |name| (name, role)));
    entries.collect()
}

static DOCBOOK: LazyLock<Table> = LazyLock::new(|| table(docbook::ROWS));
static LINUXDOC: LazyLock<Table> = LazyLock::new(|| table(linuxdoc::ROWS));

fn named(dialect: Dialect, name: &str) -> Option<Role> {
    let table = if dialect == Dialect::LinuxDoc { &LINUXDOC } else { &DOCBOOK };
    table.get(name).map(|&&role| role).or_else(|| by_traits(dialect.family().traits(name)))
}

/// For the kinds of element that the vocabulary lists, and that are all shown alike.
fn by_traits(traits: vocabulary::Traits) -> Option<Role> {
    if traits.has(Trait::Metadata) {
        Some(Role::Display(metadata::info))
    } else if traits.has(Trait::Admonition) {
        Some(Role::Display(blocks::admonition))
    } else {
        traits.division().map(Role::Division)
    }
}

/// `None` for text, and for an element that is not ours.
#[inline]
fn of(node: Node<'_>) -> Option<Role> {
    let name = match node.namespace() {
        Namespace::DocBook => node.name(),
        // A prefix that is bound to nothing does not make an element ours.
        Namespace::None if node.is_element() => node.written_name(),
        _ => return None,
    };
    named(node.book().dialect(), name)
}

#[cfg(test)]
mod tests {
    use book::fixture::Fixture;
    use schema::dtd::BUILT_IN;

    use super::*;

    #[test]
    fn every_element_of_every_schema_has_a_role() {
        let doctypes = BUILT_IN.iter().map(|built_in| {
            let root = if built_in.has_element("linuxdoc") { "linuxdoc" } else { "book" };
            let system = if built_in.syntax == markup::Syntax::Xml { "'none.dtd'" } else { "" };
            format!("<!DOCTYPE {root} PUBLIC \"{}\" {system}><{root}></{root}>", built_in.public_id)
        });
        for text in doctypes
            .chain(["<book xmlns='http://docbook.org/ns/docbook' version='5.2'/>".to_owned()])
        {
            let book = Fixture::new(&text).book();
            let validator = book.validator().expect(&text);
            let names: Vec<_> =
                validator.elements().into_iter().map(|element| validator.name(element)).collect();
            assert!(names.len() > 100, "{text}");
            let lacking =
                |name: &&str| !name.contains([':', '*']) && named(book.dialect(), name).is_none();
            assert_eq!(names.into_iter().filter(lacking).collect::<Vec<_>>(), [""; 0], "{text}");
        }
    }

    #[test]
    fn no_name_has_two_roles() {
        for rows in [docbook::ROWS, linuxdoc::ROWS] {
            let mut names: Vec<_> =
                rows.iter().flat_map(|(_, names)| names.split_ascii_whitespace()).collect();
            names.sort_unstable();
            assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
        }
    }
}
