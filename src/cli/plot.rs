//! The `--plot` flag.

use std::path::PathBuf;

use anyhow::{Result, ensure};

pub use crate::formats::plot::{Figure, Series, Style};

/// Reads the value of `--plot`. SVG under the name of another format would open nowhere.
pub fn svg_path(name: &str) -> Result<PathBuf> {
    let path = PathBuf::from(name);
    ensure!(
        path.extension().is_none_or(|it| it.eq_ignore_ascii_case("svg")),
        "plots are SVG, so the name must end in .svg"
    );
    Ok(path)
}
