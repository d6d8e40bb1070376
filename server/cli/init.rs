//! `init`

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use book::config::{CONFIG_FILE, VerbatimTags};
use book::{Book, Guesses, RealDisk, relative_path};
use format::Habits;
use markup::wording::listed;

use crate::common::{Common, absolute};
use crate::outcome::{Error, Outcome, Verdict};
use crate::{books, output};

/// How many names a comment lists.
const SHOWN: usize = 6;
/// A habit of layout is the project's if this many hundredths of its text have it.
const AGREEMENT_PERCENT: usize = 80;

#[derive(clap::Args)]
pub struct Arguments {
    /// The project's folder
    #[arg(default_value = ".")]
    folder: PathBuf,
}

/// What one book adds to the configuration.
struct Survey {
    main: Option<PathBuf>,
    guesses: Guesses,
    profiles: Vec<String>,
    habits: Option<Habits>,
    bytes: usize,
}

pub fn run(common: &Common, Arguments { folder }: &Arguments) -> Outcome {
    let top = absolute(folder)?;
    let path = top.join(CONFIG_FILE);
    if !top.is_dir() {
        return Err(Error::NotAFolder(folder.clone()));
    } else if path.symlink_metadata().is_ok() {
        return Err(Error::Exists(path));
    }
    let survey = |book: &Book| {
        let has_parts = !book.is_alone() && book.content_files().len() > 1;
        Survey {
            main: has_parts.then(|| book.path(book.main_file()).to_path_buf()),
            guesses: book.guesses(),
            profiles: book.profiles(),
            habits: format::habits(book),
            bytes: book.root().map_or(0, |root| root.extent()),
        }
    };
    let visited = books::in_folder(common, &common.workspace()?, folder, survey)?;
    let surveys: Vec<_> = visited.into_iter().map(|book| book.result).collect();
    let text = configuration(&top, &surveys);
    RealDisk::create(&path, text.as_bytes()).map_err(|error| Error::Write(path.clone(), error))?;
    output::print(&format!("wrote {}\n", path.display()))?;
    Ok(Verdict::Sound)
}

fn configuration(top: &Path, surveys: &[Survey]) -> String {
    let all = |paths: fn(&Guesses) -> &Vec<PathBuf>| {
        surveys
            .iter()
            .flat_map(|it| paths(&it.guesses))
            .map(PathBuf::as_path)
            .collect::<BTreeSet<_>>()
    };
    let name = |path: &Path| {
        Some(relative_path(top, path)).filter(|name| !name.is_empty()).unwrap_or(".".to_owned())
    };
    let folders =
        |files: &BTreeSet<&Path>| files.iter().filter_map(|file| file.parent()).map(name).collect();
    let found = all(|it| &it.found);
    let images = all(|it| &it.images);
    let entity_files = all(|it| &it.entity_files);
    let generated = all(|it| &it.generated).into_iter().filter(|path| path.starts_with(top));
    let mains: BTreeSet<_> = surveys.iter().filter_map(|it| it.main.as_deref()).map(name).collect();

    let mut text = "# What docbook-ls guessed for this project. `docbook-ls explain FILE` gives \
        the reasons.\n"
        .to_owned();
    let settings = [
        Setting {
            key: "main",
            meaning: "The main files. A file belongs to the first that includes it.",
            // A named main file lends its declarations to every part that no book reaches.
            is_safe: mains.len() == 1 && surveys.len() == 1,
            values: mains,
        },
        Setting {
            key: "path",
            meaning: "Folders with DTDs, entity files or schemas that documents name as if they \
                were elsewhere.",
            values: folders(&found),
            is_safe: has_unique_names(&found),
        },
        Setting {
            key: "images",
            meaning: "Folders with images that documents name as if they were elsewhere.",
            values: folders(&images),
            is_safe: has_unique_names(&images),
        },
        Setting {
            key: "generated",
            meaning: "Files that the build makes, as patterns of .gitignore.",
            values: generated.map(|path| pattern_for(&name(path))).collect(),
            is_safe: true,
        },
        Setting {
            key: "entities",
            meaning: "Entity files that the build adds to each document.",
            values: entity_files.iter().map(|path| name(path)).collect(),
            is_safe: has_unique_names(&entity_files),
        },
    ];
    settings
        .iter()
        .filter(|setting| !setting.values.is_empty())
        .for_each(|setting| setting.write(&mut text));

    let quoted = |names: BTreeSet<&String>| {
        listed(names.into_iter().map(|name| toml_string(name)).collect(), SHOWN)
    };
    let not_installed: BTreeSet<_> =
        surveys.iter().flat_map(|it| &it.guesses.not_installed).collect();
    if !not_installed.is_empty() {
        let _ = write!(
            text,
            "\n# Not installed: {}.\n# Install its package, or name a catalog that has it.\n# \
             catalogs = [\"catalog.xml\"]\n",
            quoted(not_installed)
        );
    }
    let profiles: BTreeSet<_> = surveys.iter().flat_map(|it| &it.profiles).collect();
    if let Some(&first) = profiles.first() {
        let _ = write!(
            text,
            "\n# To check one build only, choose among {}.\n# profile = {}\n",
            quoted(profiles),
            toml_string(first)
        );
    }
    text + "\n# To report only new faults, run `docbook-ls check --write-baseline \
        docbook-ls.baseline .`\n"
        + &format_table(surveys)
}

