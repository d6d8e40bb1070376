//! One incoming message, from its bytes to its answer.

use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::mpsc;

use futures_util::FutureExt;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_service::Service;

use crate::server::{Server, internal_error};

pub struct Dispatcher {
    server: Server,
    service: LspService<Server>,
    /// Each unanswered request holds a clone.
    busy: mpsc::Sender<()>,
}

impl Dispatcher {
    pub fn new(server: Server, busy: mpsc::Sender<()>) -> Dispatcher {
        Dispatcher { service: crate::routes::service(server.clone()), server, busy }
    }

    pub fn receive(&mut self, frame: Result<Vec<u8>, &str>) -> ControlFlow<()> {
        let parsed = frame
            .map_err(str::to_owned)
            .and_then(|body| super::json::parse(&body).map_err(|e| e.to_string()));
        let mut message = match parsed {
            Ok(message) => message,
            Err(reason) => return self.refuse(Id::Null, ErrorCode::ParseError, reason),
        };
        let id = message.get("id").and_then(|id| Id::deserialize(id).ok()).unwrap_or(Id::Null);
        let is_answer = message.get("result").or(message.get("error")).is_some();
        match message.get("method").and_then(Value::as_str).map(str::to_owned) {
            Some(method) if method == "exit" => return ControlFlow::Break(()),
            Some(method) => {
                // Some clients send `null` or `{}` where there are no parameters.
                let mut params =
                    message.get_mut("params").map(Value::take).filter(|_| method != "shutdown");
                params.iter_mut().for_each(super::json::clamp_positions);
                let mut request = Request::build(method);
                request = if id == Id::Null { request } else { request.id(id) };
                self.call(
                    if let Some(params) = params { request.params(params) } else { request }
                        .finish(),
                );
            }
            None if is_answer => self.server.client.take_answer(&id, message),
            None => {
                return self.refuse(
                    id,
                    ErrorCode::InvalidRequest,
                    "the message has no method".to_owned(),
                );
            }
        }
        ControlFlow::Continue(())
    }

    fn refuse(&self, id: Id, code: ErrorCode, reason: String) -> ControlFlow<()> {
        self.server
            .client
            .send(&Response::from_error(id, Error { code, message: reason.into(), data: None }));
        ControlFlow::Continue(())
    }

    /// A handler runs here up to its first wait, so every request sees exactly the edits that came before it.
    fn call(&mut self, request: Request) {
        let (id, client) = (request.id().cloned(), self.server.client.clone());
        let handled = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let busy = self.busy.clone();
        let mut answered = Box::pin(async move {
            let _busy = busy;
            let response = match handled.await {
                // The service is silent on unknown `$/` methods, but every request needs an answer.
                Ok(response) => response.ok().flatten().ok_or_else(Error::method_not_found),
                Err(_) => Err(internal_error()),
            };
            if let Some(id) = id {
                client.send(&response.unwrap_or_else(|error| Response::from_error(id, error)));
            }
        });
        if (&mut answered).now_or_never().is_none() {
            tokio::spawn(answered);
        }
    }
}
