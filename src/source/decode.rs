//! Files as people save them: the one place where bytes become text, and text bytes again.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// UTF-16 without a mark is known by this many bytes at the start of a file.
const SAMPLED_BYTES: usize = 4096;

/// In UTF-16, zeros are this many times as common on one side of the pairs as on the other, where
/// only a character such as U+0100 has one. In a binary file they stand on both sides.
const ZEROS_ON_ONE_SIDE: usize = 8;

/// Text has hardly any stray control characters, and random bytes have one in eight. A file with
/// more than one in this many is binary.
const BYTES_PER_CONTROL: usize = 50;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Encoding {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

/// How a file was saved, so that it can be saved that way again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SavedForm {
    encoding: Encoding,
    byte_order_mark: bool,
    line_end: LineEnd,
}

#[derive(Clone, Debug)]
pub struct Decoded {
    /// Without a byte-order mark, and with the file's own line ends.
    pub text: String,
    pub format: SavedForm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CodingError {
    #[error("this is a binary file, not text")]
    Binary,
    #[error(
        "this file is marked as UTF-8 or UTF-16 but is not valid in that encoding; \
         save it again as UTF-8"
    )]
    Malformed,
    #[error(
        "this file is UTF-8, but line {0} has a byte of another encoding; \
         type that character again"
    )]
    Mixed(usize),
    #[error(
        "`{0}` cannot be written in this file's encoding, Windows-1252; \
         save it under a new name to use UTF-8"
    )]
    Unwritable(char),
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, CodingError> {
    let (encoding, body) = match bytes {
        [0xEF, 0xBB, 0xBF, body @ ..] => (Encoding::Utf8, body),
        [0xFF, 0xFE, body @ ..] => (Encoding::Utf16Le, body),
        [0xFE, 0xFF, body @ ..] => (Encoding::Utf16Be, body),
        _ => (guess(bytes), bytes),
    };
    let byte_order_mark = body.len() < bytes.len();
    let Some(text) = encoding.decode(body) else {
        return Err(if byte_order_mark {
            CodingError::Malformed
        } else {
            CodingError::Binary
        });
    };
    if looks_binary(&text, encoding) {
        return Err(CodingError::Binary);
    }
    if encoding == Encoding::Windows1252
        && let Some(line) = stray_byte_in_utf8(bytes)
    {
        return Err(CodingError::Mixed(line));
    }
    let format = SavedForm {
        encoding,
        byte_order_mark,
        line_end: LineEnd::first_in(&text),
    };
    Ok(Decoded { text, format })
}

impl Encoding {
    /// `None` if the bytes are not valid.
    fn decode(self, bytes: &[u8]) -> Option<String> {
        let codec = match self {
            Self::Utf8 => UTF_8,
            Self::Utf16Le => UTF_16LE,
            Self::Utf16Be => UTF_16BE,
            Self::Windows1252 => WINDOWS_1252,
        };
        let text = codec.decode_without_bom_handling_and_without_replacement(bytes)?;
        Some(text.into_owned())
    }
}

impl LineEnd {
    fn first_in(text: &str) -> Self {
        match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => Self::CrLf,
            Some([b'\r', ..]) => Self::Cr,
            _ => Self::Lf,
        }
    }

    fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }
}

/// The encoding of a file that has no byte-order mark.
fn guess(bytes: &[u8]) -> Encoding {
    match guess_utf16(bytes) {
        Some(encoding) => encoding,
        None if str::from_utf8(bytes).is_ok() => Encoding::Utf8,
        None => Encoding::Windows1252,
    }
}

/// UTF-16 shows itself by a zero in every other byte of its Latin characters.
fn guess_utf16(bytes: &[u8]) -> Option<Encoding> {
    if !bytes.len().is_multiple_of(2) {
        return None;
    }
    let pairs = || bytes[..bytes.len().min(SAMPLED_BYTES)].chunks(2);
    let zeros_first = pairs().filter(|pair| pair[0] == 0).count();
    let zeros_second = pairs().filter(|pair| pair[1] == 0).count();
    let is_telling = |zeros: usize, on_other_side: usize| {
        let is_in_most_pairs = zeros * 2 > pairs().len();
        is_in_most_pairs && zeros > on_other_side * ZEROS_ON_ONE_SIDE
    };
    if is_telling(zeros_second, zeros_first) {
        Some(Encoding::Utf16Le)
    } else if is_telling(zeros_first, zeros_second) {
        Some(Encoding::Utf16Be)
    } else {
        None
    }
}

