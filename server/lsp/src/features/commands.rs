//! `workspace/executeCommand`. `protocol-docs/commands.md` describes each command.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, Position, Url};

use super::editing_commands::{self, ADD_WORD, APPLY_ACTION, CHANGE_ELEMENT, INSERT_TABLE, WRAP};
use super::preview;
use crate::analysis::Analysis;
use crate::server::{Server, refusal};
use crate::snapshot::Snapshot;

pub const PREVIEW: &str = "docbook.preview";
pub const OPEN_PREVIEW: &str = "docbook.openPreview";
pub const GO_TO_REFERENCE: &str = "docbook.goToReference";
const EXPLAIN: &str = "docbook.explain";
const SET_MAIN_FILE: &str = "docbook.setMainFile";
const SET_PROFILE: &str = "docbook.setProfile";

pub const ALL: &[&str] = &[
    PREVIEW,
    OPEN_PREVIEW,
    GO_TO_REFERENCE,
    SET_MAIN_FILE,
    SET_PROFILE,
    EXPLAIN,
    WRAP,
    CHANGE_ELEMENT,
    INSERT_TABLE,
    ADD_WORD,
    APPLY_ACTION,
];

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    let run = match params.command.as_str() {
        PREVIEW => preview::start,
        OPEN_PREVIEW => preview::open,
        GO_TO_REFERENCE => super::navigation::go_to_reference,
        SET_MAIN_FILE => set_main_file,
        SET_PROFILE => set_profile,
        EXPLAIN => explain,
        WRAP | CHANGE_ELEMENT | INSERT_TABLE | ADD_WORD | APPLY_ACTION => {
            return editing_commands::execute(server, params).await;
        }
        // A client that does not know this command of its own passes it on.
        super::completion::COMPLETE_AGAIN => return Ok(Value::Null),
        other => return Err(Error::invalid_params(format!("There is no command `{other}`."))),
    };
    let argument = Argument::parse(params.arguments.into_iter().next().unwrap_or_default())?;
    server.with_analysis(move |analysis| run(analysis, argument)).await?
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Argument {
    uri: Option<Url>,
    pub position: Option<Position>,
    /// The address of the preview that a server had before it died.
    pub resume: Option<String>,
    main_file: Option<String>,
    profile: Option<String>,
}

impl Argument {
    fn parse(given: Value) -> Result<Argument> {
        let given = match given {
            Value::Null => return Ok(Argument::default()),
            Value::String(uri) => json!({ "uri": uri }),
            other => other,
        };
        serde_json::from_value(given)
            .map_err(|error| Error::invalid_params(format!("The argument is not usable: {error}")))
    }

    /// The file that is named, or else the one that the user was last in.
    pub fn uri(&self, analysis: &Analysis) -> Result<Url> {
        let any = || analysis.view.open.values().next().map(|document| &document.uri);
        let uri = self.uri.as_ref().or(analysis.active.as_ref()).or_else(any).cloned();
        uri.ok_or_else(|| refusal("No file is open."))
    }

    pub fn snapshot(&self, analysis: &mut Analysis) -> Result<Snapshot> {
        let uri = self.uri(analysis)?;
        if translate::is_po_file(&crate::uris::path_of(&uri)) {
            let why = match analysis.translation(&uri) {
                Some(_) => "This command is for the book's own files, and not for its PO file.",
                None => "No book is found for this PO file; name it in `translations`.",
            };
            return Err(refusal(why));
        }
        analysis.snapshot(&uri).ok_or_else(|| refusal(format!("{uri} is not open.")))
    }
}

fn set_main_file(analysis: &mut Analysis, argument: Argument) -> Result<Value> {
    let Snapshot { book, file, .. } = argument.snapshot(analysis)?;
    let workspace = &analysis.workspace;
    let path = book.path(file);
    let chosen = argument
        .main_file
        .as_deref()
        .and_then(|name| crate::settings::resolve(name, path.parent()?));
    if let Some(chosen) = &chosen {
        let main = workspace.file_id(chosen);
        workspace.read(main).map_err(|unresolved| refusal(unresolved.message))?;
        if !workspace.load_main(main).contains_whole(file) {
            return Err(refusal(format!(
                "{} does not include {}.",
                chosen.display(),
                path.display()
            )));
        }
    }
    analysis.change_config(|config| {
        config
            .main_files
            .retain(|main| book.file_id(main) != book.main_file() && Some(main) != chosen.as_ref());
        config.main_files.splice(..0, chosen);
    });
    new_status(analysis, &argument)
}

fn set_profile(analysis: &mut Analysis, argument: Argument) -> Result<Value> {
    let book = argument.snapshot(analysis)?.book;
    if let Some(name) =
        argument.profile.as_ref().filter(|name| !name.is_empty() && !book.has_profile(name))
    {
        return Err(refusal(format!("docbook-ls.toml has no profile `{name}`.")));
    }
    analysis.change_config(|config| config.profile = argument.profile.clone());
    new_status(analysis, &argument)
}

fn explain(analysis: &mut Analysis, argument: Argument) -> Result<Value> {
    let Snapshot { book, file, .. } = argument.snapshot(analysis)?;
    Ok(json!({ "text": book.explain(file).to_string() }))
}

fn new_status(analysis: &mut Analysis, argument: &Argument) -> Result<Value> {
    analysis.settle();
    let snapshot = argument.snapshot(analysis)?;
    Ok(json!(analysis.status(&snapshot.book, &snapshot.document.uri)))
}
