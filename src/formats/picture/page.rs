//! From the decoded bytes of one picture to its grey levels.

use anyhow::{Result, ensure};

/// The most pixels in all pages: 8192 × 8192, or 406³. A cell of so many takes 19 GB.
const MAX_PIXELS: f64 = (1_u64 << 26) as f64;

pub const COLOUR_REMEDY: &str = "save it as a grey picture, with its own levels for each phase";

pub fn admit(pixels: f64) -> Result<()> {
    ensure!(
        pixels <= MAX_PIXELS,
        "would give the image {pixels:.0} pixels, but the limit is {MAX_PIXELS}; crop it, or scale it down"
    );
    Ok(())
}

/// Rows of levels from the top, each from the left.
pub struct Page {
    pub width: usize,
    pub height: usize,
    pub levels: Vec<u16>,
    pub white: u16,
}

/// How a picture is stored. Each row begins with a new byte.
#[derive(Clone, Copy)]
pub struct Samples {
    pub width: usize,
    pub height: usize,
    /// Grey; grey and opacity; red, green and blue; or those and opacity.
    pub channels: usize,
    /// From 1 to 16. Samples that fill no whole bytes are packed from the highest bit on.
    pub bits: u8,
    /// The order of the bytes of 16 bits.
    pub read_u16: fn([u8; 2]) -> u16,
}

impl Samples {
    /// Many programs save a grey picture with three equal colours and an opacity.
    pub fn page(self, bytes: &[u8]) -> Result<Page> {
        let Self { width, height, channels, bits, .. } = self;
        let (white, row_len) =
            (u16::MAX >> (16 - bits), (width * channels * usize::from(bits)).div_ceil(8));
        ensure!(
            row_len > 0 && height > 0 && bytes.len() >= row_len * height,
            "holds no whole picture"
        );
        let mut levels = Vec::with_capacity(width * height);
        for (y, row) in bytes.chunks_exact(row_len).take(height).enumerate() {
            for x in 0..width {
                let sample = |channel: usize| self.sample(row, x * channels + channel) & white;
                let place = || format!("in column {} of row {}", x + 1, y + 1);
                let is_grey = channels < 3 || (sample(0) == sample(1) && sample(1) == sample(2));
                ensure!(is_grey, "is a colour picture, first {}; {COLOUR_REMEDY}", place());
                let is_opaque = channels % 2 == 1 || sample(channels - 1) == white;
                ensure!(is_opaque, "is transparent, first {}; {COLOUR_REMEDY}", place());
                levels.push(sample(0));
            }
        }
        Ok(Page { width, height, levels, white })
    }

    /// A sample of a row, in the lowest bits.
    fn sample(self, row: &[u8], index: usize) -> u16 {
        match usize::from(self.bits) {
            8 => row[index].into(),
            16 => (self.read_u16)([row[2 * index], row[2 * index + 1]]),
            bits => {
                let byte = |i: usize| row.get(index * bits / 8 + i).copied().unwrap_or(0);
                let window = u32::from_be_bytes([0, byte(0), byte(1), byte(2)]);
                (window >> (24 - index * bits % 8 - bits)) as u16
            }
        }
    }
}
