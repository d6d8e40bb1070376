//! A project's own ITS rules, in a file or in the book (ITS 2.0, section 5.2.1).

use std::fmt;

use book::{Book, Node};
use xpath::Expression;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Property {
    Translate,
    WithinText,
    PreserveSpace,
    Drop,
}

/// A rule's name, what it decides, the attribute that does so, and the value that means yes.
const KINDS: [(&str, Property, &str, &str); 6] = [
    ("translateRule", Property::Translate, "translate", "yes"),
    ("withinTextRule", Property::WithinText, "withinText", "yes"),
    ("preserveSpaceRule", Property::PreserveSpace, "space", "preserve"),
    ("preserveSpaceRule", Property::PreserveSpace, "preserveSpace", "yes"),
    ("dropRule", Property::Drop, "drop", "yes"),
    ("localeFilterRule", Property::Drop, "localeFilterList", ""),
];

pub(super) struct Rule {
    pub selector: Expression,
    pub property: Property,
    pub value: bool,
}

/// Global rules that select elements.
pub struct RuleFile {
    pub(super) rules: Vec<Rule>,
}

#[derive(Debug)]
pub struct RuleFileError {
    pub name: String,
    pub reason: String,
}

impl fmt::Display for RuleFileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the ITS rules in `{}` cannot be used: {}", self.name, self.reason)
    }
}

impl std::error::Error for RuleFileError {}

/// `None` if it is no rule that bears on messages.
fn rule<'a>(
    name: &str,
    attribute: impl Fn(&str) -> Option<&'a str>,
    namespace: &dyn Fn(&str) -> Option<String>,
) -> Option<Result<Rule, xpath::SyntaxError>> {
    let mut kinds = KINDS.iter().filter(|(own, ..)| *own == name);
    let (property, value) = kinds
        .find_map(|&(_, property, decider, yes)| Some((property, attribute(decider)? == yes)))?;
    let selector = Expression::parse(attribute("selector")?, namespace);
    Some(selector.map(|selector| Rule { selector, property, value }))
}

impl RuleFile {
    /// `name` is for the error.
    pub fn parse(name: &str, text: &str) -> Result<RuleFile, RuleFileError> {
        let error = |reason: String| RuleFileError { name: name.to_owned(), reason };
        let document = roxmltree::Document::parse(text).map_err(|why| error(why.to_string()))?;
        if document.root_element().tag_name().name() != "rules" {
            return Err(error("its root is not `<its:rules>`".to_owned()));
        }
        let mut rules = Vec::new();
        for node in document.root_element().children() {
            let namespace =
                |prefix: &str| node.lookup_namespace_uri(Some(prefix)).map(str::to_owned);
            let read = rule(node.tag_name().name(), |name| node.attribute(name), &namespace);
            let line = || document.text_pos_at(node.range().start).row;
            rules.extend(
                read.transpose().map_err(|why| error(format!("on line {}, {why}", line())))?,
            );
        }
        Ok(RuleFile { rules })
    }

    /// Those of the `its` setting.
    pub fn configured(book: &Book) -> Vec<Result<RuleFile, RuleFileError>> {
        let read = |name: &String| {
            let file = book.file_id(&book.config_path(name).unwrap_or_default());
            let unreadable = |reason| RuleFileError { name: name.clone(), reason };
            RuleFile::parse(
                name,
                &book.read_text(file).map_err(|why| unreadable(why.message))?.text,
            )
        };
        book.config().its.0.iter().map(read).collect()
    }

    pub(super) fn embedded(holder: Node<'_>) -> RuleFile {
        let read = |node: Node<'_>| {
            let namespace = |prefix: &str| super::namespace_at(node, prefix).map(str::to_owned);
            let rule = rule(node.name(), |name| node.attribute(name), &namespace)?;
            rule.inspect_err(|why| tracing::warn!("an ITS rule cannot be read: {why}")).ok()
        };
        RuleFile { rules: holder.elements().filter_map(read).collect() }
    }
}
