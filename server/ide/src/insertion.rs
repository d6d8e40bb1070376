//! Text to insert, with places for the cursor, both as a snippet and as plain text.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Insertion {
    plain: String,
    snippet: String,
    stops: usize,
    starts_with_choice: bool,
}

impl Insertion {
    pub(crate) fn of(text: &str) -> Insertion {
        let mut insertion = Insertion::default();
        insertion.push(text);
        insertion
    }

    pub(crate) fn push(&mut self, text: &str) -> &mut Insertion {
        self.plain.push_str(text);
        for c in text.chars() {
            self.snippet.extend(matches!(c, '$' | '\\' | '}').then_some('\\'));
            self.snippet.push(c);
        }
        self
    }

    /// The next place that the cursor visits.
    pub(crate) fn stop(&mut self) -> &mut Insertion {
        self.stops += 1;
        self.snippet.push_str(&format!("${{{}}}", self.stops));
        self
    }

    /// As `stop`, where completion has something to offer.
    pub(crate) fn choice(&mut self) -> &mut Insertion {
        self.starts_with_choice |= self.stops == 0;
        self.stop()
    }

    /// Whether the editor should open completion again, at the snippet's first stop.
    pub fn starts_with_choice(&self) -> bool {
        self.starts_with_choice
    }

    /// As `stop`, with a word to type over.
    pub(crate) fn placeholder(&mut self, word: &str) {
        self.stops += 1;
        self.snippet.push_str(&format!("${{{}:", self.stops));
        self.push(word).snippet.push('}');
    }

    /// The place where the cursor stays.
    pub(crate) fn last_stop(&mut self) -> &mut Insertion {
        self.stops += 1;
        self.snippet.push_str("$0");
        self
    }

    /// `margin` is the line end and the indentation of the first line, which editors add to a
    /// snippet themselves.
    pub(crate) fn new_line(&mut self, margin: &str) -> &mut Insertion {
        self.plain.push_str(margin);
        self.snippet.push('\n');
        self
    }

    pub fn plain(&self) -> &str {
        &self.plain
    }

    /// In LSP's snippet syntax. `None` if the cursor simply ends up after the text.
    pub fn snippet(&self) -> Option<&str> {
        (self.stops > 0).then_some(&self.snippet)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_cannot_write_snippet_syntax() {
        let mut insertion = super::Insertion::of("a$1}\\");
        insertion.stop();
        assert_eq!((insertion.plain(), insertion.snippet()), ("a$1}\\", Some("a\\$1\\}\\\\${1}")));
    }
}
