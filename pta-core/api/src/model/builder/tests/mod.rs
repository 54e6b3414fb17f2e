//! The builder, and through it the checks of the model layer.

mod check;
mod classes;
mod ranges;
mod text;

use super::{Builder, check_builder, new_builder};
use crate::check::check;
use crate::draft::{Diagnostic, Draft, Faults, Site, expand};
use crate::network::{Network, VarType};

impl Builder {
    /// Declares clocks `x` and `y`, parameters `p` and `q`, and variables of every type.
    fn sample() -> Builder {
        let mut model = new_builder("Sample");
        model.clock("x").clock("y").param("p").param("q").constant("N", 7).constant("THIRD", "1/3");
        model.var("n", 0..=9, 1).int_var("k", 2).rational_var("r", 0.5).bool_var("b", false);
        model
    }

    /// Adds an automaton `A` with the locations `S` and `T`, and an edge between them.
    fn hop(&mut self, invariant: &str, guard: &str, updates: &str) -> &mut Self {
        self.automaton("A", |a| {
            a.loc("S").initial().invariant(invariant);
            a.loc("T").accepting();
            a.edge("S", "T").when(guard).update(updates);
        })
    }

    fn network(&self) -> Network {
        check_builder(self).unwrap_or_else(|errors| panic!("{}", errors.join("\n"))).0
    }

    fn draft(&self) -> Draft {
        expand(&self.draft, &mut Faults::default()).draft
    }

    /// What expansion and the check find.
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut faults = Faults::default();
        let expanded = expand(&self.draft, &mut faults);
        faults.add_checked(check(&expanded.draft).diagnostics);
        faults.into_diagnostics()
    }

    fn text_at(&self, site: Site) -> &str {
        &self.source.texts[site.start as usize..site.end as usize]
    }
}

#[test]
fn errors_of_every_stage_come_at_once_with_their_items() {
    let mut model = new_builder("M");
    model.clock("timer").param("2p").var("n", "3"..="1", 3).hop(
        "timer <=",
        "n > 0 && timr < 1",
        "",
    );
    let expected = "\
`2p` is not a valid name
  in declaration 2:
    2p
    ^^
  help: write a name as in Rust, with an index if you like: `x`, `task_2`, `x[0]`
the range of `n` is empty
  in the range of `n`:
    3..=1
    ^^^^^
  help: it runs from 3 to 1; put the lesser end first
expected a name, a number or `(`, found the end of the text
  in the invariant of `A::S`:
    timer <=
            ^
unknown name `timr`
  in the guard of the edge `S -> T` of `A`:
    n > 0 && timr < 1
             ^^^^
  help: did you mean `timer`?";
    assert_eq!(check_builder(&model).unwrap_err().join("\n"), expected);
}

#[test]
fn ranges_take_numbers_and_constants() {
    let mut model = new_builder("M");
    model.constant("N", 5).var("a", "1".."N", 1).var("b", "0"..="N / 2", "N / 2");
    let vars = model.network().vars;
    assert_eq!(
        vars.map(|var| var.ty).to_vec(),
        [VarType::Bounded { min: 1, max: 4 }, VarType::Bounded { min: 0, max: 2 }]
    );
    assert_eq!(vars.last().unwrap().initial, 2.into());
}

#[test]
fn a_second_action_on_an_edge_is_refused() {
    let mut model = new_builder("M");
    model.action("a").action("b").automaton("A", |a| {
        a.loc("S").initial();
        a.edge("S", "S").on("a").on("b");
    });
    let errors = check_builder(&model).unwrap_err();
    assert!(
        matches!(&errors[..], [only] if only.starts_with("this edge has the action `a` already"))
    );
}
