//! Where package managers install catalogs and schemas.

use std::path::{Path, PathBuf};

use files::{Disk, EntryKind};
use markup::Syntax;

/// Those of Linux; the BSDs and Homebrew; Homebrew, twice; MacPorts; and pkgsrc, twice.
const PREFIXES: [&str; 8] = [
    "/",
    "/usr",
    "/usr/local",
    "/opt/homebrew",
    "/home/linuxbrew/.linuxbrew",
    "/opt/local",
    "/usr/pkg",
    "/opt/pkg",
];
const SCHEMA_FOLDERS: [&str; 6] =
    ["etc/xml", "etc/sgml", "share/xml", "share/sgml", "share/linuxdoc-tools", "lib/sgml"];

/// Each package has a folder of its own here, and profiles link to those.
const NIX_STORE: &str = "/nix/store";
const NIX_SCHEMA_FOLDERS: [&str; 4] = ["xml", "sgml", "share/xml", "share/sgml"];
const NIX_SYSTEM_PROFILES: [&str; 2] = ["/run/current-system/sw", "/nix/var/nix/profiles/default"];

/// Whether a path, with its links resolved, is in a folder of installed schemas.
pub(crate) fn holds_schemas(real: &Path) -> bool {
    let is_in = |rest: &Path, folders: &[&str]| folders.iter().any(|name| rest.starts_with(name));
    if let Ok(in_store) = real.strip_prefix(NIX_STORE) {
        return is_in(&in_store.iter().skip(1).collect::<PathBuf>(), &NIX_SCHEMA_FOLDERS);
    }
    let is_homebrew_docbook = |rest: &Path| {
        let formula = rest.strip_prefix("Cellar").ok().and_then(|rest| rest.iter().next());
        formula.is_some_and(|name| name.to_string_lossy().starts_with("docbook"))
    };
    let mut in_prefixes = PREFIXES.iter().filter_map(|prefix| real.strip_prefix(prefix).ok());
    in_prefixes.any(|rest| is_in(rest, &SCHEMA_FOLDERS) || is_homebrew_docbook(rest))
}

/// The installed catalogs that lead to all others.
pub(crate) fn catalogs(disk: &dyn Disk, syntax: Syntax) -> Vec<PathBuf> {
    let (names, nix_folders, nix_name) = match syntax {
        Syntax::Xml => {
            (["etc/xml/catalog", "share/xml/catalog"], ["xml/dtd", "share/xml"], "catalog.xml")
        }
        Syntax::Sgml => {
            (["etc/sgml/catalog", "share/sgml/catalog"], ["sgml/dtd", "share/sgml"], "docbook.cat")
        }
    };
    let central = PREFIXES.iter().flat_map(|prefix| names.map(|name| Path::new(prefix).join(name)));
    // Nix has no central catalog.
    let own_profile = std::env::home_dir().map(|home| home.join(".nix-profile"));
    let of_nix = own_profile
        .into_iter()
        .chain(NIX_SYSTEM_PROFILES.map(PathBuf::from))
        .flat_map(|profile| nix_folders.map(|folder| profile.join(folder)))
        .flat_map(|folder| disk.list(&folder))
        .map(|(package, _)| package.join(nix_name));
    let is_file = |path: &PathBuf| disk.stamp(path).is_some_and(|it| it.kind == EntryKind::File);
    central.chain(of_nix).filter(is_file).collect()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn each_package_manager_s_catalog_is_found() {
        let installed = [
            "/etc/xml/catalog",
            "/usr/local/etc/xml/catalog",
            "/opt/local/etc/xml/catalog",
            "/usr/pkg/share/xml/catalog",
            "/run/current-system/sw/xml/dtd/docbook/catalog.xml",
        ];
        let disk = files::MemoryDisk::default();
        installed.iter().for_each(|path| disk.write(path, ""));
        disk.write("/opt/homebrew/etc/sgml/catalog", "");
        assert_eq!(catalogs(&disk, Syntax::Xml), installed.map(PathBuf::from));
        assert_eq!(catalogs(&disk, Syntax::Sgml), [Path::new("/opt/homebrew/etc/sgml/catalog")]);
    }

    #[test]
    fn only_a_package_manager_s_schemas_may_be_read() {
        for (path, expected) in [
            ("/usr/pkg/share/sgml/docbook/a.dtd", true),
            ("/opt/homebrew/Cellar/docbook/5.1/docbook/xml/a.dtd", true),
            ("/nix/store/abc-docbook-xml-4.5/xml/dtd/a.dtd", true),
            ("/opt/homebrew/Cellar/other/1/a.xml", false),
            ("/nix/store/abc-settings/a.xml", false),
            ("/usr/pkg/etc/a.xml", false),
        ] {
            assert_eq!(holds_schemas(Path::new(path)), expected, "{path}");
        }
    }
}
