//! A model as a `pta!` block. It is written from the draft, so constants keep their names and
//! constraints their shape.

mod library;
mod ranges;
mod statements;
mod terms;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use self::ranges::fold_assumptions;
use self::terms::Speller;
use super::redraft::{ident, predicate, redraft};
use super::{Converted, type_name, wrapped};
use crate::draft::{
    Automaton, Declaration, DiagnosticKind, Draft, Edge, Ident, Item, Location, Range, Site, Term,
    TermKind, Type, visit,
};
use crate::lower::ConvertError;
use crate::network::{Name, Network, VarType};
use crate::property::{Argument, Availability, Mode, Property};
use crate::syntax::Printer;
use crate::{analysis, check};

/// Writes a network as a `pta!` block, with the property's trigger and targets as goals. `draft` is
/// the one from which the network was checked, if it is still there. If the question `is_stated`, a
/// comment tells it.
pub fn to_rust(
    network: &Network,
    draft: Option<&Draft>,
    property: &Property,
    is_stated: bool,
) -> Result<Converted, ConvertError> {
    let (mut notes, property, lowered) = (Vec::new(), &mut property.clone(), draft.is_none());
    let targets = &mut Vec::from_iter(property.targets.iter_mut().chain(&mut property.trigger));
    let lowered = lowered.then(|| crate::lower::lower(network, targets, &mut notes)).transpose()?;
    let network = lowered.as_ref().unwrap_or(network);
    let mut draft = draft.cloned().map_or_else(|| redraft(network), Ok)?;
    bracket_chains(&mut draft);
    fold_assumptions(&mut draft);
    let (own_goals, triggers) =
        (draft.goals.len(), property.trigger.iter().map(|it| ("Trigger", it)));
    for (name, target) in property.targets.iter().map(|it| ("Property", it)).chain(triggers) {
        let declared = draft.declarations.iter().map(|it| &it.ident);
        let taken: Vec<_> = declared.chain(draft.goals.iter().map(|goal| &goal.0)).collect();
        let mut name = name.to_owned();
        while taken.iter().any(|ident| ident.name == name) {
            name.push('_');
        }
        draft.goals.push((ident(&name.into()), predicate(network, target)?));
    }
    let types = network.vars.iter().map(|it| (it.name.clone(), it.ty));
    let types =
        types.chain(network.constants.iter().filter_map(|it| Some((it.name.clone(), it.ty?))));
    let lints = lints(&draft);
    let helpers = library::adapt(&mut draft, types)?;
    let speller = Speller::new(&mut draft, &mut notes);
    if let Some(kept) = &property.projection {
        let kept: Vec<_> = kept.iter().map(|it| speller.value(&network.params[*it])).collect();
        notes.push(format!(
            "`projectresult` is left out: project the answer on [{}]",
            kept.join(", ")
        ));
    }

    let left_out = [
        (!property.assumed.is_empty(), "the assumption is left out: give it to `assume`"),
        (!property.fixed.is_empty(), "the fixed values are left out: give them to `fix`"),
        (property.pattern.is_some(), "the pattern is left out: give it to `satisfies`"),
        (!property.around.is_empty(), "the point is left out: give it to `same_behaviour`"),
    ];
    notes.extend(
        left_out.iter().filter(|(is_given, _)| *is_given).map(|(_, note)| note.to_string()),
    );

    let mut text = format!("pta::pta! {{\n    /// The model `{}`.\n", type_name(&network.name));
    let asked = is_stated.then(|| question(network, property, &speller));
    if draft.goals.len() == own_goals {
        text.extend(
            asked.iter().filter(|_| property.check().is_ok()).map(|it| format!("    /// {it}\n")),
        );
    }
    if !lints.is_empty() {
        text += &wrapped("    #[allow(", lints, ")]");
    }
    text += &format!("    pub model {} {{\n", type_name(&network.name));
    let helpers = helpers.iter().map(|it| format!("        {it}\n")).collect();
    let mut sections = vec![speller.declarations(&draft, network), helpers];
    sections.extend(draft.automata.iter().map(|automaton| speller.automaton(automaton)));
    for (at, (goal, predicate)) in draft.goals.iter().enumerate() {
        let doc = asked.as_ref().filter(|_| at == own_goals);
        let doc = doc.map(|asked| format!("        /// {asked}\n")).unwrap_or_default();
        let (name, predicate) = (speller.value(&goal.name), speller.term(predicate));
        sections.push(format!("{doc}        goal {name} = {predicate};\n"));
    }
    sections.retain(|section| !section.is_empty());
    Ok(Converted { model: text + &sections.join("\n") + "    }\n}\n", property: None, notes })
}

