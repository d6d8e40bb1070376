//! A whole element to fill in: what the schema requires and what writers mean by it, in the file's
//! syntax and habits.

use book::{Dialect, Namespace, Place};
use schema::{AttributeKind, AttributeSpec, ElementId, State, TextRule, Validator};
use vocabulary::Trait;

use super::habits::Habits;
use super::precedents::{Precedents, Usage};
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

/// Children that a schema leaves optional, but that the element is meant to hold. One that is not
/// allowed is passed over.
const CUSTOMARY_CHILDREN: [(&str, &[&str]); 10] = [
    ("figure", &["mediaobject"]),
    ("informalfigure", &["mediaobject"]),
    ("screenshot", &["mediaobject"]),
    ("mediaobject", &["imageobject"]),
    ("inlinemediaobject", &["imageobject"]),
    ("indexterm", &["primary"]),
    ("table", &["tgroup"]),
    ("informaltable", &["tgroup"]),
    ("tgroup", &["thead", "tbody"]),
    ("example", &["programlisting"]),
];
const NEW_TABLE_COLUMNS: usize = 2;
/// A row of more entries than this comes from a slip in `cols`.
const MAX_COLUMNS: usize = 64;

/// Where in a template an element stands.
#[derive(Clone, Copy)]
struct Nesting<'a> {
    parent: &'a str,
    depth: usize,
    /// The levels by which its line is indented.
    indent: usize,
    /// Those of the table around it.
    columns: usize,
}

