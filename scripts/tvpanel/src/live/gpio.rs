// SPDX-License-Identifier: GPL-2.0

//! Reads the GPIO chips from debugfs, and works out the numbers that a trace gives their lines.

use super::sysfs;
use crate::tree::TreeNode;
use std::collections::HashMap;

/// The first number of the chips that let the kernel choose.
const DYNAMIC_BASE: u32 = 512;

/// The chips, which debugfs lists in the order of their lines' numbers.
#[derive(Default)]
pub(super) struct Chips(Vec<Chip>);

struct Chip {
    name: String,
    size: u32,
    /// The number of its first line, if the kernel tells.
    base: Option<u32>,
    /// Whether each line that is in use reads high.
    levels: HashMap<u32, bool>,
}

/// A line, as the place of its chip in [`Chips`] and its own on the chip.
pub(super) type Pin = (usize, u32);

impl Chip {
    /// Reads `gpiochip0: 32 GPIOs, ...`, or an older kernel's `gpiochip0: GPIOs 512-543, ...`.
    fn parse(line: &str) -> Option<Chip> {
        let (name, rest) = line.split_once(": ")?;
        let (size, base) = match rest.split([',', ':']).next()?.split_once(' ')? {
            (size, "GPIOs") => (size.parse().ok()?, None),
            (_, range) => {
                let (first, last) = range.split_once('-')?;
                let (first, last): (u32, u32) = (first.parse().ok()?, last.parse().ok()?);
                (last.checked_sub(first)? + 1, Some(first))
            }
        };
        name.starts_with("gpiochip").then(|| Chip {
            name: name.into(),
            size,
            base,
            levels: HashMap::new(),
        })
    }

    /// Reads ` gpio-3 (name |user ) out hi`.
    fn parse_level(&self, line: &str) -> Option<(u32, bool)> {
        let number: u32 = line
            .strip_prefix(" gpio-")?
            .split(' ')
            .next()?
            .parse()
            .ok()?;
        let level = line.rsplit_once(')')?.1.split_whitespace().nth(1)?;
        let high = ["lo", "hi"].iter().position(|known| *known == level)? == 1;
        Some((number.checked_sub(self.base.unwrap_or(0))?, high))
    }
}

impl Chips {
    pub fn read() -> Result<Chips, String> {
        let mut chips = Chips::parse(&sysfs::debug("gpio")?);
        // Only a kernel with the old interface in sysfs has these.
        let listed = sysfs::entries("/sys/class/gpio").into_iter();
        let bases = listed.filter_map(|chip| sysfs::read(chip.join("base"))?.parse().ok());
        let mut bases: Vec<u32> = bases.collect();
        bases.sort_unstable();
        if bases.len() == chips.0.len() {
            let chips = chips.0.iter_mut().zip(bases);
            chips.for_each(|(chip, base)| chip.base = Some(base));
        }
        Ok(chips)
    }

    fn parse(text: &str) -> Chips {
        let mut chips: Vec<Chip> = Vec::new();
        for line in text.lines() {
            chips.extend(Chip::parse(line));
            if let Some(chip) = chips.last_mut() {
                chip.levels.extend(chip.parse_level(line));
            }
        }
        Chips(chips)
    }

    pub fn pin(&self, chip: TreeNode<'_>, line: u32) -> Option<Pin> {
        let name = sysfs::name(&sysfs::find("bus/gpio/devices", chip)?);
        Some((self.0.iter().position(|chip| chip.name == name)?, line))
    }

    pub fn is_high(&self, (chip, line): Pin) -> Option<bool> {
        self.0[chip].levels.get(&line).copied()
    }

    /// The number of `pin` in a trace, which should show most of `pins`.
    ///
    /// Where the kernel does not tell, it follows from how many of the first chips have numbers
    /// fixed by their drivers. The counts that explain most of `pins` must agree on it.
    pub fn number(&self, pin: Pin, pins: &[Pin], is_traced: impl Fn(u32) -> bool) -> Option<u32> {
        let explained = |&fixed: &usize| {
            let numbers = pins.iter().map(|&pin| self.number_if(fixed, pin));
            numbers.filter(|&number| is_traced(number)).count()
        };
        let counts = 0..=self.0.len();
        let most = counts.clone().map(|fixed| explained(&fixed)).max()?;
        let best = counts.filter(|fixed| explained(fixed) == most);
        let mut numbers = best.map(|fixed| self.number_if(fixed, pin));
        let number = numbers.next()?;
        numbers.all(|other| other == number).then_some(number)
    }

    /// The number of a pin if the first chips have fixed numbers, in banks of 32 from 0.
    fn number_if(&self, fixed: usize, (chip, line): Pin) -> u32 {
        let sizes = self.0[..chip].iter().map(|chip| chip.size);
        let base = match chip < fixed {
            true => sizes.map(|size| size.next_multiple_of(32)).sum(),
            false => DYNAMIC_BASE + sizes.skip(fixed).sum::<u32>(),
        };
        self.0[chip].base.unwrap_or(base).saturating_add(line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two banks of a SoC and an expander, as `gpiolib_seq_show()` of Linux 7.3 writes them.
    const BOARD: &str = "\
gpiochip0: 32 GPIOs, parent: platform/30200000.gpio, 30200000.gpio:

gpiochip1: 30 GPIOs, parent: platform/30210000.gpio, 30210000.gpio:
 gpio-4   (SODIMM_(21)         |blon                ) out hi 
 gpio-5   (SODIMM_23           )

gpiochip2: 16 GPIOs, parent: i2c/2-0020, 2-0020, can sleep:
 gpio-4   (                    |sellvds             ) out lo ACTIVE LOW
";

    fn numbers(text: &str, traced: &[u32]) -> [Option<u32>; 2] {
        let (chips, pins) = (Chips::parse(text), [(1, 4), (2, 4)]);
        pins.map(|pin| chips.number(pin, &pins, |number| traced.contains(&number)))
    }

    #[test]
    fn levels_are_those_at_the_chip() {
        let levels = [(1, 4), (1, 5), (2, 4)].map(|pin| Chips::parse(BOARD).is_high(pin));
        assert_eq!(levels, [Some(true), None, Some(false)]);
    }

    #[test]
    fn the_trace_shows_whether_the_soc_has_fixed_numbers() {
        assert_eq!(numbers(BOARD, &[36, 516]), [Some(36), Some(516)]);
        assert_eq!(numbers(BOARD, &[548, 578]), [Some(548), Some(578)]);
    }

    #[test]
    fn a_number_that_could_be_either_pin_is_given_to_neither() {
        assert_eq!(numbers(BOARD, &[516]), [None, None]);
    }

    #[test]
    fn an_older_kernel_states_the_numbers() {
        let text = "gpiochip0: GPIOs 0-31, a:\ngpiochip1: GPIOs 352-383, b:\n \
                    gpio-356 (   |blon ) out hi\ngpiochip2: GPIOs 496-511, c:\n";
        assert_eq!(numbers(text, &[]), [Some(356), Some(500)]);
        assert_eq!(Chips::parse(text).is_high((1, 4)), Some(true));
    }
}
