//! Bytes to text and back (XML 1.0, section 4.3.3 and appendix F).

mod detect;
mod standard;

use encoding_rs::{DecoderResult, EncoderResult};

use self::detect::detect;
use self::standard::{JIS_VARIANTS, Standard};
use crate::{Code, Fault};

/// Room for the longest encoded character with its escape sequences, so that encoding advances.
const ENCODER_SLACK_BYTES: usize = 16;
const DECODER_BLOCK_BYTES: usize = 4096;

/// An offset in the decoded text, and the byte there that does not fit the encoding.
type BadByte = (usize, u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Kind);

/// The web's labels make Latin-1 and ASCII mean Windows-1252; XML's do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Ascii,
    Latin1,
    Detect,
    Standard(Standard),
    Web(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub const UTF_8: Encoding = Encoding(Kind::Web(encoding_rs::UTF_8));
    pub const LATIN_1: Encoding = Encoding(Kind::Latin1);
    /// As a fallback: whichever encoding the bytes suggest, and else Latin-1.
    pub const DETECT: Encoding = Encoding(Kind::Detect);
    pub(crate) const ISO_2022_JP: Encoding = Encoding(Kind::Web(encoding_rs::ISO_2022_JP));
    const UTF_16LE: Encoding = Encoding(Kind::Web(encoding_rs::UTF_16LE));
    const UTF_16BE: Encoding = Encoding(Kind::Web(encoding_rs::UTF_16BE));

    pub fn from_label(label: &str) -> Option<Encoding> {
        let label = label.to_ascii_lowercase();
        let plain = label.replace(['-', '_'], "");
        // The registered names of ISO's standards end with a year.
        let plain = plain.split(':').next().unwrap_or_default();
        let kind = match plain {
            "ascii" | "usascii" | "ansix3.41968" => Kind::Ascii,
            "iso88591" | "latin1" | "isolatin1" | "csisolatin1" | "isoir100" | "l1" | "cp819"
            | "ibm819" => Kind::Latin1,
            "eucjp" | "xeucjp" | "ujis" | "cseucpkdfmtjapanese" => Kind::Standard(Standard::EucJp),
            "shiftjis" | "sjis" | "mskanji" | "csshiftjis" => Kind::Standard(Standard::ShiftJis),
            "gb2312" | "euccn" | "csgb2312" => Kind::Standard(Standard::Gb2312),
            "iso88599" | "latin5" | "l5" | "csisolatin5" | "isoir148" => {
                Kind::Standard(Standard::Iso8859_9)
            }
            "iso885911" => Kind::Standard(Standard::Iso8859_11),
            "tis620" => Kind::Standard(Standard::Tis620),
            "koi8u" => Kind::Standard(Standard::Koi8U),
            "ibm437" | "cp437" => Kind::Standard(Standard::Ibm437),
            "ibm850" | "cp850" => Kind::Standard(Standard::Ibm850),
            "koi8r" => Kind::Web(encoding_rs::KOI8_R),
            "isolatin2" => Kind::Web(encoding_rs::ISO_8859_2),
            "latin9" => Kind::Web(encoding_rs::ISO_8859_15),
            "euckr" | "cp949" => Kind::Web(encoding_rs::EUC_KR),
            "cp874" => Kind::Web(encoding_rs::WINDOWS_874),
            "cp932" => Kind::Web(encoding_rs::SHIFT_JIS),
            "cp936" => Kind::Web(encoding_rs::GBK),
            "cp950" => Kind::Web(encoding_rs::BIG5),
            "utf16" => Kind::Web(encoding_rs::UTF_16LE),
            _ => Kind::Web(encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?),
        };
        Some(Encoding(kind))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Ascii => "US-ASCII",
            Kind::Latin1 => "ISO-8859-1",
            Kind::Detect => "the detected encoding",
            Kind::Standard(standard) => standard.name(),
            Kind::Web(web) => web.name(),
        }
    }

    pub(crate) fn is_multibyte(self) -> bool {
        match self.0 {
            Kind::Ascii | Kind::Latin1 => false,
            Kind::Detect => true,
            Kind::Standard(standard) => !standard.web().is_single_byte(),
            Kind::Web(web) => !web.is_single_byte(),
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
            _ if self == Encoding::ISO_2022_JP => encode_iso_2022_jp(text),
            Kind::Detect => Ok(text.into()),
            Kind::Standard(standard) => standard.encode(text),
            Kind::Web(web) => encode_web(web, text),
        }
    }

    /// The text, and the offset in it and the value of the first byte that does not fit.
    /// Such a byte is kept as the Latin-1 character of its value, so that nothing is dropped.
    pub fn decode(self, bytes: &[u8]) -> (String, Option<(usize, u8)>) {
        match self.0 {
            Kind::Ascii | Kind::Latin1 => {
                let is_bad = |byte: &u8| self.0 == Kind::Ascii && !byte.is_ascii();
                let bad = bytes.iter().position(is_bad).map(|at| (at, bytes[at]));
                (encoding_rs::mem::decode_latin1(bytes).into_owned(), bad)
            }
            Kind::Detect if str::from_utf8(bytes).is_ok() => Encoding::UTF_8.decode(bytes),
            Kind::Detect => detect(bytes).decode(bytes),
            Kind::Standard(standard) => standard.decode(bytes),
            Kind::Web(web) => {
                let (text, bad) = decode_web(web, bytes);
                if self == Encoding::ISO_2022_JP {
                    let bad = bad.map(|(at, byte)| (with_jis_characters(&text[..at]).len(), byte));
                    return (with_jis_characters(&text), bad);
                }
                let is_code_page = web.name().starts_with("windows-");
                let hole = if is_code_page { first_hole(&text) } else { None };
                (text, bad.into_iter().chain(hole).min())
            }
        }
    }
}

