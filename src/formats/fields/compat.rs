//! The released way to add a frame.
#![allow(deprecated)]

use anyhow::Result;

use super::series::Fields;
use crate::cell::{Local, Microstructure};

impl Fields {
    /// [`Self::add_frame`], for a cube.
    #[deprecated(since = "0.2.0", note = "use `add_frame`")]
    pub fn add(
        &mut self,
        time: f64,
        microstructure: &Microstructure,
        phases: usize,
        locals: &[Local],
    ) -> Result<()> {
        self.add_frame(time, &microstructure.rve(), phases, locals)
    }
}
