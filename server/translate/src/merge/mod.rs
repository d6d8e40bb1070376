//! Writes a book as one document, with translations in place of its units.

mod credits;
mod prolog;

use std::ops::Range;

use book::{Book, Dialect, Node, NodeKind};
use markup::xml::write::{push_attribute, push_comment};
use markup::{Location, Severity, Span, xml};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use prolog::with_paths_from;

use crate::catalog::{Catalog, Paired, Tool};
use crate::check::Message;
use crate::content::{self, Kind};
use crate::its::Rules;
use crate::units::{self, Unit};

/// What became of a book's different messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    pub translated: usize,
    pub fuzzy: usize,
    /// The PO file lacks them, or has no translation for them.
    pub missing: usize,
    pub broken: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Untranslated {
    Plain,
    /// With a `revisionflag`, which the preview shows.
    Marked,
}

pub(crate) struct Plan<'a> {
    pub language: Option<&'a str>,
    pub untranslated: Untranslated,
    /// Entries that are not to be used.
    pub rejected: &'a FxHashSet<usize>,
}

/// What part of the result comes from an entry's translation.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Relation {
    /// It is a copy of this span of the value.
    Copy(Span),
    /// It is what this span of the value expands to.
    Expansion(Span),
    /// It is an element of the source, for the placeholder at this span of the value.
    Hole(Span),
    /// It is the whole translation, with the tags around it.
    Whole,
}

pub(crate) struct Segment {
    pub range: Range<usize>,
    pub entry: usize,
    pub relation: Relation,
}

/// A unit that the PO file has an entry for.
pub(crate) struct Placement {
    pub entry: usize,
    pub source: Location,
    /// In the result, translated or not.
    pub range: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Written {
    pub xml: String,
    /// One comes after those inside it.
    pub segments: Vec<Segment>,
    pub placements: Vec<Placement>,
    pub counts: Counts,
}

struct Writer<'a, 'b> {
    book: &'a Book,
    rules: &'b Rules<'a>,
    catalog: &'b Catalog<'b>,
    plan: &'b Plan<'b>,
    /// By its first node, each unit and its entry.
    units: FxHashMap<Node<'a>, &'b Paired<'a>>,
    /// The entries that can be used.
    messages: FxHashMap<usize, Message<'b>>,
    credited: Option<Node<'a>>,
    bindings: Vec<(String, &'a str)>,
    out: Written,
}

pub(crate) fn write<'a>(
    book: &'a Book,
    rules: &Rules<'a>,
    catalog: &Catalog<'_>,
    plan: &Plan<'_>,
) -> Written {
    let paired = catalog.pair(book, rules);
    let mut writer = Writer {
        book,
        rules,
        catalog,
        plan,
        units: paired.iter().map(|pair| (pair.0.first, pair)).collect(),
        messages: FxHashMap::default(),
        credited: rules.flavour.holder_of_credits(book),
        bindings: Vec::new(),
        out: Written::default(),
    };
    writer.choose_messages(&paired);
    let copied = prolog::write(book, &mut writer.out.xml);
    for node in book.top_level().filter(|node| !node.is_text() || !node.text().trim().is_empty()) {
        let Location { file, span } = node.start_tag();
        if file != book.main_file() || span.start as usize >= copied {
            writer.node(node);
            writer.out.xml.push('\n');
        }
    }
    writer.out
}

/// Gives the start tag at the end of `out`, which still lacks its `>`, an attribute.
fn set_attribute(out: &mut String, tag_start: usize, name: &str, value: &str) {
    let mut given = Vec::new();
    out.push('>');
    xml::start_tag(out, tag_start, &mut given, &mut Vec::new());
    out.pop();
    if let Some(old) = given.iter().find(|it| it.name.of(out) == name) {
        out.replace_range(old.name.start as usize - 1..=old.value.end as usize, "");
    }
    push_attribute(out, name, value);
}

impl<'a, 'b> Writer<'a, 'b> {
    fn choose_messages(&mut self, paired: &[Paired<'_>]) {
        let po = self.catalog.po;
        let counts = &mut self.out.counts;
        let mut seen = FxHashSet::default();
        for (unit, index) in paired.iter().filter(|(it, _)| seen.insert((it.context, &it.id))) {
            let entry = index.map(|index| (index, &po.entries[index]));
            let Some((index, entry)) = entry.filter(|(_, it)| !it.msgstr().is_empty()) else {
                counts.missing += 1;
                continue;
            };
            let is_sound = |message: &Message<'_>| {
                message.original.placeholders().count() == unit.holes.len()
                    && message.structural_faults().iter().all(|it| it.severity != Severity::Error)
                    && !self.plan.rejected.contains(&index)
            };
            match Message::new(entry, po.source().file).filter(is_sound) {
                _ if entry.is_fuzzy => counts.fuzzy += 1,
                None => counts.broken += 1,
                Some(message) => {
                    counts.translated += 1;
                    self.messages.insert(index, message);
                }
            }
        }
    }

