//! Suggestions for misspelt names.

/// The candidate that `word` is most likely a slip for. Ties go to the alphabetically first.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = match word.len() {
        0 | 129.. => return None,
        1..=2 => 0,
        3..=5 => 1,
        6..=11 => 2,
        _ => 3,
    };
    let lower = word.to_ascii_lowercase();
    let letters = letter_set(word);
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len().abs_diff(word.len()) <= allowed)
        // One slip adds at most one letter and removes at most one, which rules out most candidates cheaply.
        .filter(|candidate| (letter_set(candidate) ^ letters).count_ones() as usize <= 2 * allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

fn letter_set(word: &str) -> u64 {
    word.bytes()
        .filter(u8::is_ascii)
        .fold(0, |set, byte| set | 1 << (byte.to_ascii_uppercase() % 64))
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_slips_and_not_other_words() {
        let names = ["para", "part", "title", "emphasis"];
        assert_eq!(nearest("prara", names), Some("para"));
        assert_eq!(nearest("TITLE", names), Some("title"));
        assert_eq!(nearest("emhpasis", names), Some("emphasis"));
        assert_eq!(nearest("blink", names), None);
    }
}
