//! Indices, branches, calls and varying weights, worked out for each value of what they read.

use std::collections::BTreeSet;

use super::{ConvertError, Lacks};
use crate::draft::Site;
use crate::network::{
    ActionId, Affine, Atom, AutomatonId, Cell, Comparison, Conjunction, Discrete, Edge, EdgeId,
    Effects, EvalError, Executor, Expr, Id, Linear, Location, Network, Predicate, Update, VarType,
};
use crate::syntax::Printer;

/// The most cases into which one edge or condition is split.
const MAX_CASES: usize = 16_384;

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
    site: Site,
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
            return Err(ConvertError::at(
                network,
                site,
                format!(
                    "`{}` must be written value by value, and what it reads has more than {MAX_CASES} values",
                    what()
                ),
            ));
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

/// Makes each part of a test that is lacked a disjunction of the cases in which it holds.
fn work_out_test(
    network: &Network,
    lacks: Lacks,
    test: &mut Expr,
    site: Site,
) -> Result<(), ConvertError> {
    match test {
        _ if !lacks.expr(test) => {}
        Expr::All(operands) | Expr::Any(operands) => operands
            .iter_mut()
            .try_for_each(|operand| work_out_test(network, lacks, operand, site))?,
        _ => {
            let states = states(network, &read_by([&*test]), site, || Printer(network).expr(test))?;
            let holding = states.into_iter().filter(|(state, _)| test.holds(state) == Ok(true));
            *test = Expr::Any(holding.map(|(_, tests)| Expr::All(tests)).collect());
        }
    }
    Ok(())
}

pub(super) fn work_out_predicate(
    network: &Network,
    lacks: Lacks,
    predicate: &mut Predicate,
) -> Result<(), ConvertError> {
    match predicate {
        Predicate::Test(test) => work_out_test(network, lacks, test, Site::default())?,
        Predicate::All(operands) | Predicate::Any(operands) => operands
            .iter_mut()
            .try_for_each(|operand| work_out_predicate(network, lacks, operand))?,
        Predicate::Atom(atom) if !lacks.term(&atom.term) => {}
        Predicate::Atom(atom) => {
            let cells = read_by(atom.term.expressions());
            let states = states(network, &cells, Site::default(), || Printer(network).atom(atom))?;
            let case = |(state, tests): (Discrete, _)| {
                let own =
                    Predicate::comparing(plain_term(atom.term.at(&state).ok()?), atom.comparison);
                Some(Predicate::all(vec![Predicate::Test(Expr::All(tests)), own]))
            };
            *predicate = Predicate::any(states.into_iter().filter_map(case).collect());
        }
    }
    Ok(())
}

pub(super) fn work_out(
    network: &mut Network,
    lacks: Lacks,
    notes: &mut Vec<String>,
) -> Result<(), ConvertError> {
    let old = network.clone();
    let mut splitter =
        Splitter { network: &old, lacks, written: BTreeSet::new(), has_split: false };
    for (id, automaton) in old.automata.entries() {
        for location in network.automata[id].locations.iter_mut() {
            splitter.invariant(location)?;
        }
        let mut edges = Vec::new();
        for edge in automaton.edges.ids() {
            edges.extend(splitter.edge(id, edge)?);
        }
        network.automata[id].edges = edges.into();
        for Edge { action, updates, .. } in &automaton.edges {
            let Some(action) = action else { continue };
            splitter
                .written
                .extend(Effects::of(updates).writes.iter().map(|write| (*action, write.cell())));
        }
    }
    if splitter.has_split {
        notes.push(
            "some edges are written value by value; a step that would be an error is left out"
                .into(),
        );
    }
    Ok(())
}

struct Splitter<'a> {
    network: &'a Network,
    lacks: Lacks,
    /// What the automata so far may assign on each action.
    written: BTreeSet<(ActionId, Cell)>,
    has_split: bool,
}

