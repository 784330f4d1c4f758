// SPDX-License-Identifier: GPL-2.0

use kernel::prelude::*;

use crate::spec::{
    line::{
        Line::{
            Backlight,
            Blon,
            Demo,
            Mode3d,
            Odsel,
            Pwm,
            Sellvds,
            Vaa,
            Vbl,
            Vcc,
            Vgh,
            Vgl,
            Vref,
            V33, //
        },
        *, //
    },
    model::Model,
    sequence::{
        Action::*,
        Request::*,
        *, //
    },
    units::*, //
};

/// A board whose time passes only while it is told to wait.
#[derive(Default)]
struct Recorder {
    ms: u32,
    steps: KVec<(u32, Action)>,
    fail: Option<Action>,
    err: bool,
}

impl Hardware for Recorder {
    fn now(&self) -> Instant {
        Instant::PAST + Millis(self.ms)
    }

    fn vcc_fell_at(&self) -> Instant {
        Instant::PAST
    }

    fn perform(&mut self, action: Action) -> StepResult {
        if self.fail == Some(action) || self.steps.push((self.ms, action), GFP_KERNEL).is_err() {
            StepResult::Failed
        } else if action == ReadErr && self.err {
            StepResult::Fault
        } else {
            StepResult::Done
        }
    }

    fn measured(&mut self, _: Interval, _: Micros) {}
}

struct Rig {
    sequence: Sequence,
    board: Recorder,
}

impl Rig {
    fn new(model: &Model, wired: &[Line], on: &[Line]) -> Self {
        let plan = Plan {
            wired: Lines::of(wired),
            straps: Lines::of(&[Sellvds]),
            delays: model.delays,
            converter: model
                .converter
                .unwrap_or(crate::spec::model::Converter::UNKNOWN)
                .delays,
            rising: Lines::SUPPLIES,
            pwm_lag: Micros(6000),
        };
        let found = Found {
            on: Lines::of(on),
            brightness: 9,
            dimmed: true,
            err_interrupt: true,
            ..Found::default()
        };

        Self {
            sequence: Sequence::new(plan, found, Instant::PAST),
            board: Recorder::default(),
        }
    }

    fn led(on: &[Line]) -> Self {
        Self::new(
            &crate::models::v315b5_le3::MODEL,
            &[Vcc, Sellvds, Vbl, Pwm, Blon, Line::Err],
            on,
        )
    }

    /// Returns whether all succeeded.
    fn ask(&mut self, requests: &[Request]) -> bool {
        requests.iter().fold(true, |done, &request| {
            self.sequence.begin(request, &mut self.board);
            loop {
                match self.sequence.poll(request, &mut self.board) {
                    Progress::Wait(_) => self.board.ms += 1,
                    progress => break done && progress == Progress::Done,
                }
            }
        })
    }

    fn wait_until(&mut self, ms: u32) {
        while self.board.ms < ms {
            self.sequence.run(&mut self.board);
            self.board.ms += 1;
        }
    }

    /// Returns whether these are the steps since the last call.
    fn did(&mut self, steps: &[(u32, Action)]) -> bool {
        let done = core::mem::take(&mut self.board.steps);

        if done != steps {
            pr_err!("the steps were {:?}\n", done);
        }
        done == steps
    }

    fn lit() -> Self {
        let mut rig = Self::led(&[]);

        rig.ask(&[Prepare, Enable]);
        rig.wait_until(2000);
        rig.board.steps.clear();
        rig
    }
}

#[kunit_tests(lvds_tv_sequence)]
mod suite {
    use super::*;
    use crate::models::*;

    #[test]
    fn the_converters_waits_overlap_t5() {
        let mut rig = Rig::led(&[]);

        assert!(rig.ask(&[Prepare, Enable]));
        assert!(rig.did(&[
            (500, Set(Vcc, true)),
            (510, Set(Sellvds, true)),
            (510, Set(Vbl, true)),
            (1003, Dim(9)),
            (1010, Set(Blon, true)),
        ]));
    }

    #[test]
    fn turning_off_blocks_for_t6_alone() {
        let mut rig = Rig::lit();

        assert!(rig.ask(&[Disable, Unprepare]));
        assert_eq!(rig.board.ms, 2100);
        rig.wait_until(5000);
        assert!(rig.did(&[
            (2000, Set(Blon, false)),
            (2000, Set(Pwm, false)),
            (2300, Set(Vbl, false)),
            (2925, Set(Sellvds, false)),
            (2925, Set(Vcc, false)),
        ]));
        assert_eq!(rig.sequence.deadline(), None);
    }

    #[test]
    fn a_mode_change_needs_no_t4() {
        let mut rig = Rig::lit();

        assert!(rig.ask(&[Disable, Unprepare, Prepare, Enable]));
        assert!(rig.did(&[
            (2000, Set(Blon, false)),
            (2000, Set(Pwm, false)),
            (2593, Dim(9)),
            (2600, Set(Blon, true)),
        ]));
    }

