//! The searches behind a witness: for a valuation, for a loop, and for a path.
//!
//! They are fair, so each ends if there is a run. Every zone on a path holds only points that a
//! real point of the same path can mimic, no later; so delays that fit its moves exist.

use super::trace::{NoTrace, Values};
use crate::explore::{Budget, Fault, Halt, Keeping, Limits, Order, Path, Search};
use crate::geometry::{Dim, LinearConstraint, Relation, Vector, Zone};
use crate::network::{Comparison, Expr, Linear, Predicate, Real};
use crate::number::Number;
use crate::property::Mode;
use crate::reduce::{Guarantee, Technique};
use crate::solve::algorithm::buchi::{Lasso, NoLoop};
use crate::solve::algorithm::existential::any_run;
use crate::solve::algorithm::lu::Aim;
use crate::solve::plan::Plan;
use crate::solve::portfolio::{Portfolio, Reporter, has_used_its_turn};
use crate::solve::{Problem, Synthesis};
use crate::sorting;

/// The states of the first turn in the search for a loop. Most loops are found within them.
const FIRST_TURN: u64 = 1_024;

/// The fixed values, and for the other parameters some under which there is a run.
pub(super) fn find_valuation(
    problem: &Problem,
    plan: &Plan,
    limits: &Limits,
) -> Result<Option<Values>, Halt> {
    let params = &plan.network.params;
    let fixed = &problem.property.fixed;
    let given = |param| fixed.iter().find(|(own, _)| *own == param).map(|(_, value)| value.clone());
    if let Some(all) = params.ids().map(given).collect() {
        return Ok(Some(all));
    }
    let dims = Dim::first(params.len());
    if Aim::of(problem.property.question) != Some(Aim::Any) {
        let mut any = AnyRun::new(problem, plan, false)?;
        any.find(&Budget::start(limits))?;
        let search = any.0.search;
        let unit = search.graph.space().unit();
        let widest = search.targets.pieces().min_by_key(|piece| piece.equalities());
        return Ok(widest.map(|piece| piece.scaled(&unit).ordinary_sample(&dims).into()));
    }
    // This way an L/U model gets its own procedure.
    let any = problem.asking(|property| (property.mode, property.projection) = (Mode::First, None));
    let outcome = Synthesis::new(&any).run(limits, &mut |_| {})?;
    let least = outcome.region.pieces().map(|piece| piece.sample(&dims)).min();
    match (least, outcome.stopped) {
        (None, Some(stopped)) => Err(stopped.reason.into()),
        (least, _) => Ok(least.map(Values::from)),
    }
}

/// A search for any one run.
struct AnyRun(Portfolio);

impl AnyRun {
    fn new(problem: &Problem, plan: &Plan, wants_lasso: bool) -> Result<AnyRun, Halt> {
        let mut portfolio =
            Portfolio::plain(problem, &Plan { algorithm: any_run, ..plan.clone() })?;
        if let Some((detector, _)) = &mut portfolio.cycles {
            detector.wants_lasso = wants_lasso;
        }
        Ok(AnyRun(portfolio))
    }

    /// Goes on until it has found one, or there is none.
    fn find(&mut self, budget: &Budget<'_>) -> Result<(), Halt> {
        self.0.run(budget, &mut Reporter::new(&mut |_| {}, Default::default())).map(drop)
    }

    fn into_kind(self) -> Result<RunKind, NoTrace> {
        let Portfolio { search, cycles, .. } = self.0;
        Ok(match cycles.and_then(|(detector, _)| detector.lasso) {
            Some(Err(NoLoop)) => return Err(NoTrace::NoLoop),
            Some(Ok(lasso)) => {
                let start = start_of(&search, &lasso);
                RunKind::Lasso(lasso.into(), start)
            }
            None if search.targets.pieces().len() > 0 => RunKind::Finite,
            None => RunKind::Nothing,
        })
    }
}

/// What kind of run there is.
pub(super) enum RunKind {
    Nothing,
    /// A run that a finite path shows, if there is one.
    Finite,
    /// A loop, and the states from which it can be taken.
    Lasso(Box<Lasso>, Predicate),
}

