//! Where a customisation layer can reach into DocBook: its parameter entities, switches and
//! modules.
//!
//! The table has a numbered fact on each line, and all versions share them. A `module` line gives a
//! module's syntax, its public identifier, and the ranges of its facts in order, parted by tabs.
//!
//! | Fact | Says |
//! | --- | --- |
//! | `hook NAME TOKENS` | a parameter entity's default |
//! | `part NAME FILE PUBLIC`, `take NAME` | a module, and where it is read |
//! | `switch NAME DEFAULT`, `if NAME`, `end` | what a switch governs |
//! | `element`, `attributes`, `notation`, `entity` | a name, and its tokens, hooks among them |

use std::fmt::Write;
use std::sync::LazyLock;

use markup::Syntax;

static TABLE: &str = include_str!("../../tables/docbook-hooks.table");

static LINES: LazyLock<Vec<&str>> = LazyLock::new(|| TABLE.lines().collect());

/// The ranges of the module that has this public identifier.
fn ranges_of(syntax: Syntax, public: &str) -> Option<&'static str> {
    let syntax = if syntax == Syntax::Xml { "xml" } else { "sgml" };
    let key = format!("module {syntax}\t{public}\t");
    let modules = LINES.iter().rev().take_while(|line| line.starts_with("module "));
    modules.into_iter().find_map(|line| line.strip_prefix(&key))
}

pub(super) fn has_module(syntax: Syntax, public: &str) -> bool {
    public.starts_with("-//") && ranges_of(syntax, public).is_some()
}

/// Declarations that have a module's facts, for the DTD parser to read after those of a layer.
pub(super) fn declarations(syntax: Syntax, public: &str) -> Option<String> {
    let mut text = String::new();
    for range in ranges_of(syntax, public)?.split_whitespace() {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        for fact in LINES.get(first.parse().ok()?..=last.parse().ok()?)? {
            declare(fact, &mut text)?;
        }
    }
    Some(text)
}

fn declare(fact: &str, out: &mut String) -> Option<()> {
    let (kind, rest) = fact.split_once(' ').unwrap_or((fact, ""));
    let (name, tokens) = rest.split_once(' ').unwrap_or((rest, ""));
    let written = match kind {
        "hook" if tokens.contains('"') => write!(out, "<!ENTITY % {name} '{tokens}'>"),
        "hook" => write!(out, "<!ENTITY % {name} \"{tokens}\">"),
        "part" => {
            let (file, public) = tokens.split_once(' ')?;
            write!(out, "<!ENTITY % {name} PUBLIC \"{public}\" \"{file}\">")
        }
        "take" => write!(out, "%{name};"),
        "switch" => write!(out, "<!ENTITY % {name} \"{tokens}\"><![%{name};["),
        "if" => write!(out, "<![{name}["),
        "end" => write!(out, "]]>"),
        "element" => write!(out, "<!ELEMENT {rest}>"),
        "attributes" => write!(out, "<!ATTLIST {rest}>"),
        "notation" => write!(out, "<!NOTATION {name} SYSTEM \"\">"),
        "entity" => write!(out, "<!ENTITY {rest}>"),
        _ => return None,
    };
    written.ok()
}
