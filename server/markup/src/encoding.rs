//! Bytes to text and back (XML 1.0, section 4.3.3 and appendix F).

use encoding_rs::{DecoderResult, EncoderResult};

use crate::{Code, Fault};

/// Room for the longest encoded character with its escape sequences, so that encoding advances.
const ENCODER_SLACK_BYTES: usize = 16;
const DECODER_BLOCK_BYTES: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Kind);

/// The web's labels make Latin-1 and ASCII mean Windows-1252; XML's do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Ascii,
    Latin1,
    Web(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub const UTF_8: Encoding = Encoding(Kind::Web(encoding_rs::UTF_8));
    pub const LATIN_1: Encoding = Encoding(Kind::Latin1);
    const UTF_16LE: Encoding = Encoding(Kind::Web(encoding_rs::UTF_16LE));
    const UTF_16BE: Encoding = Encoding(Kind::Web(encoding_rs::UTF_16BE));

    pub fn from_label(label: &str) -> Option<Encoding> {
        let label = label.to_ascii_lowercase();
        let web = match label.replace(['-', '_'], "").as_str() {
            "ascii" | "usascii" | "ansix3.41968" => return Some(Encoding(Kind::Ascii)),
            "iso88591" | "latin1" | "isolatin1" | "l1" | "cp819" | "ibm819" => {
                return Some(Encoding::LATIN_1);
            }
            "latin9" => encoding_rs::ISO_8859_15,
            "eucjp" => encoding_rs::EUC_JP,
            "euckr" | "cp949" => encoding_rs::EUC_KR,
            "cp932" | "shiftjis" => encoding_rs::SHIFT_JIS,
            "cp936" | "euccn" => encoding_rs::GBK,
            "cp950" => encoding_rs::BIG5,
            "utf16" => encoding_rs::UTF_16LE,
            _ => encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?,
        };
        Some(Encoding(Kind::Web(web)))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Ascii => "US-ASCII",
            Kind::Latin1 => "ISO-8859-1",
            Kind::Web(web) => web.name(),
        }
    }

    fn is_utf16(self) -> bool {
        self == Encoding::UTF_16LE || self == Encoding::UTF_16BE
    }

    /// Fails with the first character that this encoding lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        match self.0 {
            Kind::Ascii => {
                text.chars().map(|c| if c.is_ascii() { Ok(c as u8) } else { Err(c) }).collect()
            }
            Kind::Latin1 => text.chars().map(|c| u8::try_from(c).map_err(|_| c)).collect(),
            _ if self == Encoding::UTF_16LE => {
                Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
            }
            _ if self == Encoding::UTF_16BE => {
                Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
            }
            Kind::Web(web) => {
                let mut encoder = web.new_encoder();
                let mut bytes = Vec::new();
                let mut rest = text;
                loop {
                    bytes.reserve(rest.len() + ENCODER_SLACK_BYTES);
                    match encoder
                        .encode_from_utf8_to_vec_without_replacement(rest, &mut bytes, true)
                    {
                        (EncoderResult::InputEmpty, _) => return Ok(bytes),
                        (EncoderResult::Unmappable(c), _) => return Err(c),
                        (EncoderResult::OutputFull, read) => rest = &rest[read..],
                    }
                }
            }
        }
    }

    /// The text, and the offset in it and the value of the first byte that does not fit.
    /// Such a byte is kept as the Latin-1 character of its value, so that nothing is dropped.
    pub fn decode(self, bytes: &[u8]) -> (String, Option<(usize, u8)>) {
        let Kind::Web(web) = self.0 else {
            let bad = bytes.iter().position(|byte| self.0 == Kind::Ascii && !byte.is_ascii());
            return (
                encoding_rs::mem::decode_latin1(bytes).into_owned(),
                bad.map(|at| (at, bytes[at])),
            );
        };
        let mut decoder = web.new_decoder_without_bom_handling();
        let mut text = String::new();
        let mut at = 0;
        let mut first_bad = None;
        // A block at a time: the decoder touches all spare capacity on each call, and is called
        // once for each fault.
        let mut block = String::with_capacity(DECODER_BLOCK_BYTES);
        loop {
            block.clear();
            let (result, read) =
                decoder.decode_to_string_without_replacement(&bytes[at..], &mut block, true);
            text.push_str(&block);
            at += read;
            match result {
                DecoderResult::InputEmpty => return (text, first_bad),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, after) => {
                    let end = at.saturating_sub(after.into());
                    let bad = &bytes[end.saturating_sub(length.into())..end];
                    first_bad = first_bad.or(bad.first().map(|&byte| (text.len(), byte)));
                    text.extend(bad.iter().map(|&byte| char::from(byte)));
                }
            }
        }
    }
}

