//! From the tree of a whole schema to its patterns (sections 4.12 to 4.21).

use std::collections::VecDeque;

use markup::Location;
use rustc_hash::FxHashMap;

use super::error::{Fault, MAX_DEPTH, Outcome};
use super::grammar::{Definition, Grammar};
use super::names::NameClass;
use super::pattern::{Pattern, Patterns, Shape};
use super::syntax::{Component, Define, Join, Kind, Node, START, Wrap};

/// One pattern with its references written out, where an element counts as one.
const MAX_PATTERN_SIZE: u32 = 200_000;
/// All patterns together, as they are stored.
const MAX_STORED_SIZE: usize = 2_000_000;
/// Comparisons of a wildcard with a name.
const MAX_NAME_TESTS: usize = 20_000_000;

pub fn simplify(tree: &Node) -> Outcome<Grammar> {
    let mut simplifier = Simplifier::default();
    let start = simplifier.pattern(tree, None, 0)?;
    let mut definitions = Vec::new();
    while let Some(Waiting { name, content, scope, at }) = simplifier.waiting.pop_front() {
        definitions.push(Definition {
            name: name.clone(),
            content: simplifier.pattern(content, scope, 0)?,
            at,
        });
    }
    let start_at =
        simplifier.scopes.first().and_then(|scope| Some(scope.names.get(START)?.parts.first()?.at));
    Ok(Grammar {
        patterns: simplifier.patterns,
        definitions,
        start,
        start_at: start_at.unwrap_or(tree.at),
    }
    .pruned())
}

#[derive(Default)]
struct Simplifier<'a> {
    patterns: Patterns,
    scopes: Vec<Scope<'a>>,
    /// Elements' contents are left for later, which is what lets them be recursive.
    waiting: VecDeque<Waiting<'a>>,
    elements: u32,
    names: usize,
    names_in_wildcards: usize,
}

struct Waiting<'a> {
    name: &'a NameClass,
    content: &'a Node,
    scope: Option<usize>,
    at: Location,
}

/// The definitions of one `grammar`.
struct Scope<'a> {
    parent: Option<usize>,
    names: FxHashMap<&'a str, Named<'a>>,
}

#[derive(Default)]
struct Named<'a> {
    parts: Vec<&'a Define>,
    combine: Option<Join>,
    has_plain_part: bool,
    progress: Progress,
}

#[derive(Clone, Copy, Default)]
enum Progress {
    #[default]
    Untouched,
    Started,
    Done(Pattern),
}

impl<'a> Simplifier<'a> {
    fn pattern(&mut self, node: &'a Node, scope: Option<usize>, depth: usize) -> Outcome<Pattern> {
        if depth > MAX_DEPTH {
            return Err(Fault::too_deep(node.at));
        }
        let pattern = self.convert(node, scope, depth + 1)?;
        self.bounded(pattern, node.at)
    }

    fn bounded(&self, pattern: Pattern, at: Location) -> Outcome<Pattern> {
        let measure = self.patterns.measure(pattern);
        if measure.depth as usize > MAX_DEPTH {
            return Err(Fault::too_deep(at));
        }
        let name_tests = self.names.saturating_mul(self.names_in_wildcards);
        let is_too_large = measure.size > MAX_PATTERN_SIZE
            || self.patterns.stored_size() > MAX_STORED_SIZE
            || name_tests > MAX_NAME_TESTS;
        if is_too_large {
            return Err(Fault::too_large(at));
        }
        Ok(pattern)
    }

    fn convert(&mut self, node: &'a Node, scope: Option<usize>, depth: usize) -> Outcome<Pattern> {
        let at = node.at;
        match &node.kind {
            Kind::Empty => Ok(Pattern::EMPTY),
            Kind::NotAllowed => Ok(Pattern::NOT_ALLOWED),
            Kind::Text => Ok(Pattern::TEXT),
            Kind::Element(name, content) => self.element(Waiting { name, content, scope, at }),
            Kind::Attribute(name, value) => {
                self.note_name(name, at)?;
                let value = self.pattern(value, scope, depth)?;
                Ok(self.patterns.attribute(name, value))
            }
            Kind::Join(join, parts) => self.join(*join, parts.iter(), scope, depth),
            Kind::Wrap(wrap, inner) => {
                self.pattern(inner, scope, depth).map(|inner| self.wrap(*wrap, inner))
            }
            Kind::Data(datatype, except) => {
                let except = except
                    .as_ref()
                    .map_or(Ok(Pattern::NOT_ALLOWED), |it| self.pattern(it, scope, depth))?;
                Ok(self.patterns.intern(Shape::Data(datatype.clone(), except)))
            }
            Kind::Value(datatype, value) if datatype.allows(value) => {
                Ok(self.patterns.intern(Shape::Value(datatype.clone(), value.clone())))
            }
            Kind::Value(datatype, value) => {
                Err(Fault::new(at, format!("`{value}` is not {}", datatype.describe())))
            }
            Kind::Ref(name) => self.reference(name, scope, at, depth),
            Kind::ParentRef(name) => {
                self.reference(name, scope.and_then(|it| self.scopes[it].parent), at, depth)
            }
            Kind::Grammar(components) => {
                self.scopes.push(Scope { parent: scope, names: combine(components)? });
                self.reference(START, Some(self.scopes.len() - 1), at, depth)
            }
            Kind::External(link) => Err(Fault::new(at, format!("`{}` was not read", link.href))),
        }
    }

