//! Constraints from their text.

use std::str::FromStr;

use rustc_hash::FxHashSet;

use super::Constraint;
use crate::check::{MAX_DIMENSIONS, check_guard};
use crate::draft::{Diagnostic, DiagnosticKind, Site, Term, TermKind};
use crate::geometry::{Dim, LinearConstraint, Region, Zone};
use crate::network::{Atom, Conjunction, Id, Name, Network, Real};
use crate::semantics::comparison_constraint;
use crate::syntax::parse_term;

/// The longest text, in bytes.
const MAX_LENGTH: usize = 32 << 20;
/// The most mentions of parameters in one convex piece. Redundant rows are found by linear
/// programming, which is slow on many long ones.
const MAX_TERMS: usize = 2_000;

/// Why a text is not a [`Constraint`], and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
pub struct ParseConstraintError {
    line: usize,
    column: usize,
    message: String,
}

impl ParseConstraintError {
    fn new(text: &str, Diagnostic { message, site, help, .. }: Diagnostic) -> Self {
        let before = text.get(..site.start as usize).unwrap_or(text);
        ParseConstraintError {
            line: before.split('\n').count(),
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            message: help.map_or(message.clone(), |help| format!("{message}; {help}")),
        }
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// Reads the syntax of guards, in which every name is a parameter. Nothing is implied: `p <= 1`
/// admits negative values.
impl FromStr for Constraint {
    type Err = ParseConstraintError;

    fn from_str(text: &str) -> Result<Constraint, ParseConstraintError> {
        read(text).map_err(|fault| ParseConstraintError::new(text, fault))
    }
}

fn read(text: &str) -> Result<Constraint, Diagnostic> {
    if text.len() > MAX_LENGTH {
        return Err(over_limit(Site::default(), MAX_LENGTH, "bytes of text"));
    }
    let mut term = parse_term(text)?;
    let mut names = Names::default();
    names.collect(&mut term)?;
    let network = Network { params: names.in_order.into(), ..Network::default() };
    let cases = check_guard(&network, &term).map_err(|mut faults| faults.swap_remove(0))?;
    let terms =
        |case: &Conjunction| case.atoms.iter().map(|atom| atom.term.weights.len()).sum::<usize>();
    if cases.iter().any(|case| terms(case) > MAX_TERMS) {
        return Err(over_limit(term.site, MAX_TERMS, "terms in one piece"));
    }
    let dims: Vec<Dim> = (0..network.params.len()).map(Dim::new).collect();
    let is_possible = |case: &&Conjunction| {
        case.tests.iter().all(|test| test.holds(&network.start()) == Ok(true))
    };
    let pieces = cases.iter().filter(is_possible).filter_map(|case| {
        Zone::of_constraints(&dims, &case.atoms.iter().map(row_of).collect::<Vec<_>>())
    });
    Ok(Constraint::from_region(&network.params, Region::unreduced(dims.len(), pieces)))
}

fn over_limit(site: Site, limit: usize, what: &str) -> Diagnostic {
    let message = format!("this is past a constraint's limit of {limit} {what}");
    Diagnostic::new(DiagnosticKind::Limit, site, message)
}

fn row_of(Atom { term, comparison }: &Atom) -> LinearConstraint {
    let weights = term.weights.iter().map(|(real, weight)| match real {
        Real::Param(param) => (Dim::new(param.index()), weight.clone()),
        Real::Clock(_) => unreachable!("a constraint declares no clock"),
    });
    let constant = term.offset.as_number().expect("a constraint declares no variable");
    comparison_constraint(&weights.collect::<Vec<_>>(), constant, *comparison)
}

#[derive(Default)]
struct Names {
    in_order: Vec<Name>,
    seen: FxHashSet<Name>,
}

impl Names {
    /// Notes the parameters of a term. A member of a family, such as `p[0]`, becomes a name like
    /// any other.
    fn collect(&mut self, term: &mut Term) -> Result<(), Diagnostic> {
        let site = term.site;
        let refusal = |message| Err(Diagnostic::new(DiagnosticKind::Type, site, message));
        match &term.kind {
            TermKind::Path(path) if path.segments().1.is_some() => {
                refusal("a constraint speaks of parameters, not of locations")
            }
            TermKind::Path(path) if let Some(name) = path.spelling() => {
                if self.seen.insert(name.clone()) {
                    self.in_order.push(name.clone());
                }
                term.kind = TermKind::name(name, site);
                if self.in_order.len() > MAX_DIMENSIONS {
                    return Err(over_limit(site, MAX_DIMENSIONS, "parameters"));
                }
                Ok(())
            }
            TermKind::Number(_)
            | TermKind::Bool(_)
            | TermKind::Neg(_)
            | TermKind::Not(_)
            | TermKind::All(_)
            | TermKind::Any(_)
            | TermKind::Compare(..)
            | TermKind::Chain(..) => {
                term.operands_mut().into_iter().try_for_each(|operand| self.collect(operand))
            }
            _ => refusal("a constraint has only parameters, plain numbers and operators"),
        }
    }
}
