//! What comes before the root of a translated document: the source's own, in UTF-8.

use std::path::Path;

use book::Book;
use markup::{chars, xml};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// Gives how much of the main file it has written.
pub(super) fn write(book: &Book, out: &mut String) -> usize {
    out.push_str(DECLARATION);
    let doctype = book.doctype().filter(|doctype| doctype.head.file == book.main_file());
    let Some((doctype, source)) = doctype.zip(book.source(book.main_file())) else { return 0 };
    let start = xml::declaration(&source.text, false, &mut Vec::new()).end;
    let prolog = source.text.get(start..doctype.end).unwrap_or_default();
    out.extend([&prolog.trim_start().replace("\r\n", "\n"), "\n"]);
    doctype.end
}

/// The text between the quotes at `at`, and the end of those.
fn literal(text: &str, at: usize) -> Option<(&str, usize)> {
    let quote = text[at..].chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let length = text[at + 1..].find(quote)?;
    Some((&text[at + 1..at + 1 + length], at + length + 2))
}

/// A translated document for another folder, from which its DOCTYPE still leads to the same files.
pub(crate) fn with_paths_from(folder: &Path, document: &str, book: &Book) -> String {
    let mut prolog = String::new();
    write(book, &mut prolog);
    let mut out = String::new();
    let mut copied = 0;
    for (at, keyword) in prolog.match_indices(['S', 'P']) {
        let after = |end: usize| literal(&prolog, chars::skip_space(&prolog, end));
        let system_id = match (keyword, prolog.get(at..at + "SYSTEM".len())) {
            ("S", Some(word @ "SYSTEM")) => after(at + word.len()),
            ("P", Some(word @ "PUBLIC")) => after(at + word.len()).and_then(|(_, end)| after(end)),
            _ => None,
        };
        let Some((name, end)) = system_id.filter(|_| at >= copied) else { continue };
        let is_relative = !name.contains(':') && !name.starts_with('/');
        let file =
            book.locate(book.main_file(), name).ok().filter(|&it| is_relative && book.exists(it));
        if let Some(file) = file {
            out.push_str(&prolog[copied..end - 1 - name.len()]);
            out.push_str(&book::escape_path(&book::relative_path(folder, &book.path(file))));
            copied = end - 1;
        }
    }
    out + &document[copied..]
}
