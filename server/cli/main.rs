//! The command line.

mod arguments;
mod books;
mod check;
mod convert;
mod expand;
mod explain;
mod fmt;
mod init;
mod manual;
mod output;
mod preview;
mod render;
mod report;
mod serve;

use std::process::ExitCode;

use clap::Parser;
use markup::limits::STACK_BYTES;

use arguments::{Arguments, Command};

/// A book is hundreds of thousands of small allocations, and page faults were a third of a cold check without it.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// How a command ended, if it could run. The error says why it could not.
type Outcome = Result<Verdict, String>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Sound,
    Faulty,
}

fn run(Arguments { command, common, .. }: Arguments) -> Outcome {
    match command {
        None => serve::run(&common),
        Some(Command::Check(arguments)) => check::run(&common, &arguments),
        Some(Command::Convert(arguments)) => convert::run(&common, &arguments),
        Some(Command::Completions { shell }) => manual::completions(shell),
        Some(Command::Explain { file }) => explain::run(&common, &file),
        Some(Command::Init(arguments)) => init::run(&common, &arguments),
        Some(Command::Man) => manual::man(),
        Some(Command::Expand(arguments)) => expand::run(&common, &arguments),
        Some(Command::Render(arguments)) => render::run(&common, &arguments),
        Some(Command::Preview(arguments)) => preview::run(&common, &arguments),
        Some(Command::Fmt(arguments)) => fmt::run(&common, &arguments),
    }
}

fn main() -> ExitCode {
    // Each thread would keep megabytes that it hardly uses, and a virtual machine takes long to supply them.
    #[cfg(target_os = "linux")]
    rustix::thread::disable_transparent_huge_pages(true).ok();
    let arguments = Arguments::parse();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| run(arguments));

    let outcome = worker.map_err(|error| error.to_string()).and_then(|worker| {
        worker.join().unwrap_or_else(|_| Err("an internal error stopped the command".to_owned()))
    });
    match outcome {
        Ok(Verdict::Sound) => ExitCode::SUCCESS,
        Ok(Verdict::Faulty) => ExitCode::from(1),
        Err(message) => {
            eprintln!("docbook-ls: {message}");
            ExitCode::from(2)
        }
    }
}
