//! A file of entities that two documents share, and for which a template stands in.

#![no_main]

const OTHERS: &[(&str, &str)] = &[
    (
        "book.xml",
        "<!DOCTYPE a [<!ENTITY % a SYSTEM 'a.ent'>%a;]>\
    <a xmlns:xi='http://www.w3.org/2001/XInclude' b='&e;'>&e;<xi:include href='b.xml'/></a>",
    ),
    (
        "b.xml",
        "<!DOCTYPE b [<!ENTITY % a SYSTEM 'a.ent'>%a;<!ENTITY g '&f;'>]><b c='&g;'>&e;&g;</b>",
    ),
    (".git/HEAD", ""),
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "a.ent.in", input, "book.xml", OTHERS
));
