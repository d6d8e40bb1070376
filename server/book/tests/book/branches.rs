//! Conditional text while no profile is chosen, and the profiles that a project implies.

use docbook_ls_book::fixture::Fixture;

use crate::{XI, article, clean, gives, gives_strictly};

fn entry(first: &str, second: &str) -> String {
    article(
        "",
        &format!(
            "<variablelist><varlistentry><term/><listitem {first}><para id='a'/></listitem><listitem {second}><para id='a'/></listitem></varlistentry></variablelist>"
        ),
    )
}

#[test]
fn branches_that_exclude_each_other_share_an_id_and_a_place() {
    const BOTH: [&str; 2] = ["error misplaced-element", "error duplicate-id"];
    clean(&entry("os='bsd'", "os='linux;mac' arch='arm'"));
    gives_strictly(&entry("os='bsd'", "os='linux'"), &BOTH);
    for second in ["os='linux;bsd'", "arch='arm'", ""] {
        gives(&entry("os='bsd'", second), &BOTH);
    }
}

#[test]
fn a_place_is_shared_only_once_by_each_branch() {
    let titled = |titles: &str| article("", &format!("<sect1>{titles}<para/></sect1>"));
    clean(&titled(
        "<title os='a'/><title os='b'/><title os='c'/><subtitle os='a'/><subtitle os='b'/>",
    ));
    gives(&titled("<title os='a'/><title os='b'/><title os='a'/>"), &["error misplaced-element"]);
    gives(&titled("<title os='a'/><para/><title os='b'/>"), &["error misplaced-element"]);
}

#[test]
fn the_attribute_may_be_on_an_include() {
    let includes =
        "<sect1><xi:include href='t.xml' os='a'/><xi:include href='t.xml' os='b'/><para/></sect1>";
    clean(&format!("{}\n//- t.xml\n<title id='t'/>", article("", includes)));
}

#[test]
fn a_link_in_a_branch_is_in_doubt_until_a_profile_decides() {
    let text = article("", "<para os='a'><xref linkend='far'/></para><para os='b' arch='arm'/>");
    gives(&text, &["warning dangling-link"]);
    gives(
        &article("", "<para><xref linkend='far'/></para>").replace("<article ", "<article os='a' "),
        &["error dangling-link"],
    );
    assert_eq!(Fixture::new(&text).book().profiles(), ["os=a", "os=b"]);
    let with = |profile: &str| {
        crate::verdicts(&Fixture::with_options(&text, |options| {
            options.profile = Some(profile.to_owned())
        }))
    };
    assert_eq!(with("os=a"), ["error dangling-link"]);
    assert_eq!(with("os=b"), [""; 0]);
}

#[test]
fn a_dc_file_gives_a_main_file_and_a_profile() {
    let book = article("", "<xi:include href='one.xml'/>");
    let files = format!(
        "//- xml/a.xml\n{book}\n//- xml/b.xml\n{book}\n//- xml/c.xml\n{book}\n//- xml/one.xml\n$0<para {XI}><phrase os='x'>X</phrase><phrase os='y'>Y</phrase></para>\n//- DC-b\nMAIN=\"b.xml\" # the guide\n#PROFOS=\"x\"\nPROFOS='y'\n"
    );
    let shown = |fixture: Fixture| {
        (fixture.name(fixture.book().main_file()), fixture.book().root().unwrap().text_content())
    };
    assert_eq!(shown(Fixture::new(&files)), ("xml/b.xml".to_owned(), "T\nY".to_owned()));
    let two =
        format!("{files}//- DC-b2\nMAIN=b.xml\nPROFOS=x\n//- DC-c\nDOCCONF=DC-b2\nMAIN=c.xml");
    let chosen =
        |name: &str| Fixture::with_options(&two, |options| options.profile = Some(name.to_owned()));
    assert_eq!(shown(chosen("DC-c")), ("xml/c.xml".to_owned(), "T\nX".to_owned()));
    let undecided = Fixture::new(&format!("{files}//- DC-b2\nMAIN=b.xml\nPROFOS=x"));
    assert_eq!(undecided.book().profiles(), ["DC-b", "DC-b2", "os=x", "os=y"]);
    assert_eq!(shown(undecided).1, "T\nXY");
}
