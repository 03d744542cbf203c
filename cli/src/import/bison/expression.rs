//! A regular expression over bytes, as flex sees it, and its spelling for zubr.

use std::rc::Rc;

pub type ByteSet = [bool; 256];

pub fn byte_set(contains: impl Fn(u8) -> bool) -> ByteSet {
    std::array::from_fn(|byte| contains(byte as u8))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    Byte(u8),
    /// One that is not ASCII, outside a class.
    Character(char),
    Class(Rc<ByteSet>),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat(Rc<Expression>, usize, Option<usize>),
    /// A use of a definition.
    Named(String, Rc<Expression>),
    /// With whether case is ignored in it.
    Case(bool, Rc<Expression>),
}

use Expression::*;

impl Expression {
    pub fn is_nullable(&self) -> bool {
        match self {
            Byte(_) | Character(_) | Class(_) => false,
            Sequence(parts) => parts.iter().all(Self::is_nullable),
            Choice(parts) => parts.iter().any(Self::is_nullable),
            Repeat(inner, least, _) => *least == 0 || inner.is_nullable(),
            Named(_, inner) | Case(_, inner) => inner.is_nullable(),
        }
    }

    /// The same without the empty string, which flex tolerates and zubr does not.
    pub fn nonempty(&self) -> Option<Self> {
        let choice = |parts: Vec<Self>| (!parts.is_empty()).then_some(Choice(parts));
        match self {
            _ if !self.is_nullable() => Some(self.clone()),
            Sequence(parts) => {
                let from = |first: usize| {
                    let rest = parts[first + 1..].iter().cloned();
                    Some(Sequence([parts[first].nonempty()?].into_iter().chain(rest).collect()))
                };
                choice((0..parts.len()).filter_map(from).collect())
            }
            Choice(parts) => choice(parts.iter().filter_map(Self::nonempty).collect()),
            Repeat(_, _, Some(0)) | Byte(_) | Character(_) | Class(_) => None,
            Repeat(inner, _, Some(1)) | Named(_, inner) => inner.nonempty(),
            Repeat(inner, _, most) => Some(Repeat(inner.nonempty()?.into(), 1, *most)),
            Case(ignores, inner) => Some(Case(*ignores, inner.nonempty()?.into())),
        }
    }

    /// The one text that it matches, if it is written as one in printable ASCII.
    pub fn literal(&self) -> Option<String> {
        match self {
            Byte(byte @ b' '..=b'~') => Some(char::from(*byte).into()),
            Sequence(parts) => parts.iter().map(Self::literal).collect(),
            Named(_, inner) => inner.literal(),
            _ => None,
        }
    }

    /// Its alternatives, each cut before its last byte, if that is plain from how it is written.
    pub fn cut_last(&self) -> Option<Vec<(Self, Self)>> {
        let after = |before: &[Self], last: &Self| {
            let join = |(head, last)| (Sequence([before, &[head]].concat()), last);
            Some(last.cut_last()?.into_iter().map(join).collect())
        };
        match self {
            Byte(_) | Class(_) => Some(vec![(Sequence(Vec::new()), self.clone())]),
            Sequence(parts) => parts.split_last().and_then(|(last, before)| after(before, last)),
            Choice(parts) => {
                Some(parts.iter().map(Self::cut_last).collect::<Option<Vec<_>>>()?.concat())
            }
            Repeat(inner, 1, None) => after(&[Repeat(inner.clone(), 0, None)], inner),
            Named(_, inner) => inner.cut_last(),
            Case(ignores, inner) => {
                let cased = |part: Self| Case(*ignores, part.into());
                Some(
                    inner
                        .cut_last()?
                        .into_iter()
                        .map(|(head, last)| (cased(head), cased(last)))
                        .collect(),
                )
            }
            Character(_) | Repeat(..) => None,
        }
    }

    /// Whether it is written as nothing.
    pub fn is_blank(&self) -> bool {
        match self {
            Sequence(parts) => parts.iter().all(Self::is_blank),
            Case(_, inner) => inner.is_blank(),
            _ => false,
        }
    }

