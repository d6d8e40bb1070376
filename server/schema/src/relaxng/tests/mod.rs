mod datatypes;
mod docbook;
mod loading;
mod validation;

use std::path::{Path, PathBuf};

use markup::chars::is_blank;
use roxmltree::{Document, Node};

use crate::{AttributeValue, Name, RelaxNg, SchemaError, State, TextRule, Validator};

/// The first file is the main one.
fn load(files: &[(&str, &str)]) -> Result<RelaxNg, SchemaError> {
    let mut read = |href: &str, _: &Path| {
        let (path, text) = files.iter().find(|(path, _)| *path == href).ok_or("no such file")?;
        Ok((PathBuf::from(path), text.to_string()))
    };
    RelaxNg::load(Path::new(files[0].0), &mut read, files[0].1)
}

fn schema(text: &str) -> RelaxNg {
    load(&[("main", text)]).unwrap()
}

fn name<'a>(namespace: &'a str, local: &'a str) -> Name<'a> {
    Name { written: local, namespace, local }
}

fn faults(schema: &RelaxNg, document: &str) -> Vec<String> {
    let mut faults = Vec::new();
    element(
        schema,
        schema.document(),
        Document::parse(document).unwrap().root_element(),
        &mut faults,
    );
    faults
}

#[track_caller]
fn check(schema: &RelaxNg, valid: &[&str], invalid: &[&str]) {
    for document in valid {
        assert_eq!(faults(schema, document), [""; 0], "{document}");
    }
    for document in invalid {
        assert!(!faults(schema, document).is_empty(), "{document} passed");
    }
}

fn element(schema: &RelaxNg, parent: State, node: Node<'_, '_>, faults: &mut Vec<String>) -> State {
    let local = node.tag_name().name();
    let id = schema.element(name(node.tag_name().namespace().unwrap_or(""), local));
    let Some((id, entered)) = id.and_then(|id| Some((id, schema.enter(parent, id)?))) else {
        faults.push(format!("misplaced {local}"));
        return parent;
    };
    let attributes = node.attributes().map(|it| AttributeValue {
        name: name(it.namespace().unwrap_or(""), it.name()),
        value: it.value(),
        kind: Default::default(),
    });
    let mut found = Vec::new();
    let mut state = schema.attributes(entered, &mut attributes.collect::<Vec<_>>(), &mut found);
    faults.extend(found.iter().map(|fault| format!("{fault:?}")));
    if !node.has_children() {
        state = text(schema, state, "", faults);
    }
    for child in node.children() {
        state = match child.text() {
            Some(content) if child.is_text() => text(schema, state, content, faults),
            _ => element(schema, state, child, faults),
        };
    }
    if !schema.can_end(state) && faults.is_empty() {
        faults.push(format!("unfinished {local}"));
    }
    schema.after(parent, id, Some(state)).unwrap()
}

fn text(schema: &RelaxNg, state: State, text: &str, faults: &mut Vec<String>) -> State {
    if is_blank(text) && schema.text_rule(state) != TextRule::Typed {
        return state;
    }
    schema.text(state, text).unwrap_or_else(|| {
        faults.push(format!("text {text}"));
        state
    })
}
