//! Makes the second definition of an id another id. Links keep leading to the first.

use markup::Diagnostic;

use crate::action::Action;
use crate::ids;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let id = ids::unique(site.book, Some(site.selected()).filter(|id| !id.contains('&'))?);
    Some(vec![Action::fix(format!("Change to {id}"), [site.replace_selected(id)]).preferred()])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn finds_a_free_number() {
        let cases = [
            (XML, "<para id='a'/><para id='a-2'/><para id='a'/>"),
            (SGML, "<para id=a>b<para id=A>c"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Change to a-3: <para id='a'/><para id='a-2'/><para id='a-3'/>
                Comment out the attribute id: <para id='a'/><para id='a-2'/><!-- id='a' --><para/>
                Remove the attribute id: <para id='a'/><para id='a-2'/><para/>
                Change to A-2: <para id=a>b<para id=A-2>c
                Comment out the attribute id: <para id=a>b<!-- id=A --><para>c
                Remove the attribute id: <para id=a>b<para>c
            "#]],
        );
    }
}
