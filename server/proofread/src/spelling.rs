//! Spelling. What looks like code, a path or an abbreviation is passed over, even where it is not
//! marked up.

use std::borrow::Cow;
use std::ops::Range;

use book::Book;
use markup::{Code, Diagnostic, FileId, Location, chars, xml};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::dictionary::{Dictionaries, LoadError, Loaded};
use crate::lexicon::Lexicon;
use crate::prose::{self, Prose, Run};

const MAX_SUGGESTIONS: usize = 5;
/// Shorter words are mostly units and abbreviations.
const SHORTEST: usize = 3;

const APOSTROPHES: [char; 2] = ['\'', '’'];

/// A character of the text, and where it is written. A reference to anything but one character
/// reads as `_`.
type Letter = (char, Range<usize>);

fn decode(book: &Book, file: FileId, token: &str, offset: usize, out: &mut Vec<Letter>) {
    out.clear();
    let mut at = 0;
    while let Some(c) = token[at..].chars().next() {
        let (c, end) =
            if c == '&' { reference(book, file, token, at) } else { (c, at + c.len_utf8()) };
        out.push((c, offset + at..offset + end));
        at = end;
    }
}

fn reference(book: &Book, file: FileId, token: &str, at: usize) -> (char, usize) {
    let single = |text: &str| text.chars().next().filter(|c| c.len_utf8() == text.len());
    let character = |text: &str| match text.starts_with("&#").then(|| xml::reference(text, 0).0) {
        Some(xml::Reference::Character(c)) => Some(c),
        _ => single(text),
    };
    match xml::reference(token, at) {
        (xml::Reference::Character(c), end) => (c, end),
        (xml::Reference::Entity(name), end) => {
            let declared = || character(book.dtd_of(file).entity(name.of(token))?.text()?);
            (xml::predefined(name.of(token)).or_else(declared).unwrap_or('_'), end)
        }
        (xml::Reference::Broken(_), end) => ('_', end),
    }
}

/// The words of a token, or none if it is not prose.
fn words(letters: &[Letter]) -> impl Iterator<Item = &[Letter]> {
    let phrases = letters.split(|(c, _)| c.is_whitespace() || "—–…".contains(*c));
    let phrases = phrases.flat_map(|phrase| {
        let start = phrase.iter().take_while(|(c, _)| "([\"'“‘«„¿¡".contains(*c)).count();
        let end = phrase.len()
            - phrase.iter().rev().take_while(|(c, _)| ")]\"'”’».,;:?!".contains(*c)).count();
        let is_call = phrase.get(end).is_some_and(|(c, _)| *c == '(');
        let plain = |(c, _): &Letter| c.is_alphabetic() || *c == '-' || APOSTROPHES.contains(c);
        phrase.get(start..end).filter(|core| {
            !is_call && core.iter().all(plain) && core.first().is_some_and(|(c, _)| *c != '-')
        })
    });
    // Capitals inside a word make it a name; scripts without case have no spaces or no dictionaries
    // here.
    let is_word = |word: &&[Letter]| {
        // `or'd` and `n'th` are forms of such short words.
        word.split(|(c, _)| APOSTROPHES.contains(c)).any(|part| part.len() >= SHORTEST)
            && !word[1..].iter().any(|(c, _)| c.is_uppercase() || *c >= '\u{2E80}')
    };
    phrases.flat_map(|phrase| phrase.split(|(c, _)| *c == '-')).filter(is_word)
}

fn spelt(word: &[Letter]) -> String {
    word.iter().map(|(c, _)| if APOSTROPHES.contains(c) { '\'' } else { *c }).collect()
}

/// Whether the text on the other side of a tag goes on with the same word, as in
/// `<acronym>CD</acronym>ish`.
fn is_fragment(text: &str, word: &Range<usize>) -> bool {
    const INLINE: [&str; 7] = ["emphasis", "replaceable", "acronym", "literal", "em", "bf", "tt"];
    let before = text[..word.start].strip_suffix('>').and_then(|head| head.rsplit_once('<'));
    let after = text[word.end..].strip_prefix('<').and_then(|tail| tail.split_once('>'));
    let inline = |tag: &str| {
        INLINE.iter().any(|name| tag[..chars::name_end(tag, 0)].eq_ignore_ascii_case(name))
    };
    let joined_before = |(head, tag): (&str, &str)| {
        tag.starts_with('/') || (inline(tag) && head.ends_with(char::is_alphanumeric))
    };
    let joined_after = |(tag, tail): (&str, &str)| {
        inline(tag.trim_start_matches('/')) && tail.starts_with(char::is_alphanumeric)
    };
    before.is_some_and(joined_before) || after.is_some_and(joined_after)
}

