//! Writes DocBook XML 4.5 and keeps it valid. What does not fit is wrapped, given what must precede
//! it, or stripped of its tags; its text is never dropped.

use book::{Node, NodeKind};
use markup::xml::write::{push_attribute, push_comment, push_instruction, push_text};
use markup::{Code, Diagnostic, Location, chars};
use schema::dtd::{BUILT_IN, BuiltIn, Dtd};
use schema::{ElementId, State, TextRule, Validator};

pub struct Converted {
    pub xml: String,
    /// What could not be carried over as it was, at its place in the source.
    pub notes: Vec<Diagnostic>,
}

/// Ways to make room for something, each a chain of new elements.
const WRAPPERS: [&[&str]; 7] = [
    &["para"],
    &["phrase"],
    &["listitem"],
    &["listitem", "para"],
    &["bibliomisc"],
    &["releaseinfo"],
    &["preface", "para"],
];
/// Of the elements that would do where one is required, those that mean least.
const FILLERS: [&str; 6] = ["title", "para", "phrase", "listitem", "entry", "textobject"];
/// How many of them may be put in before one child.
const MAX_FILLERS: usize = 2;

/// Why an element is in the output.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Source,
    /// It was put in to make room, and ends as soon as it is in the way.
    Supplied,
}

#[derive(Clone, Copy, PartialEq)]
enum Child {
    Element(ElementId),
    Text,
}

struct Open {
    element: ElementId,
    state: State,
    origin: Origin,
    /// The length of the output after its start tag.
    content_start: usize,
}

pub(crate) struct Writer {
    dtd: Dtd,
    out: String,
    open: Vec<Open>,
    /// For each `start` that is not yet ended, whether its tags are written.
    tags_written: Vec<bool>,
    root: Option<ElementId>,
    /// Text that could not stand where it came, for the next place where it can.
    held: String,
    notes: Vec<Diagnostic>,
}

pub(crate) const XML_DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

pub(crate) fn target() -> &'static BuiltIn {
    &BUILT_IN[0]
}

/// What comes before the root element of a document of 4.5.
pub(crate) fn prolog(root: &str) -> String {
    let BuiltIn { public_id, system_id, .. } = target();
    format!("{XML_DECLARATION}<!DOCTYPE {root} PUBLIC \"{public_id}\"\n  \"{system_id}\">\n")
}

impl Writer {
    pub fn new() -> Writer {
        Writer {
            dtd: target().dtd(),
            out: String::new(),
            open: Vec::new(),
            tags_written: Vec::new(),
            root: None,
            held: String::new(),
            notes: Vec::new(),
        }
    }

    pub fn note(&mut self, at: Location, message: impl Into<String>) {
        self.notes.push(Diagnostic::new(Code::NotConverted, at, message));
    }

    pub fn knows(&self, name: &str) -> bool {
        self.dtd.element_named(name).is_some()
    }

    /// Whether an element may start here as things are.
    pub fn accepts(&self, name: &str) -> bool {
        let top = self.open.last().zip(self.dtd.element_named(name));
        top.is_some_and(|(top, element)| self.fits(top.state, Child::Element(element)))
    }

    fn fits(&self, state: State, child: Child) -> bool {
        match child {
            Child::Element(element) => self.dtd.enter(state, element).is_some(),
            Child::Text => self.dtd.text(state, "x").is_some(),
        }
    }

    /// The elements to put in before `child`, if few will do.
    fn fillers_before(&self, state: State, child: Child) -> Option<Vec<ElementId>> {
        match child {
            _ if self.fits(state, child) => Some(Vec::new()),
            Child::Text => None,
            Child::Element(element) => {
                let (steps, _) = schema::insertions_before(&self.dtd, state, element)?;
                steps
                    .iter()
                    .map(|step| self.filler(step))
                    .collect::<Option<Vec<_>>>()
                    .filter(|fillers| fillers.len() <= MAX_FILLERS)
            }
        }
    }

    fn filler(&self, choices: &[ElementId]) -> Option<ElementId> {
        let rank = |&&element: &&ElementId| {
            FILLERS.iter().position(|name| *name == self.dtd.name(element)).unwrap_or(usize::MAX)
        };
        choices.iter().min_by_key(rank).copied()
    }

