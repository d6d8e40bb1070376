//! A file's outline of numbered titles, and the search for a title or id in whole books.

use book::{Book, Node};
use labels::Labels;
use markup::wording::capitalized;
use markup::{FileId, Location, Span};
use vocabulary::Trait;

use crate::matching::grade;
use crate::target::{caption, file_name, subject};

const MAX_RESULTS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadingKind {
    Division,
    /// A figure, table, example, procedure or the like.
    Object,
    /// A glossary entry, question or other thing with an id.
    Entry,
}

#[derive(Clone, Debug)]
pub struct Heading {
    /// With its number, and never empty.
    pub name: String,
    /// The id, or else the element's name.
    pub detail: String,
    pub kind: HeadingKind,
    pub span: Span,
    /// Within `span`.
    pub head: Span,
    pub children: Vec<Heading>,
}

#[derive(Clone, Debug)]
pub struct Found {
    pub name: String,
    pub file_name: String,
    pub kind: HeadingKind,
    pub location: Location,
}

fn kind_of(element: Node<'_>) -> Option<HeadingKind> {
    let is_object = element.has_trait(Trait::Formal) || element.is("task") || element.is("sidebar");
    Some(match Some(element).filter(|element| element.namespace().is_native())?.name() {
        // LinuxDoc's `appendix` is an empty mark, and no division.
        _ if element.traits().is_division() || element.is("qandadiv") => HeadingKind::Division,
        _ if is_object && element.title().is_some() => HeadingKind::Object,
        "glossentry" | "qandaentry" => HeadingKind::Entry,
        _ => return None,
    })
}

fn heading<'a>(element: Node<'a>, kind: HeadingKind, labels: &mut Labels<'a>) -> Heading {
    let untitled = || {
        if element.is("refsynopsisdiv") {
            "Synopsis".to_owned()
        } else {
            capitalized(element.name())
        }
    };
    let title = caption(element).unwrap_or_else(untitled);
    let name = match labels.label(element).filter(|label| !label.is_empty()) {
        Some(label) if kind == HeadingKind::Object => {
            format!("{} {label}. {title}", capitalized(element.name()))
        }
        Some(label) => format!("{label}. {title}"),
        None => title,
    };
    let id = element.id().or_else(|| element.child("heading")?.child("label")?.id());
    let span = element.location().span;
    let head = element.head().span;
    Heading {
        name,
        detail: id.unwrap_or(element.name()).to_owned(),
        kind,
        span,
        head,
        children: Vec::new(),
    }
}

/// The headings that start in a file, as a tree.
pub fn outline(book: &Book, file: FileId) -> Vec<Heading> {
    let mut labels = Labels::new(book);
    let mut top = Vec::<Heading>::new();
    for (element, kind) in book.nodes_in(file).filter_map(|node| Some((node, kind_of(node)?))) {
        let heading = heading(element, kind, &mut labels);
        let mut siblings = &mut top;
        let holds = |outer: &Heading| {
            outer.span != heading.span
                && heading.span.start < outer.span.end
                && heading.span.end <= outer.span.end
        };
        while let Some(last) = siblings.len().checked_sub(1).filter(|&last| holds(&siblings[last]))
        {
            siblings = &mut siblings[last].children;
        }
        siblings.push(heading);
    }
    top
}

/// Headings and elements with ids, whose id fits `query` or whose title has all its words. The best
/// come first.
pub fn search(book: &Book, query: &str) -> Vec<Found> {
    let words = query.to_lowercase();
    let query = query.trim();
    let graded = |element: Node<'_>| {
        let kind = kind_of(subject(element));
        let id = element.id();
        let has_label =
            || element.child("heading").is_some_and(|heading| heading.child("label").is_some());
        if id.is_none() && (kind.is_none() || has_label()) {
            return None;
        }
        let title = caption(subject(element));
        let lower = title.as_deref().unwrap_or_default().to_lowercase();
        let by_title = (title.is_some()
            && words.split_whitespace().all(|word| lower.contains(word)))
        .then(|| grade(query, &lower).map_or(2, |grade| grade.min(2)));
        let grade = id.and_then(|id| grade(query, id)).into_iter().chain(by_title).min()?;
        let name = match (title, id) {
            (Some(title), Some(id)) => format!("{title} #{id}"),
            (title, id) => title.or(id.map(|id| format!("#{id}")))?,
        };
        Some((grade, name, kind.unwrap_or(HeadingKind::Entry), element.head()))
    };
    let mut all: Vec<_> = book.all_elements().filter_map(graded).collect();
    all.sort_by_key(|(grade, ..)| *grade);
    let found = |(_, name, kind, location): (_, _, _, Location)| Found {
        name,
        file_name: file_name(book, location.file),
        kind,
        location,
    };
    all.into_iter().take(MAX_RESULTS).map(found).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::Heading;
    use crate::testing::{LINUXDOC, with};

    const BOOK: &str = "<!DOCTYPE book $DOCTYPE [<!ENTITY b SYSTEM 'b.xml'>]><book><chapter><title>First steps</title><para/></chapter>&b;</book>
//- b.xml
$0<chapter id='fire'><title>Firing</title><sect1><title>Heat <emphasis>up</emphasis></title>
<example id='ramp'><title>A ramp</title><para id='steps'/></example></sect1><sect1><title/><para/></sect1></chapter>";

    fn describe(headings: &[Heading]) -> String {
        let one =
            |it: &Heading| format!("{} <{}> [{}]", it.name, it.detail, describe(&it.children));
        headings.iter().map(one).collect::<Vec<_>>().join(", ")
    }

    #[test]
    fn numbers_are_those_of_the_whole_book() {
        let outline = |text: &str| {
            with(text, |_, parsed, _| describe(&super::outline(parsed.book, parsed.file)))
        };
        expect!["2. Firing <fire> [2.1. Heat up <sect1> [Example 2.1. A ramp <ramp> []], 2.2. Sect1 <sect1> []]"]
            .assert_eq(&outline(BOOK));
        expect!["T <article> [1. A <a> [1.1. B <sect1> []], 2. C <sect> []]"].assert_eq(&outline(
            &format!("{LINUXDOC}<sect>A<label id=a><p>x<sect1>B<p>x<sect>C<p>x</article>"),
        ));
    }

    #[test]
    fn phrases_that_exclude_each_other_are_set_apart() {
        let title = "On <phrase os='a'>A</phrase><phrase os='b'>B</phrase><phrase>s</phrase>";
        let text = format!("<!DOCTYPE article $DOCTYPE><article><title>{title}</title></article>");
        let outline =
            with(&text, |_, parsed, _| describe(&super::outline(parsed.book, parsed.file)));
        assert_eq!(outline, "On A / Bs <article> []");
    }

    #[test]
    fn the_search_goes_by_id_and_title() {
        let search = |query| {
            with(BOOK, |_, parsed, _| {
                super::search(parsed.book, query).into_iter().map(|it| it.name).collect::<Vec<_>>()
            })
        };
        assert_eq!(search("steps"), ["#steps", "First steps"]);
        assert_eq!(search("UP heat"), ["Heat up"]);
        assert_eq!(search("rmp"), ["A ramp #ramp"]);
    }
}
