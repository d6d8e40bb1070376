//! Conditional elements. With no profile to choose between them, those that exclude each other may
//! share a place.

use std::sync::Arc;

use project::{Conditions, EFFECTIVITY};
use schema::{ElementId, Validator};
use smol_str::format_smolstr;

use super::Parser;
use super::attributes::Tag;
use crate::chunk::state::Branch;

/// How many conditional siblings are remembered.
const MAX_BRANCHES: usize = 16;

impl Parser<'_> {
    /// Notes the profiles that a tag's attributes imply.
    #[inline]
    pub(super) fn note_choices(&mut self, tag: &Tag<'_>) {
        if self.values(tag).any(|(name, _)| EFFECTIVITY.contains(&name)) {
            for (name, value) in Conditions::of(self.values(tag), None).choices() {
                let choice = format_smolstr!("{name}={value}");
                if !self.out.choices.contains(&choice) {
                    self.out.choices.push(choice);
                }
            }
        }
    }

    /// Those of a tag, and of the include that brought it in.
    #[inline]
    pub(super) fn conditions(&self, tag: &Tag<'_>) -> Conditions {
        let mut conditions = self.context.open_conditions(self.values(tag));
        if let Some(target) = self.state.target_at_top() {
            conditions.add(&target.conditions);
        }
        conditions
    }

    /// Where an element does not fit after its siblings, goes back to before those that it
    /// excludes.
    #[inline]
    pub(super) fn enter_branch(
        &mut self,
        validator: &dyn Validator,
        element: ElementId,
        conditions: Conditions,
    ) {
        let owner = self.state.owner_mut();
        let earlier = owner.branches.take();
        if conditions.is_empty() {
            return;
        }
        let Some(before) = owner.state else { return };
        let mut branches = earlier.map(Arc::unwrap_or_clone).unwrap_or_default();
        let excluded =
            branches.iter().rev().take_while(|branch| branch.conditions.excludes(&conditions));
        let mut states = [before].into_iter().chain(excluded.map(|branch| branch.before));
        owner.state =
            states.find(|&state| validator.enter(state, element).is_some()).or(owner.state);
        if branches.len() == MAX_BRANCHES {
            branches.remove(0);
        }
        branches.push(Branch { conditions, before });
        owner.branches = Some(Arc::new(branches));
    }
}
