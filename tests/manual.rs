//! The manual lists every diagnostic code, setting and command, and no others.

use std::collections::BTreeSet;
use std::process::Command;

/// The first two cells of each table row that starts with code.
fn rows(page: &str) -> Vec<(String, String)> {
    let text =
        std::fs::read_to_string(format!("{}/docs/{page}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let cells = |line: &str| {
        let mut cells = line.strip_prefix("| `")?.split(" | ");
        Some((cells.next()?.trim_end_matches('`').to_owned(), cells.next()?.to_owned()))
    };
    text.lines().filter_map(cells).collect()
}

#[test]
fn every_code_is_listed_with_its_severity() {
    let codes = markup::Code::ALL
        .iter()
        .map(|code| (code.name().to_owned(), code.severity().name().to_owned()));
    assert_eq!(BTreeSet::from_iter(rows("diagnostics.md")), codes.collect());
}

#[test]
fn every_setting_is_listed() {
    let listed: Vec<_> = rows("configuration.md").into_iter().map(|(setting, _)| setting).collect();
    assert_eq!(listed, book::config::Config::SETTINGS);
}

#[test]
fn every_command_is_listed() {
    let help = Command::new(env!("CARGO_BIN_EXE_docbook-ls")).arg("-h").output().unwrap().stdout;
    let help = String::from_utf8(help).unwrap();
    let lines =
        help.split_once("Commands:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
    let listed: Vec<_> = rows("command-line.md").into_iter().map(|(usage, _)| usage).collect();
    for command in
        lines.filter_map(|line| line.split_whitespace().next()).filter(|&command| command != "help")
    {
        assert!(listed.iter().any(|usage| usage.split(' ').next() == Some(command)), "{command}");
    }
}
