//! Mends a tag that is not well-formed.

use markup::{Diagnostic, chars};

use crate::action::Action;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let text = site.text();
    let faulty = site.selected();
    Some(if faulty == "/>" {
        vec![Action::fix("Delete the /", [site.replace_selected(">")]).preferred()]
    } else if let Some(rest) = faulty.strip_prefix("</") {
        end_tag(site, rest.trim_ascii_start())?
    } else if faulty.starts_with('<') {
        start_tag(site)
    } else {
        let before = site.back_over_space(site.start);
        let mut actions = Vec::new();
        if before == site.start && text[site.end..].starts_with('=') {
            actions.push(Action::fix("Add a space", [site.insert(site.start, " ")]).preferred());
        } else if text[site.end..].starts_with(['"', '\'']) {
            actions.push(Action::fix("Add the =", [site.insert(site.end, "=")]).preferred());
        } else if chars::is_name(faulty) {
            let value = format!("=\"{faulty}\"");
            actions.push(Action::fix(
                format!("Write {faulty}{value}"),
                [site.insert(site.end, value)],
            ));
        }
        actions.push(Action::fix("Add the > before this", [site.insert(before, ">")]));
        let delete = Action::fix(format!("Delete {faulty}"), [site.replace(before..site.end, "")]);
        actions.push(if faulty.contains(char::is_alphanumeric) { delete.lossy() } else { delete });
        actions
    })
}

fn end_tag(site: &Site<'_>, rest: &str) -> Option<Vec<Action>> {
    let name = &rest[..chars::name_end(rest, 0)];
    let open = site.element_at(site.start).map(|element| site.spelling(element));
    let mut actions = Vec::new();
    // The `>` may have been lost before a word, which then reads as part of the name.
    let known = open.filter(|open| name.is_empty() || name.starts_with(open));
    if let Some(name) = known.as_deref().or(Some(name)).filter(|name| !name.is_empty()) {
        let whole = rest.ends_with('>') || !rest.starts_with(name);
        let end = if whole { site.end } else { site.end - rest.len() + name.len() };
        let edit = site.replace(site.start..end, format!("</{name}>"));
        actions.push(Action::fix(format!("Write </{name}>"), [edit]).preferred());
    }
    Some(actions)
}

fn start_tag(site: &Site<'_>) -> Vec<Action> {
    let text = site.text();
    let name_end = chars::token_end(site.text(), site.start + 1);
    if text[name_end..].starts_with('>') {
        return vec![Action::fix("Add the /", [site.insert(site.start + 1, "/")]).preferred()];
    }
    let tag_end =
        site.tag_owner().map_or(site.end, |element| element.start_tag().span.end as usize);
    let end = text
        .get(name_end..tag_end)
        .and_then(|rest| rest.rfind(['"', '\'']))
        .map_or(name_end, |at| name_end + at + 1);
    let slash = usize::from(text[end..].starts_with('/'));
    let mut actions = vec![Action::fix("Add the >", [site.insert(end + slash, ">")]).preferred()];
    if !site.is_sgml() {
        actions.push(Action::fix("Add />", [site.insert(end, "/>")]));
    }
    actions
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn mends_tags() {
        let cases = [
            (XML, "<para><emphasis>a<emphasis></para>"),
            (XML, "<para id='a' Some text</para>"),
            (XML, "<para>a</para\n<para/>"),
            (XML, "<para>a</>"),
            (XML, "<para id='a'role='b'/>"),
            (XML, "<para role'b'/>"),
            (SGML, "<para id=a xreflabel=A><xref linkend='a'/></para>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Add the /: <para><emphasis>a</emphasis></para>
                Add the >: <para id='a'> Some text</para>
                Write </para>: <para>a</para>
                <para/>
                Write </para>: <para>a</para>
                Add a space: <para id='a' role='b'/>
                Add the =: <para role='b'/>
                Delete the /: <para id=a xreflabel=A><xref linkend='a'></para>
            "#]],
        );
    }
}
