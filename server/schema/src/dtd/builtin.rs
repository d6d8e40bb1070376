//! The standard document types and ISO entity sets, for machines that lack their DTDs.

use std::ffi::OsStr;
use std::path::Path;
use std::sync::{Arc, LazyLock, OnceLock};

use markup::Syntax;
use rustc_hash::{FxHashMap, FxHashSet};

use super::table::unescape;
use super::{Dtd, Entity, EntityBody, ExternalId, Replacement};

/// A document type that needs no file.
#[derive(Debug)]
pub struct BuiltIn {
    /// As a writer would say it: "DocBook XML 4.5".
    pub title: &'static str,
    pub syntax: Syntax,
    pub public_id: &'static str,
    /// Empty for SGML, which needs none.
    pub system_id: &'static str,
    /// The Debian package with the real DTD.
    pub package: &'static str,
    /// The table's name in the `tables` folder.
    pub table_name: &'static str,
    pub table: &'static str,
}

macro_rules! built_in {
    (xml $version:literal) => {
        built_in!(
            concat!("DocBook XML ", $version),
            Xml,
            concat!("-//OASIS//DTD DocBook XML V", $version, "//EN"),
            concat!("http://www.oasis-open.org/docbook/xml/", $version, "/docbookx.dtd"),
            "docbook-xml",
            concat!("docbook-xml-", $version)
        )
    };
    (sgml $owner:literal $version:literal) => {
        built_in!(
            concat!("DocBook SGML ", $version),
            Sgml,
            concat!("-//", $owner, "//DTD DocBook V", $version, "//EN"),
            "",
            "docbook",
            concat!("docbook-sgml-", $version)
        )
    };
    ($title:expr, $syntax:ident, $public:expr, $system:expr, $package:expr, $table:expr) => {
        BuiltIn {
            title: $title,
            syntax: Syntax::$syntax,
            public_id: $public,
            system_id: $system,
            package: $package,
            table_name: $table,
            table: include_str!(concat!("../../tables/", $table, ".table")),
        }
    };
}

/// The newest of each kind first.
pub static BUILT_IN: &[BuiltIn] = &[
    built_in!(xml "4.5"),
    built_in!(xml "4.4"),
    built_in!(xml "4.3"),
    built_in!(xml "4.2"),
    built_in!(xml "4.1.2"),
    built_in!(
        "DocBook XML 5.0",
        Xml,
        "-//OASIS//DTD DocBook XML 5.0//EN",
        "http://docbook.org/xml/5.0/dtd/docbook.dtd",
        "docbook5-xml",
        "docbook-xml-5.0"
    ),
    built_in!(sgml "OASIS" "4.5"),
    built_in!(sgml "OASIS" "4.4"),
    built_in!(sgml "OASIS" "4.3"),
    built_in!(sgml "OASIS" "4.2"),
    built_in!(sgml "OASIS" "4.1"),
    built_in!(sgml "OASIS" "4.0"),
    built_in!(sgml "OASIS" "3.1"),
    built_in!(sgml "Davenport" "3.0"),
    built_in!(
        "LinuxDoc",
        Sgml,
        "-//LinuxDoc//DTD LinuxDoc 96//EN",
        "",
        "linuxdoc-tools",
        "linuxdoc"
    ),
];

impl BuiltIn {
    /// The document type that an identifier names.
    /// `root` is the DOCTYPE's name, where it is a DOCTYPE's.
    pub fn find(id: &ExternalId, root: Option<&str>) -> Option<&'static BuiltIn> {
        let by_table = |name: &str| BUILT_IN.iter().find(|known| known.table_name == name);
        let by_public = |public: &str| match public {
            "-//OASIS//DTD DocBook XML V5.0//EN" | "-//OASIS//DTD DocBook V5.0//EN" => {
                by_table("docbook-xml-5.0")
            }
            "-//OASIS//DTD DocBook XML V4.1//EN" => by_table("docbook-xml-4.1.2"),
            _ => BUILT_IN.iter().find(|known| known.public_id == public),
        };
        let by_system = |system: &str| {
            let path = system
                .split_once("docbook.org/xml/")
                .or(system.split_once("oasis-open.org/docbook/xml/"))?
                .1;
            let (version, file) = path.split_once('/')?;
            if !matches!(file, "docbookx.dtd" | "dtd/docbook.dtd") {
                return None;
            }
            by_table(&format!("docbook-xml-{version}"))
        };
        let is_linuxdoc = root == Some("linuxdoc") && id.system.is_none();
        let by_root = || if is_linuxdoc { by_table("linuxdoc") } else { None };
        // The system identifier wins where the two disagree, as it does in a catalog.
        id.system
            .as_deref()
            .and_then(by_system)
            .or_else(|| by_public(id.public.as_deref()?))
            .or_else(by_root)
    }

    /// Whether an identifier names anything that needs no file: a document type, a module of one,
    /// or an ISO set.
    pub fn covers(id: &ExternalId, root: Option<&str>, syntax: Syntax) -> bool {
        let is_module = |public: &str| super::hooks::has_module(syntax, public);
        BuiltIn::find(id, root).is_some()
            || iso_set(id).is_some()
            || id.public.as_deref().is_some_and(is_module)
    }

    /// The DocBook that a house DTD builds on, by the version in its public identifier, else the
    /// newest.
    pub fn nearest(public: &str, syntax: Syntax) -> Option<&'static BuiltIn> {
        let mut docbooks = BUILT_IN
            .iter()
            .filter(|known| known.syntax == syntax && known.title.starts_with("DocBook"));
        let after_name = public.split_once("DocBook").map_or("", |(_, rest)| rest);
        let version = after_name
            .find(|c: char| c.is_ascii_digit())
            .and_then(|at| after_name.get(at..at + "4.5".len()));
        let has_version = |known: &&BuiltIn| {
            version.is_some_and(|version| known.title.contains(&format!(" {version}")))
        };
        docbooks.clone().find(has_version).or_else(|| docbooks.next())
    }

    /// Whether an installed file is this DTD's own, by its name and the version in its folders.
    pub fn is_installed_at(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default();
        match self.table_name.rsplit_once('-') {
            Some((_, version)) => {
                let is_versioned = |part: &OsStr| part.to_string_lossy().ends_with(version);
                (name == "docbookx.dtd" || name == "docbook.dtd") && path.iter().any(is_versioned)
            }
            None => name == "linuxdoc96.dtd" || name == "linuxdoc.dtd",
        }
    }

    /// Its declarations alone.
    pub fn dtd(&self) -> Dtd {
        let mut dtd = Dtd::empty(self.syntax);
        dtd.load_table(self.table);
        dtd
    }

    pub fn has_element(&self, name: &str) -> bool {
        memchr::memmem::find(self.table.as_bytes(), format!("\nelement {name} ").as_bytes())
            .is_some()
    }

    /// Whether the real DTD has a parameter entity of this name, by which it can be customised.
    pub(super) fn has_parameter(&self, name: &str) -> bool {
        type Names = OnceLock<FxHashSet<&'static str>>;
        static BY_TABLE: LazyLock<FxHashMap<&str, Names>> = LazyLock::new(|| {
            BUILT_IN.iter().map(|known| (known.table_name, Names::new())).collect()
        });
        let read = || {
            let line =
                self.table.lines().next_back().and_then(|line| line.strip_prefix("parameters "));
            line.unwrap_or_default().split(' ').collect()
        };
        BY_TABLE.get(self.table_name).is_some_and(|names| names.get_or_init(read).contains(name))
    }
}

