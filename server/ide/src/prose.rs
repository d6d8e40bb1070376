//! Text for hovers and completion, which a client takes as Markdown or as it is. A document's words
//! never become markup.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prose {
    pieces: Vec<(Style, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    Text,
    Strong,
    Code,
    Listing,
    Break,
}

impl Prose {
    fn with(mut self, style: Style, text: &str) -> Prose {
        self.pieces.extend((!text.is_empty()).then(|| (style, text.to_owned())));
        self
    }

    pub(crate) fn text(self, text: &str) -> Prose {
        self.with(Style::Text, text)
    }

    pub(crate) fn strong(self, text: &str) -> Prose {
        self.with(Style::Strong, text)
    }

    pub(crate) fn code(self, text: &str) -> Prose {
        self.with(Style::Code, text)
    }

    /// Names with commas between them.
    pub(crate) fn codes<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Prose {
        names.into_iter().enumerate().fold(self, |prose, (index, name)| {
            prose.text(if index > 0 { ", " } else { "" }).code(name)
        })
    }

    /// Markup, as a paragraph of its own.
    pub(crate) fn listing(self, text: &str) -> Prose {
        self.paragraph().with(Style::Listing, text).paragraph()
    }

    pub(crate) fn paragraph(self) -> Prose {
        if self.pieces.last().is_none_or(|(style, _)| *style == Style::Break) {
            self
        } else {
            self.with(Style::Break, "\n\n")
        }
    }

    pub fn plain(&self) -> String {
        self.pieces.iter().map(|(_, text)| text.as_str()).collect::<String>().trim_end().to_owned()
    }

    pub fn markdown(&self) -> String {
        let piece = |(style, text): &(Style, String)| match style {
            Style::Text => escape(text),
            Style::Strong => format!("**{}**", escape(text.trim())),
            Style::Code if text.contains('`') => {
                format!("{0} {1} {0}", fence(text, 1), on_one_line(text))
            }
            Style::Code => format!("`{}`", on_one_line(text)),
            Style::Listing => format!("{0}xml\n{text}\n{0}", fence(text, 3)),
            Style::Break => text.clone(),
        };
        self.pieces.iter().map(piece).collect::<String>().trim_end().to_owned()
    }
}

fn on_one_line(text: &str) -> String {
    text.replace(['\n', '\r'], " ")
}

/// More backticks than any run of them in `text`.
fn fence(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(|run| run.len() + 1).max().unwrap_or(1).max(least))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    for (at, c) in on_one_line(text).char_indices() {
        let starts_list =
            (at == 0 && "-+=".contains(c)) || (at == digits && at > 0 && ".)".contains(c));
        escaped.extend((starts_list || "\\`*_[]<>&#|~$".contains(c)).then_some('\\'));
        escaped.push(c);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::Prose;

    #[test]
    fn a_document_cannot_write_markdown() {
        let prose =
            Prose::default().strong("![a](b)").text(" <img> ").code("a`b").listing("```\n[c](d)");
        assert_eq!(
            prose.markdown(),
            "**!\\[a\\](b)** \\<img\\> `` a`b ``\n\n````xml\n```\n[c](d)\n````"
        );
        assert_eq!(prose.plain(), "![a](b) <img> a`b\n\n```\n[c](d)");
    }
}
