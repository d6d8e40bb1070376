//! Wraps the selection in an element.

use book::{Book, Node};
use markup::{Location, chars};

use super::Refusal;
use super::fit::{self, Item};
use crate::action::Action;
use crate::site::Site;
use crate::skeleton::Skeleton;
use crate::trial::Trial;

/// Offered without being asked for. The others are for [`wrap`].
const USUAL: [&str; 12] = [
    "emphasis",
    "literal",
    "command",
    "filename",
    "quote",
    "em",
    "bf",
    "tt",
    "note",
    "warning",
    "blockquote",
    "example",
];
const MAX_OFFERED: usize = 5;

/// Whole siblings and text, with no white space at the ends.
struct Selection<'a> {
    site: Site<'a>,
    place: book::Place<'a>,
    inside: Vec<Item>,
    following: Vec<Item>,
}

impl<'a> Selection<'a> {
    /// A cursor selects its word, or the element in whose start tag it is.
    fn new(site: &Site<'a>) -> Option<Selection<'a>> {
        let book = site.book;
        let file = site.file;
        let text = site.text();
        let (start, end) = match site.tag_owner() {
            _ if site.start < site.end => {
                (chars::skip_space(text, site.start), site.back_over_space(site.end))
            }
            Some(element) => {
                (element.location().span.start as usize, element.location().span.end as usize)
            }
            None => (
                text[..site.start].trim_end_matches(char::is_alphanumeric).len(),
                text.len() - text[site.end..].trim_start_matches(char::is_alphanumeric).len(),
            ),
        };
        let site = Site::new(book, Location::new(file, start, end))?;
        if !site.is_in_content(start) || !site.is_in_content(end) {
            return None;
        }
        let place = book.place(file, start)?;
        let parent = place.parent().filter(|parent| {
            end <= parent.location().span.end as usize || parent.location().file != file
        })?;
        let mut inside = Vec::new();
        let mut following = Vec::new();
        let reached = |node: &Node<'_>| {
            node.location().file == file && node.location().span.end as usize > start
        };
        for node in parent.children().skip_while(|node| !reached(node)) {
            let own = node.location().file == file;
            let span = node.location().span.range();
            let starts_inside = own && span.start < end;
            let cut = starts_inside && (span.start < start || site.back_over_space(span.end) > end);
            if cut && !node.is_text() {
                return None;
            }
            if !starts_inside {
                following.extend(Item::of(node));
            } else if start < end {
                inside.extend(Item::of(node));
            }
        }
        Some(Selection { site, place, inside, following })
    }

    fn wrap(&self, name: &str) -> Option<Action> {
        let site = &self.site;
        let book = self.site.book;
        let validator = book.validator()?;
        let skeleton = Skeleton::new(site)?;
        let element = book.element_named(name)?;
        let allowed = self.place.allows(element).filter(|allowed| allowed.ends == 0)?;
        let outer = allowed.parent.and_then(|state| validator.after(state, element, None));
        let mut state = validator.skip_attributes(allowed.entered);
        let mut start = skeleton.start_tag(element, allowed.entered);
        let is_inline =
            self.place.allows_text() || matches!(self.inside[..], [] | [Item::Text, ..]);
        let line = if is_inline { "" } else { &site.new_line_like(site.start) };
        // An example or a section needs its title first.
        if !fit::ends_with(book, state, &self.inside) {
            let title = book.element_named("title")?;
            start = start + line + &skeleton.elements(state, &[title])?.concat();
            state = validator
                .after(state, title, None)
                .filter(|&state| fit::ends_with(book, state, &self.inside))?;
        }
        let holds = validator.text_rule(state) != schema::TextRule::Nothing;
        let edits = [
            site.insert(site.start, start + line),
            site.insert(site.end, line.to_owned() + &skeleton.end_tag(element)),
        ];
        let rest_fits = outer.is_none_or(|outer| fit::ends_with(book, outer, &self.following));
        (holds && rest_fits).then(|| Action::rewrite(format!("Wrap in <{name}>"), edits))
    }
}

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    if site.start >= site.end {
        return None;
    }
    let selection = Selection::new(site)?;
    let fitting = USUAL.iter().filter_map(|name| selection.wrap(name));
    Some(fitting.take(MAX_OFFERED).collect())
}

