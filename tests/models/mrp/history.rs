//! State, initial stress and energies.

use phasemat::numerics::Sym;

use super::support::*;

#[test]
fn the_state_has_its_names_in_order() {
    let tensor = |pattern: &str| Sym::SUFFIXES.map(|ij| pattern.replace("ij", ij)).join(" ");
    let expected = [
        tensor("Sij_COAT1") + " PEEQ_COAT1 LOGMOD_COAT1",
        tensor("Sij_PART1"),
        tensor("Sij_REST") + " PEEQ_REST LOGMOD_REST",
        tensor("Eij") + " ROT1 ROT2 ROT3",
        "MISES_COAT1 MISES_PART1 PRESS_PART1 MISES_REST PEEQ_MATRIX".into(),
    ];
    let end = Composite::ceramic(1.0, &spheroid(2.0, ALONG_1)).secant().virgin().strained(E1, 2);
    assert_eq!(end.names.join(" "), expected.join(" "));
    assert_close(&end.element.statev[end.index("E11")..][..6], &E1.0, 1e-14);
    assert_within("pressure", end.get("PRESS_PART1"), -end.stress_of("PART1").mean(), 1e-12);
    assert!(end.names.iter().filter(|it| it.ends_with("REST")).all(|name| end.get(name) == 0.0));
}

#[test]
fn an_initial_stress_acts_as_the_elastic_strain_that_gives_it() {
    let before = Sym([4e-4, 1e-4, 0.0, 1e-4, 0.0, -1e-4]);
    let fibres = Composite::ceramic(0.2, &spheroid(3.0, "[1, 1, 0]"));
    for composite in [
        Composite::porous(0.5, SPHERE),
        Composite::porous(0.5, SPHERE).variational(),
        fibres.clone(),
        fibres.clone().variational(),
        fibres.secant(),
    ] {
        let strained = composite.virgin().strained(before, 1);
        assert_eq!(strained.get("PEEQ_MATRIX"), 0.0);
        let mut stressed = composite.virgin();
        stressed.element.stress.clone_from(&strained.element.stress);
        let [strained, stressed] = [strained, stressed].map(|it| it.strained(0.1 * E1, 3).element);
        assert_close(&stressed.stress, &strained.stress, 1e-9);
        assert_close(&stressed.statev, &strained.statev, 1e-9);
    }
}

/// With hardly any particles this is von Mises's radial return, which has a closed form.
#[test]
fn an_initial_stress_outside_the_yield_surface_returns_to_it() {
    let plain = Composite::of([family(1e-12, CERAMIC, 0.5, SPHERE)]);
    let plain = Composite { hardening: PERFECT, ..plain };
    for composite in [plain.clone(), plain.variational()] {
        let mut start = composite.virgin();
        start.element.stress[0] = 300.0;
        let end = start.strained(Sym::ZERO, 1);
        assert_close(&end.stress().0, &[150.0, 75.0, 75.0, 0.0, 0.0, 0.0], 1e-9);
        assert_within("PEEQ", end.get("PEEQ_MATRIX"), 225.0 / (3.0 * metal().shear), 1e-9);
    }
}

#[test]
fn no_strain_changes_no_bit() {
    for composite in
        [Composite::three_patterns(), Composite::ceramic(0.2, &spheroid(3.0, "[1, 2, 3]"))]
            .into_iter()
            .flat_map(|it| [it.clone(), it.variational()])
    {
        let start = composite.virgin().strained(E1, 10).strained(E3, 10);
        let end = start.clone().strained(Sym::ZERO, 1).element;
        let kept = start.index("MISES_COAT1");
        assert_eq!(end.stress, start.element.stress);
        assert_eq!(end.statev[..kept], start.element.statev[..kept]);
    }
}

#[test]
fn the_secant_retraces_its_curve() {
    let virgin = Composite::three_patterns().secant().virgin();
    let direct = virgin.clone().strained(0.5 * E1, 1);
    let detour = virgin.strained(E1 + E3, 7).strained(-0.5 * E1 - E3, 5);
    assert_close(&detour.element.statev, &direct.element.statev, 1e-8);
    assert!(detour.strained(-0.5 * E1, 3).stress().norm() < 1e-10);
}

