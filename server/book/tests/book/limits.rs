//! Pathological documents get one clear refusal.

use docbook_ls_book::fixture::Fixture;

use crate::codes;

#[track_caller]
fn refused(declarations: &str, content: &str) {
    let fixture = Fixture::new(&format!(
        "<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a v CDATA #IMPLIED>{declarations}]>{content}"
    ));
    assert_eq!(codes(&fixture), ["limit-exceeded"]);
    assert!(fixture.book().root().is_some());
}

/// Entities that each refer ten times to the one before, up to `e12`.
fn tower(base: &str) -> String {
    (1..=12).fold(format!("<!ENTITY e0 '{base}'>"), |tower, n| {
        tower + &format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))
    })
}

#[test]
fn exponential_expansion() {
    refused(&tower("ha"), "<a>&e12;&e12;</a>");
    refused(&tower(""), "<a>&e12;</a>");
    refused(&tower("ha"), "<a v='&e12;'/>");
    let parameters = (1..=12).fold("<!ENTITY % p0 'ha ha '>".to_owned(), |dtd, n| {
        dtd + &format!("<!ENTITY % p{n} '{}'>", format!("%p{};", n - 1).repeat(10))
    });
    refused("<!ENTITY % d SYSTEM 'd.ent'>%d;", &format!("<a/>\n//- d.ent\n{parameters}"));
}

#[test]
fn quadratic_expansion() {
    refused(
        &format!("<!ENTITY e '{}'>", "x".repeat(50_000)),
        &format!("<a>{}</a>", "&e;".repeat(50_000)),
    );
}

#[test]
fn files_that_each_include_the_next_twice() {
    let declarations: String =
        (0..=40).map(|n| format!("<!ENTITY f{n} SYSTEM 'f{n}.xml'>")).collect();
    let files: String = (0..40).map(|n| format!("\n//- f{n}.xml\n&f{0};&f{0};", n + 1)).collect();
    refused(&declarations, &format!("<a>&f0;</a>{files}\n//- f40.xml\n"));
}

#[test]
fn deep_nesting() {
    refused("", &"<a>".repeat(100_000));
    let chain: String = (0..100).map(|n| format!("<!ENTITY c{n} '&c{};'>", n + 1)).collect();
    refused(&chain, "<a>&c0;</a>");
    refused(&format!("<!ELEMENT b {}a{}>", "(".repeat(100_000), ")".repeat(100_000)), "<a/>");
}

#[test]
fn a_content_model_with_exponentially_many_states() {
    refused(&format!("<!ELEMENT b ((a|b)*,a{})>", ",(a|b)".repeat(30)), "<a><b><a/></b></a>");
}

#[test]
fn checking_resumes_when_the_cause_is_removed() {
    let mut fixture = Fixture::new(&"<a>".repeat(1000));
    fixture.edit(fixture.file, "<a>".repeat(400) + &"</a>".repeat(400));
    assert_eq!(fixture.diagnostics(), "");
}
