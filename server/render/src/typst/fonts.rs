//! Scripts that no font has, for which Typst draws boxes and says nothing.

use std::collections::BTreeSet;

use icu_properties::props::Script;
use icu_properties::{CodePointMapData, PropertyNamesLong};

/// The fonts within Typst have these.
const BUILT_IN: [Script; 7] = [
    Script::Common,
    Script::Inherited,
    Script::Unknown,
    Script::Latin,
    Script::Greek,
    Script::Cyrillic,
    Script::Hebrew,
];

const EMOJI: std::ops::RangeInclusive<char> = '\u{1F300}'..='\u{1FAFF}';

fn script_name(character: char) -> Option<&'static str> {
    let script = CodePointMapData::<Script>::new().get(character);
    match script {
        _ if EMOJI.contains(&character) => Some("emoji"),
        _ if BUILT_IN.contains(&script) => None,
        Script::Han => Some("Chinese (Han)"),
        _ => PropertyNamesLong::<Script>::new().get(script),
    }
}

/// The fonts are read only if the text needs more than Typst's own.
pub(super) fn warnings(text: &str) -> Vec<String> {
    let mut lacking: BTreeSet<_> = text.chars().filter(|c| !c.is_ascii()).collect();
    lacking.retain(|&character| script_name(character).is_some());
    if lacking.is_empty() {
        return Vec::new();
    }
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    let folders = std::env::var_os("TYPST_FONT_PATHS").unwrap_or_default();
    std::env::split_paths(&folders).for_each(|folder| fonts.load_fonts_dir(folder));
    for face in fonts.faces() {
        fonts.with_face_data(face.id, |data, index| {
            if let Ok(face) = ttf_parser::Face::parse(data, index) {
                lacking.retain(|&character| face.glyph_index(character).is_none());
            }
        });
    }
    describe(&lacking)
}

fn describe(lacking: &BTreeSet<char>) -> Vec<String> {
    let mut scripts = BTreeSet::new();
    let examples = lacking.iter().filter_map(|&example| Some((script_name(example)?, example)));
    let warning = |(script, example)| {
        format!(
            "no font has {script} characters such as “{example}”, so Typst will draw boxes; \
             install one, such as Noto's, or name its folder in TYPST_FONT_PATHS"
        )
    };
    examples.filter(|(script, _)| scripts.insert(*script)).map(warning).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_script_without_a_font_is_named_once() {
        let warnings = describe(&"é中文한".chars().collect());
        let scripts: Vec<_> =
            warnings.iter().map(|text| text.split(" characters").next()).collect();
        assert_eq!(scripts, [Some("no font has Chinese (Han)"), Some("no font has Hangul")]);
    }
}
