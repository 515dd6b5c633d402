//! The last error, in the form that the message routines of ABAQUS take.

use libc::{c_char, c_int};

use super::raw::{self, count};
use super::status::Reaction;
use crate::host::report;

/// The longest string that `STDB_ABQERR` and `XPLB_ABQERR` take.
const MAX_LENGTH: usize = 500;
/// Their first argument for an error after which the job goes on for now.
const ERROR: c_int = -2;
/// Their first argument for an error that stops it at once.
const ERROR_AND_STOP: c_int = -3;

/// Gives the calling thread's last error in pieces for STDB_ABQERR or XPLB_ABQERR. It copies the
/// piece at `index`, from 0, into `text` without a NUL, returns its length, and sets `lop` to -2,
/// or to -3 for the last piece. Each % comes as the insert %S, so CHARV must hold 250 times "%".
///
/// # Safety
/// `text` is null or has room for 500 bytes. `lop` is null or valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_abaqus_message(
    index: c_int,
    text: *mut c_char,
    lop: *mut c_int,
) -> c_int {
    let pieces = report::with_last(|message| pieces(&format!("phasemat: {message}")));
    // SAFETY: the caller's promise.
    unsafe {
        raw::write(lop, if count(index) + 1 < pieces.len() { ERROR } else { ERROR_AND_STOP });
        copy(pieces.get(count(index)), text)
    }
}

/// After `PHASEMAT_CUT`, gives a warning with the place and the cause for STDB_ABQERR, in one piece
/// like those of `phasemat_abaqus_message`. Returns its length, or 0 from a process's sixth cut on.
///
/// # Safety
/// `text` is null or has room for 500 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_abaqus_warning(text: *mut c_char) -> c_int {
    let pieces = report::with_cut_warning(Reaction::Cutback.consequence(), |warning| {
        pieces(&format!("phasemat: {warning}"))
    });
    // SAFETY: the caller's promise.
    unsafe { copy(pieces.unwrap_or_default().first(), text) }
}

/// # Safety
/// `text` is null or has room for the piece.
unsafe fn copy(piece: Option<&String>, text: *mut c_char) -> c_int {
    let piece = piece.map_or(&[][..], |piece| piece.as_bytes());
    // SAFETY: the caller's promise.
    let text = unsafe { raw::slice_mut(text.cast::<u8>(), piece.len()) };
    text.iter_mut().zip(piece).for_each(|(to, from)| *to = *from);
    piece.len() as c_int
}

/// Escapes a message, and splits it between words, or inside one that is too long for a piece.
fn pieces(message: &str) -> Vec<String> {
    let escaped = message.replace('%', "%S");
    let (mut rest, mut pieces) = (escaped.as_str(), Vec::new());
    while rest.len() > MAX_LENGTH {
        let whole = |end: &usize| rest.is_char_boundary(*end) && !rest[..*end].ends_with('%');
        let longest = (1..=MAX_LENGTH).rfind(whole).unwrap_or(MAX_LENGTH);
        let (piece, after) = rest.split_at(rest[..longest].rfind(' ').map_or(longest, |at| at + 1));
        pieces.push(piece.to_owned());
        rest = after;
    }
    pieces.push(rest.to_owned());
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_fit_and_add_up_to_the_message() {
        let long =
            ["5%I ".repeat(250), format!("x{}", "%".repeat(900)), format!("x{}", "é".repeat(400))];
        for message in long {
            let pieces = pieces(&message);
            assert!(pieces.len() > 1 && pieces.iter().all(|piece| piece.len() <= MAX_LENGTH));
            let shown: String = pieces.iter().map(|piece| piece.replace("%S", "%")).collect();
            assert_eq!(shown, message);
        }
    }
}
