//! JSON as editors write it, which is not always Unicode.

use serde_json::Value;

const ESCAPE_BYTES: usize = r"\u0000".len();

/// Bytes that are not UTF-8 and halves of surrogate pairs become U+FFFD. To drop the message
/// instead would leave our copy of a buffer out of step for good.
pub fn parse(body: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body))))
}

/// Brings the lines and columns in `params` into the protocol's range, for the same reason.
pub fn clamp_positions(params: &mut Value) {
    match params {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(members) => {
            for (key, value) in members {
                let is_coordinate = key == "line" || key == "character";
                match value.as_f64() {
                    Some(number) if is_coordinate => *value = (number as u32).into(),
                    _ => clamp_positions(value),
                }
            }
        }
        _ => {}
    }
}

fn without_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    while let Some(at) = json.find('\\') {
        let escape = &json[at..];
        let (kept, length) = match (unit(escape), escape.get(ESCAPE_BYTES..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => {
                (&escape[..2 * ESCAPE_BYTES], 2 * ESCAPE_BYTES)
            }
            (Some(0xD800..=0xDFFF), _) => ("\u{FFFD}", ESCAPE_BYTES),
            _ if escape.starts_with("\\\\") => (&escape[..2], 2),
            _ => (&escape[..1], 1),
        };
        mended.extend([&json[..at], kept]);
        json = &escape[length..];
    }
    mended + json
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_is_not_unicode_is_replaced() {
        let parsed = super::parse(b"\"\\ud83d|\\ud83d\\ude00|\\\\ud83d|\\ude00|\xE9\"").unwrap();
        assert_eq!(parsed, "\u{FFFD}|😀|\\ud83d|\u{FFFD}|\u{FFFD}");
    }
}
