// SPDX-License-Identifier: GPL-2.0

//! What is transcribed of a datasheet.

/// One panel. The clock and the horizontal total are per link, and each triple is the least, the
/// typical and the greatest value.
#[derive(Clone, Copy, Debug)]
pub struct Sheet {
    /// The name on its label.
    pub name: &'static str,
    pub compatible: &'static str,
    pub pixels: (u32, u32),
    pub size_mm: (u32, u32),
    pub links: u32,
    /// The bits per colour.
    pub bpc: u32,
    pub clock_khz: [u32; 3],
    pub htotal: [u32; 3],
    pub vtotal: [u32; 3],
    /// The typical vertical total in the lower band of rates.
    pub slow_vtotal: u32,
    /// The least and the greatest frame rate of the lower band, and of the upper one.
    pub bands_hz: [[u32; 2]; 2],
    /// The rates that it is to be offered with, the fastest and preferred one first.
    pub rates: &'static [Rate],
    /// Its supply, unless that belongs to a timing controller board.
    pub vcc_mv: Option<[u32; 3]>,
    /// Its RSDS rails, in the order in which they rise.
    pub rails: &'static [Rail],
    /// The order of bits, `vesa` or `jeida`, that it takes with SELLVDS open or absent.
    pub open_order: &'static str,
    /// The order of bits that a high SELLVDS selects.
    pub sellvds_high: Option<&'static str>,
    /// The lines that it has beside VCC, the rails and a converter's three inputs.
    pub pins: &'static [Pin],
    pub sequence: Sequence,
    pub converter: Option<Converter>,
}

/// The power sequence, under the names of the Chi Mei datasheets.
#[derive(Clone, Copy, Debug)]
pub struct Sequence {
    /// The least time in which VCC may rise from 10 to 90 %.
    pub t1_min_us: u32,
    /// From switching VCC to its being valid.
    pub t1_max_ms: u32,
    /// From VCC on to LVDS valid.
    pub t2_max_ms: u32,
    /// From LVDS stopped to VCC off.
    pub t3_max_ms: u32,
    /// From VCC off to on.
    pub t4_min_ms: u32,
    /// From LVDS valid to backlight on.
    pub t5_min_ms: u32,
    /// From backlight off to LVDS stopped.
    pub t6_min_ms: u32,
    /// Whether these are the project's assumption, for want of the datasheet's drawing.
    pub assumed: bool,
}

/// A backlight converter that is built into the panel. Its times are least times.
#[derive(Clone, Copy, Debug)]
pub struct Converter {
    pub vbl_typical_mv: u32,
    /// The least and the greatest VBL.
    pub vbl_mv: [u32; 2],
    /// The least time in which VBL may rise from 10 to 90 %, if the datasheet gives one.
    pub vbl_rise_min_ms: Option<u32>,
    /// From VBL on to BLON on.
    pub ton_ms: u32,
    /// From BLON off to on.
    pub ton1_ms: u32,
    /// Whether the datasheet does not give that time.
    pub ton1_assumed: bool,
    /// From BLON off to VBL off.
    pub toff_ms: u32,
    /// From VBL on to the start of the PWM, and from there to BLON on.
    pub tpwm_ms: u32,
    pub dimming_hz: [u32; 3],
    pub min_duty_percent: u32,
    /// The least and the greatest frequency at which it drives fluorescent lamps.
    pub lamp_khz: Option<[u32; 2]>,
}

/// The longest rise of a converter's control signal, which is the same in every datasheet.
pub const SETTLE_MS: u32 = 100;

/// The time that VBL takes to rise. The LED converters ask for at least this.
pub const VBL_RISE_MS: u32 = 30;

/// The time that an RSDS rail is assumed to take to rise.
pub const RAIL_RISE_MS: u32 = 2;

/// A supply of an RSDS panel.
#[derive(Clone, Copy, Debug)]
pub struct Rail {
    pub pin: Pin,
    /// The magnitude of its voltage.
    pub typical_mv: u32,
    /// The least and the greatest.
    pub range_mv: [u32; 2],
}

/// A line that only some panels have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pin {
    V33,
    Vaa,
    Vref,
    Vgl,
    Vgh,
    Sellvds,
    Odsel,
    Rpf,
    LdEn,
    ScnEn,
    Mode3d,
    /// The I2C register of the local-dimming demo.
    Demo,
    Err,
}

/// A frame rate.
#[derive(Clone, Copy, Debug)]
pub enum Rate {
    /// This many hertz.
    Whole(u32),
    /// 1000/1001 of this many hertz.
    Ntsc(u32),
}

impl Rate {
    /// Returns the rate in hertz as a numerator and a denominator.
    pub fn fraction(self) -> (u32, u32) {
        match self {
            Rate::Whole(hz) => (hz * 1000, 1000),
            Rate::Ntsc(hz) => (hz * 1000, 1001),
        }
    }

    pub fn hz(self) -> f64 {
        let (frames, seconds) = self.fraction();

        f64::from(frames) / f64::from(seconds)
    }
}

impl Sheet {
    /// Returns the line rates that its modes are to avoid: its lamps' frequency, and 2 kHz more.
    pub fn shunned_line_hz(&self) -> Option<[u32; 2]> {
        let [min, max] = self.converter?.lamp_khz?;

        Some([(min - 2) * 1000, (max + 2) * 1000])
    }

    /// Returns its rails and then its other pins.
    pub fn rails_and_pins(&self) -> impl Iterator<Item = Pin> {
        let rails = self.rails.iter().map(|rail| rail.pin);

        rails.chain(self.pins.iter().copied())
    }
}