/// What follows the name of an array, or of a declaration whose value needs a call. It has the value
/// that the check has found.
fn computed(network: &Network, ident: &Ident, item: &Item) -> Option<String> {
    let has_a_call = |value: &Term| value.has(&|part| part.as_call().is_some());
    let (ty, value) = match item {
        Item::Var(ty, value)
            if matches!(ty, Type::Library(_)) || value.as_ref().is_some_and(has_a_call) =>
        {
            network
                .vars
                .iter()
                .find(|it| it.name == ident.name)
                .map(|it| (it.ty, it.initial.clone()))?
        }
        Item::Const(ty, value) if matches!(ty, Some(Type::Library(_))) || has_a_call(value) => {
            let constant = network.constants.iter().find(|it| it.name == ident.name)?;
            let plain = if constant.value.as_number().is_some() {
                VarType::Rational
            } else {
                VarType::Bool
            };
            (constant.ty.unwrap_or(plain), constant.value.value(&Default::default()).ok()?)
        }
        _ => return None,
    };
    let (lengths, item) = library::shape(ty)?;
    let lengths: String = lengths.iter().map(|length| format!("[{length}]")).collect();
    Some(format!("{lengths}: {item} = {}", Printer(network).value(&value, ty)))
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

/// The lints that the block would raise.
fn lints(draft: &Draft) -> BTreeSet<&'static str> {
    let lint = |found: crate::draft::Diagnostic| match found.kind {
        DiagnosticKind::Warning(lint) if !lint.is_for_files() => Some(lint.name()),
        _ => None,
    };
    let check::Checked { network, diagnostics, .. } = check::check(draft);
    let further = network.iter().flat_map(|network| analysis::contradictions(draft, network));
    diagnostics.into_iter().chain(further).filter_map(lint).collect()
}

/// The sentence that tells what the property asks.
fn question(network: &Network, property: &Property, speller: &Speller) -> String {
    let signature = property.question.signature();
    if signature.availability == Availability::Files {
        return "The property is one that only IMITATOR's files can state.".into();
    }
    let param = property.param.filter(|_| signature.uses(Argument::Param));
    let param = param.map(|it| format!(" of `{}`", speller.value(&network.params[it])));
    let within =
        property.within.iter().map(|it| format!("within({:?})", Printer(network).linear(it)));
    let flags = [
        (property.non_zeno, "non_zeno()"),
        (property.eager, "eager()"),
        (property.mode != Mode::All, "first()"),
    ];
    let flags = flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, call)| call.to_owned());
    let options: String = within.chain(flags).map(|call| format!(", with `{call}`")).collect();
    format!("The property asks for `{}`{}{options}.", signature.name, param.unwrap_or_default())
}

impl Speller {
    fn declarations(&self, draft: &Draft, network: &Network) -> String {
        let mut lines: Vec<_> =
            draft.declarations.iter().map(|it| self.declaration(it, network)).collect();
        let order = ["const", "clock", "param", "var", "action", "fn"];
        lines.sort_by_key(|(keyword, ..)| order.iter().position(|it| it == keyword));
        let mut text = String::new();
        for group in lines
            .chunk_by(|a, b| a.0 == b.0 && a.2 == b.2 && !matches!(a.0, "const" | "var" | "fn"))
        {
            let (keyword, _, meaning) = &group[0];
            let names = group.iter().map(|(_, name, _)| *name);
            text += &wrapped(
                &format!("        {keyword} "),
                names,
                &format!("{meaning}{}", if *keyword == "fn" { "" } else { ";" }),
            );
        }
        text.extend(
            draft.assumptions.iter().map(|it| format!("        assume {};\n", self.term(it))),
        );
        text
    }

