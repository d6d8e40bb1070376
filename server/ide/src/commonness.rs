//! How common each element and attribute is, in books at large.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// What is written most, first: the order in which we suggest when the file itself gives no hint.
const COMMON: &str = "title para p listitem item step varlistentry term row entry tgroup tbody \
    imageobject imagedata glossentry glossdef qandaentry question answer member primary refname \
    refpurpose chapter section sect sect1 sect2 sect3 refsect1 refsection itemizedlist orderedlist \
    variablelist itemize enum descrip tag programlisting screen tscreen verb note emphasis em tt \
    bf xref link ulink ref url literal filename command option replaceable quote varname function \
    parameter application acronym userinput example table informaltable figure mediaobject \
    procedure warning tip important caution indexterm footnote blockquote simplelist thead colspec \
    appendix preface part info author personname firstname surname abstract pubdate id xml:id \
    linkend href xlink:href fileref name cols role class language xreflabel";

pub fn commonness(name: &str) -> usize {
    static RANKS: LazyLock<FxHashMap<&str, usize>> =
        LazyLock::new(|| COMMON.split(' ').zip(0..).collect());
    RANKS.get(name).copied().unwrap_or(usize::MAX)
}
