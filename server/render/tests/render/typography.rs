//! Direction, formulas, labelled metadata and placeholders.

use expect_test::expect;

use crate::{article, body_html, check_html, check_words, html, values, words};

#[test]
fn direction_follows_the_language_and_code_runs_left_to_right() {
    let body = "<para xml:lang='he'>א <filename>/etc</filename> <phrase xml:lang='en'>b</phrase> \
        <phrase xml:lang='ar'>ج</phrase></para><para xml:lang='de'><code>d</code></para>";
    assert_eq!(values(&body_html(body), "dir"), ["rtl", "ltr", "ltr"]);
}

#[test]
fn tex_is_mathml_and_what_cannot_be_read_stays_text() {
    check_html(
        r"<informalequation><alt role='tex'>$\frac{a}{2} &lt; b$</alt></informalequation><para><mathphrase role='tex'>\nosuch{</mathphrase></para>",
        expect![[
            r#"<figure class="informalequation"><span class="alt" data-role="tex"><math display="block"><mfrac><mi>a</mi><mn>2</mn></mfrac><mo>&lt;</mo><mi>b</mi></math></span></figure><p class="para"><code class="mathphrase" data-role="tex">\nosuch{</code></p>"#
        ]],
    );
}

#[test]
fn an_untitled_equation_shows_its_number() {
    check_words("<equation><mathphrase>x</mathphrase></equation>", expect!["Equation 1 / x"]);
}

#[test]
fn a_value_gets_an_arrow_only_after_a_signature() {
    check_words(
        "<para><function>f</function> ( <type>int</type> ) <returnvalue>text</returnvalue></para>\
         <para>It gives <returnvalue>0</returnvalue></para>\
         <para><code>f</code> <returnvalue>0</returnvalue> is success.</para>",
        expect!["f ( int ) → text / It gives 0 / f 0 is success."],
    );
}

#[test]
fn a_class_in_cpp_is_written_as_cpp() {
    check_words(
        "<classsynopsis language='cpp'><ooclass><classname>A</classname></ooclass>\
         <ooclass><modifier>public</modifier><classname>B</classname></ooclass>\
         <oointerface><interfacename>C</interfacename></oointerface>\
         <methodsynopsis><type>int</type><methodname>f</methodname><void/>\
         <exceptionname>E</exceptionname><modifier>const</modifier></methodsynopsis></classsynopsis>",
        expect!["class A : public B, C {int f() const throw(E); / };"],
    );
}

#[test]
fn credits_read_in_order_and_bare_numbers_are_labelled() {
    let page = html(&article(
        "<info><author><personname>A</personname><contrib>Rewritten by </contrib></author>\
         <author><personname>B</personname><contrib>Drawings</contrib></author>\
         <edition>2</edition><edition>Second edition</edition><releaseinfo>1.2</releaseinfo>\
         <biblioid class='isbn'>978-0</biblioid><biblioid class='doi'>10.1/x</biblioid></info>",
    ));
    expect!["T / Rewritten by A / B, Drawings / Edition 2 / Second edition / Release 1.2 / ISBN 978-0 / DOI 10.1/x"].assert_eq(&words(&page));
    assert_eq!(values(&page, "href"), ["https://doi.org/10.1/x"]);
}

#[test]
fn the_style_sheet_of_a_drawing_reaches_only_its_own_elements() {
    check_html(
        "<svg xmlns='http://www.w3.org/2000/svg'><style>@import 'x'; /* c */ rect.a { fill: red; \
         position: fixed } g rect, p { fill: blue; stroke: url(//example.org/a) }</style>\
         <g><rect class='a' style='opacity:.5'/></g><rect/></svg>",
        expect![[
            r#"<svg><g><rect style="fill: blue;fill: red;opacity:.5"></rect></g><rect></rect></svg>"#
        ]],
    );
}

#[test]
fn what_is_not_built_yet_leaves_a_placeholder() {
    let page = html(
        "//- book.xml\n<!DOCTYPE article $DOCTYPE [<!ENTITY % v SYSTEM 'version.ent'>%v;\
         <!ENTITY t SYSTEM 'table.xml'>]>\
         <article><title>T</title><para>Use &version; now.</para>&t;</article>\n\
         //- docbook-ls.toml\ngenerated = ['version.ent', 'table.xml']",
    );
    assert_eq!(values(&page, "class").iter().filter(|class| **class == "pending").count(), 2);
    expect!["T / Use &amp;version; now. / table.xml"].assert_eq(&words(&page));
}

#[test]
fn an_unknown_element_shows_its_name_attribute() {
    check_words(
        "<para><setting name='a'/>, <setting name='b'>1</setting></para>",
        expect!["a, b = 1"],
    );
}
