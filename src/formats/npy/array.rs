//! The header and the entries of an array of two or three dimensions.

use anyhow::{Context, Result, bail, ensure};

use crate::cell::places;
use crate::declare::Short;
use crate::formats::text::printable;

/// A cube of 1024 bytes to an edge, or of 512 doubles, and its header.
pub const MAX_BYTES: u64 = 1025 << 20;
const MAGIC: &[u8] = b"\x93NUMPY";

/// An array that is indexed `[x, y, z]`, or `[x, y]` with one voxel along z.
pub struct Array<'a> {
    pub counts: [usize; 3],
    strides: [usize; 3],
    number: Number,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    /// None if the bytes are no .npy file.
    pub fn parse(bytes: &'a [u8]) -> Result<Option<Self>> {
        let Some((header, data)) = split(bytes) else { return Ok(None) };
        let header = String::from_utf8_lossy(header);
        let number = Number::of(entry(&header, "descr")?)?;
        let counts @ [nx, ny, nz] = counts(entry(&header, "shape")?)?;
        let strides = match entry(&header, "fortran_order")? {
            "True" => [1, nx, nx * ny],
            _ => [ny * nz, nz, 1],
        };
        let wanted = counts.iter().fold(number.bytes as u64, |bytes, &it| bytes * it as u64);
        ensure!(
            data.len() as u64 == wanted,
            "has {} bytes of data, but its shape takes {wanted}",
            data.len()
        );
        Ok(Some(Self { counts, strides, number, data }))
    }

    /// The entries as the numbers of so many phases, which then count from 0.
    pub fn phases(&self, phases: usize) -> Result<Vec<u8>> {
        let phase = |(place, value): ([usize; 3], f64)| {
            ensure!(
                value.fract() == 0.0 && (1.0..=phases as f64).contains(&value),
                "holds {} at {place:?}, but the material's phases are numbered from 1 to {phases}; {}",
                Short(value),
                if value == 0.0 {
                    "add 1 to an image that counts from 0, or give `grey`"
                } else {
                    "for grey levels, give `grey`"
                }
            );
            Ok(value as u8 - 1)
        };
        self.entries().map(phase).collect()
    }

    /// The entries as grey levels.
    pub fn levels(&self) -> Result<Vec<u16>> {
        let level = |(place, value): ([usize; 3], f64)| {
            ensure!(
                f64::from(value as u16) == value,
                "holds {} at {place:?}, but grey levels are whole numbers from 0 to 65535",
                Short(value)
            );
            Ok(value as u16)
        };
        self.entries().map(level).collect()
    }

    /// Each with its place, with z running fastest.
    fn entries(&self) -> impl Iterator<Item = ([usize; 3], f64)> {
        let Self { counts, strides, number, data } = *self;
        places(counts).map(move |place| {
            let stored: usize = place.iter().zip(strides).map(|(at, stride)| at * stride).sum();
            (place, number.read(&data[stored * number.bytes..][..number.bytes]))
        })
    }
}

/// The header and the data.
fn split(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = match bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, rest @ ..] => ([*a, *b, 0, 0], rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => ([*a, *b, *c, *d], rest),
        _ => return None,
    };
    rest.split_at_checked(u32::from_le_bytes(length) as usize)
}

/// A value of the header, which is a Python dict, without its quotes or brackets.
fn entry<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let value = || {
        let rest = header.split_once(key)?.1.split_once(':')?.1.trim_start();
        match rest.chars().next()? {
            quote @ ('\'' | '"') => Some(rest[1..].split_once(quote)?.0),
            '(' => Some(rest[1..].split_once(')')?.0),
            _ => Some(rest.split([',', '}']).next()?.trim()),
        }
    };
    value().with_context(|| format!("has a damaged header, without `{key}`"))
}

fn counts(shape: &str) -> Result<[usize; 3]> {
    // Python 2 marked long integers.
    let sizes =
        shape.split(',').map(|it| it.trim().trim_end_matches('L')).filter(|it| !it.is_empty());
    match sizes.map(str::parse::<u16>).collect::<Result<Vec<_>, _>>().as_deref() {
        Ok(&[x, y]) => Ok([x.into(), y.into(), 1]),
        Ok(&[x, y, z]) => Ok([x, y, z].map(usize::from)),
        _ => bail!(
            "must have two or three edges of at most 65535 voxels, but has the shape ({})",
            printable(shape)
        ),
    }
}

/// The type of the array's entries.
#[derive(Clone, Copy)]
struct Number {
    /// NumPy's letter: a truth value, an unsigned or a signed integer, or a float.
    kind: u8,
    bytes: usize,
    is_big_endian: bool,
}

impl Number {
    fn of(description: &str) -> Result<Self> {
        match *description.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
            [kind @ (b'b' | b'u' | b'i'), size @ (b'1' | b'2' | b'4' | b'8')]
            | [kind @ b'f', size @ (b'4' | b'8')] => Ok(Self {
                kind,
                bytes: (size - b'0').into(),
                is_big_endian: description.starts_with('>'),
            }),
            _ => bail!(
                "holds the type {}; convert it with .astype(\"uint8\")",
                printable(&description.chars().take(20).collect::<String>())
            ),
        }
    }

    fn read(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let unused = 64 - 8 * self.bytes;
        match (self.kind, self.bytes) {
            (b'f', 4) => f32::from_bits(bits as u32).into(),
            (b'f', _) => f64::from_bits(bits),
            (b'i', _) => ((bits << unused) as i64 >> unused) as f64,
            _ => bits as f64,
        }
    }
}
