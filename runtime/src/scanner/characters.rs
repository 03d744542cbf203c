//! Names the characters that a reader cannot see, or would take for others.

use alloc::format;
use alloc::string::String;

/// Controls, spaces, format characters, marks that combine, and selectors of variants.
const INVISIBLE: [(char, char); 17] = [
    ('\0', '\u{1f}'),
    ('\u{7f}', '\u{a0}'),
    ('\u{ad}', '\u{ad}'),
    ('\u{300}', '\u{36f}'),
    ('\u{61c}', '\u{61c}'),
    ('\u{115f}', '\u{1160}'),
    ('\u{1680}', '\u{1680}'),
    ('\u{180b}', '\u{180f}'),
    ('\u{2000}', '\u{200f}'),
    ('\u{2028}', '\u{202f}'),
    ('\u{205f}', '\u{206f}'),
    ('\u{3000}', '\u{3000}'),
    ('\u{3164}', '\u{3164}'),
    ('\u{fe00}', '\u{fe0f}'),
    ('\u{feff}', '\u{feff}'),
    ('\u{fff0}', '\u{fffb}'),
    ('\u{e0000}', '\u{e0fff}'),
];

/// Each run is a character of ASCII, and then those that look like it: what word processors and
/// other keyboards put in its place, and the letters of Cyrillic and Greek.
const LOOK_ALIKES: &str = "\"“”„‟″«»'‘’‚‛′´ʼ-‐‑‒–—―−,、،.․。;\u{37e}؛:∶꞉*×∗/⁄∕÷\\∖|∣│~∼˜^ˆ!ǃ<‹⟨〈>›⟩〉[【]】\
    aаcсeеiіjјoоοpрsѕxхyуAАΑBВΒCСEЕΕHНΗIІΙKКΚMМΜNΝOОΟPРΡTТΤXХΧYΥZΖ \
    \u{a0}\u{1680}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\u{2007}\u{2008}\u{2009}\
    \u{200a}\u{202f}\u{205f}\u{3000}";

/// The wide forms of East Asian text lie so far above ASCII.
const TO_FULL_WIDTH: u32 = 0xfee0;

/// The character of UTF-8 that starts `bytes`.
pub(super) fn first(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// The character of ASCII that this one is not, but looks like.
pub(super) fn look_alike(character: char) -> Option<u8> {
    match character {
        '\0'..='\u{7f}' => None,
        '\u{ff01}'..='\u{ff5e}' => Some((u32::from(character) - TO_FULL_WIDTH) as u8),
        _ => LOOK_ALIKES[..LOOK_ALIKES.find(character)?].bytes().rfind(u8::is_ascii),
    }
}

pub(super) fn is_invisible(character: char) -> bool {
    INVISIBLE.iter().any(|&(first, last)| (first..=last).contains(&character))
}

/// `{:?}` would link the tables of printable characters into every parser.
pub(super) fn describe(character: char) -> String {
    match character {
        '\n' | '\r' => "line end".into(),
        _ if is_invisible(character) => format!("character U+{:04X}", u32::from(character)),
        _ => format!("character '{character}'"),
    }
}

/// What to say after the name of a character that looks like another.
pub(super) fn resemblance(character: char) -> String {
    match look_alike(character) {
        None => String::new(),
        Some(b' ') => ", which looks like a space".into(),
        Some(ascii) => format!(", which looks like '{}'", char::from(ascii)),
    }
}

/// Whether a character starts with this byte. Among bytes, each is one.
pub(super) fn is_start(byte: u8, is_text: bool) -> bool {
    !is_text || !matches!(byte, 0x80..=0xbf)
}

/// Whether a letter, a digit or `_` starts at `position`. Among bytes, only those of ASCII count.
pub(super) fn is_word_at(bytes: &[u8], position: usize, is_text: bool) -> bool {
    match bytes.get(position) {
        Some(0x80..) if is_text => first(&bytes[position..]).is_some_and(char::is_alphanumeric),
        byte => byte.is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_'),
    }
}

/// Whether one ends at `position`.
pub(super) fn is_word_before(bytes: &[u8], position: usize, is_text: bool) -> bool {
    let start = bytes[..position].iter().rposition(|&byte| is_start(byte, is_text));
    start.is_some_and(|start| is_word_at(bytes, start, is_text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_look_alike_has_its_own_original() {
        let originals = ['”', '’', '−', '\u{37e}', '；', 'о', 'Ζ', '\u{3000}'].map(look_alike);
        assert_eq!(originals, b"\"'-;;oZ ".map(Some));
        assert_eq!(['a', '"', 'é', '\u{200b}'].map(look_alike), [None; 4]);
    }
}
