//! Keeps foreign text as comments, in forms that read alike in a grammar and in Rust.

/// Each line as a comment, with its line end.
pub fn lines(text: &str, indent: &str) -> String {
    let lines: Vec<&str> = text.trim_end().lines().skip_while(|it| it.trim().is_empty()).collect();
    let margin = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = lines.iter().filter(|it| !it.trim().is_empty()).map(margin).min().unwrap_or(0);
    let comment = |line: &&str| {
        let line = format!("{indent}// {}", line.get(shared..).unwrap_or_default());
        format!("{}\n", line.trim_end())
    };
    lines.iter().map(comment).collect()
}

/// A comment that more can follow on its line, if the text allows one. Rust's comments nest and
/// C's do not, so it must hold no other.
pub fn inline(text: &str) -> Option<String> {
    let text = text.trim();
    let is_plain = !text.contains('\n') && !text.contains("/*") && !text.contains("*/");
    is_plain.then(|| format!("/* {text} */"))
}

/// A comment to stand anywhere in a grammar.
pub fn anywhere(text: &str) -> String {
    inline(text).unwrap_or_else(|| lines(text, ""))
}

/// A block of Rust that holds the comment, and then `code`.
pub fn block(text: &str, code: &str, indent: &str) -> String {
    match (inline(text), code) {
        (Some(comment), "") => format!("{{ {comment} }}"),
        (Some(comment), _) => format!("{{ {comment} {code} }}"),
        (None, _) => {
            let code =
                if code.is_empty() { String::new() } else { format!("{indent}    {code}\n") };
            format!("{{\n{}{code}{indent}}}", lines(text, &format!("{indent}    ")))
        }
    }
}
