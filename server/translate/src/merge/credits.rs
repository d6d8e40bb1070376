//! The translators, from the message `translator-credits`, in the book's metadata.

use markup::xml::write::push_text;

use crate::po::Po;
use crate::po::write::{CREDITS, OWN_CONTEXT};

/// The name, address and years in a line of the form `NAME <EMAIL>, YEAR1, YEAR2`.
fn credit(line: &str) -> Option<(&str, &str, &str)> {
    let (person, years) = line.rsplit_once(">, ")?;
    let (name, email) = person.rsplit_once(" <")?;
    Some((name, email, years))
}

pub(super) fn write(po: &Po, out: &mut String) {
    let mut usable = po.entries.iter().filter(|entry| !entry.is_fuzzy && !entry.is_obsolete);
    let entry = usable.find(|it| it.msgctxt() == Some(OWN_CONTEXT) && it.msgid() == CREDITS);
    let element = |name: &str, text: &str| {
        let mut content = String::new();
        push_text(&mut content, text);
        format!("<{name}>{content}</{name}>")
    };
    for (name, email, years) in
        entry.into_iter().flat_map(|it| it.msgstr().lines()).filter_map(credit)
    {
        let years: String = years.split(',').map(|year| element("year", year.trim())).collect();
        *out += &format!(
            "<othercredit class=\"translator\">\n<personname>{}</personname>\n{}\n</othercredit>\n\
             <copyright>\n{years}\n{}\n</copyright>\n",
            element("firstname", name),
            element("email", email),
            element("holder", name),
        );
    }
}
