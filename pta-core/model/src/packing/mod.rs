//! A network or a draft as bytes, the form in which the macros embed it in a user's program.
//!
//! One literal compiles at once, where the calls that build a large model would take minutes.
//! The same version of this crate writes and reads the bytes, so the format may change freely.

pub(crate) mod encoding;

use std::ops::RangeInclusive;
use std::sync::Arc;

use self::encoding::{Packed, converted};
use crate::draft::sources::Sources;
use crate::draft::{
    self, Binder, Binding, Call, Callee, Declaration, Dimension, Draft, Ident, Item, Loop,
    Operator, Path, Quantifier, Range, Repeated, Site, Statement, Step, Term, TermKind, Type,
};
use crate::network::var_type::Leaf;
use crate::network::{
    ActionKind, Arithmetic, Atom, Automaton, Builtin, Comparison, Conjunction, Constant, Container,
    Edge, Enum, Expr, Family, Function, Goal, Index, Label, LanguageOptions, Layer, Linear, Local,
    Location, MemberNames, Name, Namespace, Network, Part, Picking, Predicate, Queue, Real,
    Selection, Side, Unit, Update, Var, VarType, Wording,
};

impl Network {
    /// The bytes from which [`Network::unpack`] restores this network.
    pub fn pack(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }

    /// The network that [`Network::pack`] wrote.
    pub fn unpack(mut bytes: &[u8]) -> Option<Network> {
        Network::read(&mut bytes).filter(|_| bytes.is_empty())
    }
}

impl Draft {
    /// The bytes from which [`Draft::unpack`] restores this expanded draft.
    pub fn pack(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }

    /// The draft that [`Draft::pack`] wrote.
    pub fn unpack(mut bytes: &[u8]) -> Option<Draft> {
        Draft::read(&mut bytes).filter(|_| bytes.is_empty())
    }
}

converted! {
    Unit as usize: |unit| unit.0, |index| Some(Unit(index));
    Label as Name: |label| label.0.clone(), |name| Some(Label(name));
    Label<Option<Arc<Picking>>> as Option<Picking>: |label| label.0.as_deref().cloned(), |picking| Some(Label(picking.map(Arc::new)));
    RangeInclusive<i64> as (i64, i64): |range| (*range.start(), *range.end()), |(first, last)| Some(first..=last);
    // An embedded model has no files to point into.
    Label<Site> as (): |_| (), |()| Some(Label::default());
    Label<Option<Arc<Sources>>> as (): |_| (), |()| Some(Label::default());
    Arc<Function> as Function: |it| Function::clone(it), |function| Some(function.into());
}

/// Only an expanded draft is packed, and that has no loops.
impl<T: Packed> Packed for Repeated<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.entries.write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Vec::read(input).map(Repeated::from)
    }
}

/// Packs a struct as its fields.
macro_rules! structs {
    ($($ty:ty { $($field:ident),* })*) => {$(
        impl Packed for $ty {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Packed::read(input)?),* })
            }
        }
    )*};
}

structs! {
    Network {
        name, clocks, params, vars, actions, action_kinds, automata, initial, goals, constants, enums,
        queues, functions, unit, settings, families, language, sources, timer
    }
    LanguageOptions {
        member_names, allows_empty_families, has_static_indices, allows_hiding_indices,
        allows_varying_arguments, unrolls_statements, max_copies, max_members, has_library, chains_comparisons,
        folds_calls, infers_ranges, wording
    }
    Family { namespace, name, members }
    Picking { name, parts }
    Container { outer, inner, leaf }
    Enum { name, variants }
    Queue { name, length, slots, methods }
    Function { name, params, result, body }
    Local { slot, name }
    Index { value, first, last, fits }
    Selection<Expr> { picking, indices, options }
    Selection<Vec<Update>> { picking, indices, options }
    Constant { name, ty, value }
    Var { name, ty, initial }
    Automaton { name, alphabet, locations, initial, edges }
    Location { name, urgent, accepting, invariant, rates, site }
    Edge { from, to, action, side, guard, updates, site }
    Conjunction { tests, atoms }
    Atom { term, comparison }
    Linear { weights, varying, offset }
    Goal { name, predicate }

    Draft {
        name, language, unit, declarations, settings, assumptions, templates, automata, goals, families,
        skipped
    }
    Path { head, steps }
    Call { callee, arguments }
    Binder { ident, range }
    Loop { binders, filter }
    draft::Goal { ident, shape, condition }
    draft::Template { formals, body }
    draft::Instance { template, arguments }
    Site { start, end }
    Ident { name, site }
    Term { kind, site }
    Range { start, end, inclusive, site }
    Binding { ident, is_mutable, ty }
    Declaration { ident, shape, owner, item }
    draft::Function { params, result, body }
    draft::Automaton {
        ident, shape, instance, declarations, alphabet, initial, locations, edges, is_incomplete
    }
    draft::Location { ident, shape, urgent, accepting, invariant, rates }
    draft::Edge { from, to, action, side, guard, updates }
}

