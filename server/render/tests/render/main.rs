//! Small documents, and the pages that they become.

mod elements;
mod epub;
mod linuxdoc;
mod man;
mod numbers;
mod pages;
mod safety;
mod text;
mod typography;
mod typst;

use book::fixture::Fixture;
use docbook_ls_render::{Page, Settings, Split};
use expect_test::Expect;

/// A DocBook 5 article, which may go on with further files.
fn article(body: &str) -> String {
    let (body, files) = body.split_at(body.find("\n//- ").unwrap_or(body.len()));
    let namespaces =
        "xmlns='http://docbook.org/ns/docbook' xmlns:xlink='http://www.w3.org/1999/xlink'";
    format!("<article {namespaces} version='5.2'><title>T</title>{body}</article>{files}")
}

/// The HTML inside `<main>`.
fn html(document: &str) -> String {
    let fixture = Fixture::new(document);
    let book = fixture.book();
    let media = |file| fixture.name(file);
    let page = Page::new(
        &book,
        Settings { split: Split::Never, media: &media, remote_images: false, live: true },
        None,
    );
    assert!(
        page.pieces().all(|piece| piece.starts_with('<') && !piece.starts_with("</")),
        "{}",
        page.html
    );
    between(&page.html, "<main>", "</main>").to_owned()
}

fn between<'a>(text: &'a str, open: &str, close: &str) -> &'a str {
    text.split_once(open).and_then(|(_, rest)| rest.rsplit_once(close)).expect(text).0
}

/// What follows the article's heading.
fn body_html(body: &str) -> String {
    between(&html(&article(body)), "</header>", "</article>").to_owned()
}

/// The words that a reader sees, with `/` where a block or a line ends.
fn words(html: &str) -> String {
    let ends_block = |tag: &str| {
        ["/p", "/div", "/li", "/dt", "/tr", "br"].contains(&tag) || tag.starts_with("/h")
    };
    let piece = |piece: &str| match piece.split_once('>') {
        Some((tag, text)) if ends_block(tag) || tag == "/figcaption" => format!("\n{text}"),
        Some((_, text)) => text.to_owned(),
        None => piece.to_owned(),
    };
    let text: String = html.replace('\n', " ").split('<').map(piece).collect();
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" / ")
}

/// The value of each attribute of this name.
fn values<'a>(html: &'a str, attribute: &str) -> Vec<&'a str> {
    html.split(&format!(" {attribute}=\""))
        .skip(1)
        .filter_map(|rest| rest.split('"').next())
        .collect()
}

fn check_html(body: &str, expected: Expect) {
    expected.assert_eq(&body_html(body));
}

fn check_words(body: &str, expected: Expect) {
    expected.assert_eq(&words(&body_html(body)));
}
