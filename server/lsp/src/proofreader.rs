//! The proofreader that the slow checks and their corrections share.

use std::sync::LazyLock;

use proofread::Proofreader;

/// One for the process, so that each dictionary is read once.
pub static PROOFREADER: LazyLock<Proofreader> = LazyLock::new(Proofreader::default);
