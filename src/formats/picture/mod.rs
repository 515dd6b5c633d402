//! Grey pictures in PNG and TIFF, as the pages of a stack.

mod page;
mod png;
mod tiff;

use anyhow::{Result, bail, ensure};

use page::{Page, admit};

/// The grey level of each voxel, with x rightwards, y upwards and the pages along z.
pub struct Stack {
    pub counts: [usize; 3],
    /// The voxel (x, y, z) is at (x ny + y) nz + z.
    pub levels: Vec<u16>,
    /// The highest level that the pictures can hold.
    pub white: u16,
}

/// The pages that have been read, which are all alike.
pub struct Pages {
    pages: Vec<Page>,
    /// The files that are still to come.
    files: usize,
}

impl Pages {
    pub fn for_files(files: usize) -> Self {
        Self { pages: Vec::new(), files }
    }

    /// Reads a file by its content, whatever its name. Before anything is decoded, it is refused
    /// if the stack would be too large with the remaining files like it.
    pub fn add(&mut self, bytes: &[u8]) -> Result<()> {
        let earlier = self.pages.iter().map(|it| it.levels.len() as f64).sum::<f64>();
        let admit = |pixels: f64| admit(earlier + pixels * self.files as f64);
        let pages = match bytes {
            [0x89, b'P', b'N', b'G', ..] => vec![png::read(bytes, admit)?],
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
                tiff::read(bytes, admit)?
            }
            [0xff, 0xd8, ..] => bail!(
                "is a JPEG, whose compression blurs the phases; save the original as PNG or TIFF"
            ),
            _ => bail!("is not a .npy file, a PNG or a TIFF; save it as one of those"),
        };
        for page in pages {
            let (first, number) = (self.pages.first().unwrap_or(&page), self.pages.len() + 1);
            let form = |it: &Page| {
                format!("{} × {} pixels with white at {}", it.width, it.height, it.white)
            };
            ensure!(
                form(&page) == form(first),
                "page {number} has {}, but page 1 has {}; the pages of a stack must be alike",
                form(&page),
                form(first)
            );
            self.pages.push(page);
        }
        self.files -= 1;
        Ok(())
    }

    /// After at least one file.
    pub fn stacked(self) -> Stack {
        let (Page { width, height, white, .. }, depth) = (&self.pages[0], self.pages.len());
        let mut levels = vec![0; width * height * depth];
        for (z, page) in self.pages.iter().enumerate() {
            for (y, row) in page.levels.chunks_exact(*width).rev().enumerate() {
                for (x, &level) in row.iter().enumerate() {
                    levels[(x * height + y) * depth + z] = level;
                }
            }
        }
        Stack { counts: [*width, *height, depth], levels, white: *white }
    }
}
