//! An automaton: its alphabet, locations and edges.

use super::cursor::{Parsed, Parser};
use crate::draft::{Automaton, Edge, Location, Loop, Path, Repeated, Term, TermKind};
use crate::network::Side;
use crate::number::Number;
use crate::syntax::Bracket::{Curly, Square};

/// Reads one entry of a list.
type Entry<'a, T> = fn(&mut Parser<'a>) -> Parsed<T>;

/// Reads the entries in a pair of braces.
type Entries<'a, T> = fn(&mut Parser<'a>) -> Parsed<Repeated<T>>;

impl<'a> Parser<'a> {
    pub(super) fn automaton(&mut self, automata: &mut Repeated<Automaton>) -> Parsed<()> {
        let (ident, shape) = self.declared("the automaton's name")?;
        let automaton =
            automata.push(Automaton { ident, shape, is_incomplete: true, ..Automaton::default() });
        if self.eat("=") {
            automaton.instance = Some(self.instance()?);
            return Ok(());
        }
        self.body(automaton)
    }

    pub(super) fn body(&mut self, automaton: &mut Automaton) -> Parsed<()> {
        self.within(Curly, |parser| {
            automaton.is_incomplete = false;
            parser.statements(|parser| {
                let is_edge = parser.starts_edge();
                let result = parser.attributed(|parser| parser.part(automaton));
                automaton.is_incomplete |= result.is_err() && !is_edge;
                result
            });
            Ok(())
        })
    }

    fn part(&mut self, automaton: &mut Automaton) -> Parsed<()> {
        if self.starts_edge() || self.starts_loop() {
            automaton.edges.append(self.edge_statement()?);
            Ok(())
        } else if self.eat("actions") {
            let alphabet = automaton.alphabet.get_or_insert_default();
            if self.text(0) != ";" {
                alphabet.append(self.actions()?);
            }
            self.semicolon("`,` or `;`", Self::starts_part)
        } else if let keyword @ ("clock" | "var") = self.text(0) {
            self.bump();
            self.declarations(keyword, &mut automaton.declarations)?;
            self.semicolon("`;`", Self::starts_part)
        } else if self.starts_location() {
            self.locations(automaton)
        } else {
            Err(self.expected("a location (`loc A;`) or an edge (`A -> B;`)"))
        }
    }

    fn starts_part(&self) -> bool {
        // An `if` after an edge is more likely a slip for `when`.
        matches!(self.text(0), "#" | "for") || self.starts_edge() || self.starts_location()
    }

    fn starts_location(&self) -> bool {
        matches!(self.text(0), "loc" | "initial" | "urgent" | "accepting")
    }

    fn starts_edge(&self) -> bool {
        self.is_name(0) && matches!(self.text(self.after_path()), "->" | "|" | "=>")
    }

    /// `for` and `if` are names wherever a name could be followed by what follows them.
    pub(super) fn starts_loop(&self) -> bool {
        match self.text(0) {
            "for" => self.is_name(1) && self.text(2) == "in",
            "if" => {
                let next = self.text(self.after_path());
                self.ahead(1).is_some()
                    && !next.ends_with('=')
                    && !matches!(next, "->" | "|" | "," | ";" | "." | "::")
            }
            _ => false,
        }
    }

    fn after_path(&self) -> usize {
        let mut offset = 1;
        while self.opens(offset, Square) {
            offset = self.after(offset);
        }
        offset
    }

    /// One entry, or a `for` or an `if` around several. An `else` is a second `if`.
    fn repeated<T>(&mut self, one: Entry<'a, T>, many: Entries<'a, T>) -> Parsed<Repeated<T>> {
        if self.starts_loop() { self.looped(many) } else { Ok(vec![one(self)?].into()) }
    }

    fn looped<T>(&mut self, many: Entries<'a, T>) -> Parsed<Repeated<T>> {
        let mut all = Repeated::default();
        if self.eat("for") {
            all.push_loop(self.loop_head()?, self.within(Curly, many)?);
            return Ok(all);
        }
        self.bump();
        let only_if = |test| Loop { binders: Vec::new(), filter: Some(test) };
        let test = self.condition()?;
        all.push_loop(only_if(test.clone()), self.within(Curly, many)?);
        if self.opens(1, Curly) && self.eat("else") {
            let negation = Term { site: test.site, kind: TermKind::Not(test.into()) };
            all.push_loop(only_if(negation), self.within(Curly, many)?);
        }
        Ok(all)
    }

    fn with_commas<T>(&mut self, one: Entry<'a, T>, many: Entries<'a, T>) -> Parsed<Repeated<T>> {
        let mut all = Repeated::default();
        self.list(|parser| parser.repeated(one, many))?
            .into_iter()
            .for_each(|part| all.append(part));
        Ok(all)
    }

