//! Solves one cell after another, with their warnings and a progress bar.

use anyhow::Result;

use super::report;
use crate::cell::geometry::RveDesign;
use crate::cell::{Cell, Experiment, GridError, Moment, Rve};
use crate::cli::case::Case;
use crate::cli::progress;
use crate::cli::terminal::tell;
use crate::material::KeyError;

/// So many cells, from the design's seed on.
pub struct Seeds<'a> {
    pub case: &'a Case,
    pub experiment: &'a Experiment<'a>,
    pub design: &'a RveDesign,
    pub count: u64,
}

/// One cell at the start, or after an increment.
pub struct Row<'a> {
    /// How many cells came before it.
    pub seed: u64,
    pub index: usize,
    pub moment: &'a Moment,
    pub cell: &'a mut Cell,
    pub rve: &'a Rve,
}

/// What the estimate of the grid's error needs of the first cell.
#[derive(Default)]
pub struct First {
    coarse: Option<Rve>,
    error: GridError,
}

impl Seeds<'_> {
    pub fn each_row(&self, mut record: impl FnMut(Row) -> Result<()>) -> Result<First> {
        let (source, rows) = (&self.case.source, self.case.path.increments() + 1);
        let (mut design, mut first) = (self.design.clone(), First::default());
        let (mut warned, mut packings) = (Vec::new(), Vec::new());
        let bar = progress::bar(self.count * rows, "solving the cell");
        for seed in 0..self.count {
            let built = self.experiment.realize(&design).map_err(|error| source.locate(&error))?;
            for warning in built.warnings {
                if !warned.contains(&warning) {
                    tell(format_args!("warning: {}: {warning}", source.name));
                    warned.push(warning);
                }
            }
            packings.push(built.packings);
            first.coarse = first.coarse.or(built.coarse);
            let (rve, mut index) = (&built.rve, 0);
            let outcome = self.experiment.load(rve, |moment, cell| {
                if seed == 0 {
                    first.error.add_fine(moment);
                }
                record(Row { seed, index, moment, cell, rve })?;
                index += 1;
                bar.set_position(seed * rows + index as u64);
                anyhow::Ok(())
            });
            outcome.map_err(|error| match error.downcast_ref::<KeyError>() {
                Some(refusal) => source.locate(refusal),
                None => error,
            })?;
            design.seed += 1;
        }
        drop(bar);
        if self.experiment.composite.has_packing() {
            report::packings(&packings);
        }
        Ok(first)
    }

    /// Solves the first cell at half the resolution, if it has a half, and tells what that changes.
    pub fn estimate_grid_error(&self, First { coarse, mut error }: First) {
        let Some(coarse) = coarse else { return };
        let bar = progress::bar(self.case.path.increments() + 1, "estimating the grid's error");
        let mut rows = 0;
        let outcome = self.experiment.load(&coarse, |moment, _| {
            error.add_coarse(moment);
            rows += 1;
            bar.set_position(rows);
            Ok::<_, KeyError>(())
        });
        drop(bar);
        match outcome {
            Ok(_) => report::grid_error(&error, self.design),
            Err(failure) => tell(format_args!(
                "note: the grid's error is not known, since at half the resolution {}",
                failure.problem
            )),
        }
    }
}
