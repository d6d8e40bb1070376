//! The document that a `structure` of an assembly makes: its modules' resources, renamed, merged
//! and filtered.

mod builder;
pub(crate) mod modules;

use std::sync::Arc;

use markup::FileId;
use markup::namespace::Namespace;
use vocabulary::Trait;

use crate::book::Book;
use crate::tree::Node;
use builder::Builder;
use modules::{
    filters_of, is_content_only, is_filtered_out, is_suppressed, omits_titles, rendered_name,
    resource_of, structure_of,
};

impl Book {
    /// The book as its readers get it. For an assembly that is one structure, put together: the one
    /// that has this file, else the one that the chosen build names, else the first. Any other book
    /// is itself.
    pub fn published(self: &Arc<Book>, file: FileId) -> Arc<Book> {
        self.assemble(file, None, None)
    }

    /// As `published`, for the writer of `file`, who also sees the metadata of that file that a
    /// `merge` replaces. `offset` chooses among the structures of the assembly's own file.
    pub fn previewed(self: &Arc<Book>, file: FileId, offset: Option<usize>) -> Arc<Book> {
        self.assemble(file, offset, Some(file))
    }

    fn assemble(
        self: &Arc<Book>,
        file: FileId,
        offset: Option<usize>,
        shown_whole: Option<FileId>,
    ) -> Arc<Book> {
        if !self.context.prolog.is_assembly || self.assembled_from.is_some() {
            return self.clone();
        }
        let Some(structure) = self.structure_to_publish(file, offset) else { return self.clone() };
        let mut assembler = Assembler { out: Builder::new(self), filters: Vec::new(), shown_whole };
        assembler.module(structure);
        Arc::new(assembler.out.finish())
    }

    fn structure_to_publish(&self, file: FileId, offset: Option<usize>) -> Option<Node<'_>> {
        let setup = &self.context.setup;
        let root = self.root()?;
        let mut builds = setup
            .builds(&self.context.library)
            .iter()
            .filter(|build| *build.main == *self.path(self.main_file()));
        let build = builds.find(|build| Some(build.name.as_str()) == self.profile());
        let built = build
            .and_then(|build| self.element_by_id(build.structure.as_deref()?))
            .filter(|it| it.is("structure"));
        if file == self.main_file() {
            let pointed = offset.and_then(|offset| structure_of(self.element_at(file, offset)?));
            return pointed.or(built).or_else(|| root.child("structure"));
        }
        let has_file = |structure: &Node<'_>| {
            structure.descendants().any(|node| node.start_tag().file == file)
        };
        let all = root.elements().filter(|child| child.is("structure"));
        built.into_iter().chain(all).find(has_file).or(built).or_else(|| root.child("structure"))
    }
}

struct Assembler<'a> {
    out: Builder<'a>,
    /// Those of the open modules, the outermost first.
    filters: Vec<Node<'a>>,
    /// The file whose metadata is kept even where it is replaced, its titles aside.
    shown_whole: Option<FileId>,
}

fn is_title(node: Node<'_>) -> bool {
    node.has_trait(Trait::Title)
}

