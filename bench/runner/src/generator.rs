//! The speed of the `zubr` command on real grammars.

use anyhow::Result;

use crate::race::spread;
use crate::shell::{corpus, files_below, run, scratch};

pub fn run_all() -> Result<()> {
    let (postgres, directory) = (corpus("grammars/postgres-gram.y")?, scratch("generator")?);
    run("..", &["cargo", "build", "--release", "--target-dir", "target", "--package", "zubr-cli"])?;
    let zubr = "../target/release/zubr";
    for kind in ["lalr", "ielr"] {
        let round = |_| {
            let ours = run(".", &[zubr, "stats", &postgres, &format!("-Dlr.type={kind}")])?;
            Ok((
                ours,
                run(
                    &directory,
                    &["bison", "-Wnone", &format!("-Flr.type={kind}"), "-o", "parser.c", &postgres],
                )?
                .seconds,
            ))
        };
        let rounds = (0..5).map(round).collect::<Result<Vec<_>>>()?;
        let (ours, ratios) = (
            &rounds[0].0,
            spread(rounds.iter().map(|(ours, theirs)| theirs / ours.seconds).collect()),
        );
        println!(
            "  PostgreSQL, {kind}: {:.0} ms and {:.0} MB; Bison takes {ratios} times as long",
            ours.seconds * 1e3,
            ours.peak_megabytes
        );
    }

    let mut times = Vec::new();
    for path in files_below(corpus("grammars")?.as_ref())? {
        // A grammar may be at fault by zubr's rules: `%expect` counts the conflicts of LALR.
        let finished = run(
            ".",
            &[
                "sh",
                "-c",
                "\"$0\" check \"$1\" 2>/dev/null; test $? -le 1",
                zubr,
                &path.display().to_string(),
            ],
        )?;
        times.push((finished.seconds, path.file_name().unwrap_or_default().display().to_string()));
    }
    times.sort_by(|first, second| second.0.total_cmp(&first.0));
    let slowest: Vec<String> =
        times.iter().take(3).map(|(seconds, name)| format!("{name} {seconds:.1} s")).collect();
    println!("  `zubr check` on {} grammars, slowest first: {}", times.len(), slowest.join(", "));
    Ok(())
}
