//! Gives an element an id that is made from its title.

use book::Dialect;

use crate::action::Action;
use crate::ids;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let element = super::titled_element(site)
        .filter(|element| element.id().is_none() && !element.is_info())?;
    let title = element.title()?;
    let id = ids::like_neighbours(element);
    let edit = if site.book.dialect() == Dialect::LinuxDoc {
        let is_heading_here = title.is("heading") && title.location().file == site.file;
        if !is_heading_here || title.child("label").is_some() {
            return None;
        }
        let end =
            site.end_tag_of(title).map_or(title.location().span.end as usize, |tag| tag.start);
        let tag = format!("<{} {}=\"{id}\">", site.cased("label"), site.cased("id"));
        site.insert(site.back_over_space(end), tag)
    } else {
        site.insert(
            site.attributes_end(element),
            format!(" {}=\"{id}\"", site.cased(ids::attribute_name(site.book))),
        )
    };
    Some(vec![Action::rewrite(format!("Add the id {id}"), [edit])])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn follows_the_neighbours_in_any_script() {
        let section = |id: &str, title: &str, inner: &str| {
            let id = if id.is_empty() { String::new() } else { format!(" id='{id}'") };
            format!("<section{id}><title>{title}</title><para/>{inner}</section>")
        };
        let id = |before: &[String]| {
            let (fixture, cursor) = open(XML, &before.concat());
            let actions = crate::structural_edits(&fixture.book(), cursor);
            let mut titles = actions.iter().filter_map(|it| it.title.strip_prefix("Add the id "));
            titles.next().unwrap().to_owned()
        };
        let new = |title: &str| section("", &format!("$0{title}"), "");
        let pair = [section("dml-insert", "Adding", ""), section("dml-update", "Changing", "")];
        let [first, second] = pair;
        assert_eq!(id(&[first.clone(), second, new("DML and locks")]), "dml-and-locks");
        assert_eq!(id(&[first, new("Новый раздел")]), "dml-новый-раздел");
        assert_eq!(id(&[section("sec.first_run", "First run", ""), new("A b")]), "sec.a_b");
        assert_eq!(id(&[section("first-run", "First run", ""), new("日本語")]), "日本語");
        let cousin = section("a", "A", &section("a-x", "Y", ""));
        assert_eq!(id(&[cousin, section("b", "B", &new("2 ways"))]), "b-2-ways");
    }

    #[test]
    fn makes_a_free_id() {
        let cases = [
            (XML, "<sect1><title>Getting $0Started</title><para id='getting-started'/></sect1>"),
            (DOCBOOK5, "<sec$0tion><info><title>Über uns</title></info><para/></section>"),
            (XML, "<sect1 id='a'><title>$0A</title><para/></sect1>"),
            (LINUXDOC, "<sect>First $0steps\n<p>a"),
        ];
        check_edits(
            "Add the id",
            &cases,
            expect![[r#"
                Add the id getting-started-2: <sect1 id="getting-started-2"><title>Getting Started\
                </title><para id='getting-started'/></sect1>
                Add the id uber-uns: <section xml:id="uber-uns"><info><title>Über uns</title>\
                </info><para/></section>
                not offered
                Add the id first-steps: <sect>First steps<label id="first-steps">
                <p>a
            "#]],
        );
    }
}
