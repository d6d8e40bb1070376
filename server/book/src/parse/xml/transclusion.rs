//! Reading the attributes of DocBook Transclusion. They take effect once the whole book is parsed,
//! in `incremental/id_fixup.rs`.

use markup::namespace::{self, Namespace};
use markup::wording::excerpt;
use markup::{Code, Severity, chars};
use smol_str::SmolStr;

use crate::chunk::state::{Copied, IdFixup, LinkScope, Transclusion};
use crate::parse::Parser;
use crate::parse::attributes::{Given, Tag};

/// The second is that of the specification's drafts, which some processors keep to.
pub(super) fn is_namespace(uri: &str) -> bool {
    matches!(uri, "http://docbook.org/ns/transclusion" | "http://docbook.org/ns/transclude")
}

impl Parser<'_> {
    /// Notes what an element asks for, itself or by its include. `event` is its start tag.
    #[inline]
    pub(super) fn note_transclusion(&mut self, tag: &Tag<'_>, copied: Option<&Copied>, event: u32) {
        let records = &self.out.attributes[tag.first..];
        if copied.is_none() && records.iter().all(|record| record.namespace != Namespace::Other) {
            return;
        }
        let mut transclusion = self.read_transclusion(tag);
        if let Some(copied) = copied {
            transclusion.override_with(&copied.transclusion);
        }
        if transclusion != Transclusion::default() {
            self.out.transclusions.push((event, transclusion));
        }
    }

    pub(super) fn read_transclusion(&mut self, tag: &Tag<'_>) -> Transclusion {
        let idfixup = self.take_directive(tag, "idfixup");
        let suffix = self.take_directive(tag, "suffix");
        let linkscope = self.take_directive(tag, "linkscope");
        if let Some((_, given)) = &suffix
            && idfixup.as_ref().is_none_or(|(value, _)| value != "suffix")
        {
            let message = "`suffix` has no effect without `idfixup=\"suffix\"`";
            self.report(Code::InvalidInclude, self.origin(given.name), message)
                .severity(Severity::Warning);
        }
        let id_fixup = idfixup.map(|(value, given)| match (value.as_str(), suffix) {
            ("none", _) => IdFixup::None,
            ("auto", _) => IdFixup::Auto,
            ("suffix", Some((suffix, _))) if chars::is_ncname(&format!("a{suffix}")) => {
                IdFixup::Suffix(suffix)
            }
            ("suffix", Some((suffix, given))) => {
                self.reject_directive("suffix", &suffix, given, "fit to end an id");
                IdFixup::Auto
            }
            ("suffix", None) => {
                let message = "`idfixup=\"suffix\"` needs a `suffix` attribute beside it";
                self.report(Code::InvalidInclude, self.origin(given.value), message);
                IdFixup::Auto
            }
            _ => {
                self.reject_directive("idfixup", &value, given, "`none`, `suffix` or `auto`");
                // This keeps the mistake from showing again as duplicate ids.
                IdFixup::Auto
            }
        });
        let link_scope = linkscope.and_then(|(value, given)| match value.as_str() {
            "user" => Some(LinkScope::User),
            "local" => Some(LinkScope::Local),
            "near" => Some(LinkScope::Near),
            "global" => Some(LinkScope::Global),
            _ => {
                let expected = "`user`, `local`, `near` or `global`";
                self.reject_directive("linkscope", &value, given, expected);
                None
            }
        });
        Transclusion { id_fixup, link_scope }
    }

    fn take_directive(&mut self, tag: &Tag<'_>, wanted: &str) -> Option<(SmolStr, Given)> {
        let is_wanted = |name: &str| {
            let (prefix, local) = namespace::split(name);
            local == wanted
                && !prefix.is_empty()
                && self.namespace_uri(prefix).is_some_and(|(uri, _)| is_namespace(uri))
        };
        let index = self.values(tag).position(|(name, _)| is_wanted(name))?;
        let record = &mut self.out.attributes[tag.first + index];
        record.is_directive = true;
        Some((record.value.of(&self.out.data).trim().into(), *tag.given.get(index)?))
    }

    fn reject_directive(&mut self, name: &str, value: &str, given: Given, expected: &str) {
        if !given.faulty {
            let message = format!("`{name}` cannot be `{}`: it must be {expected}", excerpt(value));
            self.report(Code::InvalidInclude, self.origin(given.value), message);
        }
    }
}
