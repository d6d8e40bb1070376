//! The locks around caches.

use std::sync::Mutex;

pub(crate) use markup::sync::lock;

pub(crate) fn fork<T: Clone>(mutex: &Mutex<T>) -> Mutex<T> {
    Mutex::new(lock(mutex).clone())
}
