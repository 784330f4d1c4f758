// SPDX-License-Identifier: GPL-2.0

//! Uses each released item of the library as another program could.
//!
//! The compiler does the checking: these tests do not build if an item is gone, has another type,
//! or has gained a field or a variant that would break such a program.

// Rust 1.85 does not count a use in an unnamed constant.
#![allow(dead_code, deprecated)]

/// A value of any type, for code that is compiled and never run.
const fn any<T>() -> T {
    panic!()
}

/// A type of another program's, which implements the library's traits.
struct Outside;

/// Takes a module's path, and then its items in a short form of their declarations.
///
/// A struct that ends in `..` has private fields, and `yields T` is an iterator over `T`.
macro_rules! pin {
    (@) => {};
    (@ const fn $($name:ident)::+($($input:ty),*) $(-> $output:ty)?; $($rest:tt)*) => {
        const _: () = {
            const fn _call() {
                let _ $(: $output)? = $($name)::+($(any::<$input>()),*);
            }
        };
        pin!(@ $($rest)*);
    };
    (@ fn $($name:ident)::+($($input:ty),*) yields $item:ty; $($rest:tt)*) => {
        let _: Option<$item> = $($name)::+($(any::<$input>()),*).next();
        pin!(@ $($rest)*);
    };
    (@ fn $($name:ident)::+($($input:ty),*) $(-> $output:ty)?; $($rest:tt)*) => {
        let _ $(: $output)? = $($name)::+($(any::<$input>()),*);
        pin!(@ $($rest)*);
    };
    (@ const $($name:ident)::+: $type:ty; $($rest:tt)*) => {
        let _: $type = $($name)::+;
        pin!(@ $($rest)*);
    };
    (@ type $name:ty = $type:ty; $($rest:tt)*) => {
        let _: $type = any::<$name>();
        pin!(@ $($rest)*);
    };
    (@ impl $type:ty: $($trait:path),+; $($rest:tt)*) => {
        $({
            fn implements<T: $trait>() {}
            implements::<$type>();
        })+
        pin!(@ $($rest)*);
    };
    (@ struct $name:ident($($type:ty),*); $($rest:tt)*) => {
        let _ = $name($(any::<$type>()),*);
        pin!(@ $($rest)*);
    };
    (@ struct $name:ident { $($field:ident: $type:ty,)* .. } $($rest:tt)*) => {
        $(let _: $type = any::<$name>().$field;)*
        pin!(@ $($rest)*);
    };
    (@ struct $name:ident { $($field:ident: $type:ty),* } $($rest:tt)*) => {
        let _ = $name { $($field: any::<$type>()),* };
        pin!(@ $($rest)*);
    };
    (@ enum $name:ident {
        $($variant:ident $(($($part:ty),*))? $({ $($field:ident: $type:ty),* })?),*
    } $($rest:tt)*) => {
        $({
            // Only an enum or a re-export of one allows this, and a type alias does not.
            use $name::$variant as _;
            let _ = $name::$variant $(($(any::<$part>()),*))? $({ $($field: any::<$type>()),* })?;
        })*
        match any::<$name>() {
            $($name::$variant { .. } => {})*
        }
        pin!(@ $($rest)*);
    };
    ($($module:ident)::+; $($items:tt)*) => {
        const _: fn() = || {
            use tvpanel::$($module)::+::*;
            pin!(@ $($items)*);
        };
    };
}

mod names;

/// The other deprecated functions only pass their arguments on.
#[test]
fn dts_timing_writes_a_modes_node() {
    let released = &super::stored("fit.json")[0];
    assert_eq!(released["command"], "fit v315h1-p02 --clock 148.5MHz");
    let model = tvpanel::panel::model("v315h1-p02").unwrap();
    assert_eq!(
        tvpanel::dts::timing(model.modes().first()),
        released["output"]["device_tree"]
    );
}