/// The web reads a byte that a Windows code page leaves undefined as a control character.
fn first_hole(text: &str) -> Option<BadByte> {
    let (at, control) = text.char_indices().find(|(_, c)| ('\u{80}'..='\u{9F}').contains(c))?;
    Some((at, control as u8))
}

fn with_jis_characters(text: &str) -> String {
    let standard = |c| JIS_VARIANTS.iter().find(|(_, web)| *web == c).map_or(c, |pair| pair.0);
    text.chars().map(standard).collect()
}

fn encode_iso_2022_jp(text: &str) -> Result<Vec<u8>, char> {
    let for_web = |c: char| match JIS_VARIANTS.iter().find(|pair| c == pair.0 || c == pair.1) {
        Some(&(standard, web)) if c == standard => Ok(web),
        Some(_) => Err(c),
        // The web's encoder would widen half-width katakana.
        None if ('\u{FF61}'..='\u{FF9F}').contains(&c) => Err(c),
        None => Ok(c),
    };
    encode_web(encoding_rs::ISO_2022_JP, &text.chars().map(for_web).collect::<Result<String, _>>()?)
}

fn encode_web(web: &'static encoding_rs::Encoding, text: &str) -> Result<Vec<u8>, char> {
    let mut encoder = web.new_encoder();
    let mut bytes = Vec::new();
    let mut rest = text;
    loop {
        bytes.reserve(rest.len() + ENCODER_SLACK_BYTES);
        match encoder.encode_from_utf8_to_vec_without_replacement(rest, &mut bytes, true) {
            (EncoderResult::InputEmpty, _) => return Ok(bytes),
            (EncoderResult::Unmappable(c), _) => return Err(c),
            (EncoderResult::OutputFull, read) => rest = &rest[read..],
        }
    }
}

