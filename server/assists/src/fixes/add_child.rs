//! Adds the children that an element requires.

use book::Node;
use markup::{Diagnostic, Edit};
use schema::{ElementId, State};

use crate::action::Action;
use crate::site::Site;
use crate::skeleton::Skeleton;

/// The diagnostic is at an end tag, at the child that comes too early, or at an element that has no
/// end tag.
pub(super) fn propose(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.book.element_at(site.file, site.start)?;
    let action = match site.tag_owner() {
        Some(child) if diagnostic.related.is_some() => before(site, child),
        _ => at_end(site, element),
    };
    Some(vec![action?.preferred()])
}

/// In SGML, an element is also out of place where the one before it is too unfinished for its end
/// tag to be implied.
pub(super) fn finish_parent(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    if !site.is_sgml() {
        return None;
    }
    let child = site.tag_owner()?;
    let state = state_in(site, child.parent()?, Some(child))?;
    let steps = schema::completion(site.book.validator()?, state)?;
    let line = site.new_line_like(site.start);
    Some(vec![add(site, state, &steps, |tags| site.insert(site.start, tags.join(&line) + &line))?])
}

fn before(site: &Site<'_>, child: Node<'_>) -> Option<Action> {
    let validator = site.book.validator()?;
    let element = site.book.element_named(child.name())?;
    let state = state_in(site, child.parent()?, Some(child))?;
    let (steps, _) = schema::insertions_before(validator, state, element)?;
    let line = site.new_line_like(site.start);
    add(site, state, &steps, |tags| site.insert(site.start, tags.join(&line) + &line))
}

fn at_end(site: &Site<'_>, element: Node<'_>) -> Option<Action> {
    let state = state_in(site, element, None)?;
    let steps = schema::completion(site.book.validator()?, state)?;
    let tag = element.start_tag().span.range();
    let end_tag = site.end_tag_of(element);
    let is_empty_tag =
        !site.is_sgml() && end_tag.is_none() && site.text().get(tag.clone())?.ends_with("/>");
    if is_empty_tag {
        let close = format!("</{}>", element.written_name());
        return add(site, state, &steps, |tags| {
            site.replace(tag.end - 2..tag.end, format!(">{}{close}", tags.concat()))
        });
    }
    let end = end_tag.map_or(element.location().span.end as usize, |tag| tag.start);
    let last = element.elements().last().filter(|&last| site.is_written(last));
    let line = last
        .map(|last| site.new_line_like(last.start_tag().span.start as usize))
        .unwrap_or_default();
    add(site, state, &steps, |tags| {
        site.insert(site.back_over_space(end), format!("{line}{}", tags.join(&line)))
    })
}

/// The state of an element's content before one child, or after all. Children that do not fit are
/// passed over.
fn state_in(site: &Site<'_>, parent: Node<'_>, before: Option<Node<'_>>) -> Option<State> {
    let book = site.book;
    let validator = site.book.validator()?;
    let id = book.element_named(parent.name())?;
    let tag = parent.start_tag();
    let placed = book.place(tag.file, tag.span.start as usize).and_then(|place| place.allows(id));
    let start = validator.skip_attributes(
        placed.map_or_else(|| validator.enter_anywhere(id), |place| place.entered),
    );
    let children = parent.elements().take_while(|&child| Some(child) != before);
    let ids = children.filter_map(|child| book.element_named(child.name()));
    Some(ids.fold(start, |state, child| {
        let ready = schema::state_accepting(validator, state, child);
        ready.and_then(|ready| validator.after(ready, child, None)).unwrap_or(state)
    }))
}

fn add(
    site: &Site<'_>,
    state: State,
    steps: &[Vec<ElementId>],
    edit: impl FnOnce(Vec<String>) -> Edit,
) -> Option<Action> {
    let skeleton = Skeleton::new(site)?;
    let validator = site.book.validator()?;
    let elements = skeleton.choose(steps);
    let names: Vec<_> =
        elements.iter().map(|&element| format!("<{}>", validator.name(element))).collect();
    let tags = skeleton.elements(state, &elements).filter(|tags| !tags.is_empty())?;
    Some(Action::fix(format!("Add {}", names.join(" and ")), [edit(tags)]))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn adds_what_is_required() {
        let cases = [
            (XML, "<sect1>\n  <para/>\n</sect1>"),
            (XML, "<sect1>\n  <title/>\n</sect1>"),
            (XML, "<variablelist/>"),
            (DOCBOOK5, "<itemizedlist></itemizedlist>"),
            (SGML, "<SECT1><TITLE>A</TITLE>\n<SECT1><TITLE>B</TITLE><PARA>b"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Add <title>: <sect1>
                  <title></title>
                  <para/>
                </sect1>
                Add <para>: <sect1>
                  <title/>
                  <para></para>
                </sect1>
                Add <varlistentry>: <variablelist><varlistentry><term></term><listitem><para>\
                </para></listitem></varlistentry></variablelist>
                Add <listitem>: <itemizedlist><listitem><para></para></listitem></itemizedlist>
                Add <para>: <SECT1><TITLE>A</TITLE><PARA></PARA>
                <SECT1><TITLE>B</TITLE><PARA>b
            "#]],
        );
    }
}
