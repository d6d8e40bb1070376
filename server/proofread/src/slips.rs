//! The words that a writer may have meant, one slip of the fingers away.

/// A slip that brings in a letter brings in one of about this many.
const LETTER_CHOICES: f64 = 26.0;
/// Writers seldom miss the first letter of a word.
const AT_START: f64 = 0.1;
/// Another last letter mostly makes another word.
const AT_END: f64 = 0.2;
/// A shorter word is two slips from too many others.
const MIN_LENGTH_FOR_TWO_SLIPS: usize = 7;

/// A word that may have been meant, and the chance that a slip in it gives what was typed.
pub(crate) type Origin = (String, f64);

fn spliced(letters: &[char], at: usize, removed: usize, added: &[char]) -> String {
    letters[..at].iter().chain(added).chain(&letters[at + removed..]).collect()
}

/// Those that differ by two letters being swapped, or by one being doubled or not.
fn with_same_letters(letters: &[char]) -> impl Iterator<Item = String> {
    (0..letters.len()).flat_map(|at| {
        let doubled = spliced(letters, at, 0, &[letters[at]]);
        let other = letters.get(at + 1).map(|&next| match next == letters[at] {
            true => spliced(letters, at, 1, &[]),
            false => spliced(letters, at, 2, &[next, letters[at]]),
        });
        [doubled].into_iter().chain(other)
    })
}

pub(crate) fn origins(word: &str, alphabet: &[char]) -> Vec<Origin> {
    let letters: Vec<char> = word.chars().collect();
    let anywhere = 1.0 / letters.len() as f64;
    let mut origins = Vec::new();
    for at in 0..=letters.len() {
        let here = anywhere * if at == 0 { AT_START } else { 1.0 };
        origins.extend(alphabet.iter().map(|&lost| (spliced(&letters, at, 0, &[lost]), here)));
        let Some(&typed) = letters.get(at) else { break };
        let next = letters.get(at + 1).copied();
        let stray = here / LETTER_CHOICES * if next.is_none() { AT_END } else { 1.0 };
        let is_doubled = next == Some(typed);
        origins.push((spliced(&letters, at, 1, &[]), if is_doubled { anywhere } else { stray }));
        let others = alphabet.iter().filter(|&&meant| meant != typed);
        origins.extend(others.map(|&meant| (spliced(&letters, at, 1, &[meant]), stray)));
        if let Some(next) = next.filter(|_| !is_doubled) {
            origins.push((spliced(&letters, at, 2, &[next, typed]), here));
        }
    }
    if letters.len() >= MIN_LENGTH_FOR_TWO_SLIPS {
        for nearer in with_same_letters(&letters) {
            let nearer: Vec<char> = nearer.chars().collect();
            let further = with_same_letters(&nearer).filter(|origin| origin != word);
            origins.extend(further.map(|origin| (origin, anywhere * anywhere)));
        }
    }
    origins
}
