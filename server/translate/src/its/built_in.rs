//! How itstool cuts DocBook. Its oddities are kept, since they decide the message ids that existing
//! translations have; so this does not ask the vocabulary.

use std::sync::LazyLock;

use book::{Book, Dialect, Node};
use rustc_hash::FxHashSet;

const INLINE: &str = "abbrev accel acronym affiliation anchor application arg audiodata \
    audioobject authorinitials biblioref citation citebiblioid citerefentry citetitle city \
    classname co code col colgroup command computeroutput constant constraint contrib country \
    database date email emphasis envar errorcode errorname errortext errortype exceptionname fax \
    filename firstname firstterm footnoteref foreignphrase funcdef funcparams function glossterm \
    group guibutton guiicon guilabel guimenu guimenuitem guisubmenu hardware holder honorific \
    imagedata imageobject imageobjectco initializer inlineequation inlinemediaobject interfacename \
    jobtitle keycap keycode keycombo keysym keyword lhs lineage lineannotation link literal markup \
    menuchoice methodname methodparam modifier mousebutton nonterminal olink ooclass ooexception \
    oointerface option optional orgdiv orgname otheraddr othername package paramdef parameter \
    personname phone phrase pob postcode productname productnumber prompt property quote \
    replaceable returnvalue revnumber revremark rhs sbr shortaffil shortcut state street subscript \
    superscript surname symbol systemitem termdef textobject token trademark type uri userinput \
    varargs varname videodata videoobject void wordasword xref year";
const INLINE_IN_4: &str =
    "action collabname inlinegraphic interface medialabel sgmltag structfield structname ulink";
const INLINE_IN_5: &str = "alt coref givenname multimediaparam org tag";
const VERBATIM: [&str; 6] = [
    "classsynopsisinfo",
    "funcsynopsisinfo",
    "literallayout",
    "programlisting",
    "screen",
    "synopsis",
];

type Names = LazyLock<FxHashSet<&'static str>>;
static INLINES_OF_4: Names =
    LazyLock::new(|| INLINE.split(' ').chain(INLINE_IN_4.split(' ')).collect());
static INLINES_OF_5: Names =
    LazyLock::new(|| INLINE.split(' ').chain(INLINE_IN_5.split(' ')).collect());

pub(crate) fn is_inline_name(name: &str) -> bool {
    INLINES_OF_4.contains(name) || INLINES_OF_5.contains(name)
}

/// Which of itstool's sets of rules a book gets.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Flavour {
    DocBook4,
    DocBook5,
    /// It knows DocBook 4 by three roots only. Under another, such as `refentry`, every element is
    /// a message of its own.
    None,
}

fn is_only_email(address: Node<'_>) -> bool {
    address.elements().count() == 1 && address.child("email").is_some()
}

impl Flavour {
    pub fn of(book: &Book) -> Flavour {
        match book.root().map_or("", Node::name) {
            _ if book.dialect() == Dialect::DocBook5 => Flavour::DocBook5,
            "book" | "article" | "chapter" => Flavour::DocBook4,
            _ => Flavour::None,
        }
    }

    fn is_metadata(self, name: &str) -> bool {
        match self {
            Flavour::DocBook4 => matches!(name, "bookinfo" | "articleinfo" | "chapterinfo"),
            Flavour::DocBook5 => name == "info",
            Flavour::None => false,
        }
    }

    /// The element that the translators' credits are added to.
    pub fn holder_of_credits(self, book: &Book) -> Option<Node<'_>> {
        book.root()?.elements().find(|child| self.is_metadata(child.name()))
    }

    pub fn is_within_text(self, element: Node<'_>) -> bool {
        let parent = element.parent().map_or("", Node::name);
        let is_inline_list =
            |it: Node<'_>| it.is("simplelist") && it.attribute("type") == Some("inline");
        let is_run_in = |it: Node<'_>| it.is("indexterm") || is_inline_list(it);
        if self == Flavour::None || self.is_metadata(parent) {
            return false;
        }
        let is_bare_address =
            self == Flavour::DocBook4 && element.is("address") && is_only_email(element);
        let inlines = if self == Flavour::DocBook4 { &INLINES_OF_4 } else { &INLINES_OF_5 };
        let by_place = match parent {
            "glossentry" | "confgroup" | "biblioentry" => false,
            "biblioset" if self == Flavour::DocBook4 => false,
            "bibliomixed" | "bibliomset" => true,
            "citerefentry" if matches!(element.name(), "refentrytitle" | "manvolnum") => true,
            _ => element.namespace().is_native() && inlines.contains(element.name()),
        };
        by_place || is_bare_address || is_inline_list(element) || element.ancestors().any(is_run_in)
    }

    pub fn preserves_space(self, element: Node<'_>) -> bool {
        match self {
            Flavour::None => false,
            Flavour::DocBook4 if element.is("address") => !is_only_email(element),
            _ => element.is("address") || VERBATIM.iter().any(|name| element.is(name)),
        }
    }

    /// Whether it is only a place for CVS to put the revision.
    pub fn is_revision_keyword(self, element: Node<'_>) -> bool {
        let is_for_cvs = element.is("releaseinfo") && element.attribute("role") == Some("CVS");
        self != Flavour::None && is_for_cvs && element.text_content().trim() == "$Id$"
    }

    /// The file of an image, a sound or a film, which a translator may have to make anew.
    pub fn resource(self, element: Node<'_>) -> Option<&str> {
        let is_media = matches!(element.name(), "imagedata" | "audiodata" | "videodata");
        element.attribute("fileref").filter(|_| is_media && self != Flavour::None)
    }
}
