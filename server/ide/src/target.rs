//! How a link's target and a place are described to a writer.

use book::{Book, Node};
use markup::{FileId, Location, wording};

/// The element that an id stands for: its own, but the section for a LinuxDoc label.
pub fn subject(element: Node<'_>) -> Node<'_> {
    let titled = || element.ancestors().find(|ancestor| ancestor.title().is_some());
    element.is("label").then(titled).flatten().unwrap_or(element)
}

/// The title, or the words that stand in for one.
pub fn caption(element: Node<'_>) -> Option<String> {
    let own = || {
        matches!(element.name(), "title" | "term" | "bridgehead" | "glossterm").then_some(element)
    };
    let title =
        element.title().or_else(own).or_else(|| element.child("question")).map(Node::plain_text);
    let text = title
        .filter(|title| !title.is_empty())
        .or_else(|| element.attribute("xreflabel").map(str::to_owned));
    text.map(|text| wording::excerpt(&text))
}

/// A path from the main file's folder, or the bare name of a file outside that.
pub fn file_name(book: &Book, file: FileId) -> String {
    let path = book.path(file);
    let main = book.path(book.main_file());
    let near = main.parent().and_then(|folder| path.strip_prefix(folder).ok());
    near.map(|near| near.as_os_str())
        .or(path.file_name())
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// As `file:line`.
pub fn place(book: &Book, location: Location) -> String {
    let name = file_name(book, location.file);
    let source = book.source(location.file);
    source.map_or(name.clone(), |source| {
        format!("{name}:{}", source.lines().line_of(location.span.start as usize) + 1)
    })
}
