//! The parts of a PO file that we write.

/// The `msgctxt` of the messages that are not text of the book.
pub(crate) const OWN_CONTEXT: &str = "_";
pub(crate) const CREDITS: &str = "translator-credits";

/// A text as it is written between quotes.
pub(crate) fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '\\' | '"' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\r' => out.push_str("\\r"),
            _ => out.push(c),
        }
    }
    out
}

/// A keyword and its text, with a string for each line of that.
pub(crate) fn field(keyword: &str, text: &str) -> String {
    let quoted = |line: &str| format!("\"{}\"\n", escaped(line));
    if text.contains('\n') {
        let lines: String = text.split_inclusive('\n').map(quoted).collect();
        format!("{keyword} \"\"\n{lines}")
    } else {
        format!("{keyword} {}", quoted(text))
    }
}
