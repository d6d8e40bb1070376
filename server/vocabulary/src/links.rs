//! What links, and what it may lead to.

/// The attributes of DocBook that name ids.
pub const LINK_ATTRIBUTES: [&str; 7] =
    ["linkend", "linkends", "endterm", "zone", "startref", "otherterm", "arearefs"];

/// A linking element, its attribute, and the elements that it may lead to.
pub const LINK_TARGETS: [(&str, &str, &[&str]); 11] = [
    ("footnoteref", "linkend", &["footnote"]),
    ("glossterm", "linkend", &["glossentry"]),
    ("firstterm", "linkend", &["glossentry"]),
    ("glosssee", "otherterm", &["glossentry"]),
    ("glossseealso", "otherterm", &["glossentry"]),
    ("callout", "arearefs", &["co", "area", "areaset", "coref"]),
    ("coref", "linkend", &["co"]),
    ("biblioref", "linkend", &["biblioentry", "bibliomixed"]),
    ("synopfragmentref", "linkend", &["synopfragment"]),
    ("constraint", "linkend", &["constraintdef"]),
    ("productionrecap", "linkend", &["production"]),
];

/// The `xlink:role` that makes any DocBook 5 element an olink, to `document#id`.
pub const OLINK_ROLE: &str = "http://docbook.org/xlink/role/olink";
