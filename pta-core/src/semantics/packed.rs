//! Discrete states as short byte strings.

use smallvec::SmallVec;

use crate::network::{Discrete, Id, LocationId, Network};
use crate::number::{Int, Number};

/// A [`Discrete`] in a few bytes. Equal states give equal bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Packed(SmallVec<[u8; 24]>);

/// Marks a value that is a fraction or large. Two integers follow, each with its length in bytes.
const LONG: u64 = 1;

impl Packed {
    /// Packs a state.
    pub fn new(state: &Discrete) -> Packed {
        let mut packed = Packed(SmallVec::new());
        state.locations.iter().for_each(|location| packed.push(location.index() as u64));
        for value in &state.values {
            if let Some(small) = value.to_i64().and_then(|value| i32::try_from(value).ok()) {
                packed.push(u64::from(((small << 1) ^ (small >> 31)).cast_unsigned()) << 1);
                continue;
            }
            packed.push(LONG);
            for part in [value.numer(), value.denom()] {
                let bytes = part.to_big().to_signed_bytes_le();
                packed.push(bytes.len() as u64);
                packed.0.extend_from_slice(&bytes);
            }
        }
        packed
    }

    /// The state that was packed.
    pub fn unpack(&self, network: &Network) -> Discrete {
        let mut bytes = &self.0[..];
        let locations = network.automata.map(|_| LocationId::new(pop(&mut bytes) as usize));
        let values = network.vars.map(|_| match pop(&mut bytes) {
            LONG => Number::new(pop_int(&mut bytes), pop_int(&mut bytes)),
            code => Number::from((code >> 2).cast_signed() ^ -(code >> 1 & 1).cast_signed()),
        });
        Discrete { locations, values }
    }

    /// How many bytes it holds outside itself.
    pub fn heap_size(&self) -> usize {
        if self.0.spilled() { self.0.capacity() } else { 0 }
    }

    fn push(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }
}

fn pop(bytes: &mut &[u8]) -> u64 {
    let (mut value, mut shift) = (0, 0);
    while let Some(byte) = bytes.split_off_first() {
        value |= u64::from(byte & 0x7f) << shift;
        shift += 7;
        if byte & 0x80 == 0 {
            break;
        }
    }
    value
}

fn pop_int(bytes: &mut &[u8]) -> Int {
    let length = pop(bytes) as usize;
    let (own, rest) = bytes.split_at(length);
    *bytes = rest;
    num_bigint::BigInt::from_signed_bytes_le(own).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::{Var, VarType};

    #[test]
    fn every_kind_of_value_comes_back() {
        let texts = [
            "0",
            "-1",
            "64",
            "2147483647",
            "-2147483648",
            "2147483648",
            "-7/3",
            "99999999999999999999",
        ];
        let var = |text: &&str| Var {
            name: "v".into(),
            ty: VarType::Rational,
            initial: text.parse().unwrap(),
        };
        let network = Network { vars: texts.iter().map(var).collect(), ..Network::default() };
        assert_eq!(Packed::new(&network.start()).unpack(&network), network.start());
    }
}
