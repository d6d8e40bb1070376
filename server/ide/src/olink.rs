//! Links to other books: going where they lead.

use book::OlinkTarget;
use markup::{Location, Span};

use crate::parsed::Parsed;

/// The part of an olink that is under the cursor, and where the link leads.
pub(crate) fn definition(parsed: &Parsed<'_>, offset: usize) -> Option<(Span, Location)> {
    let book = parsed.book;
    let mut link = book.element_at(parsed.file, offset)?.olink()?;
    let is_pointed = |(_, place): &(&str, Location)| place.span.touches(offset);
    link.pointer = link.pointer.filter(is_pointed);
    let (_, origin) = link.pointer.or(link.document.filter(is_pointed))?;
    let target = match book.olink_target(link)? {
        OlinkTarget::Elsewhere(target) => {
            let mentions = book.id_mentions_in(target.file, &target.id);
            let defined = mentions.into_iter().find(|(_, defines)| *defines);
            defined.map_or(Location::new(target.file, 0, 0), |(place, _)| place)
        }
        OlinkTarget::Here(element) => element.head(),
        _ => return None,
    };
    Some((origin.span, target))
}
