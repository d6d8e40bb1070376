//! The files of an EPUB, and the package document that lists them.

use book::Node;

use super::STYLE_SHEET;
use super::validity::{language_tag, xml_characters};
use crate::html::escape;
use crate::model::Direction;
use crate::pictures::{self, Format};
use crate::publication::{Metadata, Timestamp};

const XHTML: &str = "application/xhtml+xml";

pub(super) struct Resource {
    pub name: String,
    pub bytes: Vec<u8>,
    media_type: &'static str,
    pub properties: Vec<&'static str>,
}

impl Resource {
    pub fn new(name: &str, media_type: &'static str, bytes: impl Into<Vec<u8>>) -> Resource {
        Resource { name: name.to_owned(), bytes: bytes.into(), media_type, properties: Vec::new() }
    }

    pub fn picture(name: &str, format: Format, mut bytes: Vec<u8>) -> Resource {
        if format == pictures::SVG {
            remove_external_doctype(&mut bytes);
        }
        Resource::new(name, format.media_type, bytes)
    }

    pub fn page(name: &str, title: &str, language: &str, body: &str) -> Resource {
        let page = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE html>\n\
             <html xmlns=\"http://www.w3.org/1999/xhtml\" \
             xmlns:epub=\"http://www.idpf.org/2007/ops\" \
             lang=\"{tag}\" xml:lang=\"{tag}\" dir=\"{direction}\">\n\
             <head><title>{title}</title><link rel=\"stylesheet\" href=\"{STYLE_SHEET}\"/></head>\n\
             <body>{body}</body>\n</html>\n",
            tag = language_tag(language),
            direction = Direction::of(language).keyword(),
            title = escape(title),
        );
        Resource::new(name, XHTML, xml_characters(&page))
    }
}

/// EPUB forbids a file to name a DTD, as drawing programs make them do.
fn remove_external_doctype(svg: &mut Vec<u8>) {
    let Some(start) = memchr::memmem::find(svg, b"<!DOCTYPE svg") else { return };
    if let Some(length) = memchr::memchr2(b'>', b'[', &svg[start..]) {
        svg.drain(start + "<!DOCTYPE svg".len()..start + length);
        svg.insert(start + "<!DOCTYPE svg".len(), b' ');
    }
}

/// The book's own identifier, or else one that stays the same from build to build.
fn identifier(metadata: &Metadata<'_>) -> String {
    // FNV-1a, of 128 bits.
    const BASIS: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = 0x0000_0000_0100_0000_0000_0000_0000_013b;
    let own = |field: Node<'_>| {
        let scheme = field.attribute("class").unwrap_or(field.name()).to_ascii_lowercase();
        let text = Some(field.plain_text()).filter(|text| !text.is_empty())?;
        match scheme.as_str() {
            "isbn" => Some(format!("urn:isbn:{}", text.trim_start_matches("ISBN").trim())),
            "doi" | "uri" => Some(text),
            _ => None,
        }
    };
    metadata.all("isbn").chain(metadata.all("biblioid")).find_map(own).unwrap_or_else(|| {
        let facts = [&metadata.title, &metadata.language].into_iter().chain(&metadata.authors);
        let bytes = facts.flat_map(|fact| fact.bytes());
        let hash = bytes.fold(BASIS, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME));
        format!("urn:docbook-ls:{hash:032x}")
    })
}

/// A date as EPUB wants it, or else the year that it mentions.
fn publication_date(text: &str) -> Option<String> {
    if humantime::parse_rfc3339(&format!("{text}T00:00:00Z")).is_ok() {
        return Some(text.to_owned());
    }
    let is_year = |number: &&str| number.len() == "2000".len() && number.starts_with(['1', '2']);
    text.split(|c: char| !c.is_ascii_digit()).find(is_year).map(str::to_owned)
}

fn dublin_core(metadata: &Metadata<'_>) -> Vec<(&'static str, String)> {
    let joined = |parent: Node<'_>| {
        let parts = parent.elements().filter(|part| !part.is("title")).map(Node::plain_text);
        parts.collect::<Vec<_>>().join(" ")
    };
    let mut dates = metadata.texts("pubdate").chain(metadata.texts("date"));
    let mut fields =
        vec![("title", metadata.title.clone()), ("language", language_tag(&metadata.language))];
    fields.extend(metadata.authors.iter().map(|name| ("creator", name.clone())));
    fields.extend(metadata.texts("publishername").map(|name| ("publisher", name)));
    fields.extend(dates.find_map(|text| publication_date(&text)).map(|date| ("date", date)));
    fields.extend(metadata.texts("keyword").map(|word| ("subject", word)));
    fields.extend(metadata.all("copyright").map(|node| ("rights", format!("© {}", joined(node)))));
    fields.extend(metadata.all("abstract").take(1).map(|node| ("description", joined(node))));
    fields.retain(|(_, value)| !value.trim().is_empty());
    fields
}

/// The pages are read in the order of the resources.
pub(super) fn document(metadata: &Metadata<'_>, resources: &[Resource], time: Timestamp) -> String {
    let mut fields = String::new();
    for (name, value) in dublin_core(metadata) {
        fields += &format!("<dc:{name}>{}</dc:{name}>\n", escape(&value));
    }
    let mut manifest = String::new();
    let mut spine = String::new();
    for (index, Resource { name, media_type, properties, .. }) in resources.iter().enumerate() {
        manifest += &format!("<item id=\"r{index}\" href=\"{name}\" media-type=\"{media_type}\"");
        if !properties.is_empty() {
            manifest += &format!(" properties=\"{}\"", properties.join(" "));
        }
        manifest += "/>\n";
        if *media_type == XHTML {
            spine += &format!("<itemref idref=\"r{index}\"/>\n");
        }
        if properties.contains(&"cover-image") {
            // For readers of EPUB 2.
            fields += &format!("<meta name=\"cover\" content=\"r{index}\"/>\n");
        }
    }
    xml_characters(&format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <package xmlns=\"http://www.idpf.org/2007/opf\" version=\"3.0\" unique-identifier=\"id\">\n\
         <metadata xmlns:dc=\"http://purl.org/dc/elements/1.1/\">\n\
         <dc:identifier id=\"id\">{identifier}</dc:identifier>\n{fields}\
         <meta property=\"dcterms:modified\">{modified}</meta>\n</metadata>\n\
         <manifest>\n{manifest}</manifest>\n\
         <spine page-progression-direction=\"{direction}\">\n{spine}</spine>\n</package>\n",
        identifier = escape(&identifier(metadata)),
        modified = time.date_and_time(),
        direction = Direction::of(&metadata.language).keyword(),
    ))
}
