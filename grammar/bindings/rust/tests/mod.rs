mod corpus;
mod cursor;
mod robustness;
mod spans;

/// The text without its `$0`, and the offset of that.
fn caret(fixture: &str) -> (String, usize) {
    (fixture.replace("$0", ""), fixture.find("$0").expect("a fixture has a `$0`"))
}
