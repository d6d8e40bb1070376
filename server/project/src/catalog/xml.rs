//! Reading an OASIS XML catalog.

use std::sync::Arc;

use markup::{Code, Diagnostic, Location, Source, chars};
use roxmltree::{Document, NS_XML_URI, Node, ParsingOptions};

use super::{Catalog, Entry, Key, Rule, normalize_uri, unwrap_urn};
use files::Address;

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// Even if all were open at once, this many would fit the stack.
const MAX_ELEMENTS: usize = 10_000;
const MAX_DEPTH: i64 = 100;

/// An element's name, its meaning, and the attributes with its pattern and its target.
const ENTRIES: [(&str, Key, Rule, &str, &str); 10] = [
    ("public", Key::Public, Rule::Exact, "publicId", "uri"),
    ("delegatePublic", Key::Public, Rule::Delegate, "publicIdStartString", "catalog"),
    ("system", Key::System, Rule::Exact, "systemId", "uri"),
    ("rewriteSystem", Key::System, Rule::Rewrite, "systemIdStartString", "rewritePrefix"),
    ("systemSuffix", Key::System, Rule::Suffix, "systemIdSuffix", "uri"),
    ("delegateSystem", Key::System, Rule::Delegate, "systemIdStartString", "catalog"),
    ("uri", Key::Uri, Rule::Exact, "name", "uri"),
    ("rewriteURI", Key::Uri, Rule::Rewrite, "uriStartString", "rewritePrefix"),
    ("uriSuffix", Key::Uri, Rule::Suffix, "uriSuffix", "uri"),
    ("delegateURI", Key::Uri, Rule::Delegate, "uriStartString", "catalog"),
];

pub(super) fn parse(source: &Source, base: Address) -> Catalog {
    let mut catalog = Catalog::default();
    let warning = |at: usize, why: String| {
        Diagnostic::new(
            Code::BrokenCatalog,
            Location::new(source.file, at, at),
            format!("this catalog is not used: {why}"),
        )
    };
    if !source.text.contains("<catalog") && !source.text.contains(":catalog")
        || nests_deeply(&source.text)
    {
        catalog.foreign = true;
        catalog.fault =
            Some(warning(0, "it is not an XML catalog, or is too large for one".to_owned()));
        return catalog;
    }
    match Document::parse_with_options(
        &source.text,
        ParsingOptions { allow_dtd: true, ..Default::default() },
    ) {
        Ok(document) => {
            let root = document.root_element();
            // The catalog DTD supplies the namespace where a file leaves it out.
            let bare =
                root.tag_name().namespace().is_none() && source.text.contains("//OASIS//DTD");
            if root.has_tag_name((NAMESPACE, "catalog")) || bare {
                read(root, &Arc::new(base), true, &mut catalog);
            } else {
                catalog.foreign = !ENTRIES
                    .iter()
                    .any(|(name, ..)| root.children().any(|n| n.has_tag_name(*name)));
                let why = format!("its root must be `<catalog xmlns=\"{NAMESPACE}\">`");
                catalog.fault = Some(warning(root.range().start, why));
            }
        }
        Err(error) => {
            let line = source.lines().range(&source.text, error.pos().row as usize - 1);
            catalog.fault = Some(warning(line.start, error.to_string()));
        }
    }
    catalog
}

/// The reader recurses for each open element, and expands entities, which may hold more.
fn nests_deeply(text: &str) -> bool {
    let step = |at: usize| match &text.as_bytes()[at..] {
        [b'<', b'/', ..] | [b'/', b'>', ..] => -1,
        [b'<', b'!' | b'?', ..] | [b'/', ..] => 0,
        _ => 1,
    };
    let starts = memchr::memchr_iter(b'<', text.as_bytes()).filter(|&at| step(at) == 1).count();
    let mut depths =
        memchr::memchr2_iter(b'<', b'/', text.as_bytes()).map(step).scan(0i64, |depth, step| {
            *depth = (*depth + step).max(0);
            Some(*depth)
        });
    starts > MAX_ELEMENTS || depths.any(|depth| depth > MAX_DEPTH)
}

fn read(element: Node<'_, '_>, base: &Arc<Address>, prefer_public: bool, catalog: &mut Catalog) {
    let rebased = element.attribute((NS_XML_URI, "base")).map(|own| Arc::new(base.rebased(own)));
    let base = rebased.as_ref().unwrap_or(base);
    let overrides = element.attribute("prefer").map_or(prefer_public, |prefer| prefer != "system");
    let name = element.tag_name().name();
    if matches!(name, "catalog" | "group") {
        let ours = |child: &Node<'_, '_>| {
            child.is_element() && child.tag_name().namespace() == element.tag_name().namespace()
        };
        element.children().filter(ours).for_each(|child| read(child, base, overrides, catalog));
    } else if let ("nextCatalog", Some(next)) = (name, element.attribute("catalog")) {
        catalog.next.extend(base.join(next).local());
    } else if let Some(&(_, key, rule, pattern, target)) =
        ENTRIES.iter().find(|(known, ..)| *known == name)
        && let (Some(pattern), Some(target)) =
            (element.attribute(pattern), element.attribute(target))
    {
        let pattern = match key {
            Key::Public => unwrap_urn(pattern).unwrap_or_else(|| chars::collapse(pattern)),
            _ => normalize_uri(pattern),
        };
        catalog.entries.push(Entry {
            key,
            rule,
            pattern,
            base: base.clone(),
            target: target.to_owned(),
            overrides,
        });
    }
}
