//! The direct-coded scanner. The code of a state never runs off its end.

use super::text::{Lines, alternatives, commas, ranges, runs};
use crate::emit::model::{Branch, Jump, ScanState, Stop, Width};

/// A loop on more ranges than this is cheaper a byte at a time than a word at a time.
const MOST_RANGES: usize = 5;

/// Writes the body of `scan`, from the start of each mode.
pub(super) fn write(starts: &[Option<ScanState>], has_modes: bool, lines: &mut Lines) {
    if !has_modes {
        return write_mode("", starts[0].as_ref(), lines);
    }
    lines.open("match self.modes.current() as usize");
    for (mode, start) in starts.iter().enumerate() {
        if start.is_some() {
            write_mode(&format!("{mode} => "), start.as_ref(), lines);
        }
    }
    write_mode("_ => ", None, lines);
    lines.close();
}

fn write_mode(head: &str, start: Option<&ScanState>, lines: &mut Lines) {
    let Some(start) = start else { return lines.line(format!("{head}Match::undecided(position)")) };
    lines.open(format!("{head}'token: loop"));
    lines.line("let start = position;");
    write_state(start, lines);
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
        return lines.line(stop(state.stop) + ";");
    }
    let is_start = state.number == 0;
    lines.open("match bytes.get(position)");
    for Branch { bytes, step } in &state.branches {
        let bytes = bytes.iter().map(|&byte| usize::from(byte));
        let pattern =
            if is_start { alternatives(bytes.map(literal)) } else { ranges(bytes, literal) };
        let Some((width, jump)) = step else {
            lines.line(format!("Some({pattern}) => {},", stop(Stop::Undecided)));
            continue;
        };
        lines.open(format!("Some({pattern}) =>"));
        lines.line(match width {
            Width::Byte => "position += 1;",
            Width::Character => "position += bytes[position].leading_ones() as usize;",
        });
        match jump {
            Jump::BackTo(head) => lines.line(format!("continue 'again_{head};")),
            Jump::ToJoin(join) => lines.line(format!("break 'to_{join};")),
            Jump::Into(next) => write_state(next, lines),
        }
        lines.close();
    }
    lines.line(format!("{} => {},", if is_start { "None" } else { "_" }, stop(state.stop)));
    lines.close();
}

fn skip_run(run: &[u8]) -> String {
    let inside = || run.iter().map(|&byte| usize::from(byte));
    // Bytes beyond ASCII are cheapest on the side that is not listed.
    let (function, listed) = if run.last() == Some(&u8::MAX) {
        let outside = (0..=u8::MAX).filter(|byte| run.binary_search(byte).is_err());
        ("skip_until", runs(outside.map(usize::from)))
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

fn stop(stop: Stop) -> String {
    match stop {
        Stop::Undecided => "return Match::undecided(start)".to_owned(),
        Stop::Skip => "continue 'token".to_owned(),
        Stop::Match { code } => format!("return Match::new({code}, start, position)"),
        Stop::MatchOrKeyword { code, mode } => format!(
            "return Match::new(tables::LEXER.keyword(bytes, start, position, {mode}, {code}), \
             start, position)"
        ),
    }
}

fn literal(byte: usize) -> String {
    format!("b'{}'", (byte as u8).escape_ascii())
}
