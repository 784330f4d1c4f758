// SPDX-License-Identifier: GPL-2.0

//! Lets a signal end a wait instead of the program, which can then tidy up.

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use std::{
    sync::{
        atomic::{AtomicBool, Ordering},
        Arc,
    },
    thread,
    time::{Duration, Instant},
};

/// How often a wait looks for a signal.
const POLL: Duration = Duration::from_millis(20);

pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn on_signals() -> Result<Stop, String> {
        let flag = Arc::default();
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&flag))
                .map_err(|error| format!("cannot catch signals: {error}"))?;
        }
        Ok(Stop(flag))
    }

    /// Waits for this long, and fails as soon as a signal has come.
    pub fn wait(&self, time: Duration) -> Result<(), String> {
        let start = Instant::now();
        while !self.0.load(Ordering::Relaxed) {
            match time.checked_sub(start.elapsed()) {
                Some(left) => thread::sleep(left.min(POLL)),
                None => return Ok(()),
            }
        }
        Err("interrupted".into())
    }
}
