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
            let first = [delimiter.bytes().next().unwrap_or(0)];
            let starters = if first == *b"B" { b" \t".as_slice() } else { &first };
            for &byte in starters {
                self.starters.0[usize::from(byte)] = byte.is_ascii();
            }
        }
        if let Some(map) = self.maps.get_mut(usize::from(map.0)) {
            map.entries.push((index, entity));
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
        // A line's start comes before its first character, so only a delimiter with it can match
        // there.
        let next = *text.as_bytes().get(at).unwrap_or(&0);
        let may_match = |(_, delimiter): &(usize, &String)| match delimiter.bytes().next() {
            Some(first) if char::from(first) == RECORD_START => line_start,
            Some(b'B' | b'\n') | None => !line_start,
            Some(first) => !line_start && first == next,
        };
        let candidates = self.delimiters.iter().enumerate().filter(may_match);
        let matches = candidates.filter_map(|(index, delimiter)| {
            let end =
                match_end(delimiter.strip_prefix(RECORD_START).unwrap_or(delimiter), text, at)?;
            Some((end, delimiter.len(), index))
        });
        let (end, _, index) = matches.max()?;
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
