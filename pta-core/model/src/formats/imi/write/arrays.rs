//! The families of variables and of constants that IMITATOR can have as arrays.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::types::{of_constant, of_var};
use crate::network::{
    Arithmetic, Expr, Family, Name, Namespace, Network, Part, Selection, VarId, VarType,
    combinations,
};

/// A family in which every combination of indices is a member, and all members have one type.
pub(super) struct Array {
    /// Its name in the network.
    pub name: Name,
    pub ranges: Vec<RangeInclusive<i64>>,
    /// The type of its items.
    pub ty: VarType,
    /// The variables or the values, the last index running fastest.
    pub items: Vec<Expr>,
}

#[derive(Default)]
pub(super) struct Arrays {
    pub all: Vec<Array>,
    /// For the name of each member, the position of its array and its indices from 0.
    members: FxHashMap<Name, (usize, Vec<i64>)>,
    /// The names that the variables had before any was renamed.
    vars: FxHashMap<VarId, Name>,
}

impl Array {
    pub fn is_constant(&self) -> bool {
        !matches!(self.items[0], Expr::Var(_))
    }
}

impl Arrays {
    pub fn of(network: &Network) -> Arrays {
        let vars =
            network.vars.entries().map(|(id, var)| (&var.name, (Expr::Var(id), of_var(var.ty))));
        let constants = network
            .constants
            .iter()
            .map(|constant| (&constant.name, (constant.value.clone(), of_constant(constant))));
        let items: FxHashMap<_, _> = vars.chain(constants).collect();
        let of_queue = |queue: &crate::network::Queue| Family {
            namespace: Namespace::Value,
            name: queue.name.clone(),
            members: (0..queue.slots.len() as i64).map(|slot| vec![slot]).collect(),
        };
        let families =
            network.families.iter().filter(|family| family.namespace == Namespace::Value).cloned();

        let mut arrays = Arrays::default();
        for family in families.chain(network.queues.iter().map(of_queue)) {
            let names: Vec<_> = family
                .members
                .iter()
                .map(|indices| network.language.member_names.of(&family.name, indices))
                .collect();
            let own: Option<Vec<_>> = names.iter().map(|name| items.get(name)).collect();
            let (Some(own), Some(ranges)) = (own, family.ranges()) else { continue };
            let is_var = |item: &Expr| matches!(item, Expr::Var(_));
            let widened = |ty: VarType, (item, other): &&(Expr, VarType)| match is_var(item) {
                both if both != is_var(&own[0].0) => None,
                true => (ty == *other).then_some(ty),
                false => ty.joined(*other),
            };
            let Some(ty) = own
                .iter()
                .try_fold(own[0].1, widened)
                .filter(|_| !items.contains_key(&family.name))
            else {
                continue;
            };
            for (name, indices) in names.into_iter().zip(&family.members) {
                let from_zero = indices
                    .iter()
                    .zip(&ranges)
                    .map(|(index, range)| index - range.start())
                    .collect();
                arrays.members.insert(name, (arrays.all.len(), from_zero));
            }
            let items = own.into_iter().map(|(item, _)| item.clone()).collect();
            arrays.all.push(Array { name: family.name, ranges, ty, items });
        }
        let members = network.vars.entries().filter(|(_, var)| arrays.has_member(&var.name));
        arrays.vars = members.map(|(id, var)| (id, var.name.clone())).collect();
        arrays
    }

    pub fn has_member(&self, name: &Name) -> bool {
        self.members.contains_key(name)
    }

    /// The array of a variable, and its indices there.
    pub fn place_of(&self, var: VarId) -> Option<(&Array, &[i64])> {
        let (position, indices) = &self.members[self.vars.get(&var)?];
        Some((&self.all[*position], indices))
    }

    /// The array and the indices from 0, if each option of a selection `is_item` at its indices.
    pub fn picked<T>(
        &self,
        choice: &Selection<T>,
        is_item: impl Fn(&T, &Expr) -> bool,
    ) -> Option<(&Array, Vec<Expr>)> {
        let picking = choice.picking.0.as_ref()?;
        let array = self.all.iter().find(|array| {
            array.name == picking.name && array.ranges.len() == picking.parts.len()
        })?;
        let mut chosen = choice.indices.iter();
        let (mut ranges, mut indices) = (Vec::new(), Vec::new());
        for (part, all) in picking.parts.iter().zip(&array.ranges) {
            let (range, index) = match part {
                Part::Index(index) => (*index..=*index, Expr::Number((index - all.start()).into())),
                Part::Chosen => chosen.next().map(|index| {
                    (index.first..=index.last, from_zero(&index.value, *all.start()))
                })?,
                Part::Inner(_) => return None,
            };
            ranges.push(range);
            indices.push(index);
        }
        let item = |values: Vec<i64>| {
            let step = |position: i64, (value, range): (&i64, &RangeInclusive<i64>)| {
                range
                    .contains(value)
                    .then(|| position * (range.end() - range.start() + 1) + value - range.start())
            };
            array.items.get(values.iter().zip(&array.ranges).try_fold(0, step)? as usize)
        };
        let fits = |(option, values)| item(values).is_some_and(|item| is_item(option, item));
        choice.options.iter().zip(combinations(&ranges)).all(fits).then_some((array, indices))
    }
}

fn from_zero(index: &Expr, first: i64) -> Expr {
    if first == 0 {
        return index.clone();
    }
    Expr::Arithmetic(Arithmetic::Sub, [index.clone(), Expr::Number(first.into())].into())
}
