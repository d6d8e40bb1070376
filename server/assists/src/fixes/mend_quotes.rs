//! Puts an attribute's value in a pair of straight quotes.

use markup::{Diagnostic, chars};

use crate::action::Action;
use crate::site::Site;

const QUOTES: [char; 8] = ['"', '\'', '“', '”', '‘', '’', '„', '`'];

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let text = site.text();
    let faulty = site.selected();
    let unclosed = faulty.starts_with(['"', '\'']);
    let start = if unclosed {
        site.start
    } else {
        chars::skip_space(text, site.start + faulty.find('=')? + 1)
    };
    // A value with spaces runs on to the quote that closes it.
    let rest = text[site.end..].split(['<', '>', '=', '\n']).next().unwrap_or_default();
    let closing = rest.match_indices(QUOTES).next().map(|(at, quote)| site.end + at + quote.len());
    let mut ends = Vec::from_iter(closing);
    // SGML ends an unquoted value at its first `/`.
    if site.is_sgml() && !unclosed {
        ends.extend(text[site.end..].find([' ', '\n', '\r', '>']).map(|length| site.end + length));
    }
    ends.push(site.end);
    // The scanner takes the last `/` of a URL for that of `/>`.
    if text[site.end..].starts_with("/>") {
        ends.push(site.end + 1);
    }
    let quote = |end: usize| {
        let value = text.get(start..end)?.trim_matches(QUOTES);
        let opens_with_apostrophe = faulty.starts_with('\'');
        let mark = if opens_with_apostrophe || value.contains('"') { '\'' } else { '"' };
        let edit = site.replace(start..end, format!("{mark}{value}{mark}"));
        Some(Action::fix("Mend the quotes", [edit]).preferred())
    };
    Some(ends.into_iter().filter_map(quote).collect())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn mends_quotes() {
        let cases = [
            (XML, "<para><ulink url='http://example.org/>a</ulink></para>"),
            (XML, "<para id=a>b</para>"),
            (XML, "<para id=\"a>b</para>"),
            (XML, "<para role=“a b”>c</para>"),
            (XML, "<para role=\"a' id=\"b\">c</para>"),
            (SGML, "<para><ulink url=http://example.org/a>b</ulink></para>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Mend the quotes: <para><ulink url='http://example.org/'>a</ulink></para>
                Mend the quotes: <para id="a">b</para>
                Mend the quotes: <para id="a">b</para>
                Mend the quotes: <para role="a b">c</para>
                Mend the quotes: <para role="a" id="b">c</para>
                Mend the quotes: <para><ulink url="http://example.org/a">b</ulink></para>
            "#]],
        );
    }
}
