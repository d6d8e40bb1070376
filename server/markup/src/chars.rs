//! Character classes of XML 1.0, fifth edition, section 2.

#[inline]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

#[inline]
pub fn is_blank(text: &str) -> bool {
    text.bytes().all(is_space)
}

/// The offset of the first byte from `at` on that is not white space.
#[inline]
pub fn skip_space(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    while at < bytes.len() && is_space(bytes[at]) {
        at += 1;
    }
    at
}

/// `text` with each run of white space as one space, and none at its ends.
pub fn collapse(text: &str) -> String {
    let mut collapsed = String::with_capacity(text.len());
    for word in text.split_ascii_whitespace() {
        if !collapsed.is_empty() {
            collapsed.push(' ');
        }
        collapsed.push_str(word);
    }
    collapsed
}

pub fn is_char(c: char) -> bool {
    !matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

#[inline]
pub fn is_name_start(c: char) -> bool {
    matches!(c, 'a'..='z' | 'A'..='Z' | ':' | '_'
        | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}'
        | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}'
        | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

pub fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}'
            | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

static ASCII_NAME_CHARS: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b':' | b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// The end of the run of name characters that starts at `at`.
#[inline]
pub fn token_end(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    while let Some(&byte) = bytes.get(at) {
        if !ASCII_NAME_CHARS[byte as usize] {
            return if byte.is_ascii() { at } else { wide_token_end(text, at) };
        }
        at += 1;
    }
    at
}

#[cold]
fn wide_token_end(text: &str, at: usize) -> usize {
    text[at..].find(|c| !is_name_char(c)).map_or(text.len(), |length| at + length)
}

#[inline]
pub fn starts_name(text: &str, at: usize) -> bool {
    #[cold]
    fn by_character(text: &str) -> bool {
        text.starts_with(is_name_start)
    }
    text.as_bytes()
        .get(at)
        .is_some_and(|byte| byte.is_ascii_alphabetic() || by_character(&text[at..]))
}

/// The end of the name that starts at `at`, or `at` if none does.
#[inline]
pub fn name_end(text: &str, at: usize) -> usize {
    if starts_name(text, at) { token_end(text, at) } else { at }
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_end(text, 0) == text.len()
}

pub fn is_token(text: &str) -> bool {
    !text.is_empty() && token_end(text, 0) == text.len()
}

/// A name without a colon, as Namespaces in XML wants for ids, entities and prefixes.
pub fn is_ncname(text: &str) -> bool {
    is_name(text) && !text.contains(':')
}

/// The characters of `text` that XML forbids everywhere, with their offsets.
pub(crate) fn illegal_characters(text: &str) -> impl Iterator<Item = (usize, char)> {
    // Without branches, so that it is vectorised. 0xEF starts U+FFFE and U+FFFF.
    let suspect = |b: u8| (b < 0x20) & (b != b'\n') & (b != b'\t') & (b != b'\r') | (b == 0xEF);
    let any = text.bytes().fold(false, |found, byte| found | suspect(byte));
    let searched = if any { text } else { "" };
    searched.char_indices().filter(|(_, c)| !is_char(*c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_follow_the_fifth_edition() {
        assert!(is_name("résumé-1") && is_name("章") && is_name("_a:b"));
        assert!(!is_name("1a") && !is_name("") && !is_name("a b") && !is_name("a×b"));
        assert!(is_token("1a") && !is_ncname("a:b"));
    }

    #[test]
    fn finds_forbidden_characters() {
        let found: Vec<_> = illegal_characters("a\tb\u{c}\u{FFFD}\u{FFFF}").collect();
        assert_eq!(found, [(3, '\u{c}'), (7, '\u{FFFF}')]);
    }
}
