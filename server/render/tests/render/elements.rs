use expect_test::expect;

use crate::{article, body_html, check_html, check_words, html, values, words};

#[test]
fn a_paragraph_that_holds_a_block_is_a_div() {
    check_html(
        "<para>a</para><para>b<screen>c</screen><x>d</x></para>",
        expect![[
            r#"<p class="para">a</p><div class="para">b<pre class="screen"><samp>c</samp></pre><span class="unknown">d</span></div>"#
        ]],
    );
}

#[test]
fn a_title_page_names_its_people_first() {
    let info = "<info><copyright><year>1999</year><year>2004</year><holder>Tide Co</holder></copyright>
        <editor><orgname>Harbour Board</orgname></editor>
        <author><personname><surname>Last</surname><firstname>First</firstname></personname><email>a@b</email></author>
        <revhistory><revision><revnumber>2</revnumber><date>May</date><revremark>New</revremark></revision></revhistory>
        </info>";
    expect!["T / First Last, a@b / Edited by Harbour Board / Copyright © 1999, 2004 Tide Co / Revision History / Revision 2 May / New"].assert_eq(&words(&html(&article(info))));
}

#[test]
fn cals_cells_span_and_leave_gaps() {
    let table =
        "<informaltable><tgroup cols='3'><colspec colname='a' colwidth='2*' align='right'/><colspec colname='b'/>
        <colspec colname='c'/><spanspec spanname='bc' namest='b' nameend='c' align='center'/><tbody>
        <row><entry morerows='1'>1</entry><entry spanname='bc'>2</entry></row><row><entry colname='c'>3</entry></row>
        </tbody></tgroup></informaltable>";
    check_html(
        table,
        expect![[
            r#"<figure class="informaltable"><div class="scroll"><table><colgroup><col style="width:50%"><col style="width:25%"><col style="width:25%"></colgroup><tbody class="tbody"><tr class="row"><td class="entry" rowspan="2" style="text-align:right;">1</td><td class="entry" colspan="2" style="text-align:center;">2</td></tr><tr class="row"><td></td><td class="entry">3</td></tr></tbody></table> </div></figure>"#
        ]],
    );
}

#[test]
fn an_html_table_has_a_numbered_caption() {
    check_html(
        "<table><caption>C</caption><tr><td colspan='2' onclick='x'>a</td></tr></table>",
        expect![[
            r#"<figure class="table" id="0.1/table1"><figcaption class="title"><span class="number named">Table 1<span class="stop">.</span></span> C</figcaption><div class="scroll"><table><tr class="tr"><td class="td" colspan="2">a</td></tr></table></div></figure>"#
        ]],
    );
}

