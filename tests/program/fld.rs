//! `phasemat fld`, run as a user runs it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{fail, succeed};
use phasemat::declare::{Increment, Model, Response, Traits, Variable, WithState};
use phasemat::lab::forming::{Conditions, curve};
use phasemat::models::REGISTRY;
use phasemat::numerics::{Failure, Moduli, Tangent};
use tempfile::TempDir;

const TRIP: &str = "examples/trip/tension.toml";
const NONTRANSFORMING: &str = "examples/trip/nontransforming.toml";

#[derive(Clone, Copy, Debug, PartialEq)]
struct Row {
    ratio: f64,
    major: f64,
    minor: f64,
    angle: f64,
}

fn fld(file: impl AsRef<Path>, flags: &str) -> Command {
    let mut command = crate::common::program();
    command.arg("fld").arg(file.as_ref()).args(flags.split_whitespace());
    command
}

fn parse(csv: &str) -> Vec<Row> {
    let mut lines = csv.lines();
    assert_eq!(lines.next(), Some("ratio,major,minor,angle"));
    let row = |line: &str| {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let [ratio, major, minor, angle] = cells.try_into().unwrap();
        Row { ratio, major, minor, angle }
    };
    lines.map(row).collect()
}

fn limits(file: impl AsRef<Path>, flags: &str) -> Vec<Row> {
    parse(&succeed(&mut fld(file, flags)).0)
}

/// A material file in a folder of its own.
fn saved(text: &str) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("material.toml");
    fs::write(&path, text).unwrap();
    (folder, path)
}

/// Rate-independent von Mises plasticity, so stiff that it is all but rigid.
fn von_mises(hardening: &str) -> (TempDir, PathBuf) {
    saved(&format!(
        "[material]\nmodel = 'div'\n\
         particle = {{ fraction = 0.0, young = 2e7, poisson = 0.3 }}\n\
         matrix = {{ young = 2e7, poisson = 0.3, kinematic_modulus = 0.0, hardening = {hardening} }}"
    ))
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}

/// Papatriantafillou et al. (2006), section 5.2.
#[test]
fn plane_strain_limits_are_the_printed_ones() {
    for (file, imperfection, printed) in [
        (TRIP, 0.99, 0.2541),
        (NONTRANSFORMING, 0.99, 0.2145),
        (TRIP, 0.999, 0.3567),
        (NONTRANSFORMING, 0.999, 0.3179),
    ] {
        let [row] = limits(file, &format!("--ratio 0 --imperfection {imperfection}"))[..] else {
            panic!("one ratio gives one row")
        };
        assert_near(row.major, printed, 0.003);
        assert_eq!((row.ratio, row.minor, row.angle), (0.0, 0.0, 0.0));
    }
}

/// The values come from an independent implementation, which scanned the angle in steps of 2°.
#[test]
fn other_ratios_match_an_independent_implementation() {
    for (file, expected) in [
        (TRIP, [(0.452, 19.0), (0.323, 18.0), (0.362, 0.0), (0.547, 0.0)]),
        (NONTRANSFORMING, [(0.411, 21.0), (0.280, 18.0), (0.340, 0.0), (0.537, 0.0)]),
    ] {
        let rows = limits(file, "--ratio -0.5 --ratio=-0.25 --ratio 0.5,1");
        assert_eq!(rows.iter().map(|row| row.ratio).collect::<Vec<_>>(), [-0.5, -0.25, 0.5, 1.0]);
        for (row, (major, angle)) in rows.into_iter().zip(expected) {
            assert_near(row.major, major, 0.005);
            assert_near(row.minor, row.ratio * row.major, 1e-6);
            assert_near(row.angle, angle, 2.0);
        }
    }
}

/// The plane-strain limit of a rigid-plastic sheet, whose force is F(ε) = Y(2ε/√3) exp(-ε): the
/// band carries h0 F(εb) = F(ε), and strains 30 times as fast just before its largest force.
fn rigid_plane_strain_limit(flow_stress: impl Fn(f64) -> f64, imperfection: f64) -> f64 {
    const STEP: f64 = 1e-5;
    let force = |strain: f64| flow_stress(2.0 / 3_f64.sqrt() * strain) * (-strain).exp();
    let slope = |strain: f64| force(strain + STEP) - force(strain - STEP);
    let mut band = 1.0;
    while slope(band) < 0.0 {
        band -= STEP;
    }
    let mut sheet = band;
    loop {
        while force(sheet) > imperfection * force(band) {
            sheet -= STEP;
        }
        if slope(sheet) < 30.0 * imperfection * slope(band) {
            return sheet;
        }
        band -= STEP;
    }
}

