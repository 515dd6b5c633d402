//! Cells that are heated and cooled, against closed forms.

use approx::assert_relative_eq;

use super::support::{PULL, Trial, ceramic, nphase, number_after, perfect, solve};
use crate::common::History;

const COOLING: &str = "[[step]]\nincrements = 8\ntemperature = 420\nend_temperature = 20\n";

/// A constant that goes linearly from one value at 0 degrees to another at 400.
fn varying(cold: f64, hot: f64) -> String {
    format!("{{ temperature = [0, 400], value = [{cold}, {hot}] }}")
}

/// Ceramic that expands by 4e-6, in aluminium of this law that expands by 23e-6.
fn expanding(shape: &str, law: &str) -> String {
    let ludwik = "{ law = 'ludwik', yield = 75, k = 416, n = 0.3895 }";
    ceramic(0.3, shape).replace(ludwik, &format!("{law}\nexpansion = 23e-6")) + "expansion = 4e-6\n"
}

fn sum(cell: &History, columns: [&str; 3]) -> f64 {
    columns.iter().map(|column| cell.last(column)).sum()
}

/// Levin, Mechanics of Solids 2 (1967). In the volume it holds for any geometry.
#[test]
fn an_elastic_cell_expands_as_levin_says() {
    let fibres = expanding("'spheroid'\naspect = 2\norientation = 'random'", &perfect(1e9));
    let cell = "particles = 8\nresolution = 16";
    let pressed = solve(&fibres, "[[step]]\nincrements = 1\ns11 = 1\ns22 = 1\ns33 = 1\n", cell);
    let [compliance, metal, ceramic] =
        [sum(&pressed, ["e11", "e22", "e33"]), 1.2 / 75e3, 1.8 / 4e5];
    let levin = 23e-6 - 19e-6 * (compliance - metal) / (ceramic - metal);
    let (cooled, messages) = Trial::new(&fibres, COOLING, cell).run(&[]);
    assert_relative_eq!(sum(&cooled, ["e11", "e22", "e33"]), -1200.0 * levin, max_relative = 1e-3);
    assert_eq!(number_after(&messages, "error in stress: "), 0.0);
    assert_eq!(cooled.names.last().unwrap(), "temperature");
    assert_eq!(cooled["temperature"][..3], [420.0, 370.0, 320.0]);
}

/// The voxels beside slender and soft particles are corrected, and their thermal strains with them.
#[test]
fn corrected_voxels_keep_levins_relation() {
    for (young, poisson) in [(4e5, 0.2), (4e5, -0.5), (3e3, 0.3), (2e4, 0.49)] {
        let material = expanding("'sphere'", &perfect(1e9)).replace(
            "young = 400000\npoisson = 0.2",
            &format!("young = {young}\npoisson = {poisson}"),
        );
        let fibre = "resolution = 16\nbox = [2, 1, 1]\nspheroids = [[0, 0, 0, 0.2, 2, 6, 3, 1, 0]]";
        let pressed =
            solve(&material, "[[step]]\nincrements = 1\ns11 = 1\ns22 = 1\ns33 = 1\n", fibre);
        let (metal, own) = (1.2 / 75e3, 3.0 * (1.0 - 2.0 * poisson) / young);
        let levin = 23e-6 - 19e-6 * (sum(&pressed, ["e11", "e22", "e33"]) - metal) / (own - metal);
        let cooled = sum(&solve(&material, COOLING, fibre), ["e11", "e22", "e33"]);
        assert_relative_eq!(cooled, -1200.0 * levin, max_relative = 1e-3);
    }
}

/// Hill, The Mathematical Theory of Plasticity (1950), chapter 5: a shell that flows out to a
/// radius c around a sphere of radius a, with `volumes` = (c/a)³. The cell's corners are too far from that to matter.
#[test]
fn cooling_presses_a_lone_particle_as_in_a_composite_sphere() {
    let (fraction, misfit) = (0.03, 100.0 * 19e-6);
    let pressure_at = |volumes: f64| 50.0 * (volumes.ln() + 1.0 - fraction * volumes);
    let volumes = (0..50).fold(1.0, |volumes, _| {
        (misfit + pressure_at(volumes) * (0.4 / 75e3 - 0.6 / 4e5)) / (0.7 * 75.0 / 75e3)
    });
    let material =
        expanding("'sphere'", &perfect(75.0)).replace("fraction = 0.3", "fraction = 0.03");
    let cell = solve(&material, &COOLING.replace("420", "120"), "particles = 1");
    let pressure = -sum(&cell, ["S11_2", "S22_2", "S33_2"]) / 3.0;
    println!("the cell has {pressure}, and the shell {}", pressure_at(volumes));
    assert_relative_eq!(pressure, pressure_at(volumes), max_relative = 0.02);
}

