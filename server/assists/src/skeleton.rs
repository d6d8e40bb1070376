//! The least markup that a schema accepts: required attributes and required children.

use book::Node;
use schema::{AttributeKind, AttributeSpec, ElementId, State, TextRule, Validator};

use crate::ids;
use crate::site::Site;

/// Of the elements that would do, these are chosen first.
const USUAL: [&str; 16] = [
    "title",
    "para",
    "p",
    "listitem",
    "item",
    "term",
    "step",
    "tgroup",
    "tbody",
    "row",
    "entry",
    "imageobject",
    "imagedata",
    "chapter",
    "refsect1",
    "varlistentry",
];
/// Required children may require their own, but not for ever.
const MAX_DEPTH: usize = 8;

/// Writes the elements that are to go in at one place.
pub(crate) struct Skeleton<'a> {
    site: &'a Site<'a>,
    validator: &'a dyn Validator,
}

impl<'a> Skeleton<'a> {
    pub fn new(site: &'a Site<'a>) -> Option<Skeleton<'a>> {
        Some(Skeleton { site, validator: site.book.validator()? })
    }

    /// The likeliest element of each step through a content model.
    pub fn choose(&self, steps: &[Vec<ElementId>]) -> Vec<ElementId> {
        let rank = |&element: &ElementId| {
            let name = self.validator.name(element);
            (USUAL.iter().position(|usual| *usual == name).unwrap_or(USUAL.len()), name)
        };
        steps.iter().filter_map(|step| step.iter().copied().min_by_key(rank)).collect()
    }

    /// `elements` one after another from `state` on, each with what it needs.
    pub fn elements(&self, state: State, elements: &[ElementId]) -> Option<Vec<String>> {
        self.sequence(state, elements, MAX_DEPTH)
    }

    fn sequence(
        &self,
        mut state: State,
        elements: &[ElementId],
        depth: usize,
    ) -> Option<Vec<String>> {
        let write = |&element: &ElementId| {
            let entered = self.validator.enter(state, element)?;
            state = self.validator.after(state, element, None)?;
            self.element(element, entered, depth.checked_sub(1)?)
        };
        elements.iter().map(write).collect()
    }

    fn element(&self, element: ElementId, entered: State, depth: usize) -> Option<String> {
        let start = self.start_tag(element, entered);
        let inside = self.validator.skip_attributes(entered);
        let rule = self.validator.text_rule(inside);
        let is_always_empty = rule == TextRule::Nothing
            || (rule == TextRule::Space && self.validator.expected(inside).is_empty());
        if is_always_empty {
            return Some(if self.site.is_sgml() {
                start
            } else {
                format!("{}/>", start.trim_end_matches('>'))
            });
        }
        let children = self.choose(&schema::completion(self.validator, inside)?);
        Some(start + &self.sequence(inside, &children, depth)?.concat() + &self.end_tag(element))
    }

    pub fn start_tag(&self, element: ElementId, entered: State) -> String {
        let specs = self.validator.attribute_specs(entered);
        let required = specs.iter().filter(|spec| spec.required);
        let attributes: String =
            required.map(|spec| format!(" {}", attribute(self.site, spec, None))).collect();
        format!("<{}{attributes}>", self.site.cased(self.validator.name(element)))
    }

    pub fn end_tag(&self, element: ElementId) -> String {
        format!("</{}>", self.site.cased(self.validator.name(element)))
    }
}

/// An attribute with a value that is valid, for the author to change.
pub(crate) fn attribute(site: &Site<'_>, spec: &AttributeSpec, owner: Option<Node<'_>>) -> String {
    use AttributeKind::{
        Id, IdRef, IdRefs, Name, Names, Number, NumberToken, NumberTokens, Numbers, Token, Tokens,
    };
    let book = site.book;
    let value = match (spec.values.first(), spec.kind) {
        (Some(value), _) => value.to_string(),
        _ if spec.name == "cols" => owner.map_or(1, columns).to_string(),
        (_, Id) => ids::unique(book, &owner.map_or("id".to_owned(), ids::from_title)),
        (_, IdRef | IdRefs) => {
            let inner = book.element_at(site.file, site.start);
            let around = inner.into_iter().flat_map(Node::ancestors).find_map(Node::id);
            around.or_else(|| book.ids().next().map(|id| id.name)).unwrap_or_default().to_owned()
        }
        (_, Number | Numbers | NumberToken | NumberTokens) => "1".to_owned(),
        (_, Name | Names | Token | Tokens) => "name".to_owned(),
        _ => String::new(),
    };
    format!("{}=\"{value}\"", site.cased(&spec.name))
}

fn columns(group: Node<'_>) -> usize {
    let rows = group.elements().flat_map(Node::elements).filter(|row| row.is("row"));
    rows.map(|row| row.elements().count()).max().unwrap_or(0).max(1)
}
