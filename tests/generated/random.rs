//! A seeded source of choices (SplitMix64), so that a seed means the same program everywhere.

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.below(items.len())].clone())
    }

    /// An item with a chance in proportion to its weight.
    pub fn weighted<T>(&mut self, items: impl IntoIterator<Item = (usize, T)>) -> Option<T> {
        let (mut total, mut chosen) = (0, None);
        for (weight, item) in items {
            total += weight;
            if weight > 0 && self.below(total) < weight {
                chosen = Some(item);
            }
        }
        chosen
    }
}
