//! `anyURI`: a reference by RFC 2396 and RFC 2732, once spaces, accents and the like have been
//! escaped.

use std::net::Ipv6Addr;

use super::number::is_digits;

pub fn is_uri(text: &str) -> bool {
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let (reference, fragment) = text.split_once('#').unwrap_or((text, ""));
    if !text.split('%').skip(1).all(is_escape) || fragment.contains('#') {
        return false;
    }
    match reference.split_once(':').filter(|(scheme, _)| !scheme.contains(['/', '?'])) {
        Some((scheme, rest)) if rest.starts_with('/') => {
            is_scheme(scheme) && is_hierarchy(rest, text)
        }
        Some((scheme, rest)) => is_scheme(scheme) && !rest.is_empty(),
        None => is_hierarchy(reference, text),
    }
}

fn is_scheme(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|it| it.is_ascii_alphanumeric() || b"+-.".contains(&it))
}

fn is_hierarchy(text: &str, whole: &str) -> bool {
    let before_query = text.split('?').next().unwrap_or_default();
    let Some(rest) = before_query.strip_prefix("//") else {
        return !before_query.contains(['[', ']']);
    };
    let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
    let ends_too_soon = text == "//" && !whole.contains('#');
    !ends_too_soon
        && !path.contains(['[', ']'])
        && (!authority.contains(['[', ']']) || is_bracketed_host(authority))
}

fn is_bracketed_host(authority: &str) -> bool {
    let host = authority.split_once('@').map_or(authority, |(_, host)| host);
    host.strip_prefix('[').and_then(|rest| rest.split_once(']')).is_some_and(|(address, port)| {
        let address = address.split('%').next().unwrap_or_default();
        address.parse::<Ipv6Addr>().is_ok()
            && (port.is_empty() || port.strip_prefix(':').is_some_and(is_digits))
    })
}
