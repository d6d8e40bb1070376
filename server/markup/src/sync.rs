//! What the crates above share about threads.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread::{Scope, ScopedJoinHandle};

use crate::limits::STACK_BYTES;

/// Our locks guard caches, which are whole between any two statements, so a panic elsewhere does
/// not spoil them.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A cache that starts with what this one holds.
pub fn fork<T: Clone>(mutex: &Mutex<T>) -> Mutex<T> {
    Mutex::new(lock(mutex).clone())
}

pub fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    *CORES
}

/// Does two jobs at once or, where no thread can be had, one after the other.
pub fn both<A, B: Send>(here: impl FnOnce() -> A, beside: impl Fn() -> B + Sync) -> (A, B) {
    std::thread::scope(|scope| {
        let thread = spawn_helper(scope, &beside);
        let first = here();
        (first, thread.map_or_else(&beside, finish))
    })
}

/// `work` on each item, in order. From `worth_a_thread` items on, two threads share them.
pub fn map_in_halves<T: Sync, U: Send>(
    items: &[T],
    worth_a_thread: usize,
    work: impl Fn(&T) -> U + Sync,
) -> Vec<U> {
    let each = |items: &[T]| items.iter().map(&work).collect::<Vec<_>>();
    if items.len() < worth_a_thread {
        return each(items);
    }
    let (first, second) = items.split_at(items.len() / 2);
    let (mut results, more) = both(|| each(first), || each(second));
    results.extend(more);
    results
}

/// Joins a thread and gives its result. If it panicked, the panic resumes in this thread.
pub fn finish<T>(helper: ScopedJoinHandle<'_, T>) -> T {
    helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Spawns a scoped thread for a few milliseconds' work. `None` if the system refuses one.
pub fn spawn_helper<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    work: impl FnOnce() -> T + Send + 's,
) -> Option<ScopedJoinHandle<'s, T>> {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok()
}