pub struct Templates<'a> {
    pub precedents: Precedents<'a>,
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
    pub fn write(&self, out: &mut Insertion, element: ElementId, entered: State) {
        let parent = self.place.parent();
        let mut around = std::iter::successors(parent, |node| node.parent());
        let columns = around.find_map(|node| node.attribute("cols")?.trim().parse().ok());
        let nesting = Nesting {
            parent: parent.map_or("", |parent| parent.name()),
            depth: 0,
            indent: 0,
            columns: columns.unwrap_or(NEW_TABLE_COLUMNS).clamp(1, MAX_COLUMNS),
        };
        self.write_nested(out, element, entered, nesting);
    }

    fn write_nested(
        &self,
        out: &mut Insertion,
        element: ElementId,
        entered: State,
        at: Nesting<'_>,
    ) {
        let validator = self.validator;
        let own_name = validator.name(element);
        let traits = self.parsed.book.dialect().family().traits(own_name);
        let usage = self.precedents.usage(own_name, at.parent);
        let name = self.name(element);
        out.push(&name);
        self.attributes(out, element, entered, usage.as_ref());

        let state = validator.skip_attributes(entered);
        let takes_text = matches!(validator.text_rule(state), TextRule::Any | TextRule::Typed);
        let wanted =
            if takes_text { Vec::new() } else { wanted_children(own_name, usage.as_ref(), at) };
        let children =
            if at.depth < MAX_LEVELS { self.children(element, state, &wanted) } else { Vec::new() };
        let is_declared_empty = !takes_text && validator.expected(state).is_empty();
        let is_left_empty = traits.has(Trait::Image) || usage.as_ref().is_some_and(Usage::is_empty);
        if children.is_empty() && (is_declared_empty || (is_left_empty && !self.parsed.is_sgml())) {
            out.push(if self.parsed.is_sgml() { ">" } else { "/>" });
            return;
        }
        out.push(">");

        let is_closed = takes_end_tag(self.parsed, own_name);
        // A line end in verbatim text, or in SGML's, would be content.
        let may_break = !takes_text || (!traits.has(Trait::Verbatim) && !self.parsed.is_sgml());
        let usually_breaks = usage.as_ref().and_then(Usage::breaks_line).filter(|_| is_closed);
        let breaks_by_default = !takes_text && !children.is_empty() && own_name != "indexterm";
        let on_lines = may_break && usually_breaks.unwrap_or(breaks_by_default);
        let inside = Nesting {
            parent: own_name,
            depth: at.depth + 1,
            indent: at.indent + usize::from(on_lines),
            columns: if matches!(own_name, "tgroup" | "entrytbl") {
                NEW_TABLE_COLUMNS
            } else {
                at.columns
            },
        };
        for &(child, entered) in &children {
            if self.is_implied(child) {
                out.placeholder("Title");
                continue;
            }
            if on_lines {
                self.new_line(out, inside.indent);
            }
            self.write_nested(out.push("<"), child, entered, inside);
        }
        if children.is_empty() {
            if on_lines {
                self.new_line(out, inside.indent);
            }
            out.stop();
        }
        if is_closed {
            if on_lines {
                self.new_line(out, at.indent);
            }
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

    fn attributes(
        &self,
        out: &mut Insertion,
        element: ElementId,
        entered: State,
        usage: Option<&Usage<'_>>,
    ) {
        let usual = usage.map(Usage::attributes).unwrap_or_default();
        let name = self.validator.name(element);
        let quote = self.habits.quote;
        // Listing every attribute of every element would be most of a completion's time.
        let mut missing = Vec::new();
        self.validator.attributes(entered, &mut [], &mut missing);
        if missing.is_empty()
            && usual.is_empty()
            && CUSTOMARY.iter().all(|(element, _)| *element != name)
        {
            return;
        }
        let usual_at = |spec: &AttributeSpec| usual.iter().position(|(name, _)| *name == spec.name);
        // A link that the book gives an address needs no id.
        let has_address = usual.iter().any(|(name, _)| *name == "xlink:href");
        let is_customary =
            |spec: &AttributeSpec| !has_address && CUSTOMARY.contains(&(name, &spec.name));
        let mut specs = self.validator.attribute_specs(entered);
        specs.retain(|spec| spec.required || is_customary(spec) || usual_at(spec).is_some());
        specs.sort_by_key(|spec| {
            (usual_at(spec).unwrap_or(usize::MAX), !spec.required, commonness(&spec.name))
        });
        for spec in specs {
            super::attribute::write_name(
                out.push(" "),
                self.parsed,
                Some(self.place),
                &self.habits,
                &spec.name,
            );
            out.push("=").push(quote);
            let constant = usual_at(&spec)
                .and_then(|at| usual[at].1)
                .filter(|value| is_reusable(&spec, value));
            match (spec.values.as_slice(), constant) {
                ([only], _) => out.push(only),
                _ if spec.name == "cols" => out.push(&NEW_TABLE_COLUMNS.to_string()),
                (_, Some(value)) => out.push(value),
                _ if super::value::has_choices(&spec) => out.choice(),
                _ => out.stop(),
            };
            out.push(quote);
        }
    }

    /// Those of `wanted` that are allowed, and the commonest of the ways to make the element valid, with
    /// the title and first paragraph of a division.
    fn children(
        &self,
        element: ElementId,
        mut state: State,
        mut wanted: &[&str],
    ) -> Vec<(ElementId, State)> {
        let validator = self.validator;
        let mut children = Vec::new();
        let name = validator.name(element);
        let traits = self.parsed.book.dialect().family().traits(name);
        let is_division = traits.is_division();
        let is_heading = |name: &&str| *name == "title" || name.ends_with("info");
        let has_own_title = wanted.first().is_some_and(is_heading);
        let most = MAX_CHILDREN + wanted.len();
        while children.len() < most {
            let named = |name: &str| {
                validator.expected(state).into_iter().find(|&child| validator.name(child) == name)
            };
            let has_body =
                children.iter().any(|&(child, _)| matches!(validator.name(child), "para" | "p"));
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
            let title = wants_title.then(|| named("title")).flatten().filter(|_| !has_own_title);
            let next_wanted =
                wanted.iter().enumerate().find_map(|(at, name)| Some((at, named(name)?)));
            let child = match next_wanted {
                Some((at, child)) if title.is_none() => {
                    wanted = &wanted[at + 1..];
                    Some(child)
                }
                _ => title.or_else(required).or_else(body),
            };
            let Some(child) = child else { break };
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

fn wanted_children<'a>(name: &str, usage: Option<&Usage<'a>>, at: Nesting<'_>) -> Vec<&'a str> {
    let customary = CUSTOMARY_CHILDREN.iter().find(|(parent, _)| *parent == name);
    let customary = customary.map(|(_, children)| children.to_vec()).unwrap_or_default();
    let mut usual = usage.map(Usage::children).unwrap_or_default();
    match name {
        "row" => return vec!["entry"; at.columns],
        "tgroup" => return customary,
        _ => {}
    }
    if usual.iter().all(|child| *child == "title") {
        usual.extend(customary);
    }
    usual
}

/// Whether a value that all examples share may be written again as it is.
fn is_reusable(spec: &AttributeSpec, value: &str) -> bool {
    let names_target = spec.kind == AttributeKind::Id || super::value::names_target(spec);
    !names_target && !value.contains(['<', '&', '"', '\''])
}
