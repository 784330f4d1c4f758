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
        hrtimer::{
            sleep_until,
            Alarm,
            AlarmHandler, //
        },
        interrupt::EdgeHandler, //
    },
    board::{
        Board,
        Handles,
        Record, //
    },
    claim,
    clock::Clock,
    spec::{
        dt::Config,
        line::Line,
        sequence::{
            Progress,
            Request,
            Sequence, //
        }, //
    },
    sysfs, //
};

struct State {
    sequence: Sequence,
    alarm: Alarm<Controller>,
    handles: Handles,
    record: Record,
}

/// One panel.
#[pin_data]
pub(crate) struct Controller {
    pub(crate) dev: ARef<Device>,
    pub(crate) config: Config,
    clock: Clock,
    /// There while a [`Running`] is. Nobody waits for a delay with this locked.
    #[pin]
    state: Mutex<Option<State>>,
}

/// Turns the panel off and gives up its lines when it is dropped.
pub(crate) struct Running(Arc<Controller>);

impl Controller {
    /// Takes the panel over, and also returns the brightness that it starts with.
    pub(crate) fn start(dev: &Device, config: Config) -> Result<(Running, u8)> {
        // This lock is taken outside the locks of another driver's backlight and inside those of
        // our own, and lockdep has one class for both.
        let class = match config.plan.wired.has(Line::Backlight) {
            true => static_lock_class!(),
            false => static_lock_class!(),
        };
        let this = Arc::pin_init(
            pin_init!(Self {
                dev: dev.into(),
                config,
                clock: Clock::new(),
                state <- Mutex::new(None::<State>, c"Controller::state", class),
            }),
            GFP_KERNEL,
        )?;
        let alarm = Alarm::new(this.clone())?;
        let mut handles = claim::claim(&this)?;
        let found = claim::take_over(&mut handles, dev, &this.config);
        let sequence = Sequence::new(this.config.plan, found, this.clock.now());
        let brightness = sequence.brightness();

        *this.state.lock() = Some(State {
            sequence,
            alarm,
            handles,
            record: Record::default(),
        });
        this.alarm();
        Ok((Running(this), brightness))
    }

    /// Calls `f` under the lock, takes the steps then due, and sets the alarm for the next.
    ///
    /// Does nothing once the panel is unbound.
    pub(crate) fn with(&self, f: &mut dyn FnMut(&mut Sequence, &mut Board<'_>)) {
        let mut guard = self.state.lock();
        let Some(state) = &mut *guard else {
            return;
        };
        let sequence = &mut state.sequence;
        let fault = sequence.fault();
        let mut board = Board {
            dev: &self.dev,
            config: &self.config,
            clock: self.clock,
            handles: &mut state.handles,
            record: &mut state.record,
        };

        f(sequence, &mut board);

        // Suppliers may be asleep before we are woken, so a stuck line waits for the resume.
        let next = sequence.run(&mut board).filter(|_| !sequence.is_quiet());
        state.alarm.set(next.map(|next| self.clock.time(next)));
        if sequence.fault() != fault {
            sysfs::fault_changed(&self.dev, !fault);
        }
    }

    /// Makes a request of the sequence, and sleeps until it has ended.
    pub(crate) fn request(&self, request: Request) -> Result {
        let mut begun = false;

        loop {
            let mut progress = Progress::Failed;

            self.with(&mut |sequence, board| {
                if !begun {
                    sequence.begin(request, board);
                }
                progress = sequence.poll(request, board);
            });
            begun = true;

            match progress {
                Progress::Done => return Ok(()),
                Progress::Failed => return Err(EIO),
                Progress::Wait(until) => sleep_until(self.clock.time(until)),
            }
        }
    }

    /// Like [`Self::request`], for those that fail only when there is nothing left to do.
    pub(crate) fn demand(&self, request: Request) {
        let _ = self.request(request);
    }

    pub(crate) fn quiesce(&self) {
        self.demand(Request::Quiesce);
    }

    pub(crate) fn suspend(&self) {
        self.quiesce();
        self.with(&mut |sequence, board| board.rest_pwm(!sequence.is_stuck(Line::Blon)));
    }

    pub(crate) fn resume(&self) {
        self.with(&mut |_, board| board.rest_pwm(false));
        self.demand(Request::Resume);
    }
}

impl AlarmHandler for Controller {
    fn alarm(&self) {
        self.with(&mut |_, _| {});
    }
}

impl EdgeHandler for Controller {
    fn edge(&self) {
        self.with(&mut |sequence, _| sequence.err_changed(self.clock.now()));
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
        self.demand(Request::Remove);

        // The alarm and the interrupt wait for their handlers, which need the lock.
        let state = self.state.lock().take();
        drop(state);
    }
}
