//! Inserts an empty table.

use book::{Book, Node};
use markup::wording::counted;
use markup::{Location, chars};
use vocabulary::Trait;

use super::Refusal;
use crate::action::Action;
use crate::layout::{Layout, Wrapper};
use crate::site::Site;
use crate::trial::Trial;

pub(super) const MAX_ROWS: usize = 1000;
pub(super) const MAX_COLUMNS: usize = 100;
/// The sizes that are offered on a blank line. Other edits then add to the table.
const USUAL_ROWS: usize = 2;
const USUAL_COLUMNS: [usize; 3] = [2, 3, 4];

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NewTable {
    /// Those of the body.
    pub rows: usize,
    pub columns: usize,
    /// Whether a row of headings comes before them.
    pub header: bool,
    /// Without one, it is a `table` or an `informaltable` as the nearest is.
    pub title: Option<String>,
}

impl NewTable {
    pub fn new(rows: usize, columns: usize) -> NewTable {
        NewTable { rows, columns, header: true, title: None }
    }
}

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    if !is_on_blank_line(site) {
        return None;
    }
    let layout = Layout::new(site);
    let insert = |&columns: &usize| insert(site, &layout, &NewTable::new(USUAL_ROWS, columns));
    USUAL_COLUMNS.iter().map(insert).collect()
}

/// A table at a cursor on a blank line or between blocks, or else after the block that holds it.
pub fn insert_table(book: &Book, cursor: Location, table: &NewTable) -> Result<Action, String> {
    if !(1..=MAX_ROWS).contains(&table.rows) || !(1..=MAX_COLUMNS).contains(&table.columns) {
        return Err(Refusal::TableSize.to_string());
    }
    let action = Site::new(book, cursor).and_then(|site| insert(&site, &Layout::new(&site), table));
    let action = action.filter(|action| Trial::new(book).allows(action));
    action.ok_or_else(|| Refusal::NoPlaceForTable.to_string())
}

fn is_on_blank_line(site: &Site<'_>) -> bool {
    let rest = site.text()[site.start..].trim_start_matches([' ', '\t']);
    site.indent_before(site.start).is_some() && rest.starts_with(['\n', '\r'])
}

fn insert(site: &Site<'_>, layout: &Layout<'_>, table: &NewTable) -> Option<Action> {
    let book = site.book;
    let is_block = |it: &Node<'_>| it.has_trait(Trait::Block) || it.has_trait(Trait::Title);
    let holder = site.enclosing().take_while(|it| it.division().is_none()).find(is_block);
    let is_between = site.is_in_content(site.start)
        && (is_on_blank_line(site) || !book.place(site.file, site.start)?.allows_text());
    let at = match holder.filter(|&holder| site.is_written(holder)) {
        _ if is_between => site.back_over_space(site.start),
        Some(holder) => site.range_of(holder).end,
        None => return None,
    };
    let place = book.place(site.file, if is_between { site.start } else { at })?;
    let is_informal = layout.nearest(&["table", "informaltable"]).is_some_and(|it| !it.is("table"));
    let name = if table.title.is_none() && is_informal { "informaltable" } else { "table" };
    place.allows(book.element_named(name)?)?;
    book.element_named("tgroup")?;
    if site.is_verbatim_at(at) {
        return None;
    }
    let column = layout.content_column(place.parent()?);
    let next = chars::skip_space(site.text(), at);
    let follows_start_tag = place.parent()?.start_tag().span.end as usize == at;
    let between = layout.between(name, column);
    let before = if follows_start_tag { layout.new_line(column) } else { between.clone() };
    let after = match layout.own_column(next) {
        Some(own) if site.text()[next..].starts_with("</") => layout.new_line(own),
        Some(own) => layout.between(name, own),
        None => between,
    };
    let text = before + &markup(site, layout, name, table, column) + &after;
    let title = format!("Insert a table with {}", counted(table.columns, "column", "columns"));
    Some(Action::rewrite(title, [site.replace(at..next, text)]))
}

fn markup(
    site: &Site<'_>,
    layout: &Layout<'_>,
    name: &str,
    table: &NewTable,
    column: usize,
) -> String {
    let mut outer = Wrapper::plain(site, name);
    if name == "table" {
        let Wrapper { mut start_tag, end_tag, .. } = Wrapper::plain(site, "title");
        markup::xml::write::push_text(&mut start_tag, table.title.as_deref().unwrap_or_default());
        outer.lead.push(start_tag + &end_tag);
    }
    let start_tag =
        format!("<{} {}=\"{}\">", site.cased("tgroup"), site.cased("cols"), table.columns);
    let group = Wrapper { start_tag, ..Wrapper::plain(site, "tgroup") };
    let frame = layout.enclose(&[outer, group], column);
    let part = |name: &str, rows: usize| {
        let part = layout.enclose(&[Wrapper::plain(site, name)], frame.column);
        let row = layout.enclose(&[Wrapper::plain(site, "row")], part.column);
        let Wrapper { start_tag, end_tag, .. } = Wrapper::plain(site, "entry");
        let has_own_lines = row.before.contains(['\n', '\r']);
        let space = if has_own_lines { layout.new_line(row.column) } else { String::new() };
        let cells = vec![start_tag + &end_tag; table.columns].join(&space);
        let rows = vec![row.before + &cells + &row.after; rows];
        part.before + &rows.join(&layout.between("row", part.column)) + &part.after
    };
    let head = if table.header {
        part("thead", 1) + &layout.after("thead", frame.column)
    } else {
        String::new()
    };
    let body = part("tbody", table.rows);
    format!("{}{head}{body}{}", frame.before, frame.after)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::{NewTable, insert_table};
    use crate::testing::*;

    #[test]
    fn is_offered_on_a_blank_line() {
        let cases = [
            (XML, "\n <para>a</para>\n\n <para>b</para>\n$0\n <para>c</para>\n"),
            (XML, "\n<screen>\n$0\n</screen>"),
            (LINUXDOC, "<sect>S<p>a\n$0\nb"),
        ];
        check_edits(
            "Insert a table with 2",
            &cases,
            expect![[r#"
            Insert a table with 2 columns: 
             <para>a</para>

             <para>b</para>

             <table>
              <title></title>
              <tgroup cols="2">
               <thead>
                <row>
                 <entry></entry>
                 <entry></entry>
                </row>
               </thead>
               <tbody>
                <row>
                 <entry></entry>
                 <entry></entry>
                </row>
                <row>
                 <entry></entry>
                 <entry></entry>
                </row>
               </tbody>
              </tgroup>
             </table>

             <para>c</para>

            not offered
            not offered
        "#]],
        );
    }

    #[test]
    fn has_the_size_that_is_asked_for() {
        let (fixture, cursor) = open(SGML, "\n  <PARA>a $0b</PARA>\n");
        let table = NewTable { header: false, title: Some("Q & A".into()), ..NewTable::new(1, 1) };
        let action = insert_table(&fixture.book(), cursor, &table).unwrap();
        expect![[r#"
            Insert a table with 1 column: 
              <PARA>a b</PARA>
              <TABLE>
                <TITLE>Q &amp; A</TITLE>
                <TGROUP COLS="1">
                  <TBODY>
                    <ROW>
                      <ENTRY></ENTRY>
                    </ROW>
                  </TBODY>
                </TGROUP>
              </TABLE>

        "#]]
        .assert_eq(&outcomes(&fixture, SGML, &[action]));
        assert!(insert_table(&fixture.book(), cursor, &NewTable::new(0, 1)).is_err());
    }
}
