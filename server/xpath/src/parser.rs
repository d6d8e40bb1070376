//! From tokens to an expression (sections 2 and 3).

use markup::namespace::split;

use crate::axes::Axis;
use crate::document::{NodeKind, XML_NAMESPACE};
use crate::lexer::{self, Token};
use crate::syntax::{Expression, Function, Operator, Origin, Step, SyntaxError, Term, Test};

/// These bound the depth of the recursion, here and in the evaluator.
const MAX_TOKENS: usize = 2000;
const MAX_NESTING: usize = 32;

/// The binary operators but `|`, those that bind least first.
const LEVELS: [&[(&str, Operator)]; 6] = [
    &[("or", Operator::Or)],
    &[("and", Operator::And)],
    &[("=", Operator::Equal), ("!=", Operator::NotEqual)],
    &[
        ("<", Operator::Less),
        ("<=", Operator::LessOrEqual),
        (">", Operator::Greater),
        (">=", Operator::GreaterOrEqual),
    ],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[("*", Operator::Multiply), ("div", Operator::Divide), ("mod", Operator::Modulo)],
];

/// Gives the namespace of a prefix.
type Bindings<'a> = &'a dyn Fn(&str) -> Option<String>;
type Parsed<T> = Result<T, SyntaxError>;

impl Expression {
    pub fn parse(text: &str, bindings: Bindings<'_>) -> Result<Expression, SyntaxError> {
        let tokens = lexer::tokens(text)?;
        if tokens.len() > MAX_TOKENS {
            return Err(SyntaxError::TooComplex);
        }
        let mut parser = Parser { rest: &tokens, bindings, nesting: 0 };
        let term = parser.expression()?;
        if parser.rest.is_empty() { Ok(Expression(term)) } else { Err(parser.unexpected()) }
    }

    /// An XSLT pattern, as the expression that selects every node that it matches.
    pub fn parse_pattern(text: &str, bindings: Bindings<'_>) -> Result<Expression, SyntaxError> {
        Ok(Expression(anywhere(Expression::parse(text, bindings)?.0)))
    }
}

fn anywhere(pattern: Term) -> Term {
    match pattern {
        Term::Binary(Operator::Union, left, right) => {
            binary(Operator::Union, anywhere(*left), anywhere(*right))
        }
        Term::Path(Origin::Context, own) => {
            let mut steps = vec![any_node(Axis::DescendantOrSelf)];
            own.into_iter().for_each(|step| push_step(&mut steps, step));
            Term::Path(Origin::Root, steps)
        }
        anchored => anchored,
    }
}

fn binary(operator: Operator, left: Term, right: Term) -> Term {
    Term::Binary(operator, Box::new(left), Box::new(right))
}

fn any_node(axis: Axis) -> Step {
    Step { axis, test: Test::AnyNode, predicates: Vec::new() }
}

/// `//a` becomes one step, `descendant::a`, where no predicate could tell the difference.
fn push_step(steps: &mut Vec<Step>, mut step: Step) {
    let is_double_slash = |last: &mut Step| {
        last.axis == Axis::DescendantOrSelf
            && matches!(last.test, Test::AnyNode)
            && last.predicates.is_empty()
    };
    let can_merge = step.axis == Axis::Child && step.predicates.iter().all(Term::ignores_position);
    if can_merge && steps.pop_if(is_double_slash).is_some() {
        step.axis = Axis::Descendant;
    }
    steps.push(step);
}

fn node_type(name: &str) -> Option<Test> {
    Some(match name {
        "node" => Test::AnyNode,
        "text" => Test::Kind(NodeKind::Text),
        "comment" => Test::Kind(NodeKind::Comment),
        "processing-instruction" => Test::Kind(NodeKind::Instruction),
        _ => return None,
    })
}

struct Parser<'a> {
    rest: &'a [Token<'a>],
    bindings: Bindings<'a>,
    nesting: usize,
}