fn decode_web(web: &'static encoding_rs::Encoding, bytes: &[u8]) -> (String, Option<BadByte>) {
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

pub(crate) struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    pub bom: bool,
    pub fault: Option<Fault>,
    /// What SGML, which needs no declaration, is told in place of `fault`.
    pub guess: Option<Fault>,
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
                guess: None,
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
    let is_guessed = stated.is_none() && fallback == Encoding::DETECT;
    let (text, bad) = if encoding == Encoding::UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) if stated.is_some() => encoding.decode(error.as_bytes()),
            Err(error) => {
                encoding = if is_guessed { detect(error.as_bytes()) } else { fallback };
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
    let guess = bad.filter(|_| is_guessed).and_then(|bad| guess_note(&text, bad, encoding));
    let bad = bad.map(|(at, byte)| bad_byte(&text, at, byte, stated, encoding));
    let fault = if marked.is_some() { bad.or(mismatch) } else { mismatch.or(bad) };
    Decoded { text, encoding, bom: bom_length > 0, fault, guess, undeclared, overruled }
}

/// Nothing is said of Latin-1, which is what SGML's tools assume.
fn guess_note(text: &str, (at, byte): BadByte, guessed: Encoding) -> Option<Fault> {
    let name = guessed.name();
    match guessed {
        _ if guessed == Encoding::LATIN_1 => None,
        _ if guessed == Encoding::UTF_8 => Some(bad_byte(text, at, byte, None, guessed)),
        _ => {
            let message = format!(
                "this text looks like {name}, and is read so; to make that certain, put \
                 `encoding = \"{name}\"` in docbook-ls.toml"
            );
            Some(at_character(Code::GuessedEncoding, text, at, message))
        }
    }
}

fn bad_byte(text: &str, at: usize, byte: u8, stated: Option<Encoding>, used: Encoding) -> Fault {
    let message = match stated.map(Encoding::name) {
        Some(name) => format!(
            "byte 0x{byte:02X} is not valid {name}, the encoding that this file states; \
             save the file as {name}, or declare the encoding that it is really in"
        ),
        None if used == Encoding::UTF_8 => format!(
            "byte 0x{byte:02X} is not valid UTF-8, which the rest of this file is in; \
             type the character again"
        ),
        None => format!(
            "byte 0x{byte:02X} is not valid UTF-8, and this file declares no other encoding; \
             save it as UTF-8, or start it with a declaration such as \
             `<?xml version=\"1.0\" encoding=\"{}\"?>`",
            used.name()
        ),
    };
    at_character(Code::Encoding, text, at, message)
}

