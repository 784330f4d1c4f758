// SPDX-License-Identifier: GPL-2.0

//! Every public item of the library at commit 569d372, written out from rustdoc's JSON.
//!
//! This file never changes. `u32`, `i128`, 4 and [`Outside`] stand in for generic parameters.

// An import that nothing uses still pins its path.
#![allow(unused_imports)]

use super::{any, Outside};
use std::{
    ffi::CStr,
    fmt::{Debug, Display},
    hash::Hash,
    ops::{Add, BitAnd, BitOr, Sub},
    path::Path,
    str::FromStr,
};
use tvpanel::{
    capture::{Capture, Options},
    check::{self, Checked, Offer, Severity, Wait},
    dts::Port,
    fit::Target,
    foreign::simple::Simple,
    foreign::{Figures, Kind},
    hosts::{
        self, ClockLimits, Clocks, Dsi, Effect, Field, Host, Link, MappingFrom, Need, Obstacle,
        Pairing, Pll,
    },
    import::Imported,
    judge::{ConverterLimits, Extras, Limits, Measurement, Report, Rule, Value, Verdict},
    panel::{Panel, PanelNode},
    spec::blanking::Blanking,
    spec::dimming::{Dimming, WrongPeriod},
    spec::dt::{self, Analog, Config, LeftOut, Problem, Refusal, Signals, Unknown, Warning},
    spec::line::{Line, Lines},
    spec::list::List,
    spec::model::{self, Converter, ConverterDelays, Delays, Mapping, Model, Register, Stereo},
    spec::sequence::{
        Action, Board, Found, Interval, ModePins, Outcome, Plan, Progress, Request, Sequence,
        SettingError,
    },
    spec::timing::{Axis, Band, Breach, Figure, Mode, Modes, Window},
    spec::units::{Decimal, Instant, Micros, MilliHertz, Millis, PerLink, Range, Spread},
    timeline::{Change, Level, Signal, Timeline},
    timing::Timing,
    tree::{self, Reference, Tree},
};

pin! { capture;
    struct Capture { timeline: Timeline, tolerance_ns: u64, sources: Vec<(Signal, String)> }
    impl Capture: Clone, Debug;
    const MAX_MIB: u64;
    struct Options { map: Vec<(Signal, String)>, active_low: Vec<Signal>, initial: Vec<(Signal,
        bool)>, tolerance_ns: Option<u64> }
    impl Options: Clone, Debug, Default;
    fn read(&[u8], &Options) -> Result<Capture, String>;
}

pin! { check;
    struct Checked { path: String, model: Option<&'static Model>, config: Option<Config>,
        findings: Vec<check::Finding>, foreign: Option<Kind>, host: Option<&'static Host>,
        links: Option<u32>, mapping: Option<Mapping>, offers: Vec<Offer>, sequence: Vec<Wait>,
        notes: Vec<String>, unchecked: Vec<String> }
    impl Checked: Clone, Debug;
    fn Checked::is_ok(&Checked) -> bool;
    struct Finding { severity: Severity, message: String }
    impl check::Finding: Clone, Debug, Eq;
    struct Offer { mode: Mode, shown: Option<bool>, obstacles: Vec<Obstacle> }
    impl Offer: Clone, Debug;
    enum Severity { Error, Warning }
    impl Severity: Copy, Debug, Display, Eq;
    struct Wait { name: &'static str, between: &'static str, min_ms: u32, max_ms: Option<u32> }
    impl Wait: Copy, Debug, Display, Eq;
    fn check(&Tree) -> Result<Vec<Checked>, String>;
}

