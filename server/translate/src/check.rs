//! What can be told of a translation from its own `msgid`, with no context.

use book::{Book, LINK_ATTRIBUTES};
use markup::wording::{alternatives, excerpt};
use markup::{Code, Diagnostic, FileId, Location, Severity, Span};

use crate::content::{self, Content};
use crate::its::is_inline_name;
use crate::po::{Entry, Text};

/// Attributes that name a target or an id, besides those that hold ids of the book.
const ADDRESSES: [&str; 6] = ["url", "href", "targetptr", "targetdoc", "id", "xml:id"];
/// How many placeholders a message lists.
const MAX_LISTED: usize = 4;

pub(crate) struct Message<'a> {
    file: FileId,
    entry: &'a Entry,
    text: &'a Text,
    pub original: Content<'a>,
    pub translated: Content<'a>,
}

/// A link's target, or an id.
#[derive(Clone, Copy)]
struct Reference<'a> {
    attribute: &'a str,
    value: &'a str,
    span: Span,
}

fn references<'a>(content: &Content<'a>) -> Vec<Reference<'a>> {
    let all = content.start_tags().flat_map(|(_, attributes)| attributes).map(|it| Reference {
        attribute: it.name.of(content.text),
        value: it.value.of(content.text),
        span: it.value,
    });
    let is_link = |name: &str| {
        LINK_ATTRIBUTES.contains(&name) || ADDRESSES.contains(&name) || name.ends_with(":href")
    };
    all.filter(|it| is_link(it.attribute)).collect()
}

/// Whether a placeholder stands for a few words, which a translator may well write out.
fn is_phrase(placeholder: &str) -> bool {
    let element = placeholder.strip_prefix("_:").and_then(|name| name.rsplit_once('-'));
    element.is_some_and(|(name, _)| {
        is_inline_name(name) || matches!(name, "replaceable" | "refentrytitle" | "manvolnum")
    })
}

