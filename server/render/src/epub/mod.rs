//! A book as EPUB 3.

mod chapters;
mod cover;
mod package;
mod validity;

use std::io::{self, Cursor, Write};

use book::Book;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::model::Medium;
use crate::presentation::{Presentation, present, warnings};
use crate::publication::{Metadata, Publication, Timestamp};
use cover::Cover;
use package::Resource;

const FOLDER: &str = "EPUB";
const PACKAGE: &str = "package.opf";
const STYLE_SHEET: &str = "style.css";
const IMAGES: &str = "images";

pub fn epub(book: &Book, time: Timestamp) -> io::Result<Publication> {
    present(book, Medium::Ebook, |presentation| {
        let warnings = warnings(&presentation.tree);
        let Presentation { tree, pictures } = presentation;
        let metadata = Metadata::of(book);
        let cover = Cover::of(&tree, &metadata);
        let mut resources = vec![cover.page];
        resources.extend(chapters::pages(tree, &metadata));
        let style = include_str!("../../style/ebook.css");
        resources.push(Resource::new(STYLE_SHEET, "text/css", style));
        resources.extend(cover.drawing);
        for picture in &pictures {
            let bytes =
                book.read_bytes(picture.file).map_err(|why| io::Error::other(why.message))?;
            let name = format!("{IMAGES}/{}", picture.name);
            resources.push(Resource::picture(&name, picture.format, bytes));
        }
        for image in resources.iter_mut().filter(|resource| resource.name == cover.image) {
            image.properties.push("cover-image");
        }
        Ok(Publication {
            content: archive(&package::document(&metadata, &resources, time), &resources)?,
            companions: Vec::new(),
            media: pictures.iter().map(|picture| picture.file).collect(),
            warnings,
        })
    })
}

fn archive(package: &str, resources: &[Resource]) -> io::Result<Vec<u8>> {
    let container = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <container version=\"1.0\" xmlns=\"urn:oasis:names:tc:opendocument:xmlns:container\">\n\
         <rootfiles><rootfile full-path=\"{FOLDER}/{PACKAGE}\" \
         media-type=\"application/oebps-package+xml\"/></rootfiles>\n</container>\n"
    );
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, bytes: &[u8], method| {
        let undated = SimpleFileOptions::default().last_modified_time(DateTime::default());
        zip.start_file(name, undated.compression_method(method))?;
        zip.write_all(bytes)
    };
    // The container format wants this first, and readable as it lies.
    add("mimetype", b"application/epub+zip", CompressionMethod::Stored)?;
    add("META-INF/container.xml", container.as_bytes(), CompressionMethod::Deflated)?;
    add(&format!("{FOLDER}/{PACKAGE}"), package.as_bytes(), CompressionMethod::Deflated)?;
    for resource in resources {
        add(&format!("{FOLDER}/{}", resource.name), &resource.bytes, CompressionMethod::Deflated)?;
    }
    Ok(zip.finish()?.into_inner())
}
