//! MathML, SVG and XHTML. Only the elements and attributes listed here pass, so nothing runs and
//! nothing is fetched.

use book::{Namespace, Node};

use super::svg_styles::StyleSheet;
use crate::html::{find_word, has_word};
use crate::model::Kind;
use crate::writer::Writer;

const MATHML: &str = "math maction menclose merror mfrac mi mmultiscripts mn mo mover mpadded \
    mphantom mprescripts mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr \
    munder munderover none semantics";

const SVG: &str = "svg circle clipPath defs desc ellipse feBlend feColorMatrix feComposite feFlood \
    feGaussianBlur feMerge feMergeNode feOffset filter g line linearGradient marker mask path \
    pattern polygon polyline radialGradient rect stop switch symbol text textPath title tspan use";

/// Those that stay within a line. Others show their text.
const XHTML: &str =
    "abbr b cite code del dfn em i ins kbd mark q s samp small span strong sub sup u var";

/// Their content is a program, or another form of what is shown.
const SILENT: &str = "script style metadata annotation annotation-xml";

const ATTRIBUTES: &str = "accent accentunder columnalign columnspan depth display displaystyle \
    fence form largeop linethickness lspace mathbackground mathcolor mathsize mathvariant maxsize \
    minsize movablelimits notation rowalign rowspan rspace scriptlevel separator stretchy \
    symmetric clipPathUnits cx cy d dx dy fx fy gradientTransform gradientUnits height in in2 \
    markerHeight markerUnits markerWidth mode offset operator orient patternTransform patternUnits \
    points preserveAspectRatio r refX refY result rotate rx ry spreadMethod startOffset \
    stdDeviation textLength transform values viewBox width x x1 x2 y y1 y2";

/// SVG takes these both as attributes and in `style`.
const PROPERTIES: &str = "clip-path clip-rule color display dominant-baseline fill fill-opacity \
    fill-rule filter flood-color flood-opacity font-family font-size font-style font-weight \
    letter-spacing marker-end marker-mid marker-start mask opacity stop-color stop-opacity stroke \
    stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin stroke-miterlimit \
    stroke-opacity stroke-width text-anchor text-decoration visibility alignment-baseline \
    baseline-shift font-stretch font-variant paint-order shape-rendering text-rendering \
    vector-effect word-spacing writing-mode";

/// These are no attributes.
const SHORTHANDS: &str = "font marker";

/// DocBook 4's modules give these names a prefix, whose namespace may be left to the DTD.
pub(crate) fn is_prefixed_root(node: Node<'_>) -> bool {
    matches!(node.name(), "math" | "svg")
}

pub(crate) fn element<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let known = match node.name() {
        _ if node.namespace() == Namespace::Xhtml => XHTML,
        "svg" => SVG,
        "math" => MATHML,
        // Outside their root, HTML would read these names as its own.
        _ => "",
    };
    let styles = if known == SVG { StyleSheet::of(node) } else { StyleSheet::default() };
    copy(w, node, known, &styles);
}

fn copy<'a>(w: &mut Writer<'a>, node: Node<'a>, known: &'static str, styles: &StyleSheet) {
    let name = node.name();
    if node.is_text() {
        return w.text(node.text());
    } else if has_word(SILENT, name) || !node.is_element() {
        return;
    } else if name == "mfenced" && known == MATHML {
        return fenced(w, node);
    }
    let tag = match find_word(known, name) {
        Some(name) => name,
        None if known == SVG => "g",
        None if known == MATHML => "mrow",
        None => "span",
    };
    w.begin(Kind::Foreign(tag), "");
    attributes(w, node, styles);
    node.children().for_each(|child| copy(w, child, known, styles));
    w.close();
}

/// Whether a value refers to nothing outside the page. A backslash could hide a function's name
/// from this check.
fn is_local(value: &str) -> bool {
    let value = value.to_ascii_lowercase().replace("url(#", "");
    let harmless =
        |before: &str| ["rgb", "rgba", "hsl", "hsla"].iter().any(|name| before.ends_with(name));
    !value.contains('\\') && value.match_indices('(').all(|(at, _)| harmless(&value[..at]))
}

fn is_safe_declaration(declaration: &str) -> bool {
    declaration.split_once(':').is_some_and(|(name, value)| {
        (has_word(PROPERTIES, name.trim()) || has_word(SHORTHANDS, name.trim())) && is_local(value)
    })
}

/// The name of an attribute that may pass with this value.
fn safe_attribute(name: &str, value: &str) -> Option<&'static str> {
    match name {
        "href" => value.starts_with('#').then_some("href"),
        _ => find_word(ATTRIBUTES, name)
            .or_else(|| find_word(PROPERTIES, name).filter(|_| is_local(value))),
    }
}

fn attributes<'a>(w: &mut Writer<'a>, node: Node<'a>, styles: &StyleSheet) {
    w.id(node);
    let mut given = Vec::new();
    for attribute in node.attributes() {
        let name = safe_attribute(attribute.local_name(), attribute.value());
        if let Some(name) = name.filter(|name| !given.contains(name)) {
            w.attribute(name, attribute.value());
            given.push(name);
        }
    }
    let blocks = styles.matching(node).chain(node.attribute("style"));
    let declarations = blocks.flat_map(|block| block.split(';')).map(str::trim);
    let safe: Vec<_> = declarations.filter(|text| is_safe_declaration(text)).collect();
    if !safe.is_empty() {
        w.attribute("style", safe.join(";"));
    }
}

/// Writes MathML that is not part of the book, through the same sieve.
pub(crate) fn generated_mathml(w: &mut Writer<'_>, node: roxmltree::Node<'_, '_>) {
    if node.is_text() {
        return w.text(node.text().unwrap_or_default());
    }
    w.begin(Kind::Foreign(find_word(MATHML, node.tag_name().name()).unwrap_or("mrow")), "");
    for attribute in node.attributes() {
        if let Some(name) = safe_attribute(attribute.name(), attribute.value()) {
            w.attribute(name, attribute.value().to_owned());
        }
    }
    node.children().for_each(|child| generated_mathml(w, child));
    w.close();
}

/// MathML Core, which browsers follow, has no `mfenced`.
fn fenced<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let operator = |w: &mut Writer<'a>, text: &str| w.generated(Kind::Foreign("mo"), "", text);
    let separators: Vec<_> = node
        .attribute("separators")
        .unwrap_or(",")
        .chars()
        .filter(|c| !c.is_whitespace())
        .collect();
    w.begin(Kind::Foreign("mrow"), "");
    operator(w, node.attribute("open").unwrap_or("("));
    for (index, child) in node.elements().enumerate() {
        if let Some(separator) =
            index.checked_sub(1).and_then(|before| separators.get(before).or(separators.last()))
        {
            operator(w, &separator.to_string());
        }
        copy(w, child, MATHML, &StyleSheet::default());
    }
    operator(w, node.attribute("close").unwrap_or(")"));
    w.close();
}
