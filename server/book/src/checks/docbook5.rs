//! The rules that DocBook 5 states in Schematron, apart from those on links, which hold for every
//! version.

use markup::{Code, Diagnostic};

use crate::prolog::{Dialect, Prolog};
use crate::tree::Node;

/// The elements that may not stand anywhere around this one.
fn forbidden_ancestors(name: &str) -> &'static [&'static str] {
    match name {
        "caution" | "danger" | "important" | "note" | "tip" | "warning" => {
            &["caution", "danger", "important", "note", "tip", "warning", "caption", "footnote"]
        }
        "table" => &["equation", "example", "figure", "caption", "footnote", "entry"],
        "equation" | "example" | "figure" => {
            &["equation", "example", "figure", "table", "caption", "footnote"]
        }
        "sidebar" => &["sidebar", "caption", "footnote"],
        "task" => &["caption", "footnote"],
        "epigraph" | "footnote" => &["footnote"],
        "informaltable" => &["entry"],
        "annotation" => &["annotation"],
        _ => &[],
    }
}

/// A DTD has no such rules, whichever version it is.
#[inline]
pub(super) fn applies(prolog: &Prolog) -> bool {
    prolog.dialect == Dialect::DocBook5 && !prolog.dtd_validates
}

pub(super) fn has_rule(name: &str) -> bool {
    matches!(name, "segmentedlist" | "termdef") || !forbidden_ancestors(name).is_empty()
}

pub(super) fn check(element: Node<'_>, out: &mut Vec<Diagnostic>) {
    let name = element.name();
    let count =
        |parent: Node<'_>, child: &str| parent.elements().filter(|node| node.is(child)).count();
    let mut warn = |at: Node<'_>, message: String| {
        out.push(Diagnostic::new(Code::DocbookRule, at.head(), message))
    };
    if name == "termdef" && count(element, "firstterm") != 1 {
        warn(element, "`<termdef>` must hold exactly one `<firstterm>`".to_owned());
    } else if name == "segmentedlist" {
        let titles = count(element, "segtitle");
        for item in element
            .elements()
            .filter(|&item| item.is("seglistitem") && count(item, "seg") != titles)
        {
            warn(
                item,
                format!(
                    "this item needs one `<seg>` for each `<segtitle>`: {titles}, not {}",
                    count(item, "seg")
                ),
            );
        }
    }
    let forbidden = |outer: &Node<'_>| {
        forbidden_ancestors(name).contains(&outer.name()) && outer.namespace().is_native()
    };
    if let Some(outer) = element.ancestors().find(forbidden) {
        let message =
            format!("DocBook does not allow `<{name}>` anywhere inside `<{}>`", outer.name());
        out.push(
            Diagnostic::new(Code::DocbookRule, element.head(), message)
                .with_related(outer.head(), "that starts here"),
        );
    }
}
