//! The text that a stream holds.

use alloc::string::String;
use alloc::vec::Vec;

use crate::text::Input;

/// An input that can come in chunks.
pub trait Chunked: Input {
    type Buffer: Buffer<Self>;
}

/// The bytes are not UTF-8 from the end of the buffer on.
#[derive(Debug)]
pub struct Invalid {
    pub first_byte: u8,
}

pub trait Buffer<I: ?Sized>: Default {
    fn as_input(&self) -> &I;

    /// Adds as much of a chunk as is valid.
    fn push(&mut self, chunk: &[u8]) -> Result<(), Invalid>;

    /// No chunk follows.
    fn close(&self) -> Result<(), Invalid> {
        Ok(())
    }

    /// Drops so many bytes from the start, and keeps room for at most `spare` more than are left.
    fn drop_front(&mut self, length: usize, spare: usize);
}

impl Chunked for [u8] {
    type Buffer = Vec<u8>;
}

impl Buffer<[u8]> for Vec<u8> {
    #[inline(always)]
    fn as_input(&self) -> &[u8] {
        self
    }

    fn push(&mut self, chunk: &[u8]) -> Result<(), Invalid> {
        self.extend_from_slice(chunk);
        Ok(())
    }

    fn drop_front(&mut self, length: usize, spare: usize) {
        self.drain(..length);
        self.shrink_to(self.len() + spare);
    }
}

#[derive(Debug, Default)]
pub struct TextBuffer {
    text: String,
    /// The bytes so far of the next character.
    partial: Vec<u8>,
}

impl Chunked for str {
    type Buffer = TextBuffer;
}

impl TextBuffer {
    /// Returns the start of a character that the bytes end with.
    fn push_whole_characters<'a>(&mut self, bytes: &'a [u8]) -> Result<&'a [u8], Invalid> {
        let error = match str::from_utf8(bytes) {
            Ok(text) => {
                self.text.push_str(text);
                return Ok(&[]);
            }
            Err(error) => error,
        };
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        self.text.push_str(str::from_utf8(valid).unwrap_or_default());
        if error.error_len().is_some() { Err(Invalid { first_byte: rest[0] }) } else { Ok(rest) }
    }
}

impl Buffer<str> for TextBuffer {
    #[inline(always)]
    fn as_input(&self) -> &str {
        &self.text
    }

    fn push(&mut self, mut chunk: &[u8]) -> Result<(), Invalid> {
        while !self.partial.is_empty() {
            let Some((&next, rest)) = chunk.split_first() else { return Ok(()) };
            let mut partial = core::mem::take(&mut self.partial);
            partial.push(next);
            if self.push_whole_characters(&partial)?.is_empty() {
                partial.clear();
            }
            (self.partial, chunk) = (partial, rest);
        }
        let rest = self.push_whole_characters(chunk)?;
        self.partial.extend_from_slice(rest);
        Ok(())
    }

    fn close(&self) -> Result<(), Invalid> {
        self.partial.first().map_or(Ok(()), |&first_byte| Err(Invalid { first_byte }))
    }

    fn drop_front(&mut self, length: usize, spare: usize) {
        self.text.drain(..length);
        self.text.shrink_to(self.text.len() + spare);
    }
}