    fn actions(&mut self) -> Parsed<Repeated<Path>> {
        self.with_commas(|parser| parser.path("an action"), Self::actions)
    }

    /// `initial urgent loc A, B while … stop … rate …;`
    fn locations(&mut self, automaton: &mut Automaton) -> Parsed<()> {
        let mut shared = Location::default();
        let mut is_initial = false;
        while !self.eat("loc") {
            match self.text(0) {
                "initial" => is_initial = true,
                "urgent" => shared.urgent = true,
                "accepting" => shared.accepting = true,
                _ => return Err(self.expected("`loc`")),
            }
            self.bump();
        }
        let names = self.list(|parser| parser.declared("the location's name"))?;
        let result = self.clauses(&mut shared);
        for (ident, shape) in names {
            if is_initial {
                automaton.initial.push(ident.clone().into());
            }
            automaton.locations.push(Location { ident, shape, ..shared.clone() });
        }
        result
    }

    fn clauses(&mut self, location: &mut Location) -> Parsed<()> {
        while !self.starts_edge() {
            if location.invariant.is_none() && self.eat("while") {
                location.invariant = Some(self.condition()?);
            } else if self.eat("stop") {
                location.rates.append(self.stopped()?);
            } else if self.eat("rate") {
                location.rates.append(self.rates()?);
            } else {
                break;
            }
        }
        let expected = match location.invariant {
            Some(_) => "`stop`, `rate` or `;`",
            None => "`while`, `stop`, `rate` or `;`",
        };
        self.semicolon(expected, Self::starts_part)
    }

    fn stopped(&mut self) -> Parsed<Repeated<(Path, Term)>> {
        let stopped = |parser: &mut Self| {
            let clock = parser.path("a clock")?;
            let zero = Term { kind: TermKind::Number(Number::ZERO), site: clock.site() };
            Ok((clock, zero))
        };
        self.with_commas(stopped, Self::stopped)
    }

    fn rates(&mut self) -> Parsed<Repeated<(Path, Term)>> {
        let rate = |parser: &mut Self| {
            let clock = parser.path("a clock")?;
            parser.expect("=")?;
            Ok((clock, parser.sum()?))
        };
        self.with_commas(rate, Self::rates)
    }

    fn edges(&mut self) -> Parsed<Repeated<Edge>> {
        let mut edges = Repeated::default();
        self.statements(|parser| {
            parser.attributed(|parser| parser.edge_statement().map(|new| edges.append(new)))
        });
        Ok(edges)
    }

    /// A `for` or an `if` around edges, or one edge for each of some sources: `A | B -> C`.
    fn edge_statement(&mut self) -> Parsed<Repeated<Edge>> {
        if self.starts_loop() {
            return self.looped(Self::edges);
        }
        if self.starts_location() && !self.starts_edge() {
            let help = "a family of locations is written `loc Step[k in 0..N];`";
            return Err(self.error_with_help(
                self.here(),
                "only edges can stand in a `for` or an `if`",
                help,
            ));
        }
        let mut sources = vec![self.path("an edge")?];
        while self.eat("|") {
            sources.push(self.path("a location")?);
        }
        if self.text(0) == "=>" {
            self.error_with_help(
                self.here(),
                "expected `->`, found `=>`",
                "an edge is written `A -> B`",
            );
            self.bump();
        } else {
            self.expect("->")?;
        }
        let edge = self.edge(sources[0].clone())?;
        Ok(sources.into_iter().map(|from| Edge { from, ..edge.clone() }).collect())
    }

    /// All after the arrow: `B on action when guard do { updates }`
    fn edge(&mut self, from: Path) -> Parsed<Edge> {
        let to = self.path("a location")?;
        let mut edge =
            Edge { from, to, action: None, side: Side::Equal, guard: None, updates: Vec::new() };
        while !self.starts_edge() {
            if edge.action.is_none() && self.eat("on") {
                edge.action = Some(self.path("an action")?);
                edge.side = [Side::Sends, Side::Receives]
                    .into_iter()
                    .find(|side| self.eat(side.mark()))
                    .unwrap_or_default();
            } else if edge.guard.is_none() && self.eat("when") {
                edge.guard = Some(self.condition()?);
            } else if self.eat("do") {
                edge.updates = self.block()?;
                return Ok(edge);
            } else {
                break;
            }
        }
        let expected = match (&edge.action, &edge.guard) {
            (_, Some(_)) => "`do` or `;`",
            (Some(_), None) => "`when`, `do` or `;`",
            (None, None) => "`on`, `when`, `do` or `;`",
        };
        self.semicolon(expected, Self::starts_part)?;
        Ok(edge)
    }
}
