//! A project's own Schematron rules.

use markup::{Code, Diagnostic, Location, Severity};
use schema::schematron::Schematron;
use xpath::NodeId;

use crate::book::Book;
use crate::tree::projection::Projection;

/// It walks the whole book, once for each rule.
pub(crate) fn check(book: &Book, out: &mut Vec<Diagnostic>) {
    let further = &book.context.prolog.further;
    let is_strict = book.context.library.options.strict;
    // jing passes over the rules that are embedded in a RELAX NG schema.
    let embedded = if is_strict { &[] } else { &further.embedded_rules[..] };
    if further.rules.is_empty() && embedded.is_empty() {
        return;
    }
    let projection = Projection::of(book);
    let lacks_content =
        book.is_alone() || book.slots.iter().any(|slot| slot.chunk.content.is_incomplete);
    for (index, source) in further.rules.iter().chain(embedded).enumerate() {
        let is_binding = index < further.rules.len() && !lacks_content;
        let in_schema = |span| Location { file: source.file, span };
        let report = Schematron::parse(&source.text).run(&projection.document);
        for violation in report.violations {
            // What a rule asks of a document's root does not hold for that of a part.
            let is_root = projection.document.parent(violation.node) == Some(NodeId::ROOT);
            let Some(place) = projection.place(book, violation.node) else { continue };
            if is_root && book.is_alone() {
                continue;
            }
            let severity = match violation.severity {
                Severity::Error if !is_binding => Severity::Warning,
                own => own,
            };
            let message = if violation.message.is_empty() {
                "this breaks a Schematron rule".to_owned()
            } else {
                violation.message
            };
            let diagnostic =
                Diagnostic::new(Code::Schematron, place, message).with_severity(severity);
            out.push(diagnostic.with_related(in_schema(violation.span), "the rule is here"));
        }
        // They stand at the top of the book, since the schema's file is seldom open.
        if let Some(first) = report.omissions.first() {
            let name = files::file_name(&book.path(source.file)).into_owned();
            let (line, _) = source.line_and_column(first.span.start as usize);
            let parts = markup::wording::counted(report.omissions.len(), "part", "parts");
            let message =
                format!("{parts} of `{name}` cannot be checked; on line {line}, {}", first.reason);
            let diagnostic = Diagnostic::new(Code::InvalidSchema, book.context.prolog.top, message);
            out.push(
                diagnostic
                    .with_severity(Severity::Warning)
                    .with_related(in_schema(first.span), "it is here"),
            );
        }
    }
}
