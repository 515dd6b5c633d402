//! The drilled, crossed and polynomial shapes. Expected values come from an independent
//! implementation of the boundary elements; the solver's own tests compare it with Eshelby.

use std::sync::Mutex;

use phasemat::material::{Material, Value};
use phasemat::numerics::Sym;

use super::support::*;
use crate::common::umat::Element;

const DRILLED: &str = r#"shape = "drilled", orientation = [1, 0, 0]"#;
const CROSSED: &str = r#"shape = "crossed", orientation = [1, 0, 0], second_axis = [0, 1, 0]"#;
const DRILLED_RANDOM: &str = r#"shape = "drilled", orientation = "random""#;
const CROSSED_RANDOM: &str = r#"shape = "crossed", orientation = "random""#;

/// Tests that share a table wait for one another, so that it is computed once.
fn material(composite: &Composite) -> Material {
    static SOLVING: Mutex<()> = Mutex::new(());
    let _turn = SOLVING.lock();
    composite.material()
}

fn strength(composite: &Composite, load: Sym) -> f64 {
    material(composite);
    composite.strength(load)
}

/// The position in PROPS of each constant of a key, from 0.
fn slots(material: &Material, key: &str) -> Vec<usize> {
    let mut found = Vec::new();
    material.for_each_slot(|slot| {
        if slot.quantity.is_some() && slot.path.to_string().starts_with(key) {
            found.push(slot.index);
        }
    });
    found
}

/// ρ_n at a shear modulus of the matrix, by Lagrange's cubic through the table's nearest rows.
fn ratios(material: &Material, terms: usize, shear: f64) -> Vec<f64> {
    let table: Vec<_> =
        slots(material, "particles.1.ratios").iter().map(|&at| material.props()[at]).collect();
    let position = 2.0 * (metal().shear / shear).log10();
    let first = (position as usize).saturating_sub(1);
    let weight = |row: usize| {
        let others = (first..first + 4).filter(|&other| other != row).map(|other| other as f64);
        others.map(|other| (position - other) / (row as f64 - other)).product::<f64>()
    };
    (0..terms).map(|n| (first..first + 4).map(|k| weight(k) * table[k * terms + n]).sum()).collect()
}

fn assert_ratios<const N: usize>(shape: &str, ceramic: [[f64; N]; 3], void: [f64; N]) {
    let [filled, empty] =
        [Composite::ceramic(0.0, shape), Composite::porous(0.0, shape)].map(|it| material(&it));
    let cases = [metal().shear, 3000.0, 270.0].into_iter().zip(ceramic).map(|it| (&filled, it));
    for (material, (shear, expected)) in cases.chain([(&empty, (270.0, void))]) {
        for (found, expected) in ratios(material, N, shear).into_iter().zip(expected) {
            assert_within(&format!("ratio at g = {shear:.0}"), found, expected, 0.005);
        }
    }
}

#[test]
fn the_crossed_shape_has_its_strain_concentrations() {
    let ceramic = [[1.030, 1.033, 1.063], [1.010, 1.041, 1.230], [1.001, 1.040, 1.288]];
    assert_ratios(CROSSED, ceramic, [1.130, 1.095, 1.030]);
}

#[test]
fn the_drilled_shape_has_its_strain_concentrations() {
    let ceramic =
        [[1.016, 0.952, 1.118, 0.950], [1.012, 0.958, 1.169, 0.934], [1.005, 0.961, 1.176, 0.932]];
    assert_ratios(DRILLED, ceramic, [1.062, 1.080, 0.941, 1.092]);
}

#[test]
fn both_shapes_give_their_strengths_and_so_do_their_polynomials() {
    let drilled_fit = "[[0, 0.9706, 0.1255, 0], [0, 0.9609, -0.079, 0.1661], \
                       [0, 1.1769, -0.1969, 0.0106], [0, 0.9315, 0.0567, 0.0093]]";
    let crossed_fit =
        "[[0, 0.9206, 0.2953, 0], [0, 1.0396, 0.0311, -0.173], [0, 1.2923, -1.4113, 2.1912]]";
    for (shape, load, expected) in [
        (DRILLED, E1, 267.6),
        (DRILLED, E2, 292.9),
        (DRILLED, E3, 265.2),
        (DRILLED_RANDOM, E1, 276.7),
        (CROSSED, E1, 278.6),
        (CROSSED, E2, 298.7),
        (CROSSED, E3, 298.7),
        (CROSSED_RANDOM, E1, 290.8),
    ] {
        assert_within(shape, strength(&Composite::ceramic(0.0, shape), load), expected, 0.007);
        let polynomial = |fit| format!("\"polynomial\", coefficients = {fit}");
        let fitted = (shape.replace("\"drilled\"", &polynomial(drilled_fit)))
            .replace("\"crossed\"", &polynomial(crossed_fit));
        assert_within("fit", Composite::ceramic(0.0, &fitted).strength(load), expected, 0.007);
    }
}

#[test]
fn the_tangent_follows_a_table() {
    for composite in [Composite::ceramic(0.2, CROSSED), Composite::porous(0.2, DRILLED)] {
        super::random::assert_exact_tangent(&material(&composite));
    }
}

/// The message with which PROPS is refused, if it is.
fn refusal(material: &Material, change: impl Fn(&mut Vec<f64>)) -> Option<String> {
    let mut element = Element::new(material);
    change(&mut element.props);
    let (status, message) = element.shim();
    (status != 0).then_some(message)
}

