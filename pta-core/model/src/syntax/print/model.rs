//! The body of a model: its declarations, templates, automata and goals.

use super::term::Precedence;
use super::{Style, joined, wrapped};
use crate::draft::{
    Automaton, Declaration, Dimension, Draft, Edge, Entries, Entry, Goal, Ident, Item, Location,
    Loop, Path, Range, Term, Type,
};

/// The indentation of an item of a model within `pta! { model M { … } }`, and of a part of an
/// automaton.
const ITEM: &str = "        ";
const PART: &str = "            ";

impl Style<'_> {
    /// The paragraphs of a model's body, but for its goals.
    pub fn paragraphs(self, draft: &Draft) -> Vec<String> {
        let mut head =
            String::from_iter(draft.unit.map(|unit| format!("{ITEM}unit {};\n", unit.name())));
        head += &self.declarations(&draft.declarations, ITEM);
        head.extend(
            draft.assumptions.iter().map(|term| format!("{ITEM}assume {};\n", self.term(term))),
        );
        let mut paragraphs = vec![head];
        for template in &draft.templates {
            let formals =
                joined(template.formals.iter().map(|formal| formal.name.to_string()), ", ");
            let name = &template.body.ident.name;
            paragraphs
                .push(format!("{ITEM}template {name}({formals}) {}\n", self.body(&template.body)));
        }
        paragraphs.extend(draft.automata.iter().map(|automaton| self.automaton(automaton)));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs
    }

    /// A goal, without indentation.
    pub fn goal(self, Goal { ident, shape, condition }: &Goal) -> String {
        format!("goal {} = {};", self.declared(ident, shape), self.term(condition))
    }

    fn declared(self, ident: &Ident, shape: &[Dimension]) -> String {
        let dimension = |dimension: &Dimension| match dimension {
            Dimension::Range(Some(index), range) => {
                format!("[{} in {}]", index.name, self.range(range))
            }
            Dimension::Range(
                None,
                Range { start: Some(start), end: Some(size), inclusive: false, .. },
            ) if start.as_literal().is_some_and(|start| start.is_zero()) => {
                format!("[{}]", self.operand(size, Precedence::Sum))
            }
            Dimension::Range(None, range) => format!("[{}]", self.range(range)),
            Dimension::Member(index) => {
                format!("[{0}..={0}]", self.operand(index, Precedence::Sum))
            }
        };
        ident.name.to_string() + &joined(shape.iter().map(dimension), "")
    }

    /// Clocks, parameters and actions that follow each other share a line if they are alike.
    fn declarations(self, declarations: &[Declaration], indent: &str) -> String {
        let line = |Declaration { ident, shape, item, .. }: &Declaration| {
            let (keyword, meaning) = self.meaning(item, indent);
            let shares = matches!(item, Item::Clock(_) | Item::Param(..) | Item::Action(_));
            (shares, keyword, meaning, self.declared(ident, shape))
        };
        let lines: Vec<_> = declarations.iter().map(line).collect();
        let groups = lines.chunk_by(|(shares, keyword, meaning, _), next| {
            *shares && (keyword, meaning) == (&next.1, &next.2)
        });
        let group = |group: &[(bool, &str, String, String)]| {
            let (_, keyword, meaning, _) = &group[0];
            wrapped(
                &format!("{indent}{keyword} "),
                group.iter().map(|(.., name)| name.as_str()),
                meaning,
            )
        };
        groups.map(group).collect()
    }

    /// The keyword of a declaration, and all that follows its name.
    fn meaning(self, item: &Item, indent: &str) -> (&'static str, String) {
        let within = |range: &Option<Range>| {
            joined(range.iter().map(|range| format!(" in {}", self.range(range))), "")
        };
        let valued = |value: Option<&Term>| {
            joined(value.map(|value| format!(" = {}", self.term(value))), "")
        };
        let typed = |ty: &Type| match ty {
            Type::Bounded(range) => format!(" in {}", self.range(range)),
            _ => format!(": {}", self.ty(ty)),
        };
        match item {
            Item::Const(ty, value) => {
                ("const", format!("{}{};", joined(ty.iter().map(typed), ""), valued(Some(value))))
            }
            Item::Clock(start) => ("clock", format!("{};", within(start))),
            Item::Param(values, setting) => {
                ("param", format!("{}{};", within(values), valued(setting.as_ref())))
            }
            Item::Var(ty, value) => ("var", format!("{}{};", typed(ty), valued(value.as_ref()))),
            Item::Queue(items, capacity) => (
                "var",
                format!(
                    ": queue<{}, {}>;",
                    self.ty(items),
                    self.operand(capacity, Precedence::Sum)
                ),
            ),
            Item::Action(kind) => (kind.keyword(), ";".into()),
            Item::Enum(variants) => (
                "enum",
                format!(
                    " {{ {} }}",
                    joined(variants.iter().map(|variant| variant.name.to_string()), ", ")
                ),
            ),
            Item::Function(function) => ("fn", self.function(function, indent)),
        }
    }

    fn automaton(self, automaton: &Automaton) -> String {
        let meaning = match &automaton.instance {
            Some(instance) => {
                format!("= {}({});", instance.template.name, self.list(&instance.arguments))
            }
            None => self.body(automaton),
        };
        format!("{ITEM}automaton {} {meaning}\n", self.declared(&automaton.ident, &automaton.shape))
    }

    fn body(self, automaton: &Automaton) -> String {
        let mut text = "{\n".to_owned() + &self.declarations(&automaton.declarations, PART);
        if let Some(alphabet) = &automaton.alphabet {
            let actions = self.entries(alphabet.outermost(), &|action| self.unescaped_path(action));
            text += &wrapped(&format!("{PART}actions "), actions.iter().map(String::as_str), ";");
        }
        for location in &automaton.locations {
            let is_initial =
                automaton.initial.iter().any(|initial| initial.head.name == location.ident.name);
            text += &format!("{PART}{};\n", self.location(location, is_initial));
        }
        if !automaton.edges.is_empty() {
            text.push('\n');
        }
        format!("{text}{}{ITEM}}}", self.edges(automaton.edges.outermost(), PART))
    }

    /// The entries of a list that has commas.
    fn entries<T>(self, entries: Entries<'_, T>, one: &dyn Fn(&T) -> String) -> Vec<String> {
        let entry = |entry| match entry {
            Entry::One(entry) => Some(one(entry)),
            Entry::Loop(head, body) => {
                let inside = self.entries(body, one);
                (!inside.is_empty())
                    .then(|| format!("{} {{ {} }}", self.opening(head), inside.join(", ")))
            }
        };
        entries.filter_map(entry).collect()
    }

    /// The `for` or the `if` around entries of a list.
    fn opening(self, head: &Loop) -> String {
        let head_text = self.loop_head(head);
        if head.binders.is_empty() {
            head_text.trim_start().to_owned()
        } else {
            format!("for {head_text}")
        }
    }

    fn location(self, location: &Location, is_initial: bool) -> String {
        let Location { ident, shape, urgent, accepting, invariant, rates } = location;
        let marks = [(is_initial, "initial "), (*urgent, "urgent "), (*accepting, "accepting ")];
        let mut text: String =
            marks.into_iter().filter(|(is_set, _)| *is_set).map(|(_, word)| word).collect();
        text += &format!("loc {}", self.declared(ident, shape));
        if let Some(invariant) = invariant {
            text += &format!(" while {}", self.term(invariant));
        }
        let stops = |(_, rate): &(Path, Term)| rate.as_literal().is_some_and(|rate| rate.is_zero());
        let rated = |(clock, rate): &(Path, Term)| {
            format!("{} = {}", self.unescaped_path(clock), self.operand(rate, Precedence::Sum))
        };
        let (stopped, running) = if rates.loops.is_empty() {
            let (stopped, running): (Vec<_>, Vec<_>) = rates.iter().partition(|rate| stops(rate));
            (
                stopped.into_iter().map(|(clock, _)| self.unescaped_path(clock)).collect(),
                running.into_iter().map(rated).collect(),
            )
        } else {
            (Vec::new(), self.entries(rates.outermost(), &rated))
        };
        for (keyword, clocks) in [("stop", stopped), ("rate", running)] {
            if !clocks.is_empty() {
                text += &format!(" {keyword} {}", clocks.join(", "));
            }
        }
        text
    }

    fn edges(self, edges: Entries<'_, Edge>, indent: &str) -> String {
        let line = |entry| match entry {
            Entry::One(edge @ Edge { updates, .. }) => {
                format!(
                    "{indent}{}{}\n",
                    self.edge(edge),
                    if updates.is_empty() { ";" } else { "" }
                )
            }
            Entry::Loop(head, body) => {
                format!(
                    "{indent}{} {{\n{}{indent}}}\n",
                    self.opening(head),
                    self.edges(body, &format!("{indent}    "))
                )
            }
        };
        edges.map(line).collect()
    }

    /// An edge, without a closing semicolon.
    pub fn edge(self, Edge { from, to, action, side, guard, updates }: &Edge) -> String {
        let mut text = format!("{} -> {}", self.unescaped_path(from), self.unescaped_path(to));
        if let Some(action) = action {
            text += &format!(" on {}{}", self.unescaped_path(action), side.mark());
        }
        if let Some(guard) = guard {
            text += &format!(" when {}", self.term(guard));
        }
        if !updates.is_empty() {
            text += &format!(" do {}", self.block(updates));
        }
        text
    }
}
