//! Room on the stack for the deepest document.

use markup::limits::STACK_BYTES;

/// Does `work` on the main thread's own stack where that may grow enough, and else on a new one.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_os = "linux")]
    if raise_limit() {
        return work();
    }
    stacker::grow(STACK_BYTES, work)
}

/// Linux grows the main thread's stack as far as the present limit, not that at the start.
#[cfg(target_os = "linux")]
fn raise_limit() -> bool {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let wanted = STACK_BYTES as u64;
    let limit = getrlimit(Resource::Stack);
    let is_enough = limit.current.is_none_or(|bytes| bytes >= wanted);
    is_enough || setrlimit(Resource::Stack, Rlimit { current: Some(wanted), ..limit }).is_ok()
}
