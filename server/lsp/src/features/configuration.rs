//! Settings and workspace folders, as they change.

use serde_json::Value;
use tower_lsp::lsp_types::request::WorkspaceConfiguration;
use tower_lsp::lsp_types::*;

use crate::server::Server;
use crate::settings::{SECTION, Settings};
use crate::uris::local_path;

pub fn changed(server: &Server, settings: Value) {
    let names_ours = settings.get(SECTION).is_some()
        || Settings::default().overlaid(&settings).0 != Settings::default();
    if names_ours || !server.abilities().configuration {
        server.analysis.post(move |analysis| analysis.configure(&settings));
    } else {
        fetch(server);
    }
}

/// Asks a client that can tell.
pub fn fetch(server: &Server) {
    if !server.abilities().configuration {
        return;
    }
    let items = vec![ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) }];
    let answer = server.client.ask::<WorkspaceConfiguration>(ConfigurationParams { items });
    let analysis = server.analysis.clone();
    tokio::spawn(async move {
        if let Some(settings) =
            answer.await.and_then(|mut sections| sections.pop()).filter(Value::is_object)
        {
            analysis.post(move |analysis| analysis.configure(&settings));
        }
    });
}

pub fn folders_changed(server: &Server, event: WorkspaceFoldersChangeEvent) {
    let paths = |folders: &[WorkspaceFolder]| {
        folders.iter().filter_map(|folder| local_path(&folder.uri)).collect::<Vec<_>>()
    };
    let added = paths(&event.added);
    let removed = paths(&event.removed);
    server.analysis.post(move |analysis| {
        analysis.change_config(|config| {
            config.roots.retain(|root| !removed.contains(root));
            config.roots.extend(added);
        });
    });
}
