//! Renaming one element, in both its tags.

use book::{Book, Node};
use markup::{Diagnostic, Edit, Location, Severity, Span, chars, wording};

use crate::parsed::Parsed;

/// The names in an element's tags, as far as this file has them. SGML may leave either out.
fn written_names(parsed: &Parsed<'_>, element: Node<'_>) -> Vec<Span> {
    let name = |(tag, opener): (Option<Location>, &str)| {
        let tag = tag.filter(|tag| tag.file == parsed.file)?;
        let start = tag.span.start as usize + opener.len();
        let is_written = tag.span.of(parsed.text).starts_with(opener);
        is_written.then(|| Span::new(start, chars::name_end(parsed.text, start)))
    };
    let tags = [(Some(element.start_tag()), "<"), (element.end_tag(), "</")];
    tags.into_iter().filter_map(name).filter(|name| !name.is_empty()).collect()
}

fn names_at(parsed: &Parsed<'_>, offset: usize) -> Option<Vec<Span>> {
    let element = parsed.book.element_at(parsed.file, offset).filter(|it| !it.is_from_entity())?;
    Some(written_names(parsed, element)).filter(|all| all.iter().any(|name| name.touches(offset)))
}

pub fn name_at(parsed: &Parsed<'_>, offset: usize) -> Option<Span> {
    names_at(parsed, offset)?.into_iter().find(|name| name.touches(offset))
}

fn errors(book: &Book) -> Vec<Diagnostic> {
    let mut all = book.diagnostics();
    all.retain(|diagnostic| diagnostic.severity == Severity::Error);
    all
}

/// Refuses a name that would add an error to the book.
pub fn rename(parsed: &Parsed<'_>, offset: usize, name: &str) -> Result<Vec<Edit>, String> {
    let names = names_at(parsed, offset).ok_or("There is no id, entity or tag here to rename.")?;
    let shown = wording::excerpt(name);
    if name.is_empty() || chars::name_end(name, 0) != name.len() {
        return Err(format!("`{shown}` is not a valid name for an element."));
    }
    let edit = |span| Edit::replace(Location { file: parsed.file, span }, name);
    let edits: Vec<_> = names.into_iter().map(edit).collect();
    let before = errors(parsed.book);
    let after = parsed.book.after(&edits, &[]).map(|book| errors(&book)).unwrap_or_default();
    let is_new = |error: &&Diagnostic| before.iter().all(|old| old.message != error.message);
    match after.iter().find(is_new).or(after.first()) {
        Some(error) if after.len() > before.len() => Err(format!(
            "The element cannot become `<{shown}>`: {}.",
            error.message.trim_end_matches('?')
        )),
        _ => Ok(edits),
    }
}
