//! What each peer's program does: `program WORK FILE` prints its answer and its best time in
//! nanoseconds. `c/harness.h` is the same for C.

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::time::{Duration, Instant};

const LEAST_RUNS: usize = 2;
const LEAST_TIME: Duration = Duration::from_millis(120);

/// The name of the work, and the input.
pub fn arguments() -> (String, String) {
    let [work, path]: [String; 2] =
        Vec::from_iter(std::env::args().skip(1)).try_into().expect("WORK FILE");
    (work, std::fs::read_to_string(path).expect("a readable input"))
}

pub fn time(mut work: impl FnMut() -> u64) {
    let (began, mut best, mut answer, mut runs) = (Instant::now(), Duration::MAX, 0, 0);
    while runs < LEAST_RUNS || began.elapsed() < LEAST_TIME {
        let start = Instant::now();
        answer = black_box(work());
        (best, runs) = (best.min(start.elapsed()), runs + 1);
    }
    println!("{answer} {}", best.as_nanos());
}

/// Times `work` on each part of an input between form feeds, and adds up the answers.
pub fn time_each(input: &str, mut work: impl FnMut(&str) -> u64) {
    let parts: Vec<&str> = input.split('\x0c').collect();
    time(|| parts.iter().map(|part| work(part)).sum());
}

/// Times making and dropping the value of each part. The answer is made of the values beforehand.
pub fn time_values<'input, T>(
    input: &'input str,
    make: impl Fn(&'input str) -> T,
    answer: impl Fn(&T) -> u64,
) {
    let parts: Vec<&str> = input.split('\x0c').collect();
    let answer = parts.iter().map(|part| answer(&make(part))).sum();
    time(|| {
        for part in &parts {
            drop(black_box(make(part)));
        }
        answer
    });
}

/// A number that is the same for equal trees, and small enough to add up.
pub fn digest(tree: &impl Debug) -> u64 {
    let mut hasher = DefaultHasher::new();
    format!("{tree:?}").hash(&mut hasher);
    hasher.finish() >> 32
}

/// Strings stay as they are in the input, so that the parser is what is measured.
pub enum Json<'input> {
    Null,
    Boolean(bool),
    Number(f64),
    String(&'input str),
    Array(Vec<Json<'input>>),
    Object(Vec<(&'input str, Json<'input>)>),
}

impl Json<'_> {
    pub fn size(&self) -> u64 {
        1 + match self {
            Self::Array(elements) => elements.iter().map(Self::size).sum(),
            Self::Object(members) => members.iter().map(|(_, value)| value.size()).sum(),
            _ => 0,
        }
    }
}
