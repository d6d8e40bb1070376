//! The state that handlers share, and their two ways to the analysis.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use book::{Disk, Options};
use dashmap::DashMap;
use tokio::runtime::Handle;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

use crate::abilities::Abilities;
use crate::analysis::{self, Analysis};
use crate::client::Client;
use crate::document::Document;
use crate::snapshot::Snapshot;

/// Clones share everything.
#[derive(Clone)]
pub struct Server {
    pub client: Client,
    pub analysis: analysis::Queue,
    /// The newest version of each open buffer.
    pub documents: Arc<DashMap<Url, Document>>,
    abilities: Arc<OnceLock<Abilities>>,
    shut_down: Arc<AtomicBool>,
}

/// LSP's `RequestFailed`: the request was sound, and the message says why it cannot be met.
pub fn refusal(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

/// Runs long work on the pool.
pub async fn on_pool<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| internal_error())
}

pub fn internal_error() -> Error {
    Error {
        message: "docbook-ls failed on this request; its log has the details".into(),
        ..Error::internal_error()
    }
}

impl Server {
    pub fn start(
        disk: Arc<dyn Disk>,
        options: Options,
        client: Client,
        runtime: Handle,
    ) -> io::Result<Server> {
        let analysis = analysis::start(disk, options, client.clone(), runtime)?;
        Ok(Server {
            client,
            analysis,
            documents: Arc::default(),
            abilities: Arc::default(),
            shut_down: Arc::default(),
        })
    }

    pub fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub fn set_abilities(&self, abilities: Abilities) {
        self.abilities.get_or_init(|| abilities);
    }

    /// What came before is analysed and published first.
    pub async fn shut_down(&self) {
        self.shut_down.store(true, Ordering::SeqCst);
        let settled = self.analysis.ask(|_| ());
        self.analysis.stop();
        settled.await.ok();
    }

    pub fn is_shut_down(&self) -> bool {
        self.shut_down.load(Ordering::SeqCst)
    }

    /// Runs `work` on the analysis thread, once that has taken in every earlier message.
    /// Diagnostics wait for it, so long work takes a copy by `Analysis::detach`.
    pub async fn with_analysis<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Analysis) -> T + Send + 'static,
    ) -> Result<T> {
        self.analysis.ask(work).await.map_err(|_| internal_error())
    }

    /// Answers from a snapshot of an open file, on the pool. For a file that is not open, the
    /// answer is `None`.
    pub async fn read<T: Send + 'static>(
        &self,
        uri: Url,
        answer: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.with_analysis(move |analysis| analysis.snapshot(&uri)).await?
        else {
            return Ok(None);
        };
        on_pool(move || answer(&snapshot)).await
    }

    /// As `read`, with a position as an offset.
    pub async fn read_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        answer: impl FnOnce(&Snapshot, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.read(at.text_document.uri, move |snapshot| {
            answer(snapshot, snapshot.positions.offset(at.position))
        })
        .await
    }
}
