//! A regular expression over bytes, as flex sees it, and its spelling for zubr.

use std::rc::Rc;

pub type ByteSet = [bool; 256];

pub fn byte_set(contains: impl Fn(u8) -> bool) -> ByteSet {
    std::array::from_fn(|byte| contains(byte as u8))
}

#[derive(Clone, Debug)]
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

    /// The part of it whose matches start with `first`, if that can be had by choosing among
    /// alternatives and narrowing a class.
    pub fn starting_with(&self, first: u8) -> Option<Self> {
        match self {
            Byte(byte) => (*byte == first).then_some(Byte(first)),
            Class(set) => set[usize::from(first)].then_some(Byte(first)),
            Character(_) | Repeat(_, _, Some(0)) => None,
            Sequence(parts) => {
                let (head, rest) = parts.split_first().filter(|(head, _)| !head.is_nullable())?;
                let head = head.starting_with(first)?;
                Some(Sequence([head].into_iter().chain(rest.iter().cloned()).collect()))
            }
            Choice(parts) => {
                let parts: Vec<_> = parts.iter().filter_map(|it| it.starting_with(first)).collect();
                (!parts.is_empty()).then_some(Choice(parts))
            }
            Repeat(inner, least, most) => {
                let rest = Repeat(inner.clone(), least.saturating_sub(1), most.map(|it| it - 1));
                Some(Sequence(vec![inner.starting_with(first)?, rest]))
            }
            Named(_, inner) => inner.starting_with(first),
            Case(ignores, inner) => Some(Case(*ignores, inner.starting_with(first)?.into())),
        }
    }

    /// In the syntax of the `regex` crate, and fit to stand in a sequence if `is_part`.
    pub fn spell(&self, is_part: bool) -> String {
        match self {
            Byte(byte) => spell_byte(*byte, r"\/.+*?()|[]{}^$"),
            Character(character) => character.to_string(),
            Class(set) => spell_class(set),
            Sequence(parts) | Choice(parts) if parts.len() == 1 => parts[0].spell(is_part),
            Sequence(parts) if parts.is_empty() => "()".to_owned(),
            Sequence(parts) => parts.iter().map(|part| part.spell(true)).collect(),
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
        (true, r"\n") => ".".to_owned(),
        (true, _) => format!("[^{ranges}]"),
        (false, "") => r"[^\s\S]".to_owned(),
        (false, _) => format!("[{ranges}]"),
    }
}
