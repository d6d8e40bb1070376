//! A dropped file is included in the way that the book includes its others: markup as a part of the
//! book, and any other text as a listing.

use std::path::Path;

use book::{Dialect, NameKind, Namespace};
use markup::FileId;

use super::Refusal;
use super::draft::{Draft, Flow};
use crate::declaration::{EntityKind, declare};
use crate::ids;
use crate::moved_files::relative_reference;
use crate::site::Site;

const TITLE: &str = "Include File";
const MARKUP_EXTENSIONS: [&str; 5] = ["xml", "sgml", "sgm", "dbk", "docbook"];
const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";

pub(super) fn drafts<'a>(site: &'a Site<'a>, path: &Path) -> Result<Vec<Draft<'a>>, Refusal> {
    let book = site.book;
    let file = book.file_id(path);
    let source = book.read_text(file).map_err(|why| Refusal::Unreadable(why.message))?;
    if source.text.contains('\0') {
        return Err(Refusal::NotText);
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !MARKUP_EXTENSIONS.contains(&extension.as_str()) {
        return Ok(listings(site, path));
    }
    if book.has_content_in(file) {
        return Err(Refusal::AlreadyIncluded);
    }
    let mut xinclude = Draft::new(site, TITLE, Flow::Block);
    write_xinclude(site, &mut xinclude, path, &[]);
    let xinclude = (!site.is_sgml()).then_some(xinclude);
    // An entity cannot have a DOCTYPE of its own.
    let entity = if source.text.contains("<!DOCTYPE") { None } else { entity(site, file) };
    let ways = if uses_xinclude(site) { [xinclude, entity] } else { [entity, xinclude] };
    let mut drafts: Vec<_> = ways.into_iter().flatten().collect();
    drafts.iter_mut().for_each(|draft| draft.included = Some(file));
    Ok(drafts)
}

fn uses_xinclude(site: &Site<'_>) -> bool {
    let book = site.book;
    let mut found = book.occurrences_in(site.file).chain(book.occurrences_in(book.main_file()));
    let first = found.find(|found| found.target.is_some() && found.kind != NameKind::Image);
    let by_default = book.dialect() == Dialect::DocBook5;
    !site.is_sgml() && first.map_or(by_default, |found| found.kind == NameKind::Include)
}

fn write_xinclude(site: &Site<'_>, draft: &mut Draft<'_>, path: &Path, more: &[(&str, &str)]) {
    let href = relative_reference(&site.book.path(site.file), path);
    let place = site.book.place(site.file, site.start);
    let prefix = place.as_ref().and_then(|place| place.prefix_of(Namespace::XInclude));
    let prefix = prefix.filter(|prefix| !prefix.is_empty());
    let mut attributes = Vec::from_iter(prefix.is_none().then_some(("xmlns:xi", XINCLUDE)));
    attributes.push(("href", &href));
    attributes.extend(more);
    draft.empty(&format!("{}:include", prefix.unwrap_or("xi")), &attributes);
}

fn entity<'a>(site: &'a Site<'a>, file: FileId) -> Option<Draft<'a>> {
    let book = site.book;
    let dtd = book.dtd_of(site.file);
    let mut draft = Draft::new(site, TITLE, Flow::Block);
    let name = match dtd.entities().find(|entity| book.entity_file(entity) == Some(file)) {
        Some(declared) => declared.name.to_string(),
        None => {
            let path = book.path(file);
            let base = ids::slug(&path.file_stem()?.to_string_lossy(), "file");
            let name = ids::numbered(&base, |name| dtd.entity(name).is_none());
            let system =
                |holder| format!("SYSTEM \"{}\"", relative_reference(&book.path(holder), &path));
            draft.declaration = Some(declare(book, site.file, &name, EntityKind::File, system)?);
            name
        }
    };
    draft.markup(format!("&{name};"));
    Some(draft)
}

fn listings<'a>(site: &'a Site<'a>, path: &Path) -> Vec<Draft<'a>> {
    let listing = |write: &dyn Fn(&mut Draft<'a>)| {
        let mut draft = Draft::new(site, "Include File as a Listing", Flow::Block);
        write(draft.start("programlisting", &[]));
        draft.end("programlisting");
        draft
    };
    let reference = relative_reference(&super::image::base_file(site), path);
    let xinclude = listing(&|draft| write_xinclude(site, draft, path, &[("parse", "text")]));
    let text_data = listing(&|draft| {
        draft.start("textobject", &[]).empty("textdata", &[("fileref", &reference)]);
        draft.end("textobject");
    });
    // The way of DocBook before 4.2.
    let graphic = listing(&|draft| {
        draft.empty("inlinegraphic", &[("fileref", &reference), ("format", "linespecific")]);
    });
    let first = uses_xinclude(site).then_some(xinclude);
    first.into_iter().chain([text_data, graphic]).collect()
}
