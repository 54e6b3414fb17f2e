//! What is legal but suspect in a model that has no errors.

use rustc_hash::FxHashSet;

use super::scope::Symbol;
use super::{Checker, MAX_DIAGNOSTICS};
use crate::draft::{self, Declaration, Diagnostic, DiagnosticKind, Draft, Lint, Site};
use crate::network::{Atom, Automaton, Id, Network, Real};

impl Checker<'_> {
    pub(super) fn warn(&mut self, draft: &Draft, network: &Network) {
        let mut mentioned = vec![false; network.actions.len()];
        for (draft, automaton) in draft.automata.iter().zip(&network.automata) {
            let actions =
                automaton.edges.iter().flat_map(|edge| &edge.action).chain(&automaton.alphabet);
            actions.for_each(|action| mentioned[action.index()] = true);
            self.unreachable_locations(draft, automaton);
            self.blocked_actions(draft, automaton);
        }
        let ties = network.initial.iter().filter(|atom| atom.term.weights.len() > 1);
        let tied: FxHashSet<Real> =
            ties.flat_map(|tie| &tie.term.weights).map(|entry| entry.0).collect();
        let bounded = bounded_below(&network.initial);
        let mut mentioned = mentioned.into_iter();
        for Declaration { ident, item, .. } in &draft.declarations {
            let name = &ident.name;
            let site = ident.site;
            if item.is_action() {
                if mentioned.next() == Some(false) {
                    let message = format!("the action `{name}` is on no edge");
                    self.suspect(Lint::UnusedAction, site, message, "use it, or remove it");
                }
                continue;
            }
            let entry = self.scope.values[name.as_str()];
            let noun = entry.symbol.noun();
            let unused = match entry.symbol {
                Symbol::Real(real) if entry.read || tied.contains(&real) => {
                    if !bounded.contains(&real) {
                        let message =
                            format!("the {noun} `{name}` has no lower bound at the start");
                        let help =
                            format!("it may be negative; if it must not be, require `{name} >= 0`");
                        self.suspect(Lint::UnboundedStart, site, message, &help);
                    }
                    continue;
                }
                Symbol::Real(Real::Clock(_)) => Lint::UnusedClock,
                Symbol::Real(Real::Param(_)) => Lint::UnusedParam,
                // A target may yet read a variable that the model only writes.
                Symbol::Var(..) | Symbol::Queue(_) if !entry.read && !entry.written => {
                    Lint::UnusedVar
                }
                _ => continue,
            };
            let verb = if entry.written { "read" } else { "used" };
            let message = format!("the {noun} `{name}` is never {verb}");
            self.suspect(unused, site, message, "use it in a guard or an invariant, or remove it");
        }
    }

    fn suspect(&mut self, lint: Lint, site: Site, message: String, help: &str) {
        let warning = Diagnostic::new(DiagnosticKind::Warning(lint), site, message);
        self.diagnostics.push(warning.with_help(help));
    }

    fn unreachable_locations(&mut self, draft: &draft::Automaton, automaton: &Automaton) {
        let mut entered = automaton.locations.map(|_| false);
        entered[automaton.initial] = true;
        for edge in automaton.edges.iter().filter(|edge| edge.from != edge.to) {
            entered[edge.to] = true;
        }
        let unreached = draft.locations.iter().zip(&entered).filter(|(_, entered)| !**entered);
        for (location, _) in unreached.take(MAX_DIAGNOSTICS.saturating_sub(self.diagnostics.len()))
        {
            let owner = self.scope.family_of(&automaton.name);
            let name = &location.ident.name;
            let message = format!("no edge leads to the location `{name}` of `{owner}`");
            let help = "add an edge to it, or remove it";
            self.suspect(Lint::UnreachableLocation, location.ident.site, message, help);
        }
    }

    fn blocked_actions(&mut self, draft: &draft::Automaton, automaton: &Automaton) {
        let Some(listed) = &draft.alphabet else { return };
        let used: FxHashSet<_> = automaton.edges.iter().filter_map(|edge| edge.action).collect();
        for ident in listed.iter().map(|path| &path.head) {
            if !used.contains(&self.scope.actions[ident.name.as_str()]) {
                let owner = self.scope.family_of(&automaton.name);
                let name = &ident.name;
                let message = format!(
                    "automaton `{owner}` lists the action `{name}` but has no edge on it, \
                     so `{name}` never fires"
                );
                let help = "add such an edge, or take the action off the list";
                self.suspect(Lint::BlockedAction, ident.site, message, help);
            }
        }
    }
}

/// The clocks and parameters that `atoms` bound from below, directly or through other bounds.
fn bounded_below(atoms: &[Atom]) -> FxHashSet<Real> {
    // Each holds a quantity and whether the bound is a lower one.
    let mut known = FxHashSet::default();
    loop {
        let before = known.len();
        for atom in atoms {
            let (at_least, at_most) = atom.bounds(&1.into());
            for (_, positive) in [(at_least, true), (at_most, false)].iter().filter(|end| end.0) {
                // A sum that is at least 0 bounds one part from below if all others are
                // bounded from above.
                let parts = atom.term.weights.iter();
                let parts = parts.map(|(real, weight)| (*real, weight.sign().is_gt() == *positive));
                let mut open =
                    parts.clone().filter(|(real, lower)| !known.contains(&(*real, !lower)));
                match (open.next(), open.next()) {
                    (None, _) => known.extend(parts),
                    (Some(only), None) => known.extend([only]),
                    _ => {}
                }
            }
        }
        if known.len() == before {
            return known.into_iter().filter(|(_, lower)| *lower).map(|(real, _)| real).collect();
        }
    }
}
