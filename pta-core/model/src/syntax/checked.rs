//! The parts of a network as text that reads back with the same meaning.

use super::print::{Style, escaped};
use crate::draft::Term;
use crate::draft::redraft::Redraft;
use crate::network::value::Value;
use crate::network::{
    Atom, AutomatonId, Conjunction, Discrete, EdgeId, Expr, Linear, LocationId, Network, Predicate,
    Update, VarId, VarType,
};
use crate::number::Number;

/// Writes the parts of a network in the syntax of the language.
#[derive(Clone, Copy)]
pub struct Printer<'a>(pub &'a Network);

impl<'a> Printer<'a> {
    fn term(self, part: impl FnOnce(&mut Redraft<'a>) -> Term) -> String {
        Style::Compact(self.0).term(&part(&mut Redraft::for_messages(self.0)))
    }

    /// A test or a value.
    pub fn expr(self, expr: &Expr) -> String {
        self.term(|redraft| redraft.expr(expr))
    }

    /// A target.
    pub fn predicate(self, predicate: &Predicate) -> String {
        self.term(|redraft| redraft.predicate(predicate))
    }

    /// `Automaton::Location`.
    pub fn location(self, automaton: AutomatonId, location: LocationId) -> String {
        let automaton = &self.0.automata[automaton];
        format!("{}::{}", escaped(&automaton.name), automaton.locations[location].name)
    }

    /// A sum such as `2*p + n - 1`.
    pub fn linear(self, term: &Linear) -> String {
        self.term(|redraft| redraft.linear(term))
    }

    /// A constraint, with its clocks on the left: `x - y <= p + 1`.
    pub fn atom(self, atom: &Atom) -> String {
        self.term(|redraft| redraft.atom(atom))
    }

    /// An invariant or one case of a guard; `true` if it asks nothing.
    pub fn conjunction(self, case: &Conjunction) -> String {
        self.guard(std::slice::from_ref(case))
    }

    /// The cases of a guard; `false` if it has none.
    pub fn guard(self, cases: &[Conjunction]) -> String {
        self.term(|redraft| redraft.guard(cases))
    }

    /// The statements of an edge, each without a semicolon.
    pub fn updates(self, updates: &[Update]) -> Vec<String> {
        let block = Redraft::for_messages(self.0).block(updates);
        block.iter().map(|statement| Style::Compact(self.0).statement(statement)).collect()
    }

    /// An edge as it stands in its automaton, without a closing semicolon.
    pub fn edge(self, automaton: AutomatonId, edge: EdgeId) -> String {
        let automaton = &self.0.automata[automaton];
        Style::Compact(self.0)
            .edge(&Redraft::for_messages(self.0).edge(automaton, &automaton.edges[edge]))
    }

    /// A value as its type spells it.
    pub fn value(self, value: &Number, ty: VarType) -> String {
        match (ty, value.to_i64()) {
            (VarType::Bool, _) => (!value.is_zero()).to_string(),
            (VarType::Enum(id, _), Some(position)) => {
                self.0.enums[id].variants[position as usize].to_string()
            }
            (VarType::Binary(bits), _) => {
                format!("0b{:0>1$b}", &*value.numer().to_big(), usize::from(bits))
            }
            (VarType::Container(container), _) => {
                let items = Value::Scalar(value.clone()).into_items();
                let ty = container.item().unwrap_or(VarType::Int);
                let numbers: Vec<_> =
                    items.borrow().iter().flat_map(|item| item.clone().into_number()).collect();
                format!(
                    "[{}]",
                    Vec::from_iter(numbers.iter().map(|item| self.value(item, ty))).join(", ")
                )
            }
            _ => value.to_string(),
        }
    }

    /// Each variable and each whole queue, with its value.
    pub fn data(self, state: &Discrete) -> Vec<(String, String)> {
        let shown = |var: &VarId| self.value(&state.values[*var], self.0.vars[*var].ty);
        let mut data = Vec::new();
        let mut ids = self.0.vars.ids();
        while let Some(var) = ids.next() {
            data.push(match self.0.queues.iter().find(|queue| queue.length == var) {
                Some(queue) => {
                    ids.nth(queue.slots.len() - 1);
                    let items =
                        queue.slots.iter().take(state.values[var].to_i64().unwrap_or(0) as usize);
                    (
                        queue.name.to_string(),
                        format!("[{}]", Vec::from_iter(items.map(shown)).join(", ")),
                    )
                }
                None => (self.0.vars[var].name.to_string(), shown(&var)),
            });
        }
        data
    }
}
