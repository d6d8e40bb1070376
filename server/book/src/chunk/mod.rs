//! A parsed stretch of one file. Its spans count from its own start, so an edit before it leaves it
//! valid.

pub(crate) mod state;

use std::collections::BTreeSet;
use std::sync::Arc;

use markup::{Diagnostic, FileId, Location, Source, Span};
use smol_str::SmolStr;

use crate::prolog::Gap;
use crate::prolog::Prolog;
use markup::namespace::Namespace;
use project::Detour;
use schema::dtd::Entity;
use state::{ParseState, Transclusion};

pub(crate) const NO_LINK: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EventKind {
    Start(Namespace),
    End,
    Text,
    Comment,
    Instruction,
    Ignored,
}

/// Bits of [`Event::flags`].
pub(crate) mod flag {
    pub const HAS_ATTRIBUTES: u8 = 1;
    /// The tag is not in the text: omitted in SGML, forgotten, or the end of `<a/>`. Of any
    /// other event: it stands for an entity or a file that is not there.
    pub const IMPLIED: u8 = 2;
    /// From an internal entity, so the span is that of the reference.
    pub const FROM_ENTITY: u8 = 4;
    /// Left out of the book, with all its content: by the profile, or as an unused fallback.
    pub const EXCLUDED: u8 = 8;
    /// White space where the schema allows only elements.
    pub const IGNORABLE: u8 = 16;
    pub const PREFIXED: u8 = 32;
    /// The name or text is just as the file has it, and is not copied.
    pub const IN_SOURCE: u8 = 64;
    /// A start tag that no rule should judge: it is broken, or not part of the book.
    pub const UNCHECKED: u8 = 128;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub kind: EventKind,
    pub flags: u8,
    /// The number of ancestors.
    pub depth: u16,
    pub span: Span,
    /// The name or text: in the source with [`flag::IN_SOURCE`], else in [`Content::data`].
    pub data: Span,
    /// For a tag, the index of its other half, if that is in this chunk.
    pub link: u32,
    pub first_attribute: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct AttributeRecord {
    /// In [`Content::data`].
    pub name: Span,
    pub value: Span,
    /// In the source.
    pub name_span: Span,
    pub value_span: Span,
    pub namespace: Namespace,
    pub last: bool,
    /// A transclusion attribute. It has been carried out, so a copy of the tree must not have it.
    pub is_directive: bool,
}

/// What a name in the text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum NameKind {
    Id,
    /// An id on an element that the profile leaves out.
    ExcludedId,
    /// An `xml:id` that a RELAX NG schema takes for plain text, as DocBook does on foreign
    /// elements.
    ForeignId,
    /// A reference to an id, which the schema requires to exist.
    Link,
    /// A reference to an id that no validator checks: `xlink:href="#id"`, LinuxDoc's `<ref>`.
    SoftLink,
    /// A reference to an id that is renamed with it, but not checked: an `xpointer`, a link in
    /// excluded text.
    UncheckedLink,
    /// A reference to a general entity, or its name in an ENTITY attribute.
    Entity,
    /// A reference to a parameter entity, in an SGML marked section's keywords.
    ParameterEntity,
    /// What looks like a reference to a general entity, in an ignored marked section.
    IgnoredEntity,
    /// The start of an element that a later DocBook version dropped.
    Obsolete,
    /// The `href` of an XInclude.
    Include,
    /// The `fileref` of an image.
    Image,
    /// Text that is not part of the book: an ignored marked section, or an element that the profile
    /// leaves out.
    Inactive,
    /// An id that an XInclude replaces or removes, as by `set-xml-id`.
    ReplacedId,
    /// The start of an element that links to another document. It has no name.
    Olink,
}

impl NameKind {
    pub fn is_id(self) -> bool {
        matches!(
            self,
            NameKind::Id | NameKind::ExcludedId | NameKind::ForeignId | NameKind::ReplacedId
        )
    }

    pub fn is_link(self) -> bool {
        matches!(self, NameKind::Link | NameKind::SoftLink | NameKind::UncheckedLink)
    }
}

/// Where the characters of a name stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Written {
    Here,
    InEntity(Location),
    /// Put together from references, or supplied by a default.
    Nowhere,
}

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub kind: NameKind,
    pub name: SmolStr,
    pub span: Span,
    pub written: Written,
    /// The start tag that it is in, or [`NO_LINK`].
    pub event: u32,
    /// The file that it names.
    pub target: Option<FileId>,
}

/// The place of a fault, in a form that edits elsewhere leave valid.
#[derive(Clone, Copy, Debug)]
pub(crate) enum At {
    Here(Span),
    /// The start tag of the element at this depth that is open before this event.
    Element {
        depth: u16,
        event: u32,
    },
    /// The XInclude that brought in the chunk.
    Include,
    /// In a file whose change discards this chunk.
    Fixed(Location),
}

/// A diagnostic whose locations are still to be filled in.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub diagnostic: Diagnostic,
    pub at: At,
    pub related: Option<At>,
    /// The missing file that it is about, of which a book says no more than once.
    pub missing: Option<FileId>,
}

/// A reference to an entity that is not declared, but may be by what is out of reach.
#[derive(Clone, Debug)]
pub(crate) struct Undeclared {
    pub name: SmolStr,
    pub at: At,
    pub gap: Arc<Gap>,
}

/// An image's mark, and the `xml:base` attributes around it, the outermost first.
#[derive(Clone)]
pub(crate) struct ImageReference {
    pub mark: Mark,
    pub bases: Vec<String>,
}

/// Where the text goes on after a chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Stay,
    Enter { file: FileId, start: u32 },
    Leave,
}

