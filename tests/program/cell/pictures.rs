//! Cells from PNG and TIFF files.

use std::io::Cursor;

use png::{BitDepth, ColorType};
use tiff::encoder::colortype::{Gray8, Gray16, Gray32Float, RGB8};
use tiff::encoder::{Compression, TiffEncoder};
use tiff::tags::Tag;

use super::support::{Trial, ceramic, image};
use crate::common::History;

const WIDTH: usize = 13;
const HEIGHT: usize = 9;
/// A mirror changes the sign of the shear stress under this load.
const LOAD: &str = "[[step]]\nincrements = 1\ne11 = 0.002\ne12 = 0\ne13 = 0\n";

/// A wedge that no mirror or turn leaves alone, and that grows with z.
fn is_light([x, y, z]: [f64; 3]) -> bool {
    x > 2.0 + z && y > 1.0 && x + 2.0 * y < 15.0 + 2.0 * z
}

/// A page, row by row from the top.
fn pixels<T: Copy>(z: usize, [dark, light]: [T; 2]) -> Vec<T> {
    let place = |i: usize| [i % WIDTH, HEIGHT - 1 - i / WIDTH, z].map(|it| it as f64 + 0.5);
    (0..WIDTH * HEIGHT).map(|i| if is_light(place(i)) { light } else { dark }).collect()
}

fn png(colour: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, WIDTH as u32, HEIGHT as u32);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == ColorType::Indexed {
        encoder.set_palette(vec![250, 250, 250, 9, 9, 9]);
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    file
}

fn grey_png(z: usize) -> Vec<u8> {
    png(ColorType::Grayscale, BitDepth::Eight, &pixels(z, [40, 200]))
}

/// The first page with so few bits to a pixel.
fn packed(bits: usize) -> Vec<u8> {
    let byte = |pixels: &[u8]| (1..).zip(pixels).map(|(i, it)| it << (8 - bits * i)).sum::<u8>();
    pixels(0, [0, 1]).chunks(WIDTH).flat_map(|row| row.chunks(8 / bits).map(byte)).collect()
}

fn tiff(write: impl FnOnce(&mut TiffEncoder<&mut Cursor<Vec<u8>>>, u32, u32)) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap().with_compression(Compression::Lzw);
    write(&mut encoder, WIDTH as u32, HEIGHT as u32);
    file.into_inner()
}

fn trial(file: &[u8], keys: &str) -> Trial {
    Trial::new(&ceramic(0.25, "'sphere'"), LOAD, &format!("image = 'scan'\n{keys}"))
        .with_file("scan", file)
}

fn of_array(depth: usize) -> History {
    trial(&image([WIDTH, HEIGHT, depth], is_light).0, "").run(&[]).0
}

#[test]
fn a_picture_is_its_array_however_it_is_saved() {
    let upside_down = tiff(|encoder, width, height| {
        let mut page = encoder.new_image::<Gray8>(width, height).unwrap();
        page.encoder().write_tag(Tag::Orientation, 3_u16).unwrap();
        page.write_data(&pixels(0, [0, 255]).into_iter().rev().collect::<Vec<_>>()).unwrap();
        let mut thumbnail = encoder.new_image::<Gray8>(2, 2).unwrap();
        thumbnail.encoder().write_tag(Tag::NewSubfileType, 1_u32).unwrap();
        thumbnail.write_data(&[7; 4]).unwrap();
    });
    let expected = of_array(1);
    assert!(expected.last("s12").abs() > 1e-3 * expected.last("s11"));
    for (index, file) in [
        grey_png(0),
        png(ColorType::Grayscale, BitDepth::One, &packed(1)),
        png(ColorType::Grayscale, BitDepth::Two, &packed(2)),
        png(ColorType::Grayscale, BitDepth::Four, &packed(4)),
        png(ColorType::Grayscale, BitDepth::Sixteen, &pixels(0, [[0, 9], [1, 0]]).concat()),
        png(ColorType::Indexed, BitDepth::Eight, &pixels(0, [1, 0])),
        png(ColorType::Rgba, BitDepth::Eight, &pixels(0, [[0, 0, 0, 255], [255; 4]]).concat()),
        tiff(|it, x, y| it.write_image::<Gray16>(x, y, &pixels(0, [9, 256])).unwrap()),
        tiff(|it, x, y| {
            it.write_image::<RGB8>(x, y, &pixels(0, [[3; 3], [4; 3]]).concat()).unwrap()
        }),
        upside_down,
    ]
    .iter()
    .enumerate()
    {
        assert_eq!(trial(file, "").run(&[]).0.columns, expected.columns, "file {index}");
    }
}

