//! Why a file is checked as it is: its main file, schema, catalogs, profile and stand-ins, each
//! with its reason.

use std::fmt;
use std::path::PathBuf;

use markup::{FileId, Location, Syntax};
use project::{Detour, DetourKind, Evidence, Origin};

use crate::book::Book;
use crate::prolog::{Context, Plan};

/// Topics, each with its lines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    pub topics: Vec<(&'static str, Vec<String>)>,
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (topic, lines) in &self.topics {
            writeln!(f, "{topic}")?;
            for line in lines {
                writeln!(f, "  {}", line.replace(char::is_control, " "))?;
            }
        }
        Ok(())
    }
}

/// What was guessed for a book, in the terms of the settings that would state it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Guesses {
    /// DTDs, entity files and schemas that were found by their names.
    pub found: Vec<PathBuf>,
    pub images: Vec<PathBuf>,
    pub generated: Vec<PathBuf>,
    pub entity_files: Vec<PathBuf>,
    /// As the documents name them.
    pub not_installed: Vec<String>,
}

impl Book {
    pub fn explain(&self, file: FileId) -> Explanation {
        let detours =
            self.detours().into_iter().map(|(detour, _)| self.describe_detour(detour)).collect();
        let topics = [
            ("Main file", vec![self.describe_main_file(file)]),
            ("Included through", self.describe_chain(file)),
            ("Schema", vec![self.describe_schema()]),
            ("Configuration", self.describe_configuration()),
            ("Catalogs", self.describe_catalogs()),
            ("Profile", self.describe_profile()),
            ("Stand-ins and missing files", detours),
        ];
        let or_none = |(topic, lines): (_, Vec<String>)| {
            (topic, if lines.is_empty() { vec!["none".to_owned()] } else { lines })
        };
        let is_relevant = |(topic, lines): &(&str, Vec<String>)| {
            *topic != "Included through" || !lines.is_empty()
        };
        Explanation { topics: topics.into_iter().filter(is_relevant).map(or_none).collect() }
    }

    pub fn guesses(&self) -> Guesses {
        let mut guesses = Guesses::default();
        let path = |file: FileId| self.path(file).to_path_buf();
        for (detour, _) in self.detours() {
            match detour.kind {
                DetourKind::Elsewhere(file) => guesses.found.push(path(file)),
                DetourKind::Image(file) => guesses.images.push(path(file)),
                DetourKind::Entity(file) => guesses.entity_files.push(path(file)),
                DetourKind::Template(_) | DetourKind::NotBuilt(_) => {
                    guesses.generated.extend(detour.wanted.map(path))
                }
                DetourKind::OtherPackage => guesses.not_installed.push(detour.name.to_string()),
                _ => {}
            }
        }
        guesses
    }

    fn shown(&self, file: FileId) -> String {
        self.project_path(&self.path(file))
    }

    fn describe_main_file(&self, file: FileId) -> String {
        let Context { library, setup, plan, .. } = &self.context;
        let main = self.main_file();
        let path = self.path(self.main_file());
        let names_it = |folder: &PathBuf| {
            let mut named = setup
                .config
                .main
                .0
                .iter()
                .flat_map(|entry| project::main_files(library, folder, entry));
            named.any(|named| *named == *path)
        };
        let build = setup.builds(library).iter().find(|build| *build.main == *path);
        let reason = match *plan {
            Plan::Fragment(_, Some(lender)) => {
                return format!(
                    "none: `{}` lends its declarations, but does not include this file",
                    self.shown(lender)
                );
            }
            Plan::Declarations(_) => {
                return "none: no document that was found loads these declarations".to_owned();
            }
            Plan::Fragment(..) | Plan::Part(_) => {
                let sharing = if self.shares_ids() {
                    ", with the ids and entity files of its repository"
                } else {
                    ""
                };
                return format!(
                    "none: this is a part that no document includes whole, so it is checked \
                     alone{sharing}"
                );
            }
            _ if library.options.standalone => {
                "`--standalone` makes each file its own main file".to_owned()
            }
            _ if library.options.main_files.iter().any(|chosen| self.file_id(chosen) == main) => {
                "it was chosen in the editor".to_owned()
            }
            _ if setup.config_folder.as_ref().is_some_and(names_it) => {
                "the `main` setting names it".to_owned()
            }
            _ if let Some(build) = build => format!("`{}` builds it", build.name),
            _ if main == file => "it is a whole document, and no other includes it".to_owned(),
            _ => "it is the outermost document that was found to include this file".to_owned(),
        };
        format!("{}: {reason}", self.shown(main))
    }

    fn describe_chain(&self, file: FileId) -> Vec<String> {
        let describe = |place: Location| {
            let source = self.source(place.file)?;
            let (line, _) = source.line_and_column(place.span.start as usize);
            Some(format!(
                "{}:{line}: {}",
                self.shown(place.file),
                source.text.get(place.span.range())?.trim_start_matches('<')
            ))
        };
        let mut chain: Vec<_> = self
            .slots_of(file)
            .take(1)
            .flat_map(|slot| self.inclusions(slot))
            .filter_map(describe)
            .collect();
        chain.reverse();
        if let Some(prolog) = self.prologs().find(|prolog| prolog.declaration_files.contains(&file))
        {
            chain.push(format!("{}: its DOCTYPE", self.shown(prolog.source.file)));
        }
        chain
    }

