//! The rows of a cell: its means as in a run, those of each phase, and the model's answer.

use super::run::{STATE, STRAIN, STRESS, TEMPERATURE, TIME};
use crate::cell::{Deviation, Ensemble, Experiment, Moment};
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
    is_thermal: bool,
}

impl Sheet {
    /// For so many cells. A model that has ended early gets NaN from there on. The rows of a thermal
    /// case end with the temperature.
    pub fn new(
        experiment: &Experiment,
        cells: u64,
        model: Vec<Response>,
        is_thermal: bool,
    ) -> Self {
        let tensors = |prefix: &str| {
            ["e", "s"].map(|name| Sym::SUFFIXES.map(|it| format!("{prefix}{name}{it}"))).concat()
        };
        let mut columns = [vec!["time".into()], tensors("")].concat();
        for phase in 1..=experiment.composite.constituents.len() {
            let stress = Sym::SUFFIXES.map(|it| format!("S{it}"));
            let names = ["FRACTION"].into_iter().chain(stress.iter().map(String::as_str));
            columns.extend(
                names.chain(["MISES", "PEEQ", "S_FLUCT"]).map(|it| format!("{it}_{phase}")),
            );
        }
        columns.extend(experiment.is_adiabatic().then(|| "HEATING".into()));
        let ensemble = (cells > 1).then(Ensemble::default);
        columns.extend(ensemble.iter().flat_map(|_| tensors("spread_")).chain(tensors(MODEL)));
        columns.extend(is_thermal.then(|| TEMPERATURE.into()));
        Self {
            is_thermal,
            columns,
            errors: Default::default(),
            spreads: Default::default(),
            model,
            ensemble,
        }
    }

    /// Takes a row of a cell that is not the last one.
    pub fn gather(&mut self, index: usize, moment: &Moment) {
        self.ensemble.as_mut().map(|ensemble| ensemble.add(index, &own_row(moment)));
    }

    /// Takes a row of the last cell, and returns the values of all columns.
    pub fn complete(&mut self, index: usize, moment: &Moment) -> Vec<f64> {
        let (mut row, spread) = match &mut self.ensemble {
            Some(ensemble) => ensemble.add(index, &own_row(moment)),
            None => (own_row(moment), Vec::new()),
        };
        let model = self.model.get(index).copied().unwrap_or([f64::NAN; STATE - STRAIN]);
        for (tensor, columns) in [STRAIN..STRESS, STRESS..STATE].into_iter().enumerate() {
            // A prescribed stress differs only by what the iteration has left.
            let is_found = |column: usize| column < STRESS || !moment.prescribed[column - STRESS];
            let found = |difference: &dyn Fn(usize) -> f64| {
                columns
                    .clone()
                    .map(|it| if is_found(it) { difference(it) } else { 0.0 })
                    .collect::<Vec<_>>()
            };
            let (time, own) = (row[TIME], &row[columns.clone()]);
            self.errors[tensor].add(time, own, &found(&|it| model[it - STRAIN] - row[it]));
            self.spreads[tensor].add(time, own, &found(&|it| *spread.get(it).unwrap_or(&0.0)));
        }
        row.extend(spread.get(STRAIN..STATE).unwrap_or_default().iter().chain(&model));
        row.extend(self.is_thermal.then_some(moment.temperature));
        row
    }
}

fn own_row(moment: &Moment) -> Vec<f64> {
    let Moment { time, ref means, heating, .. } = *moment;
    let mut row = [&[time][..], &means.strain.0, &means.stress.0].concat();
    for phase in &means.phases {
        row.push(phase.fraction);
        row.extend(phase.stress.0.into_iter().chain([
            phase.stress.mises(),
            phase.peeq,
            phase.fluctuation,
        ]));
    }
    row.extend(heating);
    row
}
