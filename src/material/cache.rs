//! Prepared materials, kept by the values of their constants.
//!
//! Hosts pass PROPS anew in every call. Each slot here is written once and never freed, so reading
//! takes no lock. A material for which there is no room is prepared on the stack in every call, with
//! the same result.

use std::array::from_fn;
use std::sync::atomic::{AtomicUsize, Ordering};

use once_cell::race::OnceBox;

use crate::declare::{Prepared, Refusal, Registration};

/// The most materials that are kept.
pub const CAPACITY: usize = 4096;
/// The memory beyond which no more are kept, since one with long tables can take much.
const BUDGET: usize = 32 << 20;
/// How many neighbouring slots a material may use.
const PROBES: usize = 8;

struct Kept {
    model: &'static Registration,
    props: &'static [f64],
    prepared: Box<Prepared<'static>>,
    elastic_constants: Box<[f64]>,
}

static SLOTS: [OnceBox<Kept>; CAPACITY] = [const { OnceBox::new() }; CAPACITY];
static BYTES: AtomicUsize = AtomicUsize::new(0);

/// Lends the prepared material of `props` to `borrower`. Only the first call for it allocates.
#[inline]
pub fn with_prepared<T>(
    model: &'static Registration,
    props: &[f64],
    mut borrower: impl FnMut(&Prepared) -> T,
) -> Result<T, Refusal> {
    with_elastic_constants(model, props, |prepared, _| borrower(prepared))
}

/// The same, with the material's elastic constants if they are kept.
#[inline]
pub(crate) fn with_elastic_constants<T>(
    model: &'static Registration,
    props: &[f64],
    mut borrower: impl FnMut(&Prepared, Option<&[f64]>) -> T,
) -> Result<T, Refusal> {
    let first = hash(props);
    for probe in 0..PROBES {
        let slot = &SLOTS[(first + probe) % CAPACITY];
        let kept = match slot.get() {
            Some(kept) => kept,
            None if BYTES.load(Ordering::Relaxed) >= BUDGET => break,
            None => keep(slot, model, props)?,
        };
        if std::ptr::eq(kept.model, model) && same_bits(kept.props, props) {
            return Ok(borrower(&kept.prepared, Some(&kept.elastic_constants)));
        }
    }
    let mut answer = None;
    model.lend(props, &mut |prepared| answer = Some(borrower(prepared, None)))?;
    Ok(answer.expect("an accepted material is lent"))
}

#[cold]
fn keep(
    slot: &'static OnceBox<Kept>,
    model: &'static Registration,
    props: &[f64],
) -> Result<&'static Kept, Refusal> {
    // Checked before the copy is leaked, so that a wrong material costs no memory.
    model.prepare(props)?;
    let props = props.to_vec().leak();
    let prepared = model.prepare(props)?;
    let elastic_constants: Box<[f64]> = model.elastic_constants(props)[..].into();
    let bytes = size_of::<Kept>()
        + size_of_val(props)
        + size_of_val(&*elastic_constants)
        + model.footprint(props, &prepared);
    BYTES.fetch_add(bytes, Ordering::Relaxed);
    Ok(slot.get_or_init(|| Box::new(Kept { model, props, prepared, elastic_constants })))
}

/// Four sums run side by side, since the whole call waits for them. One product then mixes the bits.
#[inline(always)]
fn hash(props: &[f64]) -> usize {
    let add = |sum: u64, bits: u64| sum.rotate_left(7).wrapping_add(bits);
    let (fours, rest) = props.as_chunks::<4>();
    let sums = fours.iter().fold([0; 4], |sums, four| from_fn(|i| add(sums[i], four[i].to_bits())));
    let sum = rest.iter().fold(0, |sum, value| add(sum, value.to_bits()));
    let sum = sums.into_iter().fold(sum, |sum, lane| add(sum.rotate_left(10), lane));
    ((sum ^ (sum >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CAPACITY.ilog2())) as usize
}

#[inline]
fn same_bits(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len()
        && a.iter().zip(b).fold(0, |any, (a, b)| any | (a.to_bits() ^ b.to_bits())) == 0
}
