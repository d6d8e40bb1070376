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
    /// It changes declarations, so trying it would parse the whole book again. It must be right as it is made.
    pub(crate) untried: bool,
}

impl Action {
    pub(crate) fn fix(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Action {
        let (title, edits) = (title.into(), edits.into_iter().collect());
        Action {
            title,
            kind: ActionKind::Fix,
            edits,
            created: Vec::new(),
            preferred: false,
            untried: false,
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
}
