//! Where the text of an error goes: to the caller's thread, or a bounded number of times to stderr.

use std::cell::RefCell;
use std::fmt::{self, Write as _};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write as _;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};

use arrayvec::ArrayString;

use super::point::Caveats;

/// The most messages that one process prints.
const MAX_PRINTED: usize = 32;
/// The most cuts that one process reports.
const MAX_WARNINGS: usize = 5;

/// Fixed in size: a cut must not allocate, and a library that may be unloaded must leave no
/// destructor with a thread.
struct Text(ArrayString<1024>);

impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|letter| self.0.try_push(letter).map_err(|_| fmt::Error))
    }
}

thread_local! {
    static LAST: RefCell<Text> = const { RefCell::new(Text(ArrayString::new_const())) };
}

/// Keeps a message, cut to length, as this thread's last.
#[cold]
pub fn remember(message: fmt::Arguments) {
    LAST.with_borrow_mut(|text| {
        text.0.clear();
        let _cut_short = text.write_fmt(message);
    });
}

/// Shows this thread's last message to `reader`.
pub fn with_last<T>(reader: impl FnOnce(&str) -> T) -> T {
    LAST.with_borrow(|text| reader(&text.0))
}

/// Prints a message unless it, or too many others, have been printed: a job repeats a wrong
/// material at every point.
#[cold]
pub fn print_once(message: &str) {
    static PRINTED: [AtomicU64; MAX_PRINTED] = [const { AtomicU64::new(0) }; MAX_PRINTED];
    let mut hasher = DefaultHasher::new();
    message.hash(&mut hasher);
    let mark = hasher.finish() | 1;
    for slot in &PRINTED {
        match slot.compare_exchange(0, mark, Ordering::Relaxed, Ordering::Relaxed) {
            Ok(_) => return print(message),
            Err(other) if other == mark => return,
            Err(_) => {}
        }
    }
}

/// Shows `reader` a warning of the failed increment that is this thread's last message, if it is one of the
/// first few.
#[cold]
pub fn with_cut_warning<T>(consequence: &str, reader: impl FnOnce(&str) -> T) -> Option<T> {
    static WARNED: AtomicUsize = AtomicUsize::new(0);
    let next = |count| (count < MAX_WARNINGS).then_some(count + 1);
    let before = WARNED.fetch_update(Ordering::Relaxed, Ordering::Relaxed, next).ok()?;
    let last = if before + 1 == MAX_WARNINGS { "; further cuts are not reported" } else { "" };
    let mut warning = Text(ArrayString::new());
    let _cut_short = with_last(|cause| write!(warning, "warning: {cause}, {consequence}{last}"));
    Some(reader(&warning.0))
}

/// Shows `reader` each of the caveats that this process has not heard yet. `is_cut` tells whether
/// a smaller increment has been asked for.
#[cold]
pub fn warn_once(
    place: fmt::Arguments,
    caveats: &Caveats,
    is_cut: bool,
    mut reader: impl FnMut(&str),
) {
    static TOLD: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];
    let [of_state, of_cutback, of_error] = &TOLD;
    let mut tell = |told: &AtomicBool, message: fmt::Arguments| {
        // Only the first call writes, so that threads do not contend for the flag.
        if !told.load(Ordering::Relaxed) && !told.swap(true, Ordering::Relaxed) {
            let mut text = Text(ArrayString::new());
            let _cut_short = text.write_fmt(message);
            reader(&text.0);
        }
    };
    if let Some(warning) = caveats.warning {
        tell(of_state, format_args!("warning: {place}: {warning}"));
    }
    let percent = 100.0 * caveats.uncertainty;
    if is_cut {
        tell(
            of_cutback,
            format_args!(
                "note: {place}: the viscous flow of this increment may be {percent:.0}% off, so a \
                 smaller increment is asked for. If the job has fixed increments, set the \
                 environment variable PHASEMAT_INCREMENTS=fixed"
            ),
        );
    } else if caveats.cutback().is_some() {
        tell(
            of_error,
            format_args!(
                "warning: {place}: the viscous flow of this increment may be {percent:.0}% off if \
                 the load is prescribed, and later increments may be further off. Use automatic \
                 or shorter increments"
            ),
        );
    }
}

/// Prints a line on standard error.
#[cold]
pub fn print(message: &str) {
    let mut line = ArrayString::<1100>::new();
    let _fits = writeln!(line, "phasemat: {message}");
    // One write keeps the lines of several ranks apart. A closed stderr is no reason to panic.
    let _unheard = std::io::stderr().write_all(line.as_bytes());
}

/// Shows a host's padded name as printable text.
pub struct Name<'a>(pub &'a [u8]);

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.0.split(|&byte| byte == 0).next().unwrap_or_default();
        write!(f, "{}", name.trim_ascii_end().escape_ascii())
    }
}

/// Shows where a point is. A code without elements numbers none.
pub struct Place<M> {
    pub material: M,
    pub element: i32,
    pub point: i32,
}

impl<M: fmt::Display> fmt::Display for Place<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "material {}", self.material)?;
        if self.element > 0 {
            write!(f, ", element {}, point {}", self.element, self.point)?;
        }
        Ok(())
    }
}
