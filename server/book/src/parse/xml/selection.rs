//! Including the parts of a document that an XPointer chooses.

use std::sync::Arc;

use markup::{Code, FileId, Span};
use schema::dtd::Unresolved;

use super::include::Failure;
use super::pointer::{self, PointerError};
use crate::book::{Book, Context};
use crate::chunk::At;
use crate::gap::{Cause, Gap};
use crate::parse::Parser;
use crate::parse::state::{Arrival, Binding, Target, TargetKind};
use markup::namespace::{self, Namespace};

const FORMS: &str =
    "use an id, `element(id/2)`, or a plain path such as `xpointer(//sect1[@id='x']/*)`";

impl Parser<'_> {
    pub(super) fn select(
        &mut self,
        whole: &Target,
        pointer: &str,
        span: Span,
        href: &str,
    ) -> Result<Vec<Target>, Failure> {
        let book = self.parsed_whole(whole.file);
        self.depend_on(book.dependencies());
        for diagnostic in book
            .diagnostics()
            .into_iter()
            .filter(|diagnostic| diagnostic.code.is_syntax() && !href.is_empty())
        {
            self.report(diagnostic.code, At::Fixed(diagnostic.location), diagnostic.message);
        }

        let shown = markup::wording::excerpt(pointer);
        let unresolved =
            |message| Unresolved { code: Code::InvalidInclude, name: pointer.into(), message };
        let nodes = pointer::evaluate(&book, pointer).map_err(|error| match error {
            PointerError::Malformed => {
                Failure::Resource(unresolved(format!("the xpointer `{shown}` is malformed; {FORMS}")))
            }
            PointerError::Attributes => {
                Failure::Fatal(Code::InvalidInclude, span, "an include cannot bring in attributes".to_owned())
            }
            PointerError::Unsupported => Failure::Unknown(
                span,
                unresolved(format!(
                    "this xpointer is not followed, so what it includes is not checked or shown; {FORMS}"
                )),
            ),
        })?;
        if nodes.is_empty() {
            let file = if href.is_empty() { "this file".to_owned() } else { format!("`{href}`") };
            return Err(Failure::Resource(unresolved(format!(
                "the xpointer `{shown}` finds nothing in {file}"
            ))));
        }
        let target = |node: crate::Node<'_>| {
            let declarations = node
                .ancestors()
                .flat_map(|outer| outer.attributes())
                .filter(|a| a.namespace() == Namespace::Xmlns);
            let mut bindings: Vec<_> = declarations
                .map(|a| {
                    Binding::new(
                        namespace::declared_prefix(a.name()).unwrap_or_default(),
                        a.value(),
                    )
                })
                .collect();
            bindings.reverse();
            let location = node.location();
            let prolog = Some(node.prolog())
                .filter(|prolog| prolog.source.file != whole.file)
                .unwrap_or(&whole.prolog)
                .clone();
            let arrival = if node.is_element() && node.depth() == 0 {
                Arrival::Whole
            } else {
                Arrival::Excerpt
            };
            Target {
                arrival,
                ..Target::new(location.file, TargetKind::Selection(location.span, bindings), prolog)
            }
        };
        let mut targets: Vec<_> = nodes.into_iter().map(target).collect();
        targets.dedup();
        Ok(targets)
    }

    /// An include with no `href` points into its whole document, of which the file being read may be a small part.
    /// `failure` is what that file alone gave.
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

    /// A document with its own includes done, or, where that would be circular, left as they are.
    fn parsed_whole(&self, file: FileId) -> Arc<Book> {
        let known = self.selections.borrow().get(&file).cloned();
        if let Some(Some(book)) = known {
            return book;
        }
        let under_way = self.selections.borrow().values().filter(|book| book.is_none()).count();
        let circular =
            known.is_some() || under_way > 16 || self.state.targets().any(|open| open.file == file);
        self.selections.borrow_mut().insert(file, None);
        let book = Arc::new(Book::for_selection(self.context, file, !circular, self.selections));
        self.selections.borrow_mut().insert(file, Some(book.clone()));
        book
    }
}
