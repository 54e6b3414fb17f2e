//! The parts of a network as text that reads back with the same meaning.

use crate::network::value::Value;
use crate::network::{
    Arithmetic, Atom, AutomatonId, Builtin, Conjunction, Discrete, EdgeId, Expr, Label, Linear,
    LocationId, Network, Predicate, Real, Selection, Update, VarId, VarType,
};
use crate::number::{Int, Number};

/// How tightly a text holds together; an operand that is too loose gets brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Any,
    All,
    Comparison,
    Sum,
    Product,
    Unary,
}

/// How fractions are written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fractions {
    Plain,
    /// Among integers `1/2` would round to 0, so it must be `0.5`.
    Decimal,
}

/// Writes the parts of a network in the syntax of the language.
#[derive(Clone, Copy)]
pub struct Printer<'a>(pub &'a Network);

impl Printer<'_> {
    /// A test or a value.
    pub fn expr(self, expr: &Expr) -> String {
        self.operand(expr, Precedence::Any, Fractions::Plain)
    }

    /// A target.
    pub fn predicate(self, predicate: &Predicate) -> String {
        let conjunct = |operand: &Predicate| match operand {
            Predicate::Test(test) => self.operand(test, Precedence::All, Fractions::Plain),
            Predicate::Any(_) => format!("({})", self.predicate(operand)),
            Predicate::Atom(_) | Predicate::All(_) => self.predicate(operand),
        };
        match predicate {
            Predicate::Test(test) => self.expr(test),
            Predicate::Atom(atom) => self.atom(atom),
            Predicate::All(all) => joined(all.iter().map(conjunct), " && ", "true"),
            Predicate::Any(any) => joined(any.iter().map(|it| self.predicate(it)), " || ", "false"),
        }
    }

    /// `Automaton::Location`.
    pub fn location(self, automaton: AutomatonId, location: LocationId) -> String {
        let automaton = &self.0.automata[automaton];
        format!("{}::{}", escaped(&automaton.name), automaton.locations[location].name)
    }

    /// A sum such as `2*p + n - 1`.
    pub fn linear(self, term: &Linear) -> String {
        let mut sum = Sum::default();
        term.weights.iter().for_each(|(real, weight)| self.add_real(&mut sum, *real, weight));
        self.varying(term).iter().for_each(|(_, text)| sum.push(false, text));
        self.add_offset(&mut sum, &term.offset, false);
        sum.finish()
    }

    /// A constraint, with its clocks on the left: `x - y <= p + 1`.
    pub fn atom(self, atom: &Atom) -> String {
        let weights = &atom.term.weights;
        let (mut left, mut right) = (Sum::default(), Sum::default());
        let has_clock = atom.term.clocks().next().is_some();
        let leads = |real: &Real| matches!(real, Real::Clock(_)) || !has_clock;
        let flip =
            weights.first().is_some_and(|(real, weight)| leads(real) && weight.sign().is_lt());
        for (real, text) in self.varying(&atom.term) {
            match (leads(&real), text.strip_prefix('-')) {
                (true, opposite) => {
                    left.push(flip != opposite.is_some(), opposite.unwrap_or(&text))
                }
                (false, opposite) => {
                    right.push(flip == opposite.is_some(), opposite.unwrap_or(&text))
                }
            }
        }

        for (real, weight) in weights {
            let weight = if flip { -weight } else { weight.clone() };
            if matches!(real, Real::Clock(_)) || (!has_clock && weight.sign().is_gt()) {
                self.add_real(&mut left, *real, &weight);
            } else {
                self.add_real(&mut right, *real, &-weight);
            }
        }
        self.add_offset(&mut right, &atom.term.offset, !flip);
        let comparison = if flip { atom.comparison.mirrored() } else { atom.comparison };
        format!("{} {} {}", left.finish(), comparison.symbol(), right.finish())
    }

    /// An invariant or one case of a guard; `true` if it asks nothing.
    pub fn conjunction(self, Conjunction { tests, atoms }: &Conjunction) -> String {
        let alone = tests.len() + atoms.len() == 1;
        let binding = if alone { Precedence::Any } else { Precedence::All };
        let tests = tests.iter().map(|test| self.operand(test, binding, Fractions::Plain));
        joined(tests.chain(atoms.iter().map(|atom| self.atom(atom))), " && ", "true")
    }

    /// The cases of a guard; `false` if it has none.
    pub fn guard(self, cases: &[Conjunction]) -> String {
        joined(cases.iter().map(|case| self.conjunction(case)), " || ", "false")
    }

    /// A statement, without a semicolon.
    pub fn update(self, update: &Update) -> String {
        let (var, value) = match update {
            Update::Var(var, value) => (*var, value),
            Update::Clock(clock, term) => {
                return format!("{} = {}", escaped(&self.0.clocks[*clock]), self.linear(term));
            }
            Update::Let(local, value) => {
                return format!("let {} = {}", local.name.0, self.expr(value));
            }
            Update::Local(local, value) => {
                return format!("{} = {}", local.name.0, self.expr(value));
            }
            Update::Select(choice)
                if let Some((condition, then, otherwise)) = choice.as_branching() =>
            {
                let text = format!("if {} {}", self.condition(condition), self.block(then));
                return if otherwise.is_empty() {
                    text
                } else {
                    format!("{text} else {}", self.block(otherwise))
                };
            }
            Update::Select(choice) => {
                let first = self.update(&choice.options[0][0]);
                return format!(
                    "{} {}",
                    self.member(choice),
                    first.split_once(' ').map_or("", |it| it.1)
                );
            }
            Update::For(counter, ends, body) => {
                let [first, last] = ends.each_ref().map(|end| self.expr(end));
                return format!("for {} in {first}..={last} {}", counter.name.0, self.block(body));
            }
            Update::While(condition, body) => {
                return format!("while {} {}", self.expr(condition), self.block(body));
            }
            Update::Do(call) => return self.expr(call),
            Update::Fail(cause) => return format!("fail({:?})", cause.0),
        };
        let name = escaped(&self.0.vars[var].name);
        match value {
            Expr::Arithmetic(sign @ (Arithmetic::Add | Arithmetic::Sub), sides)
                if sides[0] == Expr::Var(var) =>
            {
                format!("{name} {}= {}", sign.symbol(), self.expr(&sides[1]))
            }
            _ => format!(
                "{name} = {}",
                self.typed(value, Some(self.0.vars[var].ty), Precedence::Any, Fractions::Plain)
            ),
        }
    }

    /// After `if`, a minus sign would be read as a subtraction from a variable of that name.
    fn condition(self, condition: &Expr) -> String {
        let text = self.expr(condition);
        if text.starts_with('-') { format!("({text})") } else { text }
    }

    fn block(self, updates: &[Update]) -> String {
        let statement = |update: &Update| {
            let text = self.update(update);
            if text.ends_with('}') && !update.blocks().is_empty() { text } else { text + ";" }
        };
        format!("{{ {} }}", joined(updates.iter().map(statement), " ", ""))
    }

    /// A value as its type spells it.
    pub fn value(self, value: &Number, ty: VarType) -> String {
        match (ty, value.to_i64()) {
            (VarType::Bool, _) => (!value.is_zero()).to_string(),
            (VarType::Enum(id, _), Some(position)) => {
                self.0.enums[id].variants[position as usize].to_string()
            }
            (VarType::Binary(bits), _) => {
                format!("0b{:0>1$b}", &*value.numer().to_big(), usize::from(bits))
            }
            (VarType::Container(container), _) => {
                let (items, ty) = (
                    Value::Scalar(value.clone()).into_items(),
                    container.item().unwrap_or(VarType::Int),
                );
                let numbers: Vec<_> =
                    items.borrow().iter().flat_map(|item| item.clone().into_number()).collect();
                format!("[{}]", joined(numbers.iter().map(|item| self.value(item, ty)), ", ", ""))
            }
            _ => value.to_string(),
        }
    }

    /// Each variable and each whole queue, with its value.
    pub fn data(self, state: &Discrete) -> Vec<(String, String)> {
        let shown = |var: &VarId| self.value(&state.values[*var], self.0.vars[*var].ty);
        let (mut data, mut ids) = (Vec::new(), self.0.vars.ids());
        while let Some(var) = ids.next() {
            data.push(match self.0.queues.iter().find(|queue| queue.length == var) {
                Some(queue) => {
                    ids.nth(queue.slots.len() - 1);
                    let items =
                        queue.slots.iter().take(state.values[var].to_i64().unwrap_or(0) as usize);
                    (queue.name.to_string(), format!("[{}]", joined(items.map(shown), ", ", "")))
                }
                None => (self.0.vars[var].name.to_string(), shown(&var)),
            });
        }
        data
    }

    /// The name of a family's member, with its indices.
    fn member<T>(self, choice: &Selection<T>) -> String {
        let mut parts = choice.pattern.0.split('#');
        let first = parts.next().unwrap_or_default().to_owned();
        parts
            .zip(&choice.indices)
            .fold(first, |text, (part, index)| text + &self.expr(&index.value) + part)
    }

    /// The products of a term's varying weights. The clocks of a family that one index picks from
    /// make one.
    fn varying(self, term: &Linear) -> Vec<(Real, String)> {
        let product = |(real, weight): &(Real, Expr)| {
            let (factor, name) = match weight {
                Expr::Select(choice)
                    if choice.as_branching().is_none()
                        && let Some(own) = picks(choice, self.0.real_name(*real)) =>
                {
                    (own, self.member(choice))
                }
                _ => (weight, escaped(self.0.real_name(*real))),
            };
            let (is_negated, factor) = match factor {
                Expr::Arithmetic(Arithmetic::Mul, sides)
                    if sides[1] == Expr::Number(-Number::ONE) =>
                {
                    (true, &sides[0])
                }
                _ => (false, factor),
            };
            let mut sum = Sum::default();
            match factor.as_number() {
                Some(weight) => sum.push_weighted(weight, &name),
                None => sum.push(
                    is_negated,
                    &format!(
                        "{} * {name}",
                        self.operand(factor, Precedence::Product, Fractions::Plain)
                    ),
                ),
            }
            (*real, sum.finish())
        };
        let mut products: Vec<_> = term.varying.iter().map(product).collect();
        products.dedup_by(|a, b| a.1 == b.1);
        products
    }

    /// The type of an expression, where that is an enum.
    fn enum_of(self, expr: &Expr) -> Option<VarType> {
        let ty = match expr {
            Expr::Var(var) => self.0.vars[*var].ty,
            Expr::Call(function, _) => function.result?,
            Expr::Select(choice) => choice.options.iter().find_map(|it| self.enum_of(it))?,
            _ => return None,
        };
        matches!(ty, VarType::Enum(..)).then_some(ty)
    }

    /// An expression where a value of some type is wanted.
    fn typed(
        self,
        expr: &Expr,
        ty: Option<VarType>,
        needed: Precedence,
        fractions: Fractions,
    ) -> String {
        match (expr, ty) {
            (Expr::Number(value), Some(ty @ VarType::Enum(id, _))) => {
                format!("{}::{}", self.0.enums[id].name, self.value(value, ty))
            }
            _ => self.operand(expr, needed, fractions),
        }
    }

    fn arguments(self, call: &Expr) -> String {
        let Expr::Call(function, arguments) = call else { return String::new() };
        let each = arguments
            .iter()
            .zip(&function.params)
            .map(|(it, ty)| self.typed(it, Some(*ty), Precedence::Any, Fractions::Plain));
        format!("({})", joined(each, ", ", ""))
    }

    fn builtin(self, (builtin, Label(name)): &(Builtin, Label), arguments: &[Expr]) -> String {
        let each: Vec<_> = arguments.iter().map(|it| self.expr(it)).collect();
        match builtin {
            Builtin::Open => name.to_string(),
            Builtin::New => format!("[{}]", each.join(", ")),
            Builtin::Item => format!("{}[{}]", each[0], each[1]),
            Builtin::Set | Builtin::SetLocal => format!("{}[{}] = {}", each[0], each[1], each[2]),
            _ => format!("{name}({})", each.join(", ")),
        }
    }

    /// An edge as it stands in its automaton, without a closing semicolon.
    pub fn edge(self, automaton: AutomatonId, edge: EdgeId) -> String {
        let automaton = &self.0.automata[automaton];
        let edge = &automaton.edges[edge];
        let [from, to] = [edge.from, edge.to].map(|at| &automaton.locations[at].name);
        let mut text = format!("{from} -> {to}");
        if let Some(action) = edge.action {
            text += &format!(" on {}{}", self.0.actions[action], edge.side.mark());
        }
        if edge.guard[..] != [Conjunction::default()] {
            text += &format!(" when {}", self.guard(&edge.guard));
        }
        if !edge.updates.is_empty() {
            text += &format!(" do {}", self.block(&edge.updates));
        }
        text
    }

    fn add_real(self, sum: &mut Sum, real: Real, weight: &Number) {
        sum.push_weighted(weight, self.0.real_name(real));
    }

    fn add_offset(self, sum: &mut Sum, offset: &Expr, negated: bool) {
        match offset {
            Expr::Number(value) if negated => sum.push_number(&-value),
            Expr::Number(value) => sum.push_number(value),
            Expr::Arithmetic(sign @ (Arithmetic::Add | Arithmetic::Sub), sides) => {
                self.add_offset(sum, &sides[0], negated);
                self.add_offset(sum, &sides[1], negated != (*sign == Arithmetic::Sub));
            }
            _ => sum.push(negated, &self.operand(offset, Precedence::Product, Fractions::Plain)),
        }
    }

    fn operand(self, expr: &Expr, needed: Precedence, fractions: Fractions) -> String {
        let each = |operands: &[Expr], binding, separator, empty| {
            let texts = operands.iter().map(|it| self.operand(it, binding, fractions));
            joined(texts, separator, empty)
        };
        let (text, binding) = match expr {
            Expr::Number(value) => number(value, fractions),
            Expr::Bool(value) => (value.to_string(), Precedence::Unary),
            Expr::Var(var) => (escaped(&self.0.vars[*var].name), Precedence::Unary),
            Expr::At(automaton, location) => {
                (self.location(*automaton, *location), Precedence::Unary)
            }
            Expr::Not(inner) => (
                format!("!{}", self.operand(inner, Precedence::Unary, fractions)),
                Precedence::Unary,
            ),
            Expr::All(operands) => {
                (each(operands, Precedence::All, " && ", "true"), Precedence::All)
            }
            Expr::Any(operands) => {
                (each(operands, Precedence::Any, " || ", "false"), Precedence::Any)
            }
            Expr::Compare(comparison, sides) => {
                let mut exact = false;
                expr.walk(&mut |part| {
                    exact |= matches!(part, Expr::Var(_)) && self.is_fraction(part)
                });
                let fractions = if exact { Fractions::Plain } else { Fractions::Decimal };
                let ty = sides.iter().find_map(|side| self.enum_of(side));
                let [left, right] =
                    sides.each_ref().map(|it| self.typed(it, ty, Precedence::Sum, fractions));
                (format!("{left} {} {right}", comparison.symbol()), Precedence::Comparison)
            }
            Expr::Arithmetic(operator, sides) => self.arithmetic(*operator, sides, fractions),
            Expr::Local(local) => (local.name.0.to_string(), Precedence::Unary),
            Expr::Builtin(call, arguments) => (self.builtin(call, arguments), Precedence::Unary),
            Expr::Call(function, _) => {
                (format!("{}{}", function.name.0, self.arguments(expr)), Precedence::Unary)
            }
            Expr::Select(choice)
                if let Some((condition, then, otherwise)) = choice.as_branching() =>
            {
                let (condition, [then, otherwise]) =
                    (self.condition(condition), [then, otherwise].map(|it| self.expr(it)));
                (format!("if {condition} {{ {then} }} else {{ {otherwise} }}"), Precedence::Unary)
            }
            Expr::Select(choice) => {
                (self.member(choice) + &self.arguments(&choice.options[0]), Precedence::Unary)
            }
        };
        if binding < needed { format!("({text})") } else { text }
    }

    fn arithmetic(
        self,
        operator: Arithmetic,
        [left, right]: &[Expr; 2],
        fractions: Fractions,
    ) -> (String, Precedence) {
        let (binding, tighter) = match operator {
            Arithmetic::Add | Arithmetic::Sub => (Precedence::Sum, Precedence::Product),
            _ => (Precedence::Product, Precedence::Unary),
        };
        let [a, b] = [(left, binding), (right, tighter)]
            .map(|(it, needed)| self.operand(it, needed, fractions));
        let text = match operator {
            Arithmetic::Sub if left.as_number().is_some_and(Number::is_zero) => format!("-{b}"),
            // Between integers `/` would round.
            Arithmetic::Div if !self.is_fraction(left) && !self.is_fraction(right) => {
                format!("{a} * 0.5 / ({b} * 0.5)")
            }
            _ => format!("{a} {} {b}", operator.symbol()),
        };
        (text, binding)
    }

    /// Whether the text of `expr` has the type of a fraction.
    fn is_fraction(self, expr: &Expr) -> bool {
        match expr {
            Expr::Number(value) => !value.is_integer(),
            Expr::Var(var) => self.0.vars[*var].ty == VarType::Rational,
            Expr::Arithmetic(Arithmetic::Div, _) => true,
            _ => expr.operands().iter().any(|operand| self.is_fraction(operand)),
        }
    }
}

