//! Derives the built-in tables from the official DTDs, as Debian's packages install them.
//!
//! `cargo run -p docbook-ls-book --example dtd_tables` writes them; with `-- --check` it compares
//! them instead. The SGML tables take their characters from the ISO table, so after a change to
//! that one, run it twice.

mod hooks;

use std::fmt::Write;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use docbook_ls_book::{Book, MemoryDisk, Options, RealDisk, Workspace};
use markup::Syntax;
use schema::dtd::{BUILT_IN, BuiltIn};

const ISO_FOLDER: &str = "/usr/share/xml/entities/xml-iso-entities-8879.1986";
const ISO_SETS: [(&str, &str); 19] = [
    ("lat1", "Added Latin 1"),
    ("lat2", "Added Latin 2"),
    ("num", "Numeric and Special Graphic"),
    ("pub", "Publishing"),
    ("tech", "General Technical"),
    ("dia", "Diacritical Marks"),
    ("cyr1", "Russian Cyrillic"),
    ("cyr2", "Non-Russian Cyrillic"),
    ("grk1", "Greek Letters"),
    ("grk2", "Monotoniko Greek"),
    ("grk3", "Greek Symbols"),
    ("grk4", "Alternative Greek Symbols"),
    ("box", "Box and Line Drawing"),
    ("amsa", "Added Math Symbols: Arrow Relations"),
    ("amsb", "Added Math Symbols: Binary Operators"),
    ("amsc", "Added Math Symbols: Delimiters"),
    ("amsn", "Added Math Symbols: Negated Relations"),
    ("amso", "Added Math Symbols: Ordinary"),
    ("amsr", "Added Math Symbols: Relations"),
];

/// Uses each kind of hook: a `local.*` entity, a whole class, a switch, and one of the DocBook 5
/// DTD.
const LAYER: &str = "<!ENTITY % local.para.char.mix '|own'><!ENTITY % local.common.attrib 'tone CDATA #IMPLIED'>\
    <!ENTITY % admon.class 'note|tip'><!ENTITY % sidebar.module 'IGNORE'><!ENTITY % db.common.linking.attributes ''>";

fn parse(mut workspace: Workspace, text: String) -> Arc<Book> {
    let file = workspace.file_id(Path::new("probe"));
    workspace.set_text(file, text);
    workspace.load_main(file)
}

fn with_system_catalogs() -> Workspace {
    let mut options = Options::from_environment();
    // Otherwise the tables would serve for the DTDs.
    options.strict = true;
    Workspace::new(Arc::new(RealDisk), options)
}

fn doctype(built_in: &BuiltIn, subset: &str) -> String {
    let root = if built_in.table_name == "linuxdoc" { "linuxdoc" } else { "book" };
    let system = if built_in.syntax == Syntax::Xml {
        format!(" \"{}\"", built_in.system_id)
    } else {
        String::new()
    };
    format!("<!DOCTYPE {root} PUBLIC \"{}\"{system} [{subset}]><{root}>", built_in.public_id)
}

fn official_table(built_in: &BuiltIn, subset: &str) -> Result<String, String> {
    let book = parse(with_system_catalogs(), doctype(built_in, subset));
    if book.doctype_file(book.main_file()).is_none() {
        return Err(format!(
            "{} is not installed; it is in the package {}",
            built_in.title, built_in.package
        ));
    }
    match book
        .diagnostics()
        .into_iter()
        .find(|diagnostic| diagnostic.location.file != book.main_file())
    {
        Some(fault) => {
            Err(format!("{}: {}", book.path(fault.location.file).display(), fault.message))
        }
        None => Ok(book.dtd().to_table()),
    }
}

/// The facts that a document gets with no DTD installed. Parameter entities are not among them.
fn loaded_table(built_in: &BuiltIn, subset: &str) -> String {
    let bare = Workspace::new(Arc::new(MemoryDisk::default()), Options::default());
    parse(bare, doctype(built_in, subset)).dtd().to_table().trim_end().to_owned()
}

fn iso_table() -> Result<String, String> {
    let mut table = String::new();
    for (short, title) in ISO_SETS {
        let text = format!(
            "<!DOCTYPE a [<!ENTITY % set SYSTEM '{ISO_FOLDER}/ISO{short}.ent'> %set;]><a/>"
        );
        let book = parse(with_system_catalogs(), text);
        let mut names: Vec<_> = book.dtd().entities().map(|entity| entity.name.as_str()).collect();
        if names.is_empty() {
            return Err(format!("ISO{short}.ent is not installed; it is in the package sgml-data"));
        }
        names.sort_unstable();
        let _ = write!(table, "ISO{short}.ent\t{title}");
        for name in names {
            let mut text = String::new();
            book.dtd().normalize_value(&format!("&{name};"), false, &mut text, &mut Vec::new());
            let _ = write!(table, "\t{name}={}", text.replace('%', "%25"));
        }
        table.push('\n');
    }
    Ok(table)
}

fn run(check: bool) -> Result<(), String> {
    let mut tables = vec![("iso-8879", iso_table()?), ("docbook-hooks", hooks::table()?)];
    for built_in in BUILT_IN {
        let table = official_table(built_in, "")?;
        if check && !table.starts_with(&loaded_table(built_in, "")) {
            return Err(format!("the built-in {} differs from the official DTD", built_in.title));
        }
        let layered = |table: String| table.trim_end().to_owned();
        if check
            && built_in.title.starts_with("DocBook")
            && layered(official_table(built_in, LAYER)?) != loaded_table(built_in, LAYER)
        {
            return Err(format!(
                "a layer changes the built-in {} otherwise than the official DTD",
                built_in.title
            ));
        }
        tables.push((built_in.table_name, table));
    }
    for (name, table) in &tables {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../schema/tables/{name}.table"));
        if !check {
            std::fs::write(&path, table).map_err(|error| format!("{}: {error}", path.display()))?;
        } else if std::fs::read_to_string(&path).ok().as_ref() != Some(table) {
            return Err(format!("{name}.table is out of date"));
        }
    }
    println!(
        "{} tables {}",
        tables.len(),
        if check { "equal the official DTDs" } else { "written" }
    );
    Ok(())
}

fn main() -> ExitCode {
    match run(std::env::args().any(|argument| argument == "--check")) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
