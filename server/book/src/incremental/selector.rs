//! Answering the parser's XPointers, from documents that are parsed whole for the purpose.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use markup::FileId;
use markup::namespace::{self, Namespace};
use rustc_hash::FxHashMap;

use crate::book::Book;
use crate::chunk::state::{Arrival, Binding, Target, TargetKind};
use crate::parse::{Selection, Selector};
use crate::prolog::{Context, Plan, Role};
use crate::tree::projection::Projection;
use crate::tree::{Node, xpointer};

/// Documents that point into documents are followed this deep.
const MAX_NESTING: usize = 16;

struct Parsed {
    book: Book,
    projection: OnceCell<Projection>,
}

/// The documents that pointers have chosen from. `None` marks one that is being parsed.
#[derive(Default)]
pub(super) struct Documents(RefCell<FxHashMap<FileId, Option<Rc<Parsed>>>>);

impl Documents {
    /// Whether the parse that asks is that of a real book, and not of one of these documents.
    pub fn is_outermost(&self) -> bool {
        self.0.borrow().is_empty()
    }

    /// A document by itself and unvalidated. Its own includes are done, unless that would be
    /// circular.
    fn parsed(&self, outer: &Context, file: FileId, is_open: bool) -> Rc<Parsed> {
        let known = self.0.borrow().get(&file).cloned();
        if let Some(Some(parsed)) = known {
            return parsed;
        }
        let nesting = self.0.borrow().values().filter(|book| book.is_none()).count();
        let is_circular = is_open || known.is_some() || nesting > MAX_NESTING;
        let context = Context {
            prolog: outer.library.prolog(&outer.setup, file, Role::Included),
            plan: Plan::Main(file),
            includes: !is_circular,
            ..outer.clone()
        };
        self.0.borrow_mut().insert(file, None);
        let parsed =
            Rc::new(Parsed { book: Book::parse(context, self), projection: OnceCell::new() });
        self.0.borrow_mut().insert(file, Some(parsed.clone()));
        parsed
    }
}

impl Selector for Documents {
    fn select(
        &self,
        context: &Context,
        document: &Target,
        pointer: &str,
        is_open: bool,
    ) -> Selection {
        let parsed = self.parsed(context, document.file, is_open);
        let book = &parsed.book;
        let projection = || parsed.projection.get_or_init(|| Projection::of(book));
        let selected = xpointer::evaluate(book, &projection, pointer);
        let laxity = selected.as_ref().ok().and_then(|selected| selected.laxity);
        let targets = selected.map(|xpointer::Selected { nodes, .. }| {
            let mut targets: Vec<_> =
                nodes.into_iter().map(|node| target(node, document)).collect();
            targets.dedup();
            targets
        });
        let mut syntax_errors = book.diagnostics();
        syntax_errors.retain(|diagnostic| diagnostic.code.is_syntax());
        Selection { targets, laxity, dependencies: book.dependencies(), syntax_errors }
    }
}

/// Where the parser is to read a chosen node, and with which namespaces and entities.
fn target(node: Node<'_>, document: &Target) -> Target {
    let (top, around) = node.namespace_boundary();
    let mut bindings: Vec<_> = node
        .ancestors()
        .take_while(|ancestor| ancestor.depth() >= top)
        .flat_map(Node::attributes)
        .filter(|attribute| attribute.namespace() == Namespace::Xmlns)
        .map(|xmlns| {
            let prefix = namespace::declared_prefix(xmlns.name()).unwrap_or_default();
            Binding::new(prefix, xmlns.value())
        })
        .chain(around.iter().rev().cloned())
        .collect();
    bindings.reverse();
    let is_from_nested_document = node.prolog().source.file != document.file;
    let prolog = if is_from_nested_document { node.prolog() } else { &document.prolog };
    let is_root = node.is_element() && node.depth() == 0;
    let arrival = if is_root { Arrival::Whole } else { Arrival::Excerpt };
    let location = node.location();
    let kind = TargetKind::Selection(location.span, bindings);
    let bases = node.outer_bases().into_iter().map(Arc::from).collect();
    Target {
        arrival,
        bases,
        copied: node.copied(),
        ..Target::new(location.file, kind, prolog.clone())
    }
}
