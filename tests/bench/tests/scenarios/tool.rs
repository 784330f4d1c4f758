// SPDX-License-Identifier: GPL-2.0

//! Runs the static `tvpanel` in the guest.

use super::*;

/// What one run of the tool printed, and how it ended.
pub struct Reply {
    pub text: String,
    pub code: u32,
    pub ms: f64,
}

pub fn behind_ldb(panel: Panel) -> Boot {
    Boot::new([panel.host(Host::Ldb)])
}

/// The script's command for a shell command whose exit code is wanted.
pub fn sh(command: &str) -> String {
    format!("sh {command} && echo exit 0 || echo exit $?")
}

/// The same for the tool.
pub fn tvpanel(arguments: &str) -> String {
    sh(&format!("tvpanel {arguments}"))
}

/// The replies to the commands of [`sh`], in the order of their ending.
pub fn replies<const N: usize>(run: &Run) -> [Reply; N] {
    let reply = |step: &run::Step| {
        let (last, lines) = step.output.split_last().unwrap();

        Reply {
            text: lines.join("\n"),
            code: last.strip_prefix("exit ").unwrap().parse().unwrap(),
            ms: ms(step.end - step.start),
        }
    };
    let steps = run.all("sh ", "echo exit $?");

    assert_eq!(steps.len(), N);
    std::array::from_fn(|index| reply(steps[index]))
}

impl Reply {
    /// Asserts the exit code, and that the text has each of these parts.
    #[track_caller]
    pub fn assert(&self, code: u32, parts: &[&str]) {
        assert_eq!(self.code, code, "{}", self.text);
        for part in parts {
            assert!(self.text.contains(part), "no {part:?} in:\n{}", self.text);
        }
    }
}

/// The command that runs the tool as a user who is not root.
pub fn as_nobody(arguments: &str) -> String {
    sh(&format!(
        "mkdir -p /etc; echo nobody:x:9:9::/:/bin/sh > /etc/passwd; echo nobody:x:9: > /etc/group; \
         su nobody -c 'tvpanel {arguments}'"
    ))
}
