//! Schematron, and through it XPath.

#![no_main]

const OTHERS: &[(&str, &str)] = &[(
    "book.xml",
    "<?xml-model href='a.sch'?><a b='1' xml:id='x'>x<b>2</b><!--c--><c><b/></c></a>",
)];

libfuzzer_sys::fuzz_target!(|input: &[u8]| docbook_ls_fuzz::exercise(
    "a.sch", input, "book.xml", OTHERS
));
