//! The elements of LinuxDoc.

use super::Role::{Between, Block, Display, Hidden, Inline, Joined, Phrase};
use super::Row;
use crate::elements::{blocks, footnotes, inlines, links, linuxdoc, lists, maths, verbatim};
use crate::model::Kind;

pub(super) const ROWS: &[Row] = &[
    (Block(Kind::Group), "linuxdoc"),
    (Display(blocks::title), "title subtitle heading"),
    (Block(Kind::Group), "from to cc subject sref rref rdate opening closing encl ps"),
    (Block(Kind::Metadata), "titlepag"),
    (Block(Kind::Line), "date thanks inst"),
    (Display(linuxdoc::authors), "author"),
    (Display(blocks::named), "abstract"),
    (Joined(" "), "address phone fax"),
    (Inline(Kind::Span), "name label"),
    (Phrase(links::email), "email"),
    (Display(blocks::paragraph), "p"),
    (Block(Kind::Quotation), "quote lq"),
    (Block(Kind::Synopses), "tscreen"),
    (Display(verbatim::listing), "verb code"),
    (Display(lists::unordered), "itemize list"),
    (Display(lists::ordered), "enum"),
    (Display(lists::item), "item"),
    (Display(linuxdoc::descriptions), "descrip"),
    (Inline(Kind::Bold), "tag bf"),
    (Display(blocks::formal), "figure table"),
    (Display(blocks::caption), "caption"),
    (Display(linuxdoc::tabular), "tabular"),
    (Phrase(linuxdoc::image), "img eps"),
    (Display(linuxdoc::theorem), "theorem lemma coroll prop def proof"),
    (Between("(", ")"), "thtag"),
    (Between("<", ">"), "cparam"),
    (Inline(Kind::Emphasis), "em"),
    (Inline(Kind::Italic), "it sl"),
    (Inline(Kind::Code), "tt file cdx"),
    (Inline(Kind::Span), "sf x idx"),
    (Phrase(inlines::quote), "sq"),
    (Phrase(inlines::line_break), "newline"),
    (Phrase(footnotes::mark), "footnote"),
    (Phrase(links::cross_reference), "ref pageref"),
    (Phrase(linuxdoc::url), "url htmlurl"),
    (Phrase(linuxdoc::citation), "cite ncite"),
    (Phrase(maths::formula), "f dm eq"),
    // `maths` reads these. Outside a formula they show their text.
    (
        Inline(Kind::Span),
        "ar row col fr nu de in sum pr lim op ll ul opd root unl ovl v fi rf phr mc",
    ),
    (Inline(Kind::Superscript), "sup"),
    (Inline(Kind::Subscript), "inf"),
    // Separators, which their parents read, and what only print or another program uses
    (
        Hidden,
        "and appendix arc arr colsep rowsep hline tu toc lof lot biblio header lhead rhead ph \
         comment nidx ncdx",
    ),
];
