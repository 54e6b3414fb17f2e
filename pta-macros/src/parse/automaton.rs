//! An automaton: its alphabet, locations and edges.

use proc_macro2::Delimiter::{Brace, Bracket};
use proc_macro2::TokenStream;
use pta_model::network::Side;
use pta_model::number::Number;

use super::cursor::{Parsed, Parser};
use crate::syntax::{Assignment, Automaton, Edge, Expr, ExprKind, Location, Loop, Path, Repeated};

/// Reads one entry of a list.
type Entry<'a, T> = fn(&mut Parser<'a>) -> Parsed<T>;

/// Reads the entries in a pair of braces.
type Entries<'a, T> = fn(&mut Parser<'a>) -> Parsed<Vec<Repeated<T>>>;

impl<'a> Parser<'a> {
    pub fn automaton(&mut self, docs: TokenStream, automata: &mut Vec<Automaton>) -> Parsed<()> {
        let declared = self.declared(docs, "the automaton's name")?;
        let automaton =
            automata.push_mut(Automaton { declared, incomplete: true, ..Automaton::default() });
        if self.eat("=") {
            automaton.instance = Some(self.instance()?);
            return Ok(());
        }
        self.body(automaton)
    }

    pub fn body(&mut self, automaton: &mut Automaton) -> Parsed<()> {
        self.within(Brace, |parser| {
            automaton.incomplete = false;
            parser.statements(|parser| {
                let is_edge = parser.starts_edge();
                let result = parser.attributed(|parser, docs| parser.part(docs, automaton));
                automaton.incomplete |= result.is_err() && !is_edge;
                result
            });
            Ok(())
        })
    }

    fn part(&mut self, docs: TokenStream, automaton: &mut Automaton) -> Parsed<()> {
        if self.starts_edge() || self.starts_loop() {
            automaton.edges.extend(self.edge_statement()?);
            Ok(())
        } else if self.eat("actions") {
            let alphabet = automaton.alphabet.get_or_insert_default();
            if self.text(0) != ";" {
                alphabet.extend(self.actions()?);
            }
            self.semicolon("`,` or `;`", Self::starts_part)
        } else if let keyword @ ("clock" | "var") = self.text(0) {
            self.bump();
            self.declarations(keyword, &docs, &mut automaton.declarations)?;
            self.semicolon("`;`", Self::starts_part)
        } else if self.starts_location() {
            self.locations(&docs, &mut automaton.locations)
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
    pub fn starts_loop(&self) -> bool {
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
        while self.opens(offset, Bracket) {
            offset = self.after(offset);
        }
        offset
    }

    /// One entry, or a `for` or an `if` around several. An `else` makes a second result.
    fn repeated<T>(&mut self, one: Entry<'a, T>, many: Entries<'a, T>) -> Parsed<Vec<Repeated<T>>> {
        if self.starts_loop() { self.looped(many) } else { Ok(vec![Repeated::One(one(self)?)]) }
    }

    fn looped<T>(&mut self, many: Entries<'a, T>) -> Parsed<Vec<Repeated<T>>> {
        if self.eat("for") {
            let head = self.loop_head()?;
            return Ok(vec![Repeated::For(head, self.within(Brace, many)?)]);
        }
        self.bump();
        let only_if =
            |test, body| Repeated::For(Loop { binders: vec![], filter: Some(test) }, body);
        let test = self.condition()?;
        let mut branches = vec![only_if(test.clone(), self.within(Brace, many)?)];
        if self.opens(1, Brace) && self.eat("else") {
            let negation = Expr { site: test.site, kind: ExprKind::Not(test.into()) };
            branches.push(only_if(negation, self.within(Brace, many)?));
        }
        Ok(branches)
    }

    fn with_commas<T>(
        &mut self,
        one: Entry<'a, T>,
        many: Entries<'a, T>,
    ) -> Parsed<Vec<Repeated<T>>> {
        Ok(self.list(|parser| parser.repeated(one, many))?.into_iter().flatten().collect())
    }

    fn actions(&mut self) -> Parsed<Vec<Repeated<Path>>> {
        self.with_commas(|parser| parser.path("an action"), Self::actions)
    }

    /// `initial urgent loc A, B while … stop … rate …;`
    fn locations(&mut self, docs: &TokenStream, locations: &mut Vec<Location>) -> Parsed<()> {
        let mut shared = Location::default();
        while !self.eat("loc") {
            match self.text(0) {
                "initial" => shared.initial = true,
                "urgent" => shared.urgent = true,
                "accepting" => shared.accepting = true,
                _ => return Err(self.expected("`loc`")),
            }
            self.bump();
        }
        let names = self.list(|parser| parser.declared(docs.clone(), "the location's name"))?;
        let result = self.clauses(&mut shared);
        locations.extend(names.into_iter().map(|declared| Location { declared, ..shared.clone() }));
        result
    }

    fn clauses(&mut self, location: &mut Location) -> Parsed<()> {
        while !self.starts_edge() {
            if location.invariant.is_none() && self.eat("while") {
                location.invariant = Some(self.condition()?);
            } else if self.eat("stop") {
                location.rates.extend(self.stopped()?);
            } else if self.eat("rate") {
                location.rates.extend(self.rates()?);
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

    fn stopped(&mut self) -> Parsed<Vec<Repeated<Assignment>>> {
        let stopped = |parser: &mut Self| {
            let clock = parser.path("a clock")?;
            let zero = Expr { kind: ExprKind::Number(Number::ZERO), site: clock.site };
            Ok((clock, zero))
        };
        self.with_commas(stopped, Self::stopped)
    }

    fn rates(&mut self) -> Parsed<Vec<Repeated<Assignment>>> {
        let rate = |parser: &mut Self| {
            let clock = parser.path("a clock")?;
            parser.expect("=")?;
            Ok((clock, parser.sum()?))
        };
        self.with_commas(rate, Self::rates)
    }

    fn edges(&mut self) -> Parsed<Vec<Repeated<Edge>>> {
        let mut edges = Vec::new();
        self.statements(|parser| {
            parser.attributed(|parser, _| parser.edge_statement().map(|new| edges.extend(new)))
        });
        Ok(edges)
    }

    /// A `for` or an `if` around edges, or one edge for each of some sources: `A | B -> C`.
    fn edge_statement(&mut self) -> Parsed<Vec<Repeated<Edge>>> {
        if self.starts_loop() {
            return self.looped(Self::edges);
        }
        if self.starts_location() && !self.starts_edge() {
            let message = "only edges can stand in a `for` or an `if`\n\
                           help: a family of locations is written `loc Step[k in 0..N];`";
            return Err(self.error(self.here(), message));
        }
        let mut sources = vec![self.path("an edge")?];
        while self.eat("|") {
            sources.push(self.path("a location")?);
        }
        if self.text(0) == "=>" {
            self.error(self.here(), "expected `->`, found `=>`\nhelp: an edge is written `A -> B`");
            self.bump();
        } else {
            self.expect("->")?;
        }
        let edge = self.edge(sources[0].clone())?;
        Ok(sources.into_iter().map(|from| Repeated::One(Edge { from, ..edge.clone() })).collect())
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
                    .find(|it| self.eat(it.mark()))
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
