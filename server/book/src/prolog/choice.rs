//! Choosing the schema: the DOCTYPE's DTD, else the configuration, `<?xml-model?>`, the namespace, or a guess.

use std::sync::Arc;

use markup::{Code, Diagnostic, Location, Source, Syntax, chars};
use schema::dtd::{BUILT_IN, BuiltIn, Doctype};
use schema::{Name, RelaxNg, Validator};

use super::{Dialect, Prolog, Role, relax_ng};
use markup::namespace;
use project::Loader;
use project::Project;
use project::Setup;
use project::head::{Head, Root};

/// How far into a file the guess looks.
const SAMPLE_BYTES: usize = 1500;

const DIVISIONS: [&str; 21] = [
    "set",
    "book",
    "part",
    "article",
    "chapter",
    "appendix",
    "preface",
    "section",
    "sect1",
    "sect2",
    "sect3",
    "sect4",
    "sect5",
    "refentry",
    "reference",
    "glossary",
    "bibliography",
    "qandaset",
    "legalnotice",
    "sect",
    "chapt",
];

pub(super) struct Reading<'a> {
    pub project: &'a Project,
    pub cache: &'a super::PrologCache,
    pub setup: &'a Setup,
    pub source: &'a Arc<Source>,
    pub role: Role,
    pub syntax: Syntax,
    pub head: &'a Head,
    /// What follows the DOCTYPE.
    pub body: &'a Head,
    pub doctype: Option<&'a Doctype>,
}

