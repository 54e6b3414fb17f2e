//! From an expanded draft to a network: resolves names, checks types and puts constraints in linear
//! form.
//!
//! A step that meets a fault reports it and gives `None`. Whatever depends on that result is
//! passed over in silence, so each mistake is reported once.

mod automata;
mod cases;
mod chains;
mod constants;
mod data;
mod declarations;
mod formula;
mod functions;
mod indexed;
mod library;
mod lookup;
mod numeric;
mod plain;
mod scope;
mod statements;
mod sum;
mod synchronisation;
mod warnings;

use rustc_hash::FxHashSet;

pub use self::constants::Constants;
pub use self::library::{changes_a_container, is_built_in};
pub use self::scope::NameKind;
use self::scope::{Reads, Scope};
use crate::draft::{Diagnostic, DiagnosticKind, Draft, Site, Term, allowance};
use crate::network::{Atom, Conjunction, Linear, Network, Predicate};
use crate::number::Number;

/// The most clocks and parameters, together, that a model may have.
pub const MAX_DIMENSIONS: usize = 1_000;
/// The deepest that operators may nest in an expression.
pub const MAX_DEPTH: usize = 256;
/// The most cases that multiplying out a guard's `||` and `!=` may give.
pub const MAX_CASES: usize = 4_096;
/// The most operands that multiplying out guards and writing out goals may add to a model.
const MAX_EXPANSION: usize = 2_000_000;

/// Past this many, errors and unreachable locations go unreported: each takes memory.
const MAX_DIAGNOSTICS: usize = 10_000;

/// The result of [`check`].
#[derive(Clone, Debug)]
pub struct Checked {
    /// The network, unless there is an error or a part of the draft is marked as faulty.
    pub network: Option<Network>,
    /// The errors or, if there are none, the warnings; in the order of their sites.
    pub diagnostics: Vec<Diagnostic>,
    /// The chains of comparisons that it took as [`Term::grouped_left`].
    pub grouped_left: FxHashSet<Site>,
}

/// Checks a whole model. Ids in the network follow the order of the draft.
///
/// If it has values that the program gives, the check holds for any that they may be, and the
/// network only stands in for the one that [`check_with`] makes.
pub fn check(draft: &Draft) -> Checked {
    check_draft(draft, None)
}

/// Checks a model with the values that the program gives, each for the site that wants it.
pub fn check_with(draft: &Draft, given: &[(Site, Number)]) -> Checked {
    check_draft(draft, Some(given))
}

fn check_draft<'a>(draft: &'a Draft, given: Option<&'a [(Site, Number)]>) -> Checked {
    let mut checker = Checker { given, ..Checker::default() };
    checker.scope.unit = draft.unit;
    checker.scope.language = draft.language;
    let mut network = Network {
        name: draft.name.name.clone(),
        unit: draft.unit,
        families: draft.families.clone(),
        language: draft.language,
        ..Network::default()
    };

    checker.declare(draft, &mut network);
    checker.define(draft, &mut network);
    let automata = draft.automata.iter().enumerate();
    network.automata = automata.map(|(index, draft)| checker.automaton(index, draft)).collect();
    checker.assumptions(draft, &mut network);
    checker.partners(draft);
    checker.add_unknown(&mut network);
    let grouped_left = std::mem::take(&mut checker.grouped_left);
    if checker.failed {
        return Checked { network: None, diagnostics: checker.finish(), grouped_left };
    }
    checker.diagnostics = std::mem::take(&mut checker.warnings);
    checker.warn(draft, &network);
    Checked { network: Some(network), diagnostics: checker.finish(), grouped_left }
}

/// Checks a target, which may use all the names of a network but its actions.
pub fn check_target(network: &Network, term: &Term) -> Result<Predicate, Vec<Diagnostic>> {
    let mut checker = Checker::within(network);
    checker.predicate(term, Reads::Anything).ok_or_else(|| checker.finish())
}

/// Checks a condition on the parameters of a network, which is to hold beside the `earlier` ones.
pub fn check_assumption(
    network: &Network,
    earlier: &[Predicate],
    term: &Term,
) -> Result<Predicate, Vec<Diagnostic>> {
    let mut checker = Checker::within(network);
    let axes = network.clocks.len() + network.params.len();
    allowance::capped(|| checker.assumption(term, earlier, axes)).ok_or_else(|| checker.finish())
}

/// Checks a linear term over the names of a network. If `only_params` names it, as in "a bound",
/// it may read neither clocks nor variables.
pub fn check_term(
    network: &Network,
    term: &Term,
    only_params: Option<&'static str>,
) -> Result<Linear, Vec<Diagnostic>> {
    let mut checker = Checker::within(network);
    let sum = checker.exact(term, only_params.map_or(Reads::Anything, Reads::Params));
    let linear = sum.map(|sum| sum.into_linear()).and_then(|linear| {
        if linear.varying.is_empty() {
            Some(linear)
        } else {
            let message = "this term is not linear";
            let help = "multiply a clock or a parameter only by a constant";
            checker.fail(DiagnosticKind::NotLinear, term.site, message, help)
        }
    });
    linear.ok_or_else(|| checker.finish())
}

