//! The paper's composite. The paper prints no stress, so unless a test says otherwise its expected
//! values come from an independent implementation of the same equations.

use phasemat::numerics::{Moduli, Sym};

use super::support::*;

const PACKINGS: [f64; 3] = [0.0, 0.5, 1.0];

/// χD: the strain of a lone ceramic sphere per strain of a matrix with this shear modulus [24].
fn concentration(shear: f64) -> f64 {
    let constraint = Moduli { shear, ..metal() }.constraint().shear;
    (shear + constraint) / (Moduli::from_young(400e3, 0.2).shear + constraint)
}

#[test]
fn a_lone_sphere_takes_the_papers_share_of_an_elastic_strain() {
    let lone = Composite::of([family(1e-9, CERAMIC, 1.0, SPHERE)]).virgin().strained(1e-3 * E1, 1);
    let strain = lone.get("MISES_PART1") / (3.0 * Moduli::from_young(400e3, 0.2).shear);
    assert!((strain / 3e-5 - 0.30533).abs() < 1e-5);
    assert_within("χD, as the paper prints it", strain / 3e-5, 0.305, 0.002);
}

#[test]
fn the_coating_softens_as_far_as_in_the_paper() {
    for (packing, peeq, chi, printed) in
        [(1.0, 0.04026, 0.00564, 0.0057), (0.0, 0.05759, 0.00455, 0.0046)]
    {
        let end = Composite::ceramic(packing, SPHERE).virgin().strained(E1, 1000);
        assert_within("PEEQ", end.get("PEEQ_COAT1"), peeq, 0.002);
        let found = concentration(metal().shear * end.get("LOGMOD_COAT1").exp());
        assert_within("χD", found, chi, 0.002);
        assert_within("χD, which the paper gives roughly", found, printed, 0.02);
    }
}

#[test]
fn evenly_spread_spheres_have_the_moduli_of_mori_and_tanaka() {
    for (moduli, young, poisson, bulk, shear) in
        [(CERAMIC, 400e3, 0.2, 85237.26, 44793.96), (VOID, 0.0, 0.0, 29411.76, 15865.38)]
    {
        let found = Composite::of([family(0.3, moduli, 1.0, SPHERE)]).moduli();
        assert_within("K", found.bulk, bulk, 1e-6);
        assert_within("G", found.shear, shear, 1e-6);
        let phases = [(0.7, metal()), (0.3, Moduli::from_young(young, poisson))];
        let exact = metal().hashin_shtrikman(phases.into_iter());
        assert_close(&[found.bulk, found.shear], &[exact.bulk, exact.shear], 1e-14);
    }
}

#[test]
fn clustering_stiffens_but_less_than_the_self_consistent_scheme() {
    for (packing, bulk, shear) in [(0.5, 85632.38, 45184.96), (0.0, 87134.86, 46647.33)] {
        let found = Composite::ceramic(packing, SPHERE).moduli();
        assert_within("K", found.bulk, bulk, 1e-6);
        assert_within("G", found.shear, shear, 1e-6);
        assert!(found.bulk < 87877.0 && found.shear < 47533.0);
    }
}

#[test]
fn strength_falls_with_packing_in_small_steps_and_in_one() {
    let expected = [(272.94, 276.23), (263.11, 266.02), (260.40, 263.17)];
    for (packing, (converged, single)) in PACKINGS.into_iter().zip(expected) {
        let composite = Composite::ceramic(packing, SPHERE);
        assert_within("small steps", composite.strength(E1), converged, 1e-3);
        assert_within(
            "one step",
            composite.virgin().strained(E1, 1).stress().mises(),
            single,
            1e-4,
        );
    }
}

#[test]
fn the_secant_is_stiffer() {
    for (packing, expected) in PACKINGS.into_iter().zip([290.50, 280.06, 277.14]) {
        let strength = Composite::ceramic(packing, SPHERE).secant().strength(E1);
        assert_within("secant", strength, expected, 1e-4);
    }
}

#[test]
fn clustered_voids_weaken_more() {
    for (packing, expected) in PACKINGS.into_iter().zip([106.85, 117.73, 119.37]) {
        assert_within("voids", Composite::porous(packing, SPHERE).strength(E1), expected, 0.002);
    }
}

#[test]
fn unloading_is_elastic() {
    let loaded = Composite::ceramic(0.5, SPHERE).virgin().strained(E1, 100);
    let unloaded = loaded.clone().strained(-0.03 * E1, 1);
    let modulus = (loaded.stress() - unloaded.stress()).mises() / (3.0 * 0.03 * 0.03);
    assert_within("G", modulus, 45184.96, 1e-6);
    assert_eq!(unloaded.get("PEEQ_MATRIX"), loaded.get("PEEQ_MATRIX"));
}

#[test]
fn clusters_bear_the_most_in_figure_11() {
    let end = Composite::three_patterns().virgin().strained(E1, 1000);
    assert_within("composite", end.stress().mises(), 276.47, 0.002);
    for (name, expected) in [
        ("MISES_PART1", 543.5),
        ("MISES_PART2", 401.9),
        ("MISES_COAT1", 245.6),
        ("MISES_COAT2", 188.6),
        ("MISES_REST", 187.1),
        ("PEEQ_COAT1", 0.10146),
        ("PEEQ_COAT2", 0.03574),
        ("PEEQ_REST", 0.03448),
    ] {
        assert_within(name, end.get(name), expected, 0.002);
    }
    // The zones' volumes [4, 5], of which the first is the paper's f_i f_m/4.
    let volumes =
        [("COAT1", 0.0525), ("COAT2", 0.4025), ("REST", 0.245), ("PART1", 0.15), ("PART2", 0.15)];
    let mean = volumes.iter().fold(Sym::ZERO, |sum, &(part, it)| sum + it * end.stress_of(part));
    assert_close(&mean.0, &end.stress().0, 1e-12);
    let plastic = volumes[..3].iter().map(|(zone, it)| it * end.get(&format!("PEEQ_{zone}")));
    assert_within("PEEQ_MATRIX", end.get("PEEQ_MATRIX"), plastic.sum::<f64>() / 0.7, 1e-14);
}

#[test]
fn prolate_spheroids_are_stiffest_along_their_axis() {
    for (packing, expected, random) in
        [(0.0, [317.7, 256.7, 275.1], 276.3), (1.0, [304.7, 244.9, 262.5], 263.8)]
    {
        let aligned = Composite::ceramic(packing, &spheroid(2.0, ALONG_1));
        for (load, expected) in [E1, E2, E3].into_iter().zip(expected) {
            assert_within("aligned", aligned.strength(load), expected, 0.002);
        }
        let strength = Composite::ceramic(packing, &spheroid(2.0, RANDOM)).strength(E1);
        assert_within("random", strength, random, 0.002);
    }
}

/// A known fault of the scheme, which the manual states.
#[test]
fn two_families_of_voids_exceed_the_hashin_shtrikman_bound() {
    let voids = Composite::of([0.0, 0.5].map(|packing| family(0.15, VOID, packing, SPHERE)));
    assert_within("G", voids.moduli().shear, 16190.0, 5e-4);
}
