//! The table of DocBook's hooks, in the form that `schema/src/dtd/hooks.rs` describes.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::PathBuf;

use markup::Syntax;
use schema::dtd::BUILT_IN;

use crate::{parse, with_system_catalogs};

/// The installed file for a public identifier.
fn installed(syntax: Syntax, public: &str) -> Option<PathBuf> {
    let text = match syntax {
        Syntax::Xml => {
            format!("<?xml version='1.0'?><!DOCTYPE a [<!ENTITY m PUBLIC '{public}' 'm'>]><a/>")
        }
        Syntax::Sgml => format!("<!doctype a system [<!ENTITY m PUBLIC '{public}'>]><a>"),
    };
    let book = parse(with_system_catalogs(), text);
    let file = book.entity_file(book.dtd().entity("m")?).filter(|&file| book.exists(file))?;
    Some(book.path(file).to_path_buf())
}

fn without_comments(text: &str) -> String {
    text.split("--").step_by(2).collect::<Vec<_>>().join(" ")
}

/// With single spaces, and none around connectors.
fn tokens(text: &str) -> String {
    let text = without_comments(text).split_whitespace().collect::<Vec<_>>().join(" ");
    let tight = [(" |", "|"), ("| ", "|"), (" ,", ","), (", ", ","), ("( ", "("), (" )", ")")];
    tight.iter().fold(text, |text, (spaced, tight)| text.replace(spaced, tight))
}

/// The words and literals of the declaration that starts `text`, and what follows it.
fn declaration(mut text: &str) -> (Vec<&str>, &str) {
    let mut words = Vec::new();
    loop {
        text = text.trim_start();
        let through = |close: &str| text[close.len()..].find(close).unwrap() + 2 * close.len();
        let length = match text.as_bytes() {
            [b'>', ..] => return (words, &text[1..]),
            [b'-', b'-', ..] => through("--"),
            [b'"' | b'\'', ..] => through(&text[..1]),
            _ => text.find([' ', '\t', '\r', '\n', '>', '"', '\'']).unwrap(),
        };
        words.extend((!text.starts_with("--")).then_some(&text[..length]));
        text = &text[length..];
    }
}

fn unquoted(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

/// A module that has no public identifier is given one.
fn part(name: &str, public: Option<&str>, system: Option<&str>, parent: &str) -> String {
    let file = system.map_or(name, |system| unquoted(system).rsplit('/').next().unwrap_or(name));
    let public =
        public.map_or_else(|| format!("{parent} {file}"), |public| tokens(unquoted(public)));
    format!("part {name} {file} {public}")
}

fn fact(words: &[&str], module: &str) -> Option<String> {
    Some(match *words {
        [] => return None,
        ["ENTITY", "%", name, "PUBLIC", public] => part(name, Some(public), None, module),
        ["ENTITY", "%", name, "PUBLIC", public, system] => {
            part(name, Some(public), Some(system), module)
        }
        ["ENTITY", "%", name, "SYSTEM", system] => part(name, None, Some(system), module),
        ["ENTITY", "%", name, value] => {
            format!("hook {name} {}", tokens(unquoted(value))).trim_end().to_owned()
        }
        ["ENTITY", ref rest @ ..] => format!("entity {}", rest.join(" ")),
        ["ELEMENT", ref rest @ ..] => format!("element {}", tokens(&rest.join(" "))),
        ["ATTLIST", ref rest @ ..] => format!("attributes {}", tokens(&rest.join(" "))),
        ["NOTATION", name, ..] => format!("notation {name}"),
        _ => panic!("{module} has a declaration of an unknown kind: {words:?}"),
    })
}

fn facts_of(mut text: &str, module: &str) -> Vec<String> {
    let mut facts: Vec<String> = Vec::new();
    loop {
        text = text.trim_start();
        if let Some(rest) = text.strip_prefix("]]>") {
            facts.push("end".to_owned());
            text = rest;
        } else if let Some((keyword, rest)) =
            text.strip_prefix("<![").and_then(|rest| rest.split_once('['))
        {
            let name = keyword.trim().trim_matches(['%', ';']);
            let switch = facts.pop_if(|last| last.starts_with(&format!("hook {name} ")));
            facts.push(switch.map_or(format!("if {}", keyword.trim()), |hook| {
                hook.replacen("hook", "switch", 1)
            }));
            text = rest;
        } else if let Some((name, rest)) =
            text.strip_prefix('%').and_then(|rest| rest.split_once(';'))
        {
            facts.push(format!("take {name}"));
            text = rest;
        } else if let Some(rest) = text.strip_prefix("<!") {
            let (words, rest) = declaration(rest);
            facts.extend(fact(&words, module));
            text = rest;
        } else if let Some((_, rest)) =
            text.strip_prefix("<?").and_then(|rest| rest.split_once('>'))
        {
            text = rest;
        } else {
            assert!(text.is_empty(), "{module} is not understood from `{text:.40}`");
            return facts;
        }
    }
}

/// "1-3 7" for 1, 2, 3 and 7.
fn ranges(numbers: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(" ")
}

pub fn table() -> Result<String, String> {
    let mut lines = String::new();
    let mut modules = String::new();
    let mut numbers: HashMap<String, usize> = HashMap::new();
    for built_in in BUILT_IN.iter().filter(|built_in| built_in.title.starts_with("DocBook")) {
        let syntax = if built_in.syntax == Syntax::Xml { "xml" } else { "sgml" };
        let top = installed(built_in.syntax, built_in.public_id)
            .ok_or(format!("{} is not installed", built_in.title))?;
        let mut waiting = vec![(built_in.public_id.to_owned(), top)];
        while let Some((public, path)) = waiting.pop() {
            let key = format!("module {syntax}\t{public}\t");
            if modules.contains(&key) {
                continue;
            }
            let bytes =
                std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
            let mut listed = Vec::new();
            for fact in facts_of(&String::from_utf8_lossy(&bytes), &public) {
                if let ["part", _, file, inner] = fact.splitn(4, ' ').collect::<Vec<_>>()[..]
                    && !inner.starts_with("ISO 8879")
                {
                    let beside = Some(path.with_file_name(file)).filter(|beside| beside.is_file());
                    let found = installed(built_in.syntax, inner).or(beside);
                    waiting.extend(found.map(|found| (inner.to_owned(), found)));
                }
                let next = numbers.len();
                let add = |fact: &String| {
                    lines.extend([fact, "\n"]);
                    next
                };
                listed.push(*numbers.entry(fact).or_insert_with_key(add));
            }
            let _ = writeln!(modules, "{key}{}", ranges(&listed));
        }
    }
    Ok(lines + &modules)
}
