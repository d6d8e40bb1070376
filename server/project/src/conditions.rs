//! The effectivity attributes that make text conditional, where no profile decides them.

use smol_str::SmolStr;

use crate::config::{EFFECTIVITY, Profile};

/// Attributes and their values, all of which a profile must keep for some text to stay.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conditions(Vec<(&'static str, SmolStr)>);

fn values(list: &str) -> impl Iterator<Item = &str> {
    list.split(';').map(str::trim).filter(|value| !value.is_empty())
}

impl Conditions {
    /// Those among these attributes that `profile` leaves open.
    pub fn of<'a>(
        attributes: impl Iterator<Item = (&'a str, &'a str)>,
        profile: Option<&Profile>,
    ) -> Conditions {
        let condition = |(name, list): (&str, &str)| {
            let name = EFFECTIVITY.into_iter().find(|known| *known == name)?;
            let is_decided = profile.is_some_and(|profile| profile.attributes.contains_key(name));
            (!is_decided && values(list).next().is_some()).then(|| (name, list.into()))
        };
        Conditions(attributes.filter_map(condition).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, more: &Conditions) {
        self.0.extend_from_slice(&more.0);
    }

    /// Each attribute with each of its values.
    pub fn choices(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().flat_map(|(name, list)| values(list).map(move |value| (*name, value)))
    }

    /// Whether no choice of one value for each attribute keeps both texts.
    pub fn excludes(&self, other: &Conditions) -> bool {
        let both = || self.0.iter().chain(&other.0);
        let keeps_both = |name: &str, value: &str| {
            both()
                .filter(|(known, _)| *known == name)
                .all(|(_, list)| values(list).any(|own| own == value))
        };
        let is_shared = |name: &str| other.0.iter().any(|(known, _)| *known == name);
        self.0.iter().any(|(name, list)| {
            is_shared(name) && !values(list).any(|value| keeps_both(name, value))
        })
    }
}