    /// The wrappers to open so that `child` fits in `state`.
    fn wrappers(&self, state: State, child: Child) -> Option<Vec<ElementId>> {
        let works = |names: &[&str]| {
            let chain: Vec<_> =
                names.iter().map(|name| self.dtd.element_named(name)).collect::<Option<_>>()?;
            let enter = |state, &element| {
                self.fillers_before(state, Child::Element(element))
                    .map(|_| self.dtd.enter_anywhere(element))
            };
            self.fits(chain.iter().try_fold(state, enter)?, child).then_some(chain)
        };
        let with_preface = || {
            let preface = self
                .dtd
                .element_named("preface")
                .filter(|&preface| self.fits(state, Child::Element(preface)))?;
            self.fillers_before(self.dtd.enter_anywhere(preface), child).map(|_| vec![preface])
        };
        let direct = |names: &&&[&str]| {
            self.dtd
                .element_named(names[0])
                .is_some_and(|first| self.fits(state, Child::Element(first)))
        };
        let (near, far): (Vec<_>, Vec<_>) = WRAPPERS.iter().partition(direct);
        let first = |chains: Vec<&&[&str]>| chains.into_iter().find_map(|names| works(names));
        first(near).or_else(with_preface).or_else(|| first(far))
    }

    fn make_room(&mut self, child: Child) -> bool {
        let Some(top) = self.open.last() else {
            return self.root.is_none() && child != Child::Text;
        };
        if self.fits(top.state, child) {
            return true;
        }
        let outermost =
            self.open.iter().rposition(|open| open.origin == Origin::Source).unwrap_or(0);
        let levels =
            || (outermost..self.open.len()).rev().map(|level| (level, self.open[level].state));
        let filled = levels()
            .find(|&(_, state)| self.fillers_before(state, child).is_some())
            .map(|(level, _)| (level, Vec::new()));
        let wrapped =
            || levels().find_map(|(level, state)| Some((level, self.wrappers(state, child)?)));
        let Some((level, wrappers)) = filled.or_else(wrapped) else { return false };
        while self.open.len() > level + 1 {
            self.close();
        }
        for wrapper in wrappers {
            self.fill_before(Child::Element(wrapper));
            self.open_element(wrapper, "", Origin::Supplied);
        }
        self.fill_before(child);
        true
    }

    fn fill_before(&mut self, child: Child) {
        let fillers = self.open.last().and_then(|top| self.fillers_before(top.state, child));
        for filler in fillers.unwrap_or_default() {
            self.open_element(filler, "", Origin::Supplied);
            self.close();
        }
    }

    /// Where only elements may stand, each gets a line of its own.
    fn break_line(&mut self) {
        let in_element_content =
            self.open.last().is_none_or(|top| self.dtd.text_rule(top.state) == TextRule::Space);
        let at_line_start =
            || self.out.is_empty() || self.out.trim_end_matches([' ', '\t']).ends_with('\n');
        if in_element_content && !at_line_start() {
            self.out.push('\n');
        }
    }

    fn open_element(&mut self, element: ElementId, attributes: &str, origin: Origin) {
        self.break_line();
        if let Some(parent) = self.open.last_mut() {
            parent.state = self.dtd.after(parent.state, element, None).unwrap_or(parent.state);
        }
        self.root.get_or_insert(element);
        self.out.extend(["<", self.dtd.name(element), attributes, ">"]);
        self.open.push(Open {
            element,
            state: self.dtd.enter_anywhere(element),
            origin,
            content_start: self.out.len(),
        });
    }

    fn close(&mut self) {
        let needed = self
            .open
            .last()
            .and_then(|top| schema::completion(&self.dtd, top.state))
            .unwrap_or_default();
        for filler in needed.iter().filter_map(|step| self.filler(step)).collect::<Vec<_>>() {
            self.open_element(filler, "", Origin::Supplied);
            self.close();
        }
        if self.open.last().is_some_and(|top| top.content_start < self.out.len()) {
            self.break_line();
        }
        match self.open.pop() {
            Some(top) if top.content_start == self.out.len() => {
                self.out.insert(top.content_start - 1, '/')
            }
            Some(top) => self.out.extend(["</", self.dtd.name(top.element), ">"]),
            None => {}
        }
    }

