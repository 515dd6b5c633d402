//! The models agree where theory says that they must. Each is the others' independent implementation.

use crate::common::random::Random;
use crate::common::umat::Element;
use crate::common::{distance, largest};
use phasemat::numerics::Sym;

const LAWS: [&str; 6] = [
    r#"{ law = "perfect", yield = 75 }"#,
    r#"{ law = "linear", yield = 75, slope = 900 }"#,
    r#"{ law = "ludwik", yield = 75, k = 416, n = 0.3895 }"#,
    r#"{ law = "swift", yield = 75, e0 = 0.001, n = 0.2 }"#,
    r#"{ law = "voce", yield = 75, q = 120, b = 15 }"#,
    r#"{ law = "table", points = [[75, 0], [140, 0.01], [160, 0.08]] }"#,
];

/// NPHASE, DIV and MRP with evenly spread spheres in one matrix.
fn composites(fraction: f64, particle: &str, law: &str) -> [Element; 3] {
    let matrix = format!("young = 75000, poisson = 0.3, hardening = {law}");
    let spheres = format!(", {{ fraction = {fraction}, {particle}, hardening = {law} }}");
    let second_phase = if fraction > 0.0 { &spheres[..] } else { "" };
    // MRP needs a family, so it gets one that is too small to count.
    let family = fraction.max(1e-12);
    [
        format!("model = 'nphase'\nscheme = 'matrix'\nphase = [{{ fraction = {}, {matrix} }}{second_phase}]", 1.0 - fraction),
        format!("model = 'div'\nparticle = {{ fraction = {fraction}, {particle} }}\nmatrix = {{ kinematic_modulus = 0, {matrix} }}"),
        format!(
            "model = 'mrp'\nlinearization = 'tangent'\nmatrix = {{ {matrix} }}\n\
             particles = [{{ fraction = {family:e}, {particle}, packing = 1, shape = 'sphere' }}]"
        ),
    ]
    .map(|keys| Element::new(&crate::common::material(&format!("[material]\n{keys}"))))
}

#[test]
fn without_particles_all_are_von_mises_plasticity() {
    let mut random = Random::new(4);
    for law in LAWS {
        let mut models = composites(0.0, "young = 400000, poisson = 0.2", law);
        for _ in 0..200 {
            let size = random.log_uniform(1e-5, 0.02);
            let strain = random.strain(size, 0.1);
            let [nphase, others @ ..] =
                models.each_mut().map(|model| (model.strain(strain), &*model));
            for (stress, model) in others {
                assert!((stress - nphase.0).norm() < 1e-8 * nphase.0.norm(), "{law}: {model:?}");
                assert!(distance(&model.ddsdde, &nphase.1.ddsdde) < 1e-6 * largest(&model.ddsdde));
                assert!((model.energies[0] / nphase.1.energies[0] - 1.0).abs() < 1e-7);
            }
        }
    }
}

#[test]
fn evenly_spread_spheres_have_the_moduli_of_mori_and_tanaka() {
    for (fraction, young, poisson) in [(0.3, 400_000.0, 0.2), (0.05, 900.0, 0.45), (0.6, 1e7, -0.3)]
    {
        // Benveniste's form, which is not the one that the library uses.
        let moduli = |young: f64, poisson: f64| {
            [young / (3.0 - 6.0 * poisson), young / (2.0 + 2.0 * poisson)]
        };
        let (matrix, particle) = (moduli(75_000.0, 0.3), moduli(young, poisson));
        let eshelby = [1.3 / (3.0 * 0.7), (8.0 - 3.0) / (15.0 * 0.7)];
        let [bulk, shear] = [0, 1].map(|i| {
            let excess = particle[i] - matrix[i];
            matrix[i]
                + fraction * excess / (1.0 + (1.0 - fraction) * eshelby[i] * excess / matrix[i])
        });
        let expected = phasemat::numerics::Tangent::isotropic(bulk, shear);
        for mut model in
            composites(fraction, &format!("young = {young}, poisson = {poisson}"), LAWS[0])
        {
            model.strain(Sym([1e-6, 0.0, 0.0, 1e-6, 0.0, 0.0]));
            assert!(
                distance(&model.ddsdde, expected.0.as_flattened()) < 1e-12 * bulk.max(shear),
                "{model:?}"
            );
        }
    }
}
