//! Values while a step runs. Within it, containers are shared, not copied.
//!
//! Between steps a container is one number, whose digits are its packed items. Equal containers
//! have equal numbers, so states are stored, compared and exchanged without regard to types.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::VecDeque;
use std::ops::Deref;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::{EvalError, Layer, VarType};
use crate::interrupt::checkpoint;
use crate::number::{Int, Number};
use crate::packing::encoding::Packed;

/// The most items in a container, with those of the containers in it.
pub const MAX_ITEMS: usize = 1_000_000;

/// The most items that the variables and the constants of a model may start with, together.
pub const MAX_INITIAL_ITEMS: usize = 2_000_000;

/// The most items in all the containers that one step or one condition has in use at once.
const MAX_LIVE_ITEMS: usize = 3_000_000;

thread_local! {
    /// The weight of all contents. None outlives its evaluation, or leaves its thread.
    static LIVE_ITEMS: Cell<usize> = const { Cell::new(0) };
}

pub(crate) type Items = Rc<RefCell<Contents>>;

/// The items of a container: the head of a list and the oldest of a stack or a queue first.
#[derive(Debug)]
pub(crate) struct Contents {
    items: VecDeque<Value>,
    /// What it adds to [`LIVE_ITEMS`].
    weight: usize,
}

impl Contents {
    /// An empty container takes about as much memory as so many items.
    const OWN_WEIGHT: usize = 3;

    fn new(items: VecDeque<Value>) -> Contents {
        let weight = Contents::OWN_WEIGHT + items.iter().map(Value::weight).sum::<usize>();
        let mut contents = Contents { items, weight: 0 };
        contents.weigh(weight);
        contents
    }

    fn weigh(&mut self, weight: usize) {
        LIVE_ITEMS.set(LIVE_ITEMS.get() - self.weight + weight);
        self.weight = weight;
    }

    pub fn set(&mut self, position: usize, item: Value) {
        self.weigh(self.weight - self.items[position].weight() + item.weight());
        self.items[position] = item;
    }

    pub fn push(&mut self, item: Value) {
        self.weigh(self.weight + item.weight());
        self.items.push_back(item);
    }

    pub fn remove(&mut self, position: usize) -> Option<Value> {
        let item = self.items.remove(position)?;
        self.weigh(self.weight - item.weight());
        Some(item)
    }

    pub fn clear(&mut self) {
        *self = Contents::new(VecDeque::new());
    }
}

impl Deref for Contents {
    type Target = VecDeque<Value>;

    fn deref(&self) -> &VecDeque<Value> {
        &self.items
    }
}

impl Drop for Contents {
    fn drop(&mut self) {
        self.weigh(0);
    }
}

/// Fails if the containers in use hold too much together.
pub(crate) fn check_live_items() -> Result<(), EvalError> {
    if LIVE_ITEMS.get() <= MAX_LIVE_ITEMS {
        return Ok(());
    }
    let cause =
        format!("the containers in use grew past the limit of {MAX_LIVE_ITEMS} items together");
    Err(EvalError::OutOfBounds(cause.into()))
}

/// How many items a number takes the memory of, beyond its own.
pub(crate) fn excess_weight(number: &Number) -> usize {
    ((number.numer().bits() + number.denom().bits()) / 256) as usize
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Scalar(Number),
    Container(Items),
}

pub(crate) fn too_many_items() -> EvalError {
    EvalError::OutOfBounds(format!("a container grew past the limit of {MAX_ITEMS} items").into())
}

impl Value {
    pub const ZERO: Value = Value::Scalar(Number::ZERO);

    pub fn holding(items: impl IntoIterator<Item = Value>) -> Value {
        Value::Container(Rc::new(RefCell::new(Contents::new(items.into_iter().collect()))))
    }

    /// What a variable holds that is given no value. It shares its parts, and so is only to be
    /// stored.
    pub fn default_of(ty: VarType) -> Value {
        let VarType::Container(container) = ty else { return Value::ZERO };
        let length = if let Layer::Array(length) = container.layer() { length.into() } else { 0 };
        Value::holding(std::iter::repeat_n(
            container.item().map_or(Value::ZERO, Value::default_of),
            length,
        ))
    }

