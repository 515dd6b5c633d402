//! The stress has no jump as the strain increment passes from one kind of response to another.

use std::f64::consts::PI;

use phasemat::numerics::Sym;

use super::support::*;
use crate::common::largest;

const SAMPLES: usize = 200;

/// Follows each interval of a sweep into its steeper half, again and again, and gives the steepest
/// slope that it finds. Across a jump that slope doubles each time.
fn steepest_slope(start: &Specimen, sweep: &dyn Fn(f64) -> Sym, halvings: usize) -> f64 {
    let stress = |s: f64| (s, start.element.clone().strain(sweep(s)));
    let change = |a: (f64, Sym), b: (f64, Sym)| (b.1 - a.1).norm();
    let slopes = (0..SAMPLES).map(|k| {
        let [mut low, mut high] = [k, k + 1].map(|k| stress(k as f64 / SAMPLES as f64));
        for _ in 0..halvings {
            let middle = stress(0.5 * (low.0 + high.0));
            *(if change(low, middle) > change(middle, high) { &mut high } else { &mut low }) =
                middle;
        }
        change(low, high) / (sweep(high.0) - sweep(low.0)).norm()
    });
    largest(&slopes.collect::<Vec<_>>())
}

fn assert_continuous(composite: &Composite) {
    let virgin = composite.virgin();
    let flowing = virgin.clone().strained(0.3 * E1, 20);
    let elastic = largest(&virgin.clone().strained(Sym::ZERO, 1).element.ddsdde);
    let check = |name: &str, start: &Specimen, sweep: &dyn Fn(f64) -> Sym| {
        let [coarse, fine] = [10, 18].map(|halvings| steepest_slope(start, sweep, halvings));
        println!("{name}: at most {:.1} times the elastic stiffness", fine / elastic);
        assert!(fine < 1.5 * coarse, "{name}: slope {coarse}, then {fine}, for {composite:?}");
    };
    check("onset", &virgin, &|s| 0.1 * s * E1);
    check("reversal", &flowing, &|s| (0.05 - 0.3 * s) * E1);
    for size in [0.003, 0.1] {
        let circle = |other: Sym, s: f64| size * ((PI * s).cos() * E1 + (PI * s).sin() * other);
        check("neutral", &flowing, &|s| circle(E3, s));
        check("hydrostatic", &flowing, &|s| circle(0.02 * Sym::IDENTITY, s));
    }
}

#[test]
fn with_ceramic_spheres() {
    assert_continuous(&Composite::three_patterns());
    assert_continuous(&Composite { hardening: PERFECT, ..Composite::ceramic(0.0, SPHERE) });
}

#[test]
fn with_voids() {
    assert_continuous(&Composite::porous(0.5, SPHERE));
}

#[test]
fn with_aligned_spheroids() {
    assert_continuous(&Composite::ceramic(0.25, &spheroid(2.0, "[2, 1, 0]")));
}

#[test]
fn with_the_secant() {
    assert_continuous(&Composite::ceramic(0.5, SPHERE).secant());
}