/// The one option that is not 0, if a weight is that of a member of the family that is picked from.
fn picks<'a>(choice: &'a Selection<Expr>, name: &str) -> Option<&'a Expr> {
    let mut others =
        choice.options.iter().filter(|it| !it.as_number().is_some_and(Number::is_zero));
    let is_member = name.starts_with(choice.pattern.0.split('#').next()?);
    others.next().filter(|_| is_member && others.next().is_none())
}

/// A sum, written term by term.
#[derive(Default)]
pub struct Sum(String);

impl Sum {
    /// Adds or subtracts a term.
    pub fn push(&mut self, negated: bool, text: &str) {
        self.0 += match (self.0.is_empty(), negated) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        self.0 += text;
    }

    /// Adds a multiple of a name.
    pub fn push_weighted(&mut self, weight: &Number, name: &str) {
        let (name, size) = (escaped(name), weight.abs());
        let text = if size == Number::ONE { name } else { format!("{size}*{name}") };
        self.push(weight.sign().is_lt(), &text);
    }

    /// Adds a number, unless it is 0.
    pub fn push_number(&mut self, value: &Number) {
        if !value.is_zero() {
            self.push(value.sign().is_lt(), &value.abs().to_string());
        }
    }

    /// The text.
    pub fn finish(self) -> String {
        if self.0.is_empty() { "0".into() } else { self.0 }
    }
}

