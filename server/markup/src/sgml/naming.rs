//! The characters of names, which an SGML declaration may add to (ISO 8879, clause 13.4.5, and its
//! annex J).

use crate::chars::skip_space;

/// What a declaration can add here. Most other punctuation makes up delimiters.
const OPTIONAL: [u8; 6] = *b"_:$@^~";

/// The default is the reference syntax: a letter, then letters, digits, `-` or `.`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Naming {
    /// A bit for each of `OPTIONAL`.
    first: u8,
    later: u8,
}

fn bit(byte: u8) -> u8 {
    OPTIONAL.iter().position(|&optional| optional == byte).map_or(0, |index| 1 << index)
}

impl Naming {
    /// Reads the `NAMING` clause of an SGML declaration.
    pub fn declared_in(declaration: &str) -> Naming {
        let mut naming = Naming::default();
        let mut list = None;
        for parameter in parameters(declaration) {
            match parameter.to_ascii_uppercase().as_str() {
                "LCNMSTRT" | "UCNMSTRT" | "NAMESTRT" => list = Some(&mut naming.first),
                "LCNMCHAR" | "UCNMCHAR" | "NAMECHAR" => list = Some(&mut naming.later),
                "NAMECASE" => break,
                _ => {
                    let listed = OPTIONAL.into_iter().filter(|&byte| lists(parameter, byte));
                    if let Some(bits) = &mut list {
                        **bits |= listed.map(bit).sum::<u8>();
                    }
                }
            }
        }
        naming.later |= naming.first;
        naming
    }

    #[inline]
    pub fn starts_name(self, byte: u8) -> bool {
        byte.is_ascii_alphabetic() || (self.first != 0 && self.first & bit(byte) != 0)
    }

    #[inline]
    pub fn is_name_char(self, byte: u8) -> bool {
        byte.is_ascii_alphanumeric()
            || byte == b'-'
            || byte == b'.'
            || (self.later != 0 && self.later & bit(byte) != 0)
    }

    /// The end of the run of name characters that starts at `at`.
    #[inline]
    pub fn token_end(self, text: &str, at: usize) -> usize {
        at + text.as_bytes()[at..].iter().take_while(|&&byte| self.is_name_char(byte)).count()
    }

    /// The end of the name that starts at `at`, or `at` if none does.
    #[inline]
    pub fn name_end(self, text: &str, at: usize) -> usize {
        if text.as_bytes().get(at).is_some_and(|&byte| self.starts_name(byte)) {
            self.token_end(text, at)
        } else {
            at
        }
    }

    pub fn is_name(self, text: &str) -> bool {
        !text.is_empty() && self.name_end(text, 0) == text.len()
    }

    pub fn is_token(self, text: &str) -> bool {
        !text.is_empty() && self.token_end(text, 0) == text.len()
    }

    /// The name characters, for a message.
    pub fn describe(self) -> String {
        let added = OPTIONAL.into_iter().filter(|&byte| self.is_name_char(byte));
        let added: String = added.map(|byte| format!("`{}`, ", char::from(byte))).collect();
        format!("letters, digits, {added}`-` or `.`")
    }
}

/// The words and literals of a declaration, without its comments.
/// A literal keeps its opening quote.
fn parameters(text: &str) -> impl Iterator<Item = &str> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = skip_space(text, at);
            let rest = &text[start..];
            match rest.chars().next()? {
                '-' if rest.starts_with("--") => at = start + rest[2..].find("--")? + 4,
                quote @ ('"' | '\'') => {
                    at = start + rest[1..].find(quote)? + 2;
                    return Some(&text[start..at - 1]);
                }
                _ => {
                    let word = rest
                        .split(|c: char| c.is_ascii_whitespace() || c == '"' || c == '\'')
                        .next()?;
                    let word = word.split("--").next().filter(|word| !word.is_empty())?;
                    at = start + word.len();
                    return Some(word);
                }
            }
        }
    })
}

/// Whether a literal, a character number or a range of them takes in a character.
fn lists(parameter: &str, byte: u8) -> bool {
    if let Some(literal) = parameter.strip_prefix(['"', '\'']) {
        let number =
            |after: &str| after.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u8>().ok();
        return literal.contains(char::from(byte))
            || literal.split("&#").skip(1).any(|n| number(n) == Some(byte));
    }
    let (first, last) = parameter.split_once('-').unwrap_or((parameter, parameter));
    match (first.parse::<u32>(), last.parse()) {
        (Ok(first), Ok(last)) => (first..=last).contains(&byte.into()),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(declaration: &str) -> Vec<&'static str> {
        let naming = Naming::declared_in(declaration);
        ["a-1.b", "a_b", "_a", "a:b", ":a", "a$", "1a"]
            .into_iter()
            .filter(|name| naming.is_name(name))
            .collect()
    }

    #[test]
    fn only_the_naming_clause_adds_characters() {
        assert_eq!(names("<!SGML 'ISO 8879:1986' DESCSET 0 128 0 -- LCNMCHAR '_' -->"), ["a-1.b"]);
        assert_eq!(
            names("NAMING LCNMSTRT '' lcnmchar--c--\".-_\" NAMECASE GENERAL YES DELIM '$'"),
            ["a-1.b", "a_b"]
        );
        assert_eq!(names("LCNMSTRT '&#95;' LCNMCHAR '&#36'"), ["a-1.b", "a_b", "_a", "a$"]);
        assert_eq!(
            names("NAMESTRT 58 192-214 NAMECHAR 45-46 94-95"),
            ["a-1.b", "a_b", "a:b", ":a"]
        );
        assert_eq!(names("LCNMCHAR '_"), ["a-1.b"]);
    }
}
