//! Statements, functions and edges.

use super::{Redraft, plain};
use crate::draft::{self, Binder, Binding, Ident, Loop, Range, Statement, TermKind, Type};
use crate::network::{Automaton, Conjunction, Edge, Expr, Function, Selection, Update, VarType};

impl Redraft<'_> {
    pub fn edge(&mut self, automaton: &Automaton, edge: &Edge) -> draft::Edge {
        let Edge { from, to, action, side, guard, updates, site: _ } = edge;
        draft::Edge {
            from: plain(&automaton.locations[*from].name),
            to: plain(&automaton.locations[*to].name),
            action: action.map(|action| plain(&self.network.actions[action])),
            side: *side,
            guard: (guard[..] != [Conjunction::default()]).then(|| self.guard(guard)),
            updates: self.block(updates),
        }
    }

    pub(super) fn function(&mut self, function: &Function) -> draft::Function {
        self.locals = function.params.iter().copied().map(Some).chain([function.result]).collect();
        let params = function.param_names().into_iter().zip(&function.params);
        let params = params.map(|(name, ty)| (Ident::unplaced(name), self.ty(*ty))).collect();
        let body = self.block(&function.body);
        self.locals.clear();
        draft::Function { params, result: function.result.map(|ty| self.ty(ty)), body }
    }

    /// The type of a local, which has no range.
    pub fn ty(&self, ty: VarType) -> Type {
        match ty {
            VarType::Bool => Type::Bool,
            VarType::Bounded { .. } | VarType::Int => Type::Int,
            VarType::Rational => Type::Rational,
            VarType::Enum(id, _) => {
                Type::Named(Ident::unplaced(self.network.enums[id].name.clone()))
            }
            VarType::Binary(_) | VarType::Container(_) => Type::Library(ty),
        }
    }

    pub fn block(&mut self, updates: &[Update]) -> Vec<Statement> {
        let outer = self.locals.len();
        let mut block = Vec::new();
        for (position, update) in updates.iter().enumerate() {
            self.statement(update, &updates[position + 1..], &mut block);
        }
        self.locals.truncate(outer);
        block
    }

    /// `later` is the rest of its block.
    fn statement(&mut self, update: &Update, later: &[Update], block: &mut Vec<Statement>) {
        if let Some(choice) = self.as_branches_of_calls(update) {
            return self.statement(&Update::Select(choice.into()), later, block);
        }
        let statement = match update {
            Update::Var(var, value) => {
                let var = &self.network.vars[*var];
                Statement::Assign(self.path(&var.name), self.value_for(value, Some(var.ty)))
            }
            Update::Clock(clock, term) => {
                Statement::Assign(self.path(&self.network.clocks[*clock]), self.linear(term))
            }
            Update::Let(local, ty, value) => {
                let term = self.value_for(value, Some(*ty));
                self.bind(local.slot, *ty);
                let binding = Binding {
                    ident: Ident::unplaced(local.name.0.clone()),
                    is_mutable: assigns(later, local.slot),
                    ty: (*ty == VarType::Rational).then_some(Type::Rational),
                };
                Statement::Let(binding.into(), term)
            }
            Update::Local(local, value) => {
                let value = self.value_for(value, self.locals.get(local.slot).copied().flatten());
                if local.is_a_result() {
                    Statement::Result(value)
                } else {
                    Statement::Assign(plain(&local.name.0), value)
                }
            }
            Update::Select(choice)
                if let Some((condition, then, otherwise)) = choice.as_branching() =>
            {
                Statement::If(
                    self.expr(condition),
                    [self.block(then), self.block(otherwise)].into(),
                )
            }
            Update::Select(choice) if let Some(assignment) = self.picked_assignment(choice) => {
                assignment
            }
            Update::Select(choice) => {
                return block.extend(
                    self.block(&choice.as_branches(&|inner| vec![Update::Select(inner.into())])),
                );
            }
            Update::For(counter, ends, body) => {
                let [first, last] = ends.each_ref().map(|end| self.expr(end));
                let binder = Binder {
                    ident: Ident::unplaced(counter.name.0.clone()),
                    range: Range::closed(first, last),
                };
                self.bind(counter.slot, VarType::Int);
                let body = self.block(body);
                self.locals.truncate(counter.slot);
                Statement::For(Loop::from(binder).into(), body)
            }
            Update::While(condition, body) => {
                Statement::While(self.expr(condition), self.block(body))
            }
            Update::Do(call) => Statement::Do(self.expr(call)),
            Update::Fail(_) => Statement::Do(TermKind::call("fail", Vec::new()).into()),
        };
        block.push(statement);
    }

    fn bind(&mut self, slot: usize, ty: VarType) {
        self.locals.resize(slot, None);
        self.locals.push(Some(ty));
    }

    /// A statement for each option, if a statement picks among calls and no path can say that. A
    /// call that changes the state cannot stand in the branch of a value.
    fn as_branches_of_calls(&self, update: &Update) -> Option<Selection<Vec<Update>>> {
        let (Update::Do(Expr::Select(choice)) | Update::Var(_, Expr::Select(choice))) = update
        else {
            return None;
        };
        let is_needed = choice.as_branching().is_none()
            && matches!(choice.options[0], Expr::Call(..))
            && self.picked(choice, super::expr::Fractions::Plain).is_none();
        let with = |call: &Expr| match update {
            Update::Var(var, _) => vec![Update::Var(*var, call.clone())],
            _ => vec![Update::Do(call.clone())],
        };
        is_needed.then(|| choice.among(choice.options.iter().map(with).collect()))
    }

    /// An assignment to the member of a family, if that is what the options are.
    fn picked_assignment(&self, choice: &Selection<Vec<Update>>) -> Option<Statement> {
        let (path, members) = self.members_of(choice)?;
        let first = choice.options[0].first()?;
        let is_alike = |(option, member): (&Vec<Update>, _)| match (&option[..], first) {
            ([Update::Var(var, value)], Update::Var(_, common)) => {
                self.network.vars[*var].name == member && value == common
            }
            ([Update::Clock(clock, term)], Update::Clock(_, common)) => {
                self.network.clocks[*clock] == member && term == common
            }
            _ => false,
        };
        if !choice.options.iter().zip(members).all(is_alike) {
            return None;
        }
        match first {
            Update::Var(var, value) => Some(Statement::Assign(
                path,
                self.value_for(value, Some(self.network.vars[*var].ty)),
            )),
            Update::Clock(_, term) => Some(Statement::Assign(path, self.linear(term))),
            _ => None,
        }
    }
}

/// Whether some statements assign to a local.
fn assigns(updates: &[Update], slot: usize) -> bool {
    updates.iter().any(|update| {
        matches!(update, Update::Local(local, _) if local.slot == slot)
            || update.blocks().iter().any(|block| assigns(block, slot))
    })
}
