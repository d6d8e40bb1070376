//! What a stranger's document may not read.

use docbook_ls_book::fixture::Fixture;

use crate::codes;

/// Whether the document gets to read `/secret/key.xml`.
fn reads(system: &str, more: &str, allowed: &[&str]) -> bool {
    let text = format!(
        "<!DOCTYPE para $DOCTYPE [<!ENTITY e PUBLIC 'E' '{system}'>]><para>&e;</para>\n{more}"
    );
    let mut fixture = Fixture::with_options(&text, |options| {
        options.allowed = allowed.iter().map(Into::into).collect()
    });
    fixture.disk.write("/secret/key.xml", "hidden");
    fixture.sync();
    let read = fixture.book().expand().contains("hidden");
    assert!(
        read || codes(&fixture).iter().any(|code| code.ends_with("-file")),
        "{}",
        fixture.diagnostics()
    );
    read
}

#[test]
fn files_outside_the_repository_need_the_users_word() {
    for system in
        ["/secret/key.xml", "../secret/key.xml", "file:///secret/key.xml", "%2E%2E/secret/key.xml"]
    {
        assert!(!reads(system, "", &[]), "{system}");
        assert!(reads(system, "", &["/secret"]), "{system}");
    }
}

#[test]
fn the_project_cannot_widen_that() {
    assert!(!reads("none", "//- catalog\nOVERRIDE YES PUBLIC 'E' /secret/key.xml", &[]));
    assert!(!reads(
        "none",
        "//- own.cat\nOVERRIDE YES PUBLIC 'E' /secret/key.xml\n//- docbook-ls.toml\ncatalogs = 'own.cat'",
        &[]
    ));
}

#[test]
fn a_refusal_names_the_setting_and_a_url_is_not_fetched() {
    let mut fixture = Fixture::new(
        "<!DOCTYPE para $DOCTYPE [<!ENTITY a SYSTEM '/secret/a'><!ENTITY b SYSTEM 'http://example.org/b'>]><para>&a;&b;</para>",
    );
    fixture.disk.write("/secret/a", "");
    fixture.sync();
    let said = fixture.diagnostics();
    assert!(
        said.contains("`--allow`")
            && said.contains("`allowedFolders`")
            && said.contains("is not fetched"),
        "{said}"
    );
}

#[test]
fn outside_a_repository_a_relative_path_may_name_markup_alone() {
    for (name, allowed) in [("names.ent", true), ("id_rsa", false)] {
        let mut fixture = Fixture::new(&format!(
            "<!DOCTYPE para $DOCTYPE [<!ENTITY e SYSTEM '../common/{name}'>]><para>&e;</para>"
        ));
        fixture.disk.remove(Fixture::path(".git/HEAD"));
        fixture.disk.write(format!("/common/{name}"), "text");
        fixture.workspace.set_options(fixture.workspace.options().clone());
        fixture.sync();
        assert_eq!(fixture.diagnostics().is_empty(), allowed, "{name}");
    }
}

#[cfg(unix)]
#[test]
fn links_out_of_the_project_and_devices_are_refused() {
    use docbook_ls_book::{Options, RealDisk, Workspace};
    let folder = tempfile::tempdir().unwrap();
    let project = folder.path().join("project");
    std::fs::create_dir_all(project.join(".git")).unwrap();
    std::fs::write(folder.path().join("key.xml"), "hidden").unwrap();
    std::os::unix::fs::symlink("../key.xml", project.join("link.xml")).unwrap();
    std::os::unix::fs::symlink("..", project.join("up")).unwrap();
    assert!(
        std::process::Command::new("mkfifo")
            .arg(project.join("pipe.xml"))
            .status()
            .unwrap()
            .success()
    );
    for name in ["link.xml", "up/key.xml", "pipe.xml"] {
        std::fs::write(
            project.join("a.xml"),
            format!("<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e SYSTEM '{name}'>]><a>&e;</a>"),
        )
        .unwrap();
        let workspace = Workspace::new(std::sync::Arc::new(RealDisk), Options::default());
        let book = workspace.load(workspace.file_id(&project.join("a.xml")));
        assert_eq!(
            book.diagnostics().iter().map(|d| d.code.name()).collect::<Vec<_>>(),
            ["forbidden-file"],
            "{name}"
        );
    }
}

#[test]
fn a_users_catalog_opens_its_targets_folder_but_not_a_home() {
    for (folder, opened) in [("/schemas", true), ("/home/writer", false)] {
        let text = format!(
            "<!DOCTYPE para $DOCTYPE [<!ENTITY a PUBLIC 'A' 'none'><!ENTITY b SYSTEM '{folder}/b'>]><para>&a;&b;</para>\n\
             //- own.cat\nOVERRIDE YES PUBLIC 'A' {folder}/a"
        );
        let mut fixture = Fixture::with_options(&text, |options| {
            options.catalogs = vec![Fixture::path("own.cat")];
            options.shared_folders = vec!["/home/writer".into()];
        });
        fixture.disk.write(format!("{folder}/a"), "1");
        fixture.disk.write(format!("{folder}/b"), "2");
        fixture.sync();
        assert_eq!(fixture.book().root().unwrap().text_content(), if opened { "12" } else { "1" });
    }
}
