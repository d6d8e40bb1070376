//! MathML, SVG and XHTML. Only the elements and attributes listed here pass, so nothing runs and
//! nothing is fetched.

use book::{Namespace, Node};

use crate::html::has_word;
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
    stroke-opacity stroke-width text-anchor text-decoration visibility";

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
    copy(w, node, known);
}

fn copy<'a>(w: &mut Writer<'a>, node: Node<'a>, known: &str) {
    let name = node.name();
    if node.is_text() {
        return w.text(node.text());
    } else if has_word(SILENT, name) || !node.is_element() {
        return;
    } else if name == "mfenced" && known == MATHML {
        return fenced(w, node);
    }
    let tag = match name {
        _ if has_word(known, name) => name,
        _ if known == SVG => "g",
        _ if known == MATHML => "mrow",
        _ => "span",
    };
    w.out.extend(["<", tag]);
    attributes(w, node);
    w.raw(">");
    node.children().for_each(|child| copy(w, child, known));
    w.close(tag);
}

/// Whether a value refers to nothing outside the page. A backslash could hide a function's name
/// from this check.
fn is_local(value: &str) -> bool {
    let value = value.to_ascii_lowercase().replace("url(#", "");
    let harmless =
        |before: &str| ["rgb", "rgba", "hsl", "hsla"].iter().any(|name| before.ends_with(name));
    !value.contains('\\') && value.match_indices('(').all(|(at, _)| harmless(&value[..at]))
}

fn attributes<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.id(node);
    for attribute in node.attributes() {
        let name = attribute.local_name();
        let value = attribute.value();
        let is_safe = |rule: &&str| {
            rule.split_once(':')
                .is_some_and(|(name, value)| has_word(PROPERTIES, name.trim()) && is_local(value))
        };
        match name {
            "style" => {
                w.attribute(name, &value.split(';').filter(is_safe).collect::<Vec<_>>().join(";"))
            }
            "href" if value.starts_with('#') => w.attribute(name, value),
            _ if has_word(ATTRIBUTES, name) || (has_word(PROPERTIES, name) && is_local(value)) => {
                w.attribute(name, value)
            }
            _ => {}
        }
    }
}

/// MathML Core, which browsers follow, has no `mfenced`.
fn fenced<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let operator = |w: &mut Writer<'a>, text: &str| {
        w.raw("<mo>");
        w.text(text);
        w.close("mo");
    };
    let separators: Vec<_> = node
        .attribute("separators")
        .unwrap_or(",")
        .chars()
        .filter(|c| !c.is_whitespace())
        .collect();
    w.raw("<mrow>");
    operator(w, node.attribute("open").unwrap_or("("));
    for (index, child) in node.elements().enumerate() {
        if let Some(separator) =
            index.checked_sub(1).and_then(|before| separators.get(before).or(separators.last()))
        {
            operator(w, &separator.to_string());
        }
        copy(w, child, MATHML);
    }
    operator(w, node.attribute("close").unwrap_or(")"));
    w.close("mrow");
}
