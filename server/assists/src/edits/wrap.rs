//! Wraps the selection in an element.

use book::{Book, Node};
use markup::{Location, chars};
use schema::{State, TextRule};
use vocabulary::Trait;

use super::Refusal;
use super::fit::{self, Item};
use crate::action::Action;
use crate::layout::{Enclosure, Layout, Wrapper};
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

/// What may be needed between a wrapper and the selection, from the outside in.
const BETWEEN: [&[&str]; 14] = [
    &[],
    &["para"],
    &["listitem"],
    &["listitem", "para"],
    &["step"],
    &["step", "para"],
    &["varlistentry", "listitem"],
    &["varlistentry", "listitem", "para"],
    &["member"],
    &["tgroup", "tbody", "row", "entry"],
    &["qandaentry", "question"],
    &["imageobject"],
    &["item"],
    &["p"],
];
/// What a wrapper may need before its content.
const LEADS: [&str; 2] = ["title", "term"];

/// Whole siblings and text, with no white space at the ends.
struct Selection<'a> {
    site: Site<'a>,
    place: book::Place<'a>,
    inside: Vec<Item>,
    following: Vec<Item>,
    /// The first element, if the selection is blocks and no running text.
    first_block: Option<Node<'a>>,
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
        let mut selected = Vec::new();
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
                selected.extend(Item::of(node).map(|_| node));
            }
        }
        let is_block = |node: &Node<'_>| {
            node.has_trait(Trait::Block) || (node.is_element() && !place.allows_text())
        };
        let first_block = selected.first().copied().filter(|_| selected.iter().all(is_block));
        Some(Selection { site, place, inside, following, first_block })
    }

    /// The wrapper of this name, and those that it needs between itself and the selection.
    fn wrappers(&self, name: &str) -> Option<Vec<Wrapper>> {
        let book = self.site.book;
        let validator = book.validator()?;
        let element = book.element_named(name)?;
        let allowed = self.place.allows(element).filter(|allowed| allowed.ends == 0)?;
        let outer = allowed.parent.and_then(|state| validator.after(state, element, None));
        if outer.is_some_and(|outer| !fit::ends_with(book, outer, &self.following)) {
            return None;
        }
        BETWEEN.iter().find_map(|between| self.chain(name, allowed.entered, between))
    }

    fn chain(&self, name: &str, entered: State, between: &[&str]) -> Option<Vec<Wrapper>> {
        let book = self.site.book;
        let validator = book.validator()?;
        let skeleton = Skeleton::new(&self.site)?;
        let element = book.element_named(name)?;
        let inner_wrappers = |state: State| {
            let Some((&next, rest)) = between.split_first() else {
                let holds = validator.text_rule(state) != TextRule::Nothing;
                return (holds && fit::ends_with(book, state, &self.inside)).then(Vec::new);
            };
            let child = book.element_named(next)?;
            let entered = validator.enter(state, child)?;
            let is_enough = fit::ends_with(book, state, &[Item::Element(child)]);
            is_enough.then(|| self.chain(next, entered, rest))?
        };
        let inside = validator.skip_attributes(entered);
        let with_lead = |lead: &&str| {
            let lead = book.element_named(lead)?;
            let inner = inner_wrappers(validator.after(inside, lead, None)?)?;
            Some((skeleton.elements(inside, &[lead])?, inner))
        };
        let plain = inner_wrappers(inside).map(|inner| (Vec::new(), inner));
        let (lead, mut wrappers) = plain.or_else(|| LEADS.iter().find_map(with_lead))?;
        let start_tag = skeleton.start_tag(element, entered);
        let end_tag = skeleton.end_tag(element);
        wrappers.insert(0, Wrapper { name: name.to_owned(), start_tag, lead, end_tag });
        Some(wrappers)
    }

    /// A block around a few words is allowed, but is not what a writer looks for.
    fn is_choice(&self, name: &str) -> bool {
        let is_block = self.site.book.dialect().family().traits(name).has(Trait::Block);
        let is_far_fetched = is_block && self.first_block.is_none();
        self.wrappers(name).is_some_and(|wrappers| wrappers.len() == 1 || !is_far_fetched)
    }

    fn wrap(&self, layout: &Layout<'_>, name: &str) -> Option<Action> {
        let site = &self.site;
        let wrappers = self.wrappers(name)?;
        let starts_line = !site.new_line_like(site.start).is_empty();
        let edits = match self.first_block {
            Some(block) if starts_line => {
                layout.wrap(site.start..site.end, &wrappers, layout.column(block))
            }
            _ => {
                let Enclosure { before, after, .. } = Enclosure::inline(&wrappers);
                vec![site.insert(site.start, before), site.insert(site.end, after)]
            }
        };
        Some(Action::rewrite(format!("Wrap in <{name}>"), edits))
    }
}

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    if site.start >= site.end {
        return None;
    }
    let selection = Selection::new(site)?;
    let layout = Layout::new(site);
    let choices = USUAL.iter().filter(|name| selection.is_choice(name));
    let fitting = choices.filter_map(|name| selection.wrap(&layout, name));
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
    let mut names: Vec<_> = names.filter(|name| selection.is_choice(name)).collect();
    names.sort_unstable();
    names.dedup();
    names
}

pub fn wrap(book: &Book, range: Location, name: &str) -> Result<Action, String> {
    let selection = Site::new(book, range).and_then(|site| Selection::new(&site));
    let selection = selection.ok_or_else(|| Refusal::PartialSelection.to_string())?;
    let action = selection.wrap(&Layout::new(&selection.site), name);
    let action = action.filter(|action| Trial::new(book).allows(action));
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
    fn adds_the_elements_between_and_indents_as_the_file_does() {
        let cases = [
            ("footnote", "<para>a $0b$1</para>"),
            ("procedure", "\n <note>\n  $0<para>\n   a\n  </para>$1\n </note>\n"),
            ("variablelist", "\n\t$0<para>a\n\tb</para>$1\n"),
            ("example", "\n <para>\n  a\n$0<screen>\n b\n</screen>$1\n </para>\n"),
            (
                "itemizedlist",
                "\n  <orderedlist>\n    <listitem><para/></listitem>\n  </orderedlist>\n  \
                 $0<para>a\n  b</para>$1\n",
            ),
        ];
        let outcome = |(name, body)| {
            let (fixture, range) = open(XML, body);
            outcomes(&fixture, XML, &[super::wrap(&fixture.book(), range, name).unwrap()])
        };
        expect![[r#"
            Wrap in <footnote>: <para>a <footnote><para>b</para></footnote></para>
            Wrap in <procedure>: 
             <note>
              <procedure>
               <step>
                <para>
                 a
                </para>
               </step>
              </procedure>
             </note>

            Wrap in <variablelist>: 
            →<variablelist>
            →→<varlistentry>
            →→→<term></term>
            →→→<listitem>
            →→→→<para>a
            →→→→b</para>
            →→→</listitem>
            →→</varlistentry>
            →</variablelist>

            Wrap in <example>: 
             <para>
              a
              <example>
               <title></title>
            <screen>
             b
            </screen>
              </example>
             </para>

            Wrap in <itemizedlist>: 
              <orderedlist>
                <listitem><para/></listitem>
              </orderedlist>
              <itemizedlist>
                <listitem><para>a
                b</para></listitem>
              </itemizedlist>

        "#]]
        .assert_eq(&cases.map(outcome).concat().replace('\t', "→"));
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
