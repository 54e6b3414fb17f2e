//! A model as a `pta!` block.
//!
//! It is written from what is nearest to its source: its own text, else its draft, else its
//! network. A draft keeps the names of constants and the shape of each constraint. Before a draft
//! is printed it is checked as the macro would check it, so that what is written compiles.

mod library;
mod names;
mod ranges;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use self::names::Renames;
use self::ranges::fold_assumptions;
use crate::draft::redraft::Redraft;
use crate::draft::{Diagnostic, Draft, Faults, Goal, Ident, Item, Lint, Site, Term, expand, visit};
use crate::formats::{Converted, Language, Origin, type_name};
use crate::lower::{self, ConvertError, Lacks};
use crate::network::{LanguageOptions, Name, Network, Predicate};
use crate::property::{Argument, Availability, Mode, Property};
use crate::syntax::print::{Style, wrapped};
use crate::syntax::{MAX_NESTING, Printer};
use crate::{analysis, check};

/// Writes a network as a `pta!` block, with the property's trigger and targets as goals. `origin`
/// is where it was read from, if it was read. If the question `is_stated`, a comment tells it.
pub fn to_rust(
    network: &Network,
    origin: Option<&Origin>,
    property: &Property,
    is_stated: bool,
) -> Result<Converted, ConvertError> {
    let writer = Writer { network, property, is_stated };
    let of_network =
        || writer.of_network(Lacks::Library).or_else(|_| writer.of_network(Lacks::Structure));
    match origin.map(|origin| (origin, &origin.language)) {
        Some((origin, Language::Pta(sites))) => Ok(writer.of_text(origin, sites)),
        Some((origin, Language::Imitator(_))) => writer
            .of_draft(origin.draft.clone())
            .or_else(|refusal| of_network().map_err(|_| refusal)),
        None => of_network(),
    }
}

struct Writer<'a> {
    network: &'a Network,
    property: &'a Property,
    is_stated: bool,
}

