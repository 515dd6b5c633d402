//! DIV against closed forms, and against the values of an independent implementation for the
//! figures of Lucchetta et al. (2019). Rows of the cycles are 0.1 s apart.

use crate::common::random::{Random, assert_no_failed_update};
use crate::common::umat::Element;
use crate::common::{History, largest};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use phasemat::material::Material;
use phasemat::numerics::{Moduli, Sym};

const PERFECT: &str = r#"{ law = "perfect", yield = 100.0 }"#;

fn text(example: &str) -> String {
    std::fs::read_to_string(crate::common::project(&format!("examples/div/{example}.toml")))
        .unwrap()
}

fn history(example: &str) -> History {
    History::of(&crate::common::case(&text(example)))
}

fn composite(
    fraction: f64,
    particle: (f64, f64),
    matrix: (f64, f64),
    kinematic: f64,
    law: &str,
) -> Material {
    crate::common::material(&format!(
        "[material]\nmodel = \"div\"\nparticle = {{ fraction = {fraction}, young = {}, poisson = {} }}\n\
         matrix = {{ young = {}, poisson = {}, kinematic_modulus = {kinematic}, hardening = {law} }}",
        particle.0, particle.1, matrix.0, matrix.1
    ))
}

fn metal(law: &str) -> Material {
    composite(0.25, (200_000.0, 0.2), (75_000.0, 0.3), 0.0, law)
}

fn assert_peaks(history: &History, rows: usize, expected: [f64; 4]) {
    for (column, expected) in
        ["s33", "MATRIX_S33", "PARTICLE_S33", "MATRIX_S_FLUCT"].into_iter().zip(expected)
    {
        assert_relative_eq!(largest(&history[column][..=rows]), expected, max_relative = 0.005);
    }
}

/// The times after the first reversal at which the fluctuation passes through a minimum near zero.
fn vanishing_times(history: &History) -> Vec<f64> {
    let (fluctuation, peak) = (&history["MATRIX_S_FLUCT"], history.peak("MATRIX_S_FLUCT"));
    let is_dip = |&row: &usize| {
        fluctuation[row] < fluctuation[row - 1].min(fluctuation[row + 1]).min(0.05 * peak)
    };
    (100..400).filter(is_dip).map(|row| history["time"][row]).collect()
}

/// The first row from `start` in which the matrix flows.
fn next_yield(history: &History, start: usize) -> usize {
    let peeq = &history["MATRIX_PEEQ"];
    (start..peeq.len()).find(|&row| peeq[row] > peeq[row - 1]).unwrap()
}

#[test]
fn perfect_matrix_figures_1_to_4() {
    let history = history("perfect-cycle");
    let at = |column: &str, strain: f64| {
        let (row, values) = (strain / 6e-4, &history[column]);
        values[row as usize] + row.fract() * (values[row as usize + 1] - values[row as usize])
    };
    for (strain, stress) in [(0.0105, 64.61), (0.0125, 71.22), (0.0173, 72.76), (0.018, 72.92)] {
        assert_abs_diff_eq!(at("s33", strain), stress, epsilon = 0.02);
    }
    assert_abs_diff_eq!(at("MATRIX_S_FLUCT", 0.03), 29.41, epsilon = 0.05);
    assert_peaks(&history, 400, [74.68, 66.67, 148.7, 36.7]);
    assert_abs_diff_eq!(&vanishing_times(&history)[..], &[14.65, 34.7][..], epsilon = 0.100_001);

    // The paper's μ0 is negative while (D - q1) : D is, with D the jump of strain.
    let opposed = |&row: &usize| {
        let jump = (history["PARTICLE_S33"][row] / (16368.0 / 1.4999) - history["e33"][row]) / 0.83;
        (jump - history["EP_FLUCT_A33"][row]) * jump < 0.0
    };
    let times: Vec<_> = (1..300).filter(opposed).map(|row| history["time"][row]).collect();
    assert_abs_diff_eq!(
        &[times[0], times[times.len() - 1]][..],
        &[14.7, 22.2][..],
        epsilon = 0.100_001
    );
}

#[test]
fn kinematic_hardening_figures_7_and_8() {
    let history = history("kinematic-cycle");
    assert_peaks(&history, 400, [94.2, 77.0, 179.3, 42.3]);
    assert_relative_eq!(300.0 * history.peak("MATRIX_EP33"), 16.5, max_relative = 0.01);
    assert_relative_eq!(history.peak("MATRIX_X_FLUCT"), 7.6, max_relative = 0.01);
}