impl Parser<'_> {
    fn skip(&mut self, count: usize) {
        self.rest = &self.rest[count..];
    }

    /// Takes a symbol, or an operator's name.
    fn eat(&mut self, wanted: &str) -> bool {
        let is_next = match self.rest.first() {
            Some(Token::Symbol(text) | Token::Name(text)) => *text == wanted,
            _ => false,
        };
        self.skip(usize::from(is_next));
        is_next
    }

    fn expect(&mut self, wanted: &str) -> Parsed<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> SyntaxError {
        self.rest.first().map_or(SyntaxError::Unfinished, |token| {
            SyntaxError::Unexpected(token.text().to_owned())
        })
    }

    fn expression(&mut self) -> Parsed<Term> {
        if self.nesting == MAX_NESTING {
            return Err(SyntaxError::TooComplex);
        }
        self.nesting += 1;
        let term = self.operations(0);
        self.nesting -= 1;
        term
    }

    fn operations(&mut self, level: usize) -> Parsed<Term> {
        let Some(operators) = LEVELS.get(level) else { return self.signed_union() };
        let mut term = self.operations(level + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|(text, _)| self.eat(text)) {
            term = binary(operator, term, self.operations(level + 1)?);
        }
        Ok(term)
    }

    fn signed_union(&mut self) -> Parsed<Term> {
        if self.eat("-") {
            return Ok(Term::Negation(Box::new(self.signed_union()?)));
        }
        let mut term = self.path()?;
        while self.eat("|") {
            term = binary(Operator::Union, term, self.path()?);
        }
        Ok(term)
    }

    fn path(&mut self) -> Parsed<Term> {
        if let Some(mut value) = self.primary()? {
            let predicates = self.predicates()?;
            if !predicates.is_empty() {
                value = Term::Filter(Box::new(value), predicates);
            }
            let steps = self.further_steps(Vec::new())?;
            return Ok(if steps.is_empty() {
                value
            } else {
                Term::Path(Origin::Value(Box::new(value)), steps)
            });
        }
        match self.rest {
            [Token::Symbol("//"), ..]
            | [Token::Symbol("/"), Token::Name(_) | Token::Symbol("*" | "@" | "." | ".."), ..] => {
                Ok(Term::Path(Origin::Root, self.further_steps(Vec::new())?))
            }
            [Token::Symbol("/"), ..] => {
                self.skip(1);
                Ok(Term::Path(Origin::Root, Vec::new()))
            }
            _ => {
                let first = self.step()?;
                Ok(Term::Path(Origin::Context, self.further_steps(vec![first])?))
            }
        }
    }

    fn further_steps(&mut self, mut steps: Vec<Step>) -> Parsed<Vec<Step>> {
        loop {
            if self.eat("//") {
                steps.push(any_node(Axis::DescendantOrSelf));
            } else if !self.eat("/") {
                return Ok(steps);
            }
            push_step(&mut steps, self.step()?);
        }
    }

    fn step(&mut self) -> Parsed<Step> {
        if self.eat(".") {
            return Ok(any_node(Axis::Itself));
        } else if self.eat("..") {
            return Ok(any_node(Axis::Parent));
        }
        let axis = if let [Token::Name(name), Token::Symbol("::"), ..] = self.rest {
            let axis = Axis::named(name).ok_or_else(|| self.unexpected())?;
            self.skip(2);
            axis
        } else if self.eat("@") {
            Axis::Attribute
        } else {
            Axis::Child
        };
        Ok(Step { axis, test: self.test()?, predicates: self.predicates()? })
    }

    fn test(&mut self) -> Parsed<Test> {
        let (test, length) = match *self.rest {
            [Token::Symbol("*"), ..] => (Test::Name { uri: None, local: None }, 1),
            [
                Token::Name("processing-instruction"),
                Token::Symbol("("),
                Token::Literal(target),
                Token::Symbol(")"),
                ..,
            ] => (Test::Instruction(target.to_owned()), 4),
            [Token::Name(name), Token::Symbol("("), Token::Symbol(")"), ..]
                if let Some(test) = node_type(name) =>
            {
                (test, 3)
            }
            [Token::Name(name), ..] => {
                let (prefix, local) = split(name);
                let local = (local != "*").then(|| local.to_owned());
                (Test::Name { uri: Some(self.namespace_of(prefix)?), local }, 1)
            }
            _ => return Err(self.unexpected()),
        };
        self.skip(length);
        Ok(test)
    }

    /// A name with no prefix is in no namespace, whatever the default one is (section 2.3).
    fn namespace_of(&self, prefix: &str) -> Parsed<String> {
        match prefix {
            "" => Ok(String::new()),
            "xml" => Ok(XML_NAMESPACE.to_owned()),
            _ => {
                (self.bindings)(prefix).ok_or_else(|| SyntaxError::UnboundPrefix(prefix.to_owned()))
            }
        }
    }

    fn predicates(&mut self) -> Parsed<Vec<Term>> {
        let mut predicates = Vec::new();
        while self.eat("[") {
            predicates.push(self.expression()?);
            self.expect("]")?;
        }
        Ok(predicates)
    }

    /// `None` where a location path starts.
    fn primary(&mut self) -> Parsed<Option<Term>> {
        let (term, length) = match *self.rest {
            [Token::Literal(text), ..] => (Term::Literal(text.to_owned()), 1),
            [Token::Number(text), ..] => (Term::Number(text.parse().unwrap_or(f64::NAN)), 1),
            [Token::Symbol("$"), Token::Name(name), ..] => (Term::Variable(name.to_owned()), 2),
            [Token::Symbol("("), ..] => {
                self.skip(1);
                let inner = self.expression()?;
                self.expect(")")?;
                (inner, 0)
            }
            [Token::Name(name), Token::Symbol("("), ..] if node_type(name).is_none() => {
                self.skip(2);
                (self.call(name)?, 0)
            }
            _ => return Ok(None),
        };
        self.skip(length);
        Ok(Some(term))
    }

    fn call(&mut self, name: &str) -> Parsed<Term> {
        let (function, least, most) =
            Function::named(name).ok_or_else(|| SyntaxError::UnknownFunction(name.to_owned()))?;
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() {
                self.expect(",")?;
            }
            arguments.push(self.expression()?);
        }
        if !(least..=most).contains(&arguments.len()) {
            return Err(SyntaxError::Arguments(name.to_owned()));
        }
        Ok(Term::Call(function, arguments))
    }
}
