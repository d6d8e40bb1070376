//! An XPointer, which the includer takes from an entity.

#![no_main]

const OTHERS: &[(&str, &str)] = &[
    (
        "book.xml",
        "<!DOCTYPE a [<!ENTITY % p SYSTEM 'pointer.ent'>%p;]>\
    <a xmlns:xi='http://www.w3.org/2001/XInclude'><xi:include href='b.xml' xpointer='&p;'/></a>",
    ),
    ("b.xml", "<a b='1' xml:id='x'>x<b>2</b><!--c--><c><b/></c></a>"),
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "pointer.ent",
    input,
    "book.xml",
    OTHERS
));
