//! Replaces a phrase with the entity that stands for it.

use std::ops::Range;

use crate::action::Action;
use crate::site::Site;

/// The longest phrases win.
const MAX_OFFERED: usize = 3;

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let text = site.text();
    let dtd = site.book.dtd_of(site.file);
    let key = match site.selected().trim_ascii() {
        "" => {
            let start = text[..site.start].trim_end_matches(char::is_alphanumeric).len();
            start..text.len() - text[site.start..].trim_start_matches(char::is_alphanumeric).len()
        }
        _ => markup::chars::skip_space(text, site.start)..site.back_over_space(site.end),
    };
    let word = text.get(key.clone()).filter(|word| word.len() > 1)?;
    let own = dtd.entities().filter(|entity| entity.declared.is_some());
    let mut found: Vec<_> = own
        .filter_map(|entity| Some((phrase_at(text, &key, word, entity.text()?)?, &entity.name)))
        .collect();
    found.retain(|(range, _)| site.is_in_content(range.start) && site.is_in_content(range.end));
    found.sort_by_key(|(range, name)| (std::cmp::Reverse(range.len()), name.len(), *name));
    let replace = |(range, name)| {
        Action::rewrite(
            format!("Replace with &{name};"),
            [site.replace(range, format!("&{name};"))],
        )
    };
    Some(found.into_iter().take(MAX_OFFERED).map(replace).collect())
}

/// Where `phrase` stands in `text` as whole words, if that is around `key`, whose text is `word`.
fn phrase_at(text: &str, key: &Range<usize>, word: &str, phrase: &str) -> Option<Range<usize>> {
    let around = |(offset, _): (usize, &str)| {
        let start = key.start.checked_sub(offset)?;
        let range = start..start + phrase.len();
        (text.get(range.clone())? == phrase).then_some(range)
    };
    // `contains` rejects the many other entities faster than `match_indices` does.
    if !phrase.contains(word) {
        return None;
    }
    let range = phrase.match_indices(word).find_map(around)?;
    let joins = |left: &str, right: &str| {
        left.ends_with(char::is_alphanumeric) && right.starts_with(char::is_alphanumeric)
    };
    (!joins(&text[..range.start], phrase) && !joins(phrase, &text[range.end..])).then_some(range)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn finds_whole_phrases() {
        let cases = [
            (
                FILES,
                "<!DOCTYPE para $DOCTYPE [<!ENTITY os '<productname>Free BSD</productname>'>]>\n\
                 <para><productname>Free B$0SD</productname></para>",
            ),
            (FILES, "<!DOCTYPE para $DOCTYPE [<!ENTITY os 'BSD'>]>\n<para>$0BSD$1 NetBSD</para>"),
            (FILES, "<!DOCTYPE para $DOCTYPE [<!ENTITY os 'BSD'>]>\n<para>Net$0BSD$1</para>"),
            (
                FILES,
                "<!DOCTYPE para $DOCTYPE [<!ENTITY os 'BSD'>]>\n<para><![CDATA[B$0SD]]></para>",
            ),
        ];
        check_edits(
            "Replace",
            &cases,
            expect![[r#"
                Replace with &os; [book.xml]: <!DOCTYPE para $DOCTYPE [<!ENTITY os '\
                <productname>Free BSD</productname>'>]>
                <para>&os;</para>
                Replace with &os; [book.xml]: <!DOCTYPE para $DOCTYPE [<!ENTITY os 'BSD'>]>
                <para>&os; NetBSD</para>
                not offered
                not offered
            "#]],
        );
    }
}
