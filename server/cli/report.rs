//! Diagnostics in the four output formats.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use annotate_snippets::{Level, Renderer, Snippet};
use book::{Baseline, Book};
use markup::{Code, Diagnostic, FileId, Location, Severity, Source};
use serde::Serialize;

use crate::outcome::Verdict;

/// Bytes shown on each side of a fault in a long line.
const CONTEXT: usize = 100;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    /// With the source lines
    #[default]
    Human,
    /// One line each, as compilers print them
    Short,
    Json,
    /// Annotations for GitHub Actions
    Github,
}

/// How many books there were, and how many parts that no main file reaches.
#[derive(Clone, Copy, Default)]
pub struct Checked {
    pub books: usize,
    pub parts: usize,
    /// PO files.
    pub translations: usize,
}

/// A location, with what is needed to show it once its book is gone.
struct Place {
    file: String,
    path: Arc<Path>,
    source: Arc<Source>,
    range: Range<usize>,
    start: (usize, usize),
    end: (usize, usize),
}

pub struct Item {
    diagnostic: Diagnostic,
    place: Place,
    related: Option<Place>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Record<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    severity: &'a str,
    code: &'a str,
    message: &'a str,
}

pub fn items(book: &Book, diagnostics: Vec<Diagnostic>) -> Vec<Item> {
    items_in(|file| (book.path(file), book.source(file)), diagnostics)
}

/// As `items`, with a function that gives each file's path and text.
pub fn items_in(
    look_up: impl Fn(FileId) -> (Arc<Path>, Option<Arc<Source>>),
    diagnostics: Vec<Diagnostic>,
) -> Vec<Item> {
    let here = std::env::current_dir().unwrap_or_default();
    let place = |Location { file, span }: Location| {
        let (path, source) = look_up(file);
        let source = source.unwrap_or_else(|| Arc::new(Source::from_text(file, String::new())));
        let range = source.text.floor_char_boundary(span.start as usize)
            ..source.text.floor_char_boundary(span.end as usize);
        let file = with_slashes(path.strip_prefix(&here).unwrap_or(&path));
        Place {
            file,
            path,
            start: source.line_and_column(range.start),
            end: source.line_and_column(range.end),
            range,
            source,
        }
    };
    let item = |diagnostic: Diagnostic| {
        let related = diagnostic.related.as_ref().map(|related| place(related.location));
        Item { place: place(diagnostic.location), related, diagnostic }
    };
    diagnostics.into_iter().map(item).collect()
}

pub fn verdict(items: &[Item]) -> Verdict {
    if items.iter().any(|item| item.diagnostic.severity == Severity::Error) {
        Verdict::Faulty
    } else {
        Verdict::Sound
    }
}

/// One line for each.
pub fn short(items: &[Item]) -> String {
    write(items, Format::Short, Checked::default())
}

/// For commands whose output is the document: they give their best, and say here what was wrong.
pub fn errors_to_stderr(book: &Book) -> Verdict {
    let mut diagnostics = book.diagnostics();
    diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
    let items = items(book, diagnostics);
    eprint!("{}", short(&items));
    verdict(&items)
}

pub fn write(items: &[Item], format: Format, checked: Checked) -> String {
    match format {
        Format::Json => {
            serde_json::to_string(&items.iter().map(Item::record).collect::<Vec<_>>())
                .unwrap_or_default()
                + "\n"
        }
        Format::Short => items.iter().map(Item::short).collect(),
        Format::Github => items.iter().map(Item::github).collect(),
        Format::Human => items.iter().map(Item::human).chain([summary(items, checked)]).collect(),
    }
}

fn summary(items: &[Item], Checked { books, parts, translations }: Checked) -> String {
    let counted = |count: usize, noun: &str| match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    };
    let wholes = match (books, translations) {
        (_, 0) => counted(books, "book"),
        (0, _) => counted(translations, "PO file"),
        _ => format!("{} and {}", counted(books, "book"), counted(translations, "PO file")),
    };
    let mut line = match (books + translations, parts) {
        (_, 0) => format!("{wholes} checked"),
        (0, _) => format!("{} checked alone", counted(parts, "part")),
        _ => format!("{wholes} checked, and {} alone", counted(parts, "part")),
    };
    for (severity, separator) in
        [(Severity::Error, ": "), (Severity::Warning, ", "), (Severity::Hint, ", ")]
    {
        let count = items.iter().filter(|item| item.diagnostic.severity == severity).count();
        if count > 0 || severity == Severity::Error {
            let _ = write!(line, "{separator}{}", counted(count, severity.name()));
        }
    }
    line + "\n"
}

