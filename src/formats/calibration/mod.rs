//! The files of a calibration: its plan, and the fitted material, plot and summary that come of it.

mod compat;
mod figure;
mod plan;
mod rewrite;
mod settings;
mod summary;

#[allow(deprecated)]
pub use compat::{Plan, Settings};
pub use figure::svg;
pub use plan::{FitPlan, free};
pub use rewrite::with_values;
pub use settings::TestSettings;
pub use summary::Summary;
