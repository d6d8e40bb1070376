//! The analysis thread and the way to it. There is no debounce: edits that queue up are analysed
//! together.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::Instant;

use book::{Disk, Options};
use tokio::runtime::Handle;
use tokio::sync::oneshot;

use super::Analysis;
use crate::client::Client;

pub(super) enum Message {
    Work(Box<dyn FnOnce(&mut Analysis) + Send>),
    Stop,
}

#[derive(Clone)]
pub struct Queue(mpsc::Sender<Message>);

impl Queue {
    /// Makes a change, which is analysed before the next question or when the queue is empty.
    pub fn post(&self, change: impl FnOnce(&mut Analysis) + Send + 'static) {
        self.0.send(Message::Work(Box::new(change))).ok();
    }

    /// Asks of an analysis that is up to date. A question that is cancelled while it waits costs
    /// nothing.
    pub fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&mut Analysis) -> T + Send + 'static,
    ) -> oneshot::Receiver<T> {
        let (sender, answer) = oneshot::channel();
        self.post(move |analysis| {
            if !sender.is_closed() {
                analysis.settle();
                let found = question(analysis);
                analysis.settle();
                sender.send(found).ok();
            }
        });
        answer
    }

    pub fn stop(&self) {
        self.0.send(Message::Stop).ok();
    }
}

pub fn start(
    disk: Arc<dyn Disk>,
    options: Options,
    client: Client,
    runtime: Handle,
) -> io::Result<Queue> {
    let (sender, messages) = mpsc::channel();
    let queue = Queue(sender.clone());
    std::thread::Builder::new()
        .name("analysis".into())
        .stack_size(markup::limits::STACK_BYTES)
        .spawn(move || {
            let _context = runtime.enter();
            run(Analysis::new(disk, options, client, Queue(sender)), &messages);
        })?;
    Ok(queue)
}

fn run(mut analysis: Analysis, messages: &mpsc::Receiver<Message>) {
    loop {
        let next = messages.try_recv().or_else(|_| {
            analysis.settle();
            messages.recv_timeout(analysis.next_timer().saturating_duration_since(Instant::now()))
        });
        // The sender of a question that panics is dropped, which fails its request.
        catch_unwind(AssertUnwindSafe(|| analysis.run_due_timers())).ok();
        match next {
            Ok(Message::Work(work)) => drop(catch_unwind(AssertUnwindSafe(|| work(&mut analysis)))),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Ok(Message::Stop) | Err(mpsc::RecvTimeoutError::Disconnected) => return,
        }
    }
}
