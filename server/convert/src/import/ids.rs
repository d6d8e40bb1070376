//! The ids of the result, and the names in the page that lead to each.

use std::collections::{HashMap, HashSet};

use markup::chars;

pub(super) struct Ids<'a> {
    is_in_book: &'a dyn Fn(&str) -> bool,
    taken: HashSet<String>,
    /// For each stem, the last number that was tried after it.
    numbers: HashMap<String, usize>,
    by_name: HashMap<String, String>,
    /// How many headings have had each slug.
    slugs: HashMap<String, usize>,
}

/// The name that GitHub, and most others, give a heading.
fn slug(title: &str) -> String {
    let kept = |c: char| match c {
        ' ' => Some('-'),
        '-' | '_' => Some(c),
        _ => (c.is_alphanumeric() || (!c.is_ascii() && is_mark(c))).then_some(c),
    };
    chars::collapse(title).to_lowercase().chars().filter_map(kept).collect()
}

/// Whether it is one of the common combining accents.
fn is_mark(c: char) -> bool {
    ('\u{300}'..='\u{36F}').contains(&c)
}

/// Whether every edition of XML allows it in a name. Validators still go by the fourth, whose
/// letters are those of Unicode 2.
fn is_portable(c: char) -> bool {
    matches!(c,
        'a'..='z' | 'A'..='Z' | '0'..='9' | '.'
        | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ı' | 'Ĵ'..='ľ' | 'Ł'..='ň' | 'Ŋ'..='ž'
        | 'ά'..='ώ' | 'А'..='я' | 'ё'..='ќ' | 'ぁ'..='ゔ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣')
}

impl<'a> Ids<'a> {
    pub fn new(is_in_book: &'a dyn Fn(&str) -> bool) -> Ids<'a> {
        Ids {
            is_in_book,
            taken: HashSet::new(),
            numbers: HashMap::new(),
            by_name: HashMap::new(),
            slugs: HashMap::new(),
        }
    }

    /// A new id that is as near to `wanted` as may be.
    fn create(&mut self, wanted: &str, kind: &str) -> String {
        let words = wanted.split(|c| c != '_' && !is_portable(c)).filter(|word| !word.is_empty());
        let stem = match words.collect::<Vec<_>>().join("-") {
            stem if stem.is_empty() => kind.to_owned(),
            stem if chars::is_ncname(&stem) => stem,
            stem => format!("{kind}-{stem}"),
        };
        let mut id = stem.clone();
        let number = self.numbers.entry(stem.clone()).or_insert(1);
        while self.taken.contains(&id) || (self.is_in_book)(&id) {
            *number += 1;
            id = format!("{stem}-{number}");
        }
        self.taken.insert(id.clone());
        id
    }

    /// The id for an element that has these names in the page. The first element with a name keeps
    /// it.
    pub fn define(&mut self, names: &[String], kind: &str) -> String {
        let id = self.create(names.first().map_or("", String::as_str), kind);
        for name in names {
            self.by_name.entry(name.clone()).or_insert_with(|| id.clone());
        }
        id
    }

    pub fn define_heading(&mut self, mut names: Vec<String>, title: &str) -> String {
        let slug = slug(title);
        let earlier = self.slugs.entry(slug.clone()).or_default();
        names.push(if *earlier == 0 { slug } else { format!("{slug}-{earlier}") });
        *earlier += 1;
        self.define(&names, "section")
    }

    /// The id that a name leads to, in the result or in the book that it is for.
    pub fn resolve<'s>(&'s self, name: &'s str) -> Option<&'s str> {
        let own = self.by_name.get(name).or_else(|| self.by_name.get(&name.to_lowercase()));
        own.map(String::as_str).or_else(|| (self.is_in_book)(name).then_some(name))
    }
}
