//! What documentation toolchains do that no file of a project states. No project is known by name.

pub(super) struct Convention {
    pub toolchain: &'static str,
    /// One of these files is in the document's folder or a parent. With none, it holds everywhere.
    pub markers: &'static [&'static str],
    /// The references that the toolchain's output satisfies.
    pub generates: &'static [&'static str],
    /// It adds the book's entity file to each of its documents.
    pub injects_entities: bool,
}

pub(super) const CONVENTIONS: [Convention; 3] = [
    Convention {
        toolchain: "gtk-doc",
        markers: &[
            "*-sections.txt",
            "*-sections.txt.in",
            "*-overrides.txt",
            "*.types",
            "*-docs.xml",
            "*-docs.sgml",
            "*-docs.xml.in",
        ],
        generates: &["xml/*", "*/xml/*", "version.xml"],
        injects_entities: false,
    },
    Convention {
        toolchain: "gdbus-codegen",
        markers: &[],
        generates: &["*-org.*.*.xml", "*-com.*.*.xml", "*-net.*.*.xml", "*-io.*.*.xml"],
        injects_entities: false,
    },
    Convention {
        toolchain: "Publican",
        markers: &["publican.cfg", "publican.cfg.in"],
        generates: &["Common_Content/*", "*/Common_Content/*"],
        injects_entities: true,
    },
];

/// An XML file whose root holds one element for each entity, with the entity's name in an
/// attribute.
pub(super) struct EntityList {
    pub root: &'static str,
    pub item: &'static str,
    pub name: &'static str,
}

pub(super) const ENTITY_LIST: EntityList =
    EntityList { root: "entities", item: "entity", name: "name" };

/// The names of files that say what a build does.
pub(super) const BUILD_FILES: [&str; 20] = [
    "Makefile*",
    "makefile",
    "GNUmakefile",
    "*.mk",
    "*.am",
    "*.make",
    "meson.build",
    "CMakeLists.txt",
    "*.cmake",
    "configure.ac",
    "configure.in",
    "wscript*",
    "SConscript",
    "SConstruct",
    "build.xml",
    "build.gradle",
    "Rakefile",
    "*.sh",
    "*.py",
    "*.pl",
];

/// A build file's variables with one of these in their names list sources, unless they also have
/// one of the latter.
pub(super) const SOURCE_LISTS: [&str; 3] = ["SRC", "SOURCE", "DIST"];
pub(super) const OUTPUT_LISTS: [&str; 4] = ["BUILT", "GEN", "CLEAN", "NODIST"];

/// Whether a name fits a pattern in which `*` stands for any text.
pub(super) fn fits(pattern: &str, name: &str) -> bool {
    let differs = |own: Option<u8>, other: Option<u8>| own != Some(b'*') && own != other;
    // Most names are told apart by their first or last letter.
    if differs(pattern.bytes().next(), name.bytes().next())
        || differs(pattern.bytes().next_back(), name.bytes().next_back())
    {
        return false;
    }
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = name.strip_prefix(start).and_then(|name| name.strip_suffix(end));
    let past = |text: &'_ str, piece: &str| text.find(piece).map(|at| at + piece.len());
    inner
        .and_then(|inner| {
            middle.split('*').try_fold(inner, |text, piece| Some(&text[past(text, piece)?..]))
        })
        .is_some()
}
