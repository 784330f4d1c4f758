// SPDX-License-Identifier: GPL-2.0

//! What is doubtful about a description, but no reason to refuse it.

use core::fmt;

use super::{
    unknown_properties,
    Config,
    Node,
    Unknown,
    LONE_PORT, //
};

/// Something to tell the author of a node. It shows as one line that starts with the property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning<'a> {
    /// Nothing reads a property.
    Unknown(Unknown<'a>),
    /// A single `port` stands for more links than one.
    LonePort,
}

impl fmt::Display for Warning<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(unknown) => unknown.fmt(f),
            Self::LonePort => f.write_str(LONE_PORT),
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
}
