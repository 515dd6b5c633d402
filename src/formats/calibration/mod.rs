//! The files of a calibration: its plan, and the fitted material, plot and summary that come of it.

mod figure;
mod plan;
mod rewrite;
mod settings;
mod summary;

pub use figure::svg;
pub use plan::{Plan, free};
pub use rewrite::with_values;
pub use settings::Settings;
pub use summary::Summary;
