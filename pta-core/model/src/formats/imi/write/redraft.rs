//! A draft for a lowered network whose own is gone. Constants stand in it as their values.

use crate::draft::{self, Declaration, Draft, Ident, Item, Range, Statement, Term, Type};
use crate::lower::{Assignment, ConvertError};
use crate::network::{
    ActionKind, Automaton, Conjunction, Edge, Expr, Location, Name, Network, Predicate, Update,
    Var, VarType,
};
use crate::syntax::{Printer, parse_term};

type Drafted<T> = Result<T, ConvertError>;

pub(super) fn redraft(network: &Network) -> Drafted<Draft> {
    let printer = Printer(network);
    let declare = |name, item| Declaration { ident: ident(name), item };
    let mut declarations = Vec::new();
    declarations
        .extend(network.clocks.iter().map(|it| declare(it, Item::Clock(Some(Range::default())))));
    declarations
        .extend(network.params.iter().map(|it| declare(it, Item::Param(Some(Range::default())))));
    for var in &network.vars {
        declarations.push(declare(&var.name, variable(var)?));
    }
    declarations
        .extend(network.actions.iter().map(|it| declare(it, Item::Action(ActionKind::Joint))));
    let goals =
        network.goals.iter().map(|it| Ok((ident(&it.name), predicate(network, &it.predicate)?)));
    Ok(Draft {
        name: ident(&network.name),
        declarations,
        assumptions: network
            .initial
            .iter()
            .map(|it| term(printer.atom(it)))
            .collect::<Drafted<_>>()?,
        automata: network
            .automata
            .iter()
            .map(|it| automaton(network, it))
            .collect::<Drafted<_>>()?,
        goals: goals.collect::<Drafted<_>>()?,
        ..Draft::default()
    })
}

pub(super) fn predicate(network: &Network, predicate: &Predicate) -> Drafted<Term> {
    let text = Printer(network).predicate(predicate);
    // The items of a file's arrays are written as the members of a family are, and read back as that.
    match network.is_imitator && text.contains(['[', '(']) {
        true => {
            crate::formats::imi::read_text(network, "the property", &text, |term| Ok(term.clone()))
                .or_else(|_| term(text))
        }
        false => term(text),
    }
}

fn expr(network: &Network, expr: &Expr) -> Drafted<Term> {
    term(Printer(network).expr(expr))
}

fn term(text: String) -> Drafted<Term> {
    parse_term(&text)
        .map_err(|fault| ConvertError(format!("cannot write `{text}`: {}", fault.message)))
}

pub(super) fn ident(name: &Name) -> Ident {
    Ident { name: name.clone(), ..Ident::default() }
}

fn variable(var: &Var) -> Drafted<Item> {
    let ty = match var.ty {
        VarType::Bool => {
            return Ok(Item::Var(Type::Bool, Some(term((!var.initial.is_zero()).to_string())?)));
        }
        VarType::Bounded { min, max } => Type::Bounded(Range {
            start: Some(term(min.to_string())?),
            end: Some(term(max.to_string())?),
            inclusive: true,
            ..Range::default()
        }),
        VarType::Int | VarType::Enum(..) => Type::Int,
        VarType::Rational => Type::Rational,
        VarType::Binary(_) | VarType::Container(_) => unreachable!("the network is lowered"),
    };
    Ok(Item::Var(ty, Some(term(var.initial.to_string())?)))
}

fn automaton(network: &Network, automaton: &Automaton) -> Drafted<draft::Automaton> {
    let printer = Printer(network);
    let condition = |cases: &[Conjunction]| {
        (cases != [Conjunction::default()]).then(|| term(printer.guard(cases))).transpose()
    };
    let location = |location: &Location| {
        let rates = location.rates.iter();
        let rates = rates
            .map(|(clock, rate)| Ok((ident(&network.clocks[*clock]), term(rate.to_string())?)));
        Ok(draft::Location {
            ident: ident(&location.name),
            urgent: location.urgent,
            accepting: location.accepting,
            invariant: condition(std::slice::from_ref(&location.invariant))?,
            rates: rates.collect::<Drafted<_>>()?,
        })
    };
    let update = |update: &Update| match Assignment::of(update) {
        Assignment::Var(var, value) => {
            Ok(Statement::Assign(ident(&network.vars[var].name), expr(network, value)?))
        }
        Assignment::Clock(clock, value) => {
            Ok(Statement::Assign(ident(&network.clocks[clock]), term(printer.linear(value))?))
        }
    };
    let edge = |edge: &Edge| {
        Ok(draft::Edge {
            from: ident(&automaton.locations[edge.from].name),
            to: ident(&automaton.locations[edge.to].name),
            action: edge.action.map(|action| ident(&network.actions[action])),
            side: edge.side,
            guard: condition(&edge.guard)?,
            updates: edge.updates.iter().map(update).collect::<Drafted<_>>()?,
        })
    };
    Ok(draft::Automaton {
        ident: ident(&automaton.name),
        alphabet: Some(automaton.alphabet.iter().map(|it| ident(&network.actions[*it])).collect()),
        initial: vec![ident(&automaton.locations[automaton.initial].name)],
        locations: automaton.locations.iter().map(location).collect::<Drafted<_>>()?,
        edges: automaton.edges.iter().map(edge).collect::<Drafted<_>>()?,
    })
}
