//! The one interface for "what may come here", behind which DTDs and RELAX NG both fit.

use smol_str::SmolStr;

/// An element name that a schema knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ElementId(pub(crate) u32);

/// How far the content of one element has come. It says nothing of that element's ancestors, and
/// within one validator equal situations have equal states, which is what lets an incremental parse
/// stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State(pub(crate) u32, pub(crate) u32);

/// A name as written and as resolved.
/// DTDs go by `written`; RELAX NG goes by `namespace` and `local`.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub written: &'a str,
    pub namespace: &'a str,
    pub local: &'a str,
}

/// What a schema knows about an attribute's value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum AttributeKind {
    #[default]
    Text,
    Id,
    IdRef,
    IdRefs,
    Entity,
    Entities,
    Token,
    Tokens,
    /// One of [`AttributeSpec::values`].
    Choice,
    Notation,
    /// The rest are SGML's.
    Name,
    Names,
    Number,
    Numbers,
    NumberToken,
    NumberTokens,
}

/// An attribute of a start tag, on its way through [`Validator::attributes`].
#[derive(Clone, Copy, Debug)]
pub struct AttributeValue<'a> {
    pub name: Name<'a>,
    pub value: &'a str,
    /// Filled in by the validator. It need only tell ids, references and entities from text.
    pub kind: AttributeKind,
}

/// What is wrong with a start tag's attributes. `index` counts the attributes that were passed in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AttributeFault {
    /// The element never has this attribute.
    Unknown { index: usize },
    /// The element may have it, but not in this place or beside the other attributes.
    Conflict { index: usize },
    /// `expected` completes "must be …", as in "a whole number".
    /// It is empty where `values` says it all.
    Value { index: usize, expected: String, values: Vec<SmolStr> },
    /// One of these is required.
    Missing { names: Vec<SmolStr> },
}

/// An attribute that an element may have, for completion, fixes and hover.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AttributeSpec {
    /// With the customary prefix, if it has a namespace: `xml:id`, `xlink:href`.
    pub name: SmolStr,
    pub kind: AttributeKind,
    pub values: Vec<SmolStr>,
    pub required: bool,
    pub default: Option<SmolStr>,
}

/// How character data is treated at some point of an element's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextRule {
    /// Declared `EMPTY` in a DTD: not even white space or a comment.
    Nothing,
    /// White space only, which means nothing.
    Space,
    Any,
    /// A value of a datatype: pass the element's whole text, even if empty, to [`Validator::text`]
    /// at once.
    Typed,
}

/// A compiled schema. An element is checked by `enter`, `attributes`, its content, `can_end`, and
/// then `after` on its parent's state.
pub trait Validator: Send + Sync {
    /// `None` if no element of the schema can have this name.
    fn element(&self, name: Name<'_>) -> Option<ElementId>;

    /// The element's name, with the customary prefix if it is outside the schema's main namespace.
    fn name(&self, element: ElementId) -> &str;

    /// Every element with a name of its own (no wildcards).
    fn elements(&self) -> Vec<ElementId>;

    /// The state before the root element.
    fn document(&self) -> State;

    /// The state of a new child before its attributes, or `None` if it may not come next in
    /// `parent`.
    fn enter(&self, parent: State, element: ElementId) -> Option<State>;

    /// As `enter`, for an element whose place is wrong or unknown: any of its definitions will do.
    fn enter_anywhere(&self, element: ElementId) -> State;

    /// Checks all the attributes of a start tag, namespace declarations included, and gives the
    /// state at the start of the content. A fault is passed over, so the state is always usable.
    fn attributes(
        &self,
        entered: State,
        values: &mut [AttributeValue<'_>],
        faults: &mut Vec<AttributeFault>,
    ) -> State;

    /// The attributes that an element may have, from the state that `enter` gave.
    fn attribute_specs(&self, entered: State) -> Vec<AttributeSpec>;

    /// The state at the start of the content, supposing any attributes that it needs.
    fn skip_attributes(&self, entered: State) -> State;

    fn text_rule(&self, state: State) -> TextRule;

    /// The state after character data that is not mere white space, or `None` if it may not come
    /// here.
    fn text(&self, state: State, text: &str) -> Option<State>;

    fn can_end(&self, state: State) -> bool;

    /// The state of `parent` after a child, or `None` if that may not come next. `ended` is the
    /// child's last state, which tells between definitions of one name. Without it, or if it is
    /// unfinished, any that fits is supposed.
    fn after(&self, parent: State, element: ElementId, ended: Option<State>) -> Option<State>;

    /// The named elements that may come next.
    fn expected(&self, state: State) -> Vec<ElementId>;
}
