//! A clean record from a closed form, spoiled at random as machines spoil theirs. The constants
//! must come back, or else the report must warn.

use proptest::prelude::*;

use super::support::{Folder, NORTON, STEEL, normal, says, table, value};

/// A Voce material and its test.
#[derive(Clone, Copy, Debug)]
struct Clean {
    young: f64,
    /// `yield`, `q` and `b`.
    voce: [f64; 3],
    /// The number of elastic rows and of plastic ones.
    rows: (usize, usize),
    /// 1 in tension, and -1 in compression.
    sense: f64,
    /// The noise of the stress, over its peak. That of the strain is as much in elastic terms.
    noise: f64,
    seed: u64,
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    /// The extensometer jumps by this strain at this share of the plastic rows, and stays there.
    Lost(f64, f64),
    /// The force falls to nothing, while the strain goes back by this multiple of the elastic one.
    Unloads(f64),
}

#[derive(Clone, Copy, Debug)]
struct Faults {
    offset: Option<f64>,
    /// The rows of free travel, and the toe's end and slack over the yield stress and strain.
    toe: Option<(usize, f64, f64)>,
    /// The frame's compliance over the specimen's.
    frame: Option<f64>,
    ending: Option<Ending>,
}

fn clean() -> impl Strategy<Value = Clean> {
    let voce = (0.8e-3..2.5e-3, 0.5..1.5, 12.0..30.0);
    let rows = (12..150_usize, 50..400_usize);
    (7e4..2.1e5, voce, rows, any::<bool>(), 2e-4..1.5e-3, any::<u64>()).prop_map(
        |(young, (strain, q, b), rows, pulled, noise, seed): (f64, (f64, f64, f64), _, _, _, _)| {
            let voce = [young * strain, young * strain * q, b];
            Clean { young, voce, rows, sense: if pulled { 1.0 } else { -1.0 }, noise, seed }
        },
    )
}

fn faults() -> impl Strategy<Value = Faults> {
    let jump = prop_oneof![Just(0.0), -0.2..-0.01, 0.02..0.2];
    let ending = prop_oneof![
        (jump, 0.7..0.9).prop_map(|(jump, share)| Ending::Lost(jump, share)),
        prop_oneof![0.0..1.2, 1.0..10.0].prop_map(Ending::Unloads),
    ];
    let toe = (0..30_usize, 0.1..0.5, 0.2..5.0);
    let some = prop::option::of;
    (some(-5e-3..5e-3), prop::option::of(toe), some(0.2..12.0), prop::option::of(ending))
        .prop_map(|(offset, toe, frame, ending)| Faults { offset, toe, frame, ending })
}

impl Clean {
    /// The magnitudes of engineering strain and stress. Only the elastic strain changes the volume.
    fn rows(&self) -> Vec<(f64, f64)> {
        let (Self { young, voce: [strength, q, b], sense, .. }, (elastic, plastic)) =
            (*self, self.rows);
        let elastic = (0..elastic).map(|row| (0.0, strength * row as f64 / elastic as f64));
        let flow = (0..plastic).map(|row| 0.1 * (row as f64 / plastic as f64).powf(1.3));
        let flow = flow.map(|p| (p, strength + q * (1.0 - (-b * p).exp())));
        let engineering = |(p, stress): (f64, f64)| {
            let strain = sense * (p + stress / young);
            (strain.exp_m1().abs(), stress * (sense * 0.4 * stress / young - strain).exp())
        };
        elastic.chain(flow).map(engineering).collect()
    }

    fn record(&self, faults: &Faults) -> String {
        let (mut rows, strength) = (self.rows(), self.voce[0]);
        for (strain, stress) in &mut rows {
            *strain += faults.frame.unwrap_or(0.0) * *stress / self.young;
        }
        let compliance = (1.0 + faults.frame.unwrap_or(0.0)) / self.young;
        let (far, held) = rows[rows.len() - 1];
        match faults.ending {
            Some(Ending::Lost(jump, share)) => {
                let from = self.rows.0 + (share * self.rows.1 as f64) as usize;
                let reading = rows[from].0 + jump;
                rows[from..].iter_mut().for_each(|row| row.0 = reading);
            }
            Some(Ending::Unloads(recovery)) => rows.extend((1..=30).map(|row| {
                let fall = held * f64::from(row) / 30.0;
                (far - recovery * fall / self.young, held - fall)
            })),
            None => {}
        }
        if let Some((free, end, slack)) = faults.toe {
            let (end, slack) = (end * strength, slack * strength * compliance);
            for (strain, stress) in &mut rows[..self.rows.0] {
                *strain -= slack * (1.0 - *stress / end).max(0.0).powi(2);
            }
            rows.splice(..0, (0..free).map(|row| (-slack - 1e-4 * (free - row) as f64, 0.0)));
            let first = rows[0].0;
            rows.iter_mut().for_each(|row| row.0 -= first);
        }
        let (mut random, noise) = (fastrand::Rng::with_seed(self.seed), self.noise * held);
        table("Time (s),Strain (-),Stress (MPa)", rows.len(), |row| {
            let strain = self.sense * rows[row].0 + faults.offset.unwrap_or(0.0);
            let stress = self.sense * rows[row].1 + noise * normal(&mut random);
            vec![row as f64, strain + noise / self.young * normal(&mut random), stress]
        })
    }

