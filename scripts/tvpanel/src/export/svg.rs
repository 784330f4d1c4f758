// SPDX-License-Identifier: GPL-2.0

//! Draws a timeline as a timing diagram, with the measured intervals below it.

use crate::{
    capture::{Level, Signal, Timeline, Wave},
    judge::{Measurement, Report, Rule, RuleId, Value},
    units,
};

const WIDTH: f64 = 980.0;
const LEFT: f64 = 150.0;
const RIGHT: f64 = WIDTH - 24.0;
const TOP: f64 = 62.0;
const ROW: f64 = 32.0;
const SWING: f64 = 18.0;
/// The height of a wave in volts, and the room above it.
const VOLTS: f64 = 56.0;
const GAP: f64 = 10.0;
const LANE: f64 = 24.0;
/// The width of a character of a label, near enough to keep labels apart.
const CHAR: f64 = 6.6;
/// The most intervals drawn for one rule, so that a long capture gives a usable file.
const MAX_MARKS: usize = 200;

const INK: &str = "#1f2328";
const FAINT: &str = "#59636e";
const GRID: &str = "#e4e8ec";
const GOOD: &str = "#1a7f37";
const BAD: &str = "#cf222e";

/// Returns the diagram as an SVG document. `title` may be any text.
pub fn render(timeline: &Timeline, report: &Report, title: &str) -> String {
    render_with(timeline, &[], report, title)
}

/// Like [`render`], with the voltage of each of `waves` above the levels that were read from it.
pub fn render_with(timeline: &Timeline, waves: &[Wave], report: &Report, title: &str) -> String {
    let lanes: Vec<(&Rule, Vec<&Measurement>)> = report
        .rules
        .iter()
        .map(|rule| (rule, marks(rule)))
        .filter(|(_, marks)| !marks.is_empty())
        .collect();
    let rows = ROW * timeline.wired().count() as f64;
    let lanes_top = TOP + rows + (VOLTS + GAP) * waves.len() as f64 + 10.0;
    let axis = lanes_top + LANE * lanes.len() as f64 + 6.0;
    let height = axis + 34.0;

    let mut canvas = Canvas::new(timeline, waves);
    canvas.text(
        16.0,
        28.0,
        "start",
        INK,
        title,
        r#" font-size="16" font-weight="bold""#,
    );
    let colour = if report.broken().is_empty() {
        GOOD
    } else {
        BAD
    };
    canvas.text(
        16.0,
        46.0,
        "start",
        colour,
        &format!("Rules: {}", report.summary()),
        "",
    );
    canvas.axis(axis);
    for (place, (rule, marks)) in lanes.iter().enumerate() {
        canvas.lane(lanes_top + LANE * (place as f64 + 0.7), rule, marks);
    }
    let mut top = TOP;
    for (signal, level) in timeline.wired() {
        if let Some(wave) = waves.iter().find(|wave| wave.signal == signal) {
            top += VOLTS + GAP;
            canvas.volts(top, wave);
        }
        canvas.levels(top + ROW * 0.8, timeline, signal, level);
        top += ROW;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" font-size=\"11\">\n\
         <title>{}</title>\n\
         <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{}{}</svg>\n",
        escape(title),
        canvas.shapes,
        canvas.labels
    )
}

/// Whether a rule's intervals are drawn even where they keep it.
fn is_drawn_where_kept(rule: RuleId) -> bool {
    use RuleId::*;
    match rule {
        T1 | T2 | T2Min | T3 | T3Min | T4 | T5 | T6 | Pause | Hold | Wake | Reset => true,
        Ton | Ton1 | Toff | Tpwm | Settle => true,
        T7 | T8 | LvdsVcc | Rails | OrderOn | OrderOff | Dimming | Duty => false,
        VccRise | VblRise => true,
        VccLevel | VccDip | VccPeak | VblLevel | VblDip | VblPeak => false,
        V33Level | VaaLevel | VrefLevel | VglLevel | VghLevel => false,
    }
}

fn marks(rule: &Rule) -> Vec<&Measurement> {
    let drawn = rule.id().is_none_or(is_drawn_where_kept);
    let all = rule.measurements.iter();
    let mut marks: Vec<_> = all
        .filter(|m| m.broken || (drawn && m.value != Value::Held))
        .collect();
    // Of the intervals that start at one edge and keep the rule, only the shortest is drawn.
    marks.dedup_by(|later, first| !later.broken && later.from_ns == first.from_ns);
    marks.sort_by_key(|m| !m.broken);
    marks.truncate(MAX_MARKS);
    marks
}

