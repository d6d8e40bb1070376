//! `docbook-ls.toml`. `docs/configuration.md` describes each setting.

use std::collections::BTreeMap;

use markup::{Code, Diagnostic, Encoding, Location, Severity, Source};
use serde::Deserialize;

use serde::de::{DeserializeOwned, IgnoredAny};

pub const CONFIG_FILE: &str = "docbook-ls.toml";

/// DocBook's attributes for profiling.
pub const EFFECTIVITY: [&str; 11] = [
    "arch",
    "audience",
    "condition",
    "conformance",
    "os",
    "outputformat",
    "revision",
    "security",
    "userlevel",
    "vendor",
    "wordsize",
];

/// Paths are relative to the file's own folder.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Config {
    /// Names or globs.
    pub main: Strings,
    /// Further folders in which a file is sought that is not where it is named.
    pub path: Strings,
    /// Patterns, as in `.gitignore`, for the files that the build makes.
    pub generated: Strings,
    pub entities: Injected,
    pub baseline: Option<String>,
    pub catalogs: Strings,
    /// A RELAX NG schema, for main files whose DOCTYPE names no DTD.
    pub schema: Option<String>,
    /// Schematron schemas, for every book.
    pub schematron: Strings,
    /// Of SGML files that are not UTF-8.
    pub encoding: Option<String>,
    /// Further folders in which images are sought.
    pub images: Strings,
    /// For a PO file, or a folder of them, the main files that it translates.
    pub translations: BTreeMap<String, Strings>,
    /// Files of ITS rules, which say what is to be translated.
    pub its: Strings,
    pub profile: Option<String>,
    pub profiles: BTreeMap<String, Profile>,
    pub checks: BTreeMap<String, Level>,
    pub format: Format,
    pub proofread: Proofread,
    pub preview: Preview,
}

