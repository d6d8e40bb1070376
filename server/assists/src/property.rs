//! Mistakes are seeded in valid documents. Every fix that is offered must remove its error and add
//! none, by a parse from scratch, and every mistake must have one, but for those that are listed
//! here.
//!
//! The ignored test does the same with the valid documents of a folder, as `docs/fixes.md` shows.

use std::collections::BTreeMap;
use std::sync::Arc;

use book::fixture::Fixture;
use book::{Book, Node, Options, RealDisk, Workspace};
use expect_test::expect;
use markup::{Code, Diagnostic, Edit, Location, Severity};

use crate::Action;
use crate::site::Site;
use crate::testing::{DOCBOOK5, LINUXDOC, SGML, XML};

/// One mistake may make several errors. Only the first few are asked for fixes.
const MAX_ERRORS_TRIED: usize = 3;
/// Real documents are large, so structural edits are tried less often than mistakes.
const MISTAKES_PER_EDIT: usize = 4;

type Mistake = fn(&Site<'_>, Node<'_>) -> Option<Edit>;

fn in_text(site: &Site<'_>, element: Node<'_>, text: &str) -> Option<Edit> {
    element.first_child().filter(|child| child.is_text() && !child.is_ignorable())?;
    Some(site.insert(site.end, text))
}

fn first_value(element: Node<'_>) -> Option<std::ops::Range<usize>> {
    Some(element.attributes().next()?.value_location().span.range())
        .filter(|value| !value.is_empty())
}

/// Each is given the site of an element's start tag.
const MISTAKES: [(&str, Mistake); 18] = [
    ("lost /", |site, element| {
        let tag = site.end_tag_of(element).filter(|tag| tag.len() > "</>".len())?;
        Some(site.replace(tag.start + 1..tag.start + 2, ""))
    }),
    ("lost end tag", |site, element| Some(site.replace(site.end_tag_of(element)?, ""))),
    ("lost start tag", |site, element| site.end_tag_of(element).map(|_| site.replace_selected(""))),
    ("misspelt end tag", |site, element| Some(site.insert(site.end_tag_of(element)?.end - 1, "x"))),
    ("misspelt start tag", |site, element| {
        Some(site.insert(element.head().span.end as usize, "x"))
    }),
    ("lost >", |site, _| {
        site.selected().ends_with('>').then(|| site.replace(site.end - 1..site.end, " "))
    }),
    ("bare &", |site, element| in_text(site, element, "R&D & ")),
    ("bare <", |site, element| in_text(site, element, "1 < 2, <root@host> ")),
    ("unknown entity", |site, element| in_text(site, element, "&undeclared; ")),
    ("stray text", |site, element| {
        element.is("para").then(|| site.insert(site.start, "Stray words. "))
    }),
    ("lost title", |site, element| {
        element.is("title").then(|| site.replace(element.location().span.range(), ""))
    }),
    ("lost quote", |site, element| {
        first_value(element).map(|value| site.replace(value.end..value.end + 1, ""))
    }),
    ("misspelt value", |site, element| Some(site.insert(first_value(element)?.end, "x"))),
    ("misspelt attribute", |site, element| {
        Some(site.insert(element.attributes().next()?.name_location().span.end as usize, "x"))
    }),
    ("unknown attribute", |site, element| {
        Some(site.insert(site.attributes_end(element), " colour='red'"))
    }),
    ("lost attributes", |site, element| {
        element.attributes().next()?;
        if element.id().is_some() || site.selected().contains("xmlns") {
            return None;
        }
        Some(site.replace(element.head().span.end as usize..site.attributes_end(element), ""))
    }),
    ("duplicate id", |site, element| {
        let name = crate::ids::attribute_name(site.book);
        let id = site.book.ids().next()?.name;
        element
            .id()
            .is_none()
            .then(|| site.insert(site.attributes_end(element), format!(" {name}='{id}'")))
    }),
    ("doubled end tag", |site, element| {
        site.end_tag_of(element).map(|tag| site.insert(tag.end, &site.text()[tag]))
    }),
];

fn errors(book: &Book) -> Vec<Diagnostic> {
    book.diagnostics()
        .into_iter()
        .filter(|diagnostic| diagnostic.code.severity() == Severity::Error)
        .collect()
}

