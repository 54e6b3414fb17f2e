//! What becomes of IMITATOR's containers and built-in functions in `pta!`.
//!
//! An array that is only used item by item is a family. The functions on numbers are written out.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::draft::visit::{conditions, statements};
use crate::draft::{Draft, Item, Statement, Term, TermKind, Type, operator};
use crate::lower::ConvertError;
use crate::network::{Arithmetic, Layer, Name, VarType};

/// Each name, and its definition.
const HELPERS: [(&str, &str); 5] = [
    ("int_div", "(a: int, b: int) -> int { a / b }"),
    ("mod", "(a: int, b: int) -> int { a % b }"),
    ("rational_of_int", "(a: int) -> rational { a }"),
    (
        "pow",
        "(a: int, n: int) -> int { let mut all = 1; for _k in 0..n { all *= a; } if n < 0 { all / (n - n) } else { all } }",
    ),
    (
        FRACTION_POWER,
        "(a: rational, n: int) -> rational { let mut all: rational = 1; for _k in 0..n { all *= a; } for _k in n..0 { all /= a; } all }",
    ),
];
const FRACTION_POWER: &str = "_pow";

/// The lengths of an array of arrays, and the type of its innermost items.
pub(super) fn shape(mut ty: VarType) -> Option<(Vec<u16>, VarType)> {
    let mut lengths = Vec::new();
    while let VarType::Container(container) = ty {
        let Layer::Array(length @ 1..) = container.layer() else { return None };
        lengths.push(length);
        ty = container.item()?;
    }
    (!matches!(ty, VarType::Binary(_))).then_some((lengths, ty))
}

/// Makes a draft fit to be written, and gives the functions that it then needs.
pub(super) fn adapt(
    draft: &mut Draft,
    types: impl Iterator<Item = (Name, VarType)>,
) -> Result<Vec<String>, ConvertError> {
    let mut adapter = Adapter { types: types.collect(), ..Adapter::default() };
    let mut rich: Vec<_> = adapter.types.iter().filter(|(_, ty)| shape(**ty).is_none()).collect();
    rich.sort();
    adapter.lacking.extend(rich.iter().map(|(name, ty)| format!("the type `{ty}` of `{name}`")));
    for declaration in &draft.declarations {
        if let Item::Function(function) = &declaration.item {
            adapter
                .functions
                .insert(declaration.ident.name.clone(), function.result == Some(Type::Rational));
        }
    }
    for declaration in &mut draft.declarations {
        if let Item::Function(function) = &mut declaration.item {
            function.params.iter().for_each(|(ident, ty)| adapter.local(&ident.name, Some(ty)));
            function.result.iter().for_each(|ty| adapter.local(&declaration.ident.name, Some(ty)));
            adapter.block(&mut function.body);
        }
    }
    draft
        .automata
        .iter_mut()
        .flat_map(|it| &mut it.edges)
        .for_each(|edge| adapter.block(&mut edge.updates));
    let mut adapt = |term: &mut Term| adapter.term(term, 0, false);
    conditions(draft).for_each(&mut adapt);
    draft
        .assumptions
        .iter_mut()
        .chain(draft.goals.iter_mut().map(|goal| &mut goal.1))
        .for_each(&mut adapt);
    if !adapter.lacking.is_empty() {
        return Err(ConvertError(format!(
            "`pta!` cannot say {}; `include_imi!` takes the file as it is",
            Vec::from_iter(adapter.lacking).join(", ")
        )));
    }
    Ok(HELPERS
        .iter()
        .filter(|(name, _)| adapter.helpers.contains(*name))
        .map(|(name, text)| format!("fn {name}{text}"))
        .collect())
}

#[derive(Default)]
struct Adapter {
    /// The types of the variables and the constants.
    types: FxHashMap<Name, VarType>,
    /// For each function, whether its result is rational.
    functions: FxHashMap<Name, bool>,
    /// For each local, whether it is rational; `None` if that is not sure.
    locals: FxHashMap<Name, Option<bool>>,
    helpers: BTreeSet<Name>,
    lacking: BTreeSet<String>,
}

