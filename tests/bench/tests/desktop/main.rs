// SPDX-License-Identifier: GPL-2.0

//! Debian's Weston and Kodi, unmodified, on a V315B5-LE3. These need the kernel `desktop`.

mod kodi;
mod weston;

use bench::{run::Step, sheet::V315B5_LE3, Signal::*, *};

/// DRM's account of the planes, the CRTC and the connector.
const DRM_STATE: &str = "/sys/kernel/debug/dri/0/state";

/// Where the guest finds the files that are given to [`boot`].
const FILES: &str = "/sys/firmware/devicetree/base/files";

/// Turns the kernel's fbdev emulation off, and fbcon with it.
const NO_CONSOLE: &str = "drm_kms_helper.fbdev_emulation=0";

/// Ends the program of [`start`] as a service manager would, and fails unless it exits with 0.
const STOP: &str = "sh kill -TERM $(cat /pid)\njoin";

/// Runs `script` once the driver is loaded. The host is built into this kernel.
fn boot(program: &'static str, argument: &str, files: &[(&str, &[u8])], script: &str) -> Run {
    // A board's boot loader gives a seed. Without one, the programs would wait for entropy.
    let mut nodes = format!("&chosen {{ rng-seed = [{}]; }};", "5a".repeat(64));

    for (name, bytes) in files {
        let bytes: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();

        nodes += &format!("/ {{ files {{ {name} = [{}]; }}; }};", bytes.join(" "));
    }
    let run = Boot::new([Panel::new(&V315B5_LE3)])
        .program(program)
        .argument(argument)
        .nodes(&nodes)
        .run_bare(&format!(
            "$SUPPLIERS
             insmod panel_lvds_tv
             await LVDS-1 in list /sys/class/drm
             sh mkdir -p /root /tmp && mkdir -m 700 /run
             {script}"
        ));

    assert_eq!(run.complaints(), [""; 0]);
    run
}

/// Starts a program in the background.
fn start(command: &str) -> String {
    format!("spawn sh echo $$ > /pid && exec env HOME=/root XDG_RUNTIME_DIR=/run {command}")
}

/// Waits until the display shows a frame buffer that this process has made, and then opens it.
///
/// To open the display any earlier would be to take it from the program.
fn await_frame_of(process: &str) -> String {
    format!(
        "await allocated by = {process} in read {DRM_STATE}
         display {}",
        Panel::new(&V315B5_LE3).display(0)
    )
}

/// Waits for the backlight, and takes the note for [`assert_shows`].
fn look(name: &str) -> String {
    format!("sleep 1500\nread {DRM_STATE}\nmark {name}")
}

/// What follows `key` in the first line that has it.
fn field<'a>(lines: &'a [String], key: &str) -> &'a str {
    let found = lines.iter().find_map(|line| line.split_once(key));

    found.unwrap_or_else(|| panic!("no {key:?}")).1
}

/// Asserts that at this [`look`] the panel was lit, and showed that process's frame at that rate.
#[track_caller]
fn assert_shows(run: &Run, look: &str, process: &str, hz: f64) {
    let at = run.mark(look);
    let reads = run.all("read ", DRM_STATE);
    let Step { output: state, .. } = reads.iter().rfind(|read| read.end <= at).unwrap();

    assert_eq!(field(state, "allocated by = "), process);
    assert_eq!(field(state, "active="), "1");
    let connector = state.iter().position(|line| line.ends_with(": LVDS-1"));
    assert_eq!(field(&state[connector.unwrap()..], "crtc="), "crtc-0");

    // The name, the rounded rate, the clock in kHz, and the eight figures of a modeline.
    let words = field(state, "mode: ").split(' ').skip(2).take(9);
    let mode: Vec<u32> = words.map(|word| word.parse().unwrap()).collect();
    check_mode(&V315B5_LE3.data, hz, &mode);

    for signal in [Vcc, Lvds, Vbl, Pwm, Blon] {
        assert!(run.level(signal, at).is_on(), "{signal} is off");
    }
}

/// Asserts that the panel was wholly off at this mark.
#[track_caller]
fn assert_off(run: &Run, mark: &str) {
    assert_eq!(run.on_at(run.mark(mark)), []);
    assert!(!run.level(Lvds, run.mark(mark)).is_on());
}

/// Asserts that no rule was ever broken, and that those of a whole power cycle were measured.
#[track_caller]
fn assert_rules_kept(run: &Run) {
    run.assert_kept(&["T2", "T3", "T5", "T6", "LVDS-VCC"]);
    run.assert_kept(&["Ton", "Ton1", "Toff", "TPWM", "order-on", "order-off"]);
}
