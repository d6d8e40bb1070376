//! The start of a session, and its end when the editor dies.

use serde_json::json;
use tower_lsp::lsp_types::notification::{
    DidChangeConfiguration, DidChangeWatchedFiles, Notification,
};
use tower_lsp::lsp_types::request::RegisterCapability;
use tower_lsp::lsp_types::*;

use super::capabilities;
use crate::abilities::Abilities;
use crate::log;
use crate::server::Server;
use crate::settings::SECTION;
use crate::uris::local_path;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Polling finds what this misses.
const WATCHED: &str = "**/*.{xml,sgml,sgm,dbk,docbook,ent,dtd,mod,rng,rnc,toml}";

pub fn initialize(server: &Server, params: InitializeParams) -> InitializeResult {
    log::attach(server.client.clone());
    let editor = params.client_info.as_ref().map_or("an editor", |info| &info.name);
    tracing::info!("docbook-ls {VERSION} started for {editor}");
    // The transport has put all the capabilities here.
    let abilities = Abilities::of(&params.capabilities.experimental.unwrap_or_default());
    server.set_abilities(abilities);
    let folders = params.workspace_folders.unwrap_or_default().into_iter().map(|folder| folder.uri);
    let mut roots: Vec<_> = folders.filter_map(|uri| local_path(&uri)).collect();
    if roots.is_empty() {
        #[allow(deprecated, reason = "older clients send nothing else")]
        let path = params.root_path.map(std::path::PathBuf::from).filter(|path| path.is_absolute());
        roots.extend(params.root_uri.as_ref().and_then(local_path).or(path));
    }
    let settings = params.initialization_options.unwrap_or_default();
    server.analysis.post(move |analysis| analysis.initialize(abilities, roots, &settings));
    #[cfg(unix)]
    if let Some(editor) = params.process_id {
        tokio::spawn(end_with(editor, server.client.clone()));
    }
    let info = ServerInfo { name: "docbook-ls".to_owned(), version: Some(VERSION.to_owned()) };
    InitializeResult { capabilities: capabilities::of_server(&abilities), server_info: Some(info) }
}

pub fn initialized(server: &Server) {
    let abilities = server.abilities();
    let wanted = [
        (
            abilities.watching,
            DidChangeWatchedFiles::METHOD,
            json!({ "watchers": [{ "globPattern": WATCHED }] }),
        ),
        (
            abilities.configuration_registration,
            DidChangeConfiguration::METHOD,
            json!({ "section": SECTION }),
        ),
    ];
    for (_, method, options) in wanted.into_iter().filter(|(able, ..)| *able) {
        let registration = Registration {
            id: method.to_owned(),
            method: method.to_owned(),
            register_options: Some(options),
        };
        server
            .client
            .tell::<RegisterCapability>(RegistrationParams { registrations: vec![registration] });
    }
    super::configuration::fetch(server);
}

/// An editor's death closes our input, unless a child of its own has inherited the pipe.
#[cfg(unix)]
async fn end_with(editor: u32, client: crate::client::Client) {
    use rustix::process::{Pid, test_kill_process};
    let Some(editor) = i32::try_from(editor).ok().and_then(Pid::from_raw) else { return };
    let is_alive = || test_kill_process(editor) != Err(rustix::io::Errno::SRCH);
    // From inside a container, the editor was never to be seen.
    if is_alive() {
        while is_alive() {
            tokio::time::sleep(std::time::Duration::from_secs(1)).await;
        }
        client.end_session();
    }
}
