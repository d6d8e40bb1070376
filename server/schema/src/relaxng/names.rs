//! Name classes, and a finite alphabet that stands for every possible name.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::syntax::XML_NAMESPACE;

/// A namespace or local name that no schema can mention.
const OTHER: &str = "\0";

const CUSTOMARY_PREFIXES: &[(&str, &str)] = &[
    ("xml", XML_NAMESPACE),
    ("db", "http://docbook.org/ns/docbook"),
    ("html", "http://www.w3.org/1999/xhtml"),
    ("its", "http://www.w3.org/2005/11/its"),
    ("mml", "http://www.w3.org/1998/Math/MathML"),
    ("svg", "http://www.w3.org/2000/svg"),
    ("trans", "http://docbook.org/ns/transclusion"),
    ("xi", "http://www.w3.org/2001/XInclude"),
    ("xlink", "http://www.w3.org/1999/xlink"),
];

/// The lists of the two wildcards are their exceptions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NameClass {
    Name(SmolStr, SmolStr),
    Namespace(SmolStr, Vec<NameClass>),
    Any(Vec<NameClass>),
    Choice(Vec<NameClass>),
}

impl NameClass {
    pub fn contains(&self, namespace: &str, local: &str) -> bool {
        let any =
            |classes: &[NameClass]| classes.iter().any(|class| class.contains(namespace, local));
        match self {
            NameClass::Name(its_namespace, its_local) => {
                its_local == local && its_namespace == namespace
            }
            NameClass::Namespace(its_namespace, except) => {
                its_namespace == namespace && !any(except)
            }
            NameClass::Any(except) => !any(except),
            NameClass::Choice(classes) => any(classes),
        }
    }

    pub fn is_infinite(&self) -> bool {
        match self {
            NameClass::Name(..) => false,
            NameClass::Namespace(..) | NameClass::Any(_) => true,
            NameClass::Choice(classes) => classes.iter().any(NameClass::is_infinite),
        }
    }

    fn parts(&self) -> &[NameClass] {
        match self {
            NameClass::Name(..) => &[],
            NameClass::Namespace(_, parts) | NameClass::Any(parts) | NameClass::Choice(parts) => {
                parts
            }
        }
    }

    /// Visits this class and all within it, exceptions included.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a NameClass)) {
        visitor(self);
        self.parts().iter().for_each(|part| part.visit(visitor));
    }

    /// Whether some exception to a wildcard is as wide as that wildcard, which section 4.16
    /// forbids.
    pub fn has_too_wide_exception(&self) -> bool {
        let mut too_wide = false;
        for part in self.parts() {
            if part.has_too_wide_exception() {
                return true;
            }
            part.visit(&mut |inner| {
                too_wide |= matches!(
                    (self, inner),
                    (NameClass::Any(_) | NameClass::Namespace(..), NameClass::Any(_))
                        | (NameClass::Namespace(..), NameClass::Namespace(..))
                );
            });
        }
        too_wide
    }
}

/// A name that the schema mentions, or all the others of one namespace, or all the rest.
pub struct Symbol {
    pub namespace: SmolStr,
    pub local: SmolStr,
    /// As an author would write it.
    pub shown: SmolStr,
}

/// Two names with one symbol are alike to every name class of the schema.
#[derive(Default)]
pub struct Alphabet {
    pub symbols: Vec<Symbol>,
    /// By namespace, then by local name.
    numbers: FxHashMap<SmolStr, FxHashMap<SmolStr, u32>>,
}

impl Alphabet {
    /// The namespace with the most names is shown without a prefix.
    pub fn of_elements<'a>(
        classes: impl Iterator<Item = &'a NameClass>,
        prefixes: &[(SmolStr, SmolStr)],
    ) -> Alphabet {
        let alphabet = Alphabet::new(classes);
        let named = alphabet.symbols.iter().rev().filter(|symbol| symbol.local != OTHER);
        let count =
            |names: &FxHashMap<SmolStr, u32>| names.len() - usize::from(names.contains_key(OTHER));
        let main = named.max_by_key(|symbol| count(&alphabet.numbers[&symbol.namespace]));
        let main = main.map(|symbol| symbol.namespace.clone()).unwrap_or_default();
        alphabet.with_prefixes(&main, prefixes)
    }

    pub fn of_attributes<'a>(
        classes: impl Iterator<Item = &'a NameClass>,
        prefixes: &[(SmolStr, SmolStr)],
    ) -> Alphabet {
        Alphabet::new(classes).with_prefixes("", prefixes)
    }

    fn new<'a>(classes: impl Iterator<Item = &'a NameClass>) -> Alphabet {
        let mut alphabet = Alphabet::default();
        alphabet.add(&OTHER.into(), &OTHER.into());
        for class in classes {
            class.visit(&mut |class| match class {
                NameClass::Name(namespace, local) => alphabet.add(namespace, local),
                NameClass::Namespace(namespace, _) => alphabet.add(namespace, &OTHER.into()),
                NameClass::Any(_) | NameClass::Choice(_) => {}
            });
        }
        alphabet
    }

    fn add(&mut self, namespace: &SmolStr, local: &SmolStr) {
        self.numbers.entry(namespace.clone()).or_default().entry(local.clone()).or_insert_with(
            || {
                self.symbols.push(Symbol {
                    namespace: namespace.clone(),
                    local: local.clone(),
                    shown: local.clone(),
                });
                self.symbols.len() as u32 - 1
            },
        );
    }

    fn with_prefixes(mut self, main: &str, declared: &[(SmolStr, SmolStr)]) -> Alphabet {
        let declared =
            declared.iter().rev().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        let prefixes: FxHashMap<_, _> = declared
            .chain(CUSTOMARY_PREFIXES.iter().copied())
            .map(|(prefix, namespace)| (namespace, prefix))
            .collect();
        for symbol in &mut self.symbols {
            let local = if symbol.local == OTHER { "*" } else { &symbol.local };
            symbol.shown = match prefixes.get(symbol.namespace.as_str()) {
                Some(prefix) if symbol.namespace != main && !symbol.namespace.is_empty() => {
                    format_smolstr!("{prefix}:{local}")
                }
                _ => local.into(),
            };
        }
        self
    }

    pub fn find(&self, namespace: &str, local: &str) -> u32 {
        let within = self.numbers.get(namespace);
        within.and_then(|names| names.get(local).or_else(|| names.get(OTHER))).copied().unwrap_or(0)
    }

    pub fn symbol(&self, number: u32) -> &Symbol {
        &self.symbols[number as usize]
    }

    /// All the symbols in `class`.
    pub fn matching(&self, class: &NameClass) -> Vec<u32> {
        if !class.is_infinite() {
            return self.named(class);
        }
        let numbered = (0..).zip(&self.symbols);
        numbered
            .filter(|(_, it)| class.contains(&it.namespace, &it.local))
            .map(|(number, _)| number)
            .collect()
    }

    /// The symbols that `class` spells out, rather than matching them by a wildcard.
    pub fn named(&self, class: &NameClass) -> Vec<u32> {
        let mut numbers = match class {
            NameClass::Name(namespace, local) => vec![self.find(namespace, local)],
            NameClass::Choice(classes) => {
                classes.iter().flat_map(|class| self.named(class)).collect()
            }
            NameClass::Namespace(..) | NameClass::Any(_) => Vec::new(),
        };
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }
}
