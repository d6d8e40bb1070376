//! Callouts: the numbered marks in a listing or on an image, and the list that explains them.

use book::Node;

use super::{links, token};
use crate::model::Kind;
use crate::writer::Writer;

/// `calspair` coordinates run from 0 to 10,000 across an image.
const CALS_UNITS_PER_PERCENT: f32 = 100.0;

/// A mark's number in its disc.
pub(crate) fn number<'a>(w: &mut Writer<'a>, mark: Node<'a>) {
    let label = w.labels.label(mark);
    w.generated(Kind::Callout, "callout-number", &label.unwrap_or_default());
}

fn first_target<'a>(node: Node<'a>, attribute: &str) -> Option<Node<'a>> {
    node.book().element_by_id(node.attribute(attribute)?.split_whitespace().next()?)
}

/// A `co`, or a `coref` that repeats one.
pub(crate) fn mark<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let original =
        if node.is("coref") { first_target(node, "linkend").unwrap_or(node) } else { node };
    w.open(Kind::Span, node);
    match first_target(original, "linkends") {
        Some(callout) => links::to(w, callout, |w| number(w, original)),
        None => number(w, original),
    }
    w.close();
}

/// The areas that a listing's or an image's wrapper declares.
fn areas_of(wrapper: Option<Node<'_>>) -> impl Iterator<Item = Node<'_>> {
    let spec = wrapper
        .filter(|wrapper| wrapper.name().ends_with("co"))
        .and_then(|wrapper| wrapper.child("areaspec"));
    spec.into_iter().flat_map(Node::descendants).filter(|node| node.is("area"))
}

fn coordinates(area: Node<'_>) -> Vec<f32> {
    let numbers = area.attribute("coords").unwrap_or_default().split([' ', ',']);
    numbers
        .filter_map(|number| number.parse().ok().filter(|number: &f32| number.is_finite()))
        .collect()
}

/// Each area of a listing, with the end of the line that it starts on.
pub(crate) fn areas<'a>(listing: Node<'a>, text: &str) -> Vec<(usize, Node<'a>)> {
    let place = |area: Node<'a>| {
        let line = coordinates(area).first().map_or(0, |&line| (line as usize).saturating_sub(1));
        (text.match_indices('\n').nth(line).map_or(text.len(), |(at, _)| at), area)
    };
    areas_of(listing.parent()).map(place).collect()
}

pub(crate) fn area<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.text(" ");
    mark(w, node);
}

/// Puts marks on an image. Only CALS's units, ten-thousandths from the lower left, fit an image of
/// any size.
pub(crate) fn on_image<'a>(w: &mut Writer<'a>, wrapper: Node<'a>) {
    for area in areas_of(Some(wrapper)) {
        let units = [area]
            .into_iter()
            .chain(area.ancestors().take(2))
            .map(|node| token(node, "units"))
            .find(|u| !u.is_empty());
        if let ("calspair", &[left, bottom, right, top]) =
            (units.as_deref().unwrap_or("calspair"), &coordinates(area)[..])
        {
            let middle =
                |a: f32, b: f32| ((a + b) / (2.0 * CALS_UNITS_PER_PERCENT)).clamp(0.0, 100.0);
            w.begin(Kind::Span, "placed");
            w.attribute(
                "style",
                format!("left:{:.1}%;bottom:{:.1}%", middle(left, right), middle(bottom, top)),
            );
            mark(w, area);
            w.close();
        }
    }
}

pub(crate) fn callout<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Labelled, node);
    w.begin(Kind::Label, "marks");
    for id in node.attribute("arearefs").unwrap_or_default().split_whitespace() {
        match w.book.element_by_id(id) {
            Some(mark) => links::to(w, mark, |w| number(w, mark)),
            None => links::dangling(w, id, |w| w.text("?")),
        }
        w.text(" ");
    }
    w.close();
    w.within(Kind::Body, "", |w| w.children(node));
    w.close();
}
