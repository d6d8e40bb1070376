//! A whole element to fill in: its required attributes and children, in the file's syntax and
//! habits.

use book::{Dialect, Namespace, Place};
use schema::{ElementId, State, TextRule, Validator};

use super::habits::Habits;
use crate::commonness::commonness;
use crate::insertion::Insertion;
use crate::parsed::Parsed;
use crate::tags::takes_end_tag;

/// A table needs four levels below itself. A schema may ask for endless ones.
const MAX_LEVELS: usize = 5;
const MAX_CHILDREN: usize = 8;

/// Attributes that a schema leaves optional, as it has alternatives, but that the element is seldom
/// without.
const CUSTOMARY: [(&str, &str); 9] = [
    ("xref", "linkend"),
    ("link", "linkend"),
    ("biblioref", "linkend"),
    ("imagedata", "fileref"),
    ("videodata", "fileref"),
    ("audiodata", "fileref"),
    ("graphic", "fileref"),
    ("inlinegraphic", "fileref"),
    ("ref", "name"),
];

pub struct Templates<'a> {
    pub parsed: &'a Parsed<'a>,
    pub validator: &'a dyn Validator,
    pub place: &'a Place<'a>,
    pub habits: Habits<'a>,
}

impl Templates<'_> {
    /// The name as it is to be written here.
    pub fn name(&self, element: ElementId) -> String {
        let name = self.validator.name(element);
        let has_namespaces = self.parsed.book.dialect() == Dialect::DocBook5;
        match self.place.prefix_of(Namespace::DocBook) {
            Some(prefix) if has_namespaces && !prefix.is_empty() && !name.contains(':') => {
                format!("{prefix}:{name}")
            }
            _ => self.habits.elements.spell(name),
        }
    }

    /// Appends all of an element but its first `<`.
    pub fn write(&self, out: &mut Insertion, element: ElementId, entered: State, level: usize) {
        let validator = self.validator;
        let name = self.name(element);
        out.push(&name);
        self.attributes(out, element, entered);
        let state = validator.skip_attributes(entered);
        let children = if level < MAX_LEVELS { self.children(element, state) } else { Vec::new() };
        let takes_text = matches!(validator.text_rule(state), TextRule::Any | TextRule::Typed);
        if !takes_text && children.is_empty() && validator.expected(state).is_empty() {
            out.push(if self.parsed.is_sgml() { ">" } else { "/>" });
            return;
        }
        out.push(">");
        let closed = takes_end_tag(self.parsed, validator.name(element));
        let mut on_lines = false;
        for &(child, entered) in &children {
            if self.is_implied(child) {
                out.placeholder("Title");
                continue;
            }
            on_lines = !takes_text;
            if on_lines {
                self.new_line(out, level + 1);
            }
            self.write(out.push("<"), child, entered, level + 1);
        }
        if children.is_empty() {
            out.stop();
        } else if on_lines && closed {
            self.new_line(out, level);
        }
        if closed {
            out.push("</").push(&name).push(">");
        }
    }

    fn new_line(&self, out: &mut Insertion, level: usize) {
        let level = if self.parsed.book.dialect() == Dialect::LinuxDoc { 0 } else { level };
        out.new_line(&self.habits.margin).push(&self.habits.indent.repeat(level));
    }

    /// LinuxDoc's headings have no tags at all, so it is their text that makes them.
    fn is_implied(&self, element: ElementId) -> bool {
        let book = self.parsed.book;
        book.dialect() == Dialect::LinuxDoc && self.validator.name(element) == "heading"
    }

    fn attributes(&self, out: &mut Insertion, element: ElementId, entered: State) {
        let name = self.validator.name(element);
        let quote = self.habits.quote;
        // Listing every attribute of every element would be most of a completion's time.
        let mut missing = Vec::new();
        self.validator.attributes(entered, &mut [], &mut missing);
        if missing.is_empty() && CUSTOMARY.iter().all(|(element, _)| *element != name) {
            return;
        }
        let wanted =
            |spec: &schema::AttributeSpec| spec.required || CUSTOMARY.contains(&(name, &spec.name));
        let mut specs: Vec<_> =
            self.validator.attribute_specs(entered).into_iter().filter(wanted).collect();
        specs.sort_by_key(|spec| (!spec.required, commonness(&spec.name)));
        for spec in specs {
            super::attribute::write_name(
                out.push(" "),
                self.parsed,
                Some(self.place),
                &self.habits,
                &spec.name,
            );
            out.push("=").push(quote);
            if let [only] = spec.values.as_slice() { out.push(only) } else { out.stop() }
                .push(quote);
        }
    }

    /// The commonest of the ways to make the element valid, with the title and first paragraph of a
    /// division.
    fn children(&self, element: ElementId, mut state: State) -> Vec<(ElementId, State)> {
        let validator = self.validator;
        let mut children = Vec::new();
        let name = validator.name(element);
        let traits = self.parsed.book.dialect().family().traits(name);
        let is_division = traits.is_division();
        while children.len() < MAX_CHILDREN {
            let named = |name: &str| {
                validator.expected(state).into_iter().find(|&child| validator.name(child) == name)
            };
            let has_body = children
                .last()
                .is_some_and(|&(last, _)| matches!(validator.name(last), "para" | "p"));
            let wants_title = children.is_empty() && traits.is_titled();
            let needs_children = |child| {
                !validator.can_end(validator.skip_attributes(validator.enter_anywhere(child)))
            };
            let required =
                || {
                    schema::completion(validator, state)?.first()?.iter().copied().min_by_key(
                        |&child| (commonness(validator.name(child)), needs_children(child)),
                    )
                };
            let body =
                || (is_division && !has_body).then(|| named("para").or_else(|| named("p")))?;
            let Some(child) =
                wants_title.then(|| named("title")).flatten().or_else(required).or_else(body)
            else {
                break;
            };
            let Some((entered, after)) =
                validator.enter(state, child).zip(validator.after(state, child, None))
            else {
                break;
            };
            children.push((child, entered));
            state = after;
        }
        children
    }
}
