//! What a book lacks, and what may therefore be wrong only for the time being.

use std::sync::Arc;

use markup::Code;
use markup::wording::excerpt;
use smol_str::SmolStr;

/// Something out of reach that may supply entities, ids or content.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Gap {
    /// It completes "… may define it".
    pub subject: String,
    /// Of the file, if it is one.
    pub name: SmolStr,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// Something is wrong or unknown, so what depends on it deserves a warning.
    Fault,
    /// Every checkout is like this, so what depends on it deserves only a note.
    Checkout,
    /// As `Checkout`, and the name is known to be right.
    Known,
}

impl Gap {
    pub fn new(subject: impl Into<String>, cause: Cause) -> Arc<Gap> {
        Arc::new(Gap { subject: subject.into(), name: SmolStr::default(), cause })
    }

    /// What was not read, for the reason that a diagnostic of this code gives.
    pub fn of(name: &str, code: Code) -> Arc<Gap> {
        let shown = excerpt(name);
        let (subject, cause) = match code {
            Code::NotBuilt => (format!("`{shown}`, once it is built,"), Cause::Checkout),
            Code::SchemaNotInstalled => {
                (format!("`{shown}`, which is not installed,"), Cause::Checkout)
            }
            Code::MissingFile => (format!("the missing `{shown}`"), Cause::Fault),
            Code::InvalidInclude => {
                ("what the xpointer is meant to include".to_owned(), Cause::Fault)
            }
            Code::UndefinedEntity => (format!("the undeclared `{shown}`"), Cause::Fault),
            Code::LimitExceeded => ("what lies past the limit".to_owned(), Cause::Fault),
            _ => (format!("`{shown}`, which could not be read,"), Cause::Fault),
        };
        Arc::new(Gap { subject, name: name.into(), cause })
    }

    /// One gap for several, which blames none of them.
    pub fn any_of<'a>(gaps: impl IntoIterator<Item = &'a Arc<Gap>>) -> Option<Arc<Gap>> {
        let gaps: Vec<_> = gaps.into_iter().collect();
        let first = *gaps.first()?;
        if gaps.iter().all(|gap| gap.subject == first.subject) {
            Some(first.clone())
        } else if gaps.iter().all(|gap| gap.cause == Cause::Fault) {
            Some(Gap::new("something that is missing", Cause::Fault))
        } else {
            Some(Gap::new("the build", Cause::Checkout))
        }
    }
}