    /// Whether it takes some bytes above ASCII and not others, so that the input cannot be text.
    pub fn needs_bytes(&self) -> bool {
        match self {
            Byte(byte) => !byte.is_ascii(),
            Class(set) => set[0x80..].iter().any(|&is_in| is_in != set[0x80]),
            Character(_) => false,
            Sequence(parts) | Choice(parts) => parts.iter().any(Self::needs_bytes),
            Repeat(inner, ..) | Named(_, inner) | Case(_, inner) => inner.needs_bytes(),
        }
    }

    /// In the syntax of the `regex` crate, and fit to stand in a sequence if `is_part`.
    pub fn spell(&self, is_part: bool) -> String {
        match self {
            Byte(byte) => spell_byte(*byte, r"\/.+*?()|[]{}^$"),
            Character(character) => character.to_string(),
            Class(set) => spell_class(set),
            Sequence(parts) | Choice(parts) if parts.len() == 1 => parts[0].spell(is_part),
            Sequence(_) if self.is_blank() => "()".to_owned(),
            Sequence(parts) => {
                parts.iter().filter(|it| !it.is_blank()).map(|it| it.spell(true)).collect()
            }
            Choice(parts) => {
                let text = parts.iter().map(|it| it.spell(false)).collect::<Vec<_>>().join("|");
                if is_part { format!("({text})") } else { text }
            }
            Repeat(inner, least, most) => {
                let operand = match **inner {
                    Byte(_) | Class(_) | Named(..) | Case(..) => inner.spell(true),
                    _ => format!("({})", inner.spell(false)),
                };
                match (least, most) {
                    (0, None) => operand + "*",
                    (1, None) => operand + "+",
                    (0, Some(1)) => operand + "?",
                    (_, None) => format!("{operand}{{{least},}}"),
                    (_, Some(most)) if most == least => format!("{operand}{{{least}}}"),
                    (_, Some(most)) => format!("{operand}{{{least},{most}}}"),
                }
            }
            Named(name, _) => format!("{{{name}}}"),
            Case(true, inner) => format!("(?i:{})", inner.spell(false)),
            Case(false, inner) => format!("(?-i:{})", inner.spell(false)),
        }
    }
}

/// A class with every byte above ASCII is spelled by what it lacks, so that it takes whole
/// characters too.
pub fn is_negated(set: &ByteSet) -> bool {
    set[0x80..].iter().all(|&is_in| is_in)
}

/// Case is ignored in what a class lists, before it is negated.
pub fn ignoring_case(set: &ByteSet) -> ByteSet {
    let is_negated = is_negated(set);
    let lists = |byte: u8| set[usize::from(byte)] != is_negated;
    byte_set(|byte| {
        (lists(byte.to_ascii_lowercase()) || lists(byte.to_ascii_uppercase())) != is_negated
    })
}

fn spell_byte(byte: u8, special: &str) -> String {
    match byte {
        b'\n' | b'\r' | b'\t' => byte.escape_ascii().to_string(),
        _ if special.as_bytes().contains(&byte) => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\x{byte:02x}"),
    }
}

fn spell_class(set: &ByteSet) -> String {
    let is_negated = is_negated(set);
    let listed: Vec<u8> = (0..=255).filter(|&byte| set[usize::from(byte)] != is_negated).collect();
    let spell = |byte: &u8| spell_byte(*byte, r"\/[]^-&~");
    let range = |run: &[u8]| match run {
        [first, _, .., last] => format!("{}-{}", spell(first), spell(last)),
        _ => run.iter().map(spell).collect(),
    };
    let ranges: String = listed.chunk_by(|low, high| low + 1 == *high).map(range).collect();
    match (is_negated, &*ranges) {
        (true, "") => "(?s:.)".to_owned(),
        (true, _) => format!("[^{ranges}]"),
        (false, "") => r"[^\s\S]".to_owned(),
        (false, _) => format!("[{ranges}]"),
    }
}
