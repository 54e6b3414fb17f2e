//! The `init` section, in its old and its new form.

use super::{Context, Parsed, Parser};
use crate::draft::{Ident, Path, Repeated, Term, TermKind};
use crate::formats::imi::lexer::{Keyword, Kind};
use crate::network::Comparison;

/// What `init` says.
#[derive(Default)]
pub(in crate::formats::imi) struct Init {
    /// Automata, each with its initial location.
    pub(in crate::formats::imi) locations: Repeated<[Path; 2]>,
    /// Variables, each with its initial value.
    pub(in crate::formats::imi) values: Vec<(Ident, Term)>,
    /// The other conjuncts. In the old form, some of them give a variable its value.
    pub(in crate::formats::imi) constraints: Vec<Term>,
}

impl Init {
    pub(in crate::formats::imi) fn extend(&mut self, other: Init) {
        self.locations.append(other.locations);
        self.values.extend(other.values);
        self.constraints.extend(other.constraints);
    }

    fn add(&mut self, term: Term) {
        match term.kind {
            TermKind::All(parts) => parts.into_iter().for_each(|part| self.add(part)),
            TermKind::At(place) => _ = self.locations.push(*place),
            TermKind::Bool(true) => {}
            _ => self.constraints.push(term),
        }
    }
}

impl Parser<'_> {
    /// What follows the word `init`.
    pub(super) fn init(&mut self) -> Parsed<Init> {
        let mut init = Init::default();
        self.context = Context::Init;
        if !self.eat(Kind::Compare(Comparison::Eq)) {
            self.expect_assign()?;
        }
        if !self.eat(Kind::OpenBrace) {
            self.constraints(&mut init)?;
            self.semicolon()?;
            return Ok(init);
        }
        self.signs.surely_new = true;
        while !self.eat(Kind::CloseBrace) {
            let is_discrete =
                self.eat(Keyword::Discrete) || self.eat_word("rational") || self.eat_word("rat");
            if !is_discrete && !self.eat_word("continuous") {
                return Err(self.unexpected("`discrete`, `continuous` or `}`"));
            }
            self.expect(Kind::Compare(Comparison::Eq), "`=`")?;
            if is_discrete {
                self.discrete(&mut init)?
            } else {
                self.constraints(&mut init)?
            }
            if !self.at(Kind::CloseBrace) {
                self.expect(
                    Kind::Semicolon,
                    if is_discrete { "`,` or `;`" } else { "`&` or `;`" },
                )?;
            }
        }
        self.eat(Kind::Semicolon);
        Ok(init)
    }

    pub(super) fn at_end_of_init(&self) -> bool {
        self.at(Kind::Semicolon) || self.at(Kind::CloseBrace)
    }

    fn constraints(&mut self, init: &mut Init) -> Parsed<()> {
        self.eat(Kind::And);
        if !self.at_end_of_init() {
            init.add(self.term()?);
        }
        Ok(())
    }

    fn discrete(&mut self, init: &mut Init) -> Parsed<()> {
        self.eat(Kind::Comma);
        while !self.at_end_of_init() {
            self.initial_item(init)?;
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        Ok(())
    }

    fn initial_item(&mut self, init: &mut Init) -> Parsed<()> {
        if self.eat(Kind::OpenParen) {
            self.descend()?;
            self.discrete(init)?;
            self.depth -= 1;
            return self.expect(Kind::CloseParen, "`)`");
        }
        if self.at(Keyword::Loc) || self.at_quantifier() {
            return self.for_all(&mut init.locations, |parser| {
                let automaton = parser.location_of()?;
                parser.expect_assign()?;
                Ok([automaton, parser.ident("a location")?.into()])
            });
        }
        let ident = self.ident("`loc` or a variable")?;
        if self.eat_word("is") {
            self.expect(Keyword::In, "`in`")?;
            init.locations.push([ident.into(), self.ident("a location")?.into()]);
        } else {
            self.expect_assign()?;
            init.values.push((ident, self.term()?));
        }
        Ok(())
    }
}
