//! Calls that change the state from within an expression, such as `stack_pop(s) - stack_pop(s)`.
//!
//! The checked form allows one only as a whole value. So each part of such an expression goes into
//! a local first, in IMITATOR's order: from the left in calls, products and `inside`, the value
//! before the indices in `a[i] := value`, and else from the right.

use std::mem::{replace, take};

use rustc_hash::{FxHashMap, FxHashSet};

use super::visit::{blocks, statements};
use super::{Binding, Call, Callee, Draft, Ident, Item, Operator, Statement, Term, TermKind};
use crate::check::changes_a_container;
use crate::network::{Arithmetic, Name};

/// Rewrites an expanded draft so that only whole values change the state.
pub(crate) fn hoist_changes(draft: &mut Draft) {
    let is_fixed = |item: &Item| matches!(item, Item::Clock(_) | Item::Param(..) | Item::Const(..));
    let fixed = draft
        .declarations
        .iter()
        .filter(|declaration| is_fixed(&declaration.item))
        .map(|declaration| declaration.ident.name.clone());
    let mut hoister =
        Hoister { fixed: fixed.collect(), changing: changing_functions(draft), count: 0 };
    blocks(draft).for_each(|block| hoister.block(block));
}

/// For each function, whether it may change the state.
fn changing_functions(draft: &mut Draft) -> FxHashMap<Name, bool> {
    let globals: FxHashSet<_> =
        draft.declarations.iter().map(|declaration| declaration.ident.name.clone()).collect();
    let (mut changing, mut callers, mut open) =
        (FxHashMap::default(), FxHashMap::<Name, Vec<Name>>::default(), Vec::new());
    for declaration in &mut draft.declarations {
        let (name, Item::Function(function)) = (&declaration.ident.name, &mut declaration.item)
        else {
            continue;
        };
        changing.insert(name.clone(), false);
        statements(&mut function.body, &mut |statement| {
            if matches!(statement, Statement::Assign(to, _) if globals.contains(&to.head.name)) {
                open.push(name.clone());
            }
            let mut terms: Vec<&Term> =
                statement.parts_mut().0.into_iter().map(|term| &*term).collect();
            while let Some(term) = terms.pop() {
                match term.as_call().map(|call| &call.callee) {
                    Some(Callee::Function(callee)) => {
                        callers.entry(callee.clone()).or_default().push(name.clone())
                    }
                    Some(operator) if changes_a_container(operator) => open.push(name.clone()),
                    _ => {}
                }
                terms.extend(term.operands());
            }
        });
    }
    let built_in = callers.keys().filter(|name| !changing.contains_key(*name));
    open.extend(
        built_in.filter(|name| changes_a_container(&Callee::Function((*name).clone()))).cloned(),
    );
    while let Some(name) = open.pop() {
        open.extend(callers.remove(&name).unwrap_or_default());
        changing.insert(name, true);
    }
    changing
}

struct Hoister {
    /// The names whose values no call changes, or that no local can hold.
    fixed: FxHashSet<Name>,
    changing: FxHashMap<Name, bool>,
    count: usize,
}

impl Hoister {
    fn changes(&self, term: &Term) -> bool {
        term.has(&|part| {
            part.as_call().is_some_and(|call| {
                self.defined(&call.callee).unwrap_or_else(|| changes_a_container(&call.callee))
            })
        })
    }

    /// Whether a function changes the state, if it is one that may or that the model defines.
    fn defined(&self, callee: &Callee) -> Option<bool> {
        let Callee::Function(name) = callee else { return None };
        self.changing.get(name).copied()
    }

    fn block(&mut self, block: &mut Vec<Statement>) {
        for mut statement in take(block) {
            statement.parts_mut().1.iter_mut().for_each(|inner| self.block(inner));
            match &mut statement {
                Statement::While(condition, body) if self.changes(condition) => {
                    // The condition is worked out before the loop, and again after each round.
                    let mut again = condition.clone();
                    let mut next = Vec::new();
                    self.parts(condition, block);
                    let ident = self.keep(condition, block);
                    self.parts(&mut again, &mut next);
                    let always = Term { kind: TermKind::Bool(true), site: again.site };
                    next.insert(0, Statement::If(always, [take(body), Vec::new()].into()));
                    next.push(Statement::Assign(ident.into(), again));
                    *body = next;
                }
                Statement::If(..) | Statement::For(..) => {
                    let terms = statement.parts_mut().0;
                    if terms.iter().any(|term| self.changes(term)) {
                        terms.into_iter().for_each(|term| self.whole(term, block));
                    }
                }
                _ => {
                    for term in statement.parts_mut().0 {
                        if term.operands().into_iter().any(|operand| self.changes(operand)) {
                            self.parts(term, block);
                        }
                    }
                }
            }
            block.push(statement);
        }
    }

