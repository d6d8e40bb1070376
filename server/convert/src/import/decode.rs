//! The text of a file that is to be imported.

use markup::{Code, Encoding, Fault, FileId, Source, Syntax};

use super::Format;

/// How far into a page its `charset` is sought.
const HEAD_BYTES: usize = 4096;

/// Decodes by the byte-order mark, else as UTF-8, else as a page declares, else by a guess.
/// The fault is a note of that guess, or an error.
pub fn decode(bytes: Vec<u8>, format: Format, file: FileId) -> (Source, Option<Fault>) {
    let declared = if format == Format::Html { declared_encoding(&bytes) } else { None };
    let legacy = declared.filter(|encoding| !encoding.name().starts_with("UTF-"));
    let source = match legacy {
        // Its bytes are all ASCII, so it would pass for UTF-8.
        Some(encoding) if encoding.name() == "ISO-2022-JP" => {
            Source::from_text(file, encoding.decode(&bytes).0)
        }
        _ => Source::from_bytes(file, bytes, legacy.unwrap_or(Encoding::DETECT)),
    };
    let binary = source.text.find('\0').map(|at| {
        Fault::new(Code::IllegalCharacter, at, at + 1, "this is not text: it holds a zero byte")
    });
    let fault = binary.or_else(|| source.encoding_fault(Syntax::Sgml).cloned()).map(reworded);
    (source, fault)
}

/// A project's `encoding` setting does not bear on a file that is imported.
fn reworded(mut fault: Fault) -> Fault {
    if fault.code == Code::GuessedEncoding {
        fault.message.truncate(fault.message.find(';').unwrap_or(fault.message.len()));
    }
    fault
}

fn declared_encoding(bytes: &[u8]) -> Option<Encoding> {
    let head = Encoding::LATIN_1.decode(&bytes[..bytes.len().min(HEAD_BYTES)]).0;
    let head = head.to_ascii_lowercase();
    let in_tag = |tag: &str| {
        let value = tag.split('>').next()?.split_once("charset")?.1;
        let value = value.trim_start_matches([' ', '=', '"', '\'']);
        Encoding::from_label(value.split(['"', '\'', ' ', ';', '/']).next()?)
    };
    match head.split("<meta").skip(1).find_map(in_tag)? {
        // As browsers do, since such pages are full of Windows' quotation marks.
        Encoding::LATIN_1 => Encoding::from_label("windows-1252"),
        other => Some(other),
    }
}
