//! One note for each way in which files were found or done without, with the setting that makes it
//! explicit.

use markup::wording::{excerpt, listed};
use markup::{Code, Diagnostic, FileId, Location};
use project::{Detour, DetourKind};

use crate::book::Book;

/// How many files a note names.
const SHOWN: usize = 3;

type Wording = fn(&Book, &[&Detour]) -> (Code, String);

pub(super) fn of(book: &Book, detours: &[(&Detour, Location)]) -> Vec<Diagnostic> {
    let mut groups: Vec<(Wording, Location, Vec<&Detour>)> = Vec::new();
    for &(detour, place) in detours.iter().filter(|(detour, _)| !detour.is_configured) {
        let wording: Wording = match detour.kind {
            DetourKind::Template(_) => templates,
            DetourKind::Elsewhere(_) => |book, group| found_elsewhere(book, group, "path"),
            DetourKind::Image(_) => |book, group| found_elsewhere(book, group, "images"),
            DetourKind::Entity(_) => entities,
            DetourKind::NotBuilt(_) => not_built,
            _ => continue,
        };
        let is_alike = |group: &[&Detour]| {
            std::mem::discriminant(&group[0].kind) == std::mem::discriminant(&detour.kind)
        };
        match groups.iter_mut().find(|(_, _, group)| is_alike(group)) {
            Some((_, _, group)) => group.push(detour),
            None => groups.push((wording, place, vec![detour])),
        }
    }
    let note = |(wording, place, group): (Wording, Location, Vec<&Detour>)| {
        let (code, message) = wording(book, &group);
        Diagnostic::new(code, place, message)
    };
    groups.into_iter().map(note).collect()
}

fn names(group: &[&Detour]) -> String {
    listed(group.iter().map(|detour| format!("`{}`", excerpt(&detour.name))).collect(), SHOWN)
}

fn stand_ins(book: &Book, group: &[&Detour]) -> String {
    let shown = |file: FileId| format!("`{}`", book.project_path(&book.path(file)));
    listed(group.iter().filter_map(|detour| detour.stand_in()).map(shown).collect(), SHOWN)
}

/// Each folder is named once.
fn folders(book: &Book, group: &[&Detour]) -> String {
    let folder =
        |file: FileId| Some(format!("`{}/`", book.project_path(book.path(file).parent()?)));
    let mut folders: Vec<_> =
        group.iter().filter_map(|detour| folder(detour.stand_in()?)).collect();
    folders.sort();
    folders.dedup();
    listed(folders, SHOWN)
}

fn by_number<'a>(group: &[&Detour], one: &'a str, many: &'a str) -> &'a str {
    if group.len() == 1 { one } else { many }
}

fn templates(book: &Book, group: &[&Detour]) -> (Code, String) {
    let stand = by_number(group, "stands", "stand");
    let them = by_number(group, "it", "them");
    let templates = stand_ins(book, group);
    let names = names(group);
    (
        Code::StandIn,
        format!(
            "{templates} {stand} in for {names}; to say so, list {them} in the `generated` setting"
        ),
    )
}

/// `setting` is the list of folders that would find them.
fn found_elsewhere(book: &Book, group: &[&Detour], setting: &str) -> (Code, String) {
    let names = names(group);
    let are = by_number(group, "is", "are");
    let folders = folders(book, group);
    (
        Code::StandIn,
        format!(
            "{names} {are} taken from {folders}; to say so, add that to the `{setting}` setting"
        ),
    )
}

fn entities(book: &Book, group: &[&Detour]) -> (Code, String) {
    let first = excerpt(&group[0].name);
    let files = stand_ins(book, group);
    let message = format!(
        "entities that are not declared, such as `{first}`, are taken from {files}; to say so, use \
         the `entities` setting"
    );
    (Code::StandIn, message)
}

fn not_built(_: &Book, group: &[&Detour]) -> (Code, String) {
    let names = names(group);
    let are = by_number(group, "is", "are");
    let them = by_number(group, "it", "them");
    (
        Code::NotBuilt,
        format!("{names} {are} not built yet; to say so, list {them} in the `generated` setting"),
    )
}
