//! `preview`

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use markup::Source;
use preview::{Options, Preview};

use crate::common::{Common, absolute};
use crate::outcome::{Error, Outcome};
use crate::output;

/// How often the disk is asked for changes. Unlike notifications, asking works on every file
/// system.
const POLL: Duration = Duration::from_millis(150);

#[derive(clap::Args)]
pub struct Arguments {
    /// Any file of the book
    file: PathBuf,

    /// Listen on this port of 127.0.0.1, not on a free one
    #[arg(long)]
    port: Option<u16>,

    /// Load images that have an http or https address
    #[arg(long)]
    remote_images: bool,

    /// Accept requests through a proxy of this name (repeatable)
    #[arg(long, value_name = "HOST")]
    allow_host: Vec<String>,
}

/// It runs until it is interrupted.
pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let mut workspace = common.workspace()?;
    let file = workspace.file_id(&absolute(&arguments.file)?);
    workspace.read(file)?;
    workspace.follow(file);
    workspace.update();
    let book = workspace.book(file).ok_or(Error::Internal)?;
    common.check_profile(&book)?;

    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .enable_all()
        .build()
        .map_err(Error::Preview)?;
    let _context = runtime.enter();
    let options = Options {
        remote_images: arguments.remote_images,
        allowed_hosts: arguments.allow_host.clone(),
    };
    let paths = book.clone();
    let print_place = move |source: Arc<Source>, offset| {
        let (line, column) = source.line_and_column(offset);
        _ = output::print(&format!("{}:{line}:{column}\n", paths.path(source.file).display()));
    };
    let preview = Preview::start_on(arguments.port.unwrap_or(0), options, print_place)
        .map_err(Error::Preview)?;
    preview.show(book, file);
    output::print(&format!("{}\n", preview.url()))?;

    let changes = workspace.changes_on_disk();
    let mut active = file;
    loop {
        std::thread::sleep(POLL);
        let changed = changes();
        if changed.is_empty() {
            continue;
        }
        changed.iter().for_each(|&file| workspace.reload(file));
        workspace.update();
        if let Some(book) = workspace.book(file) {
            active = changed.into_iter().find(|&file| book.has_content_in(file)).unwrap_or(active);
            preview.show(book, active);
        }
    }
}
