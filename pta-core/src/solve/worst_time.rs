//! The worst time under each valuation: the least bound within which the target is inevitable.
//!
//! ```text
//! add a parameter d >= 0
//! good = the answer to `inevitable` within d, which is closed upward in d
//! answer = the floor of good
//! ```

use std::sync::Arc;

use super::Problem;
use super::inevitable::{add_timer, avoiding};
use super::plan::{Algorithm, Plan, Run};
use super::safe::NoRun;
use super::undecided::Partial;
use crate::explore::{Halt, Keeping, Order, Search};
use crate::geometry::Region;
use crate::model::{Atom, Comparison, Expr, Linear, Real};
use crate::property::Property;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let mut network = Arc::clone(network);
    let timer = add_timer(&mut network);
    let own = Arc::make_mut(&mut network);
    let bound = Linear::of(Real::Param(own.params.push("(bound)".into())));
    own.initial.push(Atom { term: bound.clone(), comparison: Comparison::Ge });
    let property = Property { within: Some(bound), ..property.clone() };
    let mut task = avoiding(network, &property, Expr::Bool(true), Some(timer)).task;
    // This bound is never negative.
    task.sought.end = property.target().clone();
    Plan {
        task,
        algorithm: |setting, _| Box::new(WorstTime(NoRun::new(setting, &Property::default()))),
    }
}

struct WorstTime(NoRun);

impl Algorithm for WorstTime {
    fn order(&self) -> (Order, Keeping) {
        self.0.order()
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        self.0.run(run)
    }

    fn answer(&self, search: &Search) -> Region {
        self.0.answer(search)
    }

    fn partial(&self, search: &mut Search) -> Partial {
        self.0.partial(search).by_valuation()
    }
}
