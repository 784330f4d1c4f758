// SPDX-License-Identifier: GPL-2.0

//! What is doubtful about a description, but no reason to refuse it.

use core::{
    ffi::CStr,
    fmt, //
};

use super::{
    super::units::{
        Decimal,
        Range, //
    },
    unknown_properties,
    Config,
    LeftOut,
    Node,
    Unknown,
    LONE_PORT, //
};

/// Something to tell the author of a node. It shows as one line that starts with the property.
#[derive(Clone, Copy, Debug)]
pub enum Warning<'a> {
    /// Nothing reads a property.
    Unknown(Unknown<'a>),
    /// A single `port` stands for more links than one.
    LonePort,
    /// The `panel-timing` has this many lines a second, among the rates that the lamp disturbs.
    LineRate(u32, Range),
    /// A fixed clock cannot make some frame rates.
    LeftOut(&'a LeftOut),
    /// Of these properties for a model's assumed figures, the node has those whose bit is set.
    Replaced(&'static [&'static CStr], u32),
}

impl Warning<'_> {
    /// Returns whether it is worth knowing, but no sign of a mistake.
    pub fn is_note(&self) -> bool {
        matches!(self, Self::LeftOut(_) | Self::Replaced(..))
    }
}

impl fmt::Display for Warning<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(unknown) => unknown.fmt(f),
            Self::LonePort => f.write_str(LONE_PORT),
            Self::LineRate(hz, shunned) => write!(
                f,
                "panel-timing: a line rate of {} kHz beats with the lamp, and bands may crawl over \
                 the picture; choose a vtotal that keeps it out of {} to {} kHz",
                Decimal(*hz, 3),
                Decimal(shunned.min, 3),
                Decimal(shunned.max, 3)
            ),
            Self::LeftOut(left_out) => left_out.fmt(f),
            Self::Replaced(names, given) => {
                let mut separator = "";

                for (_, name) in names
                    .iter()
                    .enumerate()
                    .filter(|(bit, _)| (given >> bit) & 1 == 1)
                {
                    write!(f, "{separator}{}", name.to_str().unwrap_or_default())?;
                    separator = ", ";
                }
                f.write_str(": used in place of what is assumed for this model")
            }
        }
    }
}

/// Calls `warn` for each warning about `node`. `config` is what it gave, unless it was refused.
pub fn warnings<N: Node>(node: &N, config: Option<&Config>, warn: &mut dyn FnMut(Warning<'_>)) {
    unknown_properties(node, &mut |unknown| warn(Warning::Unknown(unknown)));

    let Some(config) = config else {
        return;
    };
    if config.lone_port {
        warn(Warning::LonePort);
    }

    // Only a `panel-timing` can be there, since the solver keeps clear of these rates.
    let line_hz = config.modes.first().line_hz();
    let shunned = config
        .window
        .as_ref()
        .and_then(|window| window.shunned_line_hz);
    if let Some(shunned) = shunned.filter(|shunned| shunned.contains(line_hz)) {
        warn(Warning::LineRate(line_hz, shunned));
    }

    let names = config.model.map_or(&[][..], |model| model.replaceable);
    let has = |name: &&CStr| u32::from(node.property(name, &mut []).is_some());
    let given = names
        .iter()
        .rfold(0, |given, name| (given << 1) | has(name));
    if given != 0 {
        warn(Warning::Replaced(names, given));
    }
    if let Some(left_out) = &config.left_out {
        warn(Warning::LeftOut(left_out));
    }
}
