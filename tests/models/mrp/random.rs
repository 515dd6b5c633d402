//! Random increments, and random materials.

use phasemat::material::Material;
use phasemat::numerics::Sym;

use super::support::*;
use crate::common::random::{Random, assert_no_failed_update};
use crate::common::umat::Element;
use crate::common::{distance, largest};

pub const LAWS: [&str; 7] = [
    LUDWIK,
    PERFECT,
    r#"law = "ludwik", yield = 20, k = 300, n = 0.05"#,
    r#"law = "linear", yield = 300, slope = 20000"#,
    r#"law = "swift", yield = 200, e0 = 0.002, n = 0.2"#,
    r#"law = "voce", yield = 100, q = 200, b = 50"#,
    r#"law = "table", points = [[100, 0], [100, 0.005], [250, 0.01], [260, 0.1], [400, 0.2]]"#,
];

pub fn random_composite(random: &mut Random) -> Composite {
    let count = [1, 1, 2, 2, 3, 8][random.0.usize(..6)];
    let direction =
        |random: &mut Random| format!("{:?}", [(); 3].map(|()| random.uniform(-1.0, 1.0)));
    let (symmetry, common) = (random.0.u8(..3), direction(random));
    let total = if random.0.u8(..5) == 0 {
        random.log_uniform(1e-6, 0.1)
    } else {
        random.uniform(0.1, 0.8)
    };
    let spread = [0.0, 1.0, random.uniform(0.0, 1.0)][random.0.usize(..3)];
    let families = (0..count).map(|_| {
        let young = if random.0.u8(..4) == 0 { 0.0 } else { random.log_uniform(1.0, 1e8) };
        let moduli = format!("young = {young:e}, poisson = {}", random.uniform(-0.5, 0.499));
        let aspect = if random.0.u8(..5) == 0 {
            random.log_uniform(1e-6, 1e6)
        } else {
            random.log_uniform(0.05, 20.0)
        };
        let shape = match (symmetry, random.0.u8(..4)) {
            (_, 0) | (0, 1) => SPHERE.into(),
            (0, _) => spheroid(aspect, RANDOM),
            (1, _) => spheroid(aspect, &common),
            _ => spheroid(aspect, &direction(random)),
        };
        let share = |random: &mut Random| {
            if count == 1 { 1.0 } else { random.uniform(0.0, 1.0) / count as f64 }
        };
        family(total * share(random), &moduli, spread * share(random), &shape)
    });
    Composite {
        families: families.collect(),
        linearization: if random.0.u8(..6) == 0 { "secant" } else { "tangent" },
        young: 75e3,
        poisson: [0.3, 0.3, -0.3, 0.45, 0.4999][random.0.usize(..5)],
        hardening: LAWS[random.0.usize(..LAWS.len())],
    }
}

#[test]
fn no_increment_up_to_twenty_percent_fails() {
    let fibres = |direction| family(0.15, CERAMIC, 0.2, &spheroid(10.0, direction));
    for composite in [
        Composite::ceramic(0.0, SPHERE),
        Composite { hardening: PERFECT, ..Composite::three_patterns() },
        Composite::porous(0.5, SPHERE),
        Composite::ceramic(0.5, SPHERE).secant(),
        Composite::ceramic(0.25, &spheroid(2.0, "[2, 1, 0]")),
        Composite::porous(0.25, &spheroid(0.1, "[2, 1, 0]")),
        Composite::of([fibres(ALONG_1), fibres("[1, 1, 1]")]),
    ] {
        assert_no_failed_update(&composite.material(), 100_000, 0.2, 1.0);
    }
}

#[test]
fn nor_for_random_materials() {
    let mut random = Random::new(2022);
    for _ in 0..400 {
        assert_no_failed_update(&random_composite(&mut random).material(), 250, 0.2, 1.0);
    }
}

/// Compares the tangent with differences in a random direction, on paths that keep passing through
/// yield onset and the cones of neutral and hydrostatic loading.
pub fn assert_exact_tangent(material: &Material) {
    let mut random = Random::new(5);
    let (mut start, mut kinks) = (Element::new(material), 0);
    const STEPS: usize = 100;
    for _ in 0..STEPS {
        let size = random.log_uniform(3e-5, 1e-2);
        let dilatation = if random.0.u8(..4) == 0 { 50.0 } else { 0.3 };
        let strain = random.strain(size / f64::max(dilatation, 1.0), dilatation);
        let direction = random.strain(1.0, 1.0);
        let mut end = start.clone();
        let stress = end.strain(strain);
        let predicted: [f64; 6] = std::array::from_fn(|i| {
            (0..6).map(|j| end.tangent(i, j) * Sym::MULTIPLICITY[j] * direction[j]).sum()
        });
        let comparisons = [1e-3, 1e-4, 1e-5, 1e-6].map(|share| {
            let [forward, backward] = [share * size, -share * size].map(|step| {
                step.recip() * (start.clone().strain(strain + step * direction) - stress)
            });
            (
                distance(&(0.5 * (forward + backward)).0, &predicted),
                distance(&forward.0, &backward.0),
            )
        });
        let (error, jump) = comparisons.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        if error > 1e-5 * largest(&end.ddsdde) {
            assert!(jump > error, "off by {error:e} for {strain:?} from {start:?}");
            kinks += 1;
        }
        start = end;
    }
    assert!(10 * kinks < STEPS, "{kinks} kinks for {:?}", material.props());
}

#[test]
fn the_tangent_of_random_materials_is_exact() {
    let mut random = Random::new(1973);
    for _ in 0..100 {
        assert_exact_tangent(&random_composite(&mut random).material());
    }
}