impl<'a> Assembler<'a> {
    fn module(&mut self, module: Node<'a>) {
        if is_suppressed(module) || is_filtered_out(module, &self.filters) {
            return;
        }
        let outer_filters = self.filters.len();
        self.filters.extend(filters_of(module));
        let resource = resource_of(module);
        let is_left_out = resource.is_some_and(|root| is_filtered_out(root, &self.filters));
        let name = rendered_name(module).or(module.is("structure").then_some("book"));
        let wrapper = if is_content_only(module) { None } else { name };
        match wrapper {
            _ if is_left_out => {}
            Some(name) => {
                let place = resource.unwrap_or(module);
                self.out.start(place, name, Namespace::DocBook, &attributes(module, resource));
                self.info(module, resource);
                let is_body = |child: &Node<'a>| !is_title(*child) && !child.is("info");
                resource
                    .into_iter()
                    .flat_map(Node::children)
                    .filter(is_body)
                    .for_each(|child| self.copy(child));
                self.submodules(module);
                self.out.end(place);
            }
            None => {
                let is_omitted = |child: &Node<'a>| {
                    omits_titles(module) && (is_title(*child) || child.is("info"))
                };
                resource
                    .into_iter()
                    .flat_map(Node::children)
                    .filter(|child| !is_omitted(child))
                    .for_each(|child| self.copy(child));
                self.submodules(module);
            }
        }
        self.filters.truncate(outer_filters);
    }

    fn submodules(&mut self, module: Node<'a>) {
        module.elements().filter(|child| child.is("module")).for_each(|child| self.module(child));
    }

    /// The children of `merge`, then those of its resource's `info`, then the resource's own titles
    /// and metadata. An element of one group replaces those of its name in the later ones.
    fn info(&mut self, module: Node<'a>, resource: Option<Node<'a>>) {
        let merge = module.child("merge");
        let named = merge.and_then(resource_of);
        let merged =
            merge.into_iter().flat_map(Node::elements).filter(|&child| Some(child) != named);
        let named_info = named
            .and_then(|root| [root].into_iter().chain(root.descendants()).find(|it| it.is("info")));
        let metadata = |child: Node<'a>| match child.is("info") {
            true => child.elements().collect(),
            false => Vec::from_iter(is_title(child).then_some(child)),
        };
        let own = resource.into_iter().flat_map(Node::elements).flat_map(metadata);
        let own = own.filter(|&child| !(omits_titles(module) && is_title(child)));
        let mut children: Vec<Node<'a>> = merged.collect();
        for group in
            [named_info.into_iter().flat_map(Node::elements).collect(), own.collect::<Vec<_>>()]
        {
            let earlier: Vec<_> = children.iter().map(|child| child.name()).collect();
            let is_shown_anyway = |child: &Node<'_>| {
                Some(child.start_tag().file) == self.shown_whole && !is_title(*child)
            };
            children.extend(
                group
                    .into_iter()
                    .filter(|child| !earlier.contains(&child.name()) || is_shown_anyway(child)),
            );
        }
        children.sort_by_key(|&child| !is_title(child));
        let Some(&last) = children.last() else { return };
        self.out.start(resource.unwrap_or(module), "info", Namespace::DocBook, &[]);
        children.into_iter().for_each(|child| self.copy(child));
        self.out.end(last);
    }

    fn copy(&mut self, node: Node<'a>) {
        if !node.is_element() {
            self.out.leaf(node);
        } else if !is_filtered_out(node, &self.filters) {
            self.out.start_copy(node);
            node.children().for_each(|child| self.copy(child));
            self.out.end(node);
        }
    }
}

/// The module's id and language, then the resource's attributes. The root also has those of the
/// assembly's that hold for all its content.
fn attributes<'a>(
    module: Node<'a>,
    resource: Option<Node<'a>>,
) -> Vec<(&'a str, &'a str, Namespace)> {
    let own = module.attributes().filter(|it| {
        matches!(it.name(), "xml:id" | "xml:lang") || it.namespace() == Namespace::Xmlns
    });
    let assembly = if module.is("structure") { module.parent() } else { None };
    let assembly = assembly.into_iter().flat_map(Node::attributes);
    let inherited = assembly.filter(|it| {
        matches!(it.name(), "version" | "xml:lang") || it.namespace() == Namespace::Xmlns
    });
    let mut all: Vec<(&str, &str, Namespace)> = Vec::new();
    for attribute in own.chain(resource.into_iter().flat_map(Node::attributes)).chain(inherited) {
        if !all.iter().any(|(name, ..)| *name == attribute.name()) {
            all.push((attribute.name(), attribute.value(), attribute.namespace()));
        }
    }
    all
}
