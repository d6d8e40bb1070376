use expect_test::expect;

use crate::{between, html, values, words};

fn article(body: &str) -> String {
    html(&format!(
        "<!doctype linuxdoc system>\n<article>\n<title>T\n<author>Tide Co\n<sect>S<label id=\"s\">\n<p>\n{body}\n</article>"
    ))
}

#[test]
fn sections_and_references_are_numbered() {
    let page = article(
        "<ref id=\"s\"> <ref id=\"b\" name=\"there\">\n<sect1>Inner\n<p>x\n<appendix>\n<sect>Last<label id=\"b\">\n<p>y",
    );
    expect!["T / Tide Co / Table of Contents / 1. S1.1. Inner / A. Last / 1. S / Section 1, “S” there / 1.1. Inner / x / A. Last / y"].assert_eq(&words(&page));
    let ids = values(&page, "id");
    assert!(values(&page, "href").iter().all(|link| ids.contains(&&link[1..])));
}

#[test]
fn separators_become_cells_and_descriptions() {
    let page = article(
        "<descrip><tag/a/ one</descrip><table><tabular ca=\"l|r\">b|c@d|e</tabular><caption>C</table>",
    );
    expect![[r#" class="descrip"><dt class="tag">a</dt><dd><p class="p">one</p></dd></dl><figure class="table" id="0.linuxdoc1.1/table1"><figcaption class="title"><span class="number named">Table 1<span class="stop">.</span></span> C</figcaption><div class="tabular"><div class="scroll"><table><tbody><tr><td style="text-align:left">b</td><td style="text-align:right">c</td></tr><tr><td style="text-align:left">d</td><td style="text-align:right">e</td></tr></tbody></table></div></div>"#]].assert_eq(between(&page, "<dl", "</figure>"));
}

#[test]
fn formulas_become_mathml() {
    let page = article("<f>2x<sup>n</sup>+<fr><nu>1<de>y</fr></f>");
    expect![[r#" class="f"><mrow><mn>2</mn><msup><mrow><mi>x</mi></mrow><mrow><mi>n</mi></mrow></msup><mo>+</mo><mfrac><mrow><mn>1</mn></mrow><mrow><mi>y</mi></mrow></mfrac></mrow>"#]].assert_eq(between(&page, "<math", "</math>"));
}
