//! A type for each kind of number, so that a rule cannot be taken for a state.

macro_rules! index_types {
    ($($(#[$documentation:meta])* $name:ident($width:ty);)*) => {$(
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name($width);

        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as $width)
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
    Terminal(usize);
    /// Counted from the first nonterminal.
    Nonterminal(usize);
    /// The terminals, and then the nonterminals.
    Symbol(usize);
    /// Numbered as in Bison.
    Rule(u32);
    /// A state of the parser. It is narrow, since stacks are made of these.
    State(u32);
    /// What the scanner has matched: a terminal, or after those a lexical rule with more to do.
    Code(usize);
    /// A mode of the lexer.
    Mode(usize);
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
