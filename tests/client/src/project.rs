//! A project on disk, written as one string.

use std::fs;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

const DOCBOOK: &str = concat!(
    r#"PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "#,
    r#""http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd""#,
);
/// What a URI's path cannot hold as it is.
const RESERVED: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'`')
    .add(b'{')
    .add(b'}');

pub fn file_uri(path: &Path) -> String {
    let path = path.to_string_lossy().replace('\\', "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), RESERVED))
}

pub struct Project {
    root: PathBuf,
    _folder: tempfile::TempDir,
}

impl Project {
    /// A line `//- name` starts a file, and text before any such line is `book.xml`. `$DOCTYPE`
    /// stands for the identifiers of DocBook XML 4.5.
    pub fn new(files: &str) -> Project {
        let folder = tempfile::tempdir().unwrap();
        let project = Project { root: folder.path().join("the prójèct"), _folder: folder };
        project.write(".git/HEAD", "");
        let files = files.trim_start_matches('\n').replace("$DOCTYPE", DOCBOOK);
        let files = if files.starts_with("//- ") {
            format!("\n{files}")
        } else {
            format!("\n//- book.xml\n{files}")
        };
        for file in files.split("\n//- ").skip(1) {
            let (name, text) = file.split_once('\n').unwrap_or((file, ""));
            project.write(name, text);
        }
        project
    }

    /// An empty folder, which is not a repository.
    pub fn empty() -> Project {
        let folder = tempfile::tempdir().unwrap();
        Project { root: folder.path().to_owned(), _folder: folder }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn path(&self, name: &str) -> PathBuf {
        let mut path = self.root.clone();
        for component in Path::new(name).components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = path.pop(),
                other => path.push(other),
            }
        }
        path
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A name with a colon is taken for a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.to_owned() } else { file_uri(&self.path(name)) }
    }

    /// The inverse of `uri`.
    pub fn name(&self, uri: &str) -> String {
        let name = uri.strip_prefix(&format!("{}/", self.uri("")));
        name.map_or(uri.to_owned(), |name| {
            percent_decode_str(name).decode_utf8_lossy().into_owned()
        })
    }
}
