//! Declares an entity: as a file if there is one of that name, else as text for the author to fill in.

use markup::{Diagnostic, chars};

use crate::action::Action;
use crate::declaration::declare;
use crate::moved_files::relative_reference;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let (book, name) = (site.book, site.selected().strip_prefix('&')?.trim_end_matches(';'));
    if !if site.is_sgml() { book.dtd().naming().is_name(name) } else { chars::is_ncname(name) } {
        return None;
    }
    let own = book.path(site.file);
    let path = own.with_file_name(format!(
        "{name}.{}",
        own.extension().unwrap_or_default().to_string_lossy()
    ));
    let file = book.file_id(&path);
    let is_file = book.exists(file) && !book.contains(file);
    let in_text = site.tag_owner().is_some()
        || book.place(site.file, site.start).is_none_or(|place| place.allows_text());
    let edit = declare(book, site.file, name, is_file, |holder| match is_file {
        true => format!("SYSTEM \"{}\"", relative_reference(&book.path(holder), &path)),
        false => format!("\"{}\"", if in_text { name } else { "" }),
    })?;
    let holder = book.path(edit.location.file);
    let title = format!("Declare &{name}; in {}", holder.file_name()?.to_string_lossy());
    Some(vec![Action {
        untried: in_text && !is_file && book.doctype_of(site.file).is_some(),
        ..Action::fix(title, [edit])
    }])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn declares_beside_the_others() {
        let cases = [
            (DOCBOOK5, "<para>&product;</para>"),
            (
                FILES,
                "<!DOCTYPE para PUBLIC '-//OASIS//DTD DocBook V4.1//EN'><para>&product;</para>",
            ),
            (
                FILES,
                "//- book.xml\n<!DOCTYPE para $DOCTYPE [<!ENTITY % names SYSTEM 'names.ent'>%names;]><para>&product;</para>\n//- names.ent\n<!ENTITY one 'a > b'> <!-- why -->\n",
            ),
            (
                FILES,
                "//- book.xml\n<!DOCTYPE note $DOCTYPE [\n]><note><para/>&second;</note>\n//- second.xml\n<para/>",
            ),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Declare &product; in book.xml [book.xml]: <!DOCTYPE article [
                <!ENTITY product "product">
                ]>
                <article xmlns='http://docbook.org/ns/docbook'
                 version='5.0'><title>T</title><para>&product;</para></article>
                Write & as &amp;: <para>&amp;product;</para>
                Declare &product; in book.xml [book.xml]: <!DOCTYPE para PUBLIC '-//OASIS//DTD DocBook V4.1//EN' [
                <!ENTITY product "product">
                ]><para>&product;</para>
                Write & as &amp; [book.xml]: <!DOCTYPE para PUBLIC '-//OASIS//DTD DocBook V4.1//EN'><para>&amp;product;</para>
                Declare &product; in names.ent [names.ent]: <!ENTITY one 'a > b'> <!-- why -->
                <!ENTITY product "product">
                Write & as &amp; [book.xml]: <!DOCTYPE para PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd" [<!ENTITY % names SYSTEM 'names.ent'>%names;]><para>&amp;product;</para>
                Declare &second; in book.xml [book.xml]: <!DOCTYPE note PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd" [
                <!ENTITY second SYSTEM "second.xml">
                ]><note><para/>&second;</note>
            "#]],
        );
    }
}