    /// Moves each part of a term whose value depends on when it is read into a local, defined
    /// `before`.
    fn whole(&mut self, term: &mut Term, before: &mut Vec<Statement>) {
        self.parts(term, before);
        if self.may_vary(term) {
            self.keep(term, before);
        }
    }

    /// Whether it matters when a term is read, once its operands are in locals. Any other term
    /// stays in its place, from which `pow(2, n)` or `[7]` takes its type.
    fn may_vary(&self, term: &Term) -> bool {
        let is_name = |term: &Term| term.as_name().is_some();
        let Some(Call { callee, arguments }) = term.as_call() else {
            return term.as_name().is_some_and(|name| !self.fixed.contains(name));
        };
        match callee {
            _ if self.defined(callee).is_some() || changes_a_container(callee) => true,
            Callee::Function(name) if name == "pow" => false,
            Callee::Operator(Operator::Item) => is_name(&arguments[0]),
            Callee::Operator(Operator::Array) => {
                arguments.iter().any(|item| is_name(item) && self.may_vary(item))
            }
            _ => arguments.iter().any(is_name),
        }
    }

    /// Calls [`Hoister::whole`] on each operand of a term, but not on the term itself.
    fn parts(&mut self, term: &mut Term, before: &mut Vec<Statement>) {
        if let Some([value, copy, low, high]) = as_interval(term) {
            self.whole(value, before);
            copy.clone_from(value);
            self.whole(low, before);
            self.whole(high, before);
            return;
        }
        if let TermKind::Call(call) = &mut term.kind
            && let (Callee::Operator(Operator::Set), [array, index, value]) =
                (&call.callee, &mut call.arguments[..])
        {
            self.whole(value, before);
            self.place(array, before);
            self.whole(index, before);
            return;
        }
        let is_from_the_left = match &term.kind {
            TermKind::Chain(_, rest) => !matches!(rest[0].0, Arithmetic::Add | Arithmetic::Sub),
            kind => matches!(kind, TermKind::Call(_)),
        };
        let mut operands = term.operands_mut();
        if !is_from_the_left {
            operands.reverse();
        }
        operands.into_iter().for_each(|operand| self.whole(operand, before));
    }

    /// Moves the indices of an array that is assigned to. Its name stays, since the check tells by
    /// that whether a constant, a local or the state is changed.
    fn place(&mut self, array: &mut Term, before: &mut Vec<Statement>) {
        if let TermKind::Call(call) = &mut array.kind
            && let (Callee::Operator(Operator::Item), [outer, index]) =
                (&call.callee, &mut call.arguments[..])
        {
            self.place(outer, before);
            self.whole(index, before);
        }
    }

    /// Puts a term into a new local, and that in its place.
    fn keep(&mut self, term: &mut Term, before: &mut Vec<Statement>) -> Ident {
        self.count += 1;
        let ident = Ident { name: format!("_{}", self.count).into(), site: term.site };
        let value = replace(term, ident.clone().into());
        before.push(Statement::Let(
            Binding { ident: ident.clone(), is_mutable: true, ty: None }.into(),
            value,
        ));
        ident
    }
}

/// The value, its copy and the two ends, if a term was written `value inside [low, high]`.
fn as_interval(term: &mut Term) -> Option<[&mut Term; 4]> {
    let TermKind::All(parts) = &mut term.kind else { return None };
    let [
        Term { kind: TermKind::Compare(_, lower), .. },
        Term { kind: TermKind::Compare(_, upper), .. },
    ] = &mut parts[..]
    else {
        return None;
    };
    let ([value, low], [copy, high]) = (&mut **lower, &mut **upper);
    // In a statement, only such a copy stands at the same place as another term.
    (value.site == copy.site).then_some([value, copy, low, high])
}
