//! Generated code that nothing uses, in hostile surroundings. The test is that it compiles, and
//! passes clippy, without a warning.

#![deny(warnings, missing_docs, missing_debug_implementations, missing_copy_implementations)]
#![deny(unreachable_pub, unused_qualifications, unused_results, elided_lifetimes_in_paths)]
#![deny(clippy::pedantic, clippy::nursery)]

macro_rules! models {
    ($($visibility:tt)*) => {
        ::pta::pta! {
            $($visibility)* model Empty {}

            /// Mentions `snake_case` and so on.
            $($visibility)* model HTTPModel {
                clock x;
                param D1, p_a, p_b, p_c[2];
                automaton lower_case { initial loc at_a; loc at_b, AT_C; at_a -> at_b; at_b -> AT_C; }
                automaton HTTPModel { initial loc Output while x <= D1 + p_a + p_b + p_c[0] + p_c[1]; }
                automaton Option[2] { initial loc None; }
                automaton usize[1] { initial loc Target; }
                goal is_done = lower_case::AT_C;
            }

            #[cfg(false)]
            $($visibility)* model Empty { clock unused; }
        }
    };
}

models!(pub);

mod private {
    models!();

    mod inner {
        mod innermost {
            models!(pub(in super::super));
        }
        models!(pub(super));
    }
}

mod bare {
    #![no_implicit_prelude]

    /// Names that unhygienic code would trip over.
    #[allow(dead_code, non_camel_case_types)]
    mod traps {
        pub(super) struct formatter;
        pub(super) struct other;
        pub(super) struct bool;
        pub(super) struct str;
        pub(super) mod core {}
        pub(super) mod pta {}
    }
    #[allow(unused_imports, clippy::wildcard_imports)]
    use self::traps::*;

    models!(pub(crate));
}

/// Models inside a function.
pub const fn inside() {
    models!();
}

::pta::pta! {
    /// Written out, since lints treat the output of a local macro more leniently.
    pub model Direct {
        clock x;
        param D1, param_a, param_b;
        automaton direct { initial loc at_a while x <= D1 + param_a + param_b; }
        goal DirectGoal = direct::at_a;
    }

    model Hidden { automaton A { initial loc LocA; loc LocB, LocC; LocA -> LocB; LocB -> LocC; } }
}
