//! Title pages: credits, copyright and revision history.

use book::Node;

use super::{blocks, has_value, links, token};
use crate::html::has_word;
use crate::model::Kind;
use crate::writer::{Flow, Writer};

/// A `contrib` that ends with one of these leads up to a name, as "Written by" does.
const BY: &str = "by from von par por da di door av af przez από";

/// Each item on a line of its own, the people first.
pub(crate) fn info<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let mut items = w.parts(node);

    if items.is_empty() {
        return;
    }
    items.sort_by_key(|item| match item.name() {
        "title" | "subtitle" => 0,
        "author" | "authorgroup" | "corpauthor" => 1,
        "editor" | "othercredit" | "collab" => 2,
        "abstract" => 4,
        "legalnotice" | "revhistory" | "printhistory" => 5,
        _ => 3,
    });
    w.mark(Some(node));
    w.open_as(Kind::Metadata, "info", node);
    items.into_iter().for_each(|item| line(w, item));
    w.close();
}

pub(crate) fn is_credit(item: Node<'_>) -> bool {
    has_word("author editor othercredit corpauthor corpcredit collab", item.name())
}

/// A person's `contrib`, if it is to be read before the name.
fn lead_in(person: Node<'_>) -> Option<Node<'_>> {
    let contribution = person.child("contrib")?;
    let written = contribution.text_content();
    let last_word = written.split_whitespace().next_back()?.to_lowercase();
    let is_left_open =
        written.ends_with(' ') && !written.contains('\n') && !last_word.ends_with('.');
    let leads = is_left_open || has_word(BY, &last_word) || last_word.ends_with([':', '：']);
    leads.then_some(contribution)
}

pub(crate) fn line<'a>(w: &mut Writer<'a>, item: Node<'a>) {
    if item.is("authorgroup") {
        w.open_block(Kind::Group, item);
        w.parts(item).into_iter().for_each(|member| line(w, member));
        w.close();
    } else if matches!(w.flow(item), None | Some(Flow::Inline)) {
        w.mark(Some(item));
        w.begin(if is_credit(item) { Kind::Credit } else { Kind::Line }, "item");
        let is_translator = item.is("othercredit") && has_value(item, "class", "translator");
        if (item.is("editor") || is_translator) && lead_in(item).is_none() {
            let role = if is_translator { "translator" } else { "editor" };
            w.generated(Kind::Span, "credit", w.words.get(role));
            w.text(" ");
        }
        w.node(item);
        w.close();
    } else {
        w.node(item);
    }
}

/// Writes the parts of a name that are children of `node`, or else the element that holds the name.
pub(crate) fn name<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let all = w.parts(node);
    let parts = labels::name_parts(node, &all, w.words);
    if node.is("personname") && (parts.is_empty() || all.iter().any(|part| part.is_text())) {
        return all
            .first()
            .into_iter()
            .for_each(|_| node.children().for_each(|child| w.early(child)));
    } else if parts.is_empty() {
        return node
            .child("personname")
            .or(node.child("orgname"))
            .into_iter()
            .for_each(|whole| w.early(whole));
    }

    for (index, part) in parts.into_iter().enumerate() {
        if index > 0 {
            w.text(if part.is("lineage") { ", " } else { " " });
        }
        w.early(part);
    }
}

pub(crate) fn person_name<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Span, node);
    name(w, node);
    rest(w, node, " ");
    w.close();
}

/// The elements beside a name. A copy has the name alone.
fn rest<'a>(w: &mut Writer<'a>, node: Node<'a>, separator: &str) {
    let mixed = node.is("personname");
    for part in w
        .parts(node)
        .into_iter()
        .filter(|part| !w.is_copying() && (part.is_element() || !mixed))
        .collect::<Vec<_>>()
    {
        w.generated(Kind::Span, "separator", separator);
        w.node(part);
    }
}

pub(crate) fn credit<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Span, node);
    if let Some(contribution) = lead_in(node).filter(|_| !w.is_copying()) {
        w.early(contribution);
        w.text(" ");
    }
    w.within(Kind::Name, "name", |w| name(w, node));
    rest(w, node, ", ");
    w.close();
}

/// As "A, B, and C".
pub(crate) fn names<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let members = w.parts(node);
    for (index, &member) in members.iter().enumerate() {
        w.text(labels::separator_before(index, members.len(), w.words));
        w.node(member);
    }
}

pub(crate) fn group<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Span, node);
    names(w, node);
    w.close();
}

pub(crate) fn copyright<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Span, node);
    w.word("copyright");
    w.text(" © ");
    let (years, holders): (Vec<_>, Vec<_>) =
        w.parts(node).into_iter().partition(|part| part.is("year"));
    w.joined(years, ", ");
    w.text(" ");
    w.joined(holders, ", ");
    w.close();
}

pub(crate) fn history<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Group, node);
    blocks::title_or_word(w, node);
    w.children(node);
    w.close();
}

/// Number, date and authors, beside the remark.
pub(crate) fn revision<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let is_remark = |part: &Node<'_>| part.is("revremark") || part.is("revdescription");
    let (remarks, facts): (Vec<_>, Vec<_>) = w.parts(node).into_iter().partition(is_remark);
    w.open_block(Kind::Group, node);
    w.begin(Kind::Lead, "facts");
    for fact in facts {
        if fact.is("revnumber") {
            w.begin(Kind::Bold, "");
            w.word("revision");
            w.text(" ");
            w.node(fact);
            w.close();
        } else {
            w.node(fact);
        }
        w.text(" ");
    }
    w.close();
    w.within(Kind::Body, "", |w| w.joined(remarks, " "));
    w.close();
}

/// An edition or a release. A bare number is told for what it is.
pub(crate) fn version<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let text = node.plain_text();
    let number = text.trim_start_matches(['v', 'V']);
    let is_numeric = number.starts_with(|c: char| c.is_ascii_digit()) && !number.contains(' ');
    let is_ordinal = node.is("edition") && number.ends_with(char::is_alphabetic);
    let is_in_prose = node.parent().is_some_and(|parent| parent.name().starts_with("bibliom"));
    let (before, after) = match node.name() {
        _ if !is_numeric || is_ordinal || is_in_prose => ("", ""),
        "edition" => w.words.around("edition"),
        _ => w.words.around("release"),
    };
    w.open(Kind::Span, node);
    w.text(before);
    w.children(node);
    w.text(after);
    w.close();
}

/// An ISBN or its like, with the name of its scheme. A DOI or a URI is a link.
pub(crate) fn identifier<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let scheme = if node.is("biblioid") { token(node, "class") } else { node.name().to_owned() };
    let text = node.plain_text();
    let names_scheme = |text: &str| text.to_ascii_lowercase().contains(&scheme);
    let follows_name = node.previous_sibling().is_some_and(|before| names_scheme(before.text()));
    w.open(Kind::Span, node);
    let is_bare = text.starts_with(|c: char| c.is_ascii_digit());
    if has_word("isbn issn doi", &scheme) && is_bare && !follows_name {
        w.text(&format!("{}\u{A0}", scheme.to_ascii_uppercase()));
    }
    let url = match scheme.as_str() {
        "doi" if !text.starts_with("http") => {
            let name = text.find("10.").map(|start| crate::html::path_to_address(&text[start..]));
            name.map(|name| format!("https://doi.org/{name}"))
        }
        "doi" | "uri" => text.starts_with("http").then_some(text),
        _ => None,
    };
    match url.filter(|_| node.elements().next().is_none()) {
        Some(url) => links::to_url(w, &url, |w| w.children(node)),
        None => w.children(node),
    }
    w.close();
}
