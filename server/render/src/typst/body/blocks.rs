//! Pictures, listings, lists and tables.

use std::mem::replace;

use unicode_width::UnicodeWidthStr;

use super::Body;
use crate::model::{Element, Grid, Kind, Section, TAB_STOP};
use crate::typst::source::{WhiteSpace, length, string};
use crate::typst::table;

impl<'e, 'a> Body<'e, 'a> {
    pub(super) fn picture(&mut self, picture: &Element<'_>, source: &str) {
        let stands_alone = matches!(self.holder(), Kind::Group | Kind::Figure | Kind::Equation);
        let sizes = [
            ("width", picture.width()),
            ("height", picture.max_height()),
            ("zoom", picture.scale()),
        ];
        let mut call = String::from(if stands_alone { "#picture(" } else { "#inline-picture(" });
        call += &format!("{source}, alt: {}", string(picture.alternative()));
        for (name, size) in sizes {
            call.extend(size.map(|size| format!(", {name}: {}", length(size))));
        }
        self.source.object(&(call + ")"));
    }

    pub(super) fn listing(&mut self, listing: &'e Element<'a>) {
        let text = listing.raw_text().replace('\t', &" ".repeat(TAB_STOP));
        let columns = text.lines().map(|line| line.trim_end().width()).max().unwrap_or(0);
        let numbers = listing.child(Kind::LineNumbers).map(Element::text).unwrap_or_default();
        let first = numbers.split(' ').next().and_then(|first| first.parse().ok());
        let digits = numbers.rsplit(' ').next().map_or(0, str::len);
        let call = match listing.kind {
            Kind::Verse => "verse".to_owned(),
            _ if self.is_within(|kind| kind == Kind::Synopses)
                && listing.class.ends_with("info") =>
            {
                "verse".to_owned()
            }
            _ => format!("listing({})", columns + digits),
        };
        self.block(&call, |this| {
            let outer = replace(&mut this.source.white_space, WhiteSpace::Kept);
            this.source.numbering = first.map(|first| (first, digits));
            this.source.start_listing_line();
            this.children(listing);
            this.source.numbering = None;
            this.source.white_space = outer;
        });
    }

    pub(super) fn labelled(&mut self, element: &'e Element<'a>) {
        let part = |this: &mut Self, kind| {
            element.child(kind).into_iter().for_each(|part| this.children(part));
        };
        self.source.code(&format!("#labelled({})", string(element.class)));
        self.argument(|this| part(this, Kind::Label));
        self.argument(|this| part(this, Kind::Body));
    }

    pub(super) fn list(&mut self, list: &'e Element<'a>) {
        let items: Vec<_> = list.marked_items().filter(|(_, child)| !child.is_blank()).collect();
        let widest = items.iter().map(|(mark, _)| mark.width()).max().unwrap_or(0);
        for (mark, child) in items {
            match child.element().filter(|item| item.kind == Kind::Item) {
                Some(item) => self.block(&format!("item({}, {widest})", string(&mark)), |this| {
                    this.anchor_of(item);
                    this.children(item);
                }),
                None => self.content(child),
            }
        }
    }

    pub(super) fn needs_landscape(&self, element: &Element<'_>) -> bool {
        let mut tables = element.elements().filter_map(|holder| holder.child(Kind::Table));
        element.kind == Kind::Figure && self.nesting == 0 && tables.any(table::is_crowded)
    }

    pub(super) fn table(&mut self, element: &'e Element<'a>) {
        let (grid, strays) = Grid::of(element);
        strays.into_iter().for_each(|stray| self.content(stray));
        if grid.columns == 0 {
            return;
        }
        self.source.end_paragraph();
        self.source
            .code(&format!("#data-table({},\n", table::columns(element, &grid, self.orientation)));
        for rows in grid.rows.chunk_by(|a, b| a.section == b.section) {
            let is_head = rows[0].section == Section::Head;
            self.source.code(if is_head { "table.header(\n" } else { "" });
            for cell in rows.iter().flat_map(|row| &row.cells) {
                self.source.code(&table::cell_call(cell));
                self.argument(|this| {
                    if let Some(content) = cell.content {
                        this.anchor_of(content);
                        this.children(content);
                    }
                });
                self.source.code(",\n");
            }
            self.source.code(if is_head { "),\n" } else { "" });
        }
        self.source.code(")");
    }
}
