//! ABAQUS's environment file: our lines in it, between two marks, and the user's around them.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

/// The name that ABAQUS reads in a job's folder.
pub const FILE: &str = "abaqus_v6.env";

const BEGIN: &str = "# BEGIN phasemat: `phasemat job` rewrites the lines from here to END.";
const END: &str = "# END phasemat";
/// The library's folder in `fortran_shim/abaqus_v6.env`.
const DEFAULT_FOLDER: &str = "\"/usr/local/lib\"";

/// The marked lines that link the library in `folder`.
pub fn lines(template: &str, folder: &Path) -> Result<String> {
    let text = folder.to_str().filter(|it| cfg!(windows) || !it.contains([',', ':', '$']));
    let text = text.with_context(|| {
        format!(
            "the library is in {}, but a linker takes no path with a comma, a colon, a $ or \
            bytes that are not UTF-8; install phasemat elsewhere",
            folder.display()
        )
    })?;
    ensure!(
        template.contains(DEFAULT_FOLDER),
        "the installed {FILE} has been changed, and no longer names {DEFAULT_FOLDER}; restore it"
    );
    let body = template.replace(DEFAULT_FOLDER, &python_string(text));
    Ok(format!("{BEGIN}\n{}\n{END}", body.trim_end()))
}

/// In ASCII alone, which the Python 2 of ABAQUS before 2024 reads as Python 3 does.
fn python_string(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '"' | '\\' => format!("\\{letter}"),
        ' '..='~' => letter.to_string(),
        _ if letter.is_ascii() => format!("\\x{:02x}", u32::from(letter)),
        _ => format!("\\U{:08x}", u32::from(letter)),
    });
    format!("{}\"{}\"", if text.is_ascii() { "" } else { "u" }, escaped.collect::<String>())
}

/// The file with `lines` in place of our earlier ones, or else at its end. Every other byte stays,
/// whatever the encoding.
pub fn merge(existing: &[u8], lines: &str) -> Result<Vec<u8>> {
    let places = |mark: &str| -> Vec<usize> {
        (0..existing.len()).filter(|&at| existing[at..].starts_with(mark.as_bytes())).collect()
    };
    let newline = if places("\r\n").is_empty() { "\n" } else { "\r\n" };
    let lines = lines.replace("\r\n", "\n").replace('\n', newline);
    Ok(match (&places(BEGIN)[..], &places(END)[..]) {
        ([], []) => {
            let gap = if existing.is_empty() { String::new() } else { newline.repeat(2) };
            [existing, gap.as_bytes(), lines.as_bytes(), newline.as_bytes()].concat()
        }
        (&[begin], &[end]) if begin < end => {
            [&existing[..begin], lines.as_bytes(), &existing[end + END.len()..]].concat()
        }
        _ => bail!(
            "its lines `# BEGIN phasemat` and `{END}` are not one pair; remove them and what \
            phasemat wrote between them"
        ),
    })
}
