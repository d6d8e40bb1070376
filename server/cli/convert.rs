//! `convert`

use std::path::Path;
use std::sync::Arc;

use ::convert::{Converted, Format, Version};
use book::{Book, Options, RealDisk, Workspace};
use clap::ValueEnum;
use markup::{Diagnostic, FileId, Severity, Source, Syntax};

use crate::common::{Common, FileAndOutput, absolute};
use crate::outcome::{Error, Outcome, Verdict};
use crate::{output, pandoc, report};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    files: FileAndOutput,

    /// The version of DocBook to write
    #[arg(long, value_enum, default_value_t, value_name = "VERSION")]
    to: Target,

    /// What the file is written in, if its name does not tell
    #[arg(long, value_enum, value_name = "FORMAT")]
    from: Option<FormatName>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Target {
    #[default]
    #[value(name = "4.5", alias = "4")]
    Four,
    #[value(name = "5", alias = "5.0")]
    Five,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Markdown,
    Html,
    Text,
    Docx,
    Odt,
    Latex,
}

enum Input {
    Book,
    Text(Format),
    /// With pandoc's name for it.
    Pandoc(&'static str),
}

impl Arguments {
    fn input(&self) -> Result<Input, Error> {
        let file = &self.files.file;
        let own = file.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let extension = match self.from {
            Some(FormatName::Markdown) => "md",
            Some(FormatName::Html) => "html",
            Some(FormatName::Text) => "txt",
            Some(FormatName::Docx) => "docx",
            Some(FormatName::Odt) => "odt",
            Some(FormatName::Latex) => "tex",
            None => &own,
        };
        Ok(match extension {
            "md" | "markdown" | "mdown" | "mkd" => Input::Text(Format::Markdown),
            "html" | "htm" | "xhtml" => Input::Text(Format::Html),
            "txt" | "text" | "" if self.from.is_some() || !starts_with_markup(file) => {
                Input::Text(Format::Text)
            }
            "doc" => {
                let why = "Word's old format is not read; save it as .docx".to_owned();
                return Err(Error::Convert(file.clone(), why));
            }
            other => pandoc::format_of(other).map_or(Input::Book, Input::Pandoc),
        })
    }
}

/// SGML is sometimes kept in a file that is named as plain text.
fn starts_with_markup(file: &Path) -> bool {
    let source = |bytes| Source::from_bytes(FileId::default(), bytes, markup::Encoding::LATIN_1);
    std::fs::read(file).map_or(true, |bytes| source(bytes).text.trim_start().starts_with('<'))
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let FileAndOutput { file, output } = &arguments.files;
    let destination = output.as_deref().filter(|path| *path != Path::new("-"));
    let (source, format) = match arguments.input()? {
        Input::Book => return convert_book(common, arguments),
        Input::Text(format) => (read(file, format)?, format),
        Input::Pandoc(format) => {
            std::fs::metadata(file).map_err(|error| Error::Path(file.clone(), error))?;
            output::refuse_to_replace(file, destination)?;
            let html = pandoc::to_html(file, format, destination)?;
            (Arc::new(Source::from_text(FileId::default(), html)), Format::Html)
        }
    };
    output::refuse_to_replace(file, destination)?;
    // The lines of pandoc's HTML are not those of the file.
    let is_read_directly = matches!(arguments.input()?, Input::Text(_));
    let shown = is_read_directly.then(|| source.clone());
    let version = if arguments.to == Target::Five { Version::DocBook5 } else { Version::DocBook4 };
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    match ::convert::import(&source.text, format, version, &name, source.file) {
        Ok(Converted { xml, notes }) => {
            output::deliver(destination, &xml)?;
            eprint!("{}", lines(file, shown, notes)?);
            warn_of_errors_in(xml);
            Ok(Verdict::Sound)
        }
        Err(fault) => Err(bad_input(lines(file, shown, vec![fault.in_file(source.file)])?)),
    }
}

fn bad_input(lines: String) -> Error {
    Error::BadInput(lines.trim_end().to_owned())
}

fn lines(file: &Path, text: Option<Arc<Source>>, found: Vec<Diagnostic>) -> Result<String, Error> {
    let path = Arc::<Path>::from(absolute(file)?);
    Ok(report::short(&report::items_in(|_| (path.clone(), text.clone()), found)))
}

fn read(file: &Path, format: Format) -> Result<Arc<Source>, Error> {
    let bytes = std::fs::read(file).map_err(|error| Error::Path(file.to_owned(), error))?;
    let (source, fault) = ::convert::decode(bytes, format, FileId::default());
    let source = Arc::new(source);
    if let Some(fault) = fault {
        let is_error = fault.code.severity() == Severity::Error;
        let line = lines(file, Some(source.clone()), vec![fault.in_file(source.file)])?;
        if is_error {
            return Err(bad_input(line));
        }
        eprint!("{line}");
    }
    Ok(source)
}

fn convert_book(common: &Common, arguments: &Arguments) -> Outcome {
    let FileAndOutput { file, output } = &arguments.files;
    let is_upgrade = arguments.to == Target::Five;
    let workspace = if is_upgrade {
        common.workspace_without_default_profile()?
    } else {
        common.workspace()?
    };
    let (_, book) = common.load(&workspace, file)?;
    output::refuse_to_replace_source(&book, output.as_deref())?;
    let step = |convert: fn(&Book) -> Result<Converted, String>, book: &Book| {
        let Converted { xml, notes } =
            convert(book).map_err(|why| Error::Convert(file.clone(), why))?;
        eprint!("{}", report::short(&report::items(book, notes)));
        Ok::<_, Error>(xml)
    };
    let xml = match (is_upgrade, book.syntax()) {
        (false, _) => step(::convert::convert, &book)?,
        (true, Syntax::Xml) => step(::convert::upgrade, &book)?,
        (true, Syntax::Sgml) => {
            let halfway = parse(step(::convert::convert, &book)?, "the text as 4.5");
            step(::convert::upgrade, &halfway)?
        }
    };
    output::deliver(output.as_deref(), &xml)?;
    warn_of_errors_in(xml);
    Ok(report::errors_to_stderr(&book))
}

fn parse(xml: String, name: &str) -> Arc<Book> {
    let mut workspace = Workspace::new(Arc::new(RealDisk), Options::default());
    let file = workspace.file_id(Path::new(name));
    workspace.set_text(file, xml);
    workspace.load_main(file)
}

fn warn_of_errors_in(xml: String) {
    let result = parse(xml, "the output");
    let mut errors = result.diagnostics();
    errors.retain(|error| error.severity == Severity::Error);
    let errors = errors.into_iter().map(|error| error.with_severity(Severity::Warning)).collect();
    eprint!("{}", report::short(&report::items(&result, errors)));
}
