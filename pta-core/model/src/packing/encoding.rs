//! Numbers, names and collections as bytes.
//!
//! The crates for this derive their code, which would add several percent to a user's first build.

use smallvec::SmallVec;
use thin_vec::ThinVec;

use crate::network::{
    ActionId, AutomatonId, ClockId, EnumId, Id, IdVec, LocationId, Name, ParamId, VarId,
};
use crate::number::{Int, Number};

pub(crate) trait Packed: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(input: &mut &[u8]) -> Option<Self>;
}

/// Seven bits to a byte, the lowest first.
impl Packed for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn read(input: &mut &[u8]) -> Option<u64> {
        let bytes = input.split_off(..=input.iter().position(|byte| *byte < 0x80)?)?;
        Some(bytes.iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f)))
    }
}

impl Packed for Name {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        out.extend(self.as_bytes());
    }

    fn read(input: &mut &[u8]) -> Option<Name> {
        let length = usize::read(input)?;
        str::from_utf8(input.split_off(..length)?).ok().map(Name::new)
    }
}

/// Packs a type as another one.
macro_rules! converted {
    ($($ty:ty as $plain:ty: $to:expr, $from:expr;)*) => {$(
        impl Packed for $ty {
            fn write(&self, out: &mut Vec<u8>) {
                let to: fn(&$ty) -> $plain = $to;
                to(self).write(out);
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                let from: fn($plain) -> Option<$ty> = $from;
                from(<$plain>::read(input)?)
            }
        }
    )*};
    ($($id:ty),*) => {
        converted! { $($id as usize: |id| id.index(), |index| Some(Id::new(index));)* }
    };
}

pub(super) use converted;

converted! {
    usize as u64: |size| *size as u64, |size| size.try_into().ok();
    u16 as u64: |size| (*size).into(), |size| size.try_into().ok();
    u32 as u64: |size| (*size).into(), |size| size.try_into().ok();
    i64 as u64: |value| value.cast_unsigned(), |bits| Some(bits.cast_signed());
    bool as u64: |flag| (*flag).into(), |flag| Some(flag != 0);
    Int as Name: |int| int.to_string().into(), |text| {
        text.parse::<i64>().map(Int::from).or(text.parse::<num_bigint::BigInt>().map(Int::from)).ok()
    };
    Number as (Int, Int): |number| (number.numer().clone(), number.denom().clone()), |(above, below)| {
        (!below.is_zero()).then(|| Number::new(above, below))
    };
}
converted!(ActionId, AutomatonId, ClockId, EnumId, LocationId, ParamId, VarId);

/// Packs a collection as its length and its items.
macro_rules! sequences {
    ($(<$($generic:ident),*> $ty:ty;)*) => {$(
        impl<$($generic,)* T: Packed> Packed for $ty {
            fn write(&self, out: &mut Vec<u8>) {
                self.iter().len().write(out);
                self.iter().for_each(|item| item.write(out));
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                (0..usize::read(input)?).map(|_| T::read(input)).collect()
            }
        }
    )*};
}

sequences! {
    <> Vec<T>;
    <> Box<[T]>;
    <> ThinVec<T>;
    <> SmallVec<[T; 1]>;
    <I> IdVec<I, T>;
}

impl Packed for () {
    fn write(&self, _: &mut Vec<u8>) {}

    fn read(_: &mut &[u8]) -> Option<()> {
        Some(())
    }
}

impl<T: Packed> Packed for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        if bool::read(input)? { T::read(input).map(Some) } else { Some(None) }
    }
}

impl<T: Packed> Packed for Box<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        T::read(input).map(Box::new)
    }
}

impl<T: Packed, const LEN: usize> Packed for [T; LEN] {
    fn write(&self, out: &mut Vec<u8>) {
        self.iter().for_each(|item| item.write(out));
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        (0..LEN).map(|_| T::read(input)).collect::<Option<Vec<_>>>()?.try_into().ok()
    }
}

impl<A: Packed, B: Packed> Packed for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some((A::read(input)?, B::read(input)?))
    }
}
