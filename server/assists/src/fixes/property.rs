//! Mistakes are seeded in valid documents. Every fix that is offered must remove its error and add none, by a parse
//! from scratch, and most mistakes must have one.
//!
//! `DOCBOOK_LS_CORPUS=folder cargo test --release -p docbook-ls-assists -- --ignored --nocapture` does the same with
//! the valid documents of a folder.

use std::collections::BTreeMap;
use std::sync::Arc;

use book::fixture::Fixture;
use book::{Book, Node, Options, RealDisk, Workspace};
use markup::{Code, Diagnostic, Edit, FileId, Location, Severity};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::Action;
use crate::site::Site;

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
        let tag = site.end_tag_of(element).filter(|tag| tag.len() > 3)?;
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
        element
            .attributes()
            .next()
            .filter(|_| element.id().is_none() && !site.selected().contains("xmlns"))?;
        Some(site.replace(element.head().span.end as usize..site.attributes_end(element), ""))
    }),
    ("duplicate id", |site, element| {
        let (name, id) = (crate::ids::attribute_name(site.book), site.book.ids().next()?.name);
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
        .filter(|fault| fault.code.severity() == Severity::Error)
        .collect()
}

/// The book after an action, parsed from scratch.
fn redone(workspace: &mut Workspace, book: &Book, action: &Action) -> Arc<Book> {
    let mut files: Vec<_> = action.edits.iter().map(|edit| edit.location.file).collect();
    files.sort_unstable();
    files.dedup();
    let old: Vec<_> =
        files.iter().map(|&file| (file, book.source(file).unwrap().text.clone())).collect();
    old.iter().for_each(|(file, text)| {
        workspace.set_text(*file, Edit::apply(&action.edits, *file, text).unwrap())
    });
    action.created.iter().for_each(|(file, text)| workspace.set_text(*file, text.clone()));
    let after = workspace.load_main(book.main_file());
    old.into_iter().for_each(|(file, text)| workspace.set_text(file, text));
    action.created.iter().for_each(|(file, _)| workspace.close(*file));
    after
}

/// Seeds a mistake at or after an element, and checks its fixes. Gives whether there was one, or `None` if the
/// mistake made no error. The workspace is never updated, so that it keeps no book to start from.
fn try_mistake(
    workspace: &mut Workspace,
    main: FileId,
    mistake: Mistake,
    choice: usize,
) -> Option<bool> {
    let sound = workspace.load_main(main);
    let elements: Vec<_> = sound
        .all_elements()
        .filter(|e| !e.is_from_entity() && !e.start_tag().span.is_empty())
        .collect();
    let mut from_choice =
        elements.iter().cycle().skip(choice % elements.len().max(1)).take(elements.len());
    let edit = from_choice
        .find_map(|&element| mistake(&Site::new(&sound, element.start_tag())?, element))?;
    let (file, text) = (edit.location.file, sound.source(edit.location.file)?.text.clone());
    workspace.set_text(file, Edit::apply(std::slice::from_ref(&edit), file, &text)?);
    let book = workspace.load_main(main);
    let (faults, mut fixed) = (errors(&book), false);
    let count = |faults: &[Diagnostic], code: Code| {
        faults.iter().filter(|fault| fault.code == code).count()
    };
    for fault in faults.iter().take(3) {
        for action in crate::fixes(&book, fault) {
            let left = errors(&redone(workspace, &book, &action));
            let context =
                format!("{}: {action:?} for {fault:?} leaves {left:?}", book.path(file).display());
            assert!(count(&left, fault.code) < count(&faults, fault.code), "{context}");
            assert!(
                left.iter().all(|new| count(&left, new.code) <= count(&faults, new.code)),
                "{context}"
            );
            fixed = true;
        }
    }
    if let Some(fault) = faults.first().filter(|_| !fixed) {
        let around = &text
            [text.floor_char_boundary((edit.location.span.start as usize).saturating_sub(50))..];
        let around = markup::wording::excerpt(around);
        println!("no fix: {}: {} (near {around})", book.path(file).display(), fault.message);
    }
    workspace.set_text(file, text);
    (!faults.is_empty()).then_some(fixed)
}

/// The structural edits at an element's start tag, and at the start of its content, add no error. Gives their number.
fn try_edits(workspace: &mut Workspace, main: FileId, choice: usize) -> usize {
    let book = workspace.load_main(main);
    let Some(element) = book.all_elements().nth(choice % book.all_elements().count().max(1)) else {
        return 0;
    };
    let (tag, whole) = (element.start_tag(), element.location());
    let cursor = |at: u32| Location::new(tag.file, at as usize, at as usize);
    let ranges = [cursor(tag.span.start), cursor((whole.span.start + whole.span.end) / 2), whole];
    let actions: Vec<_> =
        ranges.into_iter().flat_map(|range| crate::structural_edits(&book, range)).collect();
    let letters =
        |book: &Book| book.root().unwrap().text_content().split_whitespace().collect::<String>();
    for action in &actions {
        let (after, path) = (redone(workspace, &book, action), book.path(tag.file));
        assert_eq!(errors(&after), [], "{}: {action:?}", path.display());
        assert!(
            letters(&after) == letters(&book),
            "{}: {action:?} changes the text",
            path.display()
        );
    }
    actions.len()
}

const BODY: &str = "<title>T</title>\n<sect1 ID='one'>\n  <title>One</title>\n  <para>A <emphasis role='bold'>b</emphasis> \
    <link linkend='one'>c</link>.</para>\n  <orderedlist numeration='arabic'>\n    <listitem><para>d e</para></listitem>\n  \
    </orderedlist>\n  <sect2>\n    <title>Two</title>\n    <note><para>f</para></note>\n  </sect2>\n</sect1>\n\
    <sect1><title>Three</title><screen>g h</screen></sect1>\n</article>";

fn document(kind: usize) -> String {
    use crate::testing::{DOCBOOK5, LINUXDOC, SGML, XML};
    match kind {
        0 => XML.to_owned() + &BODY.replace("ID", "id"),
        1 => SGML.to_owned() + &BODY.replace("</para>", "").replace("</listitem>", ""),
        2 => {
            DOCBOOK5.to_owned() + &BODY.replace("ID", "xml:id").replacen("<title>T</title>", "", 1)
        }
        _ => format!(
            "{LINUXDOC}<sect>One<label id='one'>\n<p>A <em>b</em> <ref id='one' name='c'>\n<itemize><item>d e</itemize>\n<sect>Two<p>f</article>"
        ),
    }
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_fix_removes_its_error_and_adds_none(kind in 0..4usize, mistake in 0..MISTAKES.len(), choice in 0..100usize) {
        let mut fixture = Fixture::new(&document(kind));
        fixture.workspace.set_options(fixture.workspace.options().clone());
        let fixed = try_mistake(&mut fixture.workspace, fixture.file, MISTAKES[mistake].1, choice);
        // Without a container's start tag, nothing says where it was.
        prop_assert!(fixed != Some(false) || MISTAKES[mistake].0 == "lost start tag", "{}", MISTAKES[mistake].0);
    }

    #[test]
    fn an_edit_keeps_the_text_and_adds_no_error(kind in 0..4usize, choice in 0..100usize) {
        let mut fixture = Fixture::new(&document(kind));
        fixture.workspace.set_options(fixture.workspace.options().clone());
        try_edits(&mut fixture.workspace, fixture.file, choice);
    }
}

#[test]
#[ignore = "needs a folder of documents in DOCBOOK_LS_CORPUS"]
fn the_same_holds_for_real_documents() {
    let folder = std::path::absolute(
        std::env::var_os("DOCBOOK_LS_CORPUS").expect("DOCBOOK_LS_CORPUS is set"),
    )
    .unwrap();
    let mut options = Options::from_environment();
    options.roots = vec![folder.clone()];
    let mut workspace = Workspace::new(Arc::new(RealDisk), options);
    let (mut tally, mut documents, mut edits) = (BTreeMap::<&str, [usize; 2]>::new(), 0, 0);
    for (index, main) in workspace.files_under(&folder).0.into_iter().enumerate() {
        let book = workspace.load_main(main);
        if book.validator().is_none()
            || book.dialect() == book::Dialect::Other
            || !errors(&book).is_empty()
        {
            continue;
        }
        documents += 1;
        for (number, (name, mistake)) in MISTAKES.into_iter().enumerate() {
            let choice = (index * 31 + number) * 7919;
            let fixed = try_mistake(&mut workspace, main, mistake, choice);
            fixed
                .into_iter()
                .for_each(|fixed| tally.entry(name).or_default()[usize::from(fixed)] += 1);
            edits += if number % 4 == 0 { try_edits(&mut workspace, main, choice) } else { 0 };
        }
    }
    tally.iter().for_each(|(name, [unfixed, fixed])| {
        println!("{name}: {fixed} of {} have a fix", fixed + unfixed)
    });
    println!("{documents} documents, {edits} structural edits");
    assert!(documents > 0);
}
