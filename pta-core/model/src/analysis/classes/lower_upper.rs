//! L/U models: those with one valuation, perhaps at infinity, that allows every run of every other.

use std::cmp::Ordering;

use super::{Place, Use, Violation, atoms, clock_writes, common_violations};
use crate::analysis::{Interval, Ranges};
use crate::network::{Atom, ClockId, Expr, IdVec, Linear, Network, ParamId, Real};
use crate::number::Number;
use crate::syntax::Printer;

/// How a network uses a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// No guard, invariant or update mentions it.
    Unused,
    /// The parameter is only a lower bound, as in `x >= p`: a lesser value allows more.
    Lower,
    /// The parameter is only an upper bound, as in `x <= p`: a greater value allows more.
    Upper,
    /// The parameter is a lower and an upper bound, or an update reads it, so the model is not L/U.
    Both,
}

/// The value of a parameter that allows the most runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Best {
    /// A value of its range.
    Value(Number),
    /// `M`, for any `M` large enough.
    PlusInfinity,
    /// `-M`, for the same `M`.
    MinusInfinity,
}

impl Best {
    /// The parameters' share of an atom, as `a + b*M`.
    pub fn share(best: &IdVec<ParamId, Best>, atom: &Atom) -> (Number, Number) {
        let (mut finite, mut slope) = (Number::ZERO, Number::ZERO);
        for (real, weight) in &atom.term.weights {
            let Real::Param(param) = real else { continue };
            match &best[*param] {
                Best::Value(value) => finite = finite + weight * value,
                Best::PlusInfinity => slope = slope + weight,
                Best::MinusInfinity => slope = slope - weight,
            }
        }
        (finite, slope)
    }
}

/// The valuation that allows the most runs among those that agree with `fixed`, if the network
/// is L/U once those parameters are taken as constants. For every `M` large enough, it meets
/// all that the network requires at the start, the initial invariants aside. `implied` are further
/// constraints on the start, such as the bounds that follow for one parameter from fixing another.
pub fn best_valuation(
    network: &Network,
    fixed: &[(ParamId, Number)],
    implied: &[Atom],
) -> Option<IdVec<ParamId, Best>> {
    let analysis = analyse(network, fixed, implied);
    analysis.violations.is_empty().then_some(analysis.best)
}

pub(super) struct Analysis {
    pub roles: IdVec<ParamId, Role>,
    pub violations: Vec<Violation>,
    best: IdVec<ParamId, Best>,
}

pub(super) fn analyse(
    network: &Network,
    fixed: &[(ParamId, Number)],
    implied: &[Atom],
) -> Analysis {
    let initial = || network.initial.iter().chain(implied);
    let mut violations = Vec::new();
    let roles = roles(network, fixed, &mut violations);
    violations.extend(common_violations(network));
    violations.extend(clock_violations(network));

    let (clocks, params) = start_bounds(network, initial());
    for (name, _) in network.clocks.iter().zip(&clocks).filter(|(_, start)| !start.is_zero()) {
        violations.push(Violation {
            message: format!("the clock `{name}` need not start at 0"),
            help: "the class needs every clock to start at 0",
            uses: vec![Use::declaration(name, "declared here")],
        });
    }
    let choose = |(param, interval): (ParamId, &StartBounds)| {
        if let Some((_, value)) = fixed.iter().find(|(which, _)| *which == param) {
            return Best::Value(value.clone());
        }
        let (end, infinity, side) = match roles[param] {
            Role::Lower => (&interval.lower, Best::MinusInfinity, "least"),
            Role::Upper => (&interval.upper, Best::PlusInfinity, "greatest"),
            Role::Unused | Role::Both => return interval.inside(network, param),
        };
        let Some(end) = end else { return infinity };
        if end.open {
            let name = &network.params[param];
            violations.push(Violation {
                message: format!(
                    "the parameter `{name}` has no {side} value: {} is left out",
                    end.value
                ),
                help: "include that end in its range",
                uses: vec![Use::new(Place::Start, "bounded here").within(end.atom).of(name)],
            });
        }
        Best::Value(end.value.clone())
    };
    let best = params.entries().map(choose).collect();
    if violations.is_empty() {
        let broken = initial().filter(|atom| !holds_at_start(atom, &best));
        violations.extend(broken.map(|atom| Violation {
            message: format!(
                "`{}` rules out the least lower bounds together with the greatest upper bounds",
                Printer(network).atom(atom)
            ),
            help: "give each parameter a range of its own instead",
            uses: vec![Use::new(Place::Start, "required here").within(atom)],
        }));
    }
    Analysis { roles, violations, best }
}

