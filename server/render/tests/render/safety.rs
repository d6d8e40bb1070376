use expect_test::expect;

use crate::{body_html, check_html, values};

#[test]
fn text_and_attributes_stay_text() {
    let text = "<para role='\" onclick=\"x' xml:lang='\"&gt;'>&lt;script&gt;<script>y</script></para>\
        <screen language='xml'>&lt;img src=\"&lt;\"&gt;</screen>";
    check_html(
        text,
        expect![[
            r#"<p class="para" data-role="&quot; onclick=&quot;x" lang="&quot;&gt;">&lt;script&gt;<span class="unknown">y</span></p><pre class="screen"><samp><span class="hl-keyword">&lt;img</span> <span class="hl-name">src</span>=<span class="hl-string">"&lt;"</span><span class="hl-keyword">&gt;</span></samp></pre>"#
        ]],
    );
}

#[test]
fn only_harmless_addresses_become_links() {
    let links = |url: &str| {
        values(&body_html(&format!("<para><link xlink:href='{url}'>a</link></para>")), "href").len()
    };
    let hostile = [
        "javascript:x",
        " JaVa&#9;Script:x",
        "&#10;javascript:x",
        "data:text/html,x",
        "vbscript:x",
        "vscode://x",
    ];
    assert_eq!(hostile.map(links), [0; 6]);
    assert_eq!(
        ["https://example.org/", "mailto:a@example.org", "../a/b:c.html"].map(links),
        [1; 3]
    );
}

#[test]
fn foreign_markup_neither_runs_nor_fetches() {
    let text = "<svg xmlns='http://www.w3.org/2000/svg' onload='x'><script>x</script><style>@import 'x';</style>\
        <a xlink:href='javascript:x'><set attributeName='href' to='javascript:x'/></a><use href='//example.org/a#b'/>\
        <image href='//example.org/a'/><foreignObject><iframe/></foreignObject>\
        <rect fill='url(//example.org/a)' style='position:fixed;stroke:u\\72l(x);opacity:.5'/></svg>\
        <h:iframe xmlns:h='http://www.w3.org/1999/xhtml' src='x'><h:b onclick='x'>b</h:b></h:iframe>\
        <math xmlns='http://www.w3.org/1998/Math/MathML' href='javascript:x'><mglyph src='x'/></math>";
    check_html(
        text,
        expect![[
            r#"<svg><g><g></g></g><use></use><g></g><g><g></g></g><rect style="opacity:.5"></rect></svg><span><b>b</b></span><math><mrow></mrow></math>"#
        ]],
    );
}

#[test]
fn images_come_only_from_the_book_s_own_folders() {
    let sources = |name: &str| {
        let page = body_html(&format!(
            "<mediaobject><imageobject><imagedata fileref='{name}' width='1;x:url(y)'/></imageobject></mediaobject>\n//- /outside/a.png\n\n//- a.png\n"
        ));
        assert!(!page.contains("url("));
        values(&page, "src").len()
    };
    assert_eq!(
        [
            "https://example.org/a.png",
            "//example.org/a.png",
            "/outside/a.png",
            "../outside/a.png",
            "a.png"
        ]
        .map(sources),
        [0, 0, 0, 0, 1]
    );
}
