//! The part that an edge has in its action, and whether it has a partner.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::draft::{self, DiagnosticKind, Draft, Ident};
use crate::network::{ActionId, ActionKind, Conjunction, Side};

impl Checker<'_> {
    /// Fails unless an edge sends or receives just if its action is of such a kind.
    pub(super) fn side(&mut self, action: ActionId, ident: &Ident, side: Side) -> Option<()> {
        let kind = self.scope.action_kinds[action];
        let name = &ident.name;
        let (message, help) = match (kind, side) {
            (ActionKind::Joint, Side::Sends | Side::Receives) => (
                format!("`{name}` is an action, which nobody sends or receives"),
                format!(
                    "leave out the `{}`, or declare it as a `channel` or a `broadcast`",
                    side.mark()
                ),
            ),
            (ActionKind::Broadcast | ActionKind::Channel, Side::Equal) => (
                format!("`{name}` is a {}, so an edge must send or receive", kind.keyword()),
                format!("write `{name}!` to send, or `{name}?` to receive"),
            ),
            _ => return Some(()),
        };
        self.fail(DiagnosticKind::Synchronisation, ident.site, message, help)
    }

    /// Who receives a broadcast must follow from the discrete state alone.
    pub(super) fn receiver(
        &mut self,
        action: ActionId,
        edge: &draft::Edge,
        guard: &[Conjunction],
    ) -> Option<()> {
        let listens =
            edge.side == Side::Receives && self.scope.action_kinds[action] == ActionKind::Broadcast;
        let Some(written) = edge
            .guard
            .as_ref()
            .filter(|_| listens && guard.iter().any(|case| !case.atoms.is_empty()))
        else {
            return Some(());
        };
        let message =
            "the guard of an edge that receives a broadcast cannot have a clock or a parameter";
        let help = "receive into an urgent location, and test the clock on the edges that leave it";
        self.fail(DiagnosticKind::Synchronisation, written.site, message, help)
    }

    /// Reports each channel that can never fire for want of one side. A broadcast needs no
    /// listener.
    pub(super) fn partners(&mut self, draft: &Draft) {
        if self.failed || self.scope.action_kinds.iter().all(|kind| *kind == ActionKind::Joint) {
            return;
        }
        // For each action and side, the first and the last automaton that has it.
        let mut users = FxHashMap::<(&str, Side), [usize; 2]>::default();
        let edges = draft
            .automata
            .iter()
            .enumerate()
            .flat_map(|(at, automaton)| automaton.edges.iter().map(move |edge| (at, edge)));
        let edges =
            edges.filter_map(|(at, edge)| Some((at, &edge.action.as_ref()?.head, edge.side)));
        for (at, action, side) in edges.clone() {
            users.entry((&action.name, side)).or_insert([at, at])[1] = at;
        }
        // Some members of a family may lack a partner, as at the ends of a line.
        let mut is_met = FxHashMap::<_, (&Ident, Side, bool)>::default();
        for (at, action, side) in edges.filter(|(.., side)| *side != Side::Equal) {
            let kind = self.scope.action_kinds[self.scope.actions[action.name.as_str()]];
            let other = if side == Side::Sends { Side::Receives } else { Side::Sends };
            is_met.entry(action.site).or_insert((action, side, false)).2 |= (kind, side)
                == (ActionKind::Broadcast, Side::Sends)
                || users.get(&(action.name.as_str(), other)).is_some_and(|ends| *ends != [at, at]);
        }
        for (Ident { name, site }, side, _) in is_met.into_values().filter(|(.., is_met)| !is_met) {
            let (verb, mark) = if side == Side::Sends { ("receives", '?') } else { ("sends", '!') };
            let message = format!("no other automaton {verb} `{name}`, so this edge never fires");
            let help = format!("give another automaton an edge `on {name}{mark}`");
            self.fail::<()>(DiagnosticKind::Synchronisation, *site, message, help);
        }
    }
}
