//! Cells that have closed forms. The solver leaves a thousandth of the stress out of balance.

use approx::assert_relative_eq;

use super::support::{ELASTIC, PULL, nphase, perfect, solve};
use crate::common::distance;

const BALANCE: f64 = 2e-3;
const UNSTRAINED: &str = "e22 = 0\ne33 = 0\ne13 = 0\ne23 = 0\n";

type FlowStress = fn(f64) -> f64;

const LAWS: [(&str, FlowStress); 7] = [
    ("{ law = 'perfect', yield = 200 }", |_| 200.0),
    ("{ law = 'linear', yield = 200, slope = 3000 }", |p| 200.0 + 3000.0 * p),
    ("{ law = 'ludwik', yield = 200, k = 500, n = 0.05 }", |p| 200.0 + 500.0 * p.powf(0.05)),
    ("{ law = 'ludwik', yield = 200, k = 5e8, n = 3 }", |p| 200.0 + 5e8 * p.powi(3)),
    ("{ law = 'swift', yield = 200, e0 = 0.002, n = 0.2 }", |p| {
        200.0 * (1.0 + p / 0.002).powf(0.2)
    }),
    ("{ law = 'voce', yield = 200, q = 90, b = 300 }", |p| 290.0 - 90.0 * (-300.0 * p).exp()),
    ("{ law = 'table', points = [[200, 0], [260, 0.003]] }", |p| 200.0 + 2e4 * p.min(0.003)),
];

#[test]
fn a_uniform_cell_follows_each_law_on_any_grid() {
    for (n, (law, flow_stress)) in (4..).zip(LAWS) {
        let cell =
            solve(&nphase("matrix", &[(1.0, 2e5, 0.3, law)]), PULL, &format!("resolution = {n}"));
        let (stress, peeq) = (cell.last("s11"), cell.last("PEEQ_1"));
        assert_relative_eq!(stress, flow_stress(peeq), max_relative = BALANCE);
        assert_relative_eq!(peeq, 0.01 - stress / 2e5, max_relative = BALANCE);
        assert_relative_eq!(
            cell.last("e22"),
            -0.3 * stress / 2e5 - 0.5 * peeq,
            max_relative = BALANCE
        );
        assert!(cell.peak("S_FLUCT_1") < 1e-3, "{law}");
    }
}

/// Under given strains nothing is left to iterate, so this shows the accuracy of the returns.
#[test]
fn cut_voxels_of_like_phases_are_as_whole_ones() {
    let shear = format!("[[step]]\nincrements = 3\ne11 = 0\ne12 = 0.01\n{UNSTRAINED}");
    for (law, flow_stress) in LAWS {
        // A particle that is weaker by a hair has the strain of its matrix, and else its stress.
        let weaker = law.replace("= 200", "= 199.99999").replace("[200", "[199.99999");
        for (particle, cell) in
            [(law, "particles = 3"), (&weaker, "particles = 3"), (law, "grains = 9")]
        {
            let material = nphase("matrix", &[(0.7, 26e4, 0.3, law), (0.3, 26e4, 0.3, particle)]);
            let cell = solve(&material, &shear, &format!("resolution = 8\n{cell}"));
            let mises = 3_f64.sqrt() * cell.last("s12");
            assert_relative_eq!(
                mises,
                flow_stress(0.02 / 3_f64.sqrt() - mises / 3e5),
                max_relative = 1e-4
            );
            assert_relative_eq!(cell.last("MISES_2"), mises, max_relative = 1e-4);
        }
    }
}

#[test]
fn kinematic_hardening_closes_its_loop_in_every_cycle() {
    let material = "[material]\nmodel = 'div'\nparticle = { fraction = 0, young = 1, poisson = 0.3 }\n\
        [material.matrix]\nyoung = 2e5\npoisson = 0.3\nkinematic_modulus = 2000\n\
        hardening = { law = 'perfect', yield = 200 }\n";
    let cycles = "[[step]]\ncycles = 3\n[[step.step]]\nincrements = 5\ns11 = 260\n\
        [[step.step]]\nincrements = 5\ns11 = -230\n";
    let cell = solve(material, cycles, "resolution = 4");
    for (row, stress) in [(5, 260_f64), (10, -230.0), (25, 260.0), (30, -230.0)] {
        let strain = stress / 2e5 + (stress - 200_f64.copysign(stress)) / 3000.0;
        assert_relative_eq!(cell["e11"][row], strain, epsilon = BALANCE * 260.0 / 3000.0);
    }
}

#[test]
fn elastic_layers_are_springs_in_series_or_side_by_side() {
    let material = nphase("matrix", &[(0.4, 2.6e4, 0.3, ELASTIC), (0.6, 2.4e5, 0.2, ELASTIC)]);
    let (in_series, side_by_side) = (1.0 / (0.4 / 1e4 + 0.6 / 1e5), 0.4 * 1e4 + 0.6 * 1e5);
    let shears = "[[step]]\nincrements = 1\ne12 = 0.005\ne13 = 0.005\ne23 = 0.005\n";
    for (normal, within, n) in
        [("x", "s23", 5), ("y", "s13", 10), ("z", "s12", 15), ("z", "s12", 20)]
    {
        let cell = solve(&material, shears, &format!("layers = '{normal}'\nresolution = {n}"));
        for column in ["s12", "s13", "s23"] {
            let modulus = if column == within { side_by_side } else { in_series };
            assert_relative_eq!(cell.last(column), 0.01 * modulus, max_relative = 1e-4);
        }
    }
}