fn at_character(code: Code, text: &str, at: usize, message: String) -> Fault {
    let at = (0..=at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let end = at + text[at..].chars().next().map_or(0, char::len_utf8);
    Fault::new(code, at, end, message)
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
    fn standards_are_read_and_written_as_iconv_does() {
        let cases: [(&str, &[u8], &str); 10] = [
            ("EUC-JP", b"\xA1\xC1\xA1\xDD\xA4\xA1\xC1\xA1", "\u{301C}\u{2212}ぁ繊"),
            ("EUC-JP", b"\x8F\xAB\xB1\x8F\xA2\xB7\x8E\xB1", "é\u{FF5E}ｱ"),
            ("Shift_JIS", b"\x81\x60\x81\x7C\x83\x81\x60", "\u{301C}\u{2212}メ`"),
            ("CP932", b"\x81\x60\x87\x40", "\u{FF5E}①"),
            ("ISO-2022-JP", b"\x1B$B!A\x1B(B", "\u{301C}"),
            ("GB2312", b"\xA1\xAA", "\u{2015}"),
            ("ISO-8859-9", b"\x93\xFD", "\u{93}ı"),
            ("KOI8-U", b"\xAE\xA4", "╝є"),
            ("IBM437", b"\x82\xFF", "é\u{A0}"),
            ("IBM850", b"\x9B\xFE", "ø■"),
        ];
        for (label, body, text) in cases {
            let bytes = declared(label, body);
            let source = read(&bytes);
            assert_eq!(source.text.split_once("?>").unwrap().1, text, "{label}");
            assert_eq!(source.encoding_fault(Syntax::Xml), None, "{label}");
            assert_eq!(source.encode(&source.text), Ok(bytes), "{label}");
        }
    }

    #[test]
    fn a_vendor_s_extension_is_a_fault_and_is_kept() {
        let cases: [(&str, &[u8], &str); 5] = [
            ("EUC-JP", b"\xA1\xF1\xAD\xA1", "①"),
            ("Shift_JIS", b"\x87\x40", "①"),
            ("GB2312", b"\x81\x40", "丂"),
            ("TIS-620", b"\x93", "“"),
            ("windows-1252", b"\x80\x81", "\u{81}"),
        ];
        for (label, body, character) in cases {
            let source = read(&declared(label, body));
            let fault = source.encoding_fault(Syntax::Xml).unwrap();
            assert_eq!(fault.span.of(&source.text), character, "{label}");
        }
    }

    #[test]
    fn no_character_is_written_as_one_that_looks_like_it() {
        for (label, c) in [("EUC-JP", '¥'), ("Shift_JIS", '\u{FF5E}'), ("ISO-2022-JP", 'ｱ')] {
            assert_eq!(Encoding::from_label(label).unwrap().encode(&c.to_string()), Err(c));
        }
    }

    #[test]
    fn escape_sequences_may_be_spelt_in_any_way() {
        let bytes = declared("ISO-2022-JP", b"\x1B(Ja\x1B(Bb");
        assert!(read(&bytes).is_saved_as(&bytes));
        assert!(!read(&bytes).is_saved_as(&declared("ISO-2022-JP", b"ac")));
    }

    fn detected(bytes: &[u8]) -> Source {
        Source::from_bytes(FileId(0), bytes.to_vec(), Encoding::DETECT)
    }

    #[test]
    fn an_undeclared_encoding_is_detected_and_named() {
        let russian = "Эта глава описывает установку программы.";
        let japanese = "この章では、プログラムの導入について説明します。";
        for (label, text) in [
            ("KOI8-R", russian),
            ("windows-1251", russian),
            ("Shift_JIS", japanese),
            ("EUC-JP", japanese),
            ("GBK", "本章介绍如何安装这个程序。"),
            ("EUC-KR", "이 장에서는 프로그램 설치를 설명합니다."),
        ] {
            let text = format!("<para>{text}</para>\n");
            let source = detected(&Encoding::from_label(label).unwrap().encode(&text).unwrap());
            assert_eq!(source.text, text, "{label}");
            let note = &source.encoding_fault(Syntax::Sgml).unwrap().message;
            assert!(note.contains(&format!("`encoding = \"{label}\"`")), "{note}");
        }
    }

    #[test]
    fn latin1_is_not_taken_for_another_encoding() {
        let german = "Größere Änderungen für die Übersicht. ".repeat(20);
        let alphabet = "Some English text. ".repeat(100) + "Danish has `æøåÆØÅ`.";
        let table: String = ('¡'..='ÿ').flat_map(|c| [c, ' ']).collect();
        for text in [
            alphabet.as_str(),
            &table,
            "© 1999",
            "Jörg Müller",
            "a\u{A0}\u{A0}\u{A0}\u{A0}b ½",
            &german,
        ] {
            let source = detected(&Encoding::LATIN_1.encode(text).unwrap());
            assert_eq!((source.text.as_str(), source.encoding_fault(Syntax::Sgml)), (text, None));
        }
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_of_a_file_utf8() {
        let bytes = ["naïve caf".as_bytes(), b"\xE9"].concat();
        let source = detected(&bytes);
        assert_eq!(source.text, "naïve café");
        assert_eq!(source.encoding_fault(Syntax::Sgml).unwrap().span.of(&source.text), "é");
        assert!(!source.is_saved_as(&bytes));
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
