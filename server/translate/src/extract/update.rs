//! Writing a template over an existing file, with nothing lost that a person wrote there.

use super::{CREDITS_NOTE, Message, RESOURCE_NOTE, Template, header};
use crate::po::{Entry, Po};

impl Template {
    /// The text of `old` with these messages. Its header, comments, flags and translations stay. An
    /// entry that the book has no more becomes obsolete, unless it had nothing of its own.
    pub fn merged_into(&self, old: &Po) -> String {
        let mut kept: Vec<Option<&Entry>> = vec![None; self.messages.len()];
        let mut head = None;
        let mut rest = Vec::new();
        // An obsolete entry returns only if there is no living one.
        let (obsolete, living): (Vec<_>, Vec<_>) =
            old.entries.iter().partition(|it| it.is_obsolete);
        for entry in living.into_iter().chain(obsolete) {
            let key = (entry.msgctxt().map(str::to_owned), entry.msgid().to_owned());
            let number = self.numbers.get(&key).filter(|_| !entry.is_malformed && !entry.is_plural);
            match number.map(|&number| &mut kept[number]) {
                Some(place @ None) => *place = Some(entry),
                _ if entry.is_header() && head.is_none() => {
                    head = Some(lines(old, entry).collect())
                }
                _ => rest.push(entry),
            }
        }
        rest.sort_by_key(|entry| entry.span);
        let rest = rest.into_iter().filter_map(|entry| retired(old, entry));
        let messages = self.messages.iter().zip(kept).map(|(message, entry)| match entry {
            Some(entry) => refreshed(old, entry, message),
            None => message.entry(),
        });
        let entries: Vec<_> =
            [head.unwrap_or_else(header)].into_iter().chain(messages).chain(rest).collect();
        entries.join("\n").replace('\n', old.source().line_end())
    }
}

/// Each with `\n` at its end.
fn lines(po: &Po, entry: &Entry) -> impl Iterator<Item = String> {
    let lines = po.lines_of(entry).map(str::trim_ascii);
    lines.filter(|line| !line.is_empty()).map(|line| format!("{line}\n"))
}

/// Whether a comment is one that each extraction makes anew.
fn is_generated(line: &str) -> bool {
    let note = line.strip_prefix("#.").map(str::trim);
    line.starts_with("#:")
        || note.is_some_and(|it| {
            it.starts_with("(itstool) ") || it == CREDITS_NOTE || it == RESOURCE_NOTE
        })
}

fn refreshed(po: &Po, entry: &Entry, message: &Message) -> String {
    let comments = message.comments();
    let is_own = |line: &String| !is_generated(line) && !comments.contains(line.as_str());
    let revived = |line: String| match line.strip_prefix("#~") {
        Some(previous) if previous.starts_with('|') => format!("#{previous}"),
        Some(code) if code.trim_start().starts_with(['m', '"']) => code.trim_start().to_owned(),
        _ => line,
    };
    let own = lines(po, entry).filter(is_own).map(revived);
    let is_note =
        |line: &String| line.starts_with('#') && !line.starts_with("#,") && !line.starts_with("#|");
    let (notes, code): (Vec<_>, Vec<_>) = own.partition(is_note);
    [notes.concat(), comments, code.concat()].concat()
}

/// An entry that the book does not have, as an obsolete one. `None` if nothing would be lost.
fn retired(po: &Po, entry: &Entry) -> Option<String> {
    if entry.is_obsolete || entry.id.is_none() {
        return Some(lines(po, entry).collect());
    }
    let own: Vec<_> = lines(po, entry).filter(|line| !is_generated(line)).collect();
    let has_comment = own.iter().any(|line| line.starts_with('#') && !line.starts_with("#,"));
    let obsolete = |line: &String| match line.strip_prefix('#') {
        Some(previous) if previous.starts_with('|') => format!("#~{previous}"),
        Some(_) => line.clone(),
        None => format!("#~ {line}"),
    };
    (has_comment || entry.is_plural || !entry.msgstr().is_empty())
        .then(|| own.iter().map(obsolete).collect())
}
