//! The decks of abaqus_inputs/, and the coarse version of each study.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use phasemat::models::REGISTRY;

use crate::common::{program, project, succeed};
use crate::job::script;

/// The table that a study prints.
struct Figures(HashMap<(String, String), f64>);

impl Figures {
    /// Runs a study, whose plot must have these labels.
    fn of(study: &str, labels: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut command = script("study");
        command.env_remove("PHASEMAT_INCREMENTS").args([study, "--coarse", "-o"]);
        let (table, _) = succeed(command.arg(folder.path()));
        println!("{table}");
        let plot = fs::read_to_string(folder.path().join(study).with_extension("svg")).unwrap();
        for label in labels {
            assert!(plot.contains(&format!(">{label}</text>")), "the plot lacks {label}");
        }
        let figure = |line: &str| {
            let cells: Vec<_> =
                line.split("  ").map(str::trim).filter(|it| !it.is_empty()).collect();
            ((cells[0].into(), cells[1].into()), cells[2].parse().unwrap())
        };
        Self(table.lines().skip(1).map(figure).collect())
    }

    fn get(&self, job: &str, quantity: &str) -> f64 {
        self.0[&(job.into(), quantity.into())]
    }
}

/// The text of the decks below a folder, by their paths within it.
fn decks(root: &Path, folder: &Path) -> HashMap<PathBuf, String> {
    let mut found = HashMap::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(decks(root, &path));
        } else if path.extension().is_some_and(|it| it == "inp") {
            found
                .insert(path.strip_prefix(root).unwrap().into(), fs::read_to_string(path).unwrap());
        }
    }
    found
}

#[test]
#[ignore = "needs Python; run by make test-slow"]
fn the_committed_decks_are_the_generators() {
    let folder = tempfile::tempdir().unwrap();
    succeed(script("study").args(["--write-decks", "-o"]).arg(folder.path()));
    let [written, committed] = [folder.path(), &project("abaqus_inputs")].map(|it| decks(it, it));
    let paths = written.keys().chain(committed.keys());
    let stale: Vec<_> = paths.filter(|it| written.get(*it) != committed.get(*it)).collect();
    assert!(stale.is_empty(), "run scripts/study --write-decks: {stale:#?}");
    assert!(written.len() > 4 * REGISTRY.len());
}

/// The only check of the ABAQUS decks, short of ABAQUS.
#[test]
fn explain_finds_no_fault_in_the_committed_decks() {
    let folder = project("abaqus_inputs");
    for path in decks(&folder, &folder).keys() {
        let (material, remarks) = succeed(program().arg("explain").arg(folder.join(path)));
        assert!(material.contains("[material]") && !remarks.contains("warning"), "{remarks}");
    }
}

/// These decks keep CalculiX's default tolerance, which leaves 0.5% of the force unbalanced.
#[test]
#[ignore = "needs CalculiX and Python; run by make test-slow"]
fn single_elements_follow_phasemat_run() {
    let figures = Figures::of("single-element", &["nominal stress (MPa)"]);
    for model in REGISTRY {
        for job in ["tension", "shear"].map(|path| format!("{}-{path}", model.name)) {
            let expected = figures.get(&job, "the same by phasemat run");
            let found = figures.get(&job, "final nominal stress (MPa)");
            assert_relative_eq!(found, expected, max_relative = 5e-3);
        }
    }
}

#[test]
#[ignore = "needs CalculiX and Python; run by make test-slow"]
fn in_the_notched_bar_the_softer_phase_flows_more() {
    let figures = Figures::of("notched-bar", &["PEEQ_1", "r (mm)"]);
    let [soft, middle, hard] =
        [1, 2, 3].map(|phase| figures.get("three-phase", &format!("largest PEEQ_{phase}")));
    assert!(soft > middle && middle > hard && hard > 0.0);
}

/// The strains and reductions are those printed by Papatriantafillou et al. (2006), section 5.1. The
/// stresses come from an independent finite-element solution; the printed ones lie up to 2% lower.
#[test]
#[ignore = "needs CalculiX and Python; run by make test-slow"]
fn the_bar_necks_as_in_the_paper() {
    let figures = Figures::of("necking-bar", &["F_MARTENSITE", "PEEQ", "nominal strain"]);
    for (job, strain, reduction, stress) in
        [("trip", 0.263, 31.4, 746.4), ("nontransforming", 0.208, 41.3, 686.9)]
    {
        let figure = |quantity| figures.get(job, quantity);
        assert_abs_diff_eq!(figure("nominal strain at maximum load"), strain, epsilon = 0.005);
        assert_abs_diff_eq!(figure("reduction of the radius (%)"), reduction, epsilon = 2.0);
        assert_relative_eq!(figure("maximum nominal stress (MPa)"), stress, max_relative = 0.003);
    }
}

#[test]
#[ignore = "needs CalculiX and Python; run by make test-slow"]
fn the_compact_tension_specimen_keeps_the_damage_of_its_preload() {
    let figures = Figures::of("compact-tension", &["POROSITY", "force (N/m)"]);
    let at_d = figures.get("preloaded", "largest porosity of a point at D");
    assert!(at_d > 0.05, "the virgin porosity is 0.01");
    assert!(figures.get("preloaded", "opening left at D (mm)") > 0.0);
    for job in ["preloaded", "virgin"] {
        assert_eq!(figures.get(job, "opening from D to E (mm)"), 3.0);
        assert!(figures.get(job, "largest porosity of a point at E") > 2.0 * at_d);
    }
}

#[test]
#[ignore = "needs CalculiX and Python; run by make test-slow"]
fn the_cycled_plates_harden() {
    let figures = Figures::of("cyclic-plate", &["MATRIX_PEEQ", "PEEQ_MATRIX"]);
    for job in ["div", "mrp"] {
        let peak = |which| figures.get(job, &format!("{which} peak of nominal stress (MPa)"));
        assert!(peak("last") > 1.02 * peak("first"), "an elastic plate would repeat its peak");
    }
}

/// An incompressible ring in a rigid case would strain by 1.5 α ΔT (λ² - 1) + α ΔT, less what the
/// case shrinks: 0.079. Its voids take up a little of that.
#[test]
#[ignore = "needs CalculiX and Python; run by make test-slow"]
fn a_cooled_ring_strains_as_its_volume_demands_and_is_stiffer_cold() {
    let figures = Figures::of("cooled-ring", &["hoop stress (MPa)"]);
    for job in ["shifted", "as-at-25C"] {
        assert!((0.07..0.079).contains(&figures.get(job, "mechanical hoop strain at the bore")));
    }
    let stress = |job| figures.get(job, "hoop stress at the bore (MPa)");
    assert!(stress("shifted") > 2.0 * stress("as-at-25C"));
}
