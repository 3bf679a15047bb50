//! Files as people save them: the one place where bytes become text, and text bytes again.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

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
        "this file is marked as UTF-8 or UTF-16 but is not valid in that encoding; save it again as UTF-8"
    )]
    Malformed,
    #[error(
        "this file is UTF-8, but line {0} has a byte of another encoding; type that character again"
    )]
    Mixed(usize),
    #[error(
        "`{0}` cannot be written in this file's encoding, Windows-1252; save it under a new name to use UTF-8"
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
    let codec = match encoding {
        Encoding::Utf8 => encoding_rs::UTF_8,
        Encoding::Utf16Le => UTF_16LE,
        Encoding::Utf16Be => UTF_16BE,
        Encoding::Windows1252 => WINDOWS_1252,
    };
    let failure = if byte_order_mark {
        CodingError::Malformed
    } else {
        CodingError::Binary
    };
    let text = codec
        .decode_without_bom_handling_and_without_replacement(body)
        .ok_or(failure)?
        .into_owned();
    if looks_binary(&text, encoding) {
        return Err(CodingError::Binary);
    }
    if let Some(line) = (encoding == Encoding::Windows1252)
        .then(|| stray_byte_in_utf8(bytes))
        .flatten()
    {
        return Err(CodingError::Mixed(line));
    }
    let line_end = match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => LineEnd::CrLf,
        Some([b'\r', ..]) => LineEnd::Cr,
        _ => LineEnd::Lf,
    };
    Ok(Decoded {
        text,
        format: SavedForm {
            encoding,
            byte_order_mark,
            line_end,
        },
    })
}

/// UTF-16 without a mark shows itself by a zero in every other byte of its Latin characters.
fn guess(bytes: &[u8]) -> Encoding {
    let pairs = bytes.len().min(4096) / 2;
    let zeros = |side: usize| {
        bytes
            .iter()
            .skip(side)
            .step_by(2)
            .take(pairs)
            .filter(|byte| **byte == 0)
            .count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    match bytes.len() % 2 {
        0 if odd * 2 > pairs && even * 8 < odd => Encoding::Utf16Le,
        0 if even * 2 > pairs && odd * 8 < even => Encoding::Utf16Be,
        _ if str::from_utf8(bytes).is_ok() => Encoding::Utf8,
        _ => Encoding::Windows1252,
    }
}

/// The line of the first invalid byte, if the rest is too much like UTF-8 to be so by chance.
fn stray_byte_in_utf8(bytes: &[u8]) -> Option<usize> {
    let wide = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|c| !c.is_ascii())
        .count();
    let strays = bytes
        .utf8_chunks()
        .filter(|chunk| !chunk.invalid().is_empty())
        .count();
    bytes
        .utf8_chunks()
        .next()
        .filter(|_| wide > strays)
        .map(|first| first.valid().split('\n').count())
}

/// Any bytes are valid Windows-1252, so there a few stray control characters are evidence enough.
fn looks_binary(text: &str, encoding: Encoding) -> bool {
    let stray = |c: &char| c.is_control() && !c.is_whitespace();
    text.contains('\0')
        || (encoding == Encoding::Windows1252
            && text.chars().filter(stray).count() * 50 > text.len())
}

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
        let text = mark.to_owned()
            + &match self.line_end {
                LineEnd::Lf => text.to_owned(),
                LineEnd::CrLf => text.replace('\n', "\r\n"),
                LineEnd::Cr => text.replace('\n', "\r"),
            };
        Ok(match self.encoding {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Windows1252 => {
                let unwritable =
                    |c: &char| !c.is_ascii() && WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4])).2;
                if let Some(c) = text.chars().find(unwritable) {
                    return Err(CodingError::Unwritable(c));
                }
                WINDOWS_1252.encode(&text).0.into_owned()
            }
        })
    }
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
