//! Random programs in the language of `parsers/script`.

use fastrand::Rng;

const STATEMENTS: usize = 30_000;

pub const ASCII_NAMES: [&str; 8] =
    ["i", "x", "count", "total", "width", "next_item", "y2", "buffer"];
pub const MIXED_NAMES: [&str; 8] =
    ["i", "x", "счёт", "total", "ширина", "next_элемент", "y2", "буфер"];

pub fn random(names: &[&str]) -> String {
    let mut writer = Writer { names, random: Rng::with_seed(1), text: String::new() };
    for _ in 0..STATEMENTS {
        if writer.random.u8(..20) == 0 {
            writer.text += "# what comes next, and why\n";
        }
        writer.statement(0);
    }
    writer.text
}

struct Writer<'a> {
    names: &'a [&'a str],
    random: Rng,
    text: String,
}

impl Writer<'_> {
    fn statement(&mut self, depth: usize) {
        let indent = "  ".repeat(depth);
        self.text += &indent;
        match self.random.u8(if depth < 4 { 0..12 } else { 6..12 }) {
            0..3 => {
                self.head("if", depth);
                if self.random.bool() {
                    self.text += &format!("{indent}else\n");
                    self.statement(depth + 1);
                }
            }
            3 => self.head("while", depth),
            4 => {
                self.text += "for ";
                self.name();
                self.text += &format!(" in {}..{}\n", self.random.u8(..3), self.random.u8(..));
                self.statement(depth + 1);
            }
            5 => {
                self.text += "{\n";
                for _ in 0..self.random.u8(1..5) {
                    self.statement(depth + 1);
                }
                self.text += &format!("{indent}}}\n");
            }
            6..8 => {
                self.call(0);
                self.text += ";\n";
            }
            _ => {
                self.name();
                self.text += " = ";
                self.expression(0);
                self.text += ";\n";
            }
        }
    }

    fn head(&mut self, keyword: &str, depth: usize) {
        self.text += &format!("{keyword} (");
        self.expression(0);
        self.text += ")\n";
        self.statement(depth + 1);
    }

    fn expression(&mut self, depth: usize) {
        for index in 0..self.random.u8(1..=4) {
            if index > 0 {
                self.text += [" + ", " - ", " * ", " / "][self.random.usize(..4)];
            }
            match self.random.u8(if depth < 2 { 0..12 } else { 2..12 }) {
                0 => self.call(depth + 1),
                1 => {
                    self.text += "(";
                    self.expression(depth + 1);
                    self.text += ")";
                }
                2..6 => self.text += &self.random.u16(..1000).to_string(),
                _ => self.name(),
            }
        }
    }

    fn call(&mut self, depth: usize) {
        self.name();
        self.text += "(";
        for index in 0..self.random.u8(..3) {
            self.text += if index > 0 { ", " } else { "" };
            self.expression(depth + 1);
        }
        self.text += ")";
    }

    fn name(&mut self) {
        self.text += self.names[self.random.usize(..self.names.len())];
    }
}
