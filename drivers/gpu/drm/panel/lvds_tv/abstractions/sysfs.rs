// SPDX-License-Identifier: GPL-2.0

//! Boolean sysfs files on the devices of a driver.
//!
//! C header: [`include/linux/sysfs.h`](srctree/include/linux/sysfs.h)

use core::{
    marker::PhantomData,
    mem,
    slice, //
};

use kernel::{
    container_of,
    error::from_result,
    str::{
        as_char_ptr_in_const_context,
        kstrtobool_bytes, //
    }, //
};

use super::{
    bindings,
    compat::{
        kernel_str,
        prelude::*, //
    },
    device::driver_data, //
};

/// Sets a member of a sysfs structure, which in series after 6.18 lies in an anonymous union.
macro_rules! member {
    ($raw:ident, $union:ident.$member:ident = $value:expr) => {
        #[cfg(LINUX_6_18)]
        let member = &mut $raw;
        #[cfg(not(LINUX_6_18))]
        let member = &mut $raw.$union;

        member.$member = $value;
    };
}

/// A driver's data for one device, with files that hold 0 or 1.
pub(crate) trait Flags: Sized + Sync + 'static {
    /// What tells the files apart.
    type Key: Copy + Sync;

    /// The files.
    const GROUP: &'static Group<Self>;

    /// Returns whether this device has the file.
    fn has(&self, key: Self::Key) -> bool;

    /// Reads the file.
    fn get(&self, key: Self::Key) -> bool;

    /// Writes the file.
    fn set(&self, key: Self::Key, value: bool) -> Result;
}

/// One file. It must be a `static`, since lockdep takes its address as a key.
#[repr(C)]
pub(crate) struct Flag<T: Flags> {
    raw: bindings::device_attribute,
    key: T::Key,
}

// SAFETY: Nobody writes to it, and its pointers are to static data.
unsafe impl<T: Flags> Sync for Flag<T> {}

impl<T: Flags> Flag<T> {
    /// Creates a file that anybody can read and, if it is `writable`, root can write.
    pub(crate) const fn new(name: &'static CStr, key: T::Key, writable: bool) -> Self {
        // SAFETY: All zeros is a valid attribute.
        let mut raw: bindings::device_attribute = unsafe { mem::zeroed() };

        raw.attr.name = as_char_ptr_in_const_context(kernel_str(name));
        raw.attr.mode = if writable { 0o644 } else { 0o444 };
        member!(raw, __bindgen_anon_1.show = Some(Self::show));
        if writable {
            member!(raw, __bindgen_anon_2.store = Some(Self::store));
        }
        Self { raw, key }
    }

    /// # Safety
    ///
    /// `dev` must be bound with a `T` as its data, `attr` a `Flag<T>`, and `page` a sysfs buffer.
    unsafe extern "C" fn show(
        dev: *mut bindings::device,
        attr: *mut bindings::device_attribute,
        page: *mut c_char,
    ) -> isize {
        // SAFETY: By the safety requirements.
        let value = unsafe { driver_data::<T>(dev).get((*attr.cast::<Self>()).key) };

        // SAFETY: `page` is a sysfs buffer, and the argument fits the format.
        unsafe { bindings::sysfs_emit(page, c"%d\n".as_char_ptr(), c_int::from(value)) as isize }
    }

    /// # Safety
    ///
    /// `dev` must be bound with a `T` as its data, `attr` a `Flag<T>`, and `text` `len` bytes.
    unsafe extern "C" fn store(
        dev: *mut bindings::device,
        attr: *mut bindings::device_attribute,
        text: *const c_char,
        len: usize,
    ) -> isize {
        // SAFETY: By the safety requirements.
        let (driver, key, text) = unsafe {
            (
                driver_data::<T>(dev),
                (*attr.cast::<Self>()).key,
                slice::from_raw_parts(text, len),
            )
        };

        from_result(|| {
            driver.set(key, kstrtobool_bytes(text)?)?;
            Ok(len.try_into()?)
        })
    }
}

/// The files of a driver.
///
/// The driver core adds them after the probe, and drains and removes them before the unbind.
#[repr(transparent)]
pub(crate) struct Group<T>(bindings::attribute_group, PhantomData<fn(T)>);

// SAFETY: Nobody writes to it, and its pointers are to static data.
unsafe impl<T> Sync for Group<T> {}

impl<T: Flags> Group<T> {
    /// Creates a group of `flags`, which end with [`None`]. Only for constants.
    pub(crate) const fn new(flags: &'static [Option<&'static Flag<T>>]) -> Self {
        assert!(matches!(flags.last(), Some(None)));

        // SAFETY: All zeros is a valid group.
        let mut raw: bindings::attribute_group = unsafe { mem::zeroed() };

        member!(raw, __bindgen_anon_1.is_visible = Some(Self::is_visible));
        // An `Option<&Flag>` is a pointer or NULL, and a flag starts with its `attribute`.
        member!(
            raw,
            __bindgen_anon_2.attrs = flags.as_ptr().cast_mut().cast()
        );
        Self(raw, PhantomData)
    }

    /// # Safety
    ///
    /// `kobj` must be that of a device bound with a `T` as its data, and `attr` a `Flag<T>`.
    unsafe extern "C" fn is_visible(
        kobj: *mut bindings::kobject,
        attr: *mut bindings::attribute,
        _index: c_int,
    ) -> bindings::umode_t {
        // SAFETY: By the safety requirements.
        let (driver, flag) = unsafe {
            (
                driver_data::<T>(container_of!(kobj, bindings::device, kobj)),
                &*attr.cast::<Flag<T>>(),
            )
        };

        if driver.has(flag.key) {
            flag.raw.attr.mode
        } else {
            0
        }
    }
}
