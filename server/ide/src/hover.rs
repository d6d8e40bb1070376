//! What a name under the pointer stands for.

use book::{Book, Edge, Node};
use grammar::Cursor;
use labels::Labels;
use markup::{FileId, Span, chars, wording};
use rustc_hash::FxHashSet;
use schema::dtd::{Entity, EntityBody};
use schema::{ElementId, TextRule, Validator};
use vocabulary::Trait;

use crate::attribute_specs::attribute_specs;
use crate::commonness::commonness;
use crate::descriptions;
use crate::names::SymbolKind;
use crate::parsed::Parsed;
use crate::prose::Prose;
use crate::symbol::{PREDEFINED, symbol_at};
use crate::target::{caption, file_name, place, subject};

const MAX_CHARACTERS: usize = 300;
/// Leaves room for wide characters, and for white space that is still to be collapsed.
const MAX_GATHERED_BYTES: usize = 8 * MAX_CHARACTERS;
/// How far into an element its first paragraph is sought.
const MAX_OPENING_EDGES: usize = 400;
const MAX_NAMES: usize = 20;
/// A list is not cut to save so few.
const SPARE_NAMES: usize = 4;
/// Real content models have a few dozen states.
const MAX_STATES: usize = 64;

pub fn hover(parsed: &Parsed<'_>, offset: usize) -> Option<(Span, Prose)> {
    let book = parsed.book;
    if let Some((symbol, span)) = symbol_at(parsed, offset) {
        let prose = match (symbol.kind, symbol.entity(book, parsed.file)) {
            (SymbolKind::Id, _) => of_id(book, &symbol.name)?,
            (_, Some(entity)) => of_entity(book, entity),
            (_, None) => of_characters(PREDEFINED.iter().find(|(name, _)| *name == symbol.name)?.1),
        };
        return Some((span, prose));
    }
    match parsed.pointed(offset) {
        Cursor::StartTagName { tag: grammar::Tag { name, .. } }
        | Cursor::EndTagName { name, .. } => {
            Some((name.span, of_element(book, parsed.element(&name.text)?)?))
        }
        Cursor::AttributeName { tag, name, .. } => {
            let spec = attribute_specs(parsed, &tag)
                .into_iter()
                .find(|spec| spec.name == parsed.fold(&name.text))?;
            Some((name.span, of_attribute(book, &spec)))
        }
        Cursor::CharacterReference { span } => {
            Some((span, of_characters(&character(span.of(parsed.text))?.to_string())))
        }
        _ => None,
    }
}

/// What a character reference stands for.
fn character(reference: &str) -> Option<char> {
    let digits = reference.strip_prefix("&#")?.trim_end_matches(';');
    let code =
        digits.strip_prefix(['x', 'X']).map_or(digits.parse(), |hex| u32::from_str_radix(hex, 16));
    char::from_u32(code.ok()?)
}

fn shortened(text: &str) -> String {
    text.char_indices()
        .nth(MAX_CHARACTERS)
        .map_or(text.to_owned(), |(at, _)| format!("{}…", &text[..at]))
}

fn of_id(book: &Book, id: &str) -> Option<Prose> {
    let Some(element) = book.element_by_id(id) else {
        if let Some(neighbour) = book.neighbour(id) {
            let heading = Prose::default().strong(&neighbour.caption).paragraph();
            return Some(
                heading
                    .code(&format!("<{}>", neighbour.element))
                    .text(" in ")
                    .code(&crate::target::file_name(book, neighbour.file)),
            );
        }
        let excluded = book
            .id_occurrences(id)
            .into_iter()
            .find(|found| found.kind == book::NameKind::ExcludedId)?;
        let text =
            format!("The profile leaves this out. It is at {}.", place(book, excluded.location));
        return Some(Prose::default().text(&text));
    };
    let target = subject(element);
    let links = match book.link_count(id) {
        1 => "1 link".to_owned(),
        count => format!("{count} links"),
    };
    let heading = Prose::default().strong(&caption(target).unwrap_or_default()).paragraph();
    let whereabouts = format!(" at {}, {links}", place(book, element.start_tag()));
    Some(
        heading
            .text(&opening(target))
            .paragraph()
            .code(&format!("<{}>", target.name()))
            .text(&whereabouts),
    )
}

