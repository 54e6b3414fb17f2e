//! Indices, branches, calls and varying weights, worked out for each value of what they read.

use std::collections::BTreeSet;

use super::ConvertError;
use crate::network::{
    Affine, Atom, Cell, Comparison, Conjunction, Discrete, Edge, Effects, EvalError, Executor,
    Expr, Id, Linear, Network, Predicate, Update, VarType,
};
use crate::syntax::Printer;

/// The most cases into which one edge or condition is split.
const MAX_CASES: usize = 16_384;

fn is_plain(expr: &Expr) -> bool {
    let mut is_plain = true;
    expr.walk(&mut |part| {
        is_plain &=
            !matches!(part, Expr::Local(_) | Expr::Select(_) | Expr::Call(..) | Expr::Builtin(..))
    });
    is_plain
}

fn is_plain_term(term: &Linear) -> bool {
    term.varying.is_empty() && is_plain(&term.offset)
}

fn is_plain_update(update: &Update) -> bool {
    match update {
        Update::Var(_, value) => is_plain(value),
        Update::Clock(_, term) => is_plain_term(term),
        Update::Let(..)
        | Update::Local(..)
        | Update::Select(_)
        | Update::For(..)
        | Update::While(..)
        | Update::Do(_)
        | Update::Fail(_) => false,
    }
}

fn plain_term(Affine { weights, offset }: Affine<'_>) -> Linear {
    let mut weights = weights.into_owned();
    weights.sort();
    Linear::plain(weights, Expr::Number(offset))
}

fn read_by<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> BTreeSet<Cell> {
    exprs.into_iter().flat_map(|expr| Effects::of_expr(expr).reads).collect()
}

/// A state for each value of some cells, with the tests that tell it from the others.
fn states(
    network: &Network,
    cells: &BTreeSet<Cell>,
    what: impl Fn() -> String,
) -> Result<Vec<(Discrete, Vec<Expr>)>, ConvertError> {
    let mut all = vec![(network.start(), Vec::new())];
    for cell in cells {
        let (first, last) = match *cell {
            Cell::Var(var) => network.vars[var].ty.range().unwrap_or((i64::MIN, i64::MAX)),
            Cell::Location(id) => (0, network.automata[id].locations.len() as i64 - 1),
            Cell::Real(_) => continue,
        };
        if (last.abs_diff(first) as usize).saturating_add(1).saturating_mul(all.len()) > MAX_CASES {
            return Err(ConvertError(format!(
                "`{}` must be written value by value, and what it reads has more than {MAX_CASES} values",
                what()
            )));
        }
        let narrowed = |(state, tests): &(Discrete, Vec<Expr>), value: i64| {
            let (mut state, mut tests) = (state.clone(), tests.clone());
            match *cell {
                Cell::Var(var) => {
                    state.values[var] = value.into();
                    tests.push(match network.vars[var].ty {
                        VarType::Bool if value == 0 => Expr::Var(var).negated(),
                        VarType::Bool => Expr::Var(var),
                        _ => Expr::Compare(
                            Comparison::Eq,
                            [Expr::Var(var), Expr::Number(value.into())].into(),
                        ),
                    });
                }
                Cell::Location(id) => {
                    state.locations[id] = Id::new(value as usize);
                    tests.push(Expr::At(id, state.locations[id]));
                }
                Cell::Real(_) => {}
            }
            (state, tests)
        };
        all =
            all.iter().flat_map(|case| (first..=last).map(|value| narrowed(case, value))).collect();
    }
    Ok(all)
}

/// A test as a disjunction of the cases in which it holds.
fn plain_test(network: &Network, test: &mut Expr) -> Result<(), ConvertError> {
    match test {
        _ if is_plain(test) => {}
        Expr::All(operands) | Expr::Any(operands) => {
            operands.iter_mut().try_for_each(|it| plain_test(network, it))?
        }
        _ => {
            let states =
                states(network, &read_by([&*test]), || Printer(network).expr(test))?.into_iter();
            *test = Expr::Any(
                states
                    .filter(|(state, _)| test.holds(state) == Ok(true))
                    .map(|(_, tests)| Expr::All(tests))
                    .collect(),
            );
        }
    }
    Ok(())
}

pub(super) fn work_out_predicate(
    network: &Network,
    predicate: &mut Predicate,
) -> Result<(), ConvertError> {
    match predicate {
        Predicate::Test(test) => plain_test(network, test)?,
        Predicate::All(operands) | Predicate::Any(operands) => {
            operands.iter_mut().try_for_each(|it| work_out_predicate(network, it))?
        }
        Predicate::Atom(atom) if is_plain_term(&atom.term) => {}
        Predicate::Atom(atom) => {
            let states =
                states(network, &read_by(atom.term.expressions()), || Printer(network).atom(atom))?
                    .into_iter();
            let case = |(state, tests): (Discrete, _)| {
                let own =
                    Predicate::comparing(plain_term(atom.term.at(&state).ok()?), atom.comparison);
                Some(Predicate::all(vec![Predicate::Test(Expr::All(tests)), own]))
            };
            *predicate = Predicate::any(states.filter_map(case).collect());
        }
    }
    Ok(())
}

