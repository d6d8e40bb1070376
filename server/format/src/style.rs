//! The settings of `[format]`, with the presets worked out.

use book::config::{Config, Preset};

pub(crate) const TAB_WIDTH: usize = 8;
const DEFAULT_WIDTH: usize = 80;
const FREEBSD_WIDTH: usize = 70;
const DEFAULT_INDENT: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub(crate) width: usize,
    pub(crate) indent: usize,
    /// Each eight columns of indentation are one tab.
    pub(crate) tabs: bool,
    pub(crate) wide_sentences: bool,
    /// A line that starts inside an inline element is indented one step more.
    pub(crate) nested_inlines: bool,
    /// Sibling blocks have a blank line between them, and the first and last have none outside.
    pub(crate) spaced_blocks: bool,
}

impl Style {
    pub fn new(config: &Config) -> Style {
        let format = &config.format;
        let freebsd = format.preset == Some(Preset::Freebsd);
        let width = match format.width {
            Some(0) => usize::MAX,
            Some(width) => width.into(),
            None if freebsd => FREEBSD_WIDTH,
            None => DEFAULT_WIDTH,
        };
        let indent = format.indent.map_or(DEFAULT_INDENT, usize::from);
        Style {
            width,
            indent,
            tabs: freebsd,
            wide_sentences: freebsd,
            nested_inlines: freebsd,
            spaced_blocks: freebsd,
        }
    }

    pub(crate) fn indentation(&self, level: usize) -> String {
        let columns = level * self.indent;
        let tabs = if self.tabs { columns / TAB_WIDTH } else { 0 };
        "\t".repeat(tabs) + &" ".repeat(columns - tabs * TAB_WIDTH)
    }
}
