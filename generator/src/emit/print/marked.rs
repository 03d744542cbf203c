//! Text that knows which parts of the grammar it has come from.

use std::ops::Range;

use crate::source::Span;

/// A module, or a piece of one.
#[derive(Clone, Debug, Default)]
pub struct Compiled {
    pub text: String,
    /// They nest, and each comes after those inside it.
    pub marks: Vec<Mark>,
}

/// A range of generated text, and what it stands for. If the two texts are the same, so are the
/// places inside them.
#[derive(Clone, Debug)]
pub struct Mark {
    pub range: Range<usize>,
    pub span: Span,
}

impl Compiled {
    pub(super) fn add(&mut self, text: &str) -> &mut Self {
        self.text += text;
        self
    }

    pub(super) fn add_for(&mut self, text: &str, span: Span) -> &mut Self {
        let start = self.text.len();
        self.add(text).mark_from(start, span)
    }

    /// Marks all from `start` on.
    pub(super) fn mark_from(&mut self, start: usize, span: Span) -> &mut Self {
        self.marks.push(Mark { range: start..self.text.len(), span });
        self
    }

    pub(super) fn append(&mut self, other: &Self) -> &mut Self {
        let offset = self.text.len();
        for &Mark { range: Range { start, end }, span } in &other.marks {
            self.marks.push(Mark { range: offset + start..offset + end, span });
        }
        self.add(&other.text)
    }

    pub(super) fn between(&self, before: &str, after: &str) -> Self {
        let mut wrapped = Self::default();
        wrapped.add(before).append(self).add(after);
        wrapped
    }
}
