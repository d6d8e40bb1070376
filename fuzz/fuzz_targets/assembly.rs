//! A DocBook assembly.

#![no_main]

const OTHERS: &[(&str, &str)] = &[(
    "a.xml",
    "<topic xmlns='http://docbook.org/ns/docbook' version='5.2' xml:id='t'>\
    <title>T</title><para os='a'><xref linkend='t'/></para></topic>",
)];

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "book.xml", input, "book.xml", OTHERS
));
