//! A simplified grammar as lines of words.
//!
//! Patterns are numbered from 3 in the order of their lines, after `notAllowed`, `empty` and
//! `text`. Namespaces and definitions are numbered from 0. `N` is a name class, `P` a pattern's
//! number, and strings are percent-encoded.
//!
//! ```text
//! ns URI              | P P...        list P                         < DEFINITION
//! start P             , P P           data P TYPE [FACET VALUE]...   @ P N
//! element P N         & P P           value TYPE STRING              + P
//! ```
//!
//! A name class is `NS:LOCAL`, or one of `NS:*`, `*` and `|` followed by a count and that many
//! classes.

use std::str::Split;
use std::sync::Arc;

use markup::Location;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use smol_str::SmolStr;

use super::datatype::{Datatype, XSD};
use super::grammar::{Definition, Grammar};
use super::names::NameClass;
use super::pattern::{Pattern, Patterns, Shape};

pub const DOCBOOK: &str = include_str!("../../tables/docbook-5.2.rng.table");

pub const ASSEMBLY: &str = include_str!("../../tables/assembly-5.2.rng.table");

fn encode(text: &str) -> String {
    const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'%');
    utf8_percent_encode(text, ESCAPED).to_string()
}

pub fn write(grammar: &Grammar) -> String {
    let mut writer = Writer::default();
    let mut lines: Vec<_> =
        grammar.patterns.shapes().filter_map(|shape| writer.pattern(shape)).collect();
    for definition in &grammar.definitions {
        lines.push(format!(
            "element {} {}",
            definition.content.0,
            writer.name_class(&definition.name)
        ));
    }
    lines.push(format!("start {}", grammar.start.0));
    let namespaces = writer.namespaces.iter().map(|namespace| format!("ns {}", encode(namespace)));
    namespaces.chain(lines).map(|line| line.trim_end().to_owned() + "\n").collect()
}

#[derive(Default)]
struct Writer {
    namespaces: Vec<SmolStr>,
}

impl Writer {
    fn pattern(&mut self, shape: &Shape) -> Option<String> {
        let parts = shape.parts().map(|part| part.0.to_string()).collect::<Vec<_>>().join(" ");
        Some(match shape {
            Shape::NotAllowed | Shape::Empty | Shape::Text | Shape::Inside(..) => return None,
            Shape::Choice(_) => format!("| {parts}"),
            Shape::Group(..) => format!(", {parts}"),
            Shape::Interleave(..) => format!("& {parts}"),
            Shape::OneOrMore(_) => format!("+ {parts}"),
            Shape::List(_) => format!("list {parts}"),
            Shape::Data(datatype, _) => {
                let facets =
                    datatype.facets().map(|(name, value)| format!(" {name} {}", encode(value)));
                format!("data {parts} {}{}", datatype.name(), facets.collect::<String>())
            }
            Shape::Value(datatype, value) => format!("value {} {}", datatype.name(), encode(value)),
            Shape::Attribute(name, _) => format!("@ {parts} {}", self.name_class(name)),
            Shape::Element(definition) => format!("< {definition}"),
        })
    }

    fn name_class(&mut self, class: &NameClass) -> String {
        let (head, parts) = match class {
            NameClass::Name(namespace, local) => {
                return format!("{}:{local}", self.namespace(namespace));
            }
            NameClass::Namespace(namespace, except) => {
                (format!("{}:*", self.namespace(namespace)), except)
            }
            NameClass::Any(except) => ("*".to_owned(), except),
            NameClass::Choice(classes) => ("|".to_owned(), classes),
        };
        parts.iter().fold(format!("{head} {}", parts.len()), |line, part| {
            line + " " + &self.name_class(part)
        })
    }

    fn namespace(&mut self, namespace: &SmolStr) -> usize {
        self.namespaces.iter().position(|known| known == namespace).unwrap_or_else(|| {
            self.namespaces.push(namespace.clone());
            self.namespaces.len() - 1
        })
    }
}

/// Reads what [`write`] wrote. Lines that start with `#` are passed over.
pub fn read(table: &str) -> Option<Grammar> {
    let mut patterns = Patterns::default();
    let mut definitions = Vec::new();
    let mut namespaces = Vec::new();
    let at = Location::default();
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        let mut words = Words { words: line.split(' '), namespaces: &namespaces };
        match words.words.next()? {
            "ns" => namespaces.push(words.string()),
            "element" => definitions.push(Definition {
                content: words.pattern()?,
                name: words.name_class()?,
                at,
            }),
            "start" => {
                return Some(Grammar {
                    start: words.pattern()?,
                    patterns,
                    definitions,
                    start_at: at,
                });
            }
            tag => _ = patterns.intern(words.shape(tag)?),
        }
    }
    None
}

struct Words<'a> {
    words: Split<'a, char>,
    namespaces: &'a [SmolStr],
}

impl Words<'_> {
    fn number(&mut self) -> Option<u32> {
        self.words.next()?.parse().ok()
    }

    fn pattern(&mut self) -> Option<Pattern> {
        self.number().map(Pattern)
    }

    /// An empty string leaves no trace at the end of a line.
    fn string(&mut self) -> SmolStr {
        percent_decode_str(self.words.next().unwrap_or_default()).decode_utf8_lossy().into()
    }

    fn datatype(&mut self) -> Option<Box<Datatype>> {
        Datatype::new(XSD, self.words.next()?).ok().map(Box::new)
    }

    fn shape(&mut self, tag: &str) -> Option<Shape> {
        Some(match tag {
            "|" => Shape::Choice(std::iter::from_fn(|| self.pattern()).collect()),
            "," => Shape::Group(self.pattern()?, self.pattern()?),
            "&" => Shape::Interleave(self.pattern()?, self.pattern()?),
            "+" => Shape::OneOrMore(self.pattern()?),
            "list" => Shape::List(self.pattern()?),
            "<" => Shape::Element(self.number()?),
            "value" => Shape::Value(self.datatype()?, self.string()),
            "@" => {
                let value = self.pattern()?;
                Shape::Attribute(Arc::new(self.name_class()?), value)
            }
            "data" => {
                let except = self.pattern()?;
                let mut datatype = self.datatype()?;
                while let Some(facet) = self.words.next() {
                    datatype.restrict(facet, &self.string()).ok()?;
                }
                Shape::Data(datatype, except)
            }
            _ => return None,
        })
    }

    fn name_class(&mut self) -> Option<NameClass> {
        Some(match self.words.next()? {
            "*" => NameClass::Any(self.name_classes()?),
            "|" => NameClass::Choice(self.name_classes()?),
            name => {
                let (namespace, local) = name.split_once(':')?;
                let namespace = self.namespaces.get(namespace.parse::<usize>().ok()?)?.clone();
                match local {
                    "*" => NameClass::Namespace(namespace, self.name_classes()?),
                    _ => NameClass::Name(namespace, local.into()),
                }
            }
        })
    }

    fn name_classes(&mut self) -> Option<Vec<NameClass>> {
        (0..self.number()?).map(|_| self.name_class()).collect()
    }
}
