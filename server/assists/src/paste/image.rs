//! An image goes where the book keeps its others, and is named as they are.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::{Dialect, IMAGE_EXTENSIONS, NameKind, Node, Occurrence, normalize};
use markup::wording::capitalized;
use vocabulary::Trait;

use super::Refusal;
use super::draft::{Draft, Flow};
use super::placement::holder;
use crate::ids;
use crate::moved_files::relative_reference;
use crate::site::Site;

/// For a book with no image yet. The first is made if none exists.
const USUAL_FOLDERS: [&str; 5] = ["images", "figures", "img", "graphics", "media"];
/// The names that clipboards and cameras give say nothing of the picture.
const GENERIC_NAMES: [&str; 6] = ["image", "img", "clipboard", "pasted", "screenshot", "untitled"];
const MAX_EXAMPLES: usize = 100;

pub(super) fn is_image(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    IMAGE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// How the book stores and names images.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Habit {
    folder: PathBuf,
    /// What a reference from the file that is being edited has before the image's name.
    prefix: String,
    omits_extension: bool,
}

impl Habit {
    fn reference(&self, path: &Path) -> String {
        let name = if self.omits_extension { path.with_extension("") } else { path.to_owned() };
        format!("{}{}", self.prefix, relative_reference(&name, &name))
    }

    fn from_base(site: &Site<'_>, folder: PathBuf) -> Habit {
        let reference = relative_reference(&base_file(site), &folder.join("image"));
        Habit { folder, prefix: folder_part(&reference).to_owned(), omits_extension: false }
    }
}

fn folder_part(reference: &str) -> &str {
    &reference[..reference.rfind('/').map_or(0, |slash| slash + 1)]
}

/// The file from whose folder a build reads references here: XInclude gives each its own base.
pub(super) fn base_file(site: &Site<'_>) -> Arc<Path> {
    let book = site.book;
    let includes_it =
        |found: Occurrence<'_>| found.kind == NameKind::Include && found.target == Some(site.file);
    book.path(if book.occurrences().any(includes_it) { site.file } else { book.main_file() })
}

/// How much an example tells of where a new image belongs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// Its file is not there, so its folder is a guess.
    Missing,
    OtherFormat,
    /// Some books have a folder for each format.
    SameFormat,
}

fn habit_of(
    site: &Site<'_>,
    base: &Path,
    new: &Path,
    example: Occurrence<'_>,
) -> Option<(Likeness, Habit)> {
    let book = site.book;
    let (likeness, path) = match book.find_image(example.element?, example.name) {
        Ok(file) if book.path(file).extension() == new.extension() => {
            (Likeness::SameFormat, book.path(file))
        }
        Ok(file) => (Likeness::OtherFormat, book.path(file)),
        Err(_) => {
            (Likeness::Missing, book.path(book.locate(book.file_id(base), example.name).ok()?))
        }
    };
    let folder = path.parent()?.to_owned();
    let mut prefix = folder_part(example.name).to_owned();
    // A search path needs no change, but a path from another file does.
    let is_from_its_file = normalize(&book.path(example.location.file).with_file_name(&prefix))
        .components()
        .eq(folder.components());
    if example.location.file != site.file && is_from_its_file {
        prefix = folder_part(&relative_reference(base, &path)).to_owned();
    }
    let omits_extension = Path::new(example.name).extension().is_none();
    Some((likeness, Habit { folder, prefix, omits_extension }))
}

fn habit(site: &Site<'_>, new: &Path) -> Habit {
    let book = site.book;
    let base = base_file(site);
    let commonest = |found: &mut dyn Iterator<Item = Occurrence<'_>>| {
        let images = found.filter(|found| found.kind == NameKind::Image).take(MAX_EXAMPLES);
        let mut counts = BTreeMap::new();
        for habit in images.filter_map(|example| habit_of(site, &base, new, example)) {
            *counts.entry(habit).or_insert(0) += 1;
        }
        let best = counts.into_iter().max_by_key(|&((likeness, _), count)| (likeness, count));
        best.map(|((_, habit), _)| habit)
    };
    let learnt = commonest(&mut book.occurrences_in(site.file));
    learnt.or_else(|| commonest(&mut book.occurrences())).unwrap_or_else(|| {
        let main = book.path(book.main_file());
        let mut folders = USUAL_FOLDERS.iter().map(|name| main.with_file_name(name));
        let existing = folders.find(|folder| book.stamp(book.file_id(folder)).is_some());
        Habit::from_base(site, existing.unwrap_or_else(|| main.with_file_name(USUAL_FOLDERS[0])))
    })
}

/// The words of a file's name, if it has a meaningful one.
fn words_of(path: &Path) -> Option<String> {
    let stem = path.file_stem()?.to_string_lossy();
    let first_word = stem.split(|c: char| !c.is_alphabetic()).next()?.to_lowercase();
    (!GENERIC_NAMES.contains(&first_word.as_str())).then(|| stem.replace(['-', '_'], " "))
}

/// An image that the book may read already stays where it is.
pub(super) fn of_file<'a>(site: &'a Site<'a>, path: &Path) -> Result<Vec<Draft<'a>>, Refusal> {
    if site.book.read_bytes(site.book.file_id(path)).is_err() {
        return of_new(site, path);
    }
    let usual = habit(site, path);
    let folder = path.parent().unwrap_or(path);
    let habit = if usual.folder == folder { usual } else { Habit::from_base(site, folder.into()) };
    Ok(drafts(site, &habit.reference(path), words_of(path)))
}

