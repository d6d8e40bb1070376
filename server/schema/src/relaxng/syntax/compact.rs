//! The compact syntax (OASIS specification of 21 November 2002).

use markup::Location;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::tokens::{Spanned, Token, tokenize};
use super::{Component, Define, Join, Kind, Link, Node, START, Source, Wrap, XML_NAMESPACE};
use crate::relaxng::datatype::{Datatype, XSD};
use crate::relaxng::error::{Fault, MAX_DEPTH, Outcome};
use crate::relaxng::names::NameClass;

const JOINS: [(&str, Join); 3] = [(",", Join::Group), ("|", Join::Choice), ("&", Join::Interleave)];
const REPEATS: [(&str, Wrap); 3] =
    [("?", Wrap::Optional), ("*", Wrap::ZeroOrMore), ("+", Wrap::OneOrMore)];
const ASSIGNMENTS: [(&str, Option<Join>); 3] =
    [("=", None), ("|=", Some(Join::Choice)), ("&=", Some(Join::Interleave))];

pub fn parse(source: &Source<'_>, prefixes: &mut Vec<(SmolStr, SmolStr)>) -> Outcome<Node> {
    let mut parser = Parser {
        tokens: tokenize(source)?,
        next: 0,
        depth: 0,
        default_namespace: source.inherited_namespace.into(),
        namespaces: FxHashMap::from_iter([("xml".into(), XML_NAMESPACE.into())]),
        libraries: FxHashMap::from_iter([("xsd".into(), XSD.into())]),
    };
    while parser.declaration(source.inherited_namespace)? {}
    prefixes.extend(parser.namespaces.clone());
    let at = parser.at();
    let node = if parser.at_grammar() {
        Node { kind: Kind::Grammar(parser.components()?), at }
    } else {
        parser.pattern()?
    };
    if *parser.peek() == Token::End { Ok(node) } else { parser.expected("the end of the schema") }
}

struct Parser {
    tokens: Vec<Spanned>,
    next: usize,
    depth: usize,
    default_namespace: SmolStr,
    namespaces: FxHashMap<SmolStr, SmolStr>,
    libraries: FxHashMap<SmolStr, SmolStr>,
}

