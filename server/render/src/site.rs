//! A book as finished files: one page or linked ones, and the images that they show.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Mutex;

use book::{Book, Node, relative_path};
use labels::{Labels, Words};
use markup::FileId;
use markup::sync::{both, lock};
use rustc_hash::FxHashMap;

use crate::html::{escape, path_to_address};
use crate::names::{MAX_NAME_CHARACTERS, Names};
use crate::page::{Page, user_styles};
use crate::roles::DISPATCH;
use crate::search::{SEARCH_SCRIPT, search_entries};
use crate::speculative::Speculation;
use crate::structure::{self, PageStart, Split};
use crate::style::STYLE;
use crate::writer::{Settings, Writer};

const FRONT_PAGE: &str = "index.html";
const STYLE_SHEET: &str = "docbook-ls.css";
const SCRIPT: &str = "docbook-ls.js";
const SEARCH_ENTRIES: &str = "docbook-ls-search.js";
/// A page from less source than this is written before a second thread has earned its start.
const MIN_PARALLEL_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Default)]
pub struct SiteOptions<'a> {
    pub chunk: bool,
    pub remote_images: bool,
    /// Where the files will be written. With none, images stay where they are, named from the main
    /// file's folder.
    pub folder: Option<&'a Path>,
}

/// Every name is a relative path that stays within the output folder.
pub struct Site {
    /// Each file's name and text, the front page first.
    pub files: Vec<(String, String)>,
    /// The files to copy, each with its new name.
    pub copies: Vec<(String, FileId)>,
    /// Every image that a page shows, copied or not.
    pub media: Vec<FileId>,
    pub warnings: Vec<String>,
}

/// A page's file: from `<?dbhtml filename?>`, its id, its number or its title. Only the last part
/// of a path counts.
fn page_name<'a>(labels: &mut Labels<'a>, node: Node<'a>) -> String {
    let asked =
        structure::dbhtml(node, "filename").and_then(|path| path.rsplit(['/', '\\']).next());
    let split = asked
        .and_then(|name| name.rsplit_once('.'))
        .filter(|(_, end)| matches!(*end, "html" | "htm"));
    let id = node.id().or_else(|| node.title()?.child("label")?.id());
    let stem =
        split.map(|(stem, _)| stem).or(asked).or(id).map(str::to_owned).unwrap_or_else(|| {
            let numbered = labels.label(node).map(|label| format!("{}-{label}", node.name()));
            numbered.or_else(|| node.title().map(Node::plain_text)).unwrap_or_default()
        });
    let plain = |c: char| if c.is_alphanumeric() || "-_.".contains(c) { c } else { '-' };
    let stem: String =
        stem.trim_start_matches('.').chars().map(plain).take(MAX_NAME_CHARACTERS).collect();
    format!(
        "{}.{}",
        if stem.is_empty() { node.name() } else { &stem },
        split.map_or("html", |(_, end)| end)
    )
}

#[derive(Default)]
struct Media {
    names: Names,
    addresses: FxHashMap<FileId, String>,
    copies: Vec<(String, FileId)>,
}

impl Media {
    /// An image under the output folder stays there. Any other is copied, to the same place if it
    /// is under the book's.
    fn address(&mut self, book: &Book, folder: Option<&Path>, file: FileId) -> String {
        let main = book.path(book.main_file());
        let path = book.path(file);
        let home = main.parent().unwrap_or(&main);
        let address = self.addresses.entry(file).or_insert_with(|| {
            let name = match folder {
                Some(folder) if !path.starts_with(folder) => {
                    let elsewhere = || {
                        format!("images/{}", path.file_name().unwrap_or_default().to_string_lossy())
                    };
                    let name = self.names.unique(&if path.starts_with(home) {
                        relative_path(home, &path)
                    } else {
                        elsewhere()
                    });
                    self.copies.push((name.clone(), file));
                    name
                }
                _ => relative_path(folder.unwrap_or(home), &path),
            };
            path_to_address(&name)
        });
        address.clone()
    }
}

