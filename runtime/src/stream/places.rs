//! Lines and columns in a stream.
//!
//! An error can lie in text that is gone, as at a bracket that is still open. So before text is
//! dropped, each place in it that the parser still holds gets a *mark*.

use alloc::vec::Vec;

use crate::text::Locator;

type Place = (usize, usize);

#[derive(Debug, Default)]
pub(super) struct Places {
    /// The offset of the window in the whole input.
    pub origin: usize,
    /// The place of that offset, unless it is 0.
    start: Option<Place>,
    /// Sorted by offset.
    marks: Vec<(usize, Place)>,
}

impl Places {
    fn locator<'a>(&self, window: &'a [u8]) -> Locator<'a> {
        match self.start {
            None => Locator::new(window),
            Some((line, column)) => Locator::at(window, line, column),
        }
    }

    fn marked(&self, offset: usize) -> Option<Place> {
        let index = self.marks.binary_search_by_key(&offset, |&(marked, _)| marked).ok()?;
        Some(self.marks[index].1)
    }

    pub fn locate(&self, window: &[u8], offset: usize) -> Option<Place> {
        match offset.checked_sub(self.origin) {
            Some(inside) => Some(self.locator(window).locate(inside)),
            None => self.marked(offset),
        }
    }

    /// The first `length` bytes of the window are about to go. Only `held` offsets are asked for later.
    pub fn mark(&mut self, window: &[u8], length: usize, mut held: Vec<usize>) {
        held.retain(|&offset| offset < self.origin + length);
        held.sort_unstable();
        held.dedup();
        let (mut locator, mut marks) = (self.locator(window), Vec::with_capacity(held.len()));
        for offset in held {
            let place = match offset.checked_sub(self.origin) {
                Some(inside) => Some(locator.locate(inside)),
                None => self.marked(offset),
            };
            marks.extend(place.map(|place| (offset, place)));
        }
        (self.start, self.marks) = (Some(locator.locate(length)), marks);
    }
}
