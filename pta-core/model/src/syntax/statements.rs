//! Tokens as statements, functions and types.

use super::lex::Kind;
use super::parse::{PRODUCTS, Parsed, Parser, SUMS, joined, whole};
use crate::draft::{
    Binding, Diagnostic, DiagnosticKind, Function, Ident, Range, Statement, Term, TermKind, Type,
};

/// Reads statements such as `x = 0; n += 1`, which start at byte `origin` of a longer text.
pub fn parse_updates_at(text: &str, origin: usize) -> Result<Vec<Statement>, Diagnostic> {
    whole(text, origin, "an operator or `;`", Parser::statements)
}

/// Likewise for `fn next(i: int) -> int { i + 1 }`.
pub fn parse_function_at(text: &str, origin: usize) -> Result<(Ident, Function), Diagnostic> {
    whole(text, origin, "the end of the function", |parser| {
        parser.close("fn")?;
        let ident = parser.word()?;
        parser.close("(")?;
        let (params, _) = parser.list(")", |parser| {
            let name = parser.word()?;
            parser.close(":")?;
            Ok((name, parser.type_name()?))
        })?;
        let result = parser.eat("->").then(|| parser.type_name()).transpose()?;
        Ok((ident, Function { params, result, body: parser.block()? }))
    })
}

/// Likewise for a range such as `0..N`, or the name of a type.
pub fn parse_type_at(text: &str, origin: usize) -> Result<Type, Diagnostic> {
    whole(text, origin, "the end of the type", |parser| match text.contains("..") {
        true => parser.range().map(Type::Bounded),
        false => parser.type_name(),
    })
}

impl Parser<'_> {
    fn type_name(&mut self) -> Parsed<Type> {
        let ident = self.word()?;
        Ok(match ident.name.as_str() {
            "bool" => Type::Bool,
            "int" => Type::Int,
            "rational" => Type::Rational,
            _ => Type::Named(ident),
        })
    }

    fn range(&mut self) -> Parsed<Range> {
        let start = self.sum()?;
        self.close("..")?;
        let (inclusive, end) = (self.eat("="), self.sum()?);
        Ok(Range { site: start.site.to(end.site), start: Some(start), end: Some(end), inclusive })
    }

    fn block(&mut self) -> Parsed<Vec<Statement>> {
        let opening = self.close("{")?;
        let statements = self.nested(opening, Self::statements)?;
        self.close("}")?;
        Ok(statements)
    }

    fn statements(&mut self) -> Parsed<Vec<Statement>> {
        let mut all = Vec::new();
        while self.token.kind != Kind::End && self.token.text != "}" {
            match (self.statement()?, self.eat(";")) {
                (Statement::Result(call), true) => all.push(Statement::Do(call)),
                (statement @ (Statement::If(..) | Statement::For(..)), _) | (statement, true) => {
                    all.push(statement)
                }
                (last, false) => {
                    all.push(last);
                    break;
                }
            }
        }
        Ok(all)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        if self.at_keyword("let") && self.eat("let") {
            let (is_mutable, ident) = (self.at_keyword("mut") && self.eat("mut"), self.word()?);
            let ty = self.eat(":").then(|| self.type_name()).transpose()?;
            self.close("=")?;
            return Ok(Statement::Let(
                Binding { ident, is_mutable, ty }.into(),
                self.disjunction()?,
            ));
        }
        if self.at_keyword("for") && self.eat("for") {
            let counter = self.word()?;
            self.close("in")?;
            return Ok(Statement::For((counter, self.range()?).into(), self.block()?));
        }
        if self.at_keyword("if") && self.eat("if") {
            let (condition, then) = (self.disjunction()?, self.block()?);
            let otherwise = match self.eat("else") {
                false => Vec::new(),
                true if self.at_keyword("if") => {
                    vec![self.nested(condition.site, Self::statement)?]
                }
                true => self.block()?,
            };
            return Ok(Statement::If(condition, [then, otherwise].into()));
        }
        let first = self.disjunction()?;
        let written = self.token.text.strip_suffix('=');
        let operator = SUMS.into_iter().chain(PRODUCTS).find(|it| Some(it.symbol()) == written);
        if operator.is_none() && written != Some("") {
            let ends = self.token.kind == Kind::End || matches!(self.token.text, ";" | "}");
            return if ends {
                Ok(Statement::Result(first))
            } else {
                Err(self.expected("`=`, `+=` or `-=`"))
            };
        }
        self.advance();
        let mut value = self.disjunction()?;
        if let Some(operator) = operator {
            value = Term {
                site: first.site.to(value.site),
                kind: TermKind::Chain(first.clone().into(), vec![(operator, value)]),
            };
        }
        Ok(match first.kind {
            TermKind::Indexed(pattern, indices) => {
                Statement::AssignAt(assigned(&pattern)?, indices, value)
            }
            _ => Statement::Assign(assigned(&first)?, value),
        })
    }
}

fn assigned(term: &Term) -> Parsed<Ident> {
    match &term.kind {
        TermKind::Name(name) => Ok(Ident { name: name.clone(), site: term.site }),
        TermKind::At(names) => Ok(joined(&names[0], Some(&names[1]))),
        _ => {
            Err(Diagnostic::new(DiagnosticKind::Syntax, term.site, "expected a name to assign")
                .into())
        }
    }
}