    #[test]
    fn the_duty_stands_still_until_100_ms_after_blon() {
        let mut rig = Rig::led(&[]);

        rig.sequence.set_backlight(true, 1);
        rig.wait_until(500);
        assert!(rig.did(&[]));
        assert!(rig.ask(&[Prepare, Enable]));
        rig.board.steps.clear();
        rig.sequence.set_backlight(true, 2);
        rig.wait_until(2000);
        assert!(rig.did(&[(1110, ReadErr), (1110, Dim(2))]));
    }

    #[test]
    fn bl_power_cannot_shorten_ton1() {
        let mut rig = Rig::lit();

        rig.sequence.set_backlight(false, 9);
        rig.wait_until(2001);
        rig.sequence.set_backlight(true, 9);
        rig.wait_until(2301);
        assert_eq!(rig.board.steps.last(), Some(&(2300, Set(Blon, true))));
    }

    #[test]
    fn a_fault_puts_the_lamp_out_until_the_next_enable() {
        let mut rig = Rig::lit();

        rig.board.err = true;
        rig.sequence.err_changed(rig.board.now());
        rig.wait_until(5000);
        assert!(rig.sequence.fault());
        assert!(rig.did(&[
            (2000, ReadErr),
            (2000, Set(Blon, false)),
            (2000, Set(Pwm, false)),
            (2300, Set(Vbl, false)),
        ]));
        assert!(rig.ask(&[Disable, Enable]));
        assert!(!rig.sequence.fault() && rig.sequence.is_on(Blon));
    }

    #[test]
    fn rails_unwind_when_one_fails() {
        let mut rig = Rig::new(
            &v320b1_l07::MODEL,
            &[Vcc, V33, Vaa, Vref, Vgl, Vgh, Backlight],
            &[],
        );

        rig.board.fail = Some(Set(Vref, true));
        assert!(!rig.ask(&[Prepare]));
        assert!(!rig.ask(&[Enable]));
        assert!(rig.did(&[
            (1000, Set(Vcc, true)),
            (1010, Set(V33, true)),
            (1012, Set(Vaa, true)),
            (1014, Set(Vref, false)),
            (1014, Set(Vaa, false)),
            (1014, Set(V33, false)),
            (1014, Set(Vcc, false)),
        ]));
        rig.board.fail = None;
        assert!(rig.ask(&[Prepare, Enable]));
        assert_eq!(rig.board.ms, 2534);
    }

    #[test]
    fn odsel_is_set_with_the_power() {
        let mut rig = Rig::new(&v315b1_l04::MODEL, &[Vcc, Odsel], &[]);

        for odsel in [true, false] {
            rig.sequence.set_mode(ModePins {
                odsel,
                stereo: false,
            });
            assert!(rig.ask(&[Prepare]));
            assert_eq!(rig.sequence.is_on(Odsel), odsel);
            assert!(rig.ask(&[Enable, Disable, Unprepare]));
        }
    }

    #[test]
    fn stereo_is_refused_in_the_wrong_mode() {
        let mut rig = Rig::new(&v315h3_ls2::MODEL, &[Vcc, Mode3d, Demo], &[]);

        rig.sequence.set_mode(ModePins {
            odsel: true,
            stereo: false,
        });
        assert_eq!(
            rig.sequence.change_setting(Demo, true, &mut rig.board),
            Ok(())
        );
        assert!(rig.ask(&[Prepare, Enable]));
        assert_eq!(
            rig.sequence.change_setting(Mode3d, true, &mut rig.board),
            Err(SettingError::WrongMode)
        );
        rig.wait_until(2000);
        assert!(rig.did(&[(1000, Set(Vcc, true)), (1510, Set(Demo, true))]));
    }

    #[test]
    fn a_lit_panel_stays_lit_until_a_host_resets_its_video() {
        let mut rig = Rig::led(&[Vcc, Sellvds, Vbl, Pwm, Blon]);

        rig.wait_until(1000);
        assert!(rig.did(&[(100, ReadErr)]));
        assert!(rig.ask(&[Yield]));
        assert_eq!(rig.board.ms, 1100);
        assert!(rig.ask(&[VideoLost, Prepare, Enable]));
        assert!(rig.did(&[
            (1000, Set(Blon, false)),
            (1000, Set(Pwm, false)),
            (1593, Dim(9)),
            (1600, Set(Blon, true)),
        ]));
    }

    #[test]
    fn whoever_leaves_waits_t4_out() {
        for (request, ms) in [(Quiesce, 2300), (Leave, 2600), (Remove, 2600)] {
            let mut rig = Rig::lit();

            assert!(rig.ask(&[Disable, Unprepare, request]));
            assert_eq!(rig.board.ms, ms);
        }
    }

    #[test]
    fn nothing_is_left_for_after_a_suspend() {
        let mut rig = Rig::lit();

        assert!(rig.ask(&[Disable, Unprepare, Quiesce]));
        assert_eq!(rig.board.ms, 2300);
        assert!(!rig.sequence.is_on(Vcc) && !rig.sequence.is_on(Vbl));
    }
}