    /// The keyword, the name, and what follows the name.
    fn declaration<'a>(
        &'a self,
        Declaration { ident, item }: &'a Declaration,
        network: &Network,
    ) -> (&'static str, &'a str, String) {
        let range =
            |range: &Option<Range>| range.as_ref().map(|it| self.range(it)).unwrap_or_default();
        let (keyword, meaning) = match item {
            Item::Function(function) => ("fn", self.function(function)),
            Item::Const(..) | Item::Var(..) if let Some(text) = computed(network, ident, item) => {
                (if matches!(item, Item::Const(..)) { "const" } else { "var" }, text)
            }
            Item::Enum(_) | Item::Queue(..) => {
                unreachable!("neither a file nor a lowered network has one")
            }
            Item::Action(_) => return ("action", self.action(&ident.name), String::new()),
            Item::Clock(start) => ("clock", range(start)),
            Item::Param(values) => ("param", range(values)),
            Item::Const(ty, value) => {
                let ty = ty.as_ref().map(|ty| self.ty(ty)).unwrap_or_default();
                ("const", format!("{ty} = {}", self.term(value)))
            }
            Item::Var(ty, value) => {
                let default = || if *ty == Type::Bool { "false" } else { "0" }.to_owned();
                let value = value.as_ref().map_or_else(default, |value| self.term(value));
                ("var", format!("{} = {value}", self.ty(ty)))
            }
        };
        (keyword, self.value(&ident.name), meaning)
    }

    pub(super) fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Bool => ": bool".into(),
            Type::Int => ": int".into(),
            Type::Rational => ": rational".into(),
            Type::Bounded(range) => self.range(range),
            Type::Named(name) => format!(": {}", name.name),
            Type::Library(ty) => format!(": {ty}"),
        }
    }

    pub(super) fn range(&self, range: &Range) -> String {
        let [start, end] = [&range.start, &range.end]
            .map(|end| end.as_ref().map(|it| self.term(it)).unwrap_or_default());
        format!(" in {start}..{}{end}", if range.inclusive && !end.is_empty() { "=" } else { "" })
    }

    fn automaton(&self, automaton: &Automaton) -> String {
        let owner = &automaton.ident.name;
        let mut text = format!("        automaton {} {{\n", self.automaton_name(owner));
        let name = |ident: &'_ Ident| self.action(&ident.name).to_owned();
        let used: BTreeSet<_> =
            automaton.edges.iter().flat_map(|it| &it.action).map(name).collect();
        let listed: Vec<_> = automaton.alphabet.iter().flatten().map(name).collect();
        if listed.iter().any(|action| !used.contains(action)) {
            text += &wrapped("            actions ", listed.iter().map(String::as_str), ";");
        }
        for location in &automaton.locations {
            let initial = automaton.initial.iter().any(|it| it.name == location.ident.name);
            text += &format!("            {};\n", self.location_line(owner, location, initial));
        }
        if !automaton.edges.is_empty() {
            text.push('\n');
        }
        text.extend(
            automaton.edges.iter().map(|it| format!("            {}\n", self.edge(owner, it))),
        );
        text + "        }\n"
    }

    fn location_line(&self, owner: &Name, location: &Location, initial: bool) -> String {
        let marks = [
            (initial, "initial "),
            (location.urgent, "urgent "),
            (location.accepting, "accepting "),
        ];
        let mut text: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
        text += &format!("loc {}", self.location(owner, &location.ident.name));
        if let Some(invariant) = &location.invariant {
            text += &format!(" while {}", self.term(invariant));
        }
        let (mut stopped, mut rated) = (Vec::new(), Vec::new());
        for (clock, rate) in &location.rates {
            match &rate.kind {
                TermKind::Number(rate) if rate.is_zero() => {
                    stopped.push(self.value(&clock.name).to_owned())
                }
                _ => rated.push(format!("{} = {}", self.value(&clock.name), self.term(rate))),
            }
        }
        for (keyword, clocks) in [("stop", stopped), ("rate", rated)] {
            if !clocks.is_empty() {
                text += &format!(" {keyword} {}", clocks.join(", "));
            }
        }
        text
    }

    fn edge(&self, owner: &Name, edge: &Edge) -> String {
        let [from, to] = [&edge.from, &edge.to].map(|end| self.location(owner, &end.name));
        let mut text = format!("{from} -> {to}");
        if let Some(action) = &edge.action {
            text += &format!(" on {}", self.action(&action.name));
        }
        if let Some(guard) = &edge.guard {
            text += &format!(" when {}", self.term(guard));
        }
        if edge.updates.is_empty() {
            return text + ";";
        }
        format!("{text} do {}", self.block(&edge.updates))
    }
}
