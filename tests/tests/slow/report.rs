//! Reads Bison's report, and runs the automaton in it.

use std::collections::HashMap;

use regex::Regex;

const SYMBOL: &str = r#""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\S+"#;

#[derive(Default)]
pub struct Report {
    /// The left side and the symbols of each rule.
    pub rules: Vec<(String, Vec<String>)>,
    /// By symbol: the first word of the action, and its number.
    pub states: Vec<HashMap<String, (String, usize)>>,
    pub conflicts: [usize; 2],
}

impl Report {
    pub fn read(text: &str) -> Self {
        let regex = |pattern: &str| Regex::new(pattern).unwrap();
        let (rule, symbol) = (regex(r"^ +\d+ +(?:(\S+):|\|)(.*)"), regex(SYMBOL));
        let action = regex(&format!(r"^    ({SYMBOL}) +(shift|go|reduce|accept|error)\b\D*(\d*)"));
        let (state, counts) = (regex(r"^State \d+$"), regex(r"(\d+) (shift|reduce)/reduce"));
        let (mut report, mut in_grammar) = (Self::default(), false);
        for line in text.lines().filter(|line| !line.is_empty()) {
            if !line.starts_with(' ') {
                in_grammar = line == "Grammar";
                report.states.extend(state.is_match(line).then(HashMap::new));
                for found in counts.captures_iter(line) {
                    report.conflicts[usize::from(&found[2] == "reduce")] +=
                        found[1].parse::<usize>().unwrap();
                }
            } else if let Some(found) = rule.captures(line).filter(|_| in_grammar) {
                let left = found.get(1).map_or_else(
                    || report.rules.last().unwrap().0.clone(),
                    |left| left.as_str().to_owned(),
                );
                let right = symbol
                    .find_iter(&found[2])
                    .map(|it| it.as_str().to_owned())
                    .filter(|it| it != "ε" && it != "%empty");
                report.rules.push((left, right.collect()));
            } else if let (Some(found), Some(state)) =
                (action.captures(line), report.states.last_mut())
            {
                state.insert(
                    found[1].to_owned(),
                    (found[2].to_owned(), found[3].parse().unwrap_or(0)),
                );
            }
        }
        report
    }

    /// The tree as `zubr parse` prints it, or the number of the bad token. `None` if it never ends.
    pub fn run(&self, tokens: &[&str]) -> Option<Result<String, usize>> {
        let (mut stack, mut position) = (vec![(0, String::new())], 0);
        for _ in 0..200 * (tokens.len() + 1) {
            let token = tokens.get(position).copied().unwrap_or(&self.rules[0].1[1]);
            let row = &self.states[stack.last().unwrap().0];
            match row
                .get(token)
                .or(row.get("$default"))
                .map(|(word, number)| (word.as_str(), *number))
            {
                Some(("accept", _)) => return Some(Ok(stack[1].1.trim_start().to_owned())),
                Some(("shift", target)) => {
                    stack.push((
                        target,
                        if position < tokens.len() { format!(" {token}") } else { String::new() },
                    ));
                    position += 1;
                }
                Some(("reduce", rule)) => {
                    let (left, right) = &self.rules[rule];
                    let children: String =
                        stack.drain(stack.len() - right.len()..).map(|(_, tree)| tree).collect();
                    let tree = if left.contains('@') {
                        String::new()
                    } else {
                        format!(" ({left}{children})")
                    };
                    stack.push((self.states[stack.last().unwrap().0][left].1, tree));
                }
                _ => return Some(Err(position.min(tokens.len()) + 1)),
            }
        }
        None
    }
}
