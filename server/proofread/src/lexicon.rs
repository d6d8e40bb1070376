//! Decides whether a word that the dictionary lacks is a slip, or belongs to the book's subject.
//!
//! It weighs two explanations: that a known word was mistyped, which is the likelier the more the
//! book uses that word; and that it is a word of its own, which is the likelier the more it looks
//! like the book's other words.

use std::cell::OnceCell;

use book::Book;
use markup::wording::capitalized;
use rustc_hash::FxHashSet;
use spellbook::Dictionary;

use crate::english::{self, COMPUTING};
use crate::letters::Letters;
use crate::prose::Run;
use crate::usage::Usage;
use crate::{slips, word_list};

/// A word that a book has this often is a term of its subject.
const TERM_COUNT: usize = 4;
/// A shorter text says too little about its subject, so all its unknown words are reported.
const MIN_BOOK_WORDS: usize = 300;
/// No word is longer, and the work grows with the square of the length.
const MAX_WORD_BYTES: usize = 64;
/// The share of the text that is supposed for a word which the book does not use.
const UNUSED_WORD_SHARE: f64 = 2e-6;

/// The most letters of a word that counts as short.
const SHORT: usize = 5;

// The rest are natural logarithms of the odds for a slip.
const REPORTED_ODDS: f64 = 2.0;
const ODDS_PER_REPETITION: f64 = -2.0;
const ODDS_WITH_CAPITAL: f64 = -3.5;
const ODDS_OF_DERIVED_WORD: f64 = -5.5;
const ODDS_OF_COMPOUND: f64 = -4.0;

/// How an English word is made from known ones.
enum Formation {
    /// In a way that leaves no doubt, such as a plural.
    Regular,
    /// With a prefix or a suffix.
    Derived,
    Compound,
    None,
}

pub(crate) struct Lexicon<'a> {
    /// The project's word list, in lower case.
    listed: FxHashSet<String>,
    usage: Usage<'a>,
    letters: OnceCell<Letters>,
}

impl<'a> Lexicon<'a> {
    pub fn new(book: &Book, usage: Usage<'a>) -> Lexicon<'a> {
        Lexicon { listed: word_list::words(book), usage, letters: OnceCell::new() }
    }

    /// Whether the project lists a word, marks it up, or uses it often.
    fn is_own(&self, lower: &str) -> bool {
        self.listed.contains(lower)
            || self.usage.is_technical(lower)
            || self.usage.count(lower) >= TERM_COUNT
    }

    pub fn is_misspelt(&self, dictionary: &Dictionary, run: &Run<'_>, word: &str) -> bool {
        if dictionary.check(word) || self.listed.contains(&word.to_lowercase()) {
            return false;
        }
        let word = if run.is_english() { word.strip_suffix("'s").unwrap_or(word) } else { word };
        let lower = word.to_lowercase();
        if dictionary.check(word) || self.is_own(&lower) || word.len() > MAX_WORD_BYTES {
            return false;
        }
        // Code is full of scraps, so a short one is no stem.
        let is_stem = |stem: &str| {
            dictionary.check(stem)
                || COMPUTING.contains(stem)
                || (stem.len() > 3 && self.is_own(stem))
        };
        let formation = match run.is_english() {
            true => self.formation(dictionary, run, &lower, &is_stem),
            false => Formation::None,
        };
        let mut odds = match formation {
            Formation::Regular => return false,
            Formation::None if self.usage.length < MIN_BOOK_WORDS => return true,
            Formation::None => 0.0,
            Formation::Derived => ODDS_OF_DERIVED_WORD,
            Formation::Compound => ODDS_OF_COMPOUND,
        };
        odds += self.usage.count(&lower).saturating_sub(1) as f64 * ODDS_PER_REPETITION;
        if word.starts_with(char::is_uppercase) && !run.capitalizes_nouns() {
            odds += ODDS_WITH_CAPITAL;
        }
        odds + self.odds_of_slip(dictionary, word, &lower) >= REPORTED_ODDS
    }

    fn formation(
        &self,
        dictionary: &Dictionary,
        run: &Run<'_>,
        word: &str,
        is_stem: &dyn Fn(&str) -> bool,
    ) -> Formation {
        let singular = english::singular(word);
        let is_known = |word: &str| is_stem(word) || is_stem(english::singular(word));
        // A dictionary has the plurals of its own short words, so a further one is suspect.
        let is_plural =
            is_stem(singular) && (singular.len() > SHORT || !dictionary.check(singular));
        let plural = format!("{word}s");
        let is_singular = word.len() > SHORT && self.is_own(&plural) && !dictionary.check(&plural);
        let is_british =
            run.language.eq_ignore_ascii_case("en") && english::is_british(word, &is_known);
        if COMPUTING.contains(word)
            || english::is_prefix(word)
            || is_plural
            || is_singular
            || is_british
        {
            Formation::Regular
        } else if is_known(word)
            || english::has_prefix(word, &is_known)
            || english::has_suffix(singular, is_stem)
        {
            Formation::Derived
        } else if english::is_compound(singular, is_stem) {
            Formation::Compound
        } else {
            Formation::None
        }
    }

    fn odds_of_slip(&self, dictionary: &Dictionary, word: &str, lower: &str) -> f64 {
        let letters = self.letters.get_or_init(|| Letters::learn(self.usage.words()));
        let is_capitalized = word.starts_with(char::is_uppercase);
        let chance_from = |(origin, chance): slips::Origin| {
            let count = self.usage.count(&origin);
            let is_word = count >= TERM_COUNT
                || COMPUTING.contains(&*origin)
                || match is_capitalized {
                    true => dictionary.check(&capitalized(&origin)),
                    false => dictionary.check(&origin),
                };
            let share = count as f64 / self.usage.length.max(MIN_BOOK_WORDS) as f64;
            is_word.then_some((share + UNUSED_WORD_SHARE) * chance)
        };
        let origins = slips::origins(lower, &letters.alphabet).into_iter();
        let as_slip: f64 = origins.filter_map(chance_from).sum();
        as_slip.ln() - letters.log_chance(lower)
    }
}