/// The book after an action, parsed from scratch.
fn redone(workspace: &mut Workspace, book: &Book, action: &Action) -> Arc<Book> {
    let mut files: Vec<_> = action.edits.iter().map(|edit| edit.location.file).collect();
    files.sort_unstable();
    files.dedup();
    let old: Vec<_> =
        files.iter().map(|&file| (file, book.source(file).unwrap().text.clone())).collect();
    for (file, text) in &old {
        workspace.set_text(*file, Edit::apply(&action.edits, *file, text).unwrap());
    }
    for (file, text) in &action.created {
        workspace.set_text(*file, text.clone());
    }
    let after = workspace.load_main(book.main_file());
    for (file, text) in old {
        workspace.set_text(file, text);
    }
    for (file, _) in &action.created {
        workspace.close(*file);
    }
    after
}

enum Outcome {
    /// The document is still valid, as it is without an end tag that SGML lets one omit.
    NoError,
    Fixed,
    /// With the first error.
    Unfixed(Diagnostic),
}

/// Every way to make a mistake in a book.
fn seedings(book: &Book, mistake: Mistake) -> impl Iterator<Item = Edit> {
    book.all_elements()
        .filter(|element| !element.is_from_entity() && !element.start_tag().span.is_empty())
        .filter_map(move |element| mistake(&Site::new(book, element.start_tag())?, element))
}

/// Makes a mistake in a valid book, checks its fixes, and takes it back. The workspace is never
/// updated, so that it keeps no book to start from.
fn try_mistake(workspace: &mut Workspace, valid: &Book, mistake: &Edit) -> Outcome {
    let file = mistake.location.file;
    let text = valid.source(file).unwrap().text.clone();
    workspace.set_text(file, Edit::apply(std::slice::from_ref(mistake), file, &text).unwrap());
    let book = workspace.load_main(valid.main_file());
    let before = errors(&book);
    let count = |errors: &[Diagnostic], code: Code| {
        errors.iter().filter(|error| error.code == code).count()
    };
    let mut outcome = before.first().cloned().map_or(Outcome::NoError, Outcome::Unfixed);
    for error in before.iter().take(MAX_ERRORS_TRIED) {
        let fixes = crate::fixes(&book, error);
        assert!(fixes.first().is_none_or(|first| !first.loses_content), "{fixes:?}");
        for action in fixes {
            let left = errors(&redone(workspace, &book, &action));
            let removes_its_error = count(&left, error.code) < count(&before, error.code);
            let adds_error =
                left.iter().any(|new| count(&left, new.code) > count(&before, new.code));
            assert!(
                removes_its_error && !adds_error,
                "{}: {action:?} for {error:?} leaves {left:?}",
                book.path(file).display()
            );
            outcome = Outcome::Fixed;
        }
    }
    workspace.set_text(file, text);
    outcome
}

/// The structural edits on an element and inside it keep the text, unless they say that they
/// delete some, and add no error. Gives their titles.
fn try_edits(workspace: &mut Workspace, book: &Book, element: Node<'_>) -> Vec<String> {
    let tag = element.start_tag();
    let whole = element.location();
    let cursor = |at: u32| Location::new(tag.file, at as usize, at as usize);
    let middle = cursor((whole.span.start + whole.span.end) / 2);
    let blank_line = whole.span.of(&book.source(tag.file).unwrap().text).find("\n\n");
    let blank_line = blank_line.map(|at| cursor(whole.span.start + at as u32 + 1));
    let ranges = [cursor(tag.span.start), middle, whole].into_iter().chain(blank_line);
    let actions: Vec<_> = ranges.flat_map(|range| crate::structural_edits(book, range)).collect();
    let path = book.path(tag.file);
    let misfits =
        |book: &Book| book.diagnostics().iter().filter(|it| it.code == Code::TableColumns).count();
    for action in &actions {
        let after = redone(workspace, book, action);
        assert_eq!(errors(&after), [], "{}: {action:?}", path.display());
        assert!(misfits(&after) <= misfits(book), "{}: {action:?} breaks a table", path.display());
        let [mut old, mut new] = [book, &after].map(letters);
        if action.title.starts_with("Move") || action.title.starts_with("Join with the cell") {
            old.sort_unstable();
            new.sort_unstable();
        }
        let is_kept = action.loses_content || old == new;
        assert!(is_kept, "{}: {action:?} changes the text", path.display());
    }
    actions.into_iter().map(|action| action.title).collect()
}

