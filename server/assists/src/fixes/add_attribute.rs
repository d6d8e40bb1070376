//! Adds a required attribute.

use markup::Diagnostic;
use vocabulary::Trait;

use crate::action::Action;
use crate::site::Site;
use crate::skeleton;

pub(super) fn propose(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.tag_owner()?;
    let validator = site.book.validator()?;
    let specs = validator
        .attribute_specs(validator.enter_anywhere(site.book.element_named(element.name())?));
    // Where one of several will do, or content in their place, the usual ones come first.
    let usual = if element.has_trait(Trait::CrossReference) { "linkend" } else { "fileref" };
    let lacks_usual = element.attribute(usual).is_none();
    let names = lacks_usual.then_some(usual).into_iter();
    let add = |name: &str| {
        let attribute =
            skeleton::attribute(site, specs.iter().find(|spec| spec.name == name)?, Some(element));
        let edit = site.insert(site.attributes_end(element), format!(" {attribute}"));
        Some(Action::fix(format!("Add {attribute}"), [edit]))
    };
    Some(vec![names.chain(diagnostic.suggestion.as_deref()).find_map(add)?])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn adds_a_valid_value() {
        let cases = [
            (XML, "<para><ulink>a</ulink></para>"),
            (
                XML,
                "<informaltable><tgroup>\
                 <tbody><row><entry/><entry/></row></tbody></tgroup></informaltable>",
            ),
            (SGML, "<PARA ID=a><XREF></PARA>"),
            (DOCBOOK5, "<mediaobject><imageobject><imagedata/></imageobject></mediaobject>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Add url="": <para><ulink url="">a</ulink></para>
                Add cols="2": <informaltable><tgroup cols="2"><tbody><row><entry/><entry/></row>\
                </tbody></tgroup></informaltable>
                Add LINKEND="a": <PARA ID=a><XREF LINKEND="a"></PARA>
                Add fileref="": <mediaobject><imageobject><imagedata fileref=""/></imageobject>\
                </mediaobject>
            "#]],
        );
    }
}
