#![no_main]

const OTHERS: &[(&str, &str)] = &[
    ("a.xml", "<a id='x'>&e;<b/></a>"),
    ("a.dtd", "<!ELEMENT a (#PCDATA|b)*><!ELEMENT b EMPTY><!ENTITY e SYSTEM 'a.xml'>"),
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "book.xml", input, "book.xml", OTHERS
));
