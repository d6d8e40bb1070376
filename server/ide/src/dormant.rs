//! Names in text that the book does not parse today but may tomorrow: ignored sections,
//! declarations that lose to earlier ones, entities that nothing uses, and the files that only
//! these name. They are read by syntax alone.

use std::rc::Rc;

use book::{Book, Dialect, NameKind};
use grammar::{SyntaxTree, Token, TokenKind};
use markup::{FileId, Location, Span, Syntax, chars};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::{Holds, SymbolKind, holds, is_xinclude};

/// Quotes of two kinds allow no deeper declarations within an entity's text.
const MAX_NESTING: usize = 3;

#[derive(Clone, Debug)]
pub struct Name {
    pub kind: SymbolKind,
    pub text: String,
    pub location: Location,
    pub defines: bool,
}

/// The tokens of each text that was scanned, since many books load the same declarations.
#[derive(Default)]
pub(crate) struct Tokens(FxHashMap<String, Rc<[Token]>>);

impl Tokens {
    fn of(&mut self, text: &str) -> Rc<[Token]> {
        if let Some(known) = self.0.get(text) {
            return Rc::clone(known);
        }
        let tokens = SyntaxTree::parse(text).tokens(0..text.len()).into();
        Rc::clone(self.0.entry(text.to_owned()).or_insert(tokens))
    }
}

/// The names in a file's declarations and inactive text.
pub fn names_in_file(book: &Book, file: FileId) -> Vec<Name> {
    let mut tokens = Tokens::default();
    let mut scan = Scan::new(book, &mut tokens);
    scan.file(file);
    scan.names
}

/// Those of the whole book, and of the files that only dormant text reaches. It may repeat the
/// book's occurrences.
pub fn names_in_book(book: &Book) -> Vec<Name> {
    names_in_one_of_many(book, &mut Tokens::default())
}

