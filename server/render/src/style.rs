//! Our own style sheet.

/// The style sheet of every page.
pub const STYLE: &str = concat!(
    include_str!("../style/theme.css"),
    include_str!("../style/layout.css"),
    include_str!("../style/elements.css"),
    include_str!("../style/search.css"),
    include_str!("../style/print.css"),
);
