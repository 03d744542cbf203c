//! Runs programs in turn on one input, and compares them with the first.

use anyhow::{Context, Result, ensure};

use crate::shell::run;

const ROUNDS: usize = 9;

#[derive(Clone)]
pub struct Runner {
    pub label: &'static str,
    pub program: String,
    pub work: &'static str,
}

pub struct Lap {
    pub answer: u64,
    pub seconds: f64,
    pub peak_megabytes: f64,
}

impl Runner {
    pub fn lap(&self, input: &str) -> Result<Lap> {
        let finished = run(".", &[&self.program, self.work, input])?;
        let (answer, nanoseconds) = finished.stdout.trim().split_once(' ').context("no answer")?;
        Ok(Lap {
            answer: answer.parse()?,
            seconds: nanoseconds.parse::<f64>()? / 1e9,
            peak_megabytes: finished.peak_megabytes,
        })
    }

    pub fn best_seconds(&self, input: &str) -> Result<f64> {
        (0..3).try_fold(f64::MAX, |best, _| Ok(best.min(self.lap(input)?.seconds)))
    }
}

/// The median, with the least and the greatest.
pub fn spread(mut ratios: Vec<f64>) -> String {
    ratios.sort_by(f64::total_cmp);
    format!("{:.2} ({:.2} to {:.2})", ratios[ratios.len() / 2], ratios[0], ratios[ratios.len() - 1])
}

/// Prints a table, and returns each runner's median speed in MB/s. An answer of 0 is none.
pub fn race(title: &str, input: &str, runners: &[Runner]) -> Result<Vec<(&'static str, f64)>> {
    let round = |_| runners.iter().map(|runner| runner.lap(input)).collect::<Result<Vec<Lap>>>();
    let rounds: Vec<Vec<Lap>> = (0..ROUNDS).map(round).collect::<Result<_>>()?;
    let (megabytes, answer) = (std::fs::metadata(input)?.len() as f64 / 1e6, rounds[0][0].answer);
    println!(
        "\n{title}: {megabytes:.2} MB, answer {answer}\n  {:26} {:>8} {:>8}  its time over {}'s",
        "", "MB/s", "peak MB", runners[0].label
    );
    let row = |(index, runner): (usize, &Runner)| {
        let laps = || rounds.iter().map(|laps| &laps[index]);
        ensure!(
            answer != 0 && laps().all(|lap| [0, answer].contains(&lap.answer)),
            "{} answers {}",
            runner.label,
            rounds[0][index].answer
        );
        let mut times: Vec<f64> = laps().map(|lap| lap.seconds).collect();
        times.sort_by(f64::total_cmp);
        let speed = megabytes / times[ROUNDS / 2];
        let ratios =
            spread(rounds.iter().map(|laps| laps[index].seconds / laps[0].seconds).collect());
        println!(
            "  {:26} {speed:8.1} {:8.1}  {ratios}",
            runner.label, rounds[0][index].peak_megabytes
        );
        Ok((runner.label, speed))
    };
    runners.iter().enumerate().map(row).collect()
}
