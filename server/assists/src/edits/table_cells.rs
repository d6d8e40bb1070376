//! Inserts, deletes and moves the rows and columns of a table, and joins and splits its cells.

use crate::action::Action;
use crate::layout::Layout;
use crate::site::Site;
use crate::table::{Axis, Grid};

/// What a writer calls an axis and its directions.
struct Words {
    line: &'static str,
    before: &'static str,
    after: &'static str,
    back: &'static str,
    forth: &'static str,
}

const AXES: [(Axis, Words); 2] = [
    (Axis::Rows, Words { line: "row", before: "above", after: "below", back: "up", forth: "down" }),
    (
        Axis::Columns,
        Words {
            line: "column",
            before: "to the left",
            after: "to the right",
            back: "left",
            forth: "right",
        },
    ),
];

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let (grid, node) = Grid::around(site).filter(|(grid, _)| !grid.overflows())?;
    let cell = grid.cell(node)?;
    let layout = Layout::new(site);
    let action = |title: String, changed: Option<Grid<'_>>| {
        Some(Action::rewrite(title, changed?.edits(site, &layout)))
    };
    let mut actions = Vec::new();
    for (axis, Words { line, before, after, back, forth }) in AXES {
        let extent = cell.extent(axis);
        let previous = extent.start.checked_sub(1);
        actions.extend([
            action(format!("Insert a {line} {before}"), grid.with_line(axis, extent.start, cell)),
            action(format!("Insert a {line} {after}"), grid.with_line(axis, extent.end, cell)),
            action(
                format!("Move the {line} {back}"),
                previous.and_then(|previous| grid.with_swapped(axis, previous)),
            ),
            action(format!("Move the {line} {forth}"), grid.with_swapped(axis, extent.start)),
            action(format!("Delete the {line}"), grid.without_line(axis, extent.start))
                .map(Action::lossy),
        ]);
    }
    for (axis, Words { after, .. }) in AXES.into_iter().rev() {
        actions.push(action(format!("Join with the cell {after}"), grid.with_joined(axis, node)));
    }
    actions.push(action("Split the cell".to_owned(), grid.with_split(node)));
    Some(actions.into_iter().flatten().collect())
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::testing::*;

    const TABLE: &str = "<!DOCTYPE article $DOCTYPE>\n<article><informaltable>";
    const SPANS: &str = "
<tgroup cols='3'>
 <colspec colname='k1' colwidth='2*'/>
 <colspec colname='k2'/>
 <colspec colname='k3' colnum='3'/>
 <spanspec spanname='s' namest='k2' nameend='k3'/>
 <tbody>
  <row><entry morerows='1'>a</entry><entry>b</entry><entry>c</entry></row>
  <!-- why -->
  <row><entry spanname='s'>d</entry></row>
  <row><entry namest='k1' nameend='k2'>e</entry><entry>f</entry></row>
 </tbody>
</tgroup>";
    const PLAIN: &str = "
<tgroup cols='2'>
  <thead>
    <row>
      <entry>a</entry>
      <entry>b</entry>
    </row>
  </thead>
  <tbody>
    <row>
      <entry>c</entry>
    </row>

    <row>
      <entry/>
      <entry>d</entry>
    </row>
  </tbody>
