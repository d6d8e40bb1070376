//! Title pages, headings and contents.

use vocabulary::Division;

use super::Body;
use crate::model::{Content, Element, Heading, Kind, Rank};
use crate::typst::source::string;

impl<'e, 'a> Body<'e, 'a> {
    fn is_root(&self) -> bool {
        !self.is_within(|kind| matches!(kind, Kind::Division(_)))
    }

    pub(super) fn starts_page(&self, element: &Element<'_>) -> bool {
        let is_major = match element.kind {
            Kind::Division(division) => !matches!(division, Division::Section | Division::Minor),
            Kind::Contents => true,
            _ => false,
        };
        is_major && self.is_book && self.nesting == 0 && !self.is_root()
    }

    pub(super) fn is_in_heading(&self) -> bool {
        self.is_book && self.is_within(|kind| matches!(kind, Kind::Heading(_)))
    }

    pub(super) fn division(&mut self, element: &'e Element<'a>, division: Division) {
        let has_title_page = division == Division::Document && self.is_root() && self.nesting == 0;
        self.path.push(element.kind);
        let rest = match element.children.split_first() {
            Some((Content::Element(header), rest)) if header.kind == Kind::Header => {
                if has_title_page {
                    self.title_page(header)
                } else {
                    self.header(header, division)
                }
                rest
            }
            _ => &element.children,
        };
        self.run(rest);
        self.path.pop();
    }

    fn header(&mut self, header: &'e Element<'a>, division: Division) {
        for part in header.elements() {
            match part.kind {
                Kind::Heading(heading) => {
                    self.anchor_of(part);
                    self.heading(part, heading, Some(division));
                }
                _ => self.element(part),
            }
        }
    }

    fn title_page(&mut self, header: &'e Element<'a>) {
        let is_people =
            |item: &&Element<'_>| item.kind == Kind::Credit || item.class == "authorgroup";
        let of_kind = |kind| header.elements().filter(move |part| part.kind == kind);
        let items = || of_kind(Kind::Metadata).flat_map(Element::elements);
        let title = header.elements().find(|part| matches!(part.kind, Kind::Heading(_)));
        self.source.code(if self.is_book { "#title-page" } else { "#title-block" });
        self.argument(|this| title.into_iter().for_each(|title| this.children(title)));
        self.argument(|this| of_kind(Kind::Subtitle).for_each(|subtitle| this.children(subtitle)));
        self.argument(|this| items().filter(is_people).for_each(|item| this.element(item)));
        self.argument(|this| {
            items().filter(|item| !is_people(item)).for_each(|item| this.element(item))
        });
        self.source.end_paragraph();
    }

    /// A heading that heads no division is left out of the bookmarks.
    pub(super) fn heading(
        &mut self,
        element: &'e Element<'a>,
        heading: Heading,
        of: Option<Division>,
    ) {
        let level = (heading.depth + self.level_offset).max(1);
        let starts_page = self.is_book && self.nesting == 0;
        let rank = match heading.rank {
            Rank::Section(number) => format!("section-{number}"),
            _ if !starts_page => "section-1".to_owned(),
            _ if of == Some(Division::Part) => "part".to_owned(),
            _ => "chapter".to_owned(),
        };
        let is_listed = of.is_some_and(|division| division != Division::Minor);
        let heads_pages = !rank.starts_with("section") || (!self.is_book && level == 1);
        if is_listed && heads_pages {
            self.source.code(&format!("#running-head({})", string(&element.text())));
        }
        let call =
            format!("division-heading({}, level: {level}, listed: {is_listed})", string(&rank));
        self.block(&call, |this| this.children(element));
    }

    pub(super) fn contents(&mut self, contents: &'e Element<'a>) {
        for part in contents.elements() {
            if part.kind == Kind::Outline {
                let has_levels = contents.kind == Kind::Contents;
                self.outline(part, usize::from(!has_levels));
            } else {
                self.block("contents-title", |this| this.children(part));
            }
        }
    }

    fn outline(&mut self, outline: &'e Element<'a>, depth: usize) {
        for part in outline.elements().flat_map(Element::elements) {
            match self.target_of(part) {
                Some(id) => self
                    .block(&format!("contents-entry({depth}, {})", string(id)), |this| {
                        this.children(part)
                    }),
                None => self.outline(part, depth + 1),
            }
        }
    }
}
