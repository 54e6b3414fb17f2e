//! Terms, with no more brackets than they need.

use num_bigint::BigInt;

use super::{Style, escaped, joined};
use crate::draft::{
    Binder, Call, Callee, Loop, Operator, Path, Quantifier, Range, Step, Term, TermKind,
};
use crate::network::{Arithmetic, Namespace};
use crate::number::{Int, Number};

/// How tightly a text holds together; an operand that is too loose gets brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Any,
    All,
    Comparison,
    Sum,
    Product,
    Unary,
}

impl Style<'_> {
    pub fn term(self, term: &Term) -> String {
        self.operand(term, Precedence::Any)
    }

    /// A term after `if`, where a minus sign would be read as a subtraction from a variable of that
    /// name.
    pub(super) fn condition(self, condition: &Term) -> String {
        let text = self.term(condition);
        if text.starts_with(['-', '[', '{']) { format!("({text})") } else { text }
    }

    pub(super) fn operand(self, term: &Term, needed: Precedence) -> String {
        let each = |parts: &[Term], binding, separator| {
            joined(parts.iter().map(|part| self.operand(part, binding)), separator)
        };
        let tight = |text| (text, Precedence::Unary);
        let (text, binding) = match &term.kind {
            TermKind::Number(value) => tight(decimal(value)),
            TermKind::Duration(amount, unit) => tight(decimal(amount) + unit.name()),
            TermKind::Bool(value) => tight(value.to_string()),
            TermKind::Path(path) => tight(self.path(path)),
            TermKind::At(paths) => {
                tight(format!("{}::{}", self.path(&paths[0]), self.unescaped_path(&paths[1])))
            }
            TermKind::Accepting => tight("accepting".into()),
            TermKind::Neg(inner) => tight(format!("-{}", self.operand(inner, Precedence::Unary))),
            TermKind::Not(inner) => tight(format!("!{}", self.operand(inner, Precedence::Unary))),
            TermKind::All(parts) if parts.is_empty() => tight("true".into()),
            TermKind::Any(parts) if parts.is_empty() => tight("false".into()),
            TermKind::All(parts) => (each(parts, Precedence::All, " && "), Precedence::All),
            TermKind::Any(parts) => (each(parts, Precedence::Any, " || "), Precedence::Any),
            TermKind::Compare(comparison, sides) => (
                each(&**sides, Precedence::Sum, &format!(" {} ", comparison.symbol())),
                Precedence::Comparison,
            ),
            TermKind::Chain(first, rest) => self.chain(first, rest),
            TermKind::Call(call) => tight(self.call(call)),
            TermKind::If(parts) => {
                let [then, otherwise] = [&parts[1], &parts[2]].map(|branch| self.term(branch));
                tight(format!(
                    "if {} {{ {then} }} else {{ {otherwise} }}",
                    self.condition(&parts[0])
                ))
            }
            TermKind::Quantified(quantifier, parts) => {
                let word = match quantifier {
                    Quantifier::All => "all",
                    Quantifier::Any => "any",
                    Quantifier::Sum => "sum",
                };
                tight(format!("{word}({}: {})", self.loop_head(&parts.0), self.term(&parts.1)))
            }
            TermKind::List(items) => tight(format!("[{}]", self.list(items))),
            TermKind::Given(_) | TermKind::Faulty => tight("{…}".into()),
        };
        if binding < needed { format!("({text})") } else { text }
    }

    pub(super) fn list(self, terms: &[Term]) -> String {
        joined(terms.iter().map(|term| self.term(term)), ", ")
    }

    /// A chain without operators counts as a sum.
    fn chain(self, first: &Term, rest: &[(Arithmetic, Term)]) -> (String, Precedence) {
        let is_sum = |operator| matches!(operator, Arithmetic::Add | Arithmetic::Sub);
        let starts_as_sum = rest.first().is_none_or(|(operator, _)| is_sum(*operator));
        let mut binding = if starts_as_sum { Precedence::Sum } else { Precedence::Product };
        let mut text = self.operand(first, binding);
        let mut is_a_weight = matches!(first.kind, TermKind::Number(_));
        for (operator, operand) in rest {
            if binding == Precedence::Sum && !is_sum(*operator) {
                text = format!("({text})");
            }
            binding = if is_sum(*operator) { Precedence::Sum } else { Precedence::Product };
            let needed = if is_sum(*operator) { Precedence::Product } else { Precedence::Unary };
            is_a_weight = is_a_weight && self.continues_a_weight(*operator, operand);
            let space = if is_a_weight { "" } else { " " };
            text +=
                &format!("{space}{}{space}{}", operator.symbol(), self.operand(operand, needed));
        }
        (text, binding)
    }

    /// Whether an operation after a number is written without spaces, as both are in `1/2*p`.
    fn continues_a_weight(self, operator: Arithmetic, operand: &Term) -> bool {
        match (self, operator, &operand.kind) {
            (_, Arithmetic::Div, TermKind::Number(_)) => true,
            (Style::Compact(network), Arithmetic::Mul, TermKind::Path(path)) => {
                let name = &path.head.name;
                let family = network
                    .families
                    .iter()
                    .find(|family| family.namespace == Namespace::Value && family.name == *name);
                let name = family.map_or(name.clone(), |family| {
                    network.language.member_names.of(name, &family.members[0])
                });
                network.clocks.contains(&name) || network.params.contains(&name)
            }
            _ => false,
        }
    }

    fn call(self, Call { callee, arguments }: &Call) -> String {
        let item = |array, index| format!("{}[{}]", self.term(array), self.term(index));
        match (callee, &arguments[..]) {
            (Callee::Operator(Operator::Array), _) => format!("[{}]", self.list(arguments)),
            (Callee::Operator(Operator::Item), [array, index]) => item(array, index),
            (Callee::Operator(Operator::Set), [array, index, value]) => {
                format!("{} = {}", item(array, index), self.term(value))
            }
            (Callee::Method(queue, method), _) => {
                format!("{}.{}({})", self.path(queue), method.name, self.list(arguments))
            }
            (Callee::Function(_) | Callee::Operator(_), _) => {
                format!("{}({})", callee.name(), self.list(arguments))
            }
        }
    }

    /// A path in a term.
    pub(super) fn path(self, path: &Path) -> String {
        self.with_steps(escaped(&path.head.name), path)
    }

    /// A path where no truth value can stand.
    pub(super) fn unescaped_path(self, path: &Path) -> String {
        self.with_steps(path.head.name.to_string(), path)
    }

    fn with_steps(self, head: String, path: &Path) -> String {
        path.steps.iter().fold(head, |text, step| match step {
            Step::Index(index) | Step::Chosen(index, _) => format!("{text}[{}]", self.term(index)),
            Step::Inner(inner) => format!("{text}::{}", inner.name),
        })
    }

    pub(super) fn range(self, range: &Range) -> String {
        let [start, end] = [&range.start, &range.end].map(|end| {
            end.as_ref().map(|end| self.operand(end, Precedence::Sum)).unwrap_or_default()
        });
        format!("{start}..{}{end}", if range.inclusive && !end.is_empty() { "=" } else { "" })
    }

    /// `i in 0..N, j in 0..N if i != j`
    pub(super) fn loop_head(self, Loop { binders, filter }: &Loop) -> String {
        let binder =
            |Binder { ident, range }: &Binder| format!("{} in {}", ident.name, self.range(range));
        let filter = filter.iter().map(|filter| format!(" if {}", self.condition(filter)));
        joined(binders.iter().map(binder), ", ") + &joined(filter, "")
    }
}

/// A literal. It must be written as a decimal, since among integers `5/2` is 2.
fn decimal(value: &Number) -> String {
    if value.is_integer() {
        return value.to_string();
    }
    let places = value.denom().bits() as usize;
    let scale = Int::from(BigInt::from(10).pow(places as u32));
    let digits = (value.abs() * Number::from(scale)).trunc().to_string();
    let digits = format!("{}{digits}", "0".repeat((places + 1).saturating_sub(digits.len())));
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if value.sign().is_lt() { "-" } else { "" };
    format!("{sign}{whole}.{}", fraction.trim_end_matches('0'))
}