#[test]
fn colours_and_callouts_run_across_markup() {
    let listing = "<programlistingco><areaspec><area xml:id='a' coords='1 9'/></areaspec>
        <programlisting language='c'>\nf(\"x <replaceable>y</replaceable>\");\n  return;\n</programlisting>
        <calloutlist><callout arearefs='a'><para>Calls.</para></callout></calloutlist></programlistingco>";
    check_html(
        listing,
        expect![[r##"
            <div class="programlistingco"> <pre class="programlisting"><code>f(<span class="hl-string">"x </span><var class="replaceable"><span class="hl-string">y</span></var><span class="hl-string">"</span>); <span class="area" id="a"><span class="callout-number">1</span></span>
              <span class="hl-keyword">return</span>;</code></pre> <div class="calloutlist"><div class="callout"><span class="marks"><a href="#a"><span class="callout-number">1</span></a> </span><div><p class="para">Calls.</p></div></div></div></div>"##]],
    );
}

#[test]
fn a_listing_includes_a_file_and_numbers_its_lines() {
    let listing = "<screen linenumbering='numbered' startinglinenumber='9'><textobject><textdata fileref='a.txt'/>\
        </textobject></screen>\n//- a.txt\none\n<two>\n";
    check_html(
        listing,
        expect![[r#"
        <pre class="screen"><span class="line-numbers" aria-hidden="true">9
        10
        </span><samp><span class="textobject">one
        &lt;two&gt;</span></samp></pre>"#]],
    );
}

#[test]
fn phrases_that_exclude_each_other_are_set_apart() {
    check_words(
        "<para><phrase os='a'>A</phrase><phrase os='b'>B</phrase><phrase os='b'>C</phrase></para>",
        expect!["A / BC"],
    );
}

#[test]
fn synopses_get_their_punctuation() {
    let synopses =
        "<cmdsynopsis><command>ls</command><arg>
 -l </arg><group choice='req'><arg>-a</arg><arg>-A</arg></group>
        <arg choice='plain' rep='repeat'>file</arg></cmdsynopsis>
        <funcsynopsis><funcprototype><funcdef>int <function>f</function></funcdef><paramdef>int a</paramdef><varargs/>
        </funcprototype></funcsynopsis>
        <classsynopsis><ooclass><modifier>final</modifier><classname>A</classname></ooclass><ooclass><classname>B</classname></ooclass>
        <fieldsynopsis><type>int</type><varname>n</varname><initializer>1</initializer></fieldsynopsis>
        <methodsynopsis><void/><methodname>m</methodname><void/><exceptionname>E</exceptionname></methodsynopsis>
        </classsynopsis>";
    check_words(
        synopses,
        expect![
            "ls [-l] {-a | -A} file... / int f(int a, ...); / final class A extends B {int n = 1; / void m() throws E; / }"
        ],
    );
}

#[test]
fn a_reference_page_has_generated_headings() {
    let page = "<refentry><refmeta><refentrytitle>ls</refentrytitle><manvolnum>1</manvolnum></refmeta>
        <refnamediv><refname>ls</refname><refname>dir</refname><refpurpose>list</refpurpose></refnamediv>
        <refsynopsisdiv><para>x</para></refsynopsisdiv></refentry>";
    check_words(
        page,
        expect!["Table of Contents / ls / ls(1) / Name / ls, dir — list / Synopsis / x"],
    );
}

#[test]
fn inlines_get_their_signs() {
    let text =
        "<para><menuchoice><shortcut><keycombo><keycap function='control'/><keycap>Q</keycap></keycombo></shortcut>
        <guimenu>File</guimenu><guimenuitem>Quit</guimenuitem></menuchoice> <quote>a <quote>b</quote></quote>
        <quote xml:lang='de'>c</quote> <trademark class='registered'>T</trademark> <tag class='endtag'>p</tag>
        <simplelist type='inline'><member>x</member><member>y</member></simplelist></para>";
    check_words(text, expect!["File → Quit (Ctrl+Q) “a ‘b’” „c“ T® &lt;/p&gt; x, y"]);
}

#[test]
fn questions_glossaries_and_bibliographies_have_labels() {
    let text = "<qandaset defaultlabel='qanda'><qandaentry><question><para>Why?</para></question>
        <answer><para><citation>K84</citation></para></answer></qandaentry></qandaset>
        <glosslist><glossentry xml:id='g'><glossterm>Ebb</glossterm><acronym>E</acronym><glosssee otherterm='g'/></glossentry>
        </glosslist><bibliolist><biblioentry xml:id='k'><abbrev>K84</abbrev><title>Tides</title><pubdate>1984</pubdate>
        </biblioentry></bibliolist>";
    check_words(text, expect!["Q:Why? / A:[K84] / Ebb (E) / See Ebb. / [K84] Tides. 1984."]);
    assert_eq!(values(&body_html(text), "href"), ["#k", "#g"]);
}

#[test]
fn the_index_has_pointers_ranges_and_zones() {
    let text = "<section xml:id='a'><title>A</title><para>
        <indexterm xml:id='r' class='startofrange'><primary>Éclair</primary></indexterm>
        <indexterm zone='b'><primary>tide</primary><secondary>neap</secondary><seealso>ebb</seealso></indexterm>
        <indexterm><primary>ebb</primary><see>tide</see></indexterm><indexterm><primary sortas='z'>3D</primary></indexterm>
        <indexterm><primary>$x</primary></indexterm></para></section>
        <section xml:id='b'><title>B</title><indexterm class='endofrange' startref='r'/></section><index/>";
    let page = words(&body_html(text));
    expect!["Symbols E T Z Symbols / $x, A / E / ebb (See tide) / Éclair, A – B / T / tideneap, B (See also ebb) / Z / 3D, A"]
        .assert_eq(page.rsplit("Index / ").next().unwrap());
}

#[test]
fn the_best_image_for_a_browser_is_chosen() {
    let object = |names: &[&str]| {
        let images: String = names
            .iter()
            .map(|name| format!("<imageobject><imagedata fileref='{name}'/></imageobject>"))
            .collect();
        let files = "\n//- a.eps\n\n//- a.jpg\n\n//- b.png\n\n//- c.eps\n";
        body_html(&format!(
            "<mediaobject>{images}<textobject><phrase>Words</phrase></textobject></mediaobject>{files}"
        ))
    };
    assert_eq!(values(&object(&["c.eps", "a.jpg", "b.png"]), "src"), ["b.png"]);
    assert_eq!(values(&object(&["b"]), "src"), ["b.png"]);
    assert_eq!(values(&object(&["a.eps"]), "src"), ["a.jpg"]);
    assert_eq!(values(&object(&["b"]), "alt"), ["Words"]);
    assert_eq!(words(&object(&["c.eps", "gone.png"])), "Words");
}

#[test]
fn mathml_and_svg_are_kept() {
    let text = "<informalequation><m:math xmlns:m='http://www.w3.org/1998/Math/MathML'><m:mfenced><m:mi>a</m:mi><m:mn>1</m:mn>\
        </m:mfenced></m:math></informalequation><mediaobject><imageobject><imagedata>\
        <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1 1'><circle r='1' fill='url(#g)'/></svg>\
        </imagedata></imageobject></mediaobject>";
    check_html(
        text,
        expect![[
            r#"<figure class="informalequation"><math><mrow><mo>(</mo><mi>a</mi><mo>,</mo><mn>1</mn><mo>)</mo></mrow></math></figure><div class="mediaobject"><svg viewBox="0 0 1 1"><circle r="1" fill="url(#g)"></circle></svg></div>"#
        ]],
    );
}

#[test]
fn no_element_loses_an_id_or_its_place_to_half_typed_markup() {
    let whole = article(
        "<para xml:id='p'>one<footnote xml:id='f'><para>two</para></footnote><indexterm xml:id='i'><primary>x</primary>
        </indexterm></para><itemizedlist><listitem><para>three</para></listitem></itemizedlist>
        <informaltable><tgroup xml:id='g' cols='1'><colspec xml:id='c'/><tbody><row><entry>four</entry></row></tbody>
        </tgroup></informaltable><para>five <xref linkend='i'/><link linkend='c'>six</link></para>",
    );
    let start = whole.find("<para").unwrap();
    for (at, _) in whole.match_indices('<').filter(|(at, _)| *at >= start) {
        for typed in
            ["", "<", "<note", "<note>", "<link linkend=\"", "</", "&", "<row>", "<listitem>"]
        {
            let page = html(&format!("{}{typed}{}", &whole[..at], &whole[at..]));
            let ids = values(&page, "id");
            assert!(
                values(&page, "href").iter().all(|link| ids.contains(&&link[1..])),
                "{typed} at {at}: {page}"
            );
            let kept = ["one", "two", "three", "four", "five", "six"]
                .iter()
                .filter(|word| page.contains(**word));
            assert_eq!(kept.count(), 6, "{typed} at {at}: {page}");
        }
    }
}

#[test]
fn the_members_of_a_union_type_are_told_apart() {
    let union = "<para><type class='union'><type>int</type> <type>false</type></type></para>";
    check_words(union, expect!["int|false"]);
}

#[test]
fn each_transcluded_copy_has_its_own_anchors_and_links() {
    let include = "<include xmlns='http://www.w3.org/2001/XInclude' href='a.xml' \
                   xmlns:t='http://docbook.org/ns/transclusion' t:idfixup='auto'/>";
    let html = crate::body_html(&format!(
        "{include}{include}\n//- a.xml\n\
         <para xmlns='http://docbook.org/ns/docbook' xml:id='a'>\
         <link linkend='a'>here</link></para>"
    ));
    assert_eq!(crate::values(&html, "id"), ["a---1", "a---2"]);
    assert_eq!(crate::values(&html, "href"), ["#a---1", "#a---2"]);
}
