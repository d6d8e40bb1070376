//! Declares one of the customary namespace prefixes.

use book::Node;
use markup::Diagnostic;

use crate::action::Action;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let (prefix, _) = site.selected().trim_start_matches('<').split_once(':')?;
    let uri = match prefix {
        "xi" => "http://www.w3.org/2001/XInclude",
        "xlink" | "xl" => "http://www.w3.org/1999/xlink",
        "mml" => "http://www.w3.org/1998/Math/MathML",
        "svg" => "http://www.w3.org/2000/svg",
        _ => return None,
    };
    let inner = site.book.element_at(site.file, site.start);
    let around = inner.into_iter().chain(inner.into_iter().flat_map(Node::ancestors));
    let outermost = around.filter(|&element| site.is_written(element)).last();
    // A DTD may allow the declaration only on the element that uses it.
    let own = site.selected().starts_with('<').then_some(site.end);
    let places = outermost.map(|element| site.attributes_end(element)).into_iter().chain(own);
    let places = places.chain(site.tag_owner().map(|element| site.attributes_end(element)));
    let declare = |at| site.insert(at, format!(" xmlns:{prefix}=\"{uri}\""));
    Some(
        places
            .map(|at| {
                Action::fix(format!("Declare the prefix {prefix}"), [declare(at)]).preferred()
            })
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn declares_on_the_root() {
        let cases = [(DOCBOOK5, "<para><link xlink:href='https://example.org'>a</link></para>")];
        check_fixes(
            &cases,
            expect![[r#"
                Declare the prefix xlink [book.xml]: <article xmlns='http://docbook.org/ns/docbook'
                 version='5.0' xmlns:xlink="http://www.w3.org/1999/xlink"><title>T</title><para>\
                <link xlink:href='https://example.org'>a</link></para></article>
            "#]],
        );
    }
}
