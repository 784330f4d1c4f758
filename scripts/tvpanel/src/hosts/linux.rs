// SPDX-License-Identifier: GPL-2.0

//! The series of Linux, between which the hosts' drivers differ.

use std::{fmt, str::FromStr};

/// A series of Linux, such as 7.3. It is parsed from that, or from a release such as `7.3.4-foo`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linux(u32, u32);

impl Linux {
    pub(crate) const V6_18: Linux = Linux(6, 18);
    pub(crate) const V7_2: Linux = Linux(7, 2);
    pub(crate) const V7_3: Linux = Linux(7, 3);
    /// The series whose drivers were read, the oldest first.
    const READ: [Linux; 3] = [Linux::V6_18, Linux::V7_2, Linux::V7_3];
    pub(crate) const NEWEST: Linux = Linux::READ[Linux::READ.len() - 1];

    /// The series that a board is judged by: its own if that was read, or else those next to it.
    /// If its own is not known, they are all that were read.
    pub(crate) fn judges(own: Option<Linux>) -> Vec<Linux> {
        let Some(own) = own else {
            return Linux::READ.into();
        };
        let before = Linux::READ.into_iter().rfind(|&read| read <= own);
        let after = Linux::READ.into_iter().find(|&read| read >= own);
        let mut both: Vec<_> = before.into_iter().chain(after).collect();
        both.dedup();
        both
    }

    /// The series that were read, up to this one.
    pub(super) fn and_older(self) -> Vec<Linux> {
        Linux::READ
            .into_iter()
            .filter(|&read| read <= self)
            .collect()
    }

    /// Writes several series with `word` between them.
    pub(crate) fn list(all: &[Linux], word: &str) -> String {
        let names: Vec<_> = all.iter().map(Linux::to_string).collect();
        names.join(&format!(" {word} "))
    }
}

impl FromStr for Linux {
    type Err = String;

    fn from_str(release: &str) -> Result<Linux, String> {
        let parse = || {
            let (major, rest) = release.trim().trim_start_matches('v').split_once('.')?;
            let minor = rest.split(|c: char| !c.is_ascii_digit()).next()?;
            Some(Linux(major.parse().ok()?, minor.parse().ok()?))
        };
        parse().ok_or("give a version such as 6.18, or what uname -r prints".into())
    }
}

impl fmt::Display for Linux {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0, self.1)
    }
}