/// Packs an enum as a tag and the variant's fields.
macro_rules! enums {
    ($($ty:ident {
        $($tag:literal $variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),*
    })*) => {$(
        impl Packed for $ty {
            fn write(&self, out: &mut Vec<u8>) {
                match self {$(
                    $ty::$variant $(($($item),*))? $({ $($field),* })? => {
                        out.push($tag);
                        $($($item.write(out);)*)?
                        $($($field.write(out);)*)?
                    }
                )*}
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                match input.split_off_first()? {
                    $($tag => {
                        $($(let $item = Packed::read(input)?;)*)?
                        $($(let $field = Packed::read(input)?;)*)?
                        Some($ty::$variant $(($($item),*))? $({ $($field),* })?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

enums! {
    VarType {
        0 Bool, 1 Bounded { min, max }, 2 Int, 3 Rational, 4 Enum(id, variants), 5 Binary(bits),
        6 Container(container)
    }
    Layer { 0 Array(length), 1 List, 2 Stack, 3 Queue }
    Leaf { 0 Open, 1 Bool, 2 Int, 3 Rational, 4 Binary(bits) }
    Builtin {
        0 Open, 1 New, 2 Item, 3 Set, 4 SetLocal, 5 Length, 6 IsEmpty, 7 Contains, 8 Append, 9 Copy,
        10 Cons, 11 Reverse, 12 Tail, 13 First, 14 Last, 15 Push, 16 PopFirst, 17 PopLast, 18 Clear,
        19 Order(ty), 20 Power, 21 WholePower, 22 ShiftLeft(bits), 23 ShiftRight(bits), 24 And, 25 Or,
        26 Xor, 27 Not(bits)
    }
    ActionKind { 0 Joint, 1 Broadcast, 2 Channel }
    Side { 0 Equal, 1 Sends, 2 Receives }
    Real { 0 Clock(clock), 1 Param(param) }
    Predicate { 0 Test(test), 1 Atom(atom), 2 All(operands), 3 Any(operands) }
    Update {
        0 Var(var, value), 1 Clock(clock, value), 2 Let(local, ty, value), 3 Local(local, value),
        4 Select(choice), 5 For(counter, ends, body), 6 Do(call), 7 Fail(cause),
        8 While(condition, body)
    }
    Comparison { 0 Lt, 1 Le, 2 Eq, 3 Ne, 4 Ge, 5 Gt }
    Arithmetic { 0 Add, 1 Sub, 2 Mul, 3 Div, 4 Quotient, 5 Remainder }
    Expr {
        0 Number(value), 1 Bool(value), 2 Var(var), 3 At(automaton, location), 4 Not(operand),
        5 All(operands), 6 Any(operands), 7 Compare(comparison, sides),
        8 Arithmetic(operator, sides), 9 Local(local), 10 Select(choice), 11 Call(function, arguments),
        12 Builtin(call, arguments)
    }

    Type { 0 Bool, 1 Bounded(range), 2 Int, 3 Rational, 4 Named(ident), 5 Library(ty) }
    Item {
        0 Const(ty, value), 1 Clock(range), 2 Param(range, setting), 3 Var(ty, value), 4 Action(kind),
        5 Enum(variants), 6 Queue(ty, capacity), 7 Function(function)
    }
    Statement {
        0 Assign(to, value), 2 Let(binding, value),
        3 If(condition, blocks), 4 For(head, body), 5 Do(call), 6 Result(value),
        7 While(condition, body)
    }
    TermKind {
        0 Number(value), 1 Bool(value), 2 Path(path), 3 At(names), 4 Accepting, 5 Neg(operand),
        6 Not(operand), 7 All(operands), 8 Any(operands), 9 Compare(comparison, sides),
        10 Chain(first, rest), 11 Duration(amount, unit), 12 Given(site),
        13 Quantified(quantifier, parts), 14 Call(call), 15 If(parts), 16 List(items), 17 Faulty
    }
    Step { 0 Index(index), 1 Chosen(index, range), 2 Inner(ident) }
    Dimension { 0 Range(name, range), 1 Member(index) }
    Callee { 0 Function(name), 1 Method(queue, method), 2 Operator(operator) }
    Operator { 0 Array, 1 Item, 2 Set, 3 Word }
    Quantifier { 0 All, 1 Any, 2 Sum }
    Namespace { 0 Value, 1 Action, 2 Automaton, 3 Location(automaton) }
    Part { 0 Index(index), 1 Chosen, 2 Inner(name) }
    MemberNames { 0 Bracketed, 1 Underscored }
    Wording { 0 Pta, 1 Imitator }
}
