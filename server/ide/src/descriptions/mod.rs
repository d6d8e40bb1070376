//! One line on each DocBook and LinuxDoc element, and on DocBook's common attributes. The tables
//! have a name, a tab and the description on each line.

use std::sync::LazyLock;

use book::Dialect;
use rustc_hash::FxHashMap;

type Table = LazyLock<FxHashMap<&'static str, &'static str>>;

static DOCBOOK: Table = LazyLock::new(|| read(include_str!("docbook.tsv")));
static LINUXDOC: Table = LazyLock::new(|| read(include_str!("linuxdoc.tsv")));
static ATTRIBUTES: Table = LazyLock::new(|| read(include_str!("attributes.tsv")));

fn read(table: &'static str) -> FxHashMap<&'static str, &'static str> {
    table.lines().filter_map(|line| line.split_once('\t')).collect()
}

pub fn of_element(dialect: Dialect, name: &str) -> Option<&'static str> {
    match dialect {
        Dialect::DocBook | Dialect::DocBook5 => DOCBOOK.get(name).copied(),
        Dialect::LinuxDoc => LINUXDOC.get(name).copied(),
        Dialect::Other => None,
    }
}

pub fn of_attribute(dialect: Dialect, name: &str) -> Option<&'static str> {
    dialect.is_docbook().then(|| ATTRIBUTES.get(name).copied())?
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use book::fixture::Fixture;
    use schema::dtd::BUILT_IN;

    use crate::testing::DOCBOOK5;

    #[test]
    fn the_tables_have_the_elements_of_every_built_in_schema_and_no_others() {
        let doctype = |known: &schema::dtd::BuiltIn| {
            let system = if known.system_id.is_empty() {
                String::new()
            } else {
                format!("'{}'", known.system_id)
            };
            format!("<!DOCTYPE article PUBLIC '{}' {system}>", known.public_id)
        };
        let mut missing = BTreeSet::new();
        let mut known = BTreeSet::from(["xi:include".to_owned(), "xi:fallback".to_owned()]);
        for text in BUILT_IN.iter().map(doctype).chain([DOCBOOK5.to_owned()]) {
            let book = Fixture::new(&text).book();
            let validator = book.validator().unwrap();
            for name in validator.elements().into_iter().map(|element| validator.name(element)) {
                missing.extend(
                    super::of_element(book.dialect(), name).is_none().then(|| name.to_owned()),
                );
                known.insert(name.to_owned());
            }
        }
        let unknown: Vec<_> = super::DOCBOOK
            .keys()
            .chain(super::LINUXDOC.keys())
            .filter(|name| !known.contains(**name))
            .collect();
        assert_eq!((missing, unknown), (BTreeSet::new(), Vec::new()));
    }
}
