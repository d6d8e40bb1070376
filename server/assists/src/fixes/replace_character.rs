//! Replaces a control character: most are Windows punctuation, read as Latin-1.

use markup::{Diagnostic, Encoding};

use crate::action::Action;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let byte = site
        .selected()
        .chars()
        .next()
        .and_then(|c| u8::try_from(c).ok())
        .filter(|byte| !byte.is_ascii());
    let meant = byte.zip(Encoding::from_label("windows-1252")).and_then(|(byte, windows)| {
        let name = schema::dtd::character_name(windows.decode(&[byte]).0.chars().next()?)?;
        Some(
            Action::fix(format!("Write &{name};"), [site.replace_selected(format!("&{name};"))])
                .preferred(),
        )
    });
    Some(
        meant
            .into_iter()
            .chain([Action::fix("Delete the character", [site.replace_selected("")])])
            .collect(),
    )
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
