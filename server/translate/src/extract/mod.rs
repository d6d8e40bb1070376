//! The template of a book's messages.

mod update;

use std::path::Path;
use std::sync::Arc;

use book::{Book, Node};
use rustc_hash::FxHashMap;

use crate::its::{RuleFile, Rules};
use crate::po::write::{CREDITS, OWN_CONTEXT, field};
use crate::po::{NAME_END, NAME_START};
use crate::units;

/// No date is in it, so that the same book gives the same file.
const HEADER: &str = "Project-Id-Version: PACKAGE VERSION\nPO-Revision-Date: YEAR-MO-DA HO:MI+ZONE\n\
    Last-Translator: FULL NAME <EMAIL@ADDRESS>\nLanguage-Team: LANGUAGE <LL@li.org>\nLanguage: \n\
    MIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: 8bit\n";
/// Starts the comment that names a message's element. Translators' tools know it in this form.
const PATH_COMMENT: &str = "(itstool) path: ";
const CREDITS_NOTE: &str = "One translator on each line, as NAME <EMAIL>, YEAR, YEAR";
const RESOURCE_NOTE: &str =
    "This message changes when the file does. Its translation is not used, so any will do.";

/// The messages of some books.
#[derive(Default)]
pub struct Template {
    messages: Vec<Message>,
    numbers: FxHashMap<(Option<String>, String), usize>,
}

#[derive(Default)]
struct Message {
    context: Option<String>,
    id: String,
    notes: Vec<String>,
    references: Vec<String>,
    preserves_space: bool,
}

/// `name` gives a file's name as the references are to have it.
pub fn extract(
    books: &[Arc<Book>],
    given: &[RuleFile],
    name: &dyn Fn(&Path) -> String,
) -> Template {
    let mut template = Template::default();
    for book in books {
        let rules = Rules::new(book, given);
        if rules.flavour.holder_of_credits(book).is_some() {
            template.message(Some(OWN_CONTEXT), CREDITS).note(CREDITS_NOTE);
        }
        let cut = units::as_itstool_does(book, &rules);
        let mut resources = cut.resources.into_iter().peekable();
        for index in 0..=cut.units.len() {
            while let Some((_, element)) = resources.next_if(|&(before, _)| before == index) {
                let id = resource_id(element, rules.flavour.resource(element).unwrap_or_default());
                template
                    .message(Some(OWN_CONTEXT), &id)
                    .found_at(element, name)
                    .note(RESOURCE_NOTE);
            }
            let Some(unit) = cut.units.get(index) else { break };
            let message = template.message(unit.context, &unit.id).found_at(unit.parent, name);
            message.preserves_space |= unit.preserves_space;
            if let Some(note) = rules.note(unit.parent) {
                message.note(note);
            }
        }
    }
    template
}

fn resource_id(element: Node<'_>, reference: &str) -> String {
    let book = element.book();
    let read = |from| book.read_bytes(book.locate(from, reference).ok()?).ok();
    let bytes = read(book.main_file()).or_else(|| read(element.head().file));
    let digest = bytes.map_or("__failed__".to_owned(), |it| format!("{:x}", md5::compute(it)));
    let mut id = String::new();
    markup::xml::write::push_text(&mut id, &format!("external ref='{reference}' md5='{digest}'"));
    id
}

impl Message {
    fn note(&mut self, text: &str) -> &mut Message {
        let text = markup::chars::collapse(text);
        if !self.notes.contains(&text) {
            self.notes.push(text);
        }
        self
    }

    fn found_at(&mut self, element: Node<'_>, name: &dyn Fn(&Path) -> String) -> &mut Message {
        let book = element.book();
        let place = element.head();
        let line =
            book.source(place.file).map_or(0, |it| it.lines().line_of(place.span.start as usize))
                + 1;
        let name = name(&book.path(place.file)).replace(['\n', '\r'], " ");
        let reference = match name.contains(char::is_whitespace) {
            true => format!("{NAME_START}{name}{NAME_END}:{line}"),
            false => format!("{name}:{line}"),
        };
        if self.references.last() != Some(&reference) {
            self.references.push(reference);
        }
        let parent = element.parent().map_or("", Node::name);
        self.note(&format!("{PATH_COMMENT}{parent}/{}", element.name()))
    }

    /// The comments that come from the book.
    fn comments(&self) -> String {
        let notes = self.notes.iter().map(|note| format!("#. {note}\n"));
        notes.chain(self.references.iter().map(|it| format!("#: {it}\n"))).collect()
    }

    fn entry(&self) -> String {
        let flags = if self.preserves_space { "#, no-wrap\n" } else { "" };
        let context = self.context.as_ref().map(|it| field("msgctxt", it)).unwrap_or_default();
        [&self.comments(), flags, &context, &field("msgid", &self.id), &field("msgstr", "")]
            .concat()
    }
}

impl Template {
    fn message(&mut self, context: Option<&str>, id: &str) -> &mut Message {
        let context = context.map(str::to_owned);
        let number =
            *self.numbers.entry((context.clone(), id.to_owned())).or_insert(self.messages.len());
        if number == self.messages.len() {
            self.messages.push(Message { context, id: id.to_owned(), ..Message::default() });
        }
        &mut self.messages[number]
    }

    pub fn message_count(&self) -> usize {
        self.messages.len()
    }

    /// As a new POT file.
    pub fn to_pot(&self) -> String {
        let entries = [header()].into_iter().chain(self.messages.iter().map(Message::entry));
        entries.collect::<Vec<_>>().join("\n")
    }
}

fn header() -> String {
    field("msgid", "") + &field("msgstr", HEADER)
}
