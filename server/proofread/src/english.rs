//! How English makes words from words. Each function takes a word in lower case, and a test for
//! the words that are known.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

type Known<'a> = &'a dyn Fn(&str) -> bool;

/// Everyday words of computer manuals that general dictionaries lack, in the singular.
pub(crate) static COMPUTING: LazyLock<FxHashSet<&str>> =
    LazyLock::new(|| include_str!("computing.txt").split_whitespace().collect());
/// Technical English coins words with these freely.
const PREFIXES: [&str; 15] = [
    "anti", "auto", "de", "inter", "meta", "mis", "multi", "non", "over", "pre", "re", "sub",
    "super", "un", "under",
];
const SUFFIXES: [&str; 17] = [
    "ability", "able", "al", "ation", "ed", "er", "ful", "ing", "ity", "ization", "ize", "less",
    "ly", "ment", "ness", "or", "wise",
];
/// Each British spelling, and the American.
const BRITISH: [(&str, &str); 18] = [
    ("ise", "ize"),
    ("ising", "izing"),
    ("isation", "ization"),
    ("isable", "izable"),
    ("yse", "yze"),
    ("ysing", "yzing"),
    ("our", "or"),
    ("elled", "eled"),
    ("elling", "eling"),
    ("alled", "aled"),
    ("alling", "aling"),
    ("etre", "eter"),
    ("entre", "enter"),
    ("ibre", "iber"),
    ("logue", "log"),
    ("dgement", "dgment"),
    ("icence", "icense"),
    ("efence", "efense"),
];
/// What may follow one of those.
const BRITISH_ENDINGS: [&str; 11] =
    ["", "able", "al", "d", "ed", "ful", "ing", "ite", "r", "rs", "s"];
/// With a shorter stem, a slip such as "deside" would pass for a prefix and a word.
const MIN_STEM_AFTER_PREFIX: usize = 5;
const MIN_STEM: usize = 3;
const MIN_COMPOUND_PART: usize = 4;

/// The word of which this is the regular plural, or else the word itself.
pub(crate) fn singular(word: &str) -> &str {
    let takes_es = |stem: &&str| ["s", "x", "z", "ch", "sh"].iter().any(|end| stem.ends_with(end));
    let is_irregular = |stem: &&str| {
        let after_vowel = |rest: &str| rest.ends_with(['a', 'e', 'o', 'u']);
        takes_es(stem) || stem.strip_suffix('y').is_some_and(|rest| !after_vowel(rest))
    };
    let with_es = word.strip_suffix("es").filter(takes_es).filter(|stem| !stem.ends_with('z'));
    let with_es = with_es.filter(|stem| !stem.ends_with('s') || stem.ends_with("ss"));
    let with_s = word.strip_suffix('s').filter(|stem| !is_irregular(stem));
    with_es.or(with_s).filter(|stem| stem.len() >= MIN_STEM).unwrap_or(word)
}

pub(crate) fn is_british(word: &str, known: Known<'_>) -> bool {
    BRITISH.iter().any(|(british, american)| {
        word.rfind(british).filter(|&at| at >= 1).is_some_and(|at| {
            let (before, after) = (&word[..at], &word[at + british.len()..]);
            // In "fourm" or "stream", the letters only happen to be there.
            let is_ending = before.len() + british.len() >= 5 && BRITISH_ENDINGS.contains(&after);
            is_ending && known(&format!("{before}{american}{after}"))
        })
    })
}

pub(crate) fn is_prefix(word: &str) -> bool {
    PREFIXES.contains(&word)
}

pub(crate) fn has_prefix(word: &str, known: Known<'_>) -> bool {
    let fits = |rest: &str| rest.len() >= MIN_STEM_AFTER_PREFIX && known(rest);
    PREFIXES.iter().any(|prefix| word.strip_prefix(prefix).is_some_and(fits))
}

/// Not so if the stem and suffix are known with another joint, as for "occured" or "useing".
pub(crate) fn has_suffix(word: &str, known: Known<'_>) -> bool {
    SUFFIXES.iter().any(|suffix| {
        let Some(head) =
            word.strip_suffix(suffix).filter(|it| it.len() >= MIN_STEM && it.is_ascii())
        else {
            return false;
        };
        let (shorter, last) = head.split_at(head.len() - 1);
        let joints = [
            Some(format!("{head}e")),
            Some(format!("{head}{last}")),
            (last == "e" || shorter.ends_with(last)).then(|| shorter.to_owned()),
            (last == "i").then(|| format!("{shorter}y")),
            (last == "y").then(|| format!("{shorter}i")),
        ];
        let joints = || joints.iter().flatten();
        let is_misjoined = joints().any(|joint| known(&format!("{joint}{suffix}")));
        !is_misjoined && (known(head) || joints().any(|stem| known(stem)))
    })
}

pub(crate) fn is_compound(word: &str, known: Known<'_>) -> bool {
    let seams = MIN_COMPOUND_PART..=word.len().saturating_sub(MIN_COMPOUND_PART);
    seams.filter_map(|at| word.split_at_checked(at)).any(|(head, tail)| known(head) && known(tail))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn regular_forms_are_told_from_slips() {
        let known =
            |word: &str| ["skip", "use", "using", "occur", "occurred", "color"].contains(&word);
        assert!(has_suffix("skippable", &known) && has_suffix("colorful", &known));
        assert!(!has_suffix("useing", &known) && !has_suffix("occured", &known));
        assert!(is_british("colour", &known) && !is_british("coloour", &known));
        let plurals = ["inodes", "mutexes", "filess", "querys", "keys"].map(singular);
        assert_eq!(plurals, ["inode", "mutex", "filess", "querys", "key"]);
    }
}
