//! Locking that outlives a panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Our locks guard caches, which are whole between any two statements, so a panic elsewhere does not spoil them.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn fork<T: Clone>(mutex: &Mutex<T>) -> Mutex<T> {
    Mutex::new(lock(mutex).clone())
}