impl Writer<'_> {
    /// The text as it was written, comments and all. `sites` are those of its templates and of the
    /// model.
    fn of_text(&self, origin: &Origin, sites: &[Site]) -> Converted {
        let parts = sites.iter().map(|site| origin.sources().lines_of(*site));
        let mut text = Vec::from_iter(parts.map(indented)).join("\n\n");
        let mut draft = origin.draft.clone();
        let redraft = Redraft::for_messages(self.network);
        let own_goals = add_goals(&mut draft, self.property, |target| redraft.predicate(target));
        let goals = self.goals(&draft.goals[own_goals..], 0, &Renames::default());
        if !goals.is_empty() {
            let body = text.strip_suffix('}').expect("a model ends with its brace").trim_end();
            text = format!("{body}\n\n{}    }}", goals.join("\n"));
        }
        let notes = self.left_out(&Renames::default());
        Converted { model: format!("pta::pta! {{\n{text}\n}}\n"), property: None, notes }
    }

    fn of_draft(&self, mut draft: Draft) -> Result<Converted, ConvertError> {
        bracket_chains(&mut draft);
        let redraft = Redraft::for_messages(self.network);
        let own_goals = add_goals(&mut draft, self.property, |target| redraft.predicate(target));
        library::adapt(&mut draft, self.network)?;
        self.finish(draft, own_goals, Vec::new())
    }

    fn of_network(&self, lacks: Lacks) -> Result<Converted, ConvertError> {
        let mut notes = Vec::new();
        let mut property = self.property.clone();
        let mut targets = Vec::from_iter(property.targets.iter_mut().chain(&mut property.trigger));
        let network = lower::value_by_value(self.network, lacks, &mut targets, &mut notes)?;
        let asked = Vec::from_iter(property.targets.iter().chain(&property.trigger));
        let (mut draft, redraft) = Redraft::of_network(&network, &asked);
        let own_goals = add_goals(&mut draft, &property, |target| redraft.predicate(target));
        self.finish(draft, own_goals, notes)
    }

    fn finish(
        &self,
        mut draft: Draft,
        own_goals: usize,
        mut notes: Vec<String>,
    ) -> Result<Converted, ConvertError> {
        draft.language = LanguageOptions::default();
        fold_assumptions(&mut draft);
        tidy(&mut draft);
        let renames = Renames::apply(&mut draft, &mut notes);
        let lints = self.lints(&draft)?;
        notes.extend(self.left_out(&renames));

        let name = type_name(&self.network.name);
        let mut text = format!("pta::pta! {{\n    /// The model `{name}`.\n");
        if self.is_stated && draft.goals.len() == own_goals && self.property.check().is_ok() {
            text += &format!("    /// {}\n", self.question(&renames));
        }
        if !lints.is_empty() {
            text += &wrapped("    #[allow(", lints, ")]");
        }
        let mut paragraphs = Style::Source.paragraphs(&draft);
        paragraphs.extend(self.goals(&draft.goals, own_goals, &renames));
        let model = format!("    pub model {name} {{\n{}    }}\n", paragraphs.join("\n"));
        if nesting(&model) >= MAX_NESTING {
            return Err(ConvertError::new(format!(
                "an expression would nest deeper than the limit of {MAX_NESTING}"
            )));
        }
        Ok(Converted { model: text + &model + "}\n", property: None, notes })
    }

    /// A paragraph for each goal. The one at the position `asked` is that of the property.
    fn goals(&self, goals: &[Goal], asked: usize, renames: &Renames) -> Vec<String> {
        let paragraph = |(position, goal)| {
            let is_asked = self.is_stated && position == asked;
            let comment = if is_asked {
                format!("        /// {}\n", self.question(renames))
            } else {
                String::new()
            };
            format!("{comment}        {}\n", Style::Source.goal(goal))
        };
        goals.iter().enumerate().map(paragraph).collect()
    }

    /// A note for each part of the question that a block cannot hold.
    fn left_out(&self, renames: &Renames) -> Vec<String> {
        let Property { projection, assumed, fixed, pattern, around, .. } = self.property;
        let mut notes = Vec::new();
        if let Some(kept) = projection {
            let kept: Vec<_> =
                kept.iter().map(|param| renames.value(&self.network.params[*param])).collect();
            notes.push(format!(
                "`projectresult` is left out: project the answer on [{}]",
                kept.join(", ")
            ));
        }
        let others = [
            (!assumed.is_empty(), "the assumption is left out: give it to `assume`"),
            (!fixed.is_empty(), "the fixed values are left out: give them to `fix`"),
            (pattern.is_some(), "the pattern is left out: give it to `satisfies`"),
            (!around.is_empty(), "the point is left out: give it to `same_behaviour`"),
        ];
        notes.extend(
            others.into_iter().filter(|(is_given, _)| *is_given).map(|(_, note)| note.to_owned()),
        );
        notes
    }

    /// The lints that the block would raise. It is an error if the block would not compile.
    fn lints(&self, draft: &Draft) -> Result<BTreeSet<&'static str>, ConvertError> {
        let mut faults = Faults::default();
        let expanded = expand(draft, &mut faults).draft;
        let mut found = faults.into_diagnostics();
        if found.is_empty() {
            let checked = check::check(&expanded);
            found = checked.diagnostics;
            found.extend(
                checked
                    .network
                    .iter()
                    .flat_map(|network| analysis::contradictions(&expanded, network)),
            );
        }
        if let Some(Diagnostic { message, site, .. }) =
            found.iter().find(|found| found.lint().is_none())
        {
            return Err(ConvertError::at(
                self.network,
                *site,
                format!("as a `pta!` block this would not compile: {message}"),
            ));
        }
        Ok(found
            .iter()
            .filter_map(Diagnostic::lint)
            .filter(|lint| !lint.is_for_files())
            .map(Lint::name)
            .collect())
    }

    /// The sentence that tells what the property asks.
    fn question(&self, renames: &Renames) -> String {
        let Writer { network, property, .. } = *self;
        let signature = property.question.signature();
        if signature.availability == Availability::Files {
            return "The property is one that only IMITATOR's files can state.".into();
        }
        let param = property.param.filter(|_| signature.uses(Argument::Param));
        let param = param.map(|param| format!(" of `{}`", renames.value(&network.params[param])));
        let within = property
            .within
            .iter()
            .map(|bound| format!("within({:?})", Printer(network).linear(bound)));
        let flags = [
            (property.non_zeno, "non_zeno()"),
            (property.eager, "eager()"),
            (property.mode != Mode::All, "first()"),
        ];
        let flags =
            flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, call)| call.to_owned());
        let options: String = within.chain(flags).map(|call| format!(", with `{call}`")).collect();
        format!("The property asks for `{}`{}{options}.", signature.name, param.unwrap_or_default())
    }
}

