//! The namespaces that mean something to a DocBook tool.

pub const DOCBOOK: &str = "http://docbook.org/ns/docbook";
pub const XHTML: &str = "http://www.w3.org/1999/xhtml";
pub const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";
pub const XLINK: &str = "http://www.w3.org/1999/xlink";
pub const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Namespace {
    #[default]
    None,
    DocBook,
    XInclude,
    XLink,
    Xml,
    Xmlns,
    MathMl,
    Svg,
    Xhtml,
    Other,
}

impl Namespace {
    pub fn of(uri: &str) -> Namespace {
        match uri {
            "" => Namespace::None,
            DOCBOOK => Namespace::DocBook,
            XINCLUDE | "http://www.w3.org/2003/XInclude" => Namespace::XInclude,
            XLINK => Namespace::XLink,
            XML => Namespace::Xml,
            XMLNS => Namespace::Xmlns,
            "http://www.w3.org/1998/Math/MathML" => Namespace::MathMl,
            "http://www.w3.org/2000/svg" => Namespace::Svg,
            XHTML => Namespace::Xhtml,
            _ => Namespace::Other,
        }
    }

    /// DocBook 5's namespace, or none, as in DocBook 4 and LinuxDoc.
    #[inline]
    pub fn is_native(self) -> bool {
        matches!(self, Namespace::None | Namespace::DocBook)
    }
}

/// The prefix, which may be empty, and the local name.
#[inline]
pub fn split(name: &str) -> (&str, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (&name[..colon], &name[colon + 1..]),
        None => ("", name),
    }
}

/// The prefix that an attribute of this name declares: empty for `xmlns`.
#[inline]
pub fn declared_prefix(attribute: &str) -> Option<&str> {
    let rest = attribute.strip_prefix("xmlns")?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
}
