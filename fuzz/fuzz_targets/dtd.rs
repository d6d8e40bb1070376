#![no_main]

const MAIN: &str = "<!DOCTYPE a SYSTEM 'a.dtd'><a b='c'>&e;<b></b> x <c></c></a>";

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "a.dtd",
    input,
    "book.xml",
    &[("book.xml", MAIN)]
));