fn number(value: &Number, fractions: Fractions) -> (String, Precedence) {
    if value.is_integer() {
        return (value.to_string(), Precedence::Unary);
    }
    if fractions == Fractions::Plain {
        return (value.to_string(), Precedence::Product);
    }
    let sign = if value.sign().is_lt() { "-" } else { "" };
    let decimal = |digits: Int, places: usize| {
        let digits = format!("{:0>width$}", digits.abs().to_string(), width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        format!("{whole}.{fraction}")
    };
    let scaled = |places: usize| value * &Number::from(10_i64.pow(places as u32));
    match (1..=18).find(|places| scaled(*places).is_integer()) {
        Some(places) => {
            (format!("{sign}{}", decimal(scaled(places).trunc(), places)), Precedence::Unary)
        }
        None => {
            let [above, below] = [value.numer(), value.denom()].map(|it| decimal(it.clone(), 1));
            (format!("{sign}{above}/{below}"), Precedence::Product)
        }
    }
}

fn joined(parts: impl Iterator<Item = String>, separator: &str, empty: &str) -> String {
    parts.reduce(|text, part| text + separator + &part).unwrap_or_else(|| empty.into())
}

fn escaped(name: &str) -> String {
    if matches!(name, "true" | "false") { format!("r#{name}") } else { name.into() }
}
