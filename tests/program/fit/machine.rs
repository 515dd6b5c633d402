//! Records as test machines make them, from closed forms: dense, noisy, and on to fracture.

use super::support::{
    Folder, NORTON, STEEL, assert_near, curve, misfits, normal, reference, says, steel_stress,
    step, table, with,
};

const FREE: &str = "--free phase.1.hardening";

fn start() -> String {
    with(STEEL, &[("phase.1.hardening.yield", 200.0), ("phase.1.hardening.slope", 3000.0)])
}

#[track_caller]
fn assert_steel(fit: &(String, String), share: f64) {
    assert_near(fit, "phase.1.hardening.yield", 300.0, share);
    assert_near(fit, "phase.1.hardening.slope", 2000.0, share);
}

/// The force over the initial area; only the elastic strain changes the volume.
fn nominal_stress(engineering_strain: f64) -> f64 {
    let stress = steel_stress(engineering_strain.ln_1p());
    stress * (0.4 * stress / 200_000.0).exp() / (1.0 + engineering_strain)
}

#[test]
fn force_and_travel_with_jitter_necking_and_fracture() {
    let mut random = fastrand::Rng::with_seed(1);
    let test = table("Time (s),Extension (mm),Load (kN)", 6000, |row| {
        let strain = 2e-5 * row as f64;
        let neck = 1.0 - 300.0 * (strain - 0.1).max(0.0).powi(2) - 4.0 * (strain - 0.1).max(0.0);
        let force = if row < 5990 { 0.012 * nominal_stress(strain) * neck } else { 0.0 };
        let travel = 50.0 * (strain + 3e-5 * normal(&mut random)) - 778.0;
        vec![0.02 * row as f64, travel, force + 0.002 * normal(&mut random)]
    });
    let fit = Folder::new(&start(), &[&test]).fit(&format!("{FREE} --area 12 --gauge-length 50"));
    assert_steel(&fit, 0.002);
    for words in ["fracture", "necking begins", "without load, and counts from there"] {
        says(&fit.1, words);
    }
    assert!(misfits(&fit.1)[0] < 0.2, "{}", fit.1);
}

#[test]
fn jitter_without_a_clock_is_not_unloading() {
    let mut random = fastrand::Rng::with_seed(2);
    let test = table("true strain,true stress", 5000, |row| {
        let strain = 1e-5 * row as f64;
        vec![strain + 5e-5 * normal(&mut random), steel_stress(strain) + normal(&mut random)]
    });
    assert_steel(&Folder::new(&start(), &[&test]).fit(FREE), 0.005);
}

/// Any work that grew with the square of the rows would not end.
#[test]
fn half_a_million_rows_take_a_few_hundred_increments() {
    let test = table("time,true strain,true stress", 500_000, |row| {
        vec![row as f64, 1e-7 * row as f64, steel_stress(1e-7 * row as f64)]
    });
    let fit = Folder::new(&start(), &[&test]).fit(FREE);
    assert_steel(&fit, 1e-4);
    let count = fit.1.split(" increments").next().unwrap().rsplit(' ').next().unwrap();
    assert!(count.parse::<usize>().unwrap() < 300, "{}", fit.1);
}

#[test]
fn a_small_unloading_loop_is_followed() {
    let test = table("true strain,true stress", 5000, |row| {
        let (done, back) =
            (row.min(2500) + row.saturating_sub(2600), 50 - row.abs_diff(2550).min(50));
        let (strain, back) = (1e-5 * done as f64, 1e-5 * back as f64);
        vec![strain - back, steel_stress(strain) - 200_000.0 * back]
    });
    let fit = Folder::new(&start(), &[&test]).fit(FREE);
    assert_steel(&fit, 0.001);
    assert!(misfits(&fit.1)[0] < 0.05, "{}", fit.1);
}

#[test]
fn compression_counts_as_negative_and_does_not_neck() {
    let test = table("Compressive true strain (%),Compressive true stress (MPa)", 200, |row| {
        vec![0.05 * row as f64, steel_stress(5e-4 * row as f64)]
    });
    let fit = Folder::new(&start(), &[&test]).fit(FREE);
    assert_steel(&fit, 1e-4);
    says(&fit.1, "peak stress -494.1 MPa");
}

#[test]
fn a_wrong_elastic_slope_is_told_and_can_be_corrected() {
    let test = table("true strain,true stress", 500, |row| {
        let (strain, stress) = (1e-4 * row as f64, steel_stress(1e-4 * row as f64));
        vec![strain + stress / 100_000.0, stress]
    });
    let folder = Folder::new(&start(), &[&test]);
    says(&folder.fit(FREE).1, "add --slope correct");
    assert_steel(&folder.fit(&format!("{FREE} --slope correct")), 1e-4);
}