pub(crate) struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    pub bom: bool,
    pub fault: Option<Fault>,
    pub undeclared: bool,
    pub overruled: bool,
}

pub(crate) fn decode(mut bytes: Vec<u8>, fallback: Encoding) -> Decoded {
    let (marked, bom_length) = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [0, 0, 0, b'<', ..]
        | [b'<', 0, 0, 0, ..] => {
            let message = "this file is in UTF-32; save it as UTF-8 or UTF-16";
            let fault = Fault::new(Code::Encoding, 0, 0, message);
            return Decoded {
                text: String::new(),
                encoding: Encoding::UTF_8,
                bom: false,
                fault: Some(fault),
                undeclared: false,
                overruled: false,
            };
        }
        [0xEF, 0xBB, 0xBF, ..] => (Some(Encoding::UTF_8), 3),
        [0xFF, 0xFE, ..] => (Some(Encoding::UTF_16LE), 2),
        [0xFE, 0xFF, ..] => (Some(Encoding::UTF_16BE), 2),
        [b'<', 0, 1..=255, 0, ..] => (Some(Encoding::UTF_16LE), 0),
        [0, b'<', 0, 1..=255, ..] => (Some(Encoding::UTF_16BE), 0),
        _ => (None, 0),
    };
    bytes.drain(..bom_length);
    let declared = declared_label(&bytes).and_then(|(_, label)| Encoding::from_label(label));
    let stated = marked.or(declared.filter(|encoding| !encoding.is_utf16()));
    let mut encoding = stated.unwrap_or(Encoding::UTF_8);
    let (text, bad) = if encoding == Encoding::UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) if stated.is_some() => encoding.decode(error.as_bytes()),
            Err(error) => {
                encoding = fallback;
                let at = error.utf8_error().valid_up_to();
                let offset = encoding.decode(&error.as_bytes()[..at]).0.len();
                (encoding.decode(error.as_bytes()).0, Some((offset, error.as_bytes()[at])))
            }
        }
    } else {
        encoding.decode(&bytes)
    };
    let mismatch = declaration_fault(&text, encoding, marked);
    let undeclared = mismatch.is_none() && stated.is_none();
    let overruled = marked.is_some() && mismatch.is_some() && bad.is_none();
    let bad = bad.map(|(at, byte)| bad_byte(&text, at, byte, stated));
    let fault = if marked.is_some() { bad.or(mismatch) } else { mismatch.or(bad) };
    Decoded { text, encoding, bom: bom_length > 0, fault, undeclared, overruled }
}

