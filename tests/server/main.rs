//! The language server, end to end.

mod choices;
mod diagnostics;
mod disk;
mod editing;
mod faults;
mod log;
mod navigation;
mod parts;
mod pasting;
mod preview;
mod protocol_docs;
mod rough_client;
mod soak;
mod translations;
mod writing;

const BOOK: &str = r#"<!DOCTYPE book $DOCTYPE [
<!ENTITY product "Kiln">
<!ENTITY one SYSTEM "one.xml">
<!ENTITY two SYSTEM "parts/two.xml">
]>
<book><title>&product;</title>&one;&two;</book>
//- one.xml
<chapter id="one"><title>One</title>
<para>é😀 See <xref linkend="two"/> on &product;.</para>
</chapter>
//- parts/two.xml
<chapter id="two"><title>Two</title>
<para>Back to <xref linkend="one"/>.</para>
</chapter>"#;

const NONE: [&str; 0] = [];
