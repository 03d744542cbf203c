//! Just enough of Rust's lexical grammar to tell code from comments, literals and lifetimes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Space,
    Comment,
    /// An identifier, raw or not, or a keyword.
    Word,
    /// A run of digits and letters that starts with a digit.
    Number,
    /// A string or a character.
    Literal,
    /// A lifetime or a label.
    Lifetime,
    Punctuation,
    /// A comment or string that runs to the end of the text.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// Every token of `text`. Together they are the text.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let (kind, length) = first_token(rest)?;
        start += length;
        Some(Token { kind, text: &rest[..length], start: start - length })
    })
}

/// The tokens other than white space and comments.
pub fn significant_tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(text).filter(|token| !matches!(token.kind, Kind::Space | Kind::Comment))
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let closed = |kind: Kind, length: Option<usize>| {
        length.map_or((Kind::Unclosed, text.len()), |length| (kind, length))
    };
    let bytes = text.as_bytes();
    Some(match bytes {
        [] => return None,
        [b' ' | b'\t'..=b'\r', ..] => {
            let mut length = 1;
            while length < bytes.len() && matches!(bytes[length], b' ' | b'\t'..=b'\r') {
                length += 1;
            }
            (Kind::Space, length)
        }
        [b'/', b'/', ..] => (Kind::Comment, text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => closed(Kind::Comment, block_comment_length(bytes)),
        [b'"', ..] => closed(Kind::Literal, quoted_length(bytes)),
        [b'\'', ..] => match character_length(text) {
            Some(length) => (Kind::Literal, length),
            None => (Kind::Lifetime, 1 + word_length(&text[1..])),
        },
        [b'0'..=b'9', ..] => (Kind::Number, word_length(text)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.., ..] => {
            let (word, rest) = text.split_at(word_length(text));
            if matches!(word, "r" | "br" | "cr") && rest.trim_start_matches('#').starts_with('"') {
                closed(Kind::Literal, raw_string_length(rest).map(|length| word.len() + length))
            } else if word == "r" && rest.starts_with('#') && word_length(&rest[1..]) > 0 {
                (Kind::Word, 2 + word_length(&rest[1..]))
            } else {
                (Kind::Word, word.len())
            }
        }
        _ => (Kind::Punctuation, 1),
    })
}

/// The length of the identifier characters at the start of `text`.
pub fn word_length(text: &str) -> usize {
    let (bytes, mut length) = (text.as_bytes(), 0);
    while length < bytes.len()
        && matches!(bytes[length], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
    {
        length += 1;
    }
    length
}

fn block_comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut offset) = (0_usize, 0);
    loop {
        match bytes.get(offset..offset + 2)? {
            b"/*" => (depth, offset) = (depth + 1, offset + 2),
            b"*/" if depth == 1 => return Some(offset + 2),
            b"*/" => (depth, offset) = (depth - 1, offset + 2),
            _ => offset += 1,
        }
    }
}

/// The length of the literal that the first byte opens and closes, with backslash escapes.
pub fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut offset = 1;
    loop {
        match *bytes.get(offset)? {
            b'\\' => offset += 2,
            byte if byte == bytes[0] => return Some(offset + 1),
            _ => offset += 1,
        }
    }
}

fn character_length(text: &str) -> Option<usize> {
    const LONGEST: usize = r"'\u{10_ff_ff}'".len();
    match text[1..].chars().next()? {
        '\\' => quoted_length(&text.as_bytes()[..text.len().min(LONGEST)]),
        character => {
            let quote = 1 + character.len_utf8();
            text[quote..].starts_with('\'').then_some(quote + 1)
        }
    }
}

/// `text` starts at the hashes.
fn raw_string_length(text: &str) -> Option<usize> {
    let hashes = text.find('"')?;
    let closer = format!("\"{}", &text[..hashes]);
    Some(hashes + 1 + text[hashes + 1..].find(&closer)? + closer.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_hide_in_literals_and_comments_but_not_behind_lifetimes() {
        let code = r###"'}' b'\'' '\u{7d}' "\"}" br#"}"\"# /* /* */ } */ 'a: { &'b x } // }"###;
        let braces: Vec<_> = tokens(code).filter(|token| "{}".contains(token.text)).collect();
        assert_eq!(&code[braces[0].start..braces[1].end()], "{ &'b x }");
        assert_eq!(braces.len(), 2);
    }

    #[test]
    fn a_raw_identifier_is_one_word() {
        let found: Vec<_> =
            significant_tokens(r##"r#type r#"s"# r #x"##).map(|it| it.text).collect();
        assert_eq!(found, ["r#type", r##"r#"s"#"##, "r", "#", "x"]);
    }
}
