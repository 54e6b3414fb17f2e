//! Conditions that can never hold: a start that no valuation has, and guards.
//!
//! The macros have no geometry, so this decides by a small Fourier–Motzkin elimination of its own.
//! Where that would take long it gives up, and there is no warning.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Ranges;
use crate::draft::{Diagnostic, DiagnosticKind, Draft, Lint, Site, TermKind};
use crate::network::{Atom, Conjunction, Expr, Id, Linear, Network, Real};
use crate::number::Number;
use crate::syntax::Printer;

/// The most inequalities that one elimination may add.
const MAX_COMBINED: usize = 256;
/// The most constraints of the start that are held against one guard.
const MAX_CONTEXT: usize = 32;

/// Warns of a model that cannot start or, if it can, of each guard that can never hold. `network`
/// must be what checking `draft` gave.
pub fn contradictions(draft: &Draft, network: &Network) -> Vec<Diagnostic> {
    no_start(draft, network).map_or_else(|| false_guards(draft, network), |found| vec![found])
}

fn warning(lint: Lint, site: Site, message: String, help: &str) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Warning(lint), site, message).with_help(help)
}

fn no_start(draft: &Draft, network: &Network) -> Option<Diagnostic> {
    let (start, mut atoms) = (network.start(), network.initial.clone());
    let found = |site, cause: String| {
        let message = format!("no valuation has an initial state: {cause}");
        Some(warning(Lint::NoStart, site, message, "until that is mended, every answer is empty"))
    };
    if is_contradiction(&atoms) {
        let site = draft.assumptions.last().map_or(draft.name.site, |last| last.site);
        return found(site, "the constraints on the start contradict each other".into());
    }
    let mut fails = Vec::new();
    for automaton in &network.automata {
        let Conjunction { tests, atoms: own } = &automaton.locations[automaton.initial].invariant;
        atoms.extend(own.iter().filter_map(|Atom { term, comparison }| {
            let offset =
                Expr::Number(term.offset.value(&start).ok().filter(|_| term.varying.is_empty())?);

            Some(Atom { term: Linear { offset, ..term.clone() }, comparison: *comparison })
        }));
        fails.push((Expr::All(tests.clone()).holds(&start) == Ok(false), atoms.len()));
    }
    let by_clocks = fails.partition_point(|(_, end)| !is_contradiction(&atoms[..*end]));
    let culprit = fails.iter().position(|(by_tests, _)| *by_tests).unwrap_or(by_clocks);
    let (id, automaton) = network.automata.entries().nth(culprit)?;
    let written =
        draft.automata[culprit].locations[automaton.initial.index()].invariant.as_ref()?;
    let location = Printer(network).location(id, automaton.initial);
    found(written.site, format!("the invariant of `{location}` does not hold at the start"))
}

fn false_guards(draft: &Draft, network: &Network) -> Vec<Diagnostic> {
    let (always, ranges) = (Always::new(network), Ranges::declared(network));
    // The members of a family share a site, and a guard may be meant for only some of them.
    let mut can_hold = FxHashMap::<Site, bool>::default();
    for (written, automaton) in draft.automata.iter().zip(&network.automata) {
        for (written, edge) in written.edges.iter().zip(&automaton.edges) {
            let Some(guard) =
                written.guard.as_ref().filter(|guard| guard.kind != TermKind::Bool(false))
            else {
                continue;
            };
            let invariant = &automaton.locations[edge.from].invariant;
            let holds = can_hold.entry(guard.site).or_default();
            *holds = *holds
                || edge.guard.iter().any(|case| {
                    let own = case.atoms.iter().chain(&invariant.atoms);
                    ranges.allow(network, invariant.tests.iter().chain(&case.tests))
                        && (case.atoms.is_empty() || !is_contradiction(always.beside(own)))
                });
        }
    }
    let mut sites: Vec<_> = can_hold.into_iter().filter(|(_, holds)| !holds).collect();
    sites.sort_unstable();
    let help = "it contradicts itself, the invariant of its location or a declared range; \
                correct it, or remove the edge";
    let warn =
        |(site, _)| warning(Lint::FalseGuard, site, "this guard can never hold".into(), help);
    sites.into_iter().map(warn).collect()
}

/// What holds in every state: the start's constraints on parameters, and its lower bounds on clocks
/// that never fall below 0.
struct Always(FxHashMap<Real, Vec<Atom>>);