/// Makes `text` safe as XML character data.
fn escape(text: &str) -> String {
    let mut safe = String::new();
    for c in text.chars() {
        match c {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '"' => safe += "&quot;",
            c if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => safe.push('\u{fffd}'),
            c => safe.push(c),
        }
    }
    safe
}

fn colour_of(signal: Signal) -> &'static str {
    match signal {
        Signal::Lvds => "#8250df",
        Signal::Err => BAD,
        _ if signal <= Signal::Enable => "#0969da",
        _ if signal >= Signal::Vbl => "#bc4c00",
        _ => FAINT,
    }
}

struct Canvas {
    shapes: String,
    /// Drawn last, over the shapes.
    labels: String,
    /// The first edge, which is time 0 on the axis.
    origin_ns: u64,
    /// The time shown before the first edge.
    lead_ns: f64,
    span_ns: f64,
}

impl Canvas {
    fn new(timeline: &Timeline, waves: &[Wave]) -> Canvas {
        let start_ns = waves
            .iter()
            .filter_map(|wave| Some(wave.outline.first()?.from_ns))
            .min();
        let first_ns = timeline.changes().first().map(|change| change.at_ns);
        let origin_ns = first_ns.or(start_ns).unwrap_or(0);
        // A wave is drawn whole, since it moves before its first edge.
        let before = start_ns.map_or(0, |start_ns| origin_ns.saturating_sub(start_ns)) as f64;
        let least = if waves.is_empty() { units::MS } else { 1 };
        let length = timeline.end_ns().saturating_sub(origin_ns).max(least) as f64;
        let (lead_ns, span_ns) = match waves {
            [] => (length * 0.025, length * 1.04),
            _ => (before, before + length),
        };
        Canvas {
            shapes: String::new(),
            labels: String::new(),
            origin_ns,
            lead_ns,
            span_ns,
        }
    }

    fn x(&self, at_ns: u64) -> f64 {
        let since = i128::from(at_ns) - i128::from(self.origin_ns);
        LEFT + (RIGHT - LEFT) * (since as f64 + self.lead_ns).max(0.0) / self.span_ns
    }

