//! The settings of `[format]`, with the presets worked out.

use book::config::{Config, Preset, Refill, VerbatimTags};

pub(crate) const TAB_WIDTH: usize = 8;
pub(crate) const DEFAULT_WIDTH: usize = 80;
const FREEBSD_WIDTH: usize = 70;
pub(crate) const DEFAULT_INDENT: usize = 2;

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
    pub(crate) refill: Refill,
    pub(crate) given: Given,
}

/// What the configuration states. The book's habits supply the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Given {
    pub width: Option<usize>,
    pub indent: Option<usize>,
    pub verbatim: Option<VerbatimTags>,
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
        let has_preset = format.preset.is_some();
        let given = Given {
            width: (has_preset || format.width.is_some()).then_some(width),
            indent: (has_preset || format.indent.is_some()).then_some(indent),
            verbatim: format.verbatim.or(has_preset.then_some(VerbatimTags::Indented)),
        };
        let is_configured = given.width.is_some() || given.indent.is_some();
        let usual_refill = if is_configured { Refill::All } else { Refill::Overflowing };
        Style {
            width,
            indent,
            tabs: freebsd,
            wide_sentences: freebsd,
            nested_inlines: freebsd,
            spaced_blocks: freebsd,
            refill: format.refill.unwrap_or(usual_refill),
            given,
        }
    }

    pub(crate) fn indentation(&self, columns: usize) -> String {
        let tabs = if self.tabs { columns / TAB_WIDTH } else { 0 };
        "\t".repeat(tabs) + &" ".repeat(columns - tabs * TAB_WIDTH)
    }
}
