//! The part of a file's text that can name other files.

use std::borrow::Cow;
use std::hash::Hasher;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use files::{file_name, normalize};
use markup::chars;
use memchr::memmem::{self, Finder};
use rustc_hash::FxHasher;

use crate::head;
use crate::shape::Shape;

const ESCAPED: &percent_encoding::AsciiSet = &percent_encoding::CONTROLS.add(b' ');

/// What may stand before or after a file's name in a reference.
fn is_around_names(byte: &u8) -> bool {
    matches!(byte, b'/' | b'\\' | b'"' | b'\'' | b'#' | b'\n' | b'<' | b'>')
}

const DECLARATIONS: [&str; 5] = ["<!ENTITY", "<!entity", "<!Entity", "<!DOCTYPE", "<!doctype"];
static DECLARATION_START: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("<!"));
/// Ends both `xi:include` and XInclude's namespace.
static INCLUDE: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("nclude"));
static RESOURCE: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("resource"));

/// The hashes of a file's name, as it is and as in a URL.
pub(crate) fn name_hashes(path: &Path) -> Vec<u64> {
    let name = file_name(path);
    let last_piece = name.as_bytes().rsplit(is_around_names).next().unwrap_or_default();
    let escaped = percent_encoding::percent_encode(last_piece, ESCAPED).to_string();
    let mut hashes = vec![hash_in_any_case(last_piece), hash_in_any_case(escaped.as_bytes())];
    hashes.dedup();
    hashes
}

fn hash_in_any_case(name: &[u8]) -> u64 {
    let lower: Cow<'_, [u8]> = if name.is_ascii() {
        name.into()
    } else {
        String::from_utf8_lossy(name).to_lowercase().into_bytes().into()
    };
    let mut hasher = FxHasher::default();
    lower.iter().for_each(|byte| hasher.write_u8(byte.to_ascii_lowercase()));
    hasher.finish()
}

/// A file that could include another.
#[derive(PartialEq)]
pub(crate) struct Digest {
    pub path: PathBuf,
    pub shape: Shape,
    /// It has XIncludes or an assembly's resources, which can bring in a file that has a DOCTYPE.
    pub includes_documents: bool,
    references: String,
    /// The sorted hashes of all in `references` that could be a file's name.
    names: Vec<u64>,
}

impl Digest {
    /// `None` if the text names no file.
    pub fn of(path: &Path, text: &str) -> Option<Digest> {
        let includes_documents = has_xinclude(text) || has_resource(text);
        let declares = || {
            let is_declaration = |at| DECLARATIONS.iter().any(|it| text[at..].starts_with(it));
            DECLARATION_START.find_iter(text.as_bytes()).any(is_declaration)
        };
        let references = (includes_documents || declares())
            .then(|| references(text))
            .filter(|kept| !kept.is_empty())?;
        let pieces = references.as_bytes().split(is_around_names);
        let mut names: Vec<u64> = pieces.map(hash_in_any_case).collect();
        names.sort_unstable();
        names.dedup();
        Some(Digest {
            path: path.to_owned(),
            shape: Shape::of(text, path),
            includes_documents,
            references,
            names,
        })
    }

    /// A quick test of a file's [`name_hashes`], without which it neither mentions nor spells it.
    pub fn may_name(&self, hashes: &[u64]) -> bool {
        hashes.iter().any(|hash| self.names.binary_search(hash).is_ok())
    }

    /// All the hashes that pass `may_name`.
    pub fn name_hashes(&self) -> &[u64] {
        &self.names
    }

    /// Whether it has a quoted reference that may lead to `target`.
    pub fn mentions(&self, target: &Path) -> bool {
        target != self.path && mentions(&self.references, &self.path, target)
    }

    /// As `mentions`, for a disk on which names ignore case.
    pub fn mentions_in_any_case(&self, target: &Path) -> bool {
        let folded = |path: &Path| PathBuf::from(path.to_string_lossy().to_lowercase());
        target != self.path
            && mentions(&self.references.to_lowercase(), &folded(&self.path), &folded(target))
    }

    pub fn declares_entity(&self, name: &str) -> bool {
        self.references
            .split("<!ENTITY")
            .skip(1)
            .any(|rest| rest.split_whitespace().next() == Some(name))
    }

    /// Whether it has a reference to a file of this name, in whatever folder.
    pub fn spells(&self, target: &Path) -> bool {
        let name = file_name(target);
        let text = &self.references;
        let is_whole = |(at, _): (usize, &str)| {
            text[..at].ends_with(['/', '"', '\''])
                && text[at + name.len()..].starts_with(['"', '\''])
        };
        target != self.path && text.match_indices(&*name).any(is_whole)
    }
}

