//! The commands that change text. `protocol-docs/commands.md` describes each.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use book::RealDisk;
use markup::{Edit, FileId, Location};
use proofread::Addition;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::*;

use super::assists::{Offer, offers, workspace_edit};
use crate::server::{Server, refusal};
use crate::snapshot::Snapshot;

pub const WRAP: &str = "docbook.wrap";
pub const CHANGE_ELEMENT: &str = "docbook.changeElement";
pub const INSERT_TABLE: &str = "docbook.insertTable";
pub const ADD_WORD: &str = "docbook.addWord";
pub const APPLY_ACTION: &str = "docbook.applyAction";

#[derive(Deserialize)]
struct Argument {
    uri: Url,
    range: Option<Range>,
    position: Option<Position>,
    element: Option<String>,
    word: Option<String>,
    title: Option<String>,
    version: Option<i32>,
    rows: Option<usize>,
    columns: Option<usize>,
    header: Option<bool>,
}

enum Outcome {
    Choices(Vec<String>),
    /// The files that were written, and what the client is still to change.
    Done {
        label: String,
        written: Vec<FileId>,
        edit: Option<WorkspaceEdit>,
    },
}

/// Why a command is not carried out.
enum Failure {
    NoRange,
    NoSize,
    TextChanged,
    WordListChanged,
    Unencodable(char),
    UnreadableFile,
    Unwritable(PathBuf, io::Error),
    /// In the words of the crate that was asked.
    Refused(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::NoRange => f.write_str("The command needs a `range`."),
            Failure::NoSize => f.write_str("The command needs `rows` and `columns`."),
            Failure::TextChanged => {
                f.write_str("The text has changed since this action was offered.")
            }
            Failure::WordListChanged => f.write_str("The word list has just changed; try again."),
            Failure::Unencodable(c) => write!(f, "The word list's encoding lacks `{c}`."),
            Failure::UnreadableFile => f.write_str("A file to be edited cannot be read."),
            Failure::Unwritable(path, error) => {
                write!(f, "{} cannot be written: {error}", path.display())
            }
            Failure::Refused(reason) => f.write_str(reason),
        }
    }
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    let argument: Argument = serde_json::from_value(
        params.arguments.into_iter().next().unwrap_or_default(),
    )
    .map_err(|error| Error::invalid_params(format!("The argument is not usable: {error}")))?;
    let uri = argument.uri.clone();
    let run = move |snapshot: &Snapshot| {
        Some(match params.command.as_str() {
            WRAP => choose(snapshot, &argument, assists::wrap_choices, assists::wrap),
            CHANGE_ELEMENT => {
                choose(snapshot, &argument, assists::change_choices, assists::change_element)
            }
            INSERT_TABLE => insert_table(snapshot, &argument),
            ADD_WORD => add_word(snapshot, argument.word.as_deref().unwrap_or_default()),
            _ => apply_action(snapshot, &argument),
        })
    };
    let outcome = server
        .read(uri.clone(), run)
        .await?
        .ok_or_else(|| refusal(format!("{uri} is not open.")))?;
    match outcome.map_err(|failure| refusal(failure.to_string()))? {
        Outcome::Choices(names) => Ok(json!(names)),
        Outcome::Done { label, written, edit } => {
            server.with_analysis(|analysis| analysis.reload(written)).await?;
            apply(server, label, edit).await
        }
    }
}

async fn apply(server: &Server, label: String, edit: Option<WorkspaceEdit>) -> Result<Value> {
    let edit = match edit {
        Some(edit) if server.abilities().applies_edits => edit,
        other => return Ok(json!(other)),
    };
    match server
        .client
        .ask::<ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label: Some(label), edit })
        .await
    {
        Some(ApplyWorkspaceEditResponse { applied: false, failure_reason, .. }) => Err(refusal(
            failure_reason.unwrap_or_else(|| "The editor did not apply the edit.".to_owned()),
        )),
        _ => Ok(Value::Null),
    }
}

type Attempt<T = Outcome> = std::result::Result<T, Failure>;