pub(super) fn work_out(network: &mut Network, notes: &mut Vec<String>) -> Result<(), ConvertError> {
    let (old, mut written, mut has_split) = (network.clone(), BTreeSet::new(), false);
    for id in old.automata.ids() {
        let (automaton, mut edges) = (&mut network.automata[id], Vec::new());
        for Conjunction { tests, atoms } in
            automaton.locations.iter_mut().map(|it| &mut it.invariant)
        {
            tests.iter_mut().try_for_each(|test| plain_test(&old, test))?;
            if let Some(atom) = atoms.iter().find(|atom| !is_plain_term(&atom.term)) {
                let atom = Printer(&old).atom(atom);
                return Err(ConvertError(format!(
                    "the invariant `{atom}` cannot be written without its variables choosing a weight or a value"
                )));
            }
        }
        for (at, edge) in old.automata[id].edges.entries() {
            let text = || Printer(&old).edge(id, at);
            let rich = &edge.updates[..edge
                .updates
                .iter()
                .rposition(|it| !is_plain_update(it))
                .map_or(0, |last| last + 1)];
            let Effects { reads, writes, overwrites, .. } = Effects::of(rich);
            let mut cells: BTreeSet<_> = reads.into_iter().collect();
            // What may keep its value is written back as it was.
            cells.extend(writes.iter().map(|it| it.cell()).filter(|it| !overwrites.contains(it)));
            if edge.action.is_some_and(|action| {
                cells
                    .iter()
                    .any(|cell| matches!(cell, Cell::Var(_)) && written.contains(&(action, *cell)))
            }) {
                return Err(ConvertError(format!(
                    "`{}` must be written value by value, but it reads a value assigned in the same step",
                    text()
                )));
            }
            let atoms = edge
                .guard
                .iter()
                .flat_map(|case| &case.atoms)
                .filter(|it| !is_plain_term(&it.term));
            cells.extend(read_by(atoms.flat_map(|atom| atom.term.expressions())));
            let mut own = edge.clone();
            own.guard
                .iter_mut()
                .flat_map(|case| &mut case.tests)
                .try_for_each(|test| plain_test(&old, test))?;
            has_split |= !cells.is_empty();
            for case in states(&old, &cells, text)? {
                let endless = |cause| {
                    ConvertError(format!("`{}` cannot be written value by value: {cause}", text()))
                };
                edges.extend(specialised(&old, &own, rich.len(), case).map_err(endless)?);
            }
        }
        for edge in &old.automata[id].edges {
            written.extend(
                Effects::of(&edge.updates)
                    .writes
                    .iter()
                    .filter_map(|it| Some((edge.action?, it.cell()))),
            );
        }
        automaton.edges = edges.into();
    }
    let note = "indices, branches and calls are written value by value; a step that would be an error is left out";
    notes.extend(has_split.then(|| note.into()));
    Ok(())
}

/// The edge in one state, with its first `rich` updates evaluated; `None` if they fail there. It is an
/// error if they do not end, since each further state might take as long.
fn specialised(
    network: &Network,
    edge: &Edge,
    rich: usize,
    (before, own): (Discrete, Vec<Expr>),
) -> Result<Option<Edge>, EvalError> {
    let case = |Conjunction { tests, atoms }: &Conjunction| {
        let mut case = Conjunction { tests: [&own[..], tests].concat(), atoms: Vec::new() };
        for atom in atoms {
            let term = if is_plain_term(&atom.term) {
                atom.term.clone()
            } else {
                plain_term(atom.term.at(&before).ok()?)
            };
            match term.as_fixed().filter(|_| term.weights.is_empty()) {
                Some(value) => atom.comparison.accepts(value.sign()).then_some(())?,
                None => case.atoms.push(Atom { term, comparison: atom.comparison }),
            }
        }
        Some(case)
    };
    let (mut after, mut updates, (rich, plain)) =
        (before.clone(), Vec::new(), edge.updates.split_at(rich));
    let assign = &mut |clock, value| updates.push(Update::Clock(clock, plain_term(value)));
    let mut executor = Executor { state: &mut after, vars: &network.vars, relevant: None, assign };
    match executor.run([rich].into_iter()) {
        Ok(()) => {}
        Err((_, error @ EvalError::Endless(_))) => return Err(error),
        Err(_) => return Ok(None),
    }
    let Effects { writes, overwrites, .. } = Effects::of(rich);
    for cell in writes.iter().map(|write| write.cell()).collect::<BTreeSet<_>>() {
        if let Cell::Var(var) = cell
            && (overwrites.contains(&cell) || after.values[var] != before.values[var])
        {
            let value = after.values[var].clone();
            updates.push(Update::Var(
                var,
                if network.vars[var].ty == VarType::Bool {
                    Expr::Bool(!value.is_zero())
                } else {
                    Expr::Number(value)
                },
            ));
        }
    }
    updates.extend_from_slice(plain);
    Ok(Some(Edge { guard: edge.guard.iter().filter_map(case).collect(), updates, ..*edge }))
}
