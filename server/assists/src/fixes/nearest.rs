//! Puts the nearest known name in place of an unknown one.

use std::ops::Range;

use book::NameKind;
use markup::Diagnostic;
use vocabulary::Trait;

use crate::action::Action;
use crate::ids;
use crate::site::Site;

/// A longer list of values is for completion.
const MAX_VALUES: usize = 6;

fn change(site: &Site<'_>, range: Range<usize>, text: &str) -> Action {
    Action::fix(format!("Change to {text}"), [site.replace(range, text)])
}

fn suggested(site: &Site<'_>, text: Option<&str>) -> Vec<Action> {
    text.map(|text| change(site, site.start..site.end, text).preferred()).into_iter().collect()
}

pub(super) fn element(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.tag_owner()?;

    let rename =
        |name| Action::fix(format!("Change to <{name}>"), site.rename(element, name)).preferred();
    Some(diagnostic.suggestion.as_deref().into_iter().map(rename).collect())
}

/// An id that is written as in a URL: `#intro`, or `guide.html#intro`.
pub(super) fn fragment(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let (page, id) = site.selected().split_once('#')?;
    let is_elsewhere = page.contains(":/");
    (!is_elsewhere).then(|| suggested(site, Some(id)))
}

pub(super) fn suggestion(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    Some(suggested(site, diagnostic.suggestion.as_deref()))
}

/// A section whose number does not fit its place.
pub(super) fn section_level(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.tag_owner().filter(|element| element.traits().is_section())?;
    let validator = site.book.validator()?;
    let place = site.book.place(site.file, site.start)?;
    let mut names: Vec<_> =
        place.allowed().iter().map(|allowed| validator.name(allowed.element)).collect();
    let family = site.book.dialect().family();
    names.retain(|name| family.traits(name).has(Trait::Nesting));
    names.sort_unstable();
    Some(
        names
            .into_iter()
            .map(|name| Action::fix(format!("Change to <{name}>"), site.rename(element, name)))
            .collect(),
    )
}

pub(super) fn attribute(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    Some(suggested(site, Some(&site.cased(diagnostic.suggestion.as_ref()?))))
}

pub(super) fn value(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let element = site.tag_owner()?;
    let validator = site.book.validator()?;
    let given =
        element.attributes().find(|attribute| attribute.value_location() == diagnostic.location)?;
    let specs = validator
        .attribute_specs(validator.enter_anywhere(site.book.element_named(element.name())?));
    let spec = specs.iter().find(|spec| spec.name == given.name())?;
    let mut values = Vec::new();
    if spec.values.len() <= MAX_VALUES {
        values.extend(spec.values.iter().map(ToString::to_string));
    }
    if spec.kind == schema::AttributeKind::Id {
        values.push(ids::unique(site.book, &ids::slug(given.value(), element.name())));
    }
    let digits: String = given.value().chars().filter(char::is_ascii_digit).collect();
    if spec.values.is_empty() && !digits.is_empty() && !given.value().contains('#') {
        values.push(digits);
    }
    let others = values.iter().map(|value| change(site, site.start..site.end, value));
    Some(suggested(site, diagnostic.suggestion.as_deref()).into_iter().chain(others).collect())
}

pub(super) fn entity(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let Some(name) = site.selected().strip_prefix('&') else {
        return Some(suggested(site, diagnostic.suggestion.as_deref()));
    };
    let name = &name[..markup::chars::name_end(name, 0)];
    let end = site.start + 1 + name.len();
    let range = site.start..end + usize::from(site.text()[end..].starts_with(';'));
    let numbers = |text: String| text.chars().map(|c| format!("&#{};", u32::from(c))).collect();
    let references = schema::dtd::named_characters(name).map(numbers).into_iter();
    let references = references.chain(diagnostic.suggestion.iter().map(|near| format!("&{near};")));
    Some(
        references
            .map(|reference: String| change(site, range.clone(), &reference).preferred())
            .collect(),
    )
}

