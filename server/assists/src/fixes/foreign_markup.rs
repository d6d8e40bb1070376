//! Writes the markup of HTML, or of another version of DocBook, as this book's DocBook has it.
//! Addresses and text are kept.

use book::{Dialect, Namespace, Node};
use markup::{Diagnostic, Edit, chars};
use vocabulary::Trait;

use crate::action::Action;
use crate::ids;
use crate::site::Site;

/// HTML's elements that only need another name.
const NAMESAKES: [(&str, &str); 17] = [
    ("b", "emphasis"),
    ("em", "emphasis"),
    ("i", "emphasis"),
    ("strong", "emphasis"),
    ("tt", "literal"),
    ("kbd", "userinput"),
    ("samp", "computeroutput"),
    ("var", "replaceable"),
    ("sub", "subscript"),
    ("sup", "superscript"),
    ("p", "para"),
    ("pre", "programlisting"),
    ("ul", "itemizedlist"),
    ("ol", "orderedlist"),
    ("dl", "variablelist"),
    ("dt", "term"),
    ("span", "phrase"),
];
const LINKS: [&str; 6] = ["a", "htmlurl", "link", "ulink", "url", "xref"];
const IMAGES: [&str; 3] = ["graphic", "img", "inlinegraphic"];
const ADDRESSES: [&str; 7] = ["href", "url", "xlink:href", "xl:href", "linkend", "src", "fileref"];
/// These only tell a browser how to behave, and DocBook has no place for them.
const BROWSER_ATTRIBUTES: [&str; 4] = ["border", "rel", "style", "target"];
const XLINK: &str = " xmlns:xlink=\"http://www.w3.org/1999/xlink\"";

/// Where a namespace that is not in scope is declared.
#[derive(Clone, Copy, PartialEq)]
enum Declare {
    OnFileRoot,
    OnElement,
}

struct Translator<'s, 'a> {
    site: &'s Site<'a>,
    declare: Declare,
    edits: Vec<Edit>,
}

pub(super) fn propose(site: &Site<'_>, _: &Diagnostic) -> Option<Vec<Action>> {
    if !matches!(site.book.dialect(), Dialect::DocBook | Dialect::DocBook5) {
        return None;
    }
    let owner = site.tag_owner()?;
    let list = owner.parent().filter(|it| matches!(it.name(), "ul" | "ol" | "dl"));
    let element = list.filter(|&list| site.is_written(list)).unwrap_or(owner);
    let action = |declare: Declare| {
        let mut translator = Translator { site, declare, edits: Vec::new() };
        let name = translator.element(element)?;
        translator.edits.dedup();
        Some(Action::fix(format!("Change to <{name}>"), translator.edits).preferred())
    };
    Some([Declare::OnFileRoot, Declare::OnElement].into_iter().filter_map(action).collect())
}

/// An attribute's value as it is written, so that its references are kept.
fn written_value(site: &Site<'_>, element: Node<'_>, names: &[&str]) -> Option<String> {
    let attribute =
        names.iter().find_map(|name| element.attributes().find(|it| it.name() == *name))?;
    Some(attribute.value_location().span.of(site.text()).replace('"', "&quot;"))
}

