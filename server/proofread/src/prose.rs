//! The stretches of a file that are written in a human language.

use std::ops::Range;

use book::{Book, Node};
use markup::{Location, Source};
use vocabulary::Trait;

/// Text with no tag in it. It may hold references.
pub(crate) struct Run<'a> {
    pub range: Range<usize>,
    pub language: &'a str,
    /// The words are someone else's, so the style guide does not apply.
    pub quoted: bool,
    /// A capital here need not mean a name.
    pub title: bool,
}

impl Run<'_> {
    pub fn capitalizes_nouns(&self) -> bool {
        self.language.starts_with("de")
    }

    pub fn is_english(&self) -> bool {
        self.language
            .split(['-', '_'])
            .next()
            .is_some_and(|language| language.eq_ignore_ascii_case("en"))
    }
}

pub(crate) struct Prose<'a> {
    pub source: &'a Source,
    pub runs: Vec<Run<'a>>,

    /// Where white space is kept as it is.
    pub verbatim: Vec<Range<usize>>,
}

impl Prose<'_> {
    pub fn location(&self, range: Range<usize>) -> Location {
        Location::new(self.source.file, range.start, range.end)
    }
}

#[derive(Clone, Copy, Default)]
struct Context<'a> {
    language: &'a str,
    skipped: bool,
    quoted: bool,
    title: bool,
}

impl<'a> Context<'a> {
    fn inside(self, element: Node<'a>) -> Context<'a> {
        let traits = element.traits();
        Context {
            language: labels::own_language(element).filter(is_resolved).unwrap_or(self.language),
            skipped: self.skipped
                || traits.has(Trait::NotProse)
                || traits.has(Trait::Name)
                || !element.namespace().is_native(),
            quoted: self.quoted || traits.has(Trait::Quotation),
            title: self.title || traits.has(Trait::Title),
        }
    }
}

/// Not so for a reference to an entity that a missing DTD would have declared.
fn is_resolved(language: &&str) -> bool {
    !language.contains('&')
}

/// The language of the text in an element.
pub(crate) fn language<'a>(book: &'a Book, element: Option<Node<'a>>) -> &'a str {
    let given = element.and_then(labels::language).filter(is_resolved);
    given.or(book.config().proofread.language.as_deref()).unwrap_or("en")
}

pub(crate) fn read<'a>(book: &'a Book, source: &'a Source) -> Prose<'a> {
    let mut prose = Prose { source, runs: Vec::new(), verbatim: Vec::new() };

    // By depth, the context of the nodes at that depth.
    let mut contexts = vec![Context { language: language(book, None), ..Context::default() }];
    for node in book.nodes_in(source.file) {
        if contexts.len() <= node.depth() {
            contexts.truncate(1);
            for outer in node.ancestors().collect::<Vec<_>>().into_iter().rev() {
                contexts.push(contexts[contexts.len() - 1].inside(outer));
            }
        }
        contexts.truncate(node.depth() + 1);
        let context = contexts[contexts.len() - 1];
        let range = node.start_tag().span.range();
        if node.is_element() {
            contexts.push(context.inside(node));
            prose.verbatim.extend(node.is_verbatim().then(|| node.location().span.range()));
        } else if node.is_text()
            && !context.skipped
            && !node.is_from_entity()
            && !node.is_ignorable()
        {
            prose.push(range, context);
        }
    }
    prose
}

impl<'a> Prose<'a> {
    /// Adds a text node's source, less the marked sections and includes that it spans.
    fn push(&mut self, Range { mut start, end }: Range<usize>, context: Context<'a>) {
        while let Some(rest) = self.source.text.get(start..end).filter(|rest| !rest.is_empty()) {
            let is_markup = |&(at, _): &(usize, &str)| {
                rest[at + 1..].starts_with(|c: char| c == '!' || c == '/' || c.is_alphabetic())
            };
            let stop = rest.match_indices('<').find(is_markup).map_or(rest.len(), |(at, _)| at);
            match self.runs.last_mut() {
                Some(last) if last.range.end == start && last.language == context.language => {
                    last.range.end += stop
                }
                _ => self.runs.push(Run {
                    range: start..start + stop,
                    language: context.language,
                    quoted: context.quoted,
                    title: context.title,
                }),
            }
            let closing = if rest[stop..].starts_with("<![") { "]]>" } else { ">" };
            start = rest[stop..]
                .find(closing)
                .map_or(end, |length| start + stop + length + closing.len());
        }
    }
}

/// The parts of a run between white space, with their offsets.
pub(crate) fn tokens<'t>(
    text: &'t str,
    run: &Run<'_>,
) -> impl Iterator<Item = (usize, &'t str)> + use<'t> {
    let mut at = run.range.start;
    let parts = text[run.range.clone()].split([' ', '\t', '\n', '\r']).map(move |token| {
        at += token.len() + 1;
        (at - token.len() - 1, token)
    });
    parts.filter(|(_, token)| !token.is_empty())
}
