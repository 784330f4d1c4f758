// SPDX-License-Identifier: GPL-2.0

//! Reads the picture on the glass as its captions ask, and asserts that each fault has its sign.
//!
//! Places are on a grid of 128 by 72. The bench's scenarios include this file too.

use super::link::{depth, Fault, Image, Link, Pair, Rgb};
use std::ops::Range;

/// What a viewer finds wrong, in the order of the captions.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Sign {
    NoPicture,
    NoLineAt(&'static str),
    /// With the link and the pair.
    NameMissing(usize, usize),
    NameDarkOnLight(usize, usize),
    WordsInTheBox,
    RedIsBlue,
    DoubleLines,
    NoFaintWords,
    NumbersMissing,
    Dim,
}

/// Some pixels of some words, and some of their ground, as they were sent.
struct Words {
    ink: Vec<(usize, usize)>,
    ground: Vec<(usize, usize)>,
}

impl Words {
    /// Finds them in the columns of an area that `wanted` picks.
    fn find(
        sent: &Image,
        x: Range<usize>,
        y: Range<usize>,
        wanted: impl Fn(usize) -> bool,
    ) -> Words {
        let columns = x.start * sent.width / 128..x.end * sent.width / 128;
        let rows = y.start * sent.height / 72..y.end * sent.height / 72;
        let corner = sent.at(columns.start, rows.start);
        let all = rows.flat_map(|y| columns.clone().map(move |x| (x, y)));
        let all = all.filter(|&(x, _)| wanted(x));
        let (ground, ink): (Vec<_>, Vec<_>) = all.partition(|&(x, y)| sent.at(x, y) == corner);
        assert!(
            ink.len() > 12 && ink.len() < ground.len(),
            "no words at {x:?}, {y:?}"
        );

        let some = |all: Vec<_>| {
            all.iter()
                .copied()
                .step_by(all.len().div_ceil(40))
                .collect()
        };
        Words {
            ink: some(ink),
            ground: some(ground),
        }
    }

    /// How much lighter the words are, in the colour that differs most.
    fn contrast(&self, link: &Link<'_>) -> f64 {
        let (ink, ground) = (mean(link, &self.ink), mean(link, &self.ground));
        let differences = [0, 1, 2].map(|colour| ink[colour] - ground[colour]);
        let by_size = |a: &f64, b: &f64| a.abs().total_cmp(&b.abs());
        differences.into_iter().max_by(by_size).unwrap()
    }
}

/// The mean of each colour, where white is 255 or just under 256.
fn mean(link: &Link<'_>, places: &[(usize, usize)]) -> [f64; 3] {
    let pixels: Vec<Rgb> = places.iter().map(|&(x, y)| link.shown(x, y)).collect();
    let divisor = (pixels.len() << (link.sent.bits - 8)) as f64;
    [0, 1, 2].map(|colour| pixels.iter().map(|p| f64::from(p[colour])).sum::<f64>() / divisor)
}

struct Viewer {
    title: Words,
    /// With the link and the pair of each.
    names: Vec<(usize, usize, Words)>,
    hidden: Words,
    colours: [Words; 3],
    faint: Words,
    numbers: Vec<Words>,
}

impl Viewer {
    fn new(
        &Link {
            sent,
            mapping,
            links,
            ..
        }: &Link<'_>,
    ) -> Viewer {
        let words = |x, y| Words::find(sent, x, y, |_| true);
        let pairs = depth(mapping) as usize / 2;
        let (width, height) = (105 / pairs, 12 / links);
        let name = |link, pair| {
            let (left, top) = (19 + pair * width, 15 + link * height);
            let words = Words::find(sent, left..left + width, top..top + height, |x| {
                x % links == link
            });
            (link, pair, words)
        };
        Viewer {
            title: words(4..124, 1..7),
            names: (0..links * pairs)
                .map(|n| name(n / pairs, n % pairs))
                .collect(),
            hidden: words(4..124, 31..40),
            colours: [4, 17, 30].map(|left| words(left..left + 13, 45..53)),
            faint: words(87..124, 45..53),
            numbers: (0..8)
                .map(|n| words(4 + 15 * n..19 + 15 * n, 57..62))
                .collect(),
        }
    }

