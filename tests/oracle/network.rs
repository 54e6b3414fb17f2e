//! A small network as the generator makes it and the oracle reads it. The product sees it only
//! as text, so its parser and its check are under test too.

pub const MAX_CLOCKS: usize = 3;
pub const MAX_PARAMS: usize = 3;
/// Every counter ranges over `0..COUNTER_END`.
pub const COUNTER_END: i64 = 3;
/// The most items in the one queue. Its length is a value that a counter can hold.
pub const CAPACITY: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    /// The range in which each clock starts.
    pub clocks: Vec<Range>,
    pub params: Vec<Range>,
    /// The first value of each counter.
    pub counters: Vec<i64>,
    /// The first value of the one Boolean.
    pub flag: bool,
    pub actions: Vec<ActionKind>,
    /// Whether it has the enum, the queue and the functions.
    pub has_data: bool,
    pub language: Language,
    pub assumptions: Vec<Condition>,
    pub automata: Vec<Automaton>,
    pub target: Condition,
    /// What the target must follow, and a second set that a cycle must meet.
    pub trigger: Condition,
    /// What the questions about values optimise. It has at most one clock.
    pub term: Sum,
}

/// What the product is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Own,
    /// The queue is a container of this kind, and the counters may be the items of one array.
    Imitator {
        container: Container,
        has_array: bool,
    },
}

/// Of a stack and a list, the front is the newest item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Container {
    Queue,
    Stack,
    List,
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ActionKind {
    Joint,
    Broadcast,
    Channel,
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
    /// Whether it sends or receives, unless its action is joint.
    pub sends: bool,
    pub guard: Vec<Condition>,
    pub updates: Vec<Update>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Update {
    Clock(usize, Sum),
    /// A counter is given a value of its range, or a longer sum of such modulo [`COUNTER_END`].
    Counter(usize, Sum),
    Flag(Condition),
    /// The enum becomes `On` just if the condition holds.
    Mode(Condition),
    /// The clock that an index picks.
    ClockAt(Index, Sum),
    /// The counter that an index picks, which is given a value of its range.
    CounterAt(Index, Quantity),
    /// Two counters change places, through a local.
    Swap(usize, usize),
    /// A value joins the queue, unless that is full.
    Push(Quantity),
    /// The queue's front moves into a counter, unless it is empty.
    Pop(usize),
    If(Condition, [Vec<Update>; 2]),
    /// A block, as many times as a counter says beforehand.
    Repeat(usize, Vec<Update>),
    /// A block that is a function of its own.
    Call(Vec<Update>),
}

/// The value of a counter, modulo a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Index {
    pub counter: usize,
    pub modulus: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Compare(Sum, Op, Sum),
    /// An automaton and its location.
    At(usize, usize),
    Flag,
    /// The enum is `On`.
    Mode,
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
    ClockAt(Index),
    /// A counter times a clock.
    ScaledClock(usize, usize),
    /// A counter times a parameter.
    ScaledParam(usize, usize),
    CounterAt(Index),
    /// A function of a counter: its successor, modulo [`COUNTER_END`].
    Next(usize),
    /// A function with a loop: the sum of the counters, likewise.
    Total,
    QueueLength,
    /// The queue's front, or 0.
    Front,
}

impl Quantity {
    /// Whether the discrete state determines it.
    pub fn is_discrete(self) -> bool {
        use Quantity::*;
        !matches!(self, Clock(_) | Param(_) | ClockAt(_) | ScaledClock(..) | ScaledParam(..))
    }
}

impl Condition {
    /// Whether the discrete state decides it.
    pub fn is_discrete(&self) -> bool {
        match self {
            Condition::Compare(left, _, right) => {
                left.iter().chain(right).all(|term| term.1.is_discrete())
            }
            Condition::At(..) | Condition::Flag | Condition::Mode => true,
            Condition::Not(operand) => operand.is_discrete(),
            Condition::And(both) | Condition::Or(both) => both.iter().all(Condition::is_discrete),
        }
    }
}

impl Update {
    /// It, and all the updates inside it.
    pub fn parts(&self) -> Vec<&Update> {
        let blocks = match self {
            Update::If(_, blocks) => &blocks[..],
            Update::Repeat(_, block) | Update::Call(block) => std::slice::from_ref(block),
            _ => &[],
        };
        blocks.iter().flatten().flat_map(Update::parts).chain([self]).collect()
    }
}
