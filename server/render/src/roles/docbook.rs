//! The elements of DocBook 3.0 to 5.2. The style sheet knows each by its name, which is its class.

use super::Role::{Between, Block, Display, Hidden, Inline, Joined, Phrase};
use super::Row;
use crate::elements::{
    bibliography, blocks, callouts, footnotes, glossary, index, inlines, links, lists, media,
    metadata, qanda, refentry, synopses, tables, tex, verbatim,
};
use crate::model::Kind;

pub(super) const ROWS: &[Row] = &[
    (Display(blocks::title), "title subtitle"),
    (Display(blocks::bridgehead), "bridgehead"),
    // Metadata
    (Phrase(metadata::credit), "author editor othercredit person"),
    (Phrase(metadata::person_name), "personname"),
    (Phrase(metadata::group), "authorgroup"),
    (Phrase(metadata::copyright), "copyright"),
    (Phrase(metadata::version), "edition releaseinfo"),
    (Phrase(metadata::identifier), "biblioid isbn issn"),
    (Display(metadata::history), "revhistory"),
    (Display(metadata::revision), "revision"),
    (Display(blocks::named), "abstract"),
    (Joined(", "), "affiliation collab confgroup keywordset org publisher subject subjectset"),
    (Block(Kind::Group), "authorblurb cover legalnotice personblurb printhistory revdescription"),
    (
        Inline(Kind::Span),
        "artpagenums authorinitials bibliocoverage bibliomisc bibliorelation bibliosource city \
         collabname confdates confnum confsponsor conftitle contractnum contractsponsor contrib \
         corpauthor corpcredit corpname country date fax firstname givenname holder honorific \
         invpartnumber issuenum jobtitle keyword lineage orgdiv orgname otheraddr othername \
         pagenums phone pob postcode productnumber pubdate publishername pubsnumber revnumber \
         revremark seriesvolnums shortaffil state street subjectterm surname volumenum year",
    ),
    // Paragraphs and other blocks
    (Display(blocks::paragraph), "para simpara ackno"),
    (Display(blocks::quotation), "blockquote epigraph"),
    (Display(blocks::formal), "equation example figure formalgroup"),
    (Display(blocks::message_detail), "msgaud msglevel msgorig"),
    (Block(Kind::Sidebar), "sidebar annotation"),
    (Block(Kind::Equation), "informalequation"),
    (Block(Kind::Figure), "informalexample informalfigure"),
    (
        Block(Kind::Group),
        "attribution constraintdef formalpara highlights msg msgentry msgexplan msginfo msgmain \
         msgrel msgset msgsub msgtext screenshot simplemsgentry task taskprerequisites taskrelated \
         tasksummary",
    ),
    (Display(blocks::caption), "caption"),
    // Lists
    (Display(lists::unordered), "itemizedlist stepalternatives"),
    (Display(lists::ordered), "orderedlist procedure substeps"),
    (Display(lists::item), "listitem step"),
    (Display(lists::definitions), "variablelist glosslist"),
    (Display(lists::entry), "varlistentry"),
    (Phrase(lists::simple), "simplelist"),
    (Display(lists::segmented), "segmentedlist"),
    (Block(Kind::Group), "result seglistitem"),
    (Inline(Kind::Span), "term member seg segtitle label"),
    (Display(qanda::set), "qandaset qandadiv"),
    (Display(qanda::entry), "qandaentry"),
    (Display(qanda::turn), "question answer"),
    // Tables
    (Display(tables::table), "table informaltable"),
    (Display(tables::cals::group), "tgroup entrytbl"),
    (Display(tables::html_part), "thead tbody tfoot tr td th colgroup col"),
    (Block(Kind::Group), "row entry"),
    // Listings
    (
        Display(verbatim::listing),
        "programlisting screen literallayout synopsis funcsynopsisinfo classsynopsisinfo \
         synopsisinfo",
    ),
    (Phrase(verbatim::address), "address"),
    (Phrase(verbatim::included), "textdata"),
    (Block(Kind::Group), "programlistingco screenco"),
    (Phrase(callouts::mark), "co coref"),
    (Block(Kind::Group), "calloutlist"),
    (Display(callouts::callout), "callout"),
    // Reference pages and synopses
    (Display(refentry::meta), "refmeta"),
    (Display(refentry::names), "refnamediv"),
    (Phrase(refentry::citation), "citerefentry"),
    (Between("(", ")"), "manvolnum funcparams"),
    (Inline(Kind::Span), "refclass refdescriptor refmiscinfo refname refpurpose"),
    (Inline(Kind::Name), "refentrytitle"),
    (Display(synopses::command), "cmdsynopsis synopfragment"),
    (Phrase(synopses::argument), "arg group"),
    (Phrase(synopses::fragment_reference), "synopfragmentref"),
    (Phrase(inlines::line_break), "sbr"),
    (Block(Kind::Synopses), "funcsynopsis productionset"),
    (Block(Kind::Group), "packagesynopsis"),
    (Display(synopses::prototype), "funcprototype macroprototype"),
    (Display(synopses::method), "methodsynopsis constructorsynopsis destructorsynopsis"),
    (Display(synopses::declaration), "fieldsynopsis typedefsynopsis macrosynopsis enumitem"),
    (Display(synopses::compound), "classsynopsis enumsynopsis unionsynopsis"),
    (Display(synopses::production), "production productionrecap"),
    (Phrase(synopses::type_name), "type"),
    (Phrase(synopses::parameter), "methodparam"),
    (Phrase(synopses::keyword), "void varargs"),
    (Phrase(synopses::nonterminal), "nonterminal constraint"),
    (Joined(" "), "ooclass ooexception oointerface macrodef"),
    (Joined(" | "), "union"),
    (Between("<", ">"), "template specializedtemplate"),
    (Between("/* ", " */"), "enumitemdescription"),
    (Inline(Kind::Span), "funcdef paramdef lhs rhs initializer modifier enumvalue"),
    // Glossaries, bibliographies, indexes and contents
    (Display(glossary::entry), "glossentry"),
    (Block(Kind::Group), "glossdef"),
    (Display(glossary::see), "glosssee glossseealso"),
    (Phrase(glossary::term), "glossterm firstterm"),
    (Block(Kind::Group), "bibliolist"),
    (Display(bibliography::entry), "biblioentry bibliomixed"),
    (Phrase(bibliography::set), "biblioset bibliomset"),
    (Phrase(bibliography::citation), "citation citebiblioid"),
    (Display(index::written_line), "primaryie secondaryie tertiaryie seeie seealsoie"),
    (
        Block(Kind::Group),
        "indexentry toc tocchap tocdiv toclevel1 toclevel2 toclevel3 toclevel4 toclevel5 tocpart \
         lot",
    ),
    (Display(links::line), "tocback tocentry tocfront lotentry"),
    // Images, sound and film
    (Display(media::object), "mediaobject mediaobjectco graphicco"),
    (Phrase(media::inline_object), "inlinemediaobject"),
    (Display(media::graphic), "graphic"),
    (Phrase(media::data), "inlinegraphic imagedata audiodata videodata"),
    (Inline(Kind::Span), "imageobject imageobjectco audioobject videoobject textobject screeninfo"),
    // Links
    (Phrase(links::cross_reference), "xref biblioref"),
    (Phrase(links::link), "link ulink olink"),
    (Phrase(links::email), "email"),
    (Phrase(footnotes::mark), "footnote footnoteref"),
    (Inline(Kind::Span), "anchor"),
    // Words and phrases
    (Phrase(inlines::emphasis), "emphasis"),
    (Phrase(inlines::quote), "quote"),
    (Phrase(inlines::trademark), "trademark productname"),
    (Phrase(inlines::key_combination), "keycombo shortcut"),
    (Phrase(inlines::key), "keycap"),
    (Phrase(inlines::menu_choice), "menuchoice"),
    (Phrase(inlines::tag), "tag sgmltag"),
    (Phrase(inlines::return_value), "returnvalue"),
    (Phrase(tex::alternative), "alt"),
    (Phrase(inlines::phrase), "phrase"),
    (Phrase(tex::phrase), "mathphrase"),
    (Between("[", "]"), "optional termdef"),
    (Inline(Kind::Abbreviation), "abbrev acronym"),
    (Inline(Kind::Cite), "citetitle"),
    (Inline(Kind::Italic), "foreignphrase lineannotation wordasword"),
    (Inline(Kind::Input), "keycode keysym userinput"),
    (Inline(Kind::Output), "computeroutput errortext prompt"),
    (Inline(Kind::Subscript), "subscript"),
    (Inline(Kind::Superscript), "superscript"),
    (Inline(Kind::Underline), "accel"),
    (Inline(Kind::Variable), "replaceable"),
    (Inline(Kind::Keyword), "command constant envar errorcode function methodname option"),
    (Inline(Kind::Parameter), "filename parameter structfield varname"),
    (
        Inline(Kind::Code),
        "buildtarget classname code enumidentifier enumname errorname exceptionname \
         interfacename literal macroname markup package property structname symbol systemitem \
         templatename token typedefname unionname uri",
    ),
    (
        Inline(Kind::Interface),
        "guibutton guiicon guilabel guimenu guimenuitem guisubmenu interface",
    ),
    (
        Inline(Kind::Span),
        "action application comment database errortype hardware inlineequation \
         interfacedefinition medialabel mousebutton remark",
    ),
    // What the index, a table, a listing or a link reads, and what is meant for other programs
    (
        Hidden,
        "indexterm itermset primary secondary tertiary see seealso titleabbrev colspec spanspec \
         area areaset areaspec arc extendedlink locator modespec beginpage meta multimediaparam \
         objectinfo",
    ),
];
