//! The attributes of an element, as they are given in its start tag.

use markup::Location;

use super::Node;
use crate::chunk::{AttributeRecord, flag};
use crate::prolog::Dialect;
use markup::namespace::{self, Namespace};

#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    owner: Node<'a>,
    record: &'a AttributeRecord,
}

impl<'a> Attribute<'a> {
    /// With its prefix.
    #[inline]
    pub fn name(self) -> &'a str {
        self.record.name.of(&self.owner.content().data)
    }

    pub fn local_name(self) -> &'a str {
        namespace::split(self.name()).1
    }

    pub fn namespace(self) -> Namespace {
        self.record.namespace
    }

    /// With references replaced and white space normalised.
    #[inline]
    pub fn value(self) -> &'a str {
        self.record.value.of(&self.owner.content().data)
    }

    pub(crate) fn is_directive(self) -> bool {
        self.record.is_directive
    }

    /// For an attribute that an XInclude has added, the empty place just after the start tag.
    pub fn name_location(self) -> Location {
        self.owner.locate(self.record.name_span)
    }

    /// Without the quotes.
    pub fn value_location(self) -> Location {
        self.owner.locate(self.record.value_span)
    }
}

impl<'a> Node<'a> {
    #[inline]
    pub fn attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let all = if self.has(flag::HAS_ATTRIBUTES) {
            &self.content().attributes[self.event().first_attribute as usize..]
        } else {
            &[]
        };
        let own = all.iter().position(|record| record.last).map_or(0, |last| last + 1);
        all[..own].iter().map(move |record| Attribute { owner: self, record })
    }

    /// The value given for a name as it is written, such as `xml:lang`. A DTD's default is not
    /// given.
    #[inline]
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let is_named = |it: &Attribute<'_>| it.record.name.len() == name.len() && it.name() == name;
        self.attributes().find(is_named).map(Attribute::value)
    }

    /// The value given, or else the DTD's default.
    pub fn attribute_or_default(self, name: &str) -> Option<&'a str> {
        let definitions = || self.book.dtd().attributes_of(self.written_name());
        self.attribute(name).or_else(|| {
            Some(definitions().iter().find(|d| d.name == name)?.default_value()?.as_str())
        })
    }

    /// The id that this element defines, as it is written.
    pub fn id(self) -> Option<&'a str> {
        if self.book.dialect() == Dialect::LinuxDoc && !self.is("label") {
            return None;
        }
        self.attributes()
            .find(|attribute| matches!(attribute.name(), "id" | "xml:id"))
            .map(Attribute::value)
    }
}
