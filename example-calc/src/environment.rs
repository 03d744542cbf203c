//! The calculator's variables and functions.

use std::collections::HashMap;
use std::f64::consts;

pub struct Environment {
    variables: HashMap<String, f64>,
}

impl Environment {
    pub fn new() -> Self {
        Self { variables: [("pi".to_owned(), consts::PI), ("e".to_owned(), consts::E)].into() }
    }

    pub fn assign(&mut self, name: &str, value: f64) -> f64 {
        self.variables.insert(name.to_owned(), value);
        value
    }

    pub fn value(&self, name: &str) -> Result<f64, String> {
        self.variables.get(name).copied().ok_or_else(|| format!("`{name}` has no value"))
    }

    pub fn call(&self, name: &str, arguments: &[f64]) -> Result<f64, String> {
        let of_one = |function: fn(f64) -> f64| match arguments {
            [argument] => Ok(function(*argument)),
            _ => Err(format!("`{name}` takes one argument")),
        };
        let of_many = |function: fn(f64, f64) -> f64| {
            arguments
                .iter()
                .copied()
                .reduce(function)
                .ok_or_else(|| format!("`{name}` needs an argument"))
        };
        match name {
            "abs" => of_one(f64::abs),
            "atan" => of_one(f64::atan),
            "cos" => of_one(f64::cos),
            "exp" => of_one(f64::exp),
            "ln" => of_one(f64::ln),
            "sin" => of_one(f64::sin),
            "sqrt" => of_one(f64::sqrt),
            "tan" => of_one(f64::tan),
            "max" => of_many(f64::max),
            "min" => of_many(f64::min),
            _ => Err(format!("there is no function `{name}`")),
        }
    }
}
