//! The live preview: a server on the loopback interface, and the page that it keeps up to date.
//! `protocol-docs/preview.md` describes what passes between them.

mod guard;
mod options;
mod patch;
mod position;
mod routes;
mod shared;
mod tab;

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;

use book::Book;
use markup::{FileId, Source};
use tokio::task::AbortHandle;

pub use options::Options;
use shared::Shared;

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
        listener.set_nonblocking(true)?;
        let address = listener.local_addr()?;
        let shared = Arc::new(Shared::new(guard::new_token()?, options, Box::new(on_jump)));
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
        self.shared.show(book, file, None);
    }

    /// As [`Preview::show`], and the pages follow the cursor.
    pub fn cursor(&self, book: Arc<Book>, file: FileId, offset: usize) {
        self.shared.show(book, file, Some(offset));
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
