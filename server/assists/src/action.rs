//! A change that the user may choose.

use markup::{Edit, FileId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    Fix,
    Rewrite,
    Extract,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<Edit>,
    /// Files that do not exist yet, with their text.
    pub created: Vec<(FileId, String)>,
    /// It is almost surely what the author wants, so an editor may apply it unasked.
    pub preferred: bool,
    /// An extraction that declares an entity is offered without a trial, which would parse the
    /// whole book again at each move of the cursor. Fixes are always tried.
    pub(crate) valid_by_construction: bool,
    /// Why it cannot be carried out. It then has no edits.
    pub disabled: Option<String>,
    /// It deletes something that the author wrote, such as an attribute's value.
    pub(crate) loses_content: bool,
}

impl Action {
    pub(crate) fn fix(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Action {
        Action {
            title: title.into(),
            kind: ActionKind::Fix,
            edits: edits.into_iter().collect(),
            created: Vec::new(),
            preferred: false,
            valid_by_construction: false,
            disabled: None,
            loses_content: false,
        }
    }

    pub(crate) fn rewrite(
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Action {
        Action { kind: ActionKind::Rewrite, ..Action::fix(title, edits) }
    }

    pub(crate) fn preferred(self) -> Action {
        Action { preferred: true, ..self }
    }

    pub(crate) fn lossy(self) -> Action {
        Action { loses_content: true, ..self }
    }

    pub(crate) fn disabled(self, reason: impl ToString) -> Action {
        let disabled = Some(reason.to_string());
        Action { edits: Vec::new(), created: Vec::new(), disabled, ..self }
    }
}