#[test]
fn stored_and_dissipated_energy_add_up_to_the_work_in_a_cycle() {
    let fibres = Composite::ceramic(0.3, &spheroid(2.0, ALONG_1));
    for composite in [Composite::three_patterns(), Composite::porous(0.5, SPHERE), fibres] {
        let (mut element, mut work) = (composite.virgin().element, 0.0);
        for strain in [0.002 * E1, -0.002 * E1, 0.002 * E3] {
            for _ in 0..500 {
                let (before, dissipated) = (Sym::read(&element.stress), element.energies[1]);
                work += 0.5 * (before + element.strain(strain)).dot(strain);
                assert!(element.energies[1] >= dissipated);
            }
            assert_within("energy", element.energies.iter().sum(), work, 1e-3);
        }
    }
}

#[test]
fn elements_that_drop_shear_stresses_lose_nothing_with_oblique_particles() {
    let oblique = Composite::ceramic(0.2, &spheroid(5.0, "[1, 2, 3]"));
    for composite in [oblique.clone(), oblique.clone().variational(), oblique.secant()] {
        let mut solid = composite.virgin().element;
        let mut plane = solid.clone().with_layout(3, 1);
        let mut dropped = 0_f64;
        for strain in [0.1 * E1, 0.1 * E3, -0.2 * E1, 0.01 * E1] {
            dropped = dropped.max(solid.strain(strain)[4].abs());
            plane.dstran.copy_from_slice(&solid.dstran[..4]);
            assert!(plane.umat());
            assert_close(&plane.stress, &solid.stress[..4], 1e-9);
            assert_close(&plane.statev, &solid.statev, 1e-9);
        }
        assert!(dropped > 1.0, "s13 is only {dropped}");
    }
}

/// Mapping to a new mesh interpolates STRESS and STATEV apart.
#[test]
fn the_zones_follow_a_stress_that_differs_from_theirs() {
    let mut mapped = Composite::three_patterns().variational().virgin().strained(E1, 20);
    let given = 0.9 * mapped.stress() + Sym([0.0, 0.0, 0.0, 3.0, 0.0, 0.0]);
    given.write(&mut mapped.element.stress);
    let end = mapped.strained(Sym::ZERO, 1);
    assert_close(&end.stress().0, &given.0, 1e-13);
    let volumes =
        [("COAT1", 0.0525), ("COAT2", 0.4025), ("REST", 0.245), ("PART1", 0.15), ("PART2", 0.15)];
    let mean = volumes.iter().fold(Sym::ZERO, |sum, &(part, it)| sum + it * end.stress_of(part));
    assert_close(&mean.0, &given.0, 1e-13);
}

#[test]
fn a_state_in_single_precision_does_not_drift() {
    let mut exact =
        Composite::ceramic(0.2, &spheroid(3.0, "[1, 2, 3]")).variational().virgin().element;
    let mut rounded = exact.clone();
    for strain in [E1, E3, -1.0 * E1] {
        for _ in 0..10_000 {
            exact.strain(1e-4 * strain);
            rounded.strain(1e-4 * strain);
            for value in rounded.stress.iter_mut().chain(&mut rounded.statev) {
                *value = f64::from(*value as f32);
            }
        }
        assert_close(&rounded.stress, &exact.stress, 1e-4);
    }
}

#[test]
fn the_largest_material_is_prepared_and_updated_on_a_small_stack() {
    let fibres = |k| family(0.01, CERAMIC, 0.02, &spheroid(3.0, &format!("[1, {k}, 2]")));
    let largest = Composite::of((0..24).map(fibres));
    for composite in [largest.clone(), largest.variational()] {
        let mut element = composite.virgin().element.with_layout(2, 1);
        element.dstran[0] = 0.02;
        let thread = std::thread::Builder::new().stack_size(256 << 10);
        assert!(thread.spawn(move || element.umat()).unwrap().join().unwrap());
    }
}
