//! What white space means in and around each element. The schema says where text may stand; the rest is by name.

use book::{Book, Dialect, Node};
use rustc_hash::FxHashMap;
use schema::TextRule;

const VERBATIM: &str = "address alt classsynopsisinfo funcsynopsisinfo literallayout mathphrase programlisting \
    rhs screen synopsis synopsisinfo";
const LINUXDOC_VERBATIM: &str = "code comment dm eq f tabular tscreen verb x";

/// Blocks that may also stand among text. Any other child of mixed content is inline.
const BLOCKS: &str = "address bibliolist blockquote bridgehead calloutlist caution classsynopsis danger \
    epigraph equation example figure formalpara funcsynopsis glosslist graphic important informalequation \
    informalexample informalfigure informaltable itemizedlist literallayout mediaobject mediaobjectco msgset note \
    orderedlist para procedure programlisting programlistingco qandaset screen screenco screenshot segmentedlist \
    sidebar simpara synopsis table tip variablelist warning";
const LINUXDOC_BLOCKS: &str = "abstract appendix article author book caption chapt code coroll date def descrip dm \
    enum eq figure heading item itemize lemma list lof lot lq manpage p proof prop quote report sect sect1 sect2 \
    sect3 sect4 subtitle table tabular tag theorem title titlepag toc tscreen verb";

/// They hold only elements, which stylesheets run together in a line.
const RUN_IN: &str = "affiliation author biblioentry biblioset citerefentry classsynopsis cmdsynopsis collab \
    constructorsynopsis copyright destructorsynopsis editor fieldsynopsis funcprototype group indexterm keycombo \
    menuchoice methodparam methodsynopsis ooclass ooexception oointerface othercredit personname publisher shortcut";

/// Their children are fields of one thing, which need no blank lines between them.
const COMPACT: &str = "areaset areaspec authorgroup glossentry imageobjectco keywordset refmeta refnamediv revision \
    row seglistitem segmentedlist simplelist subjectset tgroup tr varlistentry";

const CODE: &str = "code command computeroutput constant envar filename function literal markup option prompt \
    sgmltag systemitem tag tt userinput";

fn listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    pub verbatim: bool,
    /// The schema allows no text in it.
    pub elements_only: bool,
    pub block: bool,
    pub run_in: bool,
    pub compact: bool,
    /// Computer text, in which a run of spaces may be meant.
    pub code: bool,
    /// Links quote its text within a line, so the space at its ends may show.
    pub quoted: bool,
    /// It shows nothing where it stands.
    pub unseen: bool,
}

pub(crate) struct Vocabulary<'a> {
    book: &'a Book,
    known: FxHashMap<&'a str, Traits>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(book: &'a Book) -> Vocabulary<'a> {
        Vocabulary { book, known: FxHashMap::default() }
    }

    pub fn traits(&mut self, element: Node<'a>) -> Traits {
        let book = self.book;
        let mut traits =
            *self.known.entry(element.written_name()).or_insert_with(|| by_name(book, element));
        traits.verbatim |=
            !element.namespace().is_native() || element.attribute("xml:space") == Some("preserve");
        traits
    }
}

fn by_name(book: &Book, element: Node<'_>) -> Traits {
    let (name, linuxdoc) = (element.name(), book.dialect() == Dialect::LinuxDoc);
    let rule = book.validator().map_or(Some(TextRule::Any), |validator| {
        let id = book.element_named(name)?;
        Some(validator.text_rule(validator.skip_attributes(validator.enter_anywhere(id))))
    });
    let mut defaults = book.dtd().attributes_of(element.written_name()).iter();
    let declared_verbatim = defaults.any(|attribute| {
        let default = attribute.default_value().map(|value| value.to_ascii_lowercase());
        matches!(
            (attribute.name.as_str(), default.as_deref()),
            ("xml:space", Some("preserve")) | ("format", Some("linespecific"))
        )
    });
    let (verbatim, blocks) =
        if linuxdoc { (LINUXDOC_VERBATIM, LINUXDOC_BLOCKS) } else { (VERBATIM, BLOCKS) };
    Traits {
        verbatim: listed(verbatim, name)
            || declared_verbatim
            || matches!(rule, None | Some(TextRule::Typed)),
        elements_only: rule == Some(TextRule::Space),
        block: listed(blocks, name),
        run_in: listed(RUN_IN, name),
        compact: listed(COMPACT, name) || element.is_info(),
        code: listed(CODE, name),
        quoted: !linuxdoc && listed("glossterm refentrytitle refname term title titleabbrev", name),
        unseen: matches!(name, "indexterm" | "beginpage"),
    }
}
