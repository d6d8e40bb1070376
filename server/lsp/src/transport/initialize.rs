//! `initialize` as editors send it. A member that cannot be read must not cost the whole session.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{InitializeParams, WorkspaceFolder};

/// The members of `given` that can be read. The client's capabilities are passed on untyped, all
/// under `experimental`, since Lua and Emacs Lisp write `[]` for `{}` anywhere in them.
pub fn readable_params(given: Option<Value>) -> Value {
    let mut params = json!({ "capabilities": {} });
    let Some(Value::Object(mut members)) = given else { return params };
    params["capabilities"]["experimental"] = members.remove("capabilities").unwrap_or_default();
    if let Some(Value::Array(folders)) = members.get_mut("workspaceFolders") {
        folders.retain(|folder| WorkspaceFolder::deserialize(folder).is_ok());
    }
    for (name, value) in members {
        if InitializeParams::deserialize(json!({ "capabilities": {}, &name: value })).is_ok() {
            params[name] = value;
        }
    }
    params
}
