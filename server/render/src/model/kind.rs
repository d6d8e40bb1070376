//! The kinds of block and inline that some 400 elements come down to.

use vocabulary::Division;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    // Structure
    Main,
    Division(Division),
    /// A division's heading, subtitle and metadata.
    Header,
    Heading(Heading),
    Subtitle,
    Metadata,
    /// A line of metadata that names a person.
    Credit,
    Contents,
    /// Contents that a screen shows folded, with a `Summary` for their title.
    Folded,
    Summary,
    /// One letter's part of an index.
    IndexGroup,
    Notes,
    /// A footnote: a `Backlink` and a `Body`.
    Note,

    // Blocks
    Group,
    Paragraph,
    /// Text with no space between it and its like.
    Line,
    /// Text whose later lines are indented.
    Hanging,
    Indented,
    Title,
    Figure,
    FigureTitle,
    Caption,
    Equation,
    Quotation,
    Attribution,
    Sidebar,
    Admonition,
    Listing,
    /// Prose whose lines are kept.
    Verse,
    /// A command or a declaration, filled like `Hanging` text.
    Synopsis,
    Synopses,
    /// A `Label` with a `Body` beside it.
    Labelled,
    /// A line that introduces the `Body` under it.
    Lead,
    Body,

    // Lists
    Bullets,
    Numbers,
    /// A list with no marks.
    PlainList,
    /// The list in `Contents`.
    Outline,
    Item,
    Definitions,
    Term,
    Definition,

    // Tables
    Table,
    Columns,
    Column,
    Rows(Section),
    Row,
    Cell,
    HeaderCell,

    // Inlines
    Span,
    Emphasis,
    Strong,
    Bold,
    Italic,
    Underline,
    Strike,
    Small,
    Subscript,
    Superscript,
    Abbreviation,
    Cite,
    Defined,
    Code,
    /// Code that is typed as it stands: a command, an option, a function.
    Keyword,
    /// Code that names a value or a file.
    Parameter,
    Variable,
    Input,
    Output,
    Key,
    /// The words on a button or in a menu.
    Interface,
    /// The name of a person or of a reference page.
    Name,
    Email,
    /// A coloured stretch of a listing.
    Token,
    /// Text whose line ends are kept, but not its indentation.
    Address,
    /// The text of a file.
    Included,
    /// The number before a title.
    Number,
    Label,
    Callout,
    /// The numbers of a listing's lines, one on each line.
    LineNumbers,
    NoteMark,
    Backlink,
    Link,
    /// Empty links, which print shows as the numbers of their pages.
    Pages,
    /// The name of something that cannot be shown.
    Placeholder,
    Break,
    Image,
    Video,
    Audio,
    /// An element of MathML, SVG or XHTML.
    Foreign(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Heading {
    /// How many headings stand above it.
    pub depth: usize,
    pub rank: Rank,
}

/// What a heading heads, which decides its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rank {
    Document,
    Component,
    /// From 1 to 4.
    Section(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Section {
    Head,
    Body,
    Foot,
}

impl Kind {
    /// Whether it is computer text, which has a fixed pitch and always runs from left to right.
    pub fn is_code(self) -> bool {
        use Kind::*;
        let is_block = matches!(self, Listing | Synopsis | Synopses);
        is_block || matches!(self, Code | Keyword | Parameter | Variable | Input | Output)
    }

    pub fn is_block(self) -> bool {
        use Kind::*;
        matches!(self, Main | Division(_) | Header | Heading(_) | Subtitle | Metadata | Credit)
            || matches!(self, Contents | Folded | Summary | IndexGroup | Notes | Note)
            || matches!(self, Group | Paragraph | Line | Hanging | Indented | Title)
            || matches!(self, Labelled | Lead | Body)
            || matches!(self, Figure | FigureTitle | Caption | Equation | Quotation | Attribution)
            || matches!(self, Sidebar | Admonition | Listing | Verse | Synopsis | Synopses)
            || matches!(self, Bullets | Numbers | PlainList | Outline | Item)
            || matches!(self, Definitions | Term | Definition)
            || matches!(self, Table | Columns | Column | Rows(_) | Row | Cell | HeaderCell)
    }
}
