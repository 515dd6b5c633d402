//! The `--plot` flag.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::formats::plot::Sketch;
pub use crate::formats::plot::{Figure, Series, Style};

/// The `-x` and `-y` flags of a command that writes rows.
#[derive(clap::Args)]
pub(super) struct Axes {
    /// The column on the plot's horizontal axis [default: the strain, or time for a log step]
    #[arg(short, long, value_name = "COLUMN", requires = "plot")]
    x: Option<String>,
    /// A column to draw; repeatable [default: the loaded components]
    #[arg(short, long, value_name = "COLUMN", requires = "plot")]
    y: Vec<String>,
}

impl Axes {
    /// A plot of rows with these columns.
    pub(super) fn sketch<'a>(&self, columns: &'a [String]) -> Result<Sketch<'a>> {
        Sketch::new(columns, self.x.as_deref(), &self.y)
    }
}

/// Reads the value of `--plot`. SVG under the name of another format would open nowhere.
pub fn svg_path(name: &str) -> Result<PathBuf> {
    let path = PathBuf::from(name);
    ensure!(
        path.extension().is_none_or(|it| it.eq_ignore_ascii_case("svg")),
        "plots are SVG, so the name must end in .svg"
    );
    Ok(path)
}
