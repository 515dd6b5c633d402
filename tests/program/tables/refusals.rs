//! What is ambiguous or damaged is refused, with its cause and the flag that settles it.

use phasemat::formats::table::MAX_BYTES;

use super::{read, reader, refuses, specimen};

#[test]
fn each_refusal_names_its_remedy() {
    for (text, words) in [
        ("", "the file is empty"),
        ("Strain,Stress\n", "no rows of numbers"),
        ("Strain,Stress\n0.1,5\n0.1,5\n", "two different rows"),
        ("0,0\n0.1,5\n", "give numbers, from 1"),
        ("Strain,x\n0,0\n0.1,5\n", "name it with `stress` or `force`"),
        ("Strain,Load (N)\n0,0\n0.1,5\n", "`area`"),
        ("Strain,Load\n0,0\n0.1,5\n", "`stress-unit`"),
        ("Strain (mm),Stress\n0,0\n0.1,5\n", "`gauge-length`"),
        ("Elongation,Stress\n0,0\n0.1,5\n", "`strain-unit`"),
        ("Strain,Stress\n0,0\n15,500\n", "could be percent or travel"),
        ("Strain,Stress (tsi)\n0,0\n0.1,5\n", "\"tsi\" is not a unit"),
        ("Strain,Stress (MPa)\n%,kPa\n0,0\n0.1,5\n", "MPa or kPa"),
        ("Strain,Stress (MPa)\n0,0\n0.1,5 GPa\n", "is not in MPa"),
        ("Strain 1,Strain 2,Stress\n0,0,0\n0.1,0.2,5\n", "choose with `strain NAME`"),
        ("Strain (%);Stress\n0;0\n1;1.250\n", "`decimal point`"),
        ("Strain;Stress\n0;0\n0,1;12.5\n", "\"12.5\" on line 3 has a decimal point"),
        ("Strain (%),Stress\n0,0\n0,1,200,5\n", "commas may stand inside numbers"),
        ("Strain,Stress\nabout 0,0\n0.1,5\n0.2,6\n", "line 2, column 1"),
        ("Strain,Stress\n0,0\n\n0.1,5x\n0.2,6\n", "line 4, column 2 \"Stress\": \"5x\""),
        ("Strain,Stress\n0,0\n0.1,5\nStrain,Stress\n0,0\n0.1,6\n", "Each test needs its own file"),
        ("Time,Strain,Stress\n0,0,0\n2,0.1,5\n1,0.2,6\n", "line 4: the time"),
        ("Strain,Martensite\n0,2\n0.1,15\n", "add (%) to its heading"),
        ("Strain,Stress\n0,0\n0.1,1e300\n", "too large"),
    ] {
        refuses(text, &reader(""), words);
    }
    refuses(b"\xd0\xcf\x11\xe0\xa1\xb1", &specimen(), "save it as plain XLSX");
}

#[test]
fn the_flag_settles_a_mark_that_could_be_either() {
    for (decimal, stress) in [("point", 1.25), ("comma", 1250.0)] {
        let options = reader(&format!("decimal {decimal}"));
        let record = read("Strain (%);Stress\n0;0\n1;1.250\n", &options).unwrap().record;
        assert_eq!(record.stress.unwrap(), [0.0, stress]);
    }
}

#[test]
fn a_file_beyond_the_limits_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1000 * MAX_BYTES).unwrap();
    let error = specimen().read(file.path()).unwrap_err();
    assert!(error.to_string().contains("limit of 64 MiB"), "{error}");
    refuses("1,".repeat(20_000), &specimen(), "limit of 16384 columns");
    refuses(
        format!("1,1{}1\n", ",".repeat(16_000)).repeat(700),
        &specimen(),
        "limit of 10 million cells",
    );
}
