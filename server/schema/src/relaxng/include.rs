//! Gathers a schema's files into one tree without `externalRef` or `include` (sections 4.6 and
//! 4.7).

use std::path::{Path, PathBuf};

use markup::FileId;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::ReadSchema;
use super::error::{Fault, MAX_DEPTH, Outcome, SchemaError};
use super::syntax::{self, Component, Define, Kind, Link, Node, START, Source};

/// A file counts each time that it is included.
const MAX_FILES: usize = 2_000;
const MAX_BYTES: usize = 16 << 20;

pub struct Files<'a, 'r> {
    read: &'a mut ReadSchema<'r>,
    paths: Vec<PathBuf>,
    open: Vec<PathBuf>,
    bytes: usize,
    /// Each prefix that a file declares, with its namespace.
    pub prefixes: Vec<(SmolStr, SmolStr)>,
}

impl<'a, 'r> Files<'a, 'r> {
    pub fn new(read: &'a mut ReadSchema<'r>) -> Self {
        Files { read, paths: Vec::new(), open: Vec::new(), bytes: 0, prefixes: Vec::new() }
    }

    pub fn gather(&mut self, path: &Path, text: &str) -> Outcome<Node> {
        self.file(path.to_owned(), text, "", 0)
    }

    pub fn locate(&self, fault: Fault) -> SchemaError {
        let Fault { at, message, not_installed } = fault;
        SchemaError {
            path: self.paths[at.file.0 as usize].clone(),
            span: at.span,
            message,
            not_installed,
        }
    }

    fn file(
        &mut self,
        path: PathBuf,
        text: &str,
        inherited_namespace: &str,
        depth: usize,
    ) -> Outcome<Node> {
        let file = FileId(self.paths.len() as u32);
        self.paths.push(path.clone());
        self.bytes += text.len();
        if self.bytes > MAX_BYTES || self.paths.len() > MAX_FILES {
            return Err(Fault::too_large(markup::Location::new(file, 0, 0)));
        }
        let mut node =
            syntax::parse(&Source { file, text, inherited_namespace }, &mut self.prefixes)?;
        self.open.push(path);
        self.expand(&mut node, depth)?;
        self.open.pop();
        Ok(node)
    }

    fn follow(&mut self, link: &Link, depth: usize) -> Outcome<Node> {
        let base = &self.paths[link.at.file.0 as usize];
        let (path, text) =
            (self.read)(&link.href, base).map_err(|reason| unreadable(link, &reason))?;
        if self.open.contains(&path) {
            return Err(Fault::new(link.at, format!("`{}` includes itself", link.href)));
        }
        self.file(path, &text, &link.namespace, depth + 1)
    }

    fn expand(&mut self, node: &mut Node, depth: usize) -> Outcome<()> {
        if depth > MAX_DEPTH {
            return Err(Fault::too_deep(node.at));
        }
        match &mut node.kind {
            Kind::Element(_, inner)
            | Kind::Attribute(_, inner)
            | Kind::Wrap(_, inner)
            | Kind::Data(_, Some(inner)) => {
                self.expand(inner, depth + 1)?;
            }
            Kind::Join(_, parts) => {
                parts.iter_mut().try_for_each(|part| self.expand(part, depth + 1))?
            }
            Kind::External(link) => *node = self.follow(link, depth)?,
            Kind::Grammar(components) => {
                let defines = self.defines(std::mem::take(components), depth + 1)?;
                components.extend(defines.into_iter().map(Component::Define));
            }
            _ => {}
        }
        Ok(())
    }

    fn defines(&mut self, components: Vec<Component>, depth: usize) -> Outcome<Vec<Define>> {
        let mut defines = Vec::new();
        for component in components {
            match component {
                Component::Define(mut define) => {
                    self.expand(&mut define.body, depth)?;
                    defines.push(define);
                }
                Component::Include(link, overrides) => {
                    defines.extend(self.include(&link, overrides, depth)?)
                }
            }
        }
        Ok(defines)
    }

    fn include(
        &mut self,
        link: &Link,
        overrides: Vec<Component>,
        depth: usize,
    ) -> Outcome<Vec<Define>> {
        if let Some(Component::Include(inner, _)) =
            overrides.iter().find(|it| matches!(it, Component::Include(..)))
        {
            return Err(Fault::new(inner.at, "an `include` cannot hold another"));
        }
        let Kind::Grammar(included) = self.follow(link, depth)?.kind else {
            let message = format!("`{}` is not a grammar, so it cannot be included", link.href);
            return Err(Fault::new(link.at, message));
        };
        let mut defines: Vec<_> = included.into_iter().filter_map(Component::into_define).collect();
        let overrides = self.defines(overrides, depth)?;
        let names = |defines: &[Define]| {
            defines.iter().map(|define| define.name.clone()).collect::<FxHashSet<_>>()
        };
        let present = names(&defines);
        let replaced = names(&overrides);
        if let Some(extra) = overrides.iter().find(|define| !present.contains(&define.name)) {
            let name = if extra.name == START { "start" } else { &extra.name };
            let message = format!("`{}` has no `{name}` to override", link.href);
            return Err(Fault::new(extra.at, message));
        }
        defines.retain(|define| !replaced.contains(&define.name));
        defines.extend(overrides);
        Ok(defines)
    }
}

impl Component {
    fn into_define(self) -> Option<Define> {
        match self {
            Component::Define(define) => Some(define),
            Component::Include(..) => None,
        }
    }
}

fn unreadable(link: &Link, reason: &str) -> Fault {
    if !super::RelaxNg::is_official_address(&link.href) {
        return Fault::new(link.at, format!("cannot read `{}`: {reason}", link.href));
    }
    let message = format!(
        "this schema builds on the official DocBook 5 schema, which is not installed; \
         install the `docbook5-xml` package, or map `{}` to a local copy in an XML catalog",
        link.href
    );
    Fault { not_installed: true, ..Fault::new(link.at, message) }
}
