//! The reader of test files.

mod machines;
mod random;
mod refusals;
mod released;
mod text;
mod workbook;

use phasemat::formats::calibration::TestSettings;
use phasemat::formats::table::Reader;
use phasemat::lab::calibration::prepare::RawRecord;

/// The test that every sample spells in its own way: s, a fraction, MPa.
const TIME: [f64; 3] = [0.0, 1.5, 30.0];
const STRAIN: [f64; 3] = [0.0, 0.001, 0.025];
const STRESS: [f64; 3] = [0.0, 200.5, 1250.0];

/// A reader with settings as a plan has them, each a name and a value: "area 10; time none".
fn reader(text: &str) -> Reader {
    let mut settings = TestSettings::default();
    for (name, value) in text.split("; ").filter_map(|it| it.split_once(' ')) {
        settings.set(name, value).unwrap();
    }
    settings.reader.state_names = ["F_MARTENSITE", "PEEQ"].map(String::from).into();
    settings.reader
}

/// An area of 10 mm² and a gauge length of 50 mm.
fn specimen() -> Reader {
    reader("area 10; gauge-length 50")
}

fn read(bytes: impl AsRef<[u8]>, reader: &Reader) -> Result<RawRecord, String> {
    reader.parse(bytes.as_ref()).map_err(|error| format!("{error:#}"))
}

/// Asserts that the bytes hold the test, and returns the reading.
#[track_caller]
fn holds_the_test(bytes: impl AsRef<[u8]>, reader: &Reader) -> RawRecord {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let reading = read(bytes, reader).unwrap_or_else(|error| panic!("{error}\nin:\n{shown}"));
    let record = &reading.record;
    let columns = [(&record.strain, STRAIN), (record.stress.as_ref().unwrap(), STRESS)];
    for (found, wanted) in columns.into_iter().chain(record.time.as_ref().map(|it| (it, TIME))) {
        let same = found.iter().zip(wanted).all(|(a, b)| (a - b).abs() <= 1e-9 * b);
        assert!(
            same && found.len() == 3,
            "{found:?} is not {wanted:?} in:\n{shown}\n{:#?}",
            reading.remarks
        );
    }
    reading
}

#[track_caller]
fn refuses(bytes: impl AsRef<[u8]>, reader: &Reader, words: &str) {
    match read(bytes, reader) {
        Ok(reading) => panic!("expected {words:?}, but read {reading:#?}"),
        Err(error) => assert!(error.contains(words), "no {words:?} in {error:?}"),
    }
}

#[track_caller]
fn notes(reading: &RawRecord, words: &str) {
    assert!(has_note(reading, words), "no {words:?} in {:#?}", reading.remarks);
}

fn has_note(reading: &RawRecord, words: &str) -> bool {
    reading.remarks.iter().any(|it| it.to_string().contains(words))
}
