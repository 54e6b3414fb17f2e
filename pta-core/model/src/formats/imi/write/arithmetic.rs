//! The variables of a plain network, which has only assignments and arithmetic, given the types
//! that IMITATOR demands.
//!
//! It lets only a rational variable meet a clock, and never mixes `int` with rational. So an
//! integer that meets a clock or a fraction becomes rational, and all that it meets with it. What
//! then cannot be said, a rounding division or a product in a constraint, is worked out for each
//! value of its variables, on an edge of its own.

use std::collections::{BTreeMap, BTreeSet};

use crate::draft::Site;
use crate::lower::ConvertError;
use crate::network::{
    Arithmetic, Comparison, Conjunction, Discrete, Edge, Expr, IdVec, Network, Update, VarId,
    VarType,
};
use crate::number::Number;
use crate::syntax::Printer;

/// The most edges into which one edge is split.
const MAX_SPLIT: i128 = 1_024;

/// The deepest nesting of `%`. IMITATOR has none, and spelling it out doubles its operands.
const MAX_REMAINDERS: usize = 6;

/// Which variables are rational in IMITATOR.
pub(super) type Rationals = IdVec<VarId, bool>;

/// A sum of variables with their weights; the constant goes under `None`.
pub(super) type Flat = BTreeMap<Option<VarId>, Number>;

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Test,
    Offset,
    Value(VarId),
}

pub(super) fn retype(network: &mut Network, target: &Expr) -> Result<Rationals, ConvertError> {
    if let Some((expr, _)) =
        places(network, target).find(|(expr, _)| remainders(expr) > MAX_REMAINDERS)
    {
        let expr = Printer(network).expr(expr);
        return Err(ConvertError::new(format!(
            "`{expr}` nests `%` deeper than the limit of {MAX_REMAINDERS}"
        )));
    }
    let rationals = rationals(network, target);
    let locations = network.automata.iter().flat_map(|automaton| &automaton.locations);
    let invariants = locations
        .flat_map(|location| roles(&location.invariant).map(|place| (place, location.site.0)));
    for ((expr, role), site) in invariants.chain([((target, Role::Test), Site::default())]) {
        if let Some(part) = unsayable(expr, role, &rationals).first() {
            return Err(refusal(network, part, site, "it stands in an invariant or in the target"));
        }
    }
    let mut written = BTreeSet::new();
    for id in network.automata.ids() {
        let mut edges = Vec::new();
        for edge in &network.automata[id].edges {
            let earlier = |var| edge.action.is_some_and(|action| written.contains(&(action, var)));
            edges.extend(split(network, edge, &rationals, earlier)?);
        }
        for edge in &edges {
            written
                .extend(edge.updates.iter().filter_map(|update| edge.action.zip(assigned(update))));
        }
        network.automata[id].edges = edges.into();
    }
    Ok(rationals)
}

/// Every expression of a network and its target.
fn places<'a>(network: &'a Network, target: &'a Expr) -> impl Iterator<Item = (&'a Expr, Role)> {
    let invariants = network
        .automata
        .iter()
        .flat_map(|automaton| &automaton.locations)
        .map(|location| &location.invariant);
    let edges = || network.automata.iter().flat_map(|automaton| &automaton.edges);
    let conditions = invariants.chain(edges().flat_map(|edge| &edge.guard)).flat_map(roles);
    let updates = edges().flat_map(|edge| &edge.updates).map(role_of);
    conditions.chain(updates).chain([(target, Role::Test)])
}

/// How deep `%` nests.
fn remainders(expr: &Expr) -> usize {
    let own = usize::from(matches!(expr, Expr::Arithmetic(Arithmetic::Remainder, _)));
    own + expr.operands().iter().map(remainders).max().unwrap_or(0)
}

fn roles(case: &Conjunction) -> impl Iterator<Item = (&Expr, Role)> {
    let offsets = case.atoms.iter().map(|atom| (&atom.term.offset, Role::Offset));
    case.tests.iter().map(|test| (test, Role::Test)).chain(offsets)
}

fn role_of(update: &Update) -> (&Expr, Role) {
    match update {
        Update::Var(var, value) => (value, Role::Value(*var)),
        Update::Clock(_, term) => (&term.offset, Role::Offset),
        _ => unreachable!("the network is plain"),
    }
}

fn assigned(update: &Update) -> Option<VarId> {
    if let Update::Var(var, _) = update { Some(*var) } else { None }
}

