//! What the variational scheme's potential promises, for random materials on random paths.

use nalgebra::Matrix6;
use phasemat::numerics::Sym;

use super::random::{LAWS, assert_exact_tangent, random_composite};
use super::support::*;
use crate::common::random::{Random, assert_no_failed_update};
use crate::common::umat::Element;
use crate::common::{distance, largest};

/// A random composite, in which half of the solid families yield.
fn yielding_composite(random: &mut Random) -> Composite {
    let mut composite = random_composite(random).variational();
    for family in composite.families.iter_mut().filter(|it| !it.contains("young = 0e0")) {
        if random.0.bool() {
            let law = LAWS[random.0.usize(..LAWS.len())];
            *family = family.replace("packing", &format!("hardening = {{ {law} }}, packing"));
        }
    }
    composite
}

/// Shows `check` the start, the strain and the end of many increments of up to 16%.
fn for_random_increments(check: impl Fn(&Specimen, Sym, &Element)) {
    let (mut random, mut plastic) = (Random::new(1991), 0);
    for _ in 0..300 {
        let mut start = yielding_composite(&mut random).virgin();
        for _ in 0..10 {
            let size = random.log_uniform(1e-4, 0.16);
            let (strain, mut end) = (random.strain(size, 0.3), start.element.clone());
            end.strain(strain);
            check(&start, strain, &end);
            plastic += usize::from(end.energies[1] > start.element.energies[1]);
            start.element = end;
        }
    }
    assert!(plastic > 1500, "only {plastic} increments were plastic");
}

/// Σ : ΔE = ΔSSE + ΔSPD + the SSE of the increments of all stresses.
#[test]
fn the_energy_balances_to_round_off() {
    // So small a multiple of those increments is an elastic state, whose SSE the model reports.
    const SCALE: f64 = 1e-12;
    for_random_increments(|Specimen { element: start, names }, strain, end| {
        let mut change = end.clone();
        for (i, name) in names.iter().enumerate() {
            let is_stress = name.starts_with('S');
            change.statev[i] =
                if is_stress { SCALE * (end.statev[i] - start.statev[i]) } else { 0.0 };
        }
        (SCALE * (Sym::read(&end.stress) - Sym::read(&start.stress))).write(&mut change.stress);
        change.strain(Sym::ZERO);
        let [stored, dissipated] = [0, 1].map(|i| end.energies[i] - start.energies[i]);
        let lost = change.energies[0] / (SCALE * SCALE);
        let error = Sym::read(&end.stress).dot(strain) - (stored + dissipated + lost);
        // The algebra loses digits as the matrix, whose Poisson's ratio this is, gets incompressible.
        let rounding = 1e-11 / (1.0 - 2.0 * end.props[3]);
        assert!(dissipated >= 0.0);
        assert!(
            error.abs() <= rounding * (end.energies[0] + end.energies[1] + lost),
            "{error:e} for {end:?}"
        );
    });
}

#[test]
fn the_tangent_is_symmetric_and_positive_semi_definite() {
    for_random_increments(|_, _, end| {
        let tangent = Matrix6::from_column_slice(&end.ddsdde);
        assert_close(tangent.transpose().as_slice(), &end.ddsdde, 1e-10);
        assert!(tangent.symmetric_eigenvalues().min() >= -1e-10 * tangent.amax(), "{end:?}");
    });
}

#[test]
fn the_answer_is_the_same_from_any_first_guess() {
    for_random_increments(|Specimen { element: start, names }, strain, end| {
        for guess in [0.0, -3.0, -1e3] {
            let mut other = start.clone();
            let guesses =
                other.statev.iter_mut().zip(names).filter(|it| it.1.starts_with("LOGMOD"));
            guesses.for_each(|(value, _)| *value = guess);
            let error = distance(&other.strain(strain).0, &end.stress);
            assert!(error <= 1e-7 * largest(&end.stress), "{error:e} from {guess} for {end:?}");
        }
    });
}

#[test]
fn the_elastic_stiffness_is_that_of_the_papers_scheme() {
    let mut random = Random::new(1963);
    for _ in 0..300 {
        let paper = random_composite(&mut random);
        let [ours, theirs] = [paper.clone().variational(), paper]
            .map(|it| it.virgin().strained(Sym::ZERO, 1).element.ddsdde);
        assert_close(&ours, &theirs, 1e-8);
    }
}

#[test]
fn the_tangent_is_exact() {
    let mut random = Random::new(1992);
    for _ in 0..60 {
        assert_exact_tangent(&yielding_composite(&mut random).material());
    }
}

#[test]
fn no_increment_fails_in_a_solid_or_a_sheet() {
    let mut random = Random::new(2023);
    for _ in 0..300 {
        let composite = yielding_composite(&mut random);
        assert_no_failed_update(&composite.material(), 150, 0.2, 1.0);
        let mut sheet = composite.virgin().element.with_layout(2, 1);
        for _ in 0..30 {
            let size = random.log_uniform(1e-7, 0.02);
            sheet.dstran.fill_with(|| random.uniform(-size, size));
            assert!(sheet.umat(), "{}{sheet:?}", composite.toml());
        }
    }
}
