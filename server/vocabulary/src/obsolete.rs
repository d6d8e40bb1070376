//! The elements that later DocBook versions dropped.

/// An element, the version that dropped it, and what took its place. `ulink` and the `…info`
/// wrappers are left out: DocBook 4 has no other way to say the same, so a hint could not be
/// followed.
pub const DROPPED: [(&str, u8, &str); 25] = [
    ("artheader", 4, "articleinfo"),
    ("bookbiblio", 4, "bookinfo"),
    ("comment", 4, "remark"),
    ("docinfo", 4, "chapterinfo"),
    ("interfacedefinition", 4, "phrase"),
    ("seriesinfo", 4, "biblioset"),
    ("action", 5, "phrase"),
    ("authorblurb", 5, "personblurb"),
    ("beginpage", 5, "anchor"),
    ("graphic", 5, "mediaobject"),
    ("graphicco", 5, "imageobjectco"),
    ("highlights", 5, "abstract"),
    ("inlinegraphic", 5, "inlinemediaobject"),
    ("interface", 5, "guilabel"),
    ("invpartnumber", 5, "biblioid"),
    ("isbn", 5, "biblioid"),
    ("issn", 5, "biblioid"),
    ("lot", 5, "toc"),
    ("medialabel", 5, "citetitle"),
    ("modespec", 5, "olink"),
    ("pubsnumber", 5, "biblioid"),
    ("screeninfo", 5, "textobject"),
    ("structfield", 5, "varname"),
    ("structname", 5, "type"),
    ("tocchap", 5, "tocentry"),
];

#[inline]
pub fn is_obsolete(name: &str) -> bool {
    // For each first byte, a bit for the length of each name that starts with it.
    const LENGTHS: [u32; 256] = {
        let mut lengths = [0; 256];
        let mut at = 0;
        while at < DROPPED.len() {
            lengths[DROPPED[at].0.as_bytes()[0] as usize] |= 1 << DROPPED[at].0.len();
            at += 1;
        }
        lengths
    };
    let may_be = name
        .bytes()
        .next()
        .is_some_and(|first| LENGTHS[usize::from(first)] >> (name.len() % 32) & 1 == 1);
    may_be && DROPPED.iter().any(|(dropped, ..)| *dropped == name)
}
