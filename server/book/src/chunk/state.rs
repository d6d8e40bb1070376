//! All that the parser carries from one chunk to the next. It holds no offset into the file being
//! parsed, so a state before an edit can equal a state after it.

use std::path::PathBuf;
use std::sync::Arc;

use markup::sgml::Status;
use markup::{FileId, Span};
use schema::dtd::{Entity, MapId};
use schema::{ElementId, State};
use smol_str::SmolStr;

use crate::prolog::Gap;
use crate::prolog::Prolog;
use markup::namespace::Namespace;
use project::Conditions;

#[derive(Clone, PartialEq)]
pub(crate) struct ParseState {
    /// The document itself comes first.
    pub open: Vec<Frame>,
    pub scopes: Vec<Scope>,
    pub bindings: Vec<Binding>,
    /// The open elements that are in the tree.
    pub depth: u16,
    /// The text so far of an element that holds a datatype's value.
    pub typed: String,
    pub halt: Halt,
    /// Those that an assembly has named so far.
    pub resources: Option<Arc<Vec<Resource>>>,
    pub sgml: SgmlState,
}

/// Whether a limit has stopped the parse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    Running,
    TooLarge,
    TooManyFaults,
    Reported,
}

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum FrameRole {
    #[default]
    Element,
    /// An `xi:include`, which is not in the tree.
    Include { failed: bool },
    /// An `xi:fallback` that is in use, which is not in the tree either.
    Fallback,
}

#[derive(Clone, PartialEq, Default)]
pub(crate) struct Frame {
    pub name: SmolStr,
    /// The element that a misspelt name is taken for.
    pub alias: Option<SmolStr>,
    pub role: FrameRole,
    pub element: Option<ElementId>,
    /// `None` where the content is not checked.
    pub state: Option<State>,
    pub first_state: Option<State>,
    pub last_child: Option<ElementId>,
    /// What could not be included here, and might have supplied any content.
    pub gap: Option<Arc<Gap>>,
    /// Its last children, for as far back as they are conditional.
    pub branches: Option<Arc<Vec<Branch>>>,
    /// An assembly's empty `module`, which ends when its resource has been read.
    pub awaits_resource: bool,
    /// Its `xml:base`.
    pub base: Option<Arc<str>>,
    /// The number of namespace bindings outside it.
    pub bindings: u32,
    /// A fault was just reported in it, so what looks like its consequence is passed over.
    pub recovering: bool,
    /// Its start tag has a fault, so its end draws no more.
    pub has_faulty_start: bool,
    /// SGML: it is not allowed where it is.
    pub misplaced: bool,
    /// Its start tag has no attributes.
    pub lacks_attributes: bool,
    /// Its end tag came early, inside a child.
    pub ended: bool,
    /// It or an ancestor is left out of the book.
    pub excluded: bool,
    /// It does not count as its parent's content.
    pub aside: bool,
    pub sgml: SgmlFrame,
}

/// A conditional child, and the state of its parent without it.
#[derive(Clone, PartialEq)]
pub(crate) struct Branch {
    pub conditions: Conditions,
    pub before: State,
}

