//! Compiles the generated parser and its scanner.

fn main() {
    let files = ["src/parser.c", "src/scanner.c"];
    cc::Build::new()
        .std("c11")
        .include("src")
        .files(files)
        .flag_if_supported("-utf-8")
        .compile("tree-sitter-docbook");
    for file in files {
        println!("cargo::rerun-if-changed={file}");
    }
}
