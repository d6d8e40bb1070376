//! What the modules of an assembly mean (DocBook 5.1, and "DocBook Assemblies" in its Definitive
//! Guide).

use project::EFFECTIVITY;

use crate::chunk::NameKind;
use crate::tree::Occurrence;

use crate::tree::Node;

/// Whether an element is the root of the resource that its parent names.
pub(crate) fn is_resource(element: Node<'_>) -> bool {
    let entry = &element.book().slots[element.slot_index()].chunk.entry;
    let is_in_module = entry.targets().any(|target| target.arrival.is_module());
    is_in_module
        && element
            .parent()
            .is_some_and(|parent| matches!(parent.name(), "module" | "structure" | "merge"))
}

pub(crate) fn resource_of(module: Node<'_>) -> Option<Node<'_>> {
    module.elements().next().filter(|&first| is_resource(first))
}

/// A property of a module's `output` for every format, else of the module, else of its first
/// `output`.
fn property<'a>(module: Node<'a>, name: &str) -> Option<&'a str> {
    let outputs = || module.elements().filter(|child| child.is("output"));
    let general = outputs()
        .filter(|output| output.attribute("outputformat").or(output.attribute("format")).is_none());
    let for_one_format = (name == "renderas").then(outputs).into_iter().flatten();
    general
        .chain([module])
        .chain(for_one_format)
        .find_map(|holder| holder.attribute(name))
        .map(str::trim)
}

fn is_true(module: Node<'_>, name: &str) -> bool {
    matches!(property(module, name), Some("true" | "yes" | "1"))
}

pub(crate) fn is_content_only(module: Node<'_>) -> bool {
    is_true(module, "contentonly")
}

pub(crate) fn omits_titles(module: Node<'_>) -> bool {
    is_true(module, "omittitles")
}

pub(crate) fn is_suppressed(module: Node<'_>) -> bool {
    is_true(module, "suppress")
}

/// The element that a module becomes. The stylesheets make a section of a topic.
pub(crate) fn rendered_name(module: Node<'_>) -> Option<&str> {
    let own = || {
        resource_of(module).map(|root| {
            if root.is("topic") && module.is("module") { "section" } else { root.name() }
        })
    };
    property(module, "renderas").map(|name| markup::namespace::split(name).1).or_else(own)
}

/// The `filterin` and `filterout` elements of a module.
pub(crate) fn filters_of(module: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let is_module = module.is("module") || module.is("structure");
    is_module
        .then(|| module.elements())
        .into_iter()
        .flatten()
        .filter(|child| child.is("filterin") || child.is("filterout"))
}

/// Whether these filters, the outermost first, leave an element out. The last that names one of its
/// values decides, and a `filterin` leaves out the values that it does not name.
pub(crate) fn is_filtered_out(element: Node<'_>, filters: &[Node<'_>]) -> bool {
    let keeps = |name: &str, value: &str| {
        let relevant = || {
            filters
                .iter()
                .filter_map(|filter| Some((filter.is("filterin"), filter.attribute(name)?)))
        };
        let decisive = relevant().rfind(|(_, list)| list.split(';').any(|own| own.trim() == value));
        decisive.map_or_else(|| relevant().all(|(is_in, _)| !is_in), |(is_in, _)| is_in)
    };
    let conditions = element
        .attributes()
        .filter(|it| EFFECTIVITY.contains(&it.name()) && !it.value().trim().is_empty());
    conditions
        .into_iter()
        .any(|it| !it.value().split(';').any(|value| keeps(it.name(), value.trim())))
}

/// Whether no filter of the modules around an element leaves it out.
fn passes_filters(element: Node<'_>) -> bool {
    let mut path: Vec<_> = [element].into_iter().chain(element.ancestors()).collect();
    let mut filters = Vec::new();
    while let Some(node) = path.pop() {
        if is_filtered_out(node, &filters) {
            return false;
        }
        filters.extend(filters_of(node));
    }
    true
}

pub(crate) fn structure_of(element: Node<'_>) -> Option<Node<'_>> {
    [element].into_iter().chain(element.ancestors()).filter(|node| node.is("structure")).last()
}

/// Whether two elements with one id would both have it in one document: the assembly, or one of its
/// structures.
pub(crate) fn coexist(a: Node<'_>, b: Node<'_>) -> bool {
    let book = a.book();
    let is_in_assembly = |element: Node<'_>| element.start_tag().file == book.main_file();
    if !book.context.prolog.is_assembly || (is_in_assembly(a) && is_in_assembly(b)) {
        return true;
    }
    let has_id_replaced = |element: Node<'_>| {
        is_resource(element) && element.parent().is_some_and(|module| module.id().is_some())
    };
    let keeps_id = |element: Node<'_>| !has_id_replaced(element) && passes_filters(element);
    structure_of(a) == structure_of(b) && keeps_id(a) && keeps_id(b)
}

/// Whether a link finds this definition in the document that it ends up in.
pub(crate) fn reaches(link: &Occurrence<'_>, target: &Occurrence<'_>) -> bool {
    let (Some(from), Some(to)) = (link.element, target.element) else { return true };
    if !from.book().context.prolog.is_assembly || link.kind == NameKind::UncheckedLink {
        return true;
    }
    let is_about_assembly =
        from.attribute("resourceref") == Some(link.name) || structure_of(from).is_none();
    is_about_assembly
        || !passes_filters(from)
        || (structure_of(from) == structure_of(to) && passes_filters(to))
}