#[test]
fn rows_beyond_yield_are_not_taken_for_the_elastic_slope() {
    // The stress at the end is 1290, so half of the peak lies far beyond yield.
    let record = |strain: fn(f64) -> f64| {
        table("true strain,true stress", 200, |row| {
            let strain = strain(row as f64 / 200.0);
            vec![strain, steel_stress(strain)]
        })
    };
    let coarse = Folder::new(&start(), &[&record(|share| 0.5 * share)]);
    assert!(!coarse.fit(FREE).1.contains("warning"));
    coarse.refuses("--slope correct", "a straight line at the start");
    let dense = Folder::new(&start(), &[&record(|share| 0.5 * share.powi(3))]);
    assert_steel(&dense.fit(&format!("{FREE} --slope correct")), 1e-4);
}

#[test]
fn an_upper_yield_point_is_not_the_onset_of_necking() {
    let rows = "0,0\n0.1,200\n0.21,420\n0.3,300\n2,300\n5,350\n10,390\n15,400\n20,380\n24,320\n";
    let (_, report) = Folder::new(STEEL, &[&format!("strain %,stress MPa\n{rows}")]).fit("");
    says(&report, "left out 2 row(s) after line 9, at a strain of 15%");
}

/// Under a dead load Hoff's solution is 1 - (1 + e)^-n = n r t for the initial rate r.
#[test]
fn creep_under_a_dead_load_that_is_on_from_the_first_row() {
    let test = table("Time (h),Strain (%),Stress (MPa)", 300, |row| {
        let creep = (1.0 - 4.0 * 1e-4 * 3.6 * row as f64).powf(-0.25);
        vec![1e-3 * row as f64, 100.0 * (creep * (1.0 + 1e-3 * creep) - 1.0), 200.0]
    });
    let start = with(NORTON, &[("phase.1.creep.rate", 5e-5)]);
    let fit = Folder::new(&start, &[&test]).fit("--free phase.1.creep.rate");
    assert_near(&fit, "phase.1.creep.rate", 1e-4, 0.01);
    says(&fit.1, "as in creep");
}

/// At a held strain, stress^-3 grows by 3 E rate / yield^4 in a unit of time.
#[test]
fn relaxation_with_a_noisy_strain_and_a_coarse_clock() {
    let mut random = fastrand::Rng::with_seed(3);
    let test = table("Time (s),True strain,True stress (MPa)", 4000, |row| {
        let stress =
            (200_f64.powi(-3) + 60.0 / 200_f64.powi(4) * 0.025 * row as f64).powf(-1.0 / 3.0);
        vec![
            0.1 * (row / 4) as f64,
            1e-3 + 5e-6 * normal(&mut random),
            stress + 0.3 * normal(&mut random),
        ]
    });
    let start = with(NORTON, &[("phase.1.creep.rate", 5e-4), ("phase.1.creep.exponent", 6.0)]);
    let fit = Folder::new(&start, &[&test]).fit("--free phase.1.creep --refine 2");
    assert_near(&fit, "phase.1.creep.exponent", 4.0, 0.02);
    assert_near(&fit, "phase.1.creep.rate", 1e-4, 0.02);
    assert!(!fit.1.contains("left out") && !fit.1.contains("as in creep"), "{}", fit.1);
}

/// In steady flow at the faster rate the stress is 200 (1e-2 / 1e-4)^(1/4) = 632.5.
#[test]
fn each_file_can_have_its_own_rate() {
    let columns = [("e11", 0.0), ("s11", 0.0)];
    let tests = [200.0, 2.0].map(|time| curve(NORTON, &step(50, time, "e11 = 0.02"), &columns, 0));
    let start = with(NORTON, &[("phase.1.creep.rate", 5e-4), ("phase.1.creep.exponent", 6.0)]);
    let folder = Folder::new(&start, &[&tests[0], &tests[1]]);
    folder.refuses("--free phase.1.creep", "give the strain rate with --rate");
    folder.refuses("--rate 1e-4 --rate 1e-2", "--rate FILE=VALUE");
    folder.refuses("--rate c.csv=1e-4", "none of the test files");
    for rates in ["--rate 1e-4 --rate b.csv=1e-2", "--rate 2=0.01 --rate 1=1e-4"] {
        let fit = folder.fit(&format!("--free phase.1.creep {rates}"));
        assert_near(&fit, "phase.1.creep.exponent", 4.0, 1e-5);
        says(&fit.1, "peak stress 632.5");
    }
}

#[test]
fn a_few_martensite_fractions_against_strain_are_a_test() {
    let (truth, key) = (reference("trip-tension"), "transformation.shear_band_rate");
    let history = crate::common::History::of(&crate::common::case(
        &(truth.clone() + &step(200, 2000.0, "e11 = 0.2")),
    ));
    let test = table("True strain,Martensite fraction (%)", 6, |row| {
        vec![history["e11"][40 * row], 100.0 * history["F_MARTENSITE"][40 * row]]
    });
    let fit = Folder::new(&with(&truth, &[(key, 5.0)]), &[&test])
        .fit(&format!("--free {key} --rate 1e-4"));
    assert_near(&fit, key, 8.7, 0.02);
}
