//! Dewetted particles under pressure: the warning without `contact_modulus`, and the volume with it.

use phasemat::declare::Increment;

use super::*;
use crate::common::{self, History};

const CRUSHED: &str = include_str!("../../faults/propellant-crushed.toml");
const MODULUS: f64 = 5000.0;

fn with_contact(case: &str) -> String {
    let key = format!("fraction = 0.715\ncontact_modulus = {MODULUS:?}\n");
    assert_eq!(case.matches("fraction = 0.715\n").count(), 1);
    case.replace("fraction = 0.715\n", &key)
}

/// The material of the fault on another path.
fn on_path(steps: &str) -> String {
    format!("{}{steps}", CRUSHED.split_once("[[step]]").unwrap().0)
}

fn step(duration: f64, totals: &str) -> String {
    format!("[[step]]\nincrements = 20\nduration = {duration:?}\n{}\n", totals.replace(", ", "\n"))
}

/// Paths on which the paper's model crushes particles, each with its true porosity and its greatest
/// pressure.
fn crushing_cases() -> [(String, f64, f64); 4] {
    let [pull, press] = [(960.0, "e11 = 0.3"), (0.1, "e11 = 0.3, s22 = -10.0, s33 = -10.0")];
    let porous = CRUSHED.replace("porosity = 0.01", "porosity = 0.04").replace("-5.0", "-2.0");
    [
        (CRUSHED.into(), 0.01, 5.0),
        (porous, 0.04, 2.0),
        (on_path(&(step(pull.0, pull.1) + &step(press.0, press.1))), 0.01, 10.0),
        (on_path(&step(960.0, "e11 = -0.4")), 0.01, 1.0),
    ]
}

/// The first warning that the states along a case's path draw.
fn warning(case: &str) -> Option<&'static str> {
    let case = common::case(case);
    let (history, prepared) = (History::of(&case), case.material.prepare());
    let names = prepared.state_names();
    (0..history["time"].len()).find_map(|row| {
        let stress = Sym(Sym::SUFFIXES.map(|it| history[&*format!("s{it}")][row]));
        let state: Vec<_> = names.iter().map(|it| history[it.as_str()][row]).collect();
        prepared.model.state_warning(stress, &state)
    })
}

fn volumes(history: &History) -> impl Iterator<Item = f64> {
    (0..history["time"].len())
        .map(|row| ["e11", "e22", "e33"].map(|it| history[it][row]).iter().sum())
}

#[test]
fn crushed_particles_draw_a_warning_that_names_the_key() {
    for (case, ..) in crushing_cases() {
        assert!(warning(&case).expect(&case).contains("`particles.contact_modulus`"));
        assert_eq!(warning(&with_contact(&case)), None);
    }
}

#[test]
fn tension_and_pressure_alone_draw_no_warning() {
    let pressed = on_path(&step(10.0, "s11 = -20.0, s22 = -20.0, s33 = -20.0"));
    let files = common::files("examples/propellant", "toml");
    for case in files.iter().map(|it| std::fs::read_to_string(it).unwrap()).chain([pressed]) {
        assert_eq!(warning(&case), None, "{case}");
    }
}

#[test]
fn a_point_that_a_deck_starts_with_other_fractions_draws_no_warning() {
    let material = material(&[]);
    let prepared = material.prepare();
    // More binder than the material has, and then more voids, half of which have closed.
    for (fractions, viscous_volume) in [([0.01, 0.49, 0.5], 0.0), ([0.05, 0.686, 0.264], -0.05)] {
        let mut state = [0.0; 12];
        state[..3].copy_from_slice(&fractions);
        state[VISCOUS_VOLUME] = viscous_volume;
        assert_eq!(prepared.model.state_warning(-0.1 * Sym::IDENTITY, &state), None);
    }
}

/// The solids can shrink only by the pressure over their bulk modulus.
#[test]
fn with_contact_no_more_volume_is_lost_than_the_true_voids_and_the_solids_give() {
    for (case, porosity, pressure) in crushing_cases() {
        let least = |case: &str| volumes(&History::of(&common::case(case))).fold(0.0, f64::min);
        let closure = (1.0 - porosity).ln();
        let (crushed, kept) = (least(&case), least(&with_contact(&case)));
        assert!(crushed < closure - 0.02, "{crushed}");
        assert!(closure - pressure / MODULUS < kept && kept < closure, "{kept}\n{case}");
    }
}

#[test]
fn contact_changes_no_bit_while_the_true_voids_are_open() {
    let tension = std::fs::read_to_string(common::project("examples/propellant/two-holds.toml"));
    let tension = tension.unwrap();
    let [paper, ours] =
        [&tension, &with_contact(&tension)].map(|it| History::of(&common::case(it)));
    for name in &paper.names {
        assert_eq!(paper[name.as_str()], ours[name.as_str()], "{name}");
    }
    assert_eq!(ours.peak("CONTACT_PRESSURE"), 0.0);
    for (volume, stored) in volumes(&ours).zip(&ours["VOLUME_STRAIN"]) {
        assert!((volume - stored).abs() < 1e-12, "{volume} {stored}");
    }
}

/// In no time nothing flows, so the mean stress is that of two springs, and their energy its work.
#[test]
fn contact_is_a_spring_that_closes_without_a_jump_and_opens_again() {
    let material = common::material(&with_contact(CRUSHED));
    let prepared = material.prepare();
    let bulk_of = |state: &[f64]| prepared.model.stiffness(state).apply(Sym::IDENTITY).mean() / 3.0;
    let (mut stress, mut state, mut last) = (Sym::ZERO, [0.0; 14], 0.0);
    let (bulk, closure) = (bulk_of(&state), 0.99_f64.ln());
    for overlap in [-0.005, -1e-9, 1e-9, 0.002, -0.005_f64] {
        let volume = closure - overlap;
        let strain = Sym(dilatation(volume - last));
        let increment = Increment { stress, strain, dt: 0.0, temperature: 0.0 };
        let end = prepared.model.update(&increment, &mut state, None).unwrap();
        (stress, last) = (end.stress, volume);
        let pressure = MODULUS * overlap.max(0.0);
        assert_close(stress.mean(), bulk * volume - pressure, 1e-10);
        let stiffness = bulk + if overlap > 0.0 { MODULUS } else { 0.0 };
        assert_close(bulk_of(&state), stiffness, 1e-10);
        let energy = 0.5 * (bulk * volume * volume + pressure * overlap);
        assert_close(end.elastic_energy, energy, 1e-10);
    }
}

#[test]
fn only_a_material_with_the_key_takes_a_later_version_of_props() {
    let heated = CRUSHED.replace("plastic_spin = 0.0", "plastic_spin = 0.0\nheat = {}");
    let cases = [CRUSHED, &heated, &with_contact(CRUSHED), &with_contact(&heated)];
    assert_eq!(cases.map(|it| common::material(it).props()[0]), [1.0, 2.0, 3.0, 4.0]);

    let steel = common::read_case("examples/div/metal-cycle.toml").material;
    let props = [&[3.0], &steel.props()[1..]].concat();
    assert_eq!(Material::from_props(steel.model(), &props).unwrap_err().key, "version");
}
