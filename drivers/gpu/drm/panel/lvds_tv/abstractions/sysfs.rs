// SPDX-License-Identifier: GPL-2.0

//! Sysfs files that hold one number, on the devices of a driver.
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
    str::as_char_ptr_in_const_context, //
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

/// A driver's data for one device, with files that each hold a number.
pub(crate) trait Attributes: Sized + Sync + 'static {
    /// What tells the files apart.
    type Key: Copy + Sync;

    /// The files.
    const GROUP: &'static Group<Self>;

    /// Returns whether this device has the file.
    fn has(&self, key: Self::Key) -> bool;

    /// Reads the file.
    fn get(&self, key: Self::Key) -> u32;

    /// Writes the file.
    fn set(&self, key: Self::Key, text: &[u8]) -> Result;
}

/// One file. It must be a `static`, since lockdep takes its address as a key.
#[repr(C)]
pub(crate) struct Attribute<T: Attributes> {
    raw: bindings::device_attribute,
    key: T::Key,
}

// SAFETY: Nobody writes to it, and its pointers are to static data.
unsafe impl<T: Attributes> Sync for Attribute<T> {}

impl<T: Attributes> Attribute<T> {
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
    /// `dev` must be bound with a `T` as its data, `attr` an `Attribute<T>`, and `page` a sysfs
    /// buffer.
    unsafe extern "C" fn show(
        dev: *mut bindings::device,
        attr: *mut bindings::device_attribute,
        page: *mut c_char,
    ) -> isize {
        // SAFETY: By the safety requirements.
        let value = unsafe { driver_data::<T>(dev).get((*attr.cast::<Self>()).key) };

        // SAFETY: `page` is a sysfs buffer, and the argument fits the format.
        unsafe { bindings::sysfs_emit(page, c"%u\n".as_char_ptr(), value) as isize }
    }

    /// # Safety
    ///
    /// `dev` must be bound with a `T` as its data, `attr` an `Attribute<T>`, and `text` valid
    /// for reading `len` bytes.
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
            driver.set(key, text)?;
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

impl<T: Attributes> Group<T> {
    /// Creates a group of `files`, which end with [`None`]. Only for constants.
    pub(crate) const fn new(files: &'static [Option<&'static Attribute<T>>]) -> Self {
        assert!(matches!(files.last(), Some(None)));

        // SAFETY: All zeros is a valid group.
        let mut raw: bindings::attribute_group = unsafe { mem::zeroed() };

        member!(raw, __bindgen_anon_1.is_visible = Some(Self::is_visible));
        // An `Option<&Attribute>` is a pointer or NULL, and a file starts with its `attribute`.
        member!(
            raw,
            __bindgen_anon_2.attrs = files.as_ptr().cast_mut().cast()
        );
        Self(raw, PhantomData)
    }

    /// # Safety
    ///
    /// `kobj` must be that of a device bound with a `T` as its data, and `attr` an `Attribute<T>`.
    unsafe extern "C" fn is_visible(
        kobj: *mut bindings::kobject,
        attr: *mut bindings::attribute,
        _index: c_int,
    ) -> bindings::umode_t {
        // SAFETY: By the safety requirements.
        let (driver, file) = unsafe {
            (
                driver_data::<T>(container_of!(kobj, bindings::device, kobj)),
                &*attr.cast::<Attribute<T>>(),
            )
        };

        if driver.has(file.key) {
            file.raw.attr.mode
        } else {
            0
        }
    }
}