impl Adapter {
    /// The statements of one function or edge, with which the locals end.
    fn block(&mut self, block: &mut [Statement]) {
        statements(block, &mut |statement| {
            statement.parts_mut().0.into_iter().for_each(|term| self.term(term, 0, false));
            match statement {
                Statement::Let(binding, _) => self.local(&binding.ident.name, binding.ty.as_ref()),
                Statement::For(head, _) => self.local(&head.0.name, Some(&Type::Int)),
                Statement::While(..) => _ = self.lacking.insert("`while`".into()),
                Statement::Assign(to, _) if self.depth(&to.name) > 0 => self.whole(&to.name),
                _ => {}
            }
        });
        self.locals.clear();
    }

    fn local(&mut self, name: &Name, ty: Option<&Type>) {
        if let Some(Type::Library(ty)) = ty {
            self.lacking.insert(format!("the type `{ty}` of `{name}`"));
        }
        let own = ty.map(|ty| *ty == Type::Rational);
        let global = self.types.get(name).map(|ty| Some(*ty == VarType::Rational));
        let earlier = self.locals.get(name).copied().or(global).unwrap_or(own);
        self.locals.insert(name.clone(), own.filter(|_| own == earlier));
    }

    fn depth(&self, name: &Name) -> usize {
        self.types.get(name).and_then(|ty| shape(*ty)).map_or(0, |(lengths, _)| lengths.len())
    }

    fn whole(&mut self, name: &Name) {
        self.lacking.insert(format!("the array `{name}` as one value"));
    }

    /// Whether a term is rational; `None` if it adapts to its surroundings, or that is not sure.
    fn is_rational(&self, term: &Term) -> Option<bool> {
        match (&term.kind, term.as_call()) {
            (TermKind::Number(value), _) => (!value.is_integer()).then_some(true),
            (TermKind::Name(name), _) if let Some(local) = self.locals.get(name) => *local,
            (TermKind::Name(name), _) => {
                Some(shape(*self.types.get(name)?)?.1 == VarType::Rational)
            }
            (_, Some((name, _))) if let Some(own) = self.functions.get(name) => Some(*own),
            (_, Some((operator::ITEM | "pow", [first, _]))) => self.is_rational(first),
            (_, Some((name, _))) => Some(matches!(name, "rational_of_int" | FRACTION_POWER)),
            _ => term.operands().into_iter().filter_map(|it| self.is_rational(it)).max(),
        }
    }

    /// `indices` is how many the term is given. Under a division, the type of a power matters.
    fn term(&mut self, term: &mut Term, indices: usize, is_divided: bool) {
        let divides = |term: &Term| matches!(&term.kind, TermKind::Chain(_, rest) if rest.iter().any(|it| it.0 == Arithmetic::Div));
        let mut inner = 0;
        match (&term.kind, term.as_call()) {
            (TermKind::Name(name), _)
                if !self.locals.contains_key(name) && self.depth(name) > indices =>
            {
                self.whole(name)
            }
            (_, Some((name, _))) if self.functions.contains_key(name) => {}
            (_, Some((operator::ITEM | operator::SET, _))) => inner = indices + 1,
            (_, Some(("array_length", [Term { kind: TermKind::Name(name), .. }])))
                if self.depth(name) > 0 =>
            {
                let length = shape(self.types[name]).map_or(0, |(lengths, _)| lengths[0]);
                let both = [length, 1].map(|it| Term {
                    kind: TermKind::Number(i64::from(it).into()),
                    site: term.site,
                });
                self.helpers.insert("int_div".into());
                term.kind = TermKind::call("int_div", both.into());
            }
            (_, Some(("pow", arguments @ [base, _]))) => {
                let is_rational = self.is_rational(base);
                if is_rational.is_none()
                    && (is_divided || !matches!(base.kind, TermKind::Number(_)))
                {
                    self.lacking.insert("a `pow` whose type follows from its surroundings".into());
                }
                let name = if is_rational == Some(true) { FRACTION_POWER } else { "pow" };
                self.helpers.insert(name.into());
                term.kind = TermKind::call(name, arguments.into());
            }
            (_, Some((name, _))) if HELPERS.iter().any(|it| it.0 == name) => {
                _ = self.helpers.insert(name.into())
            }
            (_, Some((name, _))) => _ = self.lacking.insert(format!("`{name}`")),
            _ => {}
        }
        let is_divided = is_divided || divides(term);
        for operand in term.operands_mut() {
            self.term(operand, std::mem::take(&mut inner), is_divided);
        }
    }
}
