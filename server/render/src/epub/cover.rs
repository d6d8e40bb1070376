//! The cover: the book's own picture, or else its title and authors on a plain ground.

use super::IMAGES;
use super::package::Resource;
use super::validity::xml_characters;
use crate::html::escape;
use crate::model::Element;
use crate::pictures;
use crate::publication::Metadata;
use crate::terminal::{self, Shape};

const DRAWN_COVER: &str = "cover.svg";

/// Lines of text on a cover of 1200 by 1800 units.
struct Lettering {
    top: usize,
    size: usize,
    columns: usize,
    max_lines: usize,
}

const TITLE: Lettering = Lettering { top: 480, size: 96, columns: 18, max_lines: 6 };
const AUTHORS: Lettering = Lettering { top: 1400, size: 52, columns: 34, max_lines: 5 };

pub(super) struct Cover {
    pub page: Resource,
    /// The name of its picture.
    pub image: String,
    /// That picture, if the book has none of its own.
    pub drawing: Option<Resource>,
}

impl Cover {
    pub fn of(tree: &Element<'_>, metadata: &Metadata<'_>) -> Cover {
        let own = own_picture(tree).map(|name| format!("{IMAGES}/{name}"));
        let draw = || Resource::new(DRAWN_COVER, pictures::SVG.media_type, drawing(metadata));
        let drawing = own.is_none().then(draw);
        let image = own.unwrap_or_else(|| DRAWN_COVER.to_owned());
        let body = format!(
            "<section class=\"cover-page\" epub:type=\"cover\">\
             <img src=\"{image}\" alt=\"{}\"/></section>",
            escape(&metadata.title)
        );
        let page = Resource::page("cover.xhtml", &metadata.title, &metadata.language, &body);
        Cover { page, image, drawing }
    }
}

fn own_picture<'e>(tree: &'e Element<'_>) -> Option<&'e str> {
    let is_cover = |element: &&Element<'_>| {
        element.class == "cover" || element.attribute("data-role") == Some("cover")
    };
    tree.walk().filter(is_cover).flat_map(Element::walk).find_map(Element::picture)
}

impl Lettering {
    fn draw(&self, text: &str) -> String {
        let paragraph = Shape::Paragraph(terminal::plain(text), 0);
        let lines = terminal::lay_out_shape(&paragraph, self.columns);
        let draw_line = |(index, line): (usize, &terminal::Text)| {
            let y = self.top + index * self.size * 5 / 4;
            let words = escape(&terminal::characters(line));
            format!("<text x=\"600\" y=\"{y}\" font-size=\"{}\">{words}</text>\n", self.size)
        };
        lines.iter().take(self.max_lines).enumerate().map(draw_line).collect()
    }
}

fn drawing(metadata: &Metadata<'_>) -> String {
    xml_characters(&format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 1200 1800\" \
         width=\"1200\" height=\"1800\">\n\
         <rect width=\"1200\" height=\"1800\" fill=\"#17395f\"/>\n\
         <rect x=\"450\" y=\"1260\" width=\"300\" height=\"6\" fill=\"#e4b75f\"/>\n\
         <g fill=\"#ffffff\" font-family=\"Georgia, serif\" text-anchor=\"middle\">\n{}{}</g>\n\
         </svg>\n",
        TITLE.draw(&metadata.title),
        AUTHORS.draw(&metadata.authors.join("\n")),
    ))
}