impl<'a> Message<'a> {
    /// `None` if there is no translation, or if the original is not markup either.
    pub fn new(entry: &'a Entry, file: FileId) -> Option<Message<'a>> {
        let text =
            entry.translation.as_ref().filter(|it| !it.value.is_empty() && !entry.is_malformed)?;
        let original = Content::scan(entry.msgid());
        original.fault.is_none().then(|| Message {
            file,
            entry,
            text,
            original,
            translated: Content::scan(&text.value),
        })
    }

    fn at(&self, span: Span) -> Location {
        Location { file: self.file, span: self.text.locate(span) }
    }

    fn at_keyword(&self) -> Location {
        Location { file: self.file, span: self.text.keyword }
    }

    fn in_original(&self, span: Span) -> Location {
        let span = self.entry.id.as_ref().map_or(self.text.keyword, |id| id.locate(span));
        Location { file: self.file, span }
    }

    /// With an error among these, the translation cannot be put into the book.
    pub fn structural_faults(&self) -> Vec<Diagnostic> {
        if let Some(fault) = &self.translated.fault {
            return vec![Diagnostic::new(fault.code, self.at(fault.span), &fault.message)];
        }
        let lacks =
            |content: &Content<'_>, name: &str| content.placeholders().all(|(own, _)| own != name);
        let mut lost: Vec<_> =
            self.original.placeholders().filter(|(it, _)| lacks(&self.translated, it)).collect();
        let written = |&(_, span): &(&str, Span)| span.of(self.original.text);
        let mut found = Vec::new();
        for (_, span) in self.translated.placeholders().filter(|(it, _)| lacks(&self.original, it))
        {
            // A misspelt placeholder is one mistake, and not a lost one as well.
            let meant = (!lost.is_empty()).then(|| written(&lost.remove(0)));
            let known = self.original.placeholders().map(|it| format!("`{}`", written(&it)));
            let hint = match alternatives(known, MAX_LISTED) {
                known if known.is_empty() || meant.is_some() => String::new(),
                known => format!("; it has {known}"),
            };
            let message = format!("the original has no `{}`{hint}", span.of(self.translated.text));
            found.push(
                Diagnostic::new(Code::UnknownPlaceholder, self.at(span), message)
                    .with_suggestion(meant),
            );
        }
        for placeholder @ (name, span) in lost {
            let message = format!(
                "`{}` is missing, so what it stands for would be lost",
                written(&placeholder)
            );
            let severity = if is_phrase(name) { Severity::Warning } else { Severity::Error };
            let diagnostic = Diagnostic::new(Code::LostPlaceholder, self.at_keyword(), message);
            found.push(
                diagnostic
                    .with_severity(severity)
                    .with_related(self.in_original(span), "it is here"),
            );
        }
        found
    }

    /// msgfmt refuses a translation that differs from its original in this.
    pub fn line_end_fault(&self) -> Option<Diagnostic> {
        let sides = |text: &str| [("start", text.starts_with('\n')), ("end", text.ends_with('\n'))];
        let pairs = sides(self.original.text).into_iter().zip(sides(self.translated.text));
        let ((side, in_original), _) = { pairs }.find(|(a, b)| a != b)?;
        let (does, must) = if in_original { ("does", "must") } else { ("does not", "must not") };
        let message = format!("the translation {must} {side} with `\\n`, as the original {does}");
        Some(Diagnostic::new(Code::MalformedPo, self.at_keyword(), message))
    }

    pub fn changed_links(&self, book: &Book) -> Vec<Diagnostic> {
        let same = |a: &Reference<'_>, b: &Reference<'_>| {
            let value = |it: &Reference<'_>| content::expanded(it.value.trim(), book);
            a.attribute == b.attribute && (a.value == b.value || value(a) == value(b))
        };
        let only_in = |these: &[Reference<'a>], others: &[Reference<'a>]| -> Vec<Reference<'a>> {
            these.iter().filter(|it| !others.iter().any(|other| same(it, other))).copied().collect()
        };
        let originals = references(&self.original);
        let translated = references(&self.translated);
        let mut lost = only_in(&originals, &translated);
        let mut found = Vec::new();
        let severity = |gone: &Reference<'_>| {
            let breaks_links = gone.attribute.ends_with("id") && book.link_count(gone.value) > 0;
            if breaks_links { Severity::Error } else { Severity::Warning }
        };
        for new in only_in(&translated, &originals) {
            let name = new.attribute;
            let old = lost.iter().position(|old| old.attribute == name).map(|at| lost.remove(at));
            let report = |message| Diagnostic::new(Code::ChangedLink, self.at(new.span), message);
            found.push(match old {
                Some(old) if is_localized(old.value, new.value) && name != "linkend" => continue,
                Some(old) => {
                    report(format!("`{name}` is `{}` in the original", excerpt(old.value)))
                        .with_severity(severity(&old))
                        .with_related(self.in_original(old.span), "it is here")
                }
                None => report(format!("the original has no `{name}` with this value")),
            });
        }
        for old in lost {
            let message =
                format!("the original's `{}=\"{}\"` is missing", old.attribute, excerpt(old.value));
            let diagnostic = Diagnostic::new(Code::ChangedLink, self.at_keyword(), message);
            let diagnostic = diagnostic.with_severity(severity(&old));
            found.push(diagnostic.with_related(self.in_original(old.span), "it is here"));
        }
        found
    }

    /// For a message that has no place in the book, where nothing more can be told.
    pub fn unknown_elements(&self, book: &Book) -> Vec<Diagnostic> {
        let known: Vec<_> =
            self.original.start_tags().map(|(it, _)| it.of(self.original.text)).collect();
        let report = |(span, _): (Span, _)| {
            let name = span.of(self.translated.text);
            let is_known =
                known.contains(&name) || name.contains(':') || book.element_named(name).is_some();
            let message = format!("{} has no element `<{name}>`", book.schema_title());
            let near = markup::nearest(name, known.iter().copied());
            (!is_known && book.validator().is_some()).then(|| {
                Diagnostic::new(Code::UnknownElement, self.at(span), message).with_suggestion(near)
            })
        };
        self.translated.start_tags().filter_map(report).collect()
    }
}

/// Whether an address differs from an English one only in a part that names the language, as in
/// `/doc/de_DE/` for `/doc/en_US/`.
fn is_localized(old: &str, new: &str) -> bool {
    let is_locale = |part: &str| crate::language::tag(part).is_some();
    let is_english = |part: &str| is_locale(part) && part.starts_with("en");
    let differs_in_language = |(a, b): (&str, &str)| {
        let in_host = a.strip_prefix("en.").zip(b.split_once('.'));
        a == b || (is_english(a) && is_locale(b)) || in_host.is_some_and(|(a, (_, b))| a == b)
    };
    let has_same_shape = old.contains('/') && old.split('/').count() == new.split('/').count();
    has_same_shape && old.split('/').zip(new.split('/')).all(differs_in_language)
}