fn has_xinclude(text: &str) -> bool {
    let is_sign = |at: usize| text[..at].ends_with(":i") || text[..at].ends_with("/XI");
    INCLUDE.find_iter(text.as_bytes()).any(is_sign)
}

/// Whether there is the start tag of an assembly's `resource`.
fn has_resource(text: &str) -> bool {
    let is_tag = |at: usize| {
        let after = text.as_bytes().get(at + RESOURCE.needle().len());
        text[..at].ends_with(['<', ':']) && after.copied().is_some_and(chars::is_space)
    };
    RESOURCE.find_iter(text.as_bytes()).any(is_tag)
}

/// The declarations, and each `href` or `xml:base` with the rest of its tag, one a line.
fn references(text: &str) -> String {
    let mut kept = String::new();
    let tag_end =
        |text: &str, at: usize| text[at..].find('>').map_or(text.len(), |length| at + length);
    let kinds = [
        ("<!", head::declaration_end as fn(&str, usize) -> usize),
        ("href", tag_end),
        ("xml:base", tag_end),
    ];
    for (opening, end_of) in kinds {
        let mut end = 0;
        for at in memmem::find_iter(text.as_bytes(), opening) {
            let is_link = opening == "href" && text[..at].ends_with(':');
            if at >= end && !is_link && !text[at + opening.len()..].starts_with(['-', '[']) {
                end = end_of(text, at);
                kept.extend([&text[at..end], "\n"]);
            }
        }
    }
    kept
}

/// Whether `text`, from the file `from`, has a quoted reference that may lead to `target`.
fn mentions(text: &str, from: &Path, target: &Path) -> bool {
    let name = file_name(target);
    let escaped = percent_encoding::utf8_percent_encode(&name, ESCAPED).to_string();
    let leads_there = |at: usize, name: &str| {
        let start = text[..at].rfind(['"', '\'', '\n', '<', '>']).map_or(0, |quote| quote + 1);
        let reference = &text[start..at + name.len()];
        let plain = percent_encoding::percent_decode_str(reference).decode_utf8_lossy();
        let exact = [reference, &plain]
            .iter()
            .any(|reference| normalize(&from.with_file_name(reference)) == target);
        // A catalog or an `xml:base` may send a URL or a bare name anywhere.
        let redirected = || {
            reference.contains("://")
                || (start == at
                    && text[..at].trim_end_matches(['"', '\'']).trim_end().ends_with(['"', '\'']))
                || text.contains("xml:base")
        };
        text[at + name.len()..].starts_with(['"', '\'', '#'])
            && (exact || (text[..at].ends_with(['/', '"', '\'']) && redirected()))
    };
    [&*name, &escaped].iter().any(|name| {
        memmem::find_iter(text.as_bytes(), name.as_bytes()).any(|at| leads_there(at, name))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_test_passes_each_spelling_of_a_name() {
        let text = r#"<a><xi:include href="x/It's.xml"/><xi:include href="caf%C3%A9%201.xml#b"/>"#;
        let digest = Digest::of(Path::new("/doc/book.xml"), text).unwrap();
        let may_name = |name| digest.may_name(&name_hashes(Path::new(name)));
        assert!(may_name("/doc/x/it's.xml") && may_name("/doc/café 1.xml"));
        assert!(!may_name("/doc/café.xml"));
    }

    #[test]
    fn documents_are_included_by_tags_and_not_by_words() {
        for (tag, expected) in [
            ("<xi:include href='a.xml'/>", true),
            ("<include xmlns='http://www.w3.org/2001/XInclude' href='a.xml'/>", true),
            ("<resource href='a.xml'/>", true),
            ("<db:resource\n href='a.xml'/>", true),
            ("<a href='a.xml'>Include a resource here</a>", false),
        ] {
            let digest = Digest::of(Path::new("/book.xml"), tag);
            assert_eq!(digest.is_some_and(|it| it.includes_documents), expected, "{tag}");
        }
    }

    #[test]
    fn a_name_in_another_case_is_a_mention_only_where_case_is_ignored() {
        let text = "<!DOCTYPE book [<!ENTITY one SYSTEM 'Parts/One.XML'>]><book/>";
        let digest = Digest::of(Path::new("/Doc/book.xml"), text).unwrap();
        let target = Path::new("/Doc/parts/one.xml");
        assert!(digest.mentions_in_any_case(target) && !digest.mentions(target));
        assert!(!digest.mentions_in_any_case(Path::new("/Doc/parts/two.xml")));
    }
}