/// The first words of an element's body.
fn opening(element: Node<'_>) -> String {
    let is_body = |node: &Node<'_>| node.has_trait(Trait::Paragraph) || node.is("refpurpose");
    let mut nodes = element.walk().take(MAX_OPENING_EDGES).filter_map(Edge::start);
    let is_own_body =
        || caption(element).is_none() && element.walk().nth(MAX_OPENING_EDGES).is_none();
    let body = nodes.find(is_body).or_else(|| is_own_body().then_some(element));
    let mut text = String::new();
    body.into_iter()
        .for_each(|body| gather_words(body, &mut Labels::new(element.book()), &mut text));
    shortened(&chars::collapse(&text))
}

/// As [`Node::plain_text`], with the words of cross-references.
fn gather_words<'a>(node: Node<'a>, labels: &mut Labels<'a>, text: &mut String) {
    match node.name() {
        _ if text.len() > MAX_GATHERED_BYTES => {}
        _ if node.is_text() => text.push_str(node.text()),
        _ if node.has_trait(Trait::Aside) => {}
        "url" | "htmlurl" | "ulink" if node.first_child().is_none() => {
            text.extend(node.attribute("name").or(node.attribute("url")))
        }
        _ if node.has_trait(Trait::CrossReference) && node.first_child().is_none() => {
            text.extend(labels.xref_text(node))
        }
        "phrase" => {
            node.children().for_each(|child| gather_words(child, labels, text));
            text.push_str(node.separator_from_alternative());
        }
        _ => node.children().for_each(|child| gather_words(child, labels, text)),
    }
}

fn of_characters(text: &str) -> Prose {
    let points: Vec<_> = text.chars().map(|c| format!("U+{:04X}", u32::from(c))).collect();
    let shown = if text.chars().any(|c| c.is_control() || c.is_whitespace()) { "" } else { text };
    Prose::default()
        .code(shown)
        .text(if shown.is_empty() { "" } else { " " })
        .text(&points.join(" "))
}

fn of_entity(book: &Book, entity: &Entity) -> Prose {
    let prose = match (&entity.body, entity.text()) {
        (_, Some(text)) if let Some(c) = character(text) => of_characters(&c.to_string()),
        (_, Some("")) => Prose::default().text("Empty."),
        (_, Some(text)) if text.chars().count() == 1 => of_characters(text),
        (_, Some(text)) => Prose::default().listing(&shortened(text.trim())),
        (EntityBody::Instruction(text), _) => {
            Prose::default().listing(&format!("<?{}>", shortened(text)))
        }
        _ => match book.entity_file(entity).filter(|&file| book.exists(file)) {
            Some(file) => Prose::default()
                .strong(&title_of_file(book, file))
                .paragraph()
                .text("The file ")
                .code(&file_name(book, file)),
            None => Prose::default()
                .text("The file ")
                .code(&wording::excerpt(&summary(entity)))
                .text(", which is not found"),
        },
    };
    match entity.declared.filter(|declared| !book.is_system_file(declared.file)) {
        Some(declared) => prose.paragraph().text(&format!("Declared at {}", place(book, declared))),
        None => prose,
    }
}

fn title_of_file(book: &Book, file: FileId) -> String {
    book.nodes_in(file).find(|node| node.is_element()).and_then(caption).unwrap_or_default()
}

/// An entity's text or file, on one short line.
pub(crate) fn summary(entity: &Entity) -> String {
    let file = || entity.external_id().and_then(|id| id.system.as_deref().or(id.public.as_deref()));
    let text = entity.text().or_else(file).unwrap_or_default();
    wording::excerpt(&chars::collapse(&text[..text.floor_char_boundary(MAX_CHARACTERS)]))
}

pub(crate) fn of_attribute(book: &Book, spec: &schema::AttributeSpec) -> Prose {
    let mut prose =
        Prose::default().code(&spec.name).text(if spec.required { " (required)" } else { "" });
    if let Some(description) = descriptions::of_attribute(book.dialect(), &spec.name) {
        prose = prose.text(": ").text(description);
    }
    if !spec.values.is_empty() {
        prose = listed(
            prose.paragraph().text("Values: "),
            spec.values.iter().map(|value| value.as_str()).collect(),
        );
    }
    match &spec.default {
        Some(default) => prose.paragraph().text("Default: ").code(default),
        None => prose,
    }
}

fn listed(prose: Prose, names: Vec<&str>) -> Prose {
    let shown = if names.len() > MAX_NAMES + SPARE_NAMES { MAX_NAMES } else { names.len() };
    let rest = if shown < names.len() {
        format!(" and {} more", names.len() - shown)
    } else {
        String::new()
    };
    prose.codes(names.into_iter().take(shown)).text(&rest)
}

