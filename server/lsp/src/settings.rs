//! The user's editor settings. `protocol-docs/settings.md` describes each.

use std::path::{Path, PathBuf};

use book::Options;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

/// Where the settings are in an editor's configuration.
pub const SECTION: &str = "docbook";

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    pub catalogs: Vec<String>,
    pub allowed_folders: Vec<String>,
    pub main_files: Vec<String>,
    pub profile: Option<String>,
    pub remote_images: bool,
    pub proxy_hosts: Vec<String>,
    pub scroll_preview: bool,
    pub scroll_editor: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            catalogs: Vec::new(),
            allowed_folders: Vec::new(),
            main_files: Vec::new(),
            profile: None,
            remote_images: false,
            proxy_hosts: Vec::new(),
            scroll_preview: true,
            scroll_editor: false,
        }
    }
}

impl Settings {
    /// These settings with those that `given` names, by themselves or under [`SECTION`], and a
    /// complaint for each that has the wrong type. `null` stands for the default.
    pub fn overlaid(&self, given: &Value) -> (Settings, Vec<String>) {
        let mut settings = self.clone();
        let mut complaints = Vec::new();
        for (key, value) in given.get(SECTION).unwrap_or(given).as_object().into_iter().flatten() {
            let Ok(Value::Object(mut all)) = serde_json::to_value(&settings) else { continue };
            // Lua and Emacs Lisp cannot tell an empty list from an empty table.
            let is_unset =
                value.is_null() || value.as_object().is_some_and(|table| table.is_empty());
            if is_unset {
                all.remove(key)
            } else {
                all.insert(key.clone(), value.clone())
            };
            match serde_json::from_value(Value::Object(all)) {
                Ok(changed) => settings = changed,
                Err(error) => {
                    complaints.push(format!("The setting `{SECTION}.{key}` is not used: {error}"))
                }
            }
        }
        (settings, complaints)
    }

    /// Each setting that differs from `before`, as `name = value`.
    pub fn changes_from(&self, before: &Settings) -> String {
        let before = json!(before);
        let now = json!(self);
        let all = now.as_object().into_iter().flatten();
        let changed = all.filter(|(name, value)| before[name] != **value);
        changed.map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
    }

    /// The command line's options with these added.
    pub fn added_to(&self, mut options: Options) -> Options {
        let root = options.roots.first().cloned().unwrap_or_default();
        let paths = |names: &[String]| {
            names.iter().filter_map(|name| resolve(name, &root)).collect::<Vec<_>>()
        };
        options.catalogs.extend(paths(&self.catalogs));
        options.allowed.extend(paths(&self.allowed_folders));
        options.main_files.extend(paths(&self.main_files));
        options.profile = self.profile.clone().or(options.profile);
        options
    }
}

/// A `file:` URI, or a path that may start from `~` or from `root`.
pub fn resolve(name: &str, root: &Path) -> Option<PathBuf> {
    let path = match Path::new(name).strip_prefix("~") {
        _ if name.is_empty() => return None,
        _ if name.starts_with("file:") => crate::uris::local_path(&Url::parse(name).ok()?)?,
        Ok(rest) => std::env::home_dir()?.join(rest),
        Err(_) => std::path::absolute(root.join(name)).ok()?,
    };
    Some(book::normalize(&path))
}
