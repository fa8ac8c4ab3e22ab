//! Cbc keeps global state, so solves take turns across the process.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

/// Waiting for this, unlike for the lock inside `coin_cbc`, can be given up.
pub static CBC: Turns = Turns(AtomicU32::new(FREE));

const FREE: u32 = 0;

/// Holds the id of the process whose thread has the turn. A mutex could not tell that its holder is gone.
pub struct Turns(AtomicU32);

pub struct Turn<'a>(&'a Turns);

#[derive(Debug, PartialEq)]
pub enum Refusal {
    Busy,
    /// This process was forked in the middle of a solve. No thread here will end it, so Cbc is lost to this process.
    Forked,
}

impl Turns {
    pub fn try_take(&self) -> Result<Turn<'_>, Refusal> {
        let process = std::process::id();
        match self.0.compare_exchange(FREE, process, Acquire, Relaxed) {
            Ok(_) => Ok(Turn(self)),
            Err(holder) => Err(if holder == process { Refusal::Busy } else { Refusal::Forked }),
        }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.0.store(FREE, Release);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_turn_of_this_process_is_worth_waiting_for() {
        let turns = Turns(AtomicU32::new(FREE));
        let turn = turns.try_take();
        assert_eq!(turns.try_take().err(), Some(Refusal::Busy));
        drop(turn);
        assert!(turns.try_take().is_ok());
        assert_eq!(Turns(AtomicU32::new(std::process::id() + 1)).try_take().err(), Some(Refusal::Forked));
    }
}
