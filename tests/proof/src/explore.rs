// SPDX-License-Identifier: GPL-2.0

//! Visits every state that a [`World`] can reach in discrete time.
//!
//! # What is covered
//!
//! The search starts from every way of finding the board at probe. In each state it applies every
//! event that can happen, with no fault and then with each line that the event uses failing once,
//! failing throughout, or (ERR) showing a fault. Any number of faults can follow one another, but
//! while one line is stuck no other fails. Brightness takes two values. A return from hibernation
//! finds everything on, the power alone on, or everything off.
//!
//! # The abstraction of time
//!
//! The delays are the real ones. Events come only at multiples of a [`tick`] after probe, any number
//! of them in any order, and actions take no time. Between two ticks, timers and waiting requests
//! wake exactly on time. Those that are due on a tick interleave with that tick's events.
//!
//! Two states are the same if they differ only in the absolute time, or in the age of edges that
//! are older than every delay that counts from them ([`crate::key`]). That makes the states finite.
//! One merger in [`AUDIT`] is checked: both states must have the same successors. States are stored
//! under 128-bit fingerprints.
//!
//! Events between ticks, late timers, slow actions, several stuck lines and boards with every pin
//! at once are left to [`crate::walk`].

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::{
    board::Faults,
    datasheet::MS,
    rig::Rig,
    spec::{
        line::{Line, Lines},
        sequence::Found,
    },
    world::{Event, World},
};

pub const AUDIT: u64 = 1024;

/// A search that finds more states than this has failed to close.
const MAX_STATES: usize = 5_000_000;

/// Left alone, every request must end within this time.
const PATIENCE: u64 = 2000 * MS;

/// Returns the usual tick for `rig`. T4, T5 and the retries fall on either.
///
/// A PWM or an ERR pin multiplies the states, so boards with either get the longer one.
pub fn tick(rig: &Rig) -> u64 {
    let large = rig.has(Line::Pwm) || rig.has(Line::Err);

    MS * if large { 500 } else { 250 }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Count {
    pub states: usize,
    pub transitions: u64,
}

#[derive(Clone, Copy)]
enum Origin {
    Probe(Found, Faults),
    Step(usize, Event, Faults),
}

struct Search<'a> {
    rig: &'a Rig,
    tick: u64,
    states: Vec<(World<'a>, Origin)>,
    index: FxHashMap<u128, usize>,
    transitions: u64,
}

/// Gives `visit` the world that `step` leads to with no fault, and then with each fault.
fn under_faults<'a>(
    stuck: Lines,
    step: impl Fn(Faults) -> World<'a>,
    visit: &mut impl FnMut(&World<'a>, Faults),
) {
    let none = Faults::default();
    let sound = step(none);
    let touched = sound.bench.touched;

    visit(&sound, none);
    for line in touched.iter() {
        let only = Lines::of(&[line]);
        let mut try_with = |faults| visit(&step(faults), faults);

        if line == Line::Err {
            try_with(Faults { err: true, ..none });
        }
        if !(stuck - only).any() {
            try_with(Faults { once: only, ..none });
            try_with(Faults { dead: only, ..none });
        }
    }
}

/// Gives `visit` every successor of `world`, first the one in which only time passes.
fn successors<'a>(world: &World<'a>, tick: u64, mut visit: impl FnMut(&World<'a>, Event, Faults)) {
    let mut events = Vec::with_capacity(32);

    events.push(Event::Pass {
        time: tick,
        late: 0,
    });
    world.events([0, 255], &mut events);
    for event in events {
        let step = |faults| {
            let mut next = world.clone();

            next.apply(event, faults);
            next
        };

        under_faults(world.bench.rules.stuck(), step, &mut |next, faults| {
            visit(next, event, faults)
        });
    }
}

fn successor_keys(world: &World, tick: u64) -> Vec<u128> {
    let mut keys = Vec::new();

    successors(world, tick, |next, _, _| keys.push(next.key()));
    keys
}

impl<'a> Search<'a> {
    fn fail(&self, rule: &str, mut origin: Origin) -> ! {
        let mut trace = String::new();

        loop {
            match origin {
                Origin::Probe(found, faults) => {
                    panic!(
                        "{}\nbroken: {rule}\n{found:?} {faults:?}\n{trace}",
                        self.rig.name
                    )
                }
                Origin::Step(parent, event, faults) => {
                    trace.insert_str(0, &format!("{event:?} {faults:?}\n"));
                    origin = self.states[parent].1;
                }
            }
        }
    }

    fn reach(&mut self, world: &World<'a>, origin: Origin) -> usize {
        self.transitions += 1;
        if let Some(rule) = world.bench.rules.broken {
            self.fail(rule, origin);
        }

        match self.index.entry(world.key()) {
            Entry::Vacant(entry) => {
                self.states.push((world.clone(), origin));
                *entry.insert(self.states.len() - 1)
            }
            Entry::Occupied(entry) => {
                let known = *entry.get();

                if self.transitions % AUDIT == 0
                    && successor_keys(world, self.tick)
                        != successor_keys(&self.states[known].0, self.tick)
                {
                    self.fail("states with one key have one future", origin);
                }
                known
            }
        }
    }
}

/// Explores `rig` until no new state appears.
///
/// # Panics
///
/// With the shortest way to break a rule, or if the search does not close.
pub fn explore(rig: &Rig, tick: u64) -> Count {
    let mut search = Search {
        rig,
        tick,
        states: Vec::new(),
        index: FxHashMap::default(),
        transitions: 0,
    };

    for found in rig.probes() {
        let probe = |faults| World::probe(rig, found, faults);

        under_faults(Lines::NONE, probe, &mut |world, faults| {
            search.reach(world, Origin::Probe(found, faults));
        });
    }

    // For each state that has been expanded, the one that a quiet tick leads to.
    let mut after_tick = Vec::new();
    while after_tick.len() < search.states.len().min(MAX_STATES) {
        let parent = after_tick.len();
        let world = search.states[parent].0.clone();
        let mut first = None;

        successors(&world, tick, |next, event, faults| {
            first.get_or_insert(search.reach(next, Origin::Step(parent, event, faults)));
        });
        after_tick.push(first.expect("time can always pass"));
    }
    assert_eq!(
        after_tick.len(),
        search.states.len(),
        "{}: the search did not close",
        rig.name
    );

    for (start, (_, origin)) in search.states.iter().enumerate() {
        let end = (0..=PATIENCE / tick).fold(start, |state, _| after_tick[state]);

        if search.states[end].0.busy() {
            search.fail("every request ends", *origin);
        }
    }

    Count {
        states: search.states.len(),
        transitions: search.transitions,
    }
}
