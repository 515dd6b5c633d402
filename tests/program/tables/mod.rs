//! The reader of test files.

mod machines;
mod random;
mod refusals;
mod text;
mod workbook;

use phasemat::cli::table::{Options, Reading, parse};

/// The test that every sample spells in its own way: s, a fraction, MPa.
const TIME: [f64; 3] = [0.0, 1.5, 30.0];
const STRAIN: [f64; 3] = [0.0, 0.001, 0.025];
const STRESS: [f64; 3] = [0.0, 200.5, 1250.0];

/// An area of 10 mm² and a gauge length of 50 mm.
fn specimen() -> Options {
    Options { area: Some(10.0), gauge_length: Some(50.0), ..Options::default() }
}

fn read(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Reading, String> {
    let states = ["F_MARTENSITE", "PEEQ"].map(String::from);
    parse(bytes.as_ref(), options, &states).map_err(|error| format!("{error:#}"))
}

/// Asserts that the bytes hold the test, and returns the reading.
#[track_caller]
fn holds_the_test(bytes: impl AsRef<[u8]>, options: &Options) -> Reading {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let reading = read(bytes, options).unwrap_or_else(|error| panic!("{error}\nin:\n{shown}"));
    let record = &reading.record;
    let columns = [(&record.strain, STRAIN), (record.stress.as_ref().unwrap(), STRESS)];
    for (found, wanted) in columns.into_iter().chain(record.time.as_ref().map(|it| (it, TIME))) {
        let same = found.iter().zip(wanted).all(|(a, b)| (a - b).abs() <= 1e-9 * b);
        assert!(
            same && found.len() == 3,
            "{found:?} is not {wanted:?} in:\n{shown}\n{:#?}",
            reading.notes
        );
    }
    reading
}

#[track_caller]
fn refuses(bytes: impl AsRef<[u8]>, options: &Options, words: &str) {
    match read(bytes, options) {
        Ok(reading) => panic!("expected {words:?}, but read {reading:#?}"),
        Err(error) => assert!(error.contains(words), "no {words:?} in {error:?}"),
    }
}

#[track_caller]
fn notes(reading: &Reading, words: &str) {
    assert!(
        reading.notes.iter().any(|it| it.contains(words)),
        "no {words:?} in {:#?}",
        reading.notes
    );
}
