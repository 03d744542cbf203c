//! `zubr new`

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, bail, ensure};
use serde_json::Value;
use zubr::internals::files;
use zubr_templates::internals::{Fields, NEW_CRATE};

use crate::failure::WrongCall;

/// Make a crate with a grammar, a build script and a test
///
/// Without --git or --path, the crate depends on the checkout that this command was built from, or
/// if there is none on the published version.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  zubr new calculator\n  zubr new calculator --path ~/src/zubr")]
pub struct New {
    /// The directory to make; its last part names the crate
    #[arg(value_name = "NAME", value_hint = clap::ValueHint::DirPath)]
    directory: PathBuf,

    /// Take zubr from this git repository
    #[arg(long, value_name = "URL", conflicts_with = "path")]
    git: Option<String>,

    /// Take zubr from this checkout
    #[arg(long, value_name = "DIRECTORY", value_hint = clap::ValueHint::DirPath)]
    path: Option<PathBuf>,
}

impl New {
    pub fn run(&self) -> Result<()> {
        let name = self.directory.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        let is_allowed =
            |character: char| character.is_alphanumeric() || matches!(character, '_' | '-');
        if !name.starts_with(char::is_alphabetic) || !name.chars().all(is_allowed) {
            bail!(WrongCall(
                "a crate's name starts with a letter, and has only letters, digits, `_` and `-`"
            ));
        }
        let is_taken = fs::read_dir(&self.directory)
            .map_or(self.directory.exists(), |mut entries| entries.next().is_some());
        ensure!(!is_taken, "{} exists already", self.directory.display());

        let mut fields = Fields::default();
        fields
            .text("name", name)
            .text("runtime", self.dependency("runtime")?)
            .text("generator", self.dependency("generator")?);
        for (path, template) in NEW_CRATE {
            files::write(&self.directory.join(path), fields.fill(template)).map_err(Error::msg)?;
        }
        eprintln!("Made the crate `{name}`. Try `cargo run` in {}.", self.directory.display());
        Ok(())
    }

    /// What Cargo.toml says of the package in this folder of the repository.
    fn dependency(&self, folder: &str) -> Result<String> {
        // A string of JSON is one of TOML too.
        if let Some(url) = &self.git {
            return Ok(format!("{{ git = {} }}", Value::from(url.as_str())));
        }
        let has_package = |checkout: &&Path| checkout.join(folder).join("Cargo.toml").is_file();
        let own_checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().filter(has_package);
        let Some(checkout) = self.path.as_deref().or(own_checkout) else {
            return Ok(concat!('"', env!("CARGO_PKG_VERSION"), '"').to_owned());
        };
        ensure!(has_package(&checkout), "{} is not a checkout of zubr", checkout.display());
        let package = std::path::absolute(checkout.join(folder))?;
        Ok(format!(
            "{{ path = {} }}",
            Value::from(package.to_str().context("the checkout's path is not UTF-8")?)
        ))
    }
}