/// Whether `atom` holds with all clocks at 0, for every `M` large enough.
fn holds_at_start(atom: &Atom, best: &IdVec<ParamId, Best>) -> bool {
    let (finite, slope) = Best::share(best, atom);
    let offset = atom.term.offset.as_number();
    offset
        .is_some_and(|offset| atom.comparison.accepts(slope.sign().then((finite + offset).sign())))
}

fn roles(
    network: &Network,
    fixed: &[(ParamId, Number)],
    violations: &mut Vec<Violation>,
) -> IdVec<ParamId, Role> {
    let mut first_uses = network.params.map(|_| [None, None]);
    let ranges = std::cell::LazyCell::new(|| Ranges::declared(network));
    for (place, atom) in atoms(network) {
        let varying = atom.term.varying.iter().map(|(real, weight)| match ranges.values(weight) {
            Interval { low: Some(low), .. } if low.sign().is_ge() => {
                (*real, atom.bounds(&Number::ONE))
            }
            Interval { high: Some(high), .. } if high.sign().is_le() => {
                (*real, atom.bounds(&-Number::ONE))
            }
            _ => (*real, (true, true)),
        });
        // What bounds the parameter from above makes it a lower bound on the rest.
        for (real, (as_upper, as_lower)) in
            atom.sides().take(atom.term.weights.len()).chain(varying)
        {
            let Real::Param(param) = real else { continue };
            for (first, applies) in first_uses[param].iter_mut().zip([as_lower, as_upper]) {
                if applies && first.is_none() {
                    *first = Some((place, atom));
                }
            }
        }
    }
    let role = |(param, uses): (ParamId, &[Option<(Place, &Atom)>; 2])| match uses {
        [None, None] => Role::Unused,
        [Some(_), None] => Role::Lower,
        [None, Some(_)] => Role::Upper,
        [Some(lower), Some(upper)] => {
            if fixed.iter().all(|(which, _)| *which != param) {
                violations.push(clash(network, param, lower, upper));
            }
            Role::Both
        }
    };
    let mut roles: IdVec<ParamId, Role> = first_uses.entries().map(role).collect();
    for real in clock_writes(network).flat_map(|(.., term)| term.reals()) {
        if let Real::Param(param) = real {
            roles[param] = Role::Both;
        }
    }
    roles
}

fn clash(
    network: &Network,
    param: ParamId,
    lower: &(Place, &Atom),
    upper: &(Place, &Atom),
) -> Violation {
    let name = &network.params[param];
    let used =
        |(place, atom): &(Place, &Atom), label| Use::new(*place, label).within(atom).of(name);
    let uses = if lower == upper {
        vec![used(lower, "`==` makes it both")]
    } else {
        vec![used(lower, "a lower bound here"), used(upper, "an upper bound here")]
    };
    Violation {
        message: format!("the parameter `{name}` is both a lower and an upper bound"),
        help: "split it into two parameters, one for each side",
        uses,
    }
}

/// Extrapolation is sound for constraints on one clock, with clocks that are never negative.
fn clock_violations(network: &Network) -> impl Iterator<Item = Violation> {
    let diagonal = atoms(network).find(|(_, atom)| has_two_clocks(&atom.term));
    let diagonal = diagonal.map(|(place, atom)| Violation {
        message: format!("`{}` constrains two clocks together", Printer(network).atom(atom)),
        help: "the class allows one clock in each constraint",
        uses: vec![Use::new(place, "here").within(atom)],
    });
    let assignment = clock_writes(network).find_map(|(place, clock, term)| {
        let constant = term.as_fixed().filter(|_| term.weights.is_empty());
        constant.is_none_or(|value| value.sign().is_lt()).then(|| Violation {
            message: format!(
                "the clock `{}` is given the value `{}`",
                network.clocks[clock],
                Printer(network).linear(term)
            ),
            help: "the class allows a clock to be set only to a constant that is at least 0",
            uses: vec![Use::new(place, "assigned here")],
        })
    });
    diagonal.into_iter().chain(assignment)
}

