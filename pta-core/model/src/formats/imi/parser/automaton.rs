//! Automata, their locations and their edges.

use rustc_hash::FxHashSet;

use super::{Parsed, Parser};
use crate::draft::{Automaton, Edge, Ident, Location, Path, Repeated, Term, TermKind};
use crate::formats::imi::lexer::{Keyword, Kind};
use crate::formats::imi::warning;
use crate::network::{Comparison, Side};
use crate::number::Number;

impl Parser<'_> {
    /// What follows the name of an automaton.
    pub(super) fn automaton_body(&mut self, ident: Ident) -> Parsed<Automaton> {
        let mut automaton =
            Automaton { ident, alphabet: Some(self.header()?), ..Automaton::default() };
        while self.at_location() {
            let location = self.location()?;
            while self.eat(Keyword::When) {
                automaton.edges.push(self.edge(location.ident.clone().into())?);
            }
            automaton.locations.push(location);
        }
        let expected = match automaton.locations.len() {
            0 => "`actions`, `synclabs`, `loc`, `urgent`, `accepting` or `end`",
            _ => "`when`, `loc`, `urgent`, `accepting` or `end`",
        };
        self.expect(Keyword::End, expected)?;
        Ok(automaton)
    }

    /// `: go, stop`
    pub(super) fn actions(&mut self) -> Parsed<Repeated<Path>> {
        self.expect(Kind::Colon, "`:`")?;
        let mut actions = Repeated::default();
        self.list(|parser| {
            parser.count_declared()?;
            parser.for_all(&mut actions, |parser| parser.reference("an action"))
        })?;
        Ok(actions)
    }

    /// The actions that an automaton lists.
    fn header(&mut self) -> Parsed<Repeated<Path>> {
        let mut alphabet = Repeated::default();
        loop {
            self.signs.surely_new |= self.at_word("actions");
            if self.eat(Keyword::Synclabs) || self.eat_word("actions") {
                alphabet.append(self.actions()?);
            } else if self.eat_word("initially") {
                self.signs.old_form = true;
                let text = "`initially` has no effect, here or in IMITATOR";
                let warning = warning(self.last, text);
                self.warnings.push(warning.with_help("only `init` gives the initial location"));
                self.ident("a location")?;
                if self.at(Kind::And) {
                    self.guard()?;
                }
            } else {
                return Ok(alphabet);
            }
            self.semicolon()?;
        }
    }

    #[inline]
    pub(super) fn at_location(&self) -> bool {
        let opens = |kind| matches!(kind, Kind::Keyword(Keyword::Loc | Keyword::Urgent));
        opens(self.token.kind) || (self.at_word("accepting") && opens(self.peek()))
    }

    fn location(&mut self) -> Parsed<Location> {
        let (mut urgent, mut accepting) = (false, false);
        while !self.eat(Keyword::Loc) {
            if self.eat_word("accepting") {
                (accepting, self.signs.new_form) = (true, true);
            } else {
                self.expect(Keyword::Urgent, "`loc`")?;
                urgent = true;
            }
        }
        let ident = self.ident("the location's name")?;
        // A cost changes no answer.
        if self.eat(Kind::OpenBracket) {
            self.sum()?;
            self.expect(Kind::CloseBracket, "`]`")?;
        }
        self.expect(Kind::Colon, "`:`")?;
        let invariant = self.invariant()?;
        let rates = self.rates()?;
        self.signs.old_form |= self.at(Kind::OpenBrace);
        self.eat(Keyword::Wait);
        if self.eat(Kind::OpenBrace) {
            self.expect(Kind::CloseBrace, "`}`")?;
        }
        Ok(Location {
            ident,
            shape: Default::default(),
            urgent,
            accepting,
            invariant,
            rates: rates.into(),
        })
    }

    #[inline]
    fn invariant(&mut self) -> Parsed<Option<Term>> {
        if !self.eat(Keyword::Invariant) && !self.eat(Keyword::While) {
            let misspelt = self.at(Kind::Name)
                && matches!(self.peek(), Kind::Name | Kind::Number | Kind::Keyword(Keyword::True))
                && crate::draft::nearest(self.text(), ["invariant", "while"]).is_some();
            if misspelt {
                return Err(self.unexpected("`invariant` or `while`"));
            }
            if matches!(self.token.kind, Kind::Keyword(Keyword::When | Keyword::Loc | Keyword::End))
            {
                let fault = self.unexpected("an invariant");
                return Err(fault
                    .with_help("every location has one: write `invariant True`")
                    .into());
            }
        }
        self.guard()
    }

    fn rates(&mut self) -> Parsed<Vec<(Path, Term)>> {
        let (mut stopped, mut rates) = (Vec::new(), Vec::new());
        loop {
            let stops = self.eat(Keyword::Stop);
            if !stops && !self.eat_word("flow") {
                return Ok(self.with_stops(rates, stopped));
            }
            self.signs.new_form |= !stops;
            self.expect(Kind::OpenBrace, "`{`")?;
            let own = if stops { &mut stopped } else { &mut rates };
            own.extend(self.list(|parser| {
                let clock = parser.reference("a clock")?;
                if stops {
                    let zero = Term { kind: TermKind::Number(Number::ZERO), site: clock.site() };
                    return Ok((clock, zero));
                }
                parser.expect(Kind::Prime, "`'`")?;
                parser.expect(Kind::Compare(Comparison::Eq), "`=`")?;
                Ok((clock, parser.term()?))
            })?);
            self.expect(Kind::CloseBrace, "`,` or `}`")?;
        }
    }

    /// As in IMITATOR, a clock that is stopped has no other rate.
    fn with_stops(
        &mut self,
        mut rates: Vec<(Path, Term)>,
        mut stopped: Vec<(Path, Term)>,
    ) -> Vec<(Path, Term)> {
        if rates.is_empty() {
            return stopped;
        }
        let names: FxHashSet<_> = stopped.iter().filter_map(|(clock, _)| clock.as_name()).collect();
        for (clock, _) in rates
            .extract_if(.., |(clock, _)| clock.as_name().is_some_and(|name| names.contains(name)))
        {
            let text = format!("`{}` is stopped here, so this rate has no effect", clock.head.name);
            self.warnings.push(warning(clock.site(), text));
        }
        stopped.append(&mut rates);
        stopped.sort_by_key(|(clock, _)| clock.site());
        stopped
    }

    /// What follows the word `when`.
    #[inline]
    fn edge(&mut self, from: Path) -> Parsed<Edge> {
        let guard = self.guard()?;
        let (mut action, mut updates) = (None, None);
        while !self.eat(Keyword::Goto) {
            if action.is_none() && self.eat(Keyword::Sync) {
                action = Some(self.reference("an action")?);
            } else if updates.is_none() && self.eat(Keyword::Do) {
                updates = Some(self.effect()?);
            } else {
                return Err(self.unexpected(match (action, updates) {
                    (None, None) => "`sync`, `do` or `goto`",
                    (None, Some(_)) => "`sync` or `goto`",
                    (Some(_), None) => "`do` or `goto`",
                    (Some(_), Some(_)) => "`goto`",
                }));
            }
        }
        let to = self.ident("a location")?.into();
        self.semicolon()?;
        Ok(Edge {
            from,
            to,
            action,
            side: Side::Equal,
            guard,
            updates: updates.unwrap_or_default(),
        })
    }
}
