//! The workspace's options, from the command line, the editor's settings and the user's commands.

use std::path::PathBuf;
use std::sync::Arc;

use book::Options;
use serde_json::Value;
use tower_lsp::lsp_types::MessageType;

use super::Analysis;
use crate::abilities::Abilities;
use crate::log;
use crate::settings::Settings;

#[derive(Clone, Default)]
pub struct ConfigLayers {
    command_line: Options,
    /// The workspace's folders.
    pub roots: Vec<PathBuf>,
    /// From `initializationOptions`. Later settings are laid over these, not over each other.
    initial: Settings,
    pub settings: Settings,
    /// Chosen by command, the newest first.
    pub main_files: Vec<PathBuf>,
    /// Chosen by command.
    pub profile: Option<String>,
}

impl ConfigLayers {
    pub(super) fn new(command_line: Options) -> ConfigLayers {
        ConfigLayers { command_line, ..ConfigLayers::default() }
    }

    pub fn options(&self) -> Options {
        let mut options = self.command_line.clone();
        // An editor's working directory is an accident, so it is no root.
        options.roots = self.roots.clone();
        options.main_files = self.main_files.clone();
        options.index_in_background = true;
        options = self.settings.added_to(options);
        options.profile = self.profile.clone().or(options.profile);
        options
    }

    fn log_changes_from(&self, before: &ConfigLayers) {
        if self.roots != before.roots {
            log_roots(&self.roots);
        }
        if self.settings != before.settings {
            tracing::info!("settings changed: {}", self.settings.changes_from(&before.settings));
        }
        if self.main_files != before.main_files {
            tracing::info!("main files chosen by command: {}", list_paths(&self.main_files));
        }
        if self.profile != before.profile {
            let profile = self.profile.as_deref().unwrap_or("none");
            tracing::info!("profile chosen by command: {profile}");
        }
    }
}

fn log_roots(roots: &[PathBuf]) {
    tracing::info!("workspace folders: {}", list_paths(roots));
}

fn list_paths(paths: &[PathBuf]) -> String {
    log::list(paths.iter().map(|path| path.display()))
}

impl Analysis {
    pub fn initialize(&mut self, abilities: Abilities, roots: Vec<PathBuf>, settings: &Value) {
        self.abilities = abilities;
        Arc::make_mut(&mut self.view).unit = abilities.unit;
        log_roots(&roots);
        self.config.roots = roots;
        self.configure(settings);
        self.config.initial = self.config.settings.clone();
    }

    pub fn configure(&mut self, given: &Value) {
        let (settings, complaints) = self.config.initial.overlaid(given);
        for complaint in complaints {
            tracing::warn!("{complaint}");
            self.client.show_message(MessageType::WARNING, complaint);
        }
        self.change_config(|config| {
            // Of a setting and a command, the later holds.
            if settings.profile != config.settings.profile {
                config.profile = None;
            }
            config.settings = settings;
        });
        self.configure_preview();
    }

    pub fn change_config(&mut self, change: impl FnOnce(&mut ConfigLayers)) {
        let before = self.config.clone();
        change(&mut self.config);
        self.config.log_changes_from(&before);
        let options = self.config.options();
        if options != *self.workspace.options() {
            let real = |root: &PathBuf| Some((self.disk.real_path(root)?, root.clone()));
            Arc::make_mut(&mut self.view).roots = options.roots.iter().filter_map(real).collect();
            self.workspace.set_options(options);
            self.pending().loading = true;
        }
    }
}
