//! The writing style of the FreeBSD Documentation Project Primer.

use std::ops::Range;

use book::Book;
use markup::{Code, Diagnostic, Syntax};

use crate::prose::{self, Prose, Run};

/// In `'s`, most words are possessives, so contractions are listed whole.
const CONTRACTIONS: [(&str, &str); 10] = [
    ("can't", "cannot"),
    ("won't", "will not"),
    ("shan't", "shall not"),
    ("let's", "let us"),
    ("it's", "it is"),
    ("that's", "that is"),
    ("there's", "there is"),
    ("here's", "here is"),
    ("what's", "what is"),
    ("i'm", "I am"),
];
const ENDINGS: [(&str, &str); 5] =
    [("n't", " not"), ("'re", " are"), ("'ll", " will"), ("'ve", " have"), ("'d", " would")];
const PRONOUNS: [&str; 8] = ["i", "you", "he", "she", "it", "we", "they", "that"];
const SPELLINGS: [(&str, &str); 5] = [
    ("e-mail", "email"),
    ("filesystem", "file system"),
    ("manpage", "manual page"),
    ("man page", "manual page"),
    ("webserver", "web server"),
];
const UNITS: [&str; 25] = [
    "bps", "kbps", "Kbps", "Mbps", "Gbps", "kB", "KB", "MB", "GB", "TB", "KiB", "MiB", "GiB",
    "TiB", "Kb", "Mb", "Gb", "Hz", "kHz", "MHz", "GHz", "ms", "dpi", "rpm", "RPM",
];
/// Words that the markup after them says already.
const REDUNDANT: [(&str, &str); 2] = [("command", "<command"), ("file", "<filename")];

/// A word without the punctuation around it.
#[derive(Clone, Copy)]
struct Word<'t> {
    start: usize,
    text: &'t str,
}

impl Word<'_> {
    fn end(self) -> usize {
        self.start + self.text.len()
    }
}

struct Checker<'a> {
    book: &'a Book,
    prose: &'a Prose<'a>,
    text: &'a str,
    out: &'a mut Vec<Diagnostic>,
}

pub(crate) fn check<'a>(book: &'a Book, prose: &'a Prose<'a>, out: &'a mut Vec<Diagnostic>) {
    let mut checker = Checker { book, prose, text: &prose.source.text, out };
    prose.runs.iter().filter(|run| !run.quoted).for_each(|run| checker.run(run));
    checker.trailing_space();
    if book.syntax() == Syntax::Sgml {
        checker.tag_case();
    }
}

/// `text` with the first letter in the case that `model` has.
fn cased_like(model: &str, text: &str) -> String {
    if model.starts_with(char::is_uppercase) {
        markup::wording::capitalized(text)
    } else {
        text.to_owned()
    }
}