/// Checks a guard against the names of a network, and gives its cases.
pub fn check_guard(network: &Network, term: &Term) -> Result<Vec<Conjunction>, Vec<Diagnostic>> {
    let mut checker = Checker::within(network);
    checker.guard(term).map(|cases| cases.into_vec()).ok_or_else(|| checker.finish())
}

/// Finds the comparisons of a draft from which the atoms of its network came.
pub(super) struct AtomSites<'a>(Checker<'a>);

impl<'a> AtomSites<'a> {
    pub fn new(network: &'a Network) -> Self {
        AtomSites(Checker::within(network))
    }

    pub fn find(&mut self, term: &Term, atom: &Atom) -> Option<Site> {
        self.0.formula(term, Reads::Anything)?.site_of(atom)
    }
}

#[derive(Default)]
struct Checker<'a> {
    scope: Scope<'a>,
    diagnostics: Vec<Diagnostic>,
    failed: bool,
    /// How many operators enclose the term in hand.
    depth: usize,
    /// How much of [`MAX_EXPANSION`] is spent.
    expansion: usize,
    /// How many items the variables and the constants so far start with.
    initial_items: usize,
    /// Whether the [`allowance`] is used up, which is reported once.
    is_out_of_memory: bool,
    /// Suspicions, which count only if there is no error.
    warnings: Vec<Diagnostic>,
    /// The values that the program gives, once they are known.
    given: Option<&'a [(Site, Number)]>,
    /// Whether the term in hand is all that a statement evaluates, so that it may change the state.
    may_change: bool,
    grouped_left: FxHashSet<Site>,
}

impl<'a> Checker<'a> {
    fn within(network: &'a Network) -> Self {
        Checker { scope: Scope::of(network), ..Checker::default() }
    }

    fn report(&mut self, error: Diagnostic) {
        self.failed = true;
        if self.diagnostics.len() < MAX_DIAGNOSTICS {
            self.diagnostics.push(error);
        }
    }

    #[cold]
    fn fail<T>(
        &mut self,
        kind: DiagnosticKind,
        site: Site,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Option<T> {
        self.report(Diagnostic::new(kind, site, message).with_help(help));
        None
    }

    /// Passes over a part whose fault is reported already.
    fn skip<T>(&mut self) -> Option<T> {
        self.failed = true;
        None
    }

    /// Checks the operands of the operator at `site`.
    fn nested<T>(&mut self, site: Site, inner: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth >= MAX_DEPTH {
            return self.too_deep(site);
        }
        (self.depth, self.may_change) = (self.depth + 1, false);
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn too_deep<T>(&mut self, site: Site) -> Option<T> {
        let message = format!("this expression nests deeper than the limit of {MAX_DEPTH} levels");
        if self.diagnostics.last().is_some_and(|last| last.message == message) {
            return None;
        }
        self.fail(DiagnosticKind::Limit, site, message, "write it with fewer levels")
    }

    /// Accounts for `size` operands that the source does not spell out.
    fn expand(&mut self, size: usize, site: Site) -> Option<()> {
        self.count_operands(size, site)?;
        self.spend(size, allowance::PART, site)
    }

    /// Accounts for the memory of `count` copies of so many bytes each.
    fn spend(&mut self, count: usize, bytes: usize, site: Site) -> Option<()> {
        if count == 0 {
            return Some(());
        }
        if self.is_out_of_memory {
            return self.skip();
        }
        let Err(exceeded) = allowance::spend(count, bytes) else { return Some(()) };
        self.is_out_of_memory = true;
        self.fail(DiagnosticKind::Limit, site, exceeded.to_string(), exceeded.help())
    }

    /// Like [`Checker::expand`], for operands that are shared and so take no memory.
    fn count_operands(&mut self, size: usize, site: Site) -> Option<()> {
        if self.expansion > MAX_EXPANSION {
            return self.skip();
        }
        self.expansion = self.expansion.saturating_add(size);
        if self.expansion <= MAX_EXPANSION {
            return Some(());
        }
        let message = format!("conditions expand past the limit of {MAX_EXPANSION} operands");
        let help = "use fewer `||` and `!=` on clocks, and fewer goals inside other conditions";
        self.fail(DiagnosticKind::Limit, site, message, help)
    }

    /// The members of a family share their sites, and so would repeat each other's diagnostics.
    fn finish(mut self) -> Vec<Diagnostic> {
        let mut seen = FxHashSet::default();
        self.diagnostics.retain(|found| seen.insert((found.site, found.message.clone())));
        self.diagnostics.sort_by_key(|found| found.site.start);
        self.diagnostics
    }
}