/// Two searches take ever longer turns. In the first, a point of a zone can do just what some
/// reachable point can, so its loops are the surest to be reached. The second has all the
/// reductions of the question, and so closes a cycle wherever the answer's own search did.
pub(super) fn find_lasso(
    problem: &Problem,
    plan: &Plan,
    budget: &Budget<'_>,
) -> Result<RunKind, NoTrace> {
    if plan.acceptance.cycles.is_none() {
        return Ok(RunKind::Finite);
    }
    let exact = Plan {
        needs: plan.needs.with(Guarantee::Deadlocks).with(Guarantee::Paths),
        ..plan.clone()
    };
    let mut own = AnyRun::new(problem, &exact, true)?;
    let mut other = None::<AnyRun>;
    let mut turn = FIRST_TURN;
    loop {
        let others = other.as_ref().map(|other| other.0.stats()).unwrap_or_default();
        let outcome = own.find(&budget.for_turn(turn, others));
        if !has_used_its_turn(&outcome, own.0.search.states(), turn) {
            outcome?;
            return own.into_kind();
        }
        let next = other.map_or_else(|| AnyRun::new(problem, plan, true), Ok)?;
        (own, other, turn) = (next, Some(own), turn + turn / 2);
    }
}

fn start_of(search: &Search, Lasso { state, starts, .. }: &Lasso) -> Predicate {
    let (network, space) = (search.graph.network(), search.graph.space());
    let mut tests: Vec<_> = state.locations.entries().map(|(id, at)| Expr::At(id, *at)).collect();
    tests.extend(search.graph.active_variables(state).into_iter().map(|var| {
        Expr::Compare(
            Comparison::Eq,
            [Expr::Var(var), Expr::Number(state.values[var].clone())].into(),
        )
    }));
    let reals = network.clocks.ids().map(Real::Clock).chain(network.params.ids().map(Real::Param));
    let condition = |constraint: &LinearConstraint| {
        let named = |(dim, weight): &(Dim, crate::number::Int)| {
            Some((
                reals.clone().find(|real| space.real(*real) == *dim)?,
                Number::from(weight.clone()),
            ))
        };
        let mut weights: Vec<_> = constraint.weights().entries().iter().filter_map(named).collect();
        sorting::sort(&mut weights);
        let offset = Expr::Number(Number::from(constraint.constant().clone()) / space.scale());
        let comparison = match constraint.relation() {
            Relation::Zero => Comparison::Eq,
            Relation::NonNegative => Comparison::Ge,
            Relation::Positive => Comparison::Gt,
        };
        Predicate::comparing(Linear::plain(weights, offset), comparison)
    };
    let convex = |exit: &Zone| Predicate::all(exit.constraints().iter().map(condition).collect());
    Predicate::all(vec![
        Predicate::Test(Expr::All(tests)),
        Predicate::any(starts.iter().map(convex).collect()),
    ])
}

fn search_with_paths(problem: &Problem, plan: &Plan) -> Result<Search, Box<Fault>> {
    let plan = Plan { needs: plan.needs.with(Guarantee::Paths), ..plan.clone() };
    let problem = Problem {
        techniques: problem.techniques.with(Technique::Inclusion, true),
        ..problem.clone()
    };
    plan.graph(&problem).into_search((Order::Fair, Keeping::Paths))
}

/// The moves of some finite run of those sought, whose objective is at most `limit`.
pub(super) fn find_path(
    problem: &Problem,
    plan: &Plan,
    limit: Option<&Number>,
    budget: &Budget<'_>,
) -> Result<Option<Path>, Halt> {
    let mut search = search_with_paths(problem, plan)?;
    let space = search.graph.space();
    let good = limit.map(|limit| {
        LinearConstraint::at_most(&Vector::unit(space.time()), &(limit * space.scale()))
    });
    while search.targets.pieces().len() == 0 && search.frontier().is_some() {
        search.explore(budget, |target, targets, _| {
            target.keep(&good).into_iter().for_each(|zone| targets.insert(zone))
        })?;
    }
    Ok(search.take_path())
}

/// An error of the model and the moves before it, unless a limit comes first.
pub(super) fn find_fault(
    problem: &Problem,
    plan: &Plan,
    budget: &Budget<'_>,
) -> Option<(Box<Fault>, Path)> {
    let mut search = match search_with_paths(problem, plan) {
        Ok(search) => search,
        Err(fault) => return Some((fault, Path::new())),
    };
    loop {
        search.frontier()?;
        match search.explore(budget, |_, _, _| {}) {
            Ok(()) => {}
            Err(Halt::Fault(fault)) => return Some((fault, search.take_path()?)),
            Err(Halt::Stopped(_)) => return None,
        }
    }
}
