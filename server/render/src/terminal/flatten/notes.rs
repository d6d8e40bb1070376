//! Footnotes and links, which are numbered together.

use super::{Flattener, Note, WhiteSpace};
use crate::model::{Element, Heading, Kind, Medium, Rank};
use crate::terminal::{Shape, Style, plain, styled};

impl<'e, 'a> Flattener<'e, 'a> {
    pub(super) fn link(&mut self, link: &'e Element<'a>) {
        self.children(link);
        if let Some(url) = link.hidden_url() {
            self.link_words.entry(url).or_insert_with(|| link.text());
            self.mark(Note::Url(url));
        }
    }

    pub(super) fn footnote(&mut self, mark: &'e Element<'a>) {
        let id = mark.child(Kind::Link).and_then(Element::target);
        match id.filter(|id| self.footnotes.contains_key(id)) {
            Some(id) => self.mark(Note::Footnote(id)),
            None => self.between("[", mark, "]"),
        }
    }

    fn mark(&mut self, note: Note<'e>) {
        let index = self.notes.iter().position(|known| *known == note).unwrap_or(self.notes.len());
        if index == self.notes.len() {
            self.notes.push(note);
        }
        if self.white_space != WhiteSpace::Kept {
            self.trim_end();
        }
        self.text.extend(plain(&format!("[{}]", index + 1)));
    }

    pub(super) fn write_notes(&mut self) {
        self.end_paragraph();
        if self.notes.is_empty() {
            return;
        }
        let heading = Heading { depth: 0, rank: Rank::Section(3) };
        self.push(Shape::Heading(heading, styled(self.words.get("notes"), Style::BOLD)));
        // A note may add further ones.
        let mut index = 0;
        while let Some(&note) = self.notes.get(index) {
            index += 1;
            self.item(plain(&format!("[{index}]")), |this| this.note(note));
        }
        self.notes.clear();
    }

    fn note(&mut self, note: Note<'e>) {
        match note {
            Note::Footnote(id) => self.children(self.footnotes[id]),
            Note::Url(url) => {
                if self.medium == Medium::Manual {
                    let words = self.link_words.remove(url).unwrap_or_default();
                    self.characters(&words);
                    self.end_line();
                }
                self.characters(url);
            }
        }
    }
}
