//! What IMITATOR's built-in functions do.

use num_bigint::BigInt;

use super::value::{Items, MAX_ITEMS, Value, too_many_items};
use super::{Arithmetic, EvalError, VarType};
use crate::number::{Int, Number};

/// An operation on containers, binary words or powers. A word's length is part of the operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// The container that a variable or a constant holds.
    Open,
    /// A new container of the arguments.
    New,
    /// `(container, index)`
    Item,
    /// `(array, index, item)`
    Set,
    /// Assigns an item of a local's array, which counts as no change of the state.
    SetLocal,
    /// `(container)`
    Length,
    /// `(container)`
    IsEmpty,
    /// `(item, container)`
    Contains,
    /// `(array, array)`
    Append,
    /// `(container)`, one level deep.
    Copy,
    /// `(item, list)`
    Cons,
    /// `(list)`
    Reverse,
    /// `(list)`, without its first item.
    Tail,
    /// `(container)`
    First,
    /// `(container)`
    Last,
    /// `(item, container)`, which it changes, as do the next three.
    Push,
    /// `(container)`
    PopFirst,
    /// `(container)`
    PopLast,
    /// `(container)`
    Clear,
    /// -1, 0 or 1, as two containers of this type are ordered.
    Order(VarType),
    /// `(base, exponent)`
    Power,
    /// A power among integers.
    WholePower,
    /// `(word, places)`
    ShiftLeft(u16),
    /// `(word, places)`
    ShiftRight(u16),
    /// `(word, word)`
    And,
    /// `(word, word)`
    Or,
    /// `(word, word)`
    Xor,
    /// `(word)`
    Not(u16),
}

type Evaluated<T> = Result<T, EvalError>;

fn out_of_bounds(cause: String) -> EvalError {
    EvalError::OutOfBounds(cause.into())
}

impl Builtin {
    /// Whether it changes a container that may be part of the state.
    pub fn changes_state(self) -> bool {
        use Builtin::{Clear, PopFirst, PopLast, Push, Set};
        matches!(self, Set | Push | PopFirst | PopLast | Clear)
    }

    /// The result, and about how many items it has gone through. `name` is for an error.
    pub(crate) fn apply(self, name: &str, arguments: Vec<Value>) -> Evaluated<(Value, usize)> {
        let items = |at: usize| arguments[at].clone().into_items();
        let number = |at: usize| arguments[at].clone().into_number();
        let bits = |at| number(at).map(|word| word.numer().to_big().into_owned());
        let whole = |value: i64| Value::Scalar(value.into());
        let word = |value: BigInt| Value::Scalar(Int::from(value).into());
        let ones = |length: u16| (BigInt::from(1) << length) - 1;
        let empty = || out_of_bounds(format!("`{name}` is given an empty container"));
        let places = |length: u16| {
            let places = number(1)?;
            places.to_i64().filter(|places| (0..=length.into()).contains(places)).ok_or_else(|| {
                out_of_bounds(format!("`{name}` cannot move a word of {length} bits by {places}"))
            })
        };
        let result = match self {
            Builtin::Open | Builtin::Copy => return fresh(items(0).borrow().iter()),
            Builtin::New => return fresh(&arguments),
            Builtin::Item => items(0).borrow()[position(&items(0), &number(1)?)?].clone(),
            Builtin::Set | Builtin::SetLocal => {
                let at = position(&items(0), &number(1)?)?;
                items(0).borrow_mut().set(at, arguments[2].clone());
                Value::ZERO
            }
            Builtin::Length => whole(items(0).borrow().len() as i64),
            Builtin::IsEmpty => whole(items(0).borrow().is_empty().into()),
            Builtin::Contains => {
                let size = arguments[1].size()?;
                let is_there = items(1).borrow().contains(&arguments[0]);
                return Ok((whole(is_there.into()), size));
            }
            Builtin::Append => {
                return fresh(items(0).borrow().iter().chain(items(1).borrow().iter()));
            }

            Builtin::Cons => return fresh(arguments[..1].iter().chain(items(1).borrow().iter())),
            Builtin::Reverse => return fresh(items(0).borrow().iter().rev()),
            Builtin::Tail if items(0).borrow().is_empty() => return Err(empty()),
            Builtin::Tail => return fresh(items(0).borrow().iter().skip(1)),
            Builtin::First => items(0).borrow().front().cloned().ok_or_else(empty)?,
            Builtin::Last => items(0).borrow().back().cloned().ok_or_else(empty)?,
            Builtin::Push if items(1).borrow().len() >= MAX_ITEMS => return Err(too_many_items()),
            Builtin::Push => {
                items(1).borrow_mut().push(arguments[0].clone());
                Value::ZERO
            }
            Builtin::PopFirst => items(0).borrow_mut().remove(0).ok_or_else(empty)?,
            Builtin::PopLast => {
                let last = items(0).borrow().len().saturating_sub(1);
                items(0).borrow_mut().remove(last).ok_or_else(empty)?
            }
            Builtin::Clear => {
                items(0).borrow_mut().clear();
                Value::ZERO
            }
            Builtin::Order(ty) => {
                let size = arguments[0].size()?;
                return Ok((whole(arguments[0].order(&arguments[1], ty) as i64), size));
            }
            Builtin::WholePower if number(1)?.sign().is_lt() => {
                return Err(out_of_bounds(format!("an `int` has no power {}", number(1)?)));
            }
            Builtin::Power | Builtin::WholePower => Value::Scalar(power(number(0)?, &bits(1)?)?),
            Builtin::ShiftLeft(length) => word((bits(0)? << places(length)?) & ones(length)),
            Builtin::ShiftRight(length) => word(bits(0)? >> places(length)?),
            Builtin::And => word(bits(0)? & bits(1)?),
            Builtin::Or => word(bits(0)? | bits(1)?),
            Builtin::Xor => word(bits(0)? ^ bits(1)?),
            Builtin::Not(length) => word(bits(0)? ^ ones(length)),
        };
        Ok((result, 1))
    }
}

/// A new container, and its length.
fn fresh<'a>(items: impl IntoIterator<Item = &'a Value>) -> Evaluated<(Value, usize)> {
    let items: Vec<_> = items.into_iter().cloned().collect();
    let length = items.len();
    if length > MAX_ITEMS { Err(too_many_items()) } else { Ok((Value::holding(items), length)) }
}

fn position(items: &Items, index: &Number) -> Evaluated<usize> {
    let length = items.borrow().len();
    let position = index
        .to_i64()
        .and_then(|position| usize::try_from(position).ok())
        .filter(|position| *position < length);
    position.ok_or_else(|| {
        out_of_bounds(format!("the index {index} is outside a container of {length} item(s)"))
    })
}

/// By squaring, so that a result that is too large shows at once.
fn power(base: Number, exponent: &BigInt) -> Evaluated<Number> {
    let mut result = Number::ONE;
    let size = exponent.magnitude();
    for bit in (0..size.bits()).rev() {
        result = Arithmetic::Mul.apply(&result, &result)?;
        if size.bit(bit) {
            result = Arithmetic::Mul.apply(&result, &base)?;
        }
    }
    if *exponent < BigInt::ZERO { Arithmetic::Div.apply(&Number::ONE, &result) } else { Ok(result) }
}
