//! The workspace's options, from the command line, the editor's settings and the user's commands.

use std::path::PathBuf;
use std::sync::Arc;

use book::Options;
use serde_json::Value;
use tower_lsp::lsp_types::MessageType;

use super::Analysis;
use crate::capabilities::Abilities;
use crate::settings::Settings;

#[derive(Default)]
pub struct Wishes {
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

impl Wishes {
    pub(super) fn new(command_line: Options) -> Wishes {
        Wishes { command_line, ..Wishes::default() }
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
}

impl Analysis {
    pub fn initialize(&mut self, abilities: Abilities, roots: Vec<PathBuf>, settings: &Value) {
        self.abilities = abilities;
        Arc::make_mut(&mut self.view).unit = abilities.unit;
        self.wishes.roots = roots;
        self.configure(settings);
        self.wishes.initial = self.wishes.settings.clone();
    }

    pub fn configure(&mut self, given: &Value) {
        let (settings, complaints) = self.wishes.initial.overlaid(given);
        complaints
            .into_iter()
            .for_each(|complaint| self.client.show_message(MessageType::WARNING, complaint));
        self.change_wishes(|wishes| {
            // Of a setting and a command, the later holds.
            wishes.profile.take_if(|_| settings.profile != wishes.settings.profile);
            wishes.settings = settings;
        });
        self.configure_preview();
    }

    pub fn change_wishes(&mut self, change: impl FnOnce(&mut Wishes)) {
        change(&mut self.wishes);
        let options = self.wishes.options();
        if options != *self.workspace.options() {
            let real = |root: &PathBuf| Some((self.disk.real_path(root)?, root.clone()));
            Arc::make_mut(&mut self.view).roots = options.roots.iter().filter_map(real).collect();
            self.workspace.set_options(options);
            self.pending().loading = true;
        }
    }
}