    fn describe_schema(&self) -> String {
        let prolog = &self.context.prolog;
        let syntax = if prolog.syntax == Syntax::Xml { "XML" } else { "SGML" };
        let own_file = prolog.declaration_files.last().map(|&file| self.shown(file));
        let reason = match self.doctype_file(prolog.source.file) {
            _ if prolog.validator.is_none() => {
                return format!(
                    "none: only the {syntax} syntax is checked, since no schema is named or \
                     recognised"
                );
            }
            _ if prolog.is_guessed => {
                "guessed from the first tags, so what it finds is a warning".to_owned()
            }
            _ if prolog.is_approximate => {
                "the nearest to one that is not all within reach, so what it finds is a warning"
                    .to_owned()
            }
            Some(file) if prolog.dtd_validates => {
                format!("the DOCTYPE names it, and leads to {}", self.shown(file))
            }
            _ if prolog.dtd_validates && self.doctype().is_some_and(|it| it.external.is_some()) => {
                "the DOCTYPE names it; built in".to_owned()
            }
            _ if prolog.dtd_validates => "the DOCTYPE declares it".to_owned(),
            _ if prolog.is_assembly => "the root is an assembly; built in".to_owned(),
            _ if prolog.has_built_in_relax_ng() => {
                "the root is in DocBook 5's namespace; built in".to_owned()
            }
            _ if self.config().schema.is_some() => "the `schema` setting names it".to_owned(),
            _ => format!("`<?xml-model?>` names it; read from {}", own_file.unwrap_or_default()),
        };
        format!("{} ({syntax}): {reason}", prolog.schema_title)
    }

    fn describe_configuration(&self) -> Vec<String> {
        let setup = &self.context.setup;
        let file = setup.config_folder.iter().map(|folder| {
            format!("{}: the nearest", folder.join(project::config::CONFIG_FILE).display())
        });
        let path = setup
            .path
            .iter()
            .map(|folder| format!("{}: on the search path", self.project_path(folder)));
        let baseline = setup
            .baseline
            .iter()
            .map(|(path, _)| format!("{}: the baseline", self.project_path(path)));
        file.chain(path).chain(baseline).collect()
    }

    fn describe_catalogs(&self) -> Vec<String> {
        let describe = |(path, origin): &(PathBuf, Origin)| {
            let reason = match *origin {
                Origin::User => "named by `--catalog` or the editor",
                Origin::Project => "named by the project, or found in it",
                Origin::System(syntax) if syntax == self.syntax() => {
                    "the system's, or named by the environment"
                }
                Origin::System(_) => return None,
            };
            Some(format!("{}: {reason}", self.project_path(path)))
        };
        self.context.setup.catalogs.iter().filter_map(describe).collect()
    }

    fn describe_profile(&self) -> Vec<String> {
        let Context { library, setup, .. } = &self.context;
        let mut lines = vec![match &setup.profile {
            None => "none: all conditional text is kept, and branches that exclude each other may \
                share an id or a place"
                .to_owned(),
            Some((name, _)) if library.options.profile.is_some() => {
                format!("{name}: chosen by `--profile` or in the editor")
            }
            Some((name, _)) if setup.config.profile.is_some() => {
                format!("{name}: the `profile` setting names it")
            }
            Some((name, _)) => format!("{name}: every build of this main file has this profile"),
        }];
        let kept = setup.profile.iter().flat_map(|(_, profile)| &profile.attributes);
        lines.extend(kept.map(|(name, values)| format!("keeps {name}=\"{}\"", values.0.join(";"))));
        let offered = self.profiles();
        lines.extend((!offered.is_empty()).then(|| format!("offered: {}", offered.join(", "))));
        lines
    }

    fn describe_detour(&self, detour: &Detour) -> String {
        let reason = match &detour.kind {
            DetourKind::Template(file) => format!("its template {} stands in", self.shown(*file)),
            DetourKind::Elsewhere(file) | DetourKind::Image(file) => {
                format!("{} is the nearest file of that name", self.shown(*file))
            }
            DetourKind::Entity(file) => {
                return format!(
                    "{}: it declares entities that the book lacks, such as `{}`",
                    self.shown(*file),
                    detour.name
                );
            }
            DetourKind::NotBuilt(Evidence::Setting) => {
                "built later, as the `generated` setting says".to_owned()
            }
            DetourKind::NotBuilt(Evidence::IgnoredByGit) => {
                "built later, since git ignores it".to_owned()
            }
            DetourKind::NotBuilt(Evidence::Placeholder) => {
                "the build fills in a part of its name".to_owned()
            }
            DetourKind::NotBuilt(Evidence::NamedIn(file)) => {
                format!("built later, since {} names it", self.shown(*file))
            }
            DetourKind::NotBuilt(Evidence::Convention(toolchain)) => {
                format!("built later, by {toolchain}")
            }
            DetourKind::NotBuilt(Evidence::MadeFrom(file)) => {
                format!("built later, from {}", self.shown(*file))
            }
            DetourKind::OtherPackage => {
                "not installed; it may belong to another package".to_owned()
            }
            DetourKind::Remote => "on the network, and not fetched".to_owned(),
            _ => "missing".to_owned(),
        };
        format!("{}: {reason}", detour.name)
    }
}
