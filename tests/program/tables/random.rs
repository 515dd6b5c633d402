//! Random files: no panic from any, and no misreading of a well-formed one.

use std::sync::LazyLock;

use phasemat::lab::calibration::prepare::{Choices, Specimen, Subject};
use phasemat::material::Material;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::workbook::{TEST, parts, rows, zipped};
use super::{read, reader, specimen};
use crate::common::read_case;

const HEADINGS: &[&str] = &[
    "Time",
    "Strain",
    "Stress",
    "Load (kN)",
    "Extension [mm]",
    "e11",
    "s11",
    "s22",
    "Martensite (%)",
    "True",
    "True strain",
    "Temp (K)",
    "s",
    "%",
    "MPa",
    "-",
    "1",
    "Area: 5 mm²",
    "(",
    "é/",
    "İ in",
    "#",
    "\"",
    "",
];
const NUMBERS: &[&str] = &[
    "0", "0", "1", "2", "0.1", "0.2", "0.3", "0.5", "-0.5", "1e-320", "1e29", "1e999", "0,5",
    "1.234", "−1", "5%", "0:00:01", "nan", "", "1 000", ".", "1e", "1é", "x",
];

/// An elastic-plastic material and a creeping one.
static MATERIALS: LazyLock<[Material; 2]> = LazyLock::new(|| {
    ["nphase-one-phase", "nphase-creep-relaxation"]
        .map(|name| read_case(&format!("tests/reference/{name}.toml")).material)
});

/// Prepares whatever is read, since odd numbers could upset that too.
fn survive(bytes: &[u8]) {
    let Ok(raw) = read(bytes, &specimen()) else { return };
    let record = &raw.record;
    assert!(record.strain.len() == raw.lines.len() && record.strain.len() > 1);
    let columns = record.time.iter().chain(&record.stress).chain([&record.strain]);
    assert!(columns.flatten().all(|value| value.is_finite()));
    for row in [record.necking(), record.fracture()].into_iter().flatten() {
        assert!(row < record.strain.len());
    }
    for material in &*MATERIALS {
        let subject = Subject { material, temperature: None, fits_modulus: false, refinement: 1 };
        let mut raw = raw.clone();
        // A doubted unit would end most records before the later stages.
        raw.assumed_units.clear();
        let _either = Specimen::new(raw, &Choices::default(), &subject);
    }
}

fn lines(
    cells: &'static [&'static str],
    most: usize,
) -> impl Strategy<Value = Vec<Vec<&'static str>>> {
    prop::collection::vec(prop::collection::vec(select(cells), 1..5), 0..most)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(2016),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes(mark in select(vec![&b""[..], b"\xff\xfe", b"PK\x03\x04"]), bytes in any::<Vec<u8>>()) {
        survive(&[mark, &bytes].concat());
    }

    #[test]
    fn any_mixture_of_headings_and_numbers(
        blocks in prop::collection::vec((lines(HEADINGS, 4), lines(NUMBERS, 8)), 1..3),
        delimiter in select(&[",", ";", "\t", " ", "  "]),
    ) {
        let lines = blocks.iter().flat_map(|(heading, numbers)| heading.iter().chain(numbers));
        survive(lines.map(|line| line.join(delimiter) + "\n").collect::<String>().as_bytes());
    }

    #[test]
    fn any_numbers_under_a_good_heading(
        rows in prop::collection::vec((select(&[0.0, 1e-300, 1.0, 1e20]), select(&NUMBERS[..10]), select(&NUMBERS[..11])), 2..60),
    ) {
        let mut time = 0.0;
        let line = |(step, strain, stress): &(f64, &str, &str)| {
            time += step;
            format!("{time:e},{strain},{stress}\n")
        };
        survive(format!("Time,Strain %,Stress\n{}", rows.iter().map(line).collect::<String>()).as_bytes());
    }

    #[test]
    fn a_workbook_with_damaged_xml_or_bytes(
        part in any::<Index>(),
        at in any::<Index>(),
        length in 0..12_usize,
        filler in select(&["", "<", "\"", "9999999999", " r=\"ZZZZZZZZ0\"", " r=\"A4294967295\"", " t=\"s\"", " s=\"99\"", "</row>", "&#0;"]),
        flip in any::<Option<(Index, u8)>>(),
    ) {
        let mut parts = parts(&[("A", rows(TEST))]);
        let text = &mut part.get_mut(&mut parts).1;
        let at = at.index(text.len());
        text.replace_range(at..text.len().min(at + length), filler);
        let mut bytes = zipped(&parts);
        if let Some((at, bits)) = flip {
            *at.get_mut(&mut bytes) ^= bits;
        }
        survive(&bytes);
    }

    #[test]
    fn a_well_formed_file_gives_its_numbers_exactly(
        stresses in prop::collection::vec(-2e4..2e4_f64, 2..20),
        digits in 0..5_usize,
        (delimiter, mark) in select(&[(",", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", "."), (" ", ",")]),
        title in select(&["", "Test 12, 2 of 3\n\n", "# stress; strain\n", "2026-01-05\n"]),
        end in select(&["\n", "\r\n", "\r", "\n\n"]),
    ) {
        let cells: Vec<_> = stresses.iter().map(|stress| format!("{stress:.digits$}")).collect();
        let line = |(row, cell): (usize, &String)| format!("{:.3}{delimiter}{cell}\n", 1e-3 * row as f64);
        let body = cells.iter().enumerate().map(line).collect::<String>().replace('.', mark);
        let text = format!("{title}Strain{delimiter}Stress\n{body}").replace('\n', end);
        let record = read(&text, &reader("")).unwrap().record;
        let wanted: Vec<f64> = cells.iter().map(|cell| cell.parse().unwrap()).collect();
        prop_assert_eq!(record.stress.unwrap(), wanted);
    }
}
