//! Including the parts of a document that an XPointer chooses.

use markup::{Code, Diagnostic, FileId, Severity, Span};
use schema::dtd::Unresolved;

use super::include::Failure;
use super::pointer::{self, Laxity, PointerError};
use crate::chunk::At;
use crate::chunk::state::{Target, TargetKind};
use crate::parse::Parser;
use crate::prolog::Context;
use crate::prolog::{Cause, Gap};

const FORMS: &str = "use an id, `element(id/2)`, or XPath such as `xpointer(//sect1[@id='x']/*)`";

/// Evaluates XPointers for the parser, which knows no trees.
pub(crate) trait Selector {
    /// `is_open` tells that the parser is inside `document` already, so that its includes would be
    /// circular.
    fn select(
        &self,
        context: &Context,
        document: &Target,
        pointer: &str,
        is_open: bool,
    ) -> Selection;
}

pub(crate) struct Selection {
    pub targets: Result<Vec<Target>, PointerError>,
    pub laxity: Option<Laxity>,
    /// The files that the whole document was made from.
    pub dependencies: Vec<FileId>,
    /// Of the whole document, since a processor would refuse it for any of them.
    pub syntax_errors: Vec<Diagnostic>,
}

impl Parser<'_> {
    pub(super) fn select(
        &mut self,
        whole: &Target,
        pointer: &str,
        span: Span,
        href: &str,
    ) -> Result<Vec<Target>, Failure> {
        let is_open = self.state.targets().any(|open| open.file == whole.file);
        let selection = self.selector.select(self.context, whole, pointer, is_open);
        self.depend_on(selection.dependencies);
        // A file that points into itself reports its own errors.
        if !href.is_empty() {
            for error in selection.syntax_errors {
                self.report(error.code, At::Fixed(error.location), error.message);
            }
        }

        let shown = markup::wording::excerpt(pointer);
        let unresolved =
            |message| Unresolved { code: Code::InvalidInclude, name: pointer.into(), message };
        let targets = selection.targets.map_err(|error| match error {
            PointerError::Malformed => Failure::Resource(unresolved(format!(
                "the xpointer `{shown}` is malformed; {FORMS}"
            ))),
            PointerError::XPath(why) => {
                Failure::Resource(unresolved(format!("the xpointer `{shown}` is malformed: {why}")))
            }
            PointerError::Attributes => Failure::Fatal(
                Code::InvalidInclude,
                span,
                "an include cannot bring in attributes".to_owned(),
            ),
            PointerError::Unsupported => Failure::Unknown(
                span,
                unresolved(format!(
                    "this xpointer is not followed, so what it includes is not checked or shown; \
                     {FORMS}"
                )),
            ),
        })?;
        if targets.is_empty() {
            let file = if href.is_empty() { "this file".to_owned() } else { format!("`{href}`") };
            return Err(Failure::Resource(unresolved(format!(
                "the xpointer `{shown}` finds nothing in {file}"
            ))));
        }
        // An entity or a part, read by itself, lacks the DTD and the namespaces of its book.
        let is_main_file = whole.file == self.context.plan.file() && !self.context.is_alone();
        let is_read_as_built = !href.is_empty() || is_main_file;
        if let Some(laxity) = selection.laxity
            && is_read_as_built
        {
            self.report_laxity(laxity, span);
        }
        Ok(targets)
    }

    fn report_laxity(&mut self, laxity: Laxity, span: Span) {
        let why = match laxity {
            Laxity::Namespace => {
                "its names lack their namespace; bind a prefix by `xmlns(d=…)`, and write `d:name`"
            }
            Laxity::IdType => {
                "no DTD of that file makes `id` an ID; give it a DOCTYPE, or use `xml:id`"
            }
        };
        let severity =
            if self.context.library.options.strict { Severity::Error } else { Severity::Warning };
        let message = format!("xmllint would not follow this xpointer: {why}");
        self.report(Code::InvalidInclude, self.origin(span), message).severity(severity);
    }

    /// An include with no `href` points into its whole document, of which the file being read may
    /// be a small part. `failure` is what that file alone gave.
    pub(super) fn targets_in_book(
        &mut self,
        (pointer, span): (&str, Span),
        failure: Failure,
    ) -> Result<Vec<Target>, Failure> {
        let is_malformed = pointer::is_malformed(pointer);
        if matches!(failure, Failure::Fatal(..)) || is_malformed {
            return Err(failure);
        }
        let context = self.context;
        let is_document = |target: &&Target| !matches!(target.kind, TargetKind::Entity(_));
        let document = self.state.targets().find(is_document).map(|target| target.file);
        let file = if context.is_alone() {
            self.file_defining(pointer)
        } else {
            document.filter(|&file| file != self.source.file)
        };
        let found = match file {
            Some(file) => {
                self.depend_on([file]);
                self.markup_targets(
                    &context.library.source_or_empty(file, &context.setup),
                    Some((pointer, span)),
                    "",
                    span,
                )
            }
            None => Err(failure),
        };
        match found {
            Err(Failure::Resource(_) | Failure::Unknown(..)) if context.is_alone() => {
                Err(Failure::Unreachable(Gap::new("the rest of the book", Cause::Checkout)))
            }
            found => found,
        }
    }

    /// The other file of the repository that has the id from which a pointer starts.
    fn file_defining(&mut self, pointer: &str) -> Option<FileId> {
        let Context { library, setup, .. } = self.context;
        self.depend_on([library.index_marker()]);
        let id = markup::xml::pointer_ids(pointer).first()?.of(pointer);
        let ids = setup.ids(library, self.source.file, markup::Syntax::Xml)?;
        let file = library.files.id(ids.definitions_of(id).first()?.0);
        setup.sandbox.allows(library, file).then_some(file)
    }
}
