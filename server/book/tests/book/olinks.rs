//! Links between the books of a repository.

use docbook_ls_book::OlinkTarget;
use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{article, check};

fn two_books(links: &str) -> String {
    format!(
        "//- guide/book.xml\n{}\n//- tables/book.xml\n\
         <!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'one.xml'>]><book id='tides'>&one;</book>\n\
         //- tables/one.xml\n<chapter id='spring'><title>Spring Tides</title><para/></chapter>",
        article("", &format!("<para id='own'>{links}</para>"))
    )
}

#[test]
fn an_olink_leads_to_an_id_in_another_book() {
    let fixture = Fixture::new(&two_books("<olink targetdoc='tides' targetptr='spring'/>"));
    assert_eq!(fixture.diagnostics(), "");
    let book = fixture.book();
    let link = book.all_elements().find_map(|element| element.olink()).unwrap();
    let Some(OlinkTarget::Elsewhere(target)) = book.olink_target(link) else { panic!() };
    assert_eq!((&*fixture.name(target.file), &*target.caption), ("tables/one.xml", "Spring Tides"));
}

#[test]
fn a_dangling_olink_is_a_warning() {
    let links = "<olink targetdoc='tides' targetptr='sprung'/>\n<olink targetdoc='tidse'/>\n\
                 <olink targetptr='own'/><olink targetptr='none'/>";
    check(
        &two_books(links),
        expect![[r#"
        guide/book.xml:3:52 warning dangling-olink: `tides` has no element with the id `sprung`; did you mean `spring`?
        guide/book.xml:4:19 warning dangling-olink: no book or target database here has a document `tidse`; did you mean `tides`?
        guide/book.xml:5:43 warning dangling-olink: no element of this book has the id `none`
    "#]],
    );
}
