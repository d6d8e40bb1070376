//! Guessing the encoding of bytes that declare none and are not UTF-8.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::{Encoding, Kind, Standard};

/// The detector is slow, and gets no more than this.
const MAX_SAMPLE_BYTES: usize = 8192;
/// Legacy text forms UTF-8 sequences by chance, but never this many for each byte that forms none.
const MIN_SEQUENCES_PER_STRAY_BYTE: usize = 4;
/// A few accented letters fit many encodings. A guess needs this many bytes outside ASCII...
const MIN_SCATTERED_BYTES: usize = 32;
/// ...or this many in a row, as in a word of another script.
const MIN_WORD_BYTES: usize = 4;
/// The letters in which KOI8-U differs from KOI8-R.
const UKRAINIAN_LETTERS: &[u8] = b"\xA4\xA6\xA7\xAD\xB4\xB6\xB7\xBD";

/// Latin-1, unless there is good evidence of another.
pub(super) fn detect(bytes: &[u8]) -> Encoding {
    if is_mostly_utf8(bytes) {
        return Encoding::UTF_8;
    }
    if !has_enough_evidence(bytes) {
        return Encoding::LATIN_1;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut room = MAX_SAMPLE_BYTES;
    for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()) {
        let start = line.iter().take_while(|byte| byte.is_ascii()).count();
        let word = line[..start].iter().rposition(|byte| !byte.is_ascii_alphabetic()).unwrap_or(0);
        let sample = &line[word..line.len().min(word + room)];
        detector.feed(sample, false);
        room -= sample.len();
        if room == 0 {
            break;
        }
    }
    let web = detector.guess(None, Utf8Detection::Deny);
    let is_ukrainian = || bytes.iter().any(|byte| UKRAINIAN_LETTERS.contains(byte));
    Encoding(match web.name() {
        "windows-1252" => Kind::Latin1,
        "EUC-JP" => Kind::Standard(Standard::EucJp),
        "Shift_JIS" => Kind::Standard(Standard::ShiftJis),
        "KOI8-U" if is_ukrainian() => Kind::Standard(Standard::Koi8U),
        "KOI8-U" => Kind::Web(encoding_rs::KOI8_R),
        _ => Kind::Web(web),
    })
}

fn runs_outside_ascii(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(u8::is_ascii).filter(|run| !run.is_empty())
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut sound_runs = 0;
    let mut sequences = 0;
    let mut stray_bytes = 0;
    for run in runs_outside_ascii(bytes) {
        let before = stray_bytes;
        for chunk in run.utf8_chunks() {
            sequences += chunk.valid().chars().count();
            stray_bytes += chunk.invalid().len();
        }
        sound_runs += usize::from(stray_bytes == before);
    }
    sound_runs >= stray_bytes || sequences >= MIN_SEQUENCES_PER_STRAY_BYTE * stray_bytes
}

fn has_enough_evidence(bytes: &[u8]) -> bool {
    let mut scattered = 0;
    runs_outside_ascii(bytes).any(|run| {
        // A row of one byte is a rule or an indent.
        let is_varied = run.iter().any(|&byte| byte != run[0]);
        scattered += if is_varied { run.len() } else { 1 };
        scattered >= MIN_SCATTERED_BYTES || (is_varied && run.len() >= MIN_WORD_BYTES)
    })
}
