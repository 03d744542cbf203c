//! The two language servers.
//!
//! | Module | Job |
//! |---|---|
//! | `session` | The protocol: start, documents, cancellation, shutdown. |
//! | `text` | A document's text, and positions in it. |
//! | `shapes` | The parts of replies that both servers give. |
//! | `language` | The server for a grammar's language. |
//! | `grammar` | The server for `.y` files. |

mod grammar;
mod language;
mod session;
mod shapes;
mod text;

use std::path::Path;

use anyhow::Result;
use lsp_server::Connection;
use zubr::internals::grammar::Define;
use zubr::internals::source::CfgOption;

/// Serves the language of `grammar`, or else `.y` files, until the client says `exit`.
pub fn serve(
    connection: Connection,
    grammar: Option<&Path>,
    defines: &[Define],
    cfg: &[CfgOption],
) -> Result<()> {
    match grammar {
        Some(path) => session::run(connection, language::Server::start(path, defines, cfg)?),
        None => session::run(connection, grammar::Server::start(defines, cfg)),
    }
}
