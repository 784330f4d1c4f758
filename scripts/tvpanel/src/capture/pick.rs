// SPDX-License-Identifier: GPL-2.0

//! Finds the channel of a recording that stands for each signal.

use super::{Channel, Request, Signal};
use std::collections::BTreeMap;

/// Finds the place among `channels` of each signal's channel.
pub(super) fn pick(
    channels: &[Channel],
    request: &Request<'_>,
) -> Result<BTreeMap<Signal, usize>, String> {
    let options = request.options;
    let all = || 0..channels.len();
    let list = |places: Vec<usize>| list(places.iter().map(|&place| &channels[place]));
    let mut picked = BTreeMap::new();
    for (signal, name) in &options.map {
        let mut found: Vec<_> = all().filter(|&c| channels[c].name == *name).collect();
        if found.is_empty() {
            found.extend(all().filter(|&c| channels[c].short_name.eq_ignore_ascii_case(name)));
        }
        let channel = match found[..] {
            [channel] => channel,
            [] => {
                let names = list(all().collect());
                return Err(format!("{name:?} is not in the capture, which has {names}"));
            }
            _ => return Err(format!("{name:?} could be any of {}", list(found))),
        };
        if picked.insert(*signal, channel).is_some() {
            return Err(format!("{signal} is mapped twice"));
        }
    }
    let mapped = picked.clone();
    for channel in all() {
        let taken = mapped.values().any(|&other| other == channel);
        let signal = channels[channel].default_signal;
        let Some(signal) = signal.filter(|signal| !taken && !mapped.contains_key(signal)) else {
            continue;
        };
        if let Some(other) = picked.insert(signal, channel) {
            let both = list(vec![other, channel]);
            return Err(format!(
                "{signal} could be any of {both}; choose with --map"
            ));
        }
    }
    if picked.is_empty() {
        let names = list(all().collect());
        return Err(format!(
            "no signal is mapped; give --map SIGNAL=NAME with names from {names}"
        ));
    }
    let mut named = options
        .active_low
        .iter()
        .chain(options.initial.iter().map(|given| &given.0))
        .chain(request.thresholds.iter().map(|given| &given.0));
    if let Some(signal) = named.find(|signal| !picked.contains_key(signal)) {
        return Err(format!("{signal} is not mapped; add --map {signal}=NAME"));
    }
    Ok(picked)
}

fn list<'a>(channels: impl IntoIterator<Item = &'a Channel>) -> String {
    let mut names = channels.into_iter().map(|channel| channel.name.as_str());
    let shown: Vec<_> = names.by_ref().take(40).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
