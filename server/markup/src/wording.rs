//! Phrases that messages share.

/// "a", "a or b", "a, b or c"; past `max` items, "a, b or another".
pub fn alternatives(items: impl IntoIterator<Item = String>, max: usize) -> String {
    let mut items: Vec<String> = items.into_iter().take(max + 1).collect();
    if let Some(surplus) = items.get_mut(max) {
        *surplus = "another".to_owned();
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} or {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A user's text, on one line and short enough to quote.
pub fn excerpt(text: &str) -> String {
    const MAX_CHARACTERS: usize = 80;
    let mut short: String =
        text.chars().take(MAX_CHARACTERS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(MAX_CHARACTERS).is_some() {
        short.push('…');
    }
    short
}

/// "1 entity", "2 entities".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// "a", "a and b", "a, b and c"; past `max` items, "a, b and 7 more".
pub fn listed(mut items: Vec<String>, max: usize) -> String {
    if items.len() > max {
        let rest = items.split_off(max - 1);
        items.push(format!("{} more", rest.len()));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// With its first letter in upper case.
pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::alternatives;

    #[test]
    fn lists_stay_short() {
        let list =
            |n: usize| alternatives(["a", "b", "c", "d"].map(String::from).into_iter().take(n), 3);
        assert_eq!(
            [list(1), list(2), list(3), list(4)],
            ["a", "a or b", "a, b or c", "a, b, c or another"]
        );
    }
}