pub(super) fn of_new<'a>(site: &'a Site<'a>, name: &Path) -> Result<Vec<Draft<'a>>, Refusal> {
    if !is_image(name) {
        return Err(Refusal::NotAnImage);
    }
    let book = site.book;
    let habit = habit(site, name);
    let words = words_of(name);
    let base = ids::slug(&words.clone().unwrap_or_else(|| section_name(site)), "image");
    // Another format of the same name would be taken for a twin of this image.
    let is_free = |stem: &str| {
        let path = |extension| habit.folder.join(format!("{stem}.{extension}"));
        IMAGE_EXTENSIONS.iter().all(|extension| !book.exists(book.file_id(&path(extension))))
    };
    let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
    let path = habit.folder.join(ids::numbered(&base, is_free)).with_extension(extension);
    let mut drafts = drafts(site, &habit.reference(&path), words);
    drafts.iter_mut().for_each(|draft| draft.save_as = Some(path.clone()));
    Ok(drafts)
}

fn section_name(site: &Site<'_>) -> String {
    let mut around = std::iter::successors(holder(site), |element| element.parent());
    let section = around.find(|element| element.division().is_some());
    let title = || section?.title().map(Node::plain_text);
    section.and_then(Node::id).map(str::to_owned).or_else(title).unwrap_or_default()
}

/// With words after it in the same paragraph, or in a title.
fn is_in_running_text(site: &Site<'_>) -> bool {
    let before = site.text()[..site.start].trim_ascii_end();
    let after = site.text()[site.end..].trim_ascii_start();
    let ends_sentence = before.ends_with(['.', ':', '!', '?', '>', '。']);
    let is_amid_words = !after.starts_with('<') && !ends_sentence;
    holder(site).is_some_and(|element| {
        let is_at_end = site.end_tag_of(element).is_some_and(|tag| tag.start == site.end);
        is_amid_words || (element.has_trait(Trait::Title) && !is_at_end) || element.is("entry")
    })
}

fn drafts<'a>(site: &'a Site<'a>, reference: &str, words: Option<String>) -> Vec<Draft<'a>> {
    let title = capitalized(&words.unwrap_or_default());
    if site.book.dialect() == Dialect::LinuxDoc {
        return vec![linuxdoc_figure(site, reference, &title)];
    }
    let image = Image { site, reference };
    let mut drafts = Vec::new();
    let parent = holder(site).map_or("", Node::name);
    if parent.ends_with("mediaobject") {
        drafts.push(image.alone(Flow::Block, |draft| image.object(draft, 0)));
    } else if parent.ends_with("figure") || parent == "screenshot" {
        drafts.push(image.alone(Flow::Block, |draft| image.media(draft, "mediaobject", 0)));
    } else if is_in_running_text(site) {
        drafts.push(image.alone(Flow::Inline, |draft| image.media(draft, "inlinemediaobject", 0)));
    }
    if site.book.element_named("mediaobject").is_none() && site.book.validator().is_some() {
        drafts.push(image.figure(&title, |draft| image.data(draft, "graphic")));
    } else {
        drafts.push(image.figure(&title, |draft| image.media(draft, "mediaobject", 1)));
        drafts.push(image.alone(Flow::Block, |draft| image.media(draft, "mediaobject", 0)));
    }
    drafts
}

struct Image<'a, 'r> {
    site: &'a Site<'a>,
    reference: &'r str,
}

impl<'a> Image<'a, '_> {
    fn alone(&self, flow: Flow, write: impl FnOnce(&mut Draft<'a>)) -> Draft<'a> {
        let mut draft = Draft::new(self.site, "Insert Image", flow);
        write(&mut draft);
        draft
    }

    fn figure(&self, title: &str, write: impl FnOnce(&mut Draft<'a>)) -> Draft<'a> {
        let mut draft = Draft::new(self.site, "Insert Figure", Flow::Block);
        draft.start("figure", &[]).line(1);
        draft.start("title", &[]).placeholder(title).end("title").line(1);
        write(&mut draft);
        draft.line(0).end("figure");
        draft
    }

    fn media(&self, draft: &mut Draft<'a>, name: &str, depth: usize) {
        draft.start(name, &[]).line(depth + 1);
        self.object(draft, depth + 1);
        draft.line(depth).end(name);
    }

    fn object(&self, draft: &mut Draft<'a>, depth: usize) {
        draft.start("imageobject", &[]).line(depth + 1);
        self.data(draft, "imagedata");
        draft.line(depth).end("imageobject");
    }

    fn data(&self, draft: &mut Draft<'a>, name: &str) {
        draft.empty(name, &[("fileref", self.reference)]);
    }
}

fn linuxdoc_figure<'a>(site: &'a Site<'a>, reference: &str, title: &str) -> Draft<'a> {
    let mut draft = Draft::new(site, "Insert Figure", Flow::Block);
    // The DTD wants a drawing for print, and `absent` is its word for none.
    draft.start("figure", &[]).line(0).empty("eps", &[("file", "absent")]).line(0);
    draft.empty("img", &[("src", reference)]).line(0);
    draft.start("caption", &[]).placeholder(title).end("caption").line(0).end("figure");
    draft
}
