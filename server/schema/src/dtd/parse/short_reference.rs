//! SHORTREF and USEMAP declarations.

use markup::sgml::{self, Reference};

use super::{DtdParser, Step};
use crate::dtd::short_reference::RECORD_START;

impl DtdParser<'_> {
    pub(super) fn short_reference_map(&mut self) -> Step {
        self.separators()?;
        let name = self.folded_name("the map's name")?;
        let map = self.dtd.short_references.intern_map(&name);
        while !self.reaches('>')? {
            let span = self.literal("a delimiter")?;
            let delimiter = delimiter(span.of(self.input().text()));
            if delimiter.is_empty() || !delimiter.is_ascii() {
                return self.expected("a delimiter of ASCII characters to end");
            }
            self.separators()?;
            let entity = self.entity_name()?;
            self.dtd.short_references.add(map, &delimiter, entity);
        }
        Ok(())
    }

    pub(super) fn use_map(&mut self) -> Step {
        self.separators()?;
        let name = if self.eat_keyword("#EMPTY") {
            "#empty".into()
        } else {
            self.folded_name("a map's name")?
        };
        let map = self.dtd.short_references.intern_map(&name);
        self.separators()?;
        for (element, _) in self.element_names()? {
            self.dtd.short_references.used.entry(element).or_insert(map);
        }
        Ok(())
    }
}

fn delimiter(literal: &str) -> String {
    let mut out = String::new();
    let mut at = 0;
    while let Some(c) = literal[at..].chars().next() {
        let reference = if c == '&' { sgml::reference(literal, at) } else { None };
        let (c, end) = match reference {
            Some((Reference::RecordStart, end)) => (RECORD_START, end),
            Some((Reference::Character(c), end)) => (c, end),
            _ => (c, at + c.len_utf8()),
        };
        out.push(c);
        at = end;
    }
    out
}
