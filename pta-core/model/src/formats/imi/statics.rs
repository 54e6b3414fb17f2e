//! The numbers that IMITATOR computes before it looks at types, and so in fractions.

use crate::check::Constants;
use crate::draft::message::Remark;
use crate::draft::visit::replace_names;
use crate::draft::{Declaration, Draft, Item, Term, TermKind};
use crate::network::Arithmetic;

/// The constants of a model.
#[derive(Default)]
pub(super) struct Statics(pub Constants);

impl Statics {
    pub fn of(declarations: &[Declaration]) -> Statics {
        let mut constants = Constants::default();
        for Declaration { ident, item } in declarations {
            if let Item::Const(ty, value) = item {
                constants.define(ident, ty.as_ref(), value);
            }
        }
        Statics(constants)
    }

    /// Puts plain numbers, which divide exactly, in the place of `int` constants.
    fn make_exact(&self, term: &mut Term) {
        replace_names(term, &|name| self.0.integer(name).cloned().map(TermKind::Number));
    }

    /// The value of a term that must be an integer. `what` names it.
    pub fn whole(&self, term: &Term, what: &'static str) -> Result<i64, Box<Remark>> {
        let mut exact = term.clone();
        self.make_exact(&mut exact);
        let fault = |text| Remark::error(term.site, text);
        let value = self.0.exact(&exact, what).map_err(|_| {
            fault(format!("{what} must be known before the model runs"))
                .help("use numbers, constants, and the names of `forall` and of a template, with `+ - * /`")
        })?;
        Ok(value.to_i64().ok_or_else(|| {
            fault(format!("{what} must be an integer of 64 bits, but this is {value}"))
        })?)
    }
}

/// A rate `k/2` is not rounded, even if `k` is an `int`.
pub(super) fn make_rates_exact(Draft { declarations, automata, .. }: &mut Draft) {
    let locations = automata.iter_mut().flat_map(|automaton| &mut automaton.locations);
    let rates = locations.flat_map(|location| &mut location.rates).map(|(_, rate)| rate);
    let mut quotients = rates.filter(|rate| divides(rate)).peekable();
    if quotients.peek().is_none() {
        return;
    }
    let statics = Statics::of(declarations);
    quotients.for_each(|rate| statics.make_exact(rate));
}

fn divides(term: &Term) -> bool {
    match &term.kind {
        TermKind::Neg(operand) => divides(operand),
        TermKind::Chain(first, rest) => {
            divides(first) || rest.iter().any(|(op, it)| *op == Arithmetic::Div || divides(it))
        }
        _ => false,
    }
}
