//! The difference between two lists of blocks.

use std::time::{Duration, Instant};

use serde::Serialize;
use similar::{Algorithm, DiffTag};

/// After this long a patch may be larger than it need be.
const MAX_DIFF_TIME: Duration = Duration::from_millis(5);

/// A step that is applied to the list as the steps before it left it.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Splice<'a> {
    pub at: usize,
    pub remove: usize,
    pub insert: &'a [String],
}

pub(crate) fn between<'a>(old: &[String], new: &'a [String]) -> Vec<Splice<'a>> {
    let steps = similar::capture_diff_slices_deadline(
        Algorithm::Myers,
        old,
        new,
        Some(Instant::now() + MAX_DIFF_TIME),
    );
    let mut splices = Vec::new();
    let mut at = 0;
    for (tag, removed, inserted) in steps.iter().map(|step| step.as_tag_tuple()) {
        if tag != DiffTag::Equal {
            splices.push(Splice {
                at,
                remove: removed.len(),
                insert: &new[at..at + inserted.len()],
            });
        }
        at += inserted.len();
    }
    splices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splices_turn_any_list_into_any_other() {
        let list = |seed: usize| {
            (0..seed % 6).map(|place| (seed / 3_usize.pow(place as u32) % 3).to_string()).collect()
        };
        let lists: Vec<Vec<String>> = (0..120).map(list).collect();
        for (old, new) in lists.iter().flat_map(|old| lists.iter().map(move |new| (old, new))) {
            let mut patched = old.clone();
            for Splice { at, remove, insert } in between(old, new) {
                patched.splice(at..at + remove, insert.iter().cloned());
            }
            assert_eq!(&patched, new);
        }
    }
}
