//! A model's network, and how the text and the names in a question are resolved against it.

use std::fmt::Display;
use std::sync::Arc;

use crate::check::{MAX_CASES, MAX_DEPTH, check_assumption, check_target, check_term};
use crate::draft::{Diagnostic, Excerpt, Ident, Site, Term, TermKind, suggestion};
use crate::formats::{Origin, read_text};
use crate::network::{Id, IdVec, Linear, Name, Network, ParamId, Predicate, Real};
use crate::number::Number;
use crate::property::Property;
use crate::query::target::Tree;
use crate::report::Amount;

/// A mistake in a question.
pub(crate) struct Mistake(pub String);

/// What all clones of a model, and all questions about it, share.
pub(crate) struct Shared {
    pub network: Arc<Network>,
    /// Where it was read from, if it was read.
    pub origin: Option<Origin>,
    /// Present for a model that was read.
    pub property: Option<Property>,
    /// Whether a file names the question of that property.
    pub names_question: bool,
    pub warnings: Vec<String>,
    /// Why the values from Rust break the model, if they do. The network then only has its names.
    pub breakage: Option<String>,
}

impl Shared {
    /// The states that a target stands for.
    pub fn predicate(&self, tree: &Tree) -> Result<Predicate, Mistake> {
        let predicate = self.resolve(tree)?;
        if predicate.case_count() > MAX_CASES.max(predicate.leaves().atoms.len()) {
            return Err(Mistake(format!("the target expands past the limit of {MAX_CASES} cases")));
        }
        Ok(predicate)
    }

    fn resolve(&self, tree: &Tree) -> Result<Predicate, Mistake> {
        let each =
            |trees: &[Tree]| trees.iter().map(|tree| self.resolve(tree)).collect::<Result<_, _>>();
        let check = |term: &Term| check_target(&self.network, term);
        match tree {
            // Only an index can be at fault in a generated name, and reading it as text tells
            // which.
            Tree::Named(name) => check(&named(name)).or_else(|_| self.read("target", name, check)),
            Tree::Text(condition) => self.read("target", condition, check),
            Tree::Property => {
                (self.property.as_ref().and_then(|property| property.targets.first().cloned()))
                    .ok_or_else(|| Mistake("the model was read without a property".into()))
            }
            Tree::Checked(predicate) => Ok(predicate.clone()),
            Tree::Not(operand) => Ok(self.resolve(operand)?.negated()),
            Tree::All(operands) => each(operands).map(Predicate::all),
            Tree::Any(operands) => each(operands).map(Predicate::any),
            Tree::TooDeep => Err(Mistake(format!(
                "the target nests deeper than the limit of {MAX_DEPTH} levels"
            ))),
        }
    }

    pub fn assumption(&self, earlier: &[Predicate], text: &str) -> Result<Predicate, Mistake> {
        self.read("assumption", text, |term| check_assumption(&self.network, earlier, term))
    }

    pub fn number(&self, amount: &Amount) -> Result<Number, Mistake> {
        amount.number(self.network.unit).map_err(Mistake)
    }

    /// A term over the parameters.
    pub fn bound(&self, amount: &Amount) -> Result<Linear, Mistake> {
        self.term("bound", amount, Some("a bound"))
    }

    /// A term over clocks, parameters and variables.
    pub fn objective(&self, amount: &Amount) -> Result<Linear, Mistake> {
        self.term("term", amount, None)
    }

    fn term(
        &self,
        what: &str,
        amount: &Amount,
        only_params: Option<&'static str>,
    ) -> Result<Linear, Mistake> {
        let Amount::Text(text) = amount else { return self.number(amount).map(Linear::constant) };
        // Unlike text, the name of a parameter may be any word.
        match param_id(&self.network, text) {
            Ok(param) => Ok(Linear::of(Real::Param(param))),
            Err(_) => self.read(what, text, |term| check_term(&self.network, term, only_params)),
        }
    }

    fn read<T>(
        &self,
        what: &str,
        text: &str,
        check: impl Fn(&Term) -> Result<T, Vec<Diagnostic>>,
    ) -> Result<T, Mistake> {
        read_text(&self.network, text, check).map_err(|faults| marked(what, text, &faults))
    }
}

/// The parameter of a name.
pub(crate) fn param_id(network: &Network, param: impl Display) -> Result<ParamId, Mistake> {
    id_of("parameter", &network.params, param)
}

/// The mistake of a valuation that leaves a parameter out.
pub(crate) fn no_value(param: &str) -> Mistake {
    Mistake(format!("the valuation gives no value to the parameter `{param}`"))
}

/// The one of some names that is meant.
pub(crate) fn id_of<I: Id>(
    noun: &str,
    names: &IdVec<I, Name>,
    name: impl Display,
) -> Result<I, Mistake> {
    let name = name.to_string();
    names.ids().find(|id| names[*id] == name).ok_or_else(|| {
        let hint = suggestion(&name, names.iter().map(Name::as_str));
        let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
        Mistake(format!("the model has no {noun} `{}`{hint}", name.escape_debug()))
    })
}

fn named(name: &str) -> Term {
    let site = Site { start: 0, end: name.len() as u32 };
    let ident = |name: &str| Ident { name: name.into(), site };
    let kind = match name.split_once("::") {
        Some((automaton, location)) => {
            TermKind::At([automaton, location].map(|name| ident(name).into()).into())
        }
        None => TermKind::Path(ident(name).into()),
    };
    Term { kind, site }
}

fn marked(what: &str, source: &str, faults: &[Diagnostic]) -> Mistake {
    let show = |Diagnostic { message, site, help, .. }: &Diagnostic| {
        let excerpt = Excerpt::new(what, source, site.start as usize..site.end as usize).bare();
        let help = help.as_ref().map(|help| format!("\n    help: {help}")).unwrap_or_default();
        format!("in the {what}: {message}\n{excerpt}{help}")
    };
    Mistake(faults.iter().map(show).collect::<Vec<_>>().join("\n"))
}
