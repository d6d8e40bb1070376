//! Reference pages as man pages.

mod header;
mod preview;
mod roff;

use book::{Book, Node};
use labels::{Labels, Words};
use markup::FileId;
use rustc_hash::FxHashSet;

use crate::model::{Element, Medium};
use crate::presentation::{present_manual, warnings};
use crate::publication::Timestamp;
use crate::structure::self_and_ancestors;
use crate::terminal::{self, Block, Shape, Style};
use header::Header;

pub use preview::TerminalPage;

/// The files of some man pages, in the order of the book.
#[derive(Default)]
#[non_exhaustive]
pub struct ManPages {
    /// Each file's name and text. A page's other names are files that only point to it.
    pub files: Vec<(String, String)>,
    pub warnings: Vec<String>,
}

fn is_page(name: &str) -> bool {
    matches!(name, "refentry" | "manpage")
}

/// The `refentry`, or LinuxDoc's `manpage`, that a node is or is in.
pub fn reference_page_of(node: Node<'_>) -> Option<Node<'_>> {
    self_and_ancestors(node).find(|outer| is_page(outer.name()) && outer.division().is_some())
}

/// The reference pages that a file holds, includes or is a part of.
pub fn reference_pages(book: &Book, file: FileId) -> Vec<Node<'_>> {
    let own: Vec<_> = match file == book.main_file() {
        true => book.top_level().collect(),
        false => book.nodes_in(file).filter(|node| node.is_element()).collect(),
    };
    let mut pages = Vec::new();
    let mut outermost: Option<Node<'_>> = None;
    for node in own {
        if !outermost.is_some_and(|outer| outer.contains(node)) && !node.is_excluded() {
            outermost = Some(node);
            pages.extend(reference_page_of(node).into_iter().chain(node.named(is_page)));
        }
    }
    pages.sort_unstable();
    pages.dedup();
    pages
}

/// A page's blocks, with the two levels of heading that man pages have.
fn blocks(tree: &Element<'_>, entry: Node<'_>) -> Vec<Block> {
    let mut blocks = terminal::flatten(tree, Medium::Manual, Words::at(entry));
    for block in &mut blocks {
        let Shape::Heading(heading, text) = &mut block.shape else { continue };
        if heading.depth == 0 {
            *text = terminal::styled(&terminal::characters(text).to_uppercase(), Style::BOLD);
        } else if heading.depth > 1 {
            block.shape = Shape::Paragraph(std::mem::take(text), 0);
        }
    }
    blocks
}

/// A page that gives no date of its own takes that of `time`.
pub fn man_pages(entries: &[Node<'_>], time: Timestamp) -> ManPages {
    let mut pages = ManPages::default();
    let Some(first) = entries.first() else { return pages };
    let mut labels = Labels::new(first.book());
    let mut taken = FxHashSet::default();
    let mut aliases = Vec::new();
    for &entry in entries {
        let header = Header::of(&mut labels, entry, time);
        let mut names = header.file_names();
        let name = names.remove(0);
        if !taken.insert(name.clone()) {
            pages.warnings.push(format!("two pages are named `{name}`; only the first is written"));
            continue;
        }
        let pointer = format!(".so man{}/{name}\n", header.section_in_names());
        aliases.extend(names.into_iter().map(|alias| (alias, pointer.clone())));
        let tree = present_manual(&mut labels, entry);
        pages.warnings.extend(warnings(&tree).iter().map(|warning| format!("{name}: {warning}")));
        pages.files.push((name, roff::page(&header, &blocks(&tree, entry))));
    }
    // An alias never replaces a page.
    pages.files.extend(aliases.into_iter().filter(|(alias, _)| taken.insert(alias.clone())));
    pages
}
