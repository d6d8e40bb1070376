//! The layers of `docs/architecture.md` hold. The sources are read as text, in rustfmt's layout.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const MAX_MODULES_IN_BOOK: usize = 12;

/// Each module or crate, and those that it uses.
type Graph = BTreeMap<String, BTreeSet<String>>;

fn server() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("server")
}

fn root_file(name: &str) -> PathBuf {
    server().join(name).join(if name == "cli" { "main.rs" } else { "src/lib.rs" })
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// A source without its comments, and without the top-level items that only tests have.
fn shipped(source: &str) -> String {
    let mut code = String::new();
    let mut lines = source.lines();
    while let Some(line) = lines.next() {
        if line == "#[cfg(test)]" {
            lines.find(|line| *line == "}" || (line.ends_with(';') && !line.starts_with(' ')));
        } else {
            let is_comment = line.trim_start().starts_with("//");
            code += if is_comment { "" } else { line.split(" // ").next().unwrap_or(line) };
            code += "\n";
        }
    }
    code
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The modules that have files of their own.
fn declared_modules(code: &str) -> Vec<&str> {
    let declarations = code.lines().filter_map(|line| line.strip_suffix(';')?.split_once("mod "));
    declarations
        .filter(|(before, _)| before.is_empty() || before.starts_with("pub"))
        .map(|(_, name)| name)
        .collect()
}

/// The first name of each path after `prefix`: `a` and `d` for `crate::{a::{b, c}, d}`.
fn names_after<'a>(prefix: &str, code: &'a str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for path in code.split(prefix).skip(1) {
        let Some(group) = path.strip_prefix('{') else {
            names.extend(words(path).next());
            continue;
        };
        let mut depth = 0;
        for item in group.split(';').next().unwrap_or(group).split(',') {
            if depth == 0 {
                names.extend(words(item).next());
            }
            depth = (depth + item.matches('{').count()).saturating_sub(item.matches('}').count());
        }
    }
    names
}

/// The names that a module and its submodules take from the crate's root, which is `depth` above.
fn imports(folder: &Path, module: &str, depth: usize) -> Vec<String> {
    let own_folder = folder.join(module);
    let file = own_folder.with_extension("rs");
    let code = shipped(&read(&if file.exists() { file } else { own_folder.join("mod.rs") }));
    let paths = [names_after("crate::", &code), names_after(&"super::".repeat(depth), &code)];
    let inner = declared_modules(&code).into_iter();
    let inner = inner.flat_map(|inner| imports(&own_folder, inner, depth + 1));
    paths.concat().into_iter().map(String::from).chain(inner).collect()
}

fn module_graph(name: &str) -> Graph {
    let root = root_file(name);
    let code = shipped(&read(&root));
    let modules = declared_modules(&code);
    // A name that the root re-exports counts as the module that it comes from.
    let mut homes: BTreeMap<_, _> = modules.iter().map(|&module| (module, module)).collect();
    for statement in code.split("use ").skip(1).filter_map(|rest| rest.split(';').next()) {
        let mut path = words(statement).skip_while(|&word| word == "crate");
        if let Some(module) = path.next().filter(|first| modules.contains(first)) {
            homes.extend(path.filter(|name| !modules.contains(name)).map(|name| (name, module)));
        }
    }
    let used_by = |module: &str| {
        let names = imports(root.parent().unwrap(), module, 1);
        let used = names.iter().filter_map(|name| homes.get(name.as_str()));
        used.filter(|&&home| home != module).map(ToString::to_string).collect()
    };
    modules.iter().map(|module| (module.to_string(), used_by(module))).collect()
}

/// The first circle that a depth-first search meets, as in `a -> b -> a`.
fn find_circle(graph: &Graph) -> Option<String> {
    fn visit<'a>(graph: &'a Graph, node: &'a str, path: &[&'a str]) -> Option<String> {
        let longer = [path, &[node]].concat();
        match path.iter().position(|&earlier| earlier == node) {
            Some(start) => Some(longer[start..].join(" -> ")),
            None => graph.get(node)?.iter().find_map(|next| visit(graph, next, &longer)),
        }
    }
    graph.keys().find_map(|node| visit(graph, node, &[]))
}

/// The crates under `server/` that one needs, directly or not, apart from its tests.
fn dependencies(name: &str) -> BTreeSet<String> {
    let manifest = read(&server().join(name).join("Cargo.toml"));
    let tables = manifest.split("\n[").filter(|table| !table.starts_with("dev-dependencies"));
    let keys = tables.flat_map(str::lines).filter_map(|line| line.split(['.', ' ']).next());
    let own = keys.filter(|key| root_file(key).is_file());
    own.flat_map(|key| dependencies(key).into_iter().chain([key.to_owned()])).collect()
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut circles = Vec::new();
    for entry in fs::read_dir(server()).unwrap().flatten().filter(|entry| entry.path().is_dir()) {
        let name = entry.file_name().into_string().unwrap();
        circles.extend(find_circle(&module_graph(&name)).map(|circle| format!("{name}: {circle}")));
    }
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn book_has_at_most_a_dozen_modules() {
    let graph = module_graph("book");
    assert!(graph["incremental"].contains("parse"), "{graph:#?}");
    assert!(graph.len() <= MAX_MODULES_IN_BOOK, "{:?}", graph.keys());
}

#[test]
fn ide_does_not_depend_on_render() {
    assert!(dependencies("lsp").contains("render"));
    assert!(!dependencies("ide").contains("render"));
}

#[test]
fn translating_and_converting_know_no_other_feature() {
    for name in ["translate", "convert"] {
        let used = dependencies(name);
        assert!(used.contains("book"), "{used:?}");
        let features = ["ide", "assists", "format", "proofread", "render", "convert", "translate"];
        assert_eq!(features.iter().find(|&&feature| used.contains(feature)), None);
    }
}

#[test]
fn a_circle_is_found_and_a_diamond_is_none() {
    let circle = |edges: &[(&str, &str)]| {
        let node = |&(from, to): &(&str, &str)| (from.into(), words(to).map(Into::into).collect());
        find_circle(&edges.iter().map(node).collect())
    };
    assert_eq!(circle(&[("a", "b c"), ("b", "d"), ("c", "d")]), None);
    assert_eq!(
        circle(&[("a", "b"), ("b", "c"), ("c", "d"), ("d", "b")]).unwrap(),
        "b -> c -> d -> b"
    );
}

#[test]
fn comments_and_tests_import_nothing() {
    let code = shipped(
        "//! See crate::x.\nuse crate::{a::{x, y}, b};\n#[cfg(test)]\nmod x;\npub mod own;\n\
         #[cfg(test)]\nmod tests {\n    use crate::x;\n}\nfn f() { crate::c::x() } // crate::x",
    );
    assert_eq!(names_after("crate::", &code), ["a", "b", "c"]);
    assert_eq!(declared_modules(&code), ["own"]);
}
