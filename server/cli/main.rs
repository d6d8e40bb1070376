//! The command line.

mod arguments;
mod books;
mod check;
mod common;
mod convert;
mod destination;
mod expand;
mod explain;
mod fmt;
mod init;
mod manual;
mod outcome;
mod output;
mod pandoc;
mod pdf;
mod preview;
mod publish;
mod render;
mod report;
mod serve;
mod stack;
mod template;
mod translate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use arguments::{Arguments, Command};
use outcome::{Error, Outcome, Verdict};

/// A book is hundreds of thousands of small allocations, and page faults were a third of a cold
/// check without it.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

// With the unwinder linked in, there is one library less to install, and to load at every start.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

/// Only our own crates are heard.
fn log_to_stderr() {
    let ours = Targets::new().with_target("docbook_ls", Level::DEBUG);
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(std::io::stderr)
        .without_time()
        .with_target(false);
    tracing_subscriber::registry().with(lines).with(ours).init();
}

fn run(Arguments { command, common, .. }: Arguments) -> Outcome {
    if common.verbose && command.is_some() {
        log_to_stderr();
    }
    match command {
        None => serve::run(&common),
        Some(Command::Check(arguments)) => check::run(&common, &arguments),
        Some(Command::Convert(arguments)) => convert::run(&common, &arguments),
        Some(Command::Completions { shell }) => manual::completions(Arguments::command(), shell),
        Some(Command::Explain { file }) => explain::run(&common, &file),
        Some(Command::Init(arguments)) => init::run(&common, &arguments),
        Some(Command::Man) => manual::man(&Arguments::command()),
        Some(Command::Expand(arguments)) => expand::run(&common, &arguments),
        Some(Command::Render(arguments)) => render::run(&common, &arguments),
        Some(Command::Preview(arguments)) => preview::run(&common, &arguments),
        Some(Command::Fmt(arguments)) => fmt::run(&common, &arguments),
        Some(Command::Translate(command)) => translate::run(&common, &command),
    }
}

fn main() -> ExitCode {
    // Each thread would keep megabytes that it hardly uses, and a virtual machine takes long to
    // supply them.
    #[cfg(target_os = "linux")]
    rustix::thread::disable_transparent_huge_pages(true).ok();
    let arguments = Arguments::parse();
    let outcome = std::panic::catch_unwind(|| stack::with_room(|| run(arguments)));
    match outcome.unwrap_or(Err(Error::Internal)) {
        Ok(Verdict::Sound) => ExitCode::SUCCESS,
        Ok(Verdict::Faulty) => ExitCode::from(1),
        Err(error) => {
            eprintln!("docbook-ls: {error}");
            ExitCode::from(2)
        }
    }
}