#[test]
fn a_table_is_refused_once_its_constants_have_changed() {
    let material = material(&Composite::ceramic(0.0, DRILLED));
    let at = |key| slots(&material, key)[0];
    for key in ["matrix.young", "matrix.poisson", "particles.1.young", "particles.1.poisson"] {
        let message = refusal(&material, |props| props[at(key)] *= 1.001).expect(key);
        assert!(message.contains("particles.1.solved_for") && message.contains("phasemat card"));
        assert_eq!(refusal(&material, |props| props[at(key)] *= 1.000_01), None, "{key}");
    }
    assert!(refusal(&material, |props| props[at("particles.1.young")] = 0.0).is_some());
    for key in ["matrix.hardening.k", "particles.1.fraction"] {
        assert_eq!(refusal(&material, |props| props[at(key)] *= 1.5), None, "{key}");
    }
    let in_pascals = |props: &mut Vec<f64>| {
        ["matrix.young", "particles.1.young"].into_iter().for_each(|key| props[at(key)] *= 1e6);
    };
    assert_eq!(refusal(&material, in_pascals), None);

    let without = |from: usize, counts: &'static [f64]| {
        refusal(&material, |props| drop(props.splice(from - 1.., counts.iter().copied()))).unwrap()
    };
    assert!(without(at("particles.1.solved_for"), &[0.0, 0.0]).contains("no family has a table"));
    assert!(without(at("particles.1.ratios"), &[0.0]).contains("9 or 13 rows"));
}

#[test]
fn families_share_a_table_only_if_they_pose_the_same_problem() {
    let many = Composite::of((0..24).map(|_| family(0.0125, CERAMIC, 0.0, DRILLED_RANDOM)));
    assert!(material(&many).props().len() < 300);
    let one = strength(&Composite::ceramic(0.0, DRILLED_RANDOM), E1);
    assert_within("24 equal families", many.strength(E1), one, 1e-9);

    let kinds = [(VOID, DRILLED), (CERAMIC, CROSSED), (CERAMIC, DRILLED), (CERAMIC, CROSSED)];
    let mixed = |order: [usize; 4]| {
        Composite::of(order.map(|k| family(0.05, kinds[k].0, 0.05 * k as f64, kinds[k].1)))
    };
    let forward = strength(&mixed([0, 1, 2, 3]), E3);
    assert_within("reversed", strength(&mixed([3, 2, 1, 0]), E3), forward, 1e-9);
}

#[test]
fn a_table_is_computed_once_with_progress() {
    let mut keys = material(&Composite::ceramic(0.0, CROSSED)).to_keys();
    *keys.at_mut("particles.1.young").unwrap() = Value::Number(75e3);
    *keys.at_mut("particles.1.poisson").unwrap() = Value::Number(0.3);
    let read = || {
        let shares = Mutex::new(Vec::new());
        let material = Material::from_keys(&keys, &|share| shares.lock().unwrap().push(share));
        (material.unwrap(), shares.into_inner().unwrap())
    };
    let (material, shares) = read();
    assert!(shares.len() > 10 && shares.is_sorted() && shares.last() == Some(&1.0), "{shares:?}");
    assert_eq!(read().1, [0.0; 0]);
    // Until the matrix flows, a particle with its moduli strains just as it does.
    assert_close(&ratios(&material, 3, metal().shear), &[1.0; 3], 0.005);
}

/// Two statements about Fig. 16 that we do not reproduce, and that the manual reports.
#[test]
fn crossed_shapes_are_softest_along_an_arm_and_spheres_are_not_always_softest() {
    let ceramic = |shape: &str| strength(&Composite::ceramic(0.0, shape), E1);
    let diagonal = r#"shape = "crossed", orientation = [0.57735, 0.8165, 0], second_axis = [0.57735, -0.40825, 0.70711]"#;
    let (along_arm, along_diagonal) = (ceramic(CROSSED), ceramic(diagonal));
    let (sphere, prolate) = (ceramic(SPHERE), ceramic(&spheroid(2.0, "[0.5, 0.866, 0]")));
    println!("arm {along_arm}, diagonal {along_diagonal}, sphere {sphere}, prolate {prolate}");
    assert!(along_arm < along_diagonal);
    assert!(prolate < sphere && ceramic(DRILLED) < sphere);
}

/// The polynomials fit the tables within 0.7%, as the test of their strengths shows.
#[test]
fn under_the_variational_scheme_a_table_agrees_with_its_polynomial() {
    let fit = "\"polynomial\", coefficients = [[0, 0.9206, 0.2953, 0], [0, 1.0396, 0.0311, -0.173], \
               [0, 1.2923, -1.4113, 2.1912]]";
    for (shape, load) in [(CROSSED, E1), (CROSSED, E2), (CROSSED_RANDOM, E1)] {
        let [table, fitted] = [shape, &shape.replace("\"crossed\"", fit)]
            .map(|it| strength(&Composite::ceramic(0.0, it).variational(), load));
        assert_within(shape, table, fitted, 0.007);
    }
    for composite in [Composite::ceramic(0.2, CROSSED), Composite::porous(0.2, DRILLED)] {
        super::random::assert_exact_tangent(&material(&composite.variational()));
    }
}
