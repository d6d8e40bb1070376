#![no_main]

const MAIN: &str = "<!DOCTYPE a PUBLIC '-//A//DTD A//EN' 'http://example.org/a.dtd'><a/>";

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "catalog",
    input,
    "book.xml",
    &[("book.xml", MAIN), ("a.dtd", "<!ELEMENT a EMPTY>")]
));
