//! Random increments: none may fail, the state stays physical, and the tangent is the derivative.

use phasemat::declare::Increment;
use phasemat::lab::{Driver, Goal, tangent_check};
use phasemat::numerics::Tangent;

use super::*;
use crate::common::random::{Random, assert_no_failed_update};

/// The change of volume, relative to the size of a strain.
const DILATATION: f64 = 0.01;

fn random_material(random: &mut Random) -> Material {
    let particles = random.uniform(0.0, 0.8);
    let often_zero = |size| if random.0.u8(..4) == 0 { 0.0 } else { random.uniform(0.0, size) };
    let [dewetting, linear, q, modulus, n, recovery, m, spin, slack] =
        [particles, 1.0, 4.0, 2.0, 1.0, 50.0, 1.0, 100.0, 0.01].map(often_zero);
    material(&[
        ("porosity", random.log_uniform(1e-4, 0.15)),
        ("plastic_spin", spin),
        ("matrix.poisson", 0.5 - slack),
        ("matrix.creep.reference_rate", random.log_uniform(1e-6, 1e3)),
        ("matrix.creep.linear", linear),
        ("matrix.creep.stress_exponent", random.log_uniform(1.0, 20.0)),
        ("matrix.creep.strain_exponent", q),
        ("particles.fraction", particles),
        ("particles.dewetting.fraction", dewetting),
        ("particles.dewetting.mean_strain", random.uniform(0.0, 0.4)),
        ("particles.dewetting.deviation", random.log_uniform(0.005, 0.5)),
        ("back_stress.modulus", modulus),
        ("back_stress.modulus_exponent", n),
        ("back_stress.recovery", recovery),
        ("back_stress.recovery_exponent", m),
        ("back_stress.reference_strain", random.log_uniform(0.01, 1.0)),
    ])
}

#[test]
fn no_update_fails_in_100_000_increments_with_either_of_the_paper_s_sets() {
    for changes in [&[], SET_I] {
        assert_no_failed_update(&material(changes), 100_000, 0.05, DILATATION);
    }
}

#[test]
fn random_materials_never_fail_and_keep_a_physical_state() {
    let mut random = Random::new(56);
    for _ in 0..2000 {
        let material = random_material(&mut random);
        let prepared = material.prepare();
        let mut point = Point::new(&prepared);
        for _ in 0..50 {
            let sizes = [random.uniform(0.0, 0.1), random.log_uniform(1e-12, 0.1)];
            let size = sizes[random.0.usize(..2)];
            let dt = if random.0.u8(..20) == 0 { 0.0 } else { random.log_uniform(1e-8, 1e7) };
            let loading = Loading::solid(random.strain(size, DILATATION), dt, 0.0);
            let start = point.clone();
            let context = (material.props(), start.stress, &start.state, loading);
            let outcome = point.advance_from(&start, &loading);
            assert!(outcome.is_ok(), "{outcome:?} {context:?}");
            let fractions = &point.state[POROSITY..=MATRIX];
            assert!(fractions.iter().all(|it| (0.0..1.0).contains(it)), "{context:?}");
            assert!((fractions.iter().sum::<f64>() - 1.0).abs() < 1e-10, "{context:?}");
            for strain in [MATRIX_STRAIN, VISCOUS_STRAIN] {
                assert!(point.state[strain] >= start.state[strain], "{context:?}");
            }
        }
    }
}

