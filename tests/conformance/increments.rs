//! Increments of every size and duration, in any unit and in any order.

use phasemat::numerics::{Sym, all_finite};

use crate::common::hosts::Host;
use crate::common::umat::Element;
use crate::common::{self, distance, largest};
use crate::{
    assert_close, for_every_material, kept, random_increment, through_every_entry, worked,
};

#[test]
fn increments_from_nothing_to_twenty_percent_succeed_in_any_time() {
    through_every_entry(|material, random| {
        let rate_dependent = material.prepare().model.traits().rate_dependent;
        let is_adiabatic = material.prepare().state_names().iter().any(|it| it == "HEATING");
        for mut start in
            [Element::new(material), worked(material, random), worked(material, random)]
        {
            if is_adiabatic {
                // Any increment lets the model catch up with the last of its heating.
                start.dtime = 0.0;
                start.strain(Sym::ZERO);
            }
            for size in [0.0, 1e-300, 1e-16, 1e-12, 1e-8, 1e-5, 1e-3, 0.01, 0.05, 0.2] {
                let strain = random.strain(size, 0.02);
                let ends = [0.0, 1e-20, 1e-3, 1.0, 1e4].map(|dt| {
                    let mut end = start.clone();
                    end.dtime = dt;
                    end.strain(strain);
                    assert!(all_finite(
                        &[&end.stress[..], &end.statev, &end.ddsdde, &end.energies].concat()
                    ));
                    assert!(end.energies[0] >= 0.0);
                    end
                });
                if size < 1e-15 {
                    let change = distance(&ends[0].stress, &start.stress);
                    assert!(
                        change <= 1e-8 * largest(&start.stress) + 1e-15 * largest(&ends[0].ddsdde),
                        "{change}"
                    );
                }
                assert!(rate_dependent || ends.iter().all(|end| kept(end) == kept(&ends[0])));
            }
        }
    });
}

#[test]
fn an_initial_stress_is_kept() {
    through_every_entry(|material, random| {
        let mut element = Element::new(material);
        element.dtime = 0.0;
        let initial = element.clone().strain(random.strain(1e-6, 0.05));
        initial.write(&mut element.stress);
        assert_close(&element.strain(Sym::ZERO).0, &initial.0, 1e-9);
    });
}

#[test]
fn the_answer_is_the_same_in_pascals() {
    through_every_entry(|material, random| {
        let (mut mega, mut pascals) = (Element::new(material), Element::new(material));
        material.for_each_slot(|slot| {
            pascals.props[slot.index] *=
                1e6_f64.powi(slot.quantity.map_or(0, |it| it.unit.stress_power()));
        });
        for _ in 0..30 {
            let (strain, dt) = random_increment(random);
            (mega.dtime, pascals.dtime) = (dt, dt);
            assert_close(&(1e-6 * pascals.strain(strain)).0, &mega.strain(strain).0, 1e-7);
            assert_close(&pascals.energies.map(|energy| 1e-6 * energy), &mega.energies, 1e-7);
        }
    });
}

#[test]
fn shuffled_calls_on_many_threads_give_the_same_bits() {
    let mut random = common::random::Random::new(7);
    let mut calls = Vec::new();
    for (host, (_, material)) in crate::trials(&Host::ALL) {
        let mut element = Element::new(material);
        element.host = host;
        for _ in 0..10 {
            let (strain, dt) = random_increment(&mut random);
            element.set_strain(strain);
            element.dtime = dt;
            let start = element.clone();
            assert!(element.umat());
            calls.push((start, element.clone()));
        }
    }
    std::thread::scope(|scope| {
        for seed in 0..8 {
            let mut order: Vec<_> = calls.iter().collect();
            fastrand::Rng::with_seed(seed).shuffle(&mut order);
            scope.spawn(move || {
                for (start, expected) in order {
                    let mut end = start.clone();
                    assert!(end.umat());
                    assert_eq!(
                        (kept(&end), &end.ddsdde, end.energies),
                        (kept(expected), &expected.ddsdde, expected.energies)
                    );
                }
            });
        }
    });
}

#[test]
fn keys_and_props_give_each_other_back() {
    for_every_material(|material, _| {
        let text = phasemat::cli::source::material_toml(&material.to_keys());
        assert_eq!(common::material(&text).props(), material.props());
    });
}
