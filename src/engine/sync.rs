//! Locking, and lending between threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic in one thread already ends the run, so a poisoned lock has nothing to add.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What no thread is using just now, and is worth keeping for the next.
pub struct Spares<T>(Mutex<Vec<T>>);

impl<T> Default for Spares<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Spares<T> {
    /// Calls `make` if there is none.
    pub fn lend<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let idle = lock(&self.0).pop();
        let mut spare = idle.unwrap_or_else(make);
        let result = work(&mut spare);
        lock(&self.0).push(spare);
        result
    }
}
