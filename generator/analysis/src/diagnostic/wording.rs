//! Small helpers for messages.

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower_case = |text: &str| -> Vec<char> { text.to_lowercase().chars().collect() };
    let wanted = lower_case(name);
    // Longer names are no slips of the hand, and their distance is costly.
    if wanted.len() > 64 {
        return None;
    }
    let tolerance = (wanted.len() / 3).max(1).min(wanted.len().saturating_sub(1));
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= tolerance)
        .map(|candidate| (edit_distance(&wanted, &lower_case(candidate)), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Insertions, deletions, replacements and swaps of neighbours each cost one.
fn edit_distance(left: &[char], right: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=right.len()).collect()];
    for (i, &ours) in left.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, &theirs) in right.iter().enumerate() {
            let replaced = rows[i][j] + usize::from(ours != theirs);
            let mut best = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && ours == right[j - 1] && left[i - 1] == theirs {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}

/// "1 rule", "2 rules".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a", "a or b", "a, b or c", with `conjunction` in place of "or".
pub fn list(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {conjunction} {last}", first.join(", "))
        }
        _ => items.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_misses_are_offered() {
        let names = ["expr", "NUM", "statement", "b"];
        assert_eq!(closest("epxr", names), Some("expr"));
        assert_eq!(closest("num", names), Some("NUM"));
        assert_eq!(closest("statment", names), Some("statement"));
        assert_eq!(closest("term", names), None);
        assert_eq!(closest("a", names), None);
    }
}
