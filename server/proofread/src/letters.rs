//! Which letters follow which in a book's words: a trigram model. It tells how likely a string is
//! to be a word of that book's subject.

use rustc_hash::FxHashMap;

/// It stands before and after a word.
const EDGE: char = ' ';
/// It stands for letters further back that are not considered.
const ANY: char = '*';
/// How many sightings the estimate from a shorter context is worth.
const SMOOTHING: f64 = 10.0;
/// What is supposed before anything has been seen.
const EVEN_CHANCE: f64 = 1.0 / 27.0;
/// Enough for any alphabet with its accents.
const MAX_LETTERS: usize = 60;

type Context = [char; 2];

#[derive(Default)]
pub(crate) struct Letters {
    contexts: FxHashMap<Context, u32>,
    sequences: FxHashMap<(Context, char), u32>,
    /// The commonest letters, of all scripts.
    pub alphabet: Vec<char>,
}

/// Each letter of a word and its end, with the contexts before it from the shortest on.
fn sequences(word: &str) -> impl Iterator<Item = ([Context; 3], char)> {
    word.chars().chain([EDGE]).scan([EDGE; 2], |before, letter| {
        let [far, near] = std::mem::replace(before, [before[1], letter]);
        Some(([[ANY, ANY], [ANY, near], [far, near]], letter))
    })
}

impl Letters {
    pub fn learn<'a>(words: impl Iterator<Item = &'a str>) -> Letters {
        let mut model = Letters::default();
        for (contexts, letter) in words.flat_map(sequences) {
            for context in contexts {
                *model.contexts.entry(context).or_default() += 1;
                *model.sequences.entry((context, letter)).or_default() += 1;
            }
        }
        let single = model.sequences.iter().filter(|((context, _), _)| *context == [ANY, ANY]);
        let mut letters: Vec<_> = single.map(|(&(_, letter), &count)| (count, letter)).collect();
        letters.sort_unstable();
        let commonest = letters.into_iter().rev().map(|(_, letter)| letter).take(MAX_LETTERS);
        let all = commonest.filter(|&letter| letter != EDGE && !letter.is_ascii());
        model.alphabet = ('a'..='z').chain(all).collect();
        model
    }

    /// The natural logarithm of the chance that a new word is this one. It has been learnt with the
    /// others, so its own sighting is left out.
    pub fn log_chance(&self, word: &str) -> f64 {
        let chance = |(contexts, letter): ([Context; 3], char)| {
            contexts.into_iter().fold(EVEN_CHANCE, |shorter, context| {
                let seen = self.sequences.get(&(context, letter)).map_or(0, |count| count - 1);
                let total = self.contexts.get(&context).map_or(0, |count| count - 1);
                (f64::from(seen) + SMOOTHING * shorter) / (f64::from(total) + SMOOTHING)
            })
        };
        sequences(word).map(chance).map(f64::ln).sum()
    }
}
