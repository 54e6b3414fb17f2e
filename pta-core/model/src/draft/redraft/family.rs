//! Selections that can be written as a member of a family.
//!
//! A selection remembers the path that was written, but arithmetic may have changed its options
//! since. So the path is used only where the options are seen to be its members.

use rustc_hash::FxHashMap;

use super::Redraft;
use super::expr::{Fractions, chain, negated, number};
use crate::draft::{Callee, Path, Term};
use crate::network::{Arithmetic, Constant, Expr, Name, Selection, VarType, own_name};
use crate::number::Number;

impl<'a> Redraft<'a> {
    /// The path of a selection, and the name of the member for each option.
    pub(super) fn members_of<T>(&self, choice: &Selection<T>) -> Option<(Path, Vec<Name>)> {
        let picking = choice.picking.0.as_ref()?;
        let member =
            |indices: &Vec<i64>| picking.member(self.network.language.member_names, indices);
        let members: Vec<_> = choice.combinations().iter().map(member).collect();
        let chosen = choice.indices.iter().map(|index| self.expr(&index.value)).collect();
        Some((self.picking_path(picking, &members, chosen)?, members))
    }

    /// A selection as a variable, a location, a method of a queue, or a multiple of a constant.
    pub(super) fn picked(&self, choice: &Selection<Expr>, fractions: Fractions) -> Option<Term> {
        let (path, members) = self.members_of(choice)?;
        let mut pairs = choice.options.iter().zip(&members);
        if let Expr::Call(function, arguments) = &choice.options[0] {
            let (_, method) = self.method(function)?;
            let is_that_call = |(option, member): (&Expr, &Name)| {
                matches!(option, Expr::Call(function, own) if own == arguments
                    && self.method(function).is_some_and(|(queue, own)| queue.name == *member && own == method))
            };
            return pairs
                .all(is_that_call)
                .then(|| self.call(Callee::Method(path, method), function, arguments));
        }
        if pairs.all(|(option, member)| self.name_of(option).as_ref() == Some(member)) {
            return Some(path.into());
        }
        let factor = factor_of(&choice.options, &self.constants(&members)?)?;
        let multiple = if factor.abs() == Number::ONE {
            path.into()
        } else {
            chain(number(&factor.abs(), fractions), Arithmetic::Mul, path.into())
        };
        Some(if factor.sign().is_lt() { negated(multiple) } else { multiple })
    }

    /// The type of a family of constants that has one, if a selection is written as one of those.
    pub(super) fn type_of_table(&self, choice: &Selection<Expr>) -> Option<VarType> {
        choice.options[0].as_number()?;
        let table = self.constants(&self.members_of(choice)?.1)?;
        factor_of(&choice.options, &table).filter(Number::is_integer)?;
        table[0].ty
    }

    fn name_of(&self, expr: &Expr) -> Option<Name> {
        match expr {
            Expr::Var(var) => Some(self.network.vars[*var].name.clone()),
            Expr::At(automaton, location) => {
                let automaton = &self.network.automata[*automaton];
                Some(own_name(&automaton.name, &automaton.locations[*location].name))
            }
            _ => None,
        }
    }

    fn constants(&self, names: &[Name]) -> Option<Vec<&'a Constant>> {
        let known: FxHashMap<_, _> =
            self.network.constants.iter().map(|constant| (&constant.name, constant)).collect();
        names.iter().map(|name| known.get(name).copied()).collect()
    }
}

/// The number by which each option is a multiple of its constant.
fn factor_of(options: &[Expr], table: &[&Constant]) -> Option<Number> {
    let pairs = || options.iter().zip(table.iter().map(|constant| &constant.value));
    if pairs().all(|(option, value)| option == value) {
        return Some(Number::ONE);
    }
    let numbers: Vec<_> = pairs()
        .map(|(option, value)| option.as_number().zip(value.as_number()))
        .collect::<Option<_>>()?;
    let (option, value) = numbers.iter().find(|(_, value)| !value.is_zero())?;
    let factor = *option / *value;
    numbers.iter().all(|(option, value)| **option == *value * &factor).then_some(factor)
}
