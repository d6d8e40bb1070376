//! A sign of life during work that turns out to be long.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::sync::oneshot;
use tower_lsp::lsp_types::notification::Progress as Report;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use crate::client::Client;

/// Work that is done sooner is not worth a flicker.
const PATIENCE: Duration = Duration::from_millis(250);

static COUNT: AtomicU64 = AtomicU64::new(0);

/// The work ends when this is dropped.
pub struct Progress {
    _running: oneshot::Sender<()>,
}

impl Progress {
    pub fn start(client: &Client, runtime: &Handle, title: &'static str) -> Progress {
        let (running, done) = oneshot::channel();
        runtime.spawn(report(client.clone(), title, done));
        Progress { _running: running }
    }
}

async fn report(client: Client, title: &str, mut done: oneshot::Receiver<()>) {
    if tokio::time::timeout(PATIENCE, &mut done).await.is_ok() {
        return;
    }
    let token =
        NumberOrString::String(format!("docbook/{}", COUNT.fetch_add(1, Ordering::Relaxed)));
    if client
        .ask::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() })
        .await
        .is_none()
    {
        return;
    }
    let send = |step| {
        client.notify::<Report>(ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(step),
        })
    };
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title: title.to_owned(),
        ..Default::default()
    }));
    done.await.ok();
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
}