/// The line of the first invalid byte, if the rest is too much like UTF-8 to be so by chance.
fn stray_byte_in_utf8(bytes: &[u8]) -> Option<usize> {
    let mut beyond_ascii = 0;
    let mut strays = 0;
    for chunk in bytes.utf8_chunks() {
        beyond_ascii += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    if beyond_ascii <= strays {
        return None;
    }
    let before_first_stray = bytes.utf8_chunks().next()?.valid();
    Some(before_first_stray.split('\n').count())
}

/// Any bytes are valid Windows-1252, so there a few stray control characters are evidence enough.
fn looks_binary(text: &str, encoding: Encoding) -> bool {
    let is_stray = |c: &char| c.is_control() && !c.is_whitespace();
    let has_many_strays = || text.chars().filter(is_stray).count() * BYTES_PER_CONTROL > text.len();
    text.contains('\0') || (encoding == Encoding::Windows1252 && has_many_strays())
}

/// `text` with LF for each CRLF and each lone CR.
pub fn unify_line_ends(text: &str) -> String {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    }
}

impl SavedForm {
    /// The bytes of `text`, whose lines end in LF.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, CodingError> {
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let text = mark.to_owned() + &text.replace('\n', self.line_end.as_str());
        match self.encoding {
            Encoding::Utf8 => Ok(text.into_bytes()),
            Encoding::Utf16Le => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Encoding::Windows1252 => encode_windows_1252(&text),
        }
    }
}

fn encode_windows_1252(text: &str) -> Result<Vec<u8>, CodingError> {
    for c in text.chars().filter(|c| !c.is_ascii()) {
        let (_, _, is_unwritable) = WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4]));
        if is_unwritable {
            return Err(CodingError::Unwritable(c));
        }
    }
    let (bytes, ..) = WINDOWS_1252.encode(text);
    Ok(bytes.into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saved_forms_read_alike_and_are_written_back_unchanged() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        for bytes in [
            "s: 'é';\n".into(),
            "\u{feff}s: 'é';\r\n".into(),
            b"s: '\xE9';\r".to_vec(),
            utf16("\u{feff}s: 'é';\r\n", u16::to_le_bytes),
            utf16("\u{feff}s: 'é';\n", u16::to_be_bytes),
            utf16("s: 'é';\n", u16::to_le_bytes),
            utf16("s: 'é';\n", u16::to_be_bytes),
        ] {
            let decoded = decode(&bytes).unwrap();
            assert_eq!(unify_line_ends(&decoded.text), "s: 'é';\n");
            assert_eq!(decoded.format.encode("s: 'é';\n").unwrap(), bytes);
        }
    }

    #[test]
    fn binary_and_broken_files_are_refused() {
        assert_eq!(
            decode(b"\x7fELF\x02\x01\x01\0\0\0").unwrap_err(),
            CodingError::Binary
        );
        assert_eq!(
            decode(b"\x89PNG\r\n\x1a\n\x01\x02").unwrap_err(),
            CodingError::Binary
        );
        assert_eq!(
            decode(b"\xEF\xBB\xBFa\xE9").unwrap_err(),
            CodingError::Malformed
        );
        assert_eq!(
            decode(&["S → a\nS → ".as_bytes(), b"\xE9"].concat()).unwrap_err(),
            CodingError::Mixed(2)
        );
    }

    #[test]
    fn a_character_outside_the_code_page_is_not_replaced() {
        assert_eq!(
            decode(b"\xE9").unwrap().format.encode("é→"),
            Err(CodingError::Unwritable('→'))
        );
    }
}