impl<'a> Translator<'_, 'a> {
    fn is_known(&self, name: &str) -> bool {
        self.site.book.element_named(name).is_some()
    }

    /// Translates an element and what it holds, and gives what a title calls the result.
    fn element(&mut self, element: Node<'a>) -> Option<String> {
        let name = element.name();
        let result = match name {
            _ if LINKS.contains(&name) => self.link(element)?,
            _ if self.is_known(name) => return None,
            _ if IMAGES.contains(&name) => return self.image(element),
            "li" | "dd" => self.item(element),
            _ => {
                let &(_, new) = NAMESAKES.iter().find(|(html, _)| *html == name)?;
                let is_bold =
                    matches!(name, "b" | "strong") && element.attribute("class").is_none();
                let role = if is_bold { self.attribute("role", "bold") } else { String::new() };
                self.rename(element, new, &role, &[]);
                new.to_owned()
            }
        };
        if name == "dl" {
            self.entries(element);
        }
        for child in element.elements().filter(|&child| self.site.is_written(child)) {
            self.inner(child);
        }
        Some(result)
    }

    fn inner(&mut self, element: Node<'a>) {
        if self.is_known(element.name()) || self.element(element).is_none() {
            for child in element.elements().filter(|&child| self.site.is_written(child)) {
                self.inner(child);
            }
        }
    }

    fn attribute(&self, name: &str, value: &str) -> String {
        format!(" {}=\"{value}\"", self.site.cased(name))
    }

    /// The attributes to keep, under DocBook's names. Those in `used` have been seen to.
    fn other_attributes(&self, element: Node<'_>, used: &[&str]) -> String {
        let site = self.site;
        let is_five = site.book.dialect() == Dialect::DocBook5;
        let write = |attribute: book::Attribute<'_>| {
            let name = match attribute.name() {
                name if used.contains(&name) || BROWSER_ATTRIBUTES.contains(&name) => return None,
                "class" => "role",
                "id" | "name" => ids::attribute_name(site.book),
                "lang" if is_five => "xml:lang",
                "type" if is_five && element.is("ulink") => "role",
                "title" => "xreflabel",
                _ => return Some(format!(" {}", &site.text()[site.attribute_range(attribute)])),
            };
            Some(self.attribute(name, &written_value(site, element, &[attribute.name()])?))
        };
        element.attributes().filter_map(write).collect()
    }

    fn rename(&mut self, element: Node<'_>, name: &str, attributes: &str, used: &[&str]) {
        let site = self.site;
        let old = element.head().span.end as usize..site.attributes_end(element);
        let new = attributes.to_owned() + &self.other_attributes(element, used);
        self.edits.extend(site.rename(element, name));
        self.edits.push(site.replace(old, new));
    }

    fn link(&mut self, element: Node<'a>) -> Option<String> {
        let site = self.site;
        let Some(address) = written_value(site, element, &ADDRESSES) else {
            let is_anchor = element.is("a") && element.attributes().next().is_some();
            let name = if element.first_child().is_some() { "phrase" } else { "anchor" };
            return is_anchor.then(|| {
                self.rename(element, name, "", &[]);
                name.to_owned()
            });
        };
        let id = address.strip_prefix('#').filter(|id| site.book.element_by_id(id).is_some());
        let is_id = element.attribute("linkend").is_some() && !address.contains(":/");
        let mut declaration = "";
        let (name, attribute) = match site.book.dialect() {
            _ if is_id => return None,
            _ if id.is_some() && element.first_child().is_none() => ("xref", "linkend".to_owned()),
            _ if id.is_some() => ("link", "linkend".to_owned()),
            Dialect::DocBook5 => {
                let place = site.book.place(site.file, site.range_start(element))?;
                let prefix = place.prefix_of(Namespace::XLink);
                if prefix.is_none() && element.attribute("xmlns:xlink").is_none() {
                    declaration = self.declare_xlink(element);
                }
                ("link", format!("{}:href", prefix.unwrap_or("xlink")))
            }
            _ => ("ulink", "url".to_owned()),
        };
        if element.name() == name && element.attribute(&attribute) == Some(&address) {
            return None;
        }
        let attributes =
            declaration.to_owned() + &self.attribute(&attribute, id.unwrap_or(&address));
        let given = ADDRESSES.into_iter().find(|name| element.attribute(name).is_some())?;
        let used: &[&str] = if name == "ulink" { &[given, "xmlns:xlink"] } else { &[given] };
        self.rename(element, name, &attributes, used);
        Some(format!("{name} {attribute}"))
    }

    /// Gives what the link itself must declare.
    fn declare_xlink(&mut self, link: Node<'_>) -> &'static str {
        let site = self.site;
        let root = link.ancestors().filter(|&outer| site.is_written(outer)).last();
        match root.filter(|_| self.declare == Declare::OnFileRoot) {
            Some(root) => {
                let edit = site.insert(site.attributes_end(root), XLINK);
                if !self.edits.contains(&edit) {
                    self.edits.push(edit);
                }
                ""
            }
            None => XLINK,
        }
    }

    /// Only the start tag and an end tag right after it are replaced: HTML leaves `img` unclosed.
    fn image(&mut self, element: Node<'a>) -> Option<String> {
        let site = self.site;
        let tag = element.start_tag().span.range();
        let address = written_value(site, element, &ADDRESSES)?;
        let is_inline = super::wrap_media::is_in_sentence(site, element);
        let name = if is_inline { "inlinemediaobject" } else { "mediaobject" };
        let mut attributes = self.attribute("fileref", &address);
        if let Some(height) = written_value(site, element, &["height"]) {
            attributes += &self.attribute("depth", &height);
        }
        attributes += &self.other_attributes(element, &["src", "fileref", "alt", "height"]);
        let wrap = |name: &str, content: String| format!("<{0}>{content}</{0}>", site.cased(name));
        let mut content = wrap("imageobject", site.empty_element("imagedata", &attributes));
        if let Some(text) = written_value(site, element, &["alt"]).filter(|it| !it.is_empty()) {
            content += &wrap("textobject", wrap("phrase", text));
        }
        let end_tag = site.end_tag_of(element).filter(|end_tag| end_tag.start == tag.end);
        let end = end_tag.map_or(tag.end, |end_tag| end_tag.end);
        self.edits.push(site.replace(tag.start..end, wrap(name, content)));
        Some(name.to_owned())
    }

    /// An item holds no bare text, so each run of that gets a paragraph.
    fn item(&mut self, item: Node<'a>) -> String {
        let site = self.site;
        self.rename(item, "listitem", "", &[]);
        let is_block = |node: &Node<'_>| {
            node.has_trait(Trait::Block) || matches!(node.name(), "p" | "pre" | "ul" | "ol" | "dl")
        };
        let mut children = site.children_of(item);
        children.retain(|it| it.is_element() || (it.is_text() && !chars::is_blank(it.text())));
        let content = site.content_of(item);
        let mut runs = Vec::new();
        let mut start = content.start;
        for block in children.into_iter().filter(is_block) {
            runs.push(start..site.back_over_space(site.range_start(block)));
            start = chars::skip_space(site.text(), site.range_of(block).end);
        }
        runs.push(start..content.end);
        let para = site.cased("para");
        for run in runs.into_iter().filter(|run| !run.is_empty() || content.is_empty()) {
            self.edits.push(site.insert(run.start, format!("<{para}>")));
            self.edits.push(site.insert(run.end, format!("</{para}>")));
        }
        "listitem".to_owned()
    }

    /// Groups the terms of a `dl` with their definition.
    fn entries(&mut self, list: Node<'a>) {
        let site = self.site;
        let name = site.cased("varlistentry");
        let children: Vec<_> = list.elements().collect();
        for entry in children.split_inclusive(|child| child.name() == "dd") {
            self.edits.push(site.insert(site.range_start(entry[0]), format!("<{name}>")));
            let end = site.range_of(entry[entry.len() - 1]).end;
            self.edits.push(site.insert(end, format!("</{name}>")));
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn a_link_keeps_its_address() {
        let cases = [
            (DOCBOOK5, "<para><ulink url='http://example.org/?a&amp;b'>a</ulink></para>"),
            (XML, "<para><a href='http://example.org/' target='_blank'><b>a</b></a></para>"),
            (XML, "<para id='p'><a href='#p'>a</a></para>"),
            (XML, "<para><link url='http://example.org/'>a</link></para>"),
            (XML, "<para><link linkend='http://example.org/'>a</link></para>"),
            (SGML, "<PARA><A HREF='http://example.org/'>a</A></PARA>"),
        ];
        check_first_fix(
            &cases,
            expect![[r#"
            Change to <link xlink:href> [book.xml]: \
            <article xmlns='http://docbook.org/ns/docbook'
             version='5.0' xmlns:xlink="http://www.w3.org/1999/xlink"><title>T</title><para>\
            <link xlink:href="http://example.org/?a&amp;b">a</link></para></article>
            Change to <ulink url>: <para><ulink url="http://example.org/">\
            <emphasis role="bold">a</emphasis></ulink></para>
            Change to <link linkend>: <para id='p'><link linkend="p">a</link></para>
            Change to <ulink url>: <para><ulink url="http://example.org/">a</ulink></para>
            Change to <ulink url>: <para><ulink url="http://example.org/">a</ulink></para>
            Change to <ulink url>: <PARA><ULINK URL="http://example.org/">a</ULINK></PARA>
        "#]],
        );
    }

    #[test]
    fn lists_and_images_get_their_wrappers() {
        let cases = [
            (XML, "<ul>\n<li>a <i>b</i>\n<ol><li><p>c</p></li></ol></li>\n<li></li></ul>"),
            (DOCBOOK5, "<dl><dt>a</dt><dd>b</dd><dt>c</dt><dd>d</dd></dl>"),
            (XML, "<itemizedlist><li>a</li></itemizedlist>"),
            (XML, "<para>a <img src='a.png' alt='A'/></para>"),
            (DOCBOOK5, "<graphic fileref='a.png'/>"),
        ];
        check_first_fix(
            &cases,
            expect![[r#"
            Change to <itemizedlist>: <itemizedlist>
            <listitem><para>a <emphasis>b</emphasis></para>
            <orderedlist><listitem><para>c</para></listitem></orderedlist></listitem>
            <listitem><para></para></listitem></itemizedlist>
            Change to <variablelist>: <variablelist><varlistentry><term>a</term><listitem>\
            <para>b</para></listitem></varlistentry><varlistentry><term>c</term><listitem>\
            <para>d</para></listitem></varlistentry></variablelist>
            Change to <listitem>: <itemizedlist><listitem><para>a</para></listitem>\
            </itemizedlist>
            Change to <inlinemediaobject>: <para>a <inlinemediaobject><imageobject>\
            <imagedata fileref="a.png"/></imageobject><textobject><phrase>A</phrase>\
            </textobject></inlinemediaobject></para>
            Change to <mediaobject>: <mediaobject><imageobject><imagedata fileref="a.png"/>\
            </imageobject></mediaobject>
        "#]],
        );
    }
}
