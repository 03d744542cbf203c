//! The functions of flex and of the libraries of C and C++ that a lexer's tokens can depend on.

use crate::import::bison::c::ast::{Call, Expression};

#[derive(Clone, Copy, Debug)]
pub enum Builtin {
    Begin,
    Push,
    Pop,
    More,
    Less,
    Unput,
    Input,
    Reject,
    /// It does to the lexer what zubr has no declaration for.
    Unsupported,
    /// It ends the program, or throws.
    Stop,
    /// It reports an error.
    Report,
    Condition,
    Text,
    Length,
    StringLength,
    /// Like `strcmp`. A third argument is the length.
    Compare {
        ignores_case: bool,
    },
    /// `strchr`
    Find,
    Class(fn(&u8) -> bool),
    Convert(fn(&u8) -> u8),
    /// A method of a container of C++, and what it likely gives. Containers start empty.
    Container(Option<i64>),
    /// It gives its first argument, or a copy.
    Identity,
}

use Builtin::*;

impl Builtin {
    /// They keep their meaning whatever the program defines.
    pub fn of(call: &Call) -> Option<Self> {
        Self::of_flex(call).or_else(|| Self::of_library(call))
    }

    pub fn of_flex(call: &Call) -> Option<Self> {
        Some(match &*call.name {
            "input" | "unput" if call.receiver.is_some() => return None,
            "BEGIN" => Begin,
            "yy_push_state" => Push,
            "yy_pop_state" => Pop,
            "yymore" => More,
            "yyless" => Less,
            "unput" | "yyunput" => Unput,
            "input" | "yyinput" => Input,
            "REJECT" => Reject,
            "yy_switch_to_buffer"
            | "yypush_buffer_state"
            | "yy_scan_string"
            | "yy_scan_bytes"
            | "yy_scan_buffer"
            | "yy_set_bol"
            | "yyrestart"
            | "switch_streams" => Unsupported,
            "YYText" | "yyget_text" => Text,
            "YYLeng" | "yyget_leng" => Length,
            _ => return None,
        })
    }

    fn of_library(call: &Call) -> Option<Self> {
        Some(match (&*call.name, call.receiver.is_some()) {
            ("c_str" | "data", true) => Identity,
            ("size" | "length", true) | ("strlen", false) => StringLength,
            ("compare", true) if call.arguments.len() == 1 => Compare { ignores_case: false },
            ("empty", true) => Container(Some(1)),
            (
                "back" | "front" | "top" | "pop" | "push" | "clear" | "find" | "count" | "at",
                true,
            ) => Container(None),
            ("begin" | "end" | "insert" | "erase" | "push_back" | "pop_back" | "get", true) => {
                Container(None)
            }
            (_, true) => return None,
            ("exit" | "_exit" | "abort" | "throw" | "longjmp" | "unreachable", _) => Stop,
            ("YY_FATAL_ERROR" | "yy_fatal_error", _) => Stop,
            ("strcmp" | "strncmp" | "memcmp", _) => Compare { ignores_case: false },
            ("strcasecmp" | "strncasecmp" | "stricmp" | "strnicmp" | "_stricmp" | "strcmpi", _) => {
                Compare { ignores_case: true }
            }
            ("strchr", _) => Find,
            ("isalpha", _) => Class(u8::is_ascii_alphabetic),
            ("isalnum", _) => Class(u8::is_ascii_alphanumeric),
            ("isdigit", _) => Class(u8::is_ascii_digit),
            ("isxdigit", _) => Class(u8::is_ascii_hexdigit),
            ("isupper", _) => Class(u8::is_ascii_uppercase),
            ("islower", _) => Class(u8::is_ascii_lowercase),
            ("ispunct", _) => Class(u8::is_ascii_punctuation),
            ("iscntrl", _) => Class(u8::is_ascii_control),
            ("isgraph", _) => Class(u8::is_ascii_graphic),
            ("isprint", _) => Class(|byte| matches!(byte, b' '..=b'~')),
            ("isblank", _) => Class(|byte| matches!(byte, b' ' | b'\t')),
            ("isspace", _) => Class(|byte| matches!(byte, b' ' | b'\t'..=b'\r')),
            ("tolower", _) => Convert(u8::to_ascii_lowercase),
            ("toupper", _) => Convert(u8::to_ascii_uppercase),
            ("static_cast" | "reinterpret_cast" | "const_cast" | "move", _) => Identity,
            ("int" | "char" | "unsigned" | "string" | "string_view" | "strdup", _) => Identity,
            ("symbol_type" | "token_type" | "token_kind_type" | "yytokentype", _) => Identity,
            _ => return None,
        })
    }

    /// Those that are written as variables.
    pub fn of_name(name: &str) -> Option<Self> {
        match name {
            "YY_START" | "YYSTATE" => Some(Condition),
            "yytext" => Some(Text),
            "yyleng" => Some(Length),
            _ => None,
        }
    }

    pub fn steers_lexer(self) -> bool {
        matches!(self, Begin | Push | Pop | More | Less | Unput | Input | Reject | Unsupported)
    }
}

/// Only its name or its stream can tell that a function reports an error.
pub fn is_report(call: &Call) -> bool {
    let name = call.name.to_lowercase();
    let is_stream = |it: &Expression| matches!(it, Expression::Name(name) if &**name == "stderr");
    name.contains("error") || name.contains("fatal") || call.arguments.iter().any(is_stream)
}
