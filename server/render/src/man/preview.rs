//! A reference page as `man` shows it.

use book::Node;
use labels::Labels;

use super::header::Header;
use super::roff::BODY_INDENT;
use crate::html::Html;
use crate::model::Kind;
use crate::presentation::present_manual;
use crate::publication::Timestamp;
use crate::terminal::{self, Block, Shape, Text, indented, plain, width};

const SUBHEADING_INDENT: usize = 3;

/// The lines of a man page on a terminal.
pub struct TerminalPage {
    lines: Vec<Text>,
}

impl TerminalPage {
    /// The width that `man` formats for on a terminal of 80 columns.
    pub const DEFAULT_WIDTH: usize = 78;

    /// `entry` is what [`crate::reference_page_of`] gives.
    pub fn new(entry: Node<'_>, width: usize) -> TerminalPage {
        let mut labels = Labels::new(entry.book());
        let header = Header::of(&mut labels, entry, Timestamp::now());
        let name = format!("{}({})", header.title, header.section);
        let mut lines = vec![spread([&name, &header.manual, &name], width)];
        let blocks = super::blocks(&present_manual(&mut labels, entry), entry);
        let is_heading = |block: &Block| matches!(block.shape, Shape::Heading(..));
        let mut follows_heading = false;
        for run in blocks.chunk_by(|a, b| !is_heading(a) && !is_heading(b)) {
            if !follows_heading {
                lines.push(Text::new());
            }
            if let Shape::Heading(heading, text) = &run[0].shape {
                lines.push(indented(heading.depth * SUBHEADING_INDENT, text));
            } else {
                let body = terminal::lay_out(run, width.saturating_sub(BODY_INDENT));
                lines.extend(body.iter().map(|line| indented(BODY_INDENT, line)));
            }
            follows_heading = is_heading(&run[0]);
        }
        lines.extend([Text::new(), spread([&header.source, &header.date, &name], width)]);
        TerminalPage { lines }
    }

    pub fn text(&self) -> String {
        self.lines.iter().map(|line| terminal::characters(line) + "\n").collect()
    }

    /// A `<pre class="terminal-page">` with bold and underlined words, which [`crate::STYLE`]
    /// styles.
    pub fn html(&self) -> String {
        let mut html = Html::default();
        html.open(Kind::Listing, "terminal-page");
        for line in &self.lines {
            for run in line.chunk_by(|a, b| a.style == b.style) {
                let bold = run[0].style.is_bold.then_some(Kind::Bold);
                let underline = run[0].style.is_italic.then_some(Kind::Underline);
                let kinds = || bold.into_iter().chain(underline);
                kinds().for_each(|kind| html.open(kind, ""));
                html.characters(&terminal::characters(run));
                kinds().for_each(|_| html.close());
            }
            html.characters("\n");
        }
        html.close();
        html.text
    }
}

/// Three texts at the left, in the middle and at the right of a line.
fn spread(texts: [&str; 3], room: usize) -> Text {
    let [left, middle, right] = texts.map(plain);
    let middle_start = room.saturating_sub(width(&middle)).div_ceil(2);
    let right_start = room.saturating_sub(width(&right));
    let mut line = left;
    for (start, text) in [(middle_start, middle), (right_start, right)] {
        line.extend(indented(start.saturating_sub(width(&line)).max(1), &text));
    }
    line
}
