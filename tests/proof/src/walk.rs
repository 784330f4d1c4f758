// SPDX-License-Identifier: GPL-2.0

//! Takes random steps in continuous time, with late timers, slow lines and any mix of faults.

use fastrand::Rng;

use crate::{
    board::Faults,
    datasheet::{Figures, MS, SECOND, SHEETS},
    rig::Rig,
    spec::{
        line::{Line, Lines},
        model::Model,
        sequence::{Found, Request},
    },
    wirings,
    world::{Event, World},
};

/// The steps from one probe to the next.
const LIFE: u64 = 250;

/// The latest that a sleeper wakes, and the longest that an action takes. Turning the most lines
/// off, with retries, then fits into the last quarter of the shortest T3.
const MAX_LATE: u64 = 2 * MS;
const MAX_LATENCY: u64 = MS / 10;

/// Left alone, every request must end within this time, even on dead lines.
const PATIENCE: u64 = 10 * SECOND;

/// Returns a time that often ends just before, at or just after the next deadline.
fn pause(rng: &mut Rng, world: &World) -> u64 {
    let left = world
        .deadline()
        .map(|due| due.saturating_sub(world.bench.now));

    match (rng.u8(..8), left) {
        (0, Some(left)) => left.saturating_sub(1),
        (1, Some(left)) => left,
        (2 | 3, Some(left)) => left + rng.u64(..2 * MAX_LATE),
        (4, _) => rng.u64(..50 * MS),
        (5, _) => rng.u64(..3 * SECOND),
        _ => rng.u64(..400 * MS),
    }
}

fn choose(rng: &mut Rng, world: &World) -> Event {
    let mut events = Vec::with_capacity(32);

    world.events([rng.u8(..), 0], &mut events);
    // What darkens the panel is made rarer, or it would seldom be lit.
    events.retain(|event| match event {
        Event::Request(Request::Remove) => rng.u8(..64) == 0,
        Event::Request(Request::Quiesce | Request::Leave) | Event::Backlight(false, _) => {
            rng.u8(..6) == 0
        }
        Event::Restored(..) => rng.u8(..2) == 0,
        Event::Setting(..) => rng.u8(..3) == 0,
        _ => true,
    });

    match rng.choice(events) {
        Some(event) if rng.u8(..5) < 3 => event,
        _ => Event::Pass {
            time: pause(rng, world),
            late: rng.u64(..=MAX_LATE) * rng.u64(..2),
        },
    }
}

/// Changes the faults of the last step. Each kind comes about once in `rarity` steps.
fn vary(rng: &mut Rng, rig: &Rig, rarity: u32, faults: &mut Faults) {
    let lines = &rig.wiring.lines;

    if rng.u32(..rarity) == 0 {
        faults.once.set(lines[rng.usize(..lines.len())], true);
    }
    if rng.u32(..rarity) == 0 {
        faults.dead.set(lines[rng.usize(..lines.len())], true);
    }
    if rng.u8(..16) == 0 {
        faults.dead = Lines::NONE;
    }
    faults.err = rng.u32(..rarity) == 0;
}

/// Probes `rig` and takes up to [`LIFE`] steps. Returns how many, or the broken rule and the trace.
fn live(rng: &mut Rng, rig: &Rig, probes: &[Found]) -> Result<u64, String> {
    let mut found = probes[rng.usize(..probes.len())];
    match rng.u8(..3) {
        0 => found = [probes[0], probes[probes.len() - 2]][rng.usize(..2)],
        1 => {
            let needed = Lines::of(&rig.power) | Lines::of(&rig.lamp);
            let needed = needed | (Lines::of(&rig.options) & Line::Release.into());

            found.off_since = None;
            (found.on, found.floating) = (found.on | needed, found.floating - needed);
        }
        _ => {}
    }
    found.brightness = rng.u8(..);

    let rarity = [4, 32, u32::MAX][rng.usize(..3)];
    let mut faults = Faults::default();
    vary(rng, rig, rarity, &mut faults);

    let mut trace = Vec::new();
    let mut world = World::probe(rig, found, faults);
    let probed = format!("{found:?} {faults:?}");
    let mut left = LIFE;

    while left > 0 && world.bench.rules.broken.is_none() {
        left = if world.removed() { left.min(16) } else { left } - 1;

        let event = match left {
            0 => Event::Pass {
                time: PATIENCE,
                late: MAX_LATE,
            },
            _ => choose(rng, &world),
        };

        faults = world.bench.faults;
        vary(rng, rig, rarity, &mut faults);
        world.bench.latency = rng.u64(..=MAX_LATENCY) * rng.u64(..2);
        trace.push((world.bench.now, event, faults));
        world.apply(event, faults);
    }

    match world
        .bench
        .rules
        .broken
        .or(world.busy().then_some("every request ends"))
    {
        None => Ok(trace.len() as u64),
        Some(rule) => {
            let steps: Vec<_> = trace.iter().map(|step| format!("{step:?}")).collect();

            Err(format!(
                "{rule}\n{}\n{probed}\n{}",
                rig.name,
                steps.join("\n")
            ))
        }
    }
}

/// Takes at least `steps` steps, shared among every board of every model, and returns how many.
///
/// The first line of an error is the rule that was broken.
pub fn walk(models: &[&'static Model], seed: u64, steps: u64) -> Result<u64, String> {
    let mut rng = Rng::with_seed(seed);
    let mut rigs = Vec::new();
    let mut taken = 0;

    for sheet in &SHEETS {
        for wiring in wirings::walked(sheet) {
            let rig = Rig::new(sheet, sheet.model(models), wiring);

            rigs.push((rig.probes(), rig));
        }
    }
    while taken < steps {
        for (probes, rig) in &rigs {
            taken += live(&mut rng, rig, probes)?;
        }
    }
    Ok(taken)
}
