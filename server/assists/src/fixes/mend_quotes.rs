//! Puts an attribute's value in a pair of straight quotes.

use markup::{Diagnostic, chars};

use crate::action::Action;
use crate::site::Site;

const QUOTES: [char; 8] = ['"', '\'', '“', '”', '‘', '’', '„', '`'];

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let (text, faulty) = (site.text(), site.selected());
    let unclosed = faulty.starts_with(['"', '\'']);
    let start = if unclosed {
        site.start
    } else {
        chars::skip_space(text, site.start + faulty.find('=')? + 1)
    };
    // A value with spaces runs on to the quote that closes it.
    let rest = text[site.end..].split(['<', '>', '=', '\n']).next().unwrap_or_default();
    let closing = rest.match_indices(QUOTES).next().map(|(at, quote)| site.end + at + quote.len());
    let slash = (site.is_sgml() && !unclosed)
        .then(|| text[site.end..].find([' ', '\n', '\r', '>']))
        .flatten();
    let ends = closing.into_iter().chain(slash.map(|length| site.end + length)).chain([site.end]);
    // The scanner takes the last `/` of a URL for that of `/>`.
    let ends = ends.chain(text[site.end..].starts_with("/>").then_some(site.end + 1));
    let quote = |end: usize| {
        let value = text.get(start..end)?.trim_matches(QUOTES);
        let mark =
            if (unclosed && faulty.starts_with('\'')) || value.contains('"') { '\'' } else { '"' };
        Some(
            Action::fix(
                "Mend the quotes",
                [site.replace(start..end, format!("{mark}{value}{mark}"))],
            )
            .preferred(),
        )
    };
    Some(ends.filter_map(quote).collect())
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
