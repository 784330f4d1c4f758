// SPDX-License-Identifier: GPL-2.0

//! What the simulated hardware sends, by its registers, and whether a panel can show that.

use bench::{Run, Sheet, Signal};

/// One direction of a timing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    pub active: u32,
    /// The sync and the back porch together.
    pub lead: u32,
    pub total: u32,
}

#[derive(Clone, Debug)]
pub struct Picture {
    /// As in `data-mapping`, or `wired` if the board's tracks decide.
    pub mapping: String,
    pub links: u32,
    /// Whether the first link has the even pixels.
    pub swapped: bool,
    pub link_hz: u32,
    pub pixel_hz: u32,
    pub h: Axis,
    pub v: Axis,
}

/// The properties of a `panel-timing`.
#[derive(Clone, Copy)]
pub struct Timing([u32; 9]);

const PROPERTIES: [&str; 9] = [
    "clock-frequency",
    "hactive",
    "hfront-porch",
    "hsync-len",
    "hback-porch",
    "vactive",
    "vfront-porch",
    "vsync-len",
    "vback-porch",
];

impl Timing {
    /// A usual timing of 1366 by 768, at this clock.
    pub const fn at(clock_hz: u32) -> Self {
        Self([clock_hz, 1366, 60, 10, 104, 768, 3, 4, 31])
    }

    pub fn with(mut self, name: &str, value: u32) -> Self {
        self.0[PROPERTIES.iter().position(|own| *own == name).unwrap()] = value;
        self
    }

    /// Its properties as source.
    pub fn source(&self) -> String {
        let properties = PROPERTIES.iter().zip(self.0);

        properties.fold(String::new(), |text, (name, value)| {
            text + &format!("{name} = <{value}>;")
        })
    }

    /// Whether a picture has its porches, and a clock as near as a panel may be trusted to take.
    pub fn is_that_of(&self, picture: &Picture) -> bool {
        let [hz, h @ .., active, front, sync, back] = self.0;
        let axis = |[active, front, sync, back]: [u32; 4]| Axis {
            active,
            lead: sync + back,
            total: active + front + sync + back,
        };

        (picture.h, picture.v) == (axis(h), axis([active, front, sync, back]))
            && is_near(picture.pixel_hz.into(), hz.into(), 0.05)
    }
}

/// Whether `value` is within this part of `wanted`.
pub fn is_near(value: f64, wanted: f64, part: f64) -> bool {
    (value / wanted - 1.0).abs() <= part
}

impl Picture {
    /// What a powered panel gets at this time.
    pub fn at(run: &Run, at: u64) -> Option<Self> {
        let events = run.events.iter().take_while(|event| event.at < at);
        let last = events.filter(|event| event.name == "a.lvds").last()?;
        let is_powered = !run.panels[0].has(Signal::Vcc) || run.level(Signal::Vcc, at).is_on();

        (last.kind == "picture" && is_powered).then(|| Self::parse(&last.value))
    }

    fn parse(text: &str) -> Self {
        let (mapping, rest) = text.split_once(' ').unwrap();
        let mut figures = rest.split(' ').map(|figure| figure.parse::<u32>().unwrap());
        let mut next = || figures.next().unwrap();

        Self {
            mapping: mapping.into(),
            links: next(),
            swapped: next() == 1,
            link_hz: next(),
            pixel_hz: next(),
            h: Axis {
                active: next(),
                lead: next(),
                total: next(),
            },
            v: Axis {
                active: next(),
                lead: next(),
                total: next(),
            },
        }
    }

    pub fn rate_hz(&self) -> f64 {
        f64::from(self.pixel_hz) / (f64::from(self.h.total) * f64::from(self.v.total))
    }

    /// Whether the links carry the pixels as fast as they come, and as this panel takes them.
    pub fn has_links(&self, links: u32, mapping: &str, swapped: bool) -> bool {
        // JEIDA's first three pairs are those of 18 bits.
        let fits = [mapping, "wired"].contains(&&*self.mapping)
            || (mapping == "jeida-18" && self.mapping == "jeida-24");
        let carried = f64::from(self.link_hz) * f64::from(links);

        fits && (self.links, self.swapped) == (links, swapped)
            && is_near(carried, self.pixel_hz.into(), 1e-5)
            && self.h.total % links == 0
    }

    /// Whether its timing is one that the datasheet allows.
    pub fn is_within(&self, sheet: &Sheet) -> bool {
        let data = &sheet.data;
        let within = |value: u32, [least, _, most]: [u32; 3]| (least..=most).contains(&value);
        let mut bands = data
            .bands_hz
            .iter()
            .map(|band| f64::from(band[0])..=f64::from(band[1]));

        (self.h.active, self.v.active) == data.pixels
            && within(self.link_hz / 1000, data.clock_khz)
            && within(self.h.total / data.links, data.htotal)
            && within(self.v.total, data.vtotal)
            && bands.any(|band| band.contains(&self.rate_hz()))
    }

    /// Whether the first panel, which is one of the models, shows it rightly at this time.
    pub fn suits_the_model(&self, run: &Run, at: u64, swapped: bool) -> bool {
        let panel = &run.panels[0];
        let data = &panel.sheet.data;
        let order = match data.sellvds_high.filter(|_| panel.has(Signal::Sellvds)) {
            None => data.open_order,
            Some(order) if run.level(Signal::Sellvds, at).is_on() => order,
            Some("vesa") => "jeida",
            Some(_) => "vesa",
        };

        self.is_within(panel.sheet) && self.has_links(data.links, &format!("{order}-24"), swapped)
    }
}
