//! What must hold off the papers' paths: cycles, ripples, long increments and given states.

use phasemat::host::ffi::status::{PHASEMAT_OK, PHASEMAT_REFUSED};
use phasemat::material::{Material, Value};
use phasemat::numerics::Sym;

use crate::common::hosts::HOST;
use crate::common::random::Random;
use crate::common::umat::Element;
use crate::common::{distance, largest};
use crate::{
    assert_close, for_every_material, kept, random_increment, through_every_entry, worked,
};

/// Isochoric tension and a shear, each of unit equivalent strain.
const TENSION: Sym = Sym([1.0, -0.5, -0.5, 0.0, 0.0, 0.0]);
const SHEAR: Sym = Sym([0.0, 0.0, 0.0, 0.866_025_403_784_438_6, 0.0, 0.0]);

/// Runs a check on every material that does not warn that it is only for monotonic loading.
fn for_any_path(check: impl Fn(&Material, &mut Random)) {
    through_every_entry(|material, random| {
        if !material.warnings().iter().any(|warning| warning.contains("monotonic")) {
            check(material, random);
        }
    });
}

/// Takes away all that accumulates: hardening, transformation, dewetting and plastic spin.
fn stop_hardening(keys: &mut Value) {
    match keys {
        Value::List(items) => items.iter_mut().for_each(stop_hardening),
        Value::Table(entries) => {
            entries.retain(|(key, _)| key != "transformation");
            for (key, value) in entries {
                match key.as_str() {
                    "hardening" => {
                        let initial = value.get("yield").cloned().unwrap_or(Value::Number(200.0));
                        let law = ("law".into(), Value::Word("perfect".into()));
                        *value = Value::Table(vec![law, ("yield".into(), initial)]);
                    }
                    "dewetting" => *value.at_mut("fraction").unwrap() = Value::Number(0.0),
                    "strain_exponent" | "modulus_exponent" | "recovery_exponent"
                    | "plastic_spin" => {
                        *value = Value::Number(0.0);
                    }
                    _ => stop_hardening(value),
                }
            }
        }
        _ => {}
    }
}

#[test]
fn a_repeated_cycle_without_hardening_settles() {
    for_any_path(|material, _| {
        let mut keys = material.to_keys();
        stop_hardening(&mut keys);
        let mut element = Element::new(&Material::from_keys(&keys, &|_| ()).unwrap());
        let peaks: Vec<f64> = (0..30)
            .map(|_| {
                let sides = [TENSION, SHEAR, -TENSION - SHEAR].into_iter().flat_map(|it| [it; 20]);
                sides.map(|side| element.strain(5e-4 * side).mises()).fold(0.0, f64::max)
            })
            .collect();
        if material.prepare().model.traits().rate_dependent {
            // The mean stress of the cycle goes on relaxing, ever more slowly.
            let change = |cycle: usize| (peaks[cycle] - peaks[cycle - 1]).abs() / peaks[cycle];
            assert!(peaks[29] < 1.005 * peaks[9] && change(29) < change(9).max(1e-6), "{peaks:?}");
        } else {
            assert_close(&peaks[29..], &peaks[9..10], 0.005);
        }
    });
}

#[test]
fn a_small_ripple_changes_little() {
    for_any_path(|material, _| {
        let pull = |amplitude: f64, direction: Sym| {
            let mut element = Element::new(material);
            element.dtime = 0.01;
            for step in 0..1200 {
                let ripple = amplitude * [1.0, -1.0, -1.0, 1.0][step % 4];
                element.strain(2.5e-5 * TENSION + ripple * direction);
            }
            element.stress
        };
        let smooth = pull(0.0, SHEAR);
        // Each makes a ripple of a tenth of the final stress, in the elastic material.
        let stiffness = material.prepare().model.stiffness(&Element::new(material).statev);
        for direction in [Sym::IDENTITY, SHEAR] {
            let amplitude = 0.1 * Sym::read(&smooth).norm() / stiffness.apply(direction).norm();
            assert_close(&pull(amplitude, direction), &smooth, 0.02);
        }
    });
}

#[test]
fn dissipation_is_not_negative() {
    for_any_path(|material, random| {
        let mut element = Element::new(material);
        for _ in 0..100 {
            let (before, (strain, dt)) = (element.energies, random_increment(random));
            element.dtime = dt;
            element.strain(strain);
            assert!(element.energies[1] >= before[1] && element.energies[2] >= before[2]);
        }
    });
}

