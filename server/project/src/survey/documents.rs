//! The documents of a repository, as `olink` names them, and the files that each is made of.

use std::path::{Path, PathBuf};

use files::{file_name, normalize};
use markup::{Span, chars};
use memchr::memmem;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use vocabulary::{Family, Trait};

use super::ids::{FileIds, Ids};
use super::scan::{Definition, for_each_tag};
use crate::head;
use crate::shape::Shape;

/// A main file of such a name says nothing of its book, whose folder does.
const GENERIC_STEMS: [&str; 4] = ["book", "article", "index", "main"];

/// What one file says of the documents around it.
#[derive(Default)]
pub(super) struct Structure {
    is_whole: bool,
    /// The files that it includes, or declares as entities.
    included: Vec<PathBuf>,
    /// In a target database, each `targetdoc` and the folder that its data comes from.
    listed: Vec<(SmolStr, Option<PathBuf>)>,
    pub has_olinks: bool,
}

impl Structure {
    pub fn of(path: &Path, text: &str) -> Option<Box<Structure>> {
        let has = |word: &str| memmem::find(text.as_bytes(), word.as_bytes()).is_some();
        let beside = |reference: &str| normalize(&path.with_file_name(reference));
        let entities = file_entities(text);
        let mut structure = Structure {
            is_whole: Shape::of(text, path) == Shape::Whole,
            included: entities.iter().map(|(_, reference)| beside(reference)).collect(),
            listed: Vec::new(),
            has_olinks: has("olink") || has("OLINK"),
        };
        if has(":include") || has("<targetset") {
            for_each_tag(text, |tag| match tag.name.of(text) {
                "document" if let Some(name) = tag.value(text, "targetdoc") => {
                    let data = data_file(&text[tag.end..], &entities).map(beside);
                    let folder = data.and_then(|file| Some(file.parent()?.to_owned()));
                    structure.listed.push((name.of(text).into(), folder));
                }
                name if name.ends_with(":include") => {
                    let href = tag.value(text, "href").filter(|href| !href.is_empty());
                    structure.included.extend(href.map(|href| beside(href.of(text))));
                }
                _ => {}
            });
        }
        let says_nothing = !structure.is_whole
            && !structure.has_olinks
            && structure.included.is_empty()
            && structure.listed.is_empty();
        (!says_nothing).then(|| Box::new(structure))
    }
}

/// The name and system identifier of each external entity that a text declares.
fn file_entities(text: &str) -> Vec<(&str, &str)> {
    let starts =
        ["<!ENTITY", "<!entity"].into_iter().flat_map(|it| memmem::find_iter(text.as_bytes(), it));
    let entity = |at: usize| {
        let declaration = &text[at..head::declaration_end(text, at)];
        let mut words = declaration.split_ascii_whitespace().skip(1).filter(|word| *word != "%");
        let name = words.next()?;
        let literals_before = match words.next()?.to_ascii_uppercase().as_str() {
            "SYSTEM" => 0,
            "PUBLIC" => 1,
            _ => return None,
        };
        Some((name, declaration.split(['"', '\'']).skip(1).step_by(2).nth(literals_before)?))
    };
    starts.filter_map(entity).collect()
}

/// The file that the content of a target database's `document` comes from.
fn data_file<'a>(content: &'a str, entities: &[(&str, &'a str)]) -> Option<&'a str> {
    let content = content.split("</document").next()?.trim_start();
    match content.strip_prefix('&') {
        Some(rest) => {
            let name = &rest[..chars::name_end(rest, 0)];
            entities.iter().find(|(known, _)| *known == name).map(|(_, file)| *file)
        }
        None => content.split_once("href=")?.1.split(['"', '\'']).nth(1),
    }
}

/// The `targetdoc` and `targetptr` of each olink in a text.
pub fn olink_mentions(text: &str) -> Vec<(Span, Option<Span>)> {
    let mut found = Vec::new();
    for_each_tag(text, |tag| {
        let role = tag.value(text, "xlink:role").map(|role| role.of(text));
        if let Some(document) = tag.value(text, "targetdoc") {
            found.push((document, tag.value(text, "targetptr")));
        } else if let Some(href) = tag.value(text, "xlink:href")
            && role == Some(vocabulary::OLINK_ROLE)
        {
            found.push(match href.of(text).find('#').map(|at| href.start + at as u32) {
                Some(hash) => (Span { end: hash, ..href }, Some(Span { start: hash + 1, ..href })),
                None => (href, None),
            });
        }
    });
    found
}

/// A book or an article that another may link to.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Document<'a> {
    /// `None` if a target database lists it, and its source is not in the repository.
    pub main: Option<&'a Path>,
    /// Its root, if that has an id.
    pub root: Option<&'a Definition>,
}

/// The ids of one document.
#[non_exhaustive]
pub struct Targets<'a> {
    files: Vec<&'a FileIds>,
    /// It names a file that is not there, which may be built or be found by a catalog.
    pub is_incomplete: bool,
}

