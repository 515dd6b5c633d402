//! A folder with a material and its tests, and the materials that the tests share.

use std::fs;
use std::process::Command;

use phasemat::formats::case::{Source, material_toml};
use phasemat::material::Value;
use tempfile::TempDir;

use crate::common::{self, History};

/// Plain von Mises plasticity, whose curves are known in closed form.
pub const STEEL: &str = r#"[material]
model = "nphase"
scheme = "matrix"
[[material.phase]]
fraction = 1.0
young = 200000.0
poisson = 0.3
hardening = { law = "linear", yield = 300.0, slope = 2000.0 }
"#;

/// The true stress of [`STEEL`] in tension.
pub fn steel_stress(strain: f64) -> f64 {
    (200_000.0 * strain).min((300.0 + 2000.0 * strain) / 1.01)
}

/// Norton creep: the strain rate is 1e-4 (stress / 200)^4.
pub const NORTON: &str = r#"[material]
model = "nphase"
scheme = "matrix"
[[material.phase]]
fraction = 1.0
young = 200000.0
poisson = 0.3
hardening = { law = "perfect", yield = 200.0 }
creep = { exponent = 4.0, rate = 1e-4 }
"#;

/// The material of a reference case.
pub fn reference(name: &str) -> String {
    material_toml(&common::read_case(&format!("tests/reference/{name}.toml")).material.to_keys())
}

fn keys(material: &str) -> Value {
    Source::parse("material", material).unwrap().keys().get("material").unwrap().clone()
}

/// A material file with other values.
pub fn with(material: &str, values: &[(&str, f64)]) -> String {
    let mut keys = keys(material);
    values.iter().for_each(|&(key, value)| *keys.at_mut(key).unwrap() = Value::Number(value));
    material_toml(&keys)
}

/// A number in a material file.
#[track_caller]
pub fn value(material: &str, key: &str) -> f64 {
    match keys(material).at_mut(key) {
        Some(Value::Number(number)) => *number,
        other => panic!("{key} is {other:?}"),
    }
}

/// A step that ends at one total, such as `e11 = 0.1`.
pub fn step(increments: usize, duration: f64, total: &str) -> String {
    format!("[[step]]\nincrements = {increments}\nduration = {duration:?}\n{total}\n")
}

/// A standard normal number, by the method of Box and Muller.
pub fn normal(random: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}

/// Columns of a run as CSV, each with normal noise of this share of its peak.
pub fn curve(material: &str, steps: &str, columns: &[(&str, f64)], seed: u64) -> String {
    let history = History::of(&common::case(&format!("{material}\n{steps}")));
    let mut random = fastrand::Rng::with_seed(seed);
    let sizes: Vec<_> = columns.iter().map(|&(name, share)| share * history.peak(name)).collect();
    let heading = columns.iter().map(|column| column.0).collect::<Vec<_>>().join(",");
    table(&heading, history["time"].len(), |row| {
        let noisy = |(column, size): (&(&str, f64), &f64)| {
            history[column.0][row] + size * normal(&mut random)
        };
        columns.iter().zip(&sizes).map(noisy).collect()
    })
}

/// CSV with these rows.
pub fn table(heading: &str, rows: usize, mut row: impl FnMut(usize) -> Vec<f64>) -> String {
    let line = |i| row(i).iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n";
    format!("{heading}\n{}", (0..rows).map(line).collect::<String>())
}

/// A folder with `start.toml`, and the tests `a.csv`, `b.csv` and so on.
pub struct Folder {
    pub path: TempDir,
    tests: Vec<String>,
}

impl Folder {
    pub fn new(start: &str, tests: &[&str]) -> Self {
        let path = TempDir::new().unwrap();
        fs::write(path.path().join("start.toml"), start).unwrap();
        let names: Vec<_> =
            ('a'..).take(tests.len()).map(|letter| format!("{letter}.csv")).collect();
        for (name, text) in names.iter().zip(tests) {
            fs::write(path.path().join(name), text).unwrap();
        }
        Self { path, tests: names }
    }

    fn command(&self, flags: &str) -> Command {
        let mut command = common::program();
        command.current_dir(&self.path).args(["fit", "start.toml"]).args(&self.tests);
        command.args(flags.split_whitespace());
        command
    }

    /// The fitted file and the report.
    #[track_caller]
    pub fn fit(&self, flags: &str) -> (String, String) {
        common::succeed(&mut self.command(flags))
    }

    /// Asserts that the command fails with a message that holds `words`.
    #[track_caller]
    pub fn refuses(&self, flags: &str, words: &str) {
        says(&common::fail(&mut self.command(flags)), words);
    }
}

/// A file of the folder `records`, whose numbers were computed from known constants.
pub fn record(name: &str) -> String {
    fs::read_to_string(common::project("tests/program/fit/records").join(name)).unwrap()
}

/// The folder of such a record and its starting material.
pub fn recorded(name: &str) -> Folder {
    Folder::new(&record(&format!("{name}.toml")), &[&record(&format!("{name}.csv"))])
}

#[track_caller]
pub fn is_quiet(report: &str) {
    assert!(!report.contains("warning"), "{report}");
}

/// Asserts that the constants of Voce's law in the first phase come back, without a warning.
#[track_caller]
pub fn assert_voce(fit: &(String, String), [strength, q, b]: [f64; 3]) {
    assert_near(fit, "phase.1.hardening.yield", strength, 0.02);
    assert_near(fit, "phase.1.hardening.q", q, 0.05);
    assert_near(fit, "phase.1.hardening.b", b, 0.1);
    is_quiet(&fit.1);
}

#[track_caller]
pub fn says(text: &str, words: &str) {
    assert!(text.contains(words), "no {words:?} in:\n{text}");
}

/// Asserts that a fitted constant is within a share of its true value.
#[track_caller]
pub fn assert_near((fitted, report): &(String, String), key: &str, truth: f64, share: f64) {
    let value = value(fitted, key);
    assert!((value / truth - 1.0).abs() < share, "{key} is {value}, not {truth}:\n{report}");
}

/// Each misfit of a report, in percent of the peak.
pub fn misfits(report: &str) -> Vec<f64> {
    let lines = report.lines().filter_map(|line| line.strip_suffix("% of the peak"));
    lines.map(|line| line.rsplit(' ').next().unwrap().parse().unwrap()).collect()
}
