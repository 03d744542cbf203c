//! Fills in a template.
//!
//! `«name»` stands for a field. A field of several lines is indented like its mark, and a mark
//! that is alone on its line takes the line with it when its field is empty. The lines between
//! `«if name»` and `«end»` are kept if the flag is set, and `«if not name»` is the opposite. The
//! marks are not ASCII, so that no brace or angle bracket of Rust, HTML or TOML needs an escape.

use std::collections::HashMap;

#[derive(Clone, Debug, Default)]
pub struct Fields {
    texts: HashMap<&'static str, String>,
    flags: HashMap<&'static str, bool>,
}

impl Fields {
    pub fn text(&mut self, name: &'static str, text: impl ToString) -> &mut Self {
        self.texts.insert(name, text.to_string());
        self
    }

    pub fn flag(&mut self, name: &'static str, is_set: bool) -> &mut Self {
        self.flags.insert(name, is_set);
        self
    }

    /// What is filled in is never searched for marks itself.
    ///
    /// # Panics
    ///
    /// If the template names a field or a flag that has not been given.
    pub fn fill(&self, template: &str) -> String {
        let (mut output, mut conditions) = (String::new(), Vec::new());
        for line in template.lines() {
            let whole_line = line.trim().strip_prefix('«').and_then(|rest| rest.strip_suffix('»'));
            match whole_line
                .filter(|mark| !mark.contains('«'))
                .map(|mark| mark.split(' ').collect::<Vec<_>>())
                .as_deref()
            {
                Some(["if", name]) => conditions.push(self.flags[name]),
                Some(["if", "not", name]) => conditions.push(!self.flags[name]),
                Some(["end"]) => _ = conditions.pop(),
                _ if conditions.contains(&false) => {}
                Some([name]) if self.texts[name].is_empty() => {}
                _ => self.fill_line(line, &mut output),
            }
        }
        output
    }

    fn fill_line(&self, line: &str, output: &mut String) {
        let indent = &line[..line.len() - line.trim_start().len()];
        let mut rest = line;
        while let Some((before, (name, after))) =
            rest.split_once('«').and_then(|(it, marked)| Some((it, marked.split_once('»')?)))
        {
            output.push_str(before);
            for (index, text) in self.texts[name].lines().enumerate() {
                if index > 0 {
                    output.push('\n');
                    output.push_str(if text.is_empty() { "" } else { indent });
                }
                output.push_str(text);
            }
            rest = after;
        }
        output.push_str(rest);
        output.push('\n');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_flags_and_indentation() {
        let mut fields = Fields::default();
        fields.text("body", "a «x»\n\nb\n").text("nothing", "").flag("on", true);
        let template =
            "{\r\n  «body»\r\n  «nothing»\r\n«if not on»\r\n«unknown»\r\n«end»\r\n}«nothing»";
        assert_eq!(fields.fill(template), "{\n  a «x»\n\n  b\n}\n");
    }
}