    fn note_name(&mut self, name: &NameClass, at: Location) -> Outcome<()> {
        if name.has_too_wide_exception() {
            let message = "an exception to a wildcard must be narrower than that wildcard";
            return Err(Fault::new(at, message));
        }
        let mut size = 0;
        name.visit(&mut |_| size += 1);
        self.names += size;
        if name.is_infinite() {
            self.names_in_wildcards += size;
        }
        Ok(())
    }

    fn element(&mut self, element: Waiting<'a>) -> Outcome<Pattern> {
        self.note_name(element.name, element.at)?;
        self.waiting.push_back(element);
        self.elements += 1;
        Ok(self.patterns.intern(Shape::Element(self.elements - 1)))
    }

    fn join(
        &mut self,
        join: Join,
        nodes: impl Iterator<Item = &'a Node>,
        scope: Option<usize>,
        depth: usize,
    ) -> Outcome<Pattern> {
        let mut parts = Vec::new();
        for node in nodes {
            parts.push(self.pattern(node, scope, depth)?);
        }
        Ok(match join {
            Join::Choice => self.patterns.choice(parts),
            Join::Group => balanced(&mut self.patterns, &parts, Patterns::group),
            Join::Interleave => balanced(&mut self.patterns, &parts, Patterns::interleave),
        })
    }

    fn wrap(&mut self, wrap: Wrap, inner: Pattern) -> Pattern {
        match wrap {
            Wrap::Optional => self.patterns.either(inner, Pattern::EMPTY),
            Wrap::OneOrMore => self.patterns.one_or_more(inner),
            Wrap::ZeroOrMore => {
                let repeated = self.patterns.one_or_more(inner);
                self.patterns.either(repeated, Pattern::EMPTY)
            }
            Wrap::List => self.patterns.list(inner),
            Wrap::Mixed => self.patterns.interleave(inner, Pattern::TEXT),
        }
    }

    fn reference(
        &mut self,
        name: &str,
        scope: Option<usize>,
        at: Location,
        depth: usize,
    ) -> Outcome<Pattern> {
        let Some(named) = self.named(name, scope) else {
            return Err(self.undefined(name, scope, at));
        };
        match named.progress {
            Progress::Untouched => named.progress = Progress::Started,
            Progress::Started => {
                let message = format!("`{name}` refers to itself outside any element");
                return Err(Fault::new(at, message));
            }
            Progress::Done(pattern) => return Ok(pattern),
        }
        let join = named.combine.unwrap_or(Join::Group);
        let parts = named.parts.clone();
        let pattern = self.join(join, parts.iter().map(|part| &part.body), scope, depth)?;
        if let Some(named) = self.named(name, scope) {
            named.progress = Progress::Done(pattern);
        }
        Ok(pattern)
    }

    fn named(&mut self, name: &str, scope: Option<usize>) -> Option<&mut Named<'a>> {
        self.scopes[scope?].names.get_mut(name)
    }

    fn undefined(&self, name: &str, scope: Option<usize>, at: Location) -> Fault {
        if name == START {
            return Fault::new(at, "the grammar has no `start`");
        }
        let known = scope.into_iter().flat_map(|scope| self.scopes[scope].names.keys().copied());
        let hint = markup::nearest(name, known.filter(|&it| it != START))
            .map(|it| format!("; did you mean `{it}`?"));
        Fault::new(at, format!("`{name}` is not defined{}", hint.unwrap_or_default()))
    }
}

/// Joins by halves, so that a long sequence is not a deep pattern.
fn balanced(
    patterns: &mut Patterns,
    parts: &[Pattern],
    join: fn(&mut Patterns, Pattern, Pattern) -> Pattern,
) -> Pattern {
    if parts.len() < 2 {
        return parts.first().copied().unwrap_or(Pattern::EMPTY);
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    let left = balanced(patterns, left, join);
    let right = balanced(patterns, right, join);
    join(patterns, left, right)
}

/// Section 4.17.
fn combine(components: &[Component]) -> Outcome<FxHashMap<&str, Named<'_>>> {
    let mut names = FxHashMap::default();
    for component in components {
        let Component::Define(define) = component else { continue };
        let named: &mut Named<'_> = names.entry(define.name.as_str()).or_default();
        let problem = match (define.combine, named.combine) {
            (None, _) if named.has_plain_part => {
                Some("is defined twice; combine the definitions, or override one inside `include`")
            }
            (Some(join), Some(earlier)) if join != earlier => {
                Some("is combined both by choice and by interleave")
            }
            _ => None,
        };
        if let Some(problem) = problem {
            let name = if define.name == START { "start" } else { &define.name };
            return Err(Fault::new(define.at, format!("`{name}` {problem}")));
        }
        named.has_plain_part |= define.combine.is_none();
        named.combine = named.combine.or(define.combine);
        named.parts.push(define);
    }
    Ok(names)
}
