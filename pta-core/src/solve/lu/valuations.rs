//! From a path under the best valuation to real valuations that allow it.

use rustc_hash::FxHashSet;

use super::exploration::Interruption;
use super::plain::{Plain, Residue, constant_assigned};
use crate::geometry::{Dim, Infimum, Region, Row, Zone};
use crate::model::{Atom, Best, Conjunction, Discrete, Real};
use crate::number::Number;
use crate::semantics::{Move, Space, comparison_row};
use crate::solve::{Problem, Question};

/// The valuations that the start allows and that agree with the fixed parameters.
pub fn domain(problem: &Problem) -> Option<Zone> {
    let Problem { network, options, .. } = problem;
    let initial = network
        .initial
        .iter()
        .filter_map(|atom| Some(row(atom, atom.term.offset.as_number()?, &Number::ZERO)));
    let fixed = options.fixed.iter().map(|(param, value)| Row::fixing(Space::param(*param), value));
    let dims: Vec<Dim> = network.params.ids().map(Space::param).collect();
    Zone::of_rows(&dims, &initial.chain(fixed).collect::<Vec<_>>())
}

/// A zone as the problem wants its answer.
pub fn shown(problem: &Problem, zone: Option<Zone>) -> Region {
    let hides = |dim| {
        let kept =
            problem.options.projection.as_ref().filter(|_| problem.question == Question::Reach);
        kept.is_some_and(|kept| kept.iter().all(|param| Space::param(*param) != dim))
    };
    Region::of(problem.network.params.len(), zone.map(|zone| zone.project(|dim| !hides(dim))))
}

/// The earliest arrival along a path that the search has taken, and valuations that allow it.
///
/// No clock gets past the time of arrival plus the greatest value assigned. So it is enough that
/// each dropped atom holds with its clock at 0 and at that sum.
pub fn along(plain: &Plain, problem: &Problem, path: &[Move]) -> (Infimum, Zone) {
    let mut dropped = FxHashSet::default();
    let mut assigned = Number::ZERO;
    let mut note = |condition, state: &Discrete| {
        let Conjunction { atoms, .. }: &Conjunction = condition;
        let valued =
            atoms.iter().filter_map(|atom| Some((atom, atom.term.offset.value(state).ok()?)));
        dropped.extend(valued.filter(|(atom, offset)| {
            matches!(Residue::of(atom, offset, &plain.best), Residue::Dropped)
        }));
    };
    let (mut state, mut zone) = retraced(plain.start(true));
    for parts in path.iter().map(Some).chain([None]) {
        for (id, at) in state.locations.entries() {
            note(&problem.network.automata[id].locations[*at].invariant, &state);
        }
        let Some(parts) = parts else { break };
        for part in parts {
            note(plain.moves.guard(part), &state);
            let values = plain.moves.edge(part).updates.iter().filter_map(constant_assigned);
            assigned = values.fold(assigned, Number::max);
        }
        (state, zone) = retraced(plain.step(&state, &zone, parts));
    }

    let arrival = plain.earliest(&zone);
    // Runs that only approach the arrival lie above it, so they need some room.
    let room = Number::from(i64::from(!arrival.is_attained()));
    let longest = assigned + room + arrival.value().expect("time starts at 0");
    let ends = [Number::ZERO, longest];
    let atoms =
        dropped.iter().flat_map(|(atom, offset)| ends.iter().map(|clock| row(atom, offset, clock)));
    let finite = plain.best.entries().filter_map(|(param, best)| match best {
        Best::Value(value) => Some(Row::fixing(Space::param(param), value)),
        Best::PlusInfinity | Best::MinusInfinity => None,
    });
    let rows: Vec<_> = finite.chain(atoms).collect();
    (
        arrival,
        domain(problem)
            .and_then(|domain| domain.keep(&rows))
            .expect("values large enough satisfy every row"),
    )
}

fn retraced<T>(step: Result<Option<T>, Interruption>) -> T {
    step.ok().flatten().expect("extrapolation adds no path")
}

/// An atom as a row over the parameters, with its clocks at one value.
fn row(atom: &Atom, offset: &Number, clocks: &Number) -> Row {
    let (mut weights, mut constant) = (Vec::new(), offset.clone());
    for (real, weight) in &atom.term.weights {
        match real {
            Real::Clock(_) => constant = constant + weight * clocks,
            Real::Param(param) => weights.push((Space::param(*param), weight.clone())),
        }
    }
    comparison_row(&weights, &constant, atom.comparison)
}