fn place(snapshot: &Snapshot, argument: &Argument) -> Attempt<Location> {
    let range = argument
        .range
        .or(argument.position.map(|at| Range::new(at, at)))
        .ok_or(Failure::NoRange)?;
    Ok(Location { file: snapshot.file, span: snapshot.positions.span(range) })
}

fn choose(
    snapshot: &Snapshot,
    argument: &Argument,
    choices: fn(&book::Book, Location) -> Vec<String>,
    action: fn(&book::Book, Location, &str) -> std::result::Result<assists::Action, String>,
) -> Attempt {
    let book = &snapshot.book;
    let place = place(snapshot, argument)?;
    let Some(name) = &argument.element else { return Ok(Outcome::Choices(choices(book, place))) };
    let name = if book.syntax() == markup::Syntax::Sgml {
        name.to_ascii_lowercase()
    } else {
        name.clone()
    };
    carry_out(snapshot, action(book, place, &name).map_err(Failure::Refused)?.into())
}

fn insert_table(snapshot: &Snapshot, argument: &Argument) -> Attempt {
    let (rows, columns) = argument.rows.zip(argument.columns).ok_or(Failure::NoSize)?;
    let mut table = assists::NewTable::new(rows, columns);
    table.header = argument.header.unwrap_or(table.header);
    table.title = argument.title.clone();
    let action = assists::insert_table(&snapshot.book, place(snapshot, argument)?, &table);
    carry_out(snapshot, action.map_err(Failure::Refused)?.into())
}

fn apply_action(snapshot: &Snapshot, argument: &Argument) -> Attempt {
    let current = argument.version.is_none_or(|version| version == snapshot.document.version);
    let offers = offers(snapshot, place(snapshot, argument)?.span, &CodeActionContext::default());
    let offer =
        offers.into_iter().find(|offer| current && Some(&offer.title) == argument.title.as_ref());
    carry_out(snapshot, offer.ok_or(Failure::TextChanged)?)
}

/// A list that is not open is written at once, as nobody would think of saving it.
fn add_word(snapshot: &Snapshot, word: &str) -> Attempt {
    let book = &snapshot.book;
    let label = format!("Add {word} to the word list");
    let (written, edit) = match proofread::add_word(book, word).map_err(Failure::Refused)? {
        Addition::Create(file, text) => {
            write(&book.path(file), text.as_bytes(), RealDisk::create)?;
            (vec![file], None)
        }
        Addition::Edit(edit) if snapshot.view.open.contains_key(&edit.location.file) => {
            (Vec::new(), workspace_edit(snapshot, vec![edit], Vec::new()))
        }
        Addition::Edit(edit) => {
            let file = edit.location.file;
            let path = book.path(edit.location.file);
            let source =
                book.read_text(file).map_err(|unresolved| Failure::Refused(unresolved.message))?;
            let unchanged = book.read_bytes(file).is_ok_and(|bytes| source.is_saved_as(&bytes));
            if !unchanged {
                return Err(Failure::WordListChanged);
            }
            let text = Edit::apply(&[edit], file, &source.text).ok_or(Failure::WordListChanged)?;
            let bytes = source.encode(&text).map_err(Failure::Unencodable)?;
            write(&path, &bytes, RealDisk::replace)?;
            (vec![file], None)
        }
    };
    Ok(Outcome::Done { label, written, edit })
}

fn carry_out(snapshot: &Snapshot, offer: Offer) -> Attempt {
    if let Some(reason) = offer.disabled {
        return Err(Failure::Refused(reason));
    }
    let edits = Some(offer.edits).filter(|edits| !edits.is_empty());
    let edit = edits
        .map(|edits| workspace_edit(snapshot, edits, Vec::new()).ok_or(Failure::UnreadableFile));
    let edit = edit.transpose()?;
    for (file, text) in &offer.created {
        write(&snapshot.book.path(*file), text.as_bytes(), RealDisk::create)?;
    }
    Ok(Outcome::Done {
        label: offer.title,
        written: offer.created.into_iter().map(|(file, _)| file).collect(),
        edit,
    })
}

fn write(path: &Path, bytes: &[u8], how: fn(&Path, &[u8]) -> io::Result<()>) -> Attempt<()> {
    how(path, bytes).map_err(|error| Failure::Unwritable(path.to_owned(), error))
}
