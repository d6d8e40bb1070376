//! The value of an expression (sections 2 and 3), with a limit on the work.

use std::cell::Cell;

use crate::axes::Axis;
use crate::document::{Document, NodeId, NodeKind};
use crate::functions::{self, Focus};
use crate::syntax::{Expression, Operator, Origin, Step, Term, Test};
use crate::value::Value;

/// Handling this much text counts as one step.
const BYTES_PER_STEP: usize = 8;
/// Variables can double a string again and again, and so fill the memory in few steps.
const MAX_STRING_BYTES: usize = 64 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvaluationError {
    #[error("a value that is no set of nodes is used as one")]
    NotNodes,
    #[error("the variable `${0}` is not defined")]
    UnknownVariable(String),
    #[error("it takes too much work")]
    TooMuchWork,
}

type Evaluated<T> = Result<T, EvaluationError>;

pub struct Evaluator<'a> {
    document: &'a Document,
    /// Of two with one name, the later holds.
    pub variables: Vec<(String, Value)>,
    /// A name matches in any namespace, as many authors expect.
    pub ignores_namespaces: bool,
    steps_left: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    /// All its evaluations together take at most `max_steps`, of which one is about one node visited.
    pub fn new(document: &'a Document, max_steps: usize) -> Evaluator<'a> {
        Evaluator {
            document,
            variables: Vec::new(),
            ignores_namespaces: false,
            steps_left: Cell::new(max_steps),
        }
    }

    pub fn value(&self, expression: &Expression, node: NodeId) -> Result<Value, EvaluationError> {
        self.term(&expression.0, Focus { node, position: 1, size: 1, current: node })
    }

    pub fn nodes(
        &self,
        expression: &Expression,
        node: NodeId,
    ) -> Result<Vec<NodeId>, EvaluationError> {
        as_nodes(self.value(expression, node)?)
    }

    pub fn string(&self, expression: &Expression, node: NodeId) -> Result<String, EvaluationError> {
        let value = self.value(expression, node)?;
        self.spend(self.weight(&value))?;
        Ok(value.string(self.document))
    }

    fn spend(&self, steps: usize) -> Evaluated<()> {
        let left = self.steps_left.get().checked_sub(steps);
        self.steps_left.set(left.unwrap_or(0));
        left.map(drop).ok_or(EvaluationError::TooMuchWork)
    }

    /// The steps that it takes to read a value as text.
    fn weight(&self, value: &Value) -> usize {
        let extent = |node: &NodeId| (self.document.record(*node).end - node.index) as usize;
        match value {
            Value::Nodes(nodes) => nodes.iter().map(extent).sum(),
            Value::String(text) if text.len() > MAX_STRING_BYTES => usize::MAX,
            Value::String(text) => text.len() / BYTES_PER_STEP,
            Value::Boolean(_) | Value::Number(_) => 0,
        }
    }

    fn term(&self, term: &Term, focus: Focus) -> Evaluated<Value> {
        self.spend(1)?;
        Ok(match term {
            Term::Literal(text) => Value::String(text.clone()),
            Term::Number(number) => Value::Number(*number),
            Term::Variable(name) => {
                let defined = self.variables.iter().rfind(|(known, _)| known == name);
                let (_, value) =
                    defined.ok_or_else(|| EvaluationError::UnknownVariable(name.clone()))?;
                self.spend(if let Value::Nodes(nodes) = value {
                    nodes.len()
                } else {
                    self.weight(value)
                })?;
                value.clone()
            }
            Term::Call(function, arguments) => {
                let values = arguments.iter().map(|argument| self.term(argument, focus));
                let values = values.collect::<Evaluated<Vec<_>>>()?;
                if function.reads_text() {
                    values.iter().try_for_each(|value| self.spend(self.weight(value)))?;
                }
                let result = functions::call(*function, &values, self.document, focus)
                    .ok_or(EvaluationError::NotNodes)?;
                if matches!(result, Value::String(_)) {
                    self.spend(self.weight(&result))?;
                }
                result
            }
            Term::Negation(inner) => Value::Number(-self.number(inner, focus)?),
            Term::Binary(operator, left, right) => self.operation(*operator, left, right, focus)?,
            Term::Filter(inner, predicates) => {
                let nodes = as_nodes(self.term(inner, focus)?)?;
                Value::Nodes(self.filter(nodes, predicates, focus)?)
            }
            Term::Path(origin, steps) => {
                let start = match origin {
                    Origin::Root => vec![NodeId::ROOT],
                    Origin::Context => vec![focus.node],
                    Origin::Value(inner) => as_nodes(self.term(inner, focus)?)?,
                };
                Value::Nodes(
                    steps.iter().try_fold(start, |from, step| self.step(&from, step, focus))?,
                )
            }
        })
    }

    fn number(&self, term: &Term, focus: Focus) -> Evaluated<f64> {
        let value = self.term(term, focus)?;
        self.spend(self.weight(&value))?;
        Ok(value.number(self.document))
    }

    fn operation(
        &self,
        operator: Operator,
        left: &Term,
        right: &Term,
        focus: Focus,
    ) -> Evaluated<Value> {
        let value = |term: &Term| self.term(term, focus);
        let number = |term: &Term| self.number(term, focus);
        Ok(match operator {
            Operator::Or => Value::Boolean(value(left)?.boolean() || value(right)?.boolean()),
            Operator::And => Value::Boolean(value(left)?.boolean() && value(right)?.boolean()),
            Operator::Add => Value::Number(number(left)? + number(right)?),
            Operator::Subtract => Value::Number(number(left)? - number(right)?),
            Operator::Multiply => Value::Number(number(left)? * number(right)?),
            Operator::Divide => Value::Number(number(left)? / number(right)?),
            Operator::Modulo => Value::Number(number(left)? % number(right)?),
            Operator::Union => {
                let mut nodes = as_nodes(value(left)?)?;
                nodes.extend(as_nodes(value(right)?)?);
                self.spend(nodes.len())?;
                Value::Nodes(in_document_order(nodes))
            }
            comparison => Value::Boolean(self.compare(comparison, value(left)?, value(right)?)?),
        })
    }

    /// A comparison with a node-set holds if it does for any of its nodes (section 3.4).
    fn compare(&self, operator: Operator, left: Value, right: Value) -> Evaluated<bool> {
        let has_boolean = matches!(left, Value::Boolean(_)) || matches!(right, Value::Boolean(_));
        let atoms = |value: Value| {
            self.spend(self.weight(&value))?;
            Ok(match value {
                Value::Nodes(_) if has_boolean => vec![Value::Boolean(value.boolean())],
                Value::Nodes(nodes) => nodes
                    .into_iter()
                    .map(|node| Value::String(self.document.string_value(node)))
                    .collect(),
                atom => vec![atom],
            })
        };
        let lefts: Vec<Value> = atoms(left)?;
        let rights: Vec<Value> = atoms(right)?;
        self.spend(lefts.len().saturating_mul(rights.len()))?;
        Ok(lefts
            .iter()
            .any(|left| rights.iter().any(|right| self.compare_atoms(operator, left, right))))
    }

    fn compare_atoms(&self, operator: Operator, left: &Value, right: &Value) -> bool {
        let number = |value: &Value| value.number(self.document);
        let are_equal = || match (left, right) {
            (Value::Boolean(_), _) | (_, Value::Boolean(_)) => left.boolean() == right.boolean(),
            (Value::String(left), Value::String(right)) => left == right,
            _ => number(left) == number(right),
        };
        match operator {
            Operator::Less => number(left) < number(right),
            Operator::LessOrEqual => number(left) <= number(right),
            Operator::Greater => number(left) > number(right),
            Operator::GreaterOrEqual => number(left) >= number(right),
            Operator::NotEqual => !are_equal(),
            _ => are_equal(),
        }
    }

    fn step(&self, from: &[NodeId], step: &Step, focus: Focus) -> Evaluated<Vec<NodeId>> {
        let mut all = Vec::new();
        for &node in from {
            let mut passing = Vec::new();
            let candidates = match self.candidates_by_value(node, step, focus)? {
                Some(few) => Box::new(few.into_iter()),
                None => step.axis.nodes(self.document, node),
            };
            // `[1]` needs no look at the rest of the axis.
            let needed = match step.predicates.first() {
                Some(Term::Number(position)) => *position as usize,
                _ => usize::MAX,
            };
            for candidate in candidates {
                if passing.len() >= needed {
                    break;
                }
                self.spend(1)?;
                if self.passes(candidate, step) {
                    passing.push(candidate);
                }
            }
            all.extend(self.filter(passing, &step.predicates, focus)?);
        }
        Ok(in_document_order(all))
    }

    /// Rules follow links by `//*[@id = current()/@ref]`, which need not visit the whole document for each.
    fn candidates_by_value(
        &self,
        from: NodeId,
        step: &Step,
        focus: Focus,
    ) -> Evaluated<Option<Vec<NodeId>>> {
        let Some(Term::Binary(Operator::Equal, left, wanted)) = step.predicates.first() else {
            return Ok(None);
        };
        let is_attribute = match &**left {
            Term::Path(Origin::Context, steps) => {
                matches!(steps[..], [Step { axis: Axis::Attribute, .. }])
            }
            _ => false,
        };
        let is_whole_document = from == NodeId::ROOT && step.axis == Axis::Descendant;
        if !is_whole_document || !is_attribute || !wanted.ignores_context() {
            return Ok(None);
        }
        let wanted = self.term(wanted, focus)?;
        self.spend(self.weight(&wanted))?;
        let values = match wanted {
            Value::String(text) => vec![text],
            Value::Nodes(nodes) => {
                nodes.into_iter().map(|node| self.document.string_value(node)).collect()
            }
            Value::Boolean(_) | Value::Number(_) => return Ok(None),
        };
        let mut owners = Vec::new();
        for value in values {
            let own = self.document.elements_with_value(&value);
            self.spend(own.len())?;
            owners.extend(own);
        }
        Ok(Some(in_document_order(owners)))
    }

    fn passes(&self, node: NodeId, step: &Step) -> bool {
        let document = self.document;
        let kind = document.kind(node);
        match &step.test {
            Test::AnyNode => true,
            Test::Kind(wanted) => kind == *wanted,
            Test::Instruction(target) => {
                kind == NodeKind::Instruction && document.name(node) == target
            }
            Test::Name { uri, local } => {
                let is_in =
                    |uri: &String| self.ignores_namespaces || document.namespace_uri(node) == uri;
                kind == step.axis.principal_kind()
                    && local.as_ref().is_none_or(|local| document.local_name(node) == local)
                    && uri.as_ref().is_none_or(is_in)
            }
        }
    }

    fn filter(
        &self,
        mut nodes: Vec<NodeId>,
        predicates: &[Term],
        outer: Focus,
    ) -> Evaluated<Vec<NodeId>> {
        for predicate in predicates {
            let size = nodes.len();
            for (position, node) in (1..).zip(std::mem::take(&mut nodes)) {
                let holds = match self.term(predicate, Focus { node, position, size, ..outer })? {
                    Value::Number(wanted) => wanted == position as f64,
                    other => other.boolean(),
                };
                if holds {
                    nodes.push(node);
                }
            }
        }
        Ok(nodes)
    }
}

fn as_nodes(value: Value) -> Evaluated<Vec<NodeId>> {
    match value {
        Value::Nodes(nodes) => Ok(nodes),
        _ => Err(EvaluationError::NotNodes),
    }
}

fn in_document_order(mut nodes: Vec<NodeId>) -> Vec<NodeId> {
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}
