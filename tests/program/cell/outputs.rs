//! The columns, the messages and the files.

use std::fs;

use approx::assert_relative_eq;
use base64::prelude::{BASE64_STANDARD, Engine};

use super::support::{PULL, Trial, ceramic, nphase, number_after, perfect};
use crate::common::{History, distance, program, succeed};

fn spheres(cell: &str) -> Trial {
    Trial::new(&ceramic(0.25, "'sphere'"), PULL, &format!("particles = 4\n{cell}"))
}

#[test]
fn the_models_columns_are_those_of_run_and_its_error_is_told() {
    let trial = spheres("resolution = 99");
    let plot = trial.file("both.svg");
    let (cell, messages) = trial.run(&["--resolution", "12", "--plot", plot.to_str().unwrap()]);
    let run = History::from_csv(&succeed(program().arg("run").arg(trial.file("case.toml"))).0);
    assert_eq!(cell.names[..13], run.names[..13]);
    assert_eq!(cell.names[13..15], ["FRACTION_1", "S11_1"]);
    assert_eq!(cell.names[29..34], ["S23_2", "MISES_2", "PEEQ_2", "S_FLUCT_2", "model_e11"]);
    assert_eq!(cell.columns[33..], run.columns[1..13]);
    assert_eq!(cell["time"], run["time"]);
    let error = 100.0 * distance(&cell["s11"], &run["s11"]) / cell.peak("s11");
    assert_relative_eq!(number_after(&messages, "error in stress: "), error, epsilon = 0.006);
    assert!(number_after(&messages, "error in strain: ") > 0.0);
    assert!(number_after(&messages, "packing of family 1: ") > 0.0);
    assert!(messages.contains("S_FLUCT_2 too high") && !messages.contains("S_FLUCT_1"));
    let plot = fs::read_to_string(plot).unwrap();
    assert!(plot.contains("cell s11") && plot.contains("model s11"));
}

#[test]
fn no_digit_depends_on_the_threads() {
    let trial = spheres("resolution = 18");
    let [one, two, five] =
        ["1", "2", "5"].map(|threads| succeed(trial.command().env("RAYON_NUM_THREADS", threads)));
    assert!(one == two && one == five);
}

#[test]
fn several_seeds_give_the_mean_and_the_deviation_of_each_alone() {
    let alone = [7, 8, 9]
        .map(|seed| spheres(&format!("resolution = 10\nseed = {seed}")).run(&[]).0.last("s11"));
    let mean = alone.iter().sum::<f64>() / 3.0;
    let deviation = (alone.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / 2.0).sqrt();
    let (cell, messages) = spheres("resolution = 10\nseed = 7").run(&["--seeds", "3"]);
    assert_relative_eq!(cell.last("s11"), mean, max_relative = 1e-12);
    assert_relative_eq!(cell.last("spread_s11"), deviation, max_relative = 1e-9);
    assert_relative_eq!(
        number_after(&messages, "3 seeds in stress: "),
        100.0 * deviation / mean,
        epsilon = 0.006
    );
}

/// The words of an array in a VTK file.
fn array(file: &str, name: &str) -> Vec<[u8; 4]> {
    let text = file.split_once(&format!("Name=\"{name}\"")).unwrap().1.split(['>', '<']).nth(1);
    BASE64_STANDARD.decode(text.unwrap()).unwrap()[8..].as_chunks().0.to_vec()
}