/// One string, or a list of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(from = "OneOrMany")]
pub struct Strings(pub Vec<String>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

impl From<OneOrMany> for Strings {
    fn from(value: OneOrMany) -> Strings {
        Strings(match value {
            OneOrMany::One(one) => vec![one],
            OneOrMany::Many(many) => many,
        })
    }
}

/// What a build declares ahead of a document's own entities.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "Injection")]
#[non_exhaustive]
pub struct Injected {
    pub files: Vec<String>,
    /// The name of a parameter entity starts with `%`.
    pub values: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a file's name, a table of texts, or a list of those")]
enum Injection {
    File(String),
    Values(BTreeMap<String, String>),
    Several(Vec<Injected>),
}

impl From<Injection> for Injected {
    fn from(injection: Injection) -> Injected {
        let mut all = Injected::default();
        match injection {
            Injection::File(name) => all.files.push(name),
            Injection::Values(values) => all.values = values,
            Injection::Several(parts) => {
                for part in parts {
                    all.files.extend(part.files);
                    all.values.extend(part.values);
                }
            }
        }
        all
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Profile {
    /// Parameter entities, such as `draft = "IGNORE"`.
    #[serde(default)]
    pub entities: BTreeMap<String, String>,
    /// Effectivity attributes, and the values to keep.
    #[serde(flatten)]
    pub attributes: BTreeMap<String, Strings>,
}

impl Profile {
    /// The profile that a name such as `os=linux` or `os=linux;bsd,arch=arm` spells out.
    pub fn spelt_out(name: &str) -> Option<Profile> {
        let choice = |pair: &str| {
            let (attribute, values) = pair.split_once('=')?;
            let attribute = Some(attribute.trim()).filter(|name| markup::chars::is_name(name))?;
            let is_misspelt = !EFFECTIVITY.contains(&attribute)
                && EFFECTIVITY.iter().any(|known| {
                    attribute.strip_suffix('s') == Some(known) || markup::is_slip(attribute, known)
                });
            (!is_misspelt).then(|| (attribute.to_owned(), Strings(vec![values.to_owned()])))
        };
        let attributes = name.split(',').map(choice).collect::<Option<_>>()?;
        Some(Profile { attributes, ..Profile::default() })
    }

    /// Whether an element is left out for having this attribute. Both sides may be lists with `;`.
    pub fn excludes(&self, attribute: &str, value: &str) -> bool {
        let Some(wanted) = self.attributes.get(attribute) else { return false };
        let kept = |own: &str| {
            wanted.0.iter().flat_map(|list| list.split(';')).any(|one| one.trim() == own.trim())
        };
        !value.trim().is_empty() && !value.split(';').any(kept)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Off,
    Hint,
    Warning,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    Freebsd,
    Ldp,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Format {
    pub preset: Option<Preset>,
    pub width: Option<u16>,
    pub indent: Option<u8>,
    pub refill: Option<Refill>,
    pub verbatim: Option<VerbatimTags>,
}

/// Which lines the formatter breaks anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Refill {
    All,
    Overflowing,
}

/// Where the start tag of a listing stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum VerbatimTags {
    Indented,
    Margin,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Proofread {
    pub spelling: bool,
    /// The language of text that has no `lang`.
    pub language: Option<String>,
    /// The project's word list.
    pub words: Option<String>,
    /// Further folders with Hunspell dictionaries.
    pub dictionaries: Strings,
    pub style: Option<Preset>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Preview {
    pub css: Strings,
}

type Keys = BTreeMap<toml::Spanned<String>, IgnoredAny>;

/// The keys of each fixed table, with their places.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Tables {
    checks: Keys,
    format: Keys,
    proofread: Keys,
    preview: Keys,
}

impl Config {
    /// Every setting, as `table.key`. `checks` and `profiles` take keys of the user's choice.
    pub const SETTINGS: &[&str] = &[
        "main",
        "path",
        "generated",
        "entities",
        "baseline",
        "catalogs",
        "schema",
        "schematron",
        "encoding",
        "images",
        "translations",
        "its",
        "profile",
        "profiles",
        "checks",
        "format.preset",
        "format.width",
        "format.indent",
        "format.refill",
        "format.verbatim",
        "proofread.spelling",
        "proofread.language",
        "proofread.words",
        "proofread.dictionaries",
        "proofread.style",
        "preview.css",
    ];

    /// A file that cannot be read gives the defaults. An unknown key is only a warning, so that a
    /// later version's file still opens.
    pub fn parse(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Config {
        let warn = |range: std::ops::Range<usize>, message: String| {
            Diagnostic::new(
                Code::BrokenConfiguration,
                Location::new(source.file, range.start, range.end),
                message,
            )
        };
        let config: Config = match toml::from_str(&source.text) {
            Ok(config) => config,
            Err(error) => {
                let message =
                    format!("{CONFIG_FILE} is not used: {}", error.message().replace('\n', "; "));
                let range = error.span().filter(|range| source.text.get(range.clone()).is_some());
                diagnostics.push(warn(range.unwrap_or_default(), message));
                return Config::default();
            }
        };
        let (top, tables): (Keys, Tables) = (read(source), read(source));
        let within = |table: &str| {
            Config::SETTINGS
                .iter()
                .filter_map(|s| s.strip_prefix(table)?.strip_prefix('.'))
                .collect()
        };
        let groups: [(&Keys, &str, Vec<&str>); 5] = [
            (
                &top,
                "a setting",
                Config::SETTINGS.iter().filter_map(|setting| setting.split('.').next()).collect(),
            ),
            (
                &tables.checks,
                "a diagnostic's code",
                Code::ALL.iter().map(|code| code.name()).collect(),
            ),
            (&tables.format, "a setting of `format`", within("format")),
            (&tables.proofread, "a setting of `proofread`", within("proofread")),
            (&tables.preview, "a setting of `preview`", within("preview")),
        ];
        for (keys, what, known) in groups {
            for key in keys.keys().filter(|key| !known.contains(&key.get_ref().as_str())) {
                let near = markup::nearest(key.get_ref(), known.iter().copied());
                diagnostics.push(
                    warn(key.span(), format!("`{}` is not {what}", key.get_ref()))
                        .with_suggestion(near),
                );
            }
        }
        let place = |name: &str| {
            top.keys().find(|key| key.get_ref() == name).map_or(0..0, |key| key.span())
        };
        if let Some(label) =
            config.encoding.as_ref().filter(|label| Encoding::from_label(label).is_none())
        {
            diagnostics
                .push(warn(place("encoding"), format!("the encoding `{label}` is not known")));
        }
        config
    }

    pub fn fallback_encoding(&self) -> Encoding {
        self.encoding.as_deref().and_then(Encoding::from_label).unwrap_or(Encoding::LATIN_1)
    }

    /// A diagnostic with the severity that `checks` gives its code, or `None` if that is off.
    pub fn adjust(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let severity = match self.checks.get(diagnostic.code.name()) {
            None => diagnostic.severity,
            Some(Level::Off) => return None,
            Some(Level::Hint) => Severity::Hint,
            Some(Level::Warning) => Severity::Warning,
            Some(Level::Error) => Severity::Error,
        };
        Some(diagnostic.with_severity(severity))
    }
}

fn read<T: DeserializeOwned + Default>(source: &Source) -> T {
    toml::from_str(&source.text).unwrap_or_default()
}