#[test]
fn isotropic_hardening_figures_9_and_12() {
    let history = history("isotropic-cycles");
    assert_peaks(&history, 400, [131.5, 113.6, 253.2, 61.9]);
    assert_peaks(&history, 4000, [213.6, 190.8, 420.8, 102.9]);
    // The asymmetry is the tensile peak less the stress in a row next to reverse yield.
    let stress = &history["s33"];
    assert_eq!((next_yield(&history, 101), next_yield(&history, 3701)), (127, 3752));
    assert_abs_diff_eq!(stress[100] + stress[126], 24.61, epsilon = 0.05);
    assert_abs_diff_eq!(stress[3700] + stress[3752], 40.63, epsilon = 0.05);
}

#[test]
fn combined_hardening_figure_13() {
    let history = history("combined-cycle");
    assert_peaks(&history, 400, [222.9, 196.7, 425.8, 100.8]);
    assert_abs_diff_eq!(history["e33"][next_yield(&history, 101)], 0.0834, epsilon = 0.002);
    assert_abs_diff_eq!(&vanishing_times(&history)[..], &[14.0, 36.6][..], epsilon = 0.100_001);
}

#[test]
fn metal_in_a_uniaxial_cycle_figure_11() {
    for (exponent, expected) in [("n = 0.4 ", 4.96), ("n = 0.05 ", 7.03)] {
        let history =
            History::of(&crate::common::case(&text("metal-cycle").replace("n = 0.4 ", exponent)));
        assert_relative_eq!(history.peak("s11") / 75.0, expected, max_relative = 0.005);
    }
}

#[test]
fn elastic_moduli_are_those_of_hashin_and_shtrikman() {
    let mut element = Element::new(&metal(PERFECT));
    element.strain(Sym::ZERO);
    assert_relative_eq!(
        (element.tangent(0, 0) + 2.0 * element.tangent(0, 1)) / 3.0,
        71_428.571,
        max_relative = 1e-7
    );
    assert_relative_eq!(element.tangent(3, 3), 36_980.496, max_relative = 1e-7);
}

#[test]
fn limit_stresses_follow_their_closed_forms() {
    let limit = |material: &Material, strain: Sym| {
        let mut element = Element::new(material);
        (0..200).map(|_| element.strain(strain)).last().unwrap()
    };
    let (f, extension) = (0.17_f64, Sym([-0.05, -0.05, 0.1, 0.0, 0.0, 0.0]));
    let spheres = crate::common::material(&text("perfect-cycle"));
    assert_relative_eq!(
        limit(&spheres, extension)[2],
        200.0 / 3.0 * (1.0 + 1.5 * f).sqrt(),
        max_relative = 1e-7
    );
    let voids = composite(f, (0.0, 0.3), (8184.6, 0.3), 0.0, PERFECT);
    let (shear, pressure) = (limit(&voids, extension), limit(&voids, 0.1 * Sym::IDENTITY));
    assert_relative_eq!(
        shear.mises(),
        100.0 * (1.0 - f) / (1.0 + 2.0 * f / 3.0).sqrt(),
        max_relative = 1e-7
    );
    assert_relative_eq!(pressure.mean(), 200.0 * (1.0 - f) / (3.0 * f.sqrt()), max_relative = 1e-7);
}

#[test]
fn pressure_yields_the_matrix_at_the_closed_form_strain() {
    let swell = |volume: f64| {
        let mut element = Element::new(&metal(&PERFECT.replace("100", "75")));
        (element.strain(volume / 3.0 * Sym::IDENTITY).mean(), element.statev[0])
    };
    let (below, above) = (swell(0.00735 * (1.0 - 1e-8)), swell(0.00735 * (1.0 + 1e-8)));
    assert_relative_eq!(below.0, 525.0, max_relative = 1e-7);
    assert!(below.1 == 0.0 && above.1 > 0.0);
}

#[test]
fn one_increment_equals_the_independent_implementation() {
    let mut element =
        Element::new(&crate::common::material(&text("combined-cycle").replace("0.4999", "0.3636")));
    let stress = element.strain(Sym([0.01, -0.02, 0.03, 0.015, 0.0, -0.005]));
    let expected = [228.070_039, 151.913_432, 278.841_111, 38.078_304, 0.0, -12.692_768];
    assert_abs_diff_eq!(&stress.0[..], &expected[..], epsilon = 1e-6);
    assert_abs_diff_eq!(element.statev[0], 0.027_705_034_3, epsilon = 1e-10);
    assert_abs_diff_eq!(&element.statev[1..3], &[29.940_588, 1.049_912][..], epsilon = 1e-6);
}

