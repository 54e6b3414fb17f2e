//! What statements may read and write, and what they surely write: the one summary that every
//! analysis uses, so that none misses an assignment in a branch, a loop or a function.

use smallvec::SmallVec;

use super::{AutomatonId, Builtin, ClockId, Expr, Linear, Network, Real, Update, VarId};

/// With more sure writes than this, a later read is not looked up among them.
const MAX_LOOKUP: usize = 64;

/// A part of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cell {
    /// A variable.
    Var(VarId),
    /// A clock or a parameter.
    Real(Real),
    /// The location of an automaton.
    Location(AutomatonId),
}

/// A change of the state.
#[derive(Clone, Copy, Debug)]
pub enum Write<'a> {
    /// An assignment to a variable.
    Var(VarId, &'a Expr),
    /// An assignment to a clock.
    Clock(ClockId, &'a Linear),
    /// A change within the container that a variable holds, such as a push. Containers are shared
    /// within a step, so a block that changes one counts as changing all that it opens.
    InPlace(VarId),
}

impl Write<'_> {
    /// What it changes.
    pub fn cell(&self) -> Cell {
        match self {
            Write::Var(var, _) | Write::InPlace(var) => Cell::Var(*var),
            Write::Clock(clock, _) => Cell::Real(Real::Clock(*clock)),
        }
    }
}

/// The summary of a block.
#[derive(Default)]
pub struct Effects<'a> {
    /// What it may read before it has written it, perhaps more than once.
    pub reads: SmallVec<[Cell; 4]>,
    /// Every change that it may make.
    pub writes: SmallVec<[Write<'a>; 4]>,
    /// What it writes whichever way it runs.
    pub overwrites: SmallVec<[Cell; 4]>,
    /// The expressions that it evaluates for another purpose than to store them in a variable.
    pub steering: SmallVec<[&'a Expr; 2]>,
    /// The variables whose containers it uses.
    opened: SmallVec<[VarId; 2]>,
    /// Whether it may change a container that is not a local's own array.
    changes_a_container: bool,
    /// Whether it may set an item of a local's array, which may be a variable's array too.
    sets_a_local_item: bool,
    /// The variables whose assignments are not carried out.
    skipped: Option<&'a dyn Fn(VarId) -> bool>,
}

impl<'a> Effects<'a> {
    /// The summary of some statements.
    pub fn of(updates: &'a [Update]) -> Effects<'a> {
        Effects::skipping(updates, &|_| false)
    }

    /// The effects of updates whose assignments to some variables are not carried out, and so read
    /// nothing.
    pub fn skipping(updates: &'a [Update], is_skipped: &'a dyn Fn(VarId) -> bool) -> Effects<'a> {
        let mut effects = Effects { skipped: Some(is_skipped), ..Effects::default() };
        effects.block(updates);
        effects.with_changes_in_place()
    }

    /// The summary of the functions that an expression calls, and of what it reads itself.
    pub fn of_expr(expr: &'a Expr) -> Effects<'a> {
        let mut effects = Effects::default();
        effects.expr(expr);
        effects.with_changes_in_place()
    }

    /// Whether it changes anything that outlasts a condition. A condition works on copies of the
    /// containers, so what it does to a local's array does not.
    pub fn changes_state(&self) -> bool {
        self.changes_a_container
            || self.writes.iter().any(|write| !matches!(write, Write::InPlace(_)))
    }

    fn with_changes_in_place(mut self) -> Effects<'a> {
        if self.changes_a_container || self.sets_a_local_item {
            self.opened.sort_unstable();
            self.opened.dedup();
            self.writes.extend(self.opened.iter().copied().map(Write::InPlace));
        }
        self
    }

    fn block(&mut self, updates: &'a [Update]) {
        for update in updates {
            match update {
                Update::Var(var, value) => {
                    if !self.skipped.is_some_and(|is_skipped| is_skipped(*var)) {
                        self.expr(value);
                    }
                    self.write(Write::Var(*var, value));
                }
                Update::Clock(clock, term) => {
                    term.expressions().for_each(|part| self.steer(part));
                    term.reals().for_each(|real| self.read(Cell::Real(real)));
                    self.write(Write::Clock(*clock, term));
                }
                Update::Do(Expr::Call(function, arguments)) => {
                    arguments.iter().for_each(|argument| self.steer(argument));
                    self.block(&function.body);
                }
                Update::Let(.., value) | Update::Local(_, value) | Update::Do(value) => {
                    self.steer(value)
                }
                Update::Select(choice) => {
                    choice.indices.iter().for_each(|index| self.steer(&index.value));
                    let each = choice.options.iter().map(|block| self.perhaps(block));
                    let common = each.reduce(|all, own| {
                        all.into_iter().filter(|cell| own.contains(cell)).collect()
                    });
                    self.overwrites.extend(common.unwrap_or_default());
                }
                Update::For(_, ends, body) => {
                    ends.iter().for_each(|end| self.steer(end));
                    self.perhaps(body);
                }
                Update::While(condition, body) => {
                    self.steer(condition);
                    self.perhaps(body);
                }
                Update::Fail(_) => {}
            }
        }
    }

    /// Adds a block that need not run. Gives what it surely writes if it does.
    fn perhaps(&mut self, updates: &'a [Update]) -> Vec<Cell> {
        let sure = self.overwrites.len();
        self.block(updates);
        self.overwrites.drain(sure..).take(MAX_LOOKUP).collect()
    }

    fn steer(&mut self, expr: &'a Expr) {
        if expr.as_number().is_none() {
            self.steering.push(expr);
        }
        self.expr(expr);
    }

    fn expr(&mut self, expr: &'a Expr) {
        expr.parts().for_each(|part| self.expr(part));
        match expr {
            Expr::Var(var) => self.read(Cell::Var(*var)),
            Expr::At(automaton, _) => self.read(Cell::Location(*automaton)),
            Expr::Call(function, _) => drop(self.perhaps(&function.body)),
            Expr::Builtin(call, arguments) => match (call.0, &arguments[..]) {
                (Builtin::Open, [Expr::Var(var)]) => self.opened.push(*var),
                (Builtin::SetLocal, _) => self.sets_a_local_item = true,
                (builtin, _) => self.changes_a_container |= builtin.changes_state(),
            },
            Expr::Number(_)
            | Expr::Bool(_)
            | Expr::Local(_)
            | Expr::Not(_)
            | Expr::All(_)
            | Expr::Any(_)
            | Expr::Compare(..)
            | Expr::Arithmetic(..)
            | Expr::Select(_) => {}
        }
    }

    fn read(&mut self, cell: Cell) {
        if !self.overwrites.iter().take(MAX_LOOKUP).any(|written| *written == cell) {
            self.reads.push(cell);
        }
    }

    fn write(&mut self, write: Write<'a>) {
        self.overwrites.push(write.cell());
        self.writes.push(write);
    }
}

impl Network {
    /// Every change that some edge may make.
    pub fn writes(&self) -> impl Iterator<Item = Write<'_>> {
        self.edges()
            .filter(|edge| !edge.updates.is_empty())
            .flat_map(|edge| Effects::of(&edge.updates).writes)
    }

    /// The assignments to clocks among them.
    pub fn clock_writes(&self) -> impl Iterator<Item = (ClockId, &Linear)> {
        self.writes().filter_map(|write| match write {
            Write::Clock(clock, term) => Some((clock, term)),
            Write::Var(..) | Write::InPlace(_) => None,
        })
    }
}