/// The characters of a book, with white space only where it is verbatim.
fn letters(book: &Book) -> Vec<char> {
    let texts = book.walk().filter_map(book::Edge::start).filter(|node| node.is_text());
    let shown = |node: Node<'_>| {
        let is_verbatim = node.ancestors().any(Node::is_verbatim);
        node.text().chars().filter(|c| is_verbatim || !c.is_whitespace()).collect::<Vec<_>>()
    };
    texts.flat_map(shown).collect()
}

const BODY: &str = "<title>T</title>
<sect1 ID='one'>
  <title>One</title>
  <para>A <emphasis role='bold'>b</emphasis> <link linkend='one'>c</link>.</para>
  <orderedlist numeration='arabic'>
    <listitem><para>d e</para></listitem>
  </orderedlist>
  <sect2>
    <title>Two</title>
    <note><para>f</para></note>
  </sect2>
</sect1>
<sect1><title>Three</title><screen>g h</screen></sect1>
</article>";

/// What the structural edits need besides. It goes at the end of the last section.
const BLOCKS: &str = "
  <para>i</para>

  <para>j
    k</para>
  <procedure>
    <step><para>l</para></step>
    <step><screen>
 m</screen></step>
  </procedure>
  <informaltable>
    <tgroup cols='3'>
      <colspec colname='a'/><colspec colname='b'/>
      <tbody>
        <row><entry namest='a' nameend='b'>n</entry><entry morerows='1'>o</entry></row>
        <row><entry>p</entry><entry>q</entry></row>
        <row><entry>r</entry><entry>s</entry><entry>t</entry></row>
        <row><entry colname='b'>u</entry></row>
      </tbody>
    </tgroup>
  </informaltable>
";

/// The start of the title of each kind of structural edit that DocBook has.
const EDITS: [&str; 24] = [
    "Add the id",
    "Change",
    "Delete the column",
    "Delete the row",
    "Demote",
    "Extract",
    "Insert a column",
    "Insert a row",
    "Insert a table",
    "Join with the cell below",
    "Join with the cell to the right",
    "Join with the next",
    "Move <para>",
    "Move <sect1>",
    "Move <step>",
    "Move the column",
    "Move the row",
    "Promote",
    "Split <",
    "Split the cell",
    "Turn <",
    "Turn into",
    "Unwrap",
    "Wrap",
];

const LINUXDOC_BODY: &str = "<sect>One<label id='one'>
<p>A <em>b</em> <ref id='one' name='c'>
<itemize><item>d e</itemize>
<sect>Two<p>f</article>";

