#![no_main]

use std::path::Path;
use std::sync::Arc;

use book::{MemoryDisk, Options, Workspace};
use convert::{Format, Version};
use markup::{FileId, Severity};

// The first byte chooses the format and the version. Whatever follows, the result must be valid.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let format = [Format::Markdown, Format::Html, Format::Text][usize::from(choice % 3)];
    let version = [Version::DocBook4, Version::DocBook5][usize::from(choice % 2)];
    let (source, _) = convert::decode(bytes.to_vec(), format, FileId::default());
    let Ok(converted) = convert::import(&source.text, format, version, "a", source.file) else {
        return;
    };
    let disk = Arc::new(MemoryDisk::default());
    disk.write("/project/a.xml", converted.xml.as_str());
    let workspace = Workspace::new(disk, Options::default());
    let book = workspace.load_main(workspace.file_id(Path::new("/project/a.xml")));
    let error = book.diagnostics().into_iter().find(|it| it.severity == Severity::Error);
    assert!(error.is_none(), "{error:?} in {}", converted.xml);
});
