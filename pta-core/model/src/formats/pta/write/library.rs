//! What becomes of IMITATOR's containers and built-in functions in `pta!`.
//!
//! An array that is only used item by item is a family. The functions on numbers are written out.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::draft::redraft::Redraft;
use crate::draft::visit::{blocks, bottom_up, conditions, statements, terms};
use crate::draft::{
    Declaration, Dimension, Draft, Item, Operator, Path, Range, Site, Statement, Step, Term,
    TermKind, Type,
};
use crate::lower::ConvertError;
use crate::network::{Arithmetic, Layer, Name, Network, VarType};
use crate::syntax::parse_function_at;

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
fn shape(mut ty: VarType) -> Option<(Vec<u16>, VarType)> {
    let mut lengths = Vec::new();
    while let VarType::Container(container) = ty {
        let Layer::Array(length @ 1..) = container.layer() else { return None };
        lengths.push(length);
        ty = container.item()?;
    }
    (!matches!(ty, VarType::Binary(_))).then_some((lengths, ty))
}

/// Rewrites the expanded draft of a network without the library, and adds the functions that it
/// then needs.
pub(super) fn adapt(draft: &mut Draft, network: &Network) -> Result<(), ConvertError> {
    let vars = network.vars.iter().map(|var| (var.name.clone(), var.ty));
    let types = vars.chain(
        network.constants.iter().filter_map(|constant| Some((constant.name.clone(), constant.ty?))),
    );
    let mut adapter = Adapter { types: types.collect(), ..Adapter::default() };
    for declaration in &draft.declarations {
        if let Item::Var(Type::Library(ty), _) | Item::Const(Some(Type::Library(ty)), _) =
            &declaration.item
            && shape(*ty).is_none()
        {
            adapter.lack(
                format!("the type `{ty}` of `{}`", declaration.ident.name),
                declaration.ident.site,
            );
        }
        if let Item::Function(function) = &declaration.item {
            adapter
                .functions
                .insert(declaration.ident.name.clone(), function.result == Some(Type::Rational));
        }
    }
    for declaration in &mut draft.declarations {
        if let Item::Function(function) = &mut declaration.item {
            function.params.iter().for_each(|(ident, ty)| adapter.local(ident, Some(ty)));
            function.result.iter().for_each(|ty| adapter.local(&declaration.ident, Some(ty)));
            adapter.block(&mut function.body);
        }
    }
    draft
        .automata
        .iter_mut()
        .flat_map(|automaton| &mut automaton.edges)
        .for_each(|edge| adapter.block(&mut edge.updates));
    let mut adapt = |term: &mut Term| adapter.term(term, 0, false);
    conditions(draft).for_each(&mut adapt);
    draft
        .assumptions
        .iter_mut()
        .chain(draft.goals.iter_mut().map(|goal| &mut goal.condition))
        .for_each(&mut adapt);
    if let Some(site) = adapter.lacking.values().next() {
        let lacking = Vec::from_iter(adapter.lacking.keys().map(String::as_str)).join(", ");
        let cause = format!("`pta!` cannot say {lacking}; `include_imi!` takes the file as it is");
        return Err(ConvertError::at(network, *site, cause));
    }

    draft.declarations.iter_mut().for_each(|declaration| declare_plainly(declaration, network));
    blocks(draft).for_each(|block| statements(block, &mut assign_plainly));
    terms(draft, &mut |term| {
        bottom_up(term, &mut |part| {
            if let Some((Operator::Item, [array, index])) = part.as_operation() {
                part.kind = TermKind::Path(member(array, index));
            }
        })
    });
    // The check tells the sites of different parts apart, so these lie past any file.
    let mut origin = crate::draft::sources::MAX_BYTES * 2;
    for (name, text) in HELPERS.iter().filter(|(name, _)| adapter.helpers.contains(*name)) {
        let text = format!("fn {name}{text}");
        draft
            .declarations
            .push(parse_function_at(&text, origin).expect("the helpers are well-formed"));
        origin += text.len();
    }
    Ok(())
}

/// The path of an item, in an array that is a name or an item itself.
fn member(array: &Term, index: &Term) -> Path {
    let mut path = match (&array.kind, array.as_operation()) {
        (TermKind::Path(path), _) => path.clone(),
        (_, Some((Operator::Item, [outer, index]))) => member(outer, index),
        _ => unreachable!("any other array has been refused"),
    };
    path.steps.push(Step::Index(index.clone()));
    path
}

/// Turns the operators that stand as statements into statements of `pta!`.
fn assign_plainly(statement: &mut Statement) {
    let Statement::Do(term) = statement else { return };
    match term.as_operation() {
        Some((Operator::Set, [array, index, value])) => {
            *statement = Statement::Assign(member(array, index), value.clone())
        }
        Some(_) => *statement = Statement::dropping(term.clone()),
        None => {}
    }
}