impl Checker<'_> {
    fn report(&mut self, code: Code, range: Range<usize>, message: String, remedy: String) {
        let diagnostic = Diagnostic::new(code, self.prose.location(range), message);
        self.out.push(Diagnostic { suggestion: Some(remedy), ..diagnostic });
    }

    fn run(&mut self, run: &Run<'_>) {
        let english = run.is_english();
        let mut previous: Option<Word<'_>> = None;
        for (at, token) in prose::tokens(self.text, run) {
            let rest = token.trim_start_matches(['(', '"', '“']);
            let word = Word {
                start: at + token.len() - rest.len(),
                text: rest.trim_end_matches(['.', ',', ';', ':', '?', '!', ')', '"', '”']),
            };
            let before = previous
                .filter(|before| markup::chars::is_blank(&self.text[before.end()..word.start]));
            if let Some(before) = before {
                self.unit(before, word);
            }
            if english {
                self.contraction(word);
                self.spelling(before, word);
                before.into_iter().for_each(|before| self.redundant(before, word));
            }
            previous = Some(word);
        }
    }

    fn contraction(&mut self, word: Word<'_>) {
        if !word.text.contains(['\'', '’']) {
            return;
        }
        let lower = word.text.replace('’', "'").to_lowercase();
        let whole = CONTRACTIONS
            .iter()
            .find(|(short, _)| *short == lower)
            .map(|(_, long)| (*long).to_owned());
        let by_ending = |(ending, long): &(&str, &str)| {
            let stem = lower
                .strip_suffix(ending)
                .filter(|stem| *ending == "n't" || PRONOUNS.contains(stem))?;
            (stem != "ai" && stem.chars().all(char::is_alphabetic)).then(|| format!("{stem}{long}"))
        };
        if let Some(long) = whole
            .or_else(|| ENDINGS.iter().find_map(by_ending))
            .map(|long| cased_like(word.text, &long))
        {
            let message = format!("avoid the contraction `{}`; write `{long}`", word.text);
            self.report(Code::Contraction, word.start..word.end(), message, long);
        }
    }

    fn spelling(&mut self, before: Option<Word<'_>>, word: Word<'_>) {
        let singular = word.text.strip_suffix('s').unwrap_or(word.text);
        for (avoided, preferred) in SPELLINGS {
            let first = match avoided.split_once(' ') {
                None => singular.eq_ignore_ascii_case(avoided).then_some(word),
                Some((first, second)) => before.filter(|b| {
                    b.text.eq_ignore_ascii_case(first) && singular.eq_ignore_ascii_case(second)
                }),
            };
            if let Some(first) = first {
                let better = cased_like(first.text, preferred) + &word.text[singular.len()..];
                self.report(
                    Code::PreferredSpelling,
                    first.start..word.end(),
                    format!("write `{better}`"),
                    better,
                );
            }
        }
    }

    fn unit(&mut self, number: Word<'_>, unit: Word<'_>) {
        let digits = number.text.starts_with(|c: char| c.is_ascii_digit());
        if digits
            && number.text.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',')
            && UNITS.contains(&unit.text)
        {
            let declared = self.book.dtd_of(self.prose.source.file).entity("nbsp").is_some();
            let joined = format!(
                "{}{}{}",
                number.text,
                if declared { "&nbsp;" } else { "&#160;" },
                unit.text
            );
            let message =
                format!("a line may break between the number and its unit; write `{joined}`");
            self.report(Code::UnitSpace, number.start..unit.end(), message, joined);
        }
    }

    fn redundant(&mut self, article: Word<'_>, noun: Word<'_>) {
        let next = markup::chars::skip_space(self.text, noun.end());
        let is_tag = |tag: &str| {
            self.text[next..].get(..tag.len()).is_some_and(|found| found.eq_ignore_ascii_case(tag))
        };
        if article.text.eq_ignore_ascii_case("the")
            && REDUNDANT.iter().any(|(word, tag)| *word == noun.text && is_tag(tag))
        {
            let message =
                format!("the markup shows that this is a {0}; leave out `the {0}`", noun.text);
            self.report(Code::RedundantWord, article.start..next, message, String::new());
        }
    }

    fn trailing_space(&mut self) {
        let lines = self.prose.source.lines();
        let mut verbatim = self.prose.verbatim.iter().peekable();
        for line in (0..lines.count()).map(|line| lines.range(self.text, line)) {
            let end = line.start + self.text[line.clone()].trim_end_matches([' ', '\t']).len();
            while verbatim.next_if(|range| range.end <= end).is_some() {}
            if end < line.end && !verbatim.peek().is_some_and(|range| range.contains(&end)) {
                self.report(
                    Code::TrailingSpace,
                    end..line.end,
                    "this line ends in white space".to_owned(),
                    String::new(),
                );
            }
        }
    }

    fn tag_case(&mut self) {
        let file = self.prose.source.file;
        for element in
            self.book.nodes_in(file).filter(|node| node.is_element() && !node.is_from_entity())
        {
            let end_tag = element.end_tag().filter(|tag| tag.file == file).map(|tag| (tag, "</"));
            for (tag, opening) in [(element.start_tag(), "<")].into_iter().chain(end_tag) {
                let start = tag.span.start as usize + opening.len();
                let name = tag
                    .span
                    .of(self.text)
                    .strip_prefix(opening)
                    .and_then(|rest| rest.get(..element.name().len()));
                if name.is_some_and(|name| {
                    name != element.name() && name.eq_ignore_ascii_case(element.name())
                }) {
                    let message =
                        format!("write tags in lower case: `{opening}{}>`", element.name());
                    self.report(
                        Code::TagCase,
                        start..start + element.name().len(),
                        message,
                        element.name().to_owned(),
                    );
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::{DOCBOOK, SGML, check};

    const ON: &str = "style = 'freebsd'";

    #[test]
    fn finds_what_the_primer_advises_against() {
        let body = "<para>Don't edit the file <filename>a</filename>; it's 64 MB. \n\
            See the man\npages, or e-mail us.</para>";
        check(
            ON,
            DOCBOOK,
            body,
            expect![[r#"
            "Don't" contraction: avoid the contraction `Don't`; write `Do not` ["Do not"]
            "the file " redundant-word: the markup shows that this is a file; leave out `the file` [""]
            "it's" contraction: avoid the contraction `it's`; write `it is` ["it is"]
            "64 MB" unit-space: a line may break between the number and its unit; write `64&nbsp;MB` ["64&nbsp;MB"]
            " " trailing-space: this line ends in white space [""]
            "man\npages" preferred-spelling: write `manual pages` ["manual pages"]
            "e-mail" preferred-spelling: write `email` ["email"]
        "#]],
        );
        check(
            ON,
            SGML,
            "<PARA>a</Para>",
            expect![[r#"
            "PARA" tag-case: write tags in lower case: `<para>` ["para"]
            "Para" tag-case: write tags in lower case: `</para>` ["para"]
        "#]],
        );
    }

    #[test]
    fn leaves_code_quotations_and_other_languages() {
        let body = "<para>The user's <quote>don't</quote> <literal>filesystem</literal> in the file system, 64&nbsp;MB, \
            by the command. <command>ls</command></para><screen>$ \nit's</screen><para lang='fr'>e-mail</para>";
        check(ON, DOCBOOK, body, expect![[""]]);
    }
}
