//! Applying a schema to a document.

use markup::chars;
use rustc_hash::FxHashSet;
use xpath::{Document, EvaluationError, Evaluator, NodeId};

use super::{Assertion, Omission, Pattern, Piece, Query, Report, Schematron, Variable, Violation};

/// The work for one schema, in nodes visited. That is some seconds.
const MAX_STEPS: usize = 300_000_000;
const MAX_VIOLATIONS: usize = 10_000;
const MAX_MESSAGE_BYTES: usize = 1000;

/// Why a pattern was given up, and at which of its expressions.
struct Failure<'a>(&'a Query, EvaluationError);

impl Query {
    fn blame(&self, error: EvaluationError) -> Failure<'_> {
        Failure(self, error)
    }
}

impl Schematron {
    pub fn run(&self, document: &Document) -> Report {
        let mut run =
            Run { evaluator: Evaluator::new(document, MAX_STEPS), violations: Vec::new() };
        let mut failures = Vec::from_iter(run.bind(&self.variables, NodeId::ROOT).err());
        let globals = run.evaluator.variables.len();
        for pattern in &self.patterns {
            if matches!(failures.last(), Some(Failure(_, EvaluationError::TooMuchWork))) {
                break;
            }
            failures.extend(run.pattern(pattern).err());
            run.evaluator.variables.truncate(globals);
        }
        let omission = |Failure(query, error): Failure<'_>| {
            let reason = match error {
                EvaluationError::TooMuchWork => {
                    format!("{error}, so no later rule is checked either")
                }
                _ => error.to_string(),
            };
            Omission { span: query.span, reason }
        };
        let omissions = self.omissions.iter().cloned().chain(failures.into_iter().map(omission));
        let mut report = Report { violations: run.violations, omissions: omissions.collect() };
        report.violations.iter_mut().for_each(|violation| self.locate(&mut violation.span));
        report.omissions.iter_mut().for_each(|omission| self.locate(&mut omission.span));
        report
    }
}

struct Run<'d> {
    evaluator: Evaluator<'d>,
    violations: Vec<Violation>,
}

impl Run<'_> {
    fn bind<'s>(&mut self, variables: &'s [Variable], node: NodeId) -> Result<(), Failure<'s>> {
        for Variable { name, value: query } in variables {
            let value = self
                .evaluator
                .value(&query.expression, node)
                .map_err(|error| query.blame(error))?;
            self.evaluator.variables.push((name.clone(), value));
        }
        Ok(())
    }

    fn nodes<'s>(&self, query: &'s Query, from: NodeId) -> Result<Vec<NodeId>, Failure<'s>> {
        self.evaluator.nodes(&query.expression, from).map_err(|error| query.blame(error))
    }

    fn pattern<'s>(&mut self, pattern: &'s Pattern) -> Result<(), Failure<'s>> {
        self.bind(&pattern.variables, NodeId::ROOT)?;
        let outer_variables = self.evaluator.variables.len();
        let mut judged = FxHashSet::default();
        for rule in &pattern.rules {
            let mut nodes = self.nodes(&rule.context, NodeId::ROOT)?;
            nodes.retain(|&node| judged.insert(node));
            for node in nodes {
                self.bind(&rule.variables, node)?;
                rule.assertions.iter().try_for_each(|assertion| self.judge(assertion, node))?;
                self.evaluator.variables.truncate(outer_variables);
            }
        }
        Ok(())
    }

    fn judge<'s>(&mut self, assertion: &'s Assertion, node: NodeId) -> Result<(), Failure<'s>> {
        let test = &assertion.test;
        let outcome =
            self.evaluator.value(&test.expression, node).map_err(|error| test.blame(error))?;
        if outcome.boolean() != assertion.fires_on {
            return Ok(());
        } else if self.violations.len() == MAX_VIOLATIONS {
            return Err(test.blame(EvaluationError::TooMuchWork));
        }
        let mut message = String::new();
        for piece in &assertion.message {
            match piece {
                Piece::Text(text) => message += text,
                Piece::Value(query) => {
                    message += &self
                        .evaluator
                        .string(&query.expression, node)
                        .map_err(|error| query.blame(error))?
                }
            }
        }
        let mut message = chars::collapse(&message);
        message.truncate(message.floor_char_boundary(MAX_MESSAGE_BYTES));
        let subject = match &assertion.subject {
            Some(subject) => self.nodes(subject, node)?.first().copied(),
            None => None,
        };
        self.violations.push(Violation {
            node: subject.unwrap_or(node),
            severity: assertion.severity,
            message,
            span: test.span,
        });
        Ok(())
    }
}