/// Declares an array as a family, and gives each variable its first value. What needs a call gets
/// the value that the check has found.
fn declare_plainly(
    Declaration { ident, shape: dimensions, item, .. }: &mut Declaration,
    network: &Network,
) {
    let has_a_call = |value: &Term| value.has(&|part| part.as_call().is_some());
    let (ty, value) = match &*item {
        Item::Var(ty, value)
            if matches!(ty, Type::Library(_)) || value.as_ref().is_none_or(has_a_call) =>
        {
            let Some(var) = network.vars.iter().find(|var| var.name == ident.name) else { return };
            (var.ty, var.initial.clone())
        }
        Item::Const(ty, value) if matches!(ty, Some(Type::Library(_))) || has_a_call(value) => {
            let Some(constant) =
                network.constants.iter().find(|constant| constant.name == ident.name)
            else {
                return;
            };
            let Ok(value) = constant.value.value(&Default::default()) else { return };
            let plain = if constant.value.as_number().is_some() {
                VarType::Rational
            } else {
                VarType::Bool
            };
            (constant.ty.unwrap_or(plain), value)
        }
        _ => return,
    };
    let Some((lengths, items)) = shape(ty) else { return };
    let redraft = Redraft::for_messages(network);
    let items = redraft.ty(items);
    let value = redraft.stored(&value, ty);
    *dimensions = lengths
        .iter()
        .map(|length| Dimension::Range(None, Range::below(i64::from(*length).into())))
        .collect();
    *item = if matches!(item, Item::Const(..)) {
        Item::Const(Some(items), value)
    } else {
        Item::Var(items, Some(value))
    };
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
    /// What cannot be said, with where it first stands.
    lacking: BTreeMap<String, Site>,
}

impl Adapter {
    /// The statements of one function or edge, with which the locals end.
    fn block(&mut self, block: &mut [Statement]) {
        statements(block, &mut |statement| {
            statement.parts_mut().0.into_iter().for_each(|term| self.term(term, 0, false));
            match statement {
                Statement::Let(binding, _) => self.local(&binding.ident, binding.ty.as_ref()),
                Statement::For(head, _) => self.local(&head.binders[0].ident, Some(&Type::Int)),
                Statement::While(condition, _) => self.lack("`while`".into(), condition.site),
                Statement::Assign(to, _) if self.depth(&to.head.name) > 0 => {
                    self.whole(&to.head.name, to.site())
                }
                _ => {}
            }
        });
        self.locals.clear();
    }

    fn lack(&mut self, what: String, site: Site) {
        self.lacking.entry(what).or_insert(site);
    }

    fn local(
        &mut self,
        crate::draft::Ident { name, site }: &crate::draft::Ident,
        ty: Option<&Type>,
    ) {
        if let Some(Type::Library(ty)) = ty {
            self.lack(format!("the type `{ty}` of `{name}`"), *site);
        }
        let own = ty.map(|ty| *ty == Type::Rational);
        let global = self.types.get(name).map(|ty| Some(*ty == VarType::Rational));
        let earlier = self.locals.get(name).copied().or(global).unwrap_or(own);
        self.locals.insert(name.clone(), own.filter(|_| own == earlier));
    }

    fn depth(&self, name: &Name) -> usize {
        self.types.get(name).and_then(|ty| shape(*ty)).map_or(0, |(lengths, _)| lengths.len())
    }

    fn whole(&mut self, name: &Name, site: Site) {
        self.lack(format!("the array `{name}` as one value"), site);
    }

    /// Whether a term is rational; `None` if it adapts to its surroundings, or that is not sure.
    fn is_rational(&self, term: &Term) -> Option<bool> {
        if let Some(name) = term.as_name() {
            let global = || Some(shape(*self.types.get(name)?)?.1 == VarType::Rational);
            return self.locals.get(name).copied().unwrap_or_else(global);
        }
        match (&term.kind, term.as_function_call()) {
            (TermKind::Number(value), _) => (!value.is_integer()).then_some(true),
            (_, Some((name, _))) if let Some(own) = self.functions.get(name) => Some(*own),
            (_, Some(("pow", [base, _]))) => self.is_rational(base),
            (_, Some((name, _))) => Some(matches!(name, "rational_of_int" | FRACTION_POWER)),
            _ if let Some((Operator::Item, [array, _])) = term.as_operation() => {
                self.is_rational(array)
            }
            _ => term.operands().into_iter().filter_map(|operand| self.is_rational(operand)).max(),
        }
    }

    /// `indices` is how many the term is given. Under a division, the type of a power matters.
    fn term(&mut self, term: &mut Term, indices: usize, is_divided: bool) {
        let divides = |term: &Term| matches!(&term.kind, TermKind::Chain(_, rest) if rest.iter().any(|operation| operation.0 == Arithmetic::Div));
        let mut inner = 0;
        match (term.as_name(), term.as_function_call()) {
            (Some(name), _) if !self.locals.contains_key(name) && self.depth(name) > indices => {
                self.whole(name, term.site)
            }
            (_, Some((name, _))) if self.functions.contains_key(name) => {}
            _ if let Some((Operator::Item | Operator::Set, _)) = term.as_operation() => {
                inner = indices + 1
            }
            (_, Some(("array_length", [array])))
                if let Some(name) = array.as_name().filter(|name| self.depth(name) > 0) =>
            {
                let length = shape(self.types[name]).map_or(0, |(lengths, _)| lengths[0]);
                let both = [length, 1].map(|count| Term {
                    kind: TermKind::Number(i64::from(count).into()),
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
                    self.lack("a `pow` whose type follows from its surroundings".into(), term.site);
                }
                let name = if is_rational == Some(true) { FRACTION_POWER } else { "pow" };
                self.helpers.insert(name.into());
                term.kind = TermKind::call(name, arguments.into());
            }
            (_, Some((name, _))) if HELPERS.iter().any(|helper| helper.0 == name) => {
                _ = self.helpers.insert(name.into())
            }
            _ if let Some(call) = term.as_call() => {
                self.lack(format!("`{}`", call.callee.name()), term.site)
            }
            _ => {}
        }
        let is_divided = is_divided || divides(term);
        for operand in term.operands_mut() {
            self.term(operand, std::mem::take(&mut inner), is_divided);
        }
    }
}