impl Site {
    pub fn new(book: &Book, options: SiteOptions<'_>) -> Site {
        let media = RefCell::new(Media::default());
        let address = |file| media.borrow_mut().address(book, options.folder, file);
        let split = if options.chunk { Split::Chunks } else { Split::Never };
        let settings =
            Settings { split, media: &address, remote_images: options.remote_images, live: false };
        let (user_style, warnings) = user_style(book);
        let mut labels = Labels::new(book);
        let pages = page_names(&mut labels, split);
        let by_start: FxHashMap<_, _> = pages.iter().cloned().collect();
        // A user's style sheet must not be able to end the element that holds it.
        let head = match options.chunk {
            true => format!(
                "<link rel=\"stylesheet\" href=\"{STYLE_SHEET}\">\n\
                 <script defer src=\"{SCRIPT}\"></script>"
            ),
            false => ["<style>\n", STYLE, &user_style.replace("</", "<\\/"), "</style>"].concat(),
        };
        let speculation = Speculation::new(book);
        let speculative_media = Mutex::new(Media::default());
        let speculative_address =
            |file| lock(&speculative_media).address(book, options.folder, file);
        let speculate = || {
            speculation.run(
                book,
                Settings {
                    split,
                    media: &speculative_address,
                    remote_images: options.remote_images,
                    live: false,
                },
            )
        };
        let is_parallel =
            !options.chunk && book.root().is_some_and(|root| root.extent() > MIN_PARALLEL_BYTES);
        let has_contents = !structure::subdivisions(book, None).is_empty();
        let mut files = Vec::new();
        for (start, name) in pages {
            let mut w = Writer::new(DISPATCH, labels, settings, start);
            w.files = options.chunk.then_some(&by_start);

            let page = if is_parallel {
                w.prewritten = Some(&speculation);
                both(|| Page::write(&mut w), speculate).0
            } else {
                Page::write(&mut w)
            };
            let bar = options.chunk.then(|| bar(Words::of(&page.language), has_contents));
            files.push((name, document(page, &head, &bar.unwrap_or_default())));
            labels = w.labels;
        }
        if options.chunk {
            let script = [SEARCH_SCRIPT, include_str!("../page/site.js")].concat();
            files.push((STYLE_SHEET.to_owned(), [STYLE, &user_style].concat()));
            files.push((SCRIPT.to_owned(), script));
            files.push((SEARCH_ENTRIES.to_owned(), entries_script(book, &by_start)));
        }
        let Media { addresses, copies, .. } = media.take();
        Site { files, copies, media: addresses.into_keys().collect(), warnings }
    }
}

fn page_names<'a>(labels: &mut Labels<'a>, split: Split) -> Vec<(PageStart<'a>, String)> {
    let book = labels.book();
    let mut names = Names::default();
    let named =
        structure::document(book).filter(|&root| structure::dbhtml(root, "filename").is_some());
    let front = names.unique(&named.map_or(FRONT_PAGE.to_owned(), |root| page_name(labels, root)));
    let starts = (split != Split::Never)
        .then(|| book.all_elements().filter(|&node| split.starts_page(node)));
    let others = starts
        .into_iter()
        .flatten()
        .map(|node| (Some(node), names.unique(&page_name(labels, node))));
    [(None, front)].into_iter().chain(others).collect()
}

/// The user's style sheets as one, and why any could not be read.
fn user_style(book: &Book) -> (String, Vec<String>) {
    let mut style = String::new();
    let mut warnings = Vec::new();
    for file in user_styles(book) {
        match file.and_then(|file| book.read_bytes(file).map_err(|unresolved| unresolved.message)) {
            Ok(bytes) => {
                style.push_str(String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}'))
            }
            Err(warning) => warnings.push(warning),
        }
    }
    (style, warnings)
}

/// What the search of chunked pages looks through.
fn entries_script<'a>(book: &'a Book, files: &FxHashMap<PageStart<'a>, String>) -> String {
    let entries = search_entries(book).into_iter().filter_map(|entry| {
        let page = Split::Chunks.page_of(entry.node);
        let mut address = path_to_address(files.get(&page)?);
        if page != Some(entry.node) {
            address = format!("{address}#{}", entry.anchor);
        }
        Some(serde_json::json!({"address": address, "title": entry.title, "text": entry.text}))
    });
    format!("globalThis.docbookSearchEntries = {};\n", serde_json::Value::from_iter(entries))
}

/// The top of a chunked page. It opens the contents in a narrow window, and the script puts the
/// search box in it.
fn bar(words: &Words, has_contents: bool) -> String {
    let word = |key| escape(words.get(key));
    let drawer = format!("<details><summary>{}</summary></details>", word("contents"));
    format!(
        "<div class=\"ui-site-bar\" data-entries=\"{SEARCH_ENTRIES}\" data-search=\"{}\" \
         data-nothing=\"{}\">{}</div>",
        word("search"),
        word("nothing-found"),
        if has_contents { &drawer } else { "" },
    )
}

fn document(Page { title, language, mut html, .. }: Page<'_>, head: &str, bar: &str) -> String {
    let direction = if labels::is_right_to_left(&language) { " dir=\"rtl\"" } else { "" };
    let start = format!(
        "<!DOCTYPE html>\n<html lang=\"{}\"{direction}>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n",
        escape(&language),
        escape(&title),
    );
    html.insert_str(0, &[&start, head, "\n</head>\n<body>", bar].concat());
    html + "</body>\n</html>\n"
}
