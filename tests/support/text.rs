//! UTF-16 positions and edits, as a client works them out. Lines end in LF or CRLF.

use serde_json::{Value, json};

pub fn position_of(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

/// Panics if the position is not in the text.
pub fn offset_of(text: &str, position: &Value) -> usize {
    let number = |key: &str| position[key].as_u64().unwrap() as usize;
    let mut offset: usize = text.split_inclusive('\n').take(number("line")).map(str::len).sum();
    let mut units = 0;
    for c in text[offset..].chars().take_while(|&c| c != '\n') {
        if units < number("character") {
            (units, offset) = (units + c.len_utf16(), offset + c.len_utf8());
        }
    }
    assert!(
        units == number("character") && number("line") <= text.matches('\n').count(),
        "{position} is not in {text:?}"
    );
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
    edits
        .iter()
        .rev()
        .for_each(|edit| result.replace_range(span(edit), edit["newText"].as_str().unwrap()));
    result
}
