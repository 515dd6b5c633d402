//! Reads text as editors and spreadsheets save it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decoded text.
#[derive(Clone, Debug)]
pub struct Text {
    /// The text, without a byte-order mark. Lines end in LF or CRLF.
    pub content: String,
    /// The encoding in which it was saved.
    pub encoding: &'static Encoding,
}

/// Reads a file of at most `limit` bytes, and refuses a longer one without reading on.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let context = || format!("cannot read {}", path.display());
    let file = File::open(path).with_context(context)?;
    let mut bytes = Vec::new();
    // A pipe tells no length, so the reading is bounded too.
    let declared = file.metadata().with_context(context)?.len();
    if declared > limit
        || file.take(limit + 1).read_to_end(&mut bytes).with_context(context)? as u64 > limit
    {
        bail!(
            "{}: larger than the limit of {} MiB for this kind of file",
            path.display(),
            limit >> 20
        );
    }
    Ok(bytes)
}

/// Reads and decodes a text file of at most `limit` bytes.
pub fn read(path: &Path, limit: u64) -> Result<Text> {
    decode(&read_bytes(path, limit)?).with_context(|| path.display().to_string())
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Text> {
    decode_as(bytes, None, || WINDOWS_1252)
}

/// Decodes text by its byte-order mark, or as `given`, or as Unicode, or else by `code_page`.
pub fn decode_as(
    bytes: &[u8],
    given: Option<&'static Encoding>,
    code_page: impl FnOnce() -> &'static Encoding,
) -> Result<Text> {
    let guess = || given.or_else(|| unicode(bytes)).unwrap_or_else(code_page);
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(), 0));
    let (content, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed && encoding != UTF_8 {
        bail!("damaged {} text; save the file again as UTF-8", encoding.name());
    }
    // DOS tools end a file with a control character.
    let content = content.trim_end_matches('\u{1a}');
    if content.contains('\0') {
        bail!("holds NUL bytes, so it is not text in UTF-8, UTF-16 or Windows-1252");
    }
    let has_lone_return = content.split('\r').skip(1).any(|rest| !rest.starts_with('\n'));
    let content = if has_lone_return {
        content.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        content.into()
    };
    Ok(Text { content, encoding })
}

/// In UTF-16, every other byte of mostly Latin text is zero.
fn unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |first| {
        4 * head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > head.len()
    };
    if mostly_zero(1) {
        Some(UTF_16LE)
    } else if mostly_zero(0) {
        Some(UTF_16BE)
    } else {
        str::from_utf8(bytes).is_ok().then_some(UTF_8)
    }
}

/// A user's text on one line, with nothing in it that a terminal or an XML reader would act on.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|letter| {
            if letter.is_control() || letter > '\u{fffd}' && letter <= '\u{ffff}' {
                ' '
            } else {
                letter
            }
        })
        .collect()
}
