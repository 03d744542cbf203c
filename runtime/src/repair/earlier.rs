//! Finds the places, a few tokens back, at which a closer may have been left out.
//!
//! Where a list is inside a list, the parser takes the outer one's separator for the inner one's, and
//! only fails a little later. No edit from there on is the right one:
//!
//! ```text
//! [{"a": 1, {"b": 2}]
//!         ^ ^ the error
//!         the `}` belongs before this
//! ```
//!
//! So the last tokens are taken back, as in Burke and Fisher, "A Practical Method for LR and LL
//! Syntactic Error Diagnosis and Recovery" (1987). Here that is only done while no rule has reduced them.

use alloc::vec::Vec;

use crate::index::Terminal;
use crate::scanner::Text;
use crate::span::Span;

pub(crate) const MOST_TAKEN_BACK: usize = 5;

/// The topmost symbols that are one token each, in their order. `top_spans` has the text of the
/// topmost symbol, of the topmost two, and so on.
pub(crate) fn last_tokens(text: Text<'_>, top_spans: &[Span]) -> Vec<(Terminal, Span)> {
    let mut found = Vec::new();
    for (span, count) in top_spans.iter().zip(1..) {
        let sketch = Text { position: span.start, layout: None, ..text }
            .sketch()
            .take(count)
            .map_while(Result::ok);
        let tokens: Vec<(Terminal, Span)> = sketch.collect();
        if tokens.len() != count || tokens[count - 1].1.end != span.end || tokens[1..] != found[..]
        {
            break;
        }
        found = tokens;
    }
    found
}