/// An assembly's `resource`.
#[derive(Clone, PartialEq)]
pub(crate) struct Resource {
    pub id: SmolStr,
    pub href: SmolStr,
    pub folder: PathBuf,
    /// It needs no transformation.
    pub is_docbook: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct SgmlFrame {
    pub map: MapId,
    pub net: bool,
    /// For an inclusion, which line ends ignore: the state to go back to.
    pub outer_record: Option<Record>,
    /// The number of scopes at its start tag. Only at that level does an end tag end CDATA or
    /// RCDATA.
    pub scopes: u16,
}

impl Default for SgmlFrame {
    fn default() -> SgmlFrame {
        SgmlFrame { map: MapId::EMPTY, net: false, outer_record: None, scopes: 0 }
    }
}

/// What decides whether a line end is data (ISO 8879, clause 7.6.1).
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Record {
    /// Only markup so far, in the element or on the line.
    #[default]
    AfterMarkup,
    AfterBoundary,
    AfterData,
    /// A line end is held back until data shows that it was not the last.
    Pending,
    PendingAfterMarkup,
}

#[derive(Clone, PartialEq, Default)]
pub(crate) struct SgmlState {
    pub record: Record,
    /// Open marked sections, each with the number of scopes at its start.
    pub sections: Vec<(Status, usize)>,
    /// The last values of `#CURRENT` attributes.
    pub current: Vec<(SmolStr, SmolStr)>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Binding {
    /// Empty for the default namespace.
    pub prefix: SmolStr,
    pub uri: Arc<str>,
    pub namespace: Namespace,
}

impl Binding {
    pub fn new(prefix: &str, uri: &str) -> Binding {
        Binding { prefix: prefix.into(), uri: uri.into(), namespace: Namespace::of(uri) }
    }
}

/// A text being read: a file or an entity.
#[derive(Clone, PartialEq)]
pub(crate) struct Scope {
    pub kind: ScopeKind,
    /// The number of frames outside it, which in XML it cannot close.
    pub floor: usize,
    /// The number of bindings outside it.
    pub bindings: usize,
    pub begun: bool,
    pub has_root: bool,
    /// SGML: the start of the present line has been dealt with.
    pub in_record: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) enum ScopeKind {
    File(Target),
    Internal {
        entity: SameEntity,
        at: usize,
    },
    /// Files to read next, the last first.
    Queue(Vec<Target>),
}

#[derive(Clone)]
pub(crate) struct SameEntity(pub Arc<Entity>);

impl PartialEq for SameEntity {
    fn eq(&self, other: &SameEntity) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Target {
    pub file: FileId,
    pub kind: TargetKind,
    /// Whose entities it uses.
    pub prolog: Arc<Prolog>,
    /// Those on the `xi:include`.
    pub conditions: Conditions,
    pub arrival: Arrival,
    /// The `xml:base` attributes around a selection in its own file, the outermost first.
    pub bases: Vec<Arc<str>>,
    pub copied: Option<Arc<Copied>>,
}

/// What an `xi:include` gives to the outermost elements that it brings in.
#[derive(Clone, PartialEq, Default)]
pub(crate) struct Copied {
    /// A later one replaces an earlier one of the same name.
    pub attributes: Vec<CopiedAttribute>,
    pub transclusion: Transclusion,
}

impl Copied {
    /// For an element that two includes bring in, one through the other.
    pub fn layered(inner: Option<Arc<Copied>>, outer: Option<Arc<Copied>>) -> Option<Arc<Copied>> {
        match (inner, outer) {
            (Some(mut inner), Some(outer)) => {
                let both = Arc::make_mut(&mut inner);
                both.attributes.extend(outer.attributes.iter().cloned());
                both.transclusion.override_with(&outer.transclusion);
                Some(inner)
            }
            (inner, outer) => inner.or(outer),
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct CopiedAttribute {
    pub name: SmolStr,
    /// The namespace of its prefix, unless that is `xml`.
    pub uri: Option<Arc<str>>,
    pub value: SmolStr,
}

/// The DocBook Transclusion attributes of one element. What it lacks is inherited.
#[derive(Clone, PartialEq, Default)]
pub(crate) struct Transclusion {
    pub id_fixup: Option<IdFixup>,
    pub link_scope: Option<LinkScope>,
}

impl Transclusion {
    pub fn override_with(&mut self, other: &Transclusion) {
        self.id_fixup = other.id_fixup.clone().or(self.id_fixup.take());
        self.link_scope = other.link_scope.or(self.link_scope);
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum IdFixup {
    None,
    Suffix(SmolStr),
    Auto,
}

/// Which element a link leads to, of those that had its id before they were given new ones.
#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) enum LinkScope {
    /// The link is left as it is.
    User,
    /// It is changed as an id in its place would be.
    Local,
    /// The first under the nearest ancestor that has any.
    #[default]
    Near,
    /// The first in the book.
    Global,
}

/// How a file comes to be in the book.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arrival {
    Whole,
    /// Only a part of it is quoted.
    Excerpt,
    /// As the resource of an assembly's module, which decides its name and its place.
    Module {
        /// What `renderas` makes of its root.
        element: Option<ElementId>,
        /// The module may add a title or content.
        is_extended: bool,
    },
}

impl Arrival {
    pub fn is_module(self) -> bool {
        matches!(self, Arrival::Module { .. })
    }
}

impl Target {
    pub fn new(file: FileId, kind: TargetKind, prolog: Arc<Prolog>) -> Target {
        Target {
            file,
            kind,
            prolog,
            conditions: Conditions::default(),
            arrival: Arrival::Whole,
            bases: Vec::new(),
            copied: None,
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum TargetKind {
    /// The main file, or a whole XIncluded one.
    Document,
    /// A file checked without its book, which may have any content.
    Fragment,
    Entity(SmolStr),
    /// An element that an XPointer chose, with the namespaces around it.
    Selection(Span, Vec<Binding>),
}

impl ParseState {
    pub fn new(target: Target, document: Option<State>) -> ParseState {
        let mut state = ParseState {
            open: vec![Frame { state: document, first_state: document, ..Frame::default() }],
            scopes: Vec::new(),
            bindings: Vec::new(),
            depth: 0,
            typed: String::new(),
            halt: Halt::Running,
            resources: None,
            sgml: SgmlState::default(),
        };
        state.push_scope(ScopeKind::File(target));
        state
    }

    pub fn push_scope(&mut self, kind: ScopeKind) {
        let floor = self.open.len();
        let bindings = self.bindings.len();
        self.scopes.push(Scope {
            kind,
            floor,
            bindings,
            begun: false,
            has_root: false,
            in_record: false,
        });
    }

    /// Whether an internal entity is being read.
    pub fn is_in_entity(&self) -> bool {
        self.scopes.iter().any(|scope| matches!(scope.kind, ScopeKind::Internal { .. }))
    }

    /// The files being read, innermost first.
    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        self.scopes.iter().rev().filter_map(|scope| match &scope.kind {
            ScopeKind::File(target) => Some(target),
            _ => None,
        })
    }

    /// The file being read, if none of its elements is open.
    #[inline]
    pub fn target_at_top(&self) -> Option<&Target> {
        match self.scope() {
            Scope { kind: ScopeKind::File(target), floor, .. } if *floor == self.open.len() => {
                Some(target)
            }
            _ => None,
        }
    }

    /// What an element that starts here gets from the include that brought it in. Entities and
    /// fallbacks may stand between the two.
    #[inline]
    pub fn copied_at_top(&self) -> Option<&Arc<Copied>> {
        let owner = self.owner_index();
        let mut at_top = self.scopes.iter().rev().take_while(|scope| scope.floor > owner);
        at_top.find_map(|scope| match &scope.kind {
            ScopeKind::File(target) => target.copied.as_ref(),
            _ => None,
        })
    }

    /// The index of the innermost frame that is in the tree, or the document's.
    #[inline]
    pub fn owner_index(&self) -> usize {
        self.open.iter().rposition(Frame::is_in_tree).unwrap_or(0)
    }

    #[inline]
    pub fn owner(&self) -> &Frame {
        &self.open[self.owner_index()]
    }

    #[inline]
    pub fn owner_mut(&mut self) -> &mut Frame {
        let index = self.owner_index();
        &mut self.open[index]
    }

    #[inline]
    pub fn top(&self) -> &Frame {
        &self.open[self.open.len() - 1]
    }

    #[inline]
    pub fn top_mut(&mut self) -> &mut Frame {
        let index = self.open.len() - 1;
        &mut self.open[index]
    }

    #[inline]
    pub fn scope(&self) -> &Scope {
        &self.scopes[self.scopes.len() - 1]
    }

    #[inline]
    pub fn scope_mut(&mut self) -> &mut Scope {
        let index = self.scopes.len() - 1;
        &mut self.scopes[index]
    }
}

impl Scope {
    /// For an XIncluded text, the bindings that it starts with. Any other text has its parent's.
    pub fn own_bindings(&self) -> Option<&[Binding]> {
        match &self.kind {
            ScopeKind::File(Target { kind: TargetKind::Document, .. }) => Some(&[]),
            ScopeKind::File(Target { kind: TargetKind::Selection(_, bindings), .. }) => {
                Some(bindings)
            }
            _ => None,
        }
    }
}

impl Frame {
    #[inline]
    pub fn is_in_tree(&self) -> bool {
        self.role == FrameRole::Element
    }

    #[inline]
    pub fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.alias.as_deref() == Some(name)
    }
}
