//! Expressions and constraints in the syntax of IMITATOR 3.

use rustc_hash::FxHashSet;

use super::arithmetic::flatten;
use super::arrays::{Array, Arrays};
use super::reserved::Renamed;
use super::types::{item_of, of_var};
use crate::network::value::Value;
use crate::network::{
    Arithmetic, Atom, Builtin, Comparison, Conjunction, Expr, Layer, Linear, Name, Network, Real,
    Selection, VarId, VarType,
};
use crate::number::Number;

/// Writes the parts of a network that has been made fit for IMITATOR.
pub(super) struct Syntax<'a> {
    pub network: &'a Network,
    /// The integer variables that are declared as rational.
    pub rationals: &'a FxHashSet<VarId>,
    pub arrays: &'a Arrays,
    pub names: &'a Renamed,
    /// Whether the network has only assignments and arithmetic. It is then written without any
    /// call.
    pub is_plain: bool,
    /// The names and the types of the locals in scope, by their slots.
    pub locals: Vec<(Name, VarType)>,
    /// The functions that stand for conditional values, which IMITATOR lacks.
    pub choices: Vec<String>,
}

/// A weight, and the text that it multiplies, if any.
type Summand = (Number, Option<String>);

impl Syntax<'_> {
    pub fn conjunction(&mut self, Conjunction { tests, atoms }: &Conjunction) -> String {
        let mut parts = Vec::new();
        if !tests.is_empty() {
            parts.push(self.test(&Expr::All(tests.clone())));
        }
        parts.extend(atoms.iter().map(|atom| self.atom(atom)));
        if parts.is_empty() { "True".into() } else { parts.join(" & ") }
    }

    /// A constraint, flat and without brackets, with its clocks on the left.
    pub fn atom(&mut self, Atom { term, comparison }: &Atom) -> String {
        let flips = term.weights[0].1.sign().is_lt();
        let mut left = self.summands(term);
        left.iter_mut().filter(|_| flips).for_each(|(weight, _)| *weight = -&*weight);
        let clocks = term.weights.iter().filter(|(real, _)| matches!(real, Real::Clock(_))).count();
        let right = left.split_off(clocks.max(1)).into_iter().map(|(weight, name)| (-weight, name));
        let comparison = if flips { comparison.mirrored() } else { *comparison };
        format!("{} {} {}", sum(left), symbol(comparison), sum(right.collect()))
    }

    pub fn linear(&mut self, term: &Linear) -> String {
        sum(self.summands(term))
    }

    fn summands(&mut self, term: &Linear) -> Vec<Summand> {
        let network = self.network;
        let mut summands: Vec<Summand> = term
            .weights
            .iter()
            .map(|(real, weight)| (weight.clone(), Some(network.real_name(*real).to_string())))
            .collect();
        for (real, weight) in &term.varying {
            let weight = self.value(weight, VarType::Rational);
            summands
                .push((Number::ONE, Some(format!("({weight}) * {}", network.real_name(*real)))));
        }
        match flatten(&term.offset) {
            Some(flat) => {
                let summand = |(var, weight): (Option<VarId>, _)| {
                    (weight, var.map(|var| self.value(&Expr::Var(var), VarType::Rational)))
                };
                summands.extend(flat.into_iter().rev().map(summand));
            }
            None => summands.push((
                Number::ONE,
                Some(format!("({})", self.value(&term.offset, VarType::Rational))),
            )),
        }
        summands
    }

    /// A condition that can stand beside `&`.
    pub fn test(&mut self, expr: &Expr) -> String {
        self.value(expr, VarType::Bool)
    }

    /// An expression where a value of a type is wanted.
    pub fn value(&mut self, expr: &Expr, wanted: VarType) -> String {
        if wanted == VarType::Rational && self.type_of(expr) == Some(VarType::Int) {
            return format!("rational_of_int({})", self.value(expr, VarType::Int));
        }
        match expr {
            Expr::Bool(value) => if *value { "True" } else { "False" }.into(),
            Expr::Number(value) => self.stored(value, wanted),
            Expr::Var(var) => self.var(*var),
            Expr::Local(local) => self.locals[local.slot].0.to_string(),
            Expr::At(automaton, location) => {
                let automaton = &self.network.automata[*automaton];
                format!("loc[{}] = {}", automaton.name, automaton.locations[*location].name)
            }
            Expr::Not(operand) => format!("not({})", self.test(operand)),
            Expr::All(operands) => self.junction(operands, false),
            Expr::Any(operands) => self.junction(operands, true),
            Expr::Compare(comparison, sides) => self.comparison(*comparison, sides),
            Expr::Arithmetic(operator, sides) => self.arithmetic(*operator, sides, wanted),
            Expr::Call(function, arguments) => {
                let arguments = arguments
                    .iter()
                    .zip(&function.params)
                    .map(|(argument, ty)| self.value(argument, of_var(*ty)));
                let arguments = Vec::from_iter(arguments).join(", ");
                format!("{}({arguments})", self.names.of(&function.name.0))
            }
            Expr::Builtin(call, arguments) => self.built_in(call.0, &call.1.0, arguments, wanted),
            Expr::Select(choice) => match self.arrays.picked(choice, Expr::eq) {
                Some((array, indices)) => self.item(array, &indices),
                None => self.choice(expr, wanted),
            },
        }
    }

    /// A value as a variable of a type holds it.
    pub fn stored(&self, value: &Number, ty: VarType) -> String {
        let VarType::Container(container) = ty else {
            return match ty {
                VarType::Bool => if value.is_zero() { "False" } else { "True" }.into(),
                _ => value.to_string(),
            };
        };
        let items = Value::Scalar(value.clone()).into_items();
        let items: Vec<_> =
            items.borrow().iter().flat_map(|item| item.clone().into_number()).collect();
        let items = Vec::from_iter(
            items.iter().map(|item| self.stored(item, container.item().unwrap_or(VarType::Int))),
        )
        .join(", ");
        match container.layer() {
            Layer::Array(_) => format!("[{items}]"),
            Layer::List => format!("list([{items}])"),
            // Neither has a literal with items, so each starts empty.
            Layer::Stack => "stack()".into(),
            Layer::Queue => "queue()".into(),
        }
    }

    pub fn var(&self, var: VarId) -> String {
        match self.arrays.place_of(var) {
            Some((array, indices)) => {
                indices.iter().fold(self.names.of(&array.name).to_owned(), |text, index| {
                    format!("{text}[{index}]")
                })
            }
            None => self.network.vars[var].name.to_string(),
        }
    }

    pub fn item(&mut self, array: &Array, indices: &[Expr]) -> String {
        let name = self.names.of(&array.name).to_owned();
        indices
            .iter()
            .fold(name, |text, index| format!("{text}[{}]", self.value(index, VarType::Int)))
    }

    /// Operands of which the first that is `decisive` gives the value: `true` in a disjunction.
    fn junction(&mut self, operands: &[Expr], decisive: bool) -> String {
        // IMITATOR evaluates all operands, so one that may fail needs a branch, unless it was
        // written for that.
        let needs_branch = |operand: &Expr| {
            !self.is_plain && !self.network.language.has_library && operand.may_fail()
        };
        let shielded = operands.iter().skip(1).position(needs_branch);
        let tests_a_location =
            || operands.iter().any(|operand| operand.has(&|part| matches!(part, Expr::At(..))));
        if let Some(position) = shielded.filter(|_| !tests_a_location()) {
            let join = if decisive { Expr::Any } else { Expr::All };
            let (first, rest) = operands.split_at(position + 1);
            let mut branches = [join(rest.to_vec()), Expr::Bool(decisive)];
            branches.rotate_left(decisive.into());
            return self
                .test(&Expr::Select(Selection::branching(join(first.to_vec()), branches).into()));
        }
        let texts: Vec<_> = operands.iter().map(|operand| self.test(operand)).collect();
        match decisive {
            _ if texts.is_empty() => self.test(&Expr::Bool(!decisive)),
            true => format!("({})", texts.join(" | ")),
            false => texts.join(" & "),
        }
    }

    fn comparison(&mut self, comparison: Comparison, mut sides: &[Expr; 2]) -> String {
        // Containers are compared through their order, which IMITATOR does by itself.
        if let Expr::Builtin(call, compared) = &sides[0]
            && let (Builtin::Order(_), Ok(compared)) = (call.0, compared[..].try_into())
        {
            sides = compared;
        }
        let ty = self.common_type(sides).unwrap_or(VarType::Int);
        let [left, right] = sides.each_ref().map(|side| match side {
            Expr::At(..) | Expr::Not(_) | Expr::All(_) | Expr::Compare(..) => {
                format!("({})", self.test(side))
            }
            _ => self.value(side, ty),
        });
        format!("{left} {} {right}", symbol(comparison))
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        [left, right]: &[Expr; 2],
        wanted: VarType,
    ) -> String {
        let is_sum = matches!(operator, Arithmetic::Add | Arithmetic::Sub);
        let ty = match operator {
            Arithmetic::Div => VarType::Rational,
            Arithmetic::Quotient | Arithmetic::Remainder => VarType::Int,
            Arithmetic::Add | Arithmetic::Sub | Arithmetic::Mul => wanted,
        };
        if operator == Arithmetic::Remainder && !self.is_plain {
            return format!("mod({}, {})", self.value(left, ty), self.value(right, ty));
        }
        let mut side = |side: &Expr, is_left: bool| {
            let is_loose = match side {
                Expr::Number(value) => value.sign().is_lt() || !(value.is_integer() || is_sum),
                Expr::Arithmetic(Arithmetic::Add | Arithmetic::Sub | Arithmetic::Remainder, _) => {
                    !(is_sum && is_left)
                }
                Expr::Arithmetic(..) => !is_sum && !is_left,
                _ => false,
            };
            if is_loose { format!("({})", self.value(side, ty)) } else { self.value(side, ty) }
        };
        let (left, right) = (side(left, true), side(right, false));
        match operator {
            Arithmetic::Remainder => format!("{left} - {left} / {right} * {right}"),
            _ => format!("{left} {} {right}", operator.symbol()),
        }
    }

    fn built_in(
        &mut self,
        builtin: Builtin,
        name: &str,
        arguments: &[Expr],
        wanted: VarType,
    ) -> String {
        // The container comes last where an item comes first, and else first.
        let has_item_first = matches!(builtin, Builtin::Push | Builtin::Cons | Builtin::Contains);
        let container = arguments
            .get(usize::from(has_item_first))
            .and_then(|container| self.type_of(container));
        let gives_its_like = matches!(
            builtin,
            Builtin::Copy | Builtin::Reverse | Builtin::Tail | Builtin::Append | Builtin::Cons
        );
        let container =
            if gives_its_like && !wanted.is_scalar() { Some(wanted) } else { container };
        let mut texts = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let ty = match (builtin, position) {
                (Builtin::New, _) => item_of(Some(wanted)).or(self.common_type(arguments)),
                (Builtin::Power, 0) => Some(wanted),
                (
                    Builtin::Item
                    | Builtin::Set
                    | Builtin::SetLocal
                    | Builtin::Power
                    | Builtin::WholePower,
                    1,
                ) => None,
                (Builtin::Set | Builtin::SetLocal, 2) => item_of(container),
                (_, 0) if has_item_first => item_of(container).or(self.type_of(argument)),
                _ => container,
            };
            let is_stored = builtin == Builtin::Open && argument.as_number().is_some();
            texts.push(if is_stored {
                self.names.of(name).to_owned()
            } else {
                self.value(argument, ty.unwrap_or(VarType::Int))
            });
        }
        match (builtin, container) {
            (Builtin::Open, _) => texts.concat(),
            (Builtin::New, _) if !matches!(name, "stack" | "queue") => {
                format!("[{}]", texts.join(", "))
            }
            (Builtin::Item, _) => format!("{}[{}]", texts[0], texts[1]),
            (Builtin::Set | Builtin::SetLocal, _) => {
                format!("{}[{}] := {}", texts[0], texts[1], texts[2])
            }
            (Builtin::Length, Some(VarType::Container(container))) => {
                let kind = match container.layer() {
                    Layer::Array(_) => "array",
                    Layer::List => "list",
                    Layer::Stack => "stack",
                    Layer::Queue => "queue",
                };
                format!("{kind}_length({})", texts[0])
            }
            _ => format!("{name}({})", texts.join(", ")),
        }
    }
}

fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Eq => "=",
        Comparison::Ne => "<>",
        other => other.symbol(),
    }
}

fn sum(mut summands: Vec<Summand>) -> String {
    summands.retain(|(weight, _)| !weight.is_zero());
    summands.sort_by_key(|(weight, _)| weight.sign().is_lt());
    let mut text = String::new();
    for (weight, name) in summands {
        text += match (text.is_empty(), weight.sign().is_lt()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match (weight.abs(), name) {
            (size, None) => size.to_string(),
            (size, Some(name)) if size == Number::ONE => name,
            (size, Some(name)) => format!("{size}*{name}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}
