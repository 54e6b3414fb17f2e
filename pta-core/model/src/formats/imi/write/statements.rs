//! Statements and functions in the syntax of IMITATOR 3.

use std::collections::BTreeSet;

use super::syntax::Syntax;
use super::types::of_var;
use crate::network::{Expr, Function, Local, Selection, Update, VarType};

/// The text of a statement, and whether it takes a separator. One that ends with `end` or `done`
/// takes none.
type Statement = (String, bool);

fn joined(statements: Vec<Statement>, separator: &str, space: &str) -> String {
    let mut text = String::new();
    let count = statements.len();
    for (position, (own, is_simple)) in statements.into_iter().enumerate() {
        text += &own;
        if position + 1 < count {
            text.extend([if is_simple { separator } else { "" }, space]);
        }
    }
    text
}

impl Syntax<'_> {
    /// The statements of an edge, or of a block within a statement.
    pub fn block(&mut self, updates: &[Update]) -> String {
        let outer = self.locals.len();
        let statements = self.statements(updates);
        self.locals.truncate(outer);
        joined(statements, ",", " ")
    }

    pub fn function(&mut self, function: &Function) -> String {
        let params = function.param_names().into_iter().zip(&function.params);
        self.locals =
            params.map(|(name, ty)| (self.names.of_local(&name).into(), of_var(*ty))).collect();
        let slots = Vec::from_iter(0..self.locals.len());
        let text = self.definition(
            self.names.of(&function.name.0),
            &slots,
            function.result.map(of_var),
            &function.body,
        );
        self.locals.clear();
        text
    }

    /// A call of a new function that gives a conditional value. It takes the locals that the value
    /// reads.
    pub fn choice(&mut self, value: &Expr, ty: VarType) -> String {
        fn add_locals(expr: &Expr, slots: &mut BTreeSet<usize>) {
            if let Expr::Local(local) = expr {
                slots.insert(local.slot);
            }
            expr.parts().for_each(|part| add_locals(part, slots));
        }
        let mut slots = BTreeSet::new();
        add_locals(value, &mut slots);
        let slots = Vec::from_iter(slots);
        let body = [Update::Local(Local::result(self.locals.len()), value.clone())];
        let definition = self.definition("", &slots, Some(ty), &body);
        let known = self.choices.iter().position(|known| *known == definition);
        let position = known.unwrap_or_else(|| {
            self.choices.push(definition);
            self.choices.len() - 1
        });
        let arguments: Vec<_> = slots.iter().map(|slot| self.locals[*slot].0.as_str()).collect();
        format!("{}({})", self.names.choice(position), arguments.join(", "))
    }

    /// A function without its keyword, whose arguments are the locals in some slots.
    fn definition(
        &mut self,
        name: &str,
        slots: &[usize],
        result: Option<VarType>,
        body: &[Update],
    ) -> String {
        let params: Vec<_> = slots
            .iter()
            .map(|slot| format!("{} : {}", self.locals[*slot].0, self.locals[*slot].1))
            .collect();
        let outer = self.locals.len();
        let variable = self.names.result();
        self.locals.push((variable.into(), result.unwrap_or(VarType::Int)));
        let statements = match (body.split_last(), result) {
            (_, None) => self.statements(body),
            (Some((Update::Local(local, value), before)), Some(ty))
                if local.is_a_result() && self.as_choice(value).is_none() =>
            {
                let mut statements = self.statements(before);
                statements.push((format!("return {}", self.value(value, ty)), true));
                statements
            }
            (_, Some(ty)) => {
                let first =
                    (format!("var {variable} : {ty} = {}", self.stored(&0.into(), ty)), true);
                [vec![first], self.statements(body), vec![(format!("return {variable}"), true)]]
                    .concat()
            }
        };
        self.locals.truncate(outer);
        let result = result.map_or("void".into(), |ty| ty.to_string());
        format!(
            "{name}({}) : {result}\nbegin\n    {}\nend\n",
            params.join(", "),
            joined(statements, ";", "\n    ")
        )
    }

    /// The selection that a value is, unless an array can say it.
    fn as_choice<'e>(&self, value: &'e Expr) -> Option<&'e Selection<Expr>> {
        let Expr::Select(choice) = value else { return None };
        self.arrays.picked(choice, Expr::eq).is_none().then_some(choice)
    }

    fn statements(&mut self, updates: &[Update]) -> Vec<Statement> {
        updates.iter().flat_map(|update| self.statement(update)).collect()
    }

    fn statement(&mut self, update: &Update) -> Vec<Statement> {
        if let Update::Var(_, value) | Update::Local(_, value) | Update::Do(value) = update
            && let Some(choice) = self.as_choice(value)
        {
            let with = |option: &Expr| {
                let mut own = update.clone();
                own.expressions_mut().into_iter().for_each(|value| value.clone_from(option));
                vec![own]
            };
            return self.branches(&choice.among(choice.options.iter().map(with).collect()));
        }
        let simple = match update {
            Update::Var(var, value) => {
                format!("{} := {}", self.var(*var), self.value(value, self.type_of_var(*var)))
            }
            Update::Clock(clock, term) => {
                format!("{} := {}", self.network.clocks[*clock], self.linear(term))
            }
            Update::Let(local, ty, value) => {
                let value = self.value(value, of_var(*ty));
                format!("var {} : {} = {value}", self.bind(local, of_var(*ty)), of_var(*ty))
            }
            Update::Local(local, value) => {
                let (name, ty) = self.locals[local.slot].clone();
                format!("{name} := {}", self.value(value, ty))
            }
            Update::Do(call) => self.value(call, self.type_of(call).unwrap_or(VarType::Int)),
            Update::Select(choice) => match self.picked_assignment(choice) {
                Some(assignment) => assignment,
                None => return self.branches(choice),
            },
            Update::For(counter, ends, body) => {
                let [first, last] = ends.each_ref().map(|end| self.value(end, VarType::Int));
                let name = self.bind(counter, VarType::Int);
                let body = self.block(body);
                self.locals.pop();
                return vec![(format!("for {name} from {first} to {last} do {body} done"), false)];
            }
            Update::While(condition, body) => {
                return vec![(
                    format!("while {} do {} done", self.test(condition), self.block(body)),
                    false,
                )];
            }
            // IMITATOR has no way to fail on purpose. A note says that bounds are not checked.
            Update::Fail(_) => return Vec::new(),
        };
        vec![(simple, true)]
    }

    fn bind(&mut self, local: &Local, ty: VarType) -> String {
        let name = self.names.of_local(&local.name.0);
        self.locals.truncate(local.slot);
        self.locals.push((name.into(), ty));
        name.to_owned()
    }

    fn branches(&mut self, choice: &Selection<Vec<Update>>) -> Vec<Statement> {
        let Some((condition, then, otherwise)) = choice.as_branching() else {
            return self
                .statements(&choice.as_branches(&|inner| vec![Update::Select(inner.into())]));
        };
        let (then, otherwise) = (self.block(then), self.block(otherwise));
        if then.is_empty() && otherwise.is_empty() {
            return Vec::new();
        }
        let otherwise = if otherwise.is_empty() { otherwise } else { format!(" else {otherwise}") };
        vec![(format!("if {} then {then}{otherwise} end", self.test(condition)), false)]
    }

    /// An assignment to an item of an array, if that is what the options are.
    fn picked_assignment(&mut self, choice: &Selection<Vec<Update>>) -> Option<String> {
        let [Update::Var(_, value)] = &choice.options[0][..] else { return None };
        let assigns = |option: &Vec<Update>, item: &Expr| matches!(&option[..], [Update::Var(var, own)] if Expr::Var(*var) == *item && own == value);
        let (array, indices) = self.arrays.picked(choice, assigns)?;
        Some(format!("{} := {}", self.item(array, &indices), self.value(value, array.ty)))
    }
}
