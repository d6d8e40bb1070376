//! Choosing the schema: the DOCTYPE's DTD, else the configuration, `<?xml-model?>`, the namespace,
//! or a guess.

use std::sync::Arc;

use markup::{Code, Diagnostic, Location, Source, Span, Syntax};
use schema::dtd::{BuiltIn, Doctype, Dtd};
use schema::{Name, RelaxNg, Validator};

use super::guess::{SAMPLE_BYTES, Sample};
use super::{Dialect, Prolog, Role, relax_ng};
use markup::namespace;
use project::Loader;
use project::Project;
use project::Setup;
use project::head::{Head, ModelKind, Root};

/// The schema of a document that does not say, or whose own is out of reach.
pub(super) enum Guess {
    BuiltIn(&'static BuiltIn),
    DocBook5,
    /// One in the repository that declares the root element.
    Dtd(Arc<Source>),
}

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

/// A namespace is compared letter by letter, though the web takes these for one address.
fn is_misspelt_docbook(uri: &str) -> bool {
    let bare = |uri: &str| {
        let address = uri.trim().rsplit("://").next().unwrap_or_default();
        address.trim_start_matches("www.").trim_end_matches('/').to_ascii_lowercase()
    };
    let wanted = bare(namespace::DOCBOOK);
    uri != namespace::DOCBOOK && (bare(uri) == wanted || markup::is_slip(&bare(uri), &wanted))
}

impl Reading<'_> {
    fn root(&self) -> Option<Root<'_>> {
        Root::find(&self.source.text, self.body.end)
    }

    fn names_a_dtd(&self) -> bool {
        self.doctype.is_some_and(|doctype| doctype.external.is_some())
    }

    /// Where to say something of the whole document.
    pub fn top(&self) -> Location {
        let root = self.root().map(|root| Location { file: self.source.file, span: root.name });
        match self.doctype {
            Some(doctype) if self.head.doctype.is_some() => doctype.head,
            _ => root.unwrap_or(Location::new(self.source.file, 0, 0)),
        }
    }

    fn public_id(&self) -> Option<&str> {
        self.doctype?.external.as_ref()?.public.as_deref()
    }

    /// What to check against, where `dtd` is not enough.
    pub fn guess(&self, dtd: &Dtd, loader: &mut Loader<'_>) -> Option<Guess> {
        if self.project.options.strict || matches!(self.role, Role::Included | Role::Declarations) {
            return None;
        }
        let is_out_of_reach = dtd.gaps().iter().any(|gap| gap.of_elements)
            && dtd.element_named("para").is_none()
            && dtd.element_named("p").is_none();
        let names_none = !self.names_a_dtd() && !dtd.declares_elements() && !self.relax_ng_named();
        if !is_out_of_reach && !names_none {
            return None;
        }
        let root = self.root()?;
        if root.namespace == namespace::DOCBOOK {
            return None;
        }
        let sample = Sample::new(&self.source.text, &root);
        let by_public_id = self.public_id().filter(|public| public.contains("DocBook"));
        let by_public_id = by_public_id.and_then(|public| BuiltIn::nearest(public, self.syntax));
        let by_names =
            || if root.namespace.is_empty() { sample.built_in(self.syntax) } else { None };
        match by_public_id.or_else(by_names) {
            Some(_)
                if by_public_id.is_none() && self.syntax == Syntax::Xml && sample.has_xml_id() =>
            {
                Some(Guess::DocBook5)
            }
            Some(built_in) => Some(Guess::BuiltIn(built_in)),
            None if self.doctype.is_none()
                && sample.is_telling()
                && root.namespace != namespace::XHTML =>
            {
                loader.dtd_declaring(root.name.of(&self.source.text)).map(Guess::Dtd)
            }
            None => None,
        }
    }

    /// The `href` of each `<?xml-model?>` of one kind.
    pub fn models(&self, wanted: ModelKind) -> impl Iterator<Item = Span> {
        let all = self.head.models.iter().chain(&self.body.models);
        all.filter(move |(kind, _)| *kind == wanted).map(|(_, href)| *href)
    }

    fn relax_ng_named(&self) -> bool {
        self.setup.config.schema.is_some() || self.models(ModelKind::RelaxNg).next().is_some()
    }

    pub fn choose_schema(
        &self,
        prolog: &mut Prolog,
        guess: Option<&Guess>,
        loader: &mut Loader<'_>,
    ) {
        let root = self.root();
        let namespaced = root.as_ref().is_some_and(|root| root.namespace == namespace::DOCBOOK)
            || matches!(guess, Some(Guess::DocBook5));
        let has = |name: &str| prolog.dtd.element_named(name).is_some();
        let public = self.public_id();
        prolog.dialect = if namespaced || (has("para") && has("info") && has("sect1")) {
            Dialect::DocBook5
        } else if has("tscreen") && has("sect") {
            Dialect::LinuxDoc
        } else if (has("para") && has("xref")) || public.is_some_and(|id| id.contains("DocBook")) {
            Dialect::DocBook
        } else {
            Dialect::Other
        };
        // A list of entities holds pieces of DocBook, and is none.
        let is_entity_list = root.as_ref().is_some_and(project::is_entity_list);
        if matches!(self.role, Role::Included | Role::Declarations) || is_entity_list {
            return;
        }
        if let Some(root) = root.as_ref().filter(|root| is_misspelt_docbook(root.namespace)) {
            let message = format!(
                "`{}` is not DocBook's namespace, so nothing is checked; write `{}`",
                root.namespace,
                namespace::DOCBOOK
            );
            let tag = root.name.end as usize;
            let start = tag + self.source.text[tag..].find(root.namespace).unwrap_or(0);
            let place = Location::new(self.source.file, start, start + root.namespace.len());
            let mut diagnostic = Diagnostic::new(Code::Namespace, place, message);
            diagnostic.suggestion = Some(namespace::DOCBOOK.to_owned());
            prolog.diagnostics.push(diagnostic);
            prolog.dialect = Dialect::DocBook5;
            return;
        }
        // With a part missing, a DTD that lacks even the root element would only give false errors.
        let has_root = self.doctype.is_none_or(|doctype| has(&doctype.root)) || guess.is_some();
        if prolog.dtd.declares_elements()
            && !matches!(guess, Some(Guess::DocBook5))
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
        } else if let Some(root) = root
            && self.syntax == Syntax::Xml
            && (namespaced || self.relax_ng_named())
        {
            self.choose_relax_ng(prolog, &root, namespaced, loader);
        } else if let Some(doctype) = self.doctype
            && prolog.dtd.gap().is_none()
            && (self.project.options.strict || self.names_a_dtd() || self.syntax == Syntax::Sgml)
            && prolog.diagnostics.is_empty()
        {
            let message =
                format!("this DOCTYPE declares no elements, so `<{}>` is not valid", doctype.root);
            prolog.diagnostics.push(Diagnostic::new(Code::UnknownElement, doctype.head, message));
        }
    }

    fn choose_relax_ng(
        &self,
        prolog: &mut Prolog,
        root: &Root<'_>,
        namespaced: bool,
        loader: &mut Loader<'_>,
    ) {
        let file = self.source.file;
        prolog.is_assembly = namespaced && root.local == "assembly";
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
            let span = self.models(ModelKind::RelaxNg).next()?;
            Some(relax_ng::load(
                self.cache,
                loader,
                span.of(&self.source.text),
                &self.project.folder_of(file),
                Location { file, span },
            ))
        };
        let own = match configured.or_else(named).transpose() {
            Ok(own) => own,
            Err(diagnostic) => {
                prolog.diagnostics.push(*diagnostic);
                if self.project.options.strict {
                    return;
                }
                prolog.is_approximate = true;
                None
            }
        };
        // A schema for assemblies need not have all that their modules hold, and one validator
        // serves both.
        let own = if prolog.is_assembly { None } else { own };
        let docbook = if prolog.is_assembly { RelaxNg::assembly } else { RelaxNg::docbook };
        let built_in = || namespaced.then(|| (docbook(), relax_ng::BUILT_IN_TITLE.to_owned()));
        if let Some((schema, title)) = own.or_else(built_in) {
            prolog.validator = Some(schema as Arc<dyn Validator>);
            prolog.schema_title = title;
        }
    }

    /// How much of the file the prolog depends on.
    pub fn extent(&self, prolog: &Prolog) -> usize {
        let text = &self.source.text;
        let broken = |d: &Diagnostic| {
            d.location.file == self.source.file
                && (d.code.is_syntax() || d.code == Code::MalformedDeclaration)
        };
        let path = self.project.files.path(self.source.file);
        let syntax_may_change = self.role != Role::Included
            && project::head::syntax_rests_on_content(text, self.head, &path);
        match self.root() {
            _ if prolog.diagnostics.iter().any(broken)
                || self.role == Role::Declarations
                || syntax_may_change =>
            {
                usize::MAX
            }
            _ if self.role == Role::Included => self.body.end + "<!DOCTYPE".len(),
            Some(root)
                if (self.names_a_dtd() && prolog.dtd.gap().is_none())
                    || root.namespace == namespace::DOCBOOK =>
            {
                text[root.name.end as usize..]
                    .find('<')
                    .map_or(usize::MAX, |length| root.name.end as usize + length)
            }
            Some(root) => root.name.end as usize + SAMPLE_BYTES,
            None => usize::MAX,
        }
    }
}
