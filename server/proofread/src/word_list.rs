//! The project's own words: one a line, in any case, with `#` for comments.

use book::Book;
use markup::{Edit, FileId};
use rustc_hash::FxHashSet;

const DEFAULT_NAME: &str = "docbook-ls.words";

/// How a word gets into the list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Addition {
    Edit(Edit),
    /// The list does not exist yet.
    Create(FileId, String),
}

fn file(book: &Book) -> Option<FileId> {
    Some(book.file_id(
        &book.config_path(book.config().proofread.words.as_deref().unwrap_or(DEFAULT_NAME))?,
    ))
}

/// In lower case.
pub(crate) fn words(book: &Book) -> FxHashSet<String> {
    let Some(source) = file(book).and_then(|file| book.read_text(file).ok()) else {
        return FxHashSet::default();
    };
    let lines = source.text.lines().filter_map(|line| line.split('#').next());
    lines
        .flat_map(str::split_whitespace)
        .map(|word| word.replace('’', "'").to_lowercase())
        .collect()
}

/// A list that is in alphabetical order stays so.
pub fn add_word(book: &Book, word: &str) -> Result<Addition, String> {
    if word.is_empty() || word.contains(|c: char| c.is_whitespace() || c == '#') {
        return Err(format!("`{}` is not one word", markup::wording::excerpt(word)));
    }
    let file = file(book).ok_or("a word list needs a docbook-ls.toml beside it")?;
    // A stranger's settings must not choose a file outside the project to write to, by a path or by
    // a link.
    let path = book.path(file);
    let entries =
        book.list_folder(book.main_file(), &path.parent().unwrap_or(&path).to_string_lossy());
    if entries.is_empty()
        || (!book.exists(file) && entries.iter().any(|(entry, _)| *entry == *path))
    {
        return Err(format!(
            "the word list `{}` is not in a folder of the project",
            path.display()
        ));
    } else if !book.exists(file) {
        return Ok(Addition::Create(file, format!("{word}\n")));
    }
    let source = book.read_text(file).map_err(|refusal| refusal.message)?;
    let text = &source.text;
    let line_end = source.line_end();
    let key = word.to_lowercase();
    let lines = (0..source.lines().count()).map(|line| source.lines().range(text, line));
    let later = lines.into_iter().find(|line| {
        !text[line.clone()].starts_with('#') && text[line.clone()].to_lowercase() > key
    });
    let unfinished = later.is_none() && !text.is_empty() && !text.ends_with(['\n', '\r']);
    let lead = if unfinished { line_end } else { "" };
    Ok(Addition::Edit(Edit::insert(
        file,
        later.map_or(text.len(), |line| line.start),
        format!("{lead}{word}{line_end}"),
    )))
}

#[cfg(test)]
mod tests {
    use book::fixture::Fixture;

    use super::*;

    fn added(files: &str, word: &str) -> Result<String, String> {
        let fixture = Fixture::new(&format!(
            "//- book.xml\n<para/>\n//- docbook-ls.toml\n[proofread]\n{files}"
        ));
        Ok(match add_word(&fixture.book(), word)? {
            Addition::Create(file, text) => format!("{}: {text}", fixture.name(file)),
            Addition::Edit(edit) => {
                let file = edit.location.file;
                Edit::apply(&[edit], file, &fixture.text(file)).unwrap()
            }
        })
    }

    #[test]
    fn a_word_goes_in_its_place() {
        assert_eq!(added("", "ports").unwrap(), "docbook-ls.words: ports\n");
        assert_eq!(
            added("words = 'w'\n//- w\n# ours\njail\nZFS", "ports").unwrap(),
            "# ours\njail\nports\nZFS"
        );
        assert_eq!(added("words = 'w'\n//- w\njail", "ports").unwrap(), "jail\nports\n");
    }

    #[test]
    fn the_list_cannot_be_outside_the_project() {
        assert!(added("words = '../elsewhere/w'\n//- ../elsewhere/other\n", "ports").is_err());
    }
}
