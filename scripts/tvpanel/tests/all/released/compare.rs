// SPDX-License-Identifier: GPL-2.0

//! Says where JSON no longer holds what a release gave.
//!
//! Every released field must be there with the same value. Fields, models, hosts, rules, waits and
//! findings may be added, sentences may be reworded, and the solver may choose other totals.

use serde_json::Value;

/// Whether the modes come from the solver, or are laid down by the input or by a standard.
#[derive(Clone, Copy, PartialEq)]
pub enum Modes {
    Solved,
    Exact,
}

impl Modes {
    /// What a stored command asks for.
    pub fn of(case: &Value) -> Modes {
        match case["exact_modes"].as_bool() {
            Some(true) => Modes::Exact,
            _ => Modes::Solved,
        }
    }
}

/// The fields that are text for people.
const PROSE: [&str; 7] = [
    "between",
    "device_tree",
    "error",
    "limit",
    "meaning",
    "reason",
    "text",
];
/// The fields that are lists of such text.
const PROSE_LISTS: [&str; 5] = ["caveats", "notes", "obstacles", "remarks", "unchecked"];
/// The fields of a mode that [`is_like`] compares.
const SOLVED: [&str; 4] = ["clock_hz", "horizontal", "rate_millihertz", "vertical"];

/// Returns one line for each difference.
pub fn differences(released: &Value, now: &Value, modes: Modes) -> Vec<String> {
    let mut walk = Walk {
        modes,
        found: Vec::new(),
    };
    walk.compare("", "", released, now);
    walk.found
}

struct Walk {
    modes: Modes,
    found: Vec<String>,
}

impl Walk {
    /// Compares the values at `path`. `key` is the name of their field, or of their array.
    fn compare(&mut self, path: &str, key: &str, old: &Value, new: &Value) {
        let solved = self.modes == Modes::Solved;
        let kept = match (key, old, new) {
            (_, Value::String(_), Value::String(text)) if PROSE.contains(&key) => !text.is_empty(),
            ("assumed", _, Value::Array(all)) => all.iter().all(Value::is_string),
            (_, Value::Array(_), Value::Array(all)) if PROSE_LISTS.contains(&key) => {
                all.iter().all(Value::is_string)
            }
            ("text", Value::Object(old), Value::Object(new)) => {
                for (topic, old) in old {
                    self.descend(format!("{path}.{topic}"), key, old, new.get(topic));
                }
                true
            }
            ("compatibles" | "missing", Value::Array(old), Value::Array(new)) => {
                old.iter().all(|old| new.contains(old))
            }
            ("error_ppm", _, _) if solved => new.as_i64().is_some_and(|ppm| ppm.abs() <= 20),
            ("mode" | "modes", Value::Object(fields), _) if solved => {
                for (key, old) in fields
                    .iter()
                    .filter(|(key, _)| !SOLVED.contains(&key.as_str()))
                {
                    self.descend(format!("{path}.{key}"), key, old, new.get(key));
                }
                is_like(old, new) == Some(true)
            }
            ("findings", Value::Array(old), Value::Array(new)) => old
                .iter()
                .all(|old| new.iter().any(|new| blame(new) == blame(old))),
            ("hosts" | "models" | "rules" | "sequence", Value::Array(old), Value::Array(new)) => {
                for old in old {
                    let new = new.iter().find(|new| new["name"] == old["name"]);
                    self.descend(format!("{path}[{}]", old["name"]), key, old, new);
                }
                true
            }
            (_, Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
                for (place, old) in old.iter().enumerate() {
                    self.descend(format!("{path}[{place}]"), key, old, new.get(place));
                }
                true
            }
            (_, Value::Object(old), Value::Object(new)) => {
                for (key, old) in old {
                    self.descend(format!("{path}.{key}"), key, old, new.get(key));
                }
                true
            }
            _ => old == new,
        };
        if !kept {
            self.found.push(format!("{path} was {old}, and is {new}"));
        }
    }

    fn descend(&mut self, path: String, key: &str, old: &Value, new: Option<&Value>) {
        match new {
            Some(new) => self.compare(&path, key, old, new),
            None => self.found.push(format!("{path} is gone")),
        }
    }
}

/// The severity of a finding, and the property that its message starts with.
fn blame(finding: &Value) -> (&Value, Option<&str>) {
    let message = finding["message"].as_str();
    (
        &finding["severity"],
        message.and_then(|text| text.split(':').next()),
    )
}

/// Whether a mode has the released one's pixels and rate, and figures that agree with each other.
fn is_like(old: &Value, new: &Value) -> Option<bool> {
    let total = |axis: &str| {
        let parts = ["active", "front_porch", "sync", "back_porch"];
        let sum: u64 = parts
            .iter()
            .map(|part| new[axis][part].as_u64())
            .sum::<Option<_>>()?;
        (new[axis]["total"] == sum && new[axis]["active"] == old[axis]["active"]).then_some(sum)
    };
    let rate = new["rate_millihertz"].as_u64()?;
    let exact = new["clock_hz"].as_u64()? * 1000 / (total("horizontal")? * total("vertical")?);

    // Each of the two is within 20 ppm of the wanted rate, and rounded.
    let slack = rate * 40 / 1_000_000 + 1;
    Some(rate.abs_diff(exact) <= 1 && rate.abs_diff(old["rate_millihertz"].as_u64()?) <= slack)
}