/// The layout that the books have, or nothing if none has been laid out.
fn format_table(surveys: &[Survey]) -> String {
    let line = |key: &str, value: fn(Habits) -> Option<String>| {
        let mut bytes = BTreeMap::<String, usize>::new();
        for survey in surveys {
            if let Some(value) = survey.habits.and_then(value) {
                *bytes.entry(value).or_default() += survey.bytes;
            }
        }
        let total: usize = bytes.values().sum();
        let (value, share) = bytes.into_iter().max_by_key(|(_, bytes)| *bytes)?;
        Some(match share * 100 >= total * AGREEMENT_PERCENT {
            true => format!("{key} = {value}\n"),
            false => format!("# {key} = {value}  # The books differ, so each keeps its own.\n"),
        })
    };
    let verbatim = |habits: Habits| match habits.verbatim? {
        VerbatimTags::Margin => Some(toml_string("margin")),
        _ => Some(toml_string("indented")),
    };
    let lines = [
        line("indent", |habits| Some(habits.indent.to_string())),
        line("width", |habits| Some(habits.width.to_string())),
        line("verbatim", verbatim),
    ];
    let lines: String = lines.into_iter().flatten().collect();
    if lines.is_empty() {
        return lines;
    }
    format!(
        "\n# How the text is laid out, which `fmt` follows. With `refill = \"all\"` it fills every \
         paragraph.\n[format]\nrefill = \"overflowing\"\n{lines}"
    )
}

struct Setting {
    key: &'static str,
    meaning: &'static str,
    values: BTreeSet<String>,
    /// Stating it for the whole project changes nothing but the notes.
    is_safe: bool,
}

impl Setting {
    fn write(&self, out: &mut String) {
        let _ = writeln!(out, "\n# {}", self.meaning);
        let mark = if self.is_safe { "" } else { "# " };
        if !self.is_safe {
            out.push_str(
                "# It is not the same for every document, so it is left to be found for each.\n",
            );
        }
        let values: Vec<_> = self.values.iter().map(|value| toml_string(value)).collect();
        let _ = match &values[..] {
            [one] => writeln!(out, "{mark}{} = [{one}]", self.key),
            many => writeln!(
                out,
                "{mark}{} = [\n{mark}  {},\n{mark}]",
                self.key,
                many.join(&format!(",\n{mark}  "))
            ),
        };
    }
}

/// Otherwise one list of folders would give some book another book's file.
fn has_unique_names(files: &BTreeSet<&Path>) -> bool {
    files.iter().map(|file| file.file_name()).collect::<BTreeSet<_>>().len() == files.len()
}

fn pattern_for(name: &str) -> String {
    let escape = |c: char| if "*?[]{}\\!#".contains(c) { format!("\\{c}") } else { c.to_string() };
    // A pattern with no slash would cover the name in every folder.
    let anchor = if name.contains('/') { "" } else { "/" };
    anchor.to_owned() + &name.chars().map(escape).collect::<String>()
}

/// JSON's escapes are TOML's too.
fn toml_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
