//! The base protocol's frames. Reading goes on after a bad one, at the next `Content-Length`.

use std::io::{self, BufRead, Read, Write};

const LENGTH: &str = "content-length:";
/// The largest file, with room for JSON's escapes.
const MOST_BYTES: u64 = 2 * markup::limits::FILE_BYTES;
const MOST_HEADER_BYTES: u64 = 1 << 20;

/// The next body, or why its header is of no use. `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Vec<u8>, &'static str>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input
            .take(MOST_HEADER_BYTES)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // What is left of a body whose length was too small stands before the next header, on its line.
        if let Some((_, value)) = line.rsplit_once(LENGTH) {
            length = value.trim().parse::<u64>().ok().filter(|&length| length <= MOST_BYTES);
        } else if has_header && line.trim().is_empty() {
            break;
        }
        has_header |= !line.trim().is_empty();
    }
    let Some(length) = length else { return Some(Err("the message has no usable Content-Length")) };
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
