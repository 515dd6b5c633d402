//! The best fit, not the nearest.

use super::support::{Folder, STEEL, curve, misfits, says, steel_stress, step, table, value, with};
use crate::common::{self, program, succeed};

const DUAL_PHASE: &str = r#"[material]
model = "nphase"
scheme = "matrix"
[[material.phase]]
fraction = 0.6
young = 210000.0
poisson = 0.3
hardening = { law = "voce", yield = 350.0, q = 300.0, b = 30.0 }
[[material.phase]]
fraction = 0.4
young = 210000.0
poisson = 0.3
hardening = { law = "ludwik", yield = 900.0, k = 1000.0, n = 0.3 }
"#;
const KEYS: [&str; 6] = [
    "phase.1.hardening.yield",
    "phase.1.hardening.q",
    "phase.1.hardening.b",
    "phase.2.hardening.yield",
    "phase.2.hardening.k",
    "phase.2.hardening.n",
];
const FREE: &str = "--free phase.*.hardening";

fn dual_phase() -> (String, String) {
    let truth = DUAL_PHASE.to_owned();
    let steps = step(30, 1.0, "e11 = 0.008") + &step(40, 1.0, "e11 = 0.1");
    let test = curve(&truth, &steps, &[("e11", 0.0), ("s11", 0.001)], 1);
    (truth, test)
}

/// The best misfit is that of a fit from the constants which made the curve.
#[test]
fn nine_of_ten_starts_that_are_off_by_up_to_five_end_near_the_best() {
    let (truth, test) = dual_phase();
    let misfit = |start: &str, flags: &str| misfits(&Folder::new(start, &[&test]).fit(flags).1)[0];
    let best = misfit(&truth, &format!("{FREE} --starts 1"));
    let mut random = fastrand::Rng::with_seed(5);
    let from_afar = |_| {
        let mut off =
            KEYS.map(|key| (key, value(&truth, key) * 5_f64.powf(2.0 * random.f64() - 1.0)));
        off[5].1 = off[5].1.min(1.0);
        misfit(&with(&truth, &off), FREE)
    };
    let found: Vec<_> = (0..10).map(from_afar).collect();
    assert!(found.iter().filter(|&&it| it < 1.1 * best).count() >= 9, "{found:?} beside {best}");
}

#[test]
fn a_phase_that_starts_too_strong_to_yield_is_found_on_any_number_of_cores() {
    let (truth, test) = dual_phase();
    let folder = Folder::new(&with(&truth, &[(KEYS[3], 9000.0)]), &[&test]);
    let alone = |folder: &Folder| misfits(&folder.fit(&format!("{FREE} --starts 1")).1)[0];
    let best = alone(&Folder::new(&truth, &[&test]));
    assert!(alone(&folder) > 1.5 * best);
    let [one, three] = ["1", "3"].map(|threads| {
        let mut command = program();
        command.current_dir(&folder.path).env("RAYON_NUM_THREADS", threads);
        succeed(command.args(["fit", "start.toml", "a.csv"]).args(FREE.split(' ')))
    });
    assert!(misfits(&one.1)[0] < 1.1 * best, "{}", one.1);
    assert_eq!(one.0, three.0);
    common::case(&one.0);
}

/// In Norton's law only rate / yield^exponent counts, so every start ends elsewhere.
#[test]
fn distinct_constants_that_fit_as_well_are_told() {
    let truth = super::support::NORTON;
    let test = curve(
        truth,
        &step(50, 100.0, "e11 = 0.01"),
        &[("time", 0.0), ("e11", 0.0), ("s11", 0.002)],
        2,
    );
    let (_, report) =
        Folder::new(truth, &[&test]).fit("--free phase.1.creep.rate,phase.1.hardening.yield");
    says(&report, "warning: distinct constants fit as well");
}

#[test]
fn the_search_ends_early_where_the_first_starts_agree() {
    let test = table("true strain,true stress", 101, |row| {
        vec![5e-4 * row as f64, steel_stress(5e-4 * row as f64)]
    });
    let folder = Folder::new(STEEL, &[&test]);
    says(
        &folder.fit("--free phase.1.hardening").1,
        "the best of 5 start(s), of which 5 ended as well",
    );
    says(&folder.fit("--free phase.1.hardening --starts 7").1, "the best of 7 start(s)");
}
