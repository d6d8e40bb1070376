//! Formulas and drawings on one line.

use crate::model::{Element, Kind};

/// MathML as one would type it: `(a+b)/2`, `x^2`.
pub(super) fn linear(element: &Element<'_>) -> String {
    let Kind::Foreign(name) = element.kind else { return element.text() };
    let parts: Vec<_> = element.elements().map(linear).collect();
    let part = |index: usize| grouped(parts.get(index).map_or("", String::as_str));
    match name {
        "mo" if matches!(element.text().as_str(), "=" | "<" | ">" | "≤" | "≥" | "≠") => {
            format!(" {} ", element.text())
        }
        "mi" | "mn" | "mo" | "ms" | "mtext" => element.text(),
        "mspace" => " ".to_owned(),
        "mphantom" => String::new(),
        "mfrac" => format!("{}/{}", part(0), part(1)),
        "msqrt" => format!("√{}", grouped(&parts.concat())),
        "mroot" => format!("{}^(1/{})", part(0), part(1)),
        "msup" | "mover" => format!("{}^{}", part(0), part(1)),
        "msub" | "munder" => format!("{}_{}", part(0), part(1)),
        "msubsup" | "munderover" => format!("{}_{}^{} ", part(0), part(1), part(2)),
        "mtable" => format!("[{}]", parts.join("; ")),
        "mtr" => parts.join(", "),
        _ if parts.is_empty() => element.text(),
        _ => parts.concat(),
    }
}

fn grouped(formula: &str) -> String {
    let is_atom = formula.chars().count() == 1 || formula.chars().all(char::is_numeric);
    if is_atom { formula.to_owned() } else { format!("({formula})") }
}

/// The words in an SVG drawing.
pub(super) fn labels(drawing: &Element<'_>) -> String {
    let is_label =
        |part: &&Element<'_>| matches!(part.kind, Kind::Foreign("title" | "desc" | "text"));
    let labels: Vec<_> = drawing.walk().filter(is_label).map(Element::text).collect();
    if labels.is_empty() { "SVG".to_owned() } else { labels.join(", ") }
}
