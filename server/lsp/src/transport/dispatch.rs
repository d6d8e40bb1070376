//! One incoming message, from its bytes to its answer.

use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::mpsc;
use std::time::Instant;

use futures_util::FutureExt;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_service::Service;

use super::frames::NoLength;
use crate::log;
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

    pub fn receive(&mut self, frame: Result<Vec<u8>, NoLength>) -> ControlFlow<()> {
        let Ok(body) = frame else {
            let reason = "the message has no usable Content-Length";
            return self.refuse(Id::Null, ErrorCode::ParseError, reason.to_owned());
        };
        let mut message = match super::json::parse(&body) {
            Ok(message) => message,
            Err(error) => return self.refuse(Id::Null, ErrorCode::ParseError, error.to_string()),
        };
        let id = message.get("id").and_then(|id| Id::deserialize(id).ok()).unwrap_or(Id::Null);
        let is_answer = message.get("result").or(message.get("error")).is_some();
        match message.get("method").and_then(Value::as_str).map(str::to_owned) {
            Some(method) if method == "exit" => return ControlFlow::Break(()),
            Some(method) => {
                // Some clients send `null` or `{}` where there are no parameters.
                let takes_params = method != "shutdown";
                let mut params =
                    if takes_params { message.get_mut("params").map(Value::take) } else { None };
                params.iter_mut().for_each(super::json::clamp_positions);
                if method == "initialize" {
                    params = Some(super::initialize::readable_params(params));
                }
                let mut request = Request::build(method);
                if id != Id::Null {
                    request = request.id(id);
                }
                if let Some(params) = params {
                    request = request.params(params);
                }
                self.call(request.finish());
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

    /// A handler runs here up to its first wait, so every request sees exactly the edits that came
    /// before it.
    fn call(&mut self, request: Request) {
        let start = Instant::now();
        let to_answer = request.id().map(|id| (id.clone(), describe(&request)));
        let client = self.server.client.clone();
        let handled = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let busy = self.busy.clone();
        let mut answered = Box::pin(async move {
            let _busy = busy;
            let response = match handled.await {
                // The service is silent on unknown `$/` methods, but every request needs an answer.
                Ok(response) => response.ok().flatten().ok_or_else(Error::method_not_found),
                Err(_) => Err(internal_error()),
            };
            if let Some((id, description)) = to_answer {
                log::duration(start.elapsed(), || &description);
                client.send(&response.unwrap_or_else(|error| Response::from_error(id, error)));
            }
        });
        if (&mut answered).now_or_never().is_none() {
            tokio::spawn(answered);
        }
    }
}

/// A request's method, with its file or command if it has one.
fn describe(request: &Request) -> String {
    let subject = |pointer| request.params()?.pointer(pointer)?.as_str();
    match subject("/textDocument/uri").or_else(|| subject("/command")) {
        Some(subject) => format!("{} for {subject}", request.method()),
        None => request.method().to_owned(),
    }
}
