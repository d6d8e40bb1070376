//! Matching names against what is typed, for completion and for the search of symbols.

/// The grade of a name that has what is typed in one piece, but not at its start.
pub(crate) const PART: u8 = 2;

/// How well a name fits what is typed, from 0 for the best: equal, a prefix, a part, or its letters
/// in order.
pub(crate) fn grade(typed: &str, name: &str) -> Option<u8> {
    let typed = typed.as_bytes();
    let name = name.as_bytes();
    let is_typed = |part: &[u8]| part.eq_ignore_ascii_case(typed);
    if name.get(..typed.len()).is_some_and(is_typed) {
        return Some(u8::from(name != typed));
    }
    let find = |from: usize, wanted: &u8| {
        Some(
            from + 1
                + memchr::memchr2(
                    wanted.to_ascii_lowercase(),
                    wanted.to_ascii_uppercase(),
                    &name[from..],
                )?,
        )
    };
    typed.iter().try_fold(0, find)?;
    Some(if name.windows(typed.len()).any(is_typed) { PART } else { PART + 1 })
}
