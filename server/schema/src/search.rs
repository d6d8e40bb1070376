//! Searches through a content model, for any kind of schema: what is missing, and how to recover.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::{ElementId, State, Validator};

/// Real content models have a few dozen states.
const MAX_STATES: usize = 300;

/// One step of a shortest way through a content model: any one of these elements.
pub type Step = Vec<ElementId>;

/// The fewest children that would let the element end.
/// Empty if it can end now; `None` if it never can.
pub fn completion(validator: &dyn Validator, state: State) -> Option<Vec<Step>> {
    shortest(validator, state, |state| validator.can_end(state)).map(|(steps, _)| steps)
}

/// The fewest children that would let `element` come next, and the state after them.
pub fn insertions_before(
    validator: &dyn Validator,
    state: State,
    element: ElementId,
) -> Option<(Vec<Step>, State)> {
    shortest(validator, state, |state| validator.after(state, element, None).is_some())
}

/// The first state, from `start` on, in which `element` may come.
pub fn state_accepting(
    validator: &dyn Validator,
    start: State,
    element: ElementId,
) -> Option<State> {
    insertions_before(validator, start, element).map(|(_, state)| state)
}

fn shortest(
    validator: &dyn Validator,
    start: State,
    done: impl Fn(State) -> bool,
) -> Option<(Vec<Step>, State)> {
    if done(start) {
        return Some((Vec::new(), start));
    }
    let mut seen = FxHashSet::from_iter([start]);
    let mut queue = VecDeque::from([(Vec::<Step>::new(), start)]);
    while seen.len() < MAX_STATES
        && let Some((mut steps, state)) = queue.pop_front()
    {
        let mut expected = validator.expected(state);
        // The order of a schema's own numbers is an accident, and must not show in messages.
        expected.sort_by_key(|&element| validator.name(element));
        let moves: Vec<_> = expected
            .into_iter()
            .filter_map(|e| Some((e, validator.after(state, e, None)?)))
            .collect();
        let finishing: Vec<_> = moves.iter().filter(|(_, next)| done(*next)).collect();
        if let Some(&&(_, end)) = finishing.first() {
            steps.push(finishing.iter().map(|(element, _)| *element).collect());
            return Some((steps, end));
        }
        for &(_, next) in &moves {
            if seen.insert(next) {
                let step = moves
                    .iter()
                    .filter(|(_, to)| *to == next)
                    .map(|(element, _)| *element)
                    .collect();
                queue.push_back(([steps.as_slice(), &[step]].concat(), next));
            }
        }
    }
    None
}
