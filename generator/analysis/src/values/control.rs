//! The macros by which a rule's action steers the parser, such as `yyerrok!()`.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Control {
    Raise,
    Abort,
    Accept,
    Report,
    EndRecovery,
    DiscardLookahead,
    IsRecovering,
}

impl Control {
    const NAMES: [(&str, Self); 7] = [
        ("YYERROR", Self::Raise),
        ("YYABORT", Self::Abort),
        ("YYACCEPT", Self::Accept),
        ("yyerror", Self::Report),
        ("yyerrok", Self::EndRecovery),
        ("yyclearin", Self::DiscardLookahead),
        ("YYRECOVERING", Self::IsRecovering),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, control)| control)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Whether it leaves the action.
    pub fn returns(self) -> bool {
        self <= Self::Accept
    }
}
