// SPDX-License-Identifier: GPL-2.0

//! Runs the sequence in the kernel: one lock for every caller, and an alarm for the background.

use core::ops::Deref;

use kernel::{
    device::Device,
    prelude::*,
    static_lock_class,
    sync::{
        aref::ARef,
        Arc,
        Mutex, //
    }, //
};

use crate::{
    abstractions::{
        compat::kernel_str,
        device::Probing,
        hrtimer::{
            sleep_until,
            Alarm,
            AlarmHandler, //
        },
        interrupt::EdgeHandler, //
    },
    board::{
        Board,
        Clock,
        Sources, //
    },
    spec::{
        dt::Config,
        line::Line,
        sequence::{
            Progress,
            Request,
            Sequence,
            SettingError, //
        },
        timing::Mode, //
    }, //
};

/// Told, with the lock held, when the converter's fault has come (`true`) or gone.
pub(crate) type FaultListener = fn(&Device, bool);

/// What the lock guards.
pub(crate) struct State {
    pub(crate) sequence: Sequence,
    /// The mode of the last `prepare`, if that is known.
    pub(crate) mode: Option<Mode>,
    alarm: Alarm<Controller>,
    pub(crate) board: Board,
}

/// One panel.
#[pin_data]
pub(crate) struct Controller {
    pub(crate) dev: ARef<Device>,
    pub(crate) config: Arc<Config>,
    pub(crate) sources: Sources,
    clock: Clock,
    on_fault: FaultListener,
    /// There for as long as a [`Running`] is.
    ///
    /// The datasheet's delays pass with this unlocked. The lines are switched with it locked,
    /// though, and that can sleep too: a regulator waits for its own start-up delay, and
    /// `pwm-backlight` for its `post-pwm-on-delay-ms`. Every other caller then waits as well.
    #[pin]
    state: Mutex<Option<State>>,
}

/// Turns the panel off, as far as it can, and gives up its lines when it is dropped.
pub(crate) struct Running(Arc<Controller>);

impl Controller {
    /// Claims the panel's lines, and takes it over as the boot loader has left it.
    pub(crate) fn start(
        dev: &Probing<'_>,
        config: Config,
        on_fault: FaultListener,
    ) -> Result<Running> {
        // This lock is taken outside the locks of another driver's backlight and inside those of
        // our own, and lockdep has one class for both.
        let class = match config.plan.wired.has(Line::Backlight) {
            true => static_lock_class!(),
            false => static_lock_class!(),
        };
        let config = Arc::new(config, GFP_KERNEL)?;
        let sources = Sources::of(dev)?;
        let this = Arc::pin_init(
            pin_init!(Self {
                dev: dev.to_aref(),
                config,
                sources,
                clock: Clock::new(),
                on_fault,
                state <- Mutex::new(None::<State>, kernel_str(c"Controller::state"), class),
            }),
            GFP_KERNEL,
        )?;
        let alarm = Alarm::new(this.clone())?;
        let mut board = Board::claim(dev, this.config.clone(), this.clock, &this)?;
        let found = board.take_over();
        let sequence = Sequence::new(board.plan(), found, this.clock.now());

        if this.sources.habits.starts_early && board.cuts_vcc_without_buffer() {
            dev_warn!(
                **dev,
                "power-supply: the host starts LVDS before the panel has power, which can damage \
                 it; make VCC regulator-always-on, or put an LVDS buffer on enable-gpios\n"
            );
        }

        *this.state.lock() = Some(State {
            sequence,
            mode: None,
            alarm,
            board,
        });

        // From here on, a probe that fails turns the panel off.
        let this = Running(this);

        this.update(|_| {});
        this.update(|state| state.board.try_pwm(&state.sequence))
            .unwrap_or(Ok(()))?;
        Ok(this)
    }

    /// Calls `f` under the lock. Returns [`None`] once the panel is unbound.
    pub(crate) fn read<R>(&self, f: impl FnOnce(&State) -> R) -> Option<R> {
        self.state.lock().as_ref().map(f)
    }

    /// Calls `f` under the lock, takes the steps then due, and sets the alarm for the next.
    pub(crate) fn update<R>(&self, f: impl FnOnce(&mut State) -> R) -> Option<R> {
        self.drive(|state| {
            let result = f(state);

            state.sequence.run(&mut state.board);
            result
        })
    }