pin! { dts;
    struct Port { mark: Option<&'static str>, label: Option<String>, remote: Option<String> }
    impl Port: Clone, Debug, Default;
    fn node(&Model) -> String;
    fn ports(&[Port]) -> String;
    fn timing(&Mode) -> String;
    fn usual_ports(u32) -> Vec<Port>;
}

pin! { fit;
    const MAX_PPM: f64;
    struct Target { name: String, rate: MilliHertz, .. }
    impl Target: Clone;
    fn Target::model(&Model) -> Target;
    fn Target::of(tree::Node) -> Result<Target, String>;
    fn Target::host_clocks(&Target) -> Option<Clocks>;
    fn Target::fit(&Target, u64, MilliHertz) -> Result<Timing, String>;
    fn Target::propose(&Target, &Clocks, MilliHertz) -> Result<Timing, String>;
    fn Target::caveats(&Target, &Timing) -> Vec<String>;
    fn error_ppm(&Mode, MilliHertz) -> f64;
    fn fit(&Window, u64, MilliHertz) -> Result<Mode, String>;
}

pin! { foreign;
    struct Figures { timing: Option<Result<Timing, String>>, mapping: Option<Mapping>,
        links: Option<u32>, size_mm: Option<(u32, u32)> }
    impl Figures: Clone, Debug, Default;
    fn Figures::read(tree::Node) -> Figures;
    fn Figures::is_split(tree::Node) -> bool;
    fn Figures::mapping(tree::Node) -> Option<Mapping>;
    fn Figures::bus_format(&str) -> Option<u32>;
    enum Kind { PanelLvds, PanelSimple, Channel, Vendor, Other }
    impl Kind: Copy, Debug, Eq;
    fn Kind::of(tree::Node) -> Kind;
    fn Kind::name(Kind) -> &'static str;
    const NONE_FOUND: &str;
    fn choose(&Tree, &[tree::Node], Option<&str>) -> Result<tree::Node, String>;
    fn nodes(&Tree) -> Vec<tree::Node>;
    fn preferred(&Tree) -> Vec<tree::Node>;
    fn timing_node(tree::Node) -> Option<tree::Node>;
}

pin! { foreign::simple;
    struct Simple { compatible: &'static str, mapping: Option<Mapping>, size_mm: (u32, u32),
        delays_ms: [u32; 4], timing: Timing }
    fn of(tree::Node) -> Option<&'static Simple>;
}

pin! { graph;
    const EVEN: &str;
    const MAX_LINKS: usize;
    const ODD: &str;
    fn device(tree::Node) -> tree::Node;
    fn endpoints(tree::Node, u32) yields tree::Node;
    fn far_end(tree::Node, u32) -> Option<tree::Node>;
    fn feeds(tree::Node) -> Vec<tree::Node>;
    fn holder(tree::Node) -> Option<tree::Node>;
    fn number(tree::Node) -> u32;
    fn port_number(tree::Node) -> u32;
    fn ports(tree::Node) yields tree::Node;
    fn remote(tree::Node) -> Option<tree::Node>;
}

pin! { hosts;
    struct ClockLimits { min_khz: u32, max_khz: [u32; 2], beyond: Effect }
    impl ClockLimits: Copy, Debug;
    enum Clocks { Only(Vec<u32>), Within(Range) }
    impl Clocks: Clone, Debug, Eq;
    struct Dsi { max_mhz: Option<u32>, lanes_at_source: bool }
    impl Dsi: Copy, Debug;
    enum Effect { Dropped, Garbled, Doubtful }
    impl Effect: Copy, Debug, Display, Eq;
    struct Field { name: &'static str, range: Range, step: u32, per_link: bool, beyond: Effect }
    impl Field: Copy, Debug;
    const HOSTS: &[Host];
    struct Host { name: &'static str, driver: &'static str, compatibles: &'static [&'static str],
        below: &'static [&'static str], outputs: &'static [u32], second_alone: bool,
        any_endpoint: bool, pairing: Pairing, swaps: bool, mappings: &'static [&'static str],
        mapping_from: MappingFrom, mirrors: bool, clock: Option<ClockLimits>, pll: Option<Pll>,
        dsi: Option<Dsi>, fields: &'static [Field], width_step: u32, first_mode_only: bool,
        order: hosts::Order, start_ms: u32, needs: &'static [Need] }
    impl Host: Copy, Debug;
    const Host::TOPICS: [&'static str; 5];
    fn Host::facts(&Host) -> [String; 5];
    fn Host::second_link(&Host) -> Option<String>;
    fn Host::of(tree::Node) -> Option<(&'static Host, tree::Node)>;
    fn Host::may_be_parallel(&Host) -> bool;
    struct Link { host: &'static Host, node: tree::Node, controller: tree::Node,
        feeds: Vec<tree::Node>, pll: Option<(u32, tree::Node)> }
    impl Link: Clone;
    fn Link::of(tree::Node) -> Option<Link>;
    fn Link::with(&Link, &str) -> Option<tree::Node>;
    fn Link::known_links(&Link) -> Option<u32>;
    fn Link::links(&Link) -> Result<u32, String>;
    fn Link::is_swapped(&Link) -> bool;
    fn Link::lanes(&Link) -> Option<u32>;
    fn Link::source(&Link) -> Option<tree::Node>;
    fn Link::clocks(&Link, u32) -> Clocks;
    fn Link::obstacles(&Link, &Mode, u32, Option<&Window>) -> Vec<Obstacle>;
    enum MappingFrom { Driver, Channel, Node }
    impl MappingFrom: Copy, Debug, Eq;
    enum Need { Parent(&'static str), Clock(&'static str), Reset(&'static str), Phy(&'static str),
        Property(&'static str), Engine(&'static str), PanelCompatible(&'static str),
        Output(&'static str) }
    impl Need: Copy, Debug, Display, Eq;
    struct Obstacle { effect: Effect, why: String, remedy: Option<String>, is_clock: bool }
    impl Obstacle: Clone, Debug;
    enum Order { Kept, StopsLate, StartsEarly, IfSwitched, Never }
    impl hosts::Order: Copy, Debug, Eq;
    enum Pairing { Never, Unseen, Marks { required: bool }, SecondPort, Property(&'static str,
        &'static str), Companion { property: &'static str, required: bool } }
    impl Pairing: Copy, Debug, Eq;
    struct Pll { provider: &'static str, ids: &'static [u32], serial_id: u32, retuned: bool }
    impl Pll: Copy, Debug;
    fn Pll::is(&Pll, &Reference) -> bool;
}

pin! { import;
    struct Imported { format: &'static str, path: Option<String>, timing: Timing,
        mapping: Option<Mapping>, bpc: Option<u32>, links: Option<u32>, size_mm: Option<(u32, u32)>,
        properties: Vec<(String, String)>, ports: Vec<Port>, remarks: Vec<String> }
    impl Imported: Clone, Debug, Display;
    fn Imported::missing(&Imported) -> Vec<&'static str>;
    const MAX_MIB: u64;
    fn read(&[u8], &Path, Option<&str>) -> Result<Imported, String>;
}

pin! { input;
    fn read(&Path, u64) -> Result<Vec<u8>, String>;
    fn text(&[u8]) -> String;
    fn text_with_tabs(&[u8]) -> String;
}

pin! { judge;
    struct ConverterLimits { ton_ms: u32, ton1_ms: u32, toff_ms: u32, tpwm_ms: u32, settle_ms: u32,
        dimming_hz: Option<(u32, u32)>, min_duty_percent: u32 }
    impl ConverterLimits: Copy, Debug, Default, Eq;
    struct Extras { t1_ms: u32, t2_min_ms: u32, t3_min_ms: u32, reset_ms: Option<(u32, u32)>,
        analog_dimming: bool }
    impl Extras: Copy, Debug, Default, Eq;
    struct Limits { t2_max_ms: Option<u32>, t3_max_ms: Option<u32>, t4_min_ms: u32, t5_min_ms: u32,
        t6_min_ms: u32, converter: Option<ConverterLimits> }
    impl Limits: Copy, Debug, Default, Eq;
    struct Measurement { from_ns: u64, to_ns: u64, value: Value, broken: bool, .. }
    impl Measurement: Copy, Debug, Eq;
    struct Report { rules: Vec<Rule> }
    impl Report: Clone, Debug, Default, Display, Eq;
    fn Report::broken(&Report) -> Vec<&Rule>;
    fn Report::with(&Report, Verdict) -> Vec<&Rule>;
    fn Report::rule(&Report, &str) -> Option<&Rule>;
    fn Report::summary(&Report) -> String;
    struct Rule { name: &'static str, meaning: &'static str, limit: Option<String>,
        measurements: Vec<Measurement>, verdict: Verdict }
    impl Rule: Clone, Debug, Eq;
    fn Rule::worst(&Rule) -> Option<&Measurement>;
    enum Value { Time(i128), AtLeast(u64), Stuck { signal: Signal, high: bool }, Held, Period(u64),
        Duty { duty_ns: u64, period_ns: u64 } }
    impl Value: Copy, Debug, Display, Eq;
    enum Verdict { Kept, Broken, NotMeasured, NoLimit }
    impl Verdict: Copy, Debug, Display, Eq;
    fn judge(&Timeline, &Limits) -> Report;
    fn judge_with(&Timeline, &Limits, &Extras, u64) -> Report;
    fn judge_within(&Timeline, &Limits, u64) -> Report;
}

pin! { models;
    const MODELS: [&Model; 5];
}

pin! { panel;
    struct Panel { name: String, window: Option<Window>, rate: MilliHertz, limits: Limits,
        extras: Extras }
    impl Panel: Clone, Debug;
    fn Panel::from_model(&Model) -> Panel;
    fn Panel::from_tree(&Tree, Option<&str>) -> Result<Panel, String>;
    struct PanelNode { node: tree::Node, model: Option<&'static Model> }
    impl PanelNode: Copy;
    fn compatible(&Model) -> &'static str;
    fn mapping(&str) -> Option<Mapping>;
    fn mapping_name(Mapping) -> &'static str;
    fn matching(tree::Node) -> Option<PanelNode>;
    fn model(&str) -> Result<&'static Model, String>;
    fn nodes(&Tree) -> Vec<PanelNode>;
    fn none_found(&Tree) -> String;
}

pin! { source;
    fn apply(&[u8], &[u8]) -> Result<Vec<u8>, String>;
    fn compile(&str, &Path) -> Result<Vec<u8>, String>;
    fn compiled(&[u8], &Path) -> Result<Vec<u8>, String>;
    fn is_overlay(&Tree) -> bool;
}

pin! { spec::blanking;
    struct Blanking([Option<[u16; 3]>; 3]);
    impl Blanking: Copy, Debug;
    const Blanking::ANY: Blanking;
    const fn Blanking::sums(&Blanking, u32, Range) -> Range;
    const fn Blanking::totals(&Blanking, u32) -> Range;
    const fn Blanking::split(&Blanking, u32, [u8; 3]) -> [u32; 3];
    const fn limits(&Option<[u16; 3]>, Range) -> Range;
}

pin! { spec::dimming;
    impl Dimming: Copy, Debug, Eq;
    fn Dimming::new(&Converter, u32) -> Dimming;
    fn Dimming::period_ns(&Dimming) -> u32;
    fn Dimming::duty_ns(&Dimming, u8) -> u32;
    fn Dimming::brightness(&Dimming, u32, u32) -> u8;
    const LAMP_CURRENT_PERCENT: Range;
    const MAX_BRIGHTNESS: u8;
    struct WrongPeriod { period_ns: u32, hz: Range, typical_ns: u32 }
    impl WrongPeriod: Copy, Debug, Display, Eq;
    fn adim_duty_ns(u32, u32) -> u32;
}

pin! { spec::dt;
    struct Analog { dimming: bool, lamp_current: bool }
    impl Analog: Copy, Debug;
    struct Config { model: Option<&'static Model>, size_mm: (u32, u32), window: Option<Window>,
        modes: Modes, left_out: Option<LeftOut>, signals: Signals, mapping: Mapping, mirror: bool,
        links: u32, lone_port: bool, rotation: Option<u32>, plan: Plan, converter: Converter,
        analog: Analog, brightness: u8, off_at_boot: Option<Millis>, .. }
    impl Config: Clone, Debug;
    fn Config::examine(&Outside, Option<&'static Model>, &mut dyn FnMut(dt::Finding))
        -> Option<Config>;
    fn Config::parse(&Outside, Option<&'static Model>) -> dt::Result<Config>;
    fn Config::voltage(&Config, Line) -> Option<Spread>;
    fn Config::check_voltage(&Config, Line, i32) -> dt::Result<()>;
    fn Config::check_straps(&Config, u32) -> dt::Result<()>;
    fn Config::dimming(&Config, u32) -> dt::Result<(Dimming, Option<WrongPeriod>)>;
    fn Config::mode_pins(&Config, &Mode) -> ModePins;
    enum Finding { Refusal(Option<&'static CStr>, Refusal), Warning(Warning) }
    impl dt::Finding: Copy, Debug;
    const GENERIC: &CStr;
    const LONE_PORT: &str;
    struct LeftOut { property: &'static CStr, rates: List<MilliHertz, 8> }
    impl LeftOut: Copy, Debug, Display;
    const MAX_DELAY: Millis;
    const MAX_PROPERTY: usize;
    enum Problem { Text(&'static str), Length(u32, Range), Value(u32, Range), Links(u32, u32),
        Timing(Breach), NoMode(MilliHertz), NoRate(MilliHertz), Contradiction(&'static str, Range),
        Voltage(i32, Range) }
    impl Problem: Copy, Debug, Eq;
    struct Refusal { property: &'static CStr, problem: Problem }
    impl Refusal: Copy, Debug, Display, Eq;
    const fn Refusal::new(&'static CStr, Problem) -> Refusal;
    const fn Refusal::text(&'static CStr, &'static str) -> Refusal;
    type dt::Result<u32> = std::result::Result<u32, Refusal>;
    struct Signals { hsync: Option<bool>, vsync: Option<bool>, de: Option<bool>,
        pixelclk: Option<bool>, syncclk: Option<bool>, interlaced: bool, doublescan: bool,
        doubleclk: bool }
    impl Signals: Copy, Debug, Default, Eq;
    const Signals::DE_ONLY: Signals;
    struct Unknown { child: Option<&'static CStr>, name: &str, nearest: Option<&'static str> }
    impl Unknown: Copy, Debug, Display, Eq;
    enum Warning { Unknown(Unknown), LonePort, LineRate(u32, Range), LeftOut(&LeftOut),
        Replaced(&'static [&'static CStr], u32) }
    impl Warning: Copy, Debug, Display;
    fn Warning::is_note(&Warning) -> bool;
    fn unknown_properties(&Outside, &mut dyn FnMut(Unknown));
    fn warnings(&Outside, Option<&Config>, &mut dyn FnMut(Warning));
}

pin! { spec::line;
    enum Line { Vcc, V33, Vaa, Vref, Vgl, Vgh, Enable, Sellvds, Odsel, Rpf, LdEn, ScnEn, Mode3d,
        Straps, Release, Vbl, Pwm, Blon, Backlight, Demo, Err, Reset }
    impl Line: Copy, Debug, Eq, Hash;
    const Line::ALL: [Line; 22];
    const fn Line::property(Line) -> &'static CStr;
    fn Line::name(Line) -> &'static str;
    impl Lines: BitAnd, BitOr, Copy, Debug, Default, Eq, From<Line>, Hash, Sub;
    const Lines::NONE: Lines;
    const Lines::ALL: Lines;
    const Lines::RAILS: Lines;
    const Lines::SUPPLIES: Lines;
    const Lines::POWER: Lines;
    const Lines::SETTINGS: Lines;
    const Lines::OPTIONS: Lines;
    const Lines::PANEL: Lines;
    const Lines::CONVERTER: Lines;
    const Lines::LAMP: Lines;
    const fn Lines::of(&[Line]) -> Lines;
    const fn Lines::and(Lines, Lines) -> Lines;
    const fn Lines::has(Lines, Line) -> bool;
    const fn Lines::any(Lines) -> bool;
    fn Lines::set(&mut Lines, Line, bool);
    fn Lines::first(Lines) -> Option<Line>;
    fn Lines::last(Lines) -> Option<Line>;
    fn Lines::iter(Lines) yields Line;
}

pin! { spec::list;
    impl List<u32, 4>: Copy, Debug;
    const fn List::new(u32) -> List<u32, 4>;
    const fn List::and(List<u32, 4>, u32) -> List<u32, 4>;
    fn List::append(&mut Option<List<u32, 4>>, u32);
    const fn List::first(&List<u32, 4>) -> &u32;
    const fn List::as_slice(&List<u32, 4>) -> &[u32];
}

pin! { spec::model;
    struct Converter { vbl: Option<Spread>, dimming_hz: Option<Spread>, min_duty_percent: u32,
        delays: ConverterDelays }
    impl Converter: Copy, Debug;
    fn Converter::check_period(&Converter, u32) -> Result<(), WrongPeriod>;
    const Converter::UNKNOWN: Converter;
    struct ConverterDelays { ton: Millis, ton1: Millis, toff: Millis, tpwm: Millis }
    impl ConverterDelays: Copy, Debug, Eq, Hash;
    struct Delays { t1: Millis, t2: Option<Millis>, t2_min: Millis, t3_min: Millis,
        t3: Option<Millis>, t4: Millis, t5: Millis, t6: Millis, reset_hold: Millis,
        reset_to_video: Millis }
    impl Delays: Copy, Debug, Eq, Hash;
    const Delays::NONE: Delays;
    struct Mapping { order: model::Order, bpc: u32 }
    impl Mapping: Copy, Debug, Eq;
    const Mapping::ALL: [(&'static str, Mapping); 5];
    const fn Mapping::new(model::Order, u32) -> Mapping;
    struct Model { name: &'static str, compatible: &'static CStr, size_mm: (u32, u32),
        window: Window, rates: &'static [u32], mapping: Mapping, sellvds_high: Option<model::Order>,
        vcc: Option<Spread>, rails: &'static [Spread], delays: Delays, converter: Option<Converter>,
        pins: Lines, stereo: &'static [Stereo], demo: Option<Register>, assumed: &'static str,
        replaceable: &'static [&'static CStr], analog_inputs: bool }
    impl Model: Debug;
    const fn Model::modes(&Model) -> Modes;
    fn Model::lines(&Model) -> Lines;
    enum Order { Vesa, Jeida }
    impl model::Order: Copy, Debug, Eq;
    struct Register { address: u16, index: u8 }
    impl Register: Copy, Debug;
    struct Stereo { hz: Range, vtotal: Range }
    impl Stereo: Copy, Debug;
    fn Stereo::allows(&Stereo, &Mode) -> bool;
}

pin! { spec::sequence;
    enum Action { Set(Line, bool), Dim(u8), ReadErr }
    impl Action: Copy, Debug, Eq;
    struct Found { on: Lines, floating: Lines, brightness: u8, dimmed: bool, err_interrupt: bool,
        off_since: Option<Instant> }
    impl Found: Copy, Debug, Default;
    enum Interval { T2, T3, T4, T5, T6 }
    impl Interval: Copy, Debug, Eq;
    struct ModePins { odsel: bool, stereo: bool }
    impl ModePins: Copy, Debug, Eq;
    enum Outcome { Done, High, Failed }
    impl Outcome: Copy, Debug, Eq;
    struct Plan { wired: Lines, straps: Lines, delays: Delays, converter: ConverterDelays,
        rising: Lines, pwm_lag: Micros }
    impl Plan: Copy, Debug, Hash;
    fn Plan::longest_rise(&Plan, Line) -> Millis;
    enum Progress { Done, Failed, Wait(Instant) }
    impl Progress: Copy, Debug, Eq;
    enum Request { Prepare, Enable, Disable, Unprepare, Yield, VideoLost, Quiesce, Leave, Resume,
        Restore, Remove }
    impl Request: Copy, Debug, Eq, Hash;
    impl Sequence: Clone, Debug, Hash;
    fn Sequence::begin(&mut Sequence, Request, &mut Outside);
    fn Sequence::poll(&mut Sequence, Request, &mut Outside) -> Progress;
    fn Sequence::set_mode(&mut Sequence, ModePins);
    fn Sequence::set_backlight(&mut Sequence, bool, u8);
    fn Sequence::dim_again(&mut Sequence);
    fn Sequence::err_changed(&mut Sequence, Instant);
    fn Sequence::change_setting(&mut Sequence, Line, bool, &mut Outside) -> Result<(),
        SettingError>;
    fn Sequence::new(Plan, Found, Instant) -> Sequence;
    fn Sequence::run(&mut Sequence, &mut Outside);
    fn Sequence::deadline(&Sequence) -> Option<Instant>;
    fn Sequence::is_on(&Sequence, Line) -> bool;
    fn Sequence::is_stuck(&Sequence, Line) -> bool;
    fn Sequence::brightness(&Sequence) -> u8;
    fn Sequence::setting(&Sequence, Line) -> bool;
    fn Sequence::fault(&Sequence) -> bool;
    fn Sequence::is_quiet(&Sequence) -> bool;
    fn Sequence::is_inherited(&Sequence) -> bool;
    fn Sequence::is_enabled(&Sequence) -> bool;
    fn Sequence::state(&Sequence) -> &'static str;
    enum SettingError { WrongMode, Failed }
    impl SettingError: Copy, Debug, Eq;
}

pin! { spec::solver;
    const fn fixed_clock(&Window) -> Option<u32>;
    const fn heights(&Window) -> Range;
    const fn mode(&Window, PerLink<u32>, PerLink<u32>, u32) -> Mode;
    const fn solve(&Window, MilliHertz) -> Option<Mode>;
    const fn solve_all(&Window, &[u32]) -> Result<Modes, MilliHertz>;
    fn solve_on(&Window, u32, MilliHertz) -> Option<Mode>;
    const fn widths(&Window) -> Range;
}

pin! { spec::timing;
    struct Axis { active: u32, front: u32, sync: u32, back: u32 }
    impl Axis: Copy, Debug, Eq;
    const fn Axis::total(&Axis) -> u32;
    struct Band { hz: Range, vtotal: u32 }
    impl Band: Copy, Debug, Eq;
    const fn Band::new(u32, u32, u32) -> Band;
    enum Breach { Outside { figure: Figure, value: u32, limits: Range, per_link: Option<u32> },
        Uneven { htotal: u32, links: u32 } }
    impl Breach: Copy, Debug, Display, Eq;
    enum Figure { Hactive, Vactive, Clock, Htotal, Vtotal, Rate, Part(&'static CStr) }
    impl Figure: Copy, Debug, Eq;
    const H_PARTS: [&CStr; 3];
    const MAX_TOTAL: u32;
    struct Mode { clock_hz: u32, h: Axis, v: Axis }
    impl Mode: Copy, Debug, Display, Eq;
    const fn Mode::rate(&Mode) -> MilliHertz;
    const fn Mode::line_hz(&Mode) -> u32;
    type Modes = List<Mode, 8>;
    const V_PARTS: [&CStr; 3];
    struct Window { links: u32, clock_hz: PerLink<Spread>, hactive: PerLink<u32>,
        htotal: PerLink<Spread>, hblank: PerLink<Blanking>, vactive: u32, vtotal: Range,
        vblank: Blanking, bands: List<Band, 4>, shunned_line_hz: Option<Range> }
    impl Window: Copy, Debug;
    const fn Window::band(&Window, MilliHertz) -> &Band;
    const fn Window::shuns(&Window, u32) -> bool;
    const fn Window::check(&Window, &Mode) -> Result<(), Breach>;
    fn Window::clocks(&Window, &Mode) -> Range;
}

pin! { spec::units;
    struct Decimal(u32, u32);
    impl Decimal: Copy, Debug, Display;
    struct Instant(u64);
    impl Instant: Add<Micros>, Add<Millis>, Copy, Debug, Hash, Ord, Sub<Micros>;
    const Instant::PAST: Instant;
    fn Instant::since(Instant, Instant) -> Micros;
    struct Micros(u32);
    impl Micros: Copy, Debug, From<Millis>, Hash, Ord;
    struct MilliHertz(u32);
    impl MilliHertz: Copy, Debug, Ord;
    struct Millis(u32);
    impl Millis: Copy, Debug, Hash, Ord;
    struct PerLink(u32);
    impl PerLink<u32>: Copy, Debug, Eq;
    struct Range { min: u32, max: u32 }
    impl Range: Copy, Debug, Eq;
    const fn Range::new(u32, u32) -> Range;
    const fn Range::contains(Range, u32) -> bool;
    const fn Range::nearest(Range, u32) -> u32;
    const fn Range::within(Range, Range) -> Range;
    const fn Range::times(Range, u32) -> Range;
    struct Spread { range: Range, typical: u32 }
    impl Spread: Copy, Debug, Eq;
    const fn Spread::new(u32, u32, u32) -> Spread;
    const fn div(u64, u64) -> u32;
    const fn mul(u32, u32) -> u64;
}

pin! { svg;
    fn render(&Timeline, &Report, &str) -> String;
}

pin! { timeline;
    struct Change { at_ns: u64, signal: Signal, level: Level }
    impl Change: Copy, Debug, Eq;
    enum Level { Low, High, Pwm { period_ns: u64, duty_ns: u64 } }
    impl Level: Copy, Debug, Display, Eq, From<bool>;
    fn Level::is_on(Level) -> bool;
    fn Level::is_full(Level) -> bool;
    enum Signal { Vcc, V33, Vaa, Vref, Vgl, Vgh, Enable, Lvds, Sellvds, Odsel, Rpf, LdEn, ScnEn,
        Mode3d, Vbl, Pwm, Blon, Backlight, Err, Strap, Reset }
    impl Signal: Copy, Debug, Display, FromStr, Hash, Ord;
    const Signal::ALL: [Signal; 21];
    fn Signal::name(Signal) -> &'static str;
    impl Timeline: Clone, Debug, Default, Display;
    fn Timeline::initial(&mut Timeline, Signal, Level) -> &mut Timeline;
    fn Timeline::push(&mut Timeline, Change) -> &mut Timeline;
    fn Timeline::end_at(&mut Timeline, u64) -> &mut Timeline;
    fn Timeline::changes(&Timeline) -> &[Change];
    fn Timeline::end_ns(&Timeline) -> u64;
    fn Timeline::wired(&Timeline) yields (Signal, Level);
    fn Timeline::initial_level(&Timeline, Signal) -> Option<Level>;
    fn Timeline::without(&Timeline, Signal) -> Timeline;
}

pin! { timing;
    const LEVELS: [&str; 5];
    const NAMES: [&str; 9];
    struct Timing { figures: [Spread; 9], levels: [Option<bool>; 5], flags: Vec<&'static str> }
    impl Timing: Clone, Debug, Display, Eq;
    fn Timing::exact([u32; 9]) -> Timing;
    fn Timing::read(tree::Node) -> Result<Timing, String>;
    fn Timing::checked(Timing) -> Result<Timing, String>;
    fn Timing::mode(&Timing) -> Mode;
    fn figures(&Mode) -> [u32; 9];
}

pin! { tree;
    const MAX_MIB: u64;
    impl tree::Node: Copy, Eq, Hash, dt::Node;
    fn Node::property_names(tree::Node) yields &str;
    fn Node::name(tree::Node) -> &str;
    fn Node::base_name(tree::Node) -> &str;
    fn Node::path(tree::Node) -> String;
    fn Node::parent(tree::Node) -> Option<tree::Node>;
    fn Node::children(tree::Node) yields tree::Node;
    fn Node::children_named(tree::Node, &str) yields tree::Node;
    fn Node::bytes(tree::Node, &str) -> Option<&[u8]>;
    fn Node::has(tree::Node, &str) -> bool;
    fn Node::cell(tree::Node, &str) -> Option<u32>;
    fn Node::strings(tree::Node, &str) yields &str;
    fn Node::is_compatible(tree::Node, &str) -> bool;
    fn Node::target(tree::Node, &str) -> Option<tree::Node>;
    fn Node::tree(tree::Node) -> &Tree;
    fn Node::properties(tree::Node) yields (&str, &[u8]);
    fn Node::cells(tree::Node, &str) -> Vec<u32>;
    fn Node::string(tree::Node, &str) -> Option<&str>;
    fn Node::child_named(tree::Node, &str) -> Option<tree::Node>;
    fn Node::references(tree::Node, &str, &str) -> Vec<Option<Reference>>;
    fn Node::is_enabled(tree::Node) -> bool;
    fn Node::is_okay(tree::Node) -> bool;
    fn Node::ancestry(tree::Node) yields tree::Node;
    fn Node::disabled_by(tree::Node) -> Option<tree::Node>;
    type Reference = (tree::Node, Vec<u32>);
    fn Tree::parse(&[u8]) -> Result<Tree, String>;
    fn Tree::by_phandle(&Tree, u32) -> Option<tree::Node>;
    fn Tree::nodes(&Tree) yields tree::Node;
    fn cells(&[u8]) yields u32;
    fn is_compiled(&[u8]) -> bool;
}

pin! { units;
    const MS: u64;
    const SECOND: u64;
    fn decimal(i128, u32) -> String;
    fn frequency(u64) -> String;
    fn mhz(i128) -> String;
    fn ms(i128) -> String;
    fn parse_clock(&str) -> Result<u64, String>;
    fn parse_decimal(&str, u32) -> Option<u64>;
    fn parse_rate(&str) -> Result<u32, String>;
    fn parse_time(&str) -> Result<u64, String>;
    fn percent(u64, u64) -> String;
}

pin! { vcd;
    fn write(&Timeline) -> String;
}

impl dt::Node for Outside {
    fn property(&self, _: &CStr, _: &mut [u8]) -> Option<usize> {
        any()
    }
    fn child(&self, _: &CStr) -> Option<Self> {
        any()
    }
    fn for_each_child(&self, _: &mut dyn FnMut(&Self)) {
        any()
    }
    fn for_each_property(&self, _: &mut dyn FnMut(&str)) {
        any()
    }
}

impl Board for Outside {
    fn now(&self) -> Instant {
        any()
    }
    fn vcc_fell_at(&self) -> Instant {
        any()
    }
    fn perform(&mut self, _: Action) -> Outcome {
        any()
    }
    fn measured(&mut self, _: Interval, _: Micros) {
        any()
    }
}