#[test]
fn a_power_law_in_plane_strain_has_the_closed_form_limit() {
    let (_folder, file) = von_mises("{ law = 'swift', yield = 100.0, e0 = 0.001, n = 0.25 }");
    for imperfection in [0.9, 0.99, 0.999] {
        let exact = rigid_plane_strain_limit(|p| (1.0 + p / 0.001).powf(0.25), imperfection);
        let rows = limits(&file, &format!("--ratio 0 --imperfection {imperfection}"));
        assert_near(rows[0].major, exact, 2e-4);
    }
}

#[test]
fn the_limit_does_not_hang_on_rounding() {
    let limit = |initial: f64| {
        let (_folder, file) =
            von_mises(&format!("{{ law = 'swift', yield = {initial}, e0 = 0.001, n = 0.25 }}"));
        limits(&file, "--ratio 0 --imperfection 0.9")[0].major
    };
    let first = limit(100.0);
    (1..8).for_each(|index| assert_near(limit(100.0 + 0.01 * f64::from(index)), first, 3e-5));
}

/// Hill, J. Mech. Phys. Solids 1 (1952): ε1 = n/(1 + ρ), along the line that does not stretch.
#[test]
fn a_nearly_perfect_sheet_necks_as_hill_found() {
    let (_folder, file) = von_mises("{ law = 'swift', yield = 10.0, e0 = 1e-6, n = 0.2 }");
    let rows = limits(&file, "--ratio -0.5,-0.25 --imperfection 0.999999");
    assert_eq!(rows.len(), 2);
    for Row { ratio, major, angle, .. } in rows {
        assert_near(major, 0.2 / (1.0 + ratio), 0.003);
        let hill = ((-ratio).sqrt() * (-(1.0 - ratio) * major).exp()).atan().to_degrees();
        assert_near(angle, hill, 0.5);
    }
}

#[test]
fn a_band_that_yields_first_or_crosses_a_plateau_is_no_neck() {
    for plateau in [1e-6, 0.03] {
        let points = format!("[[300.0, 0.0], [300.0, {plateau}], [1300.0, {}]]", plateau + 2.0);
        let (_folder, file) = von_mises(&format!("{{ law = 'table', points = {points} }}"));
        let exact = rigid_plane_strain_limit(|p| 300.0 + 500.0 * (p - plateau).max(0.0), 0.99);
        assert!(exact > 0.2);
        let rows = limits(&file, "--ratio 0,-0.5,0.5");
        assert_near(rows[0].major, exact, 2e-4);
        assert!(rows[1].major > exact && rows[2].major > exact, "{rows:?}");
    }
}

#[test]
fn a_sheet_that_does_not_harden_necks_as_it_yields() {
    let (_folder, file) = von_mises("{ law = 'perfect', yield = 20000.0 }");
    // The band's largest force is 0.99 (2/√3) Y, which an elastic sheet reaches at about 1e-3.
    assert_near(limits(&file, "--ratio 0")[0].major, 1.2e-3, 3e-4);
}

#[test]
fn every_model_has_a_limit_in_plane_strain() {
    for model in REGISTRY {
        let (_folder, file) = saved(model.example);
        let rows = limits(&file, "--ratio 0");
        assert!(rows.len() == 1 && rows[0].major > 0.0, "{}: {rows:?}", model.name);
    }
}

#[test]
fn aligned_spheroids_choose_their_band_and_their_mirror_image_its_mirror_image() {
    let text = fs::read_to_string("tests/reference/mrp-prolate.toml").unwrap();
    let limit = |axis: &str| {
        let (_folder, file) = saved(&text.replace("[2.0, 1.0, 0.0]", axis));
        limits(&file, "--ratio -0.25")[0]
    };
    let (left, right) = (limit("[2.0, 1.0, 0.0]"), limit("[2.0, -1.0, 0.0]"));
    assert_near(left.major, right.major, 1e-4);
    assert_near(left.angle, -right.angle, 0.25);
    assert!(left.angle.abs() > 5.0, "{left:?}");
}

