//! Containers that stay quick without optimisation, which is how build scripts are compiled.
//!
//! That is the reason for `#[inline(always)]` and for `while` loops here and in the hottest loops
//! of the automaton: an unoptimised iterator chain costs several calls for each element.

mod bit_set;
mod hash;
mod id_map;
mod index;
mod relation;
mod sorted;

pub use bit_set::{BitMatrix, BitRow, BitSet};
pub use hash::{FastMap, FastSet, number_distinct};
pub use id_map::IdMap;
pub use index::{Id, IndexVec};
pub use relation::Relation;
pub use sorted::{SortedSet, sort_by, sort_by_key};

pub use crate::index_type;
