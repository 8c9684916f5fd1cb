//! The bytes of a file, decoded once for all readers.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Fault, ReadError, ReadErrorKind};
use crate::limits;

/// The contents of a file, with the name that errors call it by.
///
/// It is AIGER if it starts like AIGER, or its name ends in `.aig` or `.aag` in any case. Text may
/// be UTF-8 or UTF-16, with or without a byte order mark.
///
/// It is a Chyp file if its name ends in `.chyp`, or it starts with `gen` or `import` and is not
/// named `.tg`. Its imports are opened from the folder in its name, however it was made.
#[derive(Clone, PartialEq, Eq)]
pub struct Source {
    name: String,
    bytes: Vec<u8>,
}

impl Source {
    /// These bytes, under this name.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// The contents of the file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, or is over 10⁹ bytes long.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| io_error(&name, &error))?;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        Self::read(name, file, usize::try_from(length).unwrap_or(usize::MAX))
    }

    /// All that `reader` gives, under this name.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, ReadError> {
        Self::read(name.into(), reader, 0)
    }

    fn read(name: String, reader: impl Read, length: usize) -> Result<Self, ReadError> {
        check_length(length).map_err(|fault| fault.locate(&name, &[]))?;
        let mut bytes: Vec<u8> = Vec::new();
        bytes.try_reserve_exact(length + 1).map_err(|error| io_error(&name, &error.into()))?;
        let mut reader = reader.take(limits::FILE_BYTES as u64 + 1);
        reader.read_to_end(&mut bytes).map_err(|error| io_error(&name, &error))?;
        check_length(bytes.len()).map_err(|fault| fault.locate(&name, &[]))?;
        Ok(Self { name, bytes })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn error(&self, fault: Fault) -> ReadError {
        fault.locate(&self.name, &self.bytes)
    }

    pub(crate) fn is_aiger(&self) -> bool {
        let extension = Path::new(&self.name).extension().unwrap_or_default();
        let start = self.bytes.trim_ascii_start();
        ["aig", "aag"].into_iter().any(|format| {
            extension.eq_ignore_ascii_case(format)
                || start
                    .strip_prefix(format.as_bytes())
                    .is_some_and(|rest| matches!(rest, [b' ' | b'\t', ..]))
        })
    }

    /// The same text in UTF-8, without a byte order mark. Bytes that are not UTF-8 remain: they do
    /// no harm in a comment, and the lexer refuses them elsewhere.
    pub(crate) fn decode(mut self) -> Result<Self, ReadError> {
        check_length(self.bytes.len()).map_err(|fault| self.error(fault))?;
        let refuse =
            |message: &str| Err(self.error(Fault::new(ReadErrorKind::Encoding, None, message)));
        let from_utf16: fn([u8; 2]) -> u16 = match self.bytes[..] {
            [0x1f, 0x8b, ..] => return refuse("the file is compressed with gzip; unpack it first"),
            [0xff, 0xfe, 0, 0, ..]
            | [0, 0, 0xfe, 0xff, ..]
            | [1..=255, 0, 0, 0, ..]
            | [0, 0, 0, 1..=255, ..] => {
                return refuse("the file is in UTF-32; save it as UTF-8 or UTF-16");
            }
            // Without a mark, a file starts with ASCII, which has a zero byte in UTF-16.
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
            [0xef, 0xbb, 0xbf, ..] => {
                self.bytes.drain(..3);
                return Ok(self);
            }
            _ => return Ok(self),
        };
        let (units, odd) = self.bytes.as_chunks::<2>();
        let characters = || {
            let all =
                char::decode_utf16(units.iter().map(|&unit| from_utf16(unit))).map(Result::ok);
            all.skip_while(|&c| c == Some('\u{feff}')).chain(odd.iter().map(|_| None))
        };
        let mut text: Vec<u8> = Vec::new();
        let length = characters().map(|c| c.map_or(1, char::len_utf8)).sum();
        text.try_reserve_exact(length).map_err(|error| io_error(&self.name, &error.into()))?;
        for character in characters() {
            match character {
                Some(c) => text.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
                None => text.push(0xff),
            }
        }
        Ok(Self { name: self.name, bytes: text })
    }
}

fn check_length(length: usize) -> Result<(), Fault> {
    if length <= limits::FILE_BYTES {
        return Ok(());
    }
    let message = format!("the file is too long: the limit is {} bytes", limits::FILE_BYTES);
    Err(Fault::new(ReadErrorKind::Limit, None, message))
}

fn io_error(name: &str, error: &io::Error) -> ReadError {
    Fault::new(ReadErrorKind::Io(error.kind()), None, error.to_string()).locate(name, &[])
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?}, {} bytes)", self.name, self.bytes.len())
    }
}