    /// The attributes that 4.5 has, with its spelling of their values.
    fn attributes(&mut self, name: &str, given: &[(&str, &str)], at: Location) -> String {
        let mut out = String::new();
        for &(attribute, value) in given {
            let definition =
                self.dtd.attributes_of(name).iter().find(|definition| definition.name == attribute);
            let spelt = definition.and_then(|definition| match &*definition.values {
                [] => Some(value),
                values => values
                    .iter()
                    .map(|known| known.as_str())
                    .find(|known| known.eq_ignore_ascii_case(value)),
            });
            match spelt {
                Some(value) => push_attribute(&mut out, attribute, value),
                None => {
                    let message = format!(
                        "DocBook 4.5 has no `{attribute}=\"{value}\"` on `<{name}>`, \
                         so it is left out"
                    );
                    self.note(at, message);
                }
            }
        }
        out
    }

    /// Starts an element, or, if it cannot stand here, only makes `end` balance.
    pub fn start(&mut self, name: &str, attributes: &[(&str, &str)], at: Location) {
        let element =
            self.dtd.element_named(name).filter(|&element| self.make_room(Child::Element(element)));
        self.tags_written.push(element.is_some());
        if let Some(element) = element {
            let attributes = self.attributes(name, attributes, at);
            return self.open_element(element, &attributes, Origin::Source);
        }
        let parent = self.open.last().map_or("", |top| self.dtd.name(top.element));
        let message = format!(
            "DocBook 4.5 does not allow `<{name}>` in `<{parent}>`, so only its content is kept"
        );
        self.note(at, message);
        if name != "anchor"
            && let Some(id) = attributes.iter().find(|(attribute, _)| *attribute == "id")
        {
            self.empty("anchor", &[*id], at);
        }
    }

    pub fn end(&mut self) {
        if self.tags_written.pop() == Some(true) {
            while self.open.last().is_some_and(|top| top.origin == Origin::Supplied) {
                self.close();
            }
            self.close();
        }
    }

    pub fn empty(&mut self, name: &str, attributes: &[(&str, &str)], at: Location) {
        self.start(name, attributes, at);
        self.end();
    }

    /// Writes a node that is not an element.
    pub fn leaf(&mut self, node: Node<'_>) {
        match node.kind() {
            NodeKind::Element => {}
            NodeKind::Text => self.text(node.text(), node.start_tag()),
            NodeKind::Comment => self.comment(node.text()),
            NodeKind::Instruction => self.instruction(node.text()),
            NodeKind::Ignored if node.is_placeholder() => {}
            NodeKind::Ignored => {
                self.comment(node.text());
                let message =
                    "XML has no ignored sections in content, so this one is now a comment";
                self.note(node.start_tag(), message);
            }
        }
    }

    pub fn text(&mut self, text: &str, at: Location) {
        let rule = self.open.last().map(|top| self.dtd.text_rule(top.state));
        if chars::is_blank(text) && rule != Some(TextRule::Any) {
            if rule == Some(TextRule::Space) {
                self.out.push_str(text);
            }
        } else if self.make_room(Child::Text) {
            push_text(&mut self.out, &(std::mem::take(&mut self.held) + text));
        } else {
            self.held.push_str(text);
            self.note(
                at,
                "DocBook 4.5 allows no text here, so it is moved to the next place that does",
            );
        }
    }

    /// An EMPTY element cannot hold even a comment, so one that comes there is written before it.
    fn push_misc(&mut self, markup: &str) {
        match self.open.last_mut().filter(|top| self.dtd.text_rule(top.state) == TextRule::Nothing)
        {
            Some(top) => {
                self.out.insert_str(self.out.rfind('<').unwrap_or(0), markup);
                top.content_start += markup.len();
            }
            None => {
                self.break_line();
                self.out.push_str(markup);
            }
        }
    }

    pub fn comment(&mut self, text: &str) {
        let mut markup = String::new();
        push_comment(&mut markup, text);
        self.push_misc(&markup);
    }

    pub fn instruction(&mut self, text: &str) {
        let mut markup = String::new();
        push_instruction(&mut markup, text);
        self.push_misc(&markup);
    }

    pub fn finish(mut self) -> Converted {
        let held = std::mem::take(&mut self.held);
        if !held.is_empty() {
            self.comment(&held);
        }
        let root = self.root.map_or("article", |root| self.dtd.name(root));
        Converted { xml: prolog(root) + &self.out + "\n", notes: self.notes }
    }
}
