//! Inevitability: the domain, less the valuations under which a maximal run avoids the target.
//!
//! ```text
//! explore the runs up to the target; a valuation is bad if one of them
//!     is stuck, or
//!     can wait for ever (unless it is eager), or
//!     has endlessly many steps (with divergent time, if it is non-Zeno), or
//!     lets more time pass than the bound
//! ```

use std::sync::Arc;

use super::avoidance::{add_timer, avoiding};
use crate::network::Expr;
use crate::solve::Problem;
use crate::solve::plan::Plan;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let mut network = Arc::clone(network);
    let timer = property.within.is_some().then(|| add_timer(&mut network));
    avoiding(network, property, Expr::Bool(true), timer)
}