#[test]
fn the_stress_follows_the_moduli_along_a_ramp_and_over_a_jump() {
    let material =
        nphase("matrix", &[(0.7, 1.0, 0.3, &perfect(1e9)), (0.3, 3.0, 0.2, &perfect(1e9))])
            .replace("young = 1\n", &format!("young = {}\n", varying(1e5, 5e4)))
            .replace("young = 3\n", &format!("young = {}\n", varying(3e5, 1.5e5)));
    let held = "[[step]]\ne11 = 0.01\nincrements";
    let steps = format!(
        "{held} = 1\ntemperature = 0\n{held} = 4\nend_temperature = 400\n{held} = 1\ntemperature = 200\n"
    );
    let cell = solve(&material, &steps, "particles = 2\nresolution = 8");
    for (row, share) in [(3, 0.75), (5, 0.5), (6, 0.75)] {
        assert_relative_eq!(cell["s11"][row], share * cell["s11"][1], max_relative = 1e-3);
    }
}

#[test]
fn a_table_is_read_between_its_temperatures() {
    let law = "{ law = 'table', points = [[200, 0, 0], [400, 0.02, 0], [100, 0, 400]] }";
    let steps = "[[step]]\nincrements = 2\ntemperature = 100\ne11 = 0.01\n";
    let cell = solve(&nphase("matrix", &[(1.0, 2e5, 0.3, law)]), steps, "resolution = 4");
    assert_relative_eq!(
        cell.last("s11"),
        175.0 + 7500.0 * cell.last("PEEQ_1"),
        max_relative = 2e-3
    );
}

#[test]
fn a_time_shift_gives_the_curve_of_the_reference_in_a_shorter_time() {
    let creeping = format!("{}\ncreep = {{ exponent = 3, rate = 0.01 }}", perfect(100.0));
    let plain = nphase("matrix", &[(0.7, 2e5, 0.3, &creeping), (0.3, 2e5, 0.3, &perfect(300.0))]);
    let shifted = plain
        .replace("scheme", "time_shift = { law = 'wlf', reference = 0, c1 = 4, c2 = 50 }\nscheme");
    let cell = "particles = 2\nresolution = 8";
    let warm = solve(&shifted, &format!("{PULL}temperature = 50\nduration = 0.01\n"), cell);
    assert_relative_eq!(
        warm.last("s11"),
        solve(&plain, PULL, cell).last("s11"),
        max_relative = 1e-6
    );
}

/// With Y = Y0 (1 - T/800), the rise obeys dT = β Y dp/capacity. Each increment is implicit.
#[test]
fn an_adiabatic_cell_softens_by_its_own_heat() {
    let law = format!("{{ law = 'perfect', yield = {} }}", varying(800.0, 400.0));
    let material = nphase("matrix", &[(0.7, 2e5, 0.3, &law), (0.3, 2e5, 0.3, &law)])
        .replace("scheme", "heat = { fraction = 0.9, capacity = 3.6 }\nscheme");
    let steps = "[[step]]\nincrements = 3\ntemperature = 0\ne11 = 0.6\n";
    let cell = solve(&material, steps, "particles = 2\nresolution = 8");
    for row in 1..4 {
        let change = |column: &str| cell[column][row] - cell[column][row - 1];
        let stress = cell["s11"][row];
        assert_relative_eq!(stress, 800.0 - cell["HEATING"][row], epsilon = 1.5);
        let flow =
            cell.last("FRACTION_1") * change("PEEQ_1") + cell.last("FRACTION_2") * change("PEEQ_2");
        assert_relative_eq!(change("HEATING"), 0.25 * stress * flow, max_relative = 2e-3);
    }
}

#[test]
fn a_law_that_softens_only_when_hot_is_refused_there() {
    let law = format!("{{ law = 'voce', yield = 100, q = {}, b = 10 }}", varying(50.0, -50.0));
    let steps = "[[step]]\nincrements = 4\ntemperature = 0\nend_temperature = 400\n";
    let trial = Trial::new(&nphase("matrix", &[(1.0, 2e5, 0.3, &law)]), steps, "resolution = 4");
    trial.assert_refused(&[], "material.phase.1.hardening: softens");
}
