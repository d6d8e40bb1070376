//! Entity declarations.

use markup::{FileId, Location, Span};
use smallvec::SmallVec;
use smol_str::SmolStr;

pub(super) const DEFAULT_NAME: &str = "#DEFAULT";

#[derive(Debug)]
pub struct Entity {
    pub name: SmolStr,
    pub parameter: bool,
    pub body: EntityBody,
    /// Of the name in the declaration. `None` if built in.
    pub declared: Option<Location>,
    /// Declared outside the internal subset proper, which matters to `standalone="yes"`.
    pub external_markup: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EntityBody {
    /// Text that is parsed where it is referred to.
    Text(Replacement),
    /// SGML's CDATA and SDATA: characters that stand for themselves.
    Data(String),
    /// SGML's PI.
    Instruction(String),
    File(ExternalId),
    /// Not markup: an image, say.
    Unparsed {
        id: ExternalId,
        notation: SmolStr,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ExternalId {
    pub public: Option<String>,
    pub system: Option<String>,
    /// The file that a relative system identifier starts from.
    pub base: FileId,
}

impl ExternalId {
    /// Whether the identifier speaks of a DTD or a module, and not of a file of entities.
    pub(super) fn may_declare_elements(&self) -> bool {
        let is_class = |public: &str| public.contains("//DTD ") || public.contains("//ELEMENTS ");
        let is_module = |system: &str| system.ends_with(".dtd") || system.ends_with(".mod");
        self.public.as_deref().is_some_and(is_class)
            || self.system.as_deref().is_some_and(is_module)
    }
}

/// An entity's replacement text, and where its pieces were written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Replacement {
    pub text: String,
    /// Each piece that is a plain copy of a file's text: its offset here, and its place there.
    pieces: SmallVec<[(u32, Location); 1]>,
    is_lost: bool,
}

impl Replacement {
    pub(super) fn plain(text: impl Into<String>) -> Replacement {
        Replacement { text: text.into(), ..Replacement::default() }
    }

    pub(super) fn lost() -> Replacement {
        Replacement { is_lost: true, ..Replacement::default() }
    }

    /// Whether it is empty only because its declaration is broken.
    pub fn is_lost(&self) -> bool {
        self.is_lost
    }

    pub(super) fn push(&mut self, text: &str, from: Option<Location>) {
        if let Some(from) = from
            && !text.is_empty()
        {
            self.pieces.push((self.text.len() as u32, from));
        }
        self.text.push_str(text);
    }

    pub(super) fn has_only_moved(
        &self,
        new: &Replacement,
        moved: &dyn Fn(Location) -> Option<Location>,
    ) -> bool {
        let expected = self.pieces.iter().map(|&(offset, from)| (offset, moved(from)));
        let actual = new.pieces.iter().map(|&(offset, from)| (offset, Some(from)));
        self.text == new.text && self.is_lost == new.is_lost && expected.eq(actual)
    }

    /// Where a span of the text is written, if it is written just so.
    pub fn locate(&self, span: Span) -> Option<Location> {
        let index =
            self.pieces.partition_point(|(offset, _)| *offset <= span.start).checked_sub(1)?;
        let (offset, from) = self.pieces[index];
        let span =
            Span { start: span.start - offset, end: span.end - offset }.shifted(from.span.start);
        (span.end <= from.span.end).then_some(Location { file: from.file, span })
    }
}

impl Entity {
    pub(super) fn built_in(name: &str, body: EntityBody) -> Entity {
        Entity { name: name.into(), parameter: false, body, declared: None, external_markup: true }
    }

    /// A general entity that is declared by other means than a DTD.
    /// `written` is where its name and its text stand.
    pub fn with_text(name: &str, text: &str, written: Option<(Location, Location)>) -> Entity {
        let mut replacement = Replacement::default();
        replacement.push(text, written.map(|(_, text)| text));
        let declared = written.map(|(name, _)| name);
        Entity { declared, ..Entity::built_in(name, EntityBody::Text(replacement)) }
    }

    /// The text of an internal entity.
    pub fn text(&self) -> Option<&str> {
        match &self.body {
            EntityBody::Text(replacement) => Some(&replacement.text),
            EntityBody::Data(text) => Some(text),
            _ => None,
        }
    }

    pub fn external_id(&self) -> Option<&ExternalId> {
        match &self.body {
            EntityBody::File(id) | EntityBody::Unparsed { id, .. } => Some(id),
            _ => None,
        }
    }
}