#[test]
fn plastic_layers_slide_in_the_weakest_and_stretch_together() {
    let material =
        nphase("matrix", &[(0.25, 7e4, 0.3, &perfect(100.0)), (0.75, 2e5, 0.25, &perfect(400.0))]);
    let across =
        solve(&material, "[[step]]\nincrements = 4\ne12 = 0.02\n", "layers = 'y'\nresolution = 8");
    assert_relative_eq!(across.last("s12"), 100.0 / 3_f64.sqrt(), max_relative = BALANCE);
    assert_eq!(across.last("PEEQ_2"), 0.0);
    let along =
        solve(&material, "[[step]]\nincrements = 8\ne11 = 0.05\n", "layers = 'z'\nresolution = 8");
    assert_relative_eq!(along.last("s11"), 0.25 * 100.0 + 0.75 * 400.0, max_relative = BALANCE);
}

#[test]
fn layers_creep_in_series_and_only_while_time_passes() {
    let creeping = |exponent, rate| {
        format!("{}\ncreep = {{ exponent = {exponent}, rate = {rate} }}", perfect(100.0))
    };
    let material = nphase(
        "matrix",
        &[(0.5, 2.6e5, 0.3, &creeping(1, 1e-5)), (0.5, 2.6e5, 0.3, &creeping(5, 1e-4))],
    );
    let steps = "[[step]]\nincrements = 1\nduration = 0\ns12 = 50\n\
        [[step]]\nincrements = 12\nduration = 1000\nspacing = 'log'\ns12 = 50\n";
    let cell = solve(&material, steps, "layers = 'x'\nresolution = 4");
    let load = 3_f64.sqrt() * 0.5;
    let rate = 0.5 * (1e-5 * load + 1e-4 * load.powi(5)) * 3_f64.sqrt() / 2.0;
    for (time, strain) in cell["time"].iter().zip(&cell["e12"]).skip(1) {
        assert_relative_eq!(*strain, 50.0 / 2e5 + rate * time, max_relative = 5.0 * BALANCE);
    }
}

/// Hill, J. Mech. Phys. Solids 11 (1963): with one shear modulus, the geometry does not matter.
#[test]
fn phases_of_one_shear_modulus_have_hills_bulk_modulus() {
    let material = nphase("matrix", &[(0.7, 22e4, 0.1, ELASTIC), (0.3, 28e4, 0.4, ELASTIC)]);
    let pressure = "[[step]]\nincrements = 1\ns11 = -90\ns22 = -90\ns33 = -90\n";
    let stiffened = [22e4 / 2.4 + 4e5 / 3.0, 28e4 / 0.6 + 4e5 / 3.0];
    for cell in ["particles = 2", "grains = 12"] {
        let cell = solve(&material, pressure, &format!("resolution = 24\n{cell}"));
        let compliance =
            cell.last("FRACTION_1") / stiffened[0] + cell.last("FRACTION_2") / stiffened[1];
        let volume = cell.last("e11") + cell.last("e22") + cell.last("e33");
        // Cut voxels are springs in series, which at this resolution costs half a percent.
        assert_relative_eq!(-90.0 / volume, 1.0 / compliance - 4e5 / 3.0, max_relative = 0.01);
    }
}

#[test]
fn the_phases_stresses_add_up_to_the_cells() {
    let (soft, hard) = (perfect(60.0), perfect(300.0));
    let material = nphase(
        "matrix",
        &[(0.7, 2e5, 0.3, LAWS[4].0), (0.1, 1e5, 0.3, &soft), (0.2, 3e5, 0.2, &hard)],
    );
    let cell = solve(&material, PULL, "resolution = 13\nparticles = 3");
    let part = |phase, row: usize| {
        cell[&format!("FRACTION_{phase}")][row] * cell[&format!("S11_{phase}")][row]
    };
    let sums: Vec<f64> = (0..5).map(|row| (1..=3).map(|phase| part(phase, row)).sum()).collect();
    assert!(distance(&sums, &cell["s11"]) < 1e-6 * cell.peak("s11"));
    assert!(cell.last("PEEQ_2") > cell.last("PEEQ_1") && cell.last("PEEQ_1") > cell.last("PEEQ_3"));
    // A phase that flows all over has s:s = 2Y²/3 everywhere.
    let squared = 1.5 * cell.last("S_FLUCT_2").powi(2) + cell.last("MISES_2").powi(2);
    assert_relative_eq!(squared.sqrt(), 60.0, max_relative = 1e-5);
}

#[test]
fn the_units_do_not_matter() {
    let in_units = |unit: f64| {
        let phases = [
            (0.7, 2e5 * unit, 0.3, &*perfect(200.0 * unit)),
            (0.3, 4e5 * unit, 0.2, &*perfect(500.0 * unit)),
        ];
        solve(&nphase("matrix", &phases), PULL, "resolution = 8\nparticles = 2").last("s11") / unit
    };
    assert_relative_eq!(in_units(1e9), in_units(1e-9), max_relative = 1e-5);
}

#[test]
fn a_cell_that_is_cut_through_or_not_loaded_has_no_stress() {
    let material = "[material]\nmodel = 'div'\nparticle = { fraction = 0.25, young = 0, poisson = 0.3 }\n\
        [material.matrix]\nyoung = 2e5\npoisson = 0.3\nkinematic_modulus = 0\n\
        hardening = { law = 'perfect', yield = 200 }\n";
    let cell = solve(
        material,
        &format!("[[step]]\nincrements = 2\n{PULL}"),
        "layers = 'x'\nresolution = 8",
    );
    assert!(cell.peak("s11") < 1e-3 && cell.last("PEEQ_1") == 0.0);
}
