//! Calls of IMITATOR's built-in functions, and its operators on containers.

use super::Checker;
use super::numeric::Context;
use super::scope::{Reads, Symbol};
use super::sum::Sort;
use crate::draft::{Call, Callee, DiagnosticKind, Operator, Site, Term, TermKind, allowance};
use crate::network::{Arithmetic, Builtin, Container, Discrete, Expr, Layer, MAX_LAYERS, VarType};
use crate::number::{Int, Number};

/// What an argument must be.
#[derive(Clone, Copy, PartialEq)]
enum Takes {
    Int,
    Number,
    Word,
    Array,
    /// An array or a list.
    Indexed,
    Kind(Layer),
    /// What goes with the items of the container among the arguments.
    Item,
}

/// What a function does, as far as that needs no types.
#[derive(Clone, Copy, PartialEq)]
enum Does {
    Plain(Builtin),
    /// An operation that needs the length of its word.
    Sized(WordOperation),
    Arithmetic(Arithmetic),
    /// A literal of a container of this kind, or of an array.
    Literal(Option<Layer>),
    AsList,
    AsRational,
    AsWord,
    /// Adds zeros after the bits of a word.
    AppendZeros,
    /// Adds zeros before the bits of a word.
    PrependZeros,
}

#[derive(Clone, Copy, PartialEq)]
enum WordOperation {
    ShiftLeft,
    ShiftRight,
    Not,
}

/// What a built-in function gives, as far as that can be told without a check.
#[derive(Clone, Copy)]
pub(super) struct Glance {
    /// Of a word, the length may be wrong.
    pub ty: VarType,
    /// Whether its numbers all come from plain whole numbers, and so take the type of their place.
    pub adapts: bool,
}

impl Does {
    /// Whether the numbers in the result have the type of those in the arguments, an index or an
    /// exponent aside.
    fn passes_type_on(self) -> bool {
        use Builtin::*;
        matches!(
            self,
            Does::Literal(_)
                | Does::AsList
                | Does::Plain(
                    Item | First
                        | Last
                        | PopFirst
                        | PopLast
                        | Tail
                        | Reverse
                        | Copy
                        | Cons
                        | Append
                        | Power
                )
        )
    }
}

fn signature(callee: &Callee) -> Option<(Does, Vec<Takes>)> {
    use Builtin::*;
    use Does::{Plain, Sized};
    use Takes::{Int, Word};
    let name = match callee {
        Callee::Function(name) => name.as_str(),
        Callee::Method(..) => return None,
        Callee::Operator(Operator::Array) => return Some((Does::Literal(None), vec![])),
        Callee::Operator(Operator::Item) => return Some((Plain(Item), vec![Takes::Indexed, Int])),
        Callee::Operator(Operator::Set) => {
            return Some((Plain(Set), vec![Takes::Array, Int, Takes::Item]));
        }
        Callee::Operator(Operator::Word) => return Some((Does::AsWord, vec![Int, Int])),
    };
    let list = Takes::Kind(Layer::List);
    let (prefix, verb) = name.split_once('_').unwrap_or_default();
    let own = match prefix {
        "array" => Takes::Array,
        "stack" => Takes::Kind(Layer::Stack),
        "queue" => Takes::Kind(Layer::Queue),
        _ => list,
    };
    Some(match (name, prefix, verb) {
        ("list", ..) => (Does::AsList, vec![Takes::Array]),
        ("stack", ..) => (Does::Literal(Some(Layer::Stack)), vec![]),
        ("queue", ..) => (Does::Literal(Some(Layer::Queue)), vec![]),
        ("pow", ..) => (Plain(Power), vec![Takes::Number, Int]),
        ("int_div", ..) => (Does::Arithmetic(Arithmetic::Quotient), vec![Int, Int]),
        ("mod", ..) => (Does::Arithmetic(Arithmetic::Remainder), vec![Int, Int]),
        ("rational_of_int", ..) => (Does::AsRational, vec![Int]),
        ("shift_left", ..) => (Sized(WordOperation::ShiftLeft), vec![Word, Int]),
        ("shift_right", ..) => (Sized(WordOperation::ShiftRight), vec![Word, Int]),
        ("fill_left", ..) => (Does::AppendZeros, vec![Word, Int]),
        ("fill_right", ..) => (Does::PrependZeros, vec![Word, Int]),
        ("logand", ..) => (Plain(And), vec![Word, Word]),
        ("logor", ..) => (Plain(Or), vec![Word, Word]),
        ("logxor", ..) => (Plain(Xor), vec![Word, Word]),
        ("lognot", ..) => (Sized(WordOperation::Not), vec![Word]),
        (_, "array" | "list" | "stack" | "queue", "length") => (Plain(Length), vec![own]),
        (_, "list" | "stack" | "queue", "is_empty") => (Plain(IsEmpty), vec![own]),
        (_, "array" | "list", "mem") => (Plain(Contains), vec![Takes::Item, own]),
        (_, "array" | "stack" | "queue", "copy") => (Plain(Copy), vec![own]),
        (_, "array", "append") => (Plain(Append), vec![own, own]),
        (_, "list", "cons") => (Plain(Cons), vec![Takes::Item, own]),
        (_, "list", "rev") => (Plain(Reverse), vec![own]),
        (_, "list", "tl") => (Plain(Tail), vec![own]),
        (_, "list", "hd") | (_, "queue", "top") => (Plain(First), vec![own]),
        (_, "stack", "top") => (Plain(Last), vec![own]),
        (_, "stack" | "queue", "push") => (Plain(Push), vec![Takes::Item, own]),
        (_, "stack" | "queue", "clear") => (Plain(Clear), vec![own]),
        (_, "stack", "pop") => (Plain(PopLast), vec![own]),
        (_, "queue", "pop") => (Plain(PopFirst), vec![own]),
        _ => return None,
    })
}