    /// For how many items it counts in a container, without those that it holds itself.
    fn weight(&self) -> usize {
        match self {
            Value::Scalar(number) => 1 + excess_weight(number),
            Value::Container(_) => 1,
        }
    }

    /// The number that stands for it between steps.
    #[inline]
    pub fn into_number(self) -> Result<Number, EvalError> {
        match self {
            Value::Scalar(number) => Ok(number),
            container => container.stored(),
        }
    }

    fn stored(&self) -> Result<Number, EvalError> {
        let mut bytes = Vec::new();
        self.size()?;
        self.write(&mut bytes);
        // Without this last digit, zeros at the end would be lost.
        bytes.push(1);
        Ok(Int::from(BigInt::from_bytes_le(Sign::Plus, &bytes)).into())
    }

    /// The items of a container, also of one that is stored as a number.
    pub fn into_items(self) -> Items {
        match self {
            Value::Container(items) => items,
            Value::Scalar(stored) => {
                let (_, bytes) = stored.numer().to_big().to_bytes_le();
                checkpoint(bytes.len() / 64);
                Value::read(&mut &bytes[..])
                    .expect("the check has typed it as a container")
                    .into_items()
            }
        }
    }

    /// The weight of its items at all depths, unless that is too much.
    pub fn size(&self) -> Result<usize, EvalError> {
        let Value::Container(items) = self else { return Ok(0) };
        checkpoint(1 + items.borrow().len() / 16);
        items.borrow().iter().try_fold(0, |size, item| {
            Some(size + item.weight() + item.size()?)
                .filter(|size| *size <= MAX_ITEMS)
                .ok_or_else(too_many_items)
        })
    }

    /// The first number in it, at any depth, that its type does not admit.
    pub fn misfit(&self, ty: VarType) -> Option<Number> {
        match (self, ty) {
            (Value::Container(items), VarType::Container(container)) => {
                let ty = container.item()?;
                items.borrow().iter().find_map(|item| item.misfit(ty))
            }
            (Value::Scalar(number), VarType::Int) => (!ty.admits(number)).then(|| number.clone()),
            _ => None,
        }
    }

    /// IMITATOR's order of two values of a type. The first difference decides, and a prefix comes
    /// first; but a stack is read from the top, and a shorter queue comes first whatever it holds.
    pub fn order(&self, other: &Value, ty: VarType) -> Ordering {
        let container = match (self, other, ty) {
            (.., VarType::Container(container)) => container,
            (Value::Scalar(a), Value::Scalar(b), _) => return a.cmp(b),
            _ => unreachable!("the check has typed both as no container"),
        };
        let [a, b] = [self, other].map(|side| side.clone().into_items());
        let (a, b) = (a.borrow(), b.borrow());
        let item = container.item().unwrap_or(VarType::Int);
        let difference =
            |(a, b): (&Value, &Value)| Some(a.order(b, item)).filter(|order| order.is_ne());
        let lengths = a.len().cmp(&b.len());
        match container.layer() {
            Layer::Queue if lengths.is_ne() => None,
            Layer::Stack => a.iter().rev().zip(b.iter().rev()).find_map(difference),
            Layer::Array(_) | Layer::List | Layer::Queue => {
                a.iter().zip(b.iter()).find_map(difference)
            }
        }
        .unwrap_or(lengths)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        if let (Value::Scalar(a), Value::Scalar(b)) = (self, other) {
            return a == b;
        }
        // One of two containers may be stored as a number.
        let [a, b] = [self, other].map(|side| side.clone().into_items());
        a.borrow().items == b.borrow().items
    }
}

impl Packed for Value {
    fn write(&self, out: &mut Vec<u8>) {
        match self {
            Value::Scalar(number) => (0_usize, number.clone()).write(out),
            Value::Container(items) => {
                (items.borrow().len() + 1).write(out);
                items.borrow().iter().for_each(|item| item.write(out));
            }
        }
    }

    fn read(input: &mut &[u8]) -> Option<Value> {
        match usize::read(input)? {
            0 => Number::read(input).map(Value::Scalar),
            more => (1..more)
                .map(|_| Value::read(input))
                .collect::<Option<Vec<_>>>()
                .map(Value::holding),
        }
    }
}
