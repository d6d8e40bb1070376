//! Replaces a control character: most are Windows punctuation, read as Latin-1.

use markup::{Diagnostic, Encoding};

use crate::action::Action;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let delete = Action::fix("Delete the character", [site.replace_selected("")]);
    Some(write_as_entity(site).into_iter().chain([delete]).collect())
}

fn write_as_entity(site: &Site<'_>) -> Option<Action> {
    let character = site.selected().chars().next()?;
    let byte = u8::try_from(character).ok().filter(|byte| !byte.is_ascii())?;
    let meant = Encoding::from_label("windows-1252")?.decode(&[byte]).0.chars().next()?;
    let reference = format!("&{};", schema::dtd::character_name(meant)?);
    Some(Action::fix(format!("Write {reference}"), [site.replace_selected(reference)]).preferred())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn replaces_control_characters() {
        let cases = [(SGML, "<para>a\u{97}b</para>"), (XML, "<para>a\u{c}b</para>")];
        check_fixes(
            &cases,
            expect![[r#"
            Write &mdash;: <para>a&mdash;b</para>
            Delete the character: <para>ab</para>
            Delete the character: <para>ab</para>
        "#]],
        );
    }
}
