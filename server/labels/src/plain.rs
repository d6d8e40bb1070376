//! Generated text as plain words, for an editor's hints and hovers.

use book::{Neighbour, Node};
use vocabulary::Trait;

use crate::numbers::Labels;
use crate::people::{name_parts, separator_before};
use crate::words::Words;
use crate::xref::{Piece, target_id};

/// A title may hold a cross-reference to a title, and that may be its own.
const MAX_NESTING: usize = 3;
/// Far more than any title has. It bounds the work for an `endterm` that names a whole chapter.
const MAX_NODES: usize = 2000;

struct Flattener<'l, 'a> {
    labels: &'l mut Labels<'a>,
    text: String,
    nesting: usize,
    nodes: usize,
}

/// What a link to an element in another file of the repository says.
pub fn neighbour_text(target: &Neighbour) -> &str {
    if target.caption.is_empty() { &target.id } else { &target.caption }
}

impl<'a> Labels<'a> {
    /// The text that a page shows for an `xref`, an empty `link` or LinuxDoc's `ref`, if its target
    /// exists.
    pub fn xref_text(&mut self, link: Node<'a>) -> Option<String> {
        let id = target_id(link)?;
        let Some(target) = self.book.element_by_id(id) else {
            return self.book.neighbour(id).map(|target| neighbour_text(&target).to_owned());
        };
        let mut flattener = Flattener { labels: self, text: String::new(), nesting: 0, nodes: 0 };
        flattener.reference(link, target);
        Some(markup::chars::collapse(&flattener.text))
    }

    /// A title or other generated text, on one line.
    pub fn piece_text(&mut self, piece: Piece<'a>) -> String {
        let mut flattener = Flattener { labels: self, text: String::new(), nesting: 0, nodes: 0 };
        flattener.piece(piece);
        markup::chars::collapse(&flattener.text)
    }
}

impl<'a> Flattener<'_, 'a> {
    fn reference(&mut self, link: Node<'a>, target: Node<'a>) {
        if self.nesting < MAX_NESTING {
            self.nesting += 1;
            self.labels.reference(link, target).into_iter().for_each(|piece| self.piece(piece));
            self.nesting -= 1;
        }
    }

    fn piece(&mut self, piece: Piece<'a>) {
        match piece {
            Piece::Words(words) => self.text.push_str(&words),
            Piece::Content(node) => self.content(node),
            Piece::Element(node) => self.node(node),
            Piece::Cited(title) => self.piece(*title),
            Piece::Person(person) => self.person(person),
            Piece::People(group) => {
                let count = group.elements().count();
                for (index, person) in group.elements().enumerate() {
                    self.text.push_str(separator_before(index, count, Words::at(group)));
                    self.person(person);
                }
            }
            Piece::CalloutNumber(mark) => self.text.extend(self.labels.label(mark)),
        }
    }

    fn content(&mut self, node: Node<'a>) {
        node.children().for_each(|child| self.node(child));
    }

    fn node(&mut self, node: Node<'a>) {
        self.nodes += 1;
        let (before, after) = match node.name() {
            _ if self.nodes > MAX_NODES || node.has_trait(Trait::Aside) => return,
            _ if node.is_text() => return self.text.push_str(node.text()),
            _ if node.has_trait(Trait::CrossReference) && node.first_child().is_none() => {
                let target = target_id(node).and_then(|id| node.book().element_by_id(id));
                return target.into_iter().for_each(|target| self.reference(node, target));
            }
            "quote" | "sq" => Words::at(node).around("quote"),
            "manvolnum" => ("(", ")"),
            "optional" => ("[", "]"),
            "phrase" => ("", node.separator_from_alternative()),
            _ => ("", ""),
        };
        self.text.push_str(before);
        self.content(node);
        self.text.push_str(after);
    }

    fn person(&mut self, person: Node<'a>) {
        if let Some(whole) = person.child("personname").or(person.child("orgname")) {
            return self.person(whole);
        }
        let parts = name_parts(person, &person.elements().collect::<Vec<_>>(), Words::at(person));
        if parts.is_empty() {
            self.content(person);
        }
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                self.text.push_str(if part.is("lineage") { ", " } else { " " });
            }
            self.content(part);
        }
    }
}

#[cfg(test)]
mod tests {
    use book::fixture::Fixture;

    use super::*;

    #[track_caller]
    fn check(target: &str, expected: &str) {
        let book = Fixture::new(&format!(
            "<!DOCTYPE article $DOCTYPE><article><para><xref linkend='t'/></para>{target}</article>"
        ))
        .book();
        let link = book.all_elements().find(|element| element.is("xref")).unwrap();
        assert_eq!(Labels::new(&book).xref_text(link).unwrap().replace('\u{A0}', "~"), expected);
    }

    #[test]
    fn a_reference_is_worded_in_its_targets_language() {
        check(
            "<sect1 id='t'><title>Hot <quote>tea</quote><footnote>x</footnote></title></sect1>",
            "Section~1, “Hot “tea””",
        );
        check("<sect1 id='t' lang='de'><title>Tee</title></sect1>", "Abschnitt~1, „Tee“");
        check("<sect1 id='t' lang='ko'><title>차</title></sect1>", "1절. “차”");
        check("<sect1 id='t' lang='no'><title>Te</title></sect1>", "Seksjon~1, «Te»");
        check("<equation id='t'><mathphrase>x</mathphrase></equation>", "Equation~1");
        check("<author id='t'><surname>B</surname><firstname>A</firstname></author>", "A B");
        check("<biblioentry id='t'><abbrev>K</abbrev></biblioentry>", "[K]");
    }

    #[test]
    fn phrases_that_exclude_each_other_are_set_apart() {
        let phrases = "<phrase os='a'>A</phrase><phrase os='b'>B</phrase><phrase os='b'>C</phrase>";
        check(&format!("<note id='t'><title>{phrases}</title></note>"), "A / BC");
    }

    #[test]
    fn a_title_that_refers_to_itself_ends() {
        check("<note id='t'><title>a<xref linkend='t'/></title></note>", "aaa");
    }
}
