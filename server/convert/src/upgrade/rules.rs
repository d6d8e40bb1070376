//! What DocBook 5 renamed, merged or moved.

use super::XLINK_HREF;
use crate::tree::{Element, Node};

type NameAndValue = (&'static str, &'static str);

/// An old name, the new one, and an attribute that keeps what the old one said.
const SUCCESSORS: &[(&str, &str, Option<NameAndValue>)] = &[
    ("action", "phrase", Some(("remap", "action"))),
    ("authorblurb", "personblurb", None),
    ("beginpage", "anchor", Some(("remap", "beginpage"))),
    ("collabname", "orgname", None),
    ("corpname", "orgname", None),
    ("graphicco", "imageobjectco", None),
    ("highlights", "sidebar", Some(("remap", "highlights"))),
    ("interface", "guilabel", Some(("remap", "interface"))),
    ("invpartnumber", "biblioid", Some(("remap", "invpartnumber"))),
    ("isbn", "biblioid", Some(("class", "isbn"))),
    ("issn", "biblioid", Some(("class", "issn"))),
    ("lot", "toc", Some(("remap", "lot"))),
    ("lotentry", "tocentry", None),
    ("medialabel", "citetitle", Some(("remap", "medialabel"))),
    ("mediaobjectco", "mediaobject", None),
    ("pubsnumber", "biblioid", Some(("class", "pubsnumber"))),
    ("sgmltag", "tag", None),
    ("structfield", "varname", Some(("remap", "structfield"))),
    ("structname", "type", Some(("remap", "structname"))),
    ("tocback", "tocentry", None),
    ("tocchap", "tocdiv", None),
    ("tocfront", "tocentry", None),
    ("toclevel1", "tocdiv", None),
    ("toclevel2", "tocdiv", None),
    ("toclevel3", "tocdiv", None),
    ("toclevel4", "tocdiv", None),
    ("toclevel5", "tocdiv", None),
    ("tocpart", "tocdiv", None),
    ("ulink", "link", None),
];
/// Their names end in `info`, but they are not the wrapper for metadata.
const NOT_METADATA: [&str; 6] = [
    "classsynopsisinfo",
    "funcsynopsisinfo",
    "msginfo",
    "refmiscinfo",
    "releaseinfo",
    "screeninfo",
];
const NAME_PARTS: [&str; 5] = ["honorific", "firstname", "surname", "lineage", "othername"];
const PEOPLE: [&str; 3] = ["author", "editor", "othercredit"];
const TITLES: [&str; 3] = ["title", "subtitle", "titleabbrev"];
const MISCINFO_CLASSES: [&str; 6] =
    ["source", "version", "manual", "sectdesc", "software", "other"];

pub(super) fn apply(element: &mut Element, parent: &str) {
    // MathML and SVG stay as they are.
    if element.name.contains(':') {
        return;
    }
    let name = element.name.clone();
    element.elements_mut().for_each(|child| apply(child, &name));
    rename_attributes(element);
    rename(element, parent);
    group_name_parts(element);
    place_titles(element);
}

fn rename_attributes(element: &mut Element) {
    let is_link = element.name == "ulink";
    for (name, _) in &mut element.attributes {
        let new = match name.as_str() {
            "id" => "xml:id",
            "lang" => "xml:lang",
            "url" if is_link => XLINK_HREF,
            _ => continue,
        };
        new.clone_into(name);
    }
    // These said nothing that 5 does not assume.
    let is_idle = |name: &str, value: &str| {
        matches!((name, value), ("moreinfo", "none") | ("format", "linespecific") | ("float", "0"))
    };
    element.attributes.retain(|(name, value)| !is_idle(name, value));
    if element.take_attribute("float").is_some() && element.attribute("floatstyle").is_none() {
        element.set("floatstyle", "before");
    }
    if let Some(credit) = element.take_attribute("srccredit") {
        let credit = Element::around("bibliomisc", credit.as_str()).with("remap", "srccredit");
        element.children.insert(0, Element::around("info", credit).into());
    }
    // With a `label`, 5 would take it for a table of HTML.
    if element.name == "informaltable" && element.attribute("xreflabel").is_none() {
        let label = element.take_attribute("label");
        label.into_iter().for_each(|label| element.set("xreflabel", &label));
    }
    let own_class = element.attribute("class").filter(|it| !MISCINFO_CLASSES.contains(it));
    if let Some(class) = own_class.filter(|_| element.name == "refmiscinfo").map(str::to_owned) {
        element.set("class", "other");
        element.set("otherclass", &class);
    }
}

