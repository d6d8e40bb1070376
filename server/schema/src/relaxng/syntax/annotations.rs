//! The annotations of a schema in the compact syntax, written out as XML (section 5 of its
//! specification).

use markup::xml::write::{push_attribute, push_text};

use super::tokens::{Token, all_tokens};

pub(crate) struct Annotations {
    pub xml: String,
    /// For each element, its offset in `xml` and in the schema.
    starts: Vec<(u32, u32)>,
}

impl Annotations {
    /// Those in one of `namespaces`, with all their content. `None` if the text has no tokens.
    pub fn of(text: &str, namespaces: &[&str]) -> Option<Annotations> {
        let tokens = all_tokens(text)?;
        let token = |at: usize| tokens.get(at).map_or(&Token::End, |(token, _)| token);
        let mut wanted = Vec::new();
        let mut xml = String::from("<annotations");
        for at in (0..tokens.len()).filter(|&at| *token(at) == Token::Keyword("namespace")) {
            if let (Token::Identifier(prefix), Token::Literal(uri)) = (token(at + 1), token(at + 3))
                && !uri.is_empty()
                && prefix != "xml"
            {
                push_attribute(&mut xml, &format!("xmlns:{prefix}"), uri);
                wanted.extend(namespaces.contains(&uri.as_str()).then_some(prefix));
            }
        }
        xml.push('>');

        let mut starts = Vec::new();
        let mut open = Vec::new();
        let mut at = 0;
        while at < tokens.len() {
            let is_wanted =
                matches!(token(at), Token::Prefixed(prefix, _) if wanted.contains(&prefix));
            match (token(at), name_of(token(at))) {
                _ if open.is_empty() && !is_wanted => {}
                (_, Some(name)) if *token(at + 1) == Token::Mark("[") => {
                    starts.push((xml.len() as u32, tokens[at].1));
                    xml += &format!("<{name}");
                    open.push(name);
                    at += 1;
                    while let (Some(name), Token::Mark("=")) =
                        (name_of(token(at + 1)), token(at + 2))
                    {
                        let mut value = String::new();
                        at += 1;
                        while let (Token::Mark("=" | "~"), Token::Literal(piece)) =
                            (token(at + 1), token(at + 2))
                        {
                            value += piece;
                            at += 2;
                        }
                        push_attribute(&mut xml, &name, &value);
                    }
                    xml.push('>');
                }
                (Token::Literal(text), _) => push_text(&mut xml, text),
                (Token::Mark("]"), _) => xml.extend(open.pop().map(|name| format!("</{name}>"))),
                _ => {}
            }
            at += 1;
        }
        Some(Annotations { xml: xml + "</annotations>", starts })
    }

    /// Where the schema has the element that starts at or before an offset of the XML.
    pub fn source_offset(&self, offset: u32) -> u32 {
        let after = self.starts.partition_point(|&(start, _)| start <= offset);
        self.starts[..after].last().map_or(0, |&(_, source)| source)
    }
}

fn name_of(token: &Token) -> Option<String> {
    match token {
        Token::Keyword(word) => Some((*word).to_owned()),
        Token::Identifier(name) => Some(name.to_string()),
        Token::Prefixed(prefix, local) => Some(format!("{prefix}:{local}")),
        _ => None,
    }
}