/// Whether the library has a function of this name.
pub fn is_built_in(name: &str) -> bool {
    signature(&Callee::Function(name.into())).is_some()
}

/// Whether a built-in function or an operator changes a container.
pub fn changes_a_container(callee: &Callee) -> bool {
    matches!(signature(callee), Some((Does::Plain(builtin), _)) if builtin.changes_state())
}

impl Takes {
    fn admits(self, ty: VarType) -> bool {
        match (self, ty) {
            (Takes::Int | Takes::Item, _) | (Takes::Word, VarType::Binary(_)) => true,
            (Takes::Number, ty) => ty.joined(VarType::Rational).is_some(),
            (_, VarType::Container(container)) => match (self, container.layer()) {
                (Takes::Array | Takes::Indexed, Layer::Array(_))
                | (Takes::Indexed, Layer::List) => true,
                (wanted, layer) => wanted == Takes::Kind(layer),
            },
            _ => false,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Takes::Int | Takes::Number | Takes::Item => "a number",
            Takes::Word => "a binary word",
            Takes::Array => "an array",
            Takes::Indexed => "an array or a list",
            Takes::Kind(layer) => layer.noun(),
        }
    }
}

/// The type of a result, if there is one, or why the arguments do not go together. `bits` is the
/// constant that gives a word its length.
fn result(does: Does, types: &[VarType], bits: i64) -> Result<Option<VarType>, String> {
    use Builtin::*;
    let joined =
        |a: VarType, b: VarType| a.joined(b).ok_or_else(|| format!("`{a}` does not go with `{b}`"));
    let container = |at: usize| match types.get(at) {
        Some(VarType::Container(container)) => Ok(*container),
        _ => Err(String::new()),
    };
    let holding = |layer, items: &mut dyn Iterator<Item = VarType>| {
        let mut item = None;
        for own in items {
            item = Some(joined(item.unwrap_or(own), own)?);
        }
        let container = Container::of(layer, item).map(VarType::Container);
        container
            .ok_or_else(|| format!("containers nest deeper than the limit of {MAX_LAYERS} levels"))
    };
    let sized = |length: i64| {
        u16::try_from(length).map_err(|_| format!("a length is from 0 to {}", u16::MAX))
    };
    let length = |at: usize| match types.get(at) {
        Some(VarType::Binary(bits)) => i64::from(*bits),
        Some(VarType::Container(own)) if let Layer::Array(length) = own.layer() => length.into(),
        _ => 0,
    };
    Ok(Some(match does {
        Does::Literal(layer) => holding(
            layer.unwrap_or(Layer::Array(sized(types.len() as i64)?)),
            &mut types.iter().copied(),
        )?,
        Does::AsList => holding(Layer::List, &mut container(0)?.item().into_iter())?,
        Does::AsRational => VarType::Rational,
        Does::AsWord => VarType::Binary(sized(bits)?),
        Does::AppendZeros | Does::PrependZeros => {
            VarType::Binary(sized(length(0) + i64::from(sized(bits)?))?)
        }
        Does::Arithmetic(_) | Does::Plain(Length) => VarType::Int,
        Does::Plain(Set | Push | Clear) => return Ok(None),
        Does::Plain(IsEmpty) => VarType::Bool,
        Does::Plain(Item | First | Last | PopFirst | PopLast) => {
            container(0)?.item().unwrap_or(VarType::Int)
        }
        Does::Plain(builtin @ (Contains | Cons)) => {
            let list =
                holding(Layer::List, &mut container(1)?.item().into_iter().chain([types[0]]))?;
            if builtin == Cons { list } else { VarType::Bool }
        }
        Does::Plain(Append) => {
            let mut items = [container(0)?, container(1)?].into_iter().flat_map(Container::item);
            holding(Layer::Array(sized(length(0) + length(1))?), &mut items)?
        }
        Does::Plain(And | Or | Xor) => joined(types[0], types[1])?,
        Does::Plain(_) | Does::Sized(_) => types[0],
    }))
}

