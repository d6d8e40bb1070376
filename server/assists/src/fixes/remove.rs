//! Removes markup that has no place. Text is never removed, and a comment can keep what attributes
//! said.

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
    if !is_markup {
        return None;
    }
    let name = element.name();
    let remove = Action::fix(format!("Remove the <{name}> markup"), site.unwrap(element));
    if element.attributes().next().is_none() {
        return Some(vec![remove]);
    }
    let tags = [element.start_tag().span.range()].into_iter().chain(site.end_tag_of(element));
    let comments = tags.map(|tag| site.replace(tag.clone(), comment(&site.text()[tag])));
    Some(vec![Action::fix(format!("Comment out the <{name}> markup"), comments), remove.lossy()])
}

fn comment(text: &str) -> String {
    format!("<!-- {text} -->")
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
    let element = site.tag_owner()?;
    let tag = site.range_start(element);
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
    let written = &text[name.start as usize..end];
    let name = name.of(text);
    let remove = Action::fix(format!("Remove the attribute {name}"), [edit.clone()]);
    let is_repeated = element
        .attributes()
        .any(|other| other.value_location().span != value && other.value() == value.of(text));
    if value.is_empty() || is_repeated {
        return Some(vec![remove]);
    }
    let note = site.insert(tag, comment(written) + &site.new_line_like(tag));
    Some(vec![
        Action::fix(format!("Comment out the attribute {name}"), [note, edit]),
        remove.lossy(),
    ])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn removes_markup_and_keeps_text() {
        let cases = [
            (XML, "<para role='a' role='b'/>"),
            (XML, "<para role='a' role='a'/>"),
            (XML, "<para><video src='a.mp4'>a</video></para>"),
            (XML, "<para><blink>a</blink></para>"),
            (SGML, "<para id=a><xref linkend=a></xref></para>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Comment out the attribute role: <!-- role='b' --><para role='a'/>
                Remove the attribute role: <para role='a'/>
                Remove the attribute role: <para role='a'/>
                Comment out the <video> markup: <para><!-- <video src='a.mp4'> -->a<!-- \
                </video> --></para>
                Remove the <video> markup: <para>a</para>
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
                Escape the whole listing: <synopsis>a
                &lt;/emphasis&gt;
                b</synopsis>
                Wrap the listing in CDATA: <synopsis><![CDATA[a
                </emphasis>
                b]]></synopsis>
            "#]],
        );
    }
}