impl<'a> Targets<'a> {
    pub fn definitions(&self) -> impl Iterator<Item = (&'a Path, &'a Definition)> {
        self.files.iter().flat_map(|&file| file.definitions.iter().map(|it| (&*file.path, it)))
    }

    pub fn has_file(&self, path: &Path) -> bool {
        self.files.iter().any(|file| file.path == path)
    }
}

fn is_publishable(definition: &Definition) -> bool {
    let traits = Family::DocBook.traits(&definition.element.to_ascii_lowercase());
    traits.has(Trait::Document) || traits.has(Trait::RefEntry)
}

fn is_whole(file: &&FileIds) -> bool {
    file.structure.as_ref().is_some_and(|structure| structure.is_whole)
}

fn root_of(file: &FileIds) -> Option<&Definition> {
    file.definitions.first().filter(|first| is_publishable(first))
}

fn document_in(file: &FileIds) -> Document<'_> {
    Document { main: Some(&file.path), root: root_of(file) }
}

/// What a document goes by when its root has no id.
fn name_by_path(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    match path.parent() {
        Some(folder) if GENERIC_STEMS.contains(&&*stem) => file_name(folder).into_owned(),
        _ => stem.into_owned(),
    }
}

impl Ids {
    fn listed(&self) -> impl Iterator<Item = &(SmolStr, Option<PathBuf>)> {
        self.files().filter_map(|file| file.structure.as_deref()).flat_map(|it| &it.listed)
    }

    /// The document that a `targetdoc` names: by its root's id, a target database, or its path.
    pub fn document(&self, name: &str) -> Option<Document<'_>> {
        let by_id = self.definitions_of(name).into_iter().find(|(_, it)| is_publishable(it));
        if let Some((path, root)) = by_id {
            return Some(Document { main: Some(path), root: Some(root) });
        }
        let entry = self.listed().find(|(listed, _)| listed == name);
        let folder = entry.and_then(|(_, folder)| folder.as_deref());
        let whole = || self.files().filter(is_whole);
        let beside_data: Vec<_> = whole().filter(|file| file.path.parent() == folder).collect();
        let found = match beside_data[..] {
            [only] => Some(only),
            _ => whole().find(|file| name_by_path(&file.path).eq_ignore_ascii_case(name)),
        };
        found.map(document_in).or(entry.map(|_| Document { main: None, root: None }))
    }

    /// The names that `document` knows, the customary one of each document.
    pub fn document_names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.listed().map(|(name, _)| name.to_string()).collect();
        let listed: Vec<_> = names.iter().filter_map(|name| self.document(name)?.main).collect();
        for file in self.files().filter(|file| is_whole(file) && !listed.contains(&&*file.path)) {
            names.push(
                root_of(file).map_or_else(|| name_by_path(&file.path), |it| it.id.to_string()),
            );
        }
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The ids in a main file and in all that it includes.
    pub fn targets<'a>(&'a self, main: &'a Path) -> Targets<'a> {
        let mut targets = Targets { files: Vec::new(), is_incomplete: false };
        let mut seen = FxHashSet::from_iter([main]);
        let mut waiting = vec![main];
        while let Some(path) = waiting.pop() {
            let Some(file) = self.file(path) else {
                targets.is_incomplete |= files::is_markup_name(path);
                continue;
            };
            targets.files.push(file);
            let included = file.structure.iter().flat_map(|it| it.included.iter().rev());
            waiting.extend(included.map(PathBuf::as_path).filter(|path| seen.insert(path)));
        }
        targets
    }

    /// The files that may hold an olink.
    pub fn paths_with_olinks(&self) -> impl Iterator<Item = &Path> {
        let has_olinks = |file: &&FileIds| file.structure.as_ref().is_some_and(|it| it.has_olinks);
        self.files().filter(has_olinks).map(|file| file.path.as_path())
    }
}
