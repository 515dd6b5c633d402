//! TIFF, of one page or many.

use std::io::Cursor;

use anyhow::{Context, Result, bail, ensure};
use tiff::ColorType;
use tiff::tags::{ByteOrder, Tag};

use super::page::{COLOUR_REMEDY, Page, Samples};

type Decoder<'a> = tiff::decoder::Decoder<Cursor<&'a [u8]>>;

const UNREADABLE: &str =
    "is a TIFF that cannot be read; save it with no compression or LZW, or as PNG";

/// `admit` sees the number of pixels before any are decoded.
pub fn read(bytes: &[u8], admit: impl Fn(f64) -> Result<()>) -> Result<Vec<Page>> {
    let mut pixels = 0.0;
    let declared = each_page(bytes, |decoder| {
        let (width, height) = decoder.dimensions().context(UNREADABLE)?;
        pixels += f64::from(width) * f64::from(height);
        declared_pages(decoder)
    })?;
    admit(pixels)?;
    ensure!(
        declared.iter().all(|&it| it <= declared.len()),
        "holds a volume that is not stored page by page; save it as a stack of pages, or as .npy"
    );
    each_page(bytes, |decoder| {
        let layout = layout(decoder)?;
        let mut samples = vec![0; decoder.image_buffer_layout().context(UNREADABLE)?.len];
        decoder.read_image_bytes(&mut samples).context(UNREADABLE)?;
        Ok(upright(layout.page(&samples)?, tag(decoder, Tag::Orientation)?.unwrap_or(1)))
    })
}

/// Visits all pages but the thumbnails that microscopes add.
fn each_page<T>(bytes: &[u8], mut visit: impl FnMut(&mut Decoder) -> Result<T>) -> Result<Vec<T>> {
    let (mut decoder, mut pages) =
        (Decoder::new(Cursor::new(bytes)).context(UNREADABLE)?, Vec::new());
    loop {
        if tag(&mut decoder, Tag::NewSubfileType)?.is_none_or(|it| it & 1 == 0) {
            pages.push(visit(&mut decoder)?);
        }
        if !decoder.more_images() {
            ensure!(!pages.is_empty(), "holds only a thumbnail");
            return Ok(pages);
        }
        decoder.next_image().context(UNREADABLE)?;
    }
}

/// How many pages a page says that there are: ImageJ's count, or 1. A page that is itself a volume
/// stands for more than a file can have.
fn declared_pages(decoder: &mut Decoder) -> Result<usize> {
    const IMAGE_DEPTH: Tag = Tag::Unknown(32997);
    if tag(decoder, IMAGE_DEPTH)?.is_some_and(|depth| depth > 1) {
        return Ok(usize::MAX);
    }
    let description = decoder.get_tag_ascii_string(Tag::ImageDescription).unwrap_or_default();
    Ok(description.lines().find_map(|it| it.strip_prefix("images=")?.parse().ok()).unwrap_or(1))
}

/// The first number of a tag.
fn tag(decoder: &mut Decoder, tag: Tag) -> Result<Option<u32>> {
    Ok(decoder.find_tag_unsigned_vec(tag).context(UNREADABLE)?.and_then(|it| it.first().copied()))
}

fn layout(decoder: &mut Decoder) -> Result<Samples> {
    let has_palette = tag(decoder, Tag::PhotometricInterpretation)? == Some(3);
    ensure!(!has_palette, "has a table of colours; {COLOUR_REMEDY}");
    let (channels, bits) = match decoder.colortype().context(UNREADABLE)? {
        ColorType::Gray(bits) => (1, bits),
        ColorType::GrayA(bits) | ColorType::Multiband { bit_depth: bits, num_samples: 2 } => {
            (2, bits)
        }
        ColorType::RGB(bits) => (3, bits),
        ColorType::RGBA(bits) => (4, bits),
        _ => bail!("is a colour picture; {COLOUR_REMEDY}"),
    };
    let is_planar = channels > 1 && tag(decoder, Tag::PlanarConfiguration)? == Some(2);
    ensure!(!is_planar, "is a colour picture, with a plane for each colour; {COLOUR_REMEDY}");
    let is_unsigned = tag(decoder, Tag::SampleFormat)?.is_none_or(|it| it == 1);
    ensure!(
        is_unsigned && (1..=16).contains(&bits),
        "holds signed, real or 32-bit numbers; convert it to unsigned whole numbers of 8 or 16 bits"
    );
    // The decoder ignores reversed bits, and exchanges the bytes of packed samples of 9 to 15 bits.
    let is_reversed = tag(decoder, Tag::FillOrder)? == Some(2);
    let is_exchanged = (9..16).contains(&bits) && decoder.byte_order() != ByteOrder::native();
    ensure!(!is_reversed && !is_exchanged, "has its bits in an unusual order; save it as PNG");
    let (width, height) = decoder.dimensions().context(UNREADABLE)?;
    let (width, height) = (width as usize, height as usize);
    Ok(Samples { width, height, channels, bits, read_u16: u16::from_ne_bytes })
}

/// The page as a viewer shows it. The orientations 2 to 8 mirror and turn it.
fn upright(mut page: Page, orientation: u32) -> Page {
    if matches!(orientation, 5..=8) {
        let Page { width, height, ref levels, .. } = page;
        page.levels = (0..levels.len()).map(|i| levels[i % height * width + i / height]).collect();
        (page.width, page.height) = (height, width);
    }
    if matches!(orientation, 3 | 4 | 7 | 8) {
        page.levels.reverse();
    }
    if matches!(orientation, 2 | 4 | 6 | 8) {
        page.levels.chunks_exact_mut(page.width).for_each(<[u16]>::reverse);
    }
    page
}
