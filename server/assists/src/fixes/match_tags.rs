//! Makes a start tag and an end tag agree.

use markup::{Diagnostic, chars};

use crate::action::Action;
use crate::site::Site;
use crate::skeleton::Skeleton;

/// The name in the end tag at `site`.
fn end_tag_name<'s>(site: &'s Site<'_>) -> Option<&'s str> {
    let tag = site.selected().strip_prefix("</")?;
    Some(&tag[..chars::name_end(tag, 0)]).filter(|name| !name.is_empty())
}

pub(super) fn mismatched(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let written = end_tag_name(site)?;
    let open = site.element_at(site.start)?;
    let name = site.spelling(open);
    if diagnostic.suggestion.is_none() {
        let moved =
            [site.replace_selected(""), site.insert(site.end_tag_of(open)?.end, site.selected())];
        return Some(vec![
            Action::fix(format!("Move </{written}> after </{name}>"), moved).preferred(),
        ]);
    }
    let head = open.head().span.range();
    Some(vec![
        Action::fix(format!("Change to </{name}>"), [site.replace_selected(format!("</{name}>"))])
            .preferred(),
        Action::fix(
            format!("Change <{name}> to <{written}>"),
            [site.replace(head, format!("<{written}"))],
        ),
    ])
}

pub(super) fn missing(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.book.element_named(diagnostic.suggestion.as_ref()?)?;
    let tag =
        Skeleton::new(site)?.start_tag(element, site.book.validator()?.enter_anywhere(element));
    Some(vec![Action::fix(format!("Add {tag}"), [site.insert(site.start, tag)]).preferred()])
}

/// Starts the element at the word before its end tag.
pub(super) fn stray(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let tag = format!("<{}>", end_tag_name(site)?);
    let word =
        site.text()[..site.start].trim_end_matches(|c: char| !c.is_whitespace() && c != '>').len();
    (word < site.start).then(|| {
        vec![Action::fix(format!("Add {tag} before the last word"), [site.insert(word, tag)])]
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn makes_tags_agree() {
        let cases = [
            (XML, "<para><emphasis>a</literal></para>"),
            (XML, "<para><emphasis><literal>a</emphasis></literal></para>"),
            (XML, "Text</para>"),
            (XML, "<para>A dog</emphasis></para>"),
            (SGML, "<Para><Emphasis>a</Emphasys></Para>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Change to </emphasis>: <para><emphasis>a</emphasis></para>
                Change <emphasis> to <literal>: <para><literal>a</literal></para>
                Move </emphasis> after </literal>: <para><emphasis><literal>a</literal></emphasis>\
                </para>
                Add <para>: <para>Text</para>
                Delete </emphasis>: <para>A dog</para>
                Add <emphasis> before the last word: <para>A <emphasis>dog</emphasis></para>
                Change to </Emphasis>: <Para><Emphasis>a</Emphasis></Para>
            "#]],
        );
    }
}
