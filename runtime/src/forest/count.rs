//! Numbers of trees, which grow exponentially with the input.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// A power of ten, so that printing needs no division.
const BASE: u64 = 1_000_000_000;

/// An exact number of trees. It displays in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TreeCount {
    /// Lowest first, with no zero on top. `None` is infinity.
    digits: Option<Vec<u32>>,
}

impl TreeCount {
    pub(super) const INFINITE: Self = Self { digits: None };

    pub(super) fn new(digits: Vec<u32>) -> Self {
        Self { digits: Some(digits) }
    }

    /// Whether a cycle in the grammar gives the input endlessly many trees.
    pub fn is_infinite(&self) -> bool {
        self.digits.is_none()
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        let mut digits = self.digits.as_ref()?.iter().rev();
        digits.try_fold(0_u64, |number, &digit| number.checked_mul(BASE)?.checked_add(digit.into()))
    }
}

/// `sum += left * right`
pub(super) fn add_product(sum: &mut Vec<u32>, left: &[u32], right: &[u32]) {
    sum.resize(sum.len().max(left.len() + right.len()) + 1, 0);
    for (shift, &factor) in left.iter().enumerate() {
        let (mut carry, mut index) = (0, 0);
        while index < right.len() || carry > 0 {
            let product = u64::from(factor) * right.get(index).map_or(0, |&digit| u64::from(digit));
            let total = u64::from(sum[shift + index]) + product + carry;
            (sum[shift + index], carry) = ((total % BASE) as u32, total / BASE);
            index += 1;
        }
    }
    sum.truncate(sum.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1));
}

impl fmt::Display for TreeCount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(digits) = &self.digits else { return formatter.pad("infinite") };
        let (mut text, mut digits) = (String::new(), digits.iter().rev());
        write!(text, "{}", digits.next().unwrap_or(&0))?;
        for digit in digits {
            write!(text, "{digit:09}")?;
        }
        formatter.pad_integral(true, "", &text)
    }
}
