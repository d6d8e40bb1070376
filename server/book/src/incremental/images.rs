//! Finding the files of the images that a new chunk names.

use markup::{Code, Diagnostic, Location, Severity};
use project::{DetourKind, Loader};

use crate::chunk::{At, Finding, ImageReference, Slot};
use crate::prolog::Context;

/// Turns the chunk's image references into marks. It then depends on each place that was tried.
pub(super) fn resolve(context: &Context, slot: &mut Slot) {
    let file = slot.file;
    let Some(content) = slot.content_mut().filter(|content| !content.images.is_empty()) else {
        return;
    };
    for ImageReference { mut mark, bases } in std::mem::take(&mut content.images) {
        let bases: Vec<&str> = bases.iter().map(String::as_str).collect();
        let mut loader = Loader::new(&context.library, &context.setup, context.prolog.syntax);
        let found = loader.find_image(file, &bases, &mark.name);
        let at = At::Here(mark.span);
        let mut is_built_later = false;
        content.depend_on(loader.consulted);
        for detour in loader.detours {
            is_built_later |= matches!(detour.kind, DetourKind::NotBuilt(_));
            content.note_detour(detour, at);
        }
        match found {
            Err(_) if is_built_later => {}
            Err(refusal) if refusal.code == Code::ForbiddenFile => {
                let mut diagnostic =
                    Diagnostic::new(refusal.code, Location::default(), refusal.message);
                diagnostic.severity = Severity::Warning;
                content.findings.push(Finding { diagnostic, at, related: None, missing: None });
            }
            found => {
                mark.target = found.ok();
                let in_order =
                    content.marks.partition_point(|other| other.span.start <= mark.span.start);
                content.marks.insert(in_order, mark);
            }
        }
    }
    let has_declared_places = content.places_mut().next().is_some();
    slot.has_declared_places |= has_declared_places;
    slot.has_findings = slot.chunk.content.has_findings();
}
