//! What rests on a guess is never an error: on a guessed schema, a stand-in, or a template's
//! placeholders.

use markup::{Code, Diagnostic, Location, Severity, Syntax};
use project::{Detour, DetourKind, has_placeholder};

use crate::book::Book;
use crate::tree::Node;

pub(super) fn soften(book: &Book, all: &mut Vec<Diagnostic>, detours: &[(&Detour, Location)]) {
    let mut may_gain_content = false;
    all.retain(|diagnostic| {
        let is_excused = is_about_placeholder(book, diagnostic);
        may_gain_content |= is_excused && diagnostic.code == Code::MisplacedText;
        !is_excused
    });
    for diagnostic in all.iter_mut().filter(|it| it.severity == Severity::Error) {
        let may_be_supplied = may_gain_content && diagnostic.code == Code::DanglingLink;
        if may_be_supplied
            || is_by_guessed_schema(book, diagnostic.code)
            || is_in_stand_in(book, diagnostic, detours)
            || is_about_wrapper(book, diagnostic)
        {
            diagnostic.severity = Severity::Warning;
        }
    }
}

fn is_in_template(book: &Book, diagnostic: &Diagnostic) -> bool {
    project::is_template(&book.path(diagnostic.location.file))
}

/// Whether it is about text that a build replaces.
fn is_about_placeholder(book: &Book, diagnostic: &Diagnostic) -> bool {
    if !is_in_template(book, diagnostic) {
        return false;
    }
    let Some(source) = book.source(diagnostic.location.file) else { return false };
    let range = diagnostic.location.span.range();
    let (Some(before), Some(after)) =
        (source.text.get(..range.start), source.text.get(range.end..))
    else {
        return false;
    };
    // A declaration is given up as a whole, so its diagnostic may be anywhere on the line.
    let is_whole_line = diagnostic.code == Code::MalformedDeclaration;
    let ends = |c: char| c == '\n' || (!is_whole_line && "<>\"'".contains(c));
    let start = before.rfind(ends).map_or(0, |at| at + 1);
    let end = after.find(ends).map_or(source.text.len(), |length| range.end + length);
    let is_about_text = matches!(
        diagnostic.code,
        Code::MisplacedText
            | Code::InvalidValue
            | Code::DanglingLink
            | Code::MalformedDeclaration
            | Code::DocumentStructure
    );
    let text = &source.text[start..end];
    let is_switched = is_whole_line && text.contains("<![%") && has_placeholder(&source.text);
    is_about_text && (has_placeholder(text) || is_switched || has_placeholder(&diagnostic.message))
}

fn is_by_guessed_schema(book: &Book, code: Code) -> bool {
    // In SGML the schema also decides where elements end.
    let is_about_tags = matches!(
        code,
        Code::UnclosedElement | Code::MismatchedEndTag | Code::StrayEndTag | Code::MissingStartTag
    );
    let is_by_schema = code.is_validity() || (is_about_tags && book.syntax() == Syntax::Sgml);
    book.context.prolog.is_approximate && is_by_schema
}

fn is_in_stand_in(book: &Book, diagnostic: &Diagnostic, detours: &[(&Detour, Location)]) -> bool {
    let file = diagnostic.location.file;
    let lends_entities = detours.iter().any(|(detour, _)| detour.kind == DetourKind::Entity(file));
    if lends_entities && !book.has_content_in(file) {
        return true;
    }
    // A placeholder may stand for what is missing, and a template's own syntax is no markup.
    let has_logic = || book.source(file).is_some_and(|source| source.text.contains("{%"));
    let may_be_filled_in =
        diagnostic.code.is_validity() || diagnostic.code == Code::MalformedDeclaration;
    is_in_template(book, diagnostic) && (may_be_filled_in || has_logic())
}

/// A file that is only quoted may have a root that serves to hold the quotations, and is never
/// built.
fn is_about_wrapper(book: &Book, diagnostic: &Diagnostic) -> bool {
    let related = diagnostic.related.as_ref().map(|related| related.location);
    diagnostic.code == Code::MissingElement
        && book.is_alone()
        && related == book.root().map(Node::head)
        && book.loader().is_mentioned(book.main_file())
}
