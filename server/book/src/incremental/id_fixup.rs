//! DocBook Transclusion: the new names of ids, and of the links to them.
//!
//! A link's target may be anywhere, so this follows the parse, and looks at all ids and links.
//! A chunk whose names change is replaced by a copy that has the new ones, in its marks and in its
//! attributes. A book without transclusion pays nothing.

use std::sync::Arc;

use markup::Span;
use markup::namespace::{self, Namespace};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};
use vocabulary::LINK_ATTRIBUTES;

use crate::book::Book;
use crate::chunk::state::{IdFixup, LinkScope, Transclusion};
use crate::chunk::{Chunk, Fixup, Mark, NO_LINK, NameKind, Slot, flag};
use crate::tree::Node;

/// Stands between an id and the number that `auto` gives it.
const AUTO_SEPARATOR: &str = "---";

/// What holds in an element that has transclusion attributes.
#[derive(Clone, Default)]
struct Region<'a> {
    /// The element's last event.
    end: Option<Node<'a>>,
    /// Its own, after those of the regions around it.
    suffix: SmolStr,
    /// The element that has asked for `auto`, if that is in force.
    auto: Option<Node<'a>>,
    link_scope: LinkScope,
}

/// An id or a link, as it is parsed.
struct Name<'a> {
    mark: &'a Mark,
    index: usize,
    element: Node<'a>,
    region: Region<'a>,
}

/// The elements that have each id, in document order, with the id's new name.
type Definitions<'a> = FxHashMap<&'a str, Vec<(Node<'a>, SmolStr)>>;

impl<'a> Region<'a> {
    fn inner(&self, element: Node<'a>, transclusion: &Transclusion) -> Region<'a> {
        let (suffix, auto) = match &transclusion.id_fixup {
            None => (self.suffix.clone(), self.auto),
            Some(IdFixup::None) => (SmolStr::default(), None),
            Some(IdFixup::Auto) => (self.suffix.clone(), Some(element)),
            Some(IdFixup::Suffix(own)) => (format_smolstr!("{}{own}", self.suffix), None),
        };
        let link_scope = transclusion.link_scope.unwrap_or(self.link_scope);
        Region { end: Some(element.end()), suffix, auto, link_scope }
    }
}

impl Book {
    /// Brings the names up to date, and adds the chunks that it replaces to `fresh`.
    pub(super) fn fix_up_ids(&mut self, fresh: &mut Vec<u32>) {
        if !self.index.has_transclusions() && self.transcluded_ids.is_empty() {
            return;
        }
        let mut changed = FxHashMap::default();
        for (at, names) in self.new_names().into_iter().enumerate() {
            let slot = &mut self.slots[at];
            let marks = &parsed(slot).content.marks;
            for (index, new) in &names {
                let old = &marks[*index].name;
                changed.entry(new.clone()).or_insert_with(|| old.clone());
                changed.insert(old.clone(), old.clone());
            }
            let present = slot.chunk.content.fixup.as_ref().map_or(&[][..], |fixup| &fixup.names);
            if present != names {
                self.index.remove(slot);
                slot.chunk = renamed(parsed(slot), names);
                self.index.add(slot, &self.context.library.files);
                fresh.push(slot.id);
            }
        }
        self.transcluded_ids = Arc::new(changed);
        fresh.sort_unstable_by_key(|&id| self.positions[id as usize]);
        fresh.dedup();
    }

    /// For each slot, the marks whose names change.
    fn new_names(&self) -> Vec<Vec<(usize, SmolStr)>> {
        let (ids, links): (Vec<_>, Vec<_>) =
            self.names_in_regions().into_iter().partition(|name| name.mark.kind.is_id());
        let mut changes = vec![Vec::new(); self.slots.len()];
        let mut change = |name: &Name<'_>, new: &SmolStr| {
            if *new != name.mark.name {
                changes[name.element.slot_index()].push((name.index, new.clone()));
            }
        };
        let with_suffix = |id: &Name<'_>| format_smolstr!("{}{}", id.mark.name, id.region.suffix);
        let taken: FxHashSet<_> =
            ids.iter().filter(|id| id.region.auto.is_none()).map(with_suffix).collect();
        let mut counts = FxHashMap::<&str, usize>::default();
        let mut active = Definitions::default();
        let mut inactive = Definitions::default();
        for id in &ids {
            let old = id.mark.name.as_str();
            let new = match id.region.auto {
                None => with_suffix(id),
                Some(_) => loop {
                    let count = counts.entry(old).or_default();
                    *count += 1;
                    let numbered = format_smolstr!("{old}{AUTO_SEPARATOR}{count}");
                    if !taken.contains(&numbered) {
                        break numbered;
                    }
                },
            };
            change(id, &new);
            let known = if id.mark.kind == NameKind::Id { &mut active } else { &mut inactive };
            known.entry(old).or_default().push((id.element, new));
        }
        for link in &links {
            let old = link.mark.name.as_str();
            let candidates = active.get(old).or_else(|| inactive.get(old));
            if let Some(new) = new_target(link, candidates.map_or(&[], Vec::as_slice)) {
                change(link, &new);
            }
        }
        changes
    }

    /// In document order.
    fn names_in_regions(&self) -> Vec<Name<'_>> {
        fn region_at<'a>(open: &mut Vec<Region<'a>>, node: Node<'a>) -> Region<'a> {
            while open.pop_if(|region| region.end < Some(node)).is_some() {}
            open.last().cloned().unwrap_or_default()
        }
        let mut names = Vec::new();
        let mut open = Vec::new();
        for (at, slot) in self.slots.iter().enumerate() {
            let content = &parsed(slot).content;
            let mut transclusions = content.transclusions.iter().peekable();
            let mut enter_up_to = |open: &mut Vec<_>, last: u32| {
                while let Some((event, asked)) = transclusions.next_if(|(event, _)| *event <= last)
                {
                    let element = self.node(at, *event);
                    let inner = region_at(open, element).inner(element, asked);
                    open.push(inner);
                }
            };
            for (index, mark) in content.marks.iter().enumerate() {
                let is_checked_link = matches!(mark.kind, NameKind::Link | NameKind::SoftLink);
                if mark.event != NO_LINK && (mark.kind.is_id() || is_checked_link) {
                    enter_up_to(&mut open, mark.event);
                    let element = self.node(at, mark.event);
                    let region = region_at(&mut open, element);
                    names.push(Name { mark, index, element, region });
                }
            }
            enter_up_to(&mut open, u32::MAX);
        }
        names
    }
}