/// How a chunk differs from the one that was parsed, once transclusion has changed names in it.
#[derive(Clone)]
pub(crate) struct Fixup {
    pub parsed: Arc<Chunk>,
    /// The index of each mark that has a new name, and that name.
    pub names: Vec<(usize, SmolStr)>,
}

#[derive(Clone, Default)]
pub(crate) struct Content {
    pub events: Vec<Event>,
    pub attributes: Vec<AttributeRecord>,
    pub data: String,
    pub marks: Vec<Mark>,
    pub findings: Vec<Finding>,
    /// The images that it names, until their files have been sought.
    pub images: Vec<ImageReference>,
    /// Start tags that this chunk leaves open, outermost first.
    pub unclosed: Vec<u32>,
    /// End tags of elements that started before it, innermost first.
    pub closers: Vec<u32>,
    /// Other files that the result depends on.
    pub dependencies: Vec<FileId>,
    /// Of the documents that it includes.
    pub prologs: Vec<Arc<Prolog>>,
    /// Something could not be included, which may use any entity.
    pub is_incomplete: bool,
    /// What could not be included, and may define ids.
    pub gaps: Vec<Arc<Gap>>,
    pub undeclared: Vec<Undeclared>,
    pub detours: Vec<(Detour, At)>,
    /// The entities that it took from files that the book does not load.
    pub borrowed: Vec<Arc<Entity>>,
    /// The entities that its attributes use through other entities.
    pub nested_entities: BTreeSet<SmolStr>,
    /// The values of its effectivity attributes, each as `name=value`.
    pub choices: Vec<SmolStr>,
    /// The reference or include with which it last asked for another file.
    pub last_inclusion: Option<Span>,
    /// In SGML, its first character that Jade takes only when told to read UTF-8.
    pub wide_character: Option<(u32, char)>,
    /// Its first DocBook 5 element that takes its namespace from outside its entity.
    pub bare_element: Option<At>,
    /// The start tags that have transclusion attributes, in order.
    pub transclusions: Vec<(u32, Transclusion)>,
    pub fixup: Option<Box<Fixup>>,
}

impl Content {
    pub fn depend_on(&mut self, files: impl IntoIterator<Item = FileId>) {
        for file in files {
            if !self.dependencies.contains(&file) {
                self.dependencies.push(file);
            }
        }
    }

    /// Keeps the first place at which each detour was taken.
    pub fn note_detour(&mut self, detour: Detour, at: At) {
        if !self.detours.iter().any(|(known, _)| *known == detour) {
            self.detours.push((detour, at));
        }
    }

    /// Its places that do not count from its own start, those of findings aside. They are in the
    /// texts of entities.
    pub fn places_mut(&mut self) -> impl Iterator<Item = &mut Location> {
        let written = self.marks.iter_mut().filter_map(|mark| match &mut mark.written {
            Written::InEntity(place) => Some(place),
            _ => None,
        });
        let undeclared = self.undeclared.iter_mut().map(|used| &mut used.at);
        let others = undeclared
            .chain(self.detours.iter_mut().map(|(_, at)| at))
            .chain(&mut self.bare_element);
        written.chain(others.filter_map(|at| match at {
            At::Fixed(place) => Some(place),
            _ => None,
        }))
    }

    /// Whether gathering the book's diagnostics must look at it.
    pub fn has_findings(&self) -> bool {
        let is_plain = self.findings.is_empty()
            && self.undeclared.is_empty()
            && self.detours.is_empty()
            && self.prologs.is_empty();
        let has_note = self.wide_character.is_some() || self.bare_element.is_some();
        !is_plain || self.is_incomplete || has_note
    }
}

#[derive(Clone)]
pub(crate) struct Chunk {
    pub entry: Arc<ParseState>,
    pub exit_state: Arc<ParseState>,
    pub content: Content,
}

/// A chunk in its place. It repeats what walks over the whole book need, so that they touch no
/// chunk.
#[derive(Clone)]
pub(crate) struct Slot {
    pub chunk: Arc<Chunk>,
    /// The present text of `file`.
    pub source: Arc<Source>,
    /// Stays the same while slots move.
    pub id: u32,
    pub file: FileId,
    pub start: u32,
    pub end: u32,
    /// How many bytes past `end` the parser looked.
    pub lookahead: u32,
    /// The memory that it takes.
    pub weight: u32,
    /// The number of findings, plus the work that it took to recover from them.
    pub recovery_cost: u32,
    pub entry_depth: u16,
    pub least_depth: u16,
    pub exit: Exit,
    pub has_findings: bool,
    /// It holds places in declarations, or stops inside an entity's text.
    pub has_declared_places: bool,
    pub dirty: bool,
}

impl Slot {
    /// Whether it is of a part of a file that a pointer has selected.
    pub fn is_excerpt(&self) -> bool {
        let innermost = self.chunk.entry.targets().next();
        innermost.is_some_and(|target| target.arrival == state::Arrival::Excerpt)
    }

    /// The chunk's content, while no snapshot shares it.
    pub fn content_mut(&mut self) -> Option<&mut Content> {
        Arc::get_mut(&mut self.chunk).map(|chunk| &mut chunk.content)
    }

    /// The name or text of one of its events.
    #[inline]
    pub fn data(&self, event: &Event) -> &str {
        let (text, start) = match event.flags & flag::IN_SOURCE {
            0 => (&self.chunk.content.data, 0),
            _ => (&self.source.text, self.start),
        };
        event.data.shifted(start).of(text)
    }

    /// Puts on a stack of files and offsets the places where the text goes on after this chunk.
    #[inline]
    pub fn push_next(&self, inputs: &mut Vec<(FileId, u32)>) {
        match self.exit {
            Exit::Stay => inputs.push((self.file, self.end)),
            Exit::Enter { file, start } => inputs.extend([(self.file, self.end), (file, start)]),
            Exit::Leave => {}
        }
    }
}
