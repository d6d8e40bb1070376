//! Reading a schema. What cannot be used is left out and noted, and the rest still applies.

use markup::{Severity, Span};
use roxmltree::{Document, Node, ParsingOptions};
use xpath::{Expression, SyntaxError};

use super::{
    Annotations, Assertion, NAMESPACES, Omission, Pattern, Piece, Query, Rule, Schematron, Variable,
};

/// A rule takes in at most this many abstract ones, which ends any circle of `extends`.
const MAX_EXTENSIONS: usize = 32;

type Parse = fn(&str, &dyn Fn(&str) -> Option<String>) -> Result<Expression, SyntaxError>;

fn is(node: &Node<'_, '_>, name: &str) -> bool {
    let is_schematron = node.tag_name().namespace().is_some_and(|uri| NAMESPACES.contains(&uri));
    is_schematron && node.tag_name().name() == name
}

fn is_abstract(node: &Node<'_, '_>) -> bool {
    node.attribute("abstract") == Some("true")
}

/// The `<` of its start tag.
fn span_of(node: Node<'_, '_>) -> Span {
    Span::new(node.range().start, node.range().start + "<".len())
}

fn omission(node: Node<'_, '_>, reason: impl Into<String>) -> Omission {
    Omission { span: span_of(node), reason: reason.into() }
}

impl Schematron {
    /// `text` is Schematron, or RELAX NG in either syntax.
    pub fn parse(text: &str) -> Schematron {
        let is_compact = !text.trim_start().starts_with('<');
        match is_compact.then(|| Annotations::of(text, &NAMESPACES)).flatten() {
            Some(annotations) => {
                let rules = Schematron::parse_xml(&annotations.xml);
                Schematron { annotations: Some(annotations), ..rules }
            }
            None => Schematron::parse_xml(text),
        }
    }

    /// From a span in the XML to one in the schema's file.
    pub(super) fn locate(&self, span: &mut Span) {
        if let Some(annotations) = &self.annotations {
            let start = annotations.source_offset(span.start);
            *span = Span { start, end: start };
        }
    }

    fn parse_xml(text: &str) -> Schematron {
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        match Document::parse_with_options(text, options) {
            Ok(document) => Reader {
                root: document.root_element(),
                parameters: Vec::new(),
                omissions: Vec::new(),
            }
            .schema(),
            Err(error) => {
                let reason = format!("it cannot be read as XML: {error}");
                Schematron {
                    omissions: vec![Omission { span: Span::default(), reason }],
                    ..Schematron::default()
                }
            }
        }
    }
}

struct Reader<'a> {
    root: Node<'a, 'a>,
    /// Of the abstract pattern that is being read.
    parameters: Vec<(&'a str, &'a str)>,
    omissions: Vec<Omission>,
}

impl<'a> Reader<'a> {
    fn all(&self, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> + use<'a> {
        self.root.descendants().filter(move |node| is(node, name))
    }

    fn by_id(&self, name: &'static str, id: &str) -> Option<Node<'a, 'a>> {
        self.all(name).find(|node| node.attribute("id") == Some(id))
    }

    /// Notes why a part is left out, if it is.
    fn usable<T>(&mut self, part: Result<T, Omission>) -> Option<T> {
        part.map_err(|omission| self.omissions.push(omission)).ok()
    }

    fn schema(mut self) -> Schematron {
        let includes = self.all("include").map(|it| omission(it, "`include` is not supported"));
        self.omissions.extend(includes);
        let phase = self.root.attribute("defaultPhase").and_then(|id| self.by_id("phase", id));
        let is_active = |pattern: &Node<'_, '_>| {
            let names_it = |active: Node<'_, '_>| {
                is(&active, "active") && active.attribute("pattern") == pattern.attribute("id")
            };
            !is_abstract(pattern) && phase.is_none_or(|phase| phase.children().any(names_it))
        };
        let mut variables = self.variables(self.root);
        variables.extend(phase.into_iter().flat_map(|phase| self.variables(phase)));
        let patterns =
            self.all("pattern").filter(is_active).filter_map(|node| self.pattern(node)).collect();
        Schematron { variables, patterns, omissions: self.omissions, annotations: None }
    }

