//! Files and folders, one level at a time.

use book::EntryKind;
use grammar::Value;
use markup::Span;
use percent_encoding::percent_decode_str;

use super::{Completions, Item, ItemKind, best_matches};
use crate::insertion::Insertion;
use crate::parsed::Parsed;

/// The files that come first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preferred {
    Images,
    Texts,
}

pub fn entries(
    parsed: &Parsed<'_>,
    value: &Value,
    offset: usize,
    preferred: Preferred,
) -> Completions {
    let typed = &parsed.text[value.span.start as usize..offset];
    let (folder, stem) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let after = parsed.text[offset..value.span.end as usize].split('/').next().unwrap_or_default();
    let span = Span::new(offset - stem.len(), offset + after.len());
    let listed =
        parsed.book.list_folder(parsed.file, &percent_decode_str(folder).decode_utf8_lossy());
    let own = parsed.book.path(parsed.file);
    let entries = listed
        .iter()
        .filter(|(path, kind)| *kind != EntryKind::Other && **path != *own)
        .filter_map(|(path, kind)| {
            let name = path.file_name()?.to_str().filter(|name| !name.starts_with('.'))?;
            let is_image = path.extension().is_some_and(|found| {
                book::IMAGE_EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known))
            });
            Some((
                name,
                (
                    *kind == EntryKind::File && is_image != (preferred == Preferred::Images),
                    *kind == EntryKind::Folder,
                ),
            ))
        });
    let (found, incomplete) = best_matches(stem, entries, |rank| *rank);
    let item = |(name, (_, is_folder)): (&str, (bool, bool))| {
        // SGML's system identifiers are plain file names.
        let mut text = Insertion::of(&if parsed.is_sgml() {
            name.to_owned()
        } else {
            book::escape_path(name)
        });
        text.push(if is_folder && span.end == value.span.end { "/" } else { "" });
        Item {
            text,
            ..Item::new(if is_folder { ItemKind::Folder } else { ItemKind::File }, name, span)
        }
    };
    Completions { items: found.into_iter().map(item).collect(), incomplete }
}
