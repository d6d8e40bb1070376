//! Suggestions for misspelt names.

/// A longer word is not compared at all.
const MAX_NAME_BYTES: usize = 128;
/// Shorter names are often one edit apart on purpose.
const MIN_SLIP_BYTES: usize = 4;

/// The candidate that `word` is most likely a slip for. Ties go to the alphabetically first.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.is_empty() || word.len() > MAX_NAME_BYTES {
        return None;
    }
    let max_edits = match word.len() {
        1..=2 => 0,
        3..=5 => 1,
        6..=11 => 2,
        _ => 3,
    };
    let lower = word.to_ascii_lowercase();
    let letters = letter_set(word);
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len().abs_diff(word.len()) <= max_edits)
        // One slip adds at most one letter and removes at most one, which rules out most candidates
        // cheaply.
        .filter(|candidate| {
            (letter_set(candidate) ^ letters).count_ones() as usize <= 2 * max_edits
        })
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= max_edits)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Whether two names are so alike that one is probably a typing mistake.
/// Numbered names, such as `fig1` and `fig2`, are not.
pub fn is_slip(word: &str, other: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| !byte.is_ascii_digit())
    }
    let (short, long) = if word.len() <= other.len() { (word, other) } else { (other, word) };
    let is_comparable = (MIN_SLIP_BYTES..=MAX_NAME_BYTES).contains(&long.len());
    if long.len() - short.len() > 1 || !is_comparable {
        return false;
    }
    let a = short.as_bytes();
    let b = long.as_bytes();
    let same = |(x, y): &(&u8, &u8)| x == y;
    let start = a.iter().zip(b).take_while(same).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(same).count();
    let is_one_edit = match (&a[start..a.len() - end], &b[start..b.len() - end]) {
        (_, [] | [_]) => true,
        ([x, y], [p, q]) => x == q && y == p,
        _ => false,
    };
    (is_one_edit || word.eq_ignore_ascii_case(other)) && !letters(word).eq(letters(other))
}

fn letter_set(word: &str) -> u64 {
    word.bytes()
        .filter(u8::is_ascii)
        .fold(0, |set, byte| set | 1 << (byte.to_ascii_uppercase() % 64))
}

#[cfg(test)]
mod tests {
    use super::{is_slip, nearest};

    #[test]
    fn a_slip_is_one_keystroke_away() {
        for slip in ["kettel", "ketle", "kettlee", "kettla", "Kettle"] {
            assert!(is_slip(slip, "kettle"), "{slip}");
        }
        for (word, other) in [
            ("kettle", "kettle"),
            ("fig1", "fig2"),
            ("fig1", "fig12"),
            ("ie", "le"),
            ("nettles", "kettle"),
        ] {
            assert!(!is_slip(word, other), "{word}");
        }
    }

    #[test]
    fn suggests_slips_and_not_other_words() {
        let names = ["para", "part", "title", "emphasis"];
        assert_eq!(nearest("prara", names), Some("para"));
        assert_eq!(nearest("TITLE", names), Some("title"));
        assert_eq!(nearest("emhpasis", names), Some("emphasis"));
        assert_eq!(nearest("blink", names), None);
    }
}