    fn text(&mut self, x: f64, y: f64, anchor: &str, colour: &str, text: &str, style: &str) {
        self.labels += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\" fill=\"{colour}\"{style}>\
             {}</text>\n",
            escape(text)
        );
    }

    fn stroke(&mut self, path: &str, colour: &str, style: &str) {
        self.shapes += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\"{style}/>\n");
    }

    fn axis(&mut self, y: f64) {
        let steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
        let mut roomy = steps.filter(|&step| self.span_ns / step as f64 <= 12.0);
        let step = roomy.next().unwrap_or(u64::MAX);
        for offset in (-12..=12).map(|count| i128::from(step) * count) {
            let x = LEFT + (RIGHT - LEFT) * (offset as f64 + self.lead_ns) / self.span_ns;
            if (LEFT..=RIGHT).contains(&x) {
                self.stroke(&format!("M{x:.1} {TOP}V{:.1}", y + 4.0), GRID, "");
                self.text(x, y + 17.0, "middle", FAINT, &units::decimal(offset, 6), "");
            }
        }
        self.stroke(&format!("M{LEFT} {y:.1}H{RIGHT}"), FAINT, "");
        self.text(16.0, y + 17.0, "start", FAINT, "ms from the first edge", "");
    }

    /// Draws a wave upwards from `bottom`, with the least and the greatest voltage at each pixel.
    fn volts(&mut self, bottom: f64, wave: &Wave) {
        let (least, greatest) = wave.extremes();
        let floor = least.min(0.0);
        let ceiling = greatest.max(0.0).max(floor + 1.0);
        let y = |volts: f32| bottom - VOLTS * f64::from((volts - floor) / (ceiling - floor));
        let apart = |volts: &f32| y(0.0) - y(*volts) >= 12.0;
        for volts in Some(wave.level).filter(apart).into_iter().chain([0.0]) {
            self.stroke(&format!("M{LEFT} {:.1}H{RIGHT}", y(volts)), GRID, "");
            self.text(
                LEFT - 6.0,
                y(volts) + 4.0,
                "end",
                FAINT,
                &units::volts(volts),
                "",
            );
        }
        let mut path = String::new();
        let pixel = |at_ns| self.x(at_ns).round();
        for points in wave
            .outline
            .chunk_by(|a, b| pixel(a.from_ns) == pixel(b.from_ns))
        {
            let (first, last) = (points[0], points[points.len() - 1]);
            let low = points
                .iter()
                .map(|point| point.least)
                .fold(f32::MAX, f32::min);
            let high = points
                .iter()
                .map(|point| point.greatest)
                .fold(f32::MIN, f32::max);
            let x = self.x(first.from_ns);
            path += &match path.is_empty() {
                true => format!("M{x:.1} {:.1}", y(first.mean())),
                false => format!("H{x:.1}"),
            };
            path += &format!("V{:.1}V{:.1}V{:.1}", y(low), y(high), y(last.mean()));
        }
        self.stroke(
            &format!("{path}H{RIGHT}"),
            colour_of(wave.signal),
            r#" class="volts""#,
        );
    }

    /// Draws one signal with its low level at `low`. A PWM is shaded to the height of its duty.
    fn levels(&mut self, low: f64, timeline: &Timeline, signal: Signal, initial: Level) {
        let colour = colour_of(signal);
        let name = signal.name().to_uppercase().replace('-', "_");
        self.text(
            16.0,
            low - 5.0,
            "start",
            colour,
            &name,
            r#" font-size="12" font-weight="bold""#,
        );
        let changes = timeline.changes().iter().filter(|c| c.signal == signal);
        let mut steps = vec![(LEFT, initial)];
        steps.extend(changes.map(|c| (self.x(c.at_ns), c.level)));
        let ends = steps.iter().skip(1).map(|step| step.0).chain([RIGHT]);
        let y = |level: Level| if level.is_on() { low - SWING } else { low };
        let mut outline = format!("M{LEFT} {:.1}", y(initial));
        for (&(from, level), to) in steps.iter().zip(ends) {
            outline += &format!("V{:.1}H{to:.1}", y(level));
            if !level.is_on() {
                continue;
            }
            let mut fill = SWING;
            if let Level::Pwm { period_ns, duty_ns } = level {
                fill *= (duty_ns as f64 / period_ns.max(1) as f64).min(1.0);
                let mut labels =
                    [level.to_string(), units::percent(duty_ns, period_ns)].into_iter();
                if let Some(label) = labels.find(|text| text.len() as f64 * CHAR < to - from) {
                    self.text((from + to) / 2.0, low - 5.0, "middle", INK, &label, "");
                }
            }
            self.shapes += &format!(
                "<path d=\"M{from:.1} {low:.1}v-{fill:.1}H{to:.1}V{low:.1}z\" fill=\"{colour}\" \
                 opacity=\".14\"/>\n"
            );
        }
        self.stroke(&outline, colour, r#" stroke-width="1.6""#);
    }

    /// Draws the intervals of one rule, and labels those that have room.
    fn lane(&mut self, y: f64, rule: &Rule, marks: &[&Measurement]) {
        let ink = if marks.iter().any(|m| m.broken) {
            BAD
        } else {
            INK
        };
        self.text(
            16.0,
            y + 2.0,
            "start",
            ink,
            rule.name,
            r#" font-weight="bold""#,
        );
        if let Some(limit) = &rule.limit {
            let limit = limit.replace(">=", "≥").replace("<=", "≤");
            self.text(LEFT - 6.0, y + 2.0, "end", FAINT, &limit, "");
        }
        let mut taken: Vec<(f64, f64)> = Vec::new();
        for mark in marks {
            let (from, to) = (self.x(mark.from_ns), self.x(mark.to_ns));
            let colour = if mark.broken { BAD } else { GOOD };
            let guides = format!("M{from:.1} {TOP}V{y:.1}M{to:.1} {TOP}V{y:.1}");
            self.stroke(&guides, colour, r#" stroke-dasharray="2 3" opacity=".22""#);
            let top = y - 3.0;
            let bar = format!("M{from:.1} {top:.1}v6m0 -3H{to:.1}m0 -3v6");
            self.stroke(&bar, colour, r#" stroke-width="1.4""#);

            let label = mark.to_string().replace(">=", "≥").replace("<=", "≤");
            let width = label.chars().count() as f64 * CHAR;
            let start = ((from + to - width) / 2.0).clamp(LEFT, WIDTH - width);
            if taken.iter().all(|&(a, b)| start > b || start + width < a) {
                taken.push((start, start + width));
                self.text(start + width / 2.0, y - 5.0, "middle", colour, &label, "");
            }
        }
    }
}
