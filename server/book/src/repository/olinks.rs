//! Links between the books of a repository.

use markup::{FileId, Location, Span};
use project::{Document, Ids};

use super::Neighbour;
use crate::book::Book;
use crate::chunk::NameKind;
use crate::tree::Node;

/// What an `olink` names, or an element whose `xlink:role` makes it one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Olink<'a> {
    /// The `targetdoc`, and where it is written. Without one, the link stays in its own book.
    pub document: Option<(&'a str, Location)>,
    /// The `targetptr`. Without one, the link leads to the document's start.
    pub pointer: Option<(&'a str, Location)>,
}

/// Where an olink leads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum OlinkTarget<'a> {
    Here(Node<'a>),
    Elsewhere(Neighbour),
}

impl<'a> Node<'a> {
    pub fn olink(self) -> Option<Olink<'a>> {
        let find = |name: &str| {
            let attribute = self.attributes().find(|it| it.name() == name)?;
            Some((attribute.value(), attribute.value_location()))
        };
        let is_named = |(name, _): &(&str, Location)| !name.is_empty();
        if self.attribute("xlink:role") != Some(vocabulary::OLINK_ROLE) {
            return self.is("olink").then(|| Olink {
                document: find("targetdoc").filter(is_named),
                pointer: find("targetptr").filter(is_named),
            });
        }
        let (href, whole) = find("xlink:href")?;
        let (document, pointer) = href.split_once('#').unwrap_or((href, ""));
        let is_literal = whole.span.len() == href.len();
        let part = |name: &'a str, start: usize| {
            let span = Span::new(start, start + name.len()).shifted(whole.span.start);
            Some((name, if is_literal { Location { span, ..whole } } else { whole }))
                .filter(is_named)
        };
        Some(Olink {
            document: part(document, 0),
            pointer: part(pointer, href.len() - pointer.len()),
        })
    }
}

impl Book {
    pub(crate) fn has_olinks(&self) -> bool {
        !self.index.named(NameKind::Olink, "").is_empty()
    }

    /// `None` while the repository is being indexed, or where nothing may be guessed.
    pub(crate) fn other_documents(&self) -> Option<Ids> {
        self.context.setup.ids(&self.context.library, self.main_file(), self.syntax())
    }

    /// Whether a `targetdoc` names this book, or a book or an article in it.
    pub fn is_own_document(&self, name: &str) -> bool {
        let is_document =
            |node: Node<'_>| node.has_trait(vocabulary::Trait::Document) || node.parent().is_none();
        let main = self.path(self.main_file());
        self.element_by_id(name).is_some_and(is_document)
            || main.file_stem().is_some_and(|stem| stem == name)
    }

    /// `None` if it leads nowhere, or to a document whose source is not at hand.
    pub fn olink_target(&self, link: Olink<'_>) -> Option<OlinkTarget<'_>> {
        let pointer = link.pointer.map(|(id, _)| id);
        let Some((name, _)) = link.document.filter(|(name, _)| !self.is_own_document(name)) else {
            let id = pointer.or(link.document.map(|(name, _)| name))?;
            return self.element_by_id(id).map(OlinkTarget::Here);
        };
        let ids = self.other_documents()?;
        let document = ids.document(name)?;
        let Some(id) = pointer else {
            return self.start_of(name, document).map(OlinkTarget::Elsewhere);
        };
        let targets = ids.targets(document.main?);
        let own = targets.definitions().find(|(_, it)| self.same_id(&it.id, id));
        let anywhere =
            || ids.definitions_of(id).into_iter().next().filter(|_| targets.is_incomplete);
        let (path, definition) = own.or_else(anywhere)?;
        Some(OlinkTarget::Elsewhere(self.neighbour_from(path, definition, &[])))
    }

    fn start_of(&self, name: &str, document: Document<'_>) -> Option<Neighbour> {
        let main = document.main?;
        Some(match document.root {
            Some(root) => self.neighbour_from(main, root, &[]),
            None => Neighbour {
                id: name.to_owned(),
                file: self.file_id(main),
                element: String::new(),
                caption: String::new(),
            },
        })
    }

    /// Each name that a `targetdoc` may have, with its document's title if that is known.
    pub fn olink_documents(&self) -> Vec<(String, String)> {
        let Some(ids) = self.other_documents().or_else(|| self.ids_as_on_disk()) else {
            return Vec::new();
        };
        let with_title = |name: String| {
            let start = ids.document(&name).and_then(|document| self.start_of(&name, document));
            (name, start.map(|start| start.caption).unwrap_or_default())
        };
        ids.document_names().into_iter().map(with_title).collect()
    }

    /// The elements with ids in another document, in the order of its files.
    pub fn olink_targets(&self, document: &str) -> Vec<Neighbour> {
        let ids = self.other_documents().or_else(|| self.ids_as_on_disk());
        let targets = ids.as_ref().and_then(|ids| Some(ids.targets(ids.document(document)?.main?)));
        let definitions = targets.iter().flat_map(|targets| targets.definitions());
        definitions.map(|(path, it)| self.neighbour_from(path, it, &[])).collect()
    }

    /// Where olinks name an id of this book, in it and in the others. It asks the disk, so it is
    /// for rare actions.
    pub fn olinks_to(&self, id: &str) -> Vec<Location> {
        let Some(target) = self.element_by_id(id) else { return Vec::new() };
        let mut found = Vec::new();
        for link in self.olink_elements().filter_map(Node::olink) {
            let stays = link.document.is_none_or(|(name, _)| self.is_own_document(name));
            let names = link.pointer.filter(|_| stays).into_iter().chain(link.document);
            found.extend(names.filter(|(name, _)| stays && self.same_id(name, id)).map(|it| it.1));
        }
        let ids = self.context.setup.top.as_ref().and_then(|_| self.ids_as_on_disk());
        let files = ids.iter().flat_map(Ids::paths_with_olinks).map(|path| self.file_id(path));
        for file in files.filter(|&file| !self.has_content_in(file)) {
            found.extend(self.olinks_in(file, id, target));
        }
        found
    }

    fn olinks_in(&self, file: FileId, id: &str, target: Node<'_>) -> Vec<Location> {
        let Ok(source) = self.read_text(file) else { return Vec::new() };
        let Some(ids) = self.context.setup.ids(&self.context.library, file, self.syntax()) else {
            return Vec::new();
        };
        let path = self.path(target.start_tag().file);
        let leads_here = |document: &Span| {
            let main = ids.document(document.of(&source.text)).and_then(|it| it.main);
            main.is_some_and(|main| ids.targets(main).has_file(&path))
        };
        let is_it = |span: &Span| self.same_id(span.of(&source.text), id);
        let mut found = Vec::new();
        for (document, pointer) in project::olink_mentions(&source.text) {
            let named = [Some(document), pointer].into_iter().flatten().filter(is_it);
            found.extend(
                named.filter(|_| leads_here(&document)).map(|span| Location { file, span }),
            );
        }
        found
    }
}
