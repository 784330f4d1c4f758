// SPDX-License-Identifier: GPL-2.0

//! What the system as a whole is doing.
//!
//! C header: [`include/linux/kernel.h`](srctree/include/linux/kernel.h)

use super::bindings;

fn state() -> bindings::system_states {
    // SAFETY: The variable is always valid. It has no lock, so it is read as `READ_ONCE()` would.
    unsafe { (&raw const bindings::system_state).read_volatile() }
}

/// Returns whether the kernel has yet to start init.
pub(crate) fn is_booting() -> bool {
    state() < bindings::system_states_SYSTEM_RUNNING
}

/// Returns whether the system is going down for a reboot or a kexec, and not to stay off.
pub(super) fn is_restarting() -> bool {
    state() == bindings::system_states_SYSTEM_RESTART
}