impl Always {
    fn new(network: &Network) -> Always {
        let mut may_fall = network.clocks.map(|_| false);
        for (clock, term) in network.clock_writes() {
            let is_plain = term.as_fixed().is_some_and(|value| value.sign().is_ge());
            may_fall[clock] |= !(term.weights.is_empty() && is_plain);
        }
        let locations = network.automata.iter().flat_map(|automaton| &automaton.locations);
        for (clock, rate) in locations.flat_map(|location| &location.rates) {
            may_fall[*clock] |= rate.sign().is_lt();
        }
        let mut known = FxHashMap::<Real, Vec<Atom>>::default();
        for atom in &network.initial {
            let Linear { weights, offset, .. } = &atom.term;
            match (&weights[..], offset.as_number()) {
                ([(real @ Real::Clock(clock), weight)], Some(offset)) => {
                    if atom.bounds(weight).0
                        && (offset / weight).sign().is_le()
                        && !may_fall[*clock]
                    {
                        let at_least_0 = Atom {
                            term: Linear::of(*real),
                            comparison: crate::network::Comparison::Ge,
                        };
                        known.entry(*real).or_default().push(at_least_0);
                    }
                }
                _ if atom.term.clocks().next().is_some() => {}
                _ => weights
                    .iter()
                    .for_each(|weight| known.entry(weight.0).or_default().push(atom.clone())),
            }
        }
        Always(known)
    }

    /// Some atoms, and what is known of their clocks and parameters and of those tied to them.
    fn beside<'a>(&'a self, atoms: impl Iterator<Item = &'a Atom>) -> Vec<&'a Atom> {
        let mut atoms: Vec<_> = atoms.collect();
        let most = atoms.len() + MAX_CONTEXT;
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(atom) = atoms.get(next) {
            let new = atom.term.weights.iter().filter(|(real, _)| seen.insert(*real));
            let known = new.filter_map(|(real, _)| self.0.get(real)).flatten();
            atoms.extend(known.take(most - atoms.len()));
            next += 1;
        }
        atoms
    }
}

/// `term >= 0`, or `term > 0` if it is strict.
struct Inequality {
    term: Linear,
    strict: bool,
}

impl Inequality {
    fn divided(term: &Linear, divisor: &Number, strict: bool) -> Option<Inequality> {
        let weights = term.weights.iter().map(|(real, weight)| (*real, weight / divisor)).collect();
        let offset = Expr::Number(term.as_fixed()? / divisor);
        Some(Inequality { term: Linear::plain(weights, offset), strict })
    }
}

/// True only if no values satisfy all the atoms. Those that read a variable are passed over.
fn is_contradiction<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> bool {
    // Each inequality waits under its last quantity, which is the next to be eliminated.
    let mut waiting = std::collections::BTreeMap::<Option<Real>, Vec<Inequality>>::new();
    let last = |row: &Inequality| row.term.weights.last().map(|(real, _)| *real);
    for atom in atoms {
        let (at_least, at_most) = atom.bounds(&Number::ONE);
        let strict = !atom.comparison.accepts(Ordering::Equal);
        for (_, sign) in [(at_least, 1), (at_most, -1)].into_iter().filter(|(holds, _)| *holds) {
            if let Some(row) = Inequality::divided(&atom.term, &sign.into(), strict) {
                waiting.entry(last(&row)).or_default().push(row);
            }
        }
    }
    while let Some((real, rows)) = waiting.pop_last() {
        if real.is_none() {
            let sign = |row: &Inequality| row.term.offset.as_number().map(Number::sign);
            let least =
                |row: &Inequality| if row.strict { Ordering::Greater } else { Ordering::Equal };
            return rows.iter().any(|row| sign(row) < Some(least(row)));
        }
        // With a last weight of 1, a lower bound is `term >= 0` and an upper one `term <= 0`.
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for Inequality { term, strict } in &rows {
            let (_, weight) = &term.weights[term.weights.len() - 1];
            let side = if weight.sign().is_gt() { &mut lower } else { &mut upper };
            side.extend(Inequality::divided(term, weight, *strict));
        }
        let pairs = lower.iter().flat_map(|a| upper.iter().map(move |b| (a, b)));
        for (a, b) in pairs.take(MAX_COMBINED) {
            let row = Inequality { term: a.term.minus(&b.term), strict: a.strict || b.strict };
            waiting.entry(last(&row)).or_default().push(row);
        }
    }
    false
}
