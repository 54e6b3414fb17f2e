//! A small network as the generator makes it and the oracle reads it. The product sees it only
//! as text, so its parser and its check are under test too.

pub const MAX_CLOCKS: usize = 3;
pub const MAX_PARAMS: usize = 3;
/// Every counter ranges over `0..COUNTER_END`.
pub const COUNTER_END: i64 = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    /// The range in which each clock starts.
    pub clocks: Vec<Range>,
    pub params: Vec<Range>,
    /// The first value of each counter.
    pub counters: Vec<i64>,
    /// The first value of the one Boolean.
    pub flag: bool,
    pub actions: usize,
    pub assumptions: Vec<Condition>,
    pub automata: Vec<Automaton>,
    pub target: Condition,
    /// What the target must follow, and a second set that a cycle must meet.
    pub trigger: Condition,
    /// What the questions about values optimise. It has at most one clock.
    pub term: Sum,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: Option<i64>,
    pub max: Option<i64>,
}

impl Range {
    pub const ZERO: Range = Range { min: Some(0), max: Some(0) };
    pub const NOT_NEGATIVE: Range = Range { min: Some(0), max: None };
}

/// It starts in its location 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Automaton {
    pub locations: Vec<Location>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    pub urgent: bool,
    pub invariant: Vec<Condition>,
    pub rates: Vec<(usize, i64)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub action: Option<usize>,
    pub guard: Vec<Condition>,
    pub updates: Vec<Update>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Update {
    Clock(usize, Sum),
    /// A counter is given a value of its range, or a longer sum of such modulo [`COUNTER_END`].
    Counter(usize, Sum),
    Flag(Condition),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Compare(Sum, Op, Sum),
    /// An automaton and its location.
    At(usize, usize),
    Flag,
    Not(Box<Condition>),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Lt,
    Le,
    Eq,
    Ne,
    Ge,
    Gt,
}

/// Quantities with their weights.
pub type Sum = Vec<(i64, Quantity)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    One,
    Clock(usize),
    Param(usize),
    Counter(usize),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Discrete {
    pub locations: Vec<usize>,
    pub counters: Vec<i64>,
    pub flag: bool,
}

impl Network {
    pub fn start(&self) -> Discrete {
        Discrete {
            locations: vec![0; self.automata.len()],
            counters: self.counters.clone(),
            flag: self.flag,
        }
    }

    pub fn current<'a>(
        &'a self,
        state: &'a Discrete,
    ) -> impl Iterator<Item = &'a Location> + Clone {
        self.automata.iter().zip(&state.locations).map(|(it, at)| &it.locations[*at])
    }

    /// Every choice of edges that leave the current locations and make up a step.
    pub fn steps(&self, locations: &[usize]) -> Vec<Vec<(usize, &Edge)>> {
        let automata = self.automata.iter().enumerate();
        let leaving = |at: usize, action| {
            let edges = self.automata[at].edges.iter();
            edges
                .filter(move |edge| edge.from == locations[at] && edge.action == action)
                .map(move |edge| (at, edge))
        };
        let mut steps: Vec<_> =
            automata.clone().flat_map(|(at, _)| leaving(at, None)).map(|it| vec![it]).collect();
        for action in (0..self.actions).map(Some) {
            let mut joint = vec![Vec::new()];
            for (at, _) in
                automata.clone().filter(|(_, it)| it.edges.iter().any(|edge| edge.action == action))
            {
                let longer = |step: &Vec<_>| {
                    leaving(at, action)
                        .map(|edge| [step.clone(), vec![edge]].concat())
                        .collect::<Vec<_>>()
                };
                joint = joint.iter().flat_map(longer).collect();
            }
            steps.extend(joint.into_iter().filter(|step| !step.is_empty()));
        }
        steps
    }
}
