//! UTF-16 positions and edits, as a client works them out. Lines end in LF or CRLF.

use serde_json::{Value, json};

pub fn position_of(text: &str, offset: usize) -> Value {
    let before = &text[..offset];
    let line = before.matches('\n').count();
    let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": line, "character": character })
}

/// Panics if the position is not in the text.
pub fn offset_of(text: &str, position: &Value) -> usize {
    let line = position["line"].as_u64().unwrap() as usize;
    let character = position["character"].as_u64().unwrap() as usize;
    let mut offset: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let mut units = 0;
    for c in text[offset..].chars().take_while(|&c| c != '\n') {
        if units >= character {
            break;
        }
        units += c.len_utf16();
        offset += c.len_utf8();
    }
    let has_line = line <= text.matches('\n').count();
    assert!(has_line && units == character, "{position} is not in {text:?}");
    offset
}

/// `text` after a list of `TextEdit`s.
pub fn apply_edits(text: &str, edits: &Value) -> String {
    let span = |edit: &Value| {
        offset_of(text, &edit["range"]["start"])..offset_of(text, &edit["range"]["end"])
    };
    let mut edits: Vec<_> = edits.as_array().unwrap().iter().collect();
    edits.sort_by_key(|edit| span(edit).start);
    let mut result = text.to_owned();
    for edit in edits.iter().rev() {
        result.replace_range(span(edit), edit["newText"].as_str().unwrap());
    }
    result
}