/// Gives an element a new name, and puts its content in an element inside it.
fn rename_around(element: &mut Element, outer: &str, inner: &str) {
    outer.clone_into(&mut element.name);
    element.children = vec![Element::new(inner, std::mem::take(&mut element.children)).into()];
}

fn rename(element: &mut Element, parent: &str) {
    match element.name.as_str() {
        "corpauthor" => rename_around(element, "author", "orgname"),
        "corpcredit" => rename_around(element, "othercredit", "orgname"),
        "ackno" => rename_around(element, "acknowledgements", "para"),
        "screeninfo" => rename_around(element, "info", "title"),
        "graphic" | "inlinegraphic" => wrap_graphic(element, parent),
        "beginpage" if element.attribute("xml:id").is_none() => {}
        name if name.ends_with("info") && !NOT_METADATA.contains(&name) => {
            "info".clone_into(&mut element.name);
        }
        name => {
            let Some((_, new, kept)) = SUCCESSORS.iter().find(|(old, ..)| *old == name) else {
                return;
            };
            element.name = (*new).to_owned();
            if let Some((name, value)) = kept.filter(|(name, _)| element.attribute(name).is_none())
            {
                element.set(name, value);
            }
        }
    }
}

fn wrap_graphic(element: &mut Element, parent: &str) {
    let is_inline = element.name == "inlinegraphic" || parent == "inlineequation";
    let data = Element { name: "imagedata".to_owned(), ..std::mem::take(element) };
    let object = Element::around("imageobject", data);
    *element = match parent {
        "graphicco" => object,
        _ if is_inline => Element::around("inlinemediaobject", object),
        _ => Element::around("mediaobject", object),
    };
}

/// The parts of a person's name now stand in a `personname`.
fn group_name_parts(element: &mut Element) {
    let is_part = |node: &Node| NAME_PARTS.contains(&node.name());
    if element.name == "personname" || !element.children.iter().any(is_part) {
        return;
    }
    let is_person = PEOPLE.contains(&element.name.as_str());
    let mut rest = std::mem::take(&mut element.children);
    if is_person {
        // Its name comes first, wherever the parts were.
        let first = rest.iter().position(Node::is_content).unwrap_or(0);
        let (parts, others) = rest.split_off(first).into_iter().partition(is_part);
        let mut others: Vec<Node> = others;
        others
            .dedup_by(|a, b| matches!((&a, &b), (Node::Text(_), Node::Text(_))) && !a.is_content());
        rest.push(Element::new("personname", parts).into());
        element.children = [rest, others].concat();
        return;
    }
    while let Some(first) = rest.iter().position(is_part) {
        let run = rest[first..].iter().take_while(|it| is_part(it) || !it.is_content()).count();
        let length = rest[first..first + run].iter().rposition(is_part).unwrap_or(0) + 1;
        element.children.extend(rest.drain(..first));
        element.children.push(Element::new("personname", rest.drain(..length).collect()).into());
    }
    element.children.extend(rest);
}

/// Titles now come before `info`, or else are all inside it.
fn place_titles(element: &mut Element) {
    let is_title = |node: &Node| TITLES.contains(&node.name());
    let children = &mut element.children;
    let Some(info) = children.iter().position(|child| child.name() == "info") else { return };
    let Some(last_title) = children.iter().rposition(is_title) else { return };
    let has_titles = children[info].element().is_some_and(|it| it.children.iter().any(is_title));
    if !has_titles {
        if info < last_title {
            // Each takes along the white space before it.
            let start = info - usize::from(info > 0 && !children[info - 1].is_content());
            children[start..=last_title].rotate_left(info + 1 - start);
        }
        return;
    }
    let titles: Vec<Node> = children.extract_if(.., |child| is_title(child)).collect();
    let Some(info) = element.elements_mut().find(|child| child.name == "info") else { return };
    for outer in titles.into_iter().rev() {
        // The outer one is the one that readers saw. `repair` keeps another that differs.
        let words = |node: &Node| node.element().map(|it| markup::chars::collapse(&it.text()));
        let is_same = |inner: &Node| inner.name() == outer.name() && words(inner) == words(&outer);
        let has_id =
            |node: &Node| node.element().is_some_and(|it| it.attribute("xml:id").is_some());
        match info.children.iter().position(|inner| is_same(inner) && !has_id(inner)) {
            Some(at) => info.children[at] = outer,
            None => info.children.insert(0, outer),
        }
    }
}
