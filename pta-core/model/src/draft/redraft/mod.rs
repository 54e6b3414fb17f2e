//! From the parts of a network back to those of a draft, which the printer can write.
//!
//! Constants stand as their values, and constraints in their linear form.

mod expr;
mod family;
mod linear;
mod model;
mod statement;

use rustc_hash::FxHashMap;

use super::{Ident, Path, Step, Term};
use crate::network::{Family, Name, Network, Part, Picking, VarType};

pub(crate) struct Redraft<'a> {
    network: &'a Network,
    /// For a whole draft, the family and the indices of each name that is declared as a member of
    /// one. A message may speak of any family.
    members: Option<FxHashMap<Name, (&'a Family, &'a [i64])>>,
    /// The types of the locals in scope, by their slots.
    locals: Vec<Option<VarType>>,
}

impl<'a> Redraft<'a> {
    pub fn for_messages(network: &'a Network) -> Self {
        Redraft { network, members: None, locals: Vec::new() }
    }

    /// The path of a clock, a parameter, a variable or a queue.
    fn path(&self, name: &Name) -> Path {
        match self.members.as_ref().and_then(|members| members.get(name)) {
            Some((family, indices)) => Path {
                head: Ident::unplaced(family.name.clone()),
                steps: indices.iter().map(|index| Step::Index((*index).into())).collect(),
            },
            None => plain(name),
        }
    }

    /// The path that picks among `members`, if it may be written.
    fn picking_path(&self, picking: &Picking, members: &[Name], chosen: Vec<Term>) -> Option<Path> {
        if let Some(declared) = &self.members
            && !members.iter().all(|member| {
                declared.get(member).is_some_and(|(family, _)| family.name == picking.name)
            })
        {
            return None;
        }
        let mut chosen = chosen.into_iter();
        let step = |part: &Part| match part {
            Part::Index(index) => Some(Step::Index((*index).into())),
            Part::Chosen => chosen.next().map(Step::Index),
            Part::Inner(name) => Some(Step::Inner(Ident::unplaced(name.clone()))),
        };
        let steps = picking.parts.iter().map(step).collect::<Option<_>>()?;
        Some(Path { head: Ident::unplaced(picking.name.clone()), steps })
    }
}

fn plain(name: &Name) -> Path {
    Ident::unplaced(name.clone()).into()
}
