//! MathML as Typst's maths.

use super::source::string;
use crate::model::{Element, Kind};

const NOTHING: &str = "\"\"";

pub(super) fn equation(math: &Element<'_>) -> String {
    let is_block = math.attribute("display") == Some("block");
    format!("#formula(displayed: {is_block}, ${}$)", row(math))
}

fn row(parent: &Element<'_>) -> String {
    let parts: Vec<_> = parent.elements().map(convert).collect();
    let is_operator = |part: Option<&Element<'_>>, signs: &str| {
        part.is_some_and(|part| part.kind == Kind::Foreign("mo") && signs.contains(&part.text()))
    };
    let is_fenced = is_operator(parent.elements().next(), "([{|‖⟨⌊⌈");
    match parts.len() {
        0 => string(&parent.text()),
        _ if is_fenced => format!("lr({})", parts.join(" ")),
        _ => parts.join(" "),
    }
}

/// A single character is a symbol, which Typst slants and spaces by its class.
fn token(element: &Element<'_>, name: &str) -> String {
    let text = element.text().replace(['\u{2061}', '\u{2062}', '\u{2063}'], "").replace('-', "−");
    let is_upright = element.attribute("mathvariant") == Some("normal");
    match (name, text.chars().count()) {
        ("mi", 1) if is_upright => format!("upright(#symbol({}))", string(&text)),
        ("mi" | "mo", 1) => format!("#symbol({})", string(&text)),
        ("mi" | "mo", 2..) => format!("op({})", string(&text)),
        ("mtext" | "ms", _) => string(&element.raw_text().replace('\n', " ")),
        _ => string(&text),
    }
}

/// The combining form of a sign that stands over a letter.
fn accent(sign: &str) -> Option<char> {
    Some(match sign {
        "^" | "ˆ" | "\u{302}" => '\u{302}',
        "~" | "˜" | "\u{303}" => '\u{303}',
        "˙" | "\u{307}" => '\u{307}',
        "¨" | "\u{308}" => '\u{308}',
        "→" | "\u{20D7}" => '\u{20D7}',
        "¯" | "‾" | "\u{304}" | "\u{305}" => '\u{305}',
        _ => return None,
    })
}

fn convert(element: &Element<'_>) -> String {
    let Kind::Foreign(name) = element.kind else { return string(&element.text()) };
    let part = |index: usize| element.elements().nth(index).map_or(NOTHING.to_owned(), convert);
    let joined = |separator| element.elements().map(convert).collect::<Vec<_>>().join(separator);
    let sign = || element.elements().nth(1).map(Element::text).unwrap_or_default();
    match name {
        "mi" | "mn" | "mo" | "ms" | "mtext" => token(element, name),
        "mspace" => "thick".to_owned(),
        "mphantom" => format!("#hide(${}$)", row(element)),
        "mfrac" if element.attribute("linethickness").is_some_and(|own| own.starts_with('0')) => {
            format!("vec(delim: #none, {}, {})", part(0), part(1))
        }
        "mfrac" => format!("frac({}, {})", part(0), part(1)),
        "msqrt" => format!("sqrt({})", row(element)),
        "mroot" => format!("root({}, {})", part(1), part(0)),
        "msup" => format!("attach({}, tr: {})", part(0), part(1)),
        "msub" => format!("attach({}, br: {})", part(0), part(1)),
        "msubsup" => format!("attach({}, br: {}, tr: {})", part(0), part(1), part(2)),
        "mover" if let Some(accent) = accent(&sign()) => {
            format!("accent({}, #\"{accent}\")", part(0))
        }
        "mover" => format!("attach(limits({}), t: {})", part(0), part(1)),
        "munder" if sign() == "_" => format!("underline({})", part(0)),
        "munder" => format!("attach(limits({}), b: {})", part(0), part(1)),
        "munderover" => format!("attach(limits({}), b: {}, t: {})", part(0), part(1), part(2)),
        "mtable" => format!("mat(delim: #none, {})", joined("; ")),
        "mtr" if element.elements().next().is_some() => {
            element.elements().map(row).collect::<Vec<_>>().join(", ")
        }
        "mtr" | "semantics" | "maction" => part(0),
        _ => row(element),
    }
}
