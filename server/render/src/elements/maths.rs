//! LinuxDoc's formulas, as MathML.

use book::Node;

use crate::writer::Writer;

pub(crate) fn formula<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.start("math", node);
    w.raw(if node.is("f") { ">" } else { " display=\"block\">" });
    row(w, node);
    w.close("math");
}

/// An element's content. A superscript or subscript belongs to whatever stands before it.
fn row<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.raw("<mrow>");
    let mut last = None;
    for child in node.children() {
        if child.is_text() {
            last = symbols(w, child.text()).or(last);
        } else if child.is("sup") || child.is("inf") {
            let tag = if child.is("sup") { "msup" } else { "msub" };
            let base = *last.get_or_insert(w.out.len());
            w.insert(base, &format!("<{tag}><mrow>"));
            w.close("mrow");
            row(w, child);
            w.close(tag);
        } else if child.is_element() {
            last = Some(w.out.len());
            construct(w, child);
        }
    }
    w.close("mrow");
}

/// Writes numbers, letters and operators, and gives the offset of the last.
fn symbols(w: &mut Writer<'_>, text: &str) -> Option<usize> {
    let characters: Vec<_> = text.chars().collect();
    let is_digit = |c: &char| c.is_ascii_digit() || *c == '.';
    let mut last = None;
    for symbol in
        characters.chunk_by(|a, b| is_digit(a) && is_digit(b)).filter(|run| !run[0].is_whitespace())
    {
        let tag = if symbol[0].is_ascii_digit() {
            "mn"
        } else if symbol[0].is_alphabetic() {
            "mi"
        } else {
            "mo"
        };
        last = Some(w.out.len());
        leaf(w, tag, &String::from_iter(symbol));
    }
    last
}

fn leaf(w: &mut Writer<'_>, tag: &str, text: &str) {
    w.out.extend(["<", tag, ">"]);
    w.text(text);
    w.close(tag);
}

/// Writes the children of these names, each as a row, even if it is missing.
fn arguments<'a>(w: &mut Writer<'a>, node: Node<'a>, names: &[&str]) {
    for name in names {
        match node.child(name) {
            Some(child) => row(w, child),
            None => w.raw("<mrow></mrow>"),
        }
    }
}

fn construct<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let wrap = |w: &mut Writer<'a>, open: &str, close: &str| {
        w.raw(open);
        row(w, node);
        w.raw(close);
    };
    match node.name() {
        "fr" => {
            w.raw("<mfrac>");
            arguments(w, node, &["nu", "de"]);
            w.close("mfrac");
        }
        "in" => operator(w, node, "∫"),
        "sum" => operator(w, node, "∑"),
        "pr" => operator(w, node, "∏"),
        "lim" => operator(w, node, ""),
        "root" => {
            wrap(w, "<mroot>", "");
            leaf(w, "mn", node.attribute("n").unwrap_or_default());
            w.close("mroot");
        }
        "ar" => array(w, node),
        "ovl" => wrap(w, "<mover>", "<mo>‾</mo></mover>"),
        "unl" => wrap(w, "<munder>", "<mo>_</mo></munder>"),
        "v" => wrap(w, "<mover accent=\"true\">", "<mo>→</mo></mover>"),
        "rf" => leaf(w, "mi", &node.plain_text()),
        "phr" => leaf(w, "mtext", &format!("\u{A0}{}\u{A0}", node.plain_text())),
        "tu" => w.raw("<mspace width=\"2em\"></mspace>"),
        _ => row(w, node),
    }
}

/// An operator with its limits and its operand. `lim` names its own.
fn operator<'a>(w: &mut Writer<'a>, node: Node<'a>, sign: &str) {
    w.raw("<mrow><munderover>");
    if sign.is_empty() {
        arguments(w, node, &["op"])
    } else {
        leaf(w, "mo", sign)
    }
    arguments(w, node, &["ll", "ul"]);
    w.close("munderover");
    arguments(w, node, &["opd"]);
    w.close("mrow");
}

fn array<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.raw("<mtable>");
    for line in node.elements().filter(|child| child.is("row")) {
        w.raw("<mtr>");
        for cell in line.elements().filter(|child| child.is("col")) {
            w.raw("<mtd>");
            row(w, cell);
            w.close("mtd");
        }
        w.close("mtr");
    }
    w.close("mtable");
}
