//! The forms by which a text shows its dialect.

use crate::draft::Site;

/// What a text shows of its dialect.
#[derive(Clone, Copy, Default)]
pub(super) struct Signs {
    /// The file holds its own `property`.
    pub(super) surely_old: bool,
    /// The file says `actions:` or `init := {`.
    pub(super) surely_new: bool,
    /// The file uses a form that only 2.10 has.
    pub(super) old_form: bool,
    /// The file uses a form that only 3.x has.
    pub(super) new_form: bool,
    /// Its first `--`.
    pub(super) dashes: Option<Site>,
}
