//! Each trait, and the elements that have it.

use crate::traits::Trait::{self, *};

/// DocBook 3.0 to 5.2.
pub(crate) const DOCBOOK: &[(Trait, &str)] = &[
    (Document, "set book article"),
    (Part, "part reference"),
    (
        Component,
        "chapter appendix preface dedication acknowledgements colophon glossary bibliography \
         index setindex topic",
    ),
    (RefEntry, "refentry"),
    (Section, "section sect1 sect2 sect3 sect4 sect5"),
    (
        MinorSection,
        "simplesect partintro refsynopsisdiv refsection refsect1 refsect2 refsect3 glossdiv \
         bibliodiv indexdiv",
    ),
    (Nesting, "section sect1 sect2 sect3 sect4 sect5 refsection refsect1 refsect2 refsect3"),
    (Formal, "figure table example equation procedure"),
    (Admonition, "caution danger important note tip warning"),
    (Paragraph, "para simpara"),
    (List, "itemizedlist orderedlist"),
    (ListItem, "listitem step varlistentry glossentry"),
    (
        Block,
        "address bibliolist blockquote bridgehead calloutlist caution classsynopsis danger \
         epigraph equation example figure formalpara funcsynopsis glosslist graphic important \
         informalequation informalexample informalfigure informaltable itemizedlist \
         literallayout mediaobject mediaobjectco msgset note orderedlist para procedure \
         programlisting programlistingco qandaset screen screenco screenshot segmentedlist \
         sidebar simpara synopsis table tip variablelist warning",
    ),
    (
        RunIn,
        "affiliation author biblioentry biblioset citerefentry classsynopsis cmdsynopsis collab \
         constructorsynopsis copyright destructorsynopsis editor fieldsynopsis funcprototype \
         group indexterm keycombo menuchoice methodparam methodsynopsis ooclass ooexception \
         oointerface othercredit personname publisher shortcut",
    ),
    (
        Compact,
        "areaset areaspec authorgroup glossentry imageobjectco keywordset refmeta refnamediv \
         revision row seglistitem segmentedlist simplelist subjectset tgroup tr varlistentry",
    ),
    (
        Metadata,
        "info appendixinfo artheader articleinfo bibliographyinfo blockinfo bookbiblio bookinfo \
         chapterinfo docinfo glossaryinfo indexinfo partinfo prefaceinfo refentryinfo \
         referenceinfo refsect1info refsect2info refsect3info refsectioninfo refsynopsisdivinfo \
         sect1info sect2info sect3info sect4info sect5info sectioninfo seriesinfo setindexinfo \
         setinfo sidebarinfo objectinfo",
    ),
    (Title, "title titleabbrev subtitle"),
    (Naming, "title refname refentrytitle term glossterm"),
    (
        SelfNaming,
        "answer appendix area areaset author authorgroup biblioentry bibliography bibliomixed \
         bridgehead caution chapter cmdsynopsis co colophon danger dedication editor firstterm \
         footnote funcsynopsis glossary glossterm important index indexterm note othercredit \
         personname preface production qandaentry question refname refnamediv refsynopsisdiv \
         step term tip title warning abstract legalnotice",
    ),
    (
        Verbatim,
        "address alt classsynopsisinfo funcsynopsisinfo literallayout mathphrase programlisting \
         rhs screen synopsis synopsisinfo",
    ),
    (
        ComputerText,
        "code command computeroutput constant envar filename function literal markup option \
         prompt sgmltag systemitem tag userinput",
    ),
    (
        NotProse,
        "abbrev accel acronym address affiliation alt application arg author authorinitials \
         bibliomisc biblioid buildtarget classname classsynopsis cmdsynopsis code command \
         computeroutput constant corpauthor corpname database editor email envar errorcode \
         errorname errortext exceptionname fieldsynopsis filename firstname foreignphrase \
         funcsynopsis function guibutton guiicon guilabel guimenu guimenuitem guisubmenu holder \
         honorific interface interfacename isbn issn keycap keycode keycombo keysym literal \
         literallayout manvolnum markup mathphrase medialabel methodname methodsynopsis \
         mousebutton option orgname othercredit othername package parameter personname \
         productname programlisting prompt property publishername refentrytitle refname \
         releaseinfo replaceable returnvalue revnumber screen sgmltag structfield structname \
         subscript superscript surname symbol synopsis systemitem token trademark type uri \
         userinput varname wordasword tag",
    ),
    (
        Name,
        "abbrev acronym application author command corpauthor editor filename firstname \
         function holder orgname othercredit othername package personname productname \
         publishername refentrytitle refname surname trademark",
    ),
    (Quotation, "attribution blockquote citetitle epigraph legalnotice quote"),
    (Aside, "indexterm footnote remark"),
    (Unseen, "indexterm beginpage"),
    (CrossReference, "xref link biblioref"),
    (Image, "imagedata graphic inlinegraphic"),
];

pub(crate) const LINUXDOC: &[(Trait, &str)] = &[
    (Document, "article report book letter telefax slides notes manpage"),
    (Component, "chapt slide"),
    (Section, "sect sect1 sect2 sect3 sect4"),
    (Nesting, "sect sect1 sect2 sect3 sect4"),
    (Formal, "figure table"),
    (Paragraph, "p"),
    (List, "itemize enum list descrip"),
    (ListItem, "item"),
    (
        Block,
        "abstract appendix article author book caption chapt code coroll date def descrip dm \
         enum eq figure heading item itemize lemma list lof lot lq manpage p proof prop quote \
         report sect sect1 sect2 sect3 sect4 subtitle table tabular tag theorem title titlepag \
         toc tscreen verb",
    ),
    (Metadata, "titlepag"),
    (Title, "title heading subtitle"),
    (Verbatim, "code comment dm eq f tabular tscreen verb x"),
    (ComputerText, "code tag tt"),
    (NotProse, "author code comment dm email eq f file name tscreen tt verb x"),
    (Name, "author name tt"),
    (Quotation, "quote"),
    (Aside, "footnote nidx ncdx"),
    (CrossReference, "ref"),
    (Image, "img"),
    (RunIn, "author"),
    (Compact, "row"),
];

/// Elements that real projects add to DocBook.
pub(crate) const EXTENSIONS: &[(Trait, &str)] = &[(NotProse, "hostid makevar")];
