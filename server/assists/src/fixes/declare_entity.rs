//! Declares an entity: as a file if there is one of that name, else as text for the author to fill
//! in.

use markup::{Diagnostic, chars};

use crate::action::Action;
use crate::declaration::{EntityKind, declare};
use crate::moved_files::relative_reference;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let book = site.book;
    let name = site.selected().strip_prefix('&')?.trim_end_matches(';');
    let is_name =
        if site.is_sgml() { book.dtd().naming().is_name(name) } else { chars::is_ncname(name) };
    if !is_name {
        return None;
    }
    let own = book.path(site.file);
    let extension = own.extension().unwrap_or_default().to_string_lossy();
    let path = own.with_file_name(format!("{name}.{extension}"));
    let file = book.file_id(&path);
    let is_unused_file = book.exists(file) && !book.contains(file);
    let kind = if is_unused_file { EntityKind::File } else { EntityKind::Text };
    let in_text = site.tag_owner().is_some()
        || book.place(site.file, site.start).is_none_or(|place| place.allows_text());
    let edit = declare(book, site.file, name, kind, |holder| match kind {
        EntityKind::File => format!("SYSTEM \"{}\"", relative_reference(&book.path(holder), &path)),
        EntityKind::Text => format!("\"{}\"", if in_text { name } else { "" }),
    })?;
    let holder = book.path(edit.location.file);
    let title = format!("Declare &{name}; in {}", holder.file_name()?.to_string_lossy());
    Some(vec![Action::fix(title, [edit])])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use markup::Code;

    use crate::testing::*;

    #[test]
    fn a_declaration_that_would_add_an_error_is_not_offered() {
        let is_offered = |body: &str| {
            let book = open(XML, body).0.book();
            let diagnostics = book.diagnostics();
            let undefined = diagnostics.iter().find(|it| it.code == Code::UndefinedEntity).unwrap();
            crate::fixes(&book, undefined).iter().any(|fix| fix.title.starts_with("Declare"))
        };
        assert!(is_offered("<para role='&product;'/>"));
        assert!(!is_offered("<para revisionflag='&product;'/>"));
        assert!(!is_offered("<para><xref linkend='&product;'/></para>"));
    }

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
                "//- book.xml\n\
                 <!DOCTYPE para $DOCTYPE [<!ENTITY % names SYSTEM 'names.ent'>%names;]>\
                 <para>&product;</para>\n\
                 //- names.ent\n<!ENTITY one 'a > b'> <!-- why -->\n",
            ),
            (
                FILES,
                "//- book.xml\n<!DOCTYPE note $DOCTYPE [\n]><note><para/>&second;</note>\n\
                 //- second.xml\n<para/>",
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
                Declare &product; in book.xml [book.xml]: \
                <!DOCTYPE para PUBLIC '-//OASIS//DTD DocBook V4.1//EN' [
                <!ENTITY product "product">
                ]><para>&product;</para>
                Write & as &amp; [book.xml]: \
                <!DOCTYPE para PUBLIC '-//OASIS//DTD DocBook V4.1//EN'><para>&amp;product;</para>
                Declare &product; in names.ent [names.ent]: <!ENTITY one 'a > b'> <!-- why -->
                <!ENTITY product "product">
                Write & as &amp; [book.xml]: <!DOCTYPE para $DOCTYPE [\
                <!ENTITY % names SYSTEM 'names.ent'>%names;]><para>&amp;product;</para>
                Declare &second; in book.xml [book.xml]: <!DOCTYPE note $DOCTYPE [
                <!ENTITY second SYSTEM "second.xml">
                ]><note><para/>&second;</note>
            "#]],
        );
    }
}