fn vars_in(expr: &Expr) -> Vec<VarId> {
    let mut vars = Vec::new();
    expr.walk(&mut |part| vars.extend(if let Expr::Var(var) = part { Some(*var) } else { None }));
    vars
}

fn rationals(network: &Network, target: &Expr) -> Rationals {
    let fits = |value: &Number| VarType::Int.admits(value);
    let is_wide =
        |ty: VarType| ty.range().is_none_or(|(min, max)| !fits(&min.into()) || !fits(&max.into()));
    let mut waiting: Vec<_> =
        network.vars.ids().filter(|var| is_wide(network.vars[*var].ty)).collect();
    let mut neighbours = network.vars.map(|_| Vec::new());
    let mut meet = |expr: &Expr, role| {
        let mut vars = vars_in(expr);
        vars.extend(if let Role::Value(var) = role { Some(var) } else { None });
        let mut is_rational = role == Role::Offset;
        expr.walk(&mut |part| {
            is_rational |= matches!(part, Expr::Arithmetic(Arithmetic::Div, _))
                || part.as_number().is_some_and(|value| !fits(value));
        });
        waiting.extend(vars.first().filter(|_| is_rational));
        for pair in vars.windows(2) {
            neighbours[pair[0]].push(pair[1]);
            neighbours[pair[1]].push(pair[0]);
        }
    };
    for (expr, role) in places(network, target) {
        if is_boolean(network, expr) {
            expr.walk(&mut |part| match part {
                Expr::Compare(_, sides) if !is_boolean(network, &sides[0]) => {
                    meet(part, Role::Test)
                }
                _ => {}
            });
        } else {
            meet(expr, role);
        }
    }
    let mut rationals = network.vars.map(|_| false);
    while let Some(var) = waiting.pop() {
        rationals[var] = true;
        waiting.append(&mut neighbours[var]);
    }
    rationals
}

fn is_boolean(network: &Network, expr: &Expr) -> bool {
    match expr {
        Expr::Var(var) => network.vars[*var].ty == VarType::Bool,
        _ => !matches!(expr, Expr::Number(_) | Expr::Arithmetic(..)),
    }
}

/// The sum that an expression is, if it is linear.
pub(super) fn flatten(expr: &Expr) -> Option<Flat> {
    let scaled = |flat: Flat, factor: &Number| {
        flat.into_iter().map(|(var, weight)| (var, weight * factor)).collect()
    };
    let (operator, [left, right]) = match expr {
        Expr::Number(value) => return Some(Flat::from([(None, value.clone())])),
        Expr::Var(var) => return Some(Flat::from([(Some(*var), Number::ONE)])),
        Expr::Arithmetic(operator, sides) => (*operator, &**sides),
        _ => return None,
    };
    match (operator, left.as_number(), right.as_number()) {
        (Arithmetic::Add | Arithmetic::Sub, ..) => {
            let mut sum = flatten(left)?;
            for (var, weight) in flatten(right)? {
                let total = sum.entry(var).or_insert(Number::ZERO);
                *total = operator.apply(total, &weight).ok()?;
            }
            Some(sum)
        }
        (Arithmetic::Mul, Some(factor), _) => Some(scaled(flatten(right)?, factor)),
        (Arithmetic::Mul | Arithmetic::Div, _, Some(value)) => {
            Some(scaled(flatten(left)?, &operator.apply(&Number::ONE, value).ok()?))
        }
        _ => None,
    }
}

/// Whether IMITATOR cannot have the outermost operation of an expression there.
fn is_unsayable(expr: &Expr, role: Role, rationals: &Rationals) -> bool {
    let Expr::Arithmetic(operator, sides) = expr else { return false };
    let varies = |side: &Expr| side.as_number().is_none();
    match operator {
        Arithmetic::Quotient | Arithmetic::Remainder => {
            vars_in(expr).iter().any(|var| rationals[*var])
        }
        Arithmetic::Mul => role == Role::Offset && sides.iter().all(varies),
        Arithmetic::Div => role == Role::Offset && varies(&sides[1]),
        Arithmetic::Add | Arithmetic::Sub => false,
    }
}

/// The largest parts of an expression that IMITATOR cannot have there.
fn unsayable<'a>(expr: &'a Expr, role: Role, rationals: &Rationals) -> Vec<&'a Expr> {
    if is_unsayable(expr, role, rationals) {
        return vec![expr];
    }
    expr.operands().iter().flat_map(|operand| unsayable(operand, role, rationals)).collect()
}

