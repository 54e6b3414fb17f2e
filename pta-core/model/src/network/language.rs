//! The ways in which the language of a model may differ from that of `pta!`.

use super::MemberNames;

/// What a front end asks of the expansion and the check. The default is the language of `pta!`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LanguageOptions {
    /// How the members of a family are named.
    pub member_names: MemberNames,
    /// A family may have no member.
    pub allows_empty_families: bool,
    /// The index of a family is a constant, and is computed in fractions even from integers.
    pub has_static_indices: bool,
    /// The name of an index may hide another name.
    pub allows_hiding_indices: bool,
    /// The argument of a template may read variables.
    pub allows_varying_arguments: bool,
    /// An `if` or a `for` among statements is written out if the constants decide it.
    pub unrolls_statements: bool,
    /// The most names, numbers, operators and loop rounds that expansion may copy.
    pub max_copies: usize,
    /// The most members of one family.
    pub max_members: usize,
    /// There are containers, binary words and built-in functions, and all values of a type have an
    /// order.
    pub has_library: bool,
    /// `a < b = c` is a chain of comparisons.
    pub chains_comparisons: bool,
    /// A call with constant arguments is worked out by the check. Otherwise one that fails or takes
    /// long counts only if a run makes it.
    pub folds_calls: bool,
    /// Variables have no declared ranges, so the classes infer them from the updates.
    pub infers_ranges: bool,
    /// In whose syntax a message gives its advice.
    pub wording: Wording,
}

impl Default for LanguageOptions {
    fn default() -> LanguageOptions {
        LanguageOptions {
            member_names: MemberNames::Bracketed,
            allows_empty_families: false,
            has_static_indices: false,
            allows_hiding_indices: false,
            allows_varying_arguments: false,
            unrolls_statements: true,
            max_copies: 1_000_000,
            max_members: 10_000,
            has_library: false,
            chains_comparisons: false,
            folds_calls: true,
            infers_ranges: false,
            wording: Wording::Pta,
        }
    }
}

/// The syntax in which a message gives its advice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    /// The words of `pta!`.
    Pta,
    /// The words of IMITATOR.
    Imitator,
}
