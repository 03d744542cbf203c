//! The names of warnings, and what the user wants done with each.

use super::wording::closest;

macro_rules! lints {
    ($($variant:ident = $name:literal,)*) => {
        /// A kind of warning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Lint {
            $($variant,)*
        }

        impl Lint {
            pub const ALL: &[Lint] = &[$(Lint::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Lint::$variant => $name,)*
                }
            }
        }
    };
}

lints! {
    Conflicts = "conflicts",
    Cycle = "cycle",
    DotMatchesReturn = "dot-matches-return",
    IgnoredDeclaration = "ignored-declaration",
    LazyQuantifier = "lazy-quantifier",
    MissingAction = "missing-action",
    MissingType = "missing-type",
    ShadowedToken = "shadowed-token",
    StrayComma = "stray-comma",
    UnlikeBison = "unlike-bison",
    UnmatchableToken = "unmatchable-token",
    UnusedToken = "unused-token",
    UselessRule = "useless-rule",
    UselessSymbol = "useless-symbol",
}

impl Lint {
    /// Whether to deny all warnings denies this one. It does not if the warning is newer than the
    /// first release, since a build that has passed must go on passing.
    fn is_denied_with_all(self) -> bool {
        !matches!(
            self,
            Self::DotMatchesReturn
                | Self::LazyQuantifier
                | Self::ShadowedToken
                | Self::StrayComma
                | Self::UnlikeBison
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

/// The level of each lint. A setting for one lint beats one for all, and a later beats an earlier.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    by_name: Vec<(Lint, Level)>,
    for_all: Option<Level>,
}

impl Levels {
    /// The name that stands for every lint.
    pub const ALL: &str = "warnings";

    /// Fails, with a message, if no lint has that name.
    pub fn set(&mut self, name: &str, level: Level) -> Result<(), String> {
        let spelled = name.replace('_', "-");
        if spelled == Self::ALL {
            self.for_all = Some(level);
        } else if let Some(&lint) = Lint::ALL.iter().find(|lint| lint.name() == spelled) {
            self.by_name.push((lint, level));
        } else {
            let names: Vec<_> =
                Lint::ALL.iter().map(|lint| lint.name()).chain([Self::ALL]).collect();
            let advice = match closest(name, names.iter().copied()) {
                Some(close) => format!("did you mean `{close}`?"),
                None => format!("the names are {}", names.join(", ")),
            };
            return Err(format!("no warning is named `{name}`; {advice}"));
        }
        Ok(())
    }

    pub fn of(&self, lint: Lint) -> Level {
        let named = self.by_name.iter().rfind(|(named, _)| *named == lint);
        let for_all =
            self.for_all.filter(|&level| level != Level::Deny || lint.is_denied_with_all());
        named.map(|&(_, level)| level).or(for_all).unwrap_or(Level::Warn)
    }
}
