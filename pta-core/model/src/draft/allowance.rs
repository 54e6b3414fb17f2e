//! The memory that a short input may take by being written out.
//!
//! A template, a quantifier, a `!=` on clocks or the name of a large constant stands for far more
//! than its text. Whatever makes such copies accounts for them here first. The figures are
//! estimates that depend on the input alone, and cover the later forms of a copy too.

use std::cell::RefCell;

use super::{Diagnostic, DiagnosticKind, Site};
use crate::network::value::excess_weight;
use crate::number::Number;

/// The most bytes, however much memory there is.
const MOST: usize = 1 << 30;

/// So many bytes are allowed under any memory limit.
const ALWAYS_FINE: usize = 32 << 20;

/// The bytes of a name, a number or an operand, in a draft and its network together.
pub(crate) const PART: usize = 150;

/// The bytes of an item of a container that is in use.
pub(crate) const ITEM: usize = 32;

struct Account {
    spent: usize,
    fits: Box<dyn Fn(u64) -> bool>,
}

thread_local! {
    static ACCOUNT: RefCell<Option<Account>> = const { RefCell::new(None) };
}

/// An input has used up its allowance.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Exceeded {
    #[error("written out, the input takes more than the limit of {} MiB", MOST >> 20)]
    Most,
    #[error("written out, the input takes over {0} MiB, which is too much under the memory limit")]
    MemoryLimit(usize),
}

impl Exceeded {
    pub fn help(&self) -> &'static str {
        match self {
            Exceeded::Most => "let this stand for fewer or smaller parts",
            Exceeded::MemoryLimit(_) => {
                "let this stand for fewer or smaller parts, or allow more memory"
            }
        }
    }
}

/// Gives one allowance to all that `read` reads. `fits` tells whether so many bytes are within the
/// memory limit. Within another such call, the outer one counts.
pub fn within<T>(fits: impl Fn(u64) -> bool + 'static, read: impl FnOnce() -> T) -> T {
    struct Closer;
    impl Drop for Closer {
        fn drop(&mut self) {
            ACCOUNT.set(None);
        }
    }
    if ACCOUNT.with_borrow(Option::is_some) {
        return read();
    }
    ACCOUNT.set(Some(Account { spent: 0, fits: Box::new(fits) }));
    let _closer = Closer;
    read()
}

/// Like [`within`], where no memory limit is known.
pub(crate) fn capped<T>(read: impl FnOnce() -> T) -> T {
    within(|_| true, read)
}

/// Accounts for `count` copies of so many bytes each. Outside [`within`] nothing is counted.
pub(crate) fn spend(count: usize, bytes: usize) -> Result<(), Exceeded> {
    ACCOUNT.with_borrow_mut(|account| {
        let Some(Account { spent, fits }) = account else { return Ok(()) };
        *spent = spent.saturating_add(count.saturating_mul(bytes));
        // The search may use the whole limit, so the model gets a quarter on top.
        if *spent > MOST {
            Err(Exceeded::Most)
        } else if *spent > ALWAYS_FINE && !fits(4 * *spent as u64) {
            Err(Exceeded::MemoryLimit((*spent - 1) >> 20))
        } else {
            Ok(())
        }
    })
}

/// Accounts for the memory of so many `parts`, which the text at `site` stands for.
pub(crate) fn spend_on_parts(parts: usize, site: Site) -> Result<(), Box<Diagnostic>> {
    spend(parts, PART).map_err(|exceeded| {
        let error = Diagnostic::new(DiagnosticKind::Limit, site, exceeded.to_string());
        error.with_help(exceeded.help()).into()
    })
}

/// For how many parts a large number counts, beyond its own.
pub(crate) fn excess_parts(number: &Number) -> usize {
    excess_weight(number) / 2
}
