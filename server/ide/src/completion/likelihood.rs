//! Which of the valid elements and attributes a writer most likely wants.

use std::sync::LazyLock;

use book::Node;
use rustc_hash::FxHashMap;

use crate::Parsed;

/// How much of a file is read to learn its writer's choices.
const MOST_NODES: usize = 8000;

/// What is written most, first: the order in which we suggest when the file itself gives no hint.
const COMMON: &str = "title para p listitem item step varlistentry term row entry tgroup tbody imageobject imagedata \
    glossentry glossdef qandaentry question answer member primary refname refpurpose chapter section sect sect1 sect2 \
    sect3 refsect1 refsection itemizedlist orderedlist variablelist itemize enum descrip tag programlisting screen tscreen \
    verb note emphasis em tt bf xref link ulink ref url literal filename command option replaceable quote varname function \
    parameter application acronym userinput example table informaltable figure mediaobject procedure warning tip important \
    caution indexterm footnote blockquote simplelist thead colspec appendix preface part info author personname firstname \
    surname abstract pubdate id xml:id linkend href xlink:href fileref name cols role class language xreflabel";

pub fn commonness(name: &str) -> usize {
    static RANKS: LazyLock<FxHashMap<&str, usize>> =
        LazyLock::new(|| COMMON.split(' ').zip(0..).collect());
    RANKS.get(name).copied().unwrap_or(usize::MAX)
}

/// A sample of the file's elements, other than the one at `offset`, each with its parent's name.
pub fn sample<'a>(
    parsed: &Parsed<'a>,
    offset: usize,
) -> impl Iterator<Item = (&'a str, Node<'a>)> + use<'a> {
    let mut open: Vec<&str> = Vec::new();
    let elements =
        parsed.book.nodes_in(parsed.file).take(MOST_NODES).filter(|node| node.is_element());
    let with_parent = elements.map(move |element| {
        open.resize(element.depth(), "");
        let parent = open.last().copied().unwrap_or_default();
        open.push(element.name());
        (parent, element)
    });
    with_parent.filter(move |(_, element)| element.start_tag().span.start as usize != offset)
}

/// How often each name comes.
pub fn tally<'a>(names: impl Iterator<Item = &'a str>) -> FxHashMap<&'a str, usize> {
    let mut counts = FxHashMap::default();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}