#[test]
fn work_is_stored_or_dissipated_and_the_phases_average_to_the_stress() {
    let material = composite(
        0.3,
        (400_000.0, 0.2),
        (75_000.0, 0.3),
        3000.0,
        r#"{ law = "linear", yield = 75, slope = 500 }"#,
    );
    let (mut element, mut random) = (Element::new(&material), Random::new(1));
    let (mut stress, mut work) = (Sym::ZERO, 0.0);
    for _ in 0..4 {
        let strain = random.strain(2e-7, 2.0);
        for _ in 0..25_000 {
            let before = std::mem::replace(&mut stress, element.strain(strain));
            work += 0.5 * (before + stress).dot(strain);
        }
        assert_relative_eq!(element.energies[0] + element.energies[1], work, max_relative = 1e-4);
        let mean = 0.7 * Sym::read(&element.statev[3..]) + 0.3 * Sym::read(&element.statev[9..]);
        assert!((mean - stress).norm() < 1e-9 * stress.norm());
    }
}

#[test]
fn the_stress_is_continuous_through_onset_reversal_and_neutral_loading() {
    let material = metal(r#"{ law = "ludwik", yield = 75, k = 400, n = 0.4 }"#);
    let (along, across) =
        (Sym([1.0, -0.5, -0.5, 0.0, 0.0, 0.0]), Sym([0.0, 0.0, 0.0, 0.866, 0.0, 0.0]));
    let virgin = Element::new(&material);
    let mut flowed = virgin.clone();
    flowed.strain(0.01 * along);
    // A convex model is nowhere stiffer than it is elastically.
    let stiffest = 3.0 * Moduli::from_young(200_000.0, 0.2).bulk;
    let sweeps: [(&Element, &dyn Fn(f64) -> Sym); 4] = [
        (&virgin, &|t| 3e-3 * t * along),
        (&flowed, &|t| 0.01 * (t - 0.9) * along),
        (&flowed, &|t| 1e-4 * ((6.3 * t).cos() * along + (6.3 * t).sin() * across)),
        (&flowed, &|t| 1e-4 * ((6.3 * t).cos() * along + (6.3 * t).sin() * Sym::IDENTITY)),
    ];
    for (start, strain) in sweeps {
        let points: Vec<_> = (0..=4000)
            .map(|i| strain(f64::from(i) / 4000.0))
            .map(|it| (it, start.clone().strain(it)))
            .collect();
        assert!(
            points
                .windows(2)
                .all(|it| (it[1].1 - it[0].1).norm() <= stiffest * (it[1].0 - it[0].0).norm())
        );
    }
}

#[test]
fn no_update_fails() {
    assert_no_failed_update(&crate::common::material(&text("combined-cycle")), 100_000, 0.2, 1.0);
    let mut random = Random::new(2019);
    for _ in 0..1000 {
        let (k, n) = (random.log_uniform(1.0, 1e4), random.log_uniform(0.02, 2.0));
        let laws = [
            PERFECT.into(),
            format!(r#"{{ law = "linear", yield = 100, slope = {k} }}"#),
            format!(r#"{{ law = "ludwik", yield = 100, k = {k}, n = {n} }}"#),
            format!(r#"{{ law = "swift", yield = 100, e0 = {}, n = {n} }}"#, 1.0 / k),
            format!(r#"{{ law = "voce", yield = 100, q = {k}, b = {} }}"#, 100.0 * n),
            format!(
                r#"{{ law = "table", points = [[100, 0], [100, 0.01], [{}, 0.011], [2e4, 9]] }}"#,
                100.0 + k
            ),
        ];
        let mut maybe =
            |low, high| if random.0.u8(..5) == 0 { 0.0 } else { random.log_uniform(low, high) };
        let (fraction, particle, kinematic) =
            (maybe(1e-3, 0.95), maybe(1e2, 1e11), maybe(1.0, 1e5));
        let [inner, outer] = [(); 2].map(|()| 0.5 - random.log_uniform(1e-4, 1.0));
        let material = composite(
            fraction,
            (particle, inner),
            (1e5, outer),
            kinematic,
            &laws[random.0.usize(..6)],
        );
        assert_no_failed_update(&material, 100, 0.2, 3.0);
    }
}

#[test]
fn a_softening_matrix_is_refused() {
    let softening = text("combined-cycle").replace("q = 2000.0", "q = -20.0");
    assert!(crate::common::try_case(&softening).unwrap_err().contains("does not allow softening"));
}
