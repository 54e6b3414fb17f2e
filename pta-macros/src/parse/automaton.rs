//! An automaton: its alphabet, locations and edges.

use proc_macro2::Delimiter::{Brace, Bracket};
use proc_macro2::TokenStream;
use pta_core::number::Number;

use super::cursor::{Parsed, Parser};
use super::expr::arithmetic;
use crate::syntax::{Assignment, Automaton, Edge, Expr, ExprKind, Location, Loop, Repeated};

/// Reads one entry of a list.
type Entry<'a, T> = fn(&mut Parser<'a>) -> Parsed<T>;

/// Reads the entries in a pair of braces.
type Entries<'a, T> = fn(&mut Parser<'a>) -> Parsed<Vec<Repeated<T>>>;

impl<'a> Parser<'a> {
    pub fn automaton(&mut self, docs: TokenStream, automata: &mut Vec<Automaton>) -> Parsed<()> {
        let declared = self.declared(docs, "the automaton's name")?;
        let automaton =
            automata.push_mut(Automaton { declared, incomplete: true, ..Automaton::default() });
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
            automaton.edges.extend(self.repeated(Self::edge, Self::edges)?);
            Ok(())
        } else if self.eat("actions") {
            let alphabet = automaton.alphabet.get_or_insert_default();
            if self.text(0) != ";" {
                alphabet.extend(self.actions()?);
            }
            self.semicolon("`,` or `;`", Self::starts_part)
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
        self.is_name(0) && self.text(self.after_path()) == "->"
    }

    /// `for` and `if` are names wherever a name could be followed by what follows them.
    fn starts_loop(&self) -> bool {
        match self.text(0) {
            "for" => self.is_name(1) && self.text(2) == "in",
            "if" => {
                let next = self.text(self.after_path());
                self.ahead(1).is_some() && !next.ends_with('=') && !matches!(next, "->" | "," | ";")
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
        if !self.starts_loop() {
            return Ok(vec![Repeated::One(one(self)?)]);
        }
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

    fn as_statements<T>(&mut self, one: Entry<'a, T>, many: Entries<'a, T>) -> Vec<Repeated<T>> {
        let mut entries = Vec::new();
        self.statements(|parser| {
            parser.attributed(|parser, _| parser.repeated(one, many).map(|new| entries.extend(new)))
        });
        entries
    }

    fn actions(&mut self) -> Parsed<Vec<Repeated<crate::syntax::Path>>> {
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
        Ok(self.as_statements(Self::edge, Self::edges))
    }

    /// `A -> B on action when guard do { updates }`
    fn edge(&mut self) -> Parsed<Edge> {
        if self.starts_location() && !self.starts_edge() {
            let message = "only edges can stand in a `for` or an `if`\n\
                           help: a family of locations is written `loc Step[k in 0..N];`";
            return Err(self.error(self.here(), message));
        }
        let from = self.path("an edge")?;
        self.expect("->")?;
        let to = self.path("a location")?;
        let mut edge = Edge { from, to, action: None, guard: None, updates: Vec::new() };
        while !self.starts_edge() {
            if edge.action.is_none() && self.eat("on") {
                edge.action = Some(self.path("an action")?);
            } else if edge.guard.is_none() && self.eat("when") {
                edge.guard = Some(self.condition()?);
            } else if self.eat("do") {
                edge.updates = self.within(Brace, Self::updates)?;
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

    fn updates(&mut self) -> Parsed<Vec<Repeated<Assignment>>> {
        Ok(self.as_statements(Self::update, Self::updates))
    }

    fn update(&mut self) -> Parsed<Assignment> {
        let target = self.path("a clock or a variable to assign")?;
        let operator = self.text(0).strip_suffix('=').and_then(arithmetic);
        if operator.is_none() && self.text(0) != "=" {
            return Err(self.expected("`=`, `+=` or `-=`"));
        }
        self.bump();
        let mut value = self.condition()?;
        if let Some(operator) = operator {
            let old = Expr { site: target.site, kind: ExprKind::Path(target.clone()) };
            value = self.node(target.site, ExprKind::Chain(old.into(), vec![(operator, value)]));
        }
        if !self.at_end() {
            self.expect(";")?;
        }
        Ok((target, value))
    }
}