/// Whether two clocks may have a weight at once. Those of `x[i]` do not.
fn has_two_clocks(term: &Linear) -> bool {
    let picked = term.varying.iter().filter_map(|(real, weight)| match (real, weight) {
        (Real::Clock(_), Expr::Select(choice)) => Some(choice),
        _ => None,
    });
    let (picked, clocks): (Vec<_>, _) = (picked.collect(), term.clocks().count());
    let is_alone = |at: usize| {
        picked
            .iter()
            .filter(|selection| !selection.options[at].as_number().is_some_and(Number::is_zero))
            .count()
            <= 1
    };
    clocks > 1
        && !(picked.len() == clocks
            && picked.iter().all(|choice| choice.indices == picked[0].indices)
            && (0..picked[0].options.len()).all(is_alone))
}

struct End<'a> {
    value: Number,
    open: bool,
    atom: &'a Atom,
}

/// The values that the start allows one clock or parameter, by the atoms that mention it alone.
#[derive(Default)]
struct StartBounds<'a> {
    lower: Option<End<'a>>,
    upper: Option<End<'a>>,
}

fn start_bounds<'a>(
    network: &Network,
    initial: impl Iterator<Item = &'a Atom>,
) -> (IdVec<ClockId, StartBounds<'a>>, IdVec<ParamId, StartBounds<'a>>) {
    let mut clocks = network.clocks.map(|_| StartBounds::default());
    let mut params = network.params.map(|_| StartBounds::default());
    for atom in initial {
        let ([(real, weight)], Some(offset)) =
            (&atom.term.weights[..], atom.term.offset.as_number())
        else {
            continue;
        };
        let interval = match real {
            Real::Clock(clock) => &mut clocks[*clock],
            Real::Param(param) => &mut params[*param],
        };
        let value = -offset / weight;
        let open = !atom.comparison.accepts(Ordering::Equal);
        let (below, above) = atom.bounds(weight);
        let sides = [
            (&mut interval.lower, below, Ordering::Greater),
            (&mut interval.upper, above, Ordering::Less),
        ];
        for (end, applies, inwards) in sides {
            let tighter =
                |old: &End| value.cmp(&old.value) == inwards || (value == old.value && open);
            if applies && end.as_ref().is_none_or(tighter) {
                *end = Some(End { value: value.clone(), open, atom });
            }
        }
    }
    (clocks, params)
}

impl StartBounds<'_> {
    fn is_zero(&self) -> bool {
        let at_zero = |end: &End| end.value.is_zero() && !end.open;
        [&self.lower, &self.upper].into_iter().all(|end| end.as_ref().is_some_and(at_zero))
    }

    /// A value for a parameter that no guard or invariant reads: one that suits the first
    /// assumption that ties it to others, if there is one.
    fn inside(&self, network: &Network, param: ParamId) -> Best {
        let mut ties = network.initial.iter().filter(|atom| atom.term.weights.len() > 1);
        let pushed_up = ties.find_map(|atom| {
            let (_, weight) =
                atom.term.weights.iter().find(|(real, _)| *real == Real::Param(param))?;
            Some(atom.bounds(weight).0)
        });
        let (near, far, infinity) = match pushed_up {
            Some(true) => (&self.upper, &self.lower, Best::PlusInfinity),
            _ => (&self.lower, &self.upper, Best::MinusInfinity),
        };
        let inwards = Number::from(if pushed_up == Some(true) { -1 } else { 1 });
        match (near, far) {
            (None, _) => infinity,
            (Some(near), _) if !near.open => Best::Value(near.value.clone()),
            (Some(near), Some(far)) => Best::Value((&near.value + &far.value) / Number::from(2)),
            (Some(near), None) => Best::Value(&near.value + &inwards),
        }
    }
}