pub(super) fn id(site: &Site<'_>, diagnostic: &Diagnostic) -> Option<Vec<Action>> {
    let link = site.book.occurrence_at(site.file, site.start).filter(|found| found.kind.is_link());
    let written = link.and_then(|link| link.written).unwrap_or(diagnostic.location);
    let site = Site::new(site.book, written)?;
    let known = || site.book.ids().map(|id| site.book.id_as_written(id.name));
    Some(suggested(
        &site,
        diagnostic.suggestion.as_deref().or_else(|| markup::nearest(site.selected(), known())),
    ))
}

pub(super) fn file(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    let kind = site.book.occurrence_at(site.file, site.start)?.kind;
    if !matches!(kind, NameKind::Include | NameKind::Image) {
        return None;
    }
    let path = site.selected();
    let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let entries = site.book.list_folder(site.file, folder);
    let names = entries.iter().filter_map(|(path, _)| path.file_name()?.to_str());
    let near = markup::nearest(name, names.filter(|name| !name.contains(['&', '<', '"', '\''])))?;
    Some(vec![change(site, site.start..site.end, &format!("{folder}{near}"))])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn offers_the_nearest_name() {
        let cases = [
            (XML, "<prara>a</prara>"),
            (XML, "<para><b>a</b></para>"),
            (XML, "<sect1><title/><sect3><title/><para/></sect3></sect1>"),
            (XML, "<para rol='a'/>"),
            (XML, "<itemizedlist spacing='compat'><listitem><para/></listitem></itemizedlist>"),
            (XML, "<para id='1 a'/>"),
            (XML, "<para id='intro'><xref linkend='intor'/></para>"),
            (XML, "<para id='intro'><xref linkend='#intro'/></para>"),
            (DOCBOOK5, "<para xml:id='intro'><link linkend='#intro'/></para>"),
            (DOCBOOK5, "<para>&nbsp;</para>"),
            (SGML, "<PARA ROL=a>b</PARA>"),
            (LINUXDOC, "<sect>S<label id='intro'><p><ref id='intor'>"),
        ];
        check_fixes(
            &cases,
            expect![[r#"
                Change to <para>: <para>a</para>
                Change to <emphasis>: <para><emphasis role="bold">a</emphasis></para>
                Remove the <b> markup: <para>a</para>
                Change to <sect2>: <sect1><title/><sect2><title/><para/></sect2></sect1>
                Change to role: <para role='a'/>
                Comment out the attribute rol: <!-- rol='a' --><para/>
                Remove the attribute rol: <para/>
                Change to compact: <itemizedlist spacing='compact'><listitem><para/></listitem>\
                </itemizedlist>
                Change to normal: <itemizedlist spacing='normal'><listitem><para/></listitem>\
                </itemizedlist>
                Comment out the attribute spacing: <!-- spacing='compat' --><itemizedlist>\
                <listitem><para/></listitem></itemizedlist>
                Remove the attribute spacing: <itemizedlist><listitem><para/></listitem>\
                </itemizedlist>
                Change to para-1-a: <para id='para-1-a'/>
                Comment out the attribute id: <!-- id='1 a' --><para/>
                Remove the attribute id: <para/>
                Change to intro: <para id='intro'><xref linkend='intro'/></para>
                Change to intro: <para id='intro'><xref linkend='intro'/></para>
                Change to intro: <para xml:id='intro'><link linkend='intro'/></para>
                Comment out the attribute linkend: <para xml:id='intro'><!-- linkend='#intro' -->\
                <link/></para>
                Remove the attribute linkend: <para xml:id='intro'><link/></para>
                Change to &#160;: <para>&#160;</para>
                Declare &nbsp; in book.xml [book.xml]: <!DOCTYPE article [
                <!ENTITY nbsp "nbsp">
                ]>
                <article xmlns='http://docbook.org/ns/docbook'
                 version='5.0'><title>T</title><para>&nbsp;</para></article>
                Write & as &amp;: <para>&amp;nbsp;</para>
                Change to ROLE: <PARA ROLE=a>b</PARA>
                Comment out the attribute ROL: <!-- ROL=a --><PARA>b</PARA>
                Remove the attribute ROL: <PARA>b</PARA>
                Change to intro: <sect>S<label id='intro'><p><ref id='intro'>
            "#]],
        );
    }
}
