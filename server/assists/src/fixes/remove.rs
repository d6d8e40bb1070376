//! Removes markup that has no place. Text is never removed.

use markup::Diagnostic;
use vocabulary::Trait;

use crate::action::Action;
use crate::site::Site;

pub(super) fn end_tag(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let tag = Some(site.selected()).filter(|tag| tag.starts_with("</"))?;
    Some(vec![Action::fix(format!("Delete {tag}"), [site.delete_with_line(site.start..site.end)])])
}

pub(super) fn tags(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.tag_owner()?;
    // A lone tag of no known element is more likely the author's text.
    let is_markup =
        element.end_tag().is_some() || site.book.element_named(element.name()).is_some();
    is_markup.then(|| {
        vec![Action::fix(format!("Remove the <{}> markup", element.name()), site.unwrap(element))]
    })
}

/// A link that has words of its own can do without its target.
pub(super) fn link(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.tag_owner()?;
    let is_link_with_words =
        element.has_trait(Trait::CrossReference) && element.first_child().is_some();
    if is_link_with_words { tags(site, diagnostic) } else { None }
}

pub(super) fn attribute(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let text = site.text();
    let tag = site.tag_owner()?.start_tag().span.start as usize;
    // The tree has only the first of two attributes with one name, so the tag is scanned again.
    let spans: Vec<_> = if site.is_sgml() {
        let mut found = Vec::new();
        site.book.dtd().naming().start_tag(text, tag, &mut found, &mut Vec::new());
        found.iter().map(|raw| (raw.name.unwrap_or(raw.value), raw.value)).collect()
    } else {
        let mut found = Vec::new();
        markup::xml::start_tag(text, tag, &mut found, &mut Vec::new());
        found.iter().map(|raw| (raw.name, raw.value)).collect()
    };
    let (name, value) = spans
        .into_iter()
        .find(|(name, value)| name.touches(site.start) || value.touches(site.start))?;
    let end = value.end as usize + usize::from(text[value.end as usize..].starts_with(['"', '\'']));
    let edit = site.replace(site.back_over_space(name.start as usize)..end, "");
    Some(vec![Action::fix(format!("Remove the attribute {}", name.of(text)), [edit])])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn removes_markup_and_keeps_text() {
        let cases = [
            (XML, "<para role='a' role='b'/>"),
            (XML, "<para><blink>a</blink></para>"),
            (SGML, "<para id=a><xref linkend=a></xref></para>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
            Remove the attribute role: <para role='a'/>
            Remove the <blink> markup: <para>a</para>
            Delete </xref>: <para id=a><xref linkend=a></para>
        "#]],
        );
    }

    #[test]
    fn keeps_the_lines_of_verbatim_text() {
        check_fixes(
            &[(XML, "<synopsis>a\n</emphasis>\nb</synopsis>")],
            expect![[r#"
                Delete </emphasis>: <synopsis>a

                b</synopsis>
            "#]],
        );
    }
}
