//! The base protocol's frames. Reading goes on after a bad one, at the next `Content-Length`.

use std::io::{self, BufRead, Read, Write};

const LENGTH: &str = "content-length:";
/// The largest file, with room for JSON's escapes.
const MAX_BYTES: u64 = 2 * markup::limits::FILE_BYTES;
const MAX_HEADER_BYTES: u64 = 1 << 20;

/// A header without a `Content-Length` that can be used.
pub struct NoLength;

/// The next body. `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Vec<u8>, NoLength>> {
    let mut length = None;
    let mut has_header = false;
    loop {
        let mut line = Vec::new();
        input
            .take(MAX_HEADER_BYTES)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // What is left of a body whose length was too small stands before the next header, on its
        // line.
        if let Some((_, value)) = line.rsplit_once(LENGTH) {
            length = value.trim().parse::<u64>().ok().filter(|&length| length <= MAX_BYTES);
        } else if has_header && line.trim().is_empty() {
            break;
        }
        has_header |= !line.trim().is_empty();
    }
    let Some(length) = length else { return Some(Err(NoLength)) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    Some(Ok(body))
}

pub fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    output.write_all(
        &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
    )?;
    output.flush()
}
