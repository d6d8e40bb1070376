//! Short references: strings that stand for entities inside certain elements (ISO 8879, clauses
//! 11.5 and 11.6).

use markup::sgml::line_end_length;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// How a delimiter writes the start of a line. Its end is `\n`, and `B` is one or more blanks.
pub(super) const RECORD_START: char = '\u{2}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MapId(u16);

impl MapId {
    /// `#EMPTY`, the map of a document's start.
    pub const EMPTY: MapId = MapId(u16::MAX);
}

#[derive(Clone, Debug, Default)]
pub(super) struct Map {
    pub name: SmolStr,
    /// Indices of delimiters, and the names of their entities.
    pub entries: Vec<(usize, SmolStr)>,
}

#[derive(Clone, Debug)]
struct ByteSet([bool; 256]);

impl Default for ByteSet {
    fn default() -> ByteSet {
        ByteSet([false; 256])
    }
}

#[derive(Clone, Debug, Default)]
pub struct ShortReferences {
    /// The delimiters of all maps. The longest is recognised whether or not the current map has it.
    pub(super) delimiters: Vec<String>,
    pub(super) maps: Vec<Map>,
    /// By element name.
    pub(super) used: FxHashMap<SmolStr, MapId>,
    /// The ASCII characters that may start a delimiter.
    starters: ByteSet,
    /// The indices of the delimiters that start with [`RECORD_START`].
    at_line_start: Vec<usize>,
    /// Those of the others, each with a byte that it may start with.
    within_line: Vec<(u8, usize)>,
    single_blank: bool,
}

impl ShortReferences {
    pub fn is_empty(&self) -> bool {
        self.delimiters.is_empty()
    }

    /// The map that an element switches to. Without one it keeps its parent's.
    pub fn map_of(&self, element: &str) -> Option<MapId> {
        self.used.get(element).copied()
    }

    /// `name` is in lower case.
    pub fn map_named(&self, name: &str) -> Option<MapId> {
        let index = self.maps.iter().position(|map| map.name == name);
        if name == "#empty" { Some(MapId::EMPTY) } else { index.map(|index| MapId(index as u16)) }
    }

    pub(super) fn name(&self, map: MapId) -> &str {
        self.maps.get(usize::from(map.0)).map_or("#empty", |map| &map.name)
    }

    pub(super) fn intern_map(&mut self, name: &str) -> MapId {
        self.map_named(name).unwrap_or_else(|| {
            self.maps.push(Map { name: name.into(), entries: Vec::new() });
            MapId((self.maps.len() - 1) as u16)
        })
    }

    pub(super) fn add(&mut self, map: MapId, delimiter: &str, entity: SmolStr) {
        let index = self
            .delimiters
            .iter()
            .position(|known| known == delimiter)
            .unwrap_or(self.delimiters.len());
        if index == self.delimiters.len() {
            self.delimiters.push(delimiter.to_owned());
            self.single_blank |= matches!(delimiter, " " | "B");
            self.index_by_start(delimiter, index);
        }
        if let Some(map) = self.maps.get_mut(usize::from(map.0)) {
            map.entries.push((index, entity));
        }
    }

    fn index_by_start(&mut self, delimiter: &str, index: usize) {
        let starters = match delimiter.as_bytes() {
            _ if delimiter.starts_with(RECORD_START) => return self.at_line_start.push(index),
            [b'B', ..] => b" \t".as_slice(),
            [b'\n', ..] => b"\n\r",
            other => other.get(..1).unwrap_or_default(),
        };
        for &byte in starters {
            self.starters.0[usize::from(byte)] = byte.is_ascii();
            self.within_line.push((byte, index));
        }
    }

    /// Whether a delimiter may start with this byte, in the middle of a line.
    #[inline]
    pub fn may_start(&self, byte: u8) -> bool {
        self.starters.0[usize::from(byte)]
    }

    /// Whether one space alone is a delimiter.
    #[inline]
    pub fn has_single_blank(&self) -> bool {
        self.single_blank
    }

    /// The longest delimiter at `at`: its end, and the entity that `map` gives it.
    pub fn recognise(
        &self,
        map: MapId,
        text: &str,
        at: usize,
        line_start: bool,
    ) -> Option<(usize, Option<&SmolStr>)> {
        let match_of = |index: usize| {
            let delimiter = &self.delimiters[index];
            let pattern = delimiter.strip_prefix(RECORD_START).unwrap_or(delimiter);
            Some((match_end(pattern, text, at)?, delimiter.len(), index))
        };
        // A line's start comes before its first character, so only a delimiter with it can match
        // there.
        let (end, _, index) = if line_start {
            self.at_line_start.iter().filter_map(|&index| match_of(index)).max()?
        } else {
            let next = text.as_bytes().get(at)?;
            let candidates = self.within_line.iter().filter(|(first, _)| first == next);
            candidates.filter_map(|&(_, index)| match_of(index)).max()?
        };
        let entries = self.maps.get(usize::from(map.0)).map_or(&[][..], |map| &map.entries);
        Some((
            end,
            entries.iter().find(|(delimiter, _)| *delimiter == index).map(|(_, entity)| entity),
        ))
    }
}

fn match_end(pattern: &str, text: &str, mut at: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let pattern = pattern.as_bytes();
    for (index, &wanted) in pattern.iter().enumerate() {
        let blanks = || bytes[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let length = match wanted {
            b'B' if pattern.get(index + 1) == Some(&b'B') => {
                usize::from(matches!(bytes.get(at), Some(b' ' | b'\t')))
            }
            b'B' => blanks(),
            b'\n' => line_end_length(text, at),
            _ => usize::from(bytes.get(at) == Some(&wanted)),
        };
        if length == 0 {
            return None;
        }
        at += length;
    }
    Some(at)
}