fn bad_byte(text: &str, at: usize, byte: u8, stated: Option<Encoding>) -> Fault {
    let message = match stated.map(Encoding::name) {
        Some(name) => format!(
            "byte 0x{byte:02X} is not valid {name}, the encoding that this file states; \
             save the file as {name}, or declare the encoding that it is really in"
        ),
        None => format!(
            "byte 0x{byte:02X} is not valid UTF-8, and this file declares no other encoding; \
             save it as UTF-8, or start it with a declaration such as \
             `<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>`"
        ),
    };
    let at = (0..=at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let end = at + text[at..].chars().next().map_or(0, char::len_utf8);
    Fault::new(Code::Encoding, at, end, message)
}

/// `marked` is the encoding that the file's first bytes show, if they show one.
fn declaration_fault(text: &str, actual: Encoding, marked: Option<Encoding>) -> Option<Fault> {
    let (at, label) = declared_label(text.as_bytes())?;
    let message = match Encoding::from_label(label) {
        None => format!(
            "the encoding `{label}` is not known; use one such as UTF-8, ISO-8859-1 or EUC-JP"
        ),
        Some(declared) if declared == actual || (declared.is_utf16() && actual.is_utf16()) => {
            return None;
        }
        Some(_) if marked.is_some() => {
            format!("this file declares `{label}`, but its first bytes say {}", actual.name())
        }
        Some(_) => format!("this file declares `{label}`, but is not saved in that encoding"),
    };
    Some(Fault::new(Code::Encoding, at, at + label.len(), message))
}

/// The value of `encoding` in an XML or text declaration, and its offset.
fn declared_label(bytes: &[u8]) -> Option<(usize, &str)> {
    if !bytes.strip_prefix(b"<?xml")?.first()?.is_ascii_whitespace() {
        return None;
    }
    let declaration = &bytes[..memchr::memchr(b'>', bytes)?];
    let declaration = std::str::from_utf8(declaration).ok()?;
    let rest = declaration.split_once("encoding")?.1.trim_start().strip_prefix('=')?.trim_start();
    let rest = rest.strip_prefix(['"', '\''])?;
    Some((declaration.len() - rest.len(), &rest[..rest.find(['"', '\''])?]))
}

#[cfg(test)]
mod tests {
    use crate::{Encoding, FileId, Source, Syntax};

    fn read(bytes: &[u8]) -> Source {
        Source::from_bytes(FileId(0), bytes.to_vec(), Encoding::LATIN_1)
    }

    fn declared(label: &str, body: &[u8]) -> Vec<u8> {
        [format!("<?xml version='1.0' encoding='{label}'?>").as_bytes(), body].concat()
    }

    #[test]
    fn declared_encodings_decode_and_round_trip() {
        let cases: [(&str, &[u8], &str); 7] = [
            ("ISO-8859-1", b"\xE9\x85", "é\u{85}"),
            ("windows-1252", b"\x80", "€"),
            ("KOI8-R", b"\xD1", "я"),
            ("EUC-JP", b"\xA4\xA2", "あ"),
            ("Shift_JIS", b"\x82\xA0", "あ"),
            ("GB2312", b"\xD6\xD0", "中"),
            ("Big5", b"\xA4\xA4", "中"),
        ];
        for (label, body, text) in cases {
            let bytes = declared(label, body);
            let source = read(&bytes);
            assert!(
                source.text.ends_with(text) && source.encoding_fault(Syntax::Xml).is_none(),
                "{label}"
            );
            assert_eq!(source.encode(&source.text), Ok(bytes));
        }
    }

    #[test]
    fn a_byte_order_mark_is_dropped_and_restored() {
        for bytes in [&b"\xFF\xFE<\0a\0"[..], b"\xFE\xFF\0<\0a", b"\xEF\xBB\xBF<a"] {
            let source = read(bytes);
            assert_eq!((source.text.as_str(), source.encode("<a")), ("<a", Ok(bytes.to_vec())));
        }
    }

    #[test]
    fn undeclared_latin1_is_a_fault_in_xml_alone() {
        let source = read(b"caf\xE9");
        assert_eq!(source.text, "café");
        assert!(
            source
                .encoding_fault(Syntax::Xml)
                .unwrap()
                .message
                .starts_with("byte 0xE9 is not valid UTF-8")
        );
        assert!(source.encoding_fault(Syntax::Sgml).is_none());
        assert_eq!(source.encode("€"), Err('€'));
    }

    #[test]
    fn faults_name_their_cause() {
        let message =
            |bytes: &[u8]| read(bytes).encoding_fault(Syntax::Xml).unwrap().message.clone();
        assert!(
            message(&declared("EUC-JP", b"\xA4 ")).starts_with("byte 0xA4 is not valid EUC-JP")
        );
        assert!(message(&declared("klingon", b"")).contains("`klingon` is not known"));
        assert!(message(&declared("UTF-16", b"")).contains("not saved in that encoding"));
        assert!(
            message(&[b"\xEF\xBB\xBF", &declared("KOI8-R", b"")[..]].concat())
                .contains("first bytes say UTF-8")
        );
    }
}