#[test]
fn the_default_sweep_is_written_and_drawn_alike_on_any_number_of_cores() {
    let (folder, file) = von_mises("{ law = 'swift', yield = 200.0, e0 = 0.01, n = 0.15 }");
    let (csv, svg) = (folder.path().join("curve.csv"), folder.path().join("curve.svg"));
    let mut run = fld(&file, "");
    run.arg("-o").arg(&csv).arg("--plot").arg(&svg).env("RAYON_NUM_THREADS", "5");
    assert_eq!(succeed(&mut run), (String::new(), String::new()));
    let csv = fs::read_to_string(csv).unwrap();
    let rows = parse(&csv);
    assert_eq!((rows.len(), rows[0].ratio, rows[12].ratio), (13, -0.5, 1.0));
    assert!(rows[..5].is_sorted_by(|a, b| a.major > b.major), "{rows:?}");
    assert!(rows[4..].is_sorted_by(|a, b| a.major < b.major), "{rows:?}");
    let svg = fs::read_to_string(svg).unwrap();
    assert!(svg.contains("major strain") && svg.contains("minor strain"));
    assert_eq!(succeed(fld(&file, "").env("RAYON_NUM_THREADS", "1")).0, csv);
}

#[test]
fn a_ratio_without_a_neck_is_named_and_has_no_row() {
    let (csv, note) = succeed(&mut fld(TRIP, "--ratio 0,1 --max-strain 0.3"));
    assert_eq!(parse(&csv).iter().map(|row| row.ratio).collect::<Vec<_>>(), [0.0]);
    assert!(note.contains("at ratio 1 no neck forms up to a major strain of 0.3"), "{note}");
}

#[test]
fn the_file_s_temperature_and_the_rate_reach_the_material() {
    let text =
        fs::read_to_string(TRIP).unwrap().replace("temperature = 23.0", "temperature = 'host'");
    let at = |temperature: f64| {
        let (_folder, file) = saved(&format!("temperature = {temperature:?}\n{text}"));
        limits(&file, "--ratio 0")[0].major
    };
    assert_eq!(at(23.0), limits(TRIP, "--ratio 0")[0].major);
    assert!(at(100.0) < at(23.0) - 0.02, "above Md nothing transforms");
    let (_folder, file) = saved(&text);
    assert!(fail(&mut fld(&file, "--ratio 0")).contains("`temperature = ...`"));

    let propellant = |rate| limits("examples/propellant/tension.toml", rate)[0].major;
    assert!((propellant("--ratio 0 --rate 1e-6") - propellant("--ratio 0 --rate 1")).abs() > 0.005);
}

#[test]
fn bad_flags_are_named_with_what_is_allowed_and_nothing_is_lost() {
    for (flags, expected) in [
        ("--imperfection 1", "at most 0.999999"),
        ("--imperfection 0", "above 0"),
        ("--rate -1e-4", "at least 1e-30"),
        ("--rate nan", "must be a number"),
        ("--ratio 1.5", "at least -1 and at most 1"),
        ("--max-strain inf", "at most 10"),
    ] {
        let (flag, message) = (flags.split(' ').next().unwrap(), fail(&mut fld(TRIP, flags)));
        assert!(message.contains(flag) && message.contains(expected), "{flags}: {message}");
    }
    let (_folder, file) = saved(&fs::read_to_string(TRIP).unwrap());
    assert!(fail(fld(&file, "-o").arg(&file)).contains("also an input"));
    assert_eq!(fs::read(file).unwrap(), fs::read(TRIP).unwrap());
}

/// An elastic material that gives no answer beyond a strain of about 0.1.
struct Fragile;

impl Fragile {
    const MODULI: Moduli = Moduli { bulk: 2.0, shear: 1.0 };
}

impl Model for Fragile {
    fn state(&self, _: &mut dyn FnMut(Variable)) {}

    fn traits(&self) -> Traits {
        Traits { symmetric: true, rate_dependent: false }
    }

    fn stiffness(&self, _: &[f64]) -> Tangent {
        Self::MODULI.tangent()
    }

    fn update(
        &self,
        increment: &Increment,
        _: &mut [f64],
        tangent: Option<&mut Tangent>,
    ) -> Result<Response, Failure> {
        let stress = increment.stress + Self::MODULI.stress(increment.strain);
        if stress[0] - stress[1] > 0.2 {
            return Err(Failure::Inadmissible("too much shear"));
        }
        if let Some(tangent) = tangent {
            *tangent = Self::MODULI.tangent();
        }
        Ok(Response { stress, ..Response::default() })
    }
}

#[test]
fn a_material_that_fails_is_an_error_and_no_limit() {
    let material = WithState::new(Fragile);
    let conditions =
        Conditions { imperfection: 0.99, rate: 1.0, temperature: 0.0, max_strain: 1.0 };
    let breakdown = curve(&material, conditions, &[0.0], &|_| ()).unwrap_err();
    assert_near(breakdown.strain, 0.1, 0.003);
    assert!(breakdown.to_string().contains("before any neck: too much shear"), "{breakdown}");
}