impl Parser {
    fn ahead(&self, count: usize) -> &Spanned {
        &self.tokens[(self.next + count).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &Token {
        &self.ahead(0).token
    }

    fn at(&self) -> Location {
        self.ahead(0).at
    }

    fn take(&mut self) -> Token {
        let token = self.peek().clone();
        self.next += 1;
        token
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = matches!(self.peek(), Token::Keyword(it) | Token::Mark(it) if *it == text);
        self.next += usize::from(found);
        found
    }

    fn eat_any<T: Copy>(&mut self, marks: &[(&'static str, T)]) -> Option<(&'static str, T)> {
        marks.iter().copied().find(|(mark, _)| self.eat(mark))
    }

    fn expected<T>(&self, what: &str) -> Outcome<T> {
        let found = match self.peek() {
            Token::Keyword(text) | Token::Mark(text) => format!("`{text}`"),
            Token::Identifier(name) => format!("`{name}`"),
            Token::Prefixed(prefix, local) => format!("`{prefix}:{local}`"),
            Token::Literal(_) => "a string".to_owned(),
            Token::End => "the end of the file".to_owned(),
        };
        Err(Fault::new(self.at(), format!("expected {what}, not {found}")))
    }

    fn expect(&mut self, mark: &str) -> Outcome<()> {
        if self.eat(mark) { Ok(()) } else { self.expected(&format!("`{mark}`")) }
    }

    fn nested<T>(&mut self, inside: impl FnOnce(&mut Parser) -> Outcome<T>) -> Outcome<T> {
        if self.depth == MAX_DEPTH {
            return Err(Fault::too_deep(self.at()));
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    fn between<T>(
        &mut self,
        open: &str,
        close: &str,
        inside: impl FnOnce(&mut Parser) -> Outcome<T>,
    ) -> Outcome<T> {
        self.expect(open)?;
        let result = self.nested(inside)?;
        self.expect(close).map(|()| result)
    }

    /// An identifier or a keyword.
    fn word(&mut self) -> Outcome<SmolStr> {
        let word = match self.peek() {
            Token::Identifier(name) => name.clone(),
            Token::Keyword(name) => SmolStr::new_static(name),
            _ => return self.expected("a name"),
        };
        self.next += 1;
        Ok(word)
    }

    fn literal(&mut self) -> Outcome<String> {
        let mut value = String::new();
        loop {
            let Token::Literal(part) = self.peek() else {
                return self.expected("a string in quotes");
            };
            value.push_str(part);
            self.next += 1;
            if !self.eat("~") {
                return Ok(value);
            }
        }
    }

    fn declaration(&mut self, inherited: &str) -> Outcome<bool> {
        if self.eat("datatypes") {
            let prefix = self.word()?;
            self.expect("=")?;
            let library = self.literal()?;
            self.libraries.insert(prefix, library.into());
            return Ok(true);
        }
        let is_default = self.eat("default");
        if !self.eat("namespace") {
            return if is_default { self.expected("`namespace`") } else { Ok(false) };
        }
        let prefix =
            if is_default && *self.peek() == Token::Mark("=") { None } else { Some(self.word()?) };
        self.expect("=")?;
        let namespace: SmolStr =
            if self.eat("inherit") { inherited.into() } else { self.literal()?.into() };
        self.namespaces.extend(prefix.map(|prefix| (prefix, namespace.clone())));
        if is_default {
            self.default_namespace = namespace;
        }
        Ok(true)
    }

    fn at_annotation_element(&self) -> bool {
        matches!(self.peek(), Token::Identifier(_) | Token::Prefixed(..)) && self.ahead(1).annotated
    }

    fn at_grammar(&self) -> bool {
        matches!(self.peek(), Token::End | Token::Keyword("div" | "include"))
            || matches!(self.ahead(1).token, Token::Mark("=" | "|=" | "&="))
            || self.at_annotation_element()
    }

    fn components(&mut self) -> Outcome<Vec<Component>> {
        let mut components = Vec::new();
        while !matches!(self.peek(), Token::End | Token::Mark("}")) {
            if self.at_annotation_element() {
                self.next += 1;
            } else if self.eat("div") {
                components.extend(self.between("{", "}", Parser::components)?);
            } else if self.eat("include") {
                let link = self.link()?;
                let has_overrides = *self.peek() == Token::Mark("{");
                let overrides = if has_overrides {
                    self.between("{", "}", Parser::components)?
                } else {
                    Vec::new()
                };
                components.push(Component::Include(link, overrides));
            } else {
                components.push(Component::Define(self.define()?));
            }
        }
        Ok(components)
    }

    fn define(&mut self) -> Outcome<Define> {
        let at = self.at();
        let name = match self.peek() {
            Token::Keyword("start") => START.into(),
            Token::Identifier(name) => name.clone(),
            _ => return self.expected("a definition"),
        };
        self.next += 1;
        let Some((_, combine)) = self.eat_any(&ASSIGNMENTS) else {
            return self.expected("`=`, `|=` or `&=`");
        };
        Ok(Define { name, combine, body: self.pattern()?, at })
    }

    fn link(&mut self) -> Outcome<Link> {
        let at = self.at();
        let href = self.literal()?;
        let mut namespace = self.default_namespace.clone();
        if self.eat("inherit") {
            self.expect("=")?;
            let at = self.at();
            let prefix = self.word()?;
            namespace = resolve(&self.namespaces, &prefix, at)?;
        }
        Ok(Link { href, namespace, at })
    }

    fn pattern(&mut self) -> Outcome<Node> {
        let at = self.at();
        let mut parts = vec![self.particle()?];
        let mut first = None;
        while let Some((mark, join)) = self.eat_any(&JOINS) {
            let (earlier, _) = *first.get_or_insert((mark, join));
            if earlier != mark {
                let at = self.tokens[self.next - 1].at;
                let message =
                    format!("`{earlier}` and `{mark}` cannot be mixed without parentheses");
                return Err(Fault::new(at, message));
            }
            parts.push(self.particle()?);
        }
        Ok(Node::join(first.map_or(Join::Group, |(_, join)| join), parts, at))
    }

    fn particle(&mut self) -> Outcome<Node> {
        let node = self.primary()?;
        Ok(match self.eat_any(&REPEATS) {
            Some((_, wrap)) => Node { at: node.at, kind: Kind::Wrap(wrap, Box::new(node)) },
            None => node,
        })
    }

    fn primary(&mut self) -> Outcome<Node> {
        let at = self.at();
        let kind = match self.peek() {
            Token::Mark("(") => return self.between("(", ")", Parser::pattern),
            Token::Keyword("element" | "attribute" | "list" | "mixed" | "grammar") => self.block(),
            Token::Keyword("string" | "token") | Token::Prefixed(..) => self.data(),
            _ => self.leaf(),
        };
        Ok(Node { kind: kind?, at })
    }

    fn block(&mut self) -> Outcome<Kind> {
        let keyword = self.word()?;
        let name = match keyword.as_str() {
            "grammar" => return self.between("{", "}", Parser::components).map(Kind::Grammar),
            "element" => Some(Box::new(self.name_class(&self.default_namespace.clone())?)),
            "attribute" => Some(Box::new(self.name_class("")?)),
            _ => None,
        };
        let content = Box::new(self.between("{", "}", Parser::pattern)?);
        Ok(match name {
            Some(name) if keyword == "element" => Kind::Element(name, content),
            Some(name) => Kind::Attribute(name, content),
            None => Kind::Wrap(if keyword == "list" { Wrap::List } else { Wrap::Mixed }, content),
        })
    }

    fn leaf(&mut self) -> Outcome<Kind> {
        if matches!(self.peek(), Token::Literal(_)) {
            return Ok(Kind::Value(
                Box::new(self.datatype("", "token", self.at())?),
                self.literal()?.into(),
            ));
        }
        Ok(match self.take() {
            Token::Identifier(name) => Kind::Ref(name),
            Token::Keyword("empty") => Kind::Empty,
            Token::Keyword("notAllowed") => Kind::NotAllowed,
            Token::Keyword("text") => Kind::Text,
            Token::Keyword("parent") => Kind::ParentRef(self.word()?),
            Token::Keyword("external") => Kind::External(Box::new(self.link()?)),
            _ => {
                self.next -= 1;
                return self.expected("a pattern");
            }
        })
    }

    fn datatype(&self, library: &str, name: &str, at: Location) -> Outcome<Datatype> {
        Datatype::new(library, name).map_err(|error| Fault::new(at, error.to_string()))
    }

    fn data(&mut self) -> Outcome<Kind> {
        let at = self.at();
        let mut datatype = Box::new(match self.take() {
            Token::Prefixed(prefix, name) => {
                self.datatype(&resolve(&self.libraries, &prefix, at)?, &name, at)?
            }
            Token::Keyword("string") => self.datatype("", "string", at)?,
            _ => self.datatype("", "token", at)?,
        });
        if matches!(self.peek(), Token::Literal(_)) {
            return Ok(Kind::Value(datatype, self.literal()?.into()));
        }
        if self.eat("{") {
            while !self.eat("}") {
                let at = self.at();
                let facet = self.word()?;
                self.expect("=")?;
                datatype
                    .restrict(&facet, &self.literal()?)
                    .map_err(|error| Fault::new(at, error.to_string()))?;
            }
        }
        let except =
            if self.eat("-") { Some(Box::new(self.nested(Parser::primary)?)) } else { None };
        Ok(Kind::Data(datatype, except))
    }

    fn name_class(&mut self, default: &str) -> Outcome<NameClass> {
        let first = self.simple_name_class(default)?;
        if *self.peek() != Token::Mark("|") {
            return Ok(first);
        }
        let mut classes = vec![first];
        while self.eat("|") {
            classes.push(self.simple_name_class(default)?);
        }
        Ok(NameClass::Choice(classes))
    }

    fn simple_name_class(&mut self, default: &str) -> Outcome<NameClass> {
        match self.peek().clone() {
            Token::Mark("(") => self.between("(", ")", |parser| parser.name_class(default)),
            Token::Mark("*") => {
                self.next += 1;
                self.except(default).map(NameClass::Any)
            }
            Token::Prefixed(prefix, local) => {
                let namespace = resolve(&self.namespaces, &prefix, self.at())?;
                self.next += 1;
                Ok(match local.as_str() {
                    "*" => NameClass::Namespace(namespace, self.except(default)?),
                    _ => NameClass::Name(namespace, local),
                })
            }
            _ => Ok(NameClass::Name(default.into(), self.word()?)),
        }
    }

    fn except(&mut self, default: &str) -> Outcome<Vec<NameClass>> {
        if !self.eat("-") {
            return Ok(Vec::new());
        }
        Ok(match self.nested(|parser| parser.simple_name_class(default))? {
            NameClass::Choice(classes) => classes,
            class => vec![class],
        })
    }
}

fn resolve(declared: &FxHashMap<SmolStr, SmolStr>, prefix: &str, at: Location) -> Outcome<SmolStr> {
    declared
        .get(prefix)
        .cloned()
        .ok_or_else(|| Fault::new(at, format!("the prefix `{prefix}` is not declared")))
}
