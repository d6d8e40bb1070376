//! A test is a DTD and some questions about it, each with its answer. See [`check`].

mod attributes;
mod built_in;
mod content;
mod declarations;
mod table;
mod values;

use std::sync::Arc;

use expect_test::Expect;
use markup::{Code, FileId, Source, Syntax};

use super::{Dtd, DtdParser, EntityBody, ExternalId, Resolver, Unresolved, ValueNote, Wanted};
use crate::{AttributeFault, AttributeKind, AttributeValue, ElementId, Name, Validator};

/// `fixture` is a file of declarations or a DOCTYPE, and then other files, each after a line
/// `//- NAME`. `expected` has a line `! CODE [TEXT] MESSAGE` for each diagnostic, and then lines
/// `QUESTION => ANSWER`, whose answers `UPDATE_EXPECT=1` fills in.
///
/// | Question | Answer |
/// | --- | --- |
/// | `element NAME`, `entity NAME` | what was declared |
/// | `content NAME: CHILD #text …` | whether the element may have these children |
/// | `implied NAME: CHILD …` | the start tag that SGML may imply after them |
/// | `attributes NAME: A=VALUE, …` | what is wrong with them |
/// | `value TEXT` | the normalised value and its notes; `\t`, `\r` and `\n` are escapes |
///
/// A copy of the DTD made through its table must give the same table, and validate alike.
#[track_caller]
fn check(syntax: Syntax, fixture: &str, expected: Expect) {
    let (dtd, mut actual) = parse(syntax, fixture);
    let copy = through_table(&dtd);
    for (question, _) in expected.data().lines().filter_map(|line| line.trim().split_once(" =>")) {
        let reply = answer(&dtd, question);
        // A table has no external entities.
        if !question.starts_with("entity") && !question.starts_with("value") {
            assert_eq!(answer(&copy, question), reply, "from the table: {question}");
        }
        actual += &format!("{question} => {reply}\n");
    }
    expected.assert_eq(&actual.lines().map(shortened).collect::<String>());
}

/// A line of a snapshot, cut so that it fits the source file.
fn shortened(line: &str) -> String {
    const MAX_CHARACTERS: usize = 87;
    match line.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…\n", &line[..end]),
        None => format!("{line}\n"),
    }
}

struct Files<'a>(Vec<(&'a str, Arc<Source>)>);

impl Resolver for Files<'_> {
    fn resolve(&mut self, id: &ExternalId, _: Wanted<'_>) -> Result<Arc<Source>, Unresolved> {
        let wanted = id.system.as_deref().unwrap_or("a file");
        match self.0.iter().find(|(name, _)| *name == wanted) {
            Some((_, source)) => Ok(source.clone()),
            None => Err(Unresolved {
                code: Code::MissingFile,
                name: wanted.into(),
                message: format!("cannot find {wanted}"),
            }),
        }
    }
}

/// The DTD, and a line for each diagnostic.
fn parse(syntax: Syntax, fixture: &str) -> (Dtd, String) {
    let named = format!("main\n{}", fixture.trim_start());
    let mut files = Files(Vec::new());
    for (number, file) in (0..).zip(named.split("//- ")) {
        let (name, text) = file.split_once('\n').unwrap();
        files.0.push((name, Arc::new(Source::from_text(FileId(number), text.to_owned()))));
    }
    let main = files.0[0].1.clone();
    let mut parser = DtdParser::new(syntax, &mut files);
    if main.text.starts_with("<!DOCTYPE") {
        let doctype = parser.doctype(&main, 0);
        if let Some(id) = &doctype.external {
            parser.external_subset(id, &doctype.root, doctype.head);
        }
    } else {
        parser.file(main);
    }
    let (dtd, diagnostics) = parser.finish();
    let lines = diagnostics.iter().map(|diagnostic| {
        let (_, source) = &files.0[diagnostic.location.file.0 as usize];
        let text = diagnostic.location.span.of(&source.text);
        format!("! {} [{text}] {}\n", diagnostic.code.name(), diagnostic.message)
    });
    (dtd, lines.collect())
}

/// A table names the parameter entities, but loading it does not declare them.
fn without_parameters(table: &str) -> Vec<&str> {
    table.lines().filter(|line| !line.starts_with("parameters")).collect()
}

#[track_caller]
fn through_table(dtd: &Dtd) -> Dtd {
    let table = dtd.to_table();
    let mut copy = Dtd::empty(dtd.syntax());
    copy.load_table(table.clone().leak());
    assert_eq!(without_parameters(&copy.to_table()), without_parameters(&table));
    copy
}

