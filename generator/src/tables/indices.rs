//! The generator and the runtime number symbols and rules alike, each with types of its own.

use zubr_runtime::__private::{Rule, Symbol, Terminal};

use crate::collections::Id;
use crate::grammar::{RuleId, SymbolId};

/// The same number in the other's type. Both types are foreign here, so this cannot be `From`.
pub trait Convert<T> {
    fn convert(self) -> T;
}

macro_rules! convert {
    ($($from:ident => $to:ident,)*) => {$(
        impl Convert<$to> for $from {
            #[inline(always)]
            fn convert(self) -> $to {
                $to::new(self.index())
            }
        }
    )*};
}

convert! {
    RuleId => Rule,
    Rule => RuleId,
    SymbolId => Symbol,
    Symbol => SymbolId,
    SymbolId => Terminal,
    Terminal => SymbolId,
}
