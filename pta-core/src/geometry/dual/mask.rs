//! Sets of inequalities, as bits.

pub(super) type Mask = u64;

pub(super) const SLOTS: usize = Mask::BITS as usize;

pub(super) fn bit(slot: usize) -> Mask {
    1 << slot
}

pub(super) fn is_subset(part: Mask, whole: Mask) -> bool {
    part & !whole == 0
}

/// The slots in a set, in order.
pub(super) fn slots(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        (mask != 0).then(|| {
            let slot = mask.trailing_zeros() as usize;
            mask &= mask - 1;
            slot
        })
    })
}

/// How many of `masks` contain `part`. It has no branch, so that it is vectorised.
pub(super) fn count_around(masks: &[Mask], part: Mask) -> Mask {
    let missing = masks.iter().map(|mask| part & !mask);
    missing.map(|missing| (missing.wrapping_sub(1) & !missing) >> (Mask::BITS - 1)).sum()
}

/// A rising and a falling inequality, whose combination is constant along the direction.
pub(super) struct Pair {
    pub rising: usize,
    pub falling: usize,
    /// The inequalities that are zero wherever both are.
    pub around: Mask,
}

impl Pair {
    pub fn both(&self) -> Mask {
        bit(self.rising) | bit(self.falling)
    }
}
