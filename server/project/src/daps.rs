//! The `DC-*` files of DAPS, each of which names a main file and a profile. They are read as text,
//! and never run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use files::{EntryKind, file_name, normalize};
use markup::Encoding;

use crate::config::{EFFECTIVITY, Profile, Strings};
use crate::project::Project;
use crate::sandbox::Sandbox;

/// A `DC-*` file is in the sources' folder or not far above it.
const MAX_LEVELS: usize = 4;

/// One way in which the project builds a document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Build {
    /// The file's name, which is also the profile's.
    pub name: String,
    pub main: PathBuf,
    pub profile: Profile,
    /// The id of an assembly's `structure`.
    pub structure: Option<String>,
}

/// The builds of the nearest of these folders that has any.
pub(crate) fn builds(project: &Project, sandbox: &Sandbox, folders: &[PathBuf]) -> Vec<Build> {
    let in_folder = |folder: &PathBuf| {
        let read = |path: &Path| {
            let file = project.setup_file(path);
            sandbox
                .allows_in(project, file, folder)
                .then(|| project.files.load(file, Encoding::DETECT).ok())?
        };
        let build = |path: &PathBuf| {
            let mut settings = assignments(&read(path)?.text);
            let inherited =
                settings.get("DOCCONF").and_then(|name| read(&normalize(&folder.join(name))));
            for (key, value) in inherited.iter().flat_map(|source| assignments(&source.text)) {
                settings.entry(key).or_insert(value);
            }
            build_from(path, settings)
        };
        let listing = project.list(folder);
        let named = listing
            .iter()
            .filter(|(path, kind)| *kind == EntryKind::File && file_name(path).starts_with("DC-"));
        named.filter_map(|(path, _)| build(path)).collect::<Vec<_>>()
    };
    let own = folders.iter().take(MAX_LEVELS).filter(|folder| !project.is_shared_folder(folder));
    own.map(in_folder).find(|builds| !builds.is_empty()).unwrap_or_default()
}

/// The lines of the form `KEY="value"`.
fn assignments(text: &str) -> BTreeMap<String, String> {
    let assignment = |line: &str| {
        let (key, value) = line.trim().trim_start_matches("export ").split_once('=')?;
        let value = value.trim_start();
        let value = match value.strip_prefix(['"', '\'']) {
            Some(quoted) => quoted.split(['"', '\'']).next()?,
            None => value.split([' ', '#']).next()?,
        };
        (!key.starts_with('#') && !value.is_empty())
            .then(|| (key.trim().to_owned(), value.to_owned()))
    };
    text.lines().filter_map(assignment).collect()
}

fn build_from(path: &Path, mut settings: BTreeMap<String, String>) -> Option<Build> {
    let sources = settings.get("SRC_DIR").map_or("xml", String::as_str);
    let main = normalize(&path.with_file_name(sources).join(settings.get("MAIN")?));
    let choice = |attribute: &str| {
        let values = settings.get(&format!("PROF{}", attribute.to_ascii_uppercase()))?;
        Some((attribute.to_owned(), Strings(vec![values.clone()])))
    };
    let attributes = EFFECTIVITY.into_iter().filter_map(choice).collect();
    let profile = Profile { attributes, ..Profile::default() };
    Some(Build {
        name: file_name(path).into_owned(),
        main,
        profile,
        structure: settings.remove("STRUCTID"),
    })
}
