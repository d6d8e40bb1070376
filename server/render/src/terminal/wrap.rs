//! Filling a paragraph's lines.

use super::{Glyph, Text, indented, lines, width};

/// East Asian punctuation that may not start a line, and that may not end one.
const CLOSING: &str = "、。，．：；？！）」』】〉》〕ー々・”’,.;:?!)]";
const OPENING: &str = "（「『【〈《〔“‘([";

fn is_hangul(character: char) -> bool {
    ('가'..='힣').contains(&character)
}

/// Chinese and Japanese have no spaces, and may break beside any of their wide characters.
fn may_break_between(before: Glyph, after: Glyph) -> bool {
    if before.character.is_ascii() && after.character.is_ascii() {
        return before.character == ' ';
    }
    let is_ideographic = |glyph: Glyph| glyph.width() == 2 && !is_hangul(glyph.character);
    let is_bound = CLOSING.contains(after.character)
        || OPENING.contains(before.character)
        || after.character == ' '
        || after.width() == 0;
    before.character == ' ' || ((is_ideographic(before) || is_ideographic(after)) && !is_bound)
}

fn trim_end(mut text: &[Glyph]) -> &[Glyph] {
    while let [rest @ .., Glyph { character: ' ', .. }] = text {
        text = rest;
    }
    text
}

/// The stretches that stay together, each with the space after it.
fn words(line: &[Glyph]) -> impl Iterator<Item = &[Glyph]> {
    line.chunk_by(|&before, &after| !may_break_between(before, after))
}

pub(super) fn widest_word(text: &[Glyph]) -> usize {
    lines(text).flat_map(words).map(|word| width(trim_end(word))).max().unwrap_or(0)
}

/// A word that is wider than the room stays whole.
pub(super) fn fill(text: &[Glyph], room: usize, hang: usize) -> Vec<Text> {
    let mut filled: Vec<Text> = Vec::new();
    for line in lines(text) {
        let mut current = Text::new();
        let mut used = 0;
        let margin = |filled: &[Text]| if filled.is_empty() { 0 } else { hang };
        for word in words(line) {
            let overflows = margin(&filled) + used + width(trim_end(word)) > room;
            if overflows && !current.is_empty() {
                filled.push(indented(margin(&filled), trim_end(&current)));
                current.clear();
                used = 0;
            }
            current.extend(word);
            used += width(word);
        }
        filled.push(indented(margin(&filled), trim_end(&current)));
    }
    filled
}
