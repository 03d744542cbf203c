//! The options that allow or deny warnings.

use zubr::internals::diagnostic::{Diagnostics, Level, Levels};

#[derive(clap::Args)]
pub struct Warnings {
    /// Silence the warning with this name; "warnings" stands for all
    #[arg(short = 'A', long, value_name = "WARNING", value_parser = name, value_delimiter = ',')]
    allow: Vec<String>,

    /// Make the warning with this name an error; "warnings" stands for all
    #[arg(long, value_name = "WARNING", value_parser = name, value_delimiter = ',')]
    deny: Vec<String>,
}

fn name(argument: &str) -> Result<String, String> {
    Levels::default().set(argument, Level::Warn).map(|()| argument.to_owned())
}

impl Warnings {
    pub fn diagnostics(&self) -> Diagnostics {
        let mut levels = Levels::default();
        for (names, level) in [(&self.allow, Level::Allow), (&self.deny, Level::Deny)] {
            // clap has checked the names.
            names.iter().for_each(|name| _ = levels.set(name, level));
        }
        Diagnostics::new(levels)
    }
}
