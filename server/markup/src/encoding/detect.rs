//! Guessing the encoding of bytes that declare none and are not UTF-8.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::{Encoding, Kind, Standard};

/// The detector is slow, and gets no more than this.
const MAX_SAMPLE_BYTES: usize = 8192;
/// Legacy text forms UTF-8 sequences by chance, but never this many for each byte that forms none.
const MIN_SEQUENCES_PER_STRAY_BYTE: usize = 4;
/// A few accented letters fit many encodings.
const MIN_ACCENTED_LETTERS: usize = 32;
/// This many bytes in a row outside ASCII suggest a script other than Latin.
const MIN_RUN_BYTES: usize = 4;
/// Less of such a script is more likely a list of accented letters, unless the file is short.
const MIN_SCRIPT_BYTES: usize = 12;
const MAX_SHORT_FILE_BYTES: usize = 1024;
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
    for line in lines_outside_ascii(bytes) {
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

/// The lines that are not all ASCII, with their ends.
fn lines_outside_ascii(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = memchr::memchr_iter(b'\n', bytes).map(|at| at + 1).chain([bytes.len()]);
    let lines = ends.scan(0, |start, end| Some(&bytes[std::mem::replace(start, end)..end]));
    lines.filter(|line| !line.is_ascii())
}

fn runs_outside_ascii(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(u8::is_ascii).filter(|run| !run.is_empty())
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut sound_runs = 0;
    let mut sequences = 0;
    let mut stray_bytes = 0;
    for run in lines_outside_ascii(bytes).flat_map(runs_outside_ascii) {
        let before = stray_bytes;
        for chunk in run.utf8_chunks() {
            sequences += chunk.valid().chars().count();
            stray_bytes += chunk.invalid().len();
        }
        sound_runs += usize::from(stray_bytes == before);
    }
    sound_runs >= stray_bytes || sequences >= MIN_SEQUENCES_PER_STRAY_BYTE * stray_bytes
}

/// Only words count. A table of characters, or a row of one byte, fits any encoding.
fn has_enough_evidence(bytes: &[u8]) -> bool {
    let mut in_words = 0;
    let mut has_other_script = false;
    let parts_words = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphabetic();
    for word in lines_outside_ascii(bytes).flat_map(|line| line.split(parts_words)) {
        if word.is_ascii() || word.iter().all(|&byte| byte == word[0]) {
            continue;
        }
        for run in runs_outside_ascii(word) {
            in_words += run.len();
            has_other_script |= run.len() >= MIN_RUN_BYTES;
        }
        if in_words >= if has_other_script { MIN_SCRIPT_BYTES } else { MIN_ACCENTED_LETTERS } {
            return true;
        }
    }
    has_other_script && bytes.len() <= MAX_SHORT_FILE_BYTES
}
