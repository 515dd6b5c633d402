//! Tables against temperature, and the stress that follows the moduli.

use approx::assert_relative_eq;
use phasemat::material::{Material, Value};
use phasemat::numerics::Sym;

use super::support::*;
use crate::common::random::Random;
use crate::common::umat::Element;
use crate::common::{self, material};

/// Heats at a fixed strain and in no time.
fn heat(element: &mut Element, to: f64, increments: u32) {
    (element.dtime, element.dtemp) = (0.0, (to - element.temp) / f64::from(increments));
    for _ in 0..increments {
        element.strain(Sym::ZERO);
        element.temp += element.dtemp;
    }
    (element.temp, element.dtemp) = (to, 0.0);
}

fn at(material: &Material, temp: f64) -> Element {
    let mut element = Element::new(material);
    element.temp = temp;
    element
}

#[test]
fn at_a_constant_temperature_a_table_is_the_card_of_its_interpolated_constants() {
    let simple = material(&spheres("variational", 0.3, LUDWIK, [&table(75e3, 4e4), "4e5"]));
    for thermal in STORED.map(|name| tables_only(&stored(name))).into_iter().chain([simple]) {
        for temperature in [-100.0, 0.0, 47.0, 150.0, 333.0, 900.0] {
            let plain =
                [frozen(&thermal, temperature), thermal.at_temperature(temperature).unwrap()];
            for plain in plain {
                assert_eq!([plain.props()[0], thermal.props()[0]], [1.0, 2.0]);
                let (mut found, mut expected) =
                    (at(&thermal, temperature), at(&plain, temperature));
                let mut random = Random::new(15);
                for _ in 0..10 {
                    let strain = random.strain(2e-3, 0.05);
                    assert_close(&found.strain(strain).0, &expected.strain(strain).0, 1e-10);
                }
                assert_close(&found.statev[..expected.statev.len()], &expected.statev, 1e-9);
            }
        }
    }
}

/// The example of each model, and of each of MRP's schemes and symmetries.
fn isothermal_materials() -> Vec<Material> {
    let files = ["mrp/secant", "mrp/mixed", "mrp/prolate", "mrp/voids"];
    let read = files.map(|name| common::read_case(&format!("examples/{name}.toml")).material);
    let solved = |it: &Material| {
        format!("{:?}", it.to_keys()).contains("drilled")
            || format!("{:?}", it.to_keys()).contains("crossed")
    };
    let stored = STORED.map(|name| frozen(&stored(name), 20.0));
    stored.into_iter().chain(read).filter(|it| !solved(it)).collect()
}

/// Every modulus, that of the back stress too, halves from 20 to 520 degrees.
fn halving(material: &Material) -> Material {
    let list = |values: [f64; 2]| Value::List(values.map(Value::Number).into());
    changed(material, &|key, value| match value {
        Value::Number(cold) if ["young", "kinematic_modulus", "modulus"].contains(&key) => {
            let rows = [("temperature", [20.0, 520.0]), ("value", [cold, 0.5 * cold])];
            Some(Value::Table(rows.map(|(key, values)| (key.into(), list(values))).into()))
        }
        other => Some(other),
    })
}

#[test]
fn when_all_moduli_halve_every_stress_halves() {
    for material in isothermal_materials().iter().map(halving) {
        let names = material.prepare().state_names();
        let is_secant = names.iter().any(|it| it == "E11");
        // The secant scheme has no elastic unloading.
        for (size, increments) in [(1e-5, 1), (1e-5, 50), (if is_secant { 1e-4 } else { 1e-2 }, 3)]
        {
            let mut element = at(&material, 20.0);
            element.strain(Random::new(3).strain(size, 0.05));
            let cold = element.clone();
            heat(&mut element, 520.0, increments);
            assert_close(&element.stress, &(0.5 * Sym::read(&cold.stress)).0, 1e-11);
            let is_stress = |name: &str| {
                ["S1", "S2", "S3", "MATRIX_S", "MATRIX_X", "PARTICLE_S", "BACK_"]
                    .iter()
                    .any(|it| name.starts_with(it) && name != "MATRIX_STRAIN")
            };
            let stresses = |element: &Element, factor: f64| -> Vec<_> {
                let named = names.iter().zip(&element.statev).filter(|(name, _)| is_stress(name));
                named.map(|(_, value)| factor * value).collect()
            };
            assert_close(&stresses(&element, 1.0), &stresses(&cold, 0.5), 1e-11);
        }
    }
}

