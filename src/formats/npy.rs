//! NumPy's .npy files, as far as they hold a cube of phase numbers.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::text::{printable, read_bytes};
use crate::declare::Short;

/// A cube of 1024 bytes to an edge, or of 512 doubles, and its header.
const MAX_BYTES: u64 = 1025 << 20;
const MAGIC: &[u8] = b"\x93NUMPY";

/// The phases of n³ voxels.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// n.
    pub resolution: usize,
    /// The phase of the voxel (x, y, z), counted from 0, is at (x n + y) n + z.
    pub phases: Vec<u8>,
}

impl Image {
    /// Reads an array that is indexed `[x, y, z]`, and counts so many phases from 1.
    pub fn read(path: &Path, phases: usize) -> Result<Self> {
        Self::parse(&read_bytes(path, MAX_BYTES)?, phases)
            .with_context(|| path.display().to_string())
    }

    fn parse(bytes: &[u8], phases: usize) -> Result<Self> {
        let (header, data) =
            split(bytes).context("is not a .npy file; write one with numpy.save")?;
        let header = String::from_utf8_lossy(header);
        let number = Number::of(entry(&header, "descr")?)?;
        let n = edge(entry(&header, "shape")?)?;
        let strides = match entry(&header, "fortran_order")? {
            "True" => [1, n, n * n],
            _ => [n * n, n, 1],
        };
        let wanted = number.bytes as u64 * (n as u64).pow(3);
        ensure!(
            data.len() as u64 == wanted,
            "has {} bytes of data, but its shape takes {wanted}",
            data.len()
        );
        let phase = |index: usize| {
            let place = [index / (n * n), index / n % n, index % n];
            let stored: usize = place.iter().zip(strides).map(|(at, stride)| at * stride).sum();
            let value = number.read(&data[stored * number.bytes..][..number.bytes]);
            ensure!(
                value.fract() == 0.0 && (1.0..=phases as f64).contains(&value),
                "holds {} at {place:?}, but the material's phases are numbered from 1 to {phases}{}",
                Short(value),
                if value == 0.0 { "; add 1 to an image that counts from 0" } else { "" }
            );
            Ok(value as u8 - 1)
        };
        Ok(Self { resolution: n, phases: (0..n * n * n).map(phase).collect::<Result<_>>()? })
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

fn edge(shape: &str) -> Result<usize> {
    // Python 2 marked long integers.
    let sizes =
        shape.split(',').map(|it| it.trim().trim_end_matches('L')).filter(|it| !it.is_empty());
    match sizes.map(str::parse::<u16>).collect::<Result<Vec<_>, _>>().as_deref() {
        Ok(&[x, y, z]) if x == y && y == z && x >= 4 => Ok(x.into()),
        _ => bail!(
            "must be a cube of at least 4 voxels to an edge, but has the shape ({})",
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
