//! The macros of the `pta` crate. Depend on that crate, not on this one.
