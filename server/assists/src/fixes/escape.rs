//! Escapes characters that were meant as text.

use markup::{Diagnostic, Edit};

use crate::action::Action;
use crate::site::Site;

/// An SGML DTD need not declare even `amp` and `lt`.
fn escaped(site: &Site<'_>, entity: &str, character: char) -> String {
    let declared = !site.is_sgml() || site.book.dtd().entity(entity).is_some();
    if declared { format!("&{entity};") } else { format!("&#{};", u32::from(character)) }
}

fn write_as(site: &Site<'_>, old: &str, new: &str) -> Action {
    Action::fix(
        format!("Write {old} as {new}"),
        [site.replace(site.start..site.start + old.len(), new)],
    )
}

pub(super) fn delimiter(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let action = match site.selected() {
        "&" => write_as(site, "&", &escaped(site, "amp", '&')),
        "]]>" => write_as(site, "]]>", &format!("]]{}", escaped(site, "gt", '>'))),
        "--" => {
            let dashes = site.text()[site.start..].bytes().take_while(|&byte| byte == b'-').count();
            let run = &site.text()[site.start..site.start + dashes];
            let closes = site.text()[site.start + dashes..].starts_with('>');
            write_as(site, run, &if closes { "--".to_owned() } else { vec!["-"; dashes].join(" ") })
        }
        "<!--" | "<![CDATA[" | "<?" => return None,
        end_tag if end_tag.starts_with("</") && site.book.dtd().entity("etago").is_some() => {
            write_as(site, "</", "&etago;")
        }
        other if other.starts_with('<') => write_as(site, "<", &escaped(site, "lt", '<')),
        _ => return None,
    };
    // A bare `<` is mostly a tag that is still to be typed.
    let is_bare = site.selected() == "<"
        && !site.text()[site.end..].starts_with(|c: char| c.is_ascii_digit() || "=-".contains(c));
    Some(vec![Action { preferred: !is_bare, ..action }])
}

pub(super) fn reference(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let body = site.selected().strip_prefix('&')?;
    let hexadecimal = body.strip_prefix("#x").or(body.strip_prefix("#X"));
    let number = hexadecimal.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let mut actions = Vec::new();
    if site.is_sgml()
        && let Some(number) = number
    {
        actions.push(write_as(site, site.selected(), &format!("&#{number}")).preferred());
    } else if !body.ends_with(';') && !site.is_sgml() {
        actions.push(Action::fix("Add the ;", [site.insert(site.end, ";")]).preferred());
    }
    let plain = write_as(site, "&", &escaped(site, "amp", '&'));
    actions.push(Action { preferred: !body.ends_with(';'), ..plain });
    Some(actions)
}

/// What looks like a start tag may be an address or a placeholder, such as `<user@host>`.
pub(super) fn tag(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.tag_owner().filter(|element| element.end_tag().is_none())?;
    let tag = element.start_tag().span.range();
    let among_text = site.book.place(site.file, tag.start).is_some_and(|place| place.allows_text());
    let is_markup =
        site.book.element_named(element.name()).is_some() && element.attributes().next().is_some();
    if is_markup || !among_text {
        return None;
    }
    let less = escaped(site, "lt", '<');
    let mut edits: Vec<Edit> = vec![site.replace(tag.start..tag.start + 1, &less)];
    if site.text()[..tag.end].ends_with('>') {
        edits.push(site.replace(tag.end - 1..tag.end, escaped(site, "gt", '>')));
    }
    Some(vec![Action::fix(format!("Write < as {less}"), edits)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn a_bare_less_than_sign_is_not_escaped_unasked() {
        let is_preferred = |body: &str| {
            let book = open(XML, body).0.book();
            crate::fixes(&book, &book.diagnostics()[0]).iter().any(|fix| fix.preferred)
        };
        assert!(!is_preferred("<para>a < b</para>") && !is_preferred("<para>a <</para>"));
        assert!(is_preferred("<para>a <= b</para>"));
    }

    #[test]
    fn escapes_text() {
        let cases = [
            (XML, "<para>a & b</para>"),
            (XML, "<para>a < b</para>"),
            (XML, "<para>AT&T</para>"),
            (XML, "<para>a &amp b</para>"),
            (XML, "<para>Mail <root@example.org>.</para>"),
            (XML, "<para/><!-- a -- b -->"),
            (SGML, "<para>&#xE9;</para>"),
            (LINUXDOC, "<sect>S<p><verb>a </zz> b</verb>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
            Write & as &amp;: <para>a &amp; b</para>
            Write < as &lt;: <para>a &lt; b</para>
            Write & as &amp;: <para>AT&amp;T</para>
            Add the ;: <para>a &amp; b</para>
            Write & as &amp;: <para>a &amp;amp b</para>
            Write < as &lt;: <para>Mail &lt;root@example.org&gt;.</para>
            Write -- as - -: <para/><!-- a - - b -->
            Write &#xE9 as &#233: <para>&#233;</para>
            Write & as &amp;: <para>&amp;#xE9;</para>
            Write </ as &etago;: <sect>S<p><verb>a &etago;zz> b</verb>
        "#]],
        );
    }
}
