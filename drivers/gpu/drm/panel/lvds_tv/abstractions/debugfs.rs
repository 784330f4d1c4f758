// SPDX-License-Identifier: GPL-2.0

//! A directory with one read-only file.
//!
//! The files of [`kernel::debugfs`] do not hold their module, so closing one after `rmmod` oopses.
//!
//! C header: [`include/linux/debugfs.h`](srctree/include/linux/debugfs.h)

use kernel::{
    seq_file::SeqFile,
    sync::Arc, //
};

use super::{
    bindings,
    compat::prelude::*, //
};

/// The content of a [`File`].
pub(crate) trait Show: Send + Sync + 'static {
    /// Prints it.
    fn show(&self, file: &SeqFile);
}

/// The file `state` in a directory of its own. Dropping it waits for running reads.
///
/// # Invariants
///
/// `dir` is what the helper returned for `_raw`, whose data is the content of `_data`.
pub(crate) struct File<T: Show> {
    dir: *mut bindings::dentry,
    _raw: KBox<bindings::lvds_tv_debugfs>,
    _data: Arc<T>,
}

// SAFETY: Any thread may remove the directory, and `T` is `Send` and `Sync`.
unsafe impl<T: Show> Send for File<T> {}

// SAFETY: A shared reference gives access to nothing.
unsafe impl<T: Show> Sync for File<T> {}

impl<T: Show> File<T> {
    /// Creates the directory `name` with the file. As always with debugfs, that may fail unseen.
    pub(crate) fn new(name: &CStr, data: Arc<T>) -> Result<Self> {
        let raw = bindings::lvds_tv_debugfs {
            show: Some(Self::show),
            data: Arc::as_ptr(&data).cast(),
        };
        let mut raw = KBox::new(raw, GFP_KERNEL)?;

        // INVARIANT: `raw` and `data` are kept with the directory.
        Ok(Self {
            // SAFETY: debugfs copies the name, and `raw` lives until `drop()` has removed the file.
            dir: unsafe { bindings::lvds_tv_debugfs_create(name.as_char_ptr(), &raw mut *raw) },
            _raw: raw,
            _data: data,
        })
    }

    /// # Safety
    ///
    /// `file` must be that of a running read, and `data` point to a live `T`.
    unsafe extern "C" fn show(file: *mut bindings::seq_file, data: *const c_void) {
        // SAFETY: By the safety requirements.
        unsafe { (*data.cast::<T>()).show(SeqFile::from_raw(file)) };
    }
}

impl<T: Show> Drop for File<T> {
    fn drop(&mut self) {
        // SAFETY: `dir` is a directory of ours or an error pointer, which debugfs ignores.
        unsafe { bindings::lvds_tv_debugfs_remove(self.dir) };
    }
}
