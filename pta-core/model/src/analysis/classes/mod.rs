//! The two classes of models for which some questions are sure to end.
//!
//! A class holds only where the procedure behind it is known to be right and to end. Both need
//! finitely many discrete states, and clocks that all run at rate 1.

mod finite;
mod lower_upper;
mod violation;

pub use lower_upper::{Best, Role, best_valuation};
pub use violation::{Place, Use, Violation};

use crate::draft::{Diagnostic, Draft};
use crate::network::{Atom, ClockId, Effects, IdVec, Linear, Location, Network, ParamId, Write};
use crate::number::Number;

crate::listed! {
    /// A class of models that an author can claim.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Class {
        /// Each parameter bounds clocks from one side only.
        LowerUpper,
        /// There is at most one clock.
        OneClock,
    }
}

impl Class {
    /// The name by which it is claimed.
    pub fn name(self) -> &'static str {
        match self {
            Class::LowerUpper => "LU",
            Class::OneClock => "OneClock",
        }
    }
}

/// The most reasons that are shown against one claim. Finding the site of each costs a check.
const MAX_REFUTATIONS: usize = 20;

/// The classes of a network.
#[derive(Clone, Debug)]
pub struct Classes {
    /// How the guards and invariants use each parameter.
    pub roles: IdVec<ParamId, Role>,
    /// Why the network is not L/U; empty if it is.
    pub not_lower_upper: Vec<Violation>,
    /// Why the network is not in the one-clock class; empty if it is.
    pub not_one_clock: Vec<Violation>,
}

impl Classes {
    /// Whether reachability and minimal time are decided on one plain timed automaton.
    pub fn is_lower_upper(&self) -> bool {
        self.not_lower_upper.is_empty()
    }

    /// Whether the zone graph is finite because there is at most one clock.
    pub fn is_one_clock(&self) -> bool {
        self.not_one_clock.is_empty()
    }

    /// The errors for the `claims` that are false. `network` must be what checking `draft` gave.
    pub fn refutations(
        &self,
        claims: &[Class],
        draft: &Draft,
        network: &Network,
    ) -> Vec<Diagnostic> {
        let mut refutations = Vec::new();
        for class in Class::ALL.into_iter().filter(|class| claims.contains(class)) {
            let violations = match class {
                Class::LowerUpper => &self.not_lower_upper,
                Class::OneClock => &self.not_one_clock,
            };
            let claim = format!("`{}` is not `{}`", network.name, class.name());
            for violation in violations.iter().take(MAX_REFUTATIONS) {
                let mut error = violation.diagnostic(draft, network);
                for (_, label) in &mut error.related {
                    *label = format!("{claim}: {label}");
                }
                error.message = format!("{claim}: {}", error.message);
                refutations.push(error.with_help(format!(
                    "{}; or drop the claim `{}`",
                    violation.help,
                    class.name()
                )));
            }
        }
        refutations
    }

    /// The parameters that have a role, in the order declared.
    pub fn params(&self, role: Role) -> impl Iterator<Item = ParamId> {
        self.roles.entries().filter(move |(_, own)| **own == role).map(|(param, _)| param)
    }
}

/// Finds the classes of a network, in time linear in its size.
pub fn classes(network: &Network) -> Classes {
    let analysis = lower_upper::analyse(network, &[], &[]);
    Classes {
        roles: analysis.roles,
        not_lower_upper: analysis.violations,
        not_one_clock: one_clock(network),
    }
}

/// With one clock, a zone compares the clock and finitely many terms over the parameters with
/// each other, so there are finitely many zones. An update such as `x = x - 1` makes new terms.
fn one_clock(network: &Network) -> Vec<Violation> {
    let mut violations = Vec::new();
    if let [first, second, ..] = &*network.clocks {
        violations.push(Violation {
            message: format!("`{second}` is a second clock, after `{first}`"),
            help: "use one clock for both, if they are never needed at the same time",
            uses: vec![
                Use::declaration(second, "the second clock"),
                Use::declaration(first, "the first clock"),
            ],
        });
    }
    violations.extend(common_violations(network));
    let found = clock_writes(network).find(|(.., term)| term.clocks().next().is_some());
    violations.extend(found.map(|(place, clock, _)| Violation {
        message: format!("the value given to the clock `{}` reads a clock", network.clocks[clock]),
        help: "assign only parameters, variables and constants to the clock",
        uses: vec![Use::new(place, "assigned here")],
    }));
    violations
}

/// What breaks both classes: variables without a range, stopwatches and other rates.
fn common_violations(network: &Network) -> Vec<Violation> {
    let finite = finite::finite_variables(network);
    let unbounded = network.vars.entries().filter(|(id, _)| !finite[*id]).map(|(_, var)| var);
    let (lack, help) = if network.language.infers_ranges {
        (
            "has no range that its updates show",
            "give it only constants, or bound it in the guards of the edges that change it",
        )
    } else {
        ("has no declared range", "make it an integer with a range, or a Boolean")
    };
    let mut violations: Vec<_> = unbounded
        .map(|var| Violation {
            message: format!("the variable `{}` {lack}", var.name),
            help,
            uses: vec![Use::declaration(&var.name, "declared here")],
        })
        .collect();
    let mut reported = network.clocks.map(|_| false);
    for (id, automaton) in network.automata.entries() {
        for (at, Location { rates, .. }) in automaton.locations.entries() {
            for (clock, rate) in rates.iter().filter(|(_, rate)| *rate != Number::ONE) {
                if std::mem::replace(&mut reported[*clock], true) {
                    continue;
                }
                let name = &network.clocks[*clock];
                let how = if rate.is_zero() {
                    "is stopped".into()
                } else {
                    format!("has the rate {rate}")
                };
                violations.push(Violation {
                    message: format!("the clock `{name}` {how} in a location"),
                    help: "the class needs every clock to run at rate 1",
                    uses: vec![Use::new(Place::Rate(id, at), "here").of(name)],
                });
            }
        }
    }
    violations
}

/// Every constraint of every invariant and guard.
fn atoms(network: &Network) -> impl Iterator<Item = (Place, &Atom)> {
    network.automata.entries().flat_map(|(id, automaton)| {
        let invariants = automaton.locations.entries().flat_map(move |(at, location)| {
            location.invariant.atoms.iter().map(move |atom| (Place::Invariant(id, at), atom))
        });
        let guards = automaton.edges.entries().flat_map(move |(at, edge)| {
            edge.guard
                .iter()
                .flat_map(|case| &case.atoms)
                .map(move |atom| (Place::Guard(id, at), atom))
        });
        invariants.chain(guards)
    })
}

/// Every assignment to a clock, at the statement of an edge that leads to it.
fn clock_writes(network: &Network) -> impl Iterator<Item = (Place, ClockId, &Linear)> {
    let statements = network.automata.entries().flat_map(|(id, automaton)| {
        automaton.edges.entries().flat_map(move |(at, edge)| {
            let updates = edge.updates.chunks(1).enumerate();
            updates.map(move |(index, update)| (Place::Update(id, at, index), update))
        })
    });
    statements.flat_map(|(place, update)| {
        Effects::of(update).writes.into_iter().filter_map(move |write| match write {
            Write::Clock(clock, term) => Some((place, clock, term)),
            Write::Var(..) | Write::InPlace(_) => None,
        })
    })
}
