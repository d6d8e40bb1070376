use std::path::PathBuf;

use super::{check, faults, name, schema};
use crate::relaxng::table;
use crate::{AttributeKind, AttributeValue, RelaxNg, TextRule, Validator};

const DOCBOOK: &str = "http://docbook.org/ns/docbook";

fn article(content: &str) -> String {
    format!("<article xmlns='{DOCBOOK}' version='5.2'><title>T</title>{content}</article>")
}

fn table_without_header() -> String {
    table::DOCBOOK.lines().skip(1).map(|line| format!("{line}\n")).collect()
}

#[test]
fn the_table_survives_being_read() {
    assert!(RelaxNg::docbook().to_table() == table_without_header());
}

#[test]
#[ignore = "needs the official schema in the folder DOCBOOK5_SCHEMA_DIR"]
fn the_table_equals_the_official_schema_in_both_syntaxes() {
    let folder = PathBuf::from(
        std::env::var_os("DOCBOOK5_SCHEMA_DIR").expect("DOCBOOK5_SCHEMA_DIR is not set"),
    );
    for file in ["docbook.rng", "docbook.rnc"] {
        let official = schema(&std::fs::read_to_string(folder.join(file)).unwrap());
        assert!(official.to_table() == table_without_header(), "{file} differs from the table");
    }
}

#[test]
fn validates_docbook() {
    let math = "<equation><math xmlns='http://www.w3.org/1998/Math/MathML' display='block'>\
                <mi>x</mi></math></equation>";
    let html_table = "<informaltable><tr><td>a</td></tr></informaltable>";
    let second_title = "<info><title>U</title></info><para/>";
    check(
        &RelaxNg::docbook(),
        &[&article(math), &article(html_table)],
        &[&article(""), &article(second_title)],
    );
    let cals_cell = "<informaltable><tgroup cols='1'><tbody><row><entry colspan='2'/></row>\
                     </tbody></tgroup></informaltable>";
    assert_eq!(faults(&RelaxNg::docbook(), &article(cals_cell)), ["Unknown { index: 0 }"]);
}

#[test]
fn tells_ids_and_references_from_text() {
    let docbook = RelaxNg::docbook();
    let entered = docbook.enter_anywhere(docbook.element(name(DOCBOOK, "xref")).unwrap());
    let names =
        [name("http://www.w3.org/XML/1998/namespace", "id"), name("", "linkend"), name("", "role")];
    let mut values =
        names.map(|name| AttributeValue { name, value: "a", kind: AttributeKind::Text });
    docbook.attributes(entered, &mut values, &mut Vec::new());
    assert_eq!(
        values.map(|value| value.kind),
        [AttributeKind::Id, AttributeKind::IdRef, AttributeKind::Text]
    );
}

#[test]
fn describes_elements_for_completion() {
    let docbook = RelaxNg::docbook();
    let enter = |local| docbook.enter_anywhere(docbook.element(name(DOCBOOK, local)).unwrap());
    let specs = docbook.attribute_specs(enter("tgroup"));
    let spec = |name| specs.iter().find(|spec| spec.name == name).unwrap();
    assert!(
        spec("cols").required
            && !spec("xml:id").required
            && spec("align").values.contains(&"center".into())
    );
    assert_eq!(docbook.text_rule(docbook.skip_attributes(enter("date"))), TextRule::Any);
    let next = docbook.expected(docbook.skip_attributes(enter("varlistentry")));
    assert_eq!(next.into_iter().map(|element| docbook.name(element)).collect::<Vec<_>>(), ["term"]);
    assert_eq!(docbook.element(name(DOCBOOK, "ulink")), None);
}
