//! Gives an image, a video or a sound the wrappers that it needs.

use book::Node;
use markup::{Diagnostic, chars};

use crate::action::Action;
use crate::layout::{Enclosure, Layout, Wrapper};
use crate::site::Site;

const MEDIA: [&str; 3] = ["image", "video", "audio"];

/// Whether there are words beside an element.
pub(super) fn is_in_sentence(site: &Site<'_>, element: Node<'_>) -> bool {
    let place = site.book.place(site.file, site.range_start(element));
    let is_words = |node: Node<'_>| node.is_text() && !chars::is_blank(node.text());
    place.is_some_and(|place| place.allows_text())
        && element.parent().is_some_and(|parent| parent.children().any(is_words))
}

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.tag_owner()?;
    let name = element.name();
    let medium = MEDIA.into_iter().find(|medium| name.starts_with(medium))?;
    let object = format!("{medium}object");
    let inner = if name == object { &[][..] } else { &[object.as_str()] };
    let is_inline = is_in_sentence(site, element);
    let outers: [&[&str]; 3] = match is_inline {
        true => [&[], &["inlinemediaobject"], &["mediaobject"]],
        false => [&[], &["mediaobject"], &["inlinemediaobject"]],
    };
    let layout = Layout::new(site);
    let range = site.range_of(element);
    let has_own_line = !is_inline && !site.new_line_like(range.start).is_empty();
    let wrap = |outer: &[&str]| {
        let wrappers: Vec<_> =
            outer.iter().chain(inner).map(|it| Wrapper::plain(site, it)).collect();
        let Enclosure { before, after, .. } = Enclosure::inline(&wrappers);
        let title = format!("Wrap in {before}");
        let edits = match has_own_line {
            true => layout.wrap(range.clone(), &wrappers, layout.column(element)),
            false => vec![site.insert(range.start, before), site.insert(range.end, after)],
        };
        Action::fix(title, edits).preferred()
    };
    Some(outers.into_iter().map(wrap).collect())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn wraps_as_the_place_needs() {
        let cases = [
            (XML, "\n <figure>\n  <title/>\n  <imagedata fileref='a.png'/>\n </figure>\n"),
            (DOCBOOK5, "<para>Press <imagedata fileref='a.png'/> now.</para>"),
            (XML, "<mediaobject><videodata fileref='a.mp4'/></mediaobject>"),
            (SGML, "<imageobject><imagedata fileref='a.png'></imageobject>"),
        ];
        check_first_fix(
            &cases,
            expect![[r#"
            Wrap in <mediaobject><imageobject>: 
             <figure>
              <title/>
              <mediaobject>
               <imageobject>
                <imagedata fileref='a.png'/>
               </imageobject>
              </mediaobject>
             </figure>

            Wrap in <inlinemediaobject><imageobject>: <para>Press <inlinemediaobject>\
            <imageobject><imagedata fileref='a.png'/></imageobject></inlinemediaobject> now.\
            </para>
            Wrap in <videoobject>: <mediaobject><videoobject><videodata fileref='a.mp4'/>\
            </videoobject></mediaobject>
            Wrap in <mediaobject>: <mediaobject><imageobject><imagedata fileref='a.png'>\
            </imageobject></mediaobject>
        "#]],
        );
    }
}
