//! Reading an assembly (DocBook 5.1). The resource of each module is read as that module's first
//! child, so the tree has every file just as it is written. `crate::assembly` makes the published
//! document from that.

use std::sync::Arc;

use markup::{Span, namespace};

use super::include::Failure;
use crate::chunk::state::{Arrival, Resource, ScopeKind, Target};
use crate::chunk::{NO_LINK, NameKind};
use crate::parse::Parser;
use crate::parse::attributes::Tag;
use crate::parse::gaps::Inclusion;
use crate::prolog::{Cause, Gap};

impl Parser<'_> {
    /// Deals with the element that has just been opened. True if a resource is to be read next.
    pub(super) fn assembly_element(&mut self, tag: &Tag<'_>) -> bool {
        let is_in_module = self.state.targets().any(|target| target.arrival.is_module());
        if is_in_module || tag.broken || self.state.top().excluded {
            return false;
        }
        match namespace::split(tag.name).1 {
            "resource" => {
                self.name_resource(tag);
                false
            }
            "structure" | "module" | "merge" => self.read_resource(tag).is_some(),
            _ => false,
        }
    }

    fn name_resource(&mut self, tag: &Tag<'_>) -> Option<()> {
        let (href, place) =
            self.value_of(tag, "href").map(|(href, given)| (href.to_owned(), given.value))?;
        // The stylesheets take the `xml:base` of `resources` for a folder, with or without its last
        // slash.
        let own = self.context.library.folder_of(self.source.file);
        let folder = self
            .bases()
            .into_iter()
            .fold(own, |folder, base| files::rebase(folder, &format!("{base}/")));
        let path = href.split('#').next().unwrap_or_default();
        let mut loader = self.loader();
        let (target, _) = loader.open_content(path, &folder);
        self.depend_on(loader.consulted);
        let written = if place.len() == href.len() {
            Span { end: place.start + path.len() as u32, ..place }
        } else {
            place
        };
        self.mark(NameKind::Include, path, written, NO_LINK).target = target;

        let is_foreign = ["grammar", "transform"].into_iter().any(|name| {
            self.value_of(tag, name).is_some_and(|(value, _)| !value.contains("docbook"))
        });
        let id = self.value_of(tag, "xml:id")?.0.trim().into();
        let resource = Resource { id, href: href.into(), folder, is_docbook: !is_foreign };
        Arc::make_mut(self.state.resources.get_or_insert_default()).push(resource);
        Some(())
    }

    fn read_resource(&mut self, tag: &Tag<'_>) -> Option<()> {
        let (id, given) = self.value_of(tag, "resourceref")?;
        let resource =
            self.state.resources.as_ref()?.iter().find(|resource| resource.id == id).cloned();
        let Some(resource) = resource else {
            self.leave_gap(Gap::new("the module that has no resource", Cause::Fault), true);
            return None;
        };
        if !resource.is_docbook {
            self.leave_gap(
                Gap::new(format!("`{}`, once it is transformed,", resource.href), Cause::Checkout),
                true,
            );
            return None;
        }
        match self.targets_of(&resource, given.value) {
            Ok(mut targets) if !targets.is_empty() => {
                let arrival = self.arrival_by(tag);
                targets.iter_mut().for_each(|target| target.arrival = arrival);
                self.out.last_inclusion = Some(self.relative(tag.head));
                self.state.push_scope(ScopeKind::Queue(targets));
                return Some(());
            }
            Ok(_) => {}
            Err(Failure::Resource(unresolved) | Failure::Unknown(_, unresolved)) => {
                self.report_missing(unresolved, given.value, Inclusion::Markup, None)
            }
            Err(Failure::Fatal(code, span, message)) => {
                _ = self.report(code, self.origin(span), message)
            }
            Err(Failure::Unreachable(_)) => {}
        }
        None
    }

    /// An `output` may name the element too, and that comes after the place where the resource is
    /// read.
    fn arrival_by(&mut self, module: &Tag<'_>) -> Arrival {
        let is_empty = module.span.of(module.text).ends_with("/>");
        let rest = &module.text[module.span.end as usize..];
        let own_content = if is_empty { "" } else { &rest[..rest.find(module.name).unwrap_or(0)] };
        if !is_empty {
            self.note_lookahead(own_content.len());
        }
        let by_output = own_content
            .split_once("renderas=")
            .and_then(|(_, after)| after.split(['"', '\'']).nth(1));
        let name = self.value_of(module, "renderas").map(|(name, _)| name).or(by_output);
        let is_unwrapped =
            self.value_of(module, "contentonly").is_some() || module.name.ends_with("merge");
        let element = match name {
            Some(name) if !is_unwrapped => self.element_by_namespace(name.trim()),
            _ => None,
        };
        Arrival::Module { element, is_extended: !is_empty }
    }

    fn targets_of(&mut self, resource: &Resource, place: Span) -> Result<Vec<Target>, Failure> {
        let (path, id) = resource.href.split_once('#').unwrap_or((&resource.href, ""));
        let mut loader = self.loader();
        let (_, source) = loader.open_content(path, &resource.folder);
        self.keep_trail(loader, place);
        let pointer = (!id.is_empty()).then_some((id, place));
        self.markup_targets(&source.map_err(Failure::Resource)?, pointer, path, place)
    }

    /// Ends an empty `module` after its resource.
    #[inline]
    pub(in crate::parse) fn close_module(&mut self, at: usize) {
        if self.state.top().awaits_resource && self.state.open.len() > self.state.scope().floor {
            self.close_element(Span::new(at, at), true);
        }
    }
}
