//! What `phasemat card` writes arrives in the library as it was meant.

use std::fs;

use approx::assert_relative_eq;

use crate::common::{files, material};
use crate::job::{Job, STEEL, card, cube, phasemat, pull, squeeze, steel_stress, step};
use crate::models::{INCREMENTS, assert_same_end, case, squeezed};

const STRAIN: f64 = 0.1;

fn stress_of(card: &str) -> f64 {
    Job::run(&(cube(card) + &step(false, 4, &pull(STRAIN)))).final_stress()
}

/// `STEEL` as a table. The job ends between the last two rows, so it needs the last constants.
fn tabulated(rows: u32) -> String {
    let strains = (0..rows - 1).map(|row| 0.05 * f64::from(row) / f64::from(rows)).chain([1.0]);
    let points: Vec<_> = strains.map(|strain| [200.0 + 1000.0 * strain, strain]).collect();
    let table = format!("law = \"table\", points = {points:?}");
    STEEL.replace("law = \"linear\", yield = 200.0, slope = 1000.0", &table)
}

/// A multiple of 8 needs an extra line, and more than 21 the mended CalculiX. No model has only 8.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn any_number_of_constants_loads() {
    let tables = [2, 3, 4, 5, 6, 7, 200].map(tabulated);
    let counts = tables.each_ref().map(|table| material(table).props().len());
    assert!(counts.contains(&16) && counts.contains(&22) && counts.contains(&24), "{counts:?}");
    for table in tables {
        assert_relative_eq!(stress_of(&card(&table, false)), steel_stress(STRAIN), epsilon = 1e-3);
    }
}

/// CalculiX reads 20 characters, and would lose the exponents of these numbers written in full.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn long_numbers_keep_their_exponents() {
    for unit in [1.234_567_890_123_456_7e-9, 1.234_567_890_123_456_7e17] {
        let scaled = [200000.0, 200.0, 1000.0].iter().fold(STEEL.to_string(), |text, value| {
            text.replace(&format!("= {value:?}"), &format!("= {:e}", value * unit))
        });
        let stress = stress_of(&card(&scaled, false)) / unit;
        assert_relative_eq!(stress, steel_stress(STRAIN), epsilon = 1e-3);
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn any_name_that_card_accepts_loads() {
    for name in ["nphase_dp_780", "NPHASE-A", &format!("{:_<58}", "NPHASE_LONGEST")] {
        let card = phasemat("card", STEEL, &["--host", "calculix", "--name", name]);
        assert_relative_eq!(stress_of(&card), steel_stress(STRAIN), epsilon = 1e-3);
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_wrong_constant_ends_the_job_with_its_name() {
    let card = card(STEEL, false).replace(", 0.3", ", 0.7");
    let cause = Job::failure(&(cube(&card) + &step(false, 4, &pull(STRAIN))));
    assert!(cause.contains("phase.1.poisson") && cause.contains("0.7"), "{cause}");
}

/// A card for ABAQUS as CalculiX needs it: with the prefix, without the names of the state, and
/// with a line for the temperature after a full line of constants.
fn for_calculix(stored: &str) -> String {
    let (constants, state) = stored.split_once("*DEPVAR\n").unwrap();
    let mut card =
        constants.replace("NAME=", "NAME=@ABAQUS_PHASEMAT_UMAT@").replace(", UNSYMM", "");
    if constants.lines().last().unwrap().split(',').count() == 8 {
        card += "0.\n";
    }
    // CalculiX reads 20 characters of a number.
    let fit = |word: &str| match word.trim().parse::<f64>() {
        Ok(number) if word.trim().len() > 20 => format!("{number:.12e}"),
        _ => word.into(),
    };
    let lines =
        card.lines().map(|line| line.split(',').map(fit).collect::<Vec<_>>().join(",") + "\n");
    format!("{}*DEPVAR\n{}\n", lines.collect::<String>(), state.lines().next().unwrap())
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn released_cards_run_with_their_released_number_of_state_variables() {
    let cards = files("tests/stored", "inp");
    assert!(cards.len() >= 13);
    for path in cards {
        println!("{}", path.display());
        let [card, material] =
            ["inp", "toml"].map(|it| fs::read_to_string(path.with_extension(it)).unwrap());
        let deck = cube(&for_calculix(&card)) + &step(false, INCREMENTS, &squeeze(0.02));
        assert_same_end(&Job::run(&deck), &case(&material, &[squeezed(false, 0.02)]));
    }
}