    fn is_translated(&self, (_, entry): &Paired<'_>) -> bool {
        entry.is_some_and(|entry| self.messages.contains_key(&entry))
    }

    fn node(&mut self, node: Node<'a>) {
        let out = &mut self.out.xml;
        match node.kind() {
            NodeKind::Element if self.catalog.tool == Tool::Itstool && self.rules.drops(node) => {}
            NodeKind::Element => self.element(node),
            NodeKind::Text => units::push_text(out, node),
            NodeKind::Comment => push_comment(out, node.text()),
            NodeKind::Instruction => out.extend(["<?", node.text(), "?>"]),
            NodeKind::Ignored => {}
        }
    }

    fn element(&mut self, element: Node<'a>) {
        let start = self.out.xml.len();
        let outer_bindings = self.bindings.len();
        self.start_tag(element);
        if element.first_child().is_none() {
            self.out.xml.push_str("/>");
        } else {
            self.out.xml.push('>');
            self.content(element);
            if self.credited == Some(element) {
                credits::write(self.catalog.po, &mut self.out.xml);
            }
            self.out.xml.extend(["</", element.written_name(), ">"]);
        }
        self.bindings.truncate(outer_bindings);
        let whole = element.first_child().and_then(|first| self.units.get(&first));
        if let Some(&pair @ &(_, Some(entry))) = whole.filter(|it| it.0.is_whole())
            && self.is_translated(pair)
        {
            self.segment(start, entry, Relation::Whole);
        }
    }

    fn start_tag(&mut self, element: Node<'a>) {
        let start = self.out.xml.len();
        self.book.push_start_tag(&mut self.out.xml, element, &mut self.bindings);
        let lang = if self.book.dialect() == Dialect::DocBook5 { "xml:lang" } else { "lang" };
        let mut own_units = element.children().filter_map(|child| self.units.get(&child));
        let is_untranslated = own_units.any(|pair| !self.is_translated(pair));
        let is_in_source_language = is_untranslated && self.catalog.tool == Tool::Itstool;
        let language = if element.depth() == 0 {
            self.plan.language
        } else if is_in_source_language && element.namespace().is_native() {
            [element].into_iter().chain(element.ancestors()).find_map(|it| it.attribute(lang))
        } else {
            None
        };
        if let Some(language) = language {
            set_attribute(&mut self.out.xml, start, lang, language);
        }
        if is_untranslated && self.plan.untranslated == Untranslated::Marked {
            set_attribute(&mut self.out.xml, start, "revisionflag", "changed");
        }
    }

    fn content(&mut self, element: Node<'a>) {
        let mut next = element.first_child();
        while let Some(child) = next {
            let Some(&(unit, entry)) =
                self.units.get(&child).map(|(unit, entry)| (unit, *entry)).as_ref()
            else {
                self.node(child);
                next = child.next_sibling();
                continue;
            };
            let start = self.out.xml.len();
            match entry.filter(|entry| self.messages.contains_key(entry)) {
                Some(entry) => self.translation(unit, entry),
                None => {
                    let run = std::iter::successors(Some(child), |node| node.next_sibling());
                    run.take_while(|&node| node <= unit.last).for_each(|node| self.node(node));
                }
            }
            let range = start..self.out.xml.len();
            self.out.placements.extend(entry.map(|entry| Placement {
                entry,
                source: unit.location(),
                range,
            }));
            next = unit.last.next_sibling();
        }
    }

    fn translation(&mut self, unit: &Unit<'a>, entry: usize) {
        let message = &self.messages[&entry];
        let text = message.translated.text;
        let tokens = message.translated.tokens.clone();
        let names: Vec<_> = message.original.placeholders().map(|(it, _)| it.to_owned()).collect();
        for token in tokens {
            let start = self.out.xml.len();
            let written = token.span.of(text);
            let relation = match &token.kind {
                Kind::Placeholder(name) => {
                    let hole = names.iter().zip(&unit.holes).find(|(own, _)| *own == name);
                    hole.into_iter().for_each(|(_, &hole)| self.element(hole));
                    Relation::Hole(token.span)
                }
                Kind::Entity | Kind::Start { .. } if content::has_entities(written) => {
                    self.out.xml += &self.self_contained(written);
                    Relation::Expansion(token.span)
                }
                _ => {
                    self.out.xml += written;
                    Relation::Copy(token.span)
                }
            };
            self.segment(start, entry, relation);
        }
    }

    /// A token with its entities expanded, since an included file may be alone in declaring them.
    fn self_contained(&self, token: &str) -> String {
        let expanded = content::expanded(token, self.book);
        // An entity's quotes would end an attribute's value.
        let breaks_tag =
            token.starts_with('<') && content::Content::scan(&expanded).tokens.len() != 1;
        if breaks_tag { token.to_owned() } else { expanded }
    }

    fn segment(&mut self, start: usize, entry: usize, relation: Relation) {
        self.out.segments.push(Segment { range: start..self.out.xml.len(), entry, relation });
    }
}