pub(crate) fn check(
    dictionaries: &Dictionaries,
    lexicon: &Lexicon<'_>,
    book: &Book,
    prose: &Prose<'_>,
    out: &mut Vec<Diagnostic>,
) {
    let text = &prose.source.text;
    let mut letters = Vec::new();

    // With each dictionary, the tokens that it has passed.
    let mut languages: FxHashMap<&str, (Loaded, FxHashSet<&str>)> = FxHashMap::default();
    for run in prose.runs.iter().filter(|run| !chars::is_blank(&text[run.range.clone()])) {
        let (dictionary, passed) = languages.entry(run.language).or_insert_with(|| {
            let loaded = dictionaries.get(book, run.language);
            out.extend(loaded.as_ref().err().and_then(|why| missing_dictionary(prose, run, why)));
            (loaded, FxHashSet::default())
        });
        let Ok(dictionary) = dictionary else { continue };
        for (at, token) in prose::tokens(text, run) {
            if !passed.insert(token) {
                continue;
            }
            decode(book, prose.source.file, token, at, &mut letters);
            for word in words(&letters) {
                let range = word[0].1.start..word[word.len() - 1].1.end;
                let named = word[0].0.is_uppercase() && is_name(text, run, at..at + token.len());
                if named || is_fragment(text, &range) {
                    // Elsewhere it may be a word.
                    passed.remove(token);
                } else if lexicon.is_misspelt(dictionary, run, &spelt(word)) {
                    passed.remove(token);
                    let message = format!("`{}` is not in the dictionary", spelt(word));
                    out.push(Diagnostic::new(Code::Spelling, prose.location(range), message));
                }
            }
        }
    }
}

/// Whether a token's capital is that of a name: it is inside a sentence, or another follows. German
/// gives one to every noun.
fn is_name(text: &str, run: &Run<'_>, token: Range<usize>) -> bool {
    let before = text[run.range.start..token.start].trim_ascii_end();
    let after = text[token.end..run.range.end].trim_ascii_start();
    let paired =
        text[token].ends_with(char::is_alphabetic) && after.starts_with(char::is_uppercase);
    let is_in_sentence = before.ends_with(|c: char| c.is_alphanumeric() || c == ',');
    !run.title && !run.capitalizes_nouns() && (paired || is_in_sentence || ends_in_initial(before))
}

fn ends_in_initial(text: &str) -> bool {
    let before_letter = text.strip_suffix('.').and_then(|it| it.strip_suffix(char::is_uppercase));
    before_letter.is_some_and(|it| !it.ends_with(char::is_alphanumeric))
}

fn missing_dictionary(prose: &Prose<'_>, run: &Run<'_>, why: &LoadError) -> Option<Diagnostic> {
    let (at, token) = prose::tokens(&prose.source.text, run).next()?;
    let message = format!("{why}, so this text's spelling is not checked");
    Some(Diagnostic::new(Code::MissingDictionary, prose.location(at..at + token.len()), message))
}

pub(crate) fn word_at(book: &Book, Location { file, span }: Location) -> Option<String> {
    let mut letters = Vec::new();
    decode(book, file, book.source(file)?.text.get(span.range())?, 0, &mut letters);
    Some(spelt(&letters))
}

