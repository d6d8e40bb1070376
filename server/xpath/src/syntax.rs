//! A parsed expression.

use crate::axes::Axis;
use crate::document::NodeKind;

#[derive(Clone, Debug)]
pub struct Expression(pub(crate) Term);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SyntaxError {
    #[error("`{0}` is not expected there")]
    Unexpected(String),
    #[error("it ends too soon")]
    Unfinished,
    #[error("the prefix `{0}` is not bound")]
    UnboundPrefix(String),
    #[error("`{0}()` is not a function of XPath 1.0")]
    UnknownFunction(String),
    #[error("`{0}()` takes another number of arguments")]
    Arguments(String),
    #[error("it is too long, or nested too deeply")]
    TooComplex,
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Literal(String),
    Number(f64),
    Variable(String),
    Call(Function, Vec<Term>),
    Negation(Box<Term>),
    Binary(Operator, Box<Term>, Box<Term>),
    /// A value, and predicates on it.
    Filter(Box<Term>, Vec<Term>),
    Path(Origin, Vec<Step>),
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Root,
    Context,
    Value(Box<Term>),
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub axis: Axis,
    pub test: Test,
    pub predicates: Vec<Term>,
}

#[derive(Clone, Debug)]
pub(crate) enum Test {
    AnyNode,
    Kind(NodeKind),
    Instruction(String),
    /// What is `None` may be anything.
    Name {
        uri: Option<String>,
        local: Option<String>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Union,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Last,
    Position,
    Count,
    Id,
    LocalName,
    NamespaceUri,
    Name,
    String,
    Concat,
    StartsWith,
    Contains,
    SubstringBefore,
    SubstringAfter,
    Substring,
    StringLength,
    NormalizeSpace,
    Translate,
    Boolean,
    Not,
    True,
    False,
    Lang,
    Number,
    Sum,
    Floor,
    Ceiling,
    Round,
    Current,
    GenerateId,
}

impl Function {
    /// Whether it needs the text of the nodes that it is given.
    pub fn reads_text(self) -> bool {
        !matches!(
            self,
            Function::Count
                | Function::Boolean
                | Function::Not
                | Function::Name
                | Function::LocalName
                | Function::NamespaceUri
                | Function::GenerateId
        )
    }

    /// With the least and the most arguments that it takes.
    pub fn named(name: &str) -> Option<(Function, usize, usize)> {
        Some(match name {
            "last" => (Function::Last, 0, 0),
            "position" => (Function::Position, 0, 0),
            "count" => (Function::Count, 1, 1),
            "id" => (Function::Id, 1, 1),
            "local-name" => (Function::LocalName, 0, 1),
            "namespace-uri" => (Function::NamespaceUri, 0, 1),
            "name" => (Function::Name, 0, 1),
            "string" => (Function::String, 0, 1),
            "concat" => (Function::Concat, 2, usize::MAX),
            "starts-with" => (Function::StartsWith, 2, 2),
            "contains" => (Function::Contains, 2, 2),
            "substring-before" => (Function::SubstringBefore, 2, 2),
            "substring-after" => (Function::SubstringAfter, 2, 2),
            "substring" => (Function::Substring, 2, 3),
            "string-length" => (Function::StringLength, 0, 1),
            "normalize-space" => (Function::NormalizeSpace, 0, 1),
            "translate" => (Function::Translate, 3, 3),
            "boolean" => (Function::Boolean, 1, 1),
            "not" => (Function::Not, 1, 1),
            "true" => (Function::True, 0, 0),
            "false" => (Function::False, 0, 0),
            "lang" => (Function::Lang, 1, 1),
            "number" => (Function::Number, 0, 1),
            "sum" => (Function::Sum, 1, 1),
            "floor" => (Function::Floor, 1, 1),
            "ceiling" => (Function::Ceiling, 1, 1),
            "round" => (Function::Round, 1, 1),
            "current" => (Function::Current, 0, 0),
            "generate-id" => (Function::GenerateId, 0, 1),

            _ => return None,
        })
    }
}

impl Term {
    /// Whether, as a predicate, it cannot depend on a node's position.
    pub fn ignores_position(&self) -> bool {
        let is_never_a_number = match self {
            Term::Path(..) | Term::Filter(..) | Term::Literal(_) => true,
            Term::Call(function, _) => {
                matches!(function, Function::Not | Function::Contains | Function::StartsWith)
            }
            Term::Binary(operator, ..) => !operator.is_arithmetic(),
            Term::Number(_) | Term::Variable(_) | Term::Negation(_) => false,
        };
        is_never_a_number && !self.asks_for_position()
    }

    /// A predicate inside it has a context of its own, and so does not count.
    fn asks_for_position(&self) -> bool {
        match self {
            Term::Call(Function::Position | Function::Last, _) => true,
            Term::Call(_, arguments) => arguments.iter().any(Term::asks_for_position),
            Term::Binary(_, left, right) => left.asks_for_position() || right.asks_for_position(),
            Term::Negation(inner)
            | Term::Filter(inner, _)
            | Term::Path(Origin::Value(inner), _) => inner.asks_for_position(),
            _ => false,
        }
    }

    /// Whether it has one value for every context node. It may say no of one that has.
    pub fn ignores_context(&self) -> bool {
        match self {
            Term::Literal(_) | Term::Variable(_) | Term::Call(Function::Current, _) => true,
            Term::Path(Origin::Value(start), _) => start.ignores_context(),
            _ => false,
        }
    }
}

impl Operator {
    pub fn is_arithmetic(self) -> bool {
        matches!(
            self,
            Operator::Add
                | Operator::Subtract
                | Operator::Multiply
                | Operator::Divide
                | Operator::Modulo
        )
    }
}