/// Adds the targets and the trigger of a property as goals, and tells how many goals there were
/// before.
fn add_goals(draft: &mut Draft, property: &Property, term: impl Fn(&Predicate) -> Term) -> usize {
    let own_goals = draft.goals.len();
    let declared = draft.declarations.iter().map(|declaration| &declaration.ident.name);
    let families = draft.families.iter().map(|family| &family.name);
    let mut taken: Vec<Name> = declared
        .chain(families)
        .chain(draft.goals.iter().map(|goal| &goal.ident.name))
        .cloned()
        .collect();
    let targets = property.targets.iter().map(|target| ("Property", target));
    for (name, target) in targets.chain(property.trigger.iter().map(|trigger| ("Trigger", trigger)))
    {
        let ident = Ident::unplaced(lower::unused(name.into(), &mut taken));
        draft.goals.push(Goal { ident, shape: Default::default(), condition: term(target) });
    }
    own_goals
}

/// Groups each chain of comparisons as the check does, since Rust needs the brackets.
fn bracket_chains(draft: &mut Draft) {
    fn regroup(term: &mut Term, sites: &FxHashSet<Site>) {
        if sites.contains(&term.site)
            && let Some(grouped) = term.grouped_left()
        {
            *term = grouped;
        }
        term.operands_mut().into_iter().for_each(|operand| regroup(operand, sites));
    }
    let sites = check::check(draft).grouped_left;
    if !sites.is_empty() {
        visit::terms(draft, &mut |term| regroup(term, &sites));
    }
}

/// Sorts the declarations by their kinds, and drops the lists of actions that the edges show
/// anyway.
fn tidy(draft: &mut Draft) {
    draft.declarations.sort_by_key(|declaration| match declaration.item {
        Item::Enum(_) => 0,
        Item::Const(..) => 1,
        Item::Clock(_) => 2,
        Item::Param(..) => 3,
        Item::Var(..) | Item::Queue(..) => 4,
        Item::Action(_) => 5,
        Item::Function(_) => 6,
    });
    for automaton in &mut draft.automata {
        let used: FxHashSet<_> = automaton
            .edges
            .iter()
            .flat_map(|edge| &edge.action)
            .map(|action| &action.head.name)
            .collect();
        automaton
            .alphabet
            .take_if(|listed| listed.iter().all(|action| used.contains(&action.head.name)));
    }
}

/// Lines that start with the indentation of a model within its block.
fn indented(lines: &str) -> String {
    let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let common =
        lines.lines().filter(|line| !line.trim().is_empty()).map(margin).min().unwrap_or(0);
    let line = |line: &str| {
        if line.trim().is_empty() { String::new() } else { format!("    {}", &line[common..]) }
    };
    Vec::from_iter(lines.lines().map(line)).join("\n")
}

/// How deep the brackets of a text nest.
fn nesting(text: &str) -> usize {
    let depths = text.chars().scan(0_usize, |depth, mark| {
        match mark {
            '(' | '[' | '{' => *depth += 1,
            ')' | ']' | '}' => *depth -= 1,
            _ => {}
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}
