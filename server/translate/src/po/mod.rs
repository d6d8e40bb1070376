//! gettext's PO files, with the place of every character.

mod parse;
mod text;
pub(crate) mod write;

use std::path::Path;
use std::sync::Arc;

use markup::{Code, Diagnostic, Encoding, Fault, FileId, Source, Span, Syntax};

pub(crate) use text::Text;

pub const PO_EXTENSIONS: [&str; 2] = ["po", "pot"];

/// gettext puts these around a file's name that has spaces.
pub(crate) const NAME_START: char = '\u{2068}';
pub(crate) const NAME_END: char = '\u{2069}';
/// How far into a file its `charset` is sought.
const HEADER_BYTES: usize = 16 << 10;

pub fn is_po_file(path: &Path) -> bool {
    path.extension().is_some_and(|own| PO_EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// A parsed PO file. Parsing never fails: what is wrong is among the faults.
pub struct Po {
    source: Arc<Source>,
    pub(crate) entries: Vec<Entry>,
    faults: Vec<Fault>,
    /// The header's. A file that is all ASCII does not show it otherwise.
    charset: Option<Encoding>,
    line_terminator: char,
}

#[derive(Default)]
pub(crate) struct Entry {
    /// With its comments.
    pub span: Span,
    /// Each is a line, from its `#`.
    pub comments: Vec<Span>,
    pub context: Option<Text>,
    pub id: Option<Text>,
    pub is_plural: bool,
    /// Of several for plurals, the first.
    pub translation: Option<Text>,
    pub is_fuzzy: bool,
    /// po4a says that it is an attribute's value or a CDATA section.
    pub is_plain_text: bool,
    /// Its lines start with `#~`.
    pub is_obsolete: bool,
    pub is_malformed: bool,
}

fn value(text: &Option<Text>) -> &str {
    text.as_ref().map_or("", |text| &text.value)
}

impl Entry {
    pub fn msgctxt(&self) -> Option<&str> {
        self.context.as_ref().map(|text| text.value.as_str())
    }

    pub fn msgid(&self) -> &str {
        value(&self.id)
    }

    pub fn msgstr(&self) -> &str {
        value(&self.translation)
    }

    pub fn is_header(&self) -> bool {
        self.id.is_some() && self.msgid().is_empty() && self.context.is_none() && !self.is_obsolete
    }

    /// Whether it may be the message of a part of a book.
    pub fn is_markup(&self) -> bool {
        let is_about_the_file = self.msgctxt() == Some(write::OWN_CONTEXT);
        let is_credits = self.msgid() == write::CREDITS;
        !(self.msgid().is_empty()
            || self.is_obsolete
            || self.is_plural
            || self.is_plain_text
            || is_about_the_file
            || is_credits)
    }
}

impl Po {
    pub fn parse(source: Arc<Source>) -> Po {
        // In a file that has line feeds, a carriage return may be text.
        let line_terminator = if source.text.contains('\n') { '\n' } else { '\r' };
        let (entries, faults) = parse::entries(&source.text, line_terminator);
        Po { source, entries, faults, charset: None, line_terminator }
    }

    /// Decodes a file by the `charset` in its header, and parses it.
    pub fn from_bytes(file: FileId, bytes: Vec<u8>) -> Po {
        let head = Encoding::LATIN_1.decode(&bytes[..bytes.len().min(HEADER_BYTES)]).0;
        let label = head.split_once("charset=").and_then(|(_, it)| it.split(['\\', '"']).next());
        let declared = label.and_then(|label| Encoding::from_label(label.trim()));
        let encoding = declared.unwrap_or(Encoding::UTF_8);
        let fits_declaration = encoding.decode(&bytes).1.is_none();
        let source = Source::from_bytes(file, bytes, encoding);
        let fault = source.encoding_fault(Syntax::Xml).filter(|_| !fits_declaration && !source.bom);
        let fault = fault.map(|fault| Fault {
            code: Code::Encoding,
            span: fault.span,
            message: format!("this is not valid {}, the `charset` of the file", encoding.name()),
        });
        let mut po = Po::parse(Arc::new(source));
        po.faults.splice(0..0, fault);
        po.charset = declared;
        po
    }

    /// A new text for this file, in its encoding. Fails with the first character that this lacks.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, char> {
        match self.charset.filter(|_| self.source.text.is_ascii() && !self.source.bom) {
            Some(charset) => charset.encode(text),
            None => self.source.encode(text),
        }
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// What gettext would refuse to read.
    pub fn faults(&self) -> Vec<Diagnostic> {
        self.faults.iter().map(|fault| fault.clone().in_file(self.source.file)).collect()
    }

    /// The entries that may be messages of a book, with their numbers.
    pub(crate) fn messages(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.entries.iter().enumerate().filter(|(_, entry)| entry.is_markup())
    }

    /// The number of the entry at an offset.
    pub(crate) fn entry_at(&self, offset: usize) -> Option<usize> {
        self.entries.iter().position(|entry| entry.span.touches(offset))
    }

    /// An entry's lines, as they are written.
    pub(crate) fn lines_of(&self, entry: &Entry) -> impl Iterator<Item = &str> {
        entry.span.of(&self.source.text).split(self.line_terminator)
    }

    /// An entry's comments that start with `mark`, without that.
    pub(crate) fn comments<'a>(
        &'a self,
        entry: &'a Entry,
        mark: &'a str,
    ) -> impl Iterator<Item = &'a str> {
        entry.comments.iter().filter_map(move |line| line.of(&self.source.text).strip_prefix(mark))
    }

    /// The files that an entry's references name, each with its line.
    pub(crate) fn references<'a>(&'a self, entry: &'a Entry) -> Vec<(&'a str, Option<usize>)> {
        let mut references = Vec::new();
        for mut rest in self.comments(entry, "#:").map(str::trim) {
            while !rest.is_empty() {
                let name_end = rest.find(NAME_END).filter(|_| rest.starts_with(NAME_START));
                let from = name_end.unwrap_or(0);
                let end = rest[from..].find(char::is_whitespace).map_or(rest.len(), |at| from + at);
                let (name, place) = rest[..end].rsplit_once(':').unwrap_or((&rest[..end], ""));
                // xml2po adds the element's name, as in `a.xml:12(para)`.
                let line = place.split('(').next().and_then(|line| line.parse().ok());
                references.push((name.trim_matches([NAME_START, NAME_END]), line));
                rest = rest[end..].trim_start();
            }
        }
        references
    }

    /// The `Language` of the header, as it is written.
    pub(crate) fn language(&self) -> Option<&str> {
        let header = self.entries.iter().find(|entry| entry.is_header())?;
        let language = header.msgstr().lines().find_map(|line| line.strip_prefix("Language:"))?;
        Some(language.trim()).filter(|language| !language.is_empty())
    }
}
