#![no_main]

const MAIN: &str = "<a os='x;y'><b/></a>";

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "docbook-ls.toml",
    input,
    "book.xml",
    &[("book.xml", MAIN)]
));
