//! A whole network as a draft.
//!
//! A family stays one if it is an array of variables or queues, or if the state picks among its
//! members. Its members must be alike, since one declaration serves them all. Any other name stands
//! for itself.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Fractions, number};
use super::{Redraft, plain};
use crate::draft::{
    self, Declaration, Dimension, Draft, Goal, Ident, Item, Range, Term, TermKind, Type,
};
use crate::network::{
    Atom, Automaton, Conjunction, Constant, Expr, Family, Location, Name, Namespace, Network,
    Predicate, Real, Update, VarType,
};
use crate::number::Number;

impl<'a> Redraft<'a> {
    /// The draft of a network, and what turns further conditions into terms of that draft. `asked`
    /// are those conditions.
    pub fn of_network(network: &'a Network, asked: &[&Predicate]) -> (Draft, Redraft<'a>) {
        let mut redraft = Redraft::for_messages(network);
        let items = redraft.items();
        let picked = picked_families(network, asked);
        let by_name: FxHashMap<_, _> = items.iter().map(|(name, item)| (name, item)).collect();
        let mut families = FxHashMap::default();
        let mut members = FxHashMap::default();
        for family in network.families.iter().filter(|family| family.namespace == Namespace::Value)
        {
            let names = family
                .members
                .iter()
                .map(|indices| network.language.member_names.of(&family.name, indices));
            let Some(own) =
                names.clone().map(|name| by_name.get(&name).copied()).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let is_wanted =
                picked.contains(&family.name) || matches!(own[0], Item::Var(..) | Item::Queue(..));
            if let Some(declaration) = declare_family(family, &own)
                .filter(|_| is_wanted && !by_name.contains_key(&family.name))
            {
                families.insert(&family.name, declaration);
                members
                    .extend(names.zip(family.members.iter().map(|indices| (family, &indices[..]))));
            }
        }

        let mut declarations = Vec::new();
        for (name, item) in &items {
            match members.get(name) {
                Some((family, _)) => declarations.extend(families.remove(&family.name)),
                None if matches!(item, Item::Const(..)) => {}
                None => {
                    declarations.push(Declaration::new(Ident::unplaced(name.clone()), item.clone()))
                }
            }
        }
        redraft.members = Some(members);
        (redraft.draft(declarations), redraft)
    }

    /// What each name that may be in a family is declared as.
    fn items(&self) -> Vec<(Name, Item)> {
        let network = self.network;
        let mut items = Vec::new();
        for Constant { name, ty, value } in &network.constants {
            let value = match (value, ty) {
                (Expr::Number(value), Some(ty)) => self.stored(value, *ty),
                _ => self.expr(value),
            };
            items.push((name.clone(), Item::Const(ty.map(|ty| self.ty(ty)), value)));
        }
        for (clock, name) in network.clocks.entries() {
            let starts_at_zero =
                network.initial.contains(&Atom::fixing(Real::Clock(clock), &Number::ZERO));
            items.push((name.clone(), Item::Clock((!starts_at_zero).then(Range::default))));
        }
        for (param, name) in network.params.entries() {
            let setting = network.settings.iter().rfind(|(own, _)| *own == param);
            let setting = setting.map(|(_, value)| number(value, Fractions::Plain));
            items.push((name.clone(), Item::Param(Some(Range::default()), setting)));
        }
        let slots: FxHashSet<_> = network.queues.iter().flat_map(|queue| &queue.slots).collect();
        for (id, var) in network.vars.entries().filter(|(id, _)| !slots.contains(id)) {
            items.push(match network.queues.iter().find(|queue| queue.length == id) {
                Some(queue) => {
                    let items = self.declared_type(network.vars[queue.slots[0]].ty);
                    (queue.name.clone(), Item::Queue(items, (queue.slots.len() as i64).into()))
                }
                None => (
                    var.name.clone(),
                    Item::Var(self.declared_type(var.ty), Some(self.stored(&var.initial, var.ty))),
                ),
            });
        }
        items
    }

    fn declared_type(&self, ty: VarType) -> Type {
        match ty {
            VarType::Bounded { min, max } => Type::Bounded(Range::closed(min.into(), max.into())),
            _ => self.ty(ty),
        }
    }

    fn draft(&mut self, mut declarations: Vec<Declaration>) -> Draft {
        let network = self.network;
        let mut declare = |name: &Name, item| {
            declarations.push(Declaration::new(Ident::unplaced(name.clone()), item))
        };
        for declared in &network.enums {
            declare(
                &declared.name,
                Item::Enum(declared.variants.iter().cloned().map(Ident::unplaced).collect()),
            );
        }
        for (action, name) in network.actions.entries() {
            declare(name, Item::Action(network.action_kinds[action]));
        }
        for function in &network.functions {
            if self.method(function).is_none() {
                declare(&function.name.0, Item::Function(self.function(function).into()));
            }
        }
        let is_a_start_at_zero = |atom: &Atom| match atom.term.weights[..] {
            [(real @ Real::Clock(_), _)] => *atom == Atom::fixing(real, &Number::ZERO),
            _ => false,
        };
        let goal = |goal: &crate::network::Goal| Goal {
            ident: Ident::unplaced(goal.name.clone()),
            shape: Default::default(),
            condition: self.predicate(&goal.predicate),
        };
        Draft {
            name: Ident::unplaced(network.name.clone()),
            unit: network.unit,
            declarations,
            assumptions: network
                .initial
                .iter()
                .filter(|atom| !is_a_start_at_zero(atom))
                .map(|atom| self.atom(atom))
                .collect(),
            goals: network.goals.iter().map(goal).collect(),
            automata: network.automata.iter().map(|automaton| self.automaton(automaton)).collect(),
            ..Draft::default()
        }
    }