#[test]
fn a_heated_elastic_point_has_the_stress_of_the_hot_material_and_cools_back_to_its_own() {
    let strain = Random::new(4).strain(1e-5, 0.3);
    let composite = spheres("variational", 0.3, LUDWIK, [&table(75e3, 4e4), &table(4e5, 3.6e5)]);
    let shapes = ["1e-4\norientation = [1, 2, 3]", "0.2\norientation = 'random'"].map(|shape| {
        material(&composite.replace("'sphere'", &format!("'spheroid'\naspect = {shape}")))
    });
    for material in STORED.map(|name| tables_only(&stored(name))).into_iter().chain(shapes) {
        let [mut element, mut hot] = [at(&material, -20.0), at(&frozen(&material, 450.0), 450.0)];
        (element.dtime, hot.dtime) = (0.0, 0.0);
        let cold = element.strain(strain);
        heat(&mut element, 450.0, 7);
        assert_close(&element.stress, &hot.strain(strain).0, 1e-11);
        assert_close(&element.statev[..hot.statev.len()], &hot.statev, 1e-10);
        heat(&mut element, -20.0, 2);
        assert_close(&element.stress, &cold.0, 1e-11);
    }
}

/// The ratios are those of the composite's elastic moduli, from an independent implementation.
#[test]
fn spheres_follow_moduli_that_fall_unequally() {
    for linearization in ["variational", "tangent", "secant"] {
        let material =
            spheres(linearization, 0.3, LUDWIK, [&table(75e3, 37.5e3), &table(4e5, 3.6e5)]);
        let held = "e11 = 1e-5\ne22 = 0\ne33 = 0\ne23 = 4e-6\ntemperature = 20\n";
        let steps = format!(
            "[[step]]\nincrements = 1\n{held}[[step]]\nincrements = 5\n{held}end_temperature = 520"
        );
        let history = run(&material, &steps);
        assert_relative_eq!(history.last("s11") / history["s11"][1], 0.548570, epsilon = 6e-7);
        assert_relative_eq!(history.last("s23") / history["s23"][1], 0.547818, epsilon = 6e-7);
    }
}

#[test]
fn a_yield_stress_that_falls_takes_the_stress_with_it() {
    let hardening = format!("law = 'perfect', yield = {}", table(300.0, 150.0));
    let steps = "[[step]]\nincrements = 4\ne11 = 0.01\ntemperature = 20\n\
                 [[step]]\nincrements = 10\ne11 = 0.01\nend_temperature = 520";
    let history = run(&one_phase("", "2e5", &hardening), steps);
    assert_relative_eq!(history["s11"][9], 225.0, max_relative = 1e-9);
    assert_relative_eq!(history.last("s11"), 150.0, max_relative = 1e-9);
    assert_relative_eq!(history.last("PEEQ"), 0.01 - 150.0 / 2e5, max_relative = 1e-9);
}

/// CalculiX passes the constants of each temperature as a card of PROPS version 1.
#[test]
fn constants_that_calculix_interpolates_act_as_tables_do() {
    for thermal in STORED.map(|name| tables_only(&stored(name))) {
        let name = format!("@ABAQUS_PHASEMAT_UMAT@{}", thermal.model().name);
        let (mut expected, mut found) =
            (at(&thermal, 0.0), at(&frozen(&thermal, 0.0), 0.0).named(&name));
        let mut taken = found.clone();
        taken.statev.extend([7.0; 12]);
        taken.strain(Sym::ZERO);
        assert!(taken.statev.ends_with(&[7.0; 12]));
        found.statev.extend([0.0; 12]);
        let mut random = Random::new(5);
        for temperature in [0.0, 0.0, 30.0, 70.0, 10.0] {
            (found.props, found.temp) =
                (frozen(&thermal, temperature).props().to_vec(), temperature);
            expected.temp = temperature;
            let (before, strain) = (found.clone(), random.strain(3e-3, 0.05));
            assert!(!found.try_strain(f64::NAN * strain));
            assert_eq!((&found.stress, &found.statev), (&before.stress, &before.statev));
            assert_close(&found.strain(strain).0, &expected.strain(strain).0, 1e-8);
        }
    }
}