/// A valid book of each dialect, by name, in a workspace that has forgotten it.
fn documents(blocks: &str) -> [(&'static str, Workspace, Arc<Book>); 4] {
    let body = BODY.replace("</screen>", &format!("</screen>{blocks}"));
    let short = body.replace("</para>", "").replace("</listitem>", "").replace("/>", ">");
    let five = body.replace("ID", "xml:id").replacen("<title>T</title>", "", 1);
    let texts = [
        ("XML", XML.to_owned() + &body.replace("ID", "id")),
        ("SGML", SGML.to_owned() + &short),
        ("DocBook 5", DOCBOOK5.to_owned() + &five),
        ("LinuxDoc", LINUXDOC.to_owned() + LINUXDOC_BODY),
    ];
    texts.map(|(name, text)| {
        let Fixture { mut workspace, file, .. } = Fixture::new(&text);
        workspace.set_options(workspace.options().clone());
        let book = workspace.load_main(file);
        assert_eq!(errors(&book), [], "{name}");
        (name, workspace, book)
    })
}

#[test]
fn a_mistake_has_a_fix_that_removes_its_error_and_adds_none() {
    let mut documents = documents("");
    let mut unfixed = String::new();
    for (name, mistake) in MISTAKES {
        let mut fixed = 0;
        for (dialect, workspace, book) in &mut documents {
            for edit in seedings(book, mistake) {
                match try_mistake(workspace, book, &edit) {
                    Outcome::NoError => {}
                    Outcome::Fixed => fixed += 1,
                    Outcome::Unfixed(error) => {
                        let source = book.source(edit.location.file).unwrap();
                        let (line, column) =
                            source.line_and_column(edit.location.span.start as usize);
                        let code = error.code.name();
                        unfixed += &format!("{name}, {dialect} {line}:{column}: {code}\n");
                    }
                }
            }
        }
        assert!(fixed > 0, "no fix was offered for any {name}");
    }
    // Without a start tag, often nothing says which it was or where.
    expect![[r#"
        lost start tag, XML 2:1: document-structure
        lost start tag, XML 7:5: stray-end-tag
        lost start tag, SGML 2:1: document-structure
        lost start tag, SGML 2:10: misplaced-text
        lost start tag, SGML 4:3: misplaced-text
        lost start tag, SGML 10:5: misplaced-text
        lost start tag, SGML 14:8: misplaced-text
        lost start tag, SGML 14:28: misplaced-text
        lost start tag, DocBook 5 7:5: stray-end-tag
    "#]]
    .assert_eq(&unfixed);
}

#[test]
fn an_edit_keeps_the_text_and_adds_no_error() {
    for (dialect, mut workspace, book) in documents(BLOCKS) {
        let titles: Vec<_> =
            book.all_elements().flat_map(|it| try_edits(&mut workspace, &book, it)).collect();
        let is_tried = |kind: &&str| titles.iter().any(|title| title.starts_with(kind));
        let untried: Vec<_> = EDITS.into_iter().filter(|kind| !is_tried(kind)).collect();
        let is_covered =
            if dialect == "LinuxDoc" { !titles.is_empty() } else { untried.is_empty() };
        assert!(is_covered, "never offered in {dialect}: {untried:?}");
    }
}

/// Scatters the choices over a list, the same way in every run.
fn pick<T>(mut items: Vec<T>, seed: usize) -> Option<T> {
    const PRIME: usize = 7919;
    let index = (seed * PRIME).checked_rem(items.len())?;
    Some(items.swap_remove(index))
}

#[derive(Default)]
struct Tally {
    fixed: usize,
    unfixed: usize,
}

#[test]
#[ignore = "needs a folder of documents in DOCBOOK_LS_CORPUS"]
fn the_same_holds_for_real_documents() {
    let folder = std::env::var_os("DOCBOOK_LS_CORPUS").expect("DOCBOOK_LS_CORPUS is set");
    let folder = std::path::absolute(folder).unwrap();
    let mut options = Options::from_environment();
    options.roots = vec![folder.clone()];
    let mut workspace = Workspace::new(Arc::new(RealDisk), options);
    let mut tallies = BTreeMap::<&str, Tally>::new();
    let mut documents = 0;
    let mut edits = 0;
    for main in workspace.files_under(&folder).0 {
        let book = workspace.load_main(main);
        let has_known_schema = book.validator().is_some() && book.dialect() != book::Dialect::Other;
        if !has_known_schema || !errors(&book).is_empty() {
            continue;
        }
        documents += 1;
        for (number, (name, mistake)) in MISTAKES.into_iter().enumerate() {
            let seed = documents * MISTAKES.len() + number;
            if number % MISTAKES_PER_EDIT == 0
                && let Some(element) = pick(book.all_elements().collect(), seed)
            {
                edits += try_edits(&mut workspace, &book, element).len();
            }
            let Some(edit) = pick(seedings(&book, mistake).collect(), seed) else { continue };
            let tally = tallies.entry(name).or_default();
            match try_mistake(&mut workspace, &book, &edit) {
                Outcome::NoError => {}
                Outcome::Fixed => tally.fixed += 1,
                Outcome::Unfixed(error) => {
                    tally.unfixed += 1;
                    let source = book.source(edit.location.file).unwrap();
                    let (line, _) = source.line_and_column(edit.location.span.start as usize);
                    let path = book.path(edit.location.file);
                    println!("no fix: {}:{line}: {name}: {}", path.display(), error.message);
                }
            }
        }
    }
    for (name, Tally { fixed, unfixed }) in &tallies {
        println!("{name}: {fixed} of {} have a fix", fixed + unfixed);
    }
    println!("{documents} documents, {edits} structural edits");
    assert!(tallies.values().any(|tally| tally.fixed > 0), "no fix was offered");
}
