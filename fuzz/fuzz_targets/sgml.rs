#![no_main]

const MAIN: &str =
    "<!doctype linuxdoc system [<!entity text system 'text.sgml'><!entity % off 'IGNORE'>]>&text;";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // With a DOCTYPE of its own it is a main file; else it is LinuxDoc content.
    let main = if input.starts_with(b"<!") { "text.sgml" } else { "book.sgml" };
    docbook_ls_fuzz::exercise("text.sgml", input, main, &[("book.sgml", MAIN)]);
});
