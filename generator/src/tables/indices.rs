//! The generator and the runtime number symbols and rules alike, each with types of its own.

use zubr_runtime::__private::{Rule, Symbol, Terminal};

use crate::collections::Id;
use crate::grammar::{RuleId, SymbolId};

macro_rules! convert {
    ($($ours:ident $theirs:ident,)*) => {$(
        impl From<$ours> for $theirs {
            #[inline(always)]
            fn from(ours: $ours) -> Self {
                Self::new(ours.index())
            }
        }

        impl From<$theirs> for $ours {
            #[inline(always)]
            fn from(theirs: $theirs) -> Self {
                Self::new(theirs.index())
            }
        }
    )*};
}

convert! {
    RuleId Rule,
    SymbolId Symbol,
    SymbolId Terminal,
}
