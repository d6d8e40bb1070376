#![no_main]

const MAIN: &str = "<?xml-model href='a.rnc'?><a b='1'>x<b>2</b><c/></a>";

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "a.rnc",
    input,
    "book.xml",
    &[("book.xml", MAIN)]
));
