//! Reading document type declarations (XML 1.0, sections 2.8 to 4.7; ISO 8879, clauses 10 and 11).

mod attribute_list;
mod built_in;
mod element;
mod entity;
mod entity_file;
mod entity_sets;
mod parameter;
mod reader;
mod short_reference;
mod subset;

use std::rc::Rc;
use std::sync::Arc;

use markup::sgml::Naming;
use markup::{Code, Diagnostic, Location, Source, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{BuiltIn, Content, Dtd, Entity, EntityBody, EntityFile, ExternalId, Gap, Replacement};
use crate::ElementId;
use built_in::customises;
use entity::IdOwner;
use reader::{Input, Origin};
use subset::SubsetKind;

// The sizes of DocBook's own DTD. Growing to them would touch twice the memory.
const DOCBOOK_PARAMETER_ENTITIES: usize = 2200;
const DOCBOOK_ENTITY_USES: usize = 6000;
const DOCBOOK_ELEMENTS: usize = 420;

/// What an external identifier is for. TR9401 catalogs can go by the name.
#[derive(Clone, Copy, Debug)]
pub enum Wanted<'a> {
    Doctype(&'a str),
    Parameter(&'a str),
    General(&'a str),
}

/// Why a file cannot be read.
#[derive(Clone, Debug)]
pub struct Unresolved {
    pub code: Code,
    /// The file as the author would know it.
    pub name: SmolStr,
    pub message: String,
}

pub trait Resolver {
    fn resolve(&mut self, id: &ExternalId, wanted: Wanted<'_>) -> Result<Arc<Source>, Unresolved>;

    /// True to take on an entity set, for [`DtdParser::entity_set`] to read and
    /// [`DtdParser::absorb`] to add later.
    fn defer(&mut self, _id: &ExternalId, _name: &str) -> bool {
        false
    }

    /// A file that an internal subset loads, as it reads by itself, if it is to be shared.
    fn entity_file(&mut self, _source: &Arc<Source>) -> Option<Arc<EntityFile>> {
        None
    }
}

#[derive(Clone, Debug)]
pub struct Doctype {
    /// In lower case for SGML.
    pub root: SmolStr,
    pub external: Option<ExternalId>,
    /// From `<!DOCTYPE` to the end of the external identifier.
    pub head: Location,
    /// The offset of the `]` that closes the internal subset.
    pub subset_end: Option<usize>,
    pub end: usize,
}

/// An external subset that was read by itself, so that many documents can share it.
#[derive(Debug)]
pub struct Subset {
    dtd: Dtd,
    /// The entities that it refers to, and that an internal subset might declare.
    undeclared: FxHashSet<SmolStr>,
    built_in: Option<&'static BuiltIn>,
    notation_checks: Vec<(SmolStr, Location)>,
    diagnostics: Vec<Diagnostic>,
}

impl Subset {
    pub fn dtd(&self) -> &Dtd {
        &self.dtd
    }
}

type Step<T = ()> = Result<T, Box<Diagnostic>>;

/// Builds a [`Dtd`]: first `doctype`, then `external_subset` or `adopt`, then `finish`.
/// Parsing never fails.
pub struct DtdParser<'r> {
    dtd: Dtd,
    resolver: &'r mut dyn Resolver,
    inputs: Vec<Input>,
    next_serial: u32,
    /// Inputs below this many are not left inside the present declaration.
    floor: usize,
    diagnostics: Vec<Diagnostic>,
    expanded: usize,
    undeclared: FxHashSet<SmolStr>,
    built_in: Option<&'static BuiltIn>,
    /// A built-in schema stands in for one that the document customises.
    customised: bool,
    /// The input and offset of the last literal that seemed to run on past its declaration.
    runaway: Option<(u32, usize)>,
    notation_checks: Vec<(SmolStr, Location)>,
    /// What parameter entities have come to as attribute definitions, and as alternatives in a
    /// content model.
    /// DocBook repeats a few of these hundreds of times.
    known_attributes: FxHashMap<SmolStr, Rc<attribute_list::Group>>,
    known_alternatives: FxHashMap<(SmolStr, usize), Option<Rc<[ElementId]>>>,
}

impl<'r> DtdParser<'r> {
    pub fn new(syntax: Syntax, resolver: &'r mut dyn Resolver) -> DtdParser<'r> {
        DtdParser {
            dtd: Dtd::empty(syntax),
            resolver,
            inputs: Vec::new(),
            next_serial: 0,
            floor: 0,
            diagnostics: Vec::new(),
            expanded: 0,
            undeclared: FxHashSet::default(),
            built_in: None,
            customised: false,
            runaway: None,
            notation_checks: Vec::new(),
            known_attributes: FxHashMap::default(),
            known_alternatives: FxHashMap::default(),
        }
    }

    /// Reads names as an SGML declaration says.
    pub fn with_naming(mut self, naming: Naming) -> DtdParser<'r> {
        self.dtd.naming = naming;
        self
    }

    /// Declares a parameter entity ahead of the document's own, as a profile's switch does.
    pub fn switch(&mut self, name: &str, value: &str) {
        let entity = Entity::built_in(name, EntityBody::Text(Replacement::plain(value)));
        self.dtd.declare_entity(Arc::new(Entity { parameter: true, ..entity }));
    }

    /// Reads the declaration at `at`, where `<!DOCTYPE` stands, with its internal subset.
    pub fn doctype(&mut self, source: &Arc<Source>, at: usize) -> Doctype {
        self.push(Input::file(source.clone(), at + "<!DOCTYPE".len(), Origin::Document));
        self.floor = 1;
        let head = Location::new(source.file, at, at + "<!DOCTYPE".len());
        let mut doctype =
            Doctype { root: SmolStr::default(), external: None, head, subset_end: None, end: at };
        if self.is_xml() && !source.text[at..].starts_with("<!DOCTYPE") {
            self.report(Code::MalformedDeclaration, head, "XML writes `DOCTYPE` in upper case");
        }
        let read = self.doctype_head(&mut doctype);
        let sound = read.is_ok();
        if let Err(diagnostic) = read {
            self.diagnostics.push(*diagnostic);
        }
        self.inputs.truncate(1);
        if !sound {
            self.advance(self.rest().find(['[', '>', '<']).unwrap_or(self.rest().len()));
        }
        if self.eat("[") {
            self.declarations(SubsetKind::Internal);
            self.floor = 1;
            let subset_end = self.offset();
            if self.eat("]") {
                doctype.subset_end = Some(subset_end);
            }
        }
        let closed = self.separators().is_ok() && self.eat(">");
        self.inputs.truncate(1);
        if sound && !closed {
            let is_subset_open =
                doctype.subset_end.is_none() && source.text[at..self.offset()].contains('[');
            let close = if is_subset_open { "]>" } else { ">" };
            let message = format!("the DOCTYPE lacks its closing `{close}`");
            self.report(Code::MalformedDeclaration, doctype.head, message);
        }
        doctype.end = self.offset();
        self.inputs.clear();
        doctype
    }

    fn doctype_head(&mut self, doctype: &mut Doctype) -> Step {
        self.required_separators()?;
        doctype.root = self.folded_name("the name of the root element")?;
        doctype.head.span.end = self.offset() as u32;
        self.separators()?;
        if !self.rest().starts_with(['[', '>', '<']) {
            let mut id = ExternalId::default();
            let read = self.external_id(&mut id, IdOwner::Entity);
            doctype.external = (read.is_ok() || id.public.is_some()).then_some(id);
            read?;
            doctype.head.span.end =
                self.inputs[0].text()[..self.inputs[0].at].trim_end().len() as u32;
            self.separators()?;
        }
        Ok(())
    }

    /// Reads the DTD that a DOCTYPE names. Diagnostics with no place of their own go to `from`.
    pub fn external_subset(&mut self, id: &ExternalId, root: &str, from: Location) {
        if let Some(input) = self.fetch(id, Wanted::Doctype(root), from) {
            if BuiltIn::find(id, Some(root)).is_some() {
                self.dtd.parameter.reserve(DOCBOOK_PARAMETER_ENTITIES);
                self.dtd.uses.reserve(DOCBOOK_ENTITY_USES);
                self.dtd.elements_mut().reserve(DOCBOOK_ELEMENTS);
            }
            self.read_input(input);
        }
    }

    /// Reads a file of declarations.
    pub fn file(&mut self, source: Arc<Source>) {
        let input = self.file_input(source);
        self.read_input(input);
    }

    fn read_input(&mut self, input: Input) {
        self.push(input);
        self.declarations(SubsetKind::External);
        self.inputs.clear();
    }

    /// The text for an identifier: its file, or else what is built in.
    /// Without either, the gap is reported.
    fn fetch(&mut self, id: &ExternalId, wanted: Wanted<'_>, from: Location) -> Option<Input> {
        let unresolved = match self.resolver.resolve(id, wanted) {
            Ok(source) => return Some(self.file_input(source)),
            Err(unresolved) => unresolved,
        };
        let root = if let Wanted::Doctype(root) = wanted { Some(root) } else { None };
        let built_in = BuiltIn::find(id, root);
        // What follows the reference may use DocBook's own parameter entities, which its table
        // lacks.
        let public = built_in.map(|known| known.public_id).or(id.public.as_deref());
        if let (None, Some(public)) = (root, public)
            && let Some(module) = self.built_in_module(public, from)
        {
            return Some(module);
        }
        match built_in {
            Some(built_in) if root.is_some() => self.load_built_in(built_in, from),
            Some(built_in) => self.load_table(built_in),
            None if self.dtd.load_iso_set(id) => {}
            None => {
                let of_elements = root.is_some() || id.may_declare_elements();
                self.report(unresolved.code, from, unresolved.message);
                self.dtd.gaps.push(Gap {
                    name: unresolved.name,
                    code: unresolved.code,
                    of_elements,
                });
            }
        }
        None
    }

    /// Declares a general entity ahead of the document's own, as a build that injects it does.
    pub fn inject(&mut self, entity: Arc<Entity>) {
        self.dtd.declare_entity(entity);
    }

    /// The declarations so far.
    pub fn dtd(&self) -> &Dtd {
        &self.dtd
    }

    pub fn declares_elements(&self) -> bool {
        self.dtd.declares_elements()
    }

    /// Whether a layer customises a built-in schema in a way that could not be applied.
    pub fn is_customised_without_dtd(&self) -> bool {
        self.customised
    }

    /// What was read so far, for sharing. `None` if it has diagnostics: those belong to a document.
    pub fn into_subset(self) -> Option<Subset> {
        self.into_subset_with_faults().filter(|subset| subset.diagnostics.is_empty())
    }

    /// As `into_subset`, with the diagnostics that each document would get in the DTD's own files.
    /// The place of the DOCTYPE must have been given as the default location.
    pub fn into_subset_with_faults(self) -> Option<Subset> {
        let is_of_document = |it: &Diagnostic| it.location == Location::default();
        if self.customised || self.diagnostics.iter().any(is_of_document) {
            return None;
        }
        let DtdParser { mut dtd, undeclared, built_in, notation_checks, diagnostics, .. } = self;
        dtd.general.share();
        dtd.parameter.share();
        dtd.shared_uses = Arc::new(std::mem::take(&mut dtd.uses));
        Some(Subset { dtd, undeclared, built_in, notation_checks, diagnostics })
    }

    /// Whether the internal subset declares nothing that could change how an external subset reads.
    pub fn may_share(&self) -> bool {
        self.dtd.elements.is_empty()
            && self.dtd.short_references.maps.is_empty()
            && self.dtd.notations.is_empty()
    }

    /// Takes a shared subset in place of `external_subset`.
    /// False if the internal subset would change it.
    pub fn adopt(&mut self, subset: &Subset) -> bool {
        let changes = |entity: &Arc<Entity>| {
            subset.dtd.parameter.get(&entity.name).is_some()
                || subset.built_in.is_some_and(|b| customises(b, entity))
        };
        let supplies =
            |name: &SmolStr| self.dtd.general.get(name).or(self.dtd.parameter.get(name)).is_some();
        // What is missing before it decides which of its faults are reported.
        let may_hide_faults = !self.dtd.gaps.is_empty() && !subset.diagnostics.is_empty();
        if !self.may_share()
            || may_hide_faults
            || self.dtd.parameter.values().any(changes)
            || subset.undeclared.iter().any(supplies)
        {
            return false;
        }
        let own = &mut self.dtd;
        let shared = &subset.dtd;
        own.general.lay_over(&shared.general);
        own.parameter.lay_over(&shared.parameter);
        own.elements = shared.elements.clone();
        own.shared_uses = shared.shared_uses.clone();
        own.notations = shared.notations.clone();
        own.short_references = shared.short_references.clone();
        own.ignored.splice(..0, shared.ignored.iter().copied());
        own.gaps.extend_from_slice(&shared.gaps);
        own.assumed.extend_from_slice(&shared.assumed);
        self.diagnostics.extend_from_slice(&subset.diagnostics);
        self.notation_checks.extend_from_slice(&subset.notation_checks);
        true
    }

    pub fn finish(mut self) -> (Dtd, Vec<Diagnostic>) {
        for (name, at) in std::mem::take(&mut self.notation_checks) {
            if !self.dtd.notations.contains(&name) && self.dtd.gaps.is_empty() {
                let message = format!("the notation `{name}` is not declared");
                self.report(Code::InvalidDeclaration, at, message);
            }
        }
        let elements = self.dtd.elements.clone();
        for element in elements.without_rows().filter(|element| element.content == Content::Empty) {
            let has_notation =
                element.attributes.iter().any(|a| a.kind == crate::AttributeKind::Notation);
            if has_notation
                && self.is_xml()
                && let Some(at) = element.declared
            {
                let message =
                    format!("`{}` is EMPTY, so it cannot have a NOTATION attribute", element.name);
                self.report(Code::InvalidDeclaration, at, message);
            }
        }
        (self.dtd, self.diagnostics)
    }

    fn is_xml(&self) -> bool {
        self.dtd.syntax == Syntax::Xml
    }

    /// Outside the internal subset proper, which matters to `standalone="yes"`.
    fn in_external_markup(&self) -> bool {
        self.input().external || self.inputs.len() > 1
    }

    fn report(&mut self, code: Code, at: Location, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(code, at, message));
    }
}
