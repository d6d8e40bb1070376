//! The language server, on standard input and output.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use book::RealDisk;
use lsp::Ending;
use tracing::Level;

use crate::common::Common;
use crate::outcome::{Error, Outcome, Verdict};

pub fn run(common: &Common) -> Outcome {
    if io::stdin().is_terminal() {
        eprintln!(
            "docbook-ls is waiting for an editor on standard input. Ctrl+D ends it; --help lists \
             the commands."
        );
    }

    lsp::log_to_editor(if common.verbose { Level::DEBUG } else { Level::INFO });
    match lsp::serve(Arc::new(RealDisk), common.options()?, io::stdin(), io::stdout()) {
        Ok(Ending::AfterShutdown) => Ok(Verdict::Sound),
        Ok(Ending::Abrupt) => Ok(Verdict::Faulty),
        Err(error) => Err(Error::Server(error)),
    }
}