/// `candidates` are the elements whose id was what the link names. `None` leaves it as it is.
fn new_target(link: &Name<'_>, candidates: &[(Node<'_>, SmolStr)]) -> Option<SmolStr> {
    let first_within = |scope: Node<'_>| {
        let from = candidates.partition_point(|(element, _)| *element < scope);
        let (element, new) = candidates.get(from)?;
        scope.contains(*element).then(|| new.clone())
    };
    let old = &link.mark.name;
    match (link.region.link_scope, link.region.auto) {
        (LinkScope::User, _) => None,
        (LinkScope::Local, None) => Some(format_smolstr!("{old}{}", link.region.suffix)),
        (LinkScope::Local, Some(scope)) => {
            first_within(scope).or_else(|| Some(format_smolstr!("{old}{AUTO_SEPARATOR}local")))
        }
        (LinkScope::Near, _) if candidates.len() > 1 => {
            [link.element].into_iter().chain(link.element.ancestors()).find_map(first_within)
        }
        (LinkScope::Near | LinkScope::Global, _) => candidates.first().map(|(_, new)| new.clone()),
    }
}

/// The chunk as the parser made it.
fn parsed(slot: &Slot) -> &Arc<Chunk> {
    slot.chunk.content.fixup.as_ref().map_or(&slot.chunk, |fixup| &fixup.parsed)
}

fn renamed(parsed: &Arc<Chunk>, names: Vec<(usize, SmolStr)>) -> Arc<Chunk> {
    if names.is_empty() {
        return parsed.clone();
    }
    let old = &parsed.content;
    let mut content = old.clone();
    let mut by_element = FxHashMap::<u32, Vec<(&Mark, &str)>>::default();
    for (index, new) in &names {
        content.marks[*index].name = new.clone();
        let mark = &old.marks[*index];
        by_element.entry(mark.event).or_default().push((mark, new));
    }
    for (event, changes) in by_element {
        let event = &old.events[event as usize];
        if event.flags & flag::HAS_ATTRIBUTES == 0 {
            continue;
        }
        for record in &mut content.attributes[event.first_attribute as usize..] {
            let name = record.name.of(&old.data);
            let value = record.value.of(&old.data);
            let new_tokens = |tokens: &str, is_id: bool| {
                let new_token = |token| {
                    let mut changes = changes.iter();
                    let change =
                        changes.find(|(mark, _)| mark.kind.is_id() == is_id && mark.name == token);
                    change.map_or(token, |(_, new)| *new)
                };
                tokens.split_ascii_whitespace().map(new_token).collect::<Vec<_>>().join(" ")
            };
            let is_xlink =
                record.namespace == Namespace::XLink && namespace::split(name).1 == "href";
            let new = match name {
                "xml:id" | "id" => Some(new_tokens(value, true)),
                _ if LINK_ATTRIBUTES.contains(&name) => Some(new_tokens(value, false)),
                _ if is_xlink => {
                    value.strip_prefix('#').map(|id| format!("#{}", new_tokens(id, false)))
                }
                _ => None,
            };
            if let Some(new) = new {
                record.value = Span::new(content.data.len(), content.data.len() + new.len());
                content.data.push_str(&new);
            }
            if record.last {
                break;
            }
        }
    }
    content.fixup = Some(Box::new(Fixup { parsed: parsed.clone(), names }));
    Arc::new(Chunk { entry: parsed.entry.clone(), exit_state: parsed.exit_state.clone(), content })
}