impl Checker<'_> {
    /// Whether what is called is built in here. The model's own function comes first.
    pub(super) fn is_built_in(&self, callee: &Callee) -> bool {
        self.scope.language.has_library
            && self.scope.function(callee).is_none()
            && signature(callee).is_some()
    }

    /// What a term gives, if it is a call of a built-in function.
    pub(super) fn glance_at_built_in(&self, term: &Term) -> Option<Glance> {
        self.glance(term.as_call().filter(|call| self.is_built_in(&call.callee))?)
    }

    /// What a built-in function gives. Each argument is visited once, since calls may nest deeply.
    pub(super) fn glance(&self, Call { callee, arguments }: &Call) -> Option<Glance> {
        let (does, takes) = signature(callee)?;
        let mut types = Vec::new();
        let mut adapts = does.passes_type_on();
        for (at, term) in arguments.iter().enumerate() {
            let typed = |ty| Glance { ty, adapts: false };
            let own = match &term.kind {
                TermKind::Call(call) if self.is_built_in(&call.callee) => {
                    self.glance(call).unwrap_or(typed(VarType::Int))
                }
                _ if self.is_boolean(term) == Some(true) => typed(VarType::Bool),
                _ => {
                    let sort = self.sort(term, 0);
                    Glance { ty: sort.ty(), adapts: sort == Sort::Literal }
                }
            };
            types.push(own.ty);
            adapts &= own.adapts || takes.get(at) == Some(&Takes::Int);
        }
        if types.len() < takes.len() {
            return None;
        }
        Some(Glance { ty: result(does, &types, 0).ok()??, adapts })
    }

    /// A discrete value of any type.
    pub(super) fn typed(&mut self, term: &Term, around: Context) -> Option<(Expr, VarType)> {
        if self.is_boolean(term) == Some(true) {
            return Some((self.test(term, around.reads)?, VarType::Bool));
        }
        let context = self.context(std::slice::from_ref(term), around.numbers, around.reads);
        let sum = self.scalar(term, context)?;
        let ty = sum.sort.ty();
        Some((sum.into_linear().offset, ty))
    }

    pub(super) fn built_in(
        &mut self,
        Call { callee, arguments: terms }: &Call,
        site: Site,
        Context { reads, numbers }: Context,
        may_change: bool,
    ) -> Option<(Expr, Option<VarType>)> {
        let (mut does, mut takes) = signature(callee)?;
        let name = &callee.name();
        if does == Does::Literal(None) {
            takes = vec![Takes::Item; terms.len()];
        }
        self.count_arguments(name, takes.len(), terms.len(), site)?;
        let is_change = matches!(does, Does::Plain(builtin) if builtin.changes_state());
        if is_change && !may_change {
            return self.changes_too_much(name, site);
        }
        // An index or an exponent comes last, and has a type of its own.
        let alike =
            &terms[..takes.iter().position(|taken| *taken == Takes::Int).unwrap_or(terms.len())];
        let wanted = if does.passes_type_on() { numbers } else { Sort::Literal };
        let context = self.context(alike, wanted, reads.discrete("an argument"));
        let (mut values, types) = self.nested(site, |this| {
            this.built_in_arguments(name, (terms, &takes), is_change, context)
        })?;
        let constant = values.get(1).and_then(Expr::as_number).and_then(Number::to_i64);
        let bits = match does {
            Does::AppendZeros | Does::PrependZeros if constant.is_none() => {
                let message = format!("`{name}` needs a constant number of bits");
                return self.fail(
                    DiagnosticKind::NotConstant,
                    terms[1].site,
                    message,
                    "use only numbers and constants here",
                );
            }
            _ => constant.unwrap_or(0),
        };
        let ty = match result(does, &types, bits) {
            Ok(ty) => ty,
            Err(message) => {
                return self.fail(DiagnosticKind::Type, site, message, "change the arguments");
            }
        };
        match does {
            Does::Plain(Builtin::Set) if self.is_own_array(&terms[0]) => {
                does = Does::Plain(Builtin::SetLocal)
            }
            Does::Plain(Builtin::Power) if self.sort(&terms[0], 0) == Sort::Integer => {
                does = Does::Plain(Builtin::WholePower)
            }
            Does::Arithmetic(_) if constant == Some(0) => {
                return self.divided_by_zero(terms[1].site);
            }
            _ => {}
        }
        if let (Does::Plain(builtin), Some(at)) =
            (does, takes.iter().position(|taken| *taken != Takes::Item))
            && builtin.changes_state()
            && matches!(self.root(&terms[at]), Some(Symbol::Constant(_)))
        {
            return self.fail(
                DiagnosticKind::NotAssignable,
                terms[at].site,
                "a constant cannot be changed",
                "declare it as a variable",
            );
        }
        let length = if let Some(VarType::Binary(length)) = types.first() { *length } else { 0 };
        let call = match does {
            Does::Plain(builtin) => Expr::builtin(builtin, name, values),
            Does::Literal(_) => Expr::builtin(Builtin::New, name, values),
            Does::AsList => Expr::builtin(Builtin::Copy, name, values),
            Does::Sized(WordOperation::ShiftLeft) => {
                Expr::builtin(Builtin::ShiftLeft(length), name, values)
            }
            Does::Sized(WordOperation::ShiftRight) => {
                Expr::builtin(Builtin::ShiftRight(length), name, values)
            }
            Does::Sized(WordOperation::Not) => Expr::builtin(Builtin::Not(length), name, values),
            Does::Arithmetic(operator) => Expr::Arithmetic(operator, values.try_into().ok()?),
            Does::AppendZeros => {
                let factor = Int::from(num_bigint::BigInt::from(1) << bits);
                Expr::Arithmetic(
                    Arithmetic::Mul,
                    [values.swap_remove(0), Expr::Number(factor.into())].into(),
                )
            }
            Does::PrependZeros | Does::AsRational | Does::AsWord => values.swap_remove(0),
        };
        let is_scalar = ty.is_some_and(VarType::is_scalar);
        Some((if is_scalar && !is_change { self.folded(call, ty, site, reads)? } else { call }, ty))
    }

    /// An item that is to be stored must have the container's type, and so is checked last.
    fn built_in_arguments(
        &mut self,
        name: &str,
        (terms, takes): (&[Term], &[Takes]),
        stores: bool,
        context: Context,
    ) -> Option<(Vec<Expr>, Vec<VarType>)> {
        let reads = context.reads;
        let mut checked = vec![None; terms.len()];
        let mut item = None;
        let (items, others): (Vec<_>, Vec<_>) =
            (0..terms.len()).partition(|at| takes[*at] == Takes::Item);
        for at in others.into_iter().chain(items) {
            let wanted = match takes[at] {
                Takes::Int => Some(VarType::Int),
                Takes::Item if stores => item,
                _ => None,
            };
            let (value, ty) = match wanted {
                Some(ty) => (
                    self.value_for((&format!("an argument of {name}"), ty), &terms[at], reads)?,
                    ty,
                ),
                None if terms[at].has(&|part| part.as_call().is_some()) => {
                    self.typed(&terms[at], context)?
                }
                // As in IMITATOR, a quotient of plain numbers is a fraction.
                None => self.typed(&terms[at], Context::alone(reads))?,
            };
            if !takes[at].admits(ty) {
                let message =
                    format!("expected {}, found a value of the type `{ty}`", takes[at].noun());
                return self.fail(
                    DiagnosticKind::Type,
                    terms[at].site,
                    message,
                    "use a value of that type here",
                );
            }
            if let VarType::Container(container) = ty {
                item = container.item();
            }
            checked[at] = Some((value, ty));
        }
        Some(checked.into_iter().flatten().unzip())
    }

    /// The value of a call that reads no state. If it has none, that is an error only where a
    /// constant is needed: elsewhere no run may come to it.
    fn folded(
        &mut self,
        call: Expr,
        ty: Option<VarType>,
        site: Site,
        reads: Reads,
    ) -> Option<Expr> {
        let mut is_closed = true;
        call.walk(&mut |part| {
            is_closed &=
                !matches!(part, Expr::Var(_) | Expr::Local(_) | Expr::At(..) | Expr::Call(..))
        });
        let value = match is_closed.then(|| call.value(&Discrete::default())) {
            Some(value) if value.is_ok() || reads.is_constant() => self.computed(value, site)?,
            _ => return Some(call),
        };
        self.spend(allowance::excess_parts(&value), allowance::PART, site)?;
        Some(if ty == Some(VarType::Bool) {
            Expr::Bool(!value.is_zero())
        } else {
            Expr::Number(value)
        })
    }

    /// What the name stands for whose container a term is, or is within.
    fn root(&self, term: &Term) -> Option<Symbol> {
        match term.as_operation() {
            Some((Operator::Item, [array, _])) => self.root(array),
            _ => self.scope.symbol(term.as_name()?),
        }
    }

    /// Whether an array is a local's, and no argument's.
    fn is_own_array(&self, term: &Term) -> bool {
        matches!(self.root(term), Some(Symbol::Local(slot, _)) if self.scope.locals[slot].is_mutable)
    }
}
