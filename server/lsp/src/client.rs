//! What we say to the client. Sending never waits, from any thread, and keeps its order.

use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, mpsc};

use dashmap::DashMap;
use serde::Serialize;
use serde_json::Value;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Id;
use tower_lsp::lsp_types::notification::{Notification, ShowMessage};
use tower_lsp::lsp_types::request::Request;
use tower_lsp::lsp_types::{MessageType, ShowMessageParams};

/// Vim takes a request of ours for the answer to one of its own if their ids are equal.
const FIRST_ID: i64 = 1_000_000_000;

pub enum Outgoing {
    Message(Vec<u8>),
    End,
}

#[derive(Clone)]
pub struct Client {
    outbox: mpsc::Sender<Outgoing>,
    end: mpsc::Sender<()>,
    next_id: Arc<AtomicI64>,
    waiting: Arc<DashMap<i64, oneshot::Sender<Value>>>,
}

#[derive(Serialize)]
struct Call<P> {
    jsonrpc: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<i64>,
    method: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    params: Option<P>,
}

impl Client {
    pub fn new(outbox: mpsc::Sender<Outgoing>, end: mpsc::Sender<()>) -> Client {
        Client { outbox, end, next_id: Arc::new(AtomicI64::new(FIRST_ID)), waiting: Arc::default() }
    }

    pub fn send(&self, message: &impl Serialize) {
        if let Ok(body) = serde_json::to_vec(message) {
            self.outbox.send(Outgoing::Message(body)).ok();
        }
    }

    pub fn notify<N: Notification>(&self, params: N::Params) {
        self.send(&Call { jsonrpc: "2.0", id: None, method: N::METHOD, params: Some(params) });
    }

    pub fn show_message(&self, typ: MessageType, message: impl Into<String>) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message: message.into() });
    }

    /// Sends a request whose answer does not matter.
    pub fn tell<R: Request>(&self, params: R::Params) {
        self.call::<R>(self.next_id.fetch_add(1, Ordering::Relaxed), params);
    }

    /// Sends a request at once. The future gives `None` for an error or an answer of the wrong
    /// shape.
    pub fn ask<R: Request>(
        &self,
        params: R::Params,
    ) -> impl Future<Output = Option<R::Result>> + use<R> {
        let id = self.next_id.fetch_add(1, Ordering::Relaxed);
        let (sender, answer) = oneshot::channel();
        self.waiting.insert(id, sender);
        self.call::<R>(id, params);
        async { serde_json::from_value(answer.await.ok()?).ok() }
    }

    fn call<R: Request>(&self, id: i64, params: R::Params) {
        let params = serde_json::to_value(params).ok().filter(|params| !params.is_null());
        self.send(&Call { jsonrpc: "2.0", id: Some(id), method: R::METHOD, params });
    }

    pub fn take_answer(&self, id: &Id, mut response: Value) {
        if let Id::Number(id) = id
            && let Some((_, sender)) = self.waiting.remove(id)
            && let Some(result) = response.get_mut("result")
        {
            sender.send(result.take()).ok();
        }
    }

    /// Makes [`crate::serve`] return.
    pub fn end_session(&self) {
        self.end.send(()).ok();
    }

    /// Nothing is written after what has been sent so far.
    pub fn close(&self) {
        self.outbox.send(Outgoing::End).ok();
    }
}
