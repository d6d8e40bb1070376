//! Catalogs, XML and TR9401, as one list of entries, and resolution by OASIS XML Catalogs 1.1,
//! section 7.

mod tr9401;
mod xml;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use markup::{Diagnostic, Source, chars};
use schema::dtd::Wanted;

use files::Address;

pub(crate) use tr9401::storage_object;

/// What an entry is matched against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Key {
    System,
    Public,
    Uri,
    Doctype,
    Entity,
    Parameter,
    /// `SGMLDECL`, whose pattern is empty.
    Declaration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rule {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
}

#[derive(Debug)]
struct Entry {
    key: Key,
    rule: Rule,
    pattern: String,
    base: Arc<Address>,
    target: String,
    /// The entry applies even where a system identifier is given.
    overrides: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Catalog {
    entries: Vec<Entry>,
    next: Vec<PathBuf>,
    /// Why it is broken, if it is. The entries before the fault still work.
    pub fault: Option<Diagnostic>,
    /// The file has a catalog's name, but is something else.
    pub foreign: bool,
}

impl Catalog {
    pub fn parse(source: &Source, folder: &Path) -> Catalog {
        let base = Address::Local(folder.to_owned());
        if source.text.trim_start().starts_with('<') {
            xml::parse(source, base)
        } else {
            tr9401::parse(source, base)
        }
    }

    /// The other catalogs that this one names.
    pub fn references(&self) -> impl Iterator<Item = PathBuf> {
        let delegates = self.entries.iter().filter(|entry| entry.rule == Rule::Delegate);
        self.next.iter().cloned().chain(delegates.filter_map(Entry::local))
    }

    /// Matches of one rule: the longest first, and otherwise in order.
    fn matches(&self, key: Key, rule: Rule, value: &str, has_system: bool) -> Vec<&Entry> {
        let fits = |entry: &&Entry| match rule {
            Rule::Exact => entry.pattern == value,
            Rule::Suffix => value.ends_with(&entry.pattern),
            Rule::Rewrite | Rule::Delegate => value.starts_with(&entry.pattern),
        };
        let applies = |entry: &&Entry| {
            entry.key == key && entry.rule == rule && (entry.overrides || !has_system)
        };
        let mut found: Vec<_> = self.entries.iter().filter(applies).filter(fits).collect();
        found.sort_by_key(|entry| std::cmp::Reverse(entry.pattern.len()));
        found
    }
}

impl Entry {
    /// The target, with the rest of a rewritten identifier. A prefix is made absolute first
    /// (section 6.5.5), so one that ends in a dot segment names a folder.
    fn address(&self, rest: &str) -> Address {
        let target = if self.target.is_empty() { "." } else { &self.target };
        let is_folder = matches!(target.rsplit('/').next(), Some("." | ".."));
        let slash = if is_folder { "/" } else { "" };
        self.base.join(&format!("{target}{slash}{rest}"))
    }

    fn local(&self) -> Option<PathBuf> {
        self.base.join(&self.target).local()
    }
}

/// Identifiers to look up, in order of precedence within one catalog.
pub(crate) struct Query(Vec<(Key, String)>);

impl Query {
    pub fn external(public: Option<&str>, system: Option<&str>, wanted: Wanted<'_>) -> Query {
        let unwrapped = system.and_then(unwrap_urn);
        let system = match system {
            Some(system) if unwrapped.is_none() => Some((Key::System, normalize_uri(system))),
            _ => None,
        };
        let public = public
            .map(|public| unwrap_urn(public).unwrap_or_else(|| chars::collapse(public)))
            .or(unwrapped);
        let name = match wanted {
            Wanted::Doctype(name) => (Key::Doctype, name.to_ascii_lowercase()),
            Wanted::General(name) => (Key::Entity, name.to_owned()),
            Wanted::Parameter(name) => (Key::Parameter, name.to_owned()),
        };
        Query(
            system
                .into_iter()
                .chain(public.map(|public| (Key::Public, public)))
                .chain([name])
                .collect(),
        )
    }

    pub fn sgml_declaration() -> Query {
        Query(vec![(Key::Declaration, String::new())])
    }

    pub fn uri(uri: &str) -> Query {
        Query(vec![
            unwrap_urn(uri)
                .map_or_else(|| (Key::Uri, normalize_uri(uri)), |public| (Key::Public, public)),
        ])
    }
}

pub(crate) enum Answer {
    /// `verbatim` tells that the catalog alone chose the file, with no `..` from the document.
    Found { address: Address, verbatim: bool },
    /// Delegation found nothing, which ends the search.
    Stopped,
}

/// Searches a catalog and those that it leads to.
pub(crate) struct Search<'a> {
    pub load: &'a dyn Fn(&Path) -> Option<Arc<Catalog>>,
    pub visited: Vec<(OsString, usize)>,
    /// An entry whose target fails this gives way to later ones.
    pub is_usable: &'a dyn Fn(&Answer) -> bool,
}

impl Search<'_> {
    pub fn resolve(&mut self, path: &Path, query: &Query) -> Option<Answer> {
        let visit = (path.into(), query.0.len());
        if self.visited.contains(&visit) || self.visited.len() > 500 {
            return None;
        }
        self.visited.push(visit);
        let catalog = (self.load)(path)?;
        let has_system = query.0.iter().any(|(key, _)| *key == Key::System);
        for (key, value) in &query.0 {
            let matches =
                |rule| catalog.matches(*key, rule, value, has_system && *key != Key::System);
            for rule in [Rule::Exact, Rule::Rewrite, Rule::Suffix] {
                for entry in matches(rule) {
                    let rest =
                        if rule == Rule::Rewrite { &value[entry.pattern.len()..] } else { "" };
                    let verbatim = !percent_encoding::percent_decode_str(rest)
                        .decode_utf8_lossy()
                        .contains("..");
                    let answer = Answer::Found { address: entry.address(rest), verbatim };
                    if (self.is_usable)(&answer) {
                        return Some(answer);
                    }
                }
            }
            let delegates = matches(Rule::Delegate);
            if !delegates.is_empty() {
                let narrowed = Query(vec![(*key, value.clone())]);
                let mut answers =
                    delegates.iter().filter_map(|entry| self.resolve(&entry.local()?, &narrowed));
                return answers
                    .find(|answer| matches!(answer, Answer::Found { .. }))
                    .or(Some(Answer::Stopped));
            }
        }
        catalog.next.iter().find_map(|next| self.resolve(next, query))
    }
}

/// Section 6.3: characters that a URI cannot hold are compared in their escaped form.
fn normalize_uri(uri: &str) -> String {
    let escaped = |byte: u8| matches!(byte, 0..=b' ' | 0x7F.. | b'"' | b'<' | b'>' | b'\\' | b'^' | b'`' | b'{'..=b'}');
    if !uri.bytes().any(escaped) {
        return uri.to_owned();
    }
    uri.bytes()
        .map(
            |byte| {
                if escaped(byte) { format!("%{byte:02X}") } else { char::from(byte).to_string() }
            },
        )
        .collect()
}

/// Section 6.4: the public identifier inside a `urn:publicid:`.
fn unwrap_urn(uri: &str) -> Option<String> {
    let (scheme, rest) = uri.split_at_checked("urn:publicid:".len())?;
    let wrapped = scheme
        .eq_ignore_ascii_case("urn:publicid:")
        .then_some(rest)?
        .replace(':', "//")
        .replace(';', "::")
        .replace('+', " ");
    Some(chars::collapse(&percent_encoding::percent_decode_str(&wrapped).decode_utf8_lossy()))
}
