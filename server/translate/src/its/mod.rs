//! What the Internationalization Tag Set says of each element: by itstool's rules for DocBook, by a
//! project's own rules, and by attributes such as `its:translate`.

mod built_in;
mod rule_file;

use book::{Book, Node};
use rustc_hash::FxHashMap;

pub(crate) use built_in::{Flavour, is_inline_name};
pub use rule_file::{RuleFile, RuleFileError};

use rule_file::Property;

const ITS: &str = "http://www.w3.org/2005/11/its";
const ITSTOOL: &str = "http://itstool.org/extensions/";
/// For all the selectors in one book; a step is about one node visited.
const MAX_STEPS: usize = 200_000_000;

pub(crate) struct Rules<'a> {
    pub flavour: Flavour,
    /// What the project's rules say.
    stated: FxHashMap<(Node<'a>, Property), bool>,
}

/// The namespace that a prefix has at an element.
fn namespace_at<'a>(element: Node<'a>, prefix: &str) -> Option<&'a str> {
    let declaration = format!("xmlns:{prefix}");
    let mut scopes = [element].into_iter().chain(element.ancestors());
    scopes.find_map(|scope| scope.attribute_or_default(&declaration))
}

/// Whether a written name is `local` in a namespace. `its` needs no declaration, which a DTD of
/// DocBook 4 would not allow.
fn is_named(element: Node<'_>, written: &str, namespace: &str, local: &str) -> bool {
    let (prefix, own) = markup::namespace::split(written);
    let customary = (prefix == "its").then_some(ITS);
    own == local
        && !prefix.is_empty()
        && namespace_at(element, prefix).or(customary) == Some(namespace)
}

fn is_its_element(element: Node<'_>, local: &str) -> bool {
    is_named(element, element.written_name(), ITS, local)
}

fn attribute_in<'a>(element: Node<'a>, namespace: &str, local: &str) -> Option<&'a str> {
    let given = element.attributes().find(|it| is_named(element, it.name(), namespace, local));
    let on_span = || element.attribute(local).filter(|_| is_its_element(element, "span"));
    given.map(|attribute| attribute.value()).or_else(on_span)
}

impl<'a> Rules<'a> {
    /// `given` come after those of the `its` setting and of the book itself.
    pub fn new(book: &'a Book, given: &[RuleFile]) -> Rules<'a> {
        let mut own = RuleFile::configured(book).into_iter().flatten().collect::<Vec<_>>();
        let embedded = book.root().into_iter().flat_map(|root| root.named(|name| name == "rules"));
        own.extend(embedded.filter(|it| is_its_element(*it, "rules")).map(RuleFile::embedded));
        let rules: Vec<_> = own.iter().chain(given).flat_map(|file| &file.rules).collect();
        let mut stated = FxHashMap::default();
        if !rules.is_empty() {
            let selectors: Vec<_> = rules.iter().map(|rule| &rule.selector).collect();
            for (rule, selected) in rules.iter().zip(book.select(&selectors, MAX_STEPS)) {
                let selected =
                    selected.inspect_err(|why| tracing::warn!("an ITS rule fails: {why}"));
                let elements = selected.into_iter().flatten();
                stated.extend(elements.map(|element| ((element, rule.property), rule.value)));
            }
        }
        Rules { flavour: Flavour::of(book), stated }
    }

    fn stated(&self, element: Node<'a>, property: Property) -> Option<bool> {
        self.stated.get(&(element, property)).copied()
    }

    /// `None` if it is as its parent is.
    pub fn translates(&self, element: Node<'a>) -> Option<bool> {
        let is_rule = is_its_element(element, "locNote") || is_its_element(element, "param");
        let local = attribute_in(element, ITS, "translate").map(|value| value != "no");
        let built_in = || (is_rule || self.flavour.is_revision_keyword(element)).then_some(false);
        local.or(self.stated(element, Property::Translate)).or_else(built_in)
    }

    pub fn is_within_text(&self, element: Node<'a>) -> bool {
        let local = attribute_in(element, ITS, "withinText").map(|value| value == "yes");
        let stated = local.or(self.stated(element, Property::WithinText));
        stated.unwrap_or_else(|| self.flavour.is_within_text(element))
    }

    /// `None` if it is as its parent is.
    pub fn preserves_space(&self, element: Node<'a>) -> Option<bool> {
        let local = element.attribute("xml:space").map(|value| value == "preserve");
        let built_in = || self.flavour.preserves_space(element).then_some(true);
        local.or(self.stated(element, Property::PreserveSpace)).or_else(built_in)
    }

    /// Whether an element is left out of every translation.
    pub fn drops(&self, element: Node<'a>) -> bool {
        let by_locale = attribute_in(element, ITS, "localeFilterList").map(str::is_empty);
        let local =
            attribute_in(element, ITSTOOL, "drop").map(|value| value == "yes").or(by_locale);
        let stated = local.or(self.stated(element, Property::Drop));
        stated.unwrap_or(self.flavour != Flavour::None && element.is("remark"))
    }

    pub fn context(&self, element: Node<'a>) -> Option<&'a str> {
        attribute_in(element, ITSTOOL, "context")
    }

    /// A note for translators, on the element or around it.
    pub fn note(&self, element: Node<'a>) -> Option<&'a str> {
        [element]
            .into_iter()
            .chain(element.ancestors())
            .find_map(|it| attribute_in(it, ITS, "locNote"))
    }
}