    fn signs(&self, link: &Link<'_>) -> Vec<Sign> {
        let (width, height) = (link.sent.width, link.sent.height);
        let white = mean(link, &self.title.ink);
        if white == [0.0; 3] && mean(link, &self.hidden.ground) == [0.0; 3] {
            return vec![Sign::NoPicture];
        }
        let mut signs = Vec::new();
        let mut see = |sign, seen: bool| signs.extend(seen.then_some(sign));
        // Faint words differ by three of the panel's steps.
        let faint = 3.0 * 256.0 / f64::from(1 << depth(link.mapping)) - 0.01;

        let (x, y) = (width / 2, height * 41 / 72);
        for (edge, outer, inner) in [
            ("left", (0, y), (8, y)),
            ("right", (width - 1, y), (width - 9, y)),
            ("top", (x, 0), (x, 1)),
            ("bottom", (x, height - 1), (x, height - 2)),
        ] {
            let (ink, ground) = (vec![outer], vec![inner]);
            see(
                Sign::NoLineAt(edge),
                Words { ink, ground }.contrast(link).abs() < 32.0,
            );
        }
        for &(number, pair, ref name) in &self.names {
            let contrast = name.contrast(link);
            see(Sign::NameMissing(number, pair), contrast.abs() < faint);
            see(Sign::NameDarkOnLight(number, pair), contrast <= -faint);
        }
        let hidden = self.hidden.contrast(link).abs();
        see(Sign::WordsInTheBox, hidden >= 12.0);
        assert!(
            link.fault != Fault::None || hidden <= 1.0,
            "the box is not blank"
        );

        let [red, green, blue] = [0, 1, 2].map(|n| mean(link, &self.colours[n].ground));
        see(Sign::RedIsBlue, red[2] > red[0] && blue[0] > blue[2]);
        assert!(link.fault != Fault::None || (green[1] > 250.0 && green[0] + green[2] == 0.0));
        let sound = Link {
            fault: Fault::None,
            ..*link
        };
        see(Sign::DoubleLines, lines(link) == 2 * lines(&sound));
        see(Sign::NoFaintWords, self.faint.contrast(link).abs() < faint);
        let is_missing = |number: &Words| number.contrast(link).abs() < 3.0;
        see(Sign::NumbersMissing, self.numbers.iter().any(is_missing));
        see(Sign::Dim, white.iter().all(|&level| level < 70.0));
        signs
    }
}

/// The number of light lines in their box.
fn lines(link: &Link<'_>) -> usize {
    let (width, y) = (link.sent.width, link.sent.height * 49 / 72);
    let columns = 45 * width / 128..86 * width / 128;
    let light: Vec<_> = columns
        .map(|x| link.shown(x, y)[1] >> (link.sent.bits - 1))
        .collect();
    light.windows(2).filter(|pair| pair == &[0, 1]).count()
}

/// Asserts that a sound link shows no sign, and that each fault shows its own.
///
/// A viewer stops at the first sign, so none that stands for another fault may come before it.
pub fn assert_each_fault_shows(sent: &Image, mapping: &'static str, links: usize) {
    use Sign::*;
    let sound = Link {
        sent,
        mapping,
        links,
        fault: Fault::None,
    };
    let viewer = Viewer::new(&sound);
    let signs = |fault| viewer.signs(&Link { fault, ..sound });
    let first = |fault, sign| assert_eq!(signs(fault).first(), Some(&sign), "{mapping}, {fault:?}");

    assert_eq!(signs(Fault::None), [], "{mapping}");
    for &(link, pair, _) in &viewer.names {
        for (how, sign) in [
            (Pair::Low, NameMissing(link, pair)),
            (Pair::High, NameMissing(link, pair)),
            (Pair::Inverted, NameDarkOnLight(link, pair)),
        ] {
            // Data enable is on this pair. Stuck high, it would never end a line either.
            match (link, pair, how) {
                (0, 2, Pair::High) => {}
                (0, 2, _) => first(Fault::Pair(link, pair, how), NoPicture),
                _ => {
                    let mut signs = signs(Fault::Pair(link, pair, how));
                    signs.retain(|sign| {
                        matches!(sign, NoLineAt(_) | NameMissing(..) | NameDarkOnLight(..))
                    });
                    assert_eq!(signs, [sign], "{mapping}, {how:?}");
                }
            }
        }
    }

    let (other, eighteen) = match mapping {
        "jeida-18" => (Fault::Mappings("vesa-24", mapping), "vesa-24"),
        "vesa-24" => (Fault::Mappings(mapping, "jeida-24"), mapping),
        "jeida-24" => (Fault::Mappings(mapping, "vesa-24"), mapping),
        "vesa-30" => (Fault::Mappings(mapping, "jeida-30"), mapping),
        _ => (Fault::Mappings(mapping, "vesa-30"), mapping),
    };
    first(other, WordsInTheBox);
    // JEIDA's 18 bits are its 24 without pair 3, so nothing can tell that from the pair's loss.
    let seen = signs(Fault::Mappings("jeida-18", eighteen));
    assert_eq!(
        seen.contains(&Dim),
        eighteen.starts_with("vesa"),
        "{mapping}: {seen:?}"
    );
    assert!(
        seen.contains(&NoFaintWords) && !seen.contains(&WordsInTheBox),
        "{mapping}: {seen:?}"
    );

    first(Fault::RedBlue, RedIsBlue);
    first(Fault::Shifted(links), NoLineAt("left"));
    first(Fault::Cut(1), NoLineAt("bottom"));
    assert!(signs(Fault::Clipped).contains(&NumbersMissing), "{mapping}");
    for link in 1..links {
        assert!(
            signs(Fault::LinksSwapped).contains(&DoubleLines),
            "{mapping}"
        );
        let mut seen = signs(Fault::LinkLost(link));
        seen.retain(|sign| matches!(sign, NameMissing(..)));
        let row = viewer.names.iter().filter(|name| name.0 == link);
        assert_eq!(
            seen,
            row.map(|name| NameMissing(link, name.1))
                .collect::<Vec<_>>()
        );
    }
}