#[test]
fn extreme_materials_and_increments_fail_only_where_the_voids_run_away() {
    let mut random = Random::new(1);
    for dilatation in [0.0, 1.0].repeat(1000) {
        let material = material(&[
            ("porosity", random.log_uniform(1e-12, 0.15)),
            ("matrix.creep.stress_exponent", random.log_uniform(1.0, 200.0)),
            ("matrix.creep.strain_exponent", random.log_uniform(0.01, 30.0)),
            ("particles.dewetting.deviation", random.log_uniform(1e-4, 1.0)),
            ("back_stress.modulus", random.log_uniform(1e-3, 100.0)),
            ("back_stress.recovery", random.log_uniform(0.1, 5000.0)),
        ]);
        let prepared = material.prepare();
        let mut point = Point::new(&prepared);
        for _ in 0..40 {
            let (size, dt) = (random.log_uniform(1e-9, 0.3), random.log_uniform(1e-20, 1e12));
            let loading = Loading::solid(random.strain(size, dilatation), dt, 0.0);
            if let Err(failure) = point.advance_from(&point.clone(), &loading) {
                let runaway = dilatation > 0.0 && failure.to_string().contains("voids grow");
                assert!(runaway, "{failure}: {:?} {loading:?}", material.props());
                break;
            }
        }
    }
}

#[test]
fn the_tangent_is_the_derivative_for_random_materials() {
    let mut random = Random::new(2050);
    for _ in 0..200 {
        let material = random_material(&mut random);
        let prepared = material.prepare();
        let mut driver = Driver::new(&prepared);
        for _ in 0..10 {
            let (size, dt) = (random.log_uniform(1e-4, 0.1), random.log_uniform(1e-4, 1e4));
            let strain = driver.strain + random.strain(size, 10.0 * DILATATION);
            driver.load_to(strain.0.map(Goal::Strain), dt, 0.0).unwrap();
            let comparison = tangent_check::compare(&driver).unwrap();
            assert!(comparison.error < 1e-5, "{comparison:?} {:?}", driver.point.state);
        }
    }
}

#[test]
fn rounding_gives_hydrostatic_flow_no_direction() {
    let material = material(&[]);
    let prepared = material.prepare();
    let mut point = Point::new(&prepared);
    let mut random = Random::new(2073);
    for _ in 0..50 {
        let noise = random.strain(1e-20, 0.0);
        let strain = noise.plus_mean(random.uniform(2e-4, 4e-4));
        let increment = Increment { stress: point.stress, strain, dt: 1.0, temperature: 0.0 };
        let mut tangent = Tangent::ZERO;
        let end = prepared.model.update(&increment, &mut point.state, Some(&mut tangent));
        point.stress = end.unwrap().stress;
        assert_close(tangent[(0, 0)] - tangent[(0, 1)], 2.0 * tangent[(3, 3)], 1e-9);
        assert_eq!((tangent[(0, 3)], point.state[VISCOUS_STRAIN]), (0.0, 0.0));
    }
}

/// Narrow dewetting and large strains bring in the felt share ω and the release of stress.
#[test]
fn the_tangent_of_one_step_holds_where_dewetting_is_sudden() {
    let mut random = Random::new(2008);
    let mut released = 0;
    for _ in 0..300 {
        let material = random_material(&mut random);
        let prepared = material.prepare();
        let (mut stress, mut state) = (Sym::ZERO, [0.0; 12]);
        for _ in 0..6 {
            let strain = random.strain(0.15, 0.0).plus_mean(0.01);
            let dt = random.log_uniform(1e-8, 1.0);
            let step = |strain, tangent: Option<&mut Tangent>| {
                let (increment, mut end) =
                    (Increment { stress, strain, dt, temperature: 0.0 }, state);
                prepared.model.update(&increment, &mut end, tangent).map(|it| (it.stress, end))
            };
            let mut tangent = Tangent::ZERO;
            let Ok(end) = step(strain, Some(&mut tangent)) else { break };
            let direction = random.strain(1.0, 1.0);
            let errors = [1e-6, 1e-8].map(|h| {
                let [above, below] = [h, -h].map(|h| step(strain + h * direction, None).unwrap().0);
                (0.5 / h * (above - below) - tangent.apply(direction)).norm() / tangent.largest()
            });
            assert!(errors.iter().any(|&error| error < 1e-5), "{errors:?} {:?}", material.props());
            let shear = prepared.model.stiffness(&end.1)[(3, 3)];
            released +=
                u32::from(end.0.mises() > 0.9 * shear && end.1[PARTICLES] < state[PARTICLES]);
            (stress, state) = end;
        }
    }
    assert!(released > 30, "{released}");
}