fn answer(dtd: &Dtd, question: &str) -> String {
    let (kind, subject) = question.split_once(' ').unwrap();
    match kind {
        "entity" => return entity(dtd, subject),
        "value" => return value(dtd, subject),
        _ => {}
    }
    let (name, items) = subject.split_once(':').unwrap_or((subject, ""));
    let Some(id) = dtd.element_named(name) else { return "undeclared".to_owned() };
    match kind {
        "element" => element(dtd, id),
        "attributes" => attributes(dtd, id, items),
        "content" | "implied" => children(dtd, id, kind, items),
        _ => panic!("unknown question: {question}"),
    }
}

fn entity(dtd: &Dtd, name: &str) -> String {
    match dtd.entity(name).map(|entity| &entity.body) {
        None => "undeclared".to_owned(),
        Some(EntityBody::Text(replacement)) => format!("text {:?}", replacement.text),
        Some(EntityBody::Data(text)) => format!("data {text:?}"),
        Some(EntityBody::Instruction(text)) => format!("instruction {text:?}"),
        Some(EntityBody::File(id)) => format!("file {:?} {:?}", id.public, id.system),
        Some(EntityBody::Unparsed { id, notation }) => format!("{notation} {:?}", id.system),
    }
}

fn element(dtd: &Dtd, id: ElementId) -> String {
    let element = dtd.declaration(id);
    let mut words = vec![format!("{:?}", element.content)];
    for (omissible, word) in [(element.omit_start, "omit-start"), (element.omit_end, "omit-end")] {
        if omissible {
            words.push(word.to_owned());
        }
    }
    words.extend(element.inclusions.iter().map(|&id| format!("+{}", dtd.name(id))));
    words.extend(element.exclusions.iter().map(|&id| format!("-{}", dtd.name(id))));
    words.extend(element.attributes.iter().map(|attribute| {
        format!("@{}:{:?}:{:?}", attribute.name, attribute.kind, attribute.default)
    }));
    words.join(" ")
}

fn children(dtd: &Dtd, parent: ElementId, kind: &str, children: &str) -> String {
    let mut state = dtd.enter_anywhere(parent);
    for child in children.split_whitespace() {
        let next = match child {
            "#text" => dtd.text(state, "text"),
            name => dtd.element_named(name).and_then(|id| dtd.after(state, id, None)),
        };
        let Some(next) = next else { return format!("misplaced {child}") };
        state = next;
    }
    if kind == "implied" {
        return dtd.required_element(state).map_or("nothing", |id| dtd.name(id)).to_owned();
    }
    if dtd.can_end(state) {
        return "valid".to_owned();
    }
    let mut expected: Vec<_> = dtd.expected(state).into_iter().map(|id| dtd.name(id)).collect();
    expected.sort_unstable();
    format!("expects {}", expected.join(" "))
}

fn attributes(dtd: &Dtd, element: ElementId, given: &str) -> String {
    let pairs = given.split(',').filter_map(|pair| pair.trim_start().split_once('='));
    let mut values: Vec<_> = pairs
        .map(|(written, value)| {
            let name = Name { written, namespace: "", local: written };
            AttributeValue { name, value, kind: AttributeKind::Text }
        })
        .collect();
    let mut faults = Vec::new();
    dtd.attributes(dtd.enter_anywhere(element), &mut values, &mut faults);
    let name = |index: usize| values[index].name.written;
    let describe = |fault| match fault {
        AttributeFault::Unknown { index } => format!("unknown {}", name(index)),
        AttributeFault::Conflict { index } => format!("conflicting {}", name(index)),
        AttributeFault::Missing { names } => format!("missing {}", names.join("|")),
        AttributeFault::Value { index, expected, values } => {
            format!("{} must be {expected}{}", name(index), values.join("|"))
        }
    };
    let faults: Vec<_> = faults.into_iter().map(describe).collect();
    if faults.is_empty() { "valid".to_owned() } else { faults.join("; ") }
}

fn value(dtd: &Dtd, escaped: &str) -> String {
    let raw = escaped.replace("\\t", "\t").replace("\\r", "\r").replace("\\n", "\n");
    let mut value = String::new();
    let mut notes = Vec::new();
    dtd.normalize_value(&raw, true, &mut value, &mut notes);
    let notes = notes.into_iter().map(|note| match note {
        ValueNote::Reference(name) => format!(", uses {}", name.of(&raw)),
        ValueNote::Undefined { name, span } => format!(", undefined {name} [{}]", span.of(&raw)),
        ValueNote::ExternalMarkup { name, .. } => format!(", external {name}"),
        ValueNote::Fault(fault) => format!(", {} [{}]", fault.code.name(), fault.span.of(&raw)),
    });
    format!("{value:?}{}", notes.collect::<String>())
}
