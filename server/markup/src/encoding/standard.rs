//! Encodings that the web replaces with a vendor's variant, or lacks. They are read here as their
//! standards say, and so as iconv and xmllint read them.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::{BadByte, decode_web};

/// The characters of JIS X 0208 that Windows, and so the web, takes for others: the standard's,
/// then the web's.
pub(super) const JIS_VARIANTS: [(char, char); 6] = [
    ('\u{301C}', '\u{FF5E}'),
    ('\u{2016}', '\u{2225}'),
    ('\u{2212}', '\u{FF0D}'),
    ('\u{A2}', '\u{FFE0}'),
    ('\u{A3}', '\u{FFE1}'),
    ('\u{AC}', '\u{FFE2}'),
];
const EUC_JP_VARIANTS: [&[u8]; 6] =
    [b"\xA1\xC1", b"\xA1\xC2", b"\xA1\xDD", b"\xA1\xF1", b"\xA1\xF2", b"\xA2\xCC"];
const SHIFT_JIS_VARIANTS: [&[u8]; 6] =
    [b"\x81\x60", b"\x81\x61", b"\x81\x7C", b"\x81\x91", b"\x81\x92", b"\x81\xCA"];

/// In EUC-JP, this byte starts a character of JIS X 0212.
const SINGLE_SHIFT_3: u8 = 0x8F;

const IBM437_UPPER_HALF: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";
const IBM850_UPPER_HALF: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{AD}±‗¾¶§÷¸°¨·¹³²■\u{A0}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standard {
    EucJp,
    ShiftJis,
    Gb2312,
    Iso8859_9,
    Iso8859_11,
    Tis620,
    Koi8U,
    Ibm437,
    Ibm850,
}

impl Standard {
    const COUNT: usize = Standard::Ibm850 as usize + 1;

