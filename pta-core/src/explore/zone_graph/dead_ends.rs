//! Discrete states from which the target is out of reach even if every clock constraint held.
//!
//! The lookahead sees each automaton alone and no variable. This sees them all together, but costs
//! a search of its own, so it is asked only about states that keep getting new zones.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ZoneGraph;
use crate::reduce::Technique;
use crate::semantics::{Packed, RunError};

/// What is known of dead ends.
#[derive(Default)]
pub struct DeadEnds {
    /// For each state that has been settled, whether it is one.
    verdicts: FxHashMap<Packed, bool>,
    /// The moves tried to find that out.
    work: u64,
}

impl DeadEnds {
    /// Whether a state is known to be a dead end.
    pub fn contains(&self, state: &Packed) -> bool {
        self.verdicts.get(state) == Some(&true)
    }

    /// Tries to settle a state, unless the work of all calls together would pass `allowed`.
    /// It starts only with half of that left, so that ever larger attempts get their turn.
    pub fn examine(&mut self, graph: &ZoneGraph, root: &Packed, allowed: u64) {
        if !graph.has(Technique::Lookahead)
            || self.work > allowed / 2
            || self.verdicts.contains_key(root)
        {
            return;
        }
        let mut seen = FxHashSet::from_iter([root.clone()]);
        let mut pending = std::collections::VecDeque::from([root.clone()]);
        while let Some(state) = pending.pop_front() {
            let outcome = graph.untimed_successors(&state, |lead| {
                self.work += 1;
                let is_hopeful = match lead {
                    Lead::Nowhere => false,
                    Lead::Target => true,
                    Lead::State(next) => {
                        let verdict = self.verdicts.get(&next);
                        if verdict.is_none() && seen.insert(next.clone()) {
                            pending.push_back(next);
                        }
                        verdict == Some(&false)
                    }
                };
                if is_hopeful || self.work > allowed {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            // A fault may be real, and is then for the search to meet.
            if outcome != Ok(ControlFlow::Continue(())) {
                self.verdicts.extend((self.work <= allowed).then(|| (root.clone(), false)));
                return;
            }
        }
        self.verdicts.extend(seen.into_iter().map(|state| (state, true)));
    }

    /// About how many bytes this holds.
    pub fn heap_size(&self) -> usize {
        self.verdicts.capacity() * size_of::<(Packed, bool)>()
    }
}

enum Lead {
    Nowhere,
    Target,
    State(Packed),
}

impl ZoneGraph {
    /// Calls `visit` with where each move leads if the clocks allow it.
    fn untimed_successors(
        &self,
        source: &Packed,
        mut visit: impl FnMut(Lead) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, RunError> {
        let source = source.unpack(self.network());
        self.moves.each(&source, |parts| {
            let mut next = source.clone();
            self.moves.take(parts, &mut next, |_, _, _| {})?;
            if !self.moves.allows(&next)? || self.lookahead.from(&next).is_none() {
                return Ok(visit(Lead::Nowhere));
            }
            if self.purpose.target.holds(&next).map_err(RunError::in_target)? {
                return Ok(visit(Lead::Target));
            }
            let active = self.active_clocks.at(&next);
            self.clear_dead_variables(&mut next, &active);
            Ok(visit(Lead::State(Packed::new(&next))))
        })
    }
}