#[test]
fn the_fields_show_each_layer_in_its_place() {
    let material =
        nphase("matrix", &[(0.25, 2e5, 0.3, &perfect(100.0)), (0.75, 2e5, 0.3, &perfect(400.0))]);
    let trial = Trial::new(
        &material,
        "[[step]]\nincrements = 2\ne13 = 0.01\n",
        "layers = 'x'\nresolution = 12",
    );
    let folder = trial.file("fields");
    fs::create_dir(&folder).unwrap();
    (0..5).for_each(|frame| fs::write(folder.join(format!("case-000{frame}.vti")), "").unwrap());
    let cell = trial.run(&["--fields", folder.to_str().unwrap()]).0;
    let read = |name| fs::read_to_string(folder.join(name)).unwrap();
    assert!(read("case.pvd").contains(r#"timestep="1.0" file="case-0002.vti""#));
    assert_eq!(folder.read_dir().unwrap().count(), 4);
    let frame = read("case-0002.vti");
    let [phases, peeq, plastic, stress] =
        ["PHASE", "PEEQ", "PE", "S"].map(|name| array(&frame, name));
    assert_eq!(phases.len(), 12 * 12 * 12);
    for (index, phase) in phases.into_iter().map(i32::from_le_bytes).enumerate() {
        let real = |word| f64::from(f32::from_le_bytes(word));
        let expected = cell.last(&format!("PEEQ_{phase}"));
        assert_eq!(phase, if index % 12 < 3 { 1 } else { 2 });
        assert_relative_eq!(real(peeq[index]), expected, max_relative = 1e-4);
        assert_relative_eq!(
            real(plastic[6 * index + 5]),
            0.75_f64.sqrt() * expected,
            max_relative = 1e-4
        );
        assert_relative_eq!(real(stress[6 * index + 5]), cell.last("s13"), max_relative = 3e-3);
    }
}

/// The solver has its own order of the axes, and the load a third.
#[test]
fn the_fields_of_a_turned_box_are_in_the_cells_axes() {
    let material =
        nphase("matrix", &[(0.25, 2e5, 0.3, &perfect(100.0)), (0.75, 2e5, 0.3, &perfect(400.0))]);
    let cell = "layers = 'y'\nresolution = 4\nbox = [1, 3, 2]\nturn = [[0, 1, 0], [0, 0, 1]]";
    let trial = Trial::new(&material, "[[step]]\nincrements = 1\ne12 = 0.01\n", cell);
    let cell = trial.run(&["--fields", trial.file("").to_str().unwrap()]).0;
    let frame = fs::read_to_string(trial.file("case-0001.vti")).unwrap();
    assert!(
        frame.contains(r#"WholeExtent="0 4 0 12 0 8" Origin="0 0 0" Spacing="0.25 0.25 0.25""#)
    );
    let [phases, peeq, stress] = ["PHASE", "PEEQ", "S"].map(|name| array(&frame, name));
    assert_eq!(phases.len(), 4 * 12 * 8);
    for (index, phase) in phases.into_iter().map(i32::from_le_bytes).enumerate() {
        assert_eq!(phase, if index / 4 % 12 < 3 { 1 } else { 2 });
        assert_eq!(f32::from_le_bytes(peeq[index]) > 0.0, phase == 1);
        let yz = f64::from(f32::from_le_bytes(stress[6 * index + 4]));
        assert_relative_eq!(yz, cell.last("s12"), max_relative = 3e-3);
    }
}

#[test]
fn check_compares_the_cell_with_the_file_beside_the_case() {
    let material = nphase("matrix", &[(1.0, 2e5, 0.3, &perfect(100.0))]);
    let trial = Trial::new(
        &material,
        PULL,
        "resolution = 4\n[check]\ntolerance = 0.01\ncolumns = ['S11_1']",
    );
    fs::write(trial.file("case.csv"), "time,S11_1\n1,100\n").unwrap();
    assert!(trial.run(&["--check"]).1.contains("largest error against"));
    fs::write(trial.file("case.csv"), "time,S11_1\n1,102\n").unwrap();
    trial.assert_refused(&["--check"], "allowed 0.01");
}

#[test]
fn fit_reads_the_cells_curve_and_not_the_models() {
    let phases = [(0.5, 2e5, 0.3, &*perfect(100.0)), (0.5, 2e5, 0.3, &*perfect(900.0))];
    let steps = "[[step]]\nincrements = 40\ne11 = 0.02\n";
    let trial = Trial::new(&nphase("matrix", &phases), steps, "layers = 'y'\nresolution = 4");
    succeed(trial.command().arg("-o").arg(trial.file("cell.csv")));
    let mut fit = program();
    fit.arg("fit").args(["case.toml", "cell.csv"].map(|it| trial.file(it)));
    // The layers carry the mean of their yield stresses, and the model far less.
    let report = succeed(&mut fit).1;
    assert!(report.contains("peak stress 500 ") && report.contains("PEEQ_2: column"), "{report}");
}

#[test]
fn fit_does_not_take_the_strain_for_a_state_variable_of_that_name() {
    let secant = ceramic(0.3, "'sphere'").replace("variational", "secant");
    let trial = Trial::new(&secant, PULL, "particles = 1\nresolution = 8");
    for command in ["cell", "run"] {
        let [case, record] = ["case.toml", "record.csv"].map(|it| trial.file(it));
        succeed(program().arg(command).arg(&case).arg("-o").arg(&record));
        let report = succeed(program().arg("fit").args([case, record])).1;
        assert!(
            report.contains("strain: column 2") && report.contains("stress: column 8"),
            "{report}"
        );
    }
}

#[test]
fn a_model_that_fails_leaves_the_cells_rows() {
    let phases = [(0.5, 2e5, 0.3, &*perfect(100.0)), (0.5, 2e5, 0.3, &*perfect(900.0))];
    let steps = "[[step]]\nincrements = 4\ns11 = 400\n";
    let (cell, messages) =
        Trial::new(&nphase("matrix", &phases), steps, "layers = 'y'\nresolution = 4").run(&[]);
    assert!(messages.contains("warning: the model fails"), "{messages}");
    assert!(
        cell["model_s11"][1] > 99.0 && cell.last("model_s11").is_nan() && cell.last("s11") > 399.0
    );
}