impl Splitter<'_> {
    /// An invariant cannot be split. A varying weight in one is left for a writer that can hold its
    /// value.
    fn invariant(
        &self,
        Location { invariant, site, .. }: &mut Location,
    ) -> Result<(), ConvertError> {
        let Splitter { network, lacks, .. } = *self;
        invariant
            .tests
            .iter_mut()
            .try_for_each(|test| work_out_test(network, lacks, test, site.0))?;
        let is_lacked = |atom: &&Atom| match lacks {
            Lacks::NestedLocations => atom.term.expressions().any(|expr| lacks.expr(expr)),
            Lacks::Library | Lacks::Structure => lacks.term(&atom.term),
        };
        let Some(atom) = invariant.atoms.iter().find(is_lacked) else { return Ok(()) };
        let atom = Printer(network).atom(atom);
        let cause = format!(
            "the invariant `{atom}` cannot be written without its variables choosing a weight or a value"
        );
        Err(ConvertError::at(network, site.0, cause))
    }

    /// The edges that together do what one does.
    fn edge(&mut self, automaton: AutomatonId, id: EdgeId) -> Result<Vec<Edge>, ConvertError> {
        let Splitter { network, lacks, .. } = *self;
        let mut edge = network.automata[automaton].edges[id].clone();
        let site = edge.site.0;
        let text = || Printer(network).edge(automaton, id);
        let refusal =
            |cause: &str| ConvertError::at(network, site, format!("`{}` {cause}", text()));

        // Later updates may use the locals of one that is lacked, so only plain ones are left as
        // they are.
        let is_evaluated = edge.updates.iter().any(|update| lacks.update(update));
        let last =
            edge.updates.iter().rposition(|update| is_evaluated && Lacks::Structure.update(update));
        let evaluated = last.map_or(0, |last| last + 1);
        let Effects { reads, writes, overwrites, .. } = Effects::of(&edge.updates[..evaluated]);
        let mut cells: BTreeSet<_> = reads.into_iter().collect();
        // What may keep its value is written back as it was.
        cells.extend(
            writes.into_iter().map(|write| write.cell()).filter(|cell| !overwrites.contains(cell)),
        );
        let is_stale = |cell: &Cell| {
            matches!(cell, Cell::Var(_))
                && edge.action.is_some_and(|action| self.written.contains(&(action, *cell)))
        };
        if cells.iter().any(is_stale) {
            return Err(refusal(
                "must be written value by value, but it reads a value assigned in the same step",
            ));
        }
        let atoms =
            edge.guard.iter().flat_map(|case| &case.atoms).filter(|atom| lacks.term(&atom.term));
        cells.extend(read_by(atoms.flat_map(|atom| atom.term.expressions())));

        let mut tests = edge.guard.iter_mut().flat_map(|case| &mut case.tests);
        tests.try_for_each(|test| work_out_test(network, lacks, test, site))?;
        self.has_split |= !cells.is_empty();
        let cases = states(network, &cells, site, text)?.into_iter();
        let edges = cases.map(|case| specialised(network, lacks, &edge, evaluated, case));
        let edges: Result<Vec<_>, _> = edges.filter_map(Result::transpose).collect();
        edges.map_err(|cause| refusal(&format!("cannot be written value by value: {cause}")))
    }
}

/// The edge in one state, with its first `rich` updates evaluated; `None` if they fail there. It is
/// an error if they do not end, since each further state might take as long.
fn specialised(
    network: &Network,
    lacks: Lacks,
    edge: &Edge,
    rich: usize,
    (before, own): (Discrete, Vec<Expr>),
) -> Result<Option<Edge>, EvalError> {
    let case = |Conjunction { tests, atoms }: &Conjunction| {
        let mut case = Conjunction { tests: [&own[..], tests].concat(), atoms: Vec::new() };
        for atom in atoms {
            let term = if !lacks.term(&atom.term) {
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