pub(crate) fn suggestions(
    dictionaries: &Dictionaries,
    book: &Book,
    location: Location,
) -> Option<Vec<String>> {
    let language =
        prose::language(book, book.element_at(location.file, location.span.start as usize));
    let dictionary = dictionaries.get(book, language).ok()?;
    let word = word_at(book, location)?;
    let mut found = Vec::new();
    dictionary.suggest(&word, &mut found);
    // A text that keeps to ASCII may be in an encoding that has nothing else.
    let ascii = book.source(location.file)?.text.is_ascii();
    let write = |c: char| -> Cow<'_, str> {
        if "<&".contains(c) || (ascii && !c.is_ascii()) {
            format!("&#{};", u32::from(c)).into()
        } else {
            c.to_string().into()
        }
    };
    Some(found.iter().take(MAX_SUGGESTIONS).map(|word| word.chars().map(write).collect()).collect())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::{DOCBOOK, LINUXDOC, check};

    const ON: &str = "spelling = true\ndictionaries = 'dict'\nwords = 'words'\n//- words\nJail # ours\n\
        //- dict/en_US.aff\nSET UTF-8\nTRY eotw\n//- dict/en_US.dic\n5\nthe\nword\nuse\ncafé\nisn't\n\
        //- dict/de_DE.aff\nSET UTF-8\n//- dict/de_DE.dic\n1\nWort";

    #[test]
    fn finds_slips_and_suggests_words() {
        check(
            ON,
            DOCBOOK,
            "<para>The wrod, (teh) caf&eacute; caf&egrave; isn’t use-wrod</para>",
            expect![[r#"
            "wrod" spelling: `wrod` is not in the dictionary ["word"]
            "teh" spelling: `teh` is not in the dictionary ["the"]
            "caf&egrave;" spelling: `cafè` is not in the dictionary ["café"]
            "wrod" spelling: `wrod` is not in the dictionary ["word"]
        "#]],
        );
    }

    #[test]
    fn passes_over_code_names_and_the_word_list() {
        let body = "<para>jail's <command>grep</command> grep <screen>zzz</screen> /usr/bin a_bc rc.conf NFS FreeBSD \
            --opt foo() <![CDATA[zzz]]> <!-- zzz --> <emphasis>wor</emphasis>d &amp;zzz; yyy</para>";
        check(
            ON,
            DOCBOOK,
            body,
            expect![[r#"
            "yyy" spelling: `yyy` is not in the dictionary []
        "#]],
        );
        check(
            ON,
            LINUXDOC,
            "<sect>The<p>use <tt/zzz/ <verb>xxx</verb> yyy",
            expect![[r#"
            "yyy" spelling: `yyy` is not in the dictionary []
        "#]],
        );
    }

    #[test]
    fn is_quiet_on_terms_and_names() {
        let body = "<title>The Wrod</title><para>Teh subnets use pre-word Zzyzx. qdisc qdisc qdisc qdisc</para><para>Xyzzy Qqq or'd A. Vvv</para>";
        check(
            ON,
            DOCBOOK,
            body,
            expect![[r#"
            "Wrod" spelling: `Wrod` is not in the dictionary ["Word"]
            "Teh" spelling: `Teh` is not in the dictionary ["The"]
        "#]],
        );
    }

    #[test]
    fn knows_what_other_files_mark_up_or_use_often() {
        let other = "<para><filename>/etc/mtab</filename> qdisc qdisc qdisc</para>";
        let start = "<!DOCTYPE article $DOCTYPE [<!ENTITY b SYSTEM 'b.xml'>]><article>&b;";
        check(
            &format!("{ON}\n//- b.xml\n{other}"),
            start,
            "<para>mtab qdisc qdiscs wordable wrod</para>",
            expect![[r#"
                "wrod" spelling: `wrod` is not in the dictionary ["word"]
            "#]],
        );
    }

    #[test]
    fn a_long_text_is_warned_only_of_what_is_near_a_known_word() {
        let body = format!("<para>{} qzlb wrod</para>", "use the word ".repeat(100));
        check(
            ON,
            DOCBOOK,
            &body,
            expect![[r#"
                "wrod" spelling: `wrod` is not in the dictionary ["word"]
            "#]],
        );
    }

    #[test]
    fn follows_the_language() {
        let body =
            "<para lang='de'>Wort word</para><para lang='tlh'>zzz <emphasis>yyy</emphasis></para>";
        check(
            ON,
            DOCBOOK,
            body,
            expect![[r#"
            "word" spelling: `word` is not in the dictionary ["Wort"]
            "zzz" missing-dictionary: no Hunspell dictionary for `tlh` is installed, so this text's spelling is not checked []
        "#]],
        );
    }

    #[test]
    fn follows_the_language_that_linuxdoc_names() {
        check(
            ON,
            &LINUXDOC.replace(
                "<article><title>T<author>A",
                "<article opts='german'><title>Wort<author>A",
            ),
            "<sect>Wort<p>Wort word",
            expect![[r#"
            "word" spelling: `word` is not in the dictionary ["Wort"]
        "#]],
        );
    }

    #[test]
    fn is_off_by_default() {
        check("", DOCBOOK, "<para>don't zzz </para>", expect![[""]]);
    }
}
