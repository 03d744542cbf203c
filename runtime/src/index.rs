//! A type for each kind of number, so that a rule cannot be taken for a state.

macro_rules! index_types {
    ($($(#[$documentation:meta])* $name:ident;)*) => {$(
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_types! {
    /// A kind of token.
    Terminal;
    /// Counted from the first nonterminal.
    Nonterminal;
    /// The terminals, and then the nonterminals.
    Symbol;
    /// Numbered as in Bison.
    Rule;
    /// A state of the parser.
    State;
    /// What the scanner has matched: a terminal, or after those a lexical rule with more to do.
    Code;
    /// A mode of the lexer.
    Mode;
}

impl Terminal {
    pub const END: Self = Self(0);
    pub const ERROR: Self = Self(1);
    /// A token that the grammar does not know.
    pub const UNDEFINED: Self = Self(2);
}

impl From<Terminal> for Symbol {
    #[inline(always)]
    fn from(terminal: Terminal) -> Self {
        Self(terminal.0)
    }
}
