//! What is written just before and after a place.

use markup::chars;

/// A word or a tag is sought no further than this from the place.
const REACH: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Surroundings<'a> {
    /// A word with its punctuation, or the opening of a tag, as in `</title`.
    pub before: &'a str,
    pub after: &'a str,
    pub starts_line: bool,
}

fn tag_opening(text: &str) -> &str {
    let name = if text.starts_with("</") { "</".len() } else { "<".len() };
    &text[..chars::name_end(text, name)]
}

impl<'a> Surroundings<'a> {
    pub fn between(before: &'a str, after: &'a str) -> Surroundings<'a> {
        let before = &before[before.floor_char_boundary(before.len().saturating_sub(REACH))..];
        let after = after[..after.floor_char_boundary(REACH)].trim_ascii_start();
        let line = before.trim_end_matches([' ', '\t']);
        let before = line.trim_ascii_end();
        let ends_word = |c: char| c.is_ascii_whitespace() || c == '<' || c == '>';
        Surroundings {
            before: match before.strip_suffix('>').and_then(|tag| tag.rfind('<')) {
                Some(start) => tag_opening(&before[start..]),
                None => before.rsplit(ends_word).next().unwrap_or_default(),
            },
            after: match after.starts_with('<') {
                true => tag_opening(after),
                false => after.split(ends_word).next().unwrap_or_default(),
            },
            starts_line: line.len() > before.len(),
        }
    }

    pub fn follows_word(self) -> bool {
        !self.before.is_empty() && !self.before.starts_with('<')
    }

    pub fn is_in_sentence(self) -> bool {
        self.follows_word() && !self.starts_line
    }
}
