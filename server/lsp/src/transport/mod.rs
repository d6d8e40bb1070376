//! Messages in and out, around tower-lsp's service. Its own transport stops at the first bad frame,
//! runs notifications out of order under load, and outlives `exit` until the input closes.

mod dispatch;
mod frames;
mod initialize;
mod json;

use std::io::{self, BufReader, Read, Write};
use std::sync::{Arc, mpsc};
use std::thread::Builder;
use std::time::Duration;

use book::{Disk, Options};
use markup::limits::STACK_BYTES;

use crate::client::{Client, Outgoing};
use crate::server::Server;
use dispatch::Dispatcher;

/// For requests and background checks.
const MAX_POOL_THREADS: usize = 4;

/// How long the last answers may take to be made, and again to be written.
const PARTING: Duration = Duration::from_millis(250);

/// LSP's `exit` asks for status 0 after `shutdown`, and 1 otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    AfterShutdown,
    Abrupt,
}

/// Serves one client until it says `exit`, closes either stream, or dies. `options` are those of
/// the command line. The caller should then end the process, as a thread may still be waiting for
/// input.
pub fn serve(
    disk: Arc<dyn Disk>,
    options: Options,
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
) -> io::Result<Ending> {
    let mut runtime = tokio::runtime::Builder::new_multi_thread();
    let runtime = runtime
        .worker_threads(1)
        .max_blocking_threads(MAX_POOL_THREADS)
        .thread_stack_size(STACK_BYTES)
        .enable_all()
        .build()?;
    let (outbox, outgoing) = mpsc::channel();
    let (end, ended) = mpsc::channel();
    let client = Client::new(outbox, end);
    let server = Server::start(disk, options, client.clone(), runtime.handle().clone())?;
    let (writing, written) = mpsc::channel::<()>();
    let writer = client.clone();
    Builder::new().name("output".into()).spawn(move || {
        write_all(&outgoing, output);
        writer.end_session();
        drop(writing);
    })?;
    let (busy, idle) = mpsc::channel();
    let reader = server.clone();
    let handle = runtime.handle().clone();
    Builder::new().name("input".into()).stack_size(STACK_BYTES).spawn(move || {
        let _context = handle.enter();
        let mut dispatcher = Dispatcher::new(reader.clone(), busy);
        let mut input = BufReader::new(input);
        while frames::read(&mut input).is_some_and(|frame| dispatcher.receive(frame).is_continue())
        {
        }
        reader.client.end_session();
    })?;
    ended.recv().ok();
    idle.recv_timeout(PARTING).ok();
    server.analysis.stop();
    client.close();
    written.recv_timeout(PARTING).ok();
    runtime.shutdown_background();
    Ok(if server.is_shut_down() { Ending::AfterShutdown } else { Ending::Abrupt })
}

fn write_all(outgoing: &mpsc::Receiver<Outgoing>, mut output: impl Write) {
    while let Ok(Outgoing::Message(body)) = outgoing.recv() {
        if frames::write(&mut output, &body).is_err() {
            return;
        }
    }
}
