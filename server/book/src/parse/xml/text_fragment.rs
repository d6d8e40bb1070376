//! The part of a plain text that a fragment identifier chooses (RFC 5147).

pub(super) struct Fragment<'a> {
    pub text: &'a str,
    /// It came with an integrity check that was not made.
    pub is_unverified: bool,
}

#[derive(Debug, PartialEq)]
pub(super) enum FragmentError {
    /// Neither `line=` nor `char=`. Some processors have schemes of their own.
    UnknownScheme,
    Malformed,
    Backwards,
    /// The text has this many characters, which is not what `length=` says.
    Length(usize),
}

/// `text` has no CR LF left, since that counts as one character (section 4.1).
pub(super) fn select<'a>(text: &'a str, fragid: &str) -> Result<Fragment<'a>, FragmentError> {
    let mut parts = fragid.split(';').map(str::trim);
    let first = parts.next().unwrap_or_default();
    let (scheme, range) = first.split_once('=').unwrap_or((first, ""));
    let offset = match scheme.trim() {
        "line" => line_offset,
        "char" => char_offset,
        _ => return Err(FragmentError::UnknownScheme),
    };
    let (start, end) = match range.split_once(',') {
        None => (number(range)?, number(range)?),
        Some(("", end)) => (0, number(end)?),
        Some((start, "")) => (number(start)?, usize::MAX),
        Some((start, end)) => (number(start)?, number(end)?),
    };
    if start > end {
        return Err(FragmentError::Backwards);
    }
    let mut is_unverified = false;
    for check in parts {
        let (check, charset) = check.split_once(',').unwrap_or((check, "UTF-8"));
        match check.split_once('=').ok_or(FragmentError::Malformed)? {
            ("length", length) if charset.eq_ignore_ascii_case("UTF-8") => {
                let actual = text.chars().count();
                if number(length)? != actual {
                    return Err(FragmentError::Length(actual));
                }
            }
            _ => is_unverified = true,
        }
    }
    Ok(Fragment { text: &text[offset(text, start)..offset(text, end)], is_unverified })
}

fn number(digits: &str) -> Result<usize, FragmentError> {
    let digits = digits.trim();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(FragmentError::Malformed);
    }
    // Any position past the end stands for the end (section 4.2).
    Ok(digits.parse().unwrap_or(usize::MAX))
}

fn char_offset(text: &str, position: usize) -> usize {
    text.char_indices().nth(position).map_or(text.len(), |(at, _)| at)
}

fn line_offset(text: &str, position: usize) -> usize {
    let after_line_ends = text.match_indices(['\n', '\r']).map(|(at, _)| at + 1);
    [0].into_iter().chain(after_line_ends).nth(position).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::FragmentError::*;

    #[test]
    fn positions_lie_between_lines_and_characters() {
        let cases = [
            ("line=1,2", Ok("b\n")),
            ("line=,1", Ok("é\n")),
            ("line=2,", Ok("c")),
            ("line=1", Ok("")),
            ("line=2,99999999999999999999999", Ok("c")),
            ("char=1,3", Ok("\nb")),
            ("char=,1;length=5", Ok("é")),
            ("char=,1;length=6,utf-8", Err(Length(5))),
            ("line=2,1", Err(Backwards)),
            ("line=,", Err(Malformed)),
            ("line=1-2", Err(Malformed)),
            ("search=/b/", Err(UnknownScheme)),
        ];
        for (fragid, expected) in cases {
            assert_eq!(super::select("é\nb\nc", fragid).map(|it| it.text), expected, "{fragid}");
        }
    }
}
