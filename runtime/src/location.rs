//! Places in the input, as the user's own type.

use core::fmt;
use core::ops::Range;

/// What `@1` and an error's span are under `%locationtype {Place}`.
///
/// ```
/// let location = zubr_runtime::Location::from((1, 4)..(2, 1));
/// assert_eq!((location.start, location.end), ((1, 4), (2, 1)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location<Place> {
    /// The start of the first token.
    pub start: Place,
    /// The end of the last token.
    pub end: Place,
}

impl<Place> From<Range<Place>> for Location<Place> {
    #[inline]
    fn from(Range { start, end }: Range<Place>) -> Self {
        Self { start, end }
    }
}

impl<Place: fmt::Debug> fmt::Display for Location<Place> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}..{:?}", self.start, self.end)
    }
}
