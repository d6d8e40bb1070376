//! Writing XML, so that any text stays text.

use crate::chars;

/// U+2400, the picture of NUL. Those of the other control characters follow it in order.
const CONTROL_PICTURES: u32 = 0x2400;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Text,
    Attribute,
}

/// Appends character data.
pub fn push_text(out: &mut String, text: &str) {
    push_escaped(out, text, Context::Text);
}

/// Appends ` name="value"`.
pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value, Context::Attribute);
    out.push('"');
}

fn push_escaped(out: &mut String, text: &str, context: Context) {
    let in_attribute = context == Context::Attribute;
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '\r' => out.push_str("&#13;"),
            '"' if in_attribute => out.push_str("&quot;"),
            '\n' if in_attribute => out.push_str("&#10;"),
            '\t' if in_attribute => out.push_str("&#9;"),
            // SGML text can hold what XML cannot. The control pictures keep it visible.
            '\0'..='\x1F' if !chars::is_char(c) => {
                out.extend(char::from_u32(CONTROL_PICTURES + u32::from(c)))
            }
            '\u{FFFE}' | '\u{FFFF}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(c),
        }
    }
}

/// Appends a comment, parting the dashes that SGML allows in one and XML does not.
pub fn push_comment(out: &mut String, text: &str) {
    out.push_str("<!--");
    let mut characters = text.chars().map(|c| if chars::is_char(c) { c } else { ' ' }).peekable();
    while let Some(c) = characters.next() {
        out.push(c);
        if c == '-' && characters.peek().is_none_or(|next| *next == '-') {
            out.push(' ');
        }
    }
    out.push_str("-->");
}

/// Appends an instruction. One that only SGML allows becomes a comment.
pub fn push_instruction(out: &mut String, text: &str) {
    let text = text.strip_suffix('?').unwrap_or(text);
    let target = text.split(|c: char| c.is_ascii_whitespace()).next().unwrap_or_default();
    let is_valid_target = chars::is_ncname(target) && !target.eq_ignore_ascii_case("xml");
    let is_valid_text = !text.contains("?>") && text.chars().all(chars::is_char);
    if is_valid_target && is_valid_text {
        out.extend(["<?", text, "?>"]);
    } else {
        push_comment(out, &format!("?{text}"));
    }
}
