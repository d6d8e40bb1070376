//! Who may ask, and what a page may load.

use std::io;

use axum::http::{HeaderMap, header};
use subtle::ConstantTimeEq;

use crate::options::Options;

const TOKEN_BYTES: usize = 16;

/// The header for which a request is refused.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Refusal {
    Host,
    Origin,
}

impl Refusal {
    pub fn message(self) -> &'static str {
        match self {
            Refusal::Host => {
                "The request's Host is not this machine. \
                 For a proxy, add its name to the preview's allowed hosts."
            }
            Refusal::Origin => {
                "The request's Origin is another site. \
                 For a proxy, add its name to the preview's allowed hosts."
            }
        }
    }
}

pub(crate) fn new_token() -> io::Result<String> {
    let mut bytes = [0; TOKEN_BYTES];
    getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

/// The port and the token in the address of an earlier preview.
pub(crate) fn port_and_token(url: &str) -> Option<(u16, &str)> {
    let (port, token) =
        url.strip_prefix("http://127.0.0.1:")?.strip_suffix('/')?.split_once('/')?;
    let is_token = token.len() == 2 * TOKEN_BYTES && token.bytes().all(|b| b.is_ascii_hexdigit());
    is_token.then_some((port.parse().ok()?, token))
}

/// The segments of a path after its token. Whatever a proxy has left before the token is ignored.
pub(crate) fn after_token<'a>(path: &'a str, token: &str) -> Option<Vec<&'a str>> {
    let mut segments = path.split('/');
    segments.find(|segment| segment.as_bytes().ct_eq(token.as_bytes()).into())?;
    Some(segments.collect())
}

fn without_port(authority: &str) -> &str {
    authority
        .rsplit_once(':')
        .filter(|(_, port)| port.bytes().all(|b| b.is_ascii_digit()))
        .map_or(authority, |(name, _)| name)
}

/// Checks `Host` against DNS rebinding, and `Origin` against other sites' scripts.
pub(crate) fn check_headers(headers: &HeaderMap, options: &Options) -> Result<(), Refusal> {
    let is_proxy = |authority: &str| {
        let names = |host: &String| {
            host.eq_ignore_ascii_case(authority)
                || host.eq_ignore_ascii_case(without_port(authority))
        };
        options.allowed_hosts.iter().any(names)
    };
    let host = headers.get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or_default();
    // Any port will do, since an editor may forward ours to another.
    let is_loopback = ["127.0.0.1", "localhost", "[::1]"]
        .iter()
        .any(|name| without_port(host).eq_ignore_ascii_case(name));
    if !is_loopback && !is_proxy(host) {
        return Err(Refusal::Host);
    }
    let Some(origin) = headers.get(header::ORIGIN) else { return Ok(()) };
    let origin = origin.to_str().unwrap_or_default();
    match origin.strip_prefix("http://").or(origin.strip_prefix("https://")) {
        Some(authority) if authority.eq_ignore_ascii_case(host) || is_proxy(authority) => Ok(()),
        _ => Err(Refusal::Origin),
    }
}

/// The page's Content Security Policy.
/// The renderer writes `style` attributes, for widths and alignment.
pub(crate) fn page_policy(options: &Options) -> String {
    let remote = if options.remote_images { " https: http:" } else { "" };
    format!(
        "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; \
         connect-src 'self'; img-src 'self' data:{remote}; media-src 'self'{remote}; \
         font-src data:; base-uri 'none'; form-action 'none'"
    )
}

/// For everything else.
/// An SVG file that is opened by itself can then run no script and load nothing.
pub(crate) const FILE_POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";