fn of_element(book: &Book, element: ElementId) -> Option<Prose> {
    let validator = book.validator()?;
    let name = validator.name(element);
    let entered = validator.enter_anywhere(element);
    let mut prose = Prose::default().code(&format!("<{name}>"));
    if let Some(description) = descriptions::of_element(book.dialect(), name) {
        prose = prose.text(": ").text(description);
    }
    let specs = validator.attribute_specs(entered);
    if specs.iter().any(|spec| spec.required) {
        prose = prose
            .paragraph()
            .text("Needs ")
            .codes(specs.iter().filter(|spec| spec.required).map(|spec| spec.name.as_str()))
            .text(".");
    }
    let (takes_text, children) = content(validator, validator.skip_attributes(entered));
    let mut names: Vec<_> = children.into_iter().map(|child| validator.name(child)).collect();
    names.sort_by_key(|name| (commonness(name), *name));
    let opening = match (takes_text, names.is_empty()) {
        (false, true) => "It is empty",
        (true, true) => "Holds text only",
        (true, false) => "Holds text and ",
        (false, false) => "Holds ",
    };
    Some(listed(prose.paragraph().text(opening), names).text("."))
}

/// Whether text may come anywhere from `start` on, and which elements may.
fn content(validator: &dyn Validator, start: schema::State) -> (bool, FxHashSet<ElementId>) {
    let mut states = vec![start];
    let mut children = FxHashSet::default();
    let mut takes_text = false;
    for next in 0..MAX_STATES {
        let Some(&state) = states.get(next) else { break };
        takes_text |= matches!(validator.text_rule(state), TextRule::Any | TextRule::Typed);
        for child in validator.expected(state) {
            children.insert(child);
            states.extend(
                validator.after(state, child, None).filter(|after| !states.contains(after)),
            );
        }
    }
    (takes_text, children)
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::testing::{DOCBOOK5, LINUXDOC, XML, with};

    fn check(text: &str, expected: Expect) {
        with(text, |_, parsed, offset| {
            expected.assert_eq(&super::hover(parsed, offset).unwrap().1.markdown())
        });
    }

    #[test]
    fn a_link_shows_its_target() {
        let section = "<section id='a'><title>On *stars*</title><para>See <xref linkend='$0a'/>.</para></section>";
        check(
            &format!("{XML}<article>\n{section}</article>"),
            expect![[r#"
                **On \*stars\***

                See Section 1, “On \*stars\*”.

                `<section>` at book.xml:2, 1 link"#]],
        );
        check(
            &format!("{LINUXDOC}<sect>Setup<label id=a><p>Start <ref id=$0a name=here>.</article>"),
            expect![[r#"
            **Setup**

            Start here.

            `<sect>` at book.xml:1, 1 link"#]],
        );
    }

    #[test]
    fn phrases_that_exclude_each_other_are_set_apart() {
        let para = "<para id='a'><phrase os='a'>A</phrase><phrase os='b'>B</phrase></para>";
        check(
            &format!("{XML}<article>{para}<para><link linkend='$0a'>x</link></para></article>"),
            expect![[r#"
                A / B

                `<para>` at book.xml:1, 1 link"#]],
        );
    }

    #[test]
    fn an_entity_shows_its_text() {
        check(
            "<!DOCTYPE para $DOCTYPE [<!ENTITY os '<acronym>BSD</acronym>'>]><para>$0&os;</para>",
            expect![[r#"
            ```xml
            <acronym>BSD</acronym>
            ```

            Declared at book.xml:1"#]],
        );
        check(&format!("{XML}<article><para>&m$0dash;</para></article>"), expect!["`—` U+2014"]);
        check(&format!("{XML}<article><para>&#x$0E9;</para></article>"), expect!["`é` U+00E9"]);
    }

    #[test]
    fn an_element_shows_what_it_holds() {
        check(
            &format!("{DOCBOOK5}<t$0group/></article>"),
            expect![[r#"
            `<tgroup>`: A table's columns and rows; cols says how many columns

            Needs `cols`.

            Holds `tbody`, `thead`, `colspec`, `spanspec`, `tfoot`."#]],
        );
        check(
            &format!("{XML}<article><para><x$0ref/></para></article>"),
            expect![[r#"
            `<xref>`: A link whose words are generated from its target

            Needs `linkend`.

            It is empty."#]],
        );
        check(
            &format!("{XML}<article><orderedlist num$0eration='arabic'/></article>"),
            expect![[r#"
            `numeration`: The style of the numbers

            Values: `arabic`, `upperalpha`, `loweralpha`, `upperroman`, `lowerroman`"#]],
        );
    }
}