    /// Like [`Self::update`], for an `f` that takes the steps itself.
    fn drive<R>(&self, f: impl FnOnce(&mut State) -> R) -> Option<R> {
        let mut guard = self.state.lock();
        let state = (*guard).as_mut()?;
        let fault = state.sequence.fault();
        let result = f(state);

        self.follow_up(state, fault);
        Some(result)
    }

    /// Sets the alarm for the next step, and passes on a change from the `old_fault`.
    fn follow_up(&self, state: &mut State, old_fault: bool) {
        let sequence = &state.sequence;
        // Suppliers may be asleep before we are woken, so a stuck line waits for the resume.
        let next = sequence.deadline().filter(|_| !sequence.is_quiet());

        state.alarm.set(next.map(|next| self.clock.time(next)));
        if sequence.fault() != old_fault {
            (self.on_fault)(&self.dev, sequence.fault());
        }
    }

    /// Makes a request of the sequence, and sleeps until it has ended.
    pub(crate) fn try_request(&self, request: Request) -> Result {
        let poll = |state: &mut State| state.sequence.poll(request, &mut state.board);
        let mut progress = self.drive(|state| {
            state.sequence.begin(request, &mut state.board);
            poll(state)
        });

        while let Some(Progress::Wait(until)) = progress {
            sleep_until(self.clock.time(until));
            progress = self.drive(poll);
        }
        match progress {
            Some(Progress::Done) => Ok(()),
            _ => Err(EIO),
        }
    }

    /// Like [`Self::try_request`], for those that fail only when there is nothing left to do.
    pub(crate) fn request(&self, request: Request) {
        let _ = self.try_request(request);
    }

    /// Changes an option that userspace sets, at once if the panel is on.
    pub(crate) fn change_setting(&self, line: Line, on: bool) -> Result {
        match self.update(|state| state.sequence.change_setting(line, on, &mut state.board)) {
            Some(Ok(())) => Ok(()),
            Some(Err(SettingError::WrongMode)) => Err(EINVAL),
            Some(Err(SettingError::Failed)) => Err(EIO),
            None => Err(ENODEV),
        }
    }

    /// Like [`Request::Enable`], but leaves every step to the alarm and returns at once.
    pub(crate) fn enable_in_background(&self) -> Result {
        let enabled = self.drive(|state| {
            state.sequence.begin(Request::Enable, &mut state.board);
            state.sequence.is_enabled()
        });

        match enabled {
            Some(true) => Ok(()),
            _ => Err(EIO),
        }
    }

    /// Makes a request that leaves the lamp dark for long, and lets the PWM's controller sleep.
    pub(crate) fn sleep(&self, request: Request) {
        self.request(request);
        self.update(|state| state.board.stop_pwm());
    }

    /// Resumes from hibernation, with the lines as the boot loader and another kernel left them.
    pub(crate) fn restore(&self) {
        self.update(|state| {
            let found = state.board.take_over_again(&state.sequence);

            state.sequence.find_again(found, self.clock.now());
        });
        self.request(Request::Quiesce);

        // The panel may have been on until now, unless the firmware is known to leave it off.
        self.request(match self.config.off_at_boot {
            None => Request::Restore,
            Some(_) => Request::Resume,
        });
    }
}

impl AlarmHandler for Controller {
    fn alarm(&self) {
        self.update(|_| {});
    }
}

impl EdgeHandler for Controller {
    fn edge(&self) {
        self.update(|state| state.sequence.err_changed(self.clock.now()));
    }
}

impl Deref for Running {
    type Target = Arc<Controller>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.sleep(Request::Remove);

        match self.read(|state| (state.sequence.video_may_run(), state.board.is_vanishing())) {
            // Better in order now, than in any order as the supplier goes.
            Some((true, true)) => {
                self.request(Request::Unprepare);
                self.request(Request::Remove);
            }
            Some((true, false)) => dev_warn!(self.dev, "LVDS may be running, so VCC stays on\n"),
            _ => {}
        }

        // The alarm and the interrupt wait for their handlers, which need the lock.
        let state = self.state.lock().take();
        if let Some(mut state) = state {
            state.board.keep_enable(state.sequence.is_on(Line::Enable));
        }
    }
}
