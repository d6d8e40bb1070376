//! What each element of DocBook and LinuxDoc is: one table, which every feature asks. It knows
//! names only, and no nodes or HTML.

mod links;
mod obsolete;
mod table;
mod traits;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use links::{LINK_ATTRIBUTES, LINK_TARGETS, OLINK_ROLE};
pub use obsolete::{DROPPED, is_obsolete};
pub use traits::{Division, Trait, Traits};

/// The two families give some names different meanings: DocBook's `code` is inline, and LinuxDoc's
/// a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    DocBook,
    LinuxDoc,
}

type Table = FxHashMap<&'static str, Traits>;

fn by_name(rows: &[&[(Trait, &'static str)]]) -> Table {
    let mut table = Table::default();
    for &(own, names) in rows.iter().copied().flatten() {
        names.split(' ').for_each(|name| table.entry(name).or_default().add(own));
    }
    table
}

impl Family {
    /// `name` has no prefix.
    #[inline]
    pub fn traits(self, name: &str) -> Traits {
        static DOCBOOK: LazyLock<Table> =
            LazyLock::new(|| by_name(&[table::DOCBOOK, table::EXTENSIONS]));
        static LINUXDOC: LazyLock<Table> = LazyLock::new(|| by_name(&[table::LINUXDOC]));
        let table = match self {
            Family::DocBook => &DOCBOOK,
            Family::LinuxDoc => &LINUXDOC,
        };
        table.get(name).copied().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use schema::dtd::{BUILT_IN, Dtd};
    use schema::{RelaxNg, TextRule, Validator};

    use super::*;

    fn dtds(family: Family) -> Vec<Dtd> {
        let own =
            BUILT_IN.iter().filter(|it| (it.title == "LinuxDoc") == (family == Family::LinuxDoc));
        own.map(|built_in| built_in.dtd()).collect()
    }

    fn names(validator: &dyn Validator) -> Vec<&str> {
        validator.elements().into_iter().map(|element| validator.name(element)).collect()
    }

    #[test]
    fn every_name_is_in_a_schema() {
        let docbook5 = RelaxNg::docbook();
        for (family, rows) in
            [(Family::DocBook, table::DOCBOOK), (Family::LinuxDoc, table::LINUXDOC)]
        {
            let dtds = dtds(family);
            let mut known: Vec<_> = dtds.iter().flat_map(|dtd| names(dtd)).collect();
            if family == Family::DocBook {
                known.extend(names(&*docbook5));
            }
            let listed = rows.iter().flat_map(|(_, names)| names.split(' '));
            assert_eq!(listed.filter(|name| !known.contains(name)).collect::<Vec<_>>(), [""; 0]);
        }
    }

    #[test]
    fn what_a_dtd_keeps_line_by_line_is_verbatim() {
        let mut seen = 0;
        for dtd in dtds(Family::DocBook) {
            let is_line_specific = |name: &&str| {
                let mut defaults =
                    dtd.attributes_of(name).iter().filter_map(|it| it.default_value());
                defaults
                    .any(|value| value.eq_ignore_ascii_case("linespecific") || value == "preserve")
            };
            for name in names(&dtd).into_iter().filter(is_line_specific) {
                assert!(Family::DocBook.traits(name).has(Trait::Verbatim), "{name}");
                seen += 1;
            }
        }
        assert!(seen > 50);
    }

    #[test]
    fn structure_holds_no_text_and_computer_text_does() {
        let schema = RelaxNg::docbook();
        for element in schema.elements() {
            let name = schema.name(element);
            let state = schema.skip_attributes(schema.enter_anywhere(element));
            let traits = Family::DocBook.traits(name);
            let holds_text = schema.text_rule(state) == TextRule::Any;
            let is_structure = traits.is_titled()
                || [Trait::Metadata, Trait::List, Trait::Admonition]
                    .iter()
                    .any(|&it| traits.has(it));
            let is_text = [Trait::Verbatim, Trait::ComputerText, Trait::Paragraph, Trait::Title]
                .iter()
                .any(|&it| traits.has(it));
            assert!(!(is_structure && holds_text), "{name}");
            assert!(!is_text || holds_text, "{name}");
        }
    }

    #[test]
    fn every_wrapper_for_metadata_is_known() {
        for dtd in dtds(Family::DocBook) {
            let holds_elements = |name: &str| {
                dtd.element_named(name)
                    .is_some_and(|it| dtd.text_rule(dtd.enter_anywhere(it)) == TextRule::Space)
            };
            let wrappers = names(&dtd)
                .into_iter()
                .filter(|name| name.ends_with("info") && holds_elements(name));
            for name in wrappers.filter(|name| *name != "msginfo") {
                assert!(Family::DocBook.traits(name).has(Trait::Metadata), "{name}");
            }
        }
    }
}