    pub fn name(self) -> &'static str {
        match self {
            Standard::EucJp => "EUC-JP",
            Standard::ShiftJis => "Shift_JIS",
            Standard::Gb2312 => "GB2312",
            Standard::Iso8859_9 => "ISO-8859-9",
            Standard::Iso8859_11 => "ISO-8859-11",
            Standard::Tis620 => "TIS-620",
            Standard::Koi8U => "KOI8-U",
            Standard::Ibm437 => "IBM437",
            Standard::Ibm850 => "IBM850",
        }
    }

    /// The web's encoding that reads every code but those of `own_character`.
    pub fn web(self) -> &'static encoding_rs::Encoding {
        match self {
            Standard::EucJp => encoding_rs::EUC_JP,
            Standard::ShiftJis => encoding_rs::SHIFT_JIS,
            Standard::Gb2312 => encoding_rs::GBK,
            Standard::Iso8859_9 => encoding_rs::WINDOWS_1254,
            Standard::Iso8859_11 | Standard::Tis620 => encoding_rs::WINDOWS_874,
            Standard::Koi8U => encoding_rs::KOI8_U,
            Standard::Ibm437 | Standard::Ibm850 => encoding_rs::IBM866,
        }
    }

    fn code_length(self, lead: u8) -> usize {
        match (self, lead) {
            (Standard::EucJp, SINGLE_SHIFT_3) => 3,
            (Standard::EucJp, 0x8E | 0xA1..=0xFE)
            | (Standard::ShiftJis, 0x81..=0x9F | 0xE0..=0xFC)
            | (Standard::Gb2312, 0x81..=0xFE) => 2,
            _ => 1,
        }
    }

    /// A code's character, if the web has another.
    fn own_character(self, code: &[u8]) -> Option<char> {
        let jis = |codes: [&[u8]; 6]| {
            codes.iter().position(|known| *known == code).map(|index| JIS_VARIANTS[index].0)
        };
        let in_upper_half = |half: &str, byte: u8| half.chars().nth(usize::from(byte - 0x80));
        match (self, code) {
            (Standard::EucJp, _) => jis(EUC_JP_VARIANTS),
            (Standard::ShiftJis, _) => jis(SHIFT_JIS_VARIANTS),
            (Standard::Gb2312, b"\xA1\xA4") => Some('\u{30FB}'),
            (Standard::Gb2312, b"\xA1\xAA") => Some('\u{2015}'),
            (Standard::Iso8859_9 | Standard::Iso8859_11, &[control @ 0x80..=0x9F]) => {
                Some(control.into())
            }
            (Standard::Koi8U, b"\xAE") => Some('╝'),
            (Standard::Koi8U, b"\xBE") => Some('╬'),
            (Standard::Ibm437, &[byte @ 0x80..=0xFF]) => in_upper_half(IBM437_UPPER_HALF, byte),
            (Standard::Ibm850, &[byte @ 0x80..=0xFF]) => in_upper_half(IBM850_UPPER_HALF, byte),
            _ => None,
        }
    }

    /// Whether only a vendor's variant has this code.
    fn is_extension(self, code: &[u8]) -> bool {
        matches!(
            (self, code),
            (Standard::EucJp, [0xA9..=0xAF | 0xF5..=0xFF, ..])
                | (Standard::ShiftJis, [0x80 | 0x85..=0x87 | 0xEB..=0xFF, ..])
                | (Standard::Gb2312, [0x80..=0xA0 | 0xAA..=0xAF | 0xF8..=0xFF, ..])
                | (Standard::Gb2312, [_, 0..=0xA0])
                | (Standard::Tis620, [0x80..=0xA0])
        )
    }

    /// An extension counts as a bad byte, and is still read as its vendor meant it.
    pub fn decode(self, bytes: &[u8]) -> (String, Option<BadByte>) {
        let mut text = String::new();
        let mut first_bad = None;
        let mut done = 0;
        let mut at = 0;
        let flush = |run: &[u8], text: &mut String| {
            let (decoded, bad) = decode_web(self.web(), run);
            let bad = bad.map(|(offset, byte)| (text.len() + offset, byte));
            text.push_str(&decoded);
            bad
        };
        while let Some(plain) = bytes[at..].iter().position(|byte| !byte.is_ascii()) {
            let start = at + plain;
            at = bytes.len().min(start + self.code_length(bytes[start]));
            let code = &bytes[start..at];
            if let Some(own) = self.own_character(code) {
                first_bad = first_bad.or(flush(&bytes[done..start], &mut text));
                text.push(own);
                done = at;
            } else if first_bad.is_none() && self.is_extension(code) {
                first_bad = flush(&bytes[done..start], &mut text).or(Some((text.len(), code[0])));
                done = start;
            }
        }
        let first_bad = first_bad.or(flush(&bytes[done..], &mut text));
        (text, first_bad)
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        static CODES: [OnceLock<HashMap<char, Vec<u8>>>; Standard::COUNT] =
            [const { OnceLock::new() }; Standard::COUNT];
        let mut bytes = Vec::with_capacity(text.len());
        for c in text.chars() {
            if c.is_ascii() {
                bytes.push(c as u8);
            } else {
                bytes.extend(CODES[self as usize].get_or_init(|| self.codes()).get(&c).ok_or(c)?);
            }
        }
        Ok(bytes)
    }

    /// The inverse of `decode`. The web's encoders lack JIS X 0212, and write some characters as
    /// others that look alike.
    fn codes(self) -> HashMap<char, Vec<u8>> {
        let mut all = Vec::new();
        for lead in 0x80..=0xFF {
            let trails = || 0x40..=0xFE;
            match self.code_length(lead) {
                1 => all.push(vec![lead]),
                2 => all.extend(trails().map(|trail| vec![lead, trail])),
                _ => all.extend(trails().flat_map(|a| trails().map(move |b| vec![lead, a, b]))),
            }
        }
        // Of two codes for a character, the standard's is taken, and else the one Windows writes.
        let is_nec_copy =
            |code: &[u8]| self == Standard::ShiftJis && matches!(code[0], 0xED | 0xEE);
        all.sort_by_key(|code| (self.is_extension(code), is_nec_copy(code)));
        let mut codes = HashMap::new();
        for code in all {
            let by_web = || {
                let text = self.web().decode_without_bom_handling_and_without_replacement(&code)?;
                text.parse().ok()
            };
            if let Some(c) = self.own_character(&code).or_else(by_web) {
                codes.entry(c).or_insert(code);
            }
        }
        codes
    }
}
