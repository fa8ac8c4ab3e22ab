//! The archive, as threads share it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use super::criterion::Criterion;
use crate::engine::sync::lock;
use crate::front::{Archive, Pair, Piece, Point, Resolutions, Span};

pub struct SharedArchive {
    archive: Mutex<Archive>,
    version: AtomicU64,
    /// Counts the changes that running searches have not made themselves.
    news: AtomicU64,
    pub resolutions: Resolutions,
}

impl SharedArchive {
    pub fn new(resolutions: Resolutions) -> Self {
        Self {
            archive: Mutex::new(Archive::new(resolutions)),
            version: AtomicU64::new(0),
            news: AtomicU64::new(0),
            resolutions,
        }
    }

    pub fn lock(&self) -> MutexGuard<'_, Archive> {
        lock(&self.archive)
    }

    /// Counts the changes to the archive.
    pub fn version(&self) -> u64 {
        self.version.load(Relaxed)
    }

    /// Tells running searches to look for a better incumbent here.
    pub fn announce(&self) {
        self.news.fetch_add(1, Relaxed);
    }

    pub fn news(&self) -> u64 {
        self.news.load(Relaxed)
    }

    /// The point at most `limit` that is best by `criterion`, if one beats `cutoff`. Only so many of those next to the
    /// limit on the first objective are looked at.
    pub fn best(&self, criterion: &Criterion, limit: Pair, cutoff: Option<Pair>, most: usize) -> Option<Point> {
        let (resolutions, archive) = (self.resolutions, self.lock());
        let nearest = archive.before(resolutions.0[0].worse(limit[0])).take(most);
        let mut best = None;
        for piece in
            nearest.take_while(|piece| resolutions.0[1].meets(piece.span.to[1], limit[1])).chain(archive.iter().next())
        {
            for (at, is_last) in [(piece.span.from, false), (piece.span.to, true)] {
                let to_beat = best.map(|(at, _, _)| at).or(cutoff);
                if resolutions.meet(at, limit)
                    && to_beat.is_none_or(|cutoff| criterion.improves(at, cutoff, resolutions))
                {
                    best = Some((at, piece, is_last));
                }
            }
        }
        best.map(|(_, piece, is_last)| if is_last { piece.last() } else { piece.first() })
    }

    pub fn spans(&self) -> Vec<Span> {
        self.lock().iter().map(|piece| piece.span).collect()
    }

    pub fn would_gain(&self, span: Span) -> bool {
        self.lock().would_gain(span)
    }

    /// Like [`SharedArchive::record`], but it takes the place of whatever it ties with.
    pub fn prefer(&self, piece: Piece) {
        let mut archive = self.lock();
        archive.remove_dominated(&piece.span);
        archive.insert(piece);
        self.version.fetch_add(1, Relaxed);
    }

    pub fn record(&self, piece: Piece) {
        let mut archive = self.lock();
        if archive.insert(piece) {
            self.version.fetch_add(1, Relaxed);
        }
    }
}
