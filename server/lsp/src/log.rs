//! The editor's log: `tracing` events as `window/logMessage`. `protocol-docs/capabilities.md` says
//! what it holds.

use std::fmt::{self, Display, Write};
use std::panic::{self, PanicHookInfo};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use markup::sync::lock;
use tower_lsp::lsp_types::notification::LogMessage;
use tower_lsp::lsp_types::{LogMessageParams, MessageType};
use tracing::field::Field;
use tracing::level_filters::LevelFilter;
use tracing::{Event, Level, Metadata, Subscriber, span};

use crate::client::Client;

/// The name of each of our crates starts with this.
const OUR_TARGETS: &str = "docbook_ls";

/// A writer notices a wait of this length.
pub const SLOW: Duration = Duration::from_millis(200);

/// A change of branch can touch thousands of files.
const MAX_LISTED: usize = 5;

/// Events belong to the process, as they also come from shared pools. Only tests have two clients.
static CLIENTS: Mutex<Vec<Client>> = Mutex::new(Vec::new());

/// Sends the events of our crates at `level` or above, and every panic, to the editor that
/// [`serve`](crate::serve) talks to. It does nothing if the process already has a subscriber.
pub fn log_to_editor(level: Level) {
    if tracing::subscriber::set_global_default(EditorLog { level }).is_ok() {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            log_panic(panic);
            print(panic);
        }));
    }
}

/// LSP lets a server log only once it has been sent `initialize`.
pub fn attach(client: Client) {
    lock(&CLIENTS).push(client);
}

fn log_panic(panic: &PanicHookInfo<'_>) {
    let thread = std::thread::current();
    let thread = thread.name().unwrap_or("unnamed");
    let place = panic.location().map_or("an unknown place".to_owned(), ToString::to_string);
    let message = panic.payload_as_str().unwrap_or("no message");
    tracing::error!("thread `{thread}` panicked at {place}: {message}");
}

/// Runs `work`, and logs how long it took.
pub fn timed<T>(what: &str, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    duration(start.elapsed(), || what);
    result
}

/// `what` names the work, and is called only if the line is logged.
pub fn duration<D: Display>(elapsed: Duration, what: impl Fn() -> D) {
    if elapsed >= SLOW {
        tracing::info!("slow: {} took {} ms", what(), elapsed.as_millis());
    } else {
        tracing::debug!("{} took {elapsed:.1?}", what());
    }
}

/// The first few items and a count of the rest, or "none".
pub fn list(items: impl ExactSizeIterator<Item = impl Display>) -> String {
    let count = items.len();
    let listed: Vec<_> = items.take(MAX_LISTED).map(|item| item.to_string()).collect();
    match count - listed.len() {
        _ if count == 0 => "none".to_owned(),
        0 => listed.join(", "),
        rest => format!("{} and {rest} more", listed.join(", ")),
    }
}

struct EditorLog {
    level: Level,
}

impl Subscriber for EditorLog {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        let is_ours = metadata.target().starts_with(OUR_TARGETS);
        metadata.is_event() && is_ours && *metadata.level() <= self.level
    }

    fn max_level_hint(&self) -> Option<LevelFilter> {
        Some(self.level.into())
    }

    fn event(&self, event: &Event<'_>) {
        let typ = match *event.metadata().level() {
            Level::ERROR => MessageType::ERROR,
            Level::WARN => MessageType::WARNING,
            Level::INFO => MessageType::INFO,
            _ => MessageType::LOG,
        };
        let message = text_of(event);
        for client in lock(&CLIENTS).iter() {
            client.notify::<LogMessage>(LogMessageParams { typ, message: message.clone() });
        }
    }

    // No span is ever enabled.
    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}

    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}

    fn enter(&self, _: &span::Id) {}

    fn exit(&self, _: &span::Id) {}
}

/// The event's message, and then its other fields as `name=value`.
fn text_of(event: &Event<'_>) -> String {
    let mut message = String::new();
    let mut fields = String::new();
    event.record(&mut |field: &Field, value: &dyn fmt::Debug| {
        let written = match field.name() {
            "message" => write!(message, "{value:?}"),
            name => write!(fields, " {name}={value:?}"),
        };
        written.ok();
    });
    message + &fields
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use expect_test::expect;
    use serde_json::Value;

    use super::*;
    use crate::client::Outgoing;

    #[test]
    fn only_our_events_at_the_level_reach_the_client() {
        let (outbox, sent) = mpsc::channel();
        attach(Client::new(outbox, mpsc::channel().0));
        tracing::subscriber::with_default(EditorLog { level: Level::DEBUG }, || {
            tracing::error!(target: "tower_lsp", "not ours");
            tracing::trace!("too fine");
            tracing::warn!(target: "docbook_ls_book::workspace", files = 2, "with a field");
            duration(Duration::from_millis(3), || "a hover");
            duration(SLOW, || "a rename");
        });
        let line = |outgoing| {
            let Outgoing::Message(body) = outgoing else { return None };
            let params = serde_json::from_slice::<Value>(&body).ok()?["params"].take();
            Some(format!("{} {}\n", params["type"], params["message"].as_str()?))
        };
        expect![[r#"
            2 with a field files=2
            4 a hover took 3.0ms
            3 slow: a rename took 200 ms
        "#]]
        .assert_eq(&sent.try_iter().filter_map(line).collect::<String>());
    }
}
