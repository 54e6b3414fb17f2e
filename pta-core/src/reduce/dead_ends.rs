//! Discrete states from which the target is out of reach even if every clock constraint held.
//!
//! The lookahead sees each automaton alone and no variable. This sees them all together, but costs
//! a search of its own, so it is asked only about states that keep getting new zones. It goes
//! with the lookahead, and preserves what that does.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::semantics::Packed;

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
    /// `leads` tells where each step of a state would go if the clocks allowed it.
    pub fn examine(
        &mut self,
        root: &Packed,
        allowed: u64,
        leads: impl Fn(&Packed, &mut dyn FnMut(Lead) -> ControlFlow<()>) -> ControlFlow<()>,
    ) {
        if self.work > allowed / 2 || self.verdicts.contains_key(root) {
            return;
        }
        let mut seen = FxHashSet::from_iter([root.clone()]);
        let mut pending = std::collections::VecDeque::from([root.clone()]);
        while let Some(state) = pending.pop_front() {
            let outcome = leads(&state, &mut |lead| {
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
            if outcome.is_break() {
                if self.work <= allowed {
                    self.verdicts.insert(root.clone(), false);
                }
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

/// Where a step goes.
pub enum Lead {
    /// To a state that the lookahead rules out.
    Nowhere,
    /// To the target, or to an error that the search must meet if it is real.
    Target,
    State(Packed),
}
