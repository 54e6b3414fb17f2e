//! Numeric terms: their types, and their linear form.

use super::indexed::is_picked;
use super::library::Glance;
use super::scope::{Reads, Symbol};
use super::sum::{Sort, Sum, combined};
use super::{Checker, MAX_DEPTH, MAX_DIAGNOSTICS};
use crate::draft::{Diagnostic, DiagnosticKind, Lint, Site, Term, TermKind, allowance};
use crate::network::{
    Arithmetic, Builtin, EvalError, Expr, Label, Linear, Local, Selection, VarType,
};
use crate::number::Number;

/// What surrounds a numeric term.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub reads: Reads,
    /// The sort of the numbers around a division. Among integers, `7 / 2` is 3.
    pub numbers: Sort,
}

impl Context {
    /// For a term that takes no type from its place.
    pub fn alone(reads: Reads) -> Context {
        Context { reads, numbers: Sort::Literal }
    }

    /// For a term that is never rounded for the sake of its place.
    pub fn exact(reads: Reads) -> Context {
        Context { reads, numbers: Sort::Fraction }
    }
}

impl Checker<'_> {
    /// The context for `terms` that are compared with each other or given to something of sort
    /// `wanted`.
    pub(super) fn context(&self, terms: &[Term], wanted: Sort, reads: Reads) -> Context {
        if !terms.iter().any(|term| self.divides(term, self.depth)) {
            return Context::alone(reads);
        }
        let sorts = terms.iter().map(|term| self.innermost_sort(term));
        Context { reads, numbers: sorts.fold(wanted.innermost(), Sort::max) }
    }

    /// Whether a term has a division whose type may depend on what surrounds the term.
    fn divides(&self, term: &Term, depth: usize) -> bool {
        let inside = |operand| self.divides(operand, depth + 1);
        match &term.kind {
            _ if depth >= MAX_DEPTH => false,
            TermKind::Neg(operand) => inside(operand),
            TermKind::Chain(first, rest) => {
                inside(first)
                    || rest
                        .iter()
                        .any(|(sign, operand)| *sign == Arithmetic::Div || inside(operand))
            }
            TermKind::If(parts) => parts[1..].iter().any(inside),
            TermKind::Call(call) => {
                self.is_built_in(&call.callee) && call.arguments.iter().any(inside)
            }
            _ => false,
        }
    }

    /// The sort of a number, or of the numbers in a container.
    fn innermost_sort(&self, term: &Term) -> Sort {
        match self.glance_at_built_in(term) {
            Some(Glance { adapts: true, .. }) => Sort::Literal,
            _ => self.sort(term, self.depth).innermost(),
        }
    }

    pub(super) fn sort(&self, term: &Term, depth: usize) -> Sort {
        match &term.kind {
            TermKind::Number(value) => Sort::of_literal(value),
            _ if let Some(name) = term.as_name() => {
                self.scope.symbol(name).map_or(Sort::Literal, |symbol| self.sort_of_symbol(symbol))
            }
            TermKind::Duration(amount, unit) => self
                .scope
                .unit
                .map_or(Sort::Literal, |own| Sort::of_literal(&own.count(amount, *unit))),
            TermKind::Given(site) => {
                self.given_value(*site).map_or(Sort::Literal, Sort::of_literal)
            }
            _ if is_picked(term) => self.sort(&self.first_member(term), depth),
            TermKind::Call(call) if self.is_built_in(&call.callee) => {
                match self.glance_at_built_in(term) {
                    Some(Glance { ty: VarType::Int, adapts: true }) | None => Sort::Literal,
                    Some(Glance { ty, .. }) => Sort::of_type(ty),
                }
            }
            TermKind::Call(call) => self.result_type(call).map_or(Sort::Literal, Sort::of_type),
            TermKind::If(parts) if depth < MAX_DEPTH => {
                self.sort(&parts[1], depth + 1).max(self.sort(&parts[2], depth + 1))
            }
            TermKind::Neg(operand) if depth < MAX_DEPTH => self.sort(operand, depth + 1),
            TermKind::Chain(first, rest) if depth < MAX_DEPTH => {
                let sorts = rest.iter().map(|(_, operand)| self.sort(operand, depth + 1));
                sorts.fold(self.sort(first, depth + 1), Sort::max)
            }
            _ => Sort::Literal,
        }
    }

    /// The value from Rust for a site, once the program has given it.
    fn given_value(&self, site: Site) -> Option<&Number> {
        self.given?.iter().find(|(own, _)| *own == site).map(|(_, value)| value)
    }

    pub(super) fn sort_of_symbol(&self, symbol: Symbol) -> Sort {
        match symbol {
            Symbol::Real(_) => Sort::Fraction,
            Symbol::Var(_, ty) | Symbol::Local(_, ty) => Sort::of_type(ty),
            Symbol::Constant(at) => Sort::of_constant(&self.scope.constants[at]),
            _ => Sort::Literal,
        }
    }

    /// A number.
    pub(super) fn numeric(&mut self, term: &Term, context: Context) -> Option<Sum> {
        let sum = self.scalar(term, context)?;
        if !matches!(sum.sort, Sort::Opaque(_)) {
            return Some(sum);
        }
        let message = format!("expected a number, found {}", self.described(sum.sort));
        self.fail(
            DiagnosticKind::Type,
            term.site,
            message,
            "such values can be assigned and compared, but have no arithmetic",
        )
    }

    fn described(&self, sort: Sort) -> String {
        match sort {
            Sort::Opaque(VarType::Enum(id, _)) => {
                format!("a value of `{}`", self.scope.enums[id].name)
            }
            Sort::Opaque(ty) => format!("a value of the type `{ty}`"),
            Sort::Literal | Sort::Integer | Sort::Fraction => "a number".into(),
        }
    }

    /// Any value but a Boolean.
    pub(super) fn scalar(&mut self, term: &Term, context: Context) -> Option<Sum> {
        match &term.kind {
            TermKind::Number(value) => Some(Sum::constant(value.clone(), Sort::of_literal(value))),
            _ if let Some(name) = term.as_name() => {
                self.named_number(name, term.site, context.reads)
            }
            TermKind::Duration(amount, unit) => {
                let Some(own) = self.scope.unit else {
                    let help =
                        format!("say what 1 means in the model, as in `unit {};`", unit.name());
                    return self.fail(
                        DiagnosticKind::Type,
                        term.site,
                        "this is a duration, but the model has no `unit`",
                        help,
                    );
                };
                let value = own.count(amount, *unit);
                Some(Sum::constant(value.clone(), Sort::of_literal(&value)))
            }
            TermKind::Given(site) => match (self.given_value(*site), context.reads) {
                (_, Reads::Constants(what)) => self.not_before_the_run(what, term.site),
                (Some(value), _) => Some(Sum::constant(value.clone(), Sort::of_literal(value))),
                (None, _) => Some(self.unknown_number()),
            },
            _ if is_picked(term) && self.is_boolean(term) != Some(true) => {
                let (choice, options) =
                    self.picked(term, context.reads, |this, member| this.scalar(member, context))?;
                self.selected_sum(choice, options, term.site)
            }
            TermKind::Call(call) if self.is_boolean(term) != Some(true) => {
                let (value, ty) = self.call_for_value(call, term.site, context)?;
                let sort = if ty == VarType::Int {
                    self.sort(term, self.depth)
                } else {
                    Sort::of_type(ty)
                };
                Some(match value {
                    Expr::Number(value) => {
                        Sum::constant(value.clone(), sort.max(Sort::of_literal(&value)))
                    }
                    call => Sum::discrete(call.clone(), call.depth(), sort),
                })
            }
            TermKind::If(parts) if self.is_boolean(term) != Some(true) => {
                let (choice, options) = self
                    .branches(parts, context.reads, |this, branch| this.scalar(branch, context))?;
                self.selected_sum(choice, options, term.site)
            }
            TermKind::Neg(operand) => self.nested(term.site, |this| {
                let mut sum = this.numeric(operand, context)?;
                sum.negate();
                Some(sum)
            }),
            TermKind::Chain(first, rest) => {
                self.nested(term.site, |this| this.chain(first, rest, term.site, context))
            }
            _ => {
                self.formula(term, context.reads)?;
                let help = "arithmetic, `<`, `<=`, `>=` and `>` take numbers on both sides, \
                            and a number can be given only a number";
                self.fail(
                    DiagnosticKind::Type,
                    term.site,
                    "expected a number, found a condition",
                    help,
                )
            }
        }
    }

    fn selected_sum(
        &mut self,
        choice: Option<Selection<()>>,
        mut options: Vec<Sum>,
        site: Site,
    ) -> Option<Sum> {
        let Some(choice) = choice else { return options.pop() };
        self.same_kind(options.iter().map(|option| option.sort), site)?;
        self.expand(
            options.len() * options.iter().filter(|option| !option.is_discrete()).count(),
            site,
        )?;
        Some(Sum::selected(&choice, options))
    }

    /// Fails unless the sorts are all numbers, or all of one other type.
    pub(super) fn same_kind(
        &mut self,
        sorts: impl IntoIterator<Item = Sort>,
        site: Site,
    ) -> Option<()> {
        let mut sorts = sorts.into_iter();
        let first = sorts.next()?;
        let Some(other) = sorts.find(|sort| sort.ty().joined(first.ty()).is_none()) else {
            return Some(());
        };
        let help = if [first, other].iter().any(|option| matches!(option.ty(), VarType::Enum(..))) {
            "a value of an enum is written `Enum::Variant`, and goes only with its like"
        } else {
            "the types must be the same, with their lengths"
        };
        let message =
            format!("expected {}, found {}", self.described(first), self.described(other));
        self.fail(DiagnosticKind::Type, site, message, help)
    }

    fn named_number(&mut self, name: &str, site: Site, reads: Reads) -> Option<Sum> {
        let symbol = self.read(name, site, reads)?;
        if let Symbol::Constant(at) = symbol {
            let excess =
                self.scope.constants[at].value.as_number().map_or(0, allowance::excess_parts);
            self.spend(excess, allowance::PART, site)?;
        }
        let opened = |stored, ty| {
            Sum::discrete(Expr::builtin(Builtin::Open, name, [stored]), 1, Sort::Opaque(ty))
        };
        match symbol {
            Symbol::Real(real) => {
                let mut sum = Sum::constant(Number::ZERO, Sort::Fraction);
                sum.weights = vec![(real, Number::ONE)];
                return Some(sum);
            }
            Symbol::Var(var, ty @ VarType::Container(_)) => {
                return Some(opened(Expr::Var(var), ty));
            }
            Symbol::Constant(at)
                if let Some(ty @ VarType::Container(_)) = self.scope.constants[at].ty =>
            {
                return Some(opened(self.scope.constants[at].value.clone(), ty));
            }
            Symbol::Var(var, ty) if ty != VarType::Bool => {
                return Some(Sum::discrete(Expr::Var(var), 0, Sort::of_type(ty)));
            }
            Symbol::Local(slot, ty) if ty != VarType::Bool => {
                let local = Expr::Local(Local { slot, name: Label(name.into()) });
                return Some(Sum::discrete(local, 0, Sort::of_type(ty)));
            }
            Symbol::Unknown => return Some(self.unknown_number()),
            Symbol::Function(_) | Symbol::Enum(_) | Symbol::Queue(_) => {
                return self.no_value(name, symbol, site);
            }
            Symbol::Constant(at) => {
                let constant = &self.scope.constants[at];
                if let Expr::Number(value) = &constant.value {
                    return Some(Sum::constant(value.clone(), Sort::of_constant(constant)));
                }
            }
            _ => {}
        }
        let message = format!("expected a number, but the {} `{name}` is a Boolean", symbol.noun());
        let help = "a Boolean is a condition by itself; to count, use an integer";
        self.fail(DiagnosticKind::Type, site, message, help)
    }

    fn chain(
        &mut self,
        first: &Term,
        rest: &[(Arithmetic, Term)],
        site: Site,
        context: Context,
    ) -> Option<Sum> {
        let mut total = self.numeric(first, context);
        for (operator, operand) in rest {
            let right = self.numeric(operand, context);
            let sites = [first.site.to(operand.site), operand.site];
            total = total.zip(right).and_then(|(left, right)| match operator {
                Arithmetic::Add | Arithmetic::Sub => self.add(left, *operator, right, sites[0]),
                _ => self.multiply([left, right], *operator, sites, context),
            });
        }
        let mut total = total?;
        self.computed(total.merge_weights(), site)?;
        Some(total)
    }

    fn add(&mut self, mut left: Sum, sign: Arithmetic, mut right: Sum, site: Site) -> Option<Sum> {
        if sign == Arithmetic::Sub {
            right.negate();
        }
        self.computed(left.add(right), site)?;
        Some(left)
    }

    pub(super) fn difference(&mut self, left: Sum, right: Sum, site: Site) -> Option<Linear> {
        let mut difference = self.add(left, Arithmetic::Sub, right, site)?;
        self.computed(difference.merge_weights(), site)?;
        Some(difference.into_linear())
    }

    /// A product, a quotient or a remainder.
    fn multiply(
        &mut self,
        [mut left, mut right]: [Sum; 2],
        operator: Arithmetic,
        [site, right_site]: [Site; 2],
        context: Context,
    ) -> Option<Sum> {
        self.computed(left.merge_weights(), site)?;
        let mut sort = left.sort.max(right.sort);
        let rounds =
            sort == Sort::Integer || (sort == Sort::Literal && context.numbers == Sort::Integer);
        let operator = match operator {
            Arithmetic::Div if rounds => Arithmetic::Quotient,
            Arithmetic::Quotient | Arithmetic::Remainder if sort == Sort::Fraction => {
                let message = "a division with remainder needs integers on both sides";
                let help = "clocks, parameters and fractions can only be divided exactly, with `/`";
                return self.fail(DiagnosticKind::Type, site, message, help);
            }
            other => other,
        };
        if operator != Arithmetic::Mul && right.as_constant().is_some_and(Number::is_zero) {
            return self.divided_by_zero(right_site);
        }
        if operator == Arithmetic::Quotient && sort == Sort::Literal {
            self.doubt_rounding(&left, &right, site);
        }
        if operator == Arithmetic::Mul && left.is_discrete() && !right.is_discrete() {
            std::mem::swap(&mut left, &mut right);
        }
        if !right.is_discrete() {
            return self.not_linear(operator, site);
        }
        let (mut weights, mut varying) =
            (std::mem::take(&mut left.weights), std::mem::take(&mut left.varying));
        let constants = left.as_constant().cloned().zip(right.as_constant().cloned());
        let has_no_offset = left.as_constant().is_some_and(Number::is_zero)
            && !(weights.is_empty() && varying.is_empty());
        let ((left, left_depth), (right, right_depth)) = (left.finish(), right.finish());
        let depth = left_depth.max(right_depth) + 1;
        if let Some(factor) = right.offset.as_number() {
            for (_, weight) in &mut weights {
                *weight = self.computed(operator.apply(weight, factor), site)?;
            }
            weights.retain(|(_, weight)| !weight.is_zero());
        } else if !(weights.is_empty() && varying.is_empty()) {
            if self.is_unknown(&right.offset) {
                return self.not_before_the_run("the coefficient of a clock or a parameter", site);
            }
            varying.extend(weights.drain(..).map(|(real, weight)| (real, Expr::Number(weight))));
        }
        for (_, weight) in &mut varying {
            self.expand(weight.size() * right.offset.size(), site)?;
            *weight = combined(operator, weight, &right.offset);
            if weight.depth() > MAX_DEPTH {
                return self.too_deep(site);
            }
        }
        let mut result = match constants {
            _ if has_no_offset => Sum::constant(Number::ZERO, sort),
            Some((left, right)) => {
                let value = self.computed(operator.apply(&left, &right), site)?;
                sort = sort.max(Sort::of_literal(&value));
                Sum::constant(value, sort)
            }
            None => {
                if depth > MAX_DEPTH {
                    return self.too_deep(site);
                }
                let sides = Box::new([left.offset, right.offset]);
                Sum::discrete(Expr::Arithmetic(operator, sides), depth, sort)
            }
        };
        (result.weights, result.varying) = (weights, varying);
        Some(result)
    }

    /// Two plain numbers whose quotient is rounded only because an integer stands beside them.
    fn doubt_rounding(&mut self, left: &Sum, right: &Sum, site: Site) {
        let Some((left, right)) = left.as_constant().zip(right.as_constant()) else { return };
        let exact = left / right;
        if !exact.is_integer() && self.warnings.len() < MAX_DIAGNOSTICS {
            let message =
                format!("beside an `int`, {left}/{right} is rounded to {}", exact.trunc());
            let help = "IMITATOR refuses this; write the integer, or make the other side rational";
            let warning =
                Diagnostic::new(DiagnosticKind::Warning(Lint::RoundedDivision), site, message);
            self.warnings.push(warning.with_help(help));
        }
    }

    pub(super) fn divided_by_zero<T>(&mut self, divisor: Site) -> Option<T> {
        self.fail(
            DiagnosticKind::DivisionByZero,
            divisor,
            "division by zero",
            "this divisor is 0; change it",
        )
    }

    fn not_linear(&mut self, operator: Arithmetic, site: Site) -> Option<Sum> {
        let (message, help) = if operator == Arithmetic::Mul {
            (
                "this product is not linear",
                "multiply a clock or a parameter only by constants and variables",
            )
        } else {
            let help =
                "where a clock or a parameter takes part, divide only by constants and variables";
            ("this division is not linear", help)
        };
        self.fail(DiagnosticKind::NotLinear, site, message, help)
    }

    pub(super) fn computed<T>(&mut self, result: Result<T, EvalError>, site: Site) -> Option<T> {
        let (error, kind, help) = match result {
            Ok(value) => return Some(value),
            Err(error @ EvalError::TooLarge) => {
                (error, DiagnosticKind::Limit, "use smaller numbers")
            }
            Err(error @ EvalError::DivisionByZero) => {
                (error, DiagnosticKind::DivisionByZero, "change the divisor")
            }
            Err(error @ (EvalError::OutOfBounds(_) | EvalError::Endless(_))) => {
                (error, DiagnosticKind::OutOfRange, "keep it within that")
            }
        };
        self.fail(kind, site, error.to_string(), help)
    }

    /// A number that is never rounded for the sake of its surroundings.
    pub(super) fn exact(&mut self, term: &Term, reads: Reads) -> Option<Sum> {
        self.numeric(term, Context::exact(reads))
    }

    /// The value of a constant term. `what` names it, as in "a rate".
    pub(super) fn constant_number(&mut self, term: &Term, what: &'static str) -> Option<Number> {
        self.exact(term, Reads::Constants(what))?.as_constant().cloned()
    }

    /// A constant number that the program may give; `Some(None)` until it has.
    pub(super) fn given_number(
        &mut self,
        term: &Term,
        what: &'static str,
    ) -> Option<Option<Number>> {
        Some(self.exact(term, Reads::Given(what))?.as_constant().cloned())
    }

    /// A term that is given to something of type `ty`, which `owner` names.
    pub(super) fn value_for(
        &mut self,
        (owner, ty): (&str, VarType),
        term: &Term,
        reads: Reads,
    ) -> Option<Expr> {
        if ty == VarType::Bool {
            return self.test(term, reads);
        }
        let wanted = Sort::of_type(ty);
        let sum = self.scalar(term, self.context(std::slice::from_ref(term), wanted, reads))?;
        self.same_kind([wanted, sum.sort], term.site)?;
        let is_wider = match wanted {
            Sort::Opaque(ty) => ty.joined(sum.sort.ty()) != Some(ty),
            _ => sum.sort > wanted && !sum.as_constant().is_some_and(Number::is_integer),
        };
        if is_wider && !ty.is_scalar() {
            let message =
                format!("`{owner}` is of the type `{ty}`, but an item here is a fraction");
            let help = format!("use only integers here, or let `{owner}` hold rationals");
            return self.fail(DiagnosticKind::Type, term.site, message, help);
        }
        if is_wider {
            let message = format!("`{owner}` is an integer, but this is a fraction");
            let help = format!("use only integers here, or declare `{owner}` as rational");
            return self.fail(DiagnosticKind::Type, term.site, message, help);
        }
        Some(sum.into_linear().offset)
    }
}
