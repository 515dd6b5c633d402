//! What a job would warn of along the same path.

use crate::declare::Short;
use crate::lab::Driver;

#[derive(Default)]
pub struct Caveats {
    /// The first state that is not physical, with its time.
    unphysical: Option<(f64, &'static str)>,
    uncertainty: Option<f64>,
}

impl Caveats {
    pub fn add(&mut self, time: f64, driver: &Driver) {
        let point = &driver.point;
        let warning = || point.material.model.state_warning(point.stress, &point.state);
        self.unphysical = self.unphysical.or_else(|| Some((time, warning()?)));
        self.uncertainty = driver.uncertainty();
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let of_state =
            self.unphysical.map(|(time, why)| format!("from the time {} on, {why}", Short(time)));
        let of_increments = self.uncertainty.map(|error| {
            let percent = 100.0 * error;
            format!(
                "the viscous flow of an increment may be {percent:.0}% off; use shorter increments"
            )
        });
        of_state.into_iter().chain(of_increments)
    }
}
