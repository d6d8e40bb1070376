//! A translation that is kept as a copy of the original's tree: what it lacks, and what it has over.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::Disk;
use markup::{Source, chars, xml};
use rustc_hash::FxHashSet;

use crate::language;

/// The files of one tree, by their paths from its top.
pub type Tree = BTreeMap<PathBuf, Arc<Source>>;

/// Which tree alone has something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Original,
    Translation,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Difference {
    /// From the top of either tree.
    pub file: PathBuf,
    pub only_in: Side,
    /// The line and the name of an id. `None` if it is the whole file.
    pub id: Option<(usize, String)>,
}

/// The ids in a file of XML or SGML, with their offsets. It is not parsed, since a translation that
/// lacks files is seldom a whole book.
fn ids(text: &str) -> Vec<(usize, &str)> {
    let mut ids = Vec::new();
    let mut attributes = Vec::new();
    let mut at = 0;
    while let Some(start) = text[at..].find('<').map(|length| at + length) {
        let past = |closer: &str| text[start..].find(closer).map_or(text.len(), |it| start + it);
        at = if text[start..].starts_with("<!--") {
            past("-->")
        } else if text[start..].starts_with("<![CDATA[") {
            past("]]>")
        } else if chars::starts_name(text, start + 1) {
            let tag = xml::start_tag(text, start, &mut attributes, &mut Vec::new());
            let is_id = |name: &str| name.eq_ignore_ascii_case("id") || name == "xml:id";
            let own = attributes.iter().filter(|it| is_id(it.name.of(text)));
            ids.extend(own.map(|it| (start, it.value.of(text).trim())));
            tag.end
        } else {
            start + 1
        };
    }
    ids
}

/// What only `own` has. An id that has moved to another file of its folder is no difference.
fn only_in(side: Side, own: &Tree, other: &Tree) -> Vec<Difference> {
    let folded = |path: &Path, id: &str| {
        let is_sgml = path.extension().is_some_and(|it| it == "sgml" || it == "sgm");
        (path.with_file_name(""), if is_sgml { id.to_lowercase() } else { id.to_owned() })
    };
    let mut theirs = FxHashSet::default();
    for (path, source) in other {
        theirs.extend(ids(&source.text).into_iter().map(|(_, id)| folded(path, id)));
    }
    let mut found = Vec::new();
    for (path, source) in own {
        let difference = |id| Difference { file: path.clone(), only_in: side, id };
        if !other.contains_key(path) {
            found.push(difference(None));
            continue;
        }
        let lacking =
            ids(&source.text).into_iter().filter(|(_, id)| !theirs.contains(&folded(path, id)));
        found.extend(
            lacking
                .map(|(at, id)| difference(Some((source.lines().line_of(at) + 1, id.to_owned())))),
        );
    }
    found
}

/// Sorted by file. The ids of a file that one tree lacks are not listed.
pub fn compare(original: &Tree, translation: &Tree) -> Vec<Difference> {
    let mut all = only_in(Side::Original, original, translation);
    all.extend(only_in(Side::Translation, translation, original));
    all.sort();
    all
}

/// What stands in an English or `C` folder at the place of a translated file or folder.
pub fn original_of(translated: &Path, disk: &dyn Disk) -> Option<PathBuf> {
    translated.ancestors().find_map(|own| {
        let below = translated.strip_prefix(own).ok()?;
        let siblings = disk.list(own.parent()?).into_iter().map(|(path, _)| path);
        let originals = siblings.filter(|it| language::is_original(it) && it != own);
        originals.map(|it| book::normalize(&it.join(below))).find(|it| disk.stamp(it).is_some())
    })
}
