//! Marked sections in content (ISO 8879, clause 10.4).

use markup::sgml::{self, Status};
use markup::{Code, Span, chars, limits};
use schema::dtd::{EntityBody, Resolver, Wanted};

use crate::chunk::{EventKind, NO_LINK, NameKind};
use crate::parse::Parser;

impl Parser<'_> {
    /// Reads from `<![`.
    pub(super) fn section_start(&mut self, text: &str, at: usize) -> usize {
        let opening = Span::new(at, at + 3);
        self.note_markup();
        let Some((status, start)) = self.section_keywords(text, at + 3) else {
            let message =
                "a marked section starts like `<![ IGNORE [`, `<![ CDATA [` or `<![ %name; [`";
            self.report(Code::MalformedMarkup, self.origin(opening), message);
            self.depend_on_rest_of_file();
            let bracket = text[at + 3..]
                .find(['[', '<', '>', '\n'])
                .filter(|&length| text[at + 3 + length..].starts_with('['));
            self.state
                .sgml
                .sections
                .extend(bracket.map(|_| (Status::Include, self.state.scopes.len())));
            return at + 3 + bracket.map_or(0, |length| length + 1);
        };
        let close = match status {
            Status::Ignore => sgml::ignored_section_end(text, start),
            _ => text[start..].find("]]>").map(|length| start + length),
        };
        let Some(close) = close else {
            self.report(
                Code::MalformedMarkup,
                self.origin(opening),
                "this marked section is never closed with `]]>`",
            );
            self.note_lookahead(text.len() - start);
            return start;
        };
        if status == Status::Ignore {
            self.mark(NameKind::Inactive, "", Span::new(start, close), NO_LINK);
            for (at, _) in text[start..close].match_indices('&') {
                let name = Span::new(start + at + 1, self.naming().name_end(text, start + at + 1));
                if self.sgml_dtd().entity(name.of(text)).is_some() {
                    self.mark(NameKind::IgnoredEntity, name.of(text), name, NO_LINK);
                }
            }
            self.emit_leaf(EventKind::Ignored, &text[start..close], Span::new(at, close + 3));
            return close + 3;
        } else if self.state.sgml.sections.len() >= limits::ELEMENT_DEPTH {
            self.halt(
                opening,
                format!("marked sections nest past the limit of {} levels", limits::ELEMENT_DEPTH),
            );
        }
        if self.inside.is_none() {
            self.reach = self.reach.max(close + 3);
        }
        self.state.sgml.sections.push((status, self.state.scopes.len()));
        start
    }

    /// The status that the keywords from `at` on give, and where the content starts.
    fn section_keywords(&mut self, text: &str, mut at: usize) -> Option<(Status, usize)> {
        let mut status = Status::Include;
        loop {
            at = chars::skip_space(text, at);
            let rest = &text[at..];
            if rest.starts_with('[') {
                return Some((status, at + 1));
            } else if let Some(comment) = rest.strip_prefix("--") {
                at += comment.find("--")? + 4;
                continue;
            }
            let start = at + usize::from(rest.starts_with('%'));
            let word = Span::new(start, self.naming().name_end(text, start));
            let found = if start > at {
                self.switch(word.of(text), word)
            } else {
                Status::from_keyword(word.of(text))
            };
            status = status.max(found?);
            at = if start > at {
                sgml::reference_close(text, word.end as usize)
            } else {
                word.end as usize
            };
        }
    }

    /// The status that a parameter entity stands for.
    fn switch(&mut self, name: &str, span: Span) -> Option<Status> {
        let dtd = self.sgml_dtd();
        self.mark(NameKind::ParameterEntity, name, span, NO_LINK);
        let keywords = match dtd.parameter_entity(name).map(|entity| &entity.body) {
            Some(EntityBody::Text(replacement)) => replacement.text.clone(),
            Some(EntityBody::File(id)) => {
                let mut loader = self.loader();
                let source = loader.resolve(id, Wanted::Parameter(name));
                self.depend_on(loader.consulted);
                source.ok()?.text.clone()
            }
            Some(_) => return None,
            None if name.is_empty() => return None,
            None => {
                let near = markup::nearest(
                    name,
                    dtd.parameter_entities().map(|entity| entity.name.as_str()),
                );
                let doubt =
                    self.entity_gap().map(|gap| format!("; {} may declare it", gap.subject));
                let message = format!("the parameter entity `{name}` is not declared");
                self.report(Code::UndefinedEntity, self.origin(span), message)
                    .suggest(near)
                    .unless(doubt);
                String::new()
            }
        };
        let words = keywords.split("--").step_by(2).flat_map(str::split_ascii_whitespace);
        words
            .map(Status::from_keyword)
            .try_fold(Status::Include, |status, found| Some(status.max(found?)))
    }

    pub(super) fn section_end(&mut self, at: usize) -> usize {
        if self.state.sgml.sections.pop().is_none() {
            let message = "`]]>` ends a marked section, and none is open; write `]]&gt;` in text";
            self.report(Code::UnescapedCharacter, self.origin(Span::new(at, at + 3)), message);
        }
        self.note_markup();
        at + 3
    }
}
