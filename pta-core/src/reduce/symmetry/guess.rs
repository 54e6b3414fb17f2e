//! Reads two automata side by side for the names in which they differ. Nothing here needs to be
//! right: a wrong guess fails its verification.

use super::swap::Swap;
use crate::network::{
    AutomatonId, Conjunction, Effects, Expr, Linear, Network, Real, VarId, Write,
};

pub(super) fn swap(network: &Network, first: AutomatonId, second: AutomatonId) -> Option<Swap> {
    let (a, b) = (&network.automata[first], &network.automata[second]);
    let (locations, edges) =
        (side_by_side(&a.locations, &b.locations)?, side_by_side(&a.edges, &b.edges)?);
    let mut swap = Swap::default();
    swap.automata.pair(&first, &second)?;
    for (a, b) in locations {
        conditions(&mut swap, &a.invariant, &b.invariant)?;
        side_by_side(&a.rates, &b.rates)?
            .try_for_each(|((a, _), (b, _))| swap.clocks.pair(a, b))?;
    }
    for (a, b) in edges {
        side_by_side(a.action.as_slice(), b.action.as_slice())?
            .try_for_each(|(a, b)| swap.actions.pair(a, b))?;
        side_by_side(&a.guard, &b.guard)?.try_for_each(|(a, b)| conditions(&mut swap, a, b))?;
        let [a, b] = [a, b].map(|edge| Effects::of(&edge.updates));
        side_by_side(&a.steering, &b.steering)
            .into_iter()
            .flatten()
            .try_for_each(|(a, b)| tests(&mut swap, a, b))?;
        for writes in side_by_side(&a.writes, &b.writes)? {
            match writes {
                // What both write may yet be picked by an index whose values are exchanged.
                (Write::Clock(a, _), Write::Clock(b, _)) if a == b => {}
                (Write::Clock(a, _), Write::Clock(b, _)) => swap.clocks.pair(a, b)?,
                (Write::Var(a, own), Write::Var(b, other)) => {
                    (a == b || swap.vars.pair(a, b).is_some()).then_some(())?;
                    identities(&mut swap, [*a, *b], own, other)?;
                }
                // The arguments of the change have been paired.
                (Write::InPlace(_), Write::InPlace(_)) => {}
                (Write::Clock(..) | Write::Var(..) | Write::InPlace(_), _) => return None,
            }
        }
    }
    // Only a shared variable can hold a value that stands for an automaton.
    swap.values.keys().all(|var| swap.vars.of(var) == *var).then_some(swap)
}

fn side_by_side<'a, T>(a: &'a [T], b: &'a [T]) -> Option<impl Iterator<Item = (&'a T, &'a T)>> {
    (a.len() == b.len()).then(|| a.iter().zip(b))
}

fn conditions(swap: &mut Swap, a: &Conjunction, b: &Conjunction) -> Option<()> {
    side_by_side(&a.tests, &b.tests)?.try_for_each(|(a, b)| tests(swap, a, b))?;
    side_by_side(&a.atoms, &b.atoms)?.try_for_each(|(a, b)| terms(swap, &a.term, &b.term))
}

fn terms(swap: &mut Swap, a: &Linear, b: &Linear) -> Option<()> {
    match (&a.weights[..], &b.weights[..]) {
        _ if a.offset.as_number() != b.offset.as_number() => None,
        ([(Real::Clock(a), _), own @ ..], [(Real::Clock(b), _), other @ ..]) if own == other => {
            swap.clocks.pair(a, b)
        }
        _ => Some(()),
    }
}

fn tests(swap: &mut Swap, a: &Expr, b: &Expr) -> Option<()> {
    if let ([Expr::Var(a), own], [Expr::Var(b), other]) = (a.operands(), b.operands()) {
        identities(swap, [*a, *b], own, other)?;
    }
    if let (Expr::Var(a), Expr::Var(b)) = (a, b)
        && a != b
    {
        swap.vars.pair(a, b)?;
    }
    a.operands().iter().zip(b.operands()).try_for_each(|(a, b)| tests(swap, a, b))
}

/// Two numbers that one variable is given or compared with.
fn identities(swap: &mut Swap, [a, b]: [VarId; 2], own: &Expr, other: &Expr) -> Option<()> {
    match (own.as_number(), other.as_number()) {
        (Some(own), Some(other)) if a == b && own != other => {
            swap.values.entry(a).or_default().pair(own, other)
        }
        _ => Some(()),
    }
}
