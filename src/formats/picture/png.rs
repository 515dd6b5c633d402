//! PNG.

use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use png::{ColorType, Decoder, Transformations};

use super::page::{Page, Samples};

/// `admit` sees the number of pixels before they are decoded.
pub fn read(bytes: &[u8], admit: impl Fn(f64) -> Result<()>) -> Result<Page> {
    const DAMAGED: &str = "is a damaged PNG";
    let mut decoder = Decoder::new(Cursor::new(bytes));
    let header = decoder.read_header_info().context(DAMAGED)?;
    admit(f64::from(header.width) * f64::from(header.height))?;
    // A palette is looked up, but a grey picture of few bits keeps its own levels.
    if header.color_type == ColorType::Indexed {
        decoder.set_transformations(Transformations::EXPAND);
    }
    let mut reader = decoder.read_info().context(DAMAGED)?;
    ensure!(
        reader.info().animation_control.is_none_or(|it| it.num_frames < 2),
        "is an animation, which may have merged equal pages; give a list of PNG files, or a TIFF"
    );
    let mut samples = vec![0; reader.output_buffer_size().context(DAMAGED)?];
    let frame = reader.next_frame(&mut samples).context(DAMAGED)?;
    let layout = Samples {
        width: frame.width as usize,
        height: frame.height as usize,
        channels: frame.color_type.samples(),
        bits: frame.bit_depth as u8,
        read_u16: u16::from_be_bytes,
    };
    layout.page(&samples)
}
