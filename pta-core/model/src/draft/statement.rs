//! The statements of edges and functions.

use super::{Ident, Loop, Path, Site, Term, Type};

/// An unchecked statement.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// An assignment to a clock, a variable or a local. `n += 1` is `n = n + 1`.
    Assign(Path, Term),
    /// A new local, which lives to the end of its block.
    Let(Box<Binding>, Term),
    /// A condition and two blocks.
    If(Term, Box<[Vec<Statement>; 2]>),
    /// A block for each round of a loop. In an expanded draft the loop has one binder and no
    /// filter.
    For(Box<Loop>, Vec<Statement>),
    /// A condition, and a block to repeat while it holds.
    While(Term, Vec<Statement>),
    /// A call.
    Do(Term),
    /// A term that ends a block without a `;`: the result of a function, or else a call.
    Result(Term),
}

impl Statement {
    /// A statement that works out a value and does nothing with it.
    pub fn dropping(value: Term) -> Statement {
        let ident = Ident { name: "_value".into(), site: value.site };
        Statement::Let(Binding { ident, is_mutable: false, ty: None }.into(), value)
    }

    /// Where its value or its head stands.
    pub fn site(&self) -> Site {
        match self {
            Statement::Assign(_, term)
            | Statement::Let(_, term)
            | Statement::If(term, _)
            | Statement::While(term, _)
            | Statement::Do(term)
            | Statement::Result(term) => term.site,
            Statement::For(head, _) => head.binders[0].ident.site,
        }
    }

    /// The terms and the blocks directly inside it.
    pub fn parts_mut(&mut self) -> (Vec<&mut Term>, &mut [Vec<Statement>]) {
        match self {
            Statement::Let(_, term) | Statement::Do(term) | Statement::Result(term) => {
                (vec![term], &mut [])
            }
            Statement::Assign(target, term) => {
                (target.indices_mut().chain([term]).collect(), &mut [])
            }
            Statement::If(condition, blocks) => (vec![condition], &mut **blocks),
            Statement::While(condition, body) => (vec![condition], std::slice::from_mut(body)),
            Statement::For(head, body) => (head.terms_mut().collect(), std::slice::from_mut(body)),
        }
    }
}

/// A local where it is declared.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    /// Its name.
    pub ident: Ident,
    /// Whether it may be assigned.
    pub is_mutable: bool,
    /// Its type, if one is stated.
    pub ty: Option<Type>,
}
