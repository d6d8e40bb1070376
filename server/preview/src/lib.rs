//! The live preview: a server on the loopback interface, and the page that it keeps up to date.
//! `protocol-docs/preview.md` describes what passes between them.

mod guard;
mod options;
mod patch;
mod position;
mod routes;
mod shared;
mod tab;
mod terminal;
mod writer;

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::ops::RangeInclusive;
use std::sync::Arc;

use book::Book;
use markup::{FileId, Source};
use tokio::task::AbortHandle;

pub use options::Options;
use shared::{Motion, OnPlace, Shared};

/// A running server. Dropping it stops the server and ends its pages' connections.
pub struct Preview {
    shared: Arc<Shared>,
    address: SocketAddr,
    server: AbortHandle,
}

impl Preview {
    /// Listens on a free port. Call it inside a Tokio runtime.
    /// `on_jump` gets the place of a double click.
    pub fn start(
        options: Options,
        on_jump: impl Fn(Arc<Source>, usize) + Send + Sync + 'static,
    ) -> io::Result<Preview> {
        Preview::start_on(0, options, on_jump)
    }

    /// As [`Preview::start`], on a port of the caller's choice.
    pub fn start_on(
        port: u16,
        options: Options,
        on_jump: impl Fn(Arc<Source>, usize) + Send + Sync + 'static,
    ) -> io::Result<Preview> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        Preview::serve(listener, guard::new_token()?, options, Arc::new(on_jump))
    }

    /// As [`Preview::start`], at the address of a preview whose process has just died, so that its
    /// pages connect again. If that port is taken, the address is a new one.
    pub fn resume(
        url: &str,
        options: Options,
        on_jump: impl Fn(Arc<Source>, usize) + Send + Sync + 'static,
    ) -> io::Result<Preview> {
        if let Some((port, token)) = guard::port_and_token(url)
            && let Ok(listener) = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        {
            return Preview::serve(listener, token.to_owned(), options, Arc::new(on_jump));
        }
        Preview::start(options, on_jump)
    }

    fn serve(
        listener: TcpListener,
        token: String,
        options: Options,
        on_jump: OnPlace,
    ) -> io::Result<Preview> {
        listener.set_nonblocking(true)?;
        let address = listener.local_addr()?;
        let shared = Arc::new(Shared::new(token, options, on_jump));
        let server = tokio::spawn(routes::serve(
            tokio::net::TcpListener::from_std(listener)?,
            shared.clone(),
        ));
        Ok(Preview { shared, address, server: server.abort_handle() })
    }

    /// The page's address, with its token.
    pub fn url(&self) -> String {
        format!("http://{}/{}/", self.address, self.shared.token)
    }

    /// Gives the pages the newest snapshot and the active file. They move to that file if it is a
    /// different one, and to a small edit in it. It returns at once, and snapshots that come faster
    /// than they are rendered merge.
    pub fn show(&self, book: Arc<Book>, file: FileId) {
        self.shared.show(book, file, Motion::Edit);
    }

    /// As [`Preview::show`], and the pages follow the cursor.
    pub fn cursor(&self, book: Arc<Book>, file: FileId, offset: usize) {
        self.shared.show(book, file, Motion::Cursor(offset));
    }

    /// As [`Preview::cursor`], and the pages scroll with the editor, which shows these lines. They
    /// count from 0.
    pub fn window(
        &self,
        book: Arc<Book>,
        file: FileId,
        cursor: usize,
        lines: RangeInclusive<usize>,
    ) {
        self.shared.show(book, file, Motion::Window(cursor, lines));
    }

    /// As [`Preview::show`], for a change that says nothing of where the writer is, such as a
    /// rename. The pages stay where they are.
    pub fn refresh(&self, book: Arc<Book>, file: FileId) {
        self.shared.show(book, file, Motion::None);
    }

    /// From now on `on_scroll` gets the place at the top of a page that its reader scrolls.
    pub fn report_scrolling(&self, on_scroll: impl Fn(Arc<Source>, usize) + Send + Sync + 'static) {
        self.shared.state.send_modify(|state| state.on_scroll = Some(Arc::new(on_scroll)));
    }

    pub fn ignore_scrolling(&self) {
        self.shared.state.send_modify(|state| state.on_scroll = None);
    }

    pub fn set_options(&self, options: Options) {
        self.shared.state.send_modify(|state| state.options = options);
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        self.server.abort();
        self.shared.state.send_modify(|state| state.stopped = true);
    }
}
