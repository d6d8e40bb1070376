//! Makes text of all the code that has been pasted into a listing.

use std::ops::Range;

use book::Dialect;
use markup::{Code, Diagnostic, Location, chars, xml};
use vocabulary::Trait;

use crate::action::Action;
use crate::site::Site;

/// Whether pasted code can cause a diagnostic of this kind.
fn may_be_code(code: Code) -> bool {
    code.is_syntax()
        || matches!(
            code,
            Code::Namespace | Code::UnknownElement | Code::MisplacedElement | Code::UndefinedEntity
        )
}

/// The content of the listing around a site. Code may have led the parser astray, so its end is
/// sought in the text.
fn listing(site: &Site<'_>) -> Option<Range<usize>> {
    let listing = site.enclosing().filter(|it| it.has_trait(Trait::Verbatim)).last()?;
    let start = listing.start_tag().span.end as usize;
    if !site.is_written(listing) || start > site.start {
        return None;
    }
    let name = listing.written_name();
    let text = site.text();
    let mut end_tags = text[start..].match_indices("</").map(|(at, _)| start + at);
    let name_at = |at: usize| &text[at..chars::name_end(text, at)];
    let end = end_tags.find(|&at| name_at(at + "</".len()).eq_ignore_ascii_case(name))?;
    // That end tag is another listing's if this one has lost its own.
    let mut start_tags = text[start..end].match_indices('<').map(|(at, _)| start + at);
    let is_unclosed = start_tags.any(|at| name_at(at + 1).eq_ignore_ascii_case(name));
    (site.start < end && !is_unclosed).then_some(start..end)
}

/// Whether the listing around a diagnostic has others too, which one fix for all would mend.
pub(super) fn has_several_faults(site: &Site<'_>) -> bool {
    listing(site).is_some_and(|content| {
        let is_inside = |&Location { file, span }: &Location| {
            file == site.file && content.contains(&(span.start as usize))
        };
        let faults = site.book.diagnostics().into_iter().filter(|it| may_be_code(it.code));
        let mut places: Vec<_> = faults.map(|it| it.location).filter(is_inside).collect();
        places.dedup_by_key(|place| place.span.start);
        places.len() > 1
    })
}

pub(super) fn propose(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    if !may_be_code(diagnostic.code) || site.book.dialect() == Dialect::LinuxDoc {
        return None;
    }
    let content = listing(site)?;
    let code = &site.text()[content.clone()];
    if code.contains("<![CDATA[") {
        return None;
    }
    let fix = |title: &str, text: String| Action::fix(title, [site.replace(content.clone(), text)]);
    let all = escape(code, |_| false);
    let but_markup = escape(code, |at| is_meant_as_markup(site, code, at));
    let mut actions = Vec::new();
    if but_markup != all {
        actions.push(fix("Escape the listing, but keep its markup", but_markup));
    }
    actions.push(fix("Escape the whole listing", all));
    let section = format!("<![CDATA[{}]]>", code.replace("]]>", "]]]]><![CDATA[>"));
    actions.push(fix("Wrap the listing in CDATA", section));
    Some(actions)
}

/// Escapes each `&`, `<` and `>`, but for the tags and references at the offsets that are `kept`.
fn escape(code: &str, is_kept: impl Fn(usize) -> bool) -> String {
    let mut escaped = String::new();
    let mut in_kept_tag = false;
    for (at, c) in code.char_indices() {
        match c {
            '>' if in_kept_tag => in_kept_tag = false,
            '<' if is_kept(at) => in_kept_tag = true,
            '&' if in_kept_tag || is_kept(at) => {}
            '&' | '<' | '>' => {
                xml::write::push_text(&mut escaped, c.encode_utf8(&mut [0; 4]));
                continue;
            }
            _ => {}
        }
        escaped.push(c);
    }
    escaped
}

/// A reference that is declared, or a tag of an element that writers put in listings.
fn is_meant_as_markup(site: &Site<'_>, code: &str, at: usize) -> bool {
    const USUAL: [&str; 8] = [
        "co",
        "computeroutput",
        "emphasis",
        "lineannotation",
        "prompt",
        "replaceable",
        "userinput",
        "xref",
    ];
    if code[at..].starts_with('<') {
        let start = at + 1 + usize::from(code[at + 1..].starts_with('/'));
        let name = &code[start..chars::name_end(code, start)];
        return USUAL.iter().any(|usual| usual.eq_ignore_ascii_case(name));
    }
    match xml::reference(code, at).0 {
        xml::Reference::Character(_) => true,
        xml::Reference::Entity(name) => {
            let name = name.of(code);
            xml::predefined(name).is_some() || site.book.dtd_of(site.file).entity(name).is_some()
        }
        xml::Reference::Broken(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn one_fix_mends_the_whole_listing() {
        let code = "<programlisting>#include <a.h>\nif (a<b && c[d[0]]>e) f(&g);</programlisting>";
        let (fixture, _) = open(XML, code);
        let book = fixture.book();
        let fixes = crate::fixes(&book, &book.diagnostics()[0]);
        expect![[r#"
            Escape the whole listing: <programlisting>#include &lt;a.h&gt;
            if (a&lt;b &amp;&amp; c[d[0]]&gt;e) f(&amp;g);</programlisting>
            Wrap the listing in CDATA: <programlisting><![CDATA[#include <a.h>
            if (a<b && c[d[0]]]]><![CDATA[>e) f(&g);]]></programlisting>
        "#]]
        .assert_eq(&outcomes(&fixture, XML, &fixes[..2]));
        let cases = [
            (XML, "<screen><prompt>$</prompt> a && b &lt; c</screen>"),
            (SGML, "<screen><html><p>a</html></screen>"),
        ];
        check_first_fix(
            &cases,
            expect![[r#"
            Escape the listing, but keep its markup: <screen><prompt>$\
            </prompt> a &amp;&amp; b &lt; c</screen>
            Escape the whole listing: <screen>&lt;html&gt;&lt;p&gt;a&lt;/html&gt;</screen>
        "#]],
        );
    }
}