/// The elements that the schema allows around a selection, in alphabetical order.
pub fn wrap_choices(book: &Book, range: Location) -> Vec<String> {
    let selection = Site::new(book, range).and_then(|site| Selection::new(&site));
    let Some((selection, validator)) = selection.zip(book.validator()) else { return Vec::new() };
    let names = selection
        .place
        .allowed()
        .into_iter()
        .map(|allowed| validator.name(allowed.element).to_owned());
    let mut names: Vec<_> = names.filter(|name| selection.wrap(name).is_some()).collect();
    names.sort_unstable();
    names.dedup();
    names
}

pub fn wrap(book: &Book, range: Location, name: &str) -> Result<Action, String> {
    let selection = Site::new(book, range).and_then(|site| Selection::new(&site));
    let selection = selection.ok_or_else(|| Refusal::PartialSelection.to_string())?;
    let action = selection.wrap(name).filter(|action| Trial::new(book).allows(action));
    action.ok_or_else(|| Refusal::CannotWrapIn(name).to_string())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn offers_the_usual_wrappers() {
        let cases = [
            (XML, "<para>Run$0 ls $1now.</para>"),
            (XML, "\n  $0<para>a</para>$1\n"),
            (XML, "<para>$0a <emphasis>b$1 c</emphasis></para>"),
            (XML, "<para><emphasis>$0a</emphasis> b$1 c</para>"),
            (LINUXDOC, "<sect>S<p>a $0b$1 c"),
        ];
        check_edits(
            "Wrap",
            &cases,
            expect![[r#"
            Wrap in <emphasis>: <para>Run <emphasis>ls</emphasis> now.</para>
            Wrap in <literal>: <para>Run <literal>ls</literal> now.</para>
            Wrap in <command>: <para>Run <command>ls</command> now.</para>
            Wrap in <filename>: <para>Run <filename>ls</filename> now.</para>
            Wrap in <quote>: <para>Run <quote>ls</quote> now.</para>
            Wrap in <note>: 
              <note>
              <para>a</para>
              </note>

            Wrap in <warning>: 
              <warning>
              <para>a</para>
              </warning>

            Wrap in <blockquote>: 
              <blockquote>
              <para>a</para>
              </blockquote>

            Wrap in <example>: 
              <example>
              <title></title>
              <para>a</para>
              </example>

            not offered
            not offered
            Wrap in <quote>: <sect>S<p>a <quote>b</quote> c
            Wrap in <em>: <sect>S<p>a <em>b</em> c
            Wrap in <bf>: <sect>S<p>a <bf>b</bf> c
            Wrap in <tt>: <sect>S<p>a <tt>b</tt> c
        "#]],
        );
    }

    #[test]
    fn wraps_in_a_chosen_element_if_that_is_allowed() {
        let (fixture, range) = open(SGML, "<PARA>See the man$0ual.</PARA>");
        let choices = super::wrap_choices(&fixture.book(), range);
        let has = |name: &str| choices.iter().any(|choice| choice == name);
        assert!(
            has("ulink") && !has("sect1") && !has("xref") && !has("itemizedlist"),
            "{choices:?}"
        );
        let action = super::wrap(&fixture.book(), range, "ulink").unwrap();
        expect![[r#"
            Wrap in <ulink>: <PARA>See the <ULINK URL="">manual</ULINK>.</PARA>
        "#]]
        .assert_eq(&outcomes(&fixture, SGML, &[action]));
        assert!(super::wrap(&fixture.book(), range, "chapter").is_err());
    }
}
