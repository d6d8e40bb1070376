//! Completion in a `msgstr`: the tags, placeholders and entities of its `msgid`.

use markup::{Span, chars};

use crate::content::{Content, Kind, Token};
use crate::po::Po;
use crate::po::write::escaped;

/// Its texts are as they must be written in a PO file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    pub label: String,
    /// What has been typed of it, in the PO file.
    pub replaced: Span,
    /// What comes before the cursor, and after it.
    pub before: String,
    pub after: String,
}

/// Where the tag or reference starts that is being typed at the end of `text`.
fn typed_from(text: &str) -> usize {
    let name_start = text.trim_end_matches(chars::is_name_char).len();
    let opener = ["</", "<", "&"].into_iter().find(|it| text[..name_start].ends_with(it));
    opener.map_or(text.len(), |opener| name_start - opener.len())
}

/// The likeliest come first: an end tag that is due, and what the translation does not have yet.
pub(crate) fn at(po: &Po, cursor: usize) -> Vec<Completion> {
    let entry = po.entry_at(cursor).map(|index| &po.entries[index]).filter(|it| it.is_markup());
    let Some((entry, text)) = entry.and_then(|it| Some((it, it.translation.as_ref()?))) else {
        return Vec::new();
    };
    let Some(offset) = text.offset_of(cursor) else { return Vec::new() };
    let start = typed_from(&text.value[..offset]);
    let earlier = Content::scan(&text.value[..start]);
    let typed = &text.value[start..offset];
    let is_in_tag = earlier.tokens.last().map_or(0, |it| it.span.end as usize) < start
        && text.value[..start].rfind('<') > text.value[..start].rfind('>');
    // An edit must stay within its line.
    let is_on_one_line = po.source().text[..cursor].ends_with(typed);
    if is_in_tag || !is_on_one_line {
        return Vec::new();
    }
    let replaced = Span::new(cursor - typed.len(), cursor);
    let completion = |before: &str, after: &str| Completion {
        label: before.to_owned(),
        replaced,
        before: escaped(before),
        after: escaped(after),
    };

    let original = Content::scan(entry.msgid());
    let of_token = |token: &Token| {
        let written = token.span.of(original.text);
        match token.kind {
            Kind::Start { name, is_empty: false, .. } => {
                Some(completion(written, &format!("</{}>", name.of(original.text))))
            }
            Kind::Start { .. } | Kind::Placeholder(_) | Kind::Entity | Kind::Character(_) => {
                Some(completion(written, ""))
            }
            Kind::Text | Kind::Data(_) | Kind::End | Kind::Aside => None,
        }
    };
    let mut all: Vec<Completion> = Vec::new();
    for found in original.tokens.iter().filter_map(of_token) {
        if !all.contains(&found) {
            all.push(found);
        }
    }
    all.sort_by_key(|it| {
        text.value.matches(&it.label).count() >= original.text.matches(&it.label).count()
    });
    if let Some(open) = earlier.open.last() {
        let end_tag = format!("</{}>", open.of(earlier.text));
        let is_due = !text.value[offset..].contains(&end_tag) || typed.starts_with("</");
        all.splice(0..0, is_due.then(|| completion(&end_tag, "")));
    }
    let opener = typed.trim_end_matches(chars::is_name_char);
    all.retain(|it| it.label.starts_with(opener));
    all
}