/// A path as GitHub knows it, whatever the working directory is. A checkout that was made without
/// git has only the variable to show its root.
fn path_in_repository(path: &Path) -> Option<String> {
    let root_of = |start: &Path| {
        start.ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned)
    };
    let of_working_directory = std::env::current_dir().ok().and_then(|here| root_of(&here));
    let workspace = std::env::var_os("GITHUB_WORKSPACE").map(Into::into);
    let mut roots = [of_working_directory, root_of(path), workspace].into_iter().flatten();
    let inside = roots.find_map(|root| path.strip_prefix(root).ok())?;
    Some(with_slashes(inside))
}

/// So that a report reads the same on every system.
fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// A document's control characters must not reach a terminal. Each stand-in has the same length.
fn printable(text: &str) -> String {
    let stand_in = |c: char| if c.is_ascii() { '?' } else { '¿' };
    text.chars().map(|c| if c.is_control() && c != '\t' { stand_in(c) } else { c }).collect()
}

impl Place {
    /// The first line, cut down if it is long, and the range within it.
    fn excerpt(&self) -> (String, Range<usize>) {
        let text = &self.source.text;
        let line = self.source.lines().range(text, self.start.0 - 1);
        let start = self.range.start.min(line.end);
        let end =
            text.floor_char_boundary(self.range.end.clamp(start, line.end).min(start + CONTEXT));
        let from = text.floor_char_boundary(line.start.max(start.saturating_sub(CONTEXT)));
        let to = text.floor_char_boundary(line.end.min(end + CONTEXT));
        let shown = printable(&text[from..to]) + " ";
        let end = shown.ceil_char_boundary((end - from).max(start - from + 1));
        (shown, start - from..end)
    }
}

impl Item {
    pub fn code(&self) -> Code {
        self.diagnostic.code
    }

    pub fn add_to(&self, baseline: &mut Baseline) {
        baseline.accept(&self.diagnostic, &self.place.path, &self.place.source);
    }

    pub fn key(&self) -> impl Ord + '_ {
        (&self.place.file, self.place.start, self.diagnostic.code, &self.diagnostic.message)
    }

    fn record(&self) -> Record<'_> {
        let Place { file, start, end, .. } = &self.place;
        let diagnostic = &self.diagnostic;
        let severity = diagnostic.severity.name();
        let code = diagnostic.code.name();
        let message = diagnostic.message.as_str();
        Record {
            file,
            line: start.0,
            column: start.1,
            end_line: end.0,
            end_column: end.1,
            severity,
            code,
            message,
        }
    }

    fn short(&self) -> String {
        let Record { file, line, column, severity, code, message, .. } = self.record();
        printable(&format!("{file}:{line}:{column}: {severity}: {message} [{code}]")) + "\n"
    }

    fn github(&self) -> String {
        let Record { file, line, column, end_line, end_column, severity, code, message } =
            self.record();
        let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        let from_root = path_in_repository(&self.place.path);
        let file =
            data(from_root.as_deref().unwrap_or(file)).replace(':', "%3A").replace(',', "%2C");
        let message = data(message);
        let level = if severity == "hint" { "notice" } else { severity };
        format!(
            "::{level} \
             file={file},line={line},col={column},endLine={end_line},endColumn={end_column},title={code}::{message}\n"
        )
    }

    fn human(&self) -> String {
        let level = match self.diagnostic.severity {
            Severity::Error => Level::Error,
            Severity::Warning => Level::Warning,
            Severity::Hint => Level::Help,
        };
        let related = self
            .related
            .iter()
            .zip(&self.diagnostic.related)
            .map(|(place, related)| (place, Level::Note, &*related.message));
        let places = [(&self.place, level, "")].into_iter().chain(related);
        let shown: Vec<_> =
            places.map(|(place, level, label)| (place, place.excerpt(), level, label)).collect();
        let snippets = shown.iter().map(|(place, (text, range), level, label)| {
            Snippet::source(text)
                .origin(&place.file)
                .line_start(place.start.0)
                .annotation(level.span(range.clone()).label(label))
        });
        let title = printable(&self.diagnostic.message);
        let message = level.title(&title).id(self.diagnostic.code.name()).snippets(snippets);
        format!("{}\n\n", Renderer::styled().render(message))
    }
}
