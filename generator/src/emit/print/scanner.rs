//! The direct-coded scanner. The code of a state never runs off its end.

use super::text::{Lines, alternatives, commas, ranges, runs};
use crate::emit::model::{Branch, Found, Jump, ScanState, Scanner, Turn};
use crate::lexer::flow::{Test, Width};

/// A loop on more ranges than this is cheaper a byte at a time than a word at a time.
const MOST_RANGES: usize = 5;

/// Writes the body of `scan`, from the scanner of each mode.
pub(super) fn write(scanners: &[Scanner], has_modes: bool, lines: &mut Lines) {
    if !has_modes {
        return write_mode("", &scanners[0], lines);
    }
    lines.open("match self.modes.current() as usize");
    for (mode, scanner) in scanners.iter().enumerate() {
        let is_last = mode + 1 == scanners.len();
        write_mode(
            &if is_last { "_ => ".to_owned() } else { format!("{mode} => ") },
            scanner,
            lines,
        );
    }
    lines.close();
}

fn write_mode(head: &str, scanner: &Scanner, lines: &mut Lines) {
    lines.open(format!("{head}'token: loop"));
    if !scanner.blanks.is_empty() {
        let blanks = ranges(scanner.blanks.iter().copied(), literal);
        lines.open(format!("if let (true, Some({blanks})) = (SKIPS, bytes.get(position))"));
        lines.line("position += 1;");
        lines.line(skip_run(&scanner.blanks));
        lines.close();
    }
    lines.line("let start = position;");
    if scanner.backs_up {
        lines.line("let mut passed = None;");
    }
    match &scanner.regions[..] {
        [start, others @ .., last] => {
            lines.open("let mut region = 'region:");
            write_state(start, lines);
            lines.close_with(";");
            lines.open("loop");
            lines.open("region = 'region:");
            lines.open("match region");
            for region in others {
                lines.open(format!("{} =>", region.number));
                write_state(region, lines);
                lines.close();
            }
            lines.open("_ =>");
            write_state(last, lines);
            lines.close();
            lines.close();
            lines.close_with(";");
            lines.close();
        }
        regions => write_state(&regions[0], lines),
    }
    lines.close();
}

fn write_state(state: &ScanState, lines: &mut Lines) {
    if state.is_loop_head {
        lines.open(format!("'again_{}: loop", state.number));
    }
    for join in state.joins.iter().rev() {
        lines.open(format!("'to_{}:", join.number));
    }
    if !state.run.is_empty() {
        lines.line(skip_run(&state.run));
    }
    write_branches(state, lines);
    for join in &state.joins {
        lines.close();
        write_state(join, lines);
    }
    if state.is_loop_head {
        lines.close();
    }
}

fn write_branches(state: &ScanState, lines: &mut Lines) {
    if state.branches.is_empty() {
        return write_turn(&state.otherwise, state.test, lines);
    }
    lines.open(match state.test {
        Test::Byte => "match bytes.get(position)",
        Test::WideClass => "match tables::LEXER.wide_class(bytes, position)",
        Test::ClassBefore => "match tables::LEXER.class_before(bytes, start)",
    });
    for Branch { keys, turn } in &state.branches {
        let (keys, number) = (keys.iter().copied(), |key: usize| key.to_string());
        let pattern = match state.test {
            Test::Byte if state.number == 0 => format!("Some({})", alternatives(keys.map(literal))),
            Test::Byte => format!("Some({})", ranges(keys, literal)),
            Test::WideClass => format!("Some(({}, length))", ranges(keys, number)),
            Test::ClassBefore => ranges(keys, number),
        };
        write_arm(&pattern, turn, state.test, lines);
    }
    write_arm(if state.number == 0 { "None" } else { "_" }, &state.otherwise, state.test, lines);
    lines.close();
}

fn write_arm(pattern: &str, turn: &Turn, test: Test, lines: &mut Lines) {
    if let Some(exit) = exit(turn) {
        return lines.line(format!("{pattern} => {exit},"));
    }
    lines.open(format!("{pattern} =>"));
    write_turn(turn, test, lines);
    lines.close();
}

fn write_turn(turn: &Turn, test: Test, lines: &mut Lines) {
    let Turn::Step { passed, width, jump } = turn else {
        return lines.line(exit(turn).unwrap_or_default() + ";");
    };
    if let Some(passed) = passed {
        lines.line(format!("passed = Some({});", matched(*passed)));
    }
    match width {
        Width::Nothing => {}
        Width::Byte => lines.line("position += 1;"),
        Width::Character if test == Test::WideClass => lines.line("position += length;"),
        Width::Character => lines.line("position += bytes[position].leading_ones() as usize;"),
    }
    match jump {
        Jump::BackTo(head) => lines.line(format!("continue 'again_{head};")),
        Jump::ToJoin(join) => lines.line(format!("break 'to_{join};")),
        Jump::ToRegion(region) => lines.line(format!("break 'region {region};")),
        Jump::Into(next) => write_state(next, lines),
    }
}

/// The code for a turn that ends the token.
fn exit(turn: &Turn) -> Option<String> {
    Some(match *turn {
        Turn::Step { .. } => return None,
        Turn::Match(found) => format!("return {}", matched(found)),
        Turn::Skip(found) => {
            format!("if SKIPS {{ continue 'token }} else {{ return {} }}", matched(found))
        }
        Turn::BackUp => "return runtime::back_up(passed, start, position)".to_owned(),
        Turn::Undecided => "return Match::undecided(start)".to_owned(),
    })
}

fn matched(Found { code, keywords_of }: Found) -> String {
    match keywords_of {
        None => format!("Match::new({code}, start, position)"),
        Some(mode) => format!(
            "Match::new(tables::LEXER.keyword(bytes, start, position, {mode}, {code}), start, position)"
        ),
    }
}

fn skip_run(run: &[usize]) -> String {
    let inside = || run.iter().copied();
    // Bytes beyond ASCII are cheapest on the side that is not listed.
    let (function, listed) = if run.last() == Some(&0xff) {
        let outside = (0..=0xff).filter(|byte| run.binary_search(byte).is_err());
        ("skip_until", runs(outside))
    } else {
        ("skip_in", runs(inside()))
    };
    if listed.len() > MOST_RANGES {
        let pattern = ranges(inside(), literal);
        return format!("while let Some({pattern}) = bytes.get(position) {{ position += 1; }}");
    }
    let pairs = listed.iter().map(|&(low, high)| format!("({}, {})", literal(low), literal(high)));
    format!("position = runtime::{function}([{}], bytes, position);", commas(pairs))
}

fn literal(byte: usize) -> String {
    format!("b'{}'", (byte as u8).escape_ascii())
}
