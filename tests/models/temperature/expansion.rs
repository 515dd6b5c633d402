//! Phases that expand differently.

use approx::assert_relative_eq;
use phasemat::numerics::Sym;

use super::support::*;
use crate::common::umat::Element;
use crate::common::{History, largest, material};

const EXPANDING: [&str; 2] = ["75e3\nexpansion = 23e-6", "4e5\nexpansion = 4e-6"];
const STRONG: &str = "law = 'perfect', yield = 1e6";

fn cool(material: &str, increments: u32) -> History {
    run(
        material,
        &format!("[[step]]\nincrements = {increments}\ntemperature = 420\nend_temperature = 20"),
    )
}

/// Levin, Mechanics of Solids 2 (1967), holds for any two isotropic phases in an isotropic mixture.
#[test]
fn an_elastic_composite_expands_as_levin_says() {
    let random = "shape = 'spheroid'\naspect = 5.0\norientation = 'random'";
    for (packing, shape) in [
        (0.0, "shape = 'sphere'"),
        (0.3, "shape = 'sphere'"),
        (1.0, "shape = 'sphere'"),
        (0.3, random),
    ] {
        let text =
            spheres("variational", packing, STRONG, EXPANDING).replace("shape = 'sphere'", shape);
        let composite = material(&text);
        let prepared = composite.prepare();
        let bulk =
            prepared.model.stiffness(&vec![0.0; prepared.state_len]).apply(Sym::IDENTITY).mean()
                / 3.0;
        let [metal, ceramic] = [75e3 / 1.2, 4e5 / 1.8];
        let levin = 23e-6 - 19e-6 * (1.0 / bulk - 1.0 / metal) / (1.0 / ceramic - 1.0 / metal);
        for increments in [1, 9] {
            assert_relative_eq!(
                cool(&text, increments).last("e22"),
                -400.0 * levin,
                max_relative = 1e-9
            );
        }
    }
}

/// The values are from an independent implementation. The exact composite sphere has 60.2.
#[test]
fn cooling_presses_the_particles_and_makes_their_coating_flow() {
    let hardening = cool(&spheres("variational", 0.3, LUDWIK, EXPANDING), 40);
    assert_relative_eq!(hardening.last("PRESS_PART1"), 107.9, epsilon = 0.05);
    assert_relative_eq!(hardening.last("PEEQ_COAT1"), 0.01088, epsilon = 5e-6);
    let perfect =
        cool(&spheres("variational", 1.0, "law = 'perfect', yield = 75.0", EXPANDING), 40);
    assert_relative_eq!(perfect.last("PRESS_PART1"), 63.90, epsilon = 0.005);
}

#[test]
fn phases_that_expand_alike_stay_free_of_stress_and_strain_by_the_integral() {
    let alike = changed(&stored("mrp"), &|key, value| match key {
        "expansion" => material(&spheres(
            "variational",
            0.3,
            STRONG,
            [&format!("1.0\nexpansion = {}", table(1e-5, 3e-5)), "1.0"],
        ))
        .to_keys()
        .at_mut("matrix.expansion")
        .cloned(),
        _ => Some(value),
    });
    let mut element = Element::new(&alike);
    (element.temp, element.dtemp) = (-80.0, 700.0);
    let strain = 100.0 * 1e-5 + 500.0 * 2e-5 + 100.0 * 3e-5;
    element.strain(strain * Sym::IDENTITY);
    let own = &element.statev[..element.statev.len() - 2];
    assert!(largest(&element.stress).max(largest(own)) < 1e-9, "{element:?}");
}

/// Whatever the path, elastic springs end with the stresses of the last moduli and the whole swelling.
#[test]
fn elastic_residual_stresses_do_not_depend_on_the_path() {
    let strong = changed(&stored("mrp"), &|key, value| match key {
        "hardening" => material(&spheres("variational", 0.3, STRONG, ["1.0"; 2]))
            .to_keys()
            .at_mut("matrix.hardening")
            .cloned(),
        _ => Some(value),
    });
    let end = |temperatures: &[f64]| {
        let mut element = Element::new(&strong);
        for pair in temperatures.windows(2) {
            (element.temp, element.dtemp) = (pair[0], pair[1] - pair[0]);
            element.strain(Sym::ZERO);
        }
        [element.stress, element.statev].concat()
    };
    assert_close(&end(&[400.0, 480.0, 100.0, -30.0, 250.0, 20.0]), &end(&[400.0, 20.0]), 1e-11);
}

#[test]
fn a_solid_phase_without_expansion_among_others_draws_a_warning() {
    let warnings =
        |phases| material(&spheres("variational", 0.3, LUDWIK, phases)).warnings().concat();
    assert!(warnings([EXPANDING[0], "4e5"]).contains("only some phases have `expansion`"));
    assert!(!warnings([EXPANDING[0], "0.0"]).contains("expansion"));
    assert_eq!(warnings(EXPANDING), "");
}
