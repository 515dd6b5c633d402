//! The paper's closed forms, and values from an independent implementation of the same equations.

use approx::assert_relative_eq;

use super::support::*;

fn two_perfect(scheme: Scheme, c2: f64, contrast: f64) -> Sheared {
    let phases = [Phase::perfect(1.0 - c2, YIELD), Phase::perfect(c2, contrast * YIELD)];
    Composite::new(scheme, phases).shear(0.05, 1.0)
}

#[test]
fn two_phases_follow_equations_43_to_47() {
    for c2 in (1..20).map(|k| 0.05 * f64::from(k)) {
        for r in (0..=100).map(|k| 1.0 + 0.05 * f64::from(k)) {
            let c1 = 1.0 - c2;
            let (y, flow_stress) = if r < 5.0 / (4.0 + 6.0 * c2).sqrt() {
                let root = ((3.0 + 2.0 * c2) / (r * r) - 2.0 * c2).sqrt();
                let stress = 5.0 * c2 * r + c1 * (9.0 + 6.0 * c2 * (1.0 - r * r)).sqrt();
                ((5.0 / ROOT_3 * root - 2.0 * c1) / (3.0 + 2.0 * c2), stress / (3.0 + 2.0 * c2))
            } else {
                (0.0, 0.5 * (4.0 + 6.0 * c2).sqrt())
            };
            let d = c1 / 5.0 + c2 * y / (2.0 + 3.0 * y);
            let end = two_perfect(Scheme::Matrix, c2, r);
            assert_relative_eq!(end.mises() / YIELD, flow_stress, max_relative = 1e-12);
            assert_relative_eq!(end.ratios()[0], 1.0 / (5.0 * d), max_relative = 1e-12);
            assert_relative_eq!(end.ratios()[1], y / ((2.0 + 3.0 * y) * d), epsilon = 1e-12);
        }
    }
}

#[test]
fn spheres_turn_rigid_at_the_critical_contrast() {
    for (c2, critical, at_one_and_a_half, rigid) in [
        (0.1, 2.331262, 1.042204, 1.072381),
        (0.2, 2.192645, 1.085556, 1.140175),
        (0.3, 2.076137, 1.130181, 1.204159),
        (0.4, 1.976424, 1.176235, 1.264911),
    ] {
        let at = |contrast| two_perfect(Scheme::Matrix, c2, contrast);
        assert!(at(critical * (1.0 - 1e-6)).ratios()[1] > 0.0);
        assert_eq!(at(critical * (1.0 + 1e-6)).ratios()[1], 0.0);
        assert_relative_eq!(at(1.5).mises() / YIELD, at_one_and_a_half, max_relative = 1e-6);
        assert_relative_eq!(at(1e9).mises() / YIELD, rigid, max_relative = 1e-6);
    }
}

#[test]
fn the_schemes_part_as_in_figure_1() {
    for (scheme, expected) in SCHEMES.into_iter().zip([1.204159, 2.026132, 1.612452]) {
        let flow_stress = two_perfect(scheme, 0.3, 5.0).mises() / YIELD;
        assert_relative_eq!(flow_stress, expected, max_relative = 1e-6);
    }
}

#[test]
fn spheres_may_be_softer_than_the_matrix() {
    for (contrast, expected) in [(0.5, 0.833889), (1e-30, 0.639010)] {
        let flow_stress = two_perfect(Scheme::Matrix, 0.3, contrast).mises() / YIELD;
        assert_relative_eq!(flow_stress, expected, max_relative = 1e-6);
    }
}

#[test]
fn three_phases_start_to_flow_as_in_figure_6() {
    for (scheme, expected) in SCHEMES.into_iter().zip([1.262186, 1.721952, 1.435270]) {
        let end = Composite::three_phase(scheme).frozen().shear(0.05, 1.0);
        assert_relative_eq!(end.mises() / YIELD, expected, max_relative = 1e-6);
    }
    let end = Composite::three_phase(Scheme::Matrix).frozen().shear(0.05, 1.0);
    assert_relative_eq!(end.ratios(), &[1.580636, 0.206473, 0.0][..], max_relative = 1e-5);
}

