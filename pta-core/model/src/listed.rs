//! Enums that list their own variants, so that none can be left out of the list.
//!
//! The crates that derive this are procedural macros, and would lengthen a user's first build.

/// Declares an enum of plain variants, with the constant `ALL`: every variant, in order.
#[macro_export]
macro_rules! listed {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident { $($(#[$own:meta])* $variant:ident,)+ }
    ) => {
        $(#[$attribute])*
        $visibility enum $name { $($(#[$own])* $variant,)+ }

        impl $name {
            /// Every variant, in order. A variant cast to `usize` is its index here.
            $visibility const ALL: [$name; [$($name::$variant),+].len()] = [$($name::$variant),+];
        }
    };
}