/// To within 2% of 2,000 increments.
#[test]
fn a_long_viscous_increment_matches_many_short_ones() {
    through_every_entry(|material, _| {
        if !material.prepare().model.traits().rate_dependent {
            return;
        }
        for (direct, shear) in
            [(3, 3), (3, 1), (2, 1), (1, 0)].into_iter().filter(|&it| HOST.get().has(it))
        {
            let go = |start: &Element, strain: f64, dt: f64, count: u32| {
                let mut end = start.clone();
                let shares = if direct == 3 { &TENSION.0[..3] } else { &[1.0] };
                for (own, share) in end.dstran.iter_mut().zip(shares) {
                    *own = share * strain / f64::from(count);
                }
                end.dtime = dt / f64::from(count);
                (0..count).for_each(|_| assert!(end.umat()));
                end
            };
            let loaded = go(&Element::new(material).with_layout(direct, shear), 0.02, 0.1, 100);
            for (strain, dt) in
                [(0.0, 1.0), (0.0, 100.0), (2e-3, 10.0), (-5e-4, 10.0), (-1e-3, 10.0)]
            {
                let [long, short] = [1, 2000].map(|count| go(&loaded, strain, dt, count));
                let scale = largest(&short.stress).max(0.2 * largest(&loaded.stress));
                let error = distance(&long.stress, &short.stress) / scale;
                assert!(error < 0.02, "{error} in {direct}, {shear} for {strain} in {dt}");
            }
        }
    });
}

/// To within 2% of 2,000 increments, in increments of 1%.
#[test]
fn a_viscous_ramp_needs_no_short_increments() {
    for_every_material(|material, _| {
        if !material.prepare().model.traits().rate_dependent {
            return;
        }
        for (strain, count) in [(0.1, 10), (0.3, 30)] {
            let stress = |count: u32| {
                let mut bar = Element::new(material).with_layout(1, 0);
                (bar.dstran[0], bar.dtime) = (strain / f64::from(count), 100.0 / f64::from(count));
                (0..count).for_each(|_| assert!(bar.umat()));
                bar.stress[0]
            };
            let error = stress(count) / stress(2000) - 1.0;
            assert!(error.abs() < 0.02, "{error} for {strain} in {count}");
        }
    });
}

#[test]
fn a_divided_increment_has_no_jump_and_an_exact_tangent_in_a_shell() {
    through_every_entry(|material, _| {
        if !material.prepare().model.traits().rate_dependent {
            return;
        }
        let mut start = Element::new(material).with_layout(2, 1);
        (start.dstran, start.dtime) = (vec![0.01, 0.0, 0.004], 0.01);
        assert!(start.umat());
        let end = |strain: f64| {
            let mut end = start.clone();
            (end.dstran, end.dtime) = (vec![strain, 0.0, 0.0], 30.0);
            assert!(end.umat());
            end
        };
        // A jump, or a wrong tangent, would leave a change that no slope near it accounts for.
        let ends: Vec<_> = (-100..=100).map(|step| end(5e-5 * f64::from(step))).collect();
        let elastic = material.prepare().model.stiffness(&start.statev)[(3, 3)];
        let (mut by_slopes, mut worst) = (ends[0].stress[0], 0_f64);
        for pair in ends.windows(2) {
            let change = 2.5e-5 * (pair[0].ddsdde[0] + pair[1].ddsdde[0]);
            worst = worst.max((pair[1].stress[0] - pair[0].stress[0] - change).abs());
            by_slopes += change;
        }
        assert!(worst < 5e-5 * elastic, "{worst}");
        assert_close(&[by_slopes], &ends[200].stress[..1], 0.01);
    });
}

#[test]
fn a_state_that_is_off_by_rounding_is_repaired() {
    through_every_entry(|material, random| {
        for start in [Element::new(material), worked(material, random)] {
            let strain = random.strain(5e-3, 0.0);
            let expected = start.clone().strain(strain);
            for noise in [-1e-8, 1e-8] {
                let mut mapped = start.clone();
                mapped.statev.iter_mut().for_each(|value| *value += noise);
                assert_close(&mapped.strain(strain).0, &expected.0, 1e-3);
            }
        }
    });
}

#[test]
fn a_negative_strain_or_fraction_is_refused_by_name() {
    through_every_entry(|material, random| {
        let (start, mut refused) = (worked(material, random), 0);
        for (index, name) in material.prepare().state_names().iter().enumerate() {
            let mut damaged = start.clone();
            damaged.statev[index] = -0.05;
            let before = kept(&damaged);
            let (status, message) = damaged.shim();
            if status != PHASEMAT_OK {
                let opening = format!("STATEV({}), {name} = -0.05: ", index + 1);
                assert!(status == PHASEMAT_REFUSED && message.contains(&opening), "{message}");
                assert!(damaged.pnewdt < 1.0 && kept(&damaged) == before);
                refused += 1;
            }
        }
        assert!(refused > 0);
    });
}

#[test]
fn a_prestrain_of_the_whole_hardens_or_is_refused() {
    for_any_path(|material, _| {
        let names = material.prepare().state_names();
        let wholes = ["PEEQ", "PEEQ_MATRIX"];
        for index in (0..names.len()).filter(|&index| wholes.contains(&names[index].as_str())) {
            let mut element = Element::new(material);
            element.statev[index] = 0.1;
            match element.shim() {
                (PHASEMAT_OK, _) => assert_eq!(element.statev[index + 1], 0.1),
                (status, message) => {
                    assert_eq!(status, PHASEMAT_REFUSED);
                    let remedy = message.split_once(" set ").unwrap().1;
                    assert!(
                        names.iter().any(|it| it.len() > 4 && remedy.contains(it)),
                        "{message}"
                    );
                }
            }
        }
    });
}