    fn automaton(&mut self, automaton: &Automaton) -> draft::Automaton {
        let Automaton { name, alphabet, locations, initial, edges } = automaton;
        draft::Automaton {
            ident: Ident::unplaced(name.clone()),
            alphabet: Some(
                alphabet.iter().map(|action| plain(&self.network.actions[*action])).collect(),
            ),
            initial: vec![plain(&locations[*initial].name)],
            locations: locations.iter().map(|location| self.location(location)).collect(),
            edges: edges.iter().map(|edge| self.edge(automaton, edge)).collect(),
            ..draft::Automaton::default()
        }
    }

    fn location(&self, location: &Location) -> draft::Location {
        let Location { name, urgent, accepting, invariant, rates, site: _ } = location;
        let rate = |(clock, rate): &(_, Number)| {
            (self.path(&self.network.clocks[*clock]), number(rate, Fractions::Plain))
        };
        draft::Location {
            ident: Ident::unplaced(name.clone()),
            shape: Default::default(),
            urgent: *urgent,
            accepting: *accepting,
            invariant: (*invariant != Conjunction::default())
                .then(|| self.guard(std::slice::from_ref(invariant))),
            rates: rates.iter().map(rate).collect(),
        }
    }
}

/// The names of the families among whose members the state picks.
fn picked_families(network: &Network, asked: &[&Predicate]) -> FxHashSet<Name> {
    fn in_block(block: &[Update], picked: &mut FxHashSet<Name>) {
        for update in block {
            if let Update::Select(choice) = update {
                picked.extend(choice.picking.0.iter().map(|picking| picking.name.clone()));
            }
            update.expressions().into_iter().for_each(|expr| in_expr(expr, picked));
            update.blocks().iter().for_each(|inner| in_block(inner, picked));
        }
    }
    fn in_expr(expr: &Expr, picked: &mut FxHashSet<Name>) {
        if let Expr::Select(choice) = expr {
            picked.extend(choice.picking.0.iter().map(|picking| picking.name.clone()));
        }
        expr.parts().for_each(|part| in_expr(part, picked));
    }
    let mut picked = FxHashSet::default();
    let predicates = network.goals.iter().map(|goal| &goal.predicate).chain(asked.iter().copied());
    let leaves: Vec<_> = predicates.map(Predicate::leaves).collect();
    network
        .conditions()
        .chain(&leaves)
        .flat_map(Conjunction::expressions)
        .for_each(|expr| in_expr(expr, &mut picked));
    let bodies = network.functions.iter().map(|function| &function.body);
    network
        .edges()
        .map(|edge| &edge.updates)
        .chain(bodies)
        .for_each(|block| in_block(block, &mut picked));
    picked
}

/// One declaration for the `members` of a family, if they differ at most in their values.
fn declare_family(family: &Family, members: &[&Item]) -> Option<Declaration> {
    let ranges = family.ranges().filter(|ranges| ranges.iter().all(|range| *range.start() >= 0))?;
    let mut items: Vec<_> = members.iter().copied().cloned().collect();
    let mut values = Vec::new();
    for value in items.iter_mut().filter_map(value_of) {
        values.push(std::mem::replace(value, TermKind::Faulty.into()));
    }
    items.dedup();
    let [mut item] = <[Item; 1]>::try_from(items).ok()?;
    if let Some(value) = value_of(&mut item) {
        *value = listed(&values, &ranges);
    }
    let dimension = |range: &RangeInclusive<i64>| match *range.start() {
        0 => Dimension::Range(None, Range::below((range.end() + 1).into())),
        start => Dimension::Range(None, Range::closed(start.into(), (*range.end()).into())),
    };
    let shape = ranges.iter().map(dimension).collect();
    Some(Declaration { ident: Ident::unplaced(family.name.clone()), shape, owner: None, item })
}

fn value_of(item: &mut Item) -> Option<&mut Term> {
    match item {
        Item::Const(_, value) => Some(value),
        Item::Param(_, value) | Item::Var(_, value) => value.as_mut(),
        Item::Clock(_) | Item::Action(_) | Item::Enum(_) | Item::Queue(..) | Item::Function(_) => {
            None
        }
    }
}

/// The values of the members as nested lists, or as one value where they are the same.
fn listed(values: &[Term], ranges: &[RangeInclusive<i64>]) -> Term {
    if values.iter().all(|value| *value == values[0]) {
        return values[0].clone();
    }
    let rows = values.chunks(values.len() / ranges[0].clone().count());
    TermKind::List(rows.map(|row| listed(row, &ranges[1..])).collect()).into()
}
