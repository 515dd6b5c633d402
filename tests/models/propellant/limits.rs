//! What the manual warns of. The values come from the rate equations, integrated by SciPy's Radau
//! method to a tolerance of 1e-8.

use phasemat::declare::Prepared;
use phasemat::lab::{Driver, Goal};

use super::*;

/// A point whose volume was compressed by so many percent, at 1% a second.
fn compacted<'m>(material: &'m Prepared<'m>, percent: u32) -> Point<'m> {
    (0..10_000 * percent).fold(Point::new(material), |it, _| strained(&it, dilatation(-1e-6), 1e-4))
}

#[test]
fn closing_voids_leave_an_incompressible_binder_no_room() {
    let material = material(&[]);
    let prepared = material.prepare();
    assert_close(compacted(&prepared, 2).stress.mean(), -48.17, 0.01);
    let crushed = compacted(&prepared, 3);
    assert_eq!(crushed.state[POROSITY], 1e-12);
    assert!(crushed.stress.mean() < -1e9);
}

#[test]
fn a_slightly_compressible_binder_takes_over_from_the_voids() {
    let material = material(&[("matrix.poisson", 0.4999)]);
    let prepared = material.prepare();
    assert_close(compacted(&prepared, 2).stress.mean(), -11.98, 0.01);
    assert_close(compacted(&prepared, 3).stress.mean(), -72.54, 0.01);
}

/// A bar strained to `strain` at 0.025/min, under a pressure on its sides.
fn confined<'m>(material: &'m Prepared<'m>, strain: f64, pressure: f64) -> Driver<'m> {
    let mut driver = Driver::new(material);
    let goals = |pressure: f64| [-pressure, -pressure, -pressure, 0.0, 0.0, 0.0].map(Goal::Stress);
    for done in 1..=100 {
        driver.load_to(goals(pressure * f64::from(done) / 100.0), 0.01, 0.0).unwrap();
    }
    let (mut goals, start) = (goals(pressure), driver.strain[0]);
    for done in 1..=1000 {
        goals[0] = Goal::Strain(start + (strain - start) * f64::from(done) / 1e3);
        driver.load_to(goals, 0.96, 0.0).unwrap();
    }
    driver
}

#[test]
fn particles_dewet_in_compression_too() {
    let material = material(&[]);
    assert_close(confined(&material.prepare(), -0.4, 0.0).point.state[POROSITY], 0.2991, 0.01);
}

#[test]
fn pressure_crushes_the_dewetted_particles() {
    let material = material(&[]);
    let volume = confined(&material.prepare(), 0.4, 5.0).strain.trace().exp();
    assert_close(1.0 - volume, 0.3972, 0.01);
}
