//! Links, footnotes, and the pages in an index.

use std::mem::replace;

use super::Body;
use crate::model::{Element, Kind};
use crate::typst::source::{WhiteSpace, array, string};

/// Typst refuses a longer one.
const MAX_URL_BYTES: usize = 8000;

impl<'e, 'a> Body<'e, 'a> {
    pub(super) fn target_of(&self, link: &'e Element<'a>) -> Option<&'e str> {
        link.target().filter(|id| self.known.contains(id) && !id.is_empty())
    }

    pub(super) fn link(&mut self, link: &'e Element<'a>) {
        let children = |this: &mut Self| this.children(link);
        let is_url = |url: &&str| !url.starts_with('#') && url.len() < MAX_URL_BYTES;
        if let Some(id) = self.target_of(link) {
            self.inline(&format!("cross-reference({})", string(id)), children);
        } else if let Some(url) = link.address().filter(is_url) {
            // A note may have none of its own, and a heading is repeated in the bookmarks.
            let takes_note =
                !self.is_within(|kind| matches!(kind, Kind::NoteMark | Kind::Heading(_)));
            let is_noted = takes_note && link.hidden_url().is_some();
            self.inline(&format!("web-link({}, noted: {is_noted})", string(url)), children);
        } else {
            children(self);
        }
    }

    /// The first mark of a footnote holds its text, and any other points to that.
    pub(super) fn footnote(&mut self, mark: &'e Element<'a>) {
        let id = mark.child(Kind::Link).and_then(Element::target).unwrap_or_default();
        let label = format!("label({})", string(&format!("note {id}")));
        self.source.drop_space();
        if let Some(note) = self.footnotes.remove(id) {
            self.written_footnotes.insert(id);
            let white_space = replace(&mut self.source.white_space, WhiteSpace::Collapsed);
            self.anchor(id);
            self.source.code("#footnote");
            self.path.push(Kind::NoteMark);
            self.argument(|this| this.note_text(note));
            self.path.pop();
            self.source.white_space = white_space;
            self.source.object(&format!("#{label}"));
        } else if self.written_footnotes.contains(id) {
            self.source.object(&format!("#footnote({label})"));
        }
    }

    /// The first paragraph runs on from the note's number.
    fn note_text(&mut self, note: &'e Element<'a>) {
        for (index, child) in note.children.iter().filter(|child| !child.is_blank()).enumerate() {
            match child.element().filter(|first| index == 0 && first.kind == Kind::Paragraph) {
                Some(paragraph) => self.children(paragraph),
                None => self.content(child),
            }
        }
    }

    pub(super) fn pages(&mut self, pages: &'e Element<'a>) {
        let place = |place: &'e Element<'a>| {
            let first = string(self.target_of(place)?);
            let last = place.last_target().filter(|id| self.known.contains(id));
            let last = last.map_or(first.clone(), string);
            Some(format!("({first}, {last}, {})", place.kind == Kind::Strong))
        };
        let places = array(pages.elements().filter_map(place));
        self.source.drop_space();
        self.source.object(&format!("#index-pages({places})"));
    }
}
