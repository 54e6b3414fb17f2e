//! Names and terms in the syntax of `pta!`.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::draft::visit::{blocks, statements};
use crate::draft::{Draft, Item, Statement, Term, TermKind, operator};
use crate::formats::imi::write::names::{respell, unicode};
use crate::network::{Arithmetic, Name};
use crate::number::Number;
use crate::syntax::Precedence;

type Renames = FxHashMap<Name, Name>;

/// Knows the names that had to change.
pub(super) struct Speller {
    values: Renames,
    actions: Renames,
    automata: Renames,
    locations: FxHashMap<Name, Renames>,
}

impl Speller {
    pub(super) fn new(draft: &mut Draft, notes: &mut Vec<String>) -> Speller {
        let mut locals = BTreeSet::new();
        let mut note = |statement: &mut Statement| match statement {
            Statement::Let(binding, _) => _ = locals.insert(binding.ident.name.clone()),
            Statement::For(head, _) => _ = locals.insert(head.0.name.clone()),
            _ => {}
        };
        blocks(draft).for_each(|block| statements(block, &mut note));
        for declaration in &draft.declarations {
            if let Item::Function(function) = &declaration.item {
                locals.extend(function.params.iter().map(|(ident, _)| ident.name.clone()));
            }
        }
        // A local that hides another name is spelt as that is.
        draft
            .declarations
            .iter()
            .filter(|it| !it.item.is_action())
            .for_each(|it| _ = locals.remove(&it.ident.name));
        let draft = &*draft;
        let mut renames = |names: Vec<&Name>, also_reserved: &[&str]| -> Renames {
            let is_reserved = |name: &str| {
                ["_", "crate", "self", "Self", "super", "true", "false"].contains(&name)
                    || also_reserved.contains(&name)
            };
            let new = respell(&names, unicode, is_reserved, notes);
            names.into_iter().cloned().zip(new).filter(|(old, new)| old != new).collect()
        };
        let declared = |actions: bool| {
            let wanted = draft.declarations.iter().filter(move |it| it.item.is_action() == actions);
            wanted.map(|it| &it.ident.name)
        };
        let goals = draft.goals.iter().map(|(goal, _)| &goal.name);
        let automata = draft.automata.iter().map(|it| &it.ident.name);
        Speller {
            values: renames(declared(false).chain(goals).chain(&locals).collect(), &["accepting"]),
            actions: renames(declared(true).collect(), &[]),
            automata: renames(automata.collect(), &["Param", "Goal", "Valuation"]),
            locations: (draft.automata.iter())
                .map(|automaton| {
                    let names = automaton.locations.iter().map(|it| &it.ident.name);
                    (automaton.ident.name.clone(), renames(names.collect(), &[]))
                })
                .collect(),
        }
    }

    pub(super) fn value<'a>(&'a self, name: &'a Name) -> &'a str {
        self.values.get(name).unwrap_or(name)
    }

    pub(super) fn action<'a>(&'a self, name: &'a Name) -> &'a str {
        self.actions.get(name).unwrap_or(name)
    }

    pub(super) fn automaton_name<'a>(&'a self, name: &'a Name) -> &'a str {
        self.automata.get(name).unwrap_or(name)
    }

    pub(super) fn location<'a>(&'a self, owner: &Name, name: &'a Name) -> &'a str {
        self.locations[owner].get(name).unwrap_or(name)
    }

    pub(super) fn term(&self, term: &Term) -> String {
        self.operand(term, Precedence::Any)
    }

    fn operand(&self, term: &Term, needed: Precedence) -> String {
        let each = |parts: &[Term], binding, separator: &str| {
            parts.iter().map(|part| self.operand(part, binding)).collect::<Vec<_>>().join(separator)
        };
        let (text, binding) = match &term.kind {
            TermKind::Number(value) => (decimal(value), Precedence::Unary),
            TermKind::Bool(value) => (value.to_string(), Precedence::Unary),
            TermKind::Name(name) => (self.value(name).to_owned(), Precedence::Unary),
            TermKind::At(place) => {
                let [owner, location] = [&place[0].name, &place[1].name];
                let (automaton, location) =
                    (self.automaton_name(owner), self.location(owner, location));
                (format!("{automaton}::{location}"), Precedence::Unary)
            }
            TermKind::Accepting => ("accepting".into(), Precedence::Unary),
            TermKind::Neg(inner) => {
                (format!("-{}", self.operand(inner, Precedence::Unary)), Precedence::Unary)
            }
            TermKind::Not(inner) => {
                (format!("!{}", self.operand(inner, Precedence::Unary)), Precedence::Unary)
            }
            TermKind::All(parts) => (each(parts, Precedence::All, " && "), Precedence::All),
            TermKind::Any(parts) => (each(parts, Precedence::Any, " || "), Precedence::Any),
            TermKind::Compare(comparison, sides) => {
                let separator = format!(" {} ", comparison.symbol());
                (each(&**sides, Precedence::Sum, &separator), Precedence::Comparison)
            }
            TermKind::Chain(first, rest) => self.chain(first, rest),
            TermKind::Call(call) => match (&*call.0, &call.1[..]) {
                (operator::ITEM, [array, index]) => (self.item(array, index), Precedence::Unary),
                (_, arguments) => (
                    format!("{}({})", self.value(&call.0), each(arguments, Precedence::Any, ", ")),
                    Precedence::Unary,
                ),
            },
            TermKind::Duration(..)
            | TermKind::Given(_)
            | TermKind::Indexed(..)
            | TermKind::If(_)
            | TermKind::Faulty => unreachable!("neither a file nor a lowered network has one"),
        };
        if binding < needed { format!("({text})") } else { text }
    }

    fn chain(&self, first: &Term, rest: &[(Arithmetic, Term)]) -> (String, Precedence) {
        let is_sum = |operator| matches!(operator, Arithmetic::Add | Arithmetic::Sub);
        let starts_as_sum = rest.first().is_some_and(|(operator, _)| is_sum(*operator));
        let mut binding = if starts_as_sum { Precedence::Sum } else { Precedence::Product };
        let mut text = self.operand(first, binding);
        for (operator, operand) in rest {
            if binding == Precedence::Sum && !is_sum(*operator) {
                text = format!("({text})");
            }
            let needed;
            (binding, needed) = match is_sum(*operator) {
                true => (Precedence::Sum, Precedence::Product),
                false => (Precedence::Product, Precedence::Unary),
            };
            text += &format!(" {} {}", operator.symbol(), self.operand(operand, needed));
        }
        (text, binding)
    }
}

/// A literal, which was written as a decimal and must stay one: among integers, `5/2` is 2.
fn decimal(value: &Number) -> String {
    if value.is_integer() {
        return value.to_string();
    }
    let places = value.denom().bits() as usize;
    let scale = num_bigint::BigInt::from(10).pow(places as u32);
    let digits = (value.abs() * Number::from(crate::number::Int::from(scale))).trunc().to_string();
    let digits = format!("{}{digits}", "0".repeat((places + 1).saturating_sub(digits.len())));
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if value.sign().is_lt() { "-" } else { "" };
    format!("{sign}{whole}.{}", fraction.trim_end_matches('0'))
}
