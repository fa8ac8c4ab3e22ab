//! The archive of three objectives or more, as threads share it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use crate::engine::sync::lock;
use crate::front::Resolution;
use crate::front::general::{ManyArchive, ManyPoint};

pub struct SharedManyArchive {
    archive: Mutex<ManyArchive>,
    version: AtomicUsize,
}

impl SharedManyArchive {
    pub fn new(resolutions: Vec<Resolution>) -> Self {
        Self { archive: Mutex::new(ManyArchive::new(resolutions)), version: AtomicUsize::new(0) }
    }

    pub fn lock(&self) -> MutexGuard<'_, ManyArchive> {
        lock(&self.archive)
    }

    /// See [`ManyArchive::version`].
    pub fn version(&self) -> usize {
        self.version.load(Relaxed)
    }

    pub fn record(&self, point: ManyPoint) {
        let mut archive = self.lock();
        if archive.insert(point) {
            self.version.store(archive.version(), Relaxed);
        }
    }
}
