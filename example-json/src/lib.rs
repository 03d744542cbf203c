//! A strict JSON parser.

mod string;
mod value;

zubr_runtime::include_parser!(json);

pub use json::{Error, parse, parse_recovering};
pub use value::Value;
