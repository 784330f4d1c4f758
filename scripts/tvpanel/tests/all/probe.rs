// SPDX-License-Identifier: GPL-2.0

//! Makes up what a probe sees, and has `trace` judge it.

use crate::command::{json, Scratch};
use serde_json::Value;

pub fn trace(code: i32, panel: &str, capture: impl AsRef<[u8]>, options: &[&str]) -> Value {
    let file = Scratch::new("capture", capture);
    json(code, &[&["trace", panel, file.path()], options].concat())
}

#[track_caller]
pub fn rule<'a>(result: &'a Value, name: &str) -> &'a Value {
    let mut rules = result["rules"].as_array().unwrap().iter();
    rules.find(|rule| rule["name"] == name).expect(name)
}

/// The worst time of a rule, in milliseconds.
#[track_caller]
pub fn worst_ms(result: &Value, name: &str) -> f64 {
    rule(result, name)["worst"]["ns"].as_f64().expect(name) / 1e6
}

/// The names of the broken rules, with spaces between them.
pub fn broken(result: &Value) -> String {
    let rules = result["rules"].as_array().unwrap().iter();
    let broken = rules.filter(|rule| rule["verdict"] == "broken");
    let names: Vec<_> = broken.map(|rule| rule["name"].as_str().unwrap()).collect();
    names.join(" ")
}

pub fn notes(result: &Value) -> String {
    result["notes"].to_string()
}

/// The voltage at `ms` of a wave that runs straight between `corners`, each a time and a voltage.
pub fn volts_at(corners: &[(f64, f64)], ms: f64) -> f64 {
    let next = corners.partition_point(|corner| corner.0 <= ms);
    match (next.checked_sub(1).map(|at| corners[at]), corners.get(next)) {
        (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (ms - a.0) / (b.0 - a.0),
        (Some(last), None) => last.1,
        (None, _) => corners[0].1,
    }
}

/// A pin that is at 3.3 V between two times.
pub fn pulse(from_ms: f64, to_ms: f64) -> [(f64, f64); 4] {
    [(from_ms, 0.0), (from_ms, 3.3), (to_ms, 3.3), (to_ms, 0.0)]
}

/// An oscilloscope, which samples evenly from time 0.
pub struct Scope {
    pub step_ms: f64,
    pub end_ms: f64,
    /// How far a sample may be off, either way.
    pub noise: f64,
    pub seed: u64,
}

impl Scope {
    pub fn quiet(step_ms: f64, end_ms: f64) -> Scope {
        Scope {
            step_ms,
            end_ms,
            noise: 0.0,
            seed: 0,
        }
    }

    pub fn csv(&self, channels: &[(&str, &[(f64, f64)])]) -> String {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let mut text = String::from("Time [ms]");
        text.extend(channels.iter().map(|channel| format!(",{}", channel.0)));
        for sample in 0..=(self.end_ms / self.step_ms).round() as u32 {
            let ms = f64::from(sample) * self.step_ms;
            text += &format!("\n{ms:.4}");
            for (_, corners) in channels {
                let noise = self.noise * (random.f64() + random.f64() - 1.0);
                text += &format!(",{:.3}", volts_at(corners, ms) + noise);
            }
        }
        text + "\n"
    }
}