/// [`names_in_book`], which adds to the tokens that other books have left.
pub(crate) fn names_in_one_of_many(book: &Book, tokens: &mut Tokens) -> Vec<Name> {
    let mut scan = Scan::new(book, tokens);
    let mut seen: FxHashSet<_> =
        book.dependencies().into_iter().filter(|&file| book.contains(file)).collect();
    seen.iter().filter(|&&file| !book.is_system_file(file)).for_each(|&file| scan.file(file));
    loop {
        let reached: Vec<_> = scan
            .reached()
            .into_iter()
            .filter(|&file| !book.is_system_file(file) && seen.insert(file))
            .collect();
        if reached.is_empty() {
            return scan.names;
        }
        for source in reached.into_iter().filter_map(|file| book.read_text(file).ok()) {
            scan.markup(source.file, &source.text, Span::new(0, source.text.len()), 0);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Definition,
    Reference,
}

struct Scan<'a> {
    book: &'a Book,
    tokens: &'a mut Tokens,
    names: Vec<Name>,
    /// The file that each declaration names, whether or not it is the one in force.
    declared: Vec<(SymbolKind, String, FileId)>,
    included: Vec<FileId>,
}

/// What the tokens so far have said about the next literal.
#[derive(Default)]
struct Context {
    element: String,
    attribute: Option<String>,
    keyword: String,
    entity: Option<(SymbolKind, String)>,
}

impl<'a> Scan<'a> {
    fn new(book: &'a Book, tokens: &'a mut Tokens) -> Scan<'a> {
        Scan { book, tokens, names: Vec::new(), declared: Vec::new(), included: Vec::new() }
    }

    fn file(&mut self, file: FileId) {
        let Some(source) = self.book.source(file) else { return };
        if self.book.is_declaration_file(file) {
            return self.markup(file, &source.text, Span::new(0, source.text.len()), 0);
        }
        let doctype = self.book.doctype_of(file).filter(|doctype| doctype.head.file == file);
        let prolog =
            doctype.map(|doctype| Span::new(doctype.head.span.start as usize, doctype.end));
        let inactive =
            self.book.occurrences_in(file).filter(|found| found.kind == NameKind::Inactive);
        for span in prolog.into_iter().chain(inactive.map(|found| found.location.span)) {
            self.markup(file, &source.text, span, 0);
        }
    }

    fn reached(&self) -> Vec<FileId> {
        let used: FxHashSet<_> = self
            .names
            .iter()
            .filter(|name| !name.defines && name.kind != SymbolKind::Id)
            .map(|name| (name.kind == SymbolKind::Entity, name.text.as_str()))
            .collect();
        let is_used = |kind: SymbolKind, name: &str| {
            let general = kind == SymbolKind::Entity;
            used.contains(&(general, name))
                || (general && !self.book.entity_occurrences(name).is_empty())
        };
        let declared = self
            .declared
            .iter()
            .filter(|(kind, name, _)| is_used(*kind, name))
            .map(|(.., file)| *file);
        let dtd = self.book.dtd();
        let in_force = used.iter().filter_map(|&(general, name)| {
            if general { dtd.entity(name) } else { dtd.parameter_entity(name) }
        });
        declared
            .chain(in_force.filter_map(|entity| self.book.entity_file(entity)))
            .chain(self.included.iter().copied())
            .collect()
    }

    fn note(&mut self, kind: SymbolKind, file: FileId, text: &str, span: Span, mention: Use) {
        let name = || Name {
            kind,
            text: chars::collapse(span.of(text)),
            location: Location { file, span },
            defines: mention == Use::Definition,
        };
        self.names.extend((!span.is_empty()).then(name));
    }

    fn markup(&mut self, file: FileId, text: &str, region: Span, nesting: usize) {
        let Some(part) = text
            .get(region.range())
            .filter(|part| nesting <= MAX_NESTING && part.contains(['<', '&', '%']))
        else {
            return;
        };
        let mut context = Context::default();
        let mut done = 0;
        for &Token { span, kind } in self.tokens.of(part).iter() {
            let span = span.shifted(region.start);
            let word = span.of(text);
            match kind {
                TokenKind::EntityReference | TokenKind::ParameterReference => {
                    let name = Span::new(
                        span.start as usize + 1,
                        span.end as usize - usize::from(word.ends_with(';')),
                    );
                    self.note(
                        SymbolKind::entity(kind == TokenKind::ParameterReference),
                        file,
                        text,
                        name,
                        Use::Reference,
                    );
                }
                _ if span.start < done => {}
                TokenKind::ElementName => {
                    context = Context { element: self.fold(word), ..Context::default() };
                    done = self
                        .verbatim_end(&context.element, &text[..region.end as usize], span)
                        .unwrap_or(done);
                }
                TokenKind::AttributeName => context.attribute = Some(self.fold(word)),
                TokenKind::Keyword => context.keyword = word.to_ascii_uppercase(),
                TokenKind::Delimiter if word.starts_with("<!") => context = Context::default(),
                TokenKind::DeclaredName if context.keyword == "ENTITY" => {
                    let kind =
                        SymbolKind::entity(text[..span.start as usize].trim_end().ends_with('%'));
                    self.note(kind, file, text, span, Use::Definition);
                    context.entity = Some((kind, word.to_owned()));
                }
                TokenKind::Value => {
                    let value = unquoted(&text[..region.end as usize], span);
                    done = value.end + u32::from(value.start > span.start);
                    self.value(file, text, value, &mut context, nesting);
                }
                _ => {}
            }
        }
    }

    fn fold(&self, name: &str) -> String {
        if self.book.syntax() == Syntax::Sgml { name.to_ascii_lowercase() } else { name.to_owned() }
    }

    /// Where the content of a CDATA or RCDATA element ends, if `name` starts one. What looks like
    /// tags there is text.
    fn verbatim_end(&self, element: &str, text: &str, name: Span) -> Option<u32> {
        use schema::dtd::Content;
        let content = self.book.dtd().declaration(self.book.dtd().element_named(element)?).content;
        let starts = text[..name.start as usize].ends_with('<')
            && matches!(content, Content::Cdata | Content::Rcdata);
        starts
            .then(|| text[name.end as usize..].find("</").map(|length| name.end + length as u32))?
    }

    fn value(
        &mut self,
        file: FileId,
        text: &str,
        value: Span,
        context: &mut Context,
        nesting: usize,
    ) {
        match (context.attribute.take(), &context.entity, context.keyword.as_str()) {
            (Some(attribute), ..) => {
                self.attribute(file, text, value, &context.element, &attribute)
            }
            (_, _, "PUBLIC") => context.keyword = "SYSTEM".to_owned(),
            (_, Some((kind, name)), "SYSTEM") => {
                self.declared.extend(
                    self.book
                        .locate(file, value.of(text))
                        .ok()
                        .map(|file| (*kind, name.clone(), file)),
                );
            }
            (_, Some(_), "ENTITY") => self.markup(file, text, value, nesting + 1),
            _ => {}
        }
    }

    fn attribute(&mut self, file: FileId, text: &str, value: Span, element: &str, attribute: &str) {
        let raw = value.of(text);
        if is_xinclude(element) && attribute == "href" {
            let rest = &text[text[..value.start as usize].rfind('<').unwrap_or(0)..];
            let tag = rest.split('>').next().unwrap_or_default();
            let is_text = ["parse=\"text", "parse='text"].iter().any(|start| {
                tag.split_once(start).is_some_and(|(_, rest)| !rest.starts_with("/xml"))
            });
            if let Ok(included) = self.book.locate(file, raw)
                && !is_text
            {
                self.included.push(included);
            }
            return;
        }
        if raw.contains('&') {
            return;
        }
        let Some(holds) = holds(self.book, element, attribute) else {
            return;
        };
        let within = |word: &str| {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            Span::new(start, start + word.len())
        };
        let words: Vec<_> = match holds {
            _ if self.book.dialect() == Dialect::LinuxDoc => vec![raw],
            Holds::Fragment => raw.strip_prefix('#').into_iter().collect(),
            Holds::Pointer => book::pointer_ids(raw).into_iter().map(|span| span.of(raw)).collect(),
            Holds::Id | Holds::Links | Holds::Entities => raw.split_ascii_whitespace().collect(),
        };
        let kind = if holds == Holds::Entities { SymbolKind::Entity } else { SymbolKind::Id };
        let mention = if holds == Holds::Id { Use::Definition } else { Use::Reference };
        for word in words {
            self.note(kind, file, text, within(word), mention);
        }
    }
}

/// The whole value that a token starts, as references cut one into several tokens.
fn unquoted(text: &str, token: Span) -> Span {
    let Some(quote) = token.of(text).chars().next().filter(|c| matches!(c, '"' | '\'')) else {
        return token;
    };
    let start = token.start as usize + 1;
    Span::new(start, text[start..].find(quote).map_or(token.end as usize, |length| start + length))
}