#[test]
fn pages_are_stacked_along_z() {
    let expected = of_array(4).columns;
    let stack = tiff(|it, x, y| {
        (0..4).for_each(|z| it.write_image::<Gray8>(x, y, &pixels(z, [0, 1])).unwrap())
    });
    assert_eq!(trial(&stack, "").run(&[]).0.columns, expected);
    let list = Trial::new(&ceramic(0.25, "'sphere'"), LOAD, "image = ['0', '1', '2', '3']");
    let list = (0..4).fold(list, |list, z| list.with_file(&z.to_string(), &grey_png(z)));
    assert_eq!(list.run(&[]).0.columns, expected);
    list.assert_refused(&["-o", list.file("2").to_str().unwrap()], "is also an input");
}

fn noisy() -> Vec<u8> {
    let levels: Vec<u8> = (0..).zip(pixels(0, [200, 10])).map(|(i, it)| it + i % 5).collect();
    png(ColorType::Grayscale, BitDepth::Eight, &levels)
}

#[test]
fn grey_gives_ranges_of_levels_to_the_phases() {
    let cell = trial(&noisy(), "grey = [[200, 202, 1], [0, 14, 2], [203, 255, 1]]").run(&[]).0;
    assert_eq!(cell.columns, of_array(1).columns);
}

#[test]
fn wrong_ranges_are_refused_with_the_levels_found() {
    for (keys, cause) in [
        ("", "cell.grey: is missing"),
        ("grey = [[0, 100, 2], [100, 255, 1]]", "cell.grey.2: overlaps row 1"),
        ("grey = [[0, 12, 2], [100, 255, 1]]", "gives no phase to 13, 14;"),
        ("grey = [[0, 999, 2], [1000, 2000, 1]]", "begins above white, which is 255"),
    ] {
        trial(&noisy(), keys).assert_refused(&[], cause);
        trial(&noisy(), keys).assert_refused(&[], "10 to 14, 200 to 204");
    }
    trial(&noisy(), "grey = [[9, 0, 1]]").assert_refused(&[], "cell.grey.1.to: must be at least 9");
    trial(&noisy(), "grey = [[0, 255, 3]]").assert_refused(&[], "cell.grey.1.phase");
}

#[test]
fn a_wrong_picture_is_refused_with_its_fault() {
    let unequal = tiff(|it, x, y| {
        it.write_image::<Gray8>(x, y, &pixels(0, [0, 1])).unwrap();
        it.write_image::<Gray8>(y, x, &pixels(0, [0, 1])).unwrap();
    });
    let cut_short = tiff(|encoder, width, height| {
        let mut page = encoder.new_image::<Gray8>(width, height).unwrap();
        page.encoder().write_tag(Tag::ImageDescription, "ImageJ=1.54\nimages=5\n").unwrap();
        page.write_data(&pixels(0, [0, 1])).unwrap();
    });
    for (file, cause) in [
        (cut_short, "not stored page by page"),
        (
            png(ColorType::Rgb, BitDepth::Eight, &pixels(0, [[0; 3], [255, 0, 0]]).concat()),
            "is a colour picture",
        ),
        (
            png(
                ColorType::GrayscaleAlpha,
                BitDepth::Eight,
                &pixels(0, [[0, 0], [0, 255]]).concat(),
            ),
            "is transparent",
        ),
        (
            tiff(|it, x, y| it.write_image::<Gray32Float>(x, y, &pixels(0, [0.0, 1.0])).unwrap()),
            "8 or 16 bits",
        ),
        (grey_png(0)[..60].to_vec(), "is a damaged PNG"),
        (unequal[..40].to_vec(), "is a TIFF that cannot be read"),
        (unequal, "page 2 has 9 × 13 pixels"),
        (vec![0xff, 0xd8, 0xff, 0xe0], "is a JPEG"),
    ] {
        trial(&file, "").assert_refused(&[], cause);
    }
}

/// The files have a header and no pixels, so a decoder would find them damaged.
#[test]
fn a_huge_picture_is_refused_before_it_is_decoded() {
    let mut header = Vec::new();
    drop(png::Encoder::new(&mut header, 8193, 8192).write_header());
    let pages = tiff(|encoder, _, _| {
        for _ in 0..5 {
            let mut page = encoder.image_directory().unwrap();
            for (tag, value) in [
                (Tag::ImageWidth, 4000_u32),
                (Tag::ImageLength, 4000),
                (Tag::PhotometricInterpretation, 1),
                (Tag::StripOffsets, 0),
                (Tag::StripByteCounts, 1),
            ] {
                page.write_tag(tag, value).unwrap();
            }
            page.finish().unwrap();
        }
    });
    for file in [header, pages] {
        trial(&file, "").assert_refused(&[], "but the limit is 67108864");
    }
}