    fn pattern(&mut self, node: Node<'a, 'a>) -> Option<Pattern> {
        let body = match node.attribute("is-a") {
            Some(id) => self
                .by_id("pattern", id)
                .ok_or_else(|| omission(node, format!("no pattern has the id `{id}`"))),
            None => Ok(node),
        };
        let body = self.usable(body)?;
        let parameters = node.children().filter(|child| is(child, "param"));
        self.parameters =
            parameters.filter_map(|it| it.attribute("name").zip(it.attribute("value"))).collect();
        // `$row` must not be replaced inside `$rows`.
        self.parameters.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        let rules = body.children().filter(|child| is(child, "rule") && !is_abstract(child));
        // A rule that is left out might have kept nodes from later ones, so those are left out too.
        Some(Pattern {
            variables: self.variables(body),
            rules: rules.map_while(|rule| self.rule(rule)).collect(),
        })
    }

    fn rule(&mut self, node: Node<'a, 'a>) -> Option<Rule> {
        let context = self.usable(self.query(node, "context", Expression::parse_pattern))?;
        let mut rule = Rule { context, variables: Vec::new(), assertions: Vec::new() };
        let mut bodies = vec![node];
        for _ in 0..MAX_EXTENSIONS {
            let Some(body) = bodies.pop() else { break };
            rule.variables.extend(self.variables(body));
            for child in body.children() {
                if is(&child, "assert") || is(&child, "report") {
                    rule.assertions.extend(self.usable(self.assertion(child, node)));
                } else if is(&child, "extends") {
                    let extended = child.attribute("rule").and_then(|id| self.by_id("rule", id));
                    bodies.extend(self.usable(
                        extended.ok_or_else(|| omission(child, "it names no rule of this file")),
                    ));
                }
            }
        }
        Some(rule)
    }

    fn variables(&mut self, parent: Node<'a, 'a>) -> Vec<Variable> {
        let variable = |node: Node<'a, 'a>| {
            let value = self.usable(self.query(node, "value", Expression::parse))?;
            Some(Variable { name: node.attribute("name")?.to_owned(), value })
        };
        parent.children().filter(|child| is(child, "let")).filter_map(variable).collect()
    }

    fn assertion(&self, node: Node<'a, 'a>, rule: Node<'a, 'a>) -> Result<Assertion, Omission> {
        let role = node.attribute("role").or(rule.attribute("role")).unwrap_or_default();
        let severity = match role.to_ascii_lowercase().as_str() {
            "warn" | "warning" | "caution" => Severity::Warning,
            "info" | "information" | "hint" => Severity::Hint,
            _ => Severity::Error,
        };
        let with_subject = [node, rule].into_iter().find(|holder| holder.has_attribute("subject"));
        let mut message = Vec::new();
        for part in node.descendants() {
            message.push(match part.tag_name().name() {
                _ if part.is_text() => Piece::Text(part.text().unwrap_or_default().to_owned()),
                // XSLT's `value-of` works too, since most processors are stylesheets.
                "value-of" => Piece::Value(self.query(part, "select", Expression::parse)?),
                "name" => {
                    let text = format!("name({})", part.attribute("path").unwrap_or("."));
                    Piece::Value(self.compile(part, &text, Expression::parse)?)
                }
                _ => continue,
            });
        }
        Ok(Assertion {
            test: self.query(node, "test", Expression::parse)?,
            fires_on: is(&node, "report"),
            subject: with_subject
                .map(|holder| self.query(holder, "subject", Expression::parse))
                .transpose()?,
            severity,
            message,
        })
    }

    fn query(&self, node: Node<'a, 'a>, attribute: &str, parse: Parse) -> Result<Query, Omission> {
        let text = node
            .attribute(attribute)
            .ok_or_else(|| omission(node, format!("it has no `{attribute}`")))?;
        self.compile(node, text, parse)
    }

    fn compile(&self, node: Node<'a, 'a>, text: &str, parse: Parse) -> Result<Query, Omission> {
        let substitute =
            |text: String, (name, value): &(&str, &str)| text.replace(&format!("${name}"), value);
        let text = self.parameters.iter().fold(text.to_owned(), substitute);
        let namespace_of = |prefix: &str| {
            let declared = self.all("ns").find(|ns| ns.attribute("prefix") == Some(prefix));
            let uri = declared.and_then(|ns| ns.attribute("uri"));
            uri.or_else(|| node.lookup_namespace_uri(Some(prefix))).map(str::to_owned)
        };
        match parse(&text, &namespace_of) {
            Ok(expression) => Ok(Query { expression, span: span_of(node) }),
            Err(error) => Err(omission(node, error.to_string())),
        }
    }
}