</tgroup>";

    /// The lines that an edit at a cell takes away, and those that it adds.
    fn difference(table: &str, cell: &str, title: &str) -> String {
        let body = table.replace(&format!(">{cell}<"), &format!(">$0{cell}<"));
        let (fixture, cursor) = open(TABLE, &(body + "</informaltable>"));
        let actions = crate::structural_edits(&fixture.book(), cursor);
        let Some(action) = actions.iter().find(|action| action.title == title) else {
            return format!("{title} at {cell}: not offered\n");
        };
        let old = fixture.text(fixture.file);
        let new = markup::Edit::apply(&action.edits, fixture.file, &old).unwrap();
        let [mut old, mut new] = [&old, &new].map(|text| text.lines().collect::<Vec<_>>());
        while old.last() == new.last() && old.pop().and(new.pop()).is_some() {}
        let same = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
        let removed = old.len() - same;
        format!("{title} at {cell}, in place of {removed} lines:\n{}\n", new[same..].join("\n"))
    }

    fn check(table: &str, cases: &[(&str, &str)], expected: Expect) {
        let outcomes = cases.iter().map(|(cell, title)| difference(table, cell, title));
        expected.assert_eq(&outcomes.collect::<String>());
    }

    #[test]
    fn keeps_spans_and_specifications_right() {
        let cases = [
            ("b", "Insert a row below"),
            ("b", "Delete the row"),
            ("b", "Insert a column to the right"),
            ("b", "Delete the column"),
            ("b", "Move the column right"),
            ("b", "Join with the cell to the right"),
            ("d", "Split the cell"),
            ("a", "Split the cell"),
        ];
        check(
            SPANS,
            &cases,
            expect![[r#"
            Insert a row below at b, in place of 1 lines:
              <row><entry morerows='2'>a</entry><entry>b</entry><entry>c</entry></row>
              <row><entry></entry><entry></entry></row>
            Delete the row at b, in place of 3 lines:
              <!-- why -->
              <row><entry>a</entry><entry spanname='s'>d</entry></row>
            Insert a column to the right at b, in place of 10 lines:
            <tgroup cols='4'>
             <colspec colname='k1' colwidth='2*'/>
             <colspec colname='k2'/>
             <colspec colnum="3" colname="k4" colwidth="2*"/>
             <colspec colname='k3' colnum='4'/>
             <spanspec spanname='s' namest='k2' nameend='k3'/>
             <tbody>
              <row><entry morerows='1'>a</entry><entry>b</entry><entry></entry><entry>c</entry></row>
              <!-- why -->
              <row><entry spanname='s'>d</entry></row>
              <row><entry namest='k1' nameend='k2'>e</entry><entry></entry><entry>f</entry></row>
            Delete the column at b, in place of 10 lines:
            <tgroup cols='2'>
             <colspec colname='k1' colwidth='2*'/>
             <colspec colname='k3' colnum='2'/>
             <spanspec spanname='s' namest='k3' nameend='k3'/>
             <tbody>
              <row><entry morerows='1'>a</entry><entry>c</entry></row>
              <!-- why -->
              <row><entry spanname='s'>d</entry></row>
              <row><entry>e</entry><entry>f</entry></row>
            Move the column right at b: not offered
            Join with the cell to the right at b, in place of 1 lines:
              <row><entry morerows='1'>a</entry><entry namest="k2" nameend="k3">b c</entry></row>
            Split the cell at d, in place of 1 lines:
              <row><entry>d</entry><entry></entry></row>
            Split the cell at a, in place of 3 lines:
              <row><entry>a</entry><entry>b</entry><entry>c</entry></row>
              <!-- why -->
              <row><entry></entry><entry spanname='s'>d</entry></row>
        "#]],
        );
    }

    #[test]
    fn lays_out_as_the_table_does() {
        let cases = [
            ("c", "Insert a row above"),
            ("c", "Move the row down"),
            ("c", "Move the row up"),
            ("c", "Move the column right"),
            ("a", "Join with the cell to the right"),
            ("a", "Delete the row"),
        ];
        check(
            PLAIN,
            &cases,
            expect![[r#"
            Insert a row above at c, in place of 0 lines:
                <row>
                  <entry></entry>
                  <entry></entry>
                </row>

            Move the row down at c, in place of 6 lines:
                  <entry/>
                  <entry>d</entry>
                </row>

                <row>
                  <entry>c</entry>
            Move the row up at c: not offered
            Move the column right at c, in place of 12 lines:
                  <entry>b</entry>
                  <entry>a</entry>
                </row>
              </thead>
              <tbody>
                <row>
                  <entry></entry>
                  <entry>c</entry>
                </row>

                <row>
                  <entry>d</entry>
                  <entry/>
            Join with the cell to the right at a, in place of 4 lines:
              <colspec colname="c1"/>
              <colspec colname="c2"/>
              <thead>
                <row>
                  <entry namest="c1" nameend="c2">a b</entry>
            Delete the row at a, in place of 6 lines:

        "#]],
        );
    }

    #[test]
    fn edits_html_tables() {
        let table =
            "\n<col/><col/>\n<tr><th>a</th><th>b</th></tr>\n<tr><td colspan='2'>c</td></tr>\n";
        let cases =
            [("a", "Insert a column to the right"), ("a", "Join with the cell to the right")];
        check(
            table,
            &cases,
            expect![[r#"
            Insert a column to the right at a, in place of 3 lines:
            <col/><col/><col/>
            <tr><th>a</th><th></th><th>b</th></tr>
            <tr><td colspan='3'>c</td></tr>
            Join with the cell to the right at a, in place of 1 lines:
            <tr><th colspan="2">a b</th></tr>
        "#]],
        );
    }

    #[test]
    fn leaves_the_columns_alone_if_an_entity_holds_rows() {
        let files = "<!DOCTYPE informaltable $DOCTYPE [<!ENTITY r '<row><entry/></row>'>]>\
            <informaltable><tgroup cols='1'><tbody><row><entry>$0a</entry></row>&r;</tbody>\
            </tgroup></informaltable>";
        check_edits("Insert a column", &[(FILES, files)], expect![["not offered\n"]]);
    }
}
