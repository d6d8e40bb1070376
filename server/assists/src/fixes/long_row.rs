//! Mends a row that has more cells than its table has columns.

use markup::Diagnostic;

use crate::action::Action;
use crate::layout::Layout;
use crate::site::Site;
use crate::table::Grid;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let (grid, cell) = Grid::around(site).filter(|(grid, _)| grid.overflows())?;
    let layout = Layout::new(site);
    let row = cell.parent()?;
    let whole = site.range_of(cell);
    let with_space = site.back_over_space(whole.start)..whole.end;
    let mut actions = Vec::new();
    if site.content_of(cell).is_empty() && cell.attributes().next().is_none() {
        actions.push(Action::fix("Delete the empty cell", [site.replace(with_space.clone(), "")]));
    }
    if let Some(wider) = grid.widened() {
        actions.push(Action::fix("Add a column to the table", wider.edits(site, &layout)));
    }
    let name = site.spelling(row);
    let closing = site.end_tag_of(row).map_or("", |tag| site.space_before(tag.start));
    let opening = site.space_before(site.content_of(row).start);
    let tags = format!("{closing}</{name}>{}<{name}>{opening}", layout.separator(row));
    let new_row = site.replace(with_space.start..whole.start, tags);
    actions.push(Action::fix("Start a new row here", [new_row]));
    Some(actions)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn makes_room_for_the_cell() {
        let table = |extra: &str| {
            format!(
                "<informaltable><tgroup cols='1'><colspec colname='c1'/><tbody>\n\
                 <row><entry>a</entry></row>\n<row><entry>b</entry>{extra}</row>\n\
                 </tbody></tgroup></informaltable>"
            )
        };
        check_fixes(
            &[(XML, &table("<entry>c</entry>"))],
            expect![[r#"
            Add a column to the table: <informaltable><tgroup cols='2'><colspec colname='c1'/>\
            <colspec colname="c2"/><tbody>
            <row><entry>a</entry><entry></entry></row>
            <row><entry>b</entry><entry>c</entry></row>
            </tbody></tgroup></informaltable>
            Start a new row here: <informaltable><tgroup cols='1'><colspec colname='c1'/><tbody>
            <row><entry>a</entry></row>
            <row><entry>b</entry></row>
            <row><entry>c</entry></row>
            </tbody></tgroup></informaltable>
        "#]],
        );
        check_first_fix(
            &[(XML, &table("<entry/>"))],
            expect![[r#"
            Delete the empty cell: <informaltable><tgroup cols='1'><colspec colname='c1'/>\
            <tbody>
            <row><entry>a</entry></row>
            <row><entry>b</entry></row>
            </tbody></tgroup></informaltable>
        "#]],
        );
    }
}