/// Edges that IMITATOR can have and that together do what `edge` does. `earlier` tells whether
/// another automaton may assign a variable before this one in the same step.
fn split(
    network: &Network,
    edge: &Edge,
    rationals: &Rationals,
    earlier: impl Fn(VarId) -> bool,
) -> Result<Vec<Edge>, ConvertError> {
    let guards = edge.guard.iter().flat_map(roles).map(|place| (place, None));
    let updates = edge.updates.iter().enumerate().map(|(at, update)| (role_of(update), Some(at)));
    let mut ranges = BTreeMap::new();
    let mut count = 1;
    for ((expr, role), update) in guards.chain(updates) {
        for part in unsayable(expr, role, rationals) {
            for var in vars_in(part) {
                let assigns =
                    |at| edge.updates[..at].iter().any(|update| assigned(update) == Some(var));
                if update.is_some_and(|at| earlier(var) || assigns(at)) {
                    return Err(refusal(
                        network,
                        part,
                        edge.site.0,
                        "it reads a value assigned in the same step",
                    ));
                }
                let (min, max) = network.vars[var].ty.range().unwrap_or((i64::MIN, i64::MAX));
                if ranges.insert(var, min..=max).is_none() {
                    count *= i128::from(max) - i128::from(min) + 1;
                }
                if count > MAX_SPLIT {
                    let reason = format!("its variables have more than {MAX_SPLIT} values");
                    return Err(refusal(network, part, edge.site.0, &reason));
                }
            }
        }
    }
    let mut choices = vec![Vec::new()];
    for (var, range) in ranges {
        let extended =
            |choice: &Vec<_>, value: i64| [&choice[..], &[(var, Number::from(value))]].concat();
        choices = choices
            .iter()
            .flat_map(|choice| range.clone().map(|value| extended(choice, value)))
            .collect();
    }
    Ok(choices.iter().map(|choice| specialised(network, edge, choice, rationals)).collect())
}

/// `edge`, for the states in which some variables have the given values.
fn specialised(
    network: &Network,
    edge: &Edge,
    choice: &[(VarId, Number)],
    rationals: &Rationals,
) -> Edge {
    let mut edge = edge.clone();
    if choice.is_empty() {
        return edge;
    }
    let mut state = network.start();
    choice.iter().for_each(|(var, value)| state.values[*var] = value.clone());
    for update in &mut edge.updates {
        let (_, role) = role_of(update);
        update
            .expressions_mut()
            .into_iter()
            .for_each(|value| evaluate(value, role, rationals, &state));
    }
    for case in &mut edge.guard {
        let roles: Vec<_> = roles(case).map(|(_, role)| role).collect();
        case.expressions_mut()
            .zip(roles)
            .for_each(|(expr, role)| evaluate(expr, role, rationals, &state));
        let tests = choice.iter().map(|(var, value)| {
            Expr::Compare(Comparison::Eq, Box::new([Expr::Var(*var), Expr::Number(value.clone())]))
        });
        case.tests.splice(..0, tests);
    }
    edge
}

/// Replaces the unsayable parts of an expression by their values.
fn evaluate(expr: &mut Expr, role: Role, rationals: &Rationals, state: &Discrete) {
    if is_unsayable(expr, role, rationals) {
        // A division by zero is either behind a test that fails, or an error of the model.
        *expr = Expr::Number(expr.value(state).unwrap_or(Number::ZERO));
        return;
    }
    expr.parts_mut().into_iter().for_each(|operand| evaluate(operand, role, rationals, state));
    // Between literals alone, IMITATOR would have to guess whether a division rounds.
    if matches!(expr, Expr::Arithmetic(..) | Expr::Compare(..))
        && expr.operands().iter().all(|operand| operand.as_number().is_some())
    {
        let value = expr.value(state).unwrap_or(Number::ZERO);
        *expr = if let Expr::Compare(..) = expr {
            Expr::Bool(!value.is_zero())
        } else {
            Expr::Number(value)
        };
    }
}

fn refusal(network: &Network, part: &Expr, site: Site, reason: &str) -> ConvertError {
    ConvertError::at(
        network,
        site,
        format!(
            "IMITATOR cannot have `{}` where its variables meet clocks or fractions, and it cannot be \
         written value by value, since {reason}",
            Printer(network).expr(part)
        ),
    )
}
