//! LinuxDoc's formulas, as MathML.

use book::Node;

use crate::model::Kind;
use crate::writer::Writer;

/// What stands by itself in a row, or takes the superscripts and subscripts that follow it.
enum Base<'a> {
    Nothing,
    Symbol(String),
    Construct(Node<'a>),
}

pub(crate) fn formula<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Foreign("math"), node);
    if !node.is("f") {
        w.attribute("display", "block");
    }
    row(w, node);
    w.close();
}

fn begin(w: &mut Writer<'_>, name: &'static str) {
    w.begin(Kind::Foreign(name), "");
}

fn leaf(w: &mut Writer<'_>, name: &'static str, text: &str) {
    w.generated(Kind::Foreign(name), "", text);
}

/// An element's content.
fn row<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let mut terms: Vec<(Base<'a>, Vec<Node<'a>>)> = Vec::new();
    for child in node.children() {
        let is_script = child.is("sup") || child.is("inf");
        match terms.last_mut() {
            Some((_, scripts)) if is_script => scripts.push(child),
            None if is_script => terms.push((Base::Nothing, vec![child])),
            _ if child.is_element() => terms.push((Base::Construct(child), Vec::new())),
            _ if child.is_text() => {
                terms.extend(symbols(child.text()).into_iter().map(|base| (base, Vec::new())))
            }
            _ => {}
        }
    }
    begin(w, "mrow");
    terms.iter().for_each(|(base, scripts)| term(w, base, scripts));
    w.close();
}

fn term<'a>(w: &mut Writer<'a>, base: &Base<'a>, scripts: &[Node<'a>]) {
    for script in scripts.iter().rev() {
        begin(w, if script.is("sup") { "msup" } else { "msub" });
        begin(w, "mrow");
    }
    match base {
        Base::Nothing => {}
        Base::Symbol(text) if text.starts_with(|c: char| c.is_ascii_digit()) => leaf(w, "mn", text),
        Base::Symbol(text) if text.starts_with(char::is_alphabetic) => leaf(w, "mi", text),
        Base::Symbol(text) => leaf(w, "mo", text),
        Base::Construct(node) => construct(w, *node),
    }
    for &script in scripts {
        w.close();
        row(w, script);
        w.close();
    }
}

/// The numbers, letters and operators of a text.
fn symbols(text: &str) -> Vec<Base<'static>> {
    let characters: Vec<_> = text.chars().collect();
    let is_digit = |c: &char| c.is_ascii_digit() || *c == '.';
    let runs = characters.chunk_by(|a, b| is_digit(a) && is_digit(b));
    let visible = runs.filter(|run| !run[0].is_whitespace());
    visible.map(|run| Base::Symbol(String::from_iter(run))).collect()
}

/// Writes the children of these names, each as a row, even if it is missing.
fn arguments<'a>(w: &mut Writer<'a>, node: Node<'a>, names: &[&str]) {
    for name in names {
        match node.child(name) {
            Some(child) => row(w, child),
            None => leaf(w, "mrow", ""),
        }
    }
}

fn construct<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    match node.name() {
        "fr" => w.within(Kind::Foreign("mfrac"), "", |w| arguments(w, node, &["nu", "de"])),
        "in" => operator(w, node, "∫"),
        "sum" => operator(w, node, "∑"),
        "pr" => operator(w, node, "∏"),
        "lim" => operator(w, node, ""),
        "root" => {
            begin(w, "mroot");
            row(w, node);
            leaf(w, "mn", node.attribute("n").unwrap_or_default());
            w.close();
        }
        "ar" => array(w, node),
        "ovl" => decorated(w, node, "mover", "‾"),
        "unl" => decorated(w, node, "munder", "_"),
        "v" => decorated(w, node, "mover", "→"),
        "rf" => leaf(w, "mi", &node.plain_text()),
        "phr" => leaf(w, "mtext", &format!("\u{A0}{}\u{A0}", node.plain_text())),
        "tu" => w.within(Kind::Foreign("mspace"), "", |w| w.attribute("width", "2em")),
        _ => row(w, node),
    }
}

fn decorated<'a>(w: &mut Writer<'a>, node: Node<'a>, name: &'static str, sign: &str) {
    begin(w, name);
    if node.is("v") {
        w.attribute("accent", "true");
    }
    row(w, node);
    leaf(w, "mo", sign);
    w.close();
}

/// An operator with its limits and its operand. `lim` names its own.
fn operator<'a>(w: &mut Writer<'a>, node: Node<'a>, sign: &str) {
    begin(w, "mrow");
    begin(w, "munderover");
    if sign.is_empty() {
        arguments(w, node, &["op"])
    } else {
        leaf(w, "mo", sign)
    }
    arguments(w, node, &["ll", "ul"]);
    w.close();
    arguments(w, node, &["opd"]);
    w.close();
}

fn array<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    begin(w, "mtable");
    for line in node.elements().filter(|child| child.is("row")) {
        begin(w, "mtr");
        for cell in line.elements().filter(|child| child.is("col")) {
            w.within(Kind::Foreign("mtd"), "", |w| row(w, cell));
        }
        w.close();
    }
    w.close();
}
