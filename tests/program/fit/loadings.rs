//! Shear, torsion, plane strain and the bulge, against closed forms of von Mises plasticity.

use std::f64::consts::PI;

use super::support::{Folder, STEEL, assert_near, misfits, says, step, table, with};
use crate::common::{program, succeed};

const YOUNG: f64 = 200_000.0;
const SHEAR_MODULUS: f64 = YOUNG / 2.6;

/// The equivalent plastic strain and the flow stress of [`STEEL`] in a row, of which 10 are elastic.
fn flow(row: usize) -> (f64, f64) {
    let plastic = 1e-3 * row.saturating_sub(10) as f64;
    (plastic, 30.0 * row.min(10) as f64 + 2000.0 * plastic)
}

#[track_caller]
fn recovers(test: &str, flags: &str, share: f64) -> String {
    let start =
        with(STEEL, &[("phase.1.hardening.yield", 200.0), ("phase.1.hardening.slope", 3000.0)]);
    let fit = Folder::new(&start, &[test]).fit(&format!("--free phase.1.hardening {flags}"));
    assert_near(&fit, "phase.1.hardening.yield", 300.0, share);
    assert_near(&fit, "phase.1.hardening.slope", 2000.0, share);
    assert!(!fit.1.contains("warning"), "{}", fit.1);
    fit.1
}

/// τ = Y / √3 and γ = τ / G + √3 p.
fn shear(heading: &str) -> String {
    table(heading, 100, |row| {
        let (plastic, stress) = flow(row);
        let stress = stress / 3_f64.sqrt();
        vec![stress / SHEAR_MODULUS + 3_f64.sqrt() * plastic, stress]
    })
}

#[test]
fn shear_is_told_by_its_heading_or_by_the_flag() {
    says(&recovers(&shear("Shear strain,Shear stress (MPa)"), "", 1e-5), "under shear loading");
    recovers(&shear("Strain,Stress (MPa)"), "--loading shear", 1e-5);
    let titled = Folder::new(STEEL, &[&shear("Simple shear test\nStrain,Stress (MPa)")]);
    says(&titled.fit("").1, "add --loading shear");
}

/// T = 2π ∫ τ r² dr for the bilinear τ(γ), with an elastic core out to the radius c.
#[test]
fn torsion_of_a_solid_bar_and_of_a_tube() {
    let tangent = 1.0 / (1.0 / SHEAR_MODULUS + 3.0 / 2000.0);
    let (strength, outer, length) = (300.0 / 3_f64.sqrt(), 5_f64, 50.0);
    for inner in [0.0, 4.0] {
        let test = table("Angle (deg),Torque (Nm)", 150, |row| {
            let twist = 0.04 * (row as f64 / 150.0).powi(3);
            let core = (strength / SHEAR_MODULUS / twist).clamp(inner, outer);
            let ring = |from: f64, to: f64, power: i32| {
                (to.powi(power) - from.powi(power)) / f64::from(power)
            };
            let elastic = SHEAR_MODULUS * twist * ring(inner, core, 4);
            let plastic = strength * (1.0 - tangent / SHEAR_MODULUS) * ring(core, outer, 3)
                + tangent * twist * ring(core, outer, 4);
            vec![(twist * length).to_degrees(), 2e-3 * PI * (elastic + plastic)]
        });
        recovers(&test, &format!("--diameter 10 --bore {} --gauge-length 50", 2.0 * inner), 2e-3);
        Folder::new(STEEL, &[&test]).refuses("", "--gauge-length MM --diameter MM");
    }
}

/// σ = Y, with ε = σ (1 - ν) / E + p / 2 in the plane, and a thinning of 2 ν σ / E + p.
#[test]
fn a_bulge_by_its_strain_in_the_plane_or_by_its_thinning() {
    let record = |heading: &str, elastic: f64, share: f64| {
        table(heading, 100, |row| {
            let (plastic, stress) = flow(row);
            vec![elastic * stress / YOUNG + share * plastic, stress]
        })
    };
    recovers(&record("Strain,Stress", 0.7, 0.5), "--loading equibiaxial", 1e-5);
    let report = recovers(&record("Thickness strain,Stress", 0.6, 1.0), "--loading bulge", 1e-5);
    says(&report, "converted to that in the plane");
}

/// Once the stress across the width has become half of σ, σ = 2 Y / √3 and
/// ε = σ (5/4 - ν) / E + √3 p / 2, by equal plastic work.
#[test]
fn plane_strain_in_steady_flow() {
    let test = table("True strain,True stress", 80, |row| {
        let (plastic, stress) = flow(row + 30);
        let stress = 2.0 * stress / 3_f64.sqrt();
        vec![0.95 * stress / YOUNG + 0.75_f64.sqrt() * plastic, stress]
    });
    recovers(&test, "--loading plane-strain", 1e-3);
}

#[test]
fn the_output_of_run_is_repeated_in_each_loading() {
    for (loading, totals) in [
        ("shear", "e12 = 0.02"),
        ("plane-strain", "e11 = 0.02\ne22 = 0.0"),
        ("equibiaxial", "e11 = 0.02\ne22 = 0.02"),
    ] {
        let case = Folder::new(&format!("{STEEL}{}", step(40, 1.0, totals)), &[]);
        let (csv, _) = succeed(program().arg("run").arg(case.path.path().join("start.toml")));
        let folder = Folder::new(STEEL, &[&csv]);
        let (_, report) = folder.fit(&format!("--loading {loading}"));
        assert!(matches!(misfits(&report)[..], [misfit] if misfit < 1e-3), "{report}");
        folder.refuses("", "--loading");
    }
}

/// True stress against true strain in tension does not feel Poisson's ratio, but shear does.
#[test]
fn a_second_kind_of_test_settles_what_tension_leaves_open() {
    let tension = table("True strain,True stress", 100, |row| {
        let (plastic, stress) = flow(row);
        vec![stress / YOUNG + plastic, stress]
    });
    let start = with(STEEL, &[("phase.1.poisson", 0.2)]);
    says(&Folder::new(&start, &[&tension]).fit("--free phase.1.poisson").1, "has no effect");
    let both = Folder::new(&start, &[&tension, &shear("Strain,Stress")]);
    assert_near(
        &both.fit("--free phase.1.poisson --loading b.csv=shear"),
        "phase.1.poisson",
        0.3,
        1e-4,
    );
}