    fn start(&self) -> String {
        let [strength, q, b] = self.voce;
        let law = format!(
            "law = \"voce\", yield = {:?}, q = {:?}, b = {:?}",
            0.8 * strength,
            1.3 * q,
            1.4 * b
        );
        let start = STEEL.replace("law = \"linear\", yield = 300.0, slope = 2000.0", &law);
        start.replace("200000.0", &format!("{:?}", self.young))
    }

    fn is_found_in(&self, fitted: &str) -> bool {
        let keys = [("yield", 0.02), ("q", 0.05), ("b", 0.1)];
        keys.iter().zip(self.voce).all(|((key, share), truth)| {
            (value(fitted, &format!("phase.1.hardening.{key}")) / truth - 1.0).abs() < *share
        })
    }
}

const FREE: &str = "--free phase.1.hardening --starts 1";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(100, |cases| cases.parse().unwrap()),
        failure_persistence: None,
        max_shrink_iters: 0,
        rng_seed: proptest::test_runner::RngSeed::Fixed(6892),
        ..ProptestConfig::default()
    })]

    /// Only a soft frame may need a second command, which the warning gives.
    #[test]
    fn the_constants_come_back_or_the_warning_leads_to_them(clean in clean(), faults in faults()) {
        let folder = Folder::new(&clean.start(), &[&clean.record(&faults)]);
        let (mut fitted, mut report) = folder.fit(FREE);
        if faults.frame.is_some() {
            says(&report, "add --slope correct");
            (fitted, report) = folder.fit(&format!("{FREE} --slope correct"));
        }
        prop_assert!(clean.is_found_in(&fitted), "{report}");
    }

    #[test]
    fn a_clean_record_keeps_its_elastic_rows_and_gets_no_warning(clean in clean()) {
        let faults = Faults { offset: None, toe: None, frame: None, ending: None };
        let (fitted, report) = Folder::new(&clean.start(), &[&clean.record(&faults)]).fit(FREE);
        let is_quiet = ["warning", "--ending", "--toe"].iter().all(|it| !report.contains(it));
        prop_assert!(clean.is_found_in(&fitted) && is_quiet, "{report}");
    }
}

/// Elastic cycles of [`STEEL`] after a strain of 5%, which end halfway down.
#[test]
fn cycles_keep_their_unloadings() {
    let test = table("true strain,true stress", 750, |row| {
        let back = 2e-5 * (80 - (row.max(230) - 230).rem_euclid(160).abs_diff(80)) as f64;
        let strain = 0.05 * (row.min(230) as f64 / 230.0).powi(2);
        vec![strain - back, super::support::steel_stress(strain) - 200_000.0 * back]
    });
    let (_, report) = Folder::new(STEEL, &[&test]).fit("");
    assert!(!report.contains("left out"), "{report}");
}

/// Norton's law under steady flow at 200 MPa, and then either relaxing or unloaded by a stuck gauge.
#[test]
fn a_material_that_heeds_time_keeps_a_relaxation_but_not_a_final_unloading() {
    let report = |tail: fn(f64) -> f64| {
        let test = table("time,true strain,true stress", 300, |row| {
            let stress = (20.0 * row as f64).min(tail(row.saturating_sub(200) as f64));
            vec![row as f64, 1e-4 * row.min(200) as f64, stress]
        });
        Folder::new(NORTON, &[&test]).fit("").1
    };
    let relaxed =
        report(|time| (200_f64.powi(-3) + 60.0 / 200_f64.powi(4) * time).powf(-1.0 / 3.0));
    assert!(!relaxed.contains("left out"), "{relaxed}");
    says(&report(|time| 200.0 - 2.0 * time), "left out 99 row(s) after line 202");
}
