// SPDX-License-Identifier: GPL-2.0

//! Finds the channel of a recording that stands for each signal.

use super::{Channel, Options, Signal};
use std::collections::BTreeMap;

/// Finds the channel of each signal.
pub(super) fn pick<'a>(
    channels: &'a [Channel],
    options: &Options,
) -> Result<BTreeMap<Signal, &'a Channel>, String> {
    let mut picked = BTreeMap::new();
    for (signal, name) in &options.map {
        let mut found: Vec<_> = channels.iter().filter(|c| c.name == *name).collect();
        if found.is_empty() {
            found.extend(
                channels
                    .iter()
                    .filter(|c| c.short_name.eq_ignore_ascii_case(name)),
            );
        }
        let channel = match found[..] {
            [channel] => channel,
            [] => {
                return Err(format!(
                    "{name:?} is not in the capture, which has {}",
                    list(channels)
                ))
            }
            _ => return Err(format!("{name:?} could be any of {}", list(found))),
        };
        if picked.insert(*signal, channel).is_some() {
            return Err(format!("{signal} is mapped twice"));
        }
    }
    let mapped = picked.clone();
    for channel in channels {
        let taken = mapped.values().any(|other| std::ptr::eq(*other, channel));
        let signal = channel.default_signal;
        let Some(signal) = signal.filter(|signal| !taken && !mapped.contains_key(signal)) else {
            continue;
        };
        if let Some(other) = picked.insert(signal, channel) {
            let both = list([other, channel]);
            return Err(format!(
                "{signal} could be any of {both}; choose with --map"
            ));
        }
    }
    if picked.is_empty() {
        let names = list(channels);
        return Err(format!(
            "no signal is mapped; give --map SIGNAL=NAME with names from {names}"
        ));
    }
    let mut named = options
        .active_low
        .iter()
        .chain(options.initial.iter().map(|given| &given.0));
    if let Some(signal) = named.find(|signal| !picked.contains_key(signal)) {
        return Err(format!("{signal} is not mapped; add --map {signal}=NAME"));
    }
    match picked.values().find_map(|channel| channel.fault.clone()) {
        Some(fault) => Err(fault),
        None => Ok(picked),
    }
}

fn list<'a>(channels: impl IntoIterator<Item = &'a Channel>) -> String {
    let mut names = channels.into_iter().map(|channel| channel.name.as_str());
    let shown: Vec<_> = names.by_ref().take(40).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
