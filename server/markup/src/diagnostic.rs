//! Diagnostics as data.

use crate::{Code, FileId, Location, Severity, Span};

/// A second place that explains a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Related {
    pub location: Location,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Diagnostic {
    pub location: Location,
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    pub related: Option<Related>,
    /// What was probably meant, in place of the name or value at fault.
    pub suggestion: Option<String>,
}

impl Diagnostic {
    /// A diagnostic with the code's usual severity.
    pub fn new(code: Code, location: Location, message: impl Into<String>) -> Diagnostic {
        let severity = code.severity();
        Diagnostic {
            location,
            severity,
            code,
            message: message.into(),
            related: None,
            suggestion: None,
        }
    }

    pub fn with_related(mut self, location: Location, message: impl Into<String>) -> Diagnostic {
        self.related = Some(Related { location, message: message.into() });
        self
    }

    pub fn with_severity(mut self, severity: Severity) -> Diagnostic {
        self.severity = severity;
        self
    }

    /// Adds a near miss, to the message too.
    pub fn with_suggestion(mut self, suggestion: Option<&str>) -> Diagnostic {
        if let Some(suggestion) = suggestion {
            self.message = format!("{}; did you mean `{suggestion}`?", self.message);
            self.suggestion = Some(suggestion.to_owned());
        }
        self
    }
}

/// What a scanner found wrong in a piece of text, before it is known where that text came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub code: Code,
    pub span: Span,
    pub message: String,
}

impl Fault {
    pub fn new(code: Code, start: usize, end: usize, message: impl Into<String>) -> Fault {
        Fault { code, span: Span::new(start, end), message: message.into() }
    }

    pub fn in_file(self, file: FileId) -> Diagnostic {
        Diagnostic::new(self.code, Location { file, span: self.span }, self.message)
    }
}