#[test]
fn the_hardest_of_three_phases_flows_once_the_others_have_hardened() {
    let path = Composite::three_phase(Scheme::Matrix).tension(1.1, 1000);
    let first = path.iter().find(|point| point.strains()[2] > 0.0).unwrap();
    assert_relative_eq!(first.state[0], 0.060, max_relative = 0.02);
}

#[test]
fn three_creeping_phases_carry_the_stress_of_equation_24() {
    for (scheme, expected) in SCHEMES.into_iter().zip([1.350901, 1.706151, 1.486194]) {
        let composite = Composite::three_phase(scheme).frozen().map(|_, it| it.creeping(5.0, 1e-3));
        // The strain of the increment is all creep, at `rate`, if the stress starts at its end value.
        let stress = expected * YIELD / ROOT_3;
        let end = composite.shear_from(stress, &composite.virgin(), 0.5 * ROOT_3, 1e3);
        assert_relative_eq!(end.state[0], 1.0, max_relative = 1e-8);
        assert_relative_eq!(end.mises() / YIELD, expected, max_relative = 1e-6);
    }
}

#[test]
fn tension_ends_at_the_stresses_of_figures_11_and_15() {
    let last = |composite: Composite| composite.tension(1.2, 100).last().unwrap().mises();
    for (c2, expected) in [(0.1, 658.931), (0.2, 708.799), (0.3, 761.193), (0.4, 816.866)] {
        let phases = [Phase::of_paper(1.0 - c2, 1.0, 5.0), Phase::of_paper(c2, 1.5, 3.0)];
        let stress = last(Composite::new(Scheme::Matrix, phases));
        assert_relative_eq!(stress, expected, max_relative = 1e-4);
    }
    assert_relative_eq!(last(Composite::three_phase(Scheme::Matrix)), 838.915, max_relative = 1e-4);
}

#[test]
fn one_large_increment_gives_the_independent_stress_and_slope() {
    let expected = [(379.598623, 816.0143), (535.078718, 1610.6119), (444.426013, 1117.5308)];
    for (scheme, (stress, slope)) in SCHEMES.into_iter().zip(expected) {
        let end = Composite::three_phase(scheme).shear(0.05, 1.0);
        assert_relative_eq!(end.stress(), stress, max_relative = 1e-8);
        assert_relative_eq!(end.slope(), slope, max_relative = 1e-6);
    }
}

#[test]
fn less_implicitness_gives_the_independent_stress() {
    for (implicitness, expected) in [(0.5, 270.461430), (0.0, 160.319184)] {
        let composite = Composite { implicitness, ..Composite::three_phase(Scheme::Matrix) };
        assert_relative_eq!(composite.shear(0.05, 1.0).stress(), expected, max_relative = 1e-8);
    }
}

#[test]
fn unequal_creep_exponents_give_the_independent_stress() {
    for (scheme, expected) in SCHEMES.into_iter().zip([143.477530, 183.845065, 159.041600]) {
        let perfect = Composite::three_phase(scheme).frozen();
        let composite = perfect.map(|r, phase| phase.creeping([5.0, 3.0, 8.0][r], 1e-3));
        assert_relative_eq!(composite.shear(0.005, 10.0).stress(), expected, max_relative = 1e-8);
    }
}

#[test]
fn unequal_moduli_give_the_independent_estimates() {
    let moduli = [(YOUNG, 0.3), (120_000.0, 0.35), (400_000.0, 0.2)];
    let expected = [(164948.39, 75846.618), (165712.86, 77795.067), (164926.02, 75780.205)];
    for (scheme, (bulk, shear)) in SCHEMES.into_iter().zip(expected) {
        let composite = Composite::three_phase(scheme).map(|r, phase| Phase {
            young: moduli[r].0,
            poisson: moduli[r].1,
            ..phase
        });
        let stiffness = composite.shear(1e-6, 1.0).tangent;
        let found = (stiffness[(0, 0)] + 2.0 * stiffness[(0, 1)]) / 3.0;
        assert_relative_eq!(found, bulk, max_relative = 1e-7);
        assert_relative_eq!(stiffness[(3, 3)], shear, max_relative = 1e-7);
    }
}
