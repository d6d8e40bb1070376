//! `docbook/export`: the command line that publishes a file's book as the editor sees it. The client
//! runs it, since each editor has its own way to show and to stop long work.

use std::path::Path;

use book::{Book, Dialect, Options};
use tower_lsp::jsonrpc::Result;

use crate::analysis::Analysis;
use crate::extensions::{Export, ExportFormat, Subject};
use crate::server::{Server, refusal};

/// The formats that make one file: name, description and extension.
const FILE_FORMATS: [(&str, &str, &str); 5] = [
    ("html", "One web page, with its images", "html"),
    ("pdf", "A book to print; needs the typst program", "pdf"),
    ("epub", "An e-book", "epub"),
    ("text", "Plain text", "txt"),
    ("typst", "The source of the PDF, with its images", "typ"),
];

pub async fn plan(server: &Server, subject: Subject) -> Result<Export> {
    server.with_analysis(move |analysis| plan_now(analysis, &subject)).await?
}

fn plan_now(analysis: &mut Analysis, subject: &Subject) -> Result<Export> {
    let uri = &subject.text_document.uri;
    let book = analysis.snapshot(uri).ok_or_else(|| refusal(format!("{uri} is not open.")))?.book;
    if book.dialect() == Dialect::Other {
        return Err(refusal("This file is neither DocBook nor LinuxDoc."));
    }
    let main = book.path(book.main_file());
    let Some(own_folder) = main.parent().filter(|_| main.is_absolute()) else {
        return Err(refusal("Save the file before exporting it."));
    };
    let options = analysis.workspace.options();
    // The working directory is readable to a document, as the workspace is here.
    let root = options.roots.iter().find(|root| main.starts_with(root));
    Ok(Export {
        arguments: arguments(&main, options),
        folder: text_of(root.map_or(own_folder, |root| root)),
        formats: formats(&book, &main),
    })
}

fn text_of(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

fn arguments(main: &Path, options: &Options) -> Vec<String> {
    let mut arguments = vec!["render".to_owned(), text_of(main)];
    let lists =
        [("catalog", &options.catalogs), ("allow", &options.allowed), ("path", &options.path)];
    for (flag, paths) in lists {
        arguments.extend(paths.iter().map(|path| format!("--{flag}={}", path.display())));
    }
    arguments.extend(options.profile.iter().map(|profile| format!("--profile={profile}")));
    arguments
}

fn formats(book: &Book, main: &Path) -> Vec<ExportFormat> {
    let as_file = |(name, description, extension)| ExportFormat {
        name,
        description,
        output: text_of(&main.with_extension(extension)),
        is_folder: false,
    };
    let mut formats = Vec::from(FILE_FORMATS.map(as_file));
    if book.all_elements().any(|element| element.is("refentry")) {
        formats.push(ExportFormat {
            name: "man",
            description: "A manual page for each refentry",
            output: text_of(&main.with_file_name("man")),
            is_folder: true,
        });
    }
    formats
}