impl Reading<'_> {
    fn root(&self) -> Option<Root<'_>> {
        Root::find(&self.source.text, self.body.end)
    }

    fn names_a_dtd(&self) -> bool {
        self.doctype.is_some_and(|doctype| doctype.external.is_some())
    }

    /// The built-in schema whose names the first tags have, for a file that names none.
    pub fn guess(&self) -> Option<(&'static BuiltIn, Location)> {
        let literal = self.doctype.is_some() && self.project.options.standalone;
        if self.names_a_dtd()
            || literal
            || self.relax_ng_named()
            || matches!(self.role, Role::Included | Role::Declarations)
        {
            return None;
        }
        let (root, text) =
            (self.root().filter(|root| root.namespace.is_empty())?, &self.source.text);
        let sample = &text[root.name.start as usize - 1
            ..text.floor_char_boundary(self.body.end + SAMPLE_BYTES).max(root.name.end as usize)];
        let names = sample
            .match_indices('<')
            .map(|(at, _)| sample[at + 1..chars::name_end(sample, at + 1)].to_ascii_lowercase());
        let mut names: Vec<_> =
            names.filter(|name| !name.is_empty() && !name.contains(':')).collect();
        names.sort_unstable();
        names.dedup();
        let known =
            |built_in: &BuiltIn| names.iter().filter(|name| built_in.has_element(name)).count();
        let newest = BUILT_IN.iter().find(|built_in| built_in.syntax == self.syntax);
        let others = BUILT_IN.iter().filter(|b| {
            self.syntax == Syntax::Sgml && matches!(b.table_name, "linuxdoc" | "docbook-sgml-3.1")
        });
        let best = others.chain(newest).max_by_key(|built_in| known(built_in))?;
        let division = DIVISIONS.contains(&root.local.to_ascii_lowercase().as_str());
        let telling = names.iter().any(|name| {
            matches!(name.as_str(), "para" | "sect1" | "listitem" | "refnamediv" | "p")
        });
        let enough = match (division, telling) {
            (true, true) => known(best) * 2 > names.len(),
            (true, false) => known(best) == names.len(),
            (false, _) => {
                telling
                    && best.has_element(&root.local.to_ascii_lowercase())
                    && known(best) * 5 >= names.len() * 4
            }
        };
        enough.then_some((best, Location { file: self.source.file, span: root.name }))
    }

    fn relax_ng_named(&self) -> bool {
        self.setup.config.schema.is_some() || self.head.model.or(self.body.model).is_some()
    }

    pub fn choose_schema(&self, prolog: &mut Prolog, incomplete: bool, loader: &mut Loader<'_>) {
        let root = self.root();
        let namespaced = root.as_ref().is_some_and(|root| root.namespace == namespace::DOCBOOK);
        let has = |name: &str| prolog.dtd.element_named(name).is_some();
        let public = self.doctype.and_then(|doctype| doctype.external.as_ref()?.public.as_deref());
        prolog.dialect = if namespaced || (has("para") && has("info") && has("sect1")) {
            Dialect::DocBook5
        } else if has("tscreen") && has("sect") {
            Dialect::LinuxDoc
        } else if (has("para") && has("xref"))
            || incomplete
            || public.is_some_and(|id| id.contains("DocBook"))
        {
            Dialect::DocBook
        } else {
            Dialect::Other
        };
        if matches!(self.role, Role::Included | Role::Declarations) || incomplete {
            return;
        }
        // With a part missing, a DTD that lacks even the root element would only give false errors.
        let has_root = self.doctype.is_none_or(|doctype| has(&doctype.root));
        if prolog.dtd.declares_elements()
            && (has_root || (prolog.dtd.gap().is_none() && !namespaced))
        {
            prolog.validator = Some(prolog.dtd.clone());
            prolog.dtd_validates = true;
            let external = self.doctype.and_then(|doctype| doctype.external.as_ref());
            if prolog.schema_title.is_empty() {
                let name = public
                    .and_then(|id| id.split("//").nth(2))
                    .map(|title| title.trim_start_matches("DTD "));
                let name = name
                    .or(external.and_then(|id| id.system.as_deref()))
                    .unwrap_or("the document's own DTD");
                prolog.schema_title = name.to_owned();
            }
        } else if let Some(root) =
            root.filter(|_| self.syntax == Syntax::Xml && (namespaced || self.relax_ng_named()))
        {
            self.choose_relax_ng(prolog, &root, loader);
        } else if let Some(doctype) = self.doctype.filter(|_| prolog.dtd.gap().is_none())
            && (self.project.options.standalone
                || self.names_a_dtd()
                || self.syntax == Syntax::Sgml)
            && prolog.diagnostics.is_empty()
        {
            let message =
                format!("this DOCTYPE declares no elements, so `<{}>` is not valid", doctype.root);
            prolog.diagnostics.push(Diagnostic::new(Code::UnknownElement, doctype.head, message));
        }
    }

    fn choose_relax_ng(&self, prolog: &mut Prolog, root: &Root<'_>, loader: &mut Loader<'_>) {
        let (file, namespaced) = (self.source.file, root.namespace == namespace::DOCBOOK);
        let configured = self.setup.config.schema.as_ref().zip(self.setup.config_folder.as_ref());
        let configured = configured.map(|(name, folder)| {
            relax_ng::load(self.cache, loader, name, folder, Location { file, span: root.name })
        });
        // The project's schema is not meant for its other XML files.
        let name = Name { written: root.local, namespace: root.namespace, local: root.local };
        let configured = configured.filter(|loaded| {
            namespaced || loaded.as_ref().is_ok_and(|(schema, _)| schema.element(name).is_some())
        });
        let named = || {
            let span = self.head.model.or(self.body.model)?;
            Some(relax_ng::load(
                self.cache,
                loader,
                span.of(&self.source.text),
                &self.project.folder_of(file),
                Location { file, span },
            ))
        };
        let built_in =
            || namespaced.then(|| Ok((RelaxNg::docbook(), relax_ng::BUILT_IN_TITLE.to_owned())));
        match configured.or_else(named).or_else(built_in) {
            Some(Ok((schema, title))) => {
                (prolog.validator, prolog.schema_title) =
                    (Some(schema as Arc<dyn Validator>), title)
            }
            Some(Err(diagnostic)) => prolog.diagnostics.push(*diagnostic),
            None => {}
        }
    }

    /// How much of the file the prolog depends on.
    pub fn extent(&self, prolog: &Prolog) -> usize {
        let text = &self.source.text;
        let broken = |d: &Diagnostic| {
            d.location.file == self.source.file
                && (d.code.is_syntax() || d.code == Code::MalformedDeclaration)
        };
        let by_content =
            self.doctype.is_none() && !text.starts_with("<?xml ") && self.role != Role::Included;
        let by_name = by_content
            && self
                .project
                .files
                .path(self.source.file)
                .extension()
                .is_some_and(|e| e.as_encoded_bytes().starts_with(b"sg"));
        match self.root() {
            _ if prolog.diagnostics.iter().any(broken)
                || self.role == Role::Declarations
                || by_name =>
            {
                usize::MAX
            }
            _ if self.role == Role::Included => self.body.end + "<!DOCTYPE".len(),
            Some(root) if self.names_a_dtd() || !root.namespace.is_empty() => text
                [root.name.end as usize..]
                .find('<')
                .map_or(usize::MAX, |length| root.name.end as usize + length),
            Some(root) => root.name.end as usize + SAMPLE_BYTES,
            None => usize::MAX,
        }
    }
}
