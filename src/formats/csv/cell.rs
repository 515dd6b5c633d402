//! The rows of a cell: its means as in a run, those of each phase, and the model's answer.

use super::run::{STATE, STRAIN, STRESS, TIME};
use crate::cell::{Deviation, Ensemble, Means};
use crate::numerics::Sym;

/// What comes before the name of a strain or stress in the model's column.
pub const MODEL: &str = "model_";

/// The strain and the stress of one row.
pub type Response = [f64; STATE - STRAIN];

/// Joins the histories of one or more cells, and the model's, into rows.
pub struct Sheet {
    /// The names of the columns.
    pub columns: Vec<String>,
    /// The model's error in strain and in stress, so far.
    pub errors: [Deviation; 2],
    /// The same for the standard deviation among the cells.
    pub spreads: [Deviation; 2],
    model: Vec<Response>,
    ensemble: Option<Ensemble>,
}

impl Sheet {
    /// For cells of so many phases. A model that has ended early gets NaN from there on.
    pub fn new(phases: usize, cells: u64, model: Vec<Response>) -> Self {
        let tensors = |prefix: &str| {
            ["e", "s"].map(|name| Sym::SUFFIXES.map(|it| format!("{prefix}{name}{it}"))).concat()
        };
        let mut columns = [vec!["time".into()], tensors("")].concat();
        for phase in 1..=phases {
            let stress = Sym::SUFFIXES.map(|it| format!("S{it}"));
            let names = ["FRACTION"].into_iter().chain(stress.iter().map(String::as_str));
            columns.extend(
                names.chain(["MISES", "PEEQ", "S_FLUCT"]).map(|it| format!("{it}_{phase}")),
            );
        }
        let ensemble = (cells > 1).then(Ensemble::default);
        columns.extend(ensemble.iter().flat_map(|_| tensors("spread_")).chain(tensors(MODEL)));
        Self { columns, errors: Default::default(), spreads: Default::default(), model, ensemble }
    }

    /// Takes a row of a cell that is not the last one.
    pub fn gather(&mut self, index: usize, time: f64, means: &Means) {
        self.ensemble.as_mut().map(|ensemble| ensemble.add(index, &own_row(time, means)));
    }

    /// Takes a row of the last cell, and returns the values of all columns.
    pub fn complete(&mut self, index: usize, time: f64, means: &Means) -> Vec<f64> {
        let (mut row, spread) = match &mut self.ensemble {
            Some(ensemble) => ensemble.add(index, &own_row(time, means)),
            None => (own_row(time, means), Vec::new()),
        };
        let model = self.model.get(index).copied().unwrap_or([f64::NAN; STATE - STRAIN]);
        for (tensor, columns) in [STRAIN..STRESS, STRESS..STATE].into_iter().enumerate() {
            let errors = columns.clone().map(|column| model[column - STRAIN] - row[column]);
            self.errors[tensor].add(row[TIME], &row[columns.clone()], errors);
            let spread = spread.get(columns.clone()).unwrap_or_default();
            self.spreads[tensor].add(row[TIME], &row[columns], spread.iter().copied());
        }
        row.extend(spread.get(STRAIN..STATE).unwrap_or_default().iter().chain(&model));
        row
    }
}

fn own_row(time: f64, means: &Means) -> Vec<f64> {
    let mut row = [&[time][..], &means.strain.0, &means.stress.0].concat();
    for phase in &means.phases {
        row.push(phase.fraction);
        row.extend(phase.stress.0.into_iter().chain([
            phase.stress.mises(),
            phase.peeq,
            phase.fluctuation,
        ]));
    }
    row
}
