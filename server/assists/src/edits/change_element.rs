//! Gives an element another name.

use book::{Book, Node, Place};
use markup::Location;

use super::Refusal;
use super::fit::{self, Item};
use crate::action::Action;
use crate::site::Site;
use crate::trial::Trial;

/// On the start tag of one of these, the others are offered without being asked for.
const FAMILIES: [&[&str]; 5] = [
    &["itemizedlist", "orderedlist"],
    &["note", "tip", "important", "caution", "warning"],
    &["programlisting", "screen", "literallayout"],
    &["chapter", "appendix"],
    &["itemize", "enum"],
];

struct Subject<'a> {
    element: Node<'a>,
    place: Place<'a>,
    content: Vec<Item>,
    following: Vec<Item>,
}

impl<'a> Subject<'a> {
    fn new(site: &Site<'a>) -> Option<Subject<'a>> {
        let element = site.element_at(site.start)?;
        let place = site.book.place(site.file, element.start_tag().span.start as usize)?;
        let content = fit::from_sibling(element.first_child());
        let following = fit::from_sibling(element.next_sibling());
        Some(Subject { element, place, content, following })
    }

    fn change(&self, site: &Site<'_>, name: &str) -> Option<Action> {
        let book = site.book;
        let validator = site.book.validator()?;
        if name == self.element.name() {
            return None;
        }
        let id = book.element_named(name)?;
        let allowed = self.place.allows(id)?;
        let specs = validator.attribute_specs(allowed.entered);
        let known =
            |name: &str| name.starts_with("xmlns") || specs.iter().any(|spec| spec.name == name);
        let outer = allowed.parent.and_then(|state| validator.after(state, id, None));
        let fits = self.element.attributes().all(|attribute| known(attribute.name()))
            && fit::ends_with(book, validator.skip_attributes(allowed.entered), &self.content)
            && outer.is_none_or(|outer| fit::ends_with(book, outer, &self.following));
        if !fits {
            return None;
        }
        let mut edits = site.rename(self.element, name);
        let is_lacking = |name: &str| self.element.attribute(name).is_none();
        for spec in specs.iter().filter(|spec| spec.required && is_lacking(&spec.name)) {
            let attribute = crate::skeleton::attribute(site, spec, Some(self.element));
            edits.push(site.insert(site.attributes_end(self.element), format!(" {attribute}")));
        }
        Some(Action::rewrite(format!("Change <{}> to <{name}>", self.element.name()), edits))
    }
}

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let name = site.tag_owner()?.name();
    let family = FAMILIES.iter().find(|family| family.contains(&name))?;
    let subject = Subject::new(site)?;
    Some(family.iter().filter_map(|name| subject.change(site, name)).collect())
}

/// The names that the schema allows for the innermost element at a cursor, in alphabetical order.
pub fn change_choices(book: &Book, cursor: Location) -> Vec<String> {
    let choices = || {
        let site = Site::new(book, cursor)?;
        let validator = book.validator()?;
        let subject = Subject::new(&site)?;
        let names = subject
            .place
            .allowed()
            .into_iter()
            .map(|allowed| validator.name(allowed.element).to_owned());
        Some(names.filter(|name| subject.change(&site, name).is_some()).collect::<Vec<_>>())
    };
    let mut names = choices().unwrap_or_default();
    names.sort_unstable();
    names.dedup();
    names
}

pub fn change_element(book: &Book, cursor: Location, name: &str) -> Result<Action, String> {
    let action = Site::new(book, cursor).and_then(|site| Subject::new(&site)?.change(&site, name));
    action
        .filter(|action| Trial::new(book).allows(action))
        .ok_or_else(|| Refusal::CannotChangeTo(name).to_string())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn offers_an_elements_kin() {
        let cases = [
            (SGML, "<ITEMIZED$0LIST><LISTITEM><PARA>a</ITEMIZEDLIST>"),
            (XML, "<itemized$0list mark='x'><listitem><para/></listitem></itemizedlist>"),
        ];
        check_edits(
            "Change",
            &cases,
            expect![[r#"
            Change <itemizedlist> to <orderedlist>: <ORDEREDLIST><LISTITEM><PARA>a</ORDEREDLIST>
            not offered
        "#]],
        );
    }

    #[test]
    fn changes_to_a_chosen_name_if_that_is_allowed() {
        let (fixture, cursor) = open(DOCBOOK5, "<para><literal>l$0s</literal></para>");
        let choices = super::change_choices(&fixture.book(), cursor);
        assert!(
            choices.contains(&"command".to_owned()) && !choices.contains(&"note".to_owned()),
            "{choices:?}"
        );
        let action = super::change_element(&fixture.book(), cursor, "command").unwrap();
        expect![[r#"
            Change <literal> to <command>: <para><command>ls</command></para>
        "#]]
        .assert_eq(&outcomes(&fixture, DOCBOOK5, &[action]));
        assert!(super::change_element(&fixture.book(), cursor, "note").is_err());
    }
}
