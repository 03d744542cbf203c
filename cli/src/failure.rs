//! The errors that say more to `main` than their message.

/// The fault has been shown, and only the exit status is left to give.
#[derive(Debug, thiserror::Error)]
#[error("the errors are above")]
pub struct AlreadyShown;

/// A call that clap could not know to be wrong.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub &'static str);

/// Another program has failed with this exit status, and has said why.
#[derive(Debug, thiserror::Error)]
#[error("exit status {0}")]
pub struct Status(pub u8);
