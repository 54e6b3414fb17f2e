//! Statements and functions.

use super::term::push_snugly;
use super::{Parsed, Parser};
use crate::draft::Diagnostic;
use crate::draft::{
    Binder, Binding, Declaration, Function, Ident, Item, Loop, Range, Statement, Term, TermKind,
    Type,
};
use crate::formats::imi::lexer::{Keyword, Kind};
use crate::network::Comparison;

const CLOSERS: &[&str] = &["else", "done", "return", "to", "downto"];

/// No name of a file starts like this.
const ROUND: &str = "_round";

impl Parser<'_> {
    /// What follows the word `do` on an edge.
    pub(super) fn effect(&mut self) -> Parsed<Vec<Statement>> {
        self.expect(Kind::OpenBrace, "`{`")?;
        let block = self.block()?;
        self.expect(Kind::CloseBrace, "`,` or `}`").map(|()| block)
    }

    /// What follows the word `fn`.
    pub(super) fn function(&mut self) -> Parsed<Declaration> {
        self.note_rich();
        let ident = self.new_ident("the function's name")?;
        let params = self.formals(Self::discrete_type)?;
        self.expect(Kind::Colon, "`:` and the type of the result")?;
        let result = (!self.eat_word("void"))
            .then(|| self.ty("`void`, `int`, `rational`, `bool` or `binary`"))
            .transpose()?;
        self.expect_word("begin")?;
        let mut body = self.inner_block()?;
        let returns = self.eat_word("return");
        if returns {
            let value = self.term()?;
            body.push(if result.is_some() {
                Statement::Result(value)
            } else {
                Statement::Do(value)
            });
            self.eat(Kind::Semicolon);
        }
        self.expect(Keyword::End, "`;`, `return` or `end`")?;
        if result.is_some() && !returns {
            let fault =
                Diagnostic::error(self.last, format!("`{}` ends without `return`", ident.name));
            return Err(fault.with_help("return a value, or give it the type `void`").into());
        }
        Ok(Declaration::new(ident, Item::Function(Function { params, result, body }.into())))
    }

    /// `(name : type, …)`
    pub(super) fn formals<T>(
        &mut self,
        ty: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<(Ident, T)>> {
        self.expect(Kind::OpenParen, "`(`")?;
        let formals = self.list(|parser| {
            let name = parser.new_ident("the name of an argument")?;
            parser.expect(Kind::Colon, "`:`")?;
            Ok((name, ty(parser)?))
        })?;
        self.expect(Kind::CloseParen, "`,` or `)`")?;
        let mut seen = rustc_hash::FxHashSet::default();
        match formals.iter().find(|(ident, _)| !seen.insert(&ident.name)) {
            Some((Ident { name, site }, _)) => {
                Err(Diagnostic::error(*site, format!("the argument `{name}` is declared twice"))
                    .into())
            }
            None => Ok(formals),
        }
    }

    fn inner_block(&mut self) -> Parsed<Vec<Statement>> {
        self.descend()?;
        let block = self.closed_by(CLOSERS, Self::block)?;
        self.depth -= 1;
        Ok(block)
    }

    fn block(&mut self) -> Parsed<Vec<Statement>> {
        let mut block = Vec::new();
        while !self.at_end_of_block() {
            let statement = self.statement()?;
            let is_compound =
                matches!(statement, Statement::If(..) | Statement::For(..) | Statement::While(..));
            push_snugly(&mut block, statement);
            self.signs.new_form |= self.at(Kind::Semicolon);
            if !(self.eat(Kind::Comma) || self.eat(Kind::Semicolon) || is_compound) {
                break;
            }
        }
        Ok(block)
    }

    #[inline]
    fn at_end_of_block(&self) -> bool {
        let is_assigned = || matches!(self.peek(), Kind::Assign | Kind::Prime | Kind::Compare(_));
        matches!(self.token.kind, Kind::CloseBrace | Kind::CloseParen | Kind::Keyword(Keyword::End))
            || (self.closers.contains(&self.text()) && !is_assigned())
    }

    #[inline]
    fn statement(&mut self) -> Parsed<Statement> {
        if let Some(assignment) = self.attempt(Self::assignment)? {
            return Ok(assignment);
        }
        self.note_rich();
        if self.eat(Keyword::Var) {
            let ident = self.ident("the name of a local")?;
            self.expect(Kind::Colon, "`:` and a type")?;
            let ty = Some(self.discrete_type()?);
            self.expect(Kind::Compare(Comparison::Eq), "`=` and a value")?;
            return Ok(Statement::Let(
                Binding { ident, is_mutable: true, ty }.into(),
                self.term()?,
            ));
        }
        if self.eat(Keyword::If) {
            return self.branching();
        }
        if self.eat(Keyword::While) {
            return Ok(Statement::While(self.term()?, self.loop_body()?));
        }
        if self.at_word("for") && self.peek() == Kind::Name {
            return self.repetition();
        }
        let value = self.term()?;
        if let TermKind::Compare(Comparison::Eq, _) = value.kind {
            self.generic.equals.push(value.site);
        }
        Ok(if value.as_call().is_some() {
            Statement::Do(value)
        } else {
            Statement::dropping(value)
        })
    }

    #[inline]
    fn assignment(&mut self) -> Parsed<Option<Statement>> {
        if !self.at(Kind::Name) {
            return Ok(None);
        }
        let target = self.ident("a clock or a variable")?;
        if self.at(Kind::OpenBracket) {
            let TermKind::Path(place) = self.items(target.into())?.kind else {
                unreachable!("a name starts a path")
            };
            return self
                .eat_assign()
                .then(|| Ok(Statement::Assign(place, self.term()?)))
                .transpose();
        }
        if !self.eat_assign() {
            let (has_prime, has_equals) =
                (self.eat(Kind::Prime), self.eat(Kind::Compare(Comparison::Eq)));
            match (has_prime, has_equals) {
                (false, false) => return Ok(None),
                (true, false) => self.expect(Kind::Assign, "`:=`")?,
                (false, true) => self.generic.equals.push(target.site),
                (true, true) => {}
            }
            self.signs.old_form = true;
        }
        Ok(Some(Statement::Assign(target.into(), self.value()?)))
    }

    /// What follows the word `if`.
    fn branching(&mut self) -> Parsed<Statement> {
        let condition = self.term()?;
        self.expect(Keyword::Then, "`then`")?;
        let then = self.branch()?;
        let otherwise = if self.eat_word("else") { self.branch()? } else { Vec::new() };
        self.expect(Keyword::End, "`;`, `else` or `end`")?;
        Ok(Statement::If(condition, [then, otherwise].into()))
    }

    /// A block, perhaps in brackets. Those may also open its first statement.
    fn branch(&mut self) -> Parsed<Vec<Statement>> {
        let bracketed = self.attempt(|parser| {
            if !parser.eat(Kind::OpenParen) {
                return Ok(None);
            }
            let block = parser.inner_block()?;
            Ok((parser.eat(Kind::CloseParen)
                && (parser.at(Keyword::End) || parser.at_word("else")))
            .then_some(block))
        })?;
        bracketed.map_or_else(|| self.inner_block(), Ok)
    }

    fn loop_body(&mut self) -> Parsed<Vec<Statement>> {
        self.expect(Keyword::Do, "`do`")?;
        let body = self.inner_block()?;
        if self.eat_word("done") { Ok(body) } else { Err(self.unexpected("`;` or `done`")) }
    }

    /// A `for`. Where it counts down or assigns its counter, that is a local of each round.
    fn repetition(&mut self) -> Parsed<Statement> {
        self.advance();
        let mut counter = self.ident("the name of a counter")?;
        self.expect_word("from")?;
        let first = self.closed_by(CLOSERS, Self::sum)?;
        let falls = self.eat_word("downto");
        if !falls && !self.eat_word("to") {
            return Err(self.unexpected("`to` or `downto`"));
        }
        let signed = |term: Term| {
            if falls { Term { site: term.site, kind: TermKind::Neg(term.into()) } } else { term }
        };
        let (last, mut body) = (self.sum()?, self.loop_body()?);
        if falls || assigns(&mut body, &counter) {
            let round = Ident { name: ROUND.into(), site: counter.site }.into();
            let binding = Binding { ident: counter.clone(), is_mutable: true, ty: Some(Type::Int) };
            body.insert(0, Statement::Let(binding.into(), signed(round)));
            counter.name = ROUND.into();
        }
        let range = Range::closed(signed(first), signed(last));
        Ok(Statement::For(Loop::from(Binder { ident: counter, range }).into(), body))
    }
}

fn assigns(block: &mut [Statement], counter: &Ident) -> bool {
    block.iter_mut().any(|statement| {
        matches!(statement, Statement::Assign(to, _) if to.as_name() == Some(&counter.name))
            || statement.parts_mut().1.iter_mut().any(|inner| assigns(inner, counter))
    })
}