/// Lines of a set's file name, the title in its public identifier, and `name=text` pairs, parted by
/// tabs.
static ISO_SETS: &str = include_str!("../../tables/iso-8879.table");

/// Entities that the XML sets leave out for want of a Unicode character, with their sets.
const SGML_ONLY: [(&str, &str); 3] =
    [("ISOpub.ent", "fjlig"), ("ISOamso.ent", "jnodot"), ("ISOamsc.ent", "lpargt")];

fn pairs(line: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    line.split('\t').skip(2).filter_map(|pair| pair.split_once('='))
}

static CHARACTERS: LazyLock<FxHashMap<&str, &str>> =
    LazyLock::new(|| ISO_SETS.lines().flat_map(pairs).collect());

/// The ISO entity for a character outside ASCII.
pub fn character_name(c: char) -> Option<&'static str> {
    let text = c.to_string();
    ISO_SETS
        .lines()
        .flat_map(pairs)
        .find(|(_, known)| !c.is_ascii() && *known == text)
        .map(|(name, _)| name)
}

/// The characters of an ISO entity.
pub fn named_characters(name: &str) -> Option<String> {
    CHARACTERS.get(name).map(|text| unescape(text))
}

/// What the text of an SDATA entity, such as `[eacute]`, stands for.
pub(super) fn system_data(name: &str, text: &str) -> String {
    let key =
        text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).map_or(text, str::trim);
    let mut known = CHARACTERS.get(key);
    if known.is_none() && key != text {
        known = CHARACTERS.get(name);
    }
    match (key, known) {
        (_, Some(known)) => unescape(known),
        ("euro", _) => "€".to_owned(),
        ("tex", _) => "TeX".to_owned(),
        ("latex", _) => "LaTeX".to_owned(),
        ("latexe", _) => "LaTeX2e".to_owned(),
        _ => text.to_owned(),
    }
}

/// The line of the ISO set that an identifier names.
fn iso_set(id: &ExternalId) -> Option<&'static str> {
    let title = id.public.as_deref().filter(|public| public.starts_with("ISO 8879"));
    let title = title.and_then(|public| public.split_once("//ENTITIES ")?.1.split("//").next());
    let remote = id.system.as_deref().filter(|system| system.contains("://"));
    let file =
        remote.and_then(|system| system.rsplit('/').next()).map(|file| file.replace('-', ""));
    if title.is_none() && file.is_none() {
        return None;
    }
    let named = |line: &&str| {
        let mut fields = line.split('\t');
        let known_file = fields.next().unwrap_or_default();
        let known_title = fields.next();
        file.as_ref().is_some_and(|file| file.eq_ignore_ascii_case(known_file))
            || (title.is_some() && title == known_title)
    };
    ISO_SETS.lines().find(named)
}

impl Dtd {
    /// Declares the ISO set that `id` names. False if it names none.
    pub(super) fn load_iso_set(&mut self, id: &ExternalId) -> bool {
        let Some(line) = iso_set(id) else { return false };
        for (name, text) in pairs(line) {
            let body = match (self.syntax, unescape(text)) {
                (Syntax::Sgml, text) => EntityBody::Data(text),
                (Syntax::Xml, text) => EntityBody::Text(Replacement::plain(
                    text.replace('&', "&#38;").replace('<', "&#60;"),
                )),
            };
            self.declare_entity(Arc::new(Entity::built_in(name, body)));
        }
        if self.syntax == Syntax::Sgml {
            for (_, name) in SGML_ONLY.iter().filter(|(file, _)| line.starts_with(file)) {
                let body = EntityBody::Data(format!("[{name:6}]"));
                self.declare_entity(Arc::new(Entity::built_in(name, body)));
            }
        }
        true
    }
}
